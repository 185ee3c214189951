"""Cheap upper bounds on counts, from which a run takes the width of its integers.

Sums and products that wrap are still exact if the final value fits, before its division by
automorphisms. That value is a number of injective maps, so a count of homomorphisms bounds it.
"""

from collections.abc import Iterable
from functools import cache, partial
from math import isqrt, prod

import numpy as np

from rootcount.graph.ranked import Ranked
from rootcount.patterns.small import Small, components, mask_of

_POWER_STEPS = 4


def _eigenvalue_bound(graph: Ranked) -> int:
    """An integer above the largest eigenvalue.

    For any positive x, its square is at most the largest ratio of A A x to x (Collatz-Wielandt).
    The margin is far above any rounding error.
    """
    vector, ratio = np.sqrt(graph.degrees + 1.0), 0.0
    for _ in range(_POWER_STEPS):
        image = graph.neighbour_sums(graph.neighbour_sums(vector))
        ratio = float((image / vector).max())
        vector = image + vector
    return isqrt(int(ratio * 1.001) + 1) + 1


def _degree_moment(graph: Ranked, power: int) -> int:
    counts = np.bincount(graph.degrees)
    return sum(int(counts[degree]) * int(degree) ** power for degree in np.flatnonzero(counts))


def limbs(graph: Ranked, patterns: Iterable[Small], per_edge: bool) -> int:
    """How many 64-bit words hold the injective maps of any pattern at any roots, and a sign."""
    top = max(graph.top_degree, 1)
    moment, eigenvalue = cache(partial(_degree_moment, graph)), cache(_eigenvalue_bound)

    def maps(pattern: Small, part: int) -> int:
        order, roots = part.bit_count(), (part & mask_of(pattern.roots)).bit_count()
        # Along a spanning tree, each vertex has at most `top` places. Without a root, no tree has
        # more homomorphisms than the star (Sidorenko).
        bound: int = top ** (order - roots) if roots else max(moment(order - 1), 1)
        if bound >> 63 and all(row.bit_count() == 2 for row in pattern.induced(part).adjacency):
            # Closed walks, of which those at one vertex or in all have two steps to spare.
            bound = min(bound, eigenvalue(graph) ** (order - 2) * (top if roots else moment(1)))
        return bound

    most = max(
        prod(maps(pattern, part) for part in components(pattern.adjacency, pattern.everything))
        for pattern in patterns
    )
    words = (most * 2 if per_edge else most).bit_length() // 64 + 1  # an edge adds two arcs
    return 1 if words == 1 else words + words % 2  # LLVM pads a wide integer to whole pairs
