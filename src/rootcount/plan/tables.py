"""Descriptions of the tables that a plan fills: what indexes their rows, and their lanes."""

from enum import StrEnum
from typing import NamedTuple

from rootcount.patterns.small import Small


class Kind(StrEnum):
    """What indexes the rows of a count or a table: nothing, a vertex, an arc, and so on."""

    TOTAL = "total"
    VERTEX = "vertex"
    ARC = "arc"
    #: Only of tables: twice the count at either arc of an edge. See `fits_an_edge`.
    EDGE = "edge"
    TUPLE = "tuple"
    #: No count at all: the tuples are handed out as they are found.
    LIST = "list"
    #: A row for each ordered pair of vertices.
    MATRIX = "matrix"


def kind_of(graph: Small) -> Kind:
    match graph.roots:
        case ():
            return Kind.TOTAL
        case (_,):
            return Kind.VERTEX
        case (u, v) if graph.adjacent(u, v):
            return Kind.ARC
    return Kind.TUPLE


class Table(NamedTuple):
    kind: Kind
    #: The number of its columns.
    lanes: int
    #: How many vertices index a row.
    roots: int


class Slot(NamedTuple):
    """One column of one of a plan's tables."""

    table: int
    lane: int
