"""Choose the columns of a typed census: the named ones, or all that the graph's types give."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.patterns import catalogue
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.syntax import as_pattern
from rootcount.patterns.typed import HIGHEST_ORDER, Palette, as_column, column_count, typed_columns
from rootcount.queries.columns import is_typed_text, named_columns
from rootcount.system.notes import counted, shown

MOST_COLUMNS = 5000
_DEFAULT_ORDER = 3
_TWO_MODE_ORDER = catalogue.HIGHEST_ORDER["np"]


class TypedCensus(NamedTuple):
    """A request for a typed census, whose columns depend on types that are not yet read."""

    #: None for the default, which depends on the graph.
    order: int | None
    per: str
    directed: bool

    def check(self) -> None:
        if not isinstance(self.per, str) or self.per not in catalogue.TWO_MODE_PREFIXES:
            raise InputError(
                f"the typed census is per vertex or per graph, not per {self.per}; "
                "`count` takes a pattern with types and two roots"
            )
        highest = HIGHEST_ORDER if self.directed else _TWO_MODE_ORDER
        if self.order is not None and self.order not in range(3, highest + 1):
            raise _bad_order(self.order)

    def columns(self, palette: Palette) -> tuple[Pattern, ...]:
        """All columns of the census, for a graph with the types of `palette`."""
        if not (palette.vertex_types or palette.edge_types):
            raise InputError(
                "the typed census needs types, and the graph has none; read it with "
                "--vertex-types, --edge-types, --signs or --two-mode, which in Python are options "
                "of rootcount.read"
            )
        if sides := _side_types(palette):
            positions = catalogue.two_mode_columns(int(self.order or _TWO_MODE_ORDER), self.per)
            return tuple(_with_sides(pattern, sides) for pattern in positions)
        if (order := int(self.order or _DEFAULT_ORDER)) > HIGHEST_ORDER:
            raise _bad_order(order)
        if column_count(order, self.per, palette) > MOST_COLUMNS:
            raise _too_many(order, self.per, palette)
        return typed_columns(order, self.per, palette)

    def named(self, names: list[str]) -> tuple[Pattern, ...]:
        """Parse the names of typed columns into patterns, and check that they fit this census."""
        if catalogue.is_two_mode(names[0]):
            if self.directed:
                raise InputError(
                    f"the column {names[0]} has no arrows; drop --directed (directed=)"
                )
            prefix = catalogue.TWO_MODE_PREFIXES[self.per]
            return named_columns(names, prefix, self.per, self.order)
        if len(names) > MOST_COLUMNS:
            raise InputError(
                f"{len(names):,} columns are named, and the limit is {MOST_COLUMNS:,}; "
                "count them in several runs"
            )
        first, *_ = found = tuple(dict.fromkeys(map(self._parsed, names)))
        for other in found:
            if _typed_parts(other) != _typed_parts(first):
                raise InputError(
                    f"the columns {shown(first.name)} and {shown(other.name)} are not of one "
                    "census, since they have types in different places; `count` takes any patterns"
                )
        return found

    def _parsed(self, name: str) -> Pattern:
        column, roots = None, int(self.per == "vertex")
        if is_typed_text(name):
            pattern = as_pattern(name)
            if roots and not pattern.roots and "a" in pattern.vertices:
                pattern = as_pattern(pattern, "a")
            column = as_column(pattern) if len(pattern.roots) == roots else None
        most = min(self.order or HIGHEST_ORDER, HIGHEST_ORDER)
        if column is None or column.order > most or column.directed != self.directed:
            root = "its root at a" if roots else "no root"
            arrows = "an arrow on every edge" if self.directed else "no arrow"
            raise InputError(
                f"the typed census per {self.per} has no column {shown(name)}. A column is a "
                f"connected pattern of 2 to {most} vertices with {root}, {arrows}, and one type on "
                "every vertex, every edge or both; `rootcount patterns --typed` lists them, and "
                "`count` takes any pattern"
            )
        return column


def palette_of(graph: Graph, directed: bool) -> Palette:
    """The vertex types and edge types that occur in a graph."""
    marks, sides = graph.marks, None
    types = marks.vertex_types or ()
    if marks.sides is not None:
        codes = np.zeros(0, int) if marks.vertex_codes is None else marks.vertex_codes
        first, second = (
            frozenset(types[code] for code in np.unique(codes[on_side[: len(codes)]]).tolist())
            for on_side in (~marks.sides, marks.sides)
        )
        sides = first, second
    return Palette(frozenset(types), frozenset(marks.edge_types or ()), directed, sides)


def on_sides(pattern: Pattern, name: str, palette: Palette) -> Pattern:
    """Replace a two-mode pattern's types "row" and "column" by the types of the graph's sides."""
    sides = _side_types(palette._replace(edge_types=frozenset(), directed=False))
    if sides is None:
        raise InputError(
            f"{name} is a column of a two-mode graph whose only vertex types are its sides; read "
            "the graph with --two-mode (two_mode=True), and without --vertex-types"
        )
    return _with_sides(pattern, sides)


def _side_types(palette: Palette) -> tuple[str, str] | None:
    """The vertex type of each side, if a two-mode graph has no other types and no directions."""
    if palette.sides is None or palette.directed or palette.edge_types:
        return None
    first, second = palette.sides
    return (min(first), min(second)) if len(first) == len(second) == 1 and first != second else None


def _with_sides(pattern: Pattern, sides: tuple[str, str]) -> Pattern:
    renamed = dict(zip(catalogue.SIDES, sides, strict=True))
    return replace(pattern, vertex_types=tuple(renamed[str(kind)] for kind in pattern.vertex_types))


def _typed_parts(column: Pattern) -> tuple[bool, bool]:
    return bool(column.vertex_types), bool(column.edge_types or column.arc_types)


def _bad_order(order: object) -> InputError:
    return InputError(
        f"the order of the typed census is 3 or 4, not {order!r}; only an undirected two-mode "
        f"graph with no types but its sides goes to {_TWO_MODE_ORDER}. `count` takes larger "
        "patterns one at a time"
    )


def _too_many(order: int, per: str, palette: Palette) -> InputError:
    """The error for a typed census with too many columns, with the size of each alternative."""
    lesser = {
        "use --order 3": (3, per, palette),
        "use --per graph": (order, "graph", palette),
        "drop --directed": (order, per, palette._replace(directed=False)),
    }
    if palette.vertex_types and palette.edge_types:
        lesser["drop the edge types"] = order, per, palette._replace(edge_types=frozenset())
        lesser["drop the vertex types"] = order, per, palette._replace(vertex_types=frozenset())
    counts = {way: column_count(*census) for way, census in lesser.items()}
    ways = [f"{way} ({count:,} columns)" for way, count in counts.items() if count <= MOST_COLUMNS]
    kinds = ("vertex type", palette.vertex_types), ("edge type", palette.edge_types)
    return InputError(
        f"with {' and '.join(counted(len(types), noun) for noun, types in kinds if types)}, the "
        f"typed census of order {order} per {per} has {column_count(order, per, palette):,} "
        f"columns, and the limit is {MOST_COLUMNS:,}; {', '.join([*ways, 'merge some types'])}, "
        "name the columns that you need with --columns (columns=), or give single patterns to "
        "`count`"
    )
