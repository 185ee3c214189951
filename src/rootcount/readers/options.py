"""`ReadOptions` declares each option of reading once, with its help and its checks.

The keywords of `rootcount.read` and the flags of the commands are both made from it. It imports no
NumPy, so that `rootcount --help` stays fast.
"""

import codecs
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, NamedTuple

from rootcount.errors import InputError
from rootcount.system.notes import shown

if TYPE_CHECKING:
    from fractions import Fraction

TABLES = ("edges", "adjacency", "edge_index")
FORMATS = (
    *(*TABLES, "adjlist", "sif", "mtx", "metis", "dimacs", "pajek", "leda", "gml", "graphml"),
    *("gexf", "xgmml", "json", "graph6", "sparse6", "alist", "gspan", "lad", "tu", "parquet"),
    *("npy", "npz", "mat"),
)
_ALIASES = {
    **dict.fromkeys(["edgelist", "csv", "tsv", "txt", "xlsx"], "edges"),
    **{"matrix": "adjacency", "edge-index": "edge_index", "cyjs": "json", "g6": "graph6"},
    **{"s6": "sparse6", "gw": "leda", "net": "pajek"},
}
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_AMOUNT = r"((?:[0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:[eE][+-]?[0-9]{1,2})?) ?"
_LARGEST: Any = sys.float_info.max
_OF_WEIGHTS = ("weighted", "signs", "absolute", "min_weight", "density")


class Condition(NamedTuple):
    name: str
    sign: str
    value: str


def _flag(text: str, default: bool | None = False, negatable: bool = False) -> Any:
    return field(default=default, metadata={"help": text, "type": bool, "negatable": negatable})


def _value(metavar: str, text: str, kind: Any = str) -> Any:
    """An option that takes a value. A `metavar` such as "a|b" in lower case lists all values."""
    return field(default=None, metadata={"help": text, "type": kind, "metavar": metavar})


