"""Where the host has the arrows and types that patterns ask for."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, trusted
from rootcount.graph.ranked import Ranked
from rootcount.kernels.contract.program import Program
from rootcount.patterns.marks import ANY, Demand, PatternMarks
from rootcount.patterns.small import Small, mask_of
from rootcount.plan.atoms import Kind
from rootcount.plan.query import Query
from rootcount.run.memory.tables import Words, zero_tables

Flags = NDArray[np.bool_]


def _reversed(arcs: Flags) -> Flags:
    return arcs.reshape(-1, 2)[:, ::-1].ravel()


def _arcs_with(graph: Graph, marks: PatternMarks, types: Sequence[str]) -> Flags:
    """For each arc, whether it meets the marks of an edge that runs from 0 to 1."""
    met = np.ones(2 * graph.m, bool)
    for at, demand, type_, _ in marks:
        name = None if type_ == ANY else types[type_]
        if demand is Demand.VERTEX:
            assert name is not None
            found = graph.marks.of_vertices(name)[graph.edges.ravel()]
        else:
            found = graph.marks.of_arcs(name)
        if demand is Demand.EITHER:
            found = found | _reversed(found)
        elif demand is Demand.NO_ARC:
            found = ~found
        met &= _reversed(found) if at[0] else found
    return met


def given_tables(graph: Graph, query: Query, ranked: Ranked, program: Program) -> dict[int, Words]:
    """The tables of the given factors."""
    if not program.given:
        return {}
    tables = zero_tables(program, graph.n, graph.m, {slot.table for slot, _ in program.given})
    for (number, lane), marks in program.given:
        if program.tables[number].kind is Kind.VERTEX:
            (mark,) = marks
            tables[number][ranked.ranks, lane, 0] = graph.marks.of_vertices(query.types[mark.type])
        else:
            arcs = np.flatnonzero(_arcs_with(graph, marks, query.types))
            tables[number][ranked.arcs_of(arcs), lane, 0] = 1
    return tables


def _demands(pattern: Small, induced: bool) -> set[PatternMarks]:
    """What a host's edge must meet, one way or the other, to matter to a copy of the pattern."""
    if not induced:
        return {pattern.induced(mask_of(edge)).marks for edge in pattern.edges}
    # Any edge between two vertices of a copy matters, even one that the pattern must not have.
    typed = pattern.marked(tuple(mark for mark in pattern.marks if mark.demand is Demand.VERTEX))
    return {typed.induced(1 << u | 1 << v).marks for v in range(pattern.order) for u in range(v)}


def usable_part(graph: Graph, query: Query) -> Graph:
    """Rule *drop what cannot be used*: the graph with only the edges that matter to a pattern."""
    if not query.types:
        return graph
    demands = set[PatternMarks]().union(
        *(_demands(pattern, query.induced) for pattern in query.patterns)
    )
    if () in demands:
        return graph
    arcs = np.zeros(2 * graph.m, bool)
    for marks in demands:
        arcs |= _arcs_with(graph, marks, query.types)
    usable = arcs[::2] | arcs[1::2]
    return trusted(
        graph.labels, graph.edges[usable], graph.parts, marks=graph.marks.keeping(usable)
    )
