"""Cut a term at separating vertices and edges, into atoms that carry weights.

A *factor* is a canonical, connected, rooted graph that stands for the number of its maps into the
host, at each place of its roots. Those maps are homomorphisms that keep some vertices of each atom
distinct: see `distinct_sets`. A factor rooted at a vertex or an arc can be a weight on a vertex or
an arc of an atom.

Arrows and types are weights too. The marks of one vertex or one edge are a *given* factor: it is 0
or 1, and is read from the host instead of being counted. So atoms have no marks.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from rootcount.patterns.marks import SIZES, Demand, Mark, has_values
from rootcount.patterns.small import Small, components, mask_of, members, neighbours
from rootcount.patterns.symmetry import canonical, canonical_labelling, move_mask
from rootcount.plan.tables import Kind, kind_of

#: Given factors that are the number of a vertex's type, and of an arc's state.
VERTEX_CODE = Small((0,), (0,), (Mark((0,), Demand.STATE),))
ARC_CODE = Small.of(2, [(0, 1)], (0, 1)).marked((Mark((0, 1), Demand.STATE),))
#: The size of a vertex's class of twins.
SIZE = Small((0,), (0,), (Mark((0,), Demand.VALUE, SIZES),))
#: A placeholder weight on a detour, which means that the detour's sum is left out of the product.
LEFT_OUT = Small(())


class PlacedFactor(NamedTuple):
    """A factor, with its roots on the vertices `at` of another graph."""

    at: tuple[int, ...]
    factor: Small

    def moved(self, image: Sequence[int]) -> "PlacedFactor":
        at = tuple([image[v] for v in self.at])
        if len(at) == 2 and at[0] > at[1] and _reversed(self.factor) == self.factor:
            at = at[::-1]
        return PlacedFactor(at, self.factor)


class Placement(NamedTuple):
    """The vertices of an atom that are the roots of a count, and the weights that lie on it."""

    roots: tuple[int, ...]
    weights: tuple[PlacedFactor, ...]

    def moved(self, image: Sequence[int]) -> "Placement":
        """Rename the vertices of both the roots and the weights by `image`."""
        weights = sorted([weight.moved(image) for weight in self.weights])
        return Placement(tuple([image[r] for r in self.roots]), tuple(weights))

    @property
    def touched(self) -> int:
        return mask_of(self.roots) | mask_of(v for weight in self.weights for v in weight.at)


@lru_cache(maxsize=1 << 14)
def _reversed(factor: Small) -> Small:
    return canonical(factor.rooted(*factor.roots[::-1]))


def is_symmetric(factor: Small) -> bool:
    """Whether a factor is rooted at an arc, and has the same value in both directions."""
    return kind_of(factor) is Kind.ARC and _reversed(factor) == factor


def fits_an_edge(factor: Small) -> bool:
    """Rule *store an edge once*: whether a factor is small and symmetric, so needs a row per edge.

    Both arcs add to the one row, so it holds twice the count. That is at most twice the square of
    the top degree, which also fits a narrower integer than the other counts need.
    """
    return factor.order <= 4 and is_symmetric(factor) and not has_values(factor.marks)


def _placed(graph: Small, at: tuple[int, ...]) -> PlacedFactor:
    """Place a rooted graph at `at` as a canonical factor, one for both directions of an arc."""
    factor = canonical(graph)
    if kind_of(factor) is Kind.ARC and _reversed(factor) < factor:
        return PlacedFactor(at[::-1], _reversed(factor))
    return PlacedFactor(at, factor)


def _weight(graph: Small, part: int, at: tuple[int, ...]) -> PlacedFactor:
    """The subgraph on `part` and `at`, as a factor at `at`, without the marks on `at` itself."""
    piece = graph.induced(part | mask_of(at), at)
    if piece.marks and kind_of(piece) is not Kind.TUPLE:
        inner = ~mask_of(piece.roots)
        piece = piece.marked(tuple(mark for mark in piece.marks if mask_of(mark.at) & inner))
    return _placed(piece, at)


def given_weights(graph: Small, within: int) -> list[PlacedFactor]:
    """Turn the marks among the vertices `within` into given factors on vertices and edges."""
    groups: dict[tuple[int, ...], list[Mark]] = defaultdict(list)
    for mark in graph.marks:
        if not (place := mask_of(mark.at)) & ~within:
            apart = (mark.demand, mark.number) if mark.demand.is_factor else ()
            way = mark.at if apart and mark.demand is not Demand.EDGE_VALUE else ()
            groups[place, *apart, *way].append(mark)
    found = []
    for (place, *_), marks in sorted(groups.items()):
        own = graph.marked(tuple(mark._replace(power=1) for mark in marks))
        found += [_placed(own.induced(place, members(place)), members(place))] * marks[0].power
    return found


def is_given(factor: Small) -> bool:
    bare = factor.order == len(factor.roots)
    return bool(factor.marks) and bare and kind_of(factor) is not Kind.TUPLE


def _hanging(
    graph: Small, clique: tuple[int, ...], within: int
) -> Iterator[tuple[int, PlacedFactor]]:
    """Remove `clique` from `within`, and yield each component with its factor on the clique."""
    for part in components(graph.adjacency, within & ~mask_of(clique)):
        at = tuple(v for v in clique if graph.adjacency[v] & part)
        yield part, _weight(graph, part, at)


@lru_cache(maxsize=1 << 14)
def factors(term: Small, rows: Kind) -> tuple[PlacedFactor, ...]:
    """Split a term at its roots into factors that multiply. Each `at` indexes the term's roots."""
    found = []
    for part in components(term.adjacency, term.everything):
        roots = tuple(r for r in term.roots if part >> r & 1)
        whole = _weight(term, part, roots)
        if kind_of(whole.factor) in (Kind.TOTAL, Kind.TUPLE):
            found += [whole] if part.bit_count() > 1 or not roots else []
            continue
        pieces = [weight for _, weight in _hanging(term, roots, part)]
        if len(roots) == 2 and rows is Kind.TUPLE:
            pieces.append(_weight(term, 0, roots))  # not every row is an arc: test for the edge
        found += pieces + given_weights(term, mask_of(roots))
    position = {r: i for i, r in enumerate(term.roots)}
    return tuple(sorted(PlacedFactor(tuple(position[v] for v in w.at), w.factor) for w in found))


