"""Read the table of a study's subjects, and match the names in it with those of the graphs.

It takes a file or a data frame, and gives its columns as lists of a graph's name and a value.
"""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from rootcount.errors import InputError
from rootcount.readers.column_names import plain_name
from rootcount.readers.dispatch import is_path
from rootcount.readers.tables.metadata import MetadataTable, read_metadata
from rootcount.system.notes import shown

_ENDINGS = re.compile(r"(\.[A-Za-z][A-Za-z0-9]*)+$")
_SEPARATOR = re.compile(r"[\W_]")


class Names:
    """An index of the graphs' names, which also finds a graph by a prefix of its name.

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
        """The positions of the graphs that match `name` best. It may also be a graph's path."""
        for index in self._indexes:
            if name in index:
                return index[name]
        parts = re.split(r"[/\\]", _ENDINGS.sub("", name))
        tails = (self._indexes[0].get("/".join(parts[i:])) for i in range(len(parts)))
        return next(filter(None, tails), self._indexes[2].get("/".join(parts), []))


class Entry(NamedTuple):
    """One value that the user gave for one graph, and its file and line, for messages."""

    where: str
    graph: str
    value: str


def read_roster(
    given: Any, names: Names, wanted: Sequence[str], encoding: str | None
) -> MetadataTable:
    """Read the table of subjects. The `wanted` names of columns show which row is the header."""

    @cache
    def graph_of(cell: str) -> int | None:
        return found[0] if len(found := names.matching(cell)) == 1 else None

    table = read_metadata(given, graph_of, wanted, encoding, title="the table of groups")
    if not table.other_columns():
        raise InputError(f"{table.source} needs two columns: a graph's name, and its group")
    return table


def column_of(table: MetadataTable, column: str, option: str) -> int:
    """The position of the column that `option` names, by its heading or its number from 1."""
    header = table.header
    alike = [j for j, cell in enumerate(header) if cell and plain_name(cell) == plain_name(column)]
    if len(found := [j for j in alike if header[j] == column] or alike) == 1:
        return found[0]
    if found:
        raise InputError(f"{table.source} has two columns called {shown(column)}; rename one")
    if column.isascii() and column.isdigit() and 0 <= int(column) - 1 <= table.filled_columns()[-1]:
        return int(column) - 1
    known = f"it has {', '.join(map(shown, header))}" if header else "it has no header"
    raise InputError(
        f"{table.source} has no column {shown(column)} for --{option} ({option}=); {known}, "
        "and a column can also be given by its number, from 1"
    )


def entries_of(table: MetadataTable, column: int) -> list[Entry]:
    return [Entry(where, row[table.key], row[column]) for where, row in table.body]


def is_table(given: object) -> bool:
    """Whether this is a path, or a table of pandas, polars or Arrow."""
    return is_path(given) or hasattr(type(given), "columns")


def check_listed(given: Any) -> None:
    """Refuse a path with no table now, rather than after a thousand graphs have been read."""
    if is_path(given) and given != "-" and not os.path.exists(os.path.expanduser(given)):
        raise InputError(f"{given}: there is no such table of groups.")
