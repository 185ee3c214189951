"""A shape's chosen nest, and those of the censuses, which ship with the package.

Searching them all takes some minutes. `python -m rootcount.plan.shipping` does that.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from rootcount.patterns.small import Small
from rootcount.plan.nests.costs import Workload
from rootcount.plan.nests.nest import Domain, Need, Owners, Part, Space, Step
from rootcount.plan.nests.shapes import Breaking

#: Lines for the briefs of atoms of up to six vertices, and for the atoms of seven.
SIX, SEVEN = (Path(__file__).with_name(name) for name in ("order_six.txt", "order_seven.txt"))


class SearchProblem(NamedTuple):
    """All that the choice of an atom's nests depends on."""

    atom: Small
    #: The vertices that each placement puts a root or a weight on.
    touched: frozenset[int]
    load: Workload
    #: As a mask: a vertex that no placement touches, and that may rank anywhere. See `with_spare`.
    spare: int = 0

    def __str__(self) -> str:
        return f"{self.atom} {sorted(self.touched)} {[*map(int, self.load)]}" + " spare" * bool(
            self.spare
        )


class Design(NamedTuple):
    breaking: Breaking
    step: Step


class Anchoring(NamedTuple):
    #: The vertices of an atom of which the anchor is the highest.
    ranked: int
    #: One for each of their ties.
    designs: tuple[Design, ...]


def _plain(design: Design) -> list[Any]:
    """A design as its breaking, its parts and its first step. A part is named by its place."""
    places: dict[Part, int] = {}
    parts: list[Any] = []

    def plain(what: Any) -> Any:
        if isinstance(what, Step):
            needs = [[plain(where), least] for where, least in what.needs]
            inside = [plain(what.support), needs, list(map(plain, what.parts)), plain(what.then)]
            return [what.vertex, what.domain, *inside]
        if isinstance(what, Part):
            if what not in places:
                rest = what.pool, what.scope, int(what.deferred), what.taken
                parts.append([what.vertices, plain(what.step), *rest])
                places[what] = len(parts) - 1
            return places[what]
        return what

    step = plain(design.step)
    return [design.breaking, parts, step]


def _restored(breaking: list[Any], plain_parts: list[Any], first: list[Any]) -> Design:
    parts: list[Part] = []

    def place(what: Any) -> Any:
        if not isinstance(what, list):
            return None if what is None else parts[what]
        space, second, third = what
        if isinstance(second, list):
            return Domain(Space(space), tuple(second), third)
        return Owners(Space(space), second, third)

    def step(plain: list[Any]) -> Step:
        vertex, domain, support, needs, own, then = plain
        tests = tuple(Need(place(where), least) for where, least in needs)
        inside = tuple(map(place, own)), then and step(then)
        return Step(vertex, place(domain), place(support), tests, *inside)

    for vertices, inner, pool, scope, deferred, taken in plain_parts:
        parts.append(Part(vertices, step(inner), tuple(pool), scope, bool(deferred), taken))
    pools, chains, idle = breaking
    return Design(Breaking(tuple(pools), tuple(chains), idle), step(first))


def as_line(subject: Small | SearchProblem, anchoring: Anchoring) -> str:
    plain = [anchoring.ranked, *map(_plain, anchoring.designs)]
    return f"{subject}\t{json.dumps(plain, separators=(',', ':'))}"


@cache
def _lines(path: Path) -> dict[str, str]:
    lines = path.read_text("utf-8").splitlines()
    return dict(line.split("\t") for line in lines if not line.startswith("#"))


def shipped(subject: Small | SearchProblem) -> Anchoring | None:
    """The nests for a problem, or those that count an atom of seven vertices at each vertex."""
    if line := _lines(SIX if isinstance(subject, SearchProblem) else SEVEN).get(str(subject)):
        ranked, *designs = json.loads(line)
        return Anchoring(ranked, tuple(_restored(*design) for design in designs))
    return None
