"""The public `ConnectionMatrix`, and the operations that derive one from others.

They are the paper's Definition 2, Lemma 1 and Proposition 1.
"""

from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np

from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.patterns.counting import PLAIN, Counting
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.syntax import VertexNames, vertex_positions
from rootcount.results.block import Block
from rootcount.results.connection import checked, gluing
from rootcount.results.connection.indexing import Ints, index, same, same_marks, unique_rows
from rootcount.results.connection.limits import (
    WORKING_BYTES,
    as_limit_error,
    budget,
    count_call,
    require_room,
)
from rootcount.results.rows import Rows
from rootcount.system.atomic import check_not_input
from rootcount.system.notes import counted
from rootcount.system.values import as_flag
from rootcount.write.columns import Columns, Key
from rootcount.write.endings import MATRIX_ENDINGS, ending_of, files_of
from rootcount.write.matrix_market import write_matrix_market


@dataclass(frozen=True, eq=False, repr=False)
class ConnectionMatrix:
    """A sparse matrix that counts a pattern's copies by where its row and column roots lie.

    `connection_matrix` returns one. It is the paper's κ([F, r, s], G), for a pattern F with row
    roots r and column roots s. `k.T`, `k.vectorise()`, `k.reroot(rows, cols)`, `k * other` and `k @
    other` each give the connection matrix of another pattern, without counting again.

    >>> import networkx as nx, rootcount as rc
    >>> edge = rc.connection_matrix(nx.complete_graph(3), "a-b", rows=["a"], cols=["b"])
    >>> (edge @ edge).matrix.toarray().tolist()
    [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    >>> ((edge @ edge) * edge).pattern
    <Pattern a-b-c-a at a,c>
    """

    #: The graph in which the copies were counted.
    graph: Graph
    #: The pattern that was counted. Its roots are the distinct row and column roots.
    pattern: Pattern
    #: The roots that index the rows, as vertex numbers of `pattern`.
    row_roots: tuple[int, ...]
    #: The roots that index the columns.
    col_roots: tuple[int, ...]
    #: The counts, as a SciPy CSR array of int64, or of float64 for most weighted sums.
    matrix: checked.Matrix
    #: The vertices of each row, as an array of positions in `graph.labels`.
    row_tuples: Ints
    #: The vertices of each column, likewise.
    col_tuples: Ints
    counting: Counting = PLAIN

    @property
    def induced(self) -> bool:
        """Whether only induced copies were counted."""
        return self.counting.induced

    @property
    def weighted(self) -> str | None:
        """How copies were weighted: "product", "intensity", "probability", or None if not."""
        return self.counting.weighted

    @cached_property
    def rows(self) -> list[tuple[Any, ...]]:
        """The tuple of vertex labels of each row."""
        return list(map(tuple, self.graph.labels[self.row_tuples].tolist()))

    @cached_property
    def cols(self) -> list[tuple[Any, ...]]:
        """The tuple of vertex labels of each column."""
        return list(map(tuple, self.graph.labels[self.col_tuples].tolist()))

    @property
    def T(self) -> "ConnectionMatrix":
        """The transpose: the connection matrix with the row and column roots swapped.

        >>> import networkx as nx, rootcount as rc
        >>> rc.connection_matrix(nx.path_graph(3), "a-b-c", rows=["b"]).T.matrix.toarray().tolist()
        [[0, 1, 0]]
        """
        return self._rerooted(self.col_roots, self.row_roots)

    def vectorise(self) -> "ConnectionMatrix":
        """Return the connection matrix with all roots on the rows, which has a single column.

        >>> import networkx as nx, rootcount as rc
        >>> rc.connection_matrix(nx.path_graph(2), "a-b", rows=["a"], cols=["b"]).vectorise().rows
        [(0, 1), (1, 0)]
        """
        return self._rerooted(self.row_roots + self.col_roots, ())

    def reroot(self, rows: VertexNames = (), cols: VertexNames = ()) -> "ConnectionMatrix":
        """Return the connection matrix of the same pattern with the roots `rows` and `cols`.

        They must be among the present roots, which may be moved, dropped or repeated.

        >>> import networkx as nx, rootcount as rc
        >>> k = rc.connection_matrix(nx.complete_graph(4), "triangle", rows=["a"], cols=["b"])
        >>> k.reroot(rows=["a"]).matrix.toarray().tolist()
        [[3], [3], [3], [3]]
        """
        r, s = vertex_positions(self.pattern, rows), vertex_positions(self.pattern, cols)
        for root in r + s:
            if root not in self.pattern.roots:
                raise InputError(
                    f"{self.pattern.vertices[root]!r} is not a root of this matrix, and Lemma 1 "
                    "only moves, drops or repeats roots; use rootcount.connection_matrix"
                )
        return self._rerooted(r, s)

    def __mul__(self, other: "ConnectionMatrix") -> "ConnectionMatrix":
        """`k * other`: the connection matrix of the two patterns, overlaid at their roots.

        In one of the two patterns, every vertex must be a root (Proposition 1.2).
        """
        if not isinstance(other, ConnectionMatrix):
            return NotImplemented
        self._check_partner(other)
        pattern = gluing.overlaid(self._birooted, other._birooted)
        (mine, counts), (theirs, more) = self._entries(), other._entries()
        _, places = unique_rows(np.vstack([mine, theirs]))
        here, there = np.split(places, [len(mine)])
        _, i, j = np.intersect1d(here, there, assume_unique=True, return_indices=True)
        self._check_weights(other, pattern)
        with as_limit_error("the entry-wise product", count_call(pattern, self.weighted)):
            values = checked.times(counts[i], more[j])
        r, s = self.row_roots, self.col_roots
        return from_entries(self.graph, pattern, r, s, mine[i], values, self.counting)

    def __matmul__(self, other: "ConnectionMatrix") -> "ConnectionMatrix":
        """`k @ other`: the connection matrix of the two patterns, joined end to end.

        The column roots of `k` are identified with the row roots of `other`. In both patterns,
        every vertex must be a root (Proposition 1.3).
        """
        if not isinstance(other, ConnectionMatrix):
            return NotImplemented
        self._check_partner(other)
        pattern, r, t = gluing.chained(self._birooted, other._birooted)
        self._check_weights(other, pattern)
        with as_limit_error("the operator product", count_call(pattern, self.weighted)):
            rows, cols, maps = self._times(other)
        places = np.hstack([rows, cols])
        tuples = places[:, [(r + t).index(root) for root in pattern.roots]]
        # Drop the maps that put a row root and a column root on one vertex. The paper keeps them.
        kept = (np.diff(np.sort(tuples, axis=1), axis=1) != 0).all(axis=1)
        copies = checked.divided(maps[kept], gluing.automorphisms(pattern))
        return from_entries(self.graph, pattern, r, t, tuples[kept], copies, self.counting)

    def write(self, path: str | PathLike[str], *, raw_labels: bool = False) -> None:
        """Write the matrix to `path`: as Matrix Market for .mtx, with two CSV files of labels.

        Any ending that `Counts.write` takes gives a table of the non-zero entries instead.
        `raw_labels` is as for `Counts.write`.

        >>> import os, tempfile, networkx as nx, rootcount as rc
        >>> k = rc.connection_matrix(nx.path_graph(3), "a-b", rows=["a"], cols=["b"])
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     k.write(os.path.join(folder, "k.mtx"))
        ...     sorted(os.listdir(folder))
        ['k.cols.csv', 'k.mtx', 'k.rows.csv']
        """
        raw_labels = as_flag("raw_labels", raw_labels)
        if ending_of(path, MATRIX_ENDINGS) != ".mtx":
            as_table(self).write(path, raw_labels=raw_labels)
            return
        for name in files_of(path):
            check_not_input(name, self.graph.origin.paths)
        rows = _side(self, self.row_roots, self.row_tuples)
        cols = _side(self, self.col_roots, self.col_tuples)
        comments = {
            "pattern": str(self.pattern),
            "rows": ",".join(rows.names),
            "cols": ",".join(cols.names),
            "induced": str(self.induced).lower(),
        }
        if self.weighted:
            comments["weighted"] = self.weighted
        sides = _numbered(rows, "row"), _numbered(cols, "col")
        write_matrix_market(self.matrix, path, comments, sides, raw_labels=raw_labels)

    def __repr__(self) -> str:
        rows, cols = ([self.pattern.vertices[v] for v in side] for side in self._birooted[1:])
        height, width = self.matrix.shape
        weighted = f", weighted by {self.weighted}" if self.weighted else ""
        return (
            f"<ConnectionMatrix of {str(self.pattern)!r}, rows {rows}, cols {cols}, "
            f"{'induced' if self.induced else 'not induced'}{weighted}: "
            f"{height:,} x {width:,}, {self.matrix.nnz:,} non-zero>"
        )

    @property
    def _birooted(self) -> gluing.BiRooted:
        return gluing.BiRooted(self.pattern, self.row_roots, self.col_roots)

    def _entries(self) -> tuple[Ints, checked.Values]:
        """The non-zero entries, as an array of the roots' vertices and an array of values."""
        entries = self.matrix.tocoo()
        places = np.hstack([self.row_tuples[entries.row], self.col_tuples[entries.col]])
        firsts = [(self.row_roots + self.col_roots).index(root) for root in self.pattern.roots]
        return places[:, firsts], entries.data

    def _rerooted(self, r: tuple[int, ...], s: tuple[int, ...]) -> "ConnectionMatrix":
        before, after = self.pattern, gluing.BiRooted(self.pattern, r, s).rooted
        tuples, values = self._entries()
        tuples = tuples[:, [self.pattern.roots.index(root) for root in after.roots]]
        if len(after.roots) < len(before.roots):
            tuples, groups = unique_rows(tuples)
            # The sum has each copy once for every placement of the dropped roots in it. The paper
            # omits this divisor.
            repeats = gluing.automorphisms(after) // gluing.automorphisms(before)
            with as_limit_error("the matrix with fewer roots", count_call(after, self.weighted)):
                values = checked.summed(values, groups, len(tuples), repeats)
        return from_entries(self.graph, after, r, s, tuples, values, self.counting)

    def _times(self, other: "ConnectionMatrix") -> tuple[Ints, Ints, checked.Values]:
        """The ordinary matrix product, as the row tuple, column tuple and value of each entry."""
        # The two matrices need not index the tuples that they share in the same way.
        shared, places = unique_rows(np.vstack([self.col_tuples, other.row_tuples]))
        mine, theirs = np.split(places, [len(self.col_tuples)])
        x, y = self.matrix.tocoo(), other.matrix.tocoo()
        left = checked.csr_of(x.data, x.row, mine[x.col], (x.shape[0], len(shared)))
        right = checked.csr_of(y.data, theirs[y.row], y.col, (len(shared), y.shape[1]))
        each = WORKING_BYTES * max(len(self.row_roots + other.col_roots), 1)
        require_room(checked.product_entries(left, right) * each, budget(None))
        z = checked.product(left, right).tocoo()
        return self.row_tuples[z.row], other.col_tuples[z.col], z.data

    def _check_partner(self, other: "ConnectionMatrix") -> None:
        if self.induced or other.induced:
            raise InputError("Proposition 1 does not hold for induced copies; use induced=False")
        if not same(self.graph, other.graph):
            raise InputError("a product needs two connection matrices of the same graph")
        if not same_marks(self.graph, other.graph):
            raise InputError(
                "a product needs two connection matrices of the same graph, and these differ in "
                "directions or types; read the graph once with rootcount.read, and use it for both"
            )

    def _check_weights(self, other: "ConnectionMatrix", union: Pattern) -> None:
        """Refuse a weighted product unless a copy's value is the product of its parts' values."""
        if not (self.weighted or other.weighted):
            return
        if self.weighted != other.weighted or not same_marks(self.graph, other.graph, "weights"):
            raise InputError("a product needs two connection matrices that are weighted alike")
        way_out = f"use rootcount.connection_matrix for {str(union)!r}"
        if self.weighted == "intensity":
            raise InputError(f"intensities do not multiply; {way_out}")
        if gluing.links(union) < gluing.links(self.pattern) + gluing.links(other.pattern):
            raise InputError(
                f"the two patterns share an edge, whose weight would count twice; {way_out}"
            )


