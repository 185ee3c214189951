"""Build a nest straight from a pattern, for patterns whose expansion has too many terms."""

from dataclasses import replace

from rootcount.patterns.completions import allowing, forbidden
from rootcount.patterns.marks import Demand
from rootcount.patterns.small import Small, mask_of, members, neighbours
from rootcount.patterns.symmetry import Permutation, generators, orbit, stabiliser_chain
from rootcount.plan.atoms.cutting import Placement, given_weights
from rootcount.plan.nests.anchoring import Nest, Request
from rootcount.plan.nests.nest import Domain, Need, Part, Reach, Space, Step
from rootcount.plan.nests.shapes import ANCHOR
from rootcount.plan.tables import Kind, Slot, kind_of


def _in_binding_order(pattern: Small, first: tuple[int, ...]) -> Small:
    """Renumber a pattern in loop order: greedily, the vertex with most bound neighbours next."""
    order = list(first)

    def urgency(v: int) -> tuple[int, int, int]:
        met = [place for place, u in enumerate(order) if pattern.adjacent(u, v)]
        return len(met), pattern.adjacency[v].bit_count(), max(met, default=0)

    while unbound := members(pattern.everything & ~mask_of(order)):
        order.append(max(unbound, key=urgency))
    return pattern.mapped([order.index(v) for v in range(pattern.order)])


def _distance(graph: Small, vertex: int, within: int) -> int:
    """A vertex's distance from the anchor through `within`, or the graph's order if unreachable."""
    reached = 1 << ANCHOR
    for distance in range(graph.order):
        if reached >> vertex & 1:
            return distance
        reached |= neighbours(graph.adjacency, reached) & within
    return graph.order


def _farthest(graph: Small) -> dict[int, int]:
    """Rule *prune by distance*: the vertices to test, each with its distance from the anchor.

    A vertex is tested where that distance is shorter than the path by which the nest has reached
    it.

    It is tested where the way back is shorter than the way by which the nest has come.
    """
    found = {v: _distance(graph, v, graph.everything) for v in range(graph.order)}
    return {v: most for v, most in found.items() if most < _distance(graph, v, (2 << v) - 1)}


def _steps(graph: Small, induced: bool, keys: int) -> Step:
    """Build one loop for each vertex of a pattern, with tests of distinctness and non-edges.

    Each vertex outranks the others that an automorphism could still swap it with, so a copy is
    visited once. The loops up to the vertex `keys` lead to a tuple.
    """
    chain, farthest = stabiliser_chain(graph), _farthest(graph)
    above = {move[v]: v for v, moves in enumerate(chain) for move in moves}
    radius, is_top = max(farthest.values(), default=0), len(chain[ANCHOR]) == graph.order - 1
    apart, step = {mark.at for mark in graph.marks if mark.demand is Demand.APART}, None
    for v in reversed(range(graph.order)):
        rows = tuple(u for u in range(1, v) if graph.adjacent(u, v))
        strangers = tuple(u for u in range(v) if not graph.adjacent(u, v))
        domain = Domain(Space.NEAR if graph.adjacent(ANCHOR, v) else Space.ALL, rows, above.get(v))
        if domain.space is Space.NEAR and domain.bound == ANCHOR:
            domain = Domain(Space.LOWER, rows)
        rest = graph.everything >> v + 1 << v + 1
        # A vertex must have as many neighbours as it has in the pattern.
        own, degree = Domain(Space.ALL, (v,)) if v else Domain(Space.NEAR), graph.degree(v)
        step = Step(
            v,
            domain,
            needs=(Need(own, degree),) if degree > 1 and graph.adjacency[v] & rest else (),
            parts=(Part(rest, step),) if step and v >= keys else (),
            then=step if v < keys else None,
            unlike=strangers,
            apart=tuple(u for u in strangers if induced or (u, v) in apart),
            reach=Reach(farthest[v], radius, is_top) if v in farthest else None,
        )
    assert step is not None
    return step


def _nest(graph: Small, step: Step, slot: Slot, places: list[tuple[int, ...]]) -> Nest:
    weights = tuple(sorted(given_weights(allowing(graph, forbidden(graph)), graph.everything)))
    return Nest(step, tuple(Request(slot, 1, Placement(roots, weights)) for roots in places))


def _moved(roots: tuple[int, ...], move: Permutation) -> tuple[int, ...]:
    return tuple(move[root] for root in roots)


def direct_nest(pattern: Small, induced: bool, per_edge: bool, slot: Slot) -> Nest:
    """The nest that visits each copy, and adds one at each place that its roots can take."""
    if kind_of(pattern) is Kind.TUPLE:
        graph = _in_binding_order(pattern, pattern.roots[:1])
        return _nest(graph, _steps(graph, induced, max(graph.roots)), slot, [graph.roots])
    graph = _in_binding_order(pattern, ())
    turns = [graph.roots, graph.roots[::-1]] if per_edge else [graph.roots]
    places = {place for turn in turns for place in orbit(turn, generators(graph.rooted()), _moved)}
    return _nest(graph, _steps(graph.rooted(), induced, ANCHOR), slot, sorted(places))


def listing_nest(pattern: Small, induced: bool, slot: Slot) -> Nest:
    """The nest that lists each copy's vertices. The caller must filter out forbidden arcs."""
    graph = _in_binding_order(pattern.rooted(*range(pattern.order)), ())
    return _nest(graph, _steps(graph.rooted(), induced, graph.order - 1), slot, [graph.roots])


def closed_walks_nest(cycle: Small, slot: Slot) -> Nest:
    """The nest that counts a cycle's homomorphisms, by a table of the walks of each length."""
    order = list(cycle.roots[:1] or (0,))
    while unbound := cycle.adjacency[order[-1]] & ~mask_of(order):
        order.append(next(v for v in members(unbound) if v not in cycle.roots or order[1:]))
    graph, last = cycle.mapped([order.index(v) for v in range(cycle.order)]), cycle.order - 1
    step = Step(1, Domain(Space.NEAR))
    for v in range(2, last):
        onward = Step(v, Domain(Space.ALL, (v - 1,)))
        walks = Part((1 << v) - 2, replace(step, then=onward), scope=ANCHOR)
        step = Step(v, Domain(Space.ALL), walks, parts=(walks,))
    back = replace(step, then=Step(last, Domain(Space.NEAR, (last - 1,))))
    walks = Part((1 << last) - 2, back, scope=ANCHOR)
    closing = Part((2 << last) - 2, Step(last, Domain(Space.NEAR), parts=(walks,)))
    return _nest(graph, Step(ANCHOR, Domain(Space.ALL), parts=(closing,)), slot, [graph.roots])
