"""Choose and format the few rows and columns of counts that a terminal or a notebook shows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.patterns.pattern import Pattern
from rootcount.results.block import Block
from rootcount.write.text import aligned, clipped, html_table, printable, width_of

#: The indices of the rows or columns to show. None marks a gap.
Shown = Sequence[int | None]

MOST_ROWS = 10
_GAP = "..."
_LABEL_WIDTH = 24
# Counts are clipped to this, so that their sums are still finite as floats.
_HUGE = 10**290


def number(value: float, separator: str = "") -> str:
    """Format an integer in full, or a float to six significant digits."""
    return f"{value:{separator}{'.6g' if isinstance(value, float) else 'd'}}"


def rooted_text(pattern: Pattern) -> str:
    """Format a pattern with its roots as printable text.

    >>> rooted_text(Pattern(3, ((0, 1), (1, 2)), roots=(1,), name="o2"))
    'a-b-c at b'
    """
    return repr(replace(pattern, name="")).removeprefix("<Pattern ").removesuffix(">")


def as_floats(column: NDArray[Any]) -> NDArray[np.float64]:
    """The counts as floats, clipped so that their sums stay finite. For ranking and drawing."""
    return (np.clip(column, -_HUGE, _HUGE) if column.dtype == object else column).astype(float)


def top_indices(strengths: NDArray[Any], most: int) -> NDArray[np.intp]:
    """The indices of the `most` largest values, largest first. Ties go to the earlier index.

    >>> top_indices(np.array([1, 5, 3, 5, 3]), 3).tolist()
    [1, 3, 2]
    """
    least = np.partition(strengths, -most)[-most] if most < len(strengths) else -np.inf
    places = np.flatnonzero(strengths >= least)
    return places[np.argsort(-strengths[places], kind="stable")[:most]]


def head_and_tail(length: int, most: int) -> Shown:
    """The first and last indices of a sequence, `most` in all, with None for the gap."""
    if length <= most:
        return range(length)
    return [*range(most - most // 2), None, *range(length - most // 2, length)]


def _grid(block: Block, rows: Shown, columns: Shown, names: Sequence[str]) -> list[list[str]]:
    """The header and the rows to show, as printable text."""
    header = [*block.key_names, *(_GAP if j is None else names[j] for j in columns)]
    grid = [list(map(printable, header))]
    for i in rows:
        if i is None:
            grid.append([_GAP] * len(header))
            continue
        keys = block.rows.block(i, i + 1).key_columns()
        labels = [clipped(printable(str(key.labels[key.at[0]])), _LABEL_WIDTH) for key in keys]
        grid.append(labels + [_GAP if j is None else number(block.column(j)[i]) for j in columns])
    return grid


def fit_to_width(
    block: Block, rows: Shown, names: Sequence[str], width: int
) -> tuple[list[str], Shown]:
    """Format rows with as many columns as fit in `width`. Returns the lines and those columns."""
    for most in range(max(1, min(len(names), width // 4)), 0, -1):
        columns = head_and_tail(len(names), most)
        lines = aligned(_grid(block, rows, columns, names), len(block.key_names))
        if width_of(lines[0]) <= width:
            break
    return lines, columns


def as_text(block: Block) -> str:
    lines, _ = fit_to_width(block, head_and_tail(len(block.rows), MOST_ROWS), block.columns, 80)
    return "\n".join([f"Counts: {block.headline()}", *lines])


def as_html(block: Block) -> str:
    rows, columns = head_and_tail(len(block.rows), MOST_ROWS), head_and_tail(len(block.columns), 16)
    grid = _grid(block, rows, columns, block.columns)
    return html_table(grid, len(block.key_names), [block.headline()])
