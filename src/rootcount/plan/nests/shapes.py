"""Split an atom's maps into shapes by their anchor, and break the shapes' symmetries.

The anchor is the highest-ranked vertex among those that one orbit of the atom is mapped to. The
maps of an atom split by which vertices of the orbit are *tied* on the anchor; each way gives a
smaller *shape*, in which the rest of the orbit ranks strictly below the anchor.
"""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import combinations, pairwise
from math import factorial, prod
from typing import NamedTuple

from rootcount.patterns.small import Small, mask_of, members, neighbours
from rootcount.patterns.symmetry import Permutation, generators, move_mask, orbit
from rootcount.plan.atoms.cutting import (
    LEFT_OUT,
    PlacedFactor,
    Placement,
    can_merge,
    detour_of,
    distinct_sets,
    twins,
)

ANCHOR = 0


class Shape(NamedTuple):
    """An atom with its tied vertices merged into the anchor, vertex 0."""

    graph: Small
    #: The vertices that rank below the anchor.
    below: int
    #: Classes of twins whose members are kept distinct.
    twins: tuple[int, ...]
    #: As masks: the detour, and those of its rivals from which rank does not already keep it.
    detour: int
    rivals: int


class Breaking(NamedTuple):
    """One way to break a shape's symmetries: which vertices are pooled, chained or idle."""

    #: Classes of twins that are counted at once, by a falling factorial, and the detour.
    pools: tuple[int, ...]
    #: Classes of interchangeable vertices that are visited in descending rank only.
    chains: tuple[int, ...]
    #: Vertices that need hold no weight or root of their own, and so are priced without a visit.
    idle: int


def _anchored(atom: Small, tie: int, ranked: int) -> tuple[Shape, Permutation]:
    others = members(atom.everything & ~tie)
    image = tuple(ANCHOR if tie >> v & 1 else others.index(v) + 1 for v in range(atom.order))
    classes = (move_mask(group & ~tie, image) for group in twins(atom))
    graph, (detour, rivals) = atom.mapped(image), detour_of(atom)
    if detour & ranked:
        rivals = 0 if detour & tie else rivals & ~tie
    shape = Shape(
        graph if atom.roots else graph.rooted(ANCHOR),
        move_mask(ranked & ~tie, image),
        tuple(group for group in classes if group.bit_count() > 1),
        move_mask(detour, image) if rivals else 0,
        move_mask(rivals, image),
    )
    return shape, image


def ties(atom: Small, ranked: int) -> Iterator[tuple[Shape, list[Permutation]]]:
    """Yield an atom's shapes, each with the vertex maps from the atom onto it, one per tie."""
    moves, distinct, done = generators(atom, ranked), distinct_sets(atom), set[int]()
    for count in range(1, ranked.bit_count() + 1):
        for tie in map(mask_of, combinations(members(ranked), count)):
            if tie in done or not can_merge(atom, tie, distinct):
                continue
            shape, image = _anchored(atom, tie, ranked)
            images, queue = {tie: image}, [tie]
            for known in queue:
                for move in moves:
                    moved = move_mask(known, move)
                    if moved not in images:
                        images[moved] = tuple(images[known][move.index(v)] for v in sorted(move))
                        queue.append(moved)
            done.update(images)
            yield shape, list(images.values())


@lru_cache(maxsize=1 << 12)
def symmetries(shape: Shape, fixed: int = 0) -> list[Permutation]:
    """Generators of the automorphisms that keep a shape's constraints, and fix the mask `fixed`."""
    kept = shape.below, sum(shape.twins), shape.detour, shape.rivals
    moves = generators(shape.graph, *kept, *(1 << v for v in members(fixed)))
    return [m for m in moves if all(move_mask(group, m) in shape.twins for group in shape.twins)]


