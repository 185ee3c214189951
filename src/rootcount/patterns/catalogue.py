"""The columns of a census, by name and in order.

`standard.txt` has the numbering that the field already uses, and `derived.txt` continues it by
the rule in `numbering.py`. A line is a name and then the edges, two digits each.
"""

import re
from functools import cache
from pathlib import Path

from rootcount.errors import InputError
from rootcount.patterns.pattern import Pattern

ORDERS = range(3, 7)
#: The letter that starts the column names of each kind of census.
PREFIXES = {"vertex": "o", "edge": "e", "arc": "a", "graph": "g"}
ROOTS = {"o": (0,), "e": (0, 1), "a": (0, 1), "g": ()}
COLUMN_NAME = re.compile(r"[oeag][0-9]+")

_EDGES = {f"{u}{v}": (u, v) for v in range(ORDERS[-1]) for u in range(v)}


@cache
def _table() -> dict[str, str]:
    files = (Path(__file__).with_name(name) for name in ("standard.txt", "derived.txt"))
    lines = (line for file in files for line in file.read_text("utf-8").splitlines())
    return dict(line.split(" ", 1) for line in lines if not line.startswith("#"))


def _names(prefix: str) -> list[str]:
    return [name for name in _table() if name[0] == prefix]


@cache
def column(name: str) -> Pattern:
    """The pattern of one census column.

    >>> column("o3")
    <Pattern o3: a-b-c-a at a>
    """
    if name not in _table():
        known = ", ".join(f"{prefix}0..{_names(prefix)[-1]}" for prefix in ROOTS)
        raise InputError(f"there is no column {name!r}; the columns are {known}")
    text = _table()[name]
    edges = tuple(_EDGES[pair] for pair in text.split())
    return Pattern(int(max(text)) + 1, edges, ROOTS[name[0]], name[0] == "e", name)


def columns(order: int, per: str) -> tuple[Pattern, ...]:
    """The columns of a census: every connected pattern of at most `order` vertices.

    >>> [pattern.name for pattern in columns(3, "vertex")]
    ['o0', 'o1', 'o2', 'o3']
    """
    if order not in ORDERS:
        raise InputError(
            f"the order of a census is {ORDERS[0]} to {ORDERS[-1]}, not {order!r}; "
            "`count` takes larger patterns one at a time"
        )
    if not isinstance(per, str) or per not in PREFIXES:
        raise InputError(f"a census is per vertex, edge, arc or graph, not {per!r}")
    found = []
    for pattern in map(column, _names(PREFIXES[per])):
        if pattern.order > order:
            break
        found.append(pattern)
    return tuple(found)
