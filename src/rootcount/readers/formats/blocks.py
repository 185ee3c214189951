"""Parses lines of numbers with NumPy, for Matrix Market and TU files, and names a faulty line."""

import io
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.raw import EXACT_FLOATS
from rootcount.readers.sources.text import Place, Text
from rootcount.system.notes import counted, shown

_COMMENT = "%"


@dataclass(frozen=True)
class NumberBlock:
    """The lines from `start` to the end of a file, as a row of numbers each."""

    text: Text
    start: Place
    #: Doubles, which hold every allowed vertex number exactly.
    values: NDArray[np.float64]

    def error(self, row: int, message: str) -> InputError:
        place, _ = next(islice(self.text.content(_COMMENT, self.start), row, None))
        return self.text.error(place.line, message)

    def exactly(self, column: int) -> NDArray[Any]:
        """One column, parsed again as integers if doubles may have rounded it."""
        if (np.abs(self.values[:, column]) >= EXACT_FLOATS).any():
            lines = self.text.content(_COMMENT, self.start)
            with suppress(ValueError):
                return np.array([int(line.split()[column]) for _, line in lines], object)
        return self.values[:, column]

    def positions(self, *sizes: int, noun: str = "vertex") -> NDArray[np.int64]:
        """Check that the first columns count from 1 to `sizes`, and return them counted from 0."""
        numbers = self.values[:, : len(sizes)]
        wrong = (numbers < 1) | (numbers > sizes) | (numbers != np.floor(numbers))
        if wrong.any():
            row, column = np.argwhere(wrong)[0].tolist()
            number, n = numbers[row, column], sizes[column]
            raise self.error(row, f"there is no {noun} {number:.15g}; they are numbered 1 to {n}.")
        return numbers.astype(np.int64) - 1


def read_block(text: Text, start: Place, width: int, delimiter: str | None = None) -> NumberBlock:
    """Read lines of at least `width` numbers, all of one length."""
    if next(text.content(_COMMENT, start), None) is None:
        return NumberBlock(text, start, np.empty((0, width)))
    stream = io.BytesIO(text.data)
    stream.seek(start.offset)
    try:
        values = np.loadtxt(stream, comments=_COMMENT, delimiter=delimiter, ndmin=2)
        if values.shape[1] >= width:
            return NumberBlock(text, start, values)
    except ValueError:
        pass
    return NumberBlock(text, start, _read_by_line(text, start, width, delimiter))


def _read_by_line(
    text: Text, start: Place, width: int, delimiter: str | None
) -> NDArray[np.float64]:
    """Parse in Python, to name the line that NumPy refused or to read Fortran's 2.5D-01."""
    rows: list[list[float]] = []
    for place, line in text.content(_COMMENT, start):
        words = line.partition(_COMMENT)[0].split(delimiter)
        try:
            row = [float(word.lower().replace("d", "e")) for word in words]
        except ValueError:
            row = []
        expected = len(rows[0]) if rows else max(width, len(row))
        if len(row) != expected:
            raise text.error(
                place.line, f"expected {counted(expected, 'number')}, but found {shown(line)}."
            )
        rows.append(row)
    return np.array(rows)
