"""Glue two patterns together at their roots, giving the pattern that a matrix product counts."""

from string import ascii_lowercase
from typing import Any, NamedTuple

from rootcount.errors import InputError, LimitError
from rootcount.patterns.pattern import MAX_ORDER, Pattern
from rootcount.patterns.symmetry import automorphism_count
from rootcount.patterns.syntax import as_pattern
from rootcount.plan.query import query_of


class BiRooted(NamedTuple):
    """A pattern with a tuple of row roots and one of column roots: the paper's [F, r, s]."""

    pattern: Pattern
    rows: tuple[int, ...]
    cols: tuple[int, ...]

    @property
    def roots(self) -> tuple[int, ...]:
        """The distinct roots, in order of first appearance."""
        return tuple(dict.fromkeys(self.rows + self.cols))

    @property
    def rooted(self) -> Pattern:
        """The pattern, rooted at the distinct row and column roots."""
        return as_pattern(self.pattern, [self.pattern.vertices[root] for root in self.roots])

    @property
    def unrooted(self) -> list[str]:
        """The names of the vertices that are not roots."""
        return [name for v, name in enumerate(self.pattern.vertices) if v not in self.roots]


def automorphisms(pattern: Pattern) -> int:
    """The number of automorphisms that fix every root and keep arrows, types and non-edges."""
    return automorphism_count(query_of((pattern,)).patterns[0])


def links(pattern: Pattern) -> int:
    """The number of vertex pairs on which the pattern requires or forbids an edge or arc."""
    return len(set(map(frozenset, pattern.edges + pattern.non_edges + pattern.non_arcs)))


def overlaid(first: BiRooted, second: BiRooted) -> Pattern:
    """The pattern that an entry-wise product counts: both patterns, with their roots identified."""
    if (len(first.rows), len(first.cols)) != (len(second.rows), len(second.cols)):
        raise InputError(
            "the entry-wise product needs equally many row roots, and column roots, on both "
            f"sides; the left has {len(first.rows)} and {len(first.cols)}, "
            f"and the right {len(second.rows)} and {len(second.cols)}"
        )
    if first.unrooted and second.unrooted:
        raise InputError(
            "the entry-wise product needs every vertex of one pattern to be a root (Proposition "
            f"1.2); {first.unrooted[0]!r} on the left and {second.unrooted[0]!r} on the right are "
            "not, and could coincide"
        )
    return _union(first, first.rows + first.cols, second, second.rows + second.cols)[0]


def chained(first: BiRooted, second: BiRooted) -> BiRooted:
    """The pattern that a matrix product counts: the second glued to the first's column roots."""
    if len(first.cols) != len(second.rows):
        raise InputError(
            "the operator product needs as many column roots on the left as row roots on the "
            f"right; there are {len(first.cols)} and {len(second.rows)}"
        )
    for side, factor in (("left", first), ("right", second)):
        if factor.unrooted:
            raise InputError(
                "the operator product needs every vertex of both patterns to be a root "
                f"(Proposition 1.3); {factor.unrooted[0]!r} on the {side} is not"
            )
    union, image = _union(first, first.cols, second, second.rows)
    result = BiRooted(union, first.rows, tuple(image[root] for root in second.cols))
    return result._replace(pattern=result.rooted)


def _union(
    first: BiRooted, at: tuple[int, ...], second: BiRooted, onto: tuple[int, ...]
) -> tuple[Pattern, dict[int, int]]:
    """Glue two patterns by identifying the vertices `at` of the first with `onto` of the second.

    Returns the union, and the number there of each vertex of the second. The first pattern keeps
    its numbers and names. A name of the second that is already taken becomes the next free letter.
    """
    if [at.index(v) for v in at] != [onto.index(v) for v in onto]:
        raise InputError("a product needs the roots that meet to repeat at the same places")
    image = dict(zip(onto, at, strict=True))
    names = list(first.pattern.vertices)
    for v, name in enumerate(second.pattern.vertices):
        if v not in image:
            image[v] = len(names)
            names.append(next(free for free in (name, *ascii_lowercase) if free not in names))
    if len(names) > MAX_ORDER:
        raise LimitError(
            f"the product's pattern has {len(names)} vertices; the limit is {MAX_ORDER}"
        )
    return _laid_over(first.pattern, second.pattern, image, tuple(names)), image


def _laid_over(
    first: Pattern, second: Pattern, image: dict[int, int], names: tuple[str, ...]
) -> Pattern:
    def moved(links: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple((image[u], image[v], *kind) for u, v, *kind in links)

    kinds = {v: kind for v, kind in enumerate(first.vertex_types) if kind is not None}
    for v, kind in enumerate(second.vertex_types):
        if kind is not None and kinds.setdefault(image[v], kind) != kind:
            raise InputError(
                f"the product's pattern contradicts itself: {names[image[v]]} has the types "
                f"{kinds[image[v]]!r} and {kind!r}, and a vertex has one type"
            )
    return Pattern(
        len(names),
        first.edges + moved(second.edges),
        vertices=names,
        arcs=first.arcs + moved(second.arcs),
        vertex_types=tuple(map(kinds.get, range(len(names)))),
        edge_types=first.edge_types + moved(second.edge_types),
        arc_types=first.arc_types + moved(second.arc_types),
        non_edges=first.non_edges + moved(second.non_edges),
        non_arcs=first.non_arcs + moved(second.non_arcs),
    )
