"""Number the tuples of vertices that index the rows or the columns of a connection matrix."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from rootcount.graph.graph import Graph, arc_ends
from rootcount.patterns.pattern import Pattern

Ints = NDArray[np.int64]


def unique_rows(tuples: Ints) -> tuple[Ints, Ints]:
    """The distinct rows of `tuples` in lexicographic order, and each row's index among them."""
    order = np.lexsort(tuples.T[::-1]) if tuples.shape[1] else np.arange(len(tuples))
    ordered = tuples[order]
    first = np.ones(len(tuples), dtype=bool)
    first[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    positions = np.empty(len(tuples), dtype=np.int64)
    positions[order] = np.cumsum(first) - 1
    return ordered[first], positions


def index(
    graph: Graph, pattern: Pattern, roots: tuple[int, ...], tuples: Ints
) -> tuple[Ints, Ints]:
    """List the vertex tuples that label a matrix's rows or columns, and locate `tuples` in it."""
    if not roots:
        return np.empty((1, 0), dtype=np.int64), np.zeros(len(tuples), dtype=np.int64)
    if len(roots) == 1:
        return np.arange(graph.n, dtype=np.int64)[:, None], tuples[:, 0]
    if roots in pattern.edges or roots[::-1] in pattern.edges:
        every = arc_ends(graph)
        return every, _arc_numbers(every, tuples, graph.n)
    return unique_rows(tuples)


def _arc_numbers(every: Ints, wanted: Ints, n: int) -> Ints:
    numbers = np.arange(len(every), dtype=np.int64)
    if not len(wanted) or np.array_equal(every, wanted):
        return numbers[: len(wanted)]
    table: Any = csr_array((numbers, (every[:, 0], every[:, 1])), shape=(n, n))
    return np.asarray(table[wanted[:, 0], wanted[:, 1]], dtype=np.int64).ravel()


def same(graph: Graph, other: Graph) -> bool:
    """Whether two graphs have the same vertices and edges, in the same order."""
    return graph is other or (
        np.array_equal(graph.edges, other.edges) and graph.labels.tolist() == other.labels.tolist()
    )


def same_marks(graph: Graph, other: Graph, *more: str) -> bool:
    """Whether two graphs with equal edges agree in directions, types and the fields in `more`."""
    names = "arrows", "vertex_types", "vertex_codes", "edge_types", "typed_arcs", *more
    return graph is other or all(
        np.array_equal(getattr(graph.marks, name), getattr(other.marks, name)) for name in names
    )
