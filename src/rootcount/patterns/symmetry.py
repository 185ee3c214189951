"""Canonical forms and automorphisms of small rooted graphs."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from math import prod
from typing import TypeVar

from rootcount.patterns.small import Small, mask_of, members

Permutation = tuple[int, ...]
T = TypeVar("T", bound=Hashable)
# Relations that an automorphism must preserve, each as a bit mask per vertex.
_Layers = Sequence[Sequence[int]]


def _layers(graph: Small) -> _Layers:
    """The relations that an isomorphism must keep: adjacency, and each kind of mark both ways."""
    layers: dict[tuple[int, ...], list[int]] = {}
    for at, demand, type_, power in graph.marks:
        for way in (0, -1):
            rows = layers.setdefault((demand, type_, power, way), [0] * graph.order)
            rows[at[way]] |= 1 << at[~way]
    return [graph.adjacency, *(layers[kind] for kind in sorted(layers))]


def _refine(layers: _Layers, cells: list[int]) -> list[int]:
    """Colour refinement: split the cells of a vertex partition until it is equitable."""
    while True:
        finer = []
        for cell in cells:
            if not cell & (cell - 1):
                finer.append(cell)
                continue
            parts: dict[tuple[int, ...], int] = {}
            for v in members(cell):
                profile = tuple([(rows[v] & c).bit_count() for rows in layers for c in cells])
                parts[profile] = parts.get(profile, 0) | 1 << v
            finer += [parts[profile] for profile in sorted(parts, reverse=True)]
        if len(finer) in (len(cells), len(layers[0])):
            return finer
        cells = finer


def _root_cells(graph: Small) -> list[int]:
    cells = [1 << r for r in dict.fromkeys(graph.roots)]
    rest = graph.everything & ~mask_of(graph.roots)
    return [*cells, rest] if rest else cells


def _can_swap(layers: _Layers, u: int, v: int) -> bool:
    others = ~(1 << u | 1 << v)
    return all(
        not (rows[u] ^ rows[v]) & others and rows[u] >> v & 1 == rows[v] >> u & 1 for rows in layers
    )


def _labellings(layers: _Layers, cells: list[int]) -> Iterator[Permutation]:
    """The candidates for the canonical labelling, by individualisation and refinement."""
    cells = _refine(layers, cells)
    if len(cells) == len(layers[0]):
        yield tuple(cells.index(1 << v) for v in range(len(cells)))
        return
    at, cell = next((i, cell) for i, cell in enumerate(cells) if cell & (cell - 1))
    tried: list[int] = []
    for v in members(cell):
        if not any(_can_swap(layers, u, v) for u in tried):
            tried.append(v)
            split = [*cells[:at], 1 << v, cell ^ 1 << v, *cells[at + 1 :]]
            yield from _labellings(layers, split)


@lru_cache(maxsize=1 << 16)
def canonical_labelling(graph: Small) -> tuple[Small, Permutation]:
    """Return a graph's canonical form, and the permutation that gives it. Roots come first.

    The form may change between releases, so nothing that is stored may depend on it.
    """
    return max((graph.mapped(p), p) for p in _labellings(_layers(graph), _root_cells(graph)))


def canonical(graph: Small) -> Small:
    """The canonical form, which is equal for graphs that are isomorphic with roots and marks."""
    return canonical_labelling(graph)[0]


def _extend(layers: _Layers, allowed: Sequence[int], image: list[int]) -> list[int] | None:
    """Extend the partial map `image` to an automorphism with each `v` in `allowed[v]`, or None."""
    v = len(image)
    if v == len(allowed):
        return image
    used = mask_of(image)
    wanted = [mask_of(image[u] for u in members(rows[v]) if u < v) for rows in layers]
    for w in members(allowed[v] & ~used):
        fits = [rows[w] & used for rows in layers] == wanted
        if fits and (whole := _extend(layers, allowed, [*image, w])):
            return whole
    return None


@lru_cache(maxsize=1 << 14)
def stabiliser_chain(graph: Small, *colours: int) -> tuple[tuple[Permutation, ...], ...]:
    """The automorphism group as a stabiliser chain, with coset representatives for each vertex.

    Entry v has one automorphism for each other vertex that v can be mapped to. Each fixes the roots
    and the vertices before v, and maps each bit mask in `colours` to itself.
    """
    cells, layers = _root_cells(graph), _layers(graph)
    for colour in colours:
        cells = [part for cell in cells for part in (cell & colour, cell & ~colour) if part]
    cells = _refine(layers, cells)
    cell_of = [next(cell for cell in cells if cell >> v & 1) for v in range(graph.order)]
    chain = []
    for v in range(graph.order):
        moves = (
            _extend(layers, [*cell_of[:v], 1 << w, *cell_of[v + 1 :]], list(range(v)))
            for w in members(cell_of[v])
            if w > v
        )
        chain.append(tuple(tuple(move) for move in moves if move))
    return tuple(chain)


def generators(graph: Small, *colours: int) -> list[Permutation]:
    """Generators of the automorphisms that fix the roots and preserve each set in `colours`."""
    return [move for moves in stabiliser_chain(graph, *colours) for move in moves]


def automorphism_count(graph: Small) -> int:
    """The number of automorphisms that fix every root."""
    return prod(len(moves) + 1 for moves in stabiliser_chain(graph))


def orbit(start: T, moves: Iterable[Permutation], act: Callable[[T, Permutation], T]) -> list[T]:
    """The orbit of `start` under the group that the permutations `moves` generate."""
    moves = list(moves)
    found, seen = [start], {start}
    for item in found:
        for move in moves:
            image = act(item, move)
            if image not in seen:
                seen.add(image)
                found.append(image)
    return found


def move_mask(mask: int, move: Sequence[int]) -> int:
    return mask_of(move[v] for v in members(mask))


def vertex_orbits(graph: Small) -> list[int]:
    """The orbits of the vertices under the automorphisms that fix the roots, as bit masks."""
    moves = generators(graph)
    return sorted({sum(orbit(1 << v, moves, move_mask)) for v in range(graph.order)})
