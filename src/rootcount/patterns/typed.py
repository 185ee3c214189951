"""Enumerate the columns of a typed census: each plain column with every labelling by types.

A labelling gives types to the vertices, and types and directions to the edges, of an untyped
pattern (the skeleton). Labellings that an automorphism of the skeleton exchanges are one column,
which is named after the least of them. So a name does not depend on which other types there are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import permutations, product
from math import prod
from typing import NamedTuple

from rootcount.patterns import catalogue
from rootcount.patterns.pattern import Pattern, forbids

HIGHEST_ORDER = 4


# The label of an arc: whether it is absent, and its type. Arcs that are present sort first.
_Arc = tuple[bool, str | None]
#: The state of an edge: the labels of the arc from its lower end, and of the reverse arc.
_State = tuple[_Arc, _Arc]
#: A type for each vertex, and a state for each edge.
_Labelling = tuple[tuple[str | None, ...], tuple[_State, ...]]

_ABSENT: _Arc = (True, None)


class Palette(NamedTuple):
    """The vertex types, edge types and directions that a typed census can put on a pattern."""

    vertex_types: frozenset[str] = frozenset()
    edge_types: frozenset[str] = frozenset()
    directed: bool = False
    #: In a two-mode graph, the vertex types of the first side and those of the second.
    sides: tuple[frozenset[str], frozenset[str]] | None = None


class _Symmetry(NamedTuple):
    vertices: tuple[int, ...]
    # The image of each edge, and whether it is reversed.
    edges: tuple[tuple[int, bool], ...]


def typed_columns(order: int, per: str, palette: Palette) -> tuple[Pattern, ...]:
    """The columns of the typed census up to `order` vertices, each named by its pattern's text.

    >>> [p.name for p in typed_columns(3, "graph", Palette(edge_types=frozenset("+-")))][-4:]
    ['a-[+]-b-[+]-c-[+]-a', 'a-[+]-b-[-]-c-[+]-a', 'a-[+]-b-[-]-c-[-]-a', 'a-[-]-b-[-]-c-[-]-a']
    """
    found = []
    for skeleton in catalogue.columns(order, per):
        seen: set[_Labelling] = set()
        for labelling in _labellings(skeleton, palette):
            if labelling not in seen:
                seen.update(_permuted(labelling, each) for each in _symmetries(skeleton))
                found.append(_column(skeleton, labelling, palette.directed))
    return tuple(found)


def column_count(order: int, per: str, palette: Palette) -> int:
    """The number of typed columns, found by Burnside's lemma without listing them.

    >>> column_count(4, "vertex", Palette(directed=True))
    730
    """
    kinds = len(palette.edge_types) or 1
    states = kinds * (kinds + 2) if palette.directed else kinds
    total = 0
    for skeleton in catalogue.columns(order, per):
        kept = []
        for vertices, edges in _symmetries(skeleton):
            # An edge that is mapped to its own reverse must look the same from both ends.
            turns = [sum(edges[e][1] for e in cycle) for cycle in _cycles([e for e, _ in edges])]
            on_edges = prod(kinds if turned % 2 else states for turned in turns)
            kept.append(on_edges * _typings(skeleton, _cycles(vertices), palette))
        total += sum(kept) // len(kept)
    return total


def as_column(pattern: Pattern) -> Pattern | None:
    """The typed census column that is isomorphic to a pattern with at most one root, or None.

    >>> from rootcount.patterns.syntax import as_pattern
    >>> as_column(as_pattern("z:B-y:A-x:A"))
    <Pattern a:A-b:A a-c:B>
    """
    labelling = _labelling_of(pattern)
    for skeleton in catalogue.columns(HIGHEST_ORDER, "vertex" if pattern.roots else "graph"):
        if labelling and (maps := _maps(skeleton, pattern)):
            least = min(_permuted(labelling, each) for each in maps)
            return _column(skeleton, least, pattern.directed)
    return None


def _maps(skeleton: Pattern, target: Pattern) -> list[_Symmetry]:
    """The root-preserving isomorphisms between two patterns, ignoring types and arrows."""
    if (skeleton.order, len(skeleton.edges)) != (target.order, len(target.edges)):
        return []
    places = {edge: (e, False) for e, edge in enumerate(target.edges)}
    places |= {(v, u): (e, True) for e, (u, v) in enumerate(target.edges)}
    return [
        _Symmetry(image, tuple(places[image[u], image[v]] for u, v in skeleton.edges))
        for image in permutations(range(skeleton.order))
        if tuple(image[root] for root in skeleton.roots) == target.roots
        and all((image[u], image[v]) in places for u, v in skeleton.edges)
    ]


@cache
def _symmetries(skeleton: Pattern) -> list[_Symmetry]:
    return _maps(skeleton, skeleton)


def _permuted(labelling: _Labelling, symmetry: _Symmetry) -> _Labelling:
    types, states = labelling
    return (
        tuple([types[v] for v in symmetry.vertices]),
        tuple([states[e][::-1] if turned else states[e] for e, turned in symmetry.edges]),
    )


def _cycles(image: Sequence[int]) -> list[list[int]]:
    cycles: list[list[int]] = []
    for start in range(len(image)):
        if not any(start in cycle for cycle in cycles):
            cycles.append([start])
            while (following := image[cycles[-1][-1]]) != start:
                cycles[-1].append(following)
    return cycles


def _colours(skeleton: Pattern) -> tuple[int, ...] | None:
    """A 2-colouring of the vertices with vertex 0 in colour 0, or None if there is none."""
    choices = product((0, 1), repeat=skeleton.order)
    return next((c for c in choices if all(c[u] != c[v] for u, v in skeleton.edges)), None)


def _labellings(skeleton: Pattern, palette: Palette) -> Iterator[_Labelling]:
    """Yield every labelling of the skeleton with the palette's types and directions, in order."""
    typings: set[tuple[str | None, ...]] = set()
    if palette.sides is None:
        typings.update(product(palette.vertex_types or [None], repeat=skeleton.order))
    elif colours := _colours(skeleton):
        for sides in palette.sides, palette.sides[::-1]:
            typings.update(
                product(*(sides[c] if palette.vertex_types else [None] for c in colours))
            )
    arcs: list[_Arc] = [(False, kind) for kind in sorted(palette.edge_types)] or [(False, None)]
    states = [(arc, arc) for arc in arcs]
    if palette.directed:
        states = [(forth, back) for forth in [*arcs, _ABSENT] for back in [*arcs, _ABSENT]][:-1]
    for types in sorted(typings):
        yield from ((types, laid) for laid in product(states, repeat=len(skeleton.edges)))


