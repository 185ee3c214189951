"""Choose what a plan is compiled for, from its host: the widths of rows and of integers."""

import os

from rootcount.graph.bounds import count_bits, integer_bits, maps_at_a_hub
from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.scaling import Scale, scale_for
from rootcount.kernels.contract.frame import DENSE_WIDTHS, HUB_MULTIPLE, WIDTHS, Target
from rootcount.plan.query import Query
from rootcount.plan.strategy import USUAL, Strategy
from rootcount.run.prepare.traits import traits

#: Below the degrees of a clique of this order, no anchor gains by the code for dense ones.
_DENSE_CLIQUE = 12


def scale_of(query: Query, graph: Graph, degrees: Degrees) -> Scale | None:
    if not (weighted := query.counting.weighted):
        return None
    about = traits(query)
    most = {root: count for root, count in sorted(about.factors) if count}
    return scale_for(graph, weighted, most, count_bits(degrees, about.outlines, query.per_edge))


def target_for(
    query: Query,
    degrees: Degrees,
    strategy: Strategy = USUAL,
    scale: Scale | None = None,
    host: Degrees | None = None,
) -> Target:
    """Choose the widths of rows and of integers that the graph's degrees call for.

    If twins were merged, the size of the counts follows from the degrees of their `host`.
    """
    every = DENSE_WIDTHS if strategy.dense else WIDTHS
    widths = every[: 1 + sum([degrees.top > 64 * width for width in every[:-1]])]
    about = traits(query)
    needed = 0 if query.lists else count_bits(host or degrees, about.outlines, query.per_edge)
    bits = scale.bits if scale else integer_bits(needed)
    edge_bits = 32 if 2 * degrees.top**2 < 2**32 else 64
    dense = degrees.may_have_clique(_DENSE_CLIQUE)
    checked = bool(os.environ.get("ROOTCOUNT_CHECK_BOUNDS"))
    narrow = strategy.hub_depth > 0 and bits > 64 and not (scale or host)
    narrow = narrow and maps_at_a_hub(degrees, about.order) * HUB_MULTIPLE < 2**63
    return Target(bits, edge_bits, widths, dense, checked, narrow, signed=scale is not None)
