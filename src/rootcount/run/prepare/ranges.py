"""Split the anchors into ranges of about equal cost: the unit of work."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import Ranked
from rootcount.kernels.contract.program import Program
from rootcount.run.prepare.traits import Traits

_MOST_RANGES = 256
#: At order 5, a range lighter than this would cost more to hand out than to run.
_LEAST_WEIGHT = 400_000
#: About how much more an anchor costs for each further vertex of a pattern.
_GROWTH = 4
#: A nest of at most this many steps is not worth sharing among threads.
_FEW_STEPS = 8_000_000
#: This many steps in all take about a second at worst, which nobody would interrupt.
_BRIEF_STEPS = 1_000_000_000
#: A nest may wait this many steps for an edge's memory.
_EDGE_STEPS = 64
#: The views cost as much as this many nests.
_VIEW_NESTS = 4


def _most_steps(graph: Graph, degrees: Degrees, loops: int) -> int:
    """Estimate the most iterations of `loops` nested loops, by the homomorphisms of a star."""
    loose: int = graph.n + 2 * graph.m * degrees.top ** max(loops - 2, 0)
    return loose if loose <= _FEW_STEPS else graph.n + degrees.moment(loops - 1)


def is_worth_sharing(graph: Graph, degrees: Degrees, about: Traits) -> bool:
    return about.roams or _most_steps(graph, degrees, about.order) > _FEW_STEPS


def is_brief(graph: Graph, degrees: Degrees, about: Traits, program: Program) -> bool:
    """Whether a run is sure to be so short that it can run on the calling thread.

    If not, it takes another thread, and handing the work over and back costs a millisecond or two.
    """
    # An expansion counts its last vertex without a visit, but its views go two steps far.
    loops = max(about.order - 1, 3) if about.expands else about.order
    steps = _most_steps(graph, degrees, loops) + _EDGE_STEPS * graph.m
    steps *= max(program.cell // 8, 1) ** 2 if program.target.signed else 1  # wide products
    return not about.roams and steps * (program.size + _VIEW_NESTS) <= _BRIEF_STEPS


def anchor_costs(graph: Ranked, degrees: Degrees, order: int) -> NDArray[np.float64]:
    """Estimate each anchor's cost, in units of the least work that is worth a range.

    It is the sum of its neighbours' degrees, times the root of its own. No nest walks the row of a
    hub from below.
    """
    each, costs = degrees.each.astype(np.float64), np.empty(graph.n)
    walked = np.where(graph.ranks < graph.n - graph.hubs, each, 1.0) if graph.hubs else each
    costs[graph.ranks] = degrees.neighbour_sums(walked) * np.sqrt(each) + 1
    costs *= _GROWTH ** max(order - 5, 0) / _LEAST_WEIGHT
    return costs


def anchor_ranges(
    costs: NDArray[np.float64], hubs: int, least: int = 1, most: int = _MOST_RANGES
) -> list[range]:
    """Split the anchors into `least` to `most` ranges of equal cost, the highest ranks first.

    Those go first because one of them can take long, and should not be left for the end. Each of
    the `hubs` has a range of its own.
    """
    if hubs:
        light = len(costs) - hubs
        own = [range(hub, hub + 1) for hub in range(light, len(costs))]
        return own[::-1] + anchor_ranges(costs[:light], 0, least, most)
    if not len(costs):
        return []
    reached = np.cumsum(costs)
    count = min(max(min(int(reached[-1]), most), least), len(costs))
    if count == 1:
        return [range(len(costs))]
    cuts = np.searchsorted(reached, np.linspace(0, reached[-1], count + 1)[1:-1])
    ends = sorted({0, *cuts.tolist(), len(costs)})
    return [range(start, stop) for start, stop in pairwise(ends)][::-1]


def without(ranges: Iterable[range], finished: Iterable[range]) -> list[range]:
    """Subtract the `finished` ranges from each of `ranges`.

    >>> without([range(5, 9), range(0, 5)], [range(6, 7), range(3, 6)])
    [range(7, 9), range(0, 3)]
    """
    left = list(ranges)
    for gap in finished:
        sides = (
            (range(r.start, min(r.stop, gap.start)), range(max(r.start, gap.stop), r.stop))
            for r in left
        )
        left = [side for pair in sides for side in pair if side]
    return left
