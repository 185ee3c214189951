"""Reads a table with a row for each known item: the types of vertices, or the groups of graphs.

The items are known beforehand. So the delimiter, the header and the key column are chosen as those
under which the table names the most of them.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from rootcount.errors import InputError
from rootcount.graph.building.values import is_number
from rootcount.readers.column_names import VERTEX_NAMES, named_column, plain_name
from rootcount.readers.options import ReadOptions
from rootcount.readers.sources.files import StrPath, display_name, open_source
from rootcount.readers.sources.parquet import parquet_table
from rootcount.readers.sources.text import Text, open_text
from rootcount.readers.state import ReadState
from rootcount.readers.tables import rows as parser
from rootcount.system.notes import shown
from rootcount.system.values import cell_text

#: Gives the item that a cell names, or None.
Finder = Callable[[str], Hashable | None]
#: Each row's place in the source, and its cells.
Body = list[tuple[str, list[str]]]


@dataclass(frozen=True)
class MetadataTable:
    """A table of text cells, one of whose columns names the items."""

    source: str
    #: Empty if there is no header.
    header: list[str]
    #: The rows, all of one width.
    body: Body
    #: The column that names the items.
    key: int

    def filled_columns(self) -> list[int]:
        table = [self.header, *(row for _, row in self.body)]
        return sorted({column for row in table for column, cell in enumerate(row) if cell})

    def other_columns(self) -> list[int]:
        """The non-empty columns, except for the key and an unnamed column of row numbers."""
        is_indexed = _is_unnamed(self.header)
        return [j for j in self.filled_columns() if j != self.key and (j or not is_indexed)]


def _is_unnamed(header: list[str]) -> bool:
    """Whether the first column has no name, or pandas' placeholder "Unnamed: 0"."""
    return len(header) > 2 and plain_name(header[0]) in ("", "unnamed0")


def read_metadata(
    given: StrPath | Any,
    find: Finder,
    wanted: Sequence[str] = (),
    encoding: str | None = None,
    title: str = "the table",
) -> MetadataTable:
    """Read a file or a data frame. A row that has one of the `wanted` names is the header."""
    if hasattr(type(given), "columns"):
        return _from_frame(given, title, find)
    state = ReadState(display_name(given), ReadOptions(encoding=encoding))
    source = open_source(given, state)
    if source.data.startswith(b"PAR1"):
        return _from_frame(parquet_table(source), source.name, find)
    try:
        text = open_text(source, state)
    except InputError as error:  # The options that a question names would be for the graph.
        doubt = getattr(error, "doubt", None)
        raise InputError(f"{doubt} Save it as a file of its own.") if doubt else error from None
    tried = [stated] if (stated := parser.stated_delimiter(text)) else parser.DELIMITERS
    delimiter = max(tried, key=lambda mark: _score(text, mark, find))
    comments = parser.comments_in(text)
    for at, line in list(comments.items()):  # A key, or a header, may start with such a mark.
        cells = parser.split(line, delimiter)
        if find(cells[0]) is not None or (line[1:2].isalpha() and _has_name(cells, wanted)):
            del comments[at]
    table = list(parser.rows(parser.without(text, comments), delimiter))
    header, table = _split_header(table, find, wanted)
    # R does not name its column of row names. Between spaces, only its quotes tell it from a word.
    is_short = all(len(row.cells) == len(header) + 1 and row.cells[-1] for row in table)
    if header and is_short and (delimiter != parser.SPACE or text.data.startswith(b'"')):
        header = ["", *header]
    width = len(header) or min((max(len(row.cells), 2) for row in table), default=2)
    for place, cells in (row for row in table if any(row.cells[width:])):
        fault = f"expected {width} cells, but found {shown(delimiter.join(cells))}"
        raise text.error(place.line, f"{fault}. Put quotes around a cell that holds the delimiter.")
    body = [(text.where(place.line), (cells + [""] * width)[:width]) for place, cells in table]
    return _with_key(text.name, header, body, find)


def _has_name(cells: list[str], wanted: Sequence[str]) -> bool:
    return any(named_column(name, cells) is not None for name in wanted if not name.isdigit())


def _count(cells: Iterable[str], find: Finder) -> int:
    return len(set(map(find, cells)) - {None})


def _score(text: Text, delimiter: str, find: Finder) -> tuple[int, bool]:
    """Score a delimiter: how many items the first rows name, and whether it splits any row."""
    cells: list[str] = []
    with suppress(InputError):
        for row in islice(parser.rows(text, delimiter), 2000):
            cells += row.cells[:20] if len(row.cells) > 1 else []
    return _count(cells, find), bool(cells)


def _split_header(
    table: list[parser.Row], find: Finder, wanted: Sequence[str]
) -> tuple[list[str], list[parser.Row]]:
    """Return the header, which may be empty, and the rows of data below it and any title."""
    for i, row in enumerate(table[:20]):
        if _has_name(row.cells, wanted):
            return row.cells, table[i + 1 :]
    for i, row in ((i, row) for i, row in enumerate(table) if len(row.filled) > 1):
        below = table[i + 1 :]
        keys = {find(cell) for other in below for cell in other.filled[:1]}
        # A heading such as "mouse" may match an item too, but then so does a row below it.
        if find(row.filled[0]) not in {None, *keys} or not below:
            return [], table[i:]
        is_value = any(row.filled[1] in other.filled[1:2] for other in below)
        if is_value or is_number(row.filled[1]) or (find(row.filled[1]) and len(row.cells) == 2):
            return [], table[i:]
        if len(row.cells) >= len(below[-1].cells) - 1:
            return row.cells, below
    return [], table


def _from_frame(frame: Any, source: str, find: Finder) -> MetadataTable:
    header = list(getattr(frame, "column_names", frame.columns))
    if hasattr(type(frame), "iloc"):
        columns = [frame.index.tolist(), *(frame.iloc[:, j].tolist() for j in range(len(header)))]
        header.insert(0, frame.index.name)
    else:
        columns = [frame[name].to_numpy().tolist() for name in header]
    cells = (list(map(cell_text, row)) for row in zip(*columns, strict=True))
    body = [(f"{source}, row {number}", row) for number, row in enumerate(cells, 1)]
    return _with_key(source, list(map(cell_text, header)), body, find)


def _with_key(source: str, header: list[str], body: Body, find: Finder) -> MetadataTable:
    """Take the column that names the most items as the key, passing over unnamed row numbers."""

    def fitness(column: int) -> tuple[bool, int, bool]:
        cells = [row[column] for _, row in body]
        named = _count(cells, find)
        is_index = column == 0 and _is_unnamed(header) and all(map(str.isdigit, cells))
        is_key = named and len(set(cells)) == len(cells) and not is_index
        return bool(is_key), named, bool(header) and plain_name(header[column]) in VERTEX_NAMES

    width = len(body[0][1]) if body else len(header)
    return MetadataTable(source, header, body, max(range(min(width, 20)), key=fitness, default=0))
