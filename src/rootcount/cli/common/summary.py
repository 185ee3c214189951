"""What a person sees of a result: a note on what was counted, and a summary on a terminal."""

import sys
from typing import TYPE_CHECKING

import numpy as np

from rootcount.graph.graph import size_of
from rootcount.patterns.aliases import aliases
from rootcount.patterns.catalogue import COLUMN_NAME, is_two_mode
from rootcount.readers.sources.files import display_name
from rootcount.results.block import Block
from rootcount.results.preview import (
    MOST_ROWS,
    as_floats,
    ends,
    fitting,
    number,
    place_of,
    strongest,
)
from rootcount.system.notes import counted
from rootcount.write.delimited import write_delimited
from rootcount.write.text import aligned, printable

if TYPE_CHECKING:
    from rootcount.results.connection.matrix import ConnectionMatrix

#: Enough lines for the 30 standard graphlets.
_MOST_LISTED = 30


def matrix_headline(result: "ConnectionMatrix") -> str:
    """The size of a matrix, and which copies it counts."""
    height, width = result.matrix.shape
    filled = counted(result.matrix.nnz, "non-zero entry", "non-zero entries")
    copies = result.counting
    return f"a {height:,} x {width:,} matrix with {filled}; {copies}"


def show(table: Block, headline: str, source: str) -> None:
    """Print a summary on a terminal, and otherwise the whole table as CSV."""
    if not sys.stdout.isatty():
        write_delimited([table.plain()], sys.stdout.buffer)
        return
    from rich.console import Console

    # No markup, emoji or highlighting: labels are the user's text.
    console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
    heading, *body = _excerpt(table, console.width) if table.key_names else _listing(table)
    console.print(f"{printable(display_name(source))}: {size_of(table.rows.graph)}", style="bold")
    console.print(headline, end="\n\n")
    console.print(heading, style="bold")
    console.print("\n".join(body), end="\n\n" if body else "\n")
    if table.key_names and _is_census(table):
        order = max(3, *(pattern.order for pattern in table.patterns))
        legend = f"rootcount patterns --order {order} --per {table.rows.per}"
        if table.patterns[0].directed:
            legend += " --directed"
        if is_two_mode(table.columns[0]):
            legend += " --two-mode"
        console.print(f"For each column's pattern: {legend}", style="dim")
    console.print("For the whole table, add -o counts.csv or pipe the output.", style="dim")


def _is_census(table: Block) -> bool:
    # A user may give a pattern any name, that of a census column too.
    pairs = zip(table.columns, table.patterns, strict=True)
    return all(name == pattern.name and COLUMN_NAME.fullmatch(name) for name, pattern in pairs)


def _excerpt(table: Block, width: int) -> list[str]:
    """The strongest rows, and below them the patterns of the columns that fit."""
    rows, remarks = ends(len(table.rows), MOST_ROWS), []
    # The graphs of a collection are often in an order that matters, such as that of time.
    if len(table.rows) > MOST_ROWS and table.rows.per != "graph":
        strengths = np.zeros(len(table.rows))
        for j in range(len(table.columns)):
            strengths += abs(as_floats(table.column(j)))
        rows = [*strongest(strengths, MOST_ROWS).tolist(), None]
        remarks = [f"These are the {MOST_ROWS} rows with the largest {_noun(table)}s."]
    # A typed column is named by its pattern, which would leave room for no other.
    headings = [
        f"#{j + 1}" if name == str(pattern) else name
        for j, (name, pattern) in enumerate(zip(table.columns, table.patterns, strict=True))
    ]
    lines, columns = fitting(table, rows, headings, width)
    legend = [
        [printable(headings[j]), place_of(table.patterns[j])] for j in columns if j is not None
    ]
    return [*lines, "", *remarks, *aligned(legend, left=2)]


def _noun(table: Block) -> str:
    return "sum" if table.counting.weighted else "count"


def _listing(table: Block) -> list[str]:
    """A table of totals on its side: a line per column, or the largest if they are many."""
    left_out = len(table.columns) - _MOST_LISTED
    totals = np.array([table.column(j).item() for j in range(len(table.columns))], object)
    grid = [["column", "pattern", _noun(table)]]
    for j in strongest(abs(totals), _MOST_LISTED) if left_out > 0 else range(len(totals)):
        name, pattern = table.columns[j], table.patterns[j]
        triad = aliases(pattern).get("triad") if pattern.order == 3 else None
        text = f"{pattern} ({triad})" if triad else str(pattern)
        grid.append(
            [printable(name), "" if text == name else printable(text), number(totals[j], ",")]
        )
    lines = aligned(grid, left=2)
    return [*lines, f"... and {left_out:,} more, none larger"] if left_out > 0 else lines
