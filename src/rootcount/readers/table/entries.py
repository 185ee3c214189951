"""The entries of a matrix in a text table, once it is known where they lie."""

from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.labels import written_labels
from rootcount.graph.raw import EXACT_FLOATS
from rootcount.readers.found import Found
from rootcount.readers.matrices import from_labelled, without_remarks
from rootcount.readers.numbers import is_value, to_value
from rootcount.readers.table.grid import SAMPLE, MatrixGrid, is_remarks
from rootcount.readers.table.head import Head, column
from rootcount.readers.table.rows import rows
from rootcount.readers.text import Place
from rootcount.readers.weighing import check_written_weights
from rootcount.system.notes import shown

_ZEROS = {"0", "0.0", "", "0.000000000000000000e+00"}


def read_entries(head: Head, grid: MatrixGrid, first: int, margin: int, names: list[str]) -> Found:
    """The matrix whose `names`, or else whose entries, are in this row of the head."""
    text = head.text
    start, width = margin + bool(grid.labels), len(names) or grid.width
    lines = [head.rows[first].line]
    labels: list[str] = []
    heads, values = [np.empty(0, np.int64)], [np.empty(0)]
    #: Each way that an entry is written is parsed once.
    parsed: dict[str, float | None] = {}
    remarks: set[int] = set()
    long: list[str] = []

    def holds_remarks(index: int, cell: str = "") -> bool:
        if (
            names
            and index not in remarks
            and is_remarks(column(head.rows[first + 1 :], start + index) or [cell])
        ):
            remarks.add(index)
        return index in remarks

    def check_comment(place: Place, line: str) -> None:
        cells = head.dialect.split(line) or []
        if len(cells) == start + width and len(cells[0]) > 1 and all(map(is_value, cells[1:])):
            text.note(place.line, "skipped this line as a comment. If it is a row, mend its start.")

    body = rows(text, head.dialect, head.rows[first].place, check_comment)
    for row in islice(body, bool(names), None):
        cells = row.cells[start:]
        is_short = not all(map(holds_remarks, range(len(cells), width)))
        if is_short or any(cells[width:]) or any(row.cells[:margin]):
            raise text.error(row.line, f"expected {width:,} entries, but found {len(cells):,}.")
        numbers = _plain_numbers(cells, parsed)
        if numbers is None:
            numbers = np.zeros(len(cells))
            for index, cell in enumerate(cells):
                if cell in _ZEROS:
                    continue
                value = parsed[cell] if cell in parsed else parsed.setdefault(cell, to_value(cell))
                if value is not None:
                    numbers[index] = value
                elif not holds_remarks(index, cell):
                    raise text.error(row.line, f"expected a number, but found {shown(cell)}.")
        heads.append(np.flatnonzero(numbers))
        values.append(numbers[heads[-1]])
        long += [cells[index] for index in np.flatnonzero(np.abs(numbers) >= EXACT_FLOATS)]
        lines.append(row.line)
        labels.append(row.cells[margin])
    if text.options.uses_weights:
        check_written_weights(text.layout, [cell for cell in parsed if parsed[cell] is not None])
    tails = np.repeat(np.arange(len(labels)), list(map(len, heads[1:])))
    pairs = np.column_stack([tails, np.concatenate(heads)])
    names, pairs, entries = without_remarks(
        text.layout, names or grid.names, remarks, pairs, _exactly(np.concatenate(values), long)
    )
    return from_labelled(
        text.layout,
        written_labels(labels) if grid.labels else None,
        written_labels(names) if names else None,
        (len(labels), width - len(remarks)),
        (pairs, entries),
        lines,
    )


def _plain_numbers(cells: list[str], parsed: dict[str, float | None]) -> NDArray[np.float64] | None:
    """A whole row at once, if Python reads its cells as `to_value` would."""
    try:
        numbers = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return None
    joined = "".join(cells)
    if "_" in joined or not joined.isascii():
        return None
    if example := next(
        (cell for cell in cells[:SAMPLE] if "." in cell and cell not in _ZEROS), None
    ):
        parsed[example] = float(example)  # For the check that no row has decimal commas.
    return numbers


def _exactly(values: NDArray[np.float64], long: list[str]) -> NDArray[Any]:
    """The entries as integers, if they all are, and doubles have rounded the `long` ones."""
    if long and (values == values.round()).all():
        is_long = np.abs(values) >= EXACT_FLOATS
        with suppress(ValueError, OverflowError):
            exact = np.where(is_long, 0, values).astype(np.int64)
            exact[is_long] = list(map(int, long))
            return exact
    return values