def _typings(skeleton: Pattern, cycles: list[list[int]], palette: Palette) -> int:
    """Count the assignments of vertex types that a permutation with these `cycles` preserves."""
    if palette.sides is None:
        return int((len(palette.vertex_types) or 1) ** len(cycles))
    if not (colours := _colours(skeleton)):
        return 0
    if not palette.vertex_types:
        return 1
    first, second = palette.sides
    shared, met = len(first & second), [{colours[v] for v in cycle} for cycle in cycles]
    either_way = sum(
        prod(shared if len(sides) == 2 else sizes[min(sides)] for sides in met)
        for sizes in ((len(first), len(second)), (len(second), len(first)))
    )
    # A typing that uses only types of both sides was counted twice.
    return int(either_way - shared ** len(cycles))


def _column(skeleton: Pattern, labelling: _Labelling, directed: bool) -> Pattern:
    types, states = labelling
    arcs = [
        (*ends, kind)
        for edge, state in zip(skeleton.edges, states, strict=True)
        for ends, (absent, kind) in zip((edge, edge[::-1]), state, strict=True)
        if not absent
    ]
    typed = tuple((u, v, kind) for u, v, kind in arcs if kind is not None)
    pattern = replace(
        skeleton,
        vertex_types=types,
        arcs=tuple((u, v) for u, v, _ in arcs) if directed else (),
        edge_types=() if directed else typed,
        arc_types=typed if directed else (),
    )
    # Set the name in place, since building the pattern again would double the time.
    object.__setattr__(pattern, "name", str(pattern))
    return pattern


def _labelling_of(pattern: Pattern) -> _Labelling | None:
    """A pattern's types and directions as a labelling, or None if it has them only in part."""
    both_ways = [*pattern.edges, *((v, u) for u, v in pattern.edges)]
    arcs = pattern.arcs or both_ways
    typed = [
        *pattern.arc_types,
        *pattern.edge_types,
        *((v, u, t) for u, v, t in pattern.edge_types),
    ]
    if (
        not pattern.typed
        or forbids(pattern)
        or None in pattern.vertex_types
        or (pattern.directed and pattern.edge_types)
        or any((u, v) not in arcs and (v, u) not in arcs for u, v in pattern.edges)
        or (typed and sorted((u, v) for u, v, _ in typed) != sorted(arcs))
    ):
        return None
    kinds = {(u, v): kind for u, v, kind in typed}
    on = {pair: (False, kinds.get(pair)) if pair in arcs else _ABSENT for pair in both_ways}
    states = tuple((on[u, v], on[v, u]) for u, v in pattern.edges)
    return pattern.vertex_types or (None,) * pattern.order, states
