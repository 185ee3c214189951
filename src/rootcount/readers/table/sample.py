"""The first rows of an edge table, from a file or from memory, and what their columns are like."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

from rootcount.graph.labels import is_integer
from rootcount.readers.numbers import could_be_times, is_date, is_fraction, is_number, is_value
from rootcount.readers.table.names import said_to_hold
from rootcount.system.notes import shown

Pair = tuple[int, int]

#: Ends and weights without usual names are looked for among this many columns.
MAX_COLUMNS = 12
#: A wider sample has this many runs of rows, evenly spread, and this many rows in each.
RUNS, RUN_ROWS = 10, 500


@dataclass(frozen=True)
class Excerpt:
    """The header, if there is one, and the first rows."""

    names: list[str]
    rows: list[list[str]]
    width: int
    #: Whether a comment says which publisher's layout this is, as KONECT's does.
    is_declared: bool = False
    #: Rows from all over the table. Its top alone may be one vertex's edges, if it is sorted.
    spread: Callable[[], list[list[str]]] = list

    def widened(self) -> "Excerpt":
        return replace(self, rows=max(self.rows, self.spread(), key=len))

    def name(self, index: int) -> str:
        return self.names[index] if index < len(self.names) else ""

    def column(self, index: int) -> list[str]:
        """The cells of a column that are not empty."""
        return [row[index] for row in self.rows if index < len(row) and row[index]]

    def kind(self, index: int) -> str | None:
        """What sort of label a column could hold: "integer", "whole" (as 2.0 is) or "text"."""
        cells = self.column(index)
        if not cells or any(cell.startswith(("{", "# ")) for cell in cells):
            return None
        if all(map(is_value, cells)):
            is_whole = all(map(is_number, cells)) and not any(map(is_fraction, cells))
            return "integer" if all(map(is_integer, cells)) else "whole" if is_whole else None
        return "text"

    def is_dated(self, index: int) -> bool:
        """Whether a column plainly holds times, by its name or as dates."""
        dates = [is_date(cell) for cell in self.column(index) if not is_value(cell)]
        is_written = 2 * sum(dates) > len(self.rows) and all(dates)
        return is_written or said_to_hold(self.name(index)) == "times"

    def holds_times(self, index: int) -> bool:
        is_measure = said_to_hold(self.name(index)) == "measures"
        return not is_measure and (self.is_dated(index) or could_be_times(self.column(index)))

    def filler(self, index: int) -> str | None:
        """What a column holds, if that is something which tables have beside their ends."""
        cells = self.column(index)
        said = said_to_hold(self.name(index))
        if self.holds_times(index) or self.name(index) == "t":
            return "times"
        if said and (said != "row numbers" or len(set(cells)) == len(cells)):
            return said
        if len(cells) > 1 and len(set(cells)) == 1:
            return "one value"
        return "row numbers" if _are_serial(cells) else None

    def overlap(self, pair: Pair) -> float:
        """The share of labels that two columns have in common, as a graph's two ends do."""
        first, second = (set(self.column(index)) for index in pair)
        return len(first & second) / max(len(first), len(second), 1)

    def faults(self, pair: Pair, directed: bool = True) -> int:
        """The loops and repeats, if these were the ends."""
        a, b = pair
        edges = [(row[a], row[b]) for row in self.rows if max(pair) < len(row) and row[a] != row[b]]
        return len(self.rows) - len(set(edges) if directed else set(map(frozenset, edges)))

    def called(self, *columns: int) -> str:
        named = all(map(self.name, columns))
        return " and ".join(shown(self.names[i]) if named else str(i + 1) for i in columns)


def _are_serial(cells: list[str]) -> bool:
    """Whether they count up, as 1, 2, 3 or e1, e2, e3 do, but for the gaps in a wide sample."""
    stem = cells[0].rstrip("0123456789") if cells else ""
    numbers = [cell.removeprefix(stem) for cell in cells]
    if len(cells) < 2 or not all(n.isascii() and n.isdigit() and len(n) < 20 for n in numbers):
        return False
    steps = [int(b) - int(a) for a, b in pairwise(numbers)]
    return min(steps) == 1 and 10 * steps.count(1) > 9 * len(steps)
