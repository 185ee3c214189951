"""Search for the censuses' nests, and store them: `python -m rootcount.plan.shipping [seven]`."""

import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from math import inf
from pathlib import Path

from rootcount.patterns.catalogue import columns
from rootcount.patterns.small import Small
from rootcount.patterns.symmetry import canonical
from rootcount.plan.atoms.cutting import cut
from rootcount.plan.nests.anchoring import SHARERS, search
from rootcount.plan.nests.costs import Workload
from rootcount.plan.nests.shipped import SEVEN, SIX, SearchProblem, as_line
from rootcount.plan.planner import Planner
from rootcount.plan.query import query_of
from rootcount.plan.terms.expansion import Expansion

_ORDER = 7
_CENSUSES = [(order, per) for order in (5, 6, 7) for per in ("vertex", "graph")]
_CENSUSES += [(5, "arc"), (6, "arc")]


@cache
def atoms() -> list[Small]:
    graphs = (canonical(Small.of(p.order, p.edges)) for p in columns(_ORDER, "graph"))
    return [graph for graph in graphs if cut(graph)[0].order == _ORDER]


def problems_of(order: int, per: str) -> set[SearchProblem]:
    """The search problems of a census whose atoms have five or six vertices."""
    planner = Planner(Expansion(query_of(columns(order, per))))
    planner.plan()
    return {problem for problem in planner.problems if 4 < problem.atom.order < _ORDER}


def line(subject: Small | SearchProblem) -> str:
    if isinstance(subject, SearchProblem):
        return as_line(subject, search(subject, effort=inf))
    vertices = frozenset(1 << v for v in range(_ORDER))
    problem = SearchProblem(subject, vertices, Workload(1, SHARERS, False))
    return as_line(subject, search(problem, effort=inf))


def _store(path: Path, subjects: Iterable[Small | SearchProblem]) -> None:
    with ProcessPoolExecutor() as pool:
        lines = ["# Written by `python -m rootcount.plan.shipping`.", *pool.map(line, subjects)]
    path.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")


if __name__ == "__main__":
    if sys.argv[1:] == ["seven"]:
        _store(SEVEN, atoms())
    else:
        problems = {problem for census in _CENSUSES for problem in problems_of(*census)}
        _store(SIX, sorted(problems, key=str))
