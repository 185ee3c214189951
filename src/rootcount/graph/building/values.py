"""Converts the values of a column or an attribute, as people write them, to numbers or types."""

import math
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.log import Log
from rootcount.graph.raw import EXACT_FLOATS, Types
from rootcount.system.notes import shown
from rootcount.system.values import as_text

#: A value for each vertex or edge. None and NaN are missing values.
Values = Sequence[Any] | NDArray[Any]

# Fortran writes an exponent with D. It always has a sign, unlike a label such as 1D2.
_NUMBER = re.compile(r"[+−-]?([0-9]++([.,][0-9]*+)?|[.,][0-9]++)(([eE][+-]?|[dD][+-])[0-9]++)?")
_GROUPED = re.compile(
    r"[+−-]?[1-9][0-9]{0,2}([.,\xa0\u202f])[0-9]{3}(\1[0-9]{3})*+((?!\1)[.,][0-9]++)?"
)
_PLAINLY = str.maketrans(",−dD", ".-ee")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY = (
    r"\d{4}[-/]\d\d?([-/]\d\d?)|(19|20)\d\d-[01]\d|\d\d?([-./]\d\d?[-./]\d{4}|/\d\d?/\d\d)"
    rf"|\d\d?[- ]{_MONTH}[- ]\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}}"
)
_CLOCK = r"\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?\d\d)?"
_DATE = re.compile(rf"({_DAY})(,?[T ]{_CLOCK})?|{_CLOCK}", re.IGNORECASE)
#: What R, pandas, spreadsheets and databases write for a missing value, in lower case.
MISSING_WORDS = {"", "-", "--", "–", "—", "?", ".", "na", "n/a", "n.a.", "#n/a", "<na>", "\\n"}
MISSING_WORDS |= {"nan", "-nan", "null", "<null>", "none"}
_WORDS = {
    **dict.fromkeys(MISSING_WORDS, math.nan),
    **{"inf": math.inf, "-inf": -math.inf, "infinity": math.inf, "-infinity": -math.inf},
    **{"true": 1.0, "false": 0.0},
}
# Words for true and false that could also be labels, so a column must hold just such a pair.
_FLAGS = [("yes", "no"), ("y", "n"), ("t", "f"), ("wahr", "falsch"), ("vrai", "faux")]


def is_number(word: str) -> bool:
    """Whether the word is a number, with a decimal point or a decimal comma."""
    return bool(_NUMBER.fullmatch(word) or _GROUPED.fullmatch(word))


def to_value(word: str) -> float | None:
    """Parse a weight or a matrix entry: a float, NaN if it is missing, or None if it is text.

    >>> to_value("0,5"), to_value("1,200.5"), to_value("TRUE"), to_value("NA"), to_value("high")
    (0.5, 1200.5, 1.0, nan, None)
    """
    if _NUMBER.fullmatch(word):
        return float(word.translate(_PLAINLY))
    if grouped := _GROUPED.fullmatch(word):
        return float(word.replace(grouped[1], "").translate(_PLAINLY))
    return _WORDS.get(word.lower())


def is_value(word: str) -> bool:
    """Whether the word is a number, TRUE or FALSE, or a word for a missing value."""
    return bool(_NUMBER.fullmatch(word)) or to_value(word) is not None


def is_missing(word: str) -> bool:
    return word.lower() in MISSING_WORDS or word == "NaT"


def flag_values(words: Collection[Any]) -> dict[Any, float]:
    """1 and 0 for the distinct words of a column, if they are a pair such as yes and no."""
    few = {word: word.lower() for word in words if isinstance(word, str)} if len(words) < 9 else {}
    for true, false in _FLAGS:
        if set(few.values()) - MISSING_WORDS == {true, false}:
            return {word: float(low == true) for word, low in few.items() if low in (true, false)}
    return {}


def is_date(word: str) -> bool:
    """Whether the word is a date, a time of day, or both."""
    return _DATE.fullmatch(word) is not None


