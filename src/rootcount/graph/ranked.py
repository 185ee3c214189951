"""`Ranked`: the host in the layout that kernels read, with its vertices numbered by degree."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Ranked:
    """A graph in CSR and bit-block form, with its vertices renumbered by ascending degree.

    Arc 2i + 1 is the reverse of arc 2i. An array that the run does not need is empty.
    """

    #: The rank of each vertex of the graph. All other arrays are in ranks.
    ranks: Indices
    #: Ascending, except among the first vertices, whose small degrees count as tied.
    degrees: Indices
    #: For each vertex: where its neighbours start and stop, and where its blocks do.
    rows: Indices
    #: The concatenated neighbour lists, the arc to each entry, and how many of each rank lower.
    items: Indices
    arcs: Indices
    lower: Indices
    #: For each edge of the graph, the arc that runs along it.
    renumbered: Indices
    #: The non-zero 64-bit blocks of each row of the adjacency matrix: the block's place in the
    #: row, its bits, and the position in `items` of its first neighbour.
    places: Indices
    bits: NDArray[np.uint64]
    firsts: Indices
    #: How many of the highest-ranked vertices are hubs.
    hubs: int = 0

    @property
    def n(self) -> int:
        return len(self.degrees)

    def without_hubs(self) -> "Ranked":
        """The subgraph without the hubs. Vertices keep their ranks, and arcs their numbers."""
        n = self.n - self.hubs
        lost = np.bincount(self.items[self.rows[n, 0] :], minlength=n)[:n].astype(np.int32)
        rows, bits = self.rows[:n].copy(), self.bits.copy()
        rows[:, 1] -= lost
        bits[self.places > n // 64] = 0
        bits[self.places == n // 64] &= np.uint64((1 << n % 64) - 1)
        degrees, lower = self.degrees[:n] - lost, self.lower[:n]
        return replace(self, degrees=degrees, rows=rows, lower=lower, bits=bits, hubs=0)

    def arcs_of(self, arcs: NDArray[np.integer]) -> Indices:
        """Translate arc numbers of the original graph to those of the ranked graph."""
        found: Indices = self.renumbered[arcs >> 1] ^ (arcs & 1).astype(np.int32)
        return found
