"""From a path to the reader of its format. Content decides where it can, and then the name."""

import os
import re
from dataclasses import replace
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import Any

from rootcount.errors import InputError
from rootcount.readers.formats.alist import is_alist
from rootcount.readers.formats.graph6 import fits_graph6
from rootcount.readers.formats.lists import is_sif
from rootcount.readers.formats.matching import is_gspan, is_lad
from rootcount.readers.formats.matrix_market import BANNER, is_bare_rectangle
from rootcount.readers.formats.metis import is_metis
from rootcount.readers.formats.tu import is_tu, is_tu_archive, read_tu, read_tu_archive
from rootcount.readers.formats.unread import refuse_binary, refuse_text
from rootcount.readers.found import Found
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.limits import JSON_OPENING
from rootcount.readers.source import Source, StrPath, open_source
from rootcount.readers.text import Text, decode
from rootcount.system.notes import shown

# The module and the function of each. Only the one that a file needs is imported.
_READERS = {
    "edges": ("table.edges", "read_table"),
    "adjacency": ("table.edges", "read_table"),
    "edge_index": ("table.edges", "read_edge_index"),
    "adjlist": ("formats.lists", "read_adjacency_lists"),
    "sif": ("formats.lists", "read_sif"),
    "mtx": ("formats.matrix_market", "read_matrix_market"),
    "metis": ("formats.metis", "read_metis"),
    "dimacs": ("formats.dimacs", "read_dimacs"),
    "pajek": ("formats.pajek", "read_pajek"),
    "leda": ("formats.leda", "read_leda"),
    "gml": ("formats.gml", "read_gml"),
    "graphml": ("formats.markup", "read_markup"),
    "gexf": ("formats.markup", "read_markup"),
    "xgmml": ("formats.markup", "read_markup"),
    "json": ("formats.node_link", "read_json"),
    "graph6": ("formats.graph6", "read_graph6"),
    "sparse6": ("formats.sparse6", "read_sparse6"),
    "alist": ("formats.alist", "read_alist"),
    "gspan": ("formats.matching", "read_gspan"),
    "lad": ("formats.matching", "read_lad"),
    "parquet": ("formats.stored", "read_parquet"),
    "npy": ("formats.stored", "read_npy"),
    "npz": ("formats.stored", "read_npz"),
    "mat": ("formats.stored", "read_mat"),
}
_BINARY = {
    "parquet": rb"PAR1[\x00-\x1f]",
    "npy": rb"\x93NUMPY",
    "mat": rb"MATLAB 5\.0 MAT-file|MATLAB[ 5.0MATfile-]*\Z",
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
    **dict.fromkeys([".json", ".cyjs"], "json"),
    ".gw": "leda",
}
_TABLES = ("edges", "adjacency", "edge_index")
# The formats that take each option, where not all do.
_TAKEN_BY = {
    "ends": ("edges", "json", "parquet", "npy", "npz", "mat"),
    "header": ("edges", "adjacency"),
    "size_line": ("edges",),
    "delimiter": (*_TABLES, "adjlist", "sif"),
}
_HEAD = 1 << 20


def load(path: StrPath, layout: Layout) -> Found:
    """The graph or collection in a file or folder, as it is written there."""
    if not os.fspath(path):
        raise InputError("the path is empty. Give a graph's file, or - for standard input.")
    asked = layout.options.format
    file = Path(os.path.expanduser(path))
    layout.choose("format", "")  # To stand first.
    if asked in (None, "tu") and path != "-" and is_tu(file):
        _settle(layout, "tu", "it has the files of one")
        return read_tu(file, layout)

    return load_source(open_source(path, layout), layout)