@lru_cache(maxsize=1 << 12)
def _separations(adjacency: tuple[int, ...]) -> list[tuple[int, list[int]]]:
    """Each separating vertex or edge, with the components that are adjacent to all its vertices."""
    graph = Small(adjacency)
    cliques = [1 << v for v in range(graph.order)] + [mask_of(edge) for edge in graph.edges]
    found = []
    for clique in cliques:
        parts = components(adjacency, graph.everything & ~clique)
        sides = [part for part in parts if neighbours(adjacency, part) == clique]
        if len(sides) > 1:
            found.append((clique, sides))
    return found


def _core(graph: Small, kept: int) -> tuple[int, list[tuple[int, int]]]:
    """Cut off what a vertex or edge separates from `kept`. Returns the core, and the pieces."""
    cuts = [
        (clique, [side for side in sides if not side & kept])
        for clique, sides in _separations(graph.adjacency)
    ]
    core, pieces = graph.everything, []
    for clique, sides in sorted(cuts, key=lambda cut: -sum(cut[1]).bit_count()):
        if not (clique | sum(sides)) & ~core:
            core &= ~sum(sides)
            pieces += [(side, clique) for side in sides]
    return core, pieces


def _split(factor: Small) -> tuple[int, list[tuple[int, int]]]:
    if factor.roots or factor.order == 1:
        return _core(factor, mask_of(factor.roots))
    # With no root to work towards, keep the largest atom, which then needs no reverse pass.
    cores = (_core(factor, mask_of(edge)) for edge in factor.edges)
    return max(cores, key=lambda found: (found[0].bit_count(), factor.induced(found[0]).size))


