"""What a drawing needs to know of a pattern."""

from typing import NamedTuple


class Picture(NamedTuple):
    name: str
    #: The name of each vertex.
    vertices: tuple[str, ...]
    edges: tuple[tuple[int, int], ...]
    roots: tuple[int, ...]
    #: The two roots are the ends of an edge, in either direction.
    per_edge: bool
    #: Each vertex's number in the canonical form of the edges, so that one shape has one layout.
    canonical: tuple[int, ...]
    #: As in a `Pattern`.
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
