"""Look up the names that other programs give to connected digraphs of three and four vertices."""

from collections.abc import Iterable
from functools import cache
from itertools import compress, permutations, product

from rootcount.patterns.catalogue import COLUMN_NAME, column
from rootcount.patterns.names import TRIADS, triad
from rootcount.patterns.pattern import Pattern, forbids

Arcs = Iterable[tuple[int, int]]


def aliases(pattern: Pattern) -> dict[str, int | str]:
    """The triad name, igraph isomorphism class and mfinder id of a pattern, where they exist.

    >>> from rootcount.patterns.syntax import as_pattern
    >>> aliases(as_pattern("x->y->z<-x"))
    {'triad': '030T', 'igraph': 7, 'mfinder': 38}
    """
    order, arcs = pattern.order, pattern.arcs
    all_directed = len({frozenset(arc) for arc in arcs}) == len(pattern.edges)
    # With three or four vertices, so many edges connect them unless they leave one out.
    connected = len(pattern.edges) >= order - 1 and len(set().union(*arcs)) == order
    is_digraph = all_directed and not (pattern.roots or pattern.typed or forbids(pattern))
    if order not in (3, 4) or not (is_digraph and connected):
        return {}
    mfinder = _least_code(order, arcs)
    names: dict[str, int | str] = {"triad": _triads()[mfinder]} if order == 3 else {}
    return names | {"igraph": _igraph_classes(order)[mfinder], "mfinder": mfinder}


def as_triad(pattern: Pattern) -> str:
    """Write a 3-vertex digraph with the vertex letters of its named triad, or "" if it has none.

    >>> as_triad(Pattern(3, (), roots=(1,), arcs=((0, 1), (0, 2), (1, 2))))
    'a->b<-c<-a at c'
    """
    for named in map(triad, TRIADS):
        for image in permutations(range(3)) if pattern.order == 3 else ():
            if {(image[u], image[v]) for u, v in pattern.arcs} == set(named.arcs):
                roots = ",".join(named.vertices[image[root]] for root in pattern.roots)
                return f"{named} at {roots}" if roots else str(named)
    return ""


def lettering(text: str) -> str | None:
    """A message that shows the arcs of a digraph named as in 030T or dg6. None for other text.

    >>> lettering("030T"), lettering("dg6 at b"), lettering("a->b")
    ('030T is lettered a->b<-c<-a', 'dg6 is lettered a->b->c<-a', None)
    """
    name = text.partition(" at ")[0].strip()
    if name in TRIADS:
        return f"{name} is lettered {triad(name)}"
    if COLUMN_NAME.fullmatch(name) and column(name).directed:
        return f"{name} is lettered {column(name)}"
    return None


def _codes(order: int, arcs: Arcs) -> set[int]:
    """The digraph's adjacency matrix read as a binary number, under each vertex permutation."""
    arcs = list(arcs)
    return {sum(1 << p[u] * order + p[v] for u, v in arcs) for p in permutations(range(order))}


def _least_code(order: int, arcs: Arcs) -> int:
    return min(_codes(order, arcs))


@cache
def _triads() -> dict[int, str]:
    return {_least_code(3, triad(name).arcs): name for name in TRIADS}


@cache
def _igraph_classes(order: int) -> dict[int, int]:
    """Map the smallest adjacency code of each digraph to igraph's number for its class."""
    pairs = [(u, v) for v, u in permutations(range(order), 2)][::-1]
    classes: dict[int, int] = {}
    seen: set[int] = set()
    for taken in product((0, 1), repeat=len(pairs)):
        arcs = list(compress(pairs, taken))
        if sum(1 << u * order + v for u, v in arcs) not in seen:
            codes = _codes(order, arcs)
            seen |= codes
            classes[min(codes)] = len(classes)
    return classes
