"""Check that a graph has the weights that a weighted count needs, in the range that it needs."""

from rootcount.errors import InputError
from rootcount.graph.graph import Graph, arc_name
from rootcount.patterns.counting import Weighted


def check_weights(graph: Graph, how: Weighted, directed: bool) -> None:
    """Refuse weights that are missing, out of range, or directed when the patterns are not."""
    weights = graph.marks.weights
    if weights is None:
        raise InputError(
            "a weighted count needs a graph with weights, and this one was read without them; "
            "use rootcount.read(source, weighted=True)"
        )
    if graph.directed and not directed:
        raise InputError(
            "the graph has a weight for each direction, and the patterns have no arrows to choose "
            "one; give them arrows, or read the graph without --directed (directed=), with "
            "--repeats sum, mean or max (repeats=) if the two weights of a pair differ"
        )
    if how == "product" or not len(weights):
        return
    lowest, highest = int(weights.argmin()), int(weights.argmax())
    if weights[lowest] < 0:
        needs = "is a geometric mean" if how == "intensity" else "needs weights from 0 to 1"
        raise InputError(
            f"{how} {needs}, and {_weight(graph, lowest, weights[lowest])} is negative; use "
            "--absolute (absolute=True), --min-weight 0 (min_weight=0) or --weighted product"
        )
    if how == "probability" and weights[highest] > 1:
        raise InputError(
            "probability needs weights from 0 to 1, and "
            f"{_weight(graph, highest, weights[highest])} is more; name a column of probabilities "
            "with --weight (weight=), divide the weights by the top of their scale, or use "
            "--weighted product or intensity"
        )


def _weight(graph: Graph, arc: int, value: object) -> str:
    return f"the weight {value} of {arc_name(graph, arc)}"