def as_list(values: Values) -> Sequence[Any]:
    return values.tolist() if isinstance(values, np.ndarray) else values


def as_number(value: Any) -> float | None:
    """A value as a weight: NaN if it is missing, and None if it is no number."""
    if isinstance(value, str):
        return to_value(value)
    with suppress(TypeError, ValueError, OverflowError):
        return np.nan if value is None else float(value)
    return None


def as_numbers(values: Values) -> NDArray[Any]:
    """The values as floats, with NaN for whatever is no number. A numeric array stays as it is."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values
    try:
        numbers = {value: as_number(value) for value in set(values)}
    except TypeError:  # Some cannot be hashed.
        return np.array([as_number(value) for value in values], float)
    numbers |= flag_values(numbers)
    return np.array(list(map(numbers.get, values)), float)


def exact_numbers(values: Values, log: Log, decimal: str | None, noun: str) -> NDArray[Any]:
    """Convert values that will be used. Unlike `as_numbers`, refuse text and round no integer."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return values
    words = list(dict.fromkeys(value for value in values if isinstance(value, str)))
    if (mark := _thousands_mark(words, log, decimal)) is not None:
        plain = {word: word.replace(mark, "") for word in words if _GROUPED.fullmatch(word)}
        values = [plain.get(value, value) if isinstance(value, str) else value for value in values]
    numbers = as_numbers(values)
    for row in np.flatnonzero(np.isnan(numbers)).tolist():
        if as_number(values[row]) is None:
            raise log.error(f"the {noun} {shown(values[row])} is not a number. Mend it.")
    long = np.flatnonzero(np.abs(numbers) >= EXACT_FLOATS).tolist()
    is_whole = (numbers == numbers.round()).all()
    if long and is_whole and all(re.fullmatch(r"[+-]?\d{1,300}", str(values[i])) for i in long):
        numbers = np.where(np.abs(numbers) < EXACT_FLOATS, numbers, 0).astype(np.int64)
        numbers = numbers.astype(object)
        numbers[long] = [int(values[row]) for row in long]
        return numbers.astype(np.int64) if np.abs(numbers).max() < 2**63 else numbers
    return numbers


def _thousands_mark(words: list[str], log: Log, decimal: str | None) -> str | None:
    """The thousands separator of these numbers, if any. Ask if one such as "1,200" is unclear."""
    marked = {mark: [w for w in words if mark in w and is_number(w)] for mark in ",."}
    if decimal is None and not marked[","]:
        return None
    groups = {
        mark: all((match := _GROUPED.fullmatch(word)) and match[1] == mark for word in own)
        for mark, own in marked.items()
    }
    if decimal is None and groups[","] and all(map(_NUMBER.fullmatch, marked[","])):
        example = marked[","][0]
        raise log.ask(
            f"does the comma in {shown(example)} mark thousands or decimals?",
            ({"decimal": "point"}, f"it is {example.replace(',', '')}"),
            ({"decimal": "comma"}, f"it is {example.replace(',', '.')}"),
        )
    mark = "," if decimal == "point" or (decimal is None and groups[","]) else "."
    is_mixed = decimal is None and mark == "." and any("," not in word for word in marked["."])
    if is_mixed or not groups[mark]:
        listed = " and ".join(shown(own[0]) for own in marked.values() if own)
        fault = f"do not fit --decimal {decimal}" if decimal else "have different decimal signs"
        raise log.error(f"numbers such as {listed} {fault}. Write all with a point.")
    return mark


def as_types(values: Values, attribute: str | None) -> Types:
    if isinstance(values, np.ndarray) and values.dtype != object:
        distinct, inverse = np.unique(values, return_inverse=True)
        types = as_types(list(distinct), attribute)
        return types._replace(codes=types.codes[inverse])
    texts = [value if type(value) is str else as_text(value) for value in values]
    names = sorted(set(texts) - {""})
    code = {name: index for index, name in enumerate(["", *names], -1)}
    codes = np.fromiter(map(code.__getitem__, texts), np.int32, len(texts))
    return Types(tuple(names), codes, attribute)
