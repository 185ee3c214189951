"""The public `Pattern`: a small graph with roots and a name."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Set
from dataclasses import KW_ONLY, dataclass, field
from itertools import pairwise, starmap
from operator import index
from string import ascii_lowercase
from typing import TYPE_CHECKING

from rootcount.errors import InputError
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical_labelling
from rootcount.system.values import as_text

if TYPE_CHECKING:
    from rootcount.draw.picture import Picture

MAX_ORDER = 10
#: The most vertices in a pattern that is a cycle.
MAX_LENGTH = 24
MARK_FIELDS = ("arcs", "vertex_types", "edge_types", "arc_types", "non_edges", "non_arcs")


def too_large(what: str) -> InputError:
    return InputError(f"{what}; a pattern can have at most {MAX_ORDER} vertices")


def _ends(u: int, v: int) -> tuple[int, int]:
    return (index(u), index(v)) if u < v else (index(v), index(u))


def _type(kind: object) -> str:
    if kind is None:
        raise TypeError
    return as_text(kind)


def _quoted(kind: str, bare: str = r"\w+") -> str:
    return kind if re.fullmatch(bare, kind) else '"' + re.sub(r'(["\\])', r"\\\1", kind) + '"'


def _link(left: bool, kind: str | None, right: bool) -> str:
    shaft = "-" if kind is None else "-[" + _quoted(kind, r"[\w+.-]+") + "]-"
    return ("<" if left else "") + shaft + (">" if right else "")


@dataclass(frozen=True, repr=False)
class Pattern:
    """A small graph to count, on the vertices 0 to `order` - 1, some of which are roots.

    You rarely build one: wherever a pattern is expected, text such as `"a-b-c-a"` will do. Results
    describe their columns with patterns. Each argument becomes the attribute of the same name.

    Edges may have directions and types, and vertices may have types. A pattern may also forbid
    edges and arcs. Two patterns are equal if they have the same edges, roots and conditions by
    vertex number, whatever their names. `str` writes a pattern as text, and a notebook draws it.

    >>> paw = Pattern(4, ((0, 1), (1, 2), (2, 0), (2, 3)), roots=(3,))
    >>> paw
    <Pattern a-b-c-a c-d at d>
    >>> paw.edges
    ((0, 1), (0, 2), (1, 2), (2, 3))
    >>> Pattern(3, (), arcs=((0, 1),), arc_types=((2, 1, "binds"),), vertex_types=("X", None, None))
    <Pattern a:X->b<-[binds]-c>
    >>> Pattern(3, ((0, 1), (1, 2)), non_edges=((0, 2),))
    <Pattern a-b-c a!-c>
    """

    #: The number of vertices.
    order: int
    #: Every adjacent pair `(u, v)` with u < v, with or without an arrow or a type, sorted.
    edges: tuple[tuple[int, int], ...]
    #: The vertices at which copies are counted.
    roots: tuple[int, ...] = ()
    #: Whether the two roots are the ends of an edge in either direction, as in the `e` columns.
    per_edge: bool = False
    #: The name of its census column or its shape, such as "o3" or "C5", if it has one.
    name: str = field(default="", compare=False)
    #: The name of each vertex. By default a, b, c and so on.
    vertices: tuple[str, ...] = field(default=(), compare=False)
    _: KW_ONLY
    #: Each `(u, v)` that needs an arc from u to v, including those of `arc_types`, sorted.
    arcs: tuple[tuple[int, int], ...] = ()
    #: The type that each vertex needs, or None for any. It is empty if no vertex needs one.
    vertex_types: tuple[str | None, ...] = ()
    #: Each `(u, v, type)` that needs that type in either direction, unless `arc_types` implies it.
    edge_types: tuple[tuple[int, int, str], ...] = ()
    #: Each `(u, v, type)` that needs an arc of that type from u to v.
    arc_types: tuple[tuple[int, int, str], ...] = ()
    #: Each `(u, v)` with u < v that must not be adjacent, including pairs with both arcs forbidden.
    non_edges: tuple[tuple[int, int], ...] = ()
    #: Each other `(u, v)` that must have no arc from u to v.
    non_arcs: tuple[tuple[int, int], ...] = ()

    def __post_init__(self) -> None:
        marked = self._normalise_marks()
        try:
            order = index(self.order)
            edges = {_ends(u, v) for u, v in (*self.edges, *marked)}
            roots = tuple(map(index, self.roots))
            vertices = tuple(map(str, self.vertices)) or tuple(ascii_lowercase[:order])
        except (TypeError, ValueError):
            raise InputError(
                "a Pattern takes its number of vertices, pairs of vertex numbers, and root numbers"
            ) from None
        self._set(order=order, edges=tuple(sorted(edges)), roots=roots, vertices=vertices)
        self._set(per_edge=bool(self.per_edge))
        self._check()
        self._normalise_forbidden()

    def _set(self, **fields: object) -> None:
        vars(self).update(fields)  # The class is frozen, so assigning would fail.

    def _normalise_marks(self) -> list[tuple[int, int]]:
        """Normalise the arrows and types, and return the pairs of vertices that have any."""
        marks = self.arcs, self.vertex_types, self.edge_types, self.arc_types
        if all(type(mark) is tuple and not mark for mark in marks):
            return []
        try:
            arc_types = {(index(u), index(v), _type(kind)) for u, v, kind in self.arc_types}
            arcs = {(index(u), index(v)) for u, v in self.arcs} | {(u, v) for u, v, _ in arc_types}
            edge_types = {(*_ends(u, v), _type(kind)) for u, v, kind in self.edge_types}
            if isinstance(self.vertex_types, str | Mapping | Set):
                raise TypeError
            kinds = tuple(None if kind is None else _type(kind) for kind in self.vertex_types)
        except (TypeError, ValueError):
            raise InputError(
                "a Pattern takes arcs as pairs of vertex numbers, edge_types and arc_types as "
                "such pairs followed by a type, and vertex_types as a type or None for each vertex"
            ) from None
        if kinds and len(kinds) != self.order:
            raise InputError(f"the pattern has {self.order} vertices but {len(kinds)} vertex_types")
        edge_types -= {(*_ends(u, v), kind) for u, v, kind in arc_types}
        self._set(arcs=tuple(sorted(arcs)), vertex_types=kinds if set(kinds) != {None} else ())
        self._set(edge_types=tuple(sorted(edge_types)), arc_types=tuple(sorted(arc_types)))
        return [*arcs, *((u, v) for u, v, _ in edge_types)]

    def _normalise_forbidden(self) -> None:
        """Normalise the forbidden edges and arcs, so that equivalent patterns compare equal."""
        if all(type(pairs) is tuple and not pairs for pairs in (self.non_edges, self.non_arcs)):
            return
        try:
            apart = {(index(u), index(v)) for u, v in self.non_edges}
            barred = {(index(u), index(v)) for u, v in self.non_arcs}
        except (TypeError, ValueError):
            raise InputError(
                "a Pattern takes non_edges and non_arcs as pairs of vertex numbers"
            ) from None
        barred |= apart | {(v, u) for u, v in apart}
        for u, v in sorted(barred):
            self._check_pair(u, v)
            is_apart = (v, u) in barred
            if (u, v) in self.arcs or (is_apart and _ends(u, v) in self.edges):
                link = f"{self.vertices[u]}{'-' if is_apart else '->'}{self.vertices[v]}"
                raise InputError(
                    f"the pattern contradicts itself: it both needs and forbids {link}. Drop one "
                    "of the two; a one-way arc is written a->b b!->a"
                )
        one_way = {(u, v) for u, v in barred if (v, u) not in barred}
        non_edges = {_ends(u, v) for u, v in barred - one_way}
        self._set(non_edges=tuple(sorted(non_edges)), non_arcs=tuple(sorted(one_way)))
        # An edge with one direction forbidden becomes an arc the other way, with the edge's types.
        forced = {_ends(u, v): (v, u) for u, v in one_way if _ends(u, v) in self.edges}
        typed = [(*forced[u, v], kind) for u, v, kind in self.edge_types if (u, v) in forced]
        self._set(arcs=(*self.arcs, *forced.values()), arc_types=(*self.arc_types, *typed))
        self._normalise_marks()

    @property
    def _is_cycle_in_order(self) -> bool:
        return set(self.edges) == {_ends(v, (v + 1) % self.order) for v in range(self.order)}

    def _check(self) -> None:
        order, names = self.order, self.vertices
        if order < 1:
            raise InputError("a pattern needs at least one vertex")
        if order > MAX_ORDER and not (order <= MAX_LENGTH and self._is_cycle_in_order):
            raise too_large(f"the pattern has {order} vertices")
        if not len(names) == len(set(names)) == order:
            raise InputError(f"the pattern needs {order} different vertex names, and has {names}")
        for u, v in self.edges:
            self._check_pair(u, v)
        for root in self.roots:
            if not 0 <= root < order:
                raise InputError(f"the root {root} is outside 0..{order - 1}")
            if self.roots.count(root) > 1:
                raise InputError(f"the root {names[root]!r} is given twice; roots must differ")
        if self.per_edge and tuple(sorted(self.roots)) not in self.edges:
            raise InputError("a pattern counted per edge needs the two ends of an edge as roots")

    def _check_pair(self, u: int, v: int) -> None:
        if not (0 <= u < self.order and 0 <= v < self.order):
            raise InputError(f"the edge {(u, v)} has an end outside 0..{self.order - 1}")
        if u == v:
            raise InputError(f"the pattern has a loop at {self.vertices[u]!r}; it must be simple")

    @property
    def directed(self) -> bool:
        """Whether the pattern requires or forbids any arc."""
        return bool(self.arcs or self.non_arcs)

    @property
    def typed(self) -> bool:
        """Whether the pattern requires a type on any vertex, edge or arc."""
        return bool(self.vertex_types or self.edge_types or self.arc_types)

    def _links(self, u: int, v: int) -> list[str]:
        """The link symbols, such as "->", to print from u to v: one for each type on the pair."""
        onward = {kind for *ends, kind in self.arc_types if ends == [u, v]}
        back = {kind for *ends, kind in self.arc_types if ends == [v, u]}
        links = [_link(kind in back, kind, kind in onward) for kind in sorted(onward | back)]
        left, right = (v, u) in self.arcs and not back, (u, v) in self.arcs and not onward
        if left or right:
            links.append(_link(left, None, right))
        links += [_link(False, kind, False) for *ends, kind in self.edge_types if {*ends} == {u, v}]
        return links or ["-"]

    def _walks(self) -> Iterator[list[int]]:
        left = [edge for edge in self.edges for _ in self._links(*edge)]
        while left:
            walk = list(left.pop(0))
            while edge := next((edge for edge in left if walk[-1] in edge), None):
                left.remove(edge)
                walk.append(sum(edge) - walk[-1])
            yield walk
        linked = set[int]().union(*self.edges, *self.non_edges, *self.non_arcs)
        yield from ([v] for v in range(self.order) if v not in linked)

    def __str__(self) -> str:
        kinds = dict(enumerate(self.vertex_types))
        written: Counter[tuple[int, int]] = Counter()

        def vertex(v: int) -> str:
            kind = kinds.pop(v, None)
            return self.vertices[v] + ("" if kind is None else f":{_quoted(kind)}")

        def step(u: int, v: int) -> str:
            written[_ends(u, v)] += 1
            return self._links(u, v)[written[_ends(u, v)] - 1] + vertex(v)

        walks = [vertex(w[0]) + "".join(starmap(step, pairwise(w))) for w in self._walks()]
        walks += [f"{vertex(u)}!-{vertex(v)}" for u, v in self.non_edges]
        walks += [f"{vertex(u)}!->{vertex(v)}" for u, v in self.non_arcs]
        return " ".join(walks)

    def __repr__(self) -> str:
        name = "" if self.name in ("", str(self)) else f"{self.name}: "
        roots = [self.vertices[root] for root in self.roots]
        place = f"the edge {'-'.join(roots)}" if self.per_edge else ",".join(roots)
        text = f"<Pattern {name}{self}{f' at {place}' if roots else ''}>"
        return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)

    def _repr_svg_(self) -> str | None:
        try:
            from rootcount.draw.sheet import as_svg
        except ImportError:
            return None  # Without the `plot` extra, a notebook falls back on the text.
        return as_svg(picture(self))


def forbids(pattern: Pattern) -> bool:
    """Whether the pattern has a forbidden edge or arc."""
    return bool(pattern.non_edges or pattern.non_arcs)


def stored_marks(pattern: Pattern) -> dict[str, object]:
    """The pattern's arrows, types and forbidden edges, as a dict for a result file's metadata."""
    return {name: marks for name in MARK_FIELDS if (marks := getattr(pattern, name))}


def picture(pattern: Pattern) -> "Picture":
    """Convert a pattern to the plain data that `draw` takes. Needs the `plot` extra."""
    from rootcount.draw.picture import Picture

    _, canonical = canonical_labelling(Small.of(pattern.order, pattern.edges))
    return Picture(
        pattern.name,
        pattern.vertices,
        pattern.edges,
        pattern.roots,
        pattern.per_edge,
        tuple(canonical),
        *(getattr(pattern, name) for name in MARK_FIELDS),
    )