def from_entries(
    graph: Graph,
    pattern: Pattern,
    row_roots: tuple[int, ...],
    col_roots: tuple[int, ...],
    tuples: Ints,
    values: checked.Values,
    counting: Counting,
) -> ConnectionMatrix:
    """Build a connection matrix from its entries, no two of which have the same tuple.

    `tuples` has a row for each entry, and a column for each distinct root, in order of first
    appearance in `row_roots + col_roots`.
    """
    if not values.all():
        kept = np.flatnonzero(values)
        tuples, values = tuples.take(kept, axis=0), values[kept]
    pattern = gluing.BiRooted(pattern, row_roots, col_roots).rooted
    (row_tuples, i), (col_tuples, j) = (
        index(graph, pattern, roots, _columns(tuples, list(map(pattern.roots.index, roots))))
        for roots in (row_roots, col_roots)
    )
    if values.dtype != np.float64:
        values = values.astype(np.int64, copy=False)
    matrix = checked.csr_of(values, i, j, (len(row_tuples), len(col_tuples)))
    return ConnectionMatrix(
        graph, pattern, row_roots, col_roots, matrix, row_tuples, col_tuples, counting
    )


def headline_of(k: ConnectionMatrix) -> str:
    """One line that gives the matrix's size and the kind of copies that it counts."""
    height, width = k.matrix.shape
    filled = counted(k.matrix.nnz, "non-zero entry", "non-zero entries")
    return f"a {height:,} x {width:,} matrix with {filled}; {k.counting}"


