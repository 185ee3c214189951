"""Turn the arguments of `motifs` and `contrast` into the `Question` that says what to count."""

import warnings
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, Self

from rootcount.errors import InputError
from rootcount.patterns.catalogue import COLUMN_NAME
from rootcount.patterns.counting import Counting, Weighted
from rootcount.patterns.named import Patterns, is_named
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.syntax import as_pattern
from rootcount.queries.binding import has_directions
from rootcount.queries.question import Question, ask_census, ask_count
from rootcount.system.notes import note, shown
from rootcount.system.values import as_flag

MotifsPer = Literal["graph", "vertex"]


@dataclass(frozen=True, kw_only=True)
class Asked:
    """The arguments of `motifs` and `contrast` that say what to count."""

    patterns: Patterns | None
    order: int | None
    per: MotifsPer
    induced: bool
    typed: bool
    weighted: Weighted | None

    @classmethod
    def of(cls, call: Any) -> Self:
        """Take these arguments from `call`, which has all of a call's arguments as attributes."""
        return cls(**{field.name: getattr(call, field.name) for field in fields(cls)})

    def question(self, directed: bool, default_order: int) -> Question:
        """The question to count: the named patterns, or else a whole census."""
        patterns, per, typed = self.patterns, self.per, as_flag("typed", self.typed)
        if not isinstance(per, str) or per not in ("graph", "vertex"):
            raise InputError(f"patterns are tested per graph or per vertex, not per {shown(per)}")
        counting = Counting.of(self.induced, self.weighted)
        if patterns is None:
            order = default_order if self.order is None else self.order
            return ask_census(order, per, counting, None, directed, typed=typed)
        if isinstance(patterns, int):
            raise InputError(f"give the order by its name, as order={patterns}")
        if self.order is not None:
            raise InputError("give an order or some patterns, not both")
        if typed:
            raise InputError(
                "--typed (typed=True) tests all the typed patterns of an order; patterns that you "
                "name have their own types, so leave it out"
            )
        question = ask_count(patterns, (), counting)
        if per == "vertex":
            names = question.columns if is_named(patterns) else map(str, question.patterns)
            rooted = map(_at_one_root, names, question.patterns, _own_roots(patterns))
            question = replace(question, patterns=tuple(rooted))
        if is_named(patterns):
            return question
        (one,) = question.patterns
        is_column = (
            per == "vertex" and isinstance(patterns, str) and COLUMN_NAME.fullmatch(patterns)
        )
        return replace(question, columns=(str(patterns) if is_column else one.name or str(one),))


def uses_directions(directed: object, source: object) -> bool:
    """The argument `directed`, or by default whether `source` was read with directions."""
    return has_directions(source) if directed is None else as_flag("directed", directed)


def check_arrows(question: Question, directed: object) -> None:
    if question.directed and directed is not None and not directed:
        raise InputError("a pattern has an arrow, which directed=False rules out")


def of_one_order(census: Question) -> Question:
    """Restrict a census to its patterns with the most vertices."""
    order = max(pattern.order for pattern in census.patterns)
    own = tuple(pattern for pattern in census.patterns if pattern.order == order)
    return replace(census, patterns=own, columns=tuple(pattern.name for pattern in own))


def note_roots(patterns: Patterns | None, per: MotifsPer, question: Question) -> None:
    """Warn of pattern roots that were ignored per graph, or had to be chosen per vertex."""
    given = [] if patterns is None else _own_roots(patterns)
    rows = list(zip(question.columns, given, question.patterns, strict=False))
    if per == "graph" and (rooted := [shown(name) for name, own, _ in rows if own]):
        note(
            f"ignored the roots of {', '.join(rooted)}, and counted the copies in the whole graph; "
            "--per vertex (per='vertex') tests a pattern with one root at each vertex"
        )
    for name, own, used in rows if per == "vertex" else ():
        if not own:
            root, other = used.vertices[used.roots[0]], used.vertices[-1]
            note(
                f"{shown(name)} has no root, so it is counted as {shown(f'{used} at {root}', 99)}; "
                f"to choose one, end the pattern with 'at {other}', for example"
            )


def _own_roots(patterns: Patterns) -> list[tuple[int, ...]]:
    """The roots that each pattern was written with, parsed again without repeating warnings."""
    specs = patterns.values() if is_named(patterns) else [patterns]
    with warnings.catch_warnings(action="ignore"):
        return [as_pattern(spec).roots if isinstance(spec, str | Pattern) else () for spec in specs]


def _at_one_root(name: str, pattern: Pattern, roots: tuple[int, ...]) -> Pattern:
    """Root a pattern for a test per vertex: at its own root, or else at its vertex a."""
    if len(roots) > 1:
        raise InputError(
            f"per vertex, a pattern has one root, and {shown(name)} has {len(roots)}; "
            "choose one, as in 'a-b-c at b'"
        )
    names = pattern.vertices
    return as_pattern(pattern, [names[roots[0]] if roots else "a" if "a" in names else names[0]])
