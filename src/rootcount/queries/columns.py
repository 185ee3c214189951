"""Check the `columns` argument of a census and look up its patterns, and limit weighted orders."""

import re
from collections.abc import Iterable
from contextlib import suppress

from rootcount.errors import InputError
from rootcount.patterns import catalogue
from rootcount.patterns.pattern import Pattern
from rootcount.patterns.syntax import as_pattern

#: Only the name of a typed column, which is its pattern as text, has a colon or a bracket.
_TYPED_TEXT = re.compile(r"[:\[]")


def column_names(columns: str | Iterable[str] | None) -> list[str] | None:
    """Normalise the `columns` argument to a list of names, splitting text such as "o3,o14"."""
    if columns is None:
        return None
    if not isinstance(columns, Iterable):
        raise InputError(f"name the columns, as in ['o3', 'o14'], not as {columns!r}")
    names: list[str] = []
    for text in [columns] if isinstance(columns, str) else columns:
        is_whole = not isinstance(text, str) or is_typed_text(text)
        names += [text] if is_whole else text.replace(",", " ").split()
    if not names:
        raise InputError("no column was named")
    return names


def is_typed_text(name: object) -> bool:
    return isinstance(name, str) and bool(_TYPED_TEXT.search(name))


def look_typed(names: list[str] | None) -> bool:
    """Whether the names look like columns of a typed census."""
    return names is not None and (is_typed_text(names[0]) or catalogue.is_two_mode(names[0]))


def look_directed(names: list[str] | None) -> bool | None:
    """Whether the names look like directed columns, or None if their spelling does not tell."""
    if names and is_typed_text(names[0]):
        return as_pattern(names[0]).directed
    prefix = _prefix(names[0]) if names else None
    return None if prefix is None else prefix in catalogue.DIRECTED_PREFIXES.values()


def named_columns(names: list[str], prefix: str, per: str, most: int | None) -> tuple[Pattern, ...]:
    """Look up census columns by name. Each must have this prefix, and at most `most` vertices."""
    found, most = {}, int(most or catalogue.HIGHEST_ORDER[prefix])
    for name in names:
        if (pattern := _column(name, prefix)) is None or pattern.order > most:
            raise InputError(
                f"there is no column {name!r} per {per} up to order {most}; the columns are "
                f"{catalogue.name_range(prefix, most, ' to ')}{_hint(name, prefix)}"
            )
        found[name] = pattern
    return tuple(found.values())


def highest_weighted_order(induced: bool, marked: bool) -> int:
    """The highest order of a weighted census. `marked` means that it has arrows or types."""
    return 3 if marked else 4 if induced else 5


def check_weighted_order(order: int, induced: bool, marked: bool) -> None:
    if order > (highest := highest_weighted_order(induced, marked)):
        which = " with arrows or types" if marked else " of induced copies" if induced else ""
        raise InputError(
            f"a weighted census{which} goes to order {highest}, not {order}; use --order {highest} "
            f"(order={highest}), or `count`, which takes larger patterns one at a time"
        )


def _prefix(name: object) -> str | None:
    spelled = catalogue.COLUMN_NAME.fullmatch(name) if isinstance(name, str) else None
    return spelled[1] if spelled else None


def _column(name: str, prefix: str) -> Pattern | None:
    if _prefix(name) == prefix:
        with suppress(InputError):
            return catalogue.column(name)
    return None


def _hint(name: object, wanted: str) -> str:
    """A hint for an error message, if `name` looks like a column of another kind of census."""
    if is_typed_text(name):
        return ", and a pattern with types belongs to the typed census"
    for census, prefixes in (
        ("undirected", catalogue.PREFIXES),
        ("directed", catalogue.DIRECTED_PREFIXES),
        ("typed", catalogue.TWO_MODE_PREFIXES),
    ):
        for per, prefix in prefixes.items():
            if prefix == _prefix(name) and wanted not in prefixes.values():
                return f", and the {prefix} columns belong to the {census} census"
            if prefix == _prefix(name) != wanted:
                return f", and the {prefix} columns need --per {per} (per={per!r})"
    return ""
