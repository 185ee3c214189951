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
    is_stronger_if_less,
    known_pairs,
    named_column,
    parse_ends,
    plain_name,
    said_to_hold,
    weight_columns,
)
from rootcount.readers.table.sample import MAX_COLUMNS, Excerpt, Pair
from rootcount.system.notes import shown

_DIRECTIONS = {"directed", "undirected", "mutual"}


class ColumnUses(NamedTuple):
    ends: Pair
    weight: int | None
    #: Gephi's column that says of each edge whether it is directed.
    direction: int | None
    #: The columns that options have named, as types, weights or times.
    asked: dict[str, int]


def choose_columns(sample: Excerpt, layout: Layout, ends: Pair | None = None) -> ColumnUses:
    options = layout.options
    asked = {}
    for option in options.given("edge_types", "weight", "time"):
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

    others = [index for index in range(min(sample.width, MAX_COLUMNS)) if index not in ends]
    if options.window is not None and options.time is None:
        asked |= _times(sample, [index for index in others if index not in asked.values()])
    others = [index for index in others if index != asked.get(options.time or "time")]
    weight = (
        asked[options.weight] if options.weight in asked else _weight(sample, layout, ends, others)
    )
    if weight is not None:
        layout.choose("weights", f"column {sample.called(weight)}")
        if options.density and options.uses_weights and is_stronger_if_less(sample.name(weight)):
            layout.note(
                None,
                f"the density keeps the edges with the largest {sample.called(weight)}. If smaller "
                "is stronger, add a column that grows with the strength, and name it with "
                f"{layout.option('weight', 'NAME')}.",
            )
    direction = named_column("type", sample.names)
    words = set() if direction is None else {cell.lower() for cell in sample.column(direction)}
    return ColumnUses(ends, weight, direction if words and words <= _DIRECTIONS else None, asked)


def declared_directions(cells: Values) -> NDArray[np.bool_]:
    words = as_types(cells, None)
    has_none = [word.lower() in ("undirected", "mutual") for word in (*words.names, "")]
    return ~np.array(has_none)[words.codes]


def _asked_column(sample: Excerpt, layout: Layout, wanted: str, option: str) -> int:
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


def _times(sample: Excerpt, others: list[int]) -> dict[str, int]:
    """The one column that could hold the times of the edges, if there is one; or two halves."""
    by_name = {sample.name(index).lower(): index for index in others}
    if {"date", "time"} <= by_name.keys():
        return {"date": by_name["date"], "time": by_name["time"]}
    numbers = [i for i in others if not said_to_hold(sample.name(i)) and _holds_numbers(sample, i)]
    named = [index for index in others if sample.name(index).lower() in ("time", "t")]
    found = named or list(filter(sample.holds_times, others)) or numbers[sample.is_declared :]
    return {"time": found[0]} if len(found) == 1 else {}


def _holds_numbers(sample: Excerpt, index: int, mostly: bool = False) -> bool:
    """Whether a column could hold weights. A blank name is that of pandas' row numbers."""
    cells = sample.column(index)
    odd = sum(not is_value(cell) and not cell.startswith(("{'", "{}")) for cell in cells)
    is_data = not odd or (mostly and 2 * odd < len(cells))
    is_blank = sample.names[index : index + 1] == [""]
    return is_data and not is_blank and any(cell[0] == "{" or is_number(cell) for cell in cells)


def _weight(sample: Excerpt, layout: Layout, ends: Pair, others: list[int]) -> int | None:
    is_needed = layout.options.uses_weights
    # An option that needs weights names the cell that is no number, so most are enough for it.
    numbers = [
        index
        for index in others
        if said_to_hold(sample.name(index)) not in ("row numbers", "remarks")
        and _holds_numbers(sample, index, is_needed)
    ]
    times = list(filter(sample.holds_times, numbers))
    numbers = [index for index in numbers if index not in times]
    candidates = [index for index in weight_columns(sample.names) if index not in ends]
    is_third = len(sample.names) <= 2 and ends == (0, 1) and 2 in numbers
    if not is_needed:
        return candidates[0] if candidates else 2 if is_third else None
    if times and not (candidates or numbers):
        wanted = layout.option("weight", sample.name(times[0]) or str(times[0] + 1))
        raise layout.error(
            None,
            f"found no weights: column {sample.called(times[0])} seems to hold times. If those "
            f"are the weights, use {wanted}. To weigh each pair by its number of rows, use "
            f"{layout.option('repeats', 'count')}.",
        )
    candidates = candidates or (numbers if len(numbers) == 1 or is_third else [])
    if len(candidates) > 1 and not sample.is_declared:
        layout.note(
            None,
            f"took the weights from column {sample.called(candidates[0])}. For another, such as "
            f"{sample.called(candidates[1])}, use {layout.option('weight', 'NAME')}.",
        )
    return candidates[0] if candidates else None


def with_modes(found: Found, sample: Excerpt, columns: ColumnUses, layout: Layout) -> Found:
    """The graph in two modes if that was asked, and otherwise with hints on what it drops."""
    names = list(map(sample.name, columns.ends))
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
        if sample.width > 2:
            ends = f"The ends are columns {sample.called(*columns.ends)}."
            others = f"{ends} For others, use {layout.option('ends', 'A,B')}.{shapes}"
            is_label = columns.weight is not None and sample.kind(columns.weight)
            if (found.pairs[:100, 0] == found.pairs[:100, 1]).any():
                hints["loop"] = f"{others} {hints.get('loop', '')}".strip()
            elif is_label or shapes:
                hints["weight"] = others
        elif shapes:
            hints["loop"] = shapes.strip()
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
