"""The counting functions: `census`, `count`, `cycles` and `connection_matrix`."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from rootcount._counts import Counts
from rootcount._inputs import as_graph
from rootcount._tables import tabulate
from rootcount.errors import InputError, LimitError
from rootcount.patterns import catalogue
from rootcount.patterns.pattern import MAX_ORDER, Pattern
from rootcount.patterns.syntax import PatternLike, VertexNames, as_pattern, vertex_positions
from rootcount.run.engine import Options

if TYPE_CHECKING:
    from rootcount.algebra.connection import ConnectionMatrix

_DEFAULT_ORDER = 5
_CYCLE_ROOTS = {"graph": (), "vertex": (0,), "edge": (0, 1)}


def census(
    graph: Any,
    order: int | None = None,
    per: str = "vertex",
    induced: bool = False,
    columns: str | Iterable[str] | None = None,
    *,
    strict: bool = False,
    **options: Unpack[Options],
) -> Counts:
    """Count every connected pattern of up to `order` vertices (3 to 6, by default 5).

    `per` is "vertex", "edge", "arc" or "graph". Copies need not be induced unless `induced` is
    true, and only then do the values equal ORCA's. `columns` names the only columns to compute.
    `strict` refuses loops, repeats, directions and weights instead of dropping them.

    >>> import networkx as nx, rootcount as rc
    >>> counts = rc.census(nx.wheel_graph(6), order=4)
    >>> counts["o3"].tolist()  # triangles
    [5, 2, 2, 2, 2, 2]
    """
    patterns = _census_columns(order, per, columns)
    names = tuple(pattern.name for pattern in patterns)
    return tabulate(as_graph(graph, strict=strict), patterns, names, induced, options)


def count(
    graph: Any,
    pattern: PatternLike,
    roots: VertexNames | None = None,
    induced: bool = False,
    *,
    strict: bool = False,
    **options: Unpack[Options],
) -> Counts:
    """Count the copies of one pattern, of up to 10 vertices, at each place of its `roots`.

    There is one row without roots, a row per vertex for one root, and a row per tuple with a
    copy for several. The column is "count".

    >>> import networkx as nx, rootcount as rc
    >>> counts = rc.count(nx.cycle_graph("wxyz"), "a-b-c", roots=["a", "c"])
    >>> counts.rows, counts["count"].tolist()
    ([('w', 'y'), ('x', 'z'), ('y', 'w'), ('z', 'x')], [2, 2, 2, 2])
    """
    rooted = as_pattern(pattern, roots)
    # A census column keeps the census's rows.
    is_column = roots is None and (rooted.per_edge or catalogue.COLUMN_NAME.fullmatch(rooted.name))
    names = () if is_column else tuple(rooted.vertices[root] for root in rooted.roots)
    graph = as_graph(graph, strict=strict)
    return tabulate(graph, (rooted,), ("count",), induced, options, names)


def cycles(
    graph: Any,
    max_length: int = 9,
    per: str = "graph",
    *,
    strict: bool = False,
    **options: Unpack[Options],
) -> Counts:
    """Count the cycles of each length from 3 to `max_length` (at most 10), chords allowed.

    `per` is "graph", "vertex" or "edge".

    >>> import networkx as nx, rootcount as rc
    >>> rc.cycles(nx.petersen_graph(), max_length=6).values.tolist()
    [[0, 0, 12, 10]]
    """
    if not isinstance(max_length, int | np.integer) or not 3 <= max_length <= MAX_ORDER:
        raise InputError(f"the longest cycle has length 3 to {MAX_ORDER}, not {max_length!r}")
    if per not in _CYCLE_ROOTS:
        raise InputError(f"cycles are counted per graph, vertex or edge, not per {per!r}")
    names = tuple(f"C{length}" for length in range(3, max_length + 1))
    patterns = tuple(
        replace(as_pattern(name), roots=_CYCLE_ROOTS[per], per_edge=per == "edge") for name in names
    )
    return tabulate(as_graph(graph, strict=strict), patterns, names, False, options)


def connection_matrix(
    graph: Any,
    pattern: PatternLike,
    rows: VertexNames = (),
    cols: VertexNames = (),
    induced: bool = False,
    *,
    strict: bool = False,
    **options: Unpack[Options],
) -> "ConnectionMatrix":
    """The copies of a pattern, by the places of the roots `rows` and of the roots `cols`.

    The two tuples may be empty, overlap, and repeat a root.

    >>> import networkx as nx, rootcount as rc
    >>> k = rc.connection_matrix(nx.diamond_graph(), "triangle", rows=["a"], cols=["b"])
    >>> k.matrix.toarray().tolist()
    [[0, 1, 1, 0], [1, 0, 2, 1], [1, 2, 0, 1], [0, 1, 1, 0]]
    """
    from rootcount.algebra.connection import from_entries

    bare = as_pattern(pattern, ())
    row_roots, col_roots = vertex_positions(bare, rows), vertex_positions(bare, cols)
    rooted = replace(bare, roots=tuple(dict.fromkeys(row_roots + col_roots)))
    graph = as_graph(graph, strict=strict)
    if graph._parts is not None:
        raise InputError("a connection matrix belongs to one graph; take a collection's one by one")
    counts = tabulate(graph, (rooted,), ("count",), induced, options)
    if counts._wide:
        raise LimitError("an entry of this matrix passes 2**63 - 1; `count` gives it exactly")
    tuples, values = counts._rows.vertices(), counts["count"]
    return from_entries(graph, bare, row_roots, col_roots, tuples, values, induced)


def _census_columns(
    order: int | None, per: str, columns: str | Iterable[str] | None
) -> tuple[Pattern, ...]:
    if columns is None:
        return catalogue.columns(_DEFAULT_ORDER if order is None else order, per)
    names = columns.replace(",", " ").split() if isinstance(columns, str) else list(columns)
    offered = catalogue.columns(max(catalogue.ORDERS) if order is None else order, per)
    by_name = {pattern.name: pattern for pattern in offered}
    for name in names:
        if name not in by_name:
            raise InputError(
                f"there is no column {name!r} per {per} up to order {offered[-1].order}; "
                f"the columns are {offered[0].name} to {offered[-1].name}"
            )
    if not names:
        raise InputError("no column was named")
    return tuple(by_name[name] for name in dict.fromkeys(names))
