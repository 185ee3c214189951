"""Recognises a file's format by its signature, its ending or its lines, and calls its parser."""

import os
import re
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import Any

from rootcount.graph.building.log import ASKED
from rootcount.readers.formats.alist import is_alist
from rootcount.readers.formats.graph6 import fits_graph6
from rootcount.readers.formats.lists import is_sif
from rootcount.readers.formats.matching import is_gspan, is_lad
from rootcount.readers.formats.matrix_market import BANNER, is_bare_rectangle
from rootcount.readers.formats.metis import is_metis
from rootcount.readers.formats.tu import is_tu_archive, read_tu, read_tu_archive
from rootcount.readers.options import TABLES
from rootcount.readers.parsed import Parsed
from rootcount.readers.sources.files import Source, StrPath
from rootcount.readers.sources.limits import JSON_OPENING
from rootcount.readers.sources.text import Text, open_text
from rootcount.readers.sources.unsupported import refuse_unsupported
from rootcount.readers.state import TRIAL_SIZE, ReadState
from rootcount.system.notes import shown

# Each format is read by `read_FORMAT` in the module of its name, or else in one of these.
_MODULES = {
    **dict.fromkeys(TABLES, "tables.text"),
    **dict.fromkeys(["adjlist", "sif"], "formats.lists"),
    **dict.fromkeys(["graphml", "gexf", "xgmml"], "formats.markup"),
    **dict.fromkeys(["gspan", "lad"], "formats.matching"),
    **dict.fromkeys(["parquet", "npy", "npz", "mat"], "formats.binary"),
    **{"mtx": "formats.matrix_market", "json": "formats.node_link"},
}
_SHARED = {"adjacency": "edges", "gexf": "graphml", "xgmml": "graphml"}
_BINARY = {
    "parquet": rb"PAR1[\x00-\x1f]",
    "npy": rb"\x93NUMPY",
    # Version 4 starts with a type, two sizes, a flag, and a name after its length.
    "mat": rb"(?s)MATLAB( 5\.0 MAT-file|[ 5.0MATfile-]*\Z)|[\0-4]\0{3}.{8}[\0\1]\0{3}.\0{3}\w+\0",
}
_OPENINGS = {
    "mtx": BANNER,
    "graphml": rb"(?i)\s*+<(\?xml|!--|!DOCTYPE|html|(\w++:)?(graphml|gexf|graph)[\s>])",
    "graph6": rb"\s*+>>graph6<<",
    "sparse6": rb"\s*+(>>sparse6<<|:[?-~]++(\n|\Z))",
    "leda": rb"(\s*+#.*+\n)*+\s*+LEDA\.GRAPH",
    "pajek": rb"(?i)(\s*+%.*+\n)*+\s*+\*(vertices|network)\s",
    "dimacs": rb"(\s*+[c%#].*+\n)*+\s*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*(\n|\Z)",
    "gml": rb'(?i)(\s*+(#.*+\n|(creator|version|comment)\s+("[^"]*"|\S+)))*+\s*+graph\s*\[',
    # Below a title or a variable's name it is broken JSON, and no table either.
    "json": JSON_OPENING + rb'|(.*+\n){0,10}?((var|let|const) \w++ ?=)?[\s\[]*+\{\s*+"\w++"\s*+:',
}
_FITS = {"gspan": is_gspan, "lad": is_lad}
# The first lines that no table has, so that whatever stands above them is a title.
_BELOW_TITLES = re.compile(
    rb"(?i)%++ ?MatrixMarket|<\?xml|<(graphml|gexf)[\s>]|LEDA\.GRAPH|\*(vertices\s++\d|network\s)"
    rb'|p (edge|col|sp|max|min) \d++ \d++\n|graph\s*+\[|creator\s++"'
)
_MAX_TITLES = 20
_SUFFIXES = {
    **{f".{kind}": kind for kind in ("gml", "graphml", "gexf", "xgmml", "adjlist", "alist", "lad")},
    **dict.fromkeys([".g6", ".graph6"], "graph6"),
    **dict.fromkeys([".s6", ".sparse6"], "sparse6"),
    **dict.fromkeys([".json", ".jsonl", ".cyjs"], "json"),
    ".gw": "leda",
}
# The formats that take each option, where not all do.
_TAKEN_BY = {
    "ends": ("edges", "json", "parquet", "npy", "npz", "mat"),
    "header": ("edges", "adjacency", "adjlist"),
    "size_line": ("edges",),
    "delimiter": (*TABLES, "adjlist", "sif"),
}
_HEAD = 1 << 20


def load_tu(path: StrPath, state: ReadState) -> Parsed:
    _settle(state, "tu", "it has the files of one")
    return read_tu(Path(os.path.expanduser(path)), state)


def load_parts(parts: list[Source], state: ReadState) -> Parsed:
    """Parse the `part-*` files of Spark or Dask as one table."""
    state.decide("parts", f"{len(parts):,} files", "they are named as Spark and Dask do")
    if re.match(_BINARY["parquet"], parts[0].data):
        _settle(state, "parquet", "it starts as that format does")
        return _read("parquet", parts[0], state, *parts[1:])
    data = b"\n".join(open_text(part, state).data for part in parts)
    return _from_text(parts[0].suffix, data, state)


