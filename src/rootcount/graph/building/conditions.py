"""Tests a column against one condition of `--where`, as numbers, as dates or as text.

The condition's value says which of the three is meant. Nothing that the user wrote is evaluated.
"""

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.log import Log
from rootcount.graph.building.spellings import comparable
from rootcount.graph.building.times import as_times
from rootcount.graph.building.values import (
    Values,
    as_number,
    as_types,
    exact_numbers,
    is_date,
    is_number,
)
from rootcount.system.notes import shown

_COMPARISONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def meets(
    values: Values, sign: str, wanted: str, log: Log, decimal: str | None, ignore_case: bool | None
) -> NDArray[np.bool_]:
    """For each value, whether it stands in the relation `sign` to `wanted`."""
    is_order = sign not in ("=", "!=")
    if is_number(wanted) or wanted.lower() in ("true", "false"):
        if is_order or _are_numbers(values):
            return _by_number(values, sign, wanted, log, decimal)
    elif is_order and is_date(wanted):
        return _by_date(values, sign, wanted, log)
    elif is_order:
        raise log.error(f"{sign} compares numbers or dates, and {shown(wanted)} is neither.")
    is_equal = _equal_texts(values, wanted, log, ignore_case)
    return is_equal if sign == "=" else ~is_equal


def _are_numbers(values: Values) -> bool:
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return True
    return all(as_number(name) is not None for name in as_types(values, None).names)


def _by_number(
    values: Values, sign: str, wanted: str, log: Log, decimal: str | None
) -> NDArray[np.bool_]:
    numbers = exact_numbers(values, log, decimal, "value")
    bound: Any = exact_numbers([wanted], log, decimal, "value")[0]
    if numbers.dtype.kind == "f":  # So that 0.7 equals a single-precision 0.7.
        bound = numbers.dtype.type(bound)
    return np.asarray(_COMPARISONS[sign](numbers, bound) & (numbers == numbers), bool)


def _by_date(values: Values, sign: str, wanted: str, log: Log) -> NDArray[np.bool_]:
    texts = as_types(values, None)
    times = as_times(texts.names or [wanted], None, log, lambda _: "in a condition")
    if not times.is_dates:
        raise log.error(f"{shown(wanted)} is a date, and {shown(texts.names[0])} is not.")
    bound = as_times([wanted], None, log, lambda _: "in a condition").values[0]
    return np.append(_COMPARISONS[sign](times.values, bound), False)[texts.codes]


def _equal_texts(
    values: Values, wanted: str, log: Log, ignore_case: bool | None
) -> NDArray[np.bool_]:
    texts, wanted = as_types(values, None), comparable(wanted)
    names = [*map(comparable, texts.names), ""]  # The last stands for a missing value.
    if not wanted and _are_numbers(values):
        names = [name if (number := as_number(name)) == number else "" for name in names]
    alike = [name for name in names if name.casefold() == wanted.casefold()]
    if ignore_case is None and (other := next((x for x in alike if x != wanted), None)):
        choices = ({"ignore_case": True}, "it is"), ({"keep_case": True}, "it is not")
        raise log.ask(f"is {shown(other)} the {shown(wanted)} of the condition?", *choices)
    return np.isin(np.array(names, object), alike if ignore_case else [wanted])[texts.codes]
