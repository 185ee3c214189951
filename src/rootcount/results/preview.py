"""The corners of a table of counts, for a terminal or a notebook."""

from rootcount.results.block import Block
from rootcount.write.text import aligned, clipped, html_table, printable, width_of

_GAP = "..."
_LABEL_WIDTH = 24


def number(value: float, separator: str = "") -> str:
    """An integer in full, or a float to the six digits that a weighted sum is good for."""
    return f"{value:{separator}{'.6g' if isinstance(value, float) else 'd'}}"


def _ends(length: int, most: int) -> list[int | None]:
    """The first and last positions, `most` in all, with None where some are left out."""
    if length <= most:
        return list(range(length))
    return [*range(most - most // 2), None, *range(length - most // 2, length)]


def _grid(block: Block, most_rows: int, most_columns: int) -> list[list[str]]:
    """The header and the rows to show, as printable text."""
    shown = _ends(len(block.columns), most_columns)
    names = [_GAP if j is None else block.columns[j] for j in shown]
    grid = [[printable(name) for name in (*block.key_names, *names)]]
    for i in _ends(len(block.rows), most_rows):
        if i is None:
            grid.append([_GAP] * len(grid[0]))
            continue
        keys = block.rows.block(i, i + 1).key_columns()
        labels = [clipped(printable(str(key.labels[key.at[0]])), _LABEL_WIDTH) for key in keys]
        grid.append(labels + [_GAP if j is None else number(block.column(j)[i]) for j in shown])
    return grid


def corners(block: Block, width: int = 80, most_rows: int = 10) -> list[str]:
    """The lines of the table, with as many columns as fit in `width`. No count is cut short."""
    for most_columns in range(max(1, min(len(block.columns), width // 4)), 0, -1):
        lines = aligned(_grid(block, most_rows, most_columns), len(block.key_names))
        if width_of(lines[0]) <= width:
            break
    return lines


def as_text(block: Block) -> str:
    return "\n".join([f"Counts: {block.headline()}", *corners(block)])


def as_html(block: Block) -> str:
    grid = _grid(block, most_rows=10, most_columns=16)
    return html_table(grid, len(block.key_names), [block.headline()])
