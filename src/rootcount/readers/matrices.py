"""The graph of a matrix, whether it came from a file or from an array."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.readers.found import SIDES, Found, numbered, with_sides
from rootcount.readers.layout import Layout
from rootcount.readers.table.names import plain_name
from rootcount.system.notes import shown
from rootcount.system.values import as_text


def check_square(layout: Layout, line: int | None, height: int, width: int) -> None:
    if height != width and not layout.options.two_mode:
        raise layout.error(
            line,
            f"an adjacency matrix must be square, not {height:,} by {width:,}. If its rows and "
            f"columns are different vertices, use {layout.option('two_mode')}.",
        )


def from_entries(
    layout: Layout,
    rows: NDArray[Any],
    columns: NDArray[Any],
    pairs: NDArray[np.int64],
    values: NDArray[Any],
) -> Found:
    """The graph of a matrix with these labels and entries. A zero or a NaN is no edge."""
    if values.dtype.kind == "c":
        values = np.abs(values)
    is_edge = (values != 0) & (values == values)
    if not is_edge.all():
        pairs, values = pairs.compress(is_edge, axis=0), values[is_edge]
    layout.choose("matrix", f"{len(rows):,} by {len(columns):,}")
    if layout.options.two_mode:
        return two_modes(rows, columns, pairs, values)
    return Found(rows, pairs, True, values)


def two_modes(
    rows: NDArray[Any],
    columns: NDArray[Any],
    pairs: NDArray[np.int64],
    values: NDArray[Any] | None = None,
) -> Found:
    found = Found(np.concatenate([rows, columns]), pairs + np.array([0, len(rows)]), None, values)
    return with_sides(found, [SIDES[0]] * len(rows) + [SIDES[1]] * len(columns))


def dense_entries(matrix: NDArray[Any]) -> tuple[NDArray[np.int64], NDArray[Any]]:
    is_set = matrix != 0
    return np.argwhere(is_set), matrix[is_set]


def added_up(layout: Layout, pairs: NDArray[np.int64], values: NDArray[Any]) -> NDArray[Any]:
    """For each stored entry, the sum of all in its place, as far as that could matter."""
    options = layout.options
    matters = options.uses_weights or options.edge_types or not (values.real >= 0).all()
    if values.dtype.kind == "b" or not len(values) or not matters:
        return values
    _, places = np.unique(pairs[:, 0] << 32 | pairs[:, 1], return_inverse=True)
    sums = np.zeros(places.max() + 1, values.dtype if values.dtype.kind in "fc" else float)
    np.add.at(sums, places, values)
    return sums[places]


def loose_label(label: str) -> str:
    """What is left of a label whatever its case, and when R has made it the name of a column.

    >>> loose_label("HLA-A") == loose_label("hla.a"), loose_label("7SK") == loose_label("X7SK")
    (True, True)
    """
    return re.sub(r"^x(?=[0-9])", "", plain_name(unicodedata.normalize("NFKC", label)))


def matching_columns(rows: Sequence[str], columns: Sequence[str]) -> list[int | None]:
    """For each row, the column with its label: in the strictest spelling that finds most."""
    best: list[int | None] = [None] * len(rows)
    spellings: list[Callable[[str], str]] = [str, str.casefold, loose_label]
    for spell in spellings:
        spelled = [spell(name) for name in columns]
        position = {name: index for index, name in enumerate(spelled)}
        if len(position) == len(columns):
            found = [position.get(spell(label)) for label in rows]
        else:  # Where the labels cannot tell, their order may.
            pairs = zip(rows, [*spelled, *[None] * len(rows)], strict=False)
            found = [i if spell(label) == name else None for i, (label, name) in enumerate(pairs)]
        if None not in found:
            return found
        best = min(best, found, key=lambda matches: matches.count(None))
    return best


def counts_up(labels: Sequence[str], first: int | None = None) -> bool:
    """Whether the labels only number the rows or columns, from 0 or from 1."""
    starts = (0, 1) if first is None else (first,)
    return any(all(label == str(i) for i, label in enumerate(labels, start)) for start in starts)


def from_labelled(
    layout: Layout,
    rows: NDArray[Any] | None,
    columns: NDArray[Any] | None,
    shape: tuple[int, int],
    entries: tuple[NDArray[np.int64], NDArray[Any]],
    lines: Sequence[int] = (),
) -> Found:
    """The graph of a table of entries, whose rows, columns, both or neither have labels.

    The `lines` of a file are those of the names and of each row. Its vertices are in the order of
    its columns, and those of an object in the order of its rows.
    """
    pairs, values = entries
    names = [] if columns is None else [as_text(name) for name in columns.tolist()]
    labels = [] if rows is None else [as_text(label) for label in rows.tolist()]
    _check_distinct(layout, columns, "column", lambda _: lines[0] if lines else None)
    _check_distinct(layout, rows, "row", lambda index: lines[index + 1] if lines else None)
    for last in labels[-1:] + names[-1:]:
        if plain_name(last) in ("total", "totals", "sum", "grandtotal", "all"):
            layout.note(None, f"{shown(last)} is read as a vertex. If it holds sums, remove it.")
    if layout.options.two_mode:
        rows = numbered(shape[0]) if rows is None else rows
        return from_entries(
            layout, rows, numbered(shape[1]) if columns is None else columns, *entries
        )

    is_same = rows is not None and columns is not None and rows.tolist() == columns.tolist()
    matches = [] if is_same or not (names and labels) else matching_columns(labels, names)
    if shape[0] == shape[1] and None in matches and (counts_up(labels) or counts_up(names)):
        rows, matches = None if counts_up(labels) else rows, []
    if rows is not None and matches:
        places = _checked_matches(layout, matches, labels, names, lines)
        if lines:
            rows, pairs = (
                rows[np.argsort(places)],
                np.column_stack([places[pairs[:, 0]], pairs[:, 1]]),
            )
        else:
            pairs = np.column_stack([pairs[:, 0], np.argsort(places)[pairs[:, 1]]])
            order = np.lexsort(pairs.T[::-1])
            pairs, values = pairs[order], values[order]
    check_square(layout, lines[-1] if lines else None, *shape)
    own = next(each for each in (rows, columns, numbered(shape[0])) if each is not None)
    return from_entries(layout, own, own, pairs, values)


def _check_distinct(
    layout: Layout, labels: NDArray[Any] | None, noun: str, line_of: Callable[[int], int | None]
) -> None:
    seen = set()
    for index, label in enumerate([] if labels is None else labels.tolist()):
        if label in seen or not as_text(label):
            raise layout.error(
                line_of(index),
                f"the {noun}s of a matrix need distinct labels, but {shown(label)} is empty or "
                f"repeated. For a list of edges, use {layout.option('format', 'edges')}.",
            )
        seen.add(label)


def _checked_matches(
    layout: Layout,
    matches: list[int | None],
    labels: list[str],
    names: list[str],
    lines: Sequence[int],
) -> NDArray[np.int64]:
    unseen = set(range(len(names)))
    for index, column in enumerate(matches, 1):
        if column not in unseen:
            line, fault = index, f"the row {shown(labels[index - 1])} of the matrix has no column"
            break
        unseen.remove(column)
    else:
        if not unseen:
            return np.array(matches, np.int64)
        line, fault = 0, f"the column {shown(names[min(unseen)])} of the matrix has no row"
    raise layout.error(
        lines[line] if lines else None,
        f"{fault}. If rows and columns are different vertices, use {layout.option('two_mode')}. "
        f"For a list of edges, use {layout.option('format', 'edges')}.",
    )
