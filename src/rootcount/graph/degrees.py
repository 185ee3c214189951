"""A graph's degrees and statistics of them, from which a run chooses how to count."""

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph


class Degrees:
    def __init__(self, graph: Graph) -> None:
        self._edges, self.edge_count = graph.edges, graph.m
        self.each = np.zeros(graph.n, np.int64)
        np.add.at(self.each, graph.edges.ravel(), 1)  # `bincount` would copy a read-only array
        #: How many vertices have each degree.
        self._tally = np.bincount(self.each, minlength=1)
        self.top = len(self._tally) - 1

    def moment(self, power: int) -> int:
        present = self._tally.nonzero()[0]
        pairs = zip(present.tolist(), self._tally[present].tolist(), strict=True)
        return sum([count * degree**power for degree, count in pairs])

    def may_have_clique(self, order: int) -> bool:
        return self.top >= order - 1 and int(self._tally[order - 1 :].sum()) >= order

    def quartile(self) -> int:
        """The lower quartile of the degrees."""
        return int(self._tally.cumsum().searchsorted(len(self.each) / 4))

    def neighbour_sums(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """For each vertex, the sum of `values` over its neighbours. For estimates and bounds."""
        tails, heads = self._edges.T
        n = len(self.each)
        sums = np.bincount(tails, values[heads], n) + np.bincount(heads, values[tails], n)
        return sums.astype(np.float64, copy=False)
