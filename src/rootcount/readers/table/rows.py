"""Lines cut into cells.

The csv module refuses a space beside a quoted cell, or else lets a stray quote swallow lines
silently, and it cannot take a run of tabs and spaces as one delimiter.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from rootcount.errors import LimitError
from rootcount.readers.text import START, Place, Text
from rootcount.system.notes import shown

#: As a delimiter, it stands for any run of spaces and tabs.
SPACE = " "
#: The last is the fence around a table that was pasted from Markdown.
COMMENT_MARKS = ("#", "%", "//", "```")
#: No matrix in text is this wide, and the first rows are looked at several times.
MAX_CELLS = 200_000
_MAX_CELL_LINES = 100
_BLOCK = 1 << 18
_OTHER_LINE = re.compile(rb"(?m)^(?![0-9])[ \t]*+[^\n]++")
#: A tuple or a frozenset as Python prints it, up to three deep. NetworkX does not quote them.
_TUPLE = re.compile(
    r'(?<![^\s,;|])\w*+\((?:[^()"]++|\((?:[^()"]++|\([^()"]*+\))*+\))*+\)(?![^\s,;|])'
)


class Row(NamedTuple):
    place: Place
    cells: list[str]

    @property
    def line(self) -> int:
        return self.place.line

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    #: Whether labels may start with "#", so that a comment needs a space after its mark.
    hashtags: bool = False
    #: The most cells that a row may have.
    widest: int = MAX_CELLS

    def is_comment(self, line: str) -> bool:
        line = line.lstrip()
        return line.startswith(COMMENT_MARKS) and not (self.hashtags and is_hashtag(line))

    def count(self, line: str) -> int:
        """The number of cells in a line, if none is quoted, as far as it passes `widest`."""
        return len(line.split(None if self.delimiter == SPACE else self.delimiter, self.widest))

    def split(self, line: str) -> list[str] | None:
        """The trimmed cells of a line, or None if it ends inside a quoted cell."""
        if "(" not in line or ", " not in line:
            return self._split(line)
        # A text never holds NUL, so that can stand for the delimiters within a tuple.
        mark = self.delimiter
        hidden = _TUPLE.sub(lambda at: at[0].replace(mark, "\0") if ", " in at[0] else at[0], line)
        cells = self._split(hidden if mark in ", " else line)
        return cells and [cell.replace("\0", mark) for cell in cells]

    def _split(self, line: str) -> list[str] | None:
        if self.delimiter == SPACE:
            line = line.strip(" \t")
        if '"' not in line:
            if self.delimiter == SPACE:
                cells = [cell for cell in line.replace("\t", " ").split(" ") if cell]
            else:
                cells = line.split(self.delimiter)
            return [cell.strip() for cell in cells]
        cells = []
        for match in _cell_pattern(self.delimiter).finditer(line):
            quoted, unclosed, bare, delimiter = match.groups()
            if unclosed is not None:
                return None
            cells.append((bare if quoted is None else quoted.replace('""', '"')).strip())
            if not delimiter:
                break
        return cells


def is_hashtag(cell: str) -> bool:
    return cell[:1] == "#" and cell[1:2].isalnum()


def rows(
    text: Text,
    dialect: Dialect,
    start: Place = START,
    on_comment: Callable[[Place, str], None] | None = None,
) -> Iterator[Row]:
    """The rows that are neither empty nor a comment. A quoted cell may run over several lines."""
    lines = text.filled_lines(start)
    for place, line in lines:
        if dialect.is_comment(line):
            if on_comment:
                on_comment(place, line)
            continue
        if len(line) > dialect.widest and dialect.count(line) > dialect.widest:
            raise LimitError(
                f"{text.where(place.line)}: the row has more than the limit of {dialect.widest:,} "
                "cells. Write an edge on each line, or give --format adjlist or edge_index."
            )
        cells = dialect.split(line)
        if cells is None:
            cells = _continued(text, dialect, place, line, lines)
        if any(cells):
            yield Row(place, cells)


def count_rows(text: Text, dialect: Dialect, start: Place, most: int) -> int:
    """The number of rows from `start` on, as far as it passes `most`."""
    data, count, begin = text.data, 0, start.offset
    while begin < len(data) and count <= most:
        end = data.find(b"\n", begin + _BLOCK) + 1 or len(data)
        codes = np.frombuffer(data, np.uint8)[begin:end]
        starts = np.concatenate([[0], np.flatnonzero(codes[:-1] == ord("\n")) + 1])
        # A line that starts with a digit needs no closer look.
        is_row = codes[starts] - np.uint8(ord("0")) < 10
        count += int(np.count_nonzero(is_row))
        if not is_row.all() and (block := data[begin:end]).strip():
            lines = (line.decode() for line in _OTHER_LINE.findall(block))
            padding = ' \t"' + dialect.delimiter
            count += sum(bool(x.strip(padding)) and not dialect.is_comment(x) for x in lines)
        begin = end
    return count


def _continued(
    text: Text, dialect: Dialect, place: Place, first: str, lines: Iterator[tuple[Place, str]]
) -> list[str]:
    joined = first
    for _, (_, line) in zip(range(_MAX_CELL_LINES), lines, strict=False):
        joined += "\n" + line
        if '"' in line and (cells := dialect.split(joined)) is not None:
            # A quote closed by the opening quote of a later cell leaves a cell of plain text.
            if any("\n" in cell and cell.startswith('"') for cell in cells):
                break
            return cells
    raise text.error(place.line, f"a quote is never closed in {shown(first)}.")


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    """One cell, as quoted, unclosed or bare text, and the delimiter after it."""
    mark = r" \t" if delimiter == SPACE else re.escape(delimiter)
    padding = {SPACE: "", "\t": " *+"}.get(delimiter, r"[ \t]*+")
    after = f"[{mark}]+" if delimiter == SPACE else f"[{mark}]"
    inside = r'(?:[^"]++|"")*+'
    return re.compile(
        rf'(?:{padding}"({inside})"{padding}|{padding}"({inside})\Z|([^{mark}]*+))({after}|\Z)'
    )
