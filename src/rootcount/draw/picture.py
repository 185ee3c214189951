"""A pattern as plain data, so that drawing need not import the patterns' package."""

from typing import NamedTuple


class Strand(NamedTuple):
    """One of the lines between two vertices. A pair has one for each of its types."""

    #: The two vertices, the lower number first.
    ends: tuple[int, int]
    kind: str | None
    #: The ends that have an arrowhead.
    heads: tuple[int, ...] = ()
    forbidden: bool = False


class Picture(NamedTuple):
    """What is drawn of a pattern. Most fields are those of `Pattern`."""

    name: str
    vertices: tuple[str, ...]
    edges: tuple[tuple[int, int], ...]
    roots: tuple[int, ...]
    #: Whether the two roots are the ends of an edge, in either direction.
    per_edge: bool
    #: Each vertex's number in the canonical form of the edges, so that one shape has one layout.
    canonical: tuple[int, ...]
    arcs: tuple[tuple[int, int], ...] = ()
    vertex_types: tuple[str | None, ...] = ()
    edge_types: tuple[tuple[int, int, str], ...] = ()
    arc_types: tuple[tuple[int, int, str], ...] = ()
    non_edges: tuple[tuple[int, int], ...] = ()
    non_arcs: tuple[tuple[int, int], ...] = ()
    #: Further lines for the caption.
    remarks: tuple[str, ...] = ()

    @property
    def order(self) -> int:
        return len(self.vertices)

    def strands(self) -> list[Strand]:
        typed = {(u, v) for u, v, _ in self.arc_types}
        plain = [(u, v, None) for u, v in self.arcs if (u, v) not in typed]
        found = _arrows([*self.arc_types, *plain])
        found += [Strand((u, v), kind) for u, v, kind in self.edge_types]
        marked = {strand.ends for strand in found}
        found += [Strand(edge, None) for edge in self.edges if edge not in marked]
        absent = [Strand(pair, None) for pair in self.non_edges]
        absent += _arrows([(u, v, None) for u, v in self.non_arcs])
        return found + [strand._replace(forbidden=True) for strand in absent]


def _arrows(arcs: list[tuple[int, int, str | None]]) -> list[Strand]:
    """The lines to draw for these arcs. Two opposite arcs of one type share a line."""
    heads: dict[tuple[tuple[int, int], str | None], list[int]] = {}
    for u, v, kind in arcs:
        heads.setdefault(((min(u, v), max(u, v)), kind), []).append(v)
    return [Strand(ends, kind, tuple(at)) for (ends, kind), at in heads.items()]
