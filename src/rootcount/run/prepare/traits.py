"""`Traits`: a cached summary of a query's patterns, so that small calls need not rescan them."""

from functools import lru_cache
from typing import NamedTuple

from rootcount.graph.bounds import Outline, outlines
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.plan.terms.visits import CENSUS_ORDER

#: A graph with at most this many edges is counted sooner than its memory is allocated.
TINY_EDGES = 384


class Traits(NamedTuple):
    outlines: frozenset[tuple[Outline, ...]]
    #: The order of the largest pattern.
    order: int
    #: Whether the patterns are so plain and small that they are expanded on any host.
    expands: bool
    #: Whether a nest may let a pattern's other components range over the whole graph.
    roams: bool
    #: Whether all the patterns are cliques with no marks.
    are_cliques: bool
    #: Whether each pattern has at most four vertices, or at most two independent cycles.
    is_light: bool
    #: With weights, `Query.value_factors` of each pattern.
    factors: list[tuple[int, int]]


@lru_cache(maxsize=64)
def traits(query: Query) -> Traits:
    patterns = query.patterns
    order, marked = max(p.order for p in patterns), any(p.marks for p in patterns)
    expands = order <= CENSUS_ORDER and not marked and query.kind is not Kind.TUPLE
    roams = not expands and not all(pattern.connected for pattern in patterns)
    factors = list(map(query.value_factors, patterns)) if query.counting.weighted else []
    are_cliques = not marked and all(pattern.is_clique for pattern in patterns)
    is_light = all(p.order <= 4 or p.size <= p.order + 1 for p in patterns)
    return Traits(outlines(patterns), order, expands, roams, are_cliques, is_light, factors)
