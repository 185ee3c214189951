"""Which of a graph's vertices are worth a graph of their own, and what is around each."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph, trusted
from rootcount.graph.ranked import Indices, Ranked
from rootcount.kernels.contract.program import Program
from rootcount.kernels.contract.ranking import SURROUNDING_ARRAYS
from rootcount.plan.hubs import MOST_UNSPLIT, Extent
from rootcount.run.memory.native import bound, frame_of, span_of
from rootcount.run.memory.tables import table_bytes
from rootcount.run.prepare.ranking import ranking_bytes

#: No vertex of a lower degree is a hub.
_LEAST_DEGREE = 100
#: The hubs must save this part of what the rest of a run takes.
_WORTHWHILE = 0.2
#: The lists, views and indices of a graph around a hub take about so much.
_VERTEX_BYTES, _EDGE_BYTES = 200, 100


class _Prices(NamedTuple):
    """Nanoseconds of a census, from timing web sites, power laws and real graphs both ways."""

    #: A walk of three edges that starts at a hub and comes to another, if it stays in the graph.
    walk: float
    #: A hub that is taken out, and an edge around it.
    hub: float
    edge: float
    #: A path of two edges that stays below its start, as a measure of the rest.
    path: float


_FIVE, _LARGER = _Prices(1, 500_000, 450, 100), _Prices(40, 2_000_000, 4000, 3000)


def hub_count(graph: Graph, degrees: Degrees, order: int, worth: float = 0.0) -> int:
    """How many of the highest vertices to take out, if that saves `worth` nanoseconds or more."""
    if degrees.top < _LEAST_DEGREE or order <= MOST_UNSPLIT:
        return 0
    prices, each = _FIVE if order == MOST_UNSPLIT + 1 else _LARGER, degrees.each
    tails, heads = each[graph.edges[:, 0]], each[graph.edges[:, 1]]
    least = np.minimum(tails, heads)
    # No nest goes far from a leaf.
    spokes = np.flatnonzero((np.maximum(tails, heads) >= _LEAST_DEGREE) & (least > 1))
    upward = tails[spokes] < heads[spokes]
    high, low = (graph.edges.ravel()[2 * spokes + end] for end in (upward, ~upward))
    saved = np.bincount(high, np.bincount(low, each[high], graph.n)[low], graph.n) * prices.walk
    near = each.astype(np.float64)
    if prices is _LARGER:  # larger atoms reach further from the hub
        near += degrees.neighbour_sums(np.where(each < _LEAST_DEGREE, near, 0))
    spent = np.minimum(np.bincount(high, near[low], graph.n), graph.m) * prices.edge + prices.hub
    large = np.flatnonzero(each >= _LEAST_DEGREE)
    gains = np.cumsum((saved - spent)[large[np.argsort(-each[large], kind="stable")]])
    enough = max(worth, _WORTHWHILE * prices.path * int(least.sum()))
    return int(gains.argmax()) + 1 if gains.max() > enough else 0


class Surrounding(NamedTuple):
    """The graph around a hub. Its labels are ranks in the whole, the hub's neighbours first."""

    graph: Graph
    #: The arc of the whole graph along each edge, and that from the hub to each neighbour.
    arcs: Indices
    spokes: Indices


class Cutter:
    """Cuts out the graph around one hub after another, each in the memory of the last."""

    def __init__(self, whole: Ranked, program: Program) -> None:
        self._whole, n, m = whole, whole.n + 1, len(whole.items) // 2 + 1
        self._own: dict[str, NDArray[Any]] = {
            "numbers": np.zeros(n, np.int32),
            "vertices": np.empty(n, np.int32),
            "outer arcs": np.empty(m, np.int32),
            "ends": np.empty((m, 2), np.int64),
            "sizes": np.zeros(2, np.int64),
        }
        arrays = vars(whole) | self._own
        frame = frame_of([span_of(arrays[name]) for name in SURROUNDING_ARRAYS])
        self._surround = bound(program.helpers["surround"], frame)

    def around(self, hub: int, extent: Extent) -> Surrounding:
        whole, own = self._whole, self._own
        self._surround(hub, *extent)
        (n, m), start = own["sizes"].tolist(), whole.rows[hub, 0]
        graph = trusted(own["vertices"][:n], own["ends"][:m])
        return Surrounding(
            graph, own["outer arcs"][:m], whole.arcs[start : start + whole.lower[hub]]
        )


def around_bytes(whole: Ranked, program: Program) -> int:
    """The most that one thread takes to count around a hub, and around the hubs there."""

    def size(inner: Program, graph: Graph) -> int:
        own = sum(table_bytes(inner, graph.n, graph.m)) + ranking_bytes(graph, inner)[1]
        own += _VERTEX_BYTES * graph.n + _EDGE_BYTES * graph.m
        own += sum(room.far for room in (inner.zeros, inner.scratch)) * graph.n // 4
        return own + max((size(deeper.program, graph) for deeper in inner.inners), default=0)

    cutter, hubs = Cutter(whole, program), range(whole.n - whole.hubs, whole.n)
    return max(
        size(inner.program, cutter.around(hub, inner.extent).graph)
        for inner in program.inners
        for hub in hubs
    )
