"""The public `Pattern`: a small graph with roots and a name."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import index

from rootcount.errors import InputError

MAX_ORDER = 10


def too_large(what: str) -> InputError:
    return InputError(f"{what}; a pattern can have at most {MAX_ORDER} vertices")


@dataclass(frozen=True, repr=False)
class Pattern:
    """A simple graph on the vertices `0 .. order - 1`, some of which are roots.

    Patterns are equal when they have the same edges and roots by number, whatever their names.
    `str` writes the edges as walks. In a notebook a pattern draws itself.

    >>> paw = Pattern(4, ((0, 1), (1, 2), (2, 0), (2, 3)), roots=(3,))
    >>> paw
    <Pattern a-b-c-a c-d at d>
    >>> paw.edges
    ((0, 1), (0, 2), (1, 2), (2, 3))
    """

    order: int
    #: Ascending, each with its lower end first.
    edges: tuple[tuple[int, int], ...]
    roots: tuple[int, ...] = ()
    #: The two roots are the ends of an edge, in either direction, as in the `e` columns.
    per_edge: bool = False
    name: str = field(default="", compare=False)
    #: What the user calls each vertex. By default a, b, c, ...
    vertices: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        try:
            order = index(self.order)
            edges = {(index(u), index(v)) if u < v else (index(v), index(u)) for u, v in self.edges}
            roots = tuple(map(index, self.roots))
            vertices = tuple(map(str, self.vertices)) or tuple("abcdefghij"[:order])
        except (TypeError, ValueError):
            raise InputError(
                "a Pattern takes its number of vertices, pairs of vertex numbers, and root numbers"
            ) from None
        object.__setattr__(self, "order", order)
        object.__setattr__(self, "edges", tuple(sorted(edges)))
        object.__setattr__(self, "roots", roots)
        object.__setattr__(self, "per_edge", bool(self.per_edge))
        object.__setattr__(self, "vertices", vertices)
        self._check()

    def _check(self) -> None:
        order, names = self.order, self.vertices
        if order < 1:
            raise InputError("a pattern needs at least one vertex")
        if order > MAX_ORDER:
            raise too_large(f"the pattern has {order} vertices")
        if not len(names) == len(set(names)) == order:
            raise InputError(f"the pattern needs {order} different vertex names, and has {names}")
        for u, v in self.edges:
            if u < 0 or v >= order:
                raise InputError(f"the edge {(u, v)} has an end outside 0..{order - 1}")
            if u == v:
                raise InputError(f"the pattern has a loop at {names[u]!r}; it must be simple")
        for root in self.roots:
            if not 0 <= root < order:
                raise InputError(f"the root {root} is outside 0..{order - 1}")
            if self.roots.count(root) > 1:
                raise InputError(f"the root {names[root]!r} is given twice; roots must differ")
        if self.per_edge and tuple(sorted(self.roots)) not in self.edges:
            raise InputError("a pattern counted per edge needs the two ends of an edge as roots")

    def _walks(self) -> Iterator[list[int]]:
        left = list(self.edges)
        while left:
            walk = list(left.pop(0))
            while edge := next((edge for edge in left if walk[-1] in edge), None):
                left.remove(edge)
                walk.append(sum(edge) - walk[-1])
            yield walk
        yield from ([v] for v in range(self.order) if not any(v in edge for edge in self.edges))

    def __str__(self) -> str:
        return " ".join("-".join(self.vertices[v] for v in walk) for walk in self._walks())

    def __repr__(self) -> str:
        name = f"{self.name}: " if self.name else ""
        roots = [self.vertices[root] for root in self.roots]
        place = f"the edge {'-'.join(roots)}" if self.per_edge else ",".join(roots)
        text = f"<Pattern {name}{self}{f' at {place}' if roots else ''}>"
        return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)

    def _repr_svg_(self) -> str | None:
        try:
            from rootcount.io.draw.sheet import as_svg
        except ImportError:
            return None  # Without the `plot` extra, a notebook falls back on the text.
        return as_svg(self)
