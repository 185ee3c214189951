"""Reads tables in memory and lists of rows, by the same rules as tables in files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.values import as_number, as_numbers
from rootcount.graph.labels import label_array
from rootcount.readers.column_names import end_pairs
from rootcount.readers.options import ReadOptions
from rootcount.readers.parsed import Parsed, Records
from rootcount.readers.state import ReadState
from rootcount.readers.tables.edges import finish_edges, listed_edges
from rootcount.readers.tables.matrices import dense_entries, from_labelled, is_mark, is_remarks
from rootcount.readers.tables.rows import HEAD
from rootcount.readers.tables.shape import could_be_matrix, find_layout, refuse_counts
from rootcount.readers.tables.table import MAX_COLUMNS, RUN_ROWS, RUNS, Column, Table
from rootcount.system.notes import shown
from rootcount.system.values import as_text

#: Places of rows, or None for all.
Rows = NDArray[np.int64] | None


class Frame(NamedTuple):
    #: Empty if the columns have none.
    """A table in memory, independent of the library that holds it."""

    names: list[Any]
    shape: tuple[int, int]
    #: The values of a column in some rows, with None or NaN where one is missing.
    column: Callable[[int, Rows], NDArray[Any]]
    #: The labels of the rows, if they are more than a count.
    labels: NDArray[Any] | None = None
    #: The name of `labels`. With one, they are a column like the others in a table of edges.
    index_name: Any = None

    @property
    def header(self) -> list[str]:
        # That is what pandas calls a column whose name was empty.
        return ["" if name == "Unnamed: 0" else as_text(name) for name in self.names]

    def texts(self, rows: NDArray[np.int64], width: int) -> list[list[str]]:
        columns = (self.column(index, rows) for index in range(min(self.shape[1], width)))
        return [list(map(as_text, row)) for row in zip(*columns, strict=True)]

    def with_labels_first(self, name: Any) -> "Frame":
        """Make the row labels the first column, under this name."""
        labels, (height, width) = np.asarray(self.labels), self.shape

        def column(index: int, rows: Rows) -> NDArray[Any]:
            return self.column(index - 1, rows) if index else pick(labels, rows)

        return Frame([name, *self.names] if self.names else [], (height, width + 1), column)


def pick(values: NDArray[Any], rows: Rows) -> NDArray[Any]:
    return values if rows is None else values[rows]


def of_array(array: NDArray[Any]) -> Frame:
    return Frame([], (len(array), array.shape[1]), lambda index, rows: pick(array[:, index], rows))


def from_rows(rows: Sequence[Any], state: ReadState) -> Parsed:
    """Read a list of pairs, each with any weight or dict of attributes, or a nested matrix."""
    names: list[Any] = list(getattr(rows[0], "_fields", []))
    is_nested = not isinstance(rows[0], tuple | Mapping)
    if all(isinstance(row, Mapping) for row in rows):
        names = list(dict.fromkeys(chain.from_iterable(rows)))
        rows = [[row.get(name) for name in names] for row in rows]
    for index, row in enumerate(rows):
        if not isinstance(row, tuple | list | np.ndarray) or len(row) < 2:
            raise state.error(f"item {index} of the list, {shown(row)}, is not a pair.")
    records = [row[-1] if isinstance(row[-1], Mapping) else {} for row in rows]
    width = 2 if any(isinstance(row[-1], Mapping) for row in rows) else max(map(len, rows))

    def values(index: int, places: Rows) -> NDArray[Any]:
        own = rows if places is None else [rows[place] for place in places.tolist()]
        cells = (row[index] if index < len(row) else None for row in own)
        return np.fromiter(cells, object, len(own))

    frame = Frame(names[:width], (len(rows), width), values)
    if is_nested and frame.shape == (2, 2) and not isinstance(rows[0][0], str):
        (a, b), (c, d) = (row[:2] for row in rows)
        if a in (b, d) or c == d:
            ask_two_by_two(state)
    if any(records):
        options = state.options
        of_labels = options.given("two_mode", "missing", "lists", "strict")
        plain = replace(state, options=ReadOptions(**{x: getattr(options, x) for x in of_labels}))
        parsed = edges_of(frame, plain, Records(records))
        state.may_omit_vertices = True
        return replace(parsed, weights=parsed.edge_data.get("weight"))
    # Tuples of two ends and a weight are how NetworkX takes edges, so they declare their ends.
    if not is_nested and not names and width == 3 and state.options.format is None:
        return edges_of(frame, state, ends_first=True)
    return from_frame(frame, state)


def ask_two_by_two(state: ReadState) -> None:
    if not state.options.given("format", "ends", "two_mode"):
        choices = [({"format": each}, "") for each in ("edges", "adjacency")]
        raise state.ask("is this 2 by 2 array two edges, or an adjacency matrix?", *choices)


def from_frame(frame: Frame, state: ReadState) -> Parsed:
    """Read a frame as an adjacency matrix or as a list of edges, whichever fits."""
    height, width = frame.shape
    if state.options.format == "edge_index":
        if height != 2:
            raise state.error(f"expected two rows of ends, but found {height:,}.")
        return edges_of(of_array(np.array([frame.column(i, None) for i in range(width)])), state)
    is_column = frame.names and frame.index_name not in (None, *frame.names)
    edges = frame.with_labels_first(frame.index_name) if is_column else frame
    whole = frame if frame.labels is None else frame.with_labels_first("")
    first, is_asked = np.arange(min(height, HEAD)), state.options.format == "adjacency"
    if edges.header[:1] in (["graph"], ["vertex"], ["a"]):
        refuse_counts([edges.header, *edges.texts(first, HEAD)], state)
    is_open = could_be_matrix(state) and not (is_column and end_pairs(edges.header))
    if is_open and height and (is_asked or (whole.shape[1] > 2 and width > 1)):
        top = whole.header or ["", *map(str, range(width))] * (frame.labels is not None)
        rows = [own + [""] * (whole.shape[1] - len(own)) for own in whole.texts(first, HEAD)]
        if layout := find_layout([top] * bool(top) + rows, height + bool(top), bool(top), state):
            return matrix_of(frame, layout.has_labels, state)
    return edges_of(edges, state)


def matrix_of(frame: Frame, has_labels: bool, state: ReadState) -> Parsed:
    height, width = frame.shape
    start = int(has_labels and frame.labels is None)
    labels = frame.column(0, None) if start else frame.labels
    columns, remarks = [], []
    for index in range(start, width):
        column = frame.column(index, None)
        numbers = as_numbers(column)
        odd = [] if numbers is column else column[numbers != numbers]
        if words := [value for value in odd if as_number(value) is None]:
            if not frame.names or not is_remarks(map(as_text, column)) or is_mark(str(words[0])):
                raise state.error(f"a matrix must hold numbers, not {shown(words[0])}.")
            remarks.append(index - start)
        # Through text, a single-precision 0.7 stays 0.7 for --min-weight.
        is_short = numbers.dtype == np.float32 and state.options.min_weight is not None
        columns.append(numbers.astype(str).astype(float) if is_short else numbers)
    entries = dense_entries(np.array(columns).reshape(width - start, height).T)
    names = label_array(frame.names[start:]) if frame.names else None
    sides = [None if labels is None else label_array(labels.tolist()), names]
    return from_labelled(state, sides, [height, width - start], entries, remarks, by_column=False)


def edges_of(frame: Frame, state: ReadState, data: Any = None, ends_first: bool = False) -> Parsed:
    """Read a frame as a list of edges. `data` replaces its columns as the edges' attributes."""
    height, width = frame.shape
    if width < 2:
        raise state.error("an edge table needs two columns, one for each end.")
    rows = np.unique(np.arange(RUNS)[:, None] * height // RUNS + np.arange(min(RUN_ROWS, height)))
    rows = rows[rows < height][: HEAD if width == 2 else None]

    def read(*wanted: Any) -> dict[int, Column]:
        return {index: Column(decoded(frame.column(index, None))) for index in {*chain(*wanted)}}

    def where(row: int) -> str:
        label = row if frame.labels is None else frame.labels.item(row)
        return state.located(f"row {shown(label)} of the table")

    sample = frame.texts(rows, 3 * MAX_COLUMNS)
    table = Table(frame.header, width, sample, read, where, is_declared=ends_first)
    parsed, ends = listed_edges(table, state)
    return finish_edges(
        parsed if data is None else replace(parsed, edge_data=data), table, ends, state
    )


def decoded(values: NDArray[Any]) -> NDArray[Any]:
    """Decode bytes to text, so that b"a" and "a" are one label."""
    if not (len(values) and isinstance(values[0], bytes)):
        return values
    texts = (x.decode(errors="backslashreplace") if isinstance(x, bytes) else x for x in values)
    return np.fromiter(texts, object, len(values))
