"""What each column of an edge table is used for."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.labels import is_integer
from rootcount.readers.attributes import Values, as_types
from rootcount.readers.found import SIDES, Found, with_ends_apart
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.numbers import is_number, is_value
from rootcount.readers.table.ends import IN_DOUBT, likely_ends, other_shapes
from rootcount.readers.table.names import (
    is_kind_of_vertex,
    known_pairs,
    named_column,
    parse_ends,
    plain_name,
    weight_columns,
)
from rootcount.readers.table.sample import MAX_COLUMNS, Pair, Sample
from rootcount.system.notes import shown

_DIRECTIONS = {"directed", "undirected", "mutual"}


class Columns(NamedTuple):
    ends: Pair
    weight: int | None
    #: Gephi's column that says of each edge whether it is directed.
    direction: int | None
    #: The columns that options have named, as types or weights.
    asked: dict[str, int]


def choose_columns(sample: Sample, layout: Layout, ends: Pair | None = None) -> Columns:
    options = layout.options
    asked = {}
    for option in options.given("edge_types", "weight"):
        wanted = getattr(options, option)
        # Unnamed weights can be types, as the signs of a regulatory network are.
        if sample.names or wanted != "weight":
            asked[wanted] = _asked_column(sample, layout, wanted, option)
    if options.ends is not None:
        a, b = (_asked_column(sample, layout, end, "ends") for end in parse_ends(options.ends))
        if a == b:
            raise layout.error(None, "--ends (ends=) names the same column twice.")
        ends, evidence = (a, b), ASKED
    elif ends is not None:
        evidence = "each cell of Cytoscape's column holds both"
    else:
        ends, evidence = likely_ends(sample, layout, set(asked.values()))
    layout.choose("ends", f"columns {sample.called(*ends)}", evidence)

    weight = asked[options.weight] if options.weight in asked else _weight(sample, layout, ends)
    if weight is not None:
        layout.choose("weights", f"column {sample.called(weight)}")
    direction = named_column("type", sample.names)
    words = set() if direction is None else {cell.lower() for cell in sample.column(direction)}
    return Columns(ends, weight, direction if words and words <= _DIRECTIONS else None, asked)


def declared_directions(cells: Values) -> NDArray[np.bool_]:
    words = as_types(cells, None)
    has_none = [word.lower() in ("undirected", "mutual") for word in (*words.names, "")]
    return ~np.array(has_none)[words.codes]


def _asked_column(sample: Sample, layout: Layout, wanted: str, option: str) -> int:
    column = named_column(wanted, sample.names)
    if column is not None:
        return column
    if is_integer(wanted) and 1 <= int(wanted) <= sample.width:
        return int(wanted) - 1
    listed = ", ".join(shown(name) for name in sample.names[:30])
    raise layout.error(
        None,
        f"there is no column {shown(wanted)}. Give --{option.replace('_', '-')} ({option}=) "
        f"{f'one of {listed}, or ' if listed else ''}a column number from 1 to {sample.width}.",
    )


def _weight(sample: Sample, layout: Layout, ends: Pair) -> int | None:
    def holds_weights(index: int) -> bool:
        cells = sample.column(index)
        odd = sum(not is_value(cell) and not cell.startswith(("{'", "{}")) for cell in cells)
        # A filter names the cell that is no number, so most are enough for it.
        is_data = not odd or (layout.options.uses_weights and 2 * odd < len(cells))
        return (
            index not in ends
            and is_data
            and any(cell[0] == "{" or is_number(cell) for cell in cells)
        )

    candidates = [index for index in weight_columns(sample.names) if index not in ends]
    is_third = len(sample.names) <= 2 and ends == (0, 1) and holds_weights(2)
    if not layout.options.uses_weights:
        return candidates[0] if candidates else 2 if is_third else None
    if not candidates:
        columns = range(min(sample.width, MAX_COLUMNS))
        is_unnamed = [sample.names[index : index + 1] == [""] for index in columns]
        candidates = [index for index in columns if holds_weights(index) and not is_unnamed[index]]
        if len(candidates) > 1 and not is_third:
            return None
    if len(candidates) > 1 and not sample.is_declared:
        layout.note(
            None,
            f"took the weights from column {sample.called(candidates[0])}. For another, such as "
            f"{sample.called(candidates[1])}, use {layout.option('weight', 'NAME')}.",
        )
    return candidates[0] if candidates else None


def with_modes(found: Found, sample: Sample, columns: Columns, layout: Layout) -> Found:
    """The graph in two modes if that was asked, and otherwise with hints on what it drops."""
    names = [sample.names[end] if end < len(sample.names) else "" for end in columns.ends]
    if layout.options.two_mode:
        is_named = all(names) and names[0] != names[1] and not all(map(is_number, names))
        return with_ends_apart(found, (names[0], names[1]) if is_named else SIDES)
    if sample.is_declared or known_pairs(names):
        return found
    hints = {}
    if found.labels.dtype != object:
        apart = f"If the two ends are numbered separately, use {layout.option('two_mode')}."
        hints["loop"] = apart
        if _are_two_kinds(names) and _shares_vertices_without_loops(found):
            layout.note(
                None, f"a number is one vertex under {sample.called(*columns.ends)}. {apart}"
            )
    is_noted = layout.choices["ends"].evidence == IN_DOUBT
    if not (sample.names or is_noted or layout.options.given("ends", "format")):
        shapes = other_shapes(sample, layout)
        if columns.weight is not None and sample.kind(columns.weight):
            third = (
                f"If column {columns.weight + 1} holds an end, use {layout.option('ends', 'A,B')}."
            )
            hints["weight"] = third + shapes
        elif shapes:
            hints["weight" if sample.width > 2 else "loop"] = shapes.strip()
    return replace(found, hints=tuple(hints.items()))


def _are_two_kinds(names: Sequence[str]) -> bool:
    kinds = {plain_name(name).removesuffix("id") for name in names}
    return len(kinds) == 2 and all(map(is_kind_of_vertex, kinds))


def _shares_vertices_without_loops(found: Found) -> bool:
    is_source = np.zeros(len(found.labels), bool)
    is_source[found.pairs[:, 0]] = True
    return bool(
        is_source[found.pairs[:, 1]].any() and (found.pairs[:, 0] != found.pairs[:, 1]).all()
    )
