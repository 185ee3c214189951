"""A matrix in a text table: where its entries start, and what labels them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rootcount.readers.found import Found
from rootcount.readers.numbers import is_number, is_value
from rootcount.readers.table.entries import read_entries
from rootcount.readers.table.grid import SAMPLE, MatrixGrid, cuts
from rootcount.readers.table.head import Head
from rootcount.readers.table.names import names_ends
from rootcount.readers.table.rows import Dialect, Row
from rootcount.readers.table.shape import judge
from rootcount.system.notes import shown

_MAX_TITLES = 20
_MAX_COMMENT = 1 << 20
_PROSE = re.compile(r"(?i)[:=]|\b(the|of|by|with|from|matrix|adjacency|graph|network)\b")


class _Origin(NamedTuple):
    """Where a grid lies in the table."""

    #: Among the first rows, the one with the names or else the first entries.
    row: int
    #: The number of empty columns before it.
    margin: int
    #: The names of all its columns, those of remarks too.
    names: list[str]


def read_adjacency(head: Head) -> Found | None:
    """The graph of a matrix, or None if this table is none."""
    comments = [_words(head, comment) for _, comment in head.comments]
    is_headed = any(len(words) == head.width and names_ends(words) for words in comments)
    if is_headed and head.text.options.format is None:
        return None
    places = {_with_commented_names(head, grid): origin for grid, origin in _grids(head)}
    grid = judge(list(places), head.text.layout)
    if grid is None:
        return None
    for title in head.rows[: places[grid].row]:
        if len(title.filled) > 1:
            head.text.note(title.line, f"skipped {shown(' '.join(title.filled))} as a title.")
    row, margin, names = places[grid]
    if grid.names and not names:
        line = head.comments[-1][0].line
        head.text.note(line, "took this comment as the labels. If it is not, give --no-header.")
        head.text.layout.choose("labels", f"the comment on line {line}")
    return read_entries(head, grid, row, margin, names)


def _grids(head: Head) -> Iterator[tuple[MatrixGrid, _Origin]]:
    """The ways to cut the table, at the first row that has entries and at the row above it."""
    header = head.text.options.header
    for index, row in enumerate(head.rows[:_MAX_TITLES]):
        is_full = len(row.cells) >= head.width or len(row.filled) >= max(head.width - 1, 2)
        if is_full and _starts_entries(row, head.rows[index - 1] if index else None):
            break
    else:
        return
    if header is not False and index:
        yield from _cuts(head, index - 1, has_names=True)
    above = head.rows[index - 1].filled if index else []
    is_headed = names_ends(above) or (len(above) == len(row.cells) and header is None)
    if not header and not is_headed:
        yield from _cuts(head, index, has_names=False)
    if header is not False and not _has_names_above(head, index):
        yield from _cuts(head, index, has_names=True)


def _starts_entries(row: Row, above: Row | None) -> bool:
    label, *entries = row.filled[:SAMPLE]
    is_listed = above is not None and label in above.cells
    return (
        2 * sum(map(is_value, entries)) > len(entries) if entries else is_value(label) or is_listed
    )


def _cuts(head: Head, index: int, has_names: bool) -> Iterator[tuple[MatrixGrid, _Origin]]:
    sample = head.rows[index:]
    start = index + has_names
    height, width = head.count_rows(start), head.width
    margin = 0
    # A spreadsheet pads a table with empty columns. Without names, those could be empty entries.
    if has_names or height != width or any("0" in row.cells for row in sample):
        margin = min(row.cells.index(row.filled[0]) for row in sample)
        while width > 1 and not any(row.cell(width - 1) for row in sample):
            width -= 1
    top = sample[0].cells[margin:] if has_names else []
    while top and not top[-1]:
        top.pop()
    body = [row.cells[margin : margin + SAMPLE + 1] for row in head.rows[start:]]
    if has_names and (not body or len(top) < 2):
        return
    is_evident = not has_names or bool(head.text.options.header) or _reads_as_names(top, body)
    if not has_names and not head.text.options.given("header") and len(body) > 1:
        is_evident = not _reads_as_names(body[0], body[1:]) and not _has_names_above(head, index)
    # The rows of a triangle differ in length, and only its names tell its width.
    is_ragged = len(set(map(len, body))) > 1
    width = max(width - margin, len(top) if is_ragged else 0)
    for grid in cuts(top, body, (height, width), head.text.options.two_mode, is_evident):
        yield grid, _Origin(index, margin, top[grid.corner is not None :])


def _reads_as_names(top: list[str], body: list[list[str]]) -> bool:
    """Whether a row has a word or an open corner, where those below have numbers or labels."""
    firsts = ["".join(row[:1]) for row in body]
    is_corner = all(firsts) and (
        not top[0] or (not is_value(top[0]) and all(map(is_number, firsts)))
    )
    return not all(map(is_value, top[1:])) or (is_corner and len(set(top)) == len(top))


def _has_names_above(head: Head, index: int) -> bool:
    """Whether this is a whole row of entries, and the row above it has a name for each."""
    if not index or len(head.rows[index].cells) < head.width:
        return False
    row, above = head.rows[index], head.rows[index - 1]
    # Row numbers need no name.
    names = len(above.filled) + (not above.cells[0] and is_number(row.cells[0]))
    return max(len(row.filled), 2) <= names <= head.width


def _words(head: Head, comment: str) -> list[str]:
    """The cells of a comment. `np.savetxt` writes its header there, with any delimiter."""
    line = comment[:_MAX_COMMENT].lstrip("#%/ ")
    splits = (Dialect(each).split(line) or [] for each in (head.dialect.delimiter, *",;\t "))
    return next((cells for cells in splits if len(cells) > 1 and (cells[0][-1:] != ",")), [])


def _with_commented_names(head: Head, grid: MatrixGrid) -> MatrixGrid:
    if grid.names or not head.comments or head.text.options.header is False:
        return grid
    _, comment = head.comments[-1]
    names = _words(head, comment)[bool(grid.labels) :]
    is_prose = _PROSE.search(comment) and not re.search(r"[,;\t]", comment)
    fits = len(set(names) - {""}) == len(names) == grid.width and not all(map(is_number, names))
    return replace(grid, names=names) if fits and not is_prose else grid
