"""Builds the graph of an adjacency matrix, from a file or an array.

It matches rows to columns by their labels, and leaves out remarks and margins such as totals.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.values import is_number, to_value
from rootcount.graph.labels import label_array
from rootcount.readers.column_names import plain_name
from rootcount.readers.parsed import Parsed, numbered, with_sides
from rootcount.readers.state import ReadState
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text

#: The places of the entries that are not zero, and their values.
Entries = tuple[NDArray[np.int64], NDArray[Any]]

# The names of totals, and of what the Web of Life and ecologists add to the edge of a web.
_MARGIN = re.compile(
    r"\b(totals?|abundance|sample size)\b|^(grand|rows?|col|columns?) ?(totals?|sums?)$"
    r"|^(num|no|numbers?|frequency) of [a-z]{4}|^(num|no) [a-z]+s$"
)


def check_square(state: ReadState, line: int | None, height: int, width: int) -> None:
    if height != width and not state.options.two_mode:
        doubt = f"an adjacency matrix must be square, not {height:,} by {width:,}. Are its rows and"
        raise state.ask(f"{doubt} columns different vertices?", ({"two_mode": True}, ""), line=line)


def from_entries(
    state: ReadState, rows: NDArray[Any], columns: NDArray[Any], entries: Entries, is_dense: bool
) -> Parsed:
    """Build a graph from entries and labels. A zero, a NaN or an infinity is no edge."""
    pairs, values = entries[0], np.abs(entries[1]) if entries[1].dtype.kind == "c" else entries[1]
    is_edge = (values != 0) & (np.isfinite(values) if values.dtype.kind == "f" else True)
    if not is_edge.all():
        pairs, values = pairs.compress(is_edge, axis=0), values[is_edge]
    state.decide("matrix", f"{len(rows):,} by {len(columns):,}")
    kind = "dense" if is_dense else "sparse"
    if not state.options.two_mode:
        return Parsed(rows, pairs, True, values, kind=kind)
    labels, pairs = np.concatenate([rows, columns]), pairs + np.array([0, len(rows)])
    parsed = Parsed(labels, pairs, None, values, kind=kind)
    return with_sides(parsed, numbered(len(labels)) >= len(rows))


def dense_entries(matrix: NDArray[Any]) -> Entries:
    is_set = matrix != 0
    return np.argwhere(is_set), matrix[is_set]


def added_up(state: ReadState, pairs: NDArray[np.int64], values: NDArray[Any]) -> NDArray[Any]:
    """Give each entry of a sparse matrix the sum of all at its position, if that could matter."""
    options = state.options
    matters = (
        options.uses_weights or options.given("edge_types", "where") or (values.real < 0).any()
    )
    if values.dtype.kind == "b" or not len(values) or not matters:
        return values
    _, places = np.unique(pairs[:, 0] << 32 | pairs[:, 1], return_inverse=True)
    if values.dtype.kind in "iu":
        is_long = np.bincount(places, np.abs(values.astype(float))).max() >= 2**62
        values = values.astype(object if is_long else np.int64)
    sums = np.zeros(places.max() + 1, values.dtype)
    np.add.at(sums, places, values)
    return sums[places]


def is_remarks(cells: Iterable[str]) -> bool:
    """Whether a column holds more text than numbers, and so is no column of entries."""
    numbers = [to_value(cell) for cell in cells]
    return numbers.count(None) > sum(number is not None and number == number for number in numbers)


def is_mark(cell: str) -> bool:
    """Whether a cell such as "x" could mean a link, so that it must not be dropped as a remark."""
    return len(cell) == 1 or cell.lower() in ("yes", "present", "seen")


def _loose(label: str) -> str:
    """A label without its case, its punctuation, or the X that R puts before a leading digit."""
    return re.sub(r"^x(?=[0-9])", "", plain_name(unicodedata.normalize("NFKC", label)))


def matching_columns(rows: Sequence[str], columns: Sequence[str]) -> list[int | None]:
    """For each row label, the index of the column with that label, or None.

    Labels are compared exactly, then ignoring case, then as R alters them, until all rows match.
    """
    best: list[int | None] = [None] * len(rows)
    spellings: list[Callable[[str], str]] = [str, str.casefold, _loose]
    for spell in spellings:
        spelled = [spell(name) for name in columns]
        position = {name: index for index, name in enumerate(spelled)}
        found = [position.get(spell(label)) for label in rows]
        if len(position) < len(columns):  # Where the labels cannot tell, their order may.
            found = [i if spelled[i : i + 1] == [spell(x)] else None for i, x in enumerate(rows)]
        if None not in found:
            return found
        best = min(best, found, key=lambda matches: matches.count(None))
    return best


def counts_up(labels: Sequence[str], first: int | None = None) -> bool:
    """Whether the labels are just 0, 1, 2, ... or 1, 2, 3, ..."""
    starts = (0, 1) if first is None else (first,)
    return any(all(label == str(i) for i, label in enumerate(labels, start)) for start in starts)


def from_labelled(
    state: ReadState,
    sides: list[NDArray[Any] | None],
    shape: list[int],
    entries: Entries,
    remarks: Sequence[int],
    by_column: bool,
) -> Parsed:
    """Build the graph of a matrix. `sides` has the labels of its rows and its columns, or None.

    The columns in `remarks` hold text. With `by_column`, the vertices are in the order of the
    columns.
    """
    margins = [_margins(sides, entries, axis, state.options.two_mode) for axis in (0, 1)]
    for axis, noun in enumerate(("row", "column")):
        if (labels := sides[axis]) is None:
            continue
        spare = {"of text": remarks if axis else (), "of totals": margins[axis]}
        for what, indices in spare.items():
            if listed := ", ".join(shown(labels.item(index)) for index in indices[:10]):
                state.drop(f"{counted(len(indices), noun)} {what}: {listed}")
        stays = ~np.isin(np.arange(len(labels)), [i for own in spare.values() for i in own])
        if not stays.all():
            pairs, values = (each[stays[entries[0][:, axis]]] for each in entries)
            pairs[:, axis] = (np.cumsum(stays) - 1)[pairs[:, axis]]
            entries, labels = (pairs, values), labels[stays]
        sides[axis], shape[axis] = labels, len(labels)
        _check_distinct(state, labels.tolist(), noun)
    rows, columns = sides
    if state.options.two_mode:
        rows, columns = (numbered(n) if x is None else x for x, n in zip(sides, shape, strict=True))
    elif rows is not None and columns is not None and rows.tolist() != columns.tolist():
        rows, entries = _on_one_set(state, rows, columns, entries, by_column)
        columns = rows
    else:
        check_square(state, None, *shape)
        rows = columns = next(each for each in (*sides, numbered(shape[0])) if each is not None)
    parsed = from_entries(state, rows, columns, entries, is_dense=True)
    parsed.is_written = True
    return parsed


def _margins(sides: list[Any], entries: Entries, axis: int, two_mode: bool) -> list[int]:
    """The outer rows (`axis` 0) or columns that hold totals or the like, and are no vertices.

    A margin is known by its values or by its name. A name that stands on both axes of a one-mode
    matrix may be a vertex, such as "Total cholesterol", so then only its values count.
    """
    (pairs, values), n, margins = entries, 0 if sides[axis] is None else len(sides[axis]), []
    numbers = np.nan_to_num(values.astype(float), posinf=0, neginf=0)
    across = set() if two_mode or sides[1 - axis] is None else set(sides[1 - axis].tolist())
    for index in sorted({0, 1, n - 2, n - 1} & set(range(n))):
        label = sides[axis].item(index)
        name = " ".join(re.findall(r"[^\W_]+", as_text(label).lower()))
        is_named = bool(_MARGIN.search(name))
        if is_named and label not in across:
            margins.append(index)
        elif index in (0, n - 1) and not is_number(name):
            is_own, lines = pairs[:, axis] == index, pairs[:, 1 - axis]
            is_likely = is_named or name in ("sum", "all")
            margins += [index] * _sums_up(lines, numbers, is_own, n, is_likely)
    return margins


def _sums_up(
    lines: NDArray[Any], values: NDArray[Any], is_own: NDArray[Any], n: int, is_likely: bool
) -> bool:
    """Whether the entries `is_own` are the sums, means or counts of the others in their `lines`."""
    own = np.bincount(lines, values * is_own)
    sums, counts = np.bincount(lines, values) - own, np.bincount(lines, ~is_own)
    if n < 3 or len(own) < 3 or not (is_likely or ((counts > 1).sum() > 4 and np.ptp(own))):
        return False
    # The last entry may be the corner of two margins, which is often empty.
    totals, rounding = (sums, sums / (n - 1), counts), 0.02 if is_likely else 1e-3
    return any(np.allclose(own[:-1], each[:-1], rounding) for each in totals)


def _check_distinct(state: ReadState, labels: list[Any], noun: str) -> None:
    seen = set()
    for index, label in enumerate(labels, 1):
        if label in seen or not as_text(label):
            fault = f"that of {noun} {index}, {shown(label)}, is empty or repeated"
            advice = f"For a list of edges, use {state.option('format', 'edges')}."
            raise state.error(f"a matrix needs distinct labels, but {fault}. {advice}")
        seen.add(label)


def _on_one_set(
    state: ReadState, rows: NDArray[Any], columns: NDArray[Any], entries: Entries, by_column: bool
) -> tuple[NDArray[Any], Entries]:
    """Merge differing row and column labels into one list of vertices, and renumber the entries."""
    labels, names = ([as_text(label) for label in side.tolist()] for side in (rows, columns))
    matches, options = matching_columns(labels, names), state.options
    if len(rows) == len(columns) and (None in matches or options.by_position):
        is_numbered = counts_up(labels) or counts_up(names)
        if options.by_position or (is_numbered and options.by_position is None):
            return columns if counts_up(labels) and not counts_up(names) else rows, entries
    elif options.by_position:
        check_square(state, None, len(rows), len(columns))
    shared = [index for index, match in enumerate(matches) if match is not None]
    if len(set(matches) - {None}) < len(shared):
        raise state.error("two rows of the matrix are spelled like one column. Rename one.")
    if options.by_position is None and not len(shared) == len(rows) == len(columns):
        _ask_about_labels(state, labels, names, matches, _is_symmetric(entries, matches))
    own, others = columns.tolist() + [None] * matches.count(None), count(len(columns))
    places = np.array([next(others) if match is None else match for match in matches], np.int64)
    for place, label in zip(places.tolist(), rows.tolist(), strict=True):
        own[place] = label
    pairs, values = np.column_stack([places[entries[0][:, 0]], entries[0][:, 1]]), entries[1]
    if by_column:
        return label_array(own), (pairs, values)
    order = np.concatenate([places, np.setdiff1d(np.arange(len(own)), places)])
    pairs = np.argsort(order)[pairs]
    by_row = np.lexsort(pairs.T[::-1])
    return label_array(own)[order], (pairs[by_row], values[by_row])


def _is_symmetric(entries: Entries, matches: list[int | None]) -> bool:
    """Whether the rows and columns that share their labels hold several edges, each both ways."""
    shared: set[int | None] = set(matches) - {None}
    arcs = {(matches[row], column) for row, column in entries[0].tolist()}
    arcs = {(a, b) for a, b in arcs if a != b and a in shared and b in shared}
    return len(arcs) > 6 and all((b, a) in arcs for a, b in arcs)


def _ask_about_labels(
    state: ReadState,
    labels: list[str],
    names: list[str],
    matches: list[int | None],
    is_symmetric: bool,
) -> None:
    """Ask what the vertices are, unless rows and columns share names as those of a food web do."""
    shared = [label for label, match in zip(labels, matches, strict=True) if match is not None]
    stems = [[re.sub(r"^\D*0*(?=\d)", "", x) for x in side] for side in (labels, names)]
    is_serial = all(map(is_number, shared)) or all(map(counts_up, stems))
    in_place = sum(index == match for index, match in enumerate(matches))
    is_square = len(labels) == len(names)
    could_be_renamed = is_square and 2 * in_place >= len(shared)
    is_web = shared and not could_be_renamed and not is_symmetric
    if is_web and (not is_serial or state.options.format == "adjacency"):
        state.decide("vertices", "those of rows and columns", f"they share {len(shared):,} labels")
        return
    choices = [({"two_mode": True}, "rows and columns are different vertices")]
    if is_square:
        choices.insert(0 if shared else 1, ({"by_position": True}, "column i is row i"))
    if shared:
        choices.append(({"by_position": False}, "equal labels are one vertex"))
    odd = min(set(names).difference(labels) or set(labels).difference(names))
    doubt = f"the matrix has other labels on its columns than on its rows, such as {shown(odd)}"
    if is_symmetric and not is_square:
        doubt += ". It may be cut short, or have a row or column that is no vertex and must go"
    raise state.ask(f"{doubt}. What are its vertices?", *choices)
