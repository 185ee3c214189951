"""Small rooted graphs stored as bit masks: the form of a pattern that the planner works on."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from rootcount.patterns.marks import PatternMarks, moved


@cache
def members(mask: int) -> tuple[int, ...]:
    """The vertices in a bit mask, in ascending order."""
    return tuple(v for v in range(mask.bit_length()) if mask >> v & 1)


def mask_of(vertices: Iterable[int]) -> int:
    mask = 0
    for v in vertices:
        mask |= 1 << v
    return mask


def neighbours(adjacency: Sequence[int], part: int) -> int:
    """The bit mask of the vertices outside the mask `part` that have a neighbour in it."""
    mask = 0
    for v in members(part):
        mask |= adjacency[v]
    return mask & ~part


def components(adjacency: Sequence[int], within: int) -> Iterator[int]:
    """Yield the connected components of the subgraph induced on `within`, as bit masks."""
    while within:
        part = frontier = within & -within
        while frontier:
            frontier = neighbours(adjacency, frontier) & within & ~part
            part |= frontier
        yield part
        within &= ~part


class Small(NamedTuple):
    """A pattern as bit masks: `adjacency[v]` has a bit for each neighbour of vertex v.

    `marks` are its conditions on directions, types and weights. Sets of vertices are bit masks too.
    """

    adjacency: tuple[int, ...]
    roots: tuple[int, ...] = ()
    marks: PatternMarks = ()

    @classmethod
    def of(cls, order: int, edges: Iterable[Sequence[int]], roots: Iterable[int] = ()) -> "Small":
        adjacency = [0] * order
        for u, v in edges:
            adjacency[u] |= 1 << v
            adjacency[v] |= 1 << u
        return cls(tuple(adjacency), tuple(roots))

    @property
    def order(self) -> int:
        return len(self.adjacency)

    @property
    def size(self) -> int:
        return sum(map(int.bit_count, self.adjacency)) // 2

    @property
    def connected(self) -> bool:
        return next(components(self.adjacency, self.everything)) == self.everything

    @property
    def is_clique(self) -> bool:
        return 2 * self.size == self.order * (self.order - 1)

    @property
    def is_cycle(self) -> bool:
        return all(row.bit_count() == 2 for row in self.adjacency) and self.connected

    @property
    def is_bipartite(self) -> bool:
        for part in components(self.adjacency, self.everything):
            level, seen = part & -part, 0
            while level:
                if any(self.adjacency[v] & level for v in members(level)):
                    return False
                seen |= level
                level = neighbours(self.adjacency, level) & ~seen
        return True

    @property
    def everything(self) -> int:
        return (1 << len(self.adjacency)) - 1

    @property
    def edges(self) -> tuple[tuple[int, int], ...]:
        return tuple((u, v) for u, row in enumerate(self.adjacency) for v in members(row) if u < v)

    def adjacent(self, u: int, v: int) -> bool:
        return bool(self.adjacency[u] >> v & 1)

    def degree(self, v: int) -> int:
        return self.adjacency[v].bit_count()

    def rooted(self, *roots: int) -> "Small":
        return Small(self.adjacency, roots, self.marks)

    def marked(self, marks: PatternMarks) -> "Small":
        return Small(self.adjacency, self.roots, marks)

    def joined(self, u: int, v: int) -> "Small":
        """A copy of the graph with the edge u-v added."""
        rows = list(self.adjacency)
        rows[u], rows[v] = rows[u] | 1 << v, rows[v] | 1 << u
        return Small(tuple(rows), self.roots, self.marks)

    def mapped(self, image: Sequence[int]) -> "Small":
        """Rename each vertex `v` to `image[v]`. Vertices with the same image are merged."""
        adjacency = [0] * (max(image, default=-1) + 1)
        for u, row in enumerate(self.adjacency):
            for v in members(row):
                adjacency[image[u]] |= 1 << image[v]
        roots = tuple([image[r] for r in self.roots])
        return Small(tuple(adjacency), roots, self.marks and moved(self.marks, image))

    def induced(self, part: int, roots: Iterable[int] = ()) -> "Small":
        """The subgraph induced on the bit mask `part`, with its vertices renumbered in order."""
        kept = members(part)
        rows = (mask_of(map(kept.index, members(self.adjacency[v] & part))) for v in kept)
        marks = tuple(mark for mark in self.marks if not mask_of(mark.at) & ~part)
        marks = marks and moved(marks, {v: i for i, v in enumerate(kept)})
        return Small(tuple(rows), tuple(map(kept.index, roots)), marks)

    def __str__(self) -> str:
        lone = [str(v) for v, row in enumerate(self.adjacency) if not row]
        text = " ".join([f"{u}-{v}" for u, v in self.edges] + lone + [*map(str, self.marks)])
        return f"{text} at {','.join(map(str, self.roots))}" if self.roots else text
