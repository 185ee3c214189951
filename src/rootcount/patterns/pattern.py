"""The public `Pattern`: a small graph with roots and a name."""

from dataclasses import dataclass, field

MAX_ORDER = 10


@dataclass(frozen=True)
class Pattern:
    """A simple graph on the vertices `0 .. order - 1`, some of which are roots.

    >>> Pattern(3, ((0, 1), (1, 2)), roots=(0,)).order
    3
    """

    order: int
    edges: tuple[tuple[int, int], ...]
    roots: tuple[int, ...] = ()
    #: The two roots are the ends of an edge, in either direction, as in the `e` columns.
    per_edge: bool = False
    name: str = field(default="", compare=False)
    #: What the user calls each vertex. By default a, b, c, ...
    vertices: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        if not self.vertices:
            object.__setattr__(self, "vertices", tuple("abcdefghij"[: self.order]))
