"""A matrix in a table of text: where its entries start, and their values, a row at a time."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from rootcount.graph.building.values import as_numbers, exact_numbers, is_number, is_value
from rootcount.graph.labels import written_labels
from rootcount.graph.raw import EXACT_FLOATS
from rootcount.readers.found import Found
from rootcount.readers.names import end_pairs
from rootcount.readers.tables.header import Head
from rootcount.readers.tables.matrices import from_labelled, is_mark, is_remarks
from rootcount.readers.tables.rows import Row, rows
from rootcount.readers.tables.shape import Cut, find_cut
from rootcount.system.notes import shown

_PROSE = re.compile(r"(?i)[:=]|\b(the|of|by|with|from|matrix|adjacency|graph|network)\b")


def read_matrix(head: Head) -> Found | None:
    """The graph of a matrix, or None if this table is none."""
    text, layout, cells = head.text, head.text.layout, [row.cells for row in head.rows]
    width, height, commented = max(map(len, cells)), len(cells), head.commented_names()
    if len(cells[0]) == width - 1 and not (width < 4 and all(map(is_number, cells[0]))):
        cells[0] = ["", *cells[0]]  # R leaves the corner out.
    is_ragged = all(map(is_value, cells[0][1:])) and len(set(map(len, cells))) > 1
    is_headed = any(len(names) == width and end_pairs(names) for names in commented)
    if (is_ragged or is_headed) and layout.options.format is None:
        return None
    more = rows(text, head.delimiter, head.rows[-1].place)
    height += sum(1 for _ in islice(more, 1, width + 3 if height < width + 3 else 0))
    cells = [row + [""] * (width - len(row)) for row in cells]
    # A spreadsheet pads a table with empty columns. In a bare square, they are empty entries.
    used = [index for index in range(width) if any(row[index] for row in cells)]
    is_bare = height == width and all(map(is_value, cells[0])) and not any("0" in x for x in cells)
    left, right = (0, width) if is_bare else (used[0], used[-1] + 1)
    cut = find_cut([row[left:right] for row in cells], height, layout.options.header, layout)
    if cut and not cut.names and commented and layout.options.header is None:
        names, comment = commented[0][cut.has_labels :], head.comments[-1]
        is_prose = _PROSE.search(comment) and not re.search("[,;\t]", comment)
        fits = len(set(names) - {""}) == len(names) == cut.width and not all(map(is_number, names))
        if fits and not is_prose:
            cut.names = names
            layout.decide("labels", "the last comment", "it has a name for each column")
    return _read_entries(head, cut, left) if cut else None


def _read_entries(head: Head, cut: Cut, margin: int) -> Found:
    text, options, start = head.text, head.text.options, margin + cut.has_labels
    labels, places, values, remarks, is_plain = [], [], [], set[int](), True

    def body() -> Iterator[Row]:
        return rows(text, head.delimiter, head.rows[cut.has_names].place)

    def holds_remarks(index: int, cell: str = "") -> bool:
        own = (x for row in head.rows[1:] for x in row.cells[start + index :][:1] if x)
        if cut.has_names and index not in remarks and is_remarks(list(own) or [cell]):
            remarks.add(index)
        return index in remarks and not is_mark(cell)

    for (line, _), row in body():
        cells = row[start : start + cut.width]
        is_short = not all(map(holds_remarks, range(len(cells), cut.width)))
        if is_short or any(row[start + cut.width :]) or any(row[:margin]):
            raise text.error(line, f"expected {cut.width:,} entries, but found {len(row) - start}.")
        try:
            if "_" in (joined := "".join(cells)) or not joined.isascii():
                raise ValueError  # Python reads 1_000 and other scripts' digits as numbers.
            numbers = np.fromiter(map(float, cells), float, len(cells))
        except ValueError:
            numbers, is_plain = as_numbers(cells), is_plain and "," not in joined
            for index in np.flatnonzero(np.isnan(numbers)).tolist():
                if not is_value(cell := cells[index]) and not holds_remarks(index, cell):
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
        entries = exact_numbers(written, text.layout, options.decimal, "entry")
    sides = [written_labels(x) if x else None for x in (labels * cut.has_labels, cut.names)]
    shape = [len(labels), cut.width]
    return from_labelled(text.layout, sides, shape, (pairs, entries), sorted(remarks), True)
