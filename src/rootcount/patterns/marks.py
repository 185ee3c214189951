"""Marks: the arrows, types and weights that a pattern asks of the host's vertices and arcs."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

#: In place of a type's number: an arc of any type.
ANY = -1
#: The lane of a vertex's value that is the size of its class of twins in the host.
SIZES = -2


class Demand(IntEnum):
    VERTEX = 0  # the vertex has the type
    ARC = 1  # there is an arc of the type
    NO_ARC = 2  # there is no arc; the pair need not be an edge of the pattern
    EITHER = 3  # there is an arc of the type in either direction; both arcs carry the mark
    APART = 4  # the two vertices are not adjacent; both arcs carry the mark
    STATE = 5  # the arc is in the state that `number` gives; its reverse has a mark too
    # The others are factors, which are read from the lane that the mark's `number` gives.
    FLAG = 6  # a factor that is 0 or 1
    VALUE = 7
    EDGE_VALUE = 8  # a value that is the same in both directions; both arcs carry the mark

    @property
    def is_factor(self) -> bool:
        """Whether the mark is a number read from a lane, rather than a type or an arrow."""
        return self >= Demand.FLAG

    @property
    def is_value(self) -> bool:
        """Whether the mark is an arbitrary number, rather than a condition that is 0 or 1."""
        return self >= Demand.VALUE


_ARROWS = {
    Demand.ARC: ">",
    Demand.NO_ARC: "!>",
    Demand.EITHER: "~",
    Demand.APART: "!-",
    Demand.STATE: "=",
}


class Mark(NamedTuple):
    """A condition or weight on one vertex `(v,)` or one arc `(u, v)` of a pattern."""

    at: tuple[int, ...]
    demand: Demand
    #: Which type, state or lane is meant, as the demand says. Types are numbered within a query, so
    #: that one program serves any names. For a host's weights, m means their m-th root.
    number: int = ANY
    #: The exponent of a value.
    power: int = 1

    def __str__(self) -> str:
        if self.demand.is_factor:
            power = f"^{self.power}" if self.power > 1 else ""
            return f"w{self.number}({','.join(map(str, self.at))}){power}"
        if self.demand is Demand.VERTEX:
            return f"{self.at[0]}:t{self.number}"
        arrow = _ARROWS[self.demand]
        return f"{self.at[0]}{arrow}{self.at[1]}" + (
            f":t{self.number}" if self.number != ANY else ""
        )


PatternMarks = tuple[Mark, ...]


def tidy(marks: Iterable[Mark]) -> PatternMarks:
    """Sort marks and merge repeats: equal conditions become one, and equal values a power.

    >>> print(*tidy([Mark((0,), Demand.FLAG, 0), Mark((0,), Demand.VALUE, 1)] * 2))
    w0(0) w1(0)^2
    """
    found: list[Mark] = []
    for mark in sorted(marks):
        if not found or found[-1][:3] != mark[:3]:
            found.append(mark)
        elif mark.demand.is_value:
            found[-1] = mark._replace(power=found[-1].power + mark.power)
    return tuple(found)


def moved(marks: PatternMarks, image: Sequence[int] | dict[int, int]) -> PatternMarks:
    return tidy([Mark(tuple([image[v] for v in at]), a, b, c) for at, a, b, c in marks])


def both_ways(u: int, v: int, demand: Demand, type_: int = ANY) -> PatternMarks:
    return Mark((u, v), demand, type_), Mark((v, u), demand, type_)


def has_values(marks: PatternMarks) -> bool:
    return any(mark.demand.is_value for mark in marks)


def possible(marks: PatternMarks) -> bool:
    """Whether the marks are consistent: one type or state per place, and an arc left per edge.

    >>> possible((Mark((0,), Demand.VERTEX, 0), Mark((0,), Demand.VERTEX, 1)))
    False
    """
    typed = [mark.at for mark in marks if mark.demand in (Demand.VERTEX, Demand.STATE)]
    barred = {mark.at for mark in marks if mark.demand is Demand.NO_ARC}
    if len(set(typed)) < len(typed) or any(at[::-1] in barred for at in barred):
        return False
    return not any(mark.at in barred for mark in marks if mark.demand is Demand.ARC)


def without_reverses(marks: PatternMarks) -> PatternMarks:
    """Add marks that forbid the reverse of each one-way arc, as an induced copy requires."""
    arcs = {mark.at for mark in marks if mark.demand is Demand.ARC}
    return tidy([*marks, *(Mark(at[::-1], Demand.NO_ARC) for at in arcs if at[::-1] not in arcs)])
