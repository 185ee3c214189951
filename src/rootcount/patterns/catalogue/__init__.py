"""The catalogue of census columns: gives the pattern for a name, and the columns of an order.

`standard.txt` and `two_mode.txt` have the numberings that the field already uses. The other files
were derived by the rule in tools/numbering.py. Each is read only when one of its columns is needed.
A line is a name and then the edges or arcs, two digits each.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import permutations
from pathlib import Path

from rootcount.errors import InputError
from rootcount.patterns.pattern import Pattern

#: The prefix of the column names in each kind of census.
PREFIXES = {"vertex": "o", "edge": "e", "arc": "a", "graph": "g"}
DIRECTED_PREFIXES = {"vertex": "do", "graph": "dg"}
TWO_MODE_PREFIXES = {"vertex": "np", "graph": "m"}
ROOTS = {"o": (0,), "e": (0, 1), "a": (0, 1), "g": (), "do": (0,), "dg": (), "np": (0,), "m": ()}
HIGHEST_ORDER = {"o": 7, "e": 6, "a": 6, "g": 7, "do": 4, "dg": 4, "np": 6, "m": 6}
COLUMN_NAME = re.compile(f"({'|'.join(ROOTS)})[0-9]+")
#: The types in a two-mode column, until a graph says what its sides are called.
SIDES = ("row", "column")

_PAIRS = {f"{u}{v}": (u, v) for u, v in permutations(range(7), 2)}


def prefix_of(per: str, directed: bool = False) -> str:
    """The prefix of the column names of a census, such as "o" for the one per vertex."""
    if not isinstance(per, str) or per not in PREFIXES:
        raise InputError(f"a census is per vertex, edge, arc or graph, not {per!r}")
    if directed and per not in DIRECTED_PREFIXES:
        raise InputError(
            f"the directed census is per vertex or per graph, not per {per}; "
            "`count` takes a pattern with arrows and two roots"
        )
    return (DIRECTED_PREFIXES if directed else PREFIXES)[per]


def columns(order: int, per: str, directed: bool = False) -> tuple[Pattern, ...]:
    """The columns of a census: every connected pattern of at most `order` vertices.

    >>> [pattern.name for pattern in columns(3, "vertex")]
    ['o0', 'o1', 'o2', 'o3']
    >>> columns(3, "graph", directed=True)[:3]
    (<Pattern dg0: a->b>, <Pattern dg1: a<->b>, <Pattern dg2: a->b a->c>)
    """
    return _columns(prefix_of(per, directed), checked_order(order, per, directed))


def two_mode_columns(order: int, per: str) -> tuple[Pattern, ...]:
    """The patterns of a two-mode (bipartite) census, rooted per vertex or unrooted per graph.

    >>> two_mode_columns(3, "vertex")[2]
    <Pattern np3: a:column-b:row-c:column at a>
    """
    return _columns(TWO_MODE_PREFIXES[per], order)


def is_two_mode(name: object) -> bool:
    """Whether `name` has the form of a two-mode column's name, such as "np3" or "m5"."""
    spelled = COLUMN_NAME.fullmatch(name) if isinstance(name, str) else None
    return spelled is not None and spelled[1] in TWO_MODE_PREFIXES.values()


def checked_order(order: int, per: str, directed: bool = False) -> int:
    highest = HIGHEST_ORDER[prefix_of(per, directed)]
    if order not in range(3, highest + 1):
        kind = "the directed census" if directed else f"a census per {per}"
        raise InputError(
            f"the order of {kind} is 3 {'or' if highest == 4 else 'to'} {highest}, not {order!r}; "
            "`count` takes larger patterns one at a time"
        )
    return int(order)


@cache
def column(name: str) -> Pattern:
    """The pattern of one census column.

    >>> column("o3")
    <Pattern o3: a-b-c-a at a>
    """
    prefix = name.rstrip("0123456789")
    tables = map(_table, _files(prefix, HIGHEST_ORDER[prefix])) if prefix in ROOTS else ()
    text = next((table[name] for table in tables if name in table), None)
    if text is None:
        known = ", ".join(name_range(prefix, HIGHEST_ORDER[prefix], "..") for prefix in ROOTS)
        raise InputError(f"there is no column {name!r}; the columns are {known}")
    pairs = tuple(_PAIRS[pair] for pair in text.split())
    arcs = pairs if prefix[0] == "d" else ()
    order, rows = int(max(text)) + 1, {u for u, _ in pairs}
    types = tuple(SIDES[v not in rows] for v in range(order)) if is_two_mode(name) else ()
    return Pattern(order, pairs, ROOTS[prefix], prefix == "e", name, arcs=arcs, vertex_types=types)


def name_range(prefix: str, order: int, between: str) -> str:
    """The names of the first and last column with this prefix up to `order`, for a message."""
    first, *_, last = _names(prefix, order)
    return first + between + last


@cache
def _columns(prefix: str, order: int) -> tuple[Pattern, ...]:
    return tuple(map(column, _names(prefix, order)))


def _names(prefix: str, order: int) -> Iterator[str]:
    for file in _files(prefix, order):
        for name, text in _table(file).items():
            if name.startswith(prefix):
                if str(order) in text:
                    return
                yield name


def _files(prefix: str, order: int) -> list[str]:
    if prefix[0] == "d":
        return ["directed.txt"]
    if prefix in TWO_MODE_PREFIXES.values():
        return ["two_mode.txt"]
    return ["standard.txt", "derived.txt", *(["seven.txt"] if order == 7 else [])]


@cache
def _table(file: str) -> dict[str, str]:
    lines = Path(__file__).with_name(file).read_text("utf-8").splitlines()
    return dict(line.split(" ", 1) for line in lines if not line.startswith("#"))
