"""Counts as rootcount passes them around: a whole table, or some of its rows."""

from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import NDArray

from rootcount.results.heading import Heading
from rootcount.results.rows import Rows
from rootcount.system.atomic import PathName, check_not_input
from rootcount.system.integers import Wide, packed, peak
from rootcount.write.columns import Columns


@dataclass(frozen=True, eq=False)
class Block(Heading):
    #: Rows by columns, in Fortran order, so that each column is contiguous. It is int64, or for
    #: weighted sums that are no exact integers, float64. Only weighted sums can be negative.
    table: NDArray[Any]
    #: The columns that pass int64, as Python ints. Their entries in `table` mean nothing.
    wide: Wide

    def column(self, j: int) -> NDArray[Any]:
        return self.wide[j] if j in self.wide else self.table[:, j]

    def bounds(self) -> dict[int, int]:
        """The largest absolute value in each column that passes int64."""
        return {j: peak(column) for j, column in self.wide.items()}

    def between(self, start: int, stop: int) -> "Block":
        return self.take(self.rows.block(start, stop), slice(start, stop))

    def take(self, rows: Rows, place: slice) -> "Block":
        """The counts at `place`, as a table whose rows are `rows`."""
        if not self.wide:
            return replace(self, rows=rows, table=self.table[place])
        table, wide = packed([self.column(j)[place] for j in range(len(self.columns))])
        return replace(self, rows=rows, table=table, wide=wide)

    def plain(self) -> Columns:
        """What the writers take."""
        counts = [self.column(j) for j in range(len(self.columns))]
        return Columns((*self.key_names, *self.columns), self.rows.key_columns(), counts)

    def write(self, path: PathName, *, raw_labels: bool = False) -> None:
        from rootcount.write.table import write_table

        check_not_input(path, self.rows.graph.origin.paths)
        write_table([self.plain()], path, self.description(), self.bounds(), raw_labels=raw_labels)
