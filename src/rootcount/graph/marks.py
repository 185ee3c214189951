"""`Marks`: the directions, types, sides and weights of a simple graph, as arrays.

Arc 2i runs along edge i of the graph, and arc 2i + 1 against it.
"""

from bisect import bisect_left
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

_Index = slice | NDArray[Any]


@dataclass(frozen=True, eq=False)
class Marks:
    """The directions, types, sides and weights of a graph. Any that was not read is None.

    >>> marks = Marks(3, 2, arrows=np.array([True, False, True, True]))
    >>> marks.of_arcs(None).tolist(), marks.of_vertices("kinase").tolist()
    ([True, False, True, True], [False, False, False])
    """

    n: int
    m: int
    #: Whether the graph has each of its 2m arcs. Every edge has at least one.
    arrows: NDArray[np.bool_] | None = None
    vertex_types: tuple[str, ...] | None = None
    #: The place of each vertex's type in `vertex_types`.
    vertex_codes: NDArray[np.int32] | None = None
    edge_types: tuple[str, ...] | None = None
    #: Distinct, sorted rows of an arc and a place in `edge_types`. An arc may have several types
    #: or none. Without directions, an edge has its types on both arcs.
    typed_arcs: NDArray[np.int64] | None = None
    #: The attributes that the types were read from.
    vertex_attribute: str | None = None
    edge_attribute: str | None = None
    #: Whether the two ends of the source's edges were read as different vertices.
    two_mode: bool = False
    #: In two modes, whether each vertex is on the second side, that of the columns.
    sides: NDArray[np.bool_] | None = None
    #: The weight of each of the 2m arcs: int64 if all are whole, and otherwise finite float64. An
    #: absent arc has 0. Without directions, an edge has its weight on both arcs.
    weights: NDArray[Any] | None = None

    def __post_init__(self) -> None:
        for array in (self.arrows, self.vertex_codes, self.typed_arcs, self.sides, self.weights):
            if array is not None:
                array.flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickling and copying would otherwise hand back writable arrays.
        return Marks, tuple(getattr(self, field.name) for field in fields(self))

    @property
    def is_plain(self) -> bool:
        """Whether there are no directions and no types. There may be weights."""
        return self.arrows is None and self.vertex_types is None and self.edge_types is None

    def of_vertices(self, type: str) -> NDArray[np.bool_]:
        """A mask of the vertices that have this type."""
        if self.vertex_types is None or type not in self.vertex_types:
            return np.zeros(self.n, bool)
        return np.asarray(self.vertex_codes == self.vertex_types.index(type))

    def of_arcs(self, type: str | None) -> NDArray[np.bool_]:
        """A mask of the arcs that have this type, or for None, of all arcs that are present."""
        if type is None:
            return np.ones(2 * self.m, bool) if self.arrows is None else self.arrows
        found = np.zeros(2 * self.m, bool)
        if self.typed_arcs is not None and self.edge_types and type in self.edge_types:
            arcs, codes = self.typed_arcs.T
            found[arcs[codes == self.edge_types.index(type)]] = True
        return found

    def keeping(self, edge_mask: NDArray[np.bool_]) -> "Marks":
        """The marks of the graph that has the same vertices and only these edges."""
        kept = np.repeat(edge_mask, 2)
        typed = self.typed_arcs
        if typed is not None:
            typed = typed[kept[typed[:, 0]]]
            typed[:, 0] = (np.cumsum(kept) - 1)[typed[:, 0]]
        return self._selected(self.n, int(np.count_nonzero(edge_mask)), slice(None), kept, typed)

    def taking(self, vertices: NDArray[Any], edges: NDArray[Any]) -> "Marks":
        """The marks of a graph made of the given vertices and edges, each of which may repeat."""
        typed, arcs = self.typed_arcs, np.empty(0, np.int64)
        if typed is not None or self.arrows is not None or self.weights is not None:
            arcs = (2 * edges[:, None] + np.arange(2)).ravel()
        if typed is not None:
            starts, stops = (np.searchsorted(typed[:, 0], arcs + step) for step in (0, 1))
            copies = np.repeat(np.arange(len(arcs)), stops - starts)
            rows = starts[copies] + np.arange(len(copies)) - np.searchsorted(copies, copies)
            typed = np.column_stack([copies, typed[rows, 1]])
        return self._selected(len(vertices), len(edges), vertices, arcs, typed)

    def section(self, vertices: tuple[int, int], edges: tuple[int, int]) -> "Marks":
        """The marks of one graph of a collection, given its ranges of vertices and edges."""
        (a, b), (c, d) = vertices, edges
        if self.is_plain and self.weights is None and self.sides is None:
            return Marks(b - a, d - c)
        typed = self.typed_arcs
        if typed is not None:
            # Python's bisection reads the column in place, where NumPy's would copy it.
            low, high = (bisect_left(typed[:, 0], 2 * edge) for edge in edges)
            typed = typed[low:high] - (2 * c, 0)
        return self._selected(b - a, d - c, slice(a, b), slice(2 * c, 2 * d), typed)

    def _selected(
        self, n: int, m: int, vertices: _Index, arcs: _Index, typed: NDArray[np.int64] | None
    ) -> "Marks":
        return replace(
            self,
            n=n,
            m=m,
            arrows=_part(self.arrows, arcs),
            vertex_codes=_part(self.vertex_codes, vertices),
            typed_arcs=typed,
            sides=_part(self.sides, vertices),
            weights=_part(self.weights, arcs),
        )


def _part(array: NDArray[Any] | None, index: _Index) -> NDArray[Any] | None:
    return None if array is None else array[index]
