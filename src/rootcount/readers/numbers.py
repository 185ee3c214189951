"""Numbers and times as people write them."""

import math
import re

# Fortran writes an exponent with D. It always has a sign, unlike a label such as 1D2.
_NUMBER = re.compile(r"[+−-]?([0-9]++([.,][0-9]*+)?|[.,][0-9]++)(([eE][+-]?|[dD][+-])[0-9]++)?")
_PLAINLY = str.maketrans(",−dD", ".-ee")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY = (
    r"\d{4}[-/]\d\d?([-/]\d\d?)|(19|20)\d\d-[01]\d|\d\d?([-./]\d\d?[-./]\d{4}|/\d\d?/\d\d)"
    rf"|\d\d?[- ]{_MONTH}[- ]\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}}"
)
_CLOCK = r"\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?\d\d)?"
_DATE = re.compile(rf"({_DAY})([T ]{_CLOCK})?|{_CLOCK}", re.IGNORECASE)
#: Years; days as 20200131; and seconds from 1979 to 2049, or their thousandths and so on.
_TIMES = [(1900, 2100), (19000101, 21001231), *((3e8 * 1e3**k, 2.5e9 * 1e3**k) for k in range(4))]
_WORDS = {
    **dict.fromkeys(["", "-", "?", ".", "na", "n/a", "#n/a", "<na>", "null", "none"], math.nan),
    **{"nan": math.nan, "-nan": math.nan, "inf": math.inf, "-inf": -math.inf},
    **{"true": 1.0, "false": 0.0},
}


def is_number(word: str) -> bool:
    """Whether the word is a number, with a decimal point or a decimal comma."""
    return _NUMBER.fullmatch(word) is not None


def to_value(word: str) -> float | None:
    """What a weight or a matrix entry stands for: NaN if it is missing, and None if it is text.

    >>> to_value("0,5"), to_value("TRUE"), to_value("NA"), to_value("high")
    (0.5, 1.0, nan, None)
    """
    if is_number(word):
        return float(word.translate(_PLAINLY))
    return _WORDS.get(word.lower())


def is_value(word: str) -> bool:
    return to_value(word) is not None


def is_fraction(word: str) -> bool:
    return is_number(word) and (to_value(word) or 0) % 1 > 0


def is_date(word: str) -> bool:
    """Whether the word is a date, a time of day, or both."""
    return _DATE.fullmatch(word) is not None


def could_be_times(words: list[str]) -> bool:
    """Whether these numbers all lie where years do, or days, or the times that computers count.

    >>> could_be_times(["1082040961", "1082155839.5"]), could_be_times(["2020", "7"])
    (True, False)
    """
    if not words or not all(map(is_number, words)):
        return False
    values = [to_value(word) or 0 for word in words]
    return any(low <= min(values) and max(values) <= high for low, high in _TIMES)
