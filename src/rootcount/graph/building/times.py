"""A column of times as numbers that can be subtracted. It asks where two readings of it hold."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.log import Log
from rootcount.graph.building.values import Values, as_list, as_number, as_numbers, is_date
from rootcount.graph.labels import is_integer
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
    #: int64 or float64. Dates are microseconds since 1970, in UTC if they have a time zone.
    values: NDArray[Any]
    is_dates: bool = False


def as_times(cells: Values, form: str | None, log: Log, row_of: Callable[[int], str]) -> Times:
    """`form` is that of `--time-format`. `row_of` names a row whose time cannot be read."""

    def refuse(row: int) -> Exception:
        if not (cell := as_text(cells[row])) or cell == "NaT":
            return log.error(f"the edge {row_of(row)} has no time. Fill it in, or remove it.")
        advice = "Write all as numbers or as dates such as 2024-03-31 14:05, or give --time-format."
        return log.error(f"the time of the edge {row_of(row)} is {shown(cell)}. {advice}")

    if isinstance(cells, np.ndarray) and cells.dtype.kind == "M":
        if np.isnat(cells).any():
            raise refuse(int(np.isnat(cells).argmax()))
        return Times(cells.astype("datetime64[us]").astype(np.int64), is_dates=True)
    if form in ("seconds", "excel") or (form is None and as_number(cells[0]) is not None):
        numbers = as_numbers(cells)
        if not np.isfinite(numbers).all():
            raise refuse(int(np.isfinite(numbers).argmin()))
        if form == "excel":
            return Times(np.round((numbers - _EXCEL_1970) * 86_400).astype(np.int64) * 10**6, True)
        if numbers is not cells and all(is_integer(str(cell)[:20]) for cell in set(cells)):
            with suppress(OverflowError):
                return Times(np.array([int(cell) for cell in cells], np.int64))
        if numbers.dtype.kind == "f":  # Through text, a single-precision 0.7 stays 0.7.
            return Times(numbers if numbers.itemsize == 8 else numbers.astype(str).astype(float))
        return Times(numbers.astype(np.int64))

    texts = [each.isoformat() if isinstance(each, date) else as_text(each) for each in cells]
    distinct = list(dict.fromkeys(texts))
    readings = {each: _parsed(distinct, each) for each in ([form] if form else [_ISO, *_DAYS])}
    moments = max(readings.values(), key=len)
    if len(moments) < len(distinct):
        raise refuse(texts.index(distinct[len(moments)]))
    holding = {each: own for each, own in readings.items() if len(own) == len(distinct)}
    if any(own != moments for own in holding.values()):
        choices = [({"time_format": f}, f"it is {own[0]:%d %B %Y}") for f, own in holding.items()]
        raise log.ask(f"in the date {shown(distinct[0])}, which is the day?", *choices)
    if len(zoned := {moment.tzinfo is not None for moment in moments}) > 1:
        raise log.error("only some of the times have a time zone. Give all or none one.")
    epoch = datetime(1970, 1, 1, tzinfo=UTC if True in zoned else None)
    ticks = [(moment - epoch) // timedelta(microseconds=1) for moment in moments]
    of_text = dict(zip(distinct, ticks, strict=True))
    return Times(np.array([of_text[text] for text in texts], np.int64), is_dates=True)


def _parsed(texts: list[str], form: str) -> list[datetime]:
    """The texts as dates, up to the first that does not have this form and any time of day."""
    moments: list[datetime] = []
    patterns = [form.replace(",", "") + clock for clock in _CLOCKS]
    for text in texts:
        for pattern in patterns[: 1 if form == _ISO else None]:
            with suppress(ValueError, re.error):
                if form == _ISO:
                    moments.append(datetime.fromisoformat(re.sub(r" ?(UTC|GMT)$", "Z", text)))
                else:
                    moments.append(datetime.strptime(text.replace(",", ""), pattern))
                    patterns.sort(key=pattern.__ne__)  # The next text is likely to have it too.
                break
        else:
            break
    return moments


def at_clocks(days: Values, clocks: Values) -> list[str] | None:
    """Each day with its time of day, if that is what the second column holds."""
    if not any(is_date(clock) and ":" in clock[:3] for clock in set(map(str, as_list(clocks)))):
        return None
    dates = (re.sub(r"[ T]00:00(:00(\.0+)?)?$", "", str(day)) for day in days)
    cells = zip(dates, map(as_text, as_list(clocks)), strict=True)
    return [f"{day} {clock}" if clock else "" for day, clock in cells]
