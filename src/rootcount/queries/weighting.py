"""What a copy may be worth in place of 1, and where each kind of value makes sense."""

from collections.abc import Sequence
from typing import Literal, cast, get_args

from rootcount.errors import InputError
from rootcount.graph.graph import Graph, arc_name
from rootcount.patterns.pattern import Pattern, forbids
from rootcount.system.notes import shown

Weighted = Literal["product", "intensity", "probability"]


def as_weighted(how: object) -> Weighted | None:
    """The argument `weighted` of a counting function, checked."""
    if how is None or how is False:
        return None
    if not isinstance(how, str) or how not in get_args(Weighted):
        raise InputError(
            "weighted says what a copy is worth: 'product', 'intensity' or 'probability', "
            f"not {shown(how)}"
        )
    return cast(Weighted, how)


def check_homomorphisms(patterns: Sequence[Pattern], induced: bool, how: Weighted | None) -> None:
    either = "or --homomorphisms (homomorphisms=)"
    if induced:
        raise InputError(f"a homomorphism cannot be induced; drop --induced (induced=) {either}")
    if barred := next(filter(forbids, patterns), None):
        raise InputError(
            f"homomorphisms take no forbidden edge, and {shown(str(barred))} has one; "
            f"drop that {either}"
        )
    if how not in (None, "product"):
        raise InputError(
            f"homomorphisms are not weighted by {how}; use --weighted product "
            f"(weighted='product'), or drop {either.removeprefix('or ')}"
        )


def check_arrows(patterns: Sequence[Pattern]) -> None:
    """Refuse a plain edge beside arrows, since it could stand for two arcs with two weights."""
    for pattern in patterns if any(each.directed for each in patterns) else ():
        if pattern.order > 1 and not (pattern.edges or pattern.directed):
            raise InputError(
                f"a weighted count cannot mix patterns with arrows and {shown(str(pattern))}, "
                "which has none; count it by itself"
            )
        for u, v in pattern.edges:
            if (u, v) not in pattern.arcs and (v, u) not in pattern.arcs:
                a, b = pattern.vertices[u], pattern.vertices[v]
                raise InputError(
                    f"a weighted count cannot mix arrows and plain edges, since {a}-{b} in "
                    f"{shown(str(pattern))} could take the weight of either arc; write {a}->{b} "
                    f"or {a}<-{b}, or drop all arrows"
                )


def check_weights(graph: Graph, how: Weighted, directed: bool) -> None:
    """Refuse a graph whose weights do not suit `how`, or patterns that are `directed` or not."""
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
            f"{_weight(graph, highest, weights[highest])} is more; name a column of chances with "
            "--weight (weight=), divide the weights by the top of their scale, or use --weighted "
            "product or intensity"
        )


def _weight(graph: Graph, arc: int, value: object) -> str:
    return f"the weight {value} of {arc_name(graph, arc)}"
