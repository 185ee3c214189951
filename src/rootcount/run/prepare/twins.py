"""Rule *merge twins*: decide whether to shrink the host by merging vertices that are twins."""

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.twins import Merged, first_twins, merged
from rootcount.plan.hubs import MOST_UNSPLIT
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.plan.terms.expansion import Expansion
from rootcount.plan.terms.visits import visited
from rootcount.run.prepare.given import arc_marks, arc_states
from rootcount.run.prepare.traits import traits

#: Merging must cut the work so many times, since it gives each vertex a weight.
_LEAST_GAIN = 8
#: By the order: less work than this takes about a second, which is not worth a search for twins.
_LEAST_WORK = {5: 3e9, 6: 3e10, 7: 1e11}


def _work(edges: NDArray[np.int64], n: int, order: int) -> float:
    """Estimate the work of counting: over all edges, the lesser degree to the power `order` - 3."""
    least = np.bincount(edges.ravel(), minlength=n)[edges].min(axis=1).astype(np.float64)
    return float((least ** (order - 3)).sum())


def twins_to_merge(query: Query, graph: Graph, degrees: Degrees) -> Merged | None:
    """The host with its twins merged, if the query allows that and it should save time."""
    about = traits(query)
    if query.counting.weighted or query.kind is Kind.TUPLE or about.are_cliques:
        return None
    if not MOST_UNSPLIT < about.order <= max(_LEAST_WORK):
        return None
    least = _LEAST_WORK[about.order]
    if degrees.moment(about.order - 2) < 2 * least:
        return None
    if (work := _work(graph.edges, graph.n, about.order)) < least or visited(Expansion(query)):
        return None
    codes = arc_states(graph, marks, query.types)[1] if (marks := arc_marks(query)) else None
    firsts = first_twins(graph, codes)
    kept = graph.edges[(firsts[graph.edges] == graph.edges).all(axis=1)]
    is_worth = _work(kept, graph.n, about.order) * _LEAST_GAIN < work
    return merged(graph, firsts, codes) if is_worth else None
