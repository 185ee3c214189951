"""Decides from the first rows whether a table is an adjacency matrix or a list of edges.

A matrix may or may not have a row of names and a column of labels, which gives up to four layouts.
A layout that fits is taken if the table is implausible as an edge list. Otherwise it asks.
"""

import re
from itertools import combinations
from typing import Any

import numpy as np

from rootcount.graph.building.log import ASKED, Answer
from rootcount.graph.building.values import as_numbers, is_date, is_number, is_value, to_value
from rootcount.readers.column_names import content_by_name, end_pairs, is_kind_of_vertex
from rootcount.readers.state import ReadState
from rootcount.readers.tables.matrices import counts_up, is_remarks, matching_columns
from rootcount.system.notes import shown

#: An edge table hardly has as many rows as columns by chance, if it has this many.
_UNLIKELY_SQUARE = 8
#: The entries are looked at in this many rows and columns.
_CORNER = 30
_EDGES: Answer = {"format": "edges"}, ""


class MatrixLayout:
    """The first rows read as a matrix, with or without a row of names and a column of labels."""

    def __init__(self, rows: list[list[str]], height: int, has_names: bool, has_labels: bool):
        self.rows, self.has_names, self.has_labels = rows, has_names, has_labels
        self.corner = rows[0][0] if has_names and has_labels else None
        self.names = rows[0][has_labels:] if has_names else []
        self.labels = [row[0] for row in rows[has_names:]] if has_labels else []
        self.height, self.width = height - has_names, len(rows[0]) - has_labels
        cells = (row[has_labels:][:_CORNER] for row in rows[has_names:][:_CORNER])
        columns = [as_numbers(own) for own in zip(*cells, strict=True) if not is_remarks(own)]
        self.remarks = min(self.width, _CORNER) - len(columns)
        #: The first entries, without columns of remarks, and with zero for what is missing.
        self.values: Any = np.nan_to_num(columns, posinf=0, neginf=0).T
        self.holds = bool(columns) and (not self.remarks or len(columns) >= max(self.remarks, 3))
        is_headed = has_names and (self.corner == "" or not any(map(is_value, self.names)))
        self.holds &= is_headed or not self.remarks
        for side in (self.names, self.labels) if self.corner != "" else ():
            is_distinct = len(set(side)) == len(side) and _are_whole(side)
            self.holds &= is_distinct or not all(map(is_value, side))
        #: Whether text follows the first cell of a row, so that the two may be the ends of an edge.
        seconds = (cell for row in rows[has_names:] for cell in row[1:2])
        self.is_paired = self.corner != "" and not all(map(is_value, seconds))
        if self.holds:
            square, zeros = self.values[: len(columns)], self.values == 0
            self.is_symmetric = np.array_equal(square, square.T)
            self.is_binary = bool((zeros | (self.values == 1)).all())
            # Zeros are common in every part, where in an edge table one vertex is called 0.
            parts = (zeros[:, 0], zeros[:, 1], zeros[:, 2:]) if len(columns) > 2 else ()
            self.is_sparse = min((part.mean() for part in parts), default=0) >= 1 / 5

    def could_be_edges(self, is_simple: bool = False) -> bool:
        """Whether two columns hold integers; with `is_simple`, also free of loops and repeats."""
        top = self.rows[0]
        body = [row[:12] for row in self.rows[not top[0] or not all(map(is_value, top[1:])) :]]
        pairs = combinations(filter(_are_whole, zip(*body, strict=True)), 2)
        edges = ({frozenset(e) for e in zip(*p, strict=True) if e[0] != e[1]} for p in pairs)
        return any(len(own) == len(body) or not is_simple for own in edges)


def _are_whole(cells: Any) -> bool:
    return all(is_number(cell) and not (to_value(cell) or 0) % 1 for cell in cells)


def could_be_matrix(state: ReadState) -> bool:
    """Whether the options allow a matrix. One that names a column implies an edge table."""
    options = state.options
    named = [options.edge_types or "weight", *(each.name for each in options.conditions)]
    is_open = not options.given("format", "size_line", "ends", "weight", "time")
    return options.format == "adjacency" or (is_open and set(named) <= {"weight", "value"})


