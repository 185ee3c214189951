"""Choose a host's hubs: the vertices whose maps are faster to count in a graph of their own."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.plan.hubs import MOST_UNSPLIT

#: No vertex of a lower degree is a hub.
LEAST_DEGREE = 100
#: Nor is one a hub to a neighbour unless it has so many times its degree. Between closer degrees
#: the graph is dense, and the usual nests take whole words of a row at a time.
_LOPSIDED = 8
#: The hubs must save this part of what the rest of a run takes.
_WORTHWHILE = 0.4


class _Prices(NamedTuple):
    """The nanoseconds that decide which vertices are hubs, fitted to timings of censuses."""

    #: While a hub stays in the graph: a walk of three edges from it that turns at another hub, and
    #: one that comes back to turn at itself.
    walk: float
    own_walk: float
    #: A hub that is taken out, an edge around it, and a path there that ends at another hub.
    hub: float
    edge: float
    path: float
    #: The rest of the run, for each edge and each neighbour of its lower end.
    rest: float


_FIVE = _Prices(0.35, 1.2, 500_000, 150, 16, 100)
_LARGER = _Prices(40, 0, 2_000_000, 3000, 600, 3000)
#: Around a hub, the usual nests are so many times slower: all vertices have marks, and need visits.
AROUND_A_HUB = 5


def hub_count(
    graph: Graph, degrees: Degrees, order: int, worth: float = 0.0, slowness: float = 1.0
) -> int:
    """How many top vertices to treat as hubs: 0 unless that saves `worth` nanoseconds."""
    if degrees.top < LEAST_DEGREE or order <= MOST_UNSPLIT:
        return 0
    prices, each, n = _FIVE if order == MOST_UNSPLIT + 1 else _LARGER, degrees.each, graph.n
    large = np.flatnonzero(each >= LEAST_DEGREE)
    # The most that any hub can save. The degrees alone mostly show that none is worth its price.
    most = degrees.top * (int(each[large].sum()) * prices.walk + degrees.top * prices.own_walk)
    if most * slowness <= prices.hub:
        return 0
    tails, heads = each[graph.edges[:, 0]], each[graph.edges[:, 1]]
    least = np.minimum(tails, heads)
    # No nest goes far from a leaf.
    is_lopsided = np.maximum(tails, heads) >= np.maximum(least * _LOPSIDED, LEAST_DEGREE)
    spokes = np.flatnonzero(is_lopsided & (least > 1))
    upward = tails[spokes] < heads[spokes]
    high, low = (graph.edges.ravel()[2 * spokes + end] for end in (upward, ~upward))

    def over_spokes(values: NDArray[Any]) -> NDArray[Any]:
        return np.bincount(high, values[low], n)

    spokes_at, spokes_of = (np.bincount(end, minlength=n) for end in (low, high))
    saved = over_spokes(np.bincount(low, each[high], n)) * prices.walk
    if prices is _FIVE:
        # At this order, those walks start only from edges among the hub's neighbours. Such an
        # edge joins another hub to its spokes, or two vertices at the low ends of spokes.
        has_peer = degrees.neighbour_sums((spokes_of > 0).astype(np.float64)) > 0
        saved *= np.where(has_peer, 1, over_spokes(each > spokes_at) / np.maximum(spokes_of, 1))
    saved += spokes_of * each * prices.own_walk
    near = each.astype(np.float64)
    if prices is _LARGER:  # larger atoms reach further from the hub
        near += degrees.neighbour_sums(np.where(each < LEAST_DEGREE, near, 0))
    spent = np.minimum(over_spokes(near), graph.m) * prices.edge + prices.hub
    spent += over_spokes(each * (spokes_at - 1)) * prices.path
    gains = np.cumsum((saved * slowness - spent)[large[np.argsort(-each[large], kind="stable")]])
    enough = max(worth, _WORTHWHILE * prices.rest * int(least.sum()))
    return int(gains.argmax()) + 1 if gains.max() > enough else 0
