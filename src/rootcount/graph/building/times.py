"""Reads a column of times, written as numbers or as dates, into numbers that can be subtracted.

Windows and conditions both use it. It asks if the order of day and month, or the unit, is unclear.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.log import Log
from rootcount.graph.building.values import (
    Values,
    as_list,
    as_number,
    as_numbers,
    as_types,
    exact_numbers,
    is_date,
    is_missing,
)
from rootcount.system.notes import shown
from rootcount.system.values import as_text

#: A day in microseconds, and the day on which Excel's count reaches 1970.
DAY, _EXCEL_1970 = 86_400 * 10**6, 25_569
_ISO = "ISO 8601"
_ORDERS = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%d %b %Y", "%d %b %y")
_DAYS = [
    *(order.replace(" ", mark) for order in _ORDERS for mark in "-/. "),
    *("%d %B %Y", "%b %d %Y", "%B %d %Y", "%Y-%m"),
]
_CLOCKS = ("", " %H:%M", " %H:%M:%S", " %H:%M:%S.%f", " %I:%M %p", " %I:%M:%S %p", " %I:%M%p")


class Times(NamedTuple):
    #: int64 or float64. Dates are microseconds since 1970.
    values: NDArray[Any]
    is_dates: bool = False


def as_times(
    cells: Values,
    form: str | None,
    log: Log,
    edge_name: Callable[[int], str] | None = None,
    in_utc: bool = True,
) -> Times:
    """Parse times in the `--time-format` `form`, or in the only format that fits them all.

    Times with a zone are converted to UTC, or without `in_utc` keep their local clock time.
    """

    def refusal(is_faulty: NDArray[np.bool_]) -> Exception:
        row = int(is_faulty.argmax())
        edge = f"the edge {edge_name(row)}" if edge_name else "an edge"
        if is_missing(cell := as_text(cells[row])):
            return log.error(f"{edge} has no time. Fill it in, or remove it.")
        advice = "Write all as numbers or as dates such as 2024-03-31 14:05, or give --time-format."
        return log.error(f"the time of {edge} is {shown(cell)}. {advice}")

    if isinstance(cells, np.ndarray) and cells.dtype.kind == "M":
        if np.isnat(cells).any():
            raise refusal(np.isnat(cells))
        return Times(cells.astype("datetime64[us]").astype(np.int64), is_dates=True)
    if form in ("seconds", "excel") or (form is None and as_number(cells[0]) is not None):
        numbers = as_numbers(cells)
        if not np.isfinite(numbers).all():
            raise refusal(~np.isfinite(numbers))
        if form == "excel":
            return Times(np.round((numbers - _EXCEL_1970) * 86_400).astype(np.int64) * 10**6, True)
        if numbers is not cells and np.abs(numbers).max() > 1e15:  # A float would round these.
            numbers = exact_numbers(cells, log, None, "time")
        if numbers.dtype.kind in "biu" or not ((numbers % 1).any() or numbers.max() > 2**62):
            return Times(numbers.astype(np.int64))
        # Through text, a single-precision 0.7 stays 0.7.
        return Times((numbers if numbers.itemsize == 8 else numbers.astype(str)).astype(float))

    texts = as_types(cells, None)
    if (texts.codes < 0).any():
        raise refusal(texts.codes < 0)
    moments = _in_one_format(list(texts.names), form, log)
    if len(moments) < len(texts.names):
        raise refusal(texts.codes == len(moments))
    if len({moment.tzinfo is None for moment in moments}) > 1:
        raise log.error("only some of the times have a time zone. Give all or none one.")
    return Times(_microseconds(moments, in_utc)[texts.codes], is_dates=True)


def _in_one_format(texts: list[str], form: str | None, log: Log) -> list[datetime]:
    """Parse dates in the format that fits the most of them. Ask if two fit all and disagree."""
    moments = _parsed(texts, form or _ISO)
    if form or len(moments) == len(texts):
        return moments
    readings = {each: _parsed(texts, each) for each in _DAYS}
    moments = max(moments, *readings.values(), key=len)
    fitting = {each: own for each, own in readings.items() if len(own) == len(texts)}
    if any(own != moments for own in fitting.values()):
        choices = [({"time_format": f}, f"it is {own[0]:%d %B %Y}") for f, own in fitting.items()]
        raise log.ask(f"in the date {shown(texts[0])}, which is the day?", *choices)
    return moments


def _parsed(texts: list[str], form: str) -> list[datetime]:
    """Parse dates, each with any time of day, and stop at the first that is not in this format."""
    moments: list[datetime] = []
    with suppress(ValueError, re.error):
        if form == _ISO:
            zoned = (x[:-3].rstrip() + "Z" if x.endswith(("UTC", "GMT")) else x for x in texts)
            moments.extend(map(datetime.fromisoformat, zoned))
            return moments
        patterns = [form.replace(",", "") + clock for clock in _CLOCKS]
        moments.extend(_by_pattern(text.replace(",", ""), patterns) for text in texts)
    return moments


def _by_pattern(text: str, patterns: list[str]) -> datetime:
    for pattern in patterns:
        with suppress(ValueError):
            moment = datetime.strptime(text, pattern)
            patterns.sort(key=pattern.__ne__)  # The next text is likely to have it too.
            return moment
    raise ValueError(text)


def _microseconds(moments: list[datetime], in_utc: bool) -> NDArray[np.int64]:
    is_zoned = moments[0].tzinfo is not None
    if is_zoned and not in_utc:
        moments = [moment.replace(tzinfo=UTC) for moment in moments]
    epoch, tick = datetime(1970, 1, 1, tzinfo=UTC if is_zoned else None), timedelta(microseconds=1)
    return np.array([(moment - epoch) // tick for moment in moments], np.int64)


def digit_format(numbers: NDArray[Any]) -> str | None:
    """The format of dates that are written as numbers, such as 20240331, if these all could be."""
    first = as_text(numbers[0])
    if not re.fullmatch("18[0-9]{6}|(19|20|21)([0-9]{2}){3,6}", first):
        return None
    form = "%Y%m%d%H%M%S"[: len(first) - 2]
    texts = list(map(as_text, numbers[:: len(numbers) // 1000 + 1]))
    return form if len(_parsed(texts, form)) == len(texts) else None


def as_dates(cells: Values, form: str | None, log: Log, in_utc: bool) -> NDArray[Any]:
    """Parse times into microseconds since 1970. Ask for the unit of plain numbers."""
    times = as_times(cells, form, log, in_utc=in_utc)
    if times.is_dates or form:
        return times.values if times.is_dates else times.values * 1e6
    if digits := digit_format(times.values):
        return as_times(cells, digits, log).values
    units = ["excel", "seconds"] if times.values.max() < 80_000 else ["seconds"]
    doubt = f"the condition has a date. What is the unit of times such as {as_text(cells[0])}?"
    raise log.ask(doubt, *(({"time_format": unit}, "") for unit in units))


def has_zone(text: str) -> bool:
    return re.search(r"(?i):\d\d(\.\d+)? ?(z|utc|gmt|[+-]\d\d:?\d\d)$", text) is not None


def period_of(text: str, cells: Values, form: str | None, log: Log) -> tuple[int, int]:
    """The start and end, in microseconds since 1970, of the year, month, day or instant in `text`.

    The text is in ISO 8601, or in the format of the dates in `cells`.
    """
    unit: Any = "us" if ":" in text else {4: "Y", 7: "M"}.get(len(text), "D")
    moments = _parsed([text + {"Y": "-01-01", "M": "-01"}.get(unit, "")], _ISO)
    if not moments:
        dates = [cell for cell in cells if isinstance(cell, str) and not _parsed([cell], _ISO)]
        moments, unit = _in_one_format([text, *dates], form, log), "us" if ":" in text else "D"
    if not moments:
        raise log.error(f"{shown(text)} is no date. Write it as 2024-03-31, or give --time-format.")
    start = _microseconds(moments[:1], in_utc=True).astype("datetime64[us]")
    end = (start.astype(f"datetime64[{unit}]") + 1).astype(start.dtype)
    return start.astype(np.int64).item(), end.astype(np.int64).item()


def with_clock_times(days: Values, clocks: Values) -> list[str] | None:
    """Join a column of days to one of times of day. None if `clocks` holds something else."""
    if not any(is_date(clock) and ":" in clock[:3] for clock in set(map(str, as_list(clocks)))):
        return None
    dates = (re.sub(r"[ T]00:00(:00(\.0+)?)?$", "", str(day)) for day in days)
    cells = zip(dates, map(as_text, as_list(clocks)), strict=True)
    return [f"{day} {clock}" if clock else "" for day, clock in cells]
