"""Implement `roots="each"`: a column for every distinct place (orbit) in a pattern.

Takes a question about patterns without roots, and gives the question with each pattern rooted once
in each orbit of its vertices, edges or arcs. The orbits respect arrows, types and forbidden edges,
so the patterns must already have their types.
"""

from collections.abc import Iterator
from dataclasses import replace

from rootcount.errors import InputError
from rootcount.patterns.counting import Counting
from rootcount.patterns.pattern import Pattern
from rootcount.plan.query import query_of
from rootcount.queries.question import Question


def at_each_orbit(question: Question, per: str = "vertex") -> Question:
    """Replace each pattern by one rooted version for each of its vertex, edge or arc orbits.

    >>> from rootcount.queries.question import ask_count
    >>> paw = ask_count({"paw": "a-b-c-a c-d"}, "each", Counting())
    >>> at_each_orbit(paw).columns, at_each_orbit(paw, "edge").columns
    (('paw@a', 'paw@c', 'paw@d'), ('paw@a-b', 'paw@a-c', 'paw@c-d'))
    """
    columns, patterns = [], []
    for name, pattern in zip(question.columns, question.patterns, strict=True):
        if per != "vertex" and not pattern.edges:
            raise InputError(f"{pattern!r} has no edge, so it cannot be counted per {per}")
        for rooted in _one_per_orbit(pattern, per, question.counting):
            letters = (pattern.vertices[root] for root in rooted.roots)
            columns.append(f"{name}@{('-' if rooted.per_edge else ',').join(letters)}")
            patterns.append(rooted)
    return Question(tuple(patterns), tuple(columns), question.counting)


def _one_per_orbit(pattern: Pattern, per: str, counting: Counting) -> Iterator[Pattern]:
    places: dict[str, list[tuple[int, ...]]] = {
        "vertex": [(v,) for v in range(pattern.order)],
        "edge": [*pattern.edges],
        "arc": [arc for edge in pattern.edges for arc in (edge, edge[::-1])],
    }
    seen = set()
    for roots in places[per]:
        rooted = replace(pattern, roots=roots, per_edge=per == "edge", name="")
        query = query_of((rooted,), counting)
        # Two places share an orbit if rooting the pattern there gives the same canonical forms.
        if (forms := frozenset(query.directions(query.patterns[0]))) not in seen:
            seen.add(forms)
            yield rooted