@dataclass
class ReadOptions:
    """The options of reading. Creating an instance validates them."""

    directed: bool | None = _flag("Keep directions: a row, or a matrix entry, is an arc.", None)
    vertex_types: Any = _value("FILE|NAME", "A table of vertex and type, or an attribute.")
    edge_types: str | None = _value("NAME", "The column or attribute with the edges' types.")
    two_mode: bool = _flag("The two ends, or rows and columns, are different vertices.")
    where: Any = _value("CONDITION", "Keep only the edges that meet it: 'p<0.05'.", list[str])
    repeats: str | None = _value("count|sum|mean|max", "How a pair's rows become one weight.")
    signs: bool = _flag("Give the edges the types + and -, by their weights.")
    absolute: bool = _flag("Take the absolute values of the weights.")
    min_weight: float | None = _value("X", "Keep only the edges of at least this weight.", float)
    density: Any = _value("10%", "Keep the heaviest edges, as a share of all possible ones.")
    unweighted: bool = _flag("Every row, and every entry that is not zero, is an edge.")
    weight: str | None = _value("NAME", "The column or attribute with the weights.")
    decimal: str | None = _value("comma|point", "The decimal sign; the other marks thousands.")
    window: Any = _value("7d", "Cut edges with times into a graph for each span of this length.")
    time: str | None = _value("COLUMN", "The column with the times, for a window.")
    time_format: str | None = _value("FORMAT", "A pattern such as %d.%m.%Y, seconds, or excel.")
    ego: int | None = _value(
        "R", "Make a graph for each vertex, of all within this many steps.", int
    )
    vertices: str | None = _value("all|own", "Whether each graph gets every graph's vertices.")
    ignore_case: bool = _flag("Labels that differ only in case are one vertex.")
    keep_case: bool = _flag("Labels that differ only in case or a period are two vertices.")
    missing: str | None = _value("skip|keep", "Skip rows with an end such as NA, or keep them.")
    lists: str | None = _value("split|keep", "Whether an end such as a;b is two labels or one.")
    labels: str | None = _value("NAME", "The vertex attribute that labels the rows.")
    format: str | None = _value("NAME", f"The format of the graph: {', '.join(FORMATS)}.")
    ends: Any = _value("A,B", "The columns with an edge's ends, by name or from 1.")
    header: bool | None = _flag("Whether the first row names the columns.", None, True)
    size_line: bool | None = _flag("Whether the first row is the graph's size.", None, True)
    by_position: bool | None = _flag("Whether column i of a matrix is its row i.", None, True)
    comments: str | None = _value("skip|keep", "Skip rows that open with # or %, or keep them.")
    delimiter: str | None = _value("CHAR", "What separates columns: a character, tab or space.")
    encoding: str | None = _value("NAME", "The text encoding, such as cp1252.")
    sheet: str | None = _value("NAME", "The sheet of a workbook.")
    member: str | None = _value("NAME", "The file or glob in an archive, or the array in a .mat.")
    strict: bool = _flag("Refuse whatever would be dropped, such as loops and directions.")
    # These two have no flag, since each command sets them itself.
    weighted: bool = field(default=False, metadata={"help": "Keep the weights, to count with."})
    #: Files that may lie among the graphs and are none, such as a table of their groups.
    passed_over: tuple[str | os.PathLike[str], ...] = ()

    def given(self, *names: str) -> list[str]:
        """The options among `names` that differ from their defaults."""
        own = vars(self)
        return [name for name in names if own[name] is not _DEFAULTS[name]]

    def keywords(self) -> dict[str, Any]:
        """The options that are set, as `rootcount.read` takes them."""
        return {name: getattr(self, name) for name in self.given(*KEYWORDS)}

    @property
    def weighs(self) -> bool:
        """Whether each edge needs one finite weight. `min_weight` alone tests row by row."""
        return bool(self.weighted or self.signs or self.absolute or self.repeats or self.density)

    @property
    def uses_weights(self) -> bool:
        """Whether the source's weights will be used, so that a parser must give them exactly."""
        return self.repeats != "count" and (self.weighs or self.min_weight is not None)

    @property
    def folds_case(self) -> bool | None:
        """Whether letter case is ignored, or None if no option says."""
        return self.ignore_case or (False if self.keep_case else None)

    @cached_property
    def conditions(self) -> list[Condition]:
        conditions = []
        for text in self.where or ():
            parts = re.fullmatch(r"([^<>=]+?)(<=|>=|!=|=(?![<>])|<(?!>)|>)=?(.*)", str(text), re.S)
            if not parts or not isinstance(text, str):
                raise _refusal("where", "a column, one of = != < <= > >=, and a value", text)
            unquoted = (re.sub(r"""^(["'])(.*)\1$""", r"\2", x.strip()) for x in parts.groups())
            conditions.append(Condition(*unquoted))
        return conditions

    @cached_property
    def share(self) -> "Fraction":
        """The density as an exact fraction, so that 0.15 of 10 pairs is 1.5 and rounds up."""
        from fractions import Fraction

        written = re.fullmatch(_AMOUNT + "(%)?", str(self.density).strip())
        share = Fraction(written[1]) / (100 if written[2] else 1) if written else None
        share = self.density if isinstance(self.density, Fraction) else share
        if share is None or not 0 < share <= 1:
            raise _refusal("density", "a share above 0 and up to 1, as 0.1 or 10%", self.density)
        return share

    @cached_property
    def span(self) -> tuple[str, str]:
        """The length of a window as it was written, and its unit, which may be empty."""
        length = self.window
        text = f"{length.total_seconds()}s" if hasattr(length, "total_seconds") else str(length)
        written = re.fullmatch(_AMOUNT + "([smhdwSHDW]?)", text.strip())
        if not written or not float(written[1]):
            wanted = "a length above 0, in the unit of the times or with s, m, h, d or w, as in 7d"
            raise _refusal("window", wanted, length)
        return written[1], written[2].lower()

    @cached_property
    def end_names(self) -> list[str]:
        parts = self.ends.split(",") if isinstance(self.ends, str) else self.ends
        if self.ends is not None and not (isinstance(parts, list | tuple) and len(parts) == 2):
            raise _refusal("ends", "two column names or numbers, as in from,to or 2,3", self.ends)
        return [str(part).strip() for part in parts or ()]

    def __post_init__(self) -> None:
        if not (given := self.keywords()):
            return
        for name, value in given.items():
            setattr(self, name, _checked(name, value))
        for option, derived in ("density", "share"), ("window", "span"), ("ends", "end_names"):
            if self.given(option):
                getattr(self, derived)
        for name in self.given("time", "time_format") if self.window is None else ():
            if name == "time" or not self.where:
                raise InputError(f"{_both(name)} is for {_both('window')}. Give both.")
        rivals = [("signs", "edge_types"), ("ignore_case", "keep_case"), ("ego", "window")]
        rivals += [("two_mode", "by_position"), *(("unweighted", name) for name in _OF_WEIGHTS)]
        for a, b in rivals:
            if self.given(a) and self.given(b):
                raise InputError(f"{_both(a)} and {_both(b)} do not go together. Leave one out.")
        self.conditions  # noqa: B018 (it refuses a faulty one)