def load_source(source: Source, layout: Layout) -> Found:
    """As `load`, for content that has been unpacked."""
    asked = layout.options.format
    if source.members and not source.member:
        from rootcount.readers import archives, folders

        if archives.is_glob(source.members, layout):
            return folders.from_archive(source, layout)
    if asked in (None, "tu") and is_tu_archive(source):
        _settle(layout, "tu", "it has the files of one")
        return read_tu_archive(source, layout)
    if asked == "tu":
        raise layout.error(None, "a TU collection is a folder or an archive of several files.")
    kind = next((kind for kind, start in _BINARY.items() if re.match(start, source.data)), None)
    if kind := "npz" if source.suffix == ".npz" and source.members else kind:
        if asked not in (None, kind, *_TABLES):
            raise layout.error(None, f"this is {kind}, not {asked}. Leave --format out.")
        layout.options = replace(layout.options, format=None if asked == kind else asked)
        _settle(layout, kind, "it starts as that format does")
        return _read(kind, source, layout)

    text = open_text(source, layout)
    del source  # A large file need not be held in two encodings.
    if asked in (*_BINARY, "npz"):
        raise layout.error(None, f"this is text, not {asked}. Leave --format out.")
    if asked not in (*_TABLES, "adjlist", "sif") and not layout.options.given("ends", "header"):
        text = _without_title(text)
    kind, evidence = (asked, ASKED) if asked else _recognise(text)
    if kind == "mtx" and not re.match(BANNER, text.data) and not is_bare_rectangle(text):
        kind, text = "edges", replace(text, suffix=".mtx")
    _settle(layout, kind, evidence)
    graph = _read(kind, text)
    if kind in (*_TABLES, "adjlist", "sif") and not len(graph.pairs):
        is_headed = str(layout.choices.get("header")).startswith("line")
        way_out = " If its header is one, give --no-header." if is_headed else ""
        text.note(None, f"it holds no edges.{way_out}")
    # Integers have none, and a large file of them is not worth another pass.
    if graph.labels.dtype == object or len(text.data) < _HEAD:
        text.note_control_characters()
    return graph


def open_text(source: Source, layout: Layout) -> Text:
    """The text of a file, or of a workbook's sheet as a table."""
    refuse_binary(source.name, source.data)
    if not source.is_workbook:
        return decode(source, layout)
    from rootcount.readers.formats import workbook

    text = workbook.sheet_text(source, layout)
    layout.options = replace(layout.options, delimiter=workbook.DELIMITER, sheet=None)
    return text


def _read(kind: str, *arguments: Any) -> Found:
    module, function = _READERS[kind]
    found: Found = getattr(import_module(f"rootcount.readers.{module}"), function)(*arguments)
    return found


def _without_title(text: Text) -> Text:
    """The text with empty lines in place of any that stand above the opening of a format."""
    if any(re.match(opening, text.data[:_HEAD]) for opening in _OPENINGS.values()):
        return text
    title = None
    for place, line in islice(text.content(), _MAX_TITLES):
        is_opening = _BELOW_TITLES.match(text.data, place.offset)
        could_open = re.match(r'"?([tv]"?[\s,;|]|[0-9]+"?[\s,;|]*$)', line)
        if title and (is_opening or could_open):
            rest = replace(text, data=b"\n" * (place.line - 1) + text.data[place.offset :])
            if is_opening or any(fits(rest) for fits in _FITS.values()):
                text.note(title[0], f"skipped {shown(title[1])} as a title.")
                return rest
        if could_open:
            break
        title = title or (place.line, line)
    return text


def _recognise(text: Text) -> tuple[str, str]:
    """The format, and the evidence for it."""
    if "sheet" in text.layout.choices:
        return "edges", "it is a workbook"
    head = text.data[:_HEAD]
    for kind, opening in _OPENINGS.items():
        if re.match(opening, head):
            return kind, "it starts as that format does"
    refuse_text(text.layout, head, text.suffix)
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


def _settle(layout: Layout, kind: str, evidence: str) -> None:
    """Take a format. An option that changed nothing would leave the user believing that it had."""
    layout.choose("format", kind, evidence)
    options = layout.options
    if options.sheet is not None:
        raise layout.error(None, "--sheet applies to .xlsx workbooks only. Leave it out.")
    if options.member is not None and "member" not in layout.choices and kind not in ("npz", "mat"):
        raise layout.error(None, "--member applies to archives, .npz and .mat only. Leave it out.")
    for option in options.given(*_TAKEN_BY):
        if kind not in _TAKEN_BY[option]:
            flag = "--" + option.replace("_", "-")
            raise layout.error(None, f"{flag} applies to edge tables, not to the format {kind}.")
