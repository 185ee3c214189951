"""Arrows, types and weights, as the engine sees them: what a pattern asks of the host's parts."""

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
    NO_ARC = 2  # it may stand on a pair that is no edge
    EITHER = 3  # there is one, this way or the other; the mark stands on both ways
    APART = 4  # the two are not adjacent; the mark stands on both ways
    STATE = 5  # the arc is in the state that `number` gives; its reverse has a mark too
    # The others are factors, which are read from the lane that the mark's `number` gives.
    FLAG = 6  # it is 0 or 1
    VALUE = 7
    EDGE_VALUE = 8  # it is the same both ways, and the mark stands on both

    @property
    def is_factor(self) -> bool:
        """Whether the mark is read from a lane of its own."""
        return self >= Demand.FLAG

    @property
    def is_value(self) -> bool:
        """Whether the mark is any number, and not a condition that is 0 or 1."""
        return self >= Demand.VALUE


_ARROWS = {
    Demand.ARC: ">",
    Demand.NO_ARC: "!>",
    Demand.EITHER: "~",
    Demand.APART: "!-",
    Demand.STATE: "=",
}


class Mark(NamedTuple):
    """What a vertex `(v,)` or an arc `(u, v)` of a pattern asks of its place in the host."""

    at: tuple[int, ...]
    demand: Demand
    #: Which type, state or lane is meant, as the demand says. Types are numbered within a query, so
    #: that one program serves any names. The lane of a host's weights is the root that is taken.
    number: int = ANY
    #: How many times a value is a factor.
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
    """In order, and each once. Equal conditions are one, while equal values multiply.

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
    """Whether some host meets them: no place has two types or states, and each edge a way to run.

    >>> possible((Mark((0,), Demand.VERTEX, 0), Mark((0,), Demand.VERTEX, 1)))
    False
    """
    typed = [mark.at for mark in marks if mark.demand in (Demand.VERTEX, Demand.STATE)]
    barred = {mark.at for mark in marks if mark.demand is Demand.NO_ARC}
    if len(set(typed)) < len(typed) or any(at[::-1] in barred for at in barred):
        return False
    return not any(mark.at in barred for mark in marks if mark.demand is Demand.ARC)


def without_reverses(marks: PatternMarks) -> PatternMarks:
    """What *induced* adds: an arc has no reverse, unless that is asked for too."""
    arcs = {mark.at for mark in marks if mark.demand is Demand.ARC}
    return tidy([*marks, *(Mark(at[::-1], Demand.NO_ARC) for at in arcs if at[::-1] not in arcs)])
