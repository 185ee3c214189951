"""Choose what a plan is compiled for, from its host: the widths of rows and of integers."""

import os
from collections import Counter

from rootcount.graph.bounds import count_bits, integer_bits, maps_at_a_hub
from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.scaling import Scale, scale_for
from rootcount.kernels.contract.frame import HUB_MULTIPLE, WIDTHS, Target
from rootcount.plan.query import Query
from rootcount.plan.strategy import USUAL, Strategy
from rootcount.plan.terms.visits import CENSUS_ORDER
from rootcount.run.prepare.traits import TINY_EDGES, traits

#: Below the degrees of a clique of this order, no anchor gains by the code for dense ones.
_DENSE_CLIQUE = 12
#: Optimising takes as long as this many steps for each pattern, and as if there were so many more.
_OPTIMISING_STEPS, _FIXED_PATTERNS = 2_500_000, 40
_EDGE_STEPS = 1000

#: The steps that this process has taken for each query in code that is not optimised.
_plain_steps: Counter[Query] = Counter()


def _is_worth_optimising(query: Query, degrees: Degrees) -> bool:
    """Not for a tiny graph, until the plain code has lost as much time as optimising would take."""
    about, edges = traits(query), degrees.edge_count
    if edges > TINY_EDGES or (about.expands and about.order < CENSUS_ORDER):
        return True
    _plain_steps[query] += degrees.moment(max(about.order - 2, 1)) + _EDGE_STEPS * edges
    return _plain_steps[query] > _OPTIMISING_STEPS * (len(query.patterns) + _FIXED_PATTERNS)


def scale_of(query: Query, graph: Graph, degrees: Degrees) -> Scale | None:
    if not (weighted := query.counting.weighted):
        return None
    about = traits(query)
    most = {root: count for root, count in sorted(about.factors) if count}
    return scale_for(graph, weighted, most, count_bits(degrees, about.outlines, query.per_edge))


def target_for(
    query: Query, degrees: Degrees, strategy: Strategy = USUAL, scale: Scale | None = None
) -> Target:
    """Only the widths that the graph's degrees call for are compiled."""
    widths = WIDTHS[: 1 + sum([degrees.top > 64 * width for width in WIDTHS[:-1]])]
    needed = 0 if query.lists else count_bits(degrees, traits(query).outlines, query.per_edge)
    bits = scale.bits if scale else integer_bits(needed)
    edge_bits = 32 if 2 * degrees.top**2 < 2**32 else 64
    optimised = _is_worth_optimising(query, degrees)
    dense = optimised and degrees.may_have_clique(_DENSE_CLIQUE)
    checked = bool(os.environ.get("ROOTCOUNT_CHECK_BOUNDS"))
    narrow = strategy.hub_depth > 0 and bits > 64 and not scale
    narrow = narrow and maps_at_a_hub(degrees, traits(query).order) * HUB_MULTIPLE < 2**63
    return Target(
        bits, edge_bits, widths, dense, checked, narrow, optimised, signed=scale is not None
    )
