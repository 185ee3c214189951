"""`Heading`: what the rows and columns of a table mean, which is known before its counts."""

import json
from dataclasses import dataclass

from rootcount.patterns.counting import Counting
from rootcount.patterns.pattern import Pattern, stored_marks
from rootcount.results.rows import Rows
from rootcount.system.notes import counted
from rootcount.write.columns import all_int64, text_of

#: The format in which results are written. docs/reference/output.md describes each format.
FORMAT = 3


@dataclass(frozen=True, eq=False)
class Heading:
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
            whole["graphs"] = len(graph.parts) - 1  # The last ones may have no row.
        if graph.names is not None:
            whole["graph_names"] = list(map(text_of, graph.names))
            # In NPZ, one array of text holds the names and the labels.
            whole["integer_labels"] = all_int64(graph.labels)
        return json.dumps(whole, separators=(",", ":"))
