"""Compute a query's whole result in memory, by loops or products, for a graph or a collection."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, split
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.run.engine import answer
from rootcount.run.options import Consumer, Settings
from rootcount.run.prepare.states import has_sides
from rootcount.run.products.choice import products_for, speed_up
from rootcount.run.solve.solver import Solved
from rootcount.run.tiny import count_tiny
from rootcount.system.integers import packed, peak

if TYPE_CHECKING:
    from rootcount.run.products.accuracy import ProductColumns

#: Products must be this much faster to be worth a run for each graph of a collection.
_APART = 2

Tuples = NDArray[np.int64]
Columns = list[NDArray[Any]]


def is_apart(graph: Graph, query: Query) -> bool:
    """Whether a collection must be counted graph by graph, since a pattern is disconnected."""
    return graph.parts is not None and not all(pattern.connected for pattern in query.patterns)


def is_one_by_one(graph: Graph, query: Query) -> bool:
    """Whether to count a collection graph by graph: if it must be, or if products suit that."""
    if graph.parts is None or is_apart(graph, query):
        return graph.parts is not None
    # The size of the graph that an edge lies in, on average.
    sizes = np.diff(graph.parts)
    n = int(sizes @ sizes) // max(graph.n, 1)
    return speed_up(query, n, graph.m * n // max(graph.n, 1)) > _APART


def is_streamed(graph: Graph, query: Query) -> bool:
    """Whether rows can be solved as they are read, because one run of loops gives them all."""
    return not is_one_by_one(graph, query) and speed_up(query, graph.n, graph.m) <= 1


def is_summed(graph: Graph, query: Query) -> bool:
    """Whether totals are found by summing per-vertex counts: in a collection or two-mode host."""
    is_total = query.kind is Kind.TOTAL and not is_apart(graph, query)
    return is_total and (graph.parts is not None or has_sides(graph, query))


def at_a_vertex(query: Query) -> Query:
    return query._replace(patterns=tuple(pattern.rooted(0) for pattern in query.patterns))


def solve_all(
    graph: Graph, query: Query, settings: Settings, consumer: Consumer
) -> tuple[Tuples | None, Solved]:
    """Count a query in memory. Returns the rows' tuples, if they are tuples, and the counts."""
    if is_one_by_one(graph, query):
        return _one_by_one(graph, query, settings, consumer)
    if graph.parts is None and (products := products_for(graph, query, settings, consumer)):
        return None, _by_products(products, consumer)
    return _by_loops(graph, query, settings, consumer)


def _by_products(columns: "ProductColumns", consumer: Consumer) -> Solved:
    """Count by matrix products, and recount by loops any column that rounding leaves in doubt."""
    if columns.is_exact:
        return Solved(*packed(list(columns.integers())))
    (values, doubtful), own = columns.floats(), columns.products
    if doubtful:
        query = own.query._replace(patterns=tuple(own.query.patterns[j] for j in doubtful))
        values[doubtful] = _by_loops(own.graph, query, own.settings, consumer)[1].table.T
    return Solved(values.T, {})


def _by_loops(
    graph: Graph, query: Query, settings: Settings, consumer: Consumer
) -> tuple[Tuples | None, Solved]:
    if is_summed(graph, query):
        return None, _totals(graph, query, settings, consumer)
    if solved := count_tiny(graph, query, settings):
        return None, solved
    with answer(graph, query, settings, consumer) as found:
        return found.tuples, found.solve(found.rows)


def columns_of(solved: Solved) -> Columns:
    return [solved.wide.get(j, column) for j, column in enumerate(solved.table.T)]


def _totals(graph: Graph, query: Query, settings: Settings, consumer: Consumer) -> Solved:
    """Each graph's totals: the counts at one root, summed and divided by its orbit's size."""
    rooted = at_a_vertex(query)
    parts = np.array([0, graph.n]) if graph.parts is None else graph.parts
    _, solved = _by_loops(graph, rooted, settings, consumer)
    totals, filled = [], np.flatnonzero(np.diff(parts))
    for pattern, column in zip(rooted.patterns, columns_of(solved), strict=True):
        is_float = column.dtype.kind == "f"
        fits = is_float or peak(column) * len(column) < 2**63
        sums = np.zeros(len(parts) - 1, column.dtype if fits else object)
        orbit = query.divisor(pattern.rooted()) // query.divisor(pattern)
        addends = column / orbit if is_float else column.astype(sums.dtype, copy=False)
        sums[filled] = np.add.reduceat(addends, parts[filled])
        totals.append(sums if is_float else sums // orbit)
    return Solved(*packed(totals))


def _one_by_one(
    collection: Graph, query: Query, settings: Settings, consumer: Consumer
) -> tuple[Tuples | None, Solved]:
    assert collection.parts is not None
    tuples = [np.zeros((0, len(query.patterns[0].roots)), np.int64)]
    counts: list[Columns] = [[np.zeros(0, np.int64)] * len(query.patterns)]
    for graph, offset in zip(split(collection), collection.parts, strict=False):
        own, solved = solve_all(graph, query, settings, consumer)
        tuples += [] if own is None else [own + offset]
        counts.append(columns_of(solved))
    found = np.concatenate(tuples) if query.kind is Kind.TUPLE else None
    return found, Solved(*packed([np.concatenate(parts) for parts in zip(*counts, strict=True)]))
