"""The planner's output: loop nests as immutable trees, which print as pseudo-code."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from string import ascii_lowercase
from typing import NamedTuple

from rootcount.patterns.small import members
from rootcount.plan.atoms.cutting import PlacedFactor


class Space(StrEnum):
    """The set that a loop's vertex is drawn from. The anchor's neighbours are numbered from 0."""

    ALL = "all"
    NEAR = "near"  # the anchor's neighbours
    LOWER = "lower"  # those of them that rank below it


class Domain(NamedTuple):
    """The vertices of `space` that are adjacent to all of `rows` and rank below `bound`."""

    space: Space
    rows: tuple[int, ...] = ()
    bound: int | None = None


class Owners(NamedTuple):
    """The set of near or far vertices that have a neighbour in `space`, or two if `shared`."""

    space: Space
    far: bool
    shared: bool


class Reach(NamedTuple):
    """A loop's test that its vertex is at most `most` steps from the anchor."""

    most: int
    #: The radius of the nest's one breadth-first search, and whether that stays below the anchor.
    radius: int
    low: bool


class Need(NamedTuple):
    """A loop's test that the size of a set, or a table's entry, is at least `least`."""

    where: "Domain | Owners | Part"
    least: int


@dataclass(frozen=True, eq=False)
class Step:
    """One loop of a nest: it binds a vertex, and multiplies the sums that then are independent."""

    vertex: int
    domain: Domain
    #: If given, the loop takes only these vertices of its domain, or the keys of this table.
    support: "Owners | Part | None" = None
    needs: tuple[Need, ...] = ()
    parts: "tuple[Part, ...]" = ()
    #: The next loop on the way to a table's key, or to the roots of a tuple.
    then: "Step | None" = None
    #: Bound vertices that this one must differ from, and those that it must not be adjacent to.
    unlike: tuple[int, ...] = ()
    apart: tuple[int, ...] = ()
    reach: Reach | None = None
    #: If given, the loop skips its vertex unless all the weights of one of these are non-zero.
    guard: tuple[tuple[PlacedFactor, ...], ...] = ()


@dataclass(frozen=True, eq=False)
class Part:
    """A sum over a connected set of a shape's vertices, given the vertices already bound."""

    vertices: int
    step: Step
    #: Twins that are all summed by the loop of the first of them, or the detour alone.
    pool: tuple[int, ...] = ()
    #: If given, the sum is a table, filled once for each value of this outer vertex and keyed by
    #: the vertex of the step that holds the part. Otherwise it is summed in place.
    scope: int | None = None
    #: Whether additions at its roots wait until the end, to be made once for each outer vertex.
    deferred: bool = False
    #: If its pool is a detour: how many of the places that it sums are taken by rivals.
    taken: int = 0


def _name(vertex: int) -> str:
    return ascii_lowercase[vertex]


def _table(part: Part) -> str:
    return "T_" + "".join(map(_name, members(part.vertices)))


def _domain(domain: Domain) -> str:
    space = {Space.ALL: [], Space.NEAR: ["N(a)"], Space.LOWER: ["N(a)<a"]}[domain.space]
    text = " & ".join(space + [f"N({_name(row)})" for row in domain.rows]) or "V"
    return text if domain.bound is None else f"{text} below {_name(domain.bound)}"


def _owners(owners: Owners) -> str:
    among = "V" if owners.far else "N(a)"
    return f"{{{among} with {1 + owners.shared}+ in {_domain(Domain(owners.space))}}}"


def _size(what: Domain | Owners | Part, key: str) -> str:
    if isinstance(what, Part):
        return f"{_table(what)}[{key}]"
    return f"|{_domain(what) if isinstance(what, Domain) else _owners(what)}|"


def _lines(step: Step) -> Iterator[str]:
    name = _name(step.vertex)
    where, table = _domain(step.domain), step.support if isinstance(step.support, Part) else None
    if isinstance(step.support, Owners):
        where = f"{_owners(step.support)} & {where}"
    elif table:
        where = f"keys of {_table(table)}"
    tests = [f"{name} != {_name(v)}" for v in step.unlike]
    tests += [f"{name} not in N({_name(v)})" for v in step.apart]
    tests += [f"{_size(what, name)} >= {least}" for what, least in step.needs]
    tests += [f"distance(a, {name}) <= {step.reach.most}"] if step.reach else []
    tests += ["the marks so far can hold"] if step.guard else []
    yield f"for {name} in {where}" + (" if " + " and ".join(tests) if tests else "")
    extra = [table] if table and table not in step.parts else []
    for part in (*extra, *step.parts):
        pool = f", for {len(part.pool)} distinct twins" if len(part.pool) > 1 else ""
        pool += f", less {part.taken} taken by rivals" if part.taken else ""
        if part.scope is None:
            deferred = ", with its roots deferred" if part.deferred else ""
            yield f"  times sum{pool}{deferred}:"
        else:
            use = "times" if part in step.parts else "with"
            yield f"  {use} {_table(part)}[{name}]{pool}, filled once per {_name(part.scope)}:"
        yield from (f"    {line}" for line in _lines(part.step))
    if step.then:
        yield from (f"  {line}" for line in _lines(step.then))


def pseudo_code(step: Step) -> str:
    return "\n".join(_lines(step))
