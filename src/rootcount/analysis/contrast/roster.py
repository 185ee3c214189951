"""The table that lists a study's graphs, in a file or a data frame, and the graphs it names."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, NamedTuple, TypeGuard

from rootcount.errors import InputError
from rootcount.readers.formats.recognise import open_text
from rootcount.readers.keyed import key_name
from rootcount.readers.layout import Layout
from rootcount.readers.options import ReadOptions
from rootcount.readers.source import StrPath, display_name, open_source
from rootcount.readers.table.delimiter import DELIMITERS, hinted_delimiter
from rootcount.readers.table.names import plain_name
from rootcount.readers.table.rows import SPACE, Dialect, Row, rows
from rootcount.readers.text import Text
from rootcount.system.notes import note, shown
from rootcount.system.values import as_text

#: The rows that choose the delimiter; and the rows or cells in which a header or name is sought.
_SAMPLE, _HEAD = 2000, 20
_ENDINGS = re.compile(r"(\.[A-Za-z][A-Za-z0-9]*)+$")
_SEPARATOR = re.compile(r"[\W_]")
#: The heading of a column of row numbers, and what pandas makes of it when it reads it back.
_UNNAMED = ("", "unnamed0")


class Names:
    """Finds graphs by what a table calls them.

    >>> names = Names(["sub-1_dti", "sub-10_dti", "old/sub-2"])
    >>> [names.matching(name) for name in ("sub-1", "sub", "sub-2.csv", "sub-")]
    [[0], [0, 1], [2], []]
    """

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        # From the surest match to the least: a whole name, its beginning, and both without folders.
        self._indexes: list[dict[str, list[int]]] = [defaultdict(list) for _ in range(4)]
        for place, name in enumerate(names):
            for kind, text in (0, name), (2, name.rpartition("/")[2]):
                self._indexes[kind][text].append(place)
                for separator in _SEPARATOR.finditer(text, 1):
                    self._indexes[kind + 1][text[: separator.start()]].append(place)

    def matching(self, name: str) -> list[int]:
        """The places of the graphs that fit best. The name may also be a graph's path."""
        for index in self._indexes:
            if name in index:
                return index[name]
        parts = re.split(r"[/\\]", _ENDINGS.sub("", name))
        tails = (self._indexes[0].get("/".join(parts[i:])) for i in range(len(parts)))
        return next(filter(None, tails), self._indexes[2].get("/".join(parts), []))


class Entry(NamedTuple):
    #: Where it stands, for a message.
    where: str
    graph: str
    value: str


@dataclass(frozen=True)
class Roster:
    source: str
    #: Empty if there is no header.
    header: list[str]
    #: Each row's place in the source, and its cells.
    body: list[tuple[str, list[str]]]
    #: The column that names the graphs.
    key: int

    def entries(self, column: str | None, option: str) -> list[Entry]:
        """Each graph with its cell in this column, which is by default the next."""
        if not (others := [each for each in self.filled_columns() if each != self.key]):
            raise InputError(f"{self.source} needs two columns: a graph's name, and its group")
        following = next((each for each in others if each > self.key), others[0])
        at = following if column is None else self._find(column, option)
        return [Entry(where, _cell(row, self.key), _cell(row, at)) for where, row in self.body]

    def filled_columns(self) -> list[int]:
        table = [self.header, *(row for _, row in self.body)]
        return sorted({column for row in table for column, cell in enumerate(row) if cell})

    @property
    def _width(self) -> int:
        return max([len(self.header), *(len(row) for _, row in self.body)])

    def _find(self, column: str, option: str) -> int:
        if len(found := _columns_called(column, self.header)) == 1:
            return found[0]
        if found:
            raise InputError(f"{self.source} has two columns called {shown(column)}; rename one")
        if column.isascii() and column.isdigit() and 1 <= int(column) <= self._width:
            return int(column) - 1
        known = (
            f"it has {', '.join(map(shown, self.header))}" if self.header else "it has no header"
        )
        raise InputError(
            f"{self.source} has no column {shown(column)} for --{option} ({option}=); {known}, "
            "and a column can also be given by its number, from 1"
        )


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _columns_called(name: str, header: list[str]) -> list[int]:
    alike = [i for i, cell in enumerate(header) if cell and plain_name(cell) == plain_name(name)]
    return [i for i in alike if header[i] == name] or alike


def cell_text(value: object) -> str:
    """A value of Python's, written as the name of a graph would be. A missing one is empty."""
    is_missing = type(value).__name__ in ("NAType", "NaTType") or not as_text(value)
    return "" if is_missing else key_name(value)


def is_path(given: object) -> TypeGuard[StrPath]:
    return isinstance(given, str | os.PathLike)


def is_table(given: object) -> bool:
    """Whether this is a path, or a table of pandas, polars or Arrow."""
    return is_path(given) or hasattr(type(given), "columns")


def check_listed(given: object) -> None:
    """Refuse a path with no table now, rather than after a thousand graphs have been read."""
    if is_path(given) and given != "-" and not os.path.exists(os.path.expanduser(given)):
        raise InputError(f"{given}: there is no such table of groups.")


