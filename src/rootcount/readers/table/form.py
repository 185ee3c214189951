"""All that is needed to read the rows of an edge table, once the guessing is over."""

import re
from dataclasses import dataclass

from rootcount.graph.labels import Numbered
from rootcount.readers.attributes import Lookup, Values
from rootcount.readers.found import Found
from rootcount.readers.numbers import is_number
from rootcount.readers.table.columns import ColumnUses, declared_directions
from rootcount.readers.table.rows import Dialect

#: Cytoscape's edge tables hold both ends in one cell, as "source (interaction) target".
EDGE_NAME = re.compile(r"(.+?) \([^()]*+\) (.+)")
COMMENT_NOTE = "skipped this line as a comment. If it is an edge, put its first label in quotes."


@dataclass(frozen=True)
class Form:
    dialect: Dialect
    #: The header, if there is one.
    names: list[str]
    #: The number of cells that a row is expected to have.
    width: int
    #: The ends are the same column twice if its cells are an `EDGE_NAME`.
    columns: ColumnUses
    #: Whether the ends are integers in most of the first rows.
    numbered: bool

    @property
    def ends(self) -> tuple[int, int]:
        return self.columns.ends

    @property
    def others(self) -> set[int]:
        """The columns to read beside the ends."""
        wanted = (self.columns.weight, self.columns.direction, *self.columns.asked.values())
        return {index for index in wanted if index is not None}

    def found(self, ends: Numbered, cells: dict[int, Values]) -> Found:
        """The graph with these ends and these cells of the other columns."""
        weight, direction = self.columns.weight, self.columns.direction
        asked = {name: cells[index] for name, index in self.columns.asked.items()}
        return Found(
            *ends,
            directed=None if direction is None else declared_directions(cells[direction]),
            weights=None if weight is None else cells[weight],
            edge_data=Lookup(lambda: self.names, asked.get),
        )

    def could_be_edge(self, comment: str) -> bool:
        """Whether a comment is shaped like a row whose first label starts with its mark."""
        cells = self.dialect.split(comment) or []
        if len(cells) != self.width or not re.match(r"(#|%|//)[^\s#%=-]", cells[0]):
            return False
        return not (is_number(cells[0][1:]) and is_number(cells[1])) and all(cells[:2])
