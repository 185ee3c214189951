"""Bound a pattern's counts from the host's degrees, so that a run can size its integers.

Sums and products that wrap are still exact if the final value fits, before its division by
automorphisms. That value is a number of injective maps, so a count of homomorphisms bounds it.
"""

from collections.abc import Collection, Iterable
from math import isqrt, prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.patterns.small import Small, components, mask_of, members

_POWER_STEPS = 4


class Outline(NamedTuple):
    """The order, root count and cyclicity of a pattern's component, which bound its count."""

    order: int
    roots: int
    is_cycle: bool


def outlines(patterns: Iterable[Small]) -> frozenset[tuple[Outline, ...]]:
    def outline(pattern: Small, part: int) -> Outline:
        roots = (part & mask_of(pattern.roots)).bit_count()
        is_cycle = all(pattern.degree(v) == 2 for v in members(part))
        return Outline(part.bit_count(), roots, is_cycle)

    return frozenset(
        tuple(outline(pattern, part) for part in components(pattern.adjacency, pattern.everything))
        for pattern in patterns
    )


def _eigenvalue_bound(degrees: Degrees) -> int:
    """An integer upper bound on the largest eigenvalue of the adjacency matrix.

    For any positive x, its square is at most the largest ratio of A A x to x (Collatz-Wielandt).
    The margin is far above any rounding error.
    """
    vector: NDArray[np.float64] = np.sqrt(degrees.each + 1.0)
    ratio = 0.0
    for _ in range(_POWER_STEPS):
        image = degrees.neighbour_sums(degrees.neighbour_sums(vector))
        ratio = float((image / vector).max())
        vector = image + vector
    return isqrt(int(ratio * 1.001) + 1) + 1


def count_bits(degrees: Degrees, patterns: Iterable[tuple[Outline, ...]], per_edge: bool) -> int:
    """The bits of a signed integer that holds any pattern's number of injective maps."""
    top, eigenvalue = max(degrees.top, 1), 0

    def maps(order: int, roots: int, is_cycle: bool) -> int:
        nonlocal eigenvalue
        # Along a spanning tree, each vertex has at most `top` places. Without a root, no tree has
        # more homomorphisms than the star (Sidorenko).
        bound: int = top ** (order - roots) if roots else max(degrees.moment(order - 1), 1)
        if bound >> 63 and is_cycle:
            # Bound the closed walks: two steps by the degrees, and the others by the eigenvalue.
            eigenvalue = eigenvalue or _eigenvalue_bound(degrees)
            bound = min(bound, eigenvalue ** (order - 2) * (top if roots else degrees.moment(1)))
        return bound

    most = max(prod([maps(*part) for part in pattern]) for pattern in patterns)
    return (most * 2 if per_edge else most).bit_length() + 1  # an edge adds two arcs


def integer_bits(bits: int) -> int:
    """Round a number of bits up to a width that kernels use: 32, 64 or a multiple of 128."""
    return 32 if bits <= 32 else 64 if bits <= 64 else -(-bits // 128) * 128


def narrow_degree(degrees: Degrees, patterns: Collection[tuple[Outline, ...]]) -> int | None:
    """The highest degree at which a vertex's counts fit 63 bits. None unless rooted at a vertex."""
    if any(len(pattern) > 1 or pattern[0].roots != 1 for pattern in patterns):
        return None
    # The root's first neighbour has as many places as the root's own degree.
    others: int = max(degrees.top, 1) ** max(max(pattern[0].order for pattern in patterns) - 2, 0)
    return (2**63 - 1) // others


def maps_at_a_hub(degrees: Degrees, order: int) -> int:
    """Bound the maps of a term that send one vertex of its atom (order 5 or more) to a given hub.

    The rest of the atom is connected, so four of its vertices have no more places than a star's.
    Each further vertex of the term, of this order, has at most as many as the top degree.
    """
    further: int = degrees.top ** (order - 5)
    return degrees.moment(3) * further
