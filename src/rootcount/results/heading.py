"""What the rows and columns of a table mean, which is known before its counts are."""

import json
from dataclasses import KW_ONLY, dataclass

from rootcount.patterns.pattern import Pattern, forbids, stored_marks
from rootcount.results.rows import Rows
from rootcount.system.notes import counted
from rootcount.write.columns import all_int64, text_of

#: A table has the lowest format whose readers would not be misled. See docs/output.md.
PLAIN_FORMAT, MARKED_FORMAT, EXTENDED_FORMAT = 1, 2, 3


def which_copies(induced: bool, weighted: str | None = None, homomorphisms: bool = False) -> str:
    """What a cell counts or sums.

    >>> which_copies(True, "intensity")
    'induced copies only, weighted by intensity'
    """
    copies = "induced copies only" if induced else "non-induced copies"
    what = "homomorphisms" if homomorphisms else copies
    return f"{what}, weighted by {weighted}" if weighted else what


@dataclass(frozen=True, eq=False)
class Heading:
    rows: Rows
    #: The name and the pattern of each column.
    columns: tuple[str, ...]
    patterns: tuple[Pattern, ...]
    induced: bool
    _: KW_ONLY
    #: What each copy adds in place of 1: its "product", "intensity" or "probability".
    weighted: str | None = None
    homomorphisms: bool = False

    @property
    def key_names(self) -> tuple[str, ...]:
        return self.rows.key_names(taken=self.columns)

    def headline(self) -> str:
        """The table's size, and which copies it counts."""
        per = "tuple of roots" if self.rows.per == "tuple" else self.rows.per
        size = f"{counted(len(self.rows), 'row')} x {counted(len(self.columns), 'column')}"
        return f"{size}, per {per}; {which_copies(self.induced, self.weighted, self.homomorphisms)}"

    def description(self) -> str:
        """What a stored table holds, as JSON."""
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
            "format": self._format(),
            "induced": bool(self.induced),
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
        if self.weighted:
            whole["weighted"] = self.weighted
        if self.homomorphisms:
            whole["homomorphisms"] = True
        return json.dumps(whole, separators=(",", ":"))

    def _format(self) -> int:
        named = self.rows.graph.names is not None
        if any(map(forbids, self.patterns)) or self.weighted or self.homomorphisms or named:
            return EXTENDED_FORMAT
        return MARKED_FORMAT if any(map(stored_marks, self.patterns)) else PLAIN_FORMAT
