"""Turn an atom and the counts requested of it into loop nests, one for each of its shapes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from math import inf
from typing import NamedTuple

from rootcount.patterns.small import Small, members, neighbours
from rootcount.patterns.symmetry import Permutation, move_mask, orbit, vertex_orbits
from rootcount.plan.atoms.cutting import SIZE, Placement, detour_of
from rootcount.plan.nests import shapes
from rootcount.plan.nests.costs import Workload
from rootcount.plan.nests.model import Model
from rootcount.plan.nests.nest import Step
from rootcount.plan.nests.search import Search
from rootcount.plan.nests.shapes import Shape
from rootcount.plan.nests.shipped import Anchoring, Design, SearchProblem, shipped
from rootcount.plan.tables import Slot


class Request(NamedTuple):
    """A request to add `coefficient` times an atom's count, with this placement, to a slot."""

    slot: Slot
    coefficient: int
    placement: Placement


class Nest(NamedTuple):
    step: Step
    requests: tuple[Request, ...]


_Priced = tuple[float, Design]

_model = cache(Model)
#: More lanes than this no longer change which nest is best.
_MOST_LANES = 8
#: A stage with a few large atoms or more is planned as if this many shared each view.
_FEW_ATOMS, SHARERS = 4, 20
#: Shapes up to this order are searched in full, and larger ones through this many states. Sparse
#: ones, where the choice of a nest matters most, need far fewer.
_SEARCHED_IN_FULL, _EFFORT = 6, 1200


def _design(
    shape: Shape,
    images: Sequence[Permutation],
    problem: SearchProblem,
    effort: float,
    budget: float = inf,
) -> _Priced | None:
    """The cheapest nest for a shape, with its cost. None if no nest is cheaper than `budget`."""
    touched = frozenset(move_mask(mask, image) for mask in problem.touched for image in images)
    best, model = None, _model(shape.graph.order)
    if shape.graph.order <= _SEARCHED_IN_FULL:
        effort = inf
    for breaking in shapes.breakings(shape, touched):
        search = Search(shape, breaking, model, problem.load, effort)
        cost, step = search.nest(budget)
        if step:
            best, budget = (cost, Design(breaking, step)), cost
        effort -= len(search.loops)
        if effort <= 0 and budget < inf:
            break
    return best


def _orbits(atom: Small) -> list[int]:
    """The orbits that can hold the anchor: all but the detour, which comes last in its nest."""
    return [mask for mask in vertex_orbits(atom) if mask != detour_of(atom)[0]]


def _best_orbit(problem: SearchProblem, effort: float) -> tuple[int, _Priced]:
    """Choose the anchor's orbit: the one whose nest without ties is cheapest."""
    atom = problem.atom
    if atom.roots:
        orbits = [1 << atom.roots[0]]
    elif problem.spare:
        orbits = [atom.everything ^ problem.spare]
    else:
        orbits = _orbits(atom)
        # High degrees go first: they usually win.
        orbits.sort(key=lambda mask: -atom.adjacency[members(mask)[0]].bit_count())
    budget, found = inf, []
    for place, ranked in enumerate(orbits, 1):
        if priced := _design(*next(shapes.ties(atom, ranked)), problem, effort / place, budget):
            budget = priced[0]
            found.append((ranked, priced))
    return found[-1]


def search(problem: SearchProblem, effort: float) -> Anchoring:
    """Choose the orbit that holds an atom's anchor, and the cheapest nest for each shape."""
    ranked, (_, untied) = _best_orbit(problem, effort)
    tied = (_design(*tie, problem, effort) for tie in list(shapes.ties(problem.atom, ranked))[1:])
    return Anchoring(ranked, (untied, *(design for _, design in filter(None, tied))))


@lru_cache(maxsize=1 << 12)
def anchoring_for(problem: SearchProblem) -> Anchoring:
    at_vertices = problem.load.lanes == 1 and all(mask.bit_count() <= 1 for mask in problem.touched)
    usual = at_vertices and problem.atom.order > _SEARCHED_IN_FULL
    return shipped(problem.atom if usual else problem) or search(problem, _EFFORT)


