"""Split the anchors into ranges of about equal cost: the unit of work."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.ranked import Ranked

_MOST_RANGES = 256
#: A range lighter than this would cost more to hand out than to run.
_LEAST_WEIGHT = 100_000


def anchor_weights(graph: Ranked) -> NDArray[np.float64]:
    """A guess at each anchor's cost: its neighbours' degrees, times the root of its own."""
    weights: NDArray[np.float64] = graph.neighbour_sums(graph.degrees) * np.sqrt(graph.degrees) + 1
    return weights


def anchor_ranges(graph: Ranked, least: int = 1) -> list[range]:
    """At least `least` ranges where there are enough anchors, the highest ranks first.

    The hubs go first because one of them can take long, and should not be left for the end.
    """
    if not graph.n:
        return []
    reached = np.cumsum(anchor_weights(graph))
    count = max(min(int(reached[-1] / _LEAST_WEIGHT), _MOST_RANGES), least)
    cuts = np.searchsorted(reached, np.linspace(0, reached[-1], count + 1)[1:-1])
    ends = sorted({0, *cuts.tolist(), graph.n})
    return [range(start, stop) for start, stop in pairwise(ends)][::-1]
