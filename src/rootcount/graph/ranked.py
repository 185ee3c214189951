"""The graph as the kernels read it: vertices numbered by degree, with sorted rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Ranked:
    """Arc 2i + 1 is the reverse of arc 2i. Ties in degree fall in breadth-first order."""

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