@lru_cache(maxsize=1 << 14)
def cut(factor: Small) -> tuple[Small, Placement]:
    """Cut a factor into its atom and the weights on it. The atom is rooted only for a tuple.

    >>> atom, placement = cut(Small.of(4, [(0, 1), (1, 2), (2, 0), (2, 3)], [0]))
    >>> print(atom, "with", *(weight.factor for weight in placement.weights))
    0-1 0-2 1-2 with 0-1 at 0
    """
    if not factor.connected:
        return _cut_apart(factor)
    core, pieces = _split(factor)
    bound = factor.roots if kind_of(factor) is Kind.TUPLE else ()
    atom, renaming = canonical_labelling(factor.marked(()).induced(core, bound))
    image = [0] * factor.order
    for v, new in zip(members(core), renaming, strict=True):
        image[v] = new
    weights = [_weight(factor, side, members(clique)) for side, clique in pieces]
    weights += given_weights(factor, core)
    return atom, Placement(factor.roots, tuple(weights)).moved(image)


def _cut_apart(term: Small) -> tuple[Small, Placement]:
    """Cut a disconnected term: the rooted or largest component, weighted by the others' totals."""
    parts = components(term.adjacency, term.everything)
    *others, main = sorted(parts, key=lambda part: (part & mask_of(term.roots), part.bit_count()))
    atom, (roots, weights) = cut(canonical(term.induced(main, term.roots)))
    totals = (PlacedFactor((), canonical(term.induced(part))) for part in others)
    return atom, Placement(roots, tuple(sorted([*weights, *totals])))


def twins(atom: Small) -> tuple[int, ...]:
    """The classes of non-root vertices that have the same neighbours, as masks of two or more."""
    classes: dict[int, int] = {}
    for v in members(atom.everything & ~mask_of(atom.roots)):
        classes[atom.adjacency[v]] = classes.get(atom.adjacency[v], 0) | 1 << v
    return tuple(group for group in classes.values() if group.bit_count() > 1)


def can_merge(atom: Small, vertices: int, distinct: Iterable[int]) -> bool:
    """Whether a map that keeps the `distinct` sets distinct can send `vertices` to one place."""
    is_independent = not any(atom.adjacency[v] & vertices for v in members(vertices))
    return is_independent and all((group & vertices).bit_count() < 2 for group in distinct)


@lru_cache(maxsize=1 << 12)
def detour_of(atom: Small) -> tuple[int, int]:
    """Rule *keep a detour apart*: the masks of the atom's detour and of its rivals, or (0, 0).

    A *detour* has two neighbours, its ends, and no twin. Other vertices join its ends too: its
    *rivals*, any two of which are adjacent or twins. In a sparse host most maps would put it on a
    rival, and they can be skipped. If an atom has several, the rule would leave too few good nests.
    """
    classes, found = twins(atom), []
    for v in members(atom.everything & ~sum(classes)):
        if atom.degree(v) == 2 and not atom.roots:
            left, right = members(atom.adjacency[v])
            rivals = atom.adjacency[left] & atom.adjacency[right] ^ 1 << v
            pairs = map(mask_of, combinations(members(rivals), 2))
            if rivals and not any(can_merge(atom, pair, classes) for pair in pairs):
                found.append((1 << v, rivals))
    return found[0] if len(found) == 1 else (0, 0)


def distinct_sets(atom: Small) -> tuple[int, ...]:
    """The sets of an atom's vertices that every map keeps distinct."""
    return tuple(filter(None, (*twins(atom), sum(detour_of(atom)))))


def kept_distinct(term: Small) -> Iterator[int]:
    """The sets of a term's vertices that its maps keep distinct, over all its atoms, as masks."""

    def classes(part: int, roots: tuple[int, ...]) -> Iterator[int]:
        graph, names = term.induced(part, roots), members(part)
        core, pieces = _split(graph)
        atom = graph.induced(core, graph.roots if kind_of(graph) is Kind.TUPLE else ())
        for group in distinct_sets(atom):
            yield move_mask(move_mask(group, members(core)), names)
        for side, clique in pieces:
            yield from classes(move_mask(side | clique, names), members(move_mask(clique, names)))

    for part in components(term.adjacency, term.everything):
        yield from classes(part, tuple(r for r in term.roots if part >> r & 1))