def roster_of(given: Any, names: Names, wanted: Sequence[str]) -> Roster:
    """The `wanted` columns show which row is the header."""
    if is_path(given):
        return _from_file(given, names, wanted)
    return _from_frame(given, "the table of groups", names)


def _from_frame(frame: Any, source: str, names: Names) -> Roster:
    header = list(getattr(frame, "column_names", frame.columns))
    if hasattr(type(frame), "iloc"):
        index = frame.index
        columns = [index.tolist(), *(frame.iloc[:, j].tolist() for j in range(len(header)))]
        header.insert(0, index.name)
    else:
        columns = [frame[name].to_numpy().tolist() for name in header]
    cells = (list(map(cell_text, row)) for row in zip(*columns, strict=True))
    body = [(f"{source}, row {number}", row) for number, row in enumerate(cells, 1)]
    return _keyed(source, list(map(cell_text, header)), body, names)


def _from_file(path: StrPath, names: Names, wanted: Sequence[str]) -> Roster:
    layout = Layout(display_name(path), ReadOptions())
    source = open_source(path, layout)
    if source.data.startswith(b"PAR1"):
        return _from_frame(_parquet(source.data, source.name), source.name, names)
    text = open_text(source, layout)
    text.note_control_characters()
    table = list(rows(text, dialect := _dialect(text, names)))
    for message in layout.notes:
        # The option that such a note names is for the graphs.
        note(message.replace("; see --sheet", ""))
    header, table = _headed(table, names, wanted)
    # R does not name its column of row names. Between spaces, only its quotes tell it from a word.
    is_one_short = all(len(row.cells) == len(header) + 1 and row.cells[-1] for row in table)
    if header and is_one_short and (dialect.delimiter != SPACE or text.data.startswith(b'"')):
        header = ["", *header]
    usual = len(header) or min((max(len(row.cells), 2) for row in table), default=2)
    for row in table if header or dialect.delimiter == SPACE else ():
        if any(row.cells[usual:]):
            raise text.error(
                row.line,
                f"expected {usual} cells, but found {shown(dialect.delimiter.join(row.cells))}. "
                "Put a name in quotes if it holds the delimiter.",
            )
    return _keyed(text.name, header, [(text.where(row.line), row.cells) for row in table], names)


def _parquet(data: bytes, name: str) -> Any:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        return pq.ParquetFile(pa.BufferReader(data)).read()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{name}: the Parquet file cannot be read ({error}).") from None


def _dialect(text: Text, names: Names) -> Dialect:
    """The delimiter under which most graphs are named, each with a cell beside it."""

    def fitness(dialect: Dialect) -> tuple[int, int]:
        split: list[list[str]] = []
        with suppress(InputError):
            split += (row.cells for row in islice(rows(text, dialect), _SAMPLE) if row.cells[1:])
        named = (names.matching(cell) for cells in split for cell in cells[:_HEAD])
        return len({found[0] for found in named if len(found) == 1}), bool(split)

    tried = [hint] if (hint := hinted_delimiter(text)) else DELIMITERS
    return max((Dialect(delimiter, hashtags=True) for delimiter in tried), key=fitness)


def _headed(table: list[Row], names: Names, wanted: Sequence[str]) -> tuple[list[str], list[Row]]:
    """The header, if there is one, and the rows below it and any title."""
    for i, row in enumerate(table[:_HEAD]):
        if any(_columns_called(name, row.cells) for name in wanted if not name.isdigit()):
            return row.cells, table[i + 1 :]
    margin = min((row.cells.index(row.filled[0]) for row in table), default=0)
    keys, values = ([row.cell(margin + j) for row in table] for j in (0, 1))
    named = list(map(names.matching, keys))
    # A heading such as "mouse" may fit a graph too, but then so does a row below it.
    for i, row in enumerate(table):
        if len(named[i]) == 1 and (keys[i] in names.names or named.count(named[i]) == 1):
            return [], table[i:]
        if len(row.filled) > 1:
            is_entry = values[i] and values[i] in values[i + 1 :]
            return ([], table[i:]) if is_entry else (row.cells, table[i + 1 :])
    return [], table


def _keyed(
    source: str, header: list[str], body: list[tuple[str, list[str]]], names: Names
) -> Roster:
    """The names are in the first column, unless that names no graph or only numbers the rows."""
    roster = Roster(source, header, body, 0)

    def named(column: int) -> int:
        found = (names.matching(_cell(row, column)) for _, row in body)
        return len({places[0] for places in found if len(places) == 1})

    filled = roster.filled_columns()
    # Row numbers can fit the graphs' positions better than names that are counted from 1.
    has_names = named(1) and len({_cell(row, 1) for _, row in body}) == len(body)
    if header[2:] and plain_name(header[0]) in _UNNAMED and (has_names or named(1) >= named(0)):
        filled = [column for column in filled if column]
    if not filled or named(filled[0]):
        return replace(roster, key=min(filled, default=0))
    if (key := max(filled, key=named)) != filled[0]:
        note(f"{source}: took the graphs' names from column {key + 1}, since the first has none")
    return replace(roster, key=key)
