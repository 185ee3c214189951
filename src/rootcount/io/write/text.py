"""Users' text made fit for a terminal."""

import unicodedata


def printable(text: str) -> str:
    r"""The text with control characters spelled out, so that none can steer a terminal.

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


def padded(text: str, width: int, *, right: bool) -> str:
    space = " " * (width - width_of(text))
    return space + text if right else text + space


def quantity(count: int, one: str, many: str = "") -> str:
    """A number with its noun.

    >>> quantity(1, "edge"), quantity(2000, "vertex", "vertices")
    ('1 edge', '2,000 vertices')
    """
    return f"{count:,} {one if count == 1 else many or one + 's'}"
