"""Check and convert the values that users pass: flags, integers, types and names of graphs."""

from numbers import Integral

import numpy as np

from rootcount.errors import InputError
from rootcount.system.notes import shown


def as_flag(name: str, value: object) -> bool:
    """Check that the argument `name` is a boolean. Text is refused, since "no" would be true."""
    if value is not None and not isinstance(value, int | np.integer | np.bool_):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)


def as_whole(name: str, value: object, least: int) -> int:
    """Check that the argument `name` is an integer of at least `least`, and return it."""
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{name} must be a whole number, at least {least}, not {shown(value)}")
    return int(value)


def as_text(value: object) -> str:
    """Convert a vertex or edge type to text, so that 2 and 2.0 agree. A missing value gives ''.

    >>> as_text(2), as_text(2.0), as_text(1.5), as_text(float("nan"))
    ('2', '2', '1.5', '')
    """
    if isinstance(value, float | np.floating):
        return "" if value != value else str(int(value) if float(value).is_integer() else value)
    return "" if value is None else str(value)


def key_name(key: object) -> str:
    """Convert a dict key to a graph's name. Tuples are joined by /, and a date loses 00:00:00."""
    if isinstance(key, tuple):
        return "/".join(map(key_name, key))
    text = as_text(key) or repr(key)
    return text.removesuffix(" 00:00:00") if hasattr(key, "isoformat") else text


def cell_text(value: object) -> str:
    """Convert a cell of a data frame to text, as `key_name` does. A missing value gives ''."""
    is_missing = type(value).__name__ in ("NAType", "NaTType") or not as_text(value)
    return "" if is_missing else key_name(value)
