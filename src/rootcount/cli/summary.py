"""What a person sees of a result: a note on what was counted, and a summary on a terminal."""

import sys
from typing import TYPE_CHECKING

from rootcount.graph.graph import size_of
from rootcount.patterns.aliases import aliases
from rootcount.patterns.catalogue import COLUMN_NAME
from rootcount.readers.source import display_name
from rootcount.results.block import Block
from rootcount.results.heading import which_copies
from rootcount.results.preview import corners, number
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
    copies = which_copies(result.induced, result.weighted)
    return f"a {height:,} x {width:,} matrix with {filled}; {copies}"


def show(table: Block, headline: str, source: str) -> None:
    """Print a summary on a terminal, and otherwise the whole table as CSV."""
    if not sys.stdout.isatty():
        write_delimited([table.plain()], sys.stdout.buffer)
        return
    from rich.console import Console

    # No markup, emoji or highlighting: labels are the user's text.
    console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
    heading, *body = corners(table, console.width) if table.key_names else _listing(table)
    console.print(f"{printable(display_name(source))}: {size_of(table.rows.graph)}", style="bold")
    console.print(headline, end="\n\n")
    console.print(heading, style="bold")
    console.print("\n".join(body), end="\n\n" if body else "\n")
    if table.key_names and _is_census(table):
        order = max(3, *(pattern.order for pattern in table.patterns))
        legend = f"rootcount patterns --order {order} --per {table.rows.per}"
        legend += " --directed" * table.patterns[0].directed
        console.print(f"For each column's pattern: {legend}", style="dim")
    console.print("For the whole table, add -o counts.csv or pipe the output.", style="dim")


def _is_census(table: Block) -> bool:
    # A user may give a pattern any name, that of a census column too.
    pairs = zip(table.columns, table.patterns, strict=True)
    return all(name == pattern.name and COLUMN_NAME.fullmatch(name) for name, pattern in pairs)


def _listing(table: Block) -> list[str]:
    """A table of totals on its side: a line per column."""
    grid = [["column", "pattern", "count"]]
    for j, name in enumerate(table.columns[:_MOST_LISTED]):
        total = sum(table.column(j).tolist())
        pattern = table.patterns[j]
        triad = aliases(pattern).get("triad") if pattern.order == 3 else None
        text = f"{pattern} ({triad})" if triad else str(pattern)
        grid.append([printable(name), printable(text), number(total, ",")])
    left_out = len(table.columns) - _MOST_LISTED
    return aligned(grid, left=2) + [f"... and {left_out} more"] * (left_out > 0)
