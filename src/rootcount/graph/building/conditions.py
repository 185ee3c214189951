"""Tests the values of an edge attribute against one condition of `--where`.

Takes the values and a parsed condition, and gives a Boolean for each edge. Values are compared as
numbers, as dates or as text. Nothing that the user wrote is evaluated as code.
"""

import operator
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.log import Log
from rootcount.graph.building.spellings import comparable
from rootcount.graph.building.times import as_dates, has_zone, period_of
from rootcount.graph.building.values import (
    Values,
    as_numbers,
    as_types,
    exact_numbers,
    is_date,
    is_missing,
    is_value,
)
from rootcount.system.notes import shown

_COMPARISONS = {
    **{"=": operator.eq, "<": operator.lt, ">": operator.gt},
    **{"!=": operator.ne, "<=": operator.le, ">=": operator.ge},
}


class Notation(NamedTuple):
    """The options that say how numbers, dates and letter case are to be read."""

    decimal: str | None
    time_format: str | None
    ignore_case: bool | None


def meets(values: Values, sign: str, wanted: str, notation: Notation, log: Log) -> NDArray[Any]:
    """For each value, whether `value sign wanted` holds.

    A missing number or date meets no condition, except that an empty `wanted` tests for one.
    """
    codes: Any
    if isinstance(values, np.ndarray) and values.dtype.kind in "biufM":
        cells, codes = values, slice(None)
        is_present = values == values
    else:  # Each distinct text is tested once. The last, empty one has the code -1.
        texts = as_types(values, None)
        cells, codes = np.array([*texts.names, ""], object), texts.codes
        is_present = ~np.fromiter(map(is_missing, cells), bool)
    present, is_order = cells[is_present], sign not in ("=", "!=")
    first = str(present[0]) if len(present) else wanted
    are_dates = cells.dtype.kind == "M" or is_date(first)
    are_numbers = not are_dates and not np.isnan(as_numbers(present)).any()
    is_period = is_date(wanted) or (are_dates and re.fullmatch("[0-9]{4}", wanted))

    holds = np.zeros(len(cells), bool)
    if is_missing(wanted) and (are_dates or are_numbers) and not is_order:
        holds = is_present == (sign == "!=")
    elif is_period and (are_dates or are_numbers or is_order):
        holds[is_present] = _compare_dates(present, sign, wanted, notation.time_format, log)
    elif is_value(wanted) and not is_missing(wanted) and (are_numbers or is_order):
        holds[is_present] = _compare_numbers(present, sign, wanted, notation.decimal, log)
    elif is_order:
        raise log.error(f"{sign} compares numbers or dates, and {shown(wanted)} is neither.")
    else:
        holds = _equal_texts(cells, wanted, notation.ignore_case, log) == (sign == "=")
    return np.asarray(holds[codes])


def _compare_numbers(cells: Values, sign: str, wanted: str, decimal: str | None, log: Log) -> Any:
    numbers = exact_numbers(cells, log, decimal, "value")
    bound = exact_numbers([wanted], log, decimal if "," in wanted else None, "value")[0]
    if numbers.dtype.kind == "f":  # So that 0.7 equals a single-precision 0.7.
        with np.errstate(over="ignore"):
            bound = numbers.dtype.type(bound)
    return _COMPARISONS[sign](numbers, bound)


def _compare_dates(cells: Values, sign: str, wanted: str, form: str | None, log: Log) -> Any:
    """A year, a month or a day in the condition stands for all times within it."""
    start, end = period_of(wanted, cells, form, log)
    if not len(cells):
        return False
    if has_zone(wanted) and isinstance(cells[0], str) and is_date(cells[0]) > has_zone(cells[0]):
        raise log.error(f"{shown(wanted)} has a time zone, and {shown(cells[0])} has none.")
    times = as_dates(cells, form, log, in_utc=has_zone(wanted))
    return _COMPARISONS[sign]((times >= end).astype(np.int8) - (times < start), 0)


def _equal_texts(cells: NDArray[Any], wanted: str, ignore_case: bool | None, log: Log) -> Any:
    distinct = as_types(cells, None)
    names, wanted = [*map(comparable, distinct.names), ""], comparable(wanted)
    alike = [name for name in names if name.casefold() == wanted.casefold()]
    if ignore_case is None and (other := next((x for x in alike if x != wanted), None)):
        choices = ({"ignore_case": True}, "it is"), ({"keep_case": True}, "it is not")
        raise log.ask(f"is {shown(other)} the {shown(wanted)} of the condition?", *choices)
    if not alike and distinct.names:
        examples = ", ".join(map(shown, distinct.names[:10]))
        log.note(f"no edge has the {shown(wanted)} of the condition. They have {examples}.")
    return np.isin(np.array(names, object), alike if ignore_case else [wanted])[distinct.codes]
