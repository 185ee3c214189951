"""Edges with times, cut into a graph for each window."""

from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import LimitError
from rootcount.graph.collection import with_all_vertices
from rootcount.graph.raw import RawGraph, pair_name
from rootcount.readers.attributes import Values
from rootcount.readers.layout import Layout
from rootcount.readers.options import UNITS, Window
from rootcount.readers.times import Times, as_times
from rootcount.system.notes import counted

#: Each window has all the vertices, so a length in the wrong unit could fill the memory.
MAX_WINDOWS, MAX_VERTICES = 100_000, 50_000_000
#: Seconds since 1970 lie between these from 1973 on. Above them lie milliseconds.
_SECONDS = 10**8, 10**11
_DAY = 86_400 * 10**6


def in_windows(raw: RawGraph, cells: Values, layout: Layout) -> RawGraph:
    window = layout.options.window
    if not len(raw.pairs):
        raise layout.error(None, "there are no edges to cut into windows.")
    times = as_times(cells, layout, partial(pair_name, raw))
    if window.unit and not times.is_dates:
        times = _as_seconds(times, layout)
    length = _length(window, times, layout)
    start, last = _exact(times.values.min()), _exact(times.values.max())
    count = (last - start) // length + 1
    if count > MAX_WINDOWS or count * len(raw.labels) > MAX_VERTICES:
        unit = "" if window.unit else " If the times are seconds, add a unit, as in 7d."
        raise LimitError(
            layout.located(
                None,
                f"a window of {window} makes {counted(count, 'graph')} of "
                f"{counted(len(raw.labels), 'vertex', 'vertices')} each. The limits are "
                f"{MAX_WINDOWS:,} graphs and {MAX_VERTICES:,} vertices in all. Use a longer "
                f"window.{unit}",
            )
        )
    starts = [start + place * length for place in range(count)]
    names = _names(starts, times)
    layout.choose("windows", f"{count:,} of {window}, from {names[0]}")
    return with_all_vertices(raw, _owners(times.values, starts), names)


def _exact(value: Any) -> Fraction:
    """A float stands for the decimal that it prints as, so 0.3 is three times 0.1."""
    return Fraction(str(value))


def _as_seconds(times: Times, layout: Layout) -> Times:
    """A length with a unit needs seconds, or days that are written as 20240331."""
    low, high = times.values.min(), times.values.max()
    if times.values.dtype.kind == "i" and low >= 1800_01_01 and high <= 2200_01_01:
        days, months = times.values % 100, times.values // 100 % 100
        if days.min() >= 1 and days.max() <= 31 and months.min() >= 1 and months.max() <= 12:
            layout.note(None, f"took times such as {low} as a year, a month and a day.")
            dates = [f"{n // 10_000}-{n // 100 % 100}-{n % 100}" for n in times.values.tolist()]
            return as_times(dates, layout, lambda row: f"in row {row + 1:,}")
    if high >= _SECONDS[1]:
        raise layout.error(
            None,
            f"the time {high} is too large for seconds since 1970. Give the window in the "
            "column's own unit, as 604800000 for a week of milliseconds.",
        )
    if high < _SECONDS[0]:
        layout.note(
            None,
            f"took the times, which end at {high}, as seconds. If they are not, give the window "
            "without a unit.",
        )
    return times


def _length(window: Window, times: Times, layout: Layout) -> Fraction:
    """In the unit of the times."""
    if times.is_dates and not window.unit:
        raise layout.error(
            None,
            f"the times are dates, so the window needs a unit: s, m, h, d or w, as in {window}d.",
        )
    length = Fraction(window.number) * UNITS.get(window.unit, 1)
    return length * 10**6 if times.is_dates else length


def _owners(values: NDArray[Any], starts: list[Fraction]) -> NDArray[np.int64]:
    is_whole = values.dtype.kind == "i"
    bounds = np.array([-(-start // 1) if is_whole else float(start) for start in starts])
    return np.searchsorted(bounds, values, side="right") - 1


def _names(starts: list[Fraction], times: Times) -> tuple[str, ...]:
    """Each start as the column has it: a number, or a date that is as exact as any needs."""
    if not times.is_dates:
        decimals = (Decimal(start.numerator) / start.denominator for start in starts)
        return tuple(f"{decimal:f}" for decimal in decimals)
    ticks = np.array([start // 1 for start in starts], np.int64)
    unit: Any = "us" if (ticks % 10**6).any() else "s"
    unit = unit if (ticks % _DAY).any() else "D"
    written = np.datetime_as_string(ticks.astype("datetime64[us]"), unit).tolist()
    return tuple(text.replace("T", " ") for text in written)
