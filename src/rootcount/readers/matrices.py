"""The graph of a matrix, whether it came from a file or from an array."""

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from itertools import compress, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.labels import label_array
from rootcount.readers.found import SIDES, Found, numbered, with_sides
from rootcount.readers.layout import Layout
from rootcount.readers.numbers import is_number
from rootcount.readers.table.names import plain_name
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text


def check_square(layout: Layout, line: int | None, height: int, width: int) -> None:
    if height != width and not layout.options.two_mode:
        raise layout.error(
            line,
            f"an adjacency matrix must be square, not {height:,} by {width:,}. If its rows and "
            f"columns are different vertices, use {layout.option('two_mode')}.",
        )


def not_square(layout: Layout, evidence: str, could_be_square: bool) -> InputError:
    as_square = f" If they are of one kind, use {layout.option('format', 'adjacency')}."
    return layout.error(
        None,
        f"this looks like a matrix ({evidence}), but not a square one with the same labels both "
        f"ways. If its rows and columns are different vertices, use {layout.option('two_mode')}."
        f"{as_square if could_be_square else ''} If it is an edge table, name its ends with "
        f"{layout.option('ends', 'A,B')}.",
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
    two_mode = layout.options.two_mode
    found = (
        two_modes(rows, columns, pairs, values) if two_mode else Found(rows, pairs, True, values)
    )
    if not two_mode and _is_triangular(pairs[:100]) and _is_triangular(pairs):
        half = (
            "The entries lie on one side of the diagonal. If that is half of a symmetric matrix, "
            f"nothing is lost. Only if they are one-way arcs, use {layout.option('directed')}."
        )
        found.hints += (("direction", half),)
    if not layout.options.uses_weights and (advice := _on_weights(layout, len(rows), values)):
        found.hints += (("weight", advice),)
    return found


def _on_weights(layout: Layout, n: int, values: NDArray[Any]) -> str:
    """What is lost where all entries but the zeros are taken as edges."""
    sentences = []
    if values.dtype.kind in "if" and values.min(initial=0) < 0:
        sentences.append(
            "Negative entries were taken as edges, and zeros were not. To leave them out, use "
            f"{layout.option('min_weight', '0')}."
        )
        if values.min() == -1 and not (values % 1).any():
            sentences.append(
                "If 0 is an edge and −1 is none, as in a code's base matrix, add 1 to all."
            )
    if not layout.options.two_mode and n > 3 and len(values) > 0.95 * n * (n - 1):
        sentences.append(
            "All pairs, or nearly all, are joined. To keep only the strongest, use "
            f"{layout.option('density', '10%')}."
        )
    return " ".join(sentences)


def _is_triangular(pairs: NDArray[np.int64]) -> bool:
    return bool((pairs[:, 0] <= pairs[:, 1]).all() or (pairs[:, 0] >= pairs[:, 1]).all())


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
    if (
        values.dtype.kind in "iu"
        and np.bincount(places, np.abs(values.astype(float))).max() < 2**62
    ):
        sums, values = sums.astype(np.int64), values.astype(np.int64)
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


def without_remarks(
    layout: Layout,
    names: list[Any],
    remarks: Collection[int],
    pairs: NDArray[np.int64],
    values: NDArray[Any],
) -> tuple[list[Any], NDArray[np.int64], NDArray[Any]]:
    """The names and entries of a matrix, less the columns that hold text."""
    if not remarks:
        return names, pairs, values
    listed = ", ".join(shown(names[index]) for index in sorted(remarks)[:10])
    layout.note(None, f"left out {counted(len(remarks), 'column')} of text: {listed}.")
    stays = ~np.isin(np.arange(len(names)), list(remarks))
    pairs, values = pairs[stays[pairs[:, 1]]], values[stays[pairs[:, 1]]]
    pairs[:, 1] = (np.cumsum(stays) - 1)[pairs[:, 1]]
    return list(compress(names, stays)), pairs, values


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

    if rows is not None and columns is not None and rows.tolist() != columns.tolist():
        matches = matching_columns(labels, names)
        is_numbered = shape[0] == shape[1] and (counts_up(labels) or counts_up(names))
        if None not in matches or not is_numbered:
            _check_shared(layout, matches, labels, names)
            return _on_all_labels(layout, rows, columns, matches, entries, bool(lines))
        rows = None if counts_up(labels) else rows
    check_square(layout, lines[-1] if lines else None, *shape)
    own = next(each for each in (rows, columns, numbered(shape[0])) if each is not None)
    return from_entries(layout, own, own, *entries)


def _check_shared(
    layout: Layout, matches: list[int | None], labels: list[str], names: list[str]
) -> None:
    """Rows and columns are one set of vertices if they share labels, as a food web's do."""
    shared = [label for label, match in zip(labels, matches, strict=True) if match is not None]
    if len(set(matches) - {None}) < len(shared):
        raise layout.error(None, "two rows of the matrix are spelled like one column. Rename one.")
    if len(shared) == len(labels) == len(names):
        return
    is_serial = all(map(is_number, shared)) or all(map(_is_series, (labels, names)))
    if not shared or (is_serial and layout.options.format != "adjacency"):
        raise not_square(layout, "it has labels above and beside its numbers", bool(shared))
    alone = [label for label, match in zip(labels, matches, strict=True) if match is None]
    alone += [names[index] for index in sorted(set(range(len(names))).difference(matches))]
    layout.note(
        None,
        f"the rows and columns share {counted(len(shared), 'label')}, such as {shown(shared[0])} "
        f"but not {shown(alone[0])}, so they were read as one graph on all "
        f"{len(shared + alone):,}. If they are different vertices, "
        f"use {layout.option('two_mode')}.",
    )


def _is_series(labels: list[str]) -> bool:
    """Whether the labels only number things, as sp1, sp2, sp3 do."""
    stem = labels[0].rstrip("0123456789")
    return counts_up([label.removeprefix(stem).lstrip("0") or "0" for label in labels])


def _on_all_labels(
    layout: Layout,
    rows: NDArray[Any],
    columns: NDArray[Any],
    matches: list[int | None],
    entries: tuple[NDArray[np.int64], NDArray[Any]],
    by_column: bool,
) -> Found:
    """The graph whose vertices are the columns and the other rows, spelled as the rows are."""
    labels, others = columns.tolist(), count(len(columns))
    places = np.array([next(others) if match is None else match for match in matches], np.int64)
    labels += [None] * matches.count(None)
    for place, label in zip(places.tolist(), rows.tolist(), strict=True):
        labels[place] = label
    pairs, values = entries
    pairs = np.column_stack([places[pairs[:, 0]], pairs[:, 1]])
    own = label_array(labels)
    if not by_column:
        order = np.concatenate([places, np.setdiff1d(np.arange(len(own)), places)])
        own, pairs = own[order], np.argsort(order)[pairs]
        by_row = np.lexsort(pairs.T[::-1])
        pairs, values = pairs[by_row], values[by_row]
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