def load(source: Source, state: ReadState) -> Parsed:
    """Parse an unpacked file into its graph or collection."""
    asked = state.options.format
    if asked in (None, "tu") and is_tu_archive(source):
        _settle(state, "tu", "it has the files of one")
        return read_tu_archive(source, state)
    if asked == "tu":
        raise state.error("a TU collection is a folder or an archive of several files.")
    kind = next((kind for kind, start in _BINARY.items() if re.match(start, source.data)), None)
    if not (kind := "npz" if source.suffix == ".npz" and source.members else kind):
        return _from_text(source.suffix, open_text(source, state).data, state)
    if asked not in (None, kind, *TABLES):
        raise state.error(f"this is {kind}, not {asked}. Leave --format out.")
    state.options = replace(state.options, format=None if asked == kind else asked)
    _settle(state, kind, "it starts as that format does")
    return _read(kind, source, state)


def _from_text(suffix: str, data: bytes, state: ReadState) -> Parsed:
    text, asked = Text(state, suffix, data), state.options.format
    # The answers to a question are tried on the first rows of a large table.
    start = data if len(data) <= TRIAL_SIZE else data[: data.rfind(b"\n", 0, TRIAL_SIZE) + 1]
    state.retry_with(partial(_from_text, suffix, start), state.is_sample or start is not data)
    if asked in (*_BINARY, "npz"):
        raise state.error(f"this is text, not {asked}. Leave --format out.")
    if asked not in (*TABLES, "adjlist", "sif") and not state.options.given("ends", "header"):
        text = _without_title(text)
    kind, evidence = (asked, ASKED) if asked else _recognise(text)
    if kind == "mtx" and not re.match(BANNER, text.data) and not is_bare_rectangle(text):
        kind, text = "edges", replace(text, suffix=".mtx")
    if start is not data and (kind != "edges" or start.count(b"\n") < 10_000):
        state.retry = None
    _settle(state, kind, evidence)
    parsed = replace(_read(kind, text), is_written=True)
    if kind in (*TABLES, "adjlist", "sif") and not len(parsed.pairs):
        state.note("it holds no edges.")
    return parsed


def _read(kind: str, *arguments: Any) -> Parsed:
    module = import_module("rootcount.readers." + _MODULES.get(kind, f"formats.{kind}"))
    parsed: Parsed = getattr(module, f"read_{_SHARED.get(kind, kind)}")(*arguments)
    return parsed


def _without_title(text: Text) -> Text:
    """Blank out any title lines above the first line of a known format."""
    if any(re.match(opening, text.data[:_HEAD]) for opening in _OPENINGS.values()):
        return text
    title = None
    for place, line in islice(text.content(), _MAX_TITLES):
        is_opening = _BELOW_TITLES.match(text.data, place.offset)
        could_open = re.match(r'"?([tv]"?[\s,;|]|[0-9]+"?[\s,;|]*$)', line)
        if title and (is_opening or could_open):
            rest = replace(text, data=b"\n" * (place.line - 1) + text.data[place.offset :])
            if is_opening or any(fits(rest) for fits in _FITS.values()):
                text.state.drop(f"{shown(title[1])} as a title", line=title[0])
                return rest
        if could_open:
            break
        title = title or (place.line, line)
    return text


def _recognise(text: Text) -> tuple[str, str]:
    """Return the name of the format, and the evidence for it."""
    if "sheet" in text.state.decisions:
        return "edges", "it is a workbook"
    head = text.data[:_HEAD]
    for kind, opening in _OPENINGS.items():
        if re.match(opening, head):
            return kind, "it starts as that format does"
    if text.options.ends is None:
        refuse_unsupported(text.name, head, text.suffix)
    if text.suffix in _SUFFIXES:
        return _SUFFIXES[text.suffix], f"its name ends in {text.suffix}"
    if not text.options.given("ends", "header", "size_line"):
        if re.fullmatch(rb"[?-~][?-~\n]*+", head) and all(
            map(fits_graph6, filter(None, text.data.split(b"\n", 20)[:20]))
        ):
            return "graph6", "its lines fit that format"
        if text.suffix == ".mtx" and is_bare_rectangle(text):
            return "mtx", "its first line is the size of a matrix"
        tests = {"sif": is_sif, "alist": is_alist, "metis": is_metis, **_FITS}
        for kind, fits in tests.items():
            if fits(text):
                return kind, "its lines fit that format"
    return "edges", "it is a table, and no matrix"


def _settle(state: ReadState, kind: str, evidence: str) -> None:
    """Record the format, and refuse an option that would have no effect on it."""
    state.decide("format", kind, evidence)
    options = state.options
    if options.sheet is not None:
        raise state.error("--sheet applies to .xlsx workbooks only. Leave it out.")
    if (
        options.member is not None
        and "member" not in state.decisions
        and kind not in ("npz", "mat")
    ):
        raise state.error("--member applies to archives, .npz and .mat only. Leave it out.")
    for option in options.given(*_TAKEN_BY):
        if kind not in _TAKEN_BY[option]:
            flag = "--" + option.replace("_", "-")
            raise state.error(f"{flag} applies to edge tables, not to the format {kind}.")
