"""The first rows of a table, and what can be learnt from them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from rootcount.readers.table.rows import SPACE, Dialect, Row, count_rows, rows
from rootcount.readers.table.sample import RUN_ROWS, RUNS
from rootcount.readers.text import Place, Text

_ROWS = 100
_BYTES = 4 << 20
#: A longer cell is no label, and is not searched for.
_MAX_LABEL = 10_000


@dataclass(frozen=True)
class Head:
    text: Text
    dialect: Dialect
    rows: list[Row]
    #: The comments above and among those rows.
    all_comments: list[tuple[Place, str]]
    #: The usual number of cells in a row.
    width: int

    @property
    def comments(self) -> list[tuple[Place, str]]:
        """Those above the first row."""
        return [each for each in self.all_comments if not self.rows or each[0] < self.rows[0].place]

    def count_rows(self, first: int) -> int:
        """The number of rows from this one of `rows` on, as far as a square could have them."""
        known = len(self.rows) - first
        if not known or known > self.width + 1:
            return known
        return count_rows(self.text, self.dialect, self.rows[first].place, self.width + 1)

    def spread(self, first: Row) -> list[list[str]]:
        """Runs of rows from this one to the end of the table."""
        data, start = self.text.data, first.place.offset
        cuts = (start + (len(data) - start) * run // RUNS for run in range(1, RUNS))
        offsets = [start, *(data.find(b"\n", cut) + 1 or len(data) for cut in cuts), len(data)]
        found = []
        for begin, end in pairwise(offsets):
            for place, line in islice(self.text.lines(Place(offset=begin)), RUN_ROWS):
                if place.offset >= min(end, begin + _BYTES):
                    break
                cells = self.dialect.split(line[:_MAX_LABEL])
                if cells and any(cells) and not self.dialect.is_comment(line):
                    found.append(cells)
        return found

    def recurs(self, row: Row, label: str) -> bool:
        """Whether a cell of this row comes again further down, in a row that is not its copy."""
        data = self.text.data
        end = data.find(b"\n", row.place.offset)
        if not 0 < len(label) < _MAX_LABEL or end < 0:
            return False
        mark = re.escape(self.dialect.delimiter)
        after = r"[ \t\n]" if self.dialect.delimiter == SPACE else rf'[ "]*(?:{mark}|\n)'
        # A pattern that starts with plain text is searched for much faster.
        for match in re.compile(rf'{re.escape(label)}(?="|{after}|\Z)'.encode()).finditer(
            data, end
        ):
            start = data.rfind(b"\n", 0, match.start()) + 1
            if data[match.start() - 1 : match.start()].isalnum():
                continue
            _, line = next(self.text.lines(Place(offset=start)))
            cells = self.dialect.split(line) or []
            if label in cells and cells != row.cells and not self.dialect.is_comment(line):
                return True
        return False


def read_head(text: Text, dialect: Dialect) -> Head:
    comments: list[tuple[Place, str]] = []
    sample: list[Row] = []

    def keep(place: Place, line: str) -> None:
        comments.append((place, line.strip()))

    for row in islice(rows(text, dialect, on_comment=keep), _ROWS):
        sample.append(row)
        if len(sample) > 10 and row.place.offset - sample[0].place.offset > _BYTES:
            break
    # In a tie, the later rows know better than a title.
    widths = Counter(len(row.cells) for row in reversed(sample) if len(row.filled) > 1)
    return Head(text, dialect, sample, comments, max(widths, key=widths.__getitem__, default=2))


def column(sample: Sequence[Row], index: int) -> list[str]:
    """The cells of a column that are not empty."""
    return [cell for row in sample if (cell := row.cell(index))]
