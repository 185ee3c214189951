"""A query's whole table, from one run or from several."""

from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, arc_ends, split
from rootcount.patterns.marks import Demand, possible
from rootcount.patterns.quotients import partitions
from rootcount.patterns.small import Small
from rootcount.plan.atoms import Kind
from rootcount.plan.query import Query
from rootcount.results.block import packed
from rootcount.run.engine import answer
from rootcount.run.options import Outlet, Settings
from rootcount.run.prepare.kinds import has_sides
from rootcount.run.solve.solver import Solved
from rootcount.run.tiny import count_tiny
from rootcount.write.columns import peak

Tuples = NDArray[np.int64]
Columns = list[NDArray[Any]]


def is_apart(graph: Graph, query: Query) -> bool:
    """Whether a disconnected pattern would have copies across the graphs of a union."""
    return graph.parts is not None and not all(pattern.connected for pattern in query.patterns)


def is_summed(graph: Graph, query: Query) -> bool:
    """Whether totals are sums over the vertices: of each graph, or by the side of each."""
    is_total = query.kind is Kind.TOTAL and not is_apart(graph, query)
    return is_total and (graph.parts is not None or has_sides(graph, query))


def at_a_vertex(query: Query) -> Query:
    return query._replace(patterns=tuple(pattern.rooted(0) for pattern in query.patterns))


def solve_all(
    graph: Graph, query: Query, settings: Settings, outlet: Outlet
) -> tuple[Tuples | None, Solved]:
    """All rows, with the tuple of each if they are tuples."""
    if is_apart(graph, query):
        return _one_by_one(graph, query, settings, outlet)
    if is_summed(graph, query):
        return None, _totals(graph, query, settings, outlet)
    if not query.weighted and (solved := count_tiny(graph, query, settings)):
        return None, solved
    with answer(graph, query, settings, outlet) as found:
        return found.tuples, found.solve(found.rows)


def _columns(solved: Solved) -> Columns:
    return [solved.wide.get(j, column) for j, column in enumerate(solved.table.T)]


def _totals(graph: Graph, query: Query, settings: Settings, outlet: Outlet) -> Solved:
    """Each graph's totals, from one run on the union: the sum at a root, over that root's orbit."""
    rooted = at_a_vertex(query)
    parts = np.array([0, graph.n]) if graph.parts is None else graph.parts
    _, solved = solve_all(graph, rooted, settings, outlet)
    totals, filled = [], np.flatnonzero(np.diff(parts))
    for pattern, column in zip(rooted.patterns, _columns(solved), strict=True):
        is_float = column.dtype.kind == "f"
        fits = is_float or peak(column) * len(column) < 2**63
        sums = np.zeros(len(parts) - 1, column.dtype if fits else object)
        orbit = query.divisor(pattern.rooted()) // query.divisor(pattern)
        addends = column / orbit if is_float else column.astype(sums.dtype, copy=False)
        sums[filled] = np.add.reduceat(addends, parts[filled])
        totals.append(sums if is_float else sums // orbit)
    return Solved(*packed(totals))


def _one_by_one(
    collection: Graph, query: Query, settings: Settings, outlet: Outlet
) -> tuple[Tuples | None, Solved]:
    assert collection.parts is not None
    tuples = [np.zeros((0, len(query.patterns[0].roots)), np.int64)]
    counts: list[Columns] = [[np.zeros(0, np.int64)] * len(query.patterns)]
    for graph, offset in zip(split(collection), collection.parts, strict=False):
        own, solved = solve_all(graph, query, settings, outlet)
        tuples += [] if own is None else [own + offset]
        counts.append(_columns(solved))
    found = np.concatenate(tuples) if query.kind is Kind.TUPLE else None
    return found, Solved(*packed([np.concatenate(parts) for parts in zip(*counts, strict=True)]))


def _with_copies(
    graph: Graph, query: Query, settings: Settings, outlet: Outlet
) -> tuple[Tuples, Columns]:
    """The rows of distinct roots at which some pattern has a copy, whatever its value there."""
    count, witnesses = len(query.patterns), slice(None)
    if query.weighted and not query.chances:
        plain = (
            p.marked(tuple(m for m in p.marks if m.demand < Demand.VALUE)) for p in query.patterns
        )
        query, witnesses = query._replace(patterns=(*query.patterns, *plain)), slice(count, None)
    tuples, solved = solve_all(graph, query, settings, outlet)
    if tuples is None:
        tuples = arc_ends(graph) if query.kind is Kind.ARC else np.arange(graph.n)[:, None]
    columns = _columns(solved)
    kept = np.flatnonzero(reduce(np.logical_or, columns[witnesses]))
    return tuples[kept], [column[kept] for column in columns[:count]]


def _merged(pattern: Small, blocks: tuple[int, ...]) -> Small | None:
    """The pattern with the roots of each block as one, if any map can send them to one vertex."""
    first = {root: pattern.roots[blocks.index(blocks[i])] for i, root in enumerate(pattern.roots)}
    kept = [v for v in range(pattern.order) if first.get(v, v) == v]
    merged = pattern.mapped([kept.index(first.get(v, v)) for v in range(pattern.order)])
    has_loop = any(merged.adjacent(v, v) for v in range(merged.order))
    return (
        None
        if has_loop or not possible(merged.marks)
        else merged.rooted(*dict.fromkeys(merged.roots))
    )


def at_tuples(
    graph: Graph, query: Query, settings: Settings, outlet: Outlet
) -> tuple[Tuples, Solved]:
    """Several roots have a row only where there is a copy, in the order of the tuples.

    A homomorphism may send some of them to one vertex, and is then one of a smaller pattern.
    """
    tuples, columns = _with_copies(graph, query, settings, outlet)
    roots = Small((0,) * len(query.patterns[0].roots))
    for blocks, _ in list(partitions(roots))[:-1] if query.homomorphisms else ():
        merged = {j: own for j, p in enumerate(query.patterns) if (own := _merged(p, blocks))}
        if merged:
            smaller = query._replace(patterns=tuple(merged.values()))
            more, values = _with_copies(graph, smaller, settings, outlet)
            found, zeros = dict(zip(merged, values, strict=True)), np.zeros(len(more), np.int64)
            tuples = np.concatenate([tuples, more[:, blocks]])
            columns = [np.concatenate([c, found.get(j, zeros)]) for j, c in enumerate(columns)]
    if query.kind is Kind.ARC or query.homomorphisms:
        order = np.lexsort(tuples.T[::-1])
        tuples, columns = tuples[order], [column[order] for column in columns]
    return tuples, Solved(*packed(columns))
