"""Reads an adjacency matrix in a text table, a row at a time, keeping the non-zero entries."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from rootcount.graph.building.values import as_numbers, exact_numbers, is_number, is_value
from rootcount.graph.labels import written_labels
from rootcount.graph.raw import EXACT_FLOATS
from rootcount.readers.column_names import end_pairs
from rootcount.readers.parsed import Parsed
from rootcount.readers.tables.header import Head
from rootcount.readers.tables.matrices import counts_up, from_labelled, is_mark, is_remarks
from rootcount.readers.tables.rows import Row, rows
from rootcount.readers.tables.shape import MatrixLayout, find_layout
from rootcount.system.notes import shown

_PROSE = re.compile(r"(?i)[:=]|\b(the|of|by|with|from|matrix|adjacency|graph|network)\b")


def read_matrix(head: Head) -> Parsed | None:
    """Return the graph of the table if it is a matrix, and otherwise None."""
    first, last = head.rows[0].filled, head.rows[-1].filled
    if len(last) > 3 > len(first) and all(map(str.isdigit, first)) and first[-1] == str(len(last)):
        head = replace(head, rows=head.rows[1:])  # That row gives the size of the matrix.
    text, state, cells = head.text, head.text.state, [row.cells for row in head.rows]
    width, height, commented = max(map(len, cells)), len(cells), head.commented_names()
    if len(cells[0]) == width - 1 and not (width < 4 and all(map(is_number, cells[0]))):
        cells[0] = ["", *cells[0]]  # R leaves the corner out.
    is_ragged = all(map(is_value, cells[0][1:])) and len(set(map(len, cells))) > 1
    is_headed = any(len(names) == width and end_pairs(names) for names in commented)
    if (is_ragged or is_headed) and state.options.format is None:
        return None
    more = rows(text, head.delimiter, head.rows[-1].place)
    height += sum(1 for _ in islice(more, 1, width + 3 if height < width + 3 else 0))
    cells = [row + [""] * (width - len(row)) for row in cells]
    # A spreadsheet pads a table with empty columns. In a bare square, they are empty entries.
    used = [index for index in range(width) if any(row[index] for row in cells)]
    is_bare = height == width and all(map(is_value, cells[0])) and not any("0" in x for x in cells)
    left, right = (0, width) if is_bare else (used[0], used[-1] + 1)
    if right - left > 4 and not cells[0][left] and _has_row_numbers(cells[1:], left):
        left += 1
    layout = find_layout([row[left:right] for row in cells], height, state.options.header, state)
    if layout and not layout.names and commented and state.options.header is None:
        names, comment = commented[0][layout.has_labels :], head.comments[-1]
        is_prose = _PROSE.search(comment) and not re.search("[,;\t]", comment)
        fits = len(set(names) - {""}) == len(names) == layout.width and not all(
            map(is_number, names)
        )
        if fits and not is_prose:
            layout.names = names
            state.decide("labels", "the last comment", "it has a name for each column")
    return _read_entries(head, layout, left) if layout else None


def _has_row_numbers(body: list[list[str]], column: int) -> bool:
    """Whether a column numbers the rows, as R and pandas do, and the next one has their labels."""
    labels = {row[column + 1] for row in body if not is_value(row[column + 1])}
    return len(labels) == len(body) > 1 and counts_up([row[column] for row in body])


def _read_entries(head: Head, layout: MatrixLayout, margin: int) -> Parsed:
    text, options, start = head.text, head.text.options, margin + layout.has_labels
    labels, places, values, remarks, is_plain = list[str](), [], [], set[int](), True

    def body() -> Iterator[Row]:
        return rows(text, head.delimiter, head.rows[layout.has_names].place)

    def holds_remarks(index: int, cell: str = "") -> bool:
        own = (x for row in head.rows[1:] for x in row.cells[start + index :][:1] if x)
        if layout.has_names and index not in remarks and is_remarks(list(own) or [cell]):
            remarks.add(index)
        return index in remarks and not is_mark(cell)

    for (line, _), row in body():
        cells = row[start : start + layout.width]
        is_short = not all(map(holds_remarks, range(len(cells), layout.width)))
        if is_short or any(row[start + layout.width :]) or any(row[: max(margin - 1, 0)]):
            raise text.error(
                line, f"expected {layout.width:,} entries, but found {len(row) - start}."
            )
        try:
            if "_" in (joined := "".join(cells)) or not joined.isascii():
                raise ValueError  # Python reads 1_000 and other scripts' digits as numbers.
            numbers = np.fromiter(map(float, cells), float, len(cells))
        except ValueError:
            numbers, is_plain = as_numbers(cells), is_plain and "," not in joined
            for index in np.flatnonzero(np.isnan(numbers)).tolist():
                cell = cells[index]
                is_diagonal = cell in ("x", "X") and index == len(labels) and not options.two_mode
                if not (is_value(cell) or is_diagonal or holds_remarks(index, cell)):
                    raise text.error(line, f"expected a number, but found {shown(cell)}.") from None
        places.append(np.flatnonzero((numbers != 0) & np.isfinite(numbers)))
        values.append(numbers[places[-1]])
        labels.append(row[margin])
    tails = np.repeat(np.arange(len(labels)), list(map(len, places)))
    pairs, entries = np.column_stack([tails, np.concatenate(places)]), np.concatenate(values)
    is_plain = is_plain and not options.decimal and (np.abs(entries) < EXACT_FLOATS).all()
    if not is_plain and (options.uses_weights or options.where):
        written = [
            row.cells[start + i] for row, own in zip(body(), places, strict=True) for i in own
        ]
        entries = exact_numbers(written, text.state, options.decimal, "entry")
    sides = [written_labels(x) if x else None for x in (labels * layout.has_labels, layout.names)]
    shape = [len(labels), layout.width]
    return from_labelled(text.state, sides, shape, (pairs, entries), sorted(remarks), True)
