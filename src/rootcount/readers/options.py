"""What a user may say about a source: what to keep of it, and what its content leaves in doubt."""

import codecs
import os
import re
import sys
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NamedTuple

from rootcount.errors import InputError
from rootcount.readers.formats import FORMATS
from rootcount.system.notes import shown
from rootcount.system.values import as_flag

_ALIASES = {
    **dict.fromkeys(["edgelist", "csv", "tsv", "txt", "xlsx"], "edges"),
    "matrix": "adjacency",
    "edge-index": "edge_index",
    "cyjs": "json",
    "g6": "graph6",
    "s6": "sparse6",
    "gw": "leda",
    "net": "pajek",
}
REPEATS = ("count", "sum", "mean", "max")
#: The seconds in each unit of a window.
UNITS = {"s": 1, "m": 60, "h": 3600, "d": 86_400, "w": 604_800}
_AMOUNT = r"((?:[0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:[eE][+-]?[0-9]{1,2})?) ?"
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


class Window(NamedTuple):
    """The length of a window, as it was written."""

    number: str
    #: One of `UNITS`, or empty for that of the column.
    unit: str

    def __str__(self) -> str:
        return self.number + self.unit


def has_wildcards(text: str) -> bool:
    return any(wildcard in text for wildcard in "*?[")


@dataclass
class ReadOptions:
    """The options of `rootcount.read`, checked and in their plain spelling."""

    format: str | None = None
    ends: str | tuple[str | int, str | int] | None = None
    header: bool | None = None
    size_line: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    member: str | None = None
    directed: bool | None = None
    vertex_types: Any = None
    edge_types: str | None = None
    two_mode: bool = False
    min_weight: float | None = None
    weight: str | None = None
    labels: str | None = None
    weighted: bool = False
    repeats: str | None = None
    signs: bool = False
    absolute: bool = False
    #: Once checked, a `Fraction`.
    density: Any = None
    #: Once checked, a `Window`.
    window: Any = None
    time: str | None = None
    ignore_case: bool = False
    vertices: str | None = None
    ego: int | None = None
    #: Files that may lie among the graphs and are none, such as a table of their groups.
    passed_over: tuple[str | os.PathLike[str], ...] = ()

    @property
    def weighs(self) -> bool:
        """Whether each edge gets one finite weight. A least weight alone looks at each row."""
        return (
            self.weighted or self.signs or self.absolute or bool(self.given("repeats", "density"))
        )

    @property
    def uses_weights(self) -> bool:
        """Whether a reader must deliver the source's weights, as they are written."""
        return self.repeats != "count" and (self.weighs or self.min_weight is not None)

    def without_columns(self) -> "ReadOptions":
        """These options, but for all that ask a table for more than its ends."""
        off: dict[str, Any] = dict.fromkeys(("weighted", "signs", "absolute"), False)
        off |= dict.fromkeys(("window", "time"))
        off |= dict.fromkeys(("edge_types", "weight", "min_weight", "repeats", "density"))
        return replace(self, **off)

    def given(self, *names: str) -> list[str]:
        """Those of these options that are set."""
        return [name for name in names if getattr(self, name) is not None]

    def __post_init__(self) -> None:
        for name in self.given("directed", "two_mode", "ignore_case", "header", "size_line"):
            setattr(self, name, as_flag(name, getattr(self, name)))
        self._check_weights()
        if self.vertices not in (None, "all", "own"):
            raise InputError(
                f"--vertices (vertices=) takes all or own, not {shown(self.vertices)}."
            )
        if self.ego is not None and (type(self.ego) is not int or self.ego < 1):
            raise InputError(f"--ego (ego=) takes a radius of 1 or more, not {shown(self.ego)}.")
        if self.window is not None:
            self.window = _window(self.window)
        elif self.time is not None:
            raise InputError("--time (time=) names the column for --window (window=). Give both.")
        for name in self.given("edge_types", "weight", "labels", "time"):
            if type(value := getattr(self, name)) not in (str, int) or value == "":
                raise InputError(f"{name} takes the name of an attribute, not {shown(value)}.")
            setattr(self, name, str(value))
        if self.format is not None:
            spelled = str(self.format).lower().lstrip(".")
            self.format = _ALIASES.get(spelled, spelled)
            if self.format not in FORMATS:
                raise InputError(f"unknown format {spelled!r}. Use one of {', '.join(FORMATS)}.")
        if self.delimiter is not None:
            self.delimiter = _DELIMITERS.get(self.delimiter, self.delimiter)
            if len(self.delimiter) != 1 or self.delimiter in '"\r\n':
                raise InputError(
                    f"{self.delimiter!r} cannot be a delimiter. Give one character, tab or space."
                )
        if self.encoding is not None:
            try:
                self.encoding = codecs.lookup(self.encoding).name
                "a".encode(self.encoding)  # Some codecs, such as zip, are not for text.
            except (LookupError, ValueError):
                raise InputError(
                    f"unknown encoding {self.encoding!r}. Use a name such as utf-8 or cp1251."
                ) from None

    def _check_weights(self) -> None:
        for name in "weighted", "signs", "absolute":
            setattr(self, name, as_flag(name, getattr(self, name)))
        least = self.min_weight
        if least is not None and not (isinstance(least, Real) and abs(least) <= sys.float_info.max):
            raise InputError(
                f"--min-weight (min_weight=) must be a finite number, not {shown(least)}."
            )
        if self.repeats is not None and not (type(self.repeats) is str and self.repeats in REPEATS):
            raise InputError(
                f"--repeats (repeats=) takes count, sum, mean or max, not {shown(self.repeats)}."
            )
        if self.signs and self.edge_types is not None:
            raise InputError(
                "--signs (signs=True) and --edge-types (edge_types=) both give the edges their "
                "types. Leave one out."
            )
        if self.density is not None:
            self.density = _share(self.density)


def _share(density: Any) -> Any:
    """The fraction that was written, since 0.15 of 10 pairs must round up as 1.5 does."""
    from fractions import Fraction

    written = re.fullmatch(_AMOUNT + "(%)?", str(density).strip())
    share = Fraction(written[1]) / (100 if written[2] else 1) if written else None
    share = density if isinstance(density, Fraction) else share
    if share is None or not 0 < share <= 1:
        raise InputError(
            "--density (density=) takes a share above 0 and up to 1, written as 0.1 or 10%, "
            f"not {shown(density)}."
        )
    return share


def _window(length: Any) -> Window:
    text = f"{length.total_seconds()}s" if hasattr(length, "total_seconds") else str(length)
    written = re.fullmatch(_AMOUNT + "([smhdwSHDW]?)", text.strip())
    if not written or not float(written[1]):
        raise InputError(
            "--window (window=) takes a length above 0: a number in the unit of the times, or "
            f"one with s, m, h, d or w, as in 7d. It got {shown(length)}."
        )
    return Window(written[1], written[2].lower())
