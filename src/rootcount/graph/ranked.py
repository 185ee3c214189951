"""The graph as the kernels read it: vertices numbered by (degree, index), with sorted rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import LimitError
from rootcount.graph.graph import Graph

Indices = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Ranked:
    """Arcs keep the graph's own numbers: 2i is edge i, and 2i + 1 its reverse."""

    #: The rank of each vertex of the graph. All other arrays are in ranks.
    ranks: Indices
    #: Ascending.
    degrees: Indices
    #: For each vertex: where its neighbours start and stop, and where its blocks do.
    rows: Indices
    #: The neighbours, the arc to each, and how many of them rank lower.
    items: Indices
    arcs: Indices
    lower: Indices
    #: The non-zero 64-bit blocks of each row of the adjacency matrix: the block's place in the
    #: row, its bits, and the position in `items` of its first neighbour.
    places: Indices
    bits: NDArray[np.uint64]
    firsts: Indices

    @property
    def n(self) -> int:
        return len(self.degrees)

    @property
    def top_degree(self) -> int:
        return int(self.degrees[-1]) if self.n else 0

    def neighbour_sums(self, values: NDArray[np.generic]) -> NDArray[np.float64]:
        """For each vertex, the sum of `values` over its neighbours. For estimates and bounds."""
        sums, linked = np.zeros(self.n), self.degrees > 0
        sums[linked] = np.add.reduceat(values[self.items], self.rows[linked, 0], dtype=np.float64)
        return sums


def rank(graph: Graph) -> Ranked:
    if max(graph.n, 2 * graph.m) >= 2**31 - 64:
        raise LimitError("the kernels number vertices and arcs in 31 bits, and this graph has more")
    degrees = np.bincount(graph.edges.ravel(), minlength=graph.n)
    by_rank = np.argsort(degrees.astype(np.min_scalar_type(degrees.max(initial=0))), kind="stable")
    ranks = np.empty(graph.n, np.int32)
    ranks[by_rank] = np.arange(graph.n)
    ends = ranks[graph.edges]
    lower = np.bincount(np.maximum(ends[:, 0], ends[:, 1]), minlength=graph.n)
    heads = ends[:, ::-1].ravel()
    arcs = _sorting_order(ends.ravel().astype(np.int64) * graph.n + heads, graph.n**2)
    items = heads[arcs]

    starts = np.concatenate([[0], np.cumsum(degrees[by_rank])])
    places = items >> 6
    opens = np.ones(len(items) + 1, bool)
    np.not_equal(places[1:], places[:-1], out=opens[1:-1])
    opens[starts] = True
    firsts = np.flatnonzero(opens[:-1])
    blocks = np.searchsorted(firsts, starts)
    return Ranked(
        ranks=ranks,
        degrees=degrees[by_rank].astype(np.int32),
        rows=np.stack([starts[:-1], starts[1:], blocks[:-1], blocks[1:]], axis=1, dtype=np.int32),
        items=items,
        arcs=arcs,
        lower=lower.astype(np.int32),
        places=places[firsts],
        bits=np.add.reduceat(np.uint64(1) << (items & 63).astype(np.uint8), firsts),
        firsts=firsts.astype(np.int32),
    )


def _sorting_order(keys: NDArray[np.int64], limit: int) -> Indices:
    """`argsort` of keys below `limit`. A plain sort is faster, if the positions fit beside them."""
    bits = len(keys).bit_length()
    if limit.bit_length() + bits > 63:
        return np.argsort(keys).astype(np.int32)
    packed = keys << bits | np.arange(len(keys))
    packed.sort()
    return (packed & (1 << bits) - 1).astype(np.int32)
