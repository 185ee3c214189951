"""Cuts edges with times into a collection that has a graph for each window of time."""

from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.log import Log
from rootcount.graph.building.times import DAY, Times, as_times, digit_format
from rootcount.graph.building.values import Values
from rootcount.graph.collection import check_collection_size, with_all_vertices
from rootcount.graph.raw import RawGraph, pair_name

_SECONDS_IN = {"s": 1, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}


def in_windows(
    raw: RawGraph, cells: Values, window: tuple[str, str], form: str | None, log: Log
) -> RawGraph:
    """Apply `--window`, a length and a unit that may be empty. `form` is `--time-format`."""
    if not len(raw.pairs):
        raise log.error("there are no edges to cut into windows.")
    number, unit = window
    times = as_times(cells, form, log, partial(pair_name, raw))
    if form is None and not times.is_dates and (digits := _check_unit(times.values, unit, log)):
        times = as_times(cells, digits, log, partial(pair_name, raw))
    if times.is_dates and not unit and form is None:
        advice = f"s, m, h, d or w, as in {number}d"
        raise log.error(f"the times are dates, so the window needs a unit: {advice}.")
    unit = unit or "d" * times.is_dates
    length = Fraction(number) * _SECONDS_IN.get(unit, 1) * (10**6 if times.is_dates else 1)
    # A float stands for the decimal that it prints as, so 0.3 is three times 0.1.
    start, last = Fraction(str(times.values.min())), Fraction(str(times.values.max()))
    count = (last - start) // length + 1
    what = log.located(f"a window of {number}{unit}")
    remedy = "use a longer window" + ("" if unit else ", or a unit as in 7d if these are seconds")
    check_collection_size(count, count * len(raw.labels), what, remedy)
    starts = [start + place * length for place in range(count)]
    names = _names(starts, times)
    log.decide("windows", f"{count:,} of {number}{unit}, from {names[0]}")
    is_whole = times.values.dtype.kind == "i"
    bounds = np.array([-(-start // 1) if is_whole else float(start) for start in starts])
    return with_all_vertices(raw, np.searchsorted(bounds, times.values, side="right") - 1, names)


def _check_unit(values: NDArray[Any], unit: str, log: Log) -> str | None:
    """Ask if numbers do not suit the window's unit. Return their format if they spell dates."""
    low, high = values.min(), values.max()
    seconds = {"time_format": "seconds"}, "they are seconds" if unit else "they are plain numbers"
    if digits := digit_format(values):
        if unit and not 10**9 <= high < 10**10:  # Ten digits could be seconds since 1970 too.
            return digits
        meaning = "they are dates" if unit else "they are dates, and the window is in days"
        doubt = f"are times such as {low:.0f} dates?"
        raise log.ask(doubt, ({"time_format": digits}, meaning), seconds)
    if unit and high >= 10**11:
        advice = "Give the window in the column's unit, as 604800000 for a week of milliseconds."
        raise log.error(f"the time {high} is too large for seconds since 1970. {advice}")
    if unit and high < 10**8:  # As seconds since 1970, they would all lie before 1973.
        excel = {"time_format": "excel"}, "they are days, as Excel counts them"
        choices = [excel, seconds] if low > 20_000 and high < 80_000 else [seconds]
        advice = "If it is another, give the window without a unit."
        raise log.ask(f"what is the unit of times up to {high:g}? {advice}", *choices)
    return None


def _names(starts: list[Fraction], times: Times) -> tuple[str, ...]:
    """Name each window by its start: a number, or a date with only the precision that is needed."""
    if not times.is_dates:
        return tuple(f"{Decimal(start.numerator) / start.denominator:f}" for start in starts)
    ticks = np.array([start // 1 for start in starts], np.int64)
    unit: Any = "us" if (ticks % 10**6).any() else "s" if (ticks % DAY).any() else "D"
    written = np.datetime_as_string(ticks.astype("datetime64[us]"), unit).tolist()
    return tuple(text.replace("T", " ") for text in written)
