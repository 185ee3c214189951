"""The table that lists a study's graphs, in a file or a data frame, and the graphs it names."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, TypeGuard

from rootcount.errors import InputError
from rootcount.readers.column_names import plain_name
from rootcount.readers.sources.files import StrPath
from rootcount.readers.tables.metadata import MetadataTable, read_metadata
from rootcount.system.notes import shown
from rootcount.system.values import cell_text as cell_text

_ENDINGS = re.compile(r"(\.[A-Za-z][A-Za-z0-9]*)+$")
_SEPARATOR = re.compile(r"[\W_]")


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
class Roster(MetadataTable):
    """A table whose key column names the graphs."""

    def entries(self, column: str | None, option: str) -> list[Entry]:
        """Each graph with its cell in this column, which is by default the next."""
        if not (others := self.other_columns()):
            raise InputError(f"{self.source} needs two columns: a graph's name, and its group")
        following = next((each for each in others if each > self.key), others[0])
        at = following if column is None else self._find(column, option)
        return [Entry(where, row[self.key], row[at]) for where, row in self.body]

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


def _columns_called(name: str, header: list[str]) -> list[int]:
    alike = [i for i, cell in enumerate(header) if cell and plain_name(cell) == plain_name(name)]
    return [i for i in alike if header[i] == name] or alike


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

    @cache
    def graph_of(cell: str) -> int | None:
        return found[0] if len(found := names.matching(cell)) == 1 else None

    return Roster(**vars(read_metadata(given, graph_of, wanted, title="the table of groups")))