def _depths(step: Step, depth: int = 0) -> Iterator[tuple[int, int]]:
    yield step.vertex, depth
    for part in step.parts:
        yield from ((v, depth + 1) for v in part.pool)
        yield from _depths(part.step, depth + 1)
    if step.then:
        yield from _depths(step.then, depth + 1)


def _outermost(moves: list[Permutation], design: Design, placement: Placement) -> Placement:
    """Rule *read off the outermost loop*: choose the equivalent placement in the outermost loops.

    An automorphism of the shape maps its maps onto themselves, so the counts are equal.
    """
    depths = dict(sorted(_depths(design.step), reverse=True))

    def cost(image: Placement) -> tuple[int, int, Placement]:
        busy = (image.touched & design.breaking.idle).bit_count()
        return busy, sum(3 ** depths[v] for v in (*members(image.touched), *image.roots)), image

    return min(orbit(placement, moves, Placement.moved), key=cost)


def _shares(shape: Shape, design: Design, placement: Placement) -> Iterator[tuple[Placement, int]]:
    """The placements, with coefficients, that a nest must count to get one placement's count."""
    whole = _outermost(shapes.symmetries(shape), design, placement)
    yield from shapes.reorderings(shape, design.breaking, whole).items()
    # The nest skips places of the detour's ends at which the whole and its excess cancel. So the
    # excess may move only by symmetries that fix the ends.
    moves = shapes.symmetries(shape, fixed=neighbours(shape.graph.adjacency, shape.detour))
    for excess in shapes.on_rivals(shape, whole):
        chosen = _outermost(moves, design, excess)
        for ordered, times in shapes.reorderings(shape, design.breaking, chosen).items():
            yield ordered, -times


def with_spare(atom: Small, requests: Sequence[Request]) -> tuple[list[Request], int]:
    """Rule *spare a vertex*: move all roots and weights off a clique's last vertex, if they can be.

    That vertex is then counted by a popcount over all its candidates, whatever their ranks. Returns
    the requests, and the spare vertex as a mask.
    """
    last, moved = atom.order - 1, []
    if not atom.is_clique or atom.roots or last < 2:
        return list(requests), 0
    for request in requests:
        if not (free := members(atom.everything & ~request.placement.touched)):
            return list(requests), 0
        swap = [{last: free[-1], free[-1]: last}.get(v, v) for v in range(atom.order)]
        moved.append(request._replace(placement=request.placement.moved(swap)))
    return moved, 1 << last


def problem_of(
    atom: Small, requests: Sequence[Request], atoms: int, spare: int = 0
) -> SearchProblem:
    """Summarise an atom's requests as a `SearchProblem`, for a stage with `atoms` large atoms."""
    # The sizes of twins lie on every vertex alike, and favour no nest.
    placements = [
        own._replace(weights=tuple(w for w in own.weights if w.factor != SIZE))
        for *_, own in requests
    ]
    touched = frozenset(placement.touched for placement in placements)
    lanes = min(len({placement.weights for placement in placements}), _MOST_LANES)
    # A larger atom needs views for several of its own vertices.
    sharers = 1 if atoms < _FEW_ATOMS and atom.order <= 4 else SHARERS
    load = Workload(lanes, sharers, any(placement.weights for placement in placements))
    return SearchProblem(atom, touched, load, spare)


def nests(problem: SearchProblem, requests: Sequence[Request]) -> Iterator[Nest]:
    """An atom's nests, one for each shape, which together give the requested counts."""
    ranked, found = anchoring_for(problem)
    for (shape, images), design in zip(shapes.ties(problem.atom, ranked), found, strict=True):
        moved: Counter[tuple[Slot, Placement]] = Counter()
        for slot, coefficient, placement in requests:
            for image in images:
                moved[slot, placement.moved(image)] += coefficient
        shares: Counter[tuple[Slot, Placement]] = Counter()
        for (slot, placement), coefficient in moved.items():
            for chosen, times in _shares(shape, design, placement):
                shares[slot, chosen] += coefficient * times
        kept = (Request(slot, c, placement) for (slot, placement), c in shares.items() if c)
        yield Nest(design.step, tuple(kept))
