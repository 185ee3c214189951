"""Check the arguments of a counting function and turn them into a `Question`.

This needs no graph, so a mistake is refused before a large file is read. Each `ask_` function takes
the arguments of one counting function, with `induced`, `weighted` and `homomorphisms` combined in a
`Counting`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import Any, Literal

import numpy as np

from rootcount.errors import InputError
from rootcount.patterns import catalogue
from rootcount.patterns.counting import Counting, Weighted
from rootcount.patterns.named import Patterns, is_named, named
from rootcount.patterns.names import is_shape
from rootcount.patterns.networkx import is_networkx
from rootcount.patterns.pattern import MAX_LENGTH, Pattern
from rootcount.patterns.syntax import PatternLike, VertexNames, as_pattern, two_sided
from rootcount.plan.query import Query, query_of
from rootcount.queries.columns import (
    check_weighted_order,
    column_names,
    highest_weighted_order,
    look_directed,
    look_typed,
    named_columns,
)
from rootcount.queries.typed import TypedCensus
from rootcount.system.values import as_flag

Per = Literal["vertex", "edge", "arc", "graph"]
CyclesPer = Literal["graph", "vertex", "edge"]

_CYCLE_ROOTS = {"graph": (), "vertex": (0,), "edge": (0, 1)}


@dataclass(frozen=True)
class Question:
    """A checked request for counts: the patterns, their column names, and how copies count."""

    patterns: tuple[Pattern, ...]
    #: The name of each pattern's column.
    columns: tuple[str, ...]
    counting: Counting
    #: The headings of the key columns that hold the roots. If empty, the usual ones are used.
    keys: tuple[str, ...] = ()
    #: For a connection matrix, the roots of its rows and those of its columns.
    matrix_roots: tuple[tuple[int, ...], tuple[int, ...]] | None = None
    #: The patterns that get their types only once the graph is read, by position. Each value is
    #: what the user gave: a NetworkX graph, or the name of a two-mode column.
    type_sources: Mapping[int, Any] = field(default_factory=dict, compare=False)
    #: A typed census whose patterns are not known yet, since they depend on the graph's types.
    pending_census: TypedCensus | None = None
    #: Whether each pattern is to be rooted once in each of its orbits, when its types are known.
    each_orbit: bool = False

    def __post_init__(self) -> None:
        self.counting.check(self.patterns)

    @property
    def weighted(self) -> Weighted | None:
        return self.counting.weighted

    @cached_property
    def directed(self) -> bool:
        return (
            self.pending_census.directed
            if self.pending_census
            else any(p.directed for p in self.patterns)
        )

    @cached_property
    def types(self) -> tuple[set[str], set[str]]:
        """The vertex types and the edge types that the patterns need."""
        on_vertices = {kind for p in self.patterns for kind in p.vertex_types if kind is not None}
        return on_vertices, {kind for p in self.patterns for *_, kind in p.edge_types + p.arc_types}

    @cached_property
    def query(self) -> Query:
        return query_of(self.patterns, self.counting)


def ask_census(
    order: int | None,
    per: Per,
    counting: Counting,
    columns: str | Iterable[str] | None = None,
    directed: bool | None = None,
    has_directions: bool = False,
    typed: bool | None = None,
) -> Question:
    """Check the arguments of `census`. `has_directions` says if the graph was read as directed."""
    names, induced, weighted = column_names(columns), counting.induced, counting.weighted
    stated = look_directed(names) if directed is None else as_flag("directed", directed)
    arrows = has_directions if stated is None else stated
    typed = look_typed(names) if typed is None else as_flag("typed", typed)
    if weighted and order is None and names is None:
        order = highest_weighted_order(induced, arrows or typed)
    try:
        if typed:
            question = _typed_census(TypedCensus(order, per, arrows), names, counting)
        elif names is None:
            default = 4 if arrows else 5
            order = catalogue.checked_order(default if order is None else order, per, arrows)
            question = _whole_census(order, per, arrows, counting)
        else:
            most = None if order is None else catalogue.checked_order(order, per, arrows)
            prefix = catalogue.prefix_of(per, arrows)
            question = of_columns(named_columns(names, prefix, per, most), counting)
    except InputError as error:
        if stated is None and has_directions:
            raise InputError(f"{error}, and directed=False gives the undirected census") from None
        raise
    if weighted:
        largest = max((pattern.order for pattern in question.patterns), default=order or 0)
        check_weighted_order(largest, induced, arrows or typed)
    return question


def of_columns(patterns: tuple[Pattern, ...], counting: Counting, **more: Any) -> Question:
    """A question that counts these patterns, in columns that are named after them."""
    return Question(patterns, tuple(pattern.name for pattern in patterns), counting, **more)


# Cached, since checking hundreds of patterns would take much of a call on a small graph.
@cache
def _whole_census(order: int, per: str, directed: bool, counting: Counting) -> Question:
    return of_columns(catalogue.columns(order, per, directed), counting)


def _typed_census(census: TypedCensus, names: list[str] | None, counting: Counting) -> Question:
    census.check()
    if names is None:
        return of_columns((), counting, pending_census=census)
    patterns = census.named(names)
    sources = type_sources_of(pattern.name for pattern in patterns)
    return of_columns(patterns, counting, type_sources=sources)


def ask_count(pattern: Patterns, roots: VertexNames | None, counting: Counting) -> Question:
    if isinstance(roots, str) and roots == "each":
        unrooted = _count(pattern, (), counting)
        # A pattern may have a vertex of that name, which is then the root.
        if not all(roots in each.vertices for each in unrooted.patterns):
            return replace(unrooted, each_orbit=True)
    if isinstance(pattern, str) and is_shape(pattern) and isinstance(roots, str | None):
        return _shape_count(pattern, roots, counting)
    return _count(pattern, roots, counting)


def _count(pattern: Patterns, roots: VertexNames | None, counting: Counting) -> Question:
    if is_named(pattern):
        specs, by_name = list(pattern.values()), named(pattern, roots)
    else:
        specs, by_name = [pattern], {"count": as_pattern(pattern, roots)}
    first, *_ = patterns = tuple(by_name.values())
    # Census columns such as o3 or e1 get the same rows and key columns as in a census.
    are_columns = roots is None and all(
        each.per_edge or catalogue.COLUMN_NAME.fullmatch(each.name) for each in patterns
    )
    keys = () if are_columns else tuple(first.vertices[root] for root in first.roots)
    return Question(patterns, tuple(by_name), counting, keys, type_sources=type_sources_of(specs))


# Only names such as "C5" are cached. Parsing other text may issue a warning, which must repeat.
_shape_count = lru_cache(maxsize=64)(_count)


def ask_cycles(
    max_length: int,
    per: CyclesPer,
    counting: Counting,
    directed: bool | None = None,
    has_directions: bool = False,
) -> Question:
    if not isinstance(max_length, int | np.integer) or not 3 <= max_length <= MAX_LENGTH:
        raise InputError(f"the longest cycle has length 3 to {MAX_LENGTH}, not {max_length!r}")
    if not isinstance(per, str) or per not in _CYCLE_ROOTS:
        raise InputError(f"cycles are counted per graph, vertex or edge, not per {per!r}")
    directed = has_directions if directed is None else as_flag("directed", directed)
    patterns = tuple(_cycle(length, per, directed) for length in range(3, max_length + 1))
    return of_columns(patterns, counting)


@cache
def _cycle(length: int, per: str, directed: bool) -> Pattern:
    steps = tuple((v, (v + 1) % length) for v in range(length))
    cycle = Pattern(length, steps, _CYCLE_ROOTS[per], per == "edge", f"C{length}")
    return replace(cycle, arcs=steps) if directed else cycle


def ask_matrix(
    pattern: PatternLike, rows: VertexNames | None, cols: VertexNames | None, counting: Counting
) -> Question:
    rooted, row_roots, col_roots = two_sided(pattern, rows, cols)
    roots, sources = (row_roots, col_roots), type_sources_of([pattern])
    return Question((rooted,), ("count",), counting, matrix_roots=roots, type_sources=sources)


def type_sources_of(specs: Iterable[object]) -> dict[int, Any]:
    """Pick out, by position, the given patterns whose types are known only with the graph."""
    given = (spec.partition(" at ")[0].strip() if isinstance(spec, str) else spec for spec in specs)
    return {
        at: spec
        for at, spec in enumerate(given)
        if is_networkx(spec) or catalogue.is_two_mode(spec)
    }
