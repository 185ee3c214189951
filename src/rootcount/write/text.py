"""Format users' text safely for a terminal or a notebook: escaping, clipping and tables."""

import unicodedata


def printable(text: str) -> str:
    r"""Escape the control characters in text, so that a label cannot send commands to a terminal.

    >>> print(printable("a\x1b[2J\nb"))
    a\x1b[2J\nb
    """
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def width_of(text: str) -> int:
    """The number of terminal cells that printable text takes."""
    spacing = (c for c in text if not unicodedata.combining(c))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


def aligned(grid: list[list[str]], left: int) -> list[str]:
    """Align a grid of cells as lines: the first `left` columns flush left, the rest flush right."""
    widths = [max(map(width_of, column)) for column in zip(*grid, strict=True)]

    def padded(j: int, cell: str) -> str:
        space = " " * (widths[j] - width_of(cell))
        return cell + space if j < left else space + cell

    return ["  ".join(padded(j, cell) for j, cell in enumerate(row)).rstrip() for row in grid]


def html_table(grid: list[list[str]], labels: int, remarks: list[str]) -> str:
    """An HTML table of `grid`, whose first row and first `labels` columns are headings."""
    from html import escape  # its table of entities takes half a megabyte

    names, *rows = grid

    def line(cells: list[str], headings: int) -> str:
        tags = ["th" if j < headings else "td" for j in range(len(cells))]
        inside = (f"<{tag}>{escape(cell)}</{tag}>" for tag, cell in zip(tags, cells, strict=True))
        return f"<tr>{''.join(inside)}</tr>"

    body = "".join(line(row, labels) for row in rows)
    # The classes keep notebooks from typesetting a label with dollar signs as mathematics.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<table><thead>{line(names, len(names))}</thead><tbody>{body}</tbody></table>"
        f"{''.join(f'<p>{escape(remark)}</p>' for remark in remarks)}</div>"
    )