def find_layout(
    rows: list[list[str]], height: int, header: bool | None, state: ReadState
) -> MatrixLayout | None:
    """The layout of the matrix that starts with these equally wide rows, or None for edges."""
    options, top, firsts = state.options, rows[0], [row[0] for row in rows[1:]]
    is_asked = options.format == "adjacency" or options.by_position is not None
    if len(top) < 3 and top[0] and not is_asked:
        return None
    lasts = {row[-1] for row in rows[1:] if not is_value(row[-1]) and is_value(row[0])}
    if len(lasts) == len(rows) - 1 > 2 and lasts <= set(top):
        raise state.error("the last column labels the rows of a matrix. Make it the first.")
    marks = {cell for row in rows[1:] for cell in row[1:]}
    if len(top) > 3 < len(rows) and len(marks) == 2 and "" in marks and max(marks) in "xX*+✓":
        raise state.error(f"the entries of this matrix are {shown(max(marks))}. Write 1 for each.")
    has_words = 2 * sum(not is_value(cell) for cell in firsts) > len(firsts)
    # An empty corner marks names and labels, unless it starts an empty diagonal.
    is_open = not top[0] and all(firsts) and header is not False and len(rows) > 1
    if is_open and not any(row[i] for i, row in enumerate(rows[: len(top)])):
        is_open = has_words or (len(set(top)) == len(top) and _are_whole(top[1:]))
    is_named = (is_open or not all(map(is_value, top[has_words:]))) if header is None else header
    # The first cut is the evident one, which takes no numbers as labels.
    layouts = [
        layout
        for names in ([is_named] if is_named or header is False else [False, True])
        for labels in ([True] if has_words or is_open else [False, True])
        if (layout := MatrixLayout(rows, height, names, labels)).holds
    ]
    if not layouts and is_asked:
        raise state.error("expected a matrix: rows of numbers, with or without labels.")
    for layout in (layout for layout in layouts if is_named and _has_shared_labels(layout)):
        return _taken(layout, state, "its rows and columns have the same labels")
    if not layouts or (is_named and not is_asked and _names_an_edge_table(top, rows[-1])):
        return None
    squares = [
        layout for layout in layouts if _could_be_square(layout, layout is layouts[0], is_asked)
    ]
    if options.two_mode or not squares:
        last = layouts[-1]
        is_counted = len(last.labels) > 3 and counts_up(last.labels)
        is_keyed = is_named and (is_counted or is_kind_of_vertex(top[0]))
        return _rectangle(last if is_keyed else layouts[0], is_asked, state)
    if len(squares) == 1 and (is_asked or _is_square(squares[0], squares[0] is layouts[0])):
        return _taken(squares[0], state, ASKED if is_asked else "it is square, and no edge list")
    headers = [{"header": layout.has_names} for layout in squares] if squares[1:] else [{}]
    choices = [({"format": "adjacency"} | own, "a matrix") for own in headers]
    if is_asked or (squares[1:] and not layouts[0].could_be_edges()):
        raise state.ask("do the first row and column hold labels, or entries?", *choices)
    raise state.ask("is this a matrix, or a list of edges?", *choices, _EDGES)


def _taken(layout: MatrixLayout, state: ReadState, evidence: str) -> MatrixLayout:
    state.decide("format" if state.format == "edges" else "content", "adjacency", evidence)
    places = {"the first row": layout.has_names, "the first column": layout.has_labels}
    state.decide("labels", " and ".join(filter(places.get, places)) or "from 0")
    return layout


def _has_shared_labels(layout: MatrixLayout) -> bool:
    """Whether the row labels match the column names: some of them if words, all if numbers."""
    matches = matching_columns(layout.labels, layout.names) if layout.names else []
    shared = [
        label for label, match in zip(layout.labels, matches, strict=False) if match is not None
    ]
    is_whole = len(shared) == len(layout.labels) > 0 and layout.height == layout.width > bool(
        layout.corner
    )
    if not all(map(is_number, shared)):
        is_edge = layout.corner and (
            layout.width < 2 or any(map(is_value, layout.names)) or layout.is_paired
        )
        return is_whole or not (is_edge or end_pairs([layout.corner or "", *layout.names]))
    # pandas numbers the rows and columns of a few edges in the same way.
    is_plain = (
        layout.width >= _UNLIKELY_SQUARE or bool(layout.corner) or not counts_up(layout.names, 0)
    )
    return is_whole and (is_plain or layout.is_symmetric or layout.is_binary)


def _names_an_edge_table(names: list[str], row: list[str]) -> bool:
    """Whether a header names ends, weights or times. `row` is a row of data below it."""
    filled = [name for name in names if name]
    said = {content_by_name(name) for name in filled[1:] if len(name) > 1 or len(filled) < 4}
    is_pair = len(filled) > 1 and all(map(is_kind_of_vertex, filled[:2]))
    is_pair = is_pair or bool(end_pairs(names, any_noun=len(filled) < 5))
    is_pair = is_pair or any(not is_value(row[b]) for _, b in end_pairs(names, any_noun=True))
    return is_pair or (len(filled) < 7 and bool(said - {None, "remarks"}))


