"""`Rows`: the vertices, edges or tuples that a table's rows stand for, and their key columns."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.graph import Graph, split
from rootcount.write.columns import Key

_KEY_NAMES = {"vertex": ("vertex",), "edge": ("source", "target"), "arc": ("source", "target")}


@dataclass(frozen=True, eq=False)
class Rows:
    """Says which vertex, edge, arc, graph or tuple each row of a table stands for.

    `start` and `stop` restrict it to a slice of the rows.
    """

    graph: Graph
    #: "vertex", "edge", "arc", "graph" or "tuple".
    per: str
    #: The vertex numbers of each row, where `per` does not imply them. They are sorted by graph.
    tuples: NDArray[np.int64] | None = None
    #: What to call the key columns that hold vertices, in place of the usual names.
    names: tuple[str, ...] = ()
    start: int = 0
    stop: int | None = None

    def __len__(self) -> int:
        return len(self._span)

    @property
    def _span(self) -> range:
        graph = self.graph
        if self.tuples is not None:
            whole = len(self.tuples)
        elif self.per == "graph":
            whole = 1 if graph.parts is None else len(graph.parts) - 1
        else:
            whole = {"vertex": graph.n, "edge": graph.m, "arc": 2 * graph.m}[self.per]
        return range(whole)[self.start : self.stop]

    def block(self, start: int, stop: int) -> "Rows":
        """The subrange `start:stop` of these rows."""
        span = self._span[start:stop]
        return replace(self, start=span.start, stop=span.stop)

    def vertices(self) -> NDArray[np.int64]:
        """The vertex numbers that each row stands for, as an array with a column for each root."""
        span = self._span
        rows = np.arange(span.start, span.stop, dtype=np.int64)[:, None]
        if self.tuples is not None:
            return self.tuples[span.start : span.stop]
        if self.per == "edge":
            return self.graph.edges[span.start : span.stop]
        if self.per == "arc":
            return np.asarray(self.graph.edges[rows // 2, (rows + np.arange(2)) % 2])
        return rows if self.per == "vertex" else rows[:, :0]

    def key_names(self, taken: tuple[str, ...] = ()) -> tuple[str, ...]:
        """The names of the key columns. A name that repeats or is in `taken` gets a trailing _."""
        roots = 0 if self.tuples is None else self.tuples.shape[1]
        usual = _KEY_NAMES.get(self.per) or tuple(f"root{i}" for i in range(roots))
        names = [] if self.graph.parts is None else ["graph"]
        for name in self.names or usual:
            while name in names or name in taken:
                name += "_"
            names.append(name)
        return tuple(names)

    def key_columns(self) -> list[Key]:
        """The columns of labels that identify the rows, in the order of `key_names`."""
        keys = [Key(self.graph.labels, column) for column in self.vertices().T]
        parts = self.graph.parts
        if parts is None:
            return keys
        if keys:
            owners = np.searchsorted(parts, keys[0].at, side="right") - 1
        else:
            owners = np.arange(self._span.start, self._span.stop)
        names, places = self.graph.names, np.arange(len(parts) - 1, dtype=np.int64)
        graphs = places if names is None else np.array(names, object)
        return [Key(graphs, owners), *keys]

    def labels(self) -> list[Any]:
        """A label per row if there is one key column, and otherwise a tuple per row."""
        columns: list[list[Any]] = [key.labels[key.at].tolist() for key in self.key_columns()]
        if len(columns) == 1:
            return columns[0]
        return list(zip(*columns, strict=True)) if columns else [()] * len(self)

    def of_edge_index(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """For each column of PyG's `edge_index`: its two vertices, and its row number or -1."""
        graph, arcs, own = self.graph, self.graph.arc_order, self.vertices()
        if arcs is None or own.shape[1] != 2:
            raise InputError(
                "edge_index order needs counts per arc, per edge or at two roots of a PyTorch "
                "Geometric Data; for a list of them, ask for it before split()"
            )
        proper = arcs >= 0
        pairs = np.column_stack([~arcs, ~arcs])
        pairs[proper] = Rows(graph, "arc").vertices()[arcs[proper]]
        if self.tuples is None:
            return pairs, np.where(proper, arcs // 2 if self.per == "edge" else arcs, -1)
        keys, wanted = own @ [graph.n, 1], pairs @ [graph.n, 1]
        order = np.argsort(keys)
        # The appended -1 is what a pair that sorts after all keys finds.
        place = np.append(order, -1)[np.searchsorted(keys[order], wanted)]
        return pairs, np.where(np.append(keys, -1)[place] == wanted, place, -1)

    def split(self) -> Iterator[tuple["Rows", slice]]:
        """For each graph of a collection, yield its own `Rows` and its slice of the table."""
        parts = self.graph.parts
        if parts is None:
            yield self, slice(None)
            return
        ends = np.searchsorted(self.key_columns()[0].at, np.arange(len(parts))).tolist()
        for i, graph in enumerate(split(self.graph)):
            place = slice(ends[i], ends[i + 1])
            tuples = None if self.tuples is None else self.tuples[place] - parts[i]
            yield Rows(graph, self.per, tuples, self.names), place
