"""`Graph`, the host in which patterns are counted: checked, read-only arrays and their marks."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rootcount.errors import InputError
from rootcount.graph.labels import label_array
from rootcount.graph.marks import Marks
from rootcount.graph.origin import Origin
from rootcount.graph.raw import (
    RawGraph,
    arc_keys,
    check_vertex_count,
    marks_of,
    of_graph,
    simplify,
)
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_flag


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A simple graph, or a collection of them laid side by side.

    `labels` names the vertices, and `edges` pairs their positions. The constructor copies both and
    refuses anything but a simple graph; `from_edges` and `rootcount.read` drop loops and repeats.
    `rootcount.read` can also keep directions, types and weights. `edges` still has each pair once.

    >>> graph = Graph(["a", "b", "c"], [(0, 1), (1, 2)])
    >>> graph
    <Graph: 3 vertices, 2 edges>
    >>> graph.labels[graph.edges].tolist()
    [['a', 'b'], ['b', 'c']]
    """

    #: The label of each vertex, in row order: int64, or objects.
    labels: NDArray[Any]
    #: Shape (m, 2): positions in `labels`, in row order, with no loop and no repeat.
    edges: NDArray[np.int64]
    # The other fields are for rootcount's own use, and may change with any release.
    #: In a collection, graph `i` has the vertices `parts[i]:parts[i + 1]`, and its edges follow
    #: those of the graphs before it.
    parts: NDArray[np.int64] | None = None
    #: For a graph made from an `edge_index`, the arc row of each of its columns. Repeated columns
    #: share a row. A loop at the vertex v has no row, and is marked ~v, which is negative.
    arc_order: NDArray[np.int64] | None = None
    marks: Marks = field(init=False)
    #: The name of each graph of a collection, if they have any but their positions.
    names: tuple[str, ...] | None = field(init=False, default=None)
    #: What the reader learnt about the source.
    origin: Origin = field(init=False, default=Origin())

    def __post_init__(self) -> None:
        # Compiled kernels index with these arrays unchecked, so nothing invalid may get past here.
        labels = _label_copy(self.labels)
        edges = position_pairs(self.edges, len(labels))
        parts = None if self.parts is None else np.array(self.parts, np.int64)
        _check_simple(edges, len(labels))
        if parts is not None:
            check_parts(parts, edges, len(labels))
        _check_distinct(labels, parts)
        _hold(self, None, labels, edges, parts, self.arc_order)

    @classmethod
    def from_edges(
        cls, array: ArrayLike, n: int | None = None, *, strict: bool = False, directed: bool = False
    ) -> "Graph":
        """The graph on the vertices 0 to `n` - 1 with the given pairs as edges.

        `n` defaults to the largest vertex plus one. Loops and repeated edges are dropped with a
        warning, or refused if `strict`. If `directed`, each pair is an arc.

        >>> Graph.from_edges([(0, 1), (1, 2), (2, 0)], n=4)
        <Graph: 4 vertices, 3 edges>
        """
        if n is not None and (not hasattr(n, "__index__") or n < 0):
            raise InputError(f"n must be a whole number of vertices, not {shown(n)}.")
        strict, directed = as_flag("strict", strict), as_flag("directed", directed)
        pairs = position_pairs(array, n)
        n = int(pairs.max(initial=-1)) + 1 if n is None else operator.index(n)
        check_vertex_count(n, len(pairs), "Graph.from_edges")
        raw = RawGraph(np.arange(n, dtype=np.int64), pairs, directed, keeps_directions=directed)
        return from_raw(raw, strict=strict)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.labels)

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @property
    def directed(self) -> bool:
        """Whether the graph was read with its directions."""
        return self.marks.arrows is not None

    def __repr__(self) -> str:
        return f"<Graph: {'' if self.parts is None else 'a collection of '}{size_of(self)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickling and copying would otherwise give writable arrays. `trusted` takes every field.
        return trusted, tuple(getattr(self, each.name) for each in fields(self))


def size_of(graph: Graph) -> str:
    """Describe a graph's size for a message, as in "5 vertices, 4 edges, with weights"."""
    marks = graph.marks
    sizes = [] if graph.parts is None else [counted(len(graph.parts) - 1, "graph")]
    sizes += counted(graph.n, "vertex", "vertices"), counted(graph.m, "edge")
    if marks.arrows is not None:
        sizes.append(counted(int(np.count_nonzero(marks.arrows)), "arc"))
    for noun, types in ("vertex type", marks.vertex_types), ("edge type", marks.edge_types):
        if types is not None:
            sizes.append(counted(len(types), noun))
    return ", ".join(sizes if marks.weights is None else [*sizes, "with weights"])


def _hold(graph: Graph, marks: Marks | None, *arrays: NDArray[Any] | None) -> None:
    for name, array in zip(("labels", "edges", "parts", "arc_order"), arrays, strict=True):
        if array is not None:
            array.flags.writeable = False
        object.__setattr__(graph, name, array)
    object.__setattr__(graph, "marks", marks or Marks(graph.n, graph.m))


def arc_ends(graph: Graph) -> NDArray[np.int64]:
    """The (tail, head) of each of the 2m arcs. Arc 2i runs along edge i, and 2i + 1 against it."""
    return np.hstack([graph.edges, graph.edges[:, ::-1]]).reshape(-1, 2)


