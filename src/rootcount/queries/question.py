"""What to count, checked before any graph is read.

There is a function here for each counting function, with the same names for its arguments.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import Any, Literal

import numpy as np

from rootcount.errors import InputError
from rootcount.patterns import catalogue
from rootcount.patterns.named import Patterns, is_named, named
from rootcount.patterns.names import is_shape
from rootcount.patterns.networkx import is_networkx
from rootcount.patterns.pattern import MAX_LENGTH, Pattern
from rootcount.patterns.syntax import PatternLike, VertexNames, as_pattern, two_sided
from rootcount.plan.query import Query, query_of
from rootcount.queries.columns import census_columns, listed, with_arrows
from rootcount.system.values import as_flag

Per = Literal["vertex", "edge", "arc", "graph"]
CyclesPer = Literal["graph", "vertex", "edge"]

_CYCLE_ROOTS = {"graph": (), "vertex": (0,), "edge": (0, 1)}


@dataclass(frozen=True)
class Question:
    """Patterns to count, which all have roots of one kind."""

    patterns: tuple[Pattern, ...]
    #: The name of each pattern's column.
    columns: tuple[str, ...]
    induced: bool
    #: The names of the roots, if they are shown.
    keys: tuple[str, ...] = ()
    #: For a connection matrix, the roots of its rows and those of its columns.
    sides: tuple[tuple[int, ...], tuple[int, ...]] | None = None
    #: The NetworkX graphs among the patterns, by place. Their types wait until the host is read.
    graphs: Mapping[int, Any] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "induced", as_flag("induced", self.induced))

    @cached_property
    def directed(self) -> bool:
        return any(pattern.directed for pattern in self.patterns)

    @cached_property
    def typed(self) -> bool:
        return any(pattern.typed for pattern in self.patterns)

    @cached_property
    def query(self) -> Query:
        return query_of(self.patterns, self.induced)


def ask_census(
    order: int | None,
    per: Per,
    induced: bool,
    columns: str | Iterable[str] | None,
    directed: bool | None = None,
    has_directions: bool = False,
) -> Question:
    """`has_directions` tells of the graph, which decides where no argument does."""
    names, induced = listed(columns), as_flag("induced", induced)
    stated = with_arrows(names) if directed is None else as_flag("directed", directed)
    try:
        patterns = census_columns(order, per, names, has_directions if stated is None else stated)
    except InputError as error:
        if stated is None and has_directions:
            raise InputError(f"{error}, and directed=False gives the undirected census") from None
        raise
    if names is None:
        return _whole_census(patterns[-1].order, per, patterns[0].directed, induced)
    return Question(patterns, tuple(pattern.name for pattern in patterns), induced)


# What a question works out about hundreds of patterns would be much of a small call.
@cache
def _whole_census(order: int, per: str, directed: bool, induced: bool) -> Question:
    patterns = catalogue.columns(order, per, directed)
    return Question(patterns, tuple(pattern.name for pattern in patterns), induced)


def ask_count(pattern: Patterns, roots: VertexNames | None, induced: bool) -> Question:
    if isinstance(pattern, str) and is_shape(pattern) and isinstance(roots, str | None):
        return _shape_count(pattern, roots, as_flag("induced", induced))
    return _count(pattern, roots, induced)


def _count(pattern: Patterns, roots: VertexNames | None, induced: bool) -> Question:
    if is_named(pattern):
        specs, by_name = list(pattern.values()), named(pattern, roots)
    else:
        specs, by_name = [pattern], {"count": as_pattern(pattern, roots)}
    first, *_ = patterns = tuple(by_name.values())
    # Census columns keep the census's rows.
    are_columns = roots is None and all(
        each.per_edge or catalogue.COLUMN_NAME.fullmatch(each.name) for each in patterns
    )
    keys = () if are_columns else tuple(first.vertices[root] for root in first.roots)
    return Question(patterns, tuple(by_name), induced, keys, graphs=networkx_among(specs))


# Other text is read anew each time, since reading it may give a note.
_shape_count = lru_cache(maxsize=64)(_count)


def ask_cycles(
    max_length: int,
    per: CyclesPer,
    induced: bool = False,
    directed: bool | None = None,
    has_directions: bool = False,
) -> Question:
    if not isinstance(max_length, int | np.integer) or not 3 <= max_length <= MAX_LENGTH:
        raise InputError(f"the longest cycle has length 3 to {MAX_LENGTH}, not {max_length!r}")
    if not isinstance(per, str) or per not in _CYCLE_ROOTS:
        raise InputError(f"cycles are counted per graph, vertex or edge, not per {per!r}")
    directed = has_directions if directed is None else as_flag("directed", directed)
    patterns = tuple(_cycle(length, per, directed) for length in range(3, max_length + 1))
    return Question(patterns, tuple(pattern.name for pattern in patterns), induced)


@cache
def _cycle(length: int, per: str, directed: bool) -> Pattern:
    steps = tuple((v, (v + 1) % length) for v in range(length))
    cycle = Pattern(length, steps, _CYCLE_ROOTS[per], per == "edge", f"C{length}")
    return replace(cycle, arcs=steps) if directed else cycle


def ask_matrix(
    pattern: PatternLike, rows: VertexNames | None, cols: VertexNames | None, induced: bool
) -> Question:
    rooted, row_roots, col_roots = two_sided(pattern, rows, cols)
    sides, graphs = (row_roots, col_roots), networkx_among([pattern])
    return Question((rooted,), ("count",), induced, sides=sides, graphs=graphs)


def networkx_among(specs: Iterable[object]) -> dict[int, Any]:
    """The `graphs` of a question whose patterns were given as `specs`."""
    return {place: spec for place, spec in enumerate(specs) if is_networkx(spec)}
