"""What a user's value means as a switch, as a type, and as a name."""

import numpy as np

from rootcount.errors import InputError
from rootcount.system.notes import shown


def as_flag(name: str, value: object) -> bool:
    """A switch. Text is refused, since "no" and "False" would count as true."""
    if value is not None and not isinstance(value, int | np.integer | np.bool_):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)


def as_text(value: object) -> str:
    """A type, as it compares with others. A missing value is empty.

    >>> as_text(2), as_text(2.0), as_text(1.5), as_text(float("nan"))
    ('2', '2', '1.5', '')
    """
    if isinstance(value, float | np.floating):
        return "" if value != value else str(int(value) if float(value).is_integer() else value)
    return "" if value is None else str(value)


def key_name(key: object) -> str:
    """A graph's key as its name. The parts of a tuple become folders, and a day has no time."""
    if isinstance(key, tuple):
        return "/".join(map(key_name, key))
    text = as_text(key) or repr(key)
    return text.removesuffix(" 00:00:00") if hasattr(key, "isoformat") else text


def cell_text(value: object) -> str:
    """A cell of a data frame, written as the name of a graph would be. A missing one is empty."""
    is_missing = type(value).__name__ in ("NAType", "NaTType") or not as_text(value)
    return "" if is_missing else key_name(value)
