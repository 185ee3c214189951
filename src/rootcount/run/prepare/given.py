"""Fill the tables of given factors from the host's arrows, types and weights."""

from collections.abc import Sequence
from functools import cache, lru_cache, partial
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, trusted
from rootcount.graph.scaling import Scale, scaled
from rootcount.patterns.completions import forbidden
from rootcount.patterns.marks import ANY, SIZES, Demand, Mark, PatternMarks, has_values, tidy
from rootcount.patterns.small import Small, mask_of, members
from rootcount.plan.query import Query
from rootcount.plan.strategy import States
from rootcount.run.memory.tables import Words
from rootcount.run.runner.runner import Runner

Flags = NDArray[np.bool_]


def _reversed(arcs: Flags) -> Flags:
    return arcs.view(np.uint16).byteswap().view(np.bool_)


def arcs_with(graph: Graph, marks: PatternMarks, types: Sequence[str]) -> Flags:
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


def _arc_codes(graph: Graph, query: Query, states: States | None) -> NDArray[np.intp]:
    """For each arc of the host, the index of its state in `states.arcs`."""
    assert states is not None
    marks = sorted({mark for state in states.arcs for mark in state})
    found, codes = arc_states(graph, marks, query.types)
    return np.array(list(map(states.arcs.index, found)), np.intp).take(codes)


def arc_marks(query: Query) -> PatternMarks:
    """Every arrow and edge type that the query tests, as marks on the arcs (0, 1) and (1, 0)."""
    asked = {mark[1:3] for pattern in query.patterns for mark in query.demanded(pattern).marks}
    on_arcs = (own for own in asked if own[0] in (Demand.ARC, Demand.NO_ARC, Demand.EITHER))
    return tidy(Mark(at, *own) for own in on_arcs for at in ((0, 1), (1, 0)))


def arc_states(
    graph: Graph, marks: Sequence[Mark], types: Sequence[str]
) -> tuple[list[PatternMarks], NDArray[np.intp]]:
    """Classify arcs by the marks that they meet. Returns the classes, and each arc's class."""
    states, codes = list[PatternMarks]([()]), np.zeros(2 * graph.m, np.intp)
    for start in range(0, len(marks), 8):
        some, byte = marks[start : start + 8], np.zeros(2 * graph.m, np.uint8)
        for bit, mark in enumerate(some):
            byte += arcs_with(graph, (mark,), types) * np.uint8(1 << bit)
        codes = codes << 8 | byte if start else byte.astype(np.intp)
        occurs = np.bincount(codes) > 0
        states = [
            states[code >> 8] + tuple(some[bit] for bit in members(code & 255))
            for code in np.flatnonzero(occurs).tolist()
        ]
        codes = (np.cumsum(occurs) - 1).take(codes)
    return states, codes


def _vertex_codes(graph: Graph, query: Query, states: States | None) -> NDArray[np.intp]:
    assert states is not None
    codes = np.full(graph.n, len(states.vertices))
    for code, type_ in enumerate(states.vertices):
        codes[graph.marks.of_vertices(query.types[type_])] = code
    return codes


def given_tables(
    graph: Graph,
    query: Query,
    runner: Runner,
    states: States | None = None,
    scale: Scale | None = None,
    sizes: NDArray[np.int64] | None = None,
) -> dict[int, Words]:
    """Allocate and fill the tables of given factors. `sizes` are those of merged twin classes."""
    program, ranked = runner.program, runner.ranked
    if not program.given:
        return {}
    tables = runner.zero_tables({slot.table for slot, _ in program.given})
    arcs = cache(lambda: np.column_stack([ranked.renumbered, ranked.renumbered ^ 1]).ravel())
    arc_codes = cache(partial(_arc_codes, graph, query, states))
    for (number, lane), marks in program.given:
        table, (at, demand, type_, _) = tables[number], marks[0]
        if demand is Demand.VERTEX:
            table[ranked.ranks, lane, 0] = graph.marks.of_vertices(query.types[type_])
        elif sizes is not None and type_ == SIZES:
            table[ranked.ranks, lane, 0] = sizes
        elif len(at) == 1:
            table[ranked.ranks, lane, 0] = _vertex_codes(graph, query, states)
        elif demand is Demand.STATE:
            table[arcs(), lane, 0] = arc_codes() if type_ == ANY else arc_codes() == type_
        elif has_values(marks):
            assert scale is not None
            assert graph.marks.weights is not None
            table[arcs() ^ at[0], lane] = scaled(graph.marks.weights, type_, scale)
        else:
            table[arcs(), lane, 0] = arcs_with(graph, marks, query.types)
    return tables


def _demands(pattern: Small, induced: bool) -> set[PatternMarks]:
    """The sets of marks of which a host's edge must meet one to affect the pattern's count."""

    def on(pair: Sequence[int], *demands: Demand) -> PatternMarks:
        return tuple(m for m in pattern.induced(mask_of(pair)).marks if m.demand in demands)

    # Any edge between two vertices matters if the pattern must not have it.
    pairs = combinations(range(pattern.order), 2) if induced else (m.at for m in forbidden(pattern))
    needed = (on(edge, Demand.VERTEX, Demand.ARC, Demand.EITHER) for edge in pattern.edges)
    return {on(pair, Demand.VERTEX) for pair in pairs}.union(() if induced else needed)


@lru_cache(maxsize=64)
def _all_demands(query: Query) -> set[PatternMarks]:
    return set[PatternMarks]().union(*(_demands(p, query.induced) for p in query.patterns))


def usable_part(graph: Graph, query: Query) -> Graph:
    """Rule *drop what cannot be used*: the graph with only the edges that matter to a pattern."""
    if not query.types:
        return graph
    demands = _all_demands(query)
    if () in demands:
        return graph
    arcs = np.zeros(2 * graph.m, bool)
    for marks in demands:
        arcs |= arcs_with(graph, marks, query.types)
    usable = arcs[::2] | arcs[1::2]
    if usable.all():
        return graph
    return trusted(
        graph.labels, graph.edges[usable], graph.parts, marks=graph.marks.keeping(usable)
    )
