"""Choose the strategy for a query, from its host's degrees, sides and types."""

from functools import lru_cache
from math import factorial

import numpy as np

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.scaling import Scale
from rootcount.patterns.completions import WEIGHTS
from rootcount.patterns.small import Small, components, members
from rootcount.patterns.symmetry import automorphism_count
from rootcount.plan.hubs import MOST_UNSPLIT
from rootcount.plan.query import Query
from rootcount.plan.strategy import USUAL, Strategy
from rootcount.plan.tables import Kind
from rootcount.plan.terms.expansion import Expansion
from rootcount.plan.terms.visits import CENSUS_ORDER, depends_on_copies, is_census
from rootcount.run.prepare.density import is_dense
from rootcount.run.prepare.states import has_sides, is_bipartite, states_for
from rootcount.run.prepare.traits import TINY_EDGES, traits
from rootcount.run.runner.hubs import hub_count

#: Code for hubs takes the longer to compile the more patterns there are. So hubs must save this
#: many nanoseconds, times the square of their number.
_COMPILING = 200
#: Visiting this many copies takes about as long as compiling a large expansion.
_MANY_COPIES = 1e9
#: The number of stars that is worth an expansion with marks, which can take minutes to compile.
_MANY_STARS = 1e11
#: Below this mean degree of an edge's ends, the nest of K4 is faster than pivoting.
_PIVOTING_DEGREE = 30


def _tree_maps(pattern: Small, degrees: Degrees) -> float:
    """Count the homomorphisms of a pattern's spanning forest, which bound a direct nest's work."""
    total = 1.0
    for part in components(pattern.adjacency, pattern.everything):
        order, parents = [max(members(part), key=pattern.degree)], dict[int, int]()
        for v in order:
            parents |= {u: v for u in members(pattern.adjacency[v]) if u not in order}
            order += [u for u in parents if u not in order]
        maps = {v: np.ones(len(degrees.each)) for v in order}
        for v in reversed(order[1:]):
            maps[parents[v]] *= degrees.neighbour_sums(maps[v])
        total *= float(maps[order[0]].sum())
    return total


def _has_many_copies(pattern: Small, degrees: Degrees) -> bool:
    if pattern.order > CENSUS_ORDER:
        return _tree_maps(pattern, degrees) > _MANY_COPIES * automorphism_count(pattern.rooted())
    # A small one is sparse and induced, so a visit soon ends, unless it is in one of its stars.
    leaves = max(map(pattern.degree, range(pattern.order)))
    return degrees.moment(leaves) > _MANY_STARS * factorial(leaves)


@lru_cache(maxsize=64)
def _undecided(expansion: Expansion) -> list[Small]:
    """The patterns whose plan may depend on how many copies they have."""
    patterns = () if is_census(expansion) else expansion.patterns
    return [pattern for pattern in patterns if depends_on_copies(expansion, pattern)]


def strategy_for(
    query: Query, graph: Graph, degrees: Degrees, scale: Scale | None
) -> tuple[Strategy, int]:
    """Choose a query's strategy for a host. Also returns how many vertices to treat as hubs."""
    strategy, about = USUAL, traits(query)
    order, is_light = about.order, about.is_light
    if graph.m > TINY_EDGES and about.are_cliques:
        pivots = order != 4 or degrees.moment(2) > _PIVOTING_DEGREE * 2 * graph.m
        needs_rows = order > 3 or query.kind is not Kind.TOTAL
        return Strategy(pivots=pivots, dense=needs_rows and is_dense(graph, degrees, is_light)), 0
    if query.kind is not Kind.TOTAL and has_sides(graph, query):
        strategy = Strategy(two_sided=True, bipartite=True)
    elif states := states_for(graph, query):
        strategy = Strategy(states=states)
    elif graph.m > TINY_EDGES and order > MOST_UNSPLIT and query.kind is not Kind.TUPLE:
        strategy = Strategy(bipartite=is_bipartite(graph))
    if any(_has_many_copies(p, degrees) for p in _undecided(Expansion(query, strategy))):
        strategy = strategy._replace(many_copies=True)
    if is_dense(graph, degrees, is_light):
        strategy = strategy._replace(dense=True, pivots=True)
    if hubs := hub_count(graph, degrees, order, _COMPILING * len(query.patterns) ** 2):
        strategy = strategy._replace(hub_depth=min(hubs, order - MOST_UNSPLIT))
    if scale and scale.shifts and query.counting.is_probability:
        strategy = strategy._replace(fixed_point_one=1 << scale.shifts[WEIGHTS])
    return strategy, hubs
