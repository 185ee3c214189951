"""Connection matrices (Definition 2)."""

from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from rootcount.algebra.indexing import Ints, index, labelled
from rootcount.graph.graph import Graph
from rootcount.patterns.pattern import Pattern


@dataclass(frozen=True, eq=False, repr=False)
class ConnectionMatrix:
    """κ([F, r, s], G): the copies of a pattern F that have the roots r and s at given vertices."""

    graph: Graph
    pattern: Pattern
    #: The tuples r and s, as vertices of `pattern`.
    row_roots: tuple[int, ...]
    col_roots: tuple[int, ...]
    matrix: "csr_array[np.int64]"
    #: The vertices of each row and column, as positions in `graph.labels`.
    row_tuples: Ints
    col_tuples: Ints
    induced: bool = False

    @cached_property
    def rows(self) -> list[tuple[Any, ...]]:
        """The label tuple of each row."""
        return labelled(self.graph, self.row_tuples)

    @cached_property
    def cols(self) -> list[tuple[Any, ...]]:
        """The label tuple of each column."""
        return labelled(self.graph, self.col_tuples)

    def write(self, path: str | PathLike[str]) -> None:
        """Write a Matrix Market file, with the labels of the rows and columns beside it."""
        from rootcount.io.write.matrix_market import write_matrix

        write_matrix(self, path)

    def __repr__(self) -> str:
        names = self.pattern.vertices
        joined = {v for edge in self.pattern.edges for v in edge}
        walks = [f"{names[u]}-{names[v]}" for u, v in self.pattern.edges]
        walks += [name for v, name in enumerate(names) if v not in joined]
        height, width = self.matrix.shape
        return (
            f"<ConnectionMatrix of {' '.join(walks)!r}, "
            f"rows {[names[v] for v in self.row_roots]}, "
            f"cols {[names[v] for v in self.col_roots]}, "
            f"{'induced' if self.induced else 'not induced'}: "
            f"{height:,} x {width:,}, {self.matrix.nnz:,} non-zero>"
        )


def from_entries(
    graph: Graph,
    pattern: Pattern,
    row_roots: tuple[int, ...],
    col_roots: tuple[int, ...],
    tuples: Ints,
    values: Ints,
    induced: bool,
) -> ConnectionMatrix:
    """The connection matrix with these entries. Entries at one tuple add up.

    `tuples` has a row per entry, and a column per distinct root, in order of first appearance in
    `row_roots + col_roots`.
    """
    if not values.all():
        tuples, values = tuples[values != 0], values[values != 0]
    distinct = list(dict.fromkeys(row_roots + col_roots))
    (row_tuples, i), (col_tuples, j) = (
        index(graph, pattern, roots, tuples[:, [distinct.index(root) for root in roots]])
        for roots in (row_roots, col_roots)
    )
    matrix = csr_array((values, (i, j)), shape=(len(row_tuples), len(col_tuples)), dtype=np.int64)
    return ConnectionMatrix(
        graph, pattern, row_roots, col_roots, matrix, row_tuples, col_tuples, induced
    )
