"""Print the summary of a result for a person at a terminal: a few rows, and hints for more."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import numpy as np

from rootcount.graph.graph import Graph, size_of
from rootcount.patterns.aliases import aliases
from rootcount.patterns.catalogue import COLUMN_NAME, is_two_mode
from rootcount.readers.sources.files import display_name
from rootcount.results.block import Block
from rootcount.results.preview import (
    MOST_ROWS,
    as_floats,
    fit_to_width,
    head_and_tail,
    number,
    rooted_text,
    top_indices,
)
from rootcount.write.columns import Key
from rootcount.write.text import aligned, printable

if TYPE_CHECKING:
    from rootcount.analysis.result import Summary

#: Enough lines for the 30 standard graphlets.
_MOST_LISTED = 30


def show_counts(table: Block, headline: str, source: str) -> None:
    """Print the summary of a table of counts that was read from `source`."""
    hints = ["For the whole table, add -o counts.csv or pipe the output."]
    if table.key_names and _is_census(table):
        order = max(3, *(pattern.order for pattern in table.patterns))
        command = f"rootcount patterns --order {order} --per {table.rows.per}"
        command += " --directed" * table.patterns[0].directed
        command += " --two-mode" * is_two_mode(table.columns[0])
        hints.insert(0, f"For each column's pattern: {command}")

    def lines(width: int) -> list[str]:
        return [*(_excerpt(table, width) if table.key_names else _totals(table)), ""]

    _show([(source, table.rows.graph)], headline, lines, hints)


def show_analysis(summary: "Summary", graphs: Iterable[tuple[str, Graph]], has_plot: bool) -> None:
    """Print the summary of an analysis, below the source and the size of each of `graphs`."""
    hint = "For the whole table, add -o table.csv." + " For a plot, add -o plot.svg." * has_plot
    _show(graphs, summary.headline, lambda w: [*summary.lines(w), "", *summary.remarks], [hint])


def _show(
    graphs: Iterable[tuple[str, Graph]],
    headline: str,
    lines_for_width: Callable[[int], list[str]],
    hints: list[str],
) -> None:
    from rich.console import Console

    # No markup, emoji or highlighting: labels are the user's text.
    console = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
    heading, *body = lines_for_width(console.width)
    for source, graph in graphs:
        console.print(f"{printable(display_name(source))}: {size_of(graph)}", style="bold")
    console.print(printable(headline), end="\n\n")
    console.print(heading, style="bold")
    console.print("\n".join(body))
    console.print("\n".join(hints), style="dim")


def printable_key(key: Key) -> Key:
    """The key column with control characters in its labels spelled out."""
    labels = [printable(str(label)) for label in key.labels[key.at]]
    return Key(np.array(labels, object), np.arange(len(labels)))


def _is_census(table: Block) -> bool:
    # A user may give a pattern any name, that of a census column too.
    pairs = zip(table.columns, table.patterns, strict=True)
    return all(name == pattern.name and COLUMN_NAME.fullmatch(name) for name, pattern in pairs)


def _excerpt(table: Block, width: int) -> list[str]:
    """Format the table's rows with the largest counts, and a legend of the columns shown."""
    rows, remarks = head_and_tail(len(table.rows), MOST_ROWS), []
    # The graphs of a collection are often in an order that matters, such as that of time.
    if len(table.rows) > MOST_ROWS and table.rows.per != "graph":
        strengths = np.zeros(len(table.rows))
        for j in range(len(table.columns)):
            strengths += abs(as_floats(table.column(j)))
        rows = [*top_indices(strengths, MOST_ROWS).tolist(), None]
        remarks = [f"These are the {MOST_ROWS} rows with the largest {_noun(table)}s."]
    # A typed column is named by its pattern, which would leave room for no other.
    headings = [
        f"#{j + 1}" if name == str(pattern) else name
        for j, (name, pattern) in enumerate(zip(table.columns, table.patterns, strict=True))
    ]
    lines, columns = fit_to_width(table, rows, headings, width)
    legend = [
        [printable(headings[j]), rooted_text(table.patterns[j])] for j in columns if j is not None
    ]
    return [*lines, "", *remarks, *aligned(legend, left=2)]


def _noun(table: Block) -> str:
    return "sum" if table.counting.weighted else "count"


def _totals(table: Block) -> list[str]:
    """Format a one-row table with a line for each column, or for the largest if there are many."""
    left_out = len(table.columns) - _MOST_LISTED
    totals = np.array([table.column(j).item() for j in range(len(table.columns))], object)
    grid = [["column", "pattern", _noun(table)]]
    for j in top_indices(abs(totals), _MOST_LISTED) if left_out > 0 else range(len(totals)):
        name, pattern = table.columns[j], table.patterns[j]
        triad = aliases(pattern).get("triad") if pattern.order == 3 else None
        text = f"{pattern} ({triad})" if triad else str(pattern)
        grid.append(
            [
                printable(name),
                "" if text == name else printable(text),
                number(totals[j], ","),
            ]
        )
    lines = aligned(grid, left=2)
    return [*lines, f"... and {left_out:,} more, none larger"] if left_out > 0 else lines
