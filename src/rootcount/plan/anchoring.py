"""From an atom and the counts wanted of it to loop nests, each with its share of the counts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from math import inf
from typing import NamedTuple

from rootcount.patterns.small import Small, members
from rootcount.patterns.symmetry import move_mask, orbit, vertex_orbits
from rootcount.plan import shapes
from rootcount.plan.atoms import Placement
from rootcount.plan.model import Model
from rootcount.plan.nest import Step
from rootcount.plan.search import Search
from rootcount.plan.shapes import Breaking, Shape


class Slot(NamedTuple):
    """One column of one of a plan's tables."""

    table: int
    lane: int


class Request(NamedTuple):
    """Add this multiple of a placement's count to a slot."""

    slot: Slot
    coefficient: int
    placement: Placement


class Nest(NamedTuple):
    step: Step
    requests: tuple[Request, ...]
    #: Its cost on the model graph.
    cost: float = 1.0


class _Design(NamedTuple):
    cost: float
    breaking: Breaking
    step: Step


_model = cache(Model)
#: More lanes than this no longer change which nest is best.
_MOST_LANES = 8
#: Larger shapes are searched through this many states. Sparse ones, where the choice of a nest
#: matters most, need far fewer.
_SEARCHED_IN_FULL, _EFFORT = 6, 1200


@lru_cache(maxsize=1 << 12)
def _design(
    shape: Shape, touched: frozenset[int], lanes: int, budget: float = inf, effort: float = _EFFORT
) -> _Design | None:
    """The cheapest nest for a shape, unless none is cheaper than `budget`."""
    best = None
    if shape.graph.order <= _SEARCHED_IN_FULL:
        effort = inf
    for breaking in shapes.breakings(shape, touched):
        search = Search(shape, breaking, _model(shape.graph.order), lanes, effort)
        cost, step = search.nest(budget)
        if step:
            best, budget = _Design(cost, breaking, step), cost
        effort -= len(search.loops)
        if effort <= 0 and budget < inf:
            break
    return best


def _touched(masks: frozenset[int], images: Sequence[Sequence[int]]) -> frozenset[int]:
    return frozenset(move_mask(mask, image) for mask in masks for image in images)


def _best_orbit(atom: Small, touched: frozenset[int], lanes: int) -> tuple[int, _Design]:
    """The orbit whose untied shape is cheapest. High degrees go first: they usually win."""
    if atom.roots:
        orbits = [1 << atom.roots[0]]
    else:
        orbits = vertex_orbits(atom)
        orbits.sort(key=lambda mask: -atom.adjacency[members(mask)[0]].bit_count())
    budget, found = inf, []
    for place, ranked in enumerate(orbits, 1):
        shape, images = next(shapes.ties(atom, ranked))
        if design := _design(shape, _touched(touched, images), lanes, budget, _EFFORT // place):
            budget = design.cost
            found.append((ranked, design))
    return found[-1]


def _depths(step: Step, depth: int = 0) -> Iterator[tuple[int, int]]:
    yield step.vertex, depth
    for part in step.parts:
        yield from ((v, depth + 1) for v in part.pool)
        yield from _depths(part.step, depth + 1)
    if step.then:
        yield from _depths(step.then, depth + 1)


def _outermost(shape: Shape, design: _Design, placement: Placement) -> Placement:
    """Rule *read off the outermost loop*: of the equivalent placements, take the shallowest.

    An automorphism of the shape maps its maps onto themselves, so the counts are equal.
    """
    depths = dict(sorted(_depths(design.step), reverse=True))

    def cost(image: Placement) -> tuple[int, int, Placement]:
        busy = (image.touched & design.breaking.idle).bit_count()
        return busy, sum(3 ** depths[v] for v in (*members(image.touched), *image.roots)), image

    return min(orbit(placement, shapes.symmetries(shape), Placement.moved), key=cost)


def nests(atom: Small, requests: Sequence[Request]) -> Iterator[Nest]:
    """The nests whose sum, over all anchors, meets the requests."""
    touched = frozenset(request.placement.touched for request in requests)
    lanes = min(len({request.placement.weights for request in requests}), _MOST_LANES)
    ranked, untied = _best_orbit(atom, touched, lanes)
    for shape, images in shapes.ties(atom, ranked):
        whole = shape.graph.order == atom.order
        design = untied if whole else _design(shape, _touched(touched, images), lanes)
        assert design is not None
        moved: Counter[tuple[Slot, Placement]] = Counter()
        for slot, coefficient, placement in requests:
            for image in images:
                moved[slot, placement.moved(image)] += coefficient
        shares: Counter[tuple[Slot, Placement]] = Counter()
        for (slot, placement), coefficient in moved.items():
            chosen = _outermost(shape, design, placement)
            for ordered, times in shapes.reorderings(shape, design.breaking, chosen).items():
                shares[slot, ordered] += coefficient * times
        kept = (Request(slot, c, placement) for (slot, placement), c in shares.items() if c)
        yield Nest(design.step, tuple(kept), design.cost)