def as_table(k: ConnectionMatrix) -> Block:
    """A matrix's non-zero entries as a table, keyed by the row roots and then the column roots."""
    found = k.matrix.tocoo()
    roots = k.row_roots + k.col_roots
    tuples = np.hstack([k.row_tuples[found.row], k.col_tuples[found.col]])
    rows, table = _side(k, roots, tuples), found.data[:, None]
    return Block(rows, ("count",), (k.pattern,), k.counting, table, {})


def _side(k: ConnectionMatrix, roots: tuple[int, ...], tuples: Ints) -> Rows:
    # Rows or columns without roots span a whole collection, so they have no `graph` key.
    graph = k.graph if roots else Graph(k.graph.labels, k.graph.edges)
    return Rows(graph, "tuple", tuples, tuple(k.pattern.vertices[root] for root in roots))


def _numbered(rows: Rows, side: str) -> Columns:
    """The table of labels for a matrix's rows or columns, numbered from 1 as in Matrix Market."""
    places = np.arange(len(rows), dtype=np.int64)
    keys = [Key(places + 1, places), *rows.key_columns()]
    return Columns((side, *rows.key_names(taken=(side,))), keys, [])


def _columns(table: Ints, wanted: list[int]) -> Ints:
    """Select columns of an array, without copying if they are consecutive."""
    start = wanted[0] if wanted else 0
    run = range(start, start + len(wanted))
    return table[:, run.start : run.stop] if wanted == list(run) else table[:, wanted]
