"""From patterns and a graph, or a collection of graphs, to `Counts`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount._counts import Counts
from rootcount._rows import Rows
from rootcount.graph.graph import Graph
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import automorphism_count
from rootcount.plan.atoms import Kind
from rootcount.plan.query import Query
from rootcount.run.engine import Options, answer
from rootcount.run.solve import Solved

Tuples = NDArray[np.int64] | None

_PER = {Kind.TOTAL: "graph", Kind.VERTEX: "vertex", Kind.ARC: "arc", Kind.TUPLE: "tuple"}


def tabulate(
    graph: Graph,
    patterns: tuple[Pattern, ...],
    columns: tuple[str, ...],
    induced: bool,
    options: Options,
    keys: tuple[str, ...] = (),
) -> Counts:
    """Count patterns that all have roots of one kind. `keys` names the roots, if they are shown."""
    smalls = tuple(Small.of(p.order, p.edges, p.roots) for p in patterns)
    query = Query(smalls, bool(induced), patterns[0].per_edge)
    if graph._parts is not None and not all(small.connected for small in smalls):
        tuples, solved = _one_by_one(graph, query, options)
    elif graph._parts is not None and query.kind is Kind.TOTAL:
        tuples, solved = None, _totals(graph, query, options)
    else:
        tuples, solved = answer(graph, query, **options)
    per = "edge" if query.per_edge else _PER[query.kind]
    if per == "tuple" or (per == "arc" and keys):
        # Several named roots have a row only where there is a copy, in the order of the tuples.
        tuples = Rows(graph, per, tuples).vertices()
        kept = np.flatnonzero(_columns(solved)[0])
        if per == "arc":
            kept = kept[np.argsort(tuples[kept] @ [graph.n, 1])]
        per, tuples, solved = "tuple", tuples[kept], _solved([_columns(solved)[0][kept]])
    return Counts(Rows(graph, per, tuples, keys), columns, patterns, *solved, query.induced)


def _columns(solved: Solved) -> list[NDArray[Any]]:
    return [solved.wide.get(j, column) for j, column in enumerate(solved.table.T)]


def _solved(columns: list[NDArray[Any]]) -> Solved:
    """Columns of any integer type, each as int64 if it fits."""
    table, wide = np.zeros((len(columns[0]), len(columns)), np.int64, order="F"), {}
    for j, column in enumerate(columns):
        if int(column.max(initial=0)) >> 63:
            wide[j] = column
        else:
            table[:, j] = column
    return Solved(table, wide)


def _totals(collection: Graph, query: Query, options: Options) -> Solved:
    """Each graph's totals, from one run on the union: the sum at a root, over that root's orbit."""
    assert collection._parts is not None
    rooted = tuple(pattern.rooted(0) for pattern in query.patterns)
    _, solved = answer(collection, query._replace(patterns=rooted), **options)
    totals = []
    for pattern, column in zip(rooted, _columns(solved), strict=True):
        fits = int(column.max(initial=0)) * len(column) < 2**63
        running = np.cumsum(np.insert(column, 0, 0), dtype=np.int64 if fits else object)
        orbit = automorphism_count(pattern.rooted()) // automorphism_count(pattern)
        totals.append(np.diff(running[collection._parts]) // orbit)
    return _solved(totals)


def _one_by_one(collection: Graph, query: Query, options: Options) -> tuple[Tuples, Solved]:
    """A disconnected pattern would have copies across the graphs of a union."""
    assert collection._parts is not None
    tuples = [np.zeros((0, len(query.patterns[0].roots)), np.int64)]
    counts = [np.zeros(0, np.int64)]
    for graph, offset in zip(collection._split(), collection._parts, strict=False):
        own, solved = answer(graph, query, **options)
        tuples += [] if own is None else [own + offset]
        counts += _columns(solved)
    found = np.concatenate(tuples) if query.kind is Kind.TUPLE else None
    return found, _solved([np.concatenate(counts)])