def _could_be_square(layout: MatrixLayout, is_evident: bool, is_asked: bool) -> bool:
    """Whether a layout is square, and something other than its shape suggests a matrix."""
    if (
        layout.height != layout.width
        or layout.remarks
        or (layout.width < 3 and not (is_asked and is_evident))
    ):
        return False
    if not is_evident and is_value(
        layout.corner or "x"
    ):  # Numbers on both sides must agree, and rise.
        numbers = as_numbers(layout.names)
        if layout.names[: len(layout.labels)] != layout.labels or (np.diff(numbers) < 0).any():
            return False
    values = layout.values
    is_listed = values[:, -1].all() and values[:, :2].any(axis=1).all()
    has_zeros = (values == 0).sum() >= 3 and not is_listed
    is_wide = is_evident and layout.width > 3 and values.max() < 10**8
    is_even = not np.ptp(values.diagonal()) and not values.all()
    return any(
        (is_asked, layout.is_symmetric, has_zeros, is_wide, is_even, not layout.could_be_edges())
    )


def _is_square(layout: MatrixLayout, is_evident: bool) -> bool:
    """Whether a square layout is so unlike an edge list that there is no need to ask."""
    if layout.width >= _UNLIKELY_SQUARE or (layout.width > 4 - is_evident and layout.is_symmetric):
        return True
    is_hollow = layout.width > 3 and not layout.values.diagonal().any()
    is_list = layout.could_be_edges(is_simple=layout.is_symmetric or layout.is_sparse)
    return is_evident and (layout.is_binary or is_hollow or not is_list)


def _rectangle(layout: MatrixLayout, is_asked: bool, state: ReadState) -> MatrixLayout | None:
    """Return the layout if the table is a two-mode matrix, or None if it is edges, or ask."""
    if is_asked:
        return _taken(layout, state, ASKED)
    two_mode, values, width = state.options.two_mode, layout.values, layout.values.shape[1]
    has_words = not all(map(is_value, layout.labels)) and not is_date(layout.labels[0])
    is_keyed = has_words and (len(set(layout.labels)) == len(layout.labels) or layout.corner == "")
    if width < 3 - layout.has_labels or (has_words and not is_keyed):
        return None
    could_be_edges, has_zeros = layout.could_be_edges(), not values[:, 2:].all()
    is_crossed = (
        layout.corner == "" and not counts_up(layout.labels, 0) and not counts_up(layout.names, 0)
    )
    is_sure = (layout.is_binary and values.size > 3) or (is_keyed and not could_be_edges)
    is_sure |= is_crossed and ((has_words and width > 2) or _are_whole(layout.names))
    if two_mode:
        is_short = has_zeros and layout.height <= 2 * width > 6
        is_sure |= layout.is_sparse or is_short or (is_keyed and width > 2) or not could_be_edges
    if is_sure and not layout.is_paired and (two_mode or (has_words and layout.has_names)):
        return _taken(layout, state, "it is no list of edges")
    has_loops = (
        width > 3
        and np.ptp(values, axis=0).all()
        and (values[:, 0] == values[:, 1]).mean() > 1 / 10
    )
    is_index = (
        layout.height == 2 and width > 3 and not layout.has_labels and counts_up(layout.names)
    )
    is_like = is_sure or is_keyed or is_index or layout.is_sparse or has_loops or width > 5
    is_like = not layout.is_paired and (is_like or not (could_be_edges or layout.has_labels))
    is_small = width > 3 and layout.height < 30
    if not is_like and not (two_mode and (has_zeros or is_small)):
        return None
    choices = [({"format": "edge_index"}, "two rows of ends")] * (is_index and not layout.is_binary)
    matrix: dict[str, Any] = {} if is_sure and not two_mode else {"format": "adjacency"}
    matrix |= {} if two_mode else {"two_mode": True}
    doubt = "is this a matrix whose rows and columns are different things, or a list of edges?"
    both = [(matrix, "a matrix"), _EDGES][
        :: 1 if is_sure or is_keyed or layout.is_sparse or two_mode else -1
    ]
    raise state.ask(doubt, *choices, *both)


def refuse_counts(rows: list[list[str]], state: ReadState) -> None:
    """Refuse the tables of counts that rootcount writes per vertex or per graph."""
    names, *below = rows
    keys = (names[0] == "graph") + (bool({"vertex", "a"} & {*names[:2]}) or names[1:] == ["count"])
    if state.options.given("ends", "format", "two_mode") or not below or len(names) <= keys:
        return
    ours = r"(d?o|d?g|np|m|C)[0-9]+|a(:.+)?<?-.*b.*" + "|count|triangle" * bool(keys)
    is_named = re.fullmatch(ours, names[keys]) or (names[0] == "a" and len(names[keys]) > 1)
    is_keyed = len({tuple(row[:keys]) for row in below}) == len(below) and below[0][0] not in names
    if is_named and is_keyed and all(is_number(x) for row in below for x in row[keys : keys + 9]):
        advice = f"If it is an edge table, use {state.option('ends', 'A,B')}."
        raise state.error(f"this holds counts that rootcount wrote, and no graph. {advice}")