def trusted(
    labels: NDArray[Any],
    edges: NDArray[np.int64],
    parts: NDArray[np.int64] | None = None,
    arc_order: NDArray[np.int64] | None = None,
    marks: Marks | None = None,
    names: tuple[str, ...] | None = None,
    origin: Origin = Graph.origin,
) -> Graph:
    """Make a `Graph` without checks or copies, from valid arrays that no user holds."""
    graph = object.__new__(Graph)
    _hold(graph, marks, labels, np.ascontiguousarray(edges, np.int64), parts, arc_order)
    object.__setattr__(graph, "names", names)
    object.__setattr__(graph, "origin", origin)
    return graph


def from_raw(raw: RawGraph, *, strict: bool, name: str | None = None) -> Graph:
    edges, arcs = simplify(raw, strict=strict, name=name)
    marks = marks_of(raw, len(edges), arcs)
    return trusted(raw.labels, edges, raw.parts, arcs if raw.indexed else None, marks, raw.names)


def graph_names(graph: Graph) -> Sequence[str | int]:
    """The names of a collection's graphs, or else their positions."""
    return graph.names or range(1 if graph.parts is None else len(graph.parts) - 1)


def arc_name(graph: Graph, arc: int) -> str:
    """The labels of an arc's two ends, as text for an error message."""
    ends = arc_ends(graph)[arc]
    u, v = graph.labels[ends].tolist()
    return f"{shown(u)} and {shown(v)}{of_graph(graph.parts, graph.names, ends[0])}"


def split(graph: Graph) -> list[Graph]:
    """The graphs of a collection. A single graph gives a list of itself."""
    if graph.parts is None:
        return [graph]
    owners = np.searchsorted(graph.parts, graph.edges[:, 0], side="right") - 1
    bounds = np.searchsorted(owners, np.arange(len(graph.parts)))
    local = graph.edges - graph.parts[owners, None]
    spans = zip(pairwise(graph.parts.tolist()), pairwise(bounds.tolist()), strict=True)
    return [
        trusted(
            graph.labels[a:b],
            local[c:d],
            marks=graph.marks.section((a, b), (c, d)),
            origin=graph.origin,
        )
        for (a, b), (c, d) in spans
    ]


def position_pairs(array: Any, n: int | None) -> NDArray[np.int64]:
    """Check that an array holds pairs of vertex numbers below `n`, and copy it as int64."""
    wanted = "edges must be pairs of integers, in an array of shape (m, 2)"
    try:
        pairs = np.asarray(array if hasattr(array, "__array__") else list(array))
    except (TypeError, ValueError):
        raise InputError(f"{wanted}; got {shown(array)}.") from None
    if pairs.shape in ((0,), (0, 2)):
        return np.empty((0, 2), np.int64)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        hint = " Transpose it." if pairs.ndim == 2 and len(pairs) == 2 else ""
        raise InputError(f"{wanted}; got the shape {pairs.shape}.{hint}")
    if pairs.dtype == object:
        pairs = np.array(pairs.tolist())
    whole = pairs.dtype.kind in "iu" or (pairs.dtype.kind == "f" and (pairs == pairs.round()).all())
    if not whole or pairs.ndim != 2:
        raise InputError(f"{wanted}. For other labels, pass a pandas table or a NetworkX graph.")
    low, high = pairs.min().item(), pairs.max().item()
    if low < 0:
        raise InputError(f"an edge names the vertex {low}, but vertices are numbered from 0.")
    if high >= (2**63 if n is None else n):
        size = "that is too large" if n is None else f"there are only {n:,}, numbered from 0"
        raise InputError(f"an edge names the vertex {high}, but {size}.")
    return np.array(pairs, np.int64, order="C")


def check_parts(parts: NDArray[np.int64], pairs: NDArray[np.int64], n: int) -> None:
    """Raise `InputError` unless the offsets split vertices and edges into consecutive graphs."""
    if parts.ndim != 1 or not len(parts) or parts[0] or parts[-1] != n or any(np.diff(parts) < 0):
        raise InputError(f"the offsets of a collection must rise from 0 to its {n:,} vertices.")
    owners = np.searchsorted(parts, pairs, side="right")
    if (owners[:, 0] != owners[:, 1]).any() or (np.diff(owners[:, 0]) < 0).any():
        raise InputError("the edges of a collection must stay in their graphs, and follow in turn.")


def _label_copy(labels: Any) -> NDArray[Any]:
    if isinstance(labels, np.ndarray):
        if labels.ndim == 1 and labels.dtype.kind == "i":
            return labels.astype(np.int64)
        labels = labels.tolist()
    try:
        return label_array(list(labels))
    except TypeError:
        raise InputError(f"labels must be a sequence, not {shown(labels)}.") from None


def _check_simple(edges: NDArray[np.int64], n: int) -> None:
    keys = np.sort(arc_keys(edges, n) >> 1)
    if (edges[:, 0] == edges[:, 1]).any() or (keys[1:] == keys[:-1]).any():
        raise InputError("the edges have a loop or a repeat. Graph.from_edges drops those.")


def _check_distinct(labels: NDArray[Any], parts: NDArray[np.int64] | None) -> None:
    values = labels.tolist()
    for start, stop in pairwise([0, len(values)] if parts is None else parts.tolist()):
        try:
            distinct = len(set(values[start:stop]))
        except TypeError:
            raise InputError("labels must be hashable, such as numbers, text or tuples.") from None
        if distinct < stop - start:
            raise InputError("two vertices of a graph have the same label.")
