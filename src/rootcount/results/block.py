"""The internal form of a table of counts, which the public `Counts` wraps.

A `Heading` says what the rows and columns mean, and is known before counting. A `Block` adds the
counts, for the whole table or for a run of its rows.
"""

import json
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import NDArray

from rootcount.patterns.counting import Counting
from rootcount.patterns.pattern import Pattern, stored_marks
from rootcount.results.rows import Rows
from rootcount.system.atomic import PathName, check_not_input
from rootcount.system.integers import Wide, packed, peak
from rootcount.system.notes import counted
from rootcount.write.columns import Columns, all_int64, text_of
from rootcount.write.table import write_table

#: The format in which results are written. docs/reference/output.md describes each format.
FORMAT = 3


@dataclass(frozen=True, eq=False)
class Heading:
    """The meaning of a table's rows and columns, and the way its copies are counted."""

    rows: Rows
    #: The name and the pattern of each column.
    columns: tuple[str, ...]
    patterns: tuple[Pattern, ...]
    counting: Counting

    @property
    def key_names(self) -> tuple[str, ...]:
        return self.rows.key_names(taken=self.columns)

    def headline(self) -> str:
        """One line that gives the table's size and the kind of copies that it counts."""
        per = "tuple of roots" if self.rows.per == "tuple" else self.rows.per
        size = f"{counted(len(self.rows), 'row')} x {counted(len(self.columns), 'column')}"
        return f"{size}, per {per}; {self.counting}"

    def description(self) -> str:
        """The JSON metadata that a Parquet or NPZ file stores to say what was counted."""
        columns = [
            {
                "name": name,
                "order": pattern.order,
                "edges": pattern.edges,
                "roots": pattern.roots,
                "per_edge": pattern.per_edge,
                **stored_marks(pattern),
            }
            for name, pattern in zip(self.columns, self.patterns, strict=True)
        ]
        whole: dict[str, object] = {
            "format": FORMAT,
            **self.counting.stored(),
            "per": self.rows.per,
            "keys": self.key_names,
            "columns": columns,
        }
        graph = self.rows.graph
        if graph.directed:
            whole["directed"] = True
        if graph.parts is not None:
            whole["graphs"] = len(graph.parts) - 1  # Graphs at the end may have no row.
        if graph.names is not None:
            whole["graph_names"] = list(map(text_of, graph.names))
            # NPZ holds the graphs' names and the labels in one array of text, so record the type.
            whole["integer_labels"] = all_int64(graph.labels)
        return json.dumps(whole, separators=(",", ":"))


@dataclass(frozen=True, eq=False)
class Block(Heading):
    """A table of counts, or a run of its rows, with its heading."""

    #: Rows by columns, in Fortran order, so that each column is contiguous. It is int64, or float64
    #: for weighted sums that are not exact integers. Only weighted sums can be negative.
    table: NDArray[Any]
    #: The columns that exceed int64, as Python ints. Their entries in `table` mean nothing.
    wide: Wide

    def column(self, j: int) -> NDArray[Any]:
        return self.wide[j] if j in self.wide else self.table[:, j]

    def bounds(self) -> dict[int, int]:
        """The largest absolute value in each column that exceeds int64."""
        return {j: peak(column) for j, column in self.wide.items()}

    def between(self, start: int, stop: int) -> "Block":
        return self.take(self.rows.block(start, stop), slice(start, stop))

    def take(self, rows: Rows, place: slice) -> "Block":
        """A new block with the slice `place` of the counts, labelled by `rows`."""
        if not self.wide:
            return replace(self, rows=rows, table=self.table[place])
        table, wide = packed([self.column(j)[place] for j in range(len(self.columns))])
        return replace(self, rows=rows, table=table, wide=wide)

    def as_columns(self) -> Columns:
        """The table as plain arrays of labels and counts, which the file writers take."""
        counts = [self.column(j) for j in range(len(self.columns))]
        return Columns((*self.key_names, *self.columns), self.rows.key_columns(), counts)

    def write(self, path: PathName, *, raw_labels: bool = False) -> None:
        check_not_input(path, self.rows.graph.origin.paths)
        write_table(
            [self.as_columns()], path, self.description(), self.bounds(), raw_labels=raw_labels
        )