def _adjacent_twins(shape: Shape) -> list[int]:
    classes: dict[tuple[int, ...], int] = {}
    for v in members(shape.graph.everything & ~mask_of(shape.graph.roots)):
        likeness = (shape.graph.adjacency[v] | 1 << v, shape.below >> v & 1, shape.rivals >> v & 1)
        classes[likeness] = classes.get(likeness, 0) | 1 << v
    return [group for group in classes.values() if group.bit_count() > 1]


def _pool_choices(shape: Shape) -> Iterator[tuple[int, ...]]:
    """The sets of twin classes that can be pooled together: no two pools may be adjacent."""
    for count in range(len(shape.twins), -1, -1):
        for chosen in combinations(shape.twins, count):
            pools = (*chosen, shape.detour) if shape.detour else chosen
            if not any(neighbours(shape.graph.adjacency, pool) & sum(pools) for pool in pools):
                yield pools


def _chain_choices(shape: Shape) -> Iterator[tuple[int, ...]]:
    """The choices of chains: all adjacent twins, or all but one vertex, which can then be idle."""
    classes = _adjacent_twins(shape)
    yield tuple(classes)
    for group in classes:
        shorter = (g ^ 1 << members(g)[-1] if g == group else g for g in classes)
        yield tuple(g for g in shorter if g.bit_count() > 1)


def _idle_choices(shape: Shape, groups: Iterable[int], touched: frozenset[int]) -> list[int]:
    """The maximal sets of vertices that symmetries can free of every root and weight."""
    units = list(groups)
    units += [1 << v for v in members(shape.graph.everything & ~sum(units) & ~(1 << ANCHOR))]
    places = [orbit(mask, symmetries(shape), move_mask) for mask in touched]
    found: list[int] = []
    for count in range(len(units), -1, -1):
        for idle in map(sum, combinations(units, count)):
            if all(idle & ~larger for larger in found) and all(
                any(not mask & idle for mask in masks) for masks in places
            ):
                found.append(idle)
    return found


def breakings(shape: Shape, touched: frozenset[int]) -> Iterator[Breaking]:
    """The ways to break the shape's symmetries, given the vertices that each placement touches."""
    seen: set[tuple[int, ...]] = set()
    for pools in _pool_choices(shape):
        for adjacent in _chain_choices(shape):
            chains = (*(group for group in shape.twins if group not in pools), *adjacent)
            for idle in _idle_choices(shape, pools + chains, touched):
                masks = (sum(pools), sum(chains), idle)
                if masks not in seen:
                    seen.update(orbit(masks, symmetries(shape), _move_masks))
                    yield Breaking(pools, chains, idle)


def _move_masks(masks: tuple[int, ...], move: Permutation) -> tuple[int, ...]:
    return tuple(move_mask(mask, move) for mask in masks)


@cache
def _swaps(order: int, chains: tuple[int, ...]) -> list[Permutation]:
    pairs = (pair for chain in chains for pair in pairwise(members(chain)))
    return [tuple({u: v, v: u}.get(w, w) for w in range(order)) for u, v in pairs]


def reorderings(shape: Shape, breaking: Breaking, placement: Placement) -> dict[Placement, int]:
    """A placement under every order of the chains' vertices, with multiplicities."""
    images = orbit(placement, _swaps(shape.graph.order, breaking.chains), Placement.moved)
    orders = prod(factorial(chain.bit_count()) for chain in breaking.chains)
    return dict.fromkeys(images, orders // len(images))


def on_rivals(shape: Shape, placement: Placement) -> Iterator[Placement]:
    """The placements to subtract for a rooted or weighted detour: its maps onto each rival.

    The rival takes over the root and the weights, and the detour's own sum is `LEFT_OUT`.
    """
    for detour in members(shape.detour & placement.touched):
        for rival in members(shape.rivals):
            image = [rival if v == detour else v for v in range(shape.graph.order)]
            roots, weights = placement.moved(image)
            yield Placement(roots, tuple(sorted([*weights, PlacedFactor((detour,), LEFT_OUT)])))