#: The description of each keyword of `rootcount.read`.
KEYWORDS = {each.name: each.metadata for each in fields(ReadOptions) if each.metadata}
_DEFAULTS = {each.name: each.default for each in fields(ReadOptions)}


def _both(name: str) -> str:
    return f"--{name.replace('_', '-')} ({name}=)"


def _refusal(name: str, wanted: str, value: Any) -> InputError:
    return InputError(f"{_both(name)} takes {wanted}, not {shown(value)}.")


def _checked(name: str, value: Any) -> Any:
    """Validate the value of one option, and return it in its standard spelling."""
    metavar = KEYWORDS[name].get("metavar", "")
    if not metavar:
        from rootcount.system.values import as_flag

        return as_flag(name, value)
    if "|" in metavar and metavar.islower():
        if not isinstance(value, str) or value not in metavar.split("|"):
            raise _refusal(name, " or ".join(metavar.replace("|", ", ").rsplit(", ", 1)), value)
    elif name in ("edge_types", "weight", "labels", "time", "time_format", "sheet", "member"):
        if type(value) not in (str, int) or value == "":
            raise _refusal(name, "the name of an attribute, a column or the like", value)
        return str(value)
    elif name == "min_weight" and not (isinstance(value, Real) and -_LARGEST < value < _LARGEST):
        raise InputError(f"{_both(name)} must be a finite number, not {shown(value)}.")
    elif name == "ego" and not (isinstance(value, Integral) and int(value) > 0):
        raise _refusal(name, "a radius of 1 or more", value)
    elif name == "where":
        return list(value) if isinstance(value, list | tuple) else [value]
    elif name == "vertex_types" and isinstance(value, Iterator):
        return list(value)
    elif name == "format":
        spelled = str(value).lower().lstrip(".")
        if (value := _ALIASES.get(spelled, spelled)) not in FORMATS:
            raise InputError(f"unknown format {spelled!r}. Use one of {', '.join(FORMATS)}.")
    elif name == "delimiter":
        if len(value := _DELIMITERS.get(str(value), str(value))) != 1 or value in '"\r\n':
            raise InputError(f"{value!r} cannot be a delimiter. Give one character, tab or space.")
    elif name == "encoding":
        try:
            "a".encode(value)  # Some codecs, such as zip, are not for text.
        except (LookupError, ValueError, TypeError):
            raise InputError(f"unknown encoding {value!r}. Use a name such as cp1252.") from None
        return codecs.lookup(value).name
    return value
