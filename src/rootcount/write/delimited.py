"""Write a table as CSV or TSV: UTF-8, a header, and quotes only where a label needs them."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from rootcount.system.notes import counted, note, shown
from rootcount.write.columns import Columns, Key, digits, pieces, text_of

#: Cells formatted at a time. A piece and its text stay within some tens of megabytes.
PIECE_CELLS = 1 << 21
#: As text, a float takes about as much memory as this many integer counts.
_FLOAT_CELLS = 8
#: Python formats this many cells in the time that it takes to import PyArrow.
ARROW_CELLS = 1 << 20

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")


class Cells(dict[str, str]):
    """A cache from labels to CSV cells: quoted, and escaped if they look like a formula."""

    def __init__(self, delimiter: str, guard: bool) -> None:
        # Many spreadsheets split CSV at semicolons, which would let a formula start mid-label.
        self._special = re.compile('[,;"\r\n]' if delimiter == "," else '[\t"\r\n]')
        self.delimiter, self._guard = delimiter, guard
        self._guarded: dict[str, None] = {}
        #: Whether any label below the header needed quotes.
        self.any_quoted = False

    def __missing__(self, label: str) -> str:
        cell = text_of(label)
        if self._guard and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
            self._guarded[label] = None
            cell = "'" + cell
        if self._special.search(cell):
            self.any_quoted = True
            cell = '"' + cell.replace('"', '""') + '"'
        self[label] = cell
        return cell

    def header(self, names: Iterable[str]) -> bytes:
        line = self.delimiter.join(self[name] for name in names)
        self.clear()
        self.any_quoted = False
        return f"{line}\n".encode()

    def of(self, key: Key) -> NDArray[Any]:
        labels = key.labels[key.at]
        if labels.dtype == np.int64:
            return labels
        return np.array([self[str(label)] for label in labels], dtype=object)

    def warn(self) -> None:
        if self._guarded:
            note(
                f"put a ' before {counted(len(self._guarded), 'label')} that a spreadsheet would "
                f"run as a formula, such as {shown(next(iter(self._guarded)))}; "
                "--raw-labels (raw_labels=True) keeps labels as they are"
            )


def write_delimited(
    blocks: Iterable[Columns], stream: BinaryIO, delimiter: str = ",", *, guard: bool = False
) -> None:
    """Write a header and then each block's rows. `guard` escapes labels that look like formulas."""
    cells = Cells(delimiter, guard)
    write_cells(blocks, stream, cells)
    cells.warn()


def write_cells(blocks: Iterable[Columns], stream: BinaryIO, cells: Cells) -> None:
    """Write blocks as delimited text. Files that share `cells` get one warning between them."""
    for number, block in enumerate(blocks):
        if number == 0:
            stream.write(cells.header(block.names))
        floats = any(column.dtype == np.float64 for column in block.counts)
        for piece in pieces(block, PIECE_CELLS // _FLOAT_CELLS if floats else PIECE_CELLS):
            columns = [*map(cells.of, piece.keys), *piece.counts]
            stream.write(lines(columns, cells.delimiter, quoted=cells.any_quoted))


def lines(columns: Sequence[NDArray[Any]], delimiter: str, *, quoted: bool = False) -> bytes:
    """Format columns of numbers, or of already escaped cells, as lines of delimited text."""
    # PyArrow quotes either every string or none, so it cannot write cells that are quoted already.
    if not quoted and sum(map(len, columns)) >= ARROW_CELLS:
        return _lines_by_arrow(columns, delimiter)
    line = delimiter.join(["%s"] * len(columns)) + "\n"
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return "".join(map(line.__mod__, rows)).encode()


def _lines_by_arrow(columns: Sequence[NDArray[Any]], delimiter: str) -> bytes:
    import pyarrow as pa
    from pyarrow import csv

    from rootcount.write.arrow import numbers, strings

    arrays = [numbers(c) if c.dtype == np.int64 else strings(digits(c)) for c in columns]
    sink = pa.BufferOutputStream()
    options = csv.WriteOptions(include_header=False, delimiter=delimiter, quoting_style="none")
    csv.write_csv(pa.Table.from_arrays(arrays, names=[""] * len(arrays)), sink, options)
    return bytes(sink.getvalue())
