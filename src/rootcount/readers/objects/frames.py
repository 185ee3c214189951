"""Tables in memory, and lists of rows. They are judged as files are."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.labels import (
    Numbered,
    label_array,
    number_integers,
    number_objects,
    number_written,
)
from rootcount.readers.attributes import Lookup, Records, Values, as_number, as_numbers
from rootcount.readers.found import Found, numbered
from rootcount.readers.layout import Layout
from rootcount.readers.matrices import dense_entries, from_labelled, without_remarks
from rootcount.readers.table.columns import choose_columns, declared_directions, with_modes
from rootcount.readers.table.grid import SAMPLE, cuts, is_remarks
from rootcount.readers.table.names import names_ends
from rootcount.readers.table.odd_labels import listing_label
from rootcount.readers.table.sample import MAX_COLUMNS, RUN_ROWS, RUNS, Excerpt
from rootcount.readers.table.shape import could_be_matrix, judge, refuse_counts
from rootcount.system.notes import shown
from rootcount.system.values import as_text


class Frame(NamedTuple):
    #: Empty if the columns have none.
    names: list[Any]
    shape: tuple[int, int]
    #: The values of a column, with None or NaN where one is missing.
    column: Callable[[int], NDArray[Any]]
    #: The labels of the rows, if they are more than a count.
    labels: NDArray[Any] | None = None
    #: As `column` for the first rows only, where converting all of one takes time.
    head: Callable[[int], NDArray[Any]] | None = None
    #: The name of `labels`. With one, they are a column like the others in a table of edges.
    index_name: Any = None


def from_rows(rows: Sequence[Any], layout: Layout) -> Found:
    """Pairs of labels, each with any weight or dict of attributes after it; or a nested matrix."""
    names: list[Any] = list(getattr(rows[0], "_fields", []))
    if all(isinstance(row, Mapping) for row in rows):
        names = list(dict.fromkeys(chain.from_iterable(rows)))
        rows = [[row.get(name) for name in names] for row in rows]
    for index, row in enumerate(rows):
        if not isinstance(row, tuple | list | np.ndarray) or len(row) < 2:
            raise layout.error(None, f"item {index} of the list, {shown(row)}, is not a pair.")
    records = [row[-1] if isinstance(row[-1], Mapping) else {} for row in rows]
    width = 2 if any(isinstance(row[-1], Mapping) for row in rows) else max(map(len, rows))

    def values(index: int) -> NDArray[Any]:
        cells = (row[index] if index < len(row) else None for row in rows)
        return np.fromiter(cells, object, len(rows))

    frame = Frame(names[:width], (len(rows), width), values)
    is_nested = (
        not names and not isinstance(rows[0], tuple) and not layout.options.given("format", "ends")
    )
    if is_nested and frame.shape == (2, 2):
        (a, b), (c, d) = (row[:2] for row in rows)
        if not isinstance(a, str) and (a in (b, d) or c == d):
            refuse_two_by_two(layout)
    if not any(records):
        return from_frame(frame, layout)
    unnamed = replace(layout, options=layout.options.without_columns())
    data = Records(records)
    return replace(edges_of(frame, unnamed), weights=data.get("weight"), edge_data=data)


def refuse_two_by_two(layout: Layout) -> NoReturn:
    raise layout.error(
        None,
        "a 2 by 2 array is ambiguous: it could be two edges or an adjacency matrix. Use "
        f"{layout.option('format', 'edges')} or {layout.option('format', 'adjacency')}.",
    )


def from_frame(frame: Frame, layout: Layout) -> Found:
    height, width = frame.shape
    if layout.options.format == "edge_index":
        if height != 2:
            raise layout.error(None, f"expected two rows of ends, but found {height:,}.")
        ends = np.array([frame.column(index) for index in range(width)]).reshape(-1, 2)
        return edges_of(Frame([], (width, 2), lambda index: ends[:, index]), layout)
    edges = _with_named_index(frame)
    if edges.names and edges.names[0] in ("graph", "vertex", "a"):
        refuse_counts([names_of(edges), *_sample(edges)], layout)
    if (
        not could_be_matrix(layout)
        or not width
        or (edges is not frame and names_ends(names_of(edges)))
    ):
        return edges_of(edges, layout)
    top, rows = names_of(frame), _sample(frame)
    is_indexed = frame.labels is not None
    if frame.labels is not None:
        labelled = zip(frame.labels[:SAMPLE], rows, strict=True)
        top, rows = top and ["", *top], [[as_text(label), *row] for label, row in labelled]
    grids = cuts(top, rows, (height, width + is_indexed), layout.options.two_mode)
    if is_indexed:
        grids = [replace(grid, is_evident=True) for grid in grids if grid.labels]
    grid = judge(grids, layout)
    return matrix_of(frame, bool(grid.labels), layout) if grid else edges_of(edges, layout)


def _with_named_index(frame: Frame) -> Frame:
    """The table with its index as a first column, if that has a name of its own."""
    labels, (height, width) = frame.labels, frame.shape
    if labels is None or frame.index_name in (None, *frame.names) or not frame.names:
        return frame
    head = frame.head or frame.column
    return Frame(
        [frame.index_name, *frame.names],
        (height, width + 1),
        lambda index: frame.column(index - 1) if index else labels,
        head=lambda index: head(index - 1) if index else labels[:SAMPLE],
    )


def names_of(frame: Frame) -> list[str]:
    # That is what pandas calls a column whose name was empty.
    return ["" if name == "Unnamed: 0" else as_text(name) for name in frame.names]


def _sample(frame: Frame) -> list[list[str]]:
    column = frame.head or frame.column
    columns = (column(index)[:SAMPLE] for index in range(min(frame.shape[1], SAMPLE)))
    return [list(map(as_text, row)) for row in zip(*columns, strict=True)]


def _spread(frame: Frame) -> list[list[str]]:
    height, width = frame.shape
    if height <= SAMPLE:
        return []
    starts = np.arange(RUNS)[:, None] * height // RUNS
    picks = np.unique(starts + np.arange(RUN_ROWS))
    picks = picks[picks < height]
    sample = _sample(frame)
    columns = (
        np.full(len(picks), "{}") if sample[0][index] == "{}" else frame.column(index)[picks]
        for index in range(min(width, MAX_COLUMNS))
    )
    return [list(map(as_text, row)) for row in zip(*columns, strict=True)]


def matrix_of(frame: Frame, has_labels: bool, layout: Layout) -> Found:
    height, width = frame.shape
    start = int(has_labels and frame.labels is None)
    labels = frame.column(0) if start else frame.labels
    columns, remarks = [], set()
    for index in range(start, width):
        column = frame.column(index)
        numbers = as_numbers(column)
        if numbers is not column and (odd := _first_text(column[numbers != numbers])):
            if not frame.names or not is_remarks(map(as_text, column)):
                raise layout.error(
                    None, f"the cells of an adjacency table must be numbers, not {odd}."
                )
            remarks.add(index - start)
        # Through text, a single-precision 0.7 stays 0.7 for --min-weight.
        is_short = numbers.dtype == np.float32 and layout.options.min_weight is not None
        columns.append(numbers.astype(str).astype(float) if is_short else numbers)
    entries = np.array(columns).reshape(width - start, height).T
    names, pairs, values = without_remarks(
        layout, frame.names[start:], remarks, *dense_entries(entries)
    )
    rows = None if labels is None else label_array(labels.tolist())
    shape = (height, width - start - len(remarks))
    return from_labelled(
        layout, rows, label_array(names) if names else None, shape, (pairs, values)
    )


def _first_text(values: Values) -> str | None:
    return next((shown(value) for value in values if as_number(value) is None), None)


def edges_of(frame: Frame, layout: Layout) -> Found:
    names, width = names_of(frame), frame.shape[1]
    if width < 2:
        raise layout.error(None, "an edge table needs two columns, one for each end.")
    sample = Excerpt(names, _sample(frame), width, spread=partial(_spread, frame))
    columns = choose_columns(sample, layout)
    ends = [frame.column(index) for index in columns.ends]
    for end in ends:
        is_missing = end != end
        if end.dtype == object:
            is_missing |= np.equal(end, np.array(None))
        if len(missing := np.flatnonzero(is_missing)):
            row = (numbered(frame.shape[0]) if frame.labels is None else frame.labels)[missing[:1]]
            raise layout.error(
                None,
                f"row {shown(row.tolist()[0])} of the table lacks an end. Drop such rows, or read "
                "the table with keep_default_na=False if a label is NA.",
            )

    def get(name: str) -> Values | None:
        return frame.column(columns.asked[name]) if name in columns.asked else None

    weights = None if columns.weight is None else frame.column(columns.weight)
    found = Found(
        *_numbered_ends(ends[0], ends[1], layout),
        None,
        weights,
        edge_data=Lookup(lambda: names, get),
    )
    if columns.direction is not None:
        found.directed = declared_directions(frame.column(columns.direction))
    words = (
        [label for label in found.labels.tolist() if type(label) is str]
        if names and found.labels.dtype == object
        else []
    )
    if odd := listing_label(words):
        layout.note(None, f"{shown(odd[0])} is read as a vertex of its own, {odd[1]}.")
    return with_modes(found, sample, columns, layout)


def _numbered_ends(source: NDArray[Any], target: NDArray[Any], layout: Layout) -> Numbered:
    if all(np.can_cast(end.dtype, np.int64) and end.dtype != bool for end in (source, target)):
        return number_integers(np.column_stack([source, target]).astype(np.int64))
    if sum(len(end) > 0 and isinstance(end[0], bytes) for end in (source, target)) == 1:
        source, target = decoded(source), decoded(target)
    first, second = source.tolist(), target.tolist()
    ends = [end for pair in zip(first, second, strict=True) for end in pair]
    for numbers, words in (first, second), (second, first):
        if set(map(type, numbers)) <= {int, float} and set(map(type, words)) == {str}:
            shared = set(map(as_text, set(numbers))).intersection(words)
            if shared and not layout.options.two_mode:
                layout.note(
                    None,
                    f"one column of ends holds numbers and the other text, so both were read as "
                    f"text, and {min(shared)} and {min(shared)!r} are one vertex. If they are "
                    f"two, use {layout.option('two_mode')}.",
                )
                return number_written(list(map(as_text, ends)))
    try:
        return number_objects(ends)
    except TypeError:
        raise layout.error(
            None, "labels must be hashable, such as numbers, text or tuples."
        ) from None


def decoded(values: NDArray[Any]) -> NDArray[Any]:
    """Bytes as the text that they spell, so that b"a" and "a" are one label."""

    def text(value: Any) -> Any:
        try:
            return value.decode() if isinstance(value, bytes) else value
        except UnicodeError:
            return value

    return np.fromiter(map(text, values.tolist()), object, len(values))
