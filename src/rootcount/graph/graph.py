"""The host graph: simple, undirected, with labelled vertices in a fixed order."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple undirected graph, or a collection of them laid side by side."""

    #: The label of each vertex, in row order: int64, or objects.
    labels: NDArray[Any]
    #: Shape (m, 2): positions in `labels`, in row order, with no loop and no repeat.
    edges: NDArray[np.int64]
    #: In a collection, graph `i` has the vertices `_parts[i]:_parts[i + 1]`, and its edges follow
    #: those of the graphs before it.
    _parts: NDArray[np.int64] | None = None

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def m(self) -> int:
        return len(self.edges)
