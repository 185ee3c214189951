"""`Table`, the common view of an edge table in a file or in memory, and its columns' profiles."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import gcd
from typing import Any, NamedTuple

from numpy.typing import NDArray

from rootcount.graph.building.values import flag_values, is_date, is_number, to_value
from rootcount.readers.column_names import Pair, content_by_name
from rootcount.system.notes import shown

#: Ends and weights without usual names are looked for among this many columns.
MAX_COLUMNS = 12
#: A sample has this many runs of rows, evenly spread, and this many rows in each.
RUNS, RUN_ROWS = 10, 200
#: Years; days as 20200131; and seconds from 1979 to 2049, or their thousandths and so on.
_TIMES = [(1900, 2100), (19000101, 21001231), *((3e8 * 1e3**k, 2.5e9 * 1e3**k) for k in range(4))]


class Column(NamedTuple):
    """The cells of a column. With `codes`, `values` holds each distinct cell once."""

    values: NDArray[Any]
    codes: NDArray[Any] | None = None

    @property
    def cells(self) -> NDArray[Any]:
        return self.values if self.codes is None else self.values[self.codes]


class Profile:
    """What the sampled cells of a column are like.

    Its `kind` is "text", "whole", "decimals", "times", "dates", "dict" or "empty".
    """

    def __init__(self, cells: list[str], name: str, index: int) -> None:
        self.cells, self.labels = cells, set(cells)
        self.is_constant = len(cells) > 1 == len(self.labels)
        self.is_distinct = len(cells) == len(self.labels)
        values = {cell: to_value(cell) for cell in self.labels}
        flags = flag_values(self.labels) if name and index > 1 else {}
        values |= flags
        present = [cell for cell in cells if values[cell] == values[cell]]
        self.numbers = numbers = [v for cell in present if (v := values[cell]) is not None]
        if not present or present[0].startswith(("{'", "{}")):
            self.kind = "dict" if present else "empty"
        elif 2 * len(numbers) <= len(present):
            self.kind = "dates" if all(map(is_date, present)) else "text"
        elif flags or any(x % 1 for x in numbers) or present[0].lower() in ("true", "false"):
            self.kind = "decimals"
        else:
            is_time = any(low <= min(numbers) and max(numbers) <= high for low, high in _TIMES)
            self.kind = "times" if is_time and content_by_name(name) != "weights" else "whole"

    @cached_property
    def is_counter(self) -> bool:
        """Whether the cells rise steadily, as row numbers, keys like e1, e2, or clock ticks do."""
        digits = [cell.removeprefix(self.cells[0].rstrip("0123456789")) for cell in self.cells]
        if len(digits) < 2 or not all(x.isascii() and x.isdigit() and len(x) < 20 for x in digits):
            return False
        steps = [int(b) - int(a) for a, b in pairwise(digits)]
        return min(steps) > 0 or (min(steps) == 0 and gcd(*steps) > 1)


@dataclass
class Table:
    #: The header. It is empty if there is none.
    names: list[str]
    width: int
    #: Rows as text from all over the table, since its top may be one vertex's edges.
    sample: list[list[str]]
    #: Parses whole columns, given the ends, those wanted as numbers, and those wanted as text.
    read: Callable[[Pair, Collection[int], Collection[int]], dict[int, Column]]
    #: Gives a row's place for a message, such as its file and line.
    where: Callable[[int], str]
    #: Whether the cells are text from a file, so that "7" stands for a number.
    is_text: bool = False
    #: Whether the table has a publisher's layout, in which the ends come first.
    is_declared: bool = False
    _profiles: dict[int, Profile] = field(default_factory=dict)

    @property
    def is_biogrid(self) -> bool:
        """Whether it is laid out as BioGRID and MITAB are, where "-" stands for nothing."""
        return sum("interactor" in name.lower() for name in self.names) > 1

    def name(self, index: int) -> str:
        return self.names[index] if index < len(self.names) else ""

    def key(self, index: int) -> str:
        """What to call a column in an option: its name if that is safe, or else its number."""
        name = self.name(index)
        is_plain = name.isprintable() and not is_number(name) and not set(name) & set(",<>=!")
        return name if name and is_plain and self.names.count(name) == 1 else str(index + 1)

    def keys(self, pair: Pair) -> tuple[str | int, ...]:
        return tuple(int(key) if key.isdigit() else key for key in map(self.key, pair))

    def called(self, *columns: int) -> str:
        """What to call these columns in a message."""
        named = all(map(self.name, columns))
        return " and ".join(shown(self.names[i]) if named else str(i + 1) for i in columns)

    def profile(self, index: int) -> Profile:
        if index not in self._profiles:
            cells = [row[index] for row in self.sample if index < len(row) and row[index]]
            self._profiles[index] = Profile(cells, self.name(index), index)
        return self._profiles[index]
