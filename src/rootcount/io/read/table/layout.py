"""Which columns of a table hold the ends and the weights."""

import re
from dataclasses import dataclass
from itertools import islice

from rootcount.graph.columns import Ends, chosen_ends, known_ends, named_column, weight_column
from rootcount.graph.labels import is_integer
from rootcount.graph.notes import shown
from rootcount.io.read.numbers import is_number
from rootcount.io.read.table.delimiter import are_linked
from rootcount.io.read.table.head import Head, column
from rootcount.io.read.table.header import Top
from rootcount.io.read.table.rows import Dialect, Row

#: Cytoscape's edge tables hold both ends in one cell, as "source (interaction) target".
EDGE_NAME = re.compile(r"(.+?) \([^()]*\) (.+)")


@dataclass(frozen=True)
class Layout:
    dialect: Dialect
    #: The header, if there is one.
    names: list[str]
    #: The number of cells that a row is expected to have.
    width: int
    #: The same column twice if its cells are an `EDGE_NAME`.
    ends: tuple[int, int]
    weight: int | None


def find_layout(head: Head, top: Top, ends: Ends | None) -> Layout:
    names, body = top.names, top.body
    width = max(head.width, len(names))
    if ends is not None:
        columns = chosen_ends(ends, names, width, head.text.name)
    else:
        columns = known_ends(names) or _edge_names(top) or _first_columns(head, top)

    weight = weight_column(names)
    if not names and columns == (0, 1):
        third = column(body, 2)
        if third and all(is_number(cell) or cell.startswith(("{'weight", "{}")) for cell in third):
            weight = 2
    return Layout(head.dialect, names, width, columns, None if weight in columns else weight)


def declares_directions(head: Head, top: Top) -> bool:
    """Whether the table says that it is directed, as those of KONECT, SNAP and Gephi can."""
    if any(re.match(r"% asym |# Directed ", comment) for _, comment in head.comments):
        return True
    kind = named_column("type", top.names)
    return kind is not None and {cell.lower() for cell in column(top.body, kind)} == {"directed"}


def _edge_names(top: Top) -> tuple[int, int] | None:
    index = named_column("shared name", top.names)
    if index is None or not all(map(EDGE_NAME.fullmatch, column(top.body, index))):
        return None
    return index, index


def _first_columns(head: Head, top: Top) -> tuple[int, int]:
    """The first two columns in use, with a note if others could be meant."""
    names, body = top.names, top.body
    if sum(map(bool, names)) > 1:
        used = (index for index, name in enumerate(names) if name)
    else:
        used = (index for index in range(head.width) if column(body, index))
    columns = list(islice(used, 3))
    if len(columns) < 2:
        return 0, 1
    a, b = columns[:2]
    if names and len(columns) > 2 and len(body) > 2 and _are_flags(body, columns, names):
        raise head.text.error(
            body[0].line,
            "this looks like a matrix, but its rows and columns have different labels. Give it "
            "the same labels both ways, or name the ends of an edge table with --ends A,B.",
        )
    if len(columns) > 2 and (
        weight_column(names) != columns[2] if names else _doubt(body, columns)
    ):
        chosen = f"{shown(names[a])} and {shown(names[b])}" if names else f"{a + 1} and {b + 1}"
        head.text.note(
            None,
            f"took the columns {chosen} as the ends of the edges. For others, give --ends A,B.",
        )
    return a, b


def _are_flags(body: list[Row], columns: list[int], names: list[str]) -> bool:
    """Whether the second end and the column after it hold only 0 and 1."""
    if weight_column(names) is not None:
        return False
    return {cell for index in columns[1:] for cell in column(body, index)} <= {
        "0",
        "1",
        "0.0",
        "1.0",
    }


def _doubt(body: list[Row], columns: list[int]) -> bool:
    """Whether the third column of a table without a header might hold an end."""
    first, second, third = (column(body, index) for index in columns)
    if not any(is_number(cell) or cell.startswith(("{", "#")) for cell in third):
        return not are_linked(first, second)
    if not all(map(is_integer, third)) or _counts_up(second):
        return False
    if _counts_up(first):
        return are_linked(second, third)
    return not any(map(is_number, second)) and all(map(is_integer, first)) and len(set(second)) < 4


def _counts_up(cells: list[str]) -> bool:
    """Whether a column numbers the rows."""
    runs = ([str(first + step) for step in range(len(cells))] for first in (0, 1, 2))
    return len(cells) > 2 and cells in runs
