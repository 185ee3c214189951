"""A column of times, as numbers that can be subtracted."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.labels import is_integer
from rootcount.readers.attributes import Values, as_list, as_number
from rootcount.readers.layout import Layout
from rootcount.system.notes import shown
from rootcount.system.values import as_text

_EPOCH, _MICROSECOND = datetime(1970, 1, 1), timedelta(microseconds=1)
_CLOCK = r"(?:,?[ T]+(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?([AaPp][Mm])?)?"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_NAMED = (rf"(?P<day>\d\d?)[ -]{_MONTH}", rf"{_MONTH} (?P<day>\d\d?)")
_WRITTEN = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})" + _CLOCK)


class Times(NamedTuple):
    #: int64 or float64. Dates are microseconds since 1970, in UTC if they have a time zone.
    values: NDArray[Any]
    is_dates: bool = False


def as_times(cells: Values, layout: Layout, row_of: Callable[[int], str]) -> Times:
    """`row_of` names a row, for the message on a time that is missing or is none."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "Miuf":
        is_dates = cells.dtype.kind == "M"
        if len(missing := np.flatnonzero(~np.isfinite(cells))):
            raise layout.error(None, _no_time(row_of(missing[0]), None))
        values = cells.astype("datetime64[us]") if is_dates else cells
        if values.dtype.kind == "f":  # Through text, a single-precision 0.7 stays 0.7.
            return Times(values if values.itemsize == 8 else values.astype(str).astype(float))
        return Times(values.astype(np.int64), is_dates)

    cells = list(as_list(cells))
    try:
        distinct = list(dict.fromkeys(cells))
    except TypeError:
        raise layout.error(None, "each edge must have one time, not a list of them.") from None
    numbers = {cell: _number(cell) for cell in distinct}
    is_dates = numbers[distinct[0]] is None
    parsed = _dates(distinct, layout) if is_dates else numbers
    for cell, value in parsed.items():
        if value is None:
            raise layout.error(None, _no_time(row_of(cells.index(cell)), cell))
    if not is_dates:
        is_whole = all(type(value) is int for value in parsed.values())
        return Times(np.array([parsed[cell] for cell in cells], np.int64 if is_whole else float))
    if len(zoned := {moment.tzinfo is not None for moment in parsed.values()}) > 1:
        raise layout.error(None, "only some of the times have a time zone. Give all or none one.")
    epoch = _EPOCH.replace(tzinfo=UTC) if True in zoned else _EPOCH
    ticks = {cell: (moment - epoch) // _MICROSECOND for cell, moment in parsed.items()}
    return Times(np.array([ticks[cell] for cell in cells], np.int64), is_dates=True)


def at_clocks(days: Values, clocks: Values) -> list[str] | None:
    """Each day with its time of day, if that is what the second column holds."""
    if not any(re.fullmatch(_CLOCK, f" {clock}") for clock in set(map(str, as_list(clocks)))):
        return None
    dates = (re.sub(r"[ T]00:00(:00(\.0+)?)?$", "", str(day)) for day in days)
    cells = zip(dates, map(as_text, as_list(clocks)), strict=True)
    return [f"{day} {clock}" if clock else "" for day, clock in cells]


def _no_time(row: str, cell: Any) -> str:
    if cell is None or cell != cell or cell == "":
        return f"the edge {row} has no time. Fill it in, or remove that row."
    return (
        f"the time of the edge {row} is {shown(cell)}. Write all times as numbers, or all as "
        "dates such as 2024-03-31 or 2024-03-31 14:05."
    )


def _number(cell: Any) -> Any:
    if isinstance(cell, int | np.integer) or (isinstance(cell, str) and is_integer(cell)):
        return int(cell) if abs(int(cell)) < 2**63 else None
    number = None if isinstance(cell, np.datetime64) else as_number(cell)
    return number if number is not None and np.isfinite(number) else None


def _dates(cells: list[Any], layout: Layout) -> dict[Any, Any]:
    """Each cell as a datetime or None. Where the year is last, the column must show its order."""
    written = {cell: _fields(cell.strip()) for cell in cells if isinstance(cell, str)}
    year_last = [match for match in written.values() if match and len(match[1]) <= 2]
    day_first = any(int(match[1]) > 12 or match[0][len(match[1])] == "." for match in year_last)
    if year_last and not day_first and not any(int(match[2]) > 12 for match in year_last):
        raise layout.error(
            None,
            f"in the date {shown(year_last[0][0])}, either the day or the month could be first. "
            "Write the dates as 2024-03-31.",
        )
    return {cell: _date(cell, written.get(cell), day_first) for cell in cells}


def _fields(text: str) -> re.Match[str] | None:
    """The numbers in a date and time. A month with a name, as in 31 Mar 2024, becomes one."""
    for start in _NAMED:
        if named := re.match(rf"{start},?[ -](?P<year>\d{{4}})", text, re.IGNORECASE | re.ASCII):
            month = _MONTHS.index(named["month"].casefold()) + 1
            text = f"{named['year']}-{month}-{named['day']}{text[named.end() :]}"
    return _WRITTEN.fullmatch(text)


def _date(cell: Any, match: re.Match[str] | None, day_first: bool) -> datetime | None:
    with suppress(ValueError, OverflowError):
        if isinstance(cell, np.datetime64):
            cell = cell.astype("datetime64[us]").item()
        if isinstance(cell, date):  # As text, a pandas Timestamp becomes a plain datetime too.
            return datetime.fromisoformat(cell.isoformat())
        if match:
            return _of_fields(match, day_first)
        if isinstance(cell, str):
            text = re.sub(r" ?(UTC|GMT)$", "Z", cell.strip())
            return datetime.fromisoformat(
                f"{text}-01" if re.fullmatch(r"\d{4}-\d\d", text) else text
            )
    return None


def _of_fields(match: re.Match[str], day_first: bool) -> datetime | None:
    a, b, c, hour, minute, second = (int(field or 0) for field in match.groups()[:6])
    if len(match[1]) != 4 and len(match[3]) != 4:  # Any of the three could be the year.
        return None
    year, month, day = (a, b, c) if len(match[1]) == 4 else (c, b, a) if day_first else (c, a, b)
    if match[8]:
        hour = hour % 12 + (12 if match[8].lower() == "pm" else 0)
    microsecond = int((match[7] or ".")[1:7].ljust(6, "0"))
    return datetime(year, month, day, hour, minute, second, microsecond)
