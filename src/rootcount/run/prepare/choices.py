"""What a run chooses from its host's degrees: the variant of the plan, and of its code."""

import os
from collections import Counter
from functools import lru_cache
from math import factorial
from typing import NamedTuple

import numpy as np

from rootcount.graph.bounds import Outline, count_bits, integer_bits, maps_at_a_hub, outlines
from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.scaling import Scale, scale_for
from rootcount.kernels.contract.frame import HUB_MULTIPLE, WIDTHS, Target
from rootcount.patterns.small import Small, components, members
from rootcount.patterns.symmetry import automorphism_count
from rootcount.plan.atoms import Kind
from rootcount.plan.hubs import MOST_UNSPLIT
from rootcount.plan.query import Query
from rootcount.plan.visits import CENSUS_ORDER, check_size, depends_on_copies, is_census
from rootcount.run.prepare.hubs import hub_count
from rootcount.run.prepare.kinds import by_sides, has_sides, is_bipartite, states_for

#: Code for hubs takes the longer to compile the more patterns there are. So hubs must save this
#: many nanoseconds, times the square of their number.
_COMPILING = 200
#: Visiting this many copies takes about as long as compiling a large expansion.
_MANY_COPIES = 1e9
#: The same for one with marks, which can take minutes.
_MANY_STARS = 1e11
#: Below the degrees of a clique of this order, no anchor gains by the code for dense ones.
_DENSE_CLIQUE = 12
TINY_EDGES = 384
#: Optimising takes as long as this many steps for each pattern, and as if there were so many more.
_OPTIMISING_STEPS, _FIXED_PATTERNS = 2_500_000, 40
_EDGE_STEPS = 1000

#: The steps that this process has taken for each query in code that is not optimised.
_plain_steps: Counter[Query] = Counter()


class Traits(NamedTuple):
    """What a run asks of all a query's patterns, which takes a small call too long to find."""

    outlines: frozenset[tuple[Outline, ...]]
    order: int
    #: Whether the patterns are so plain and small that they are expanded on any host.
    expands: bool
    #: Whether a nest may let a pattern's other components range over the whole graph.
    roams: bool
    #: The patterns whose plan may depend on how many copies they have.
    undecided: tuple[Small, ...]
    #: With weights, `Query.factors` of each pattern.
    factors: list[tuple[int, int]]


@lru_cache(maxsize=64)
def traits(query: Query) -> Traits:
    patterns = query.patterns
    order, marked = max(p.order for p in patterns), any(p.marks for p in patterns)
    undecided = (
        () if is_census(query) else tuple(p for p in patterns if depends_on_copies(query, p))
    )
    expands = order <= CENSUS_ORDER and not marked and query.kind is not Kind.TUPLE
    roams = not expands and not all(pattern.connected for pattern in patterns)
    factors = list(map(query.factors, patterns)) if query.weighted else []
    return Traits(outlines(patterns), order, expands, roams, undecided, factors)


def _tree_maps(pattern: Small, degrees: Degrees) -> float:
    """The homomorphisms of a spanning forest, which no nest that visits copies can pass."""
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


def query_for(query: Query, graph: Graph, degrees: Degrees) -> tuple[Query, int]:
    """The query to plan for this host, and the number of its hubs."""
    check_size(query)
    if query.kind is not Kind.TOTAL and has_sides(graph, query):
        query = by_sides(query)
    elif states := states_for(graph, query):
        query = query._replace(states=states)
    elif (
        graph.m > TINY_EDGES and traits(query).order > MOST_UNSPLIT and query.kind is not Kind.TUPLE
    ):
        query = query._replace(bipartite=is_bipartite(graph))
    about = traits(query)
    if any(_has_many_copies(pattern, degrees) for pattern in about.undecided):
        query = query._replace(many_copies=True)
    worth = _COMPILING * len(query.patterns) ** 2
    if hubs := hub_count(graph, degrees, about.order, worth):
        query = query._replace(hubs=min(hubs, about.order - MOST_UNSPLIT))
    return query, hubs


def _is_worth_optimising(query: Query, degrees: Degrees) -> bool:
    """Not for a tiny graph, until the plain code has lost as much time as optimising would take."""
    about, edges = traits(query), degrees.edge_count
    if edges > TINY_EDGES or (about.expands and about.order < CENSUS_ORDER):
        return True
    _plain_steps[query] += degrees.moment(max(about.order - 2, 1)) + _EDGE_STEPS * edges
    return _plain_steps[query] > _OPTIMISING_STEPS * (len(query.patterns) + _FIXED_PATTERNS)


def scale_of(query: Query, graph: Graph, degrees: Degrees) -> Scale | None:
    if not query.weighted:
        return None
    about = traits(query)
    most = {root: count for root, count in sorted(about.factors) if count}
    return scale_for(
        graph, query.weighted, most, count_bits(degrees, about.outlines, query.per_edge)
    )


def target_for(query: Query, degrees: Degrees, scale: Scale | None = None) -> Target:
    """Only the widths that the graph's degrees call for are compiled."""
    widths = WIDTHS[: 1 + sum([degrees.top > 64 * width for width in WIDTHS[:-1]])]
    needed = 0 if query.lists else count_bits(degrees, traits(query).outlines, query.per_edge)
    bits = scale.bits if scale else integer_bits(needed)
    edge_bits = 32 if 2 * degrees.top**2 < 2**32 else 64
    optimised = _is_worth_optimising(query, degrees)
    dense = optimised and degrees.may_have_clique(_DENSE_CLIQUE)
    checked = bool(os.environ.get("ROOTCOUNT_CHECK_BOUNDS"))
    narrow = query.hubs > 0 and bits > 64 and not scale
    narrow = narrow and maps_at_a_hub(degrees, traits(query).order) * HUB_MULTIPLE < 2**63
    return Target(
        bits, edge_bits, widths, dense, checked, narrow, optimised, signed=scale is not None
    )
