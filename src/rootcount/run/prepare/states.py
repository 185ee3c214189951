"""Find out whether a host is bipartite, and which states its vertices and arcs can be in."""

from functools import lru_cache
from itertools import product
from math import comb, factorial

import numpy as np

from rootcount.graph.graph import Graph
from rootcount.kernels.routines.odd_cycles import odd_cycle_finder
from rootcount.patterns.completions import forbidden
from rootcount.patterns.marks import ANY, Demand, Mark, PatternMarks, moved
from rootcount.patterns.small import Small
from rootcount.plan.query import Query
from rootcount.plan.strategy import States
from rootcount.plan.tables import Kind
from rootcount.run.memory.native import native
from rootcount.run.prepare.given import arc_marks, arc_states

#: This many patterns with marks, of at most this order, are counted by states.
_STATE_PATTERNS, _STATE_ORDER = 12, 4
#: But not if the states give a clique of that order more kinds than this for each pattern.
_KINDS_PER_PATTERN = 20


def is_bipartite(graph: Graph) -> bool:
    found, parents = np.zeros(1, np.int64), np.zeros(2 * graph.n, np.int32)
    native(odd_cycle_finder(), graph.edges, graph.m, parents, found)
    return not found[0]


@lru_cache(maxsize=64)
def _two_types(query: Query) -> tuple[int, int] | None:
    """The query's two vertex types, if its patterns are connected and each edge joins the two."""

    def alternates(pattern: Small) -> bool:
        types = {m.at[0]: m.number for m in pattern.marks if m.demand is Demand.VERTEX}
        is_typed = len(types) == pattern.order > 1 and pattern.connected
        return is_typed and all(types[u] != types[v] for u, v in pattern.edges)

    if query.kind is Kind.TUPLE or not all(map(alternates, query.patterns)):
        return None
    types = sorted({m.number for p in query.patterns for m in p.marks if m.demand is Demand.VERTEX})
    return (types[0], types[1]) if len(types) == 2 else None


def has_sides(graph: Graph, query: Query) -> bool:
    """Whether the patterns' vertex types are the two sides, which every edge of the host joins."""
    if not query.types or not (types := _two_types(query)):
        return False
    one, other = (graph.marks.of_vertices(query.types[type_])[graph.edges] for type_ in types)
    return bool((one & other[:, ::-1]).any(axis=1).all())


@lru_cache(maxsize=64)
def _usual_states(marks: PatternMarks) -> frozenset[PatternMarks]:
    """The arc states that occur if each edge has one type. With all, a plan serves most hosts."""
    types = sorted({mark.number for mark in marks} - {ANY}) or [ANY]

    def meets(mark: Mark, ways: tuple[int | None, ...]) -> bool:
        own = ways[mark.at[0]]
        if mark.demand is Demand.EITHER:
            return mark.number in ways
        if mark.demand is Demand.NO_ARC:
            return own is None
        return own is not None and mark.number in (ANY, own)

    pairs: list[tuple[int | None, ...]] = [(type_, type_) for type_ in types]
    if any(mark.demand is Demand.ARC for mark in marks):
        pairs = list(product([*types, None], repeat=2))[:-1]
    return frozenset(tuple(mark for mark in marks if meets(mark, ways)) for ways in pairs)


@lru_cache(maxsize=64)
def _tallied_marks(query: Query) -> tuple[int, tuple[int, ...], PatternMarks] | None:
    """If the patterns suit counting by states: their order, vertex types and marks on arcs."""
    patterns = query.patterns
    is_few = len(patterns) < _STATE_PATTERNS
    if is_few or query.kind is Kind.TUPLE or not query.counting.is_by_copies:
        return None
    if not all(p.marks and p.order <= _STATE_ORDER and not forbidden(p) for p in patterns):
        return None
    types = {m.number for p in patterns for m in p.marks if m.demand is Demand.VERTEX}
    return max(pattern.order for pattern in patterns), tuple(sorted(types)), arc_marks(query)


def states_for(graph: Graph, query: Query) -> States | None:
    """The states to count by. None if the patterns do not suit that, or there are too many."""
    if not (asked := _tallied_marks(query)):
        return None
    order, types, marks = asked
    arcs = _usual_states(marks) if marks else frozenset()
    if any(mark.number != ANY for mark in marks):  # an arc may have several types, or none
        found, _ = arc_states(graph, marks, query.types)
        arcs |= {moved(state, way) for state in found for way in ((0, 1), (1, 0))}
    kinds = max(len(arcs), 1) ** comb(order, 2) * max(len(types), 1) ** order / factorial(order)
    if kinds > _KINDS_PER_PATTERN * len(query.patterns):
        return None
    return States(types, tuple(sorted(arcs)))
