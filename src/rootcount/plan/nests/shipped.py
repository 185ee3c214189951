"""Read and write the nests that ship with the package, so that a census needs no search.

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

#: The files of nests: for search problems of up to six vertices, and for atoms of seven.
SIX, SEVEN = (Path(__file__).with_name(name) for name in ("order_six.txt", "order_seven.txt"))


class SearchProblem(NamedTuple):
    """The input of the search for an atom's nests, and the key of a shipped result."""

    atom: Small
    #: The vertices that each placement puts a root or a weight on.
    touched: frozenset[int]
    load: Workload
    #: As a mask: a vertex that no placement touches, and that may rank anywhere. See `with_spare`.
    spare: int = 0

    def __str__(self) -> str:
        spare = " spare" if self.spare else ""
        return f"{self.atom} {sorted(self.touched)} {[*map(int, self.load)]}{spare}"


class Design(NamedTuple):
    breaking: Breaking
    step: Step


class Anchoring(NamedTuple):
    #: The orbit, as a mask, whose highest-ranked vertex is the anchor.
    ranked: int
    #: A nest for each shape.
    designs: tuple[Design, ...]


def _plain(design: Design) -> list[Any]:
    """Convert a design to JSON-ready lists: its breaking, its parts and its first step."""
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
    """The shipped nests for a problem, or for an atom of seven vertices. None if there are none."""
    if line := _lines(SIX if isinstance(subject, SearchProblem) else SEVEN).get(str(subject)):
        ranked, *designs = json.loads(line)
        return Anchoring(ranked, tuple(_restored(*design) for design in designs))
    return None
