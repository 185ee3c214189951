"""Finds the delimiter of a text table, and splits its lines into cells with the csv module."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from rootcount.errors import LimitError
from rootcount.graph.building.log import ASKED
from rootcount.graph.building.values import is_number
from rootcount.readers.column_names import end_pairs
from rootcount.readers.sources.text import START, Place, Text
from rootcount.system.notes import shown

#: As a delimiter, it stands for any run of spaces and tabs.
SPACE = " "
#: From the least likely to be part of a label to the most.
DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "|", SPACE: "space"}
#: No matrix in text is this wide, and the first rows are looked at several times.
MAX_CELLS = 200_000
#: The number of rows from which the form of a table is decided.
HEAD = 100

# Excel's errors such as #N/A are no comments. A Markdown fence is one.
_COMMENT = re.compile(rb"\n[ \t]*+((?:#(?!N/A|[A-Z/0]{3,5}[!?])|%|//|```)[^\n]*+)")
# NetworkX writes tuples as labels, and a dict of attributes last, without quotes.
_TUPLE = r'(?<![^\s,;|])\w*+\((?=[^()]*?[,(])(?:[^()"]++|\((?:[^()"]++|\([^()"]*+\))*+\))*+\)'
_PYTHON = re.compile(rf"""{_TUPLE}(?![^\s,;|])|(?<=[\s,;|])\{{'[^"]*\}}$""")


class Row(NamedTuple):
    place: Place
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def comments_in(text: Text) -> dict[int, str]:
    """The comment lines, each under the offset of its opening mark."""
    data = text.data
    last = max(map(data.rfind, (b"#", b"%", b"`", b"//" if b"/" in data else b"#")))
    lines = b"\n" + data[: data.find(b"\n", last) + 1 or None] if last >= 0 else b""
    return {match.start(1) - 1: match[1].decode() for match in _COMMENT.finditer(lines)}


def without(text: Text, comments: dict[int, str]) -> Text:
    """Blank out these comments, so that the other lines keep their numbers."""
    starts = [0, *(offset + len(line.encode()) for offset, line in comments.items())]
    view, spans = memoryview(text.data), zip(starts, [*comments, None], strict=True)
    return replace(text, data=b"".join(view[a:b] for a, b in spans)) if comments else text


def split(line: str, delimiter: str, more: Iterator[str] | None = None) -> list[str]:
    """Split a line into trimmed cells. A quoted cell may continue in the lines of `more`."""
    line = _PYTHON.sub(r'"\g<0>"', line) if _is_python(line) else line
    if delimiter == SPACE:
        line = line.partition(" # ")[0].replace("\t", " ").strip()
    if '"' not in line:
        cells = line.split(delimiter)
        return [*filter(None, cells)] if delimiter == SPACE else [cell.strip() for cell in cells]
    is_open = more is not None and line.count('"') % 2 == 1
    lines = (each + "\n" for each in chain([line], more if more and is_open else ()))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=is_open)
    return [cell.strip() for cell in next(reader)]


def rows(
    text: Text, delimiter: str, start: Place = START, widest: int = MAX_CELLS
) -> Iterator[Row]:
    """Yield the rows that are not empty, from `start` on."""
    lines = text.lines(start)
    more = (line for _, line in lines)
    for place, line in lines:
        if len(line) > widest and len(line.split(delimiter.strip(" ") or None, widest)) > widest:
            raise LimitError(
                f"{text.where(place.line)}: the row has more than the limit of {widest:,} cells. "
                "Write an edge on each line, or give --format adjlist or edge_index."
            )
        try:
            cells = split(line, delimiter, more)
        except csv.Error as error:
            fault = "a cell is too long" if "limit" in str(error) else "a quote is never closed"
            raise text.error(place.line, f"{fault} in {shown(line)}.") from None
        if any(cells):
            yield Row(place, cells)


def first_lines(text: Text) -> list[str]:
    """The first lines, for finding the delimiter. A Python tuple or dict becomes one word."""
    filled = islice((line[:10_000] for _, line in text.lines() if line.strip(' \t,;|"')), HEAD)
    return [_PYTHON.sub(lambda at: str(hash(at[0])), x) if _is_python(x) else x for x in filled]


def _is_python(line: str) -> bool:
    return (("(" in line and ", " in line) or "{'" in line) and '"' not in line


def stated_delimiter(text: Text) -> str | None:
    """The delimiter from `--delimiter`, or from Excel's first line "sep=;", if there is one."""
    hint = re.match(rb'(?i)\s*+"?sep=([^"\n])"?\n', text.data[:100])
    return text.options.delimiter or (hint[1].decode("latin-1") if hint else None)


def find_delimiter(text: Text, lines: list[str]) -> str:
    """The delimiter of a table that starts with these lines. The file's name is no guide."""
    delimiter = stated_delimiter(text) or _only_delimiter(text, lines)
    if "sheet" not in text.state.decisions:
        evidence = ASKED if text.options.delimiter else "no other cuts the rows into labels"
        text.state.decide("delimiter", DELIMITERS.get(delimiter, repr(delimiter)), evidence)
    return delimiter


def _only_delimiter(text: Text, lines: list[str]) -> str:
    """Choose among the characters that split most lines. Ask if spaces compete with another."""
    cuts: dict[str, list[list[str]]] = {}
    for mark in (mark for mark in DELIMITERS if any(mark in line for line in lines)):
        each = [split(line, mark) for line in lines]
        cut = [cells for cells in each if sum(map(bool, cells)) > 1]
        if 2 * len(cut) + (each[-1] in cut) > len(lines):  # The others may be titles.
            cuts[mark] = cut
    if any(_has_decimal_commas(cut, mark) for mark, cut in cuts.items() if mark != ","):
        cuts.pop(",", None)
    if any(len(cut) == len(lines) > len(cuts.get(SPACE, lines)) for cut in cuts.values()):
        del cuts[SPACE]
    if "\t" in cuts:
        return SPACE if _has_spaces_for_tabs(lines) else "\t"
    holding = list(cuts)
    for test in (_has_known_header, _is_even, _is_linked) if len(cuts) > 1 else ():
        holding = [mark for mark in holding if test(cuts[mark])] or holding
        if holding == [SPACE] and test is not _has_known_header and next(iter(cuts)) != "|":
            choices = [({"delimiter": DELIMITERS[mark]}, "") for mark in reversed(cuts)]
            raise text.state.ask("which character separates the cells?", *choices)
        if len(holding) == 1:
            break
    # Where no delimiter cuts most lines, the first that cuts any will show the line at fault.
    return next(chain(holding, (mark for mark in "\t;," if any(mark in x for x in lines)), SPACE))


def _has_decimal_commas(cut: list[list[str]], mark: str) -> bool:
    """Whether all commas stand inside numbers, when `mark` is taken as the delimiter."""
    found = [(x, sum(map(bool, cells))) for cells in cut[len(cut) > 2 :] for x in cells if "," in x]
    fits = (is_number(x) and x == x.strip(",") and n > 1 + (mark == SPACE) for x, n in found)
    return bool(found) and all(fits)


def _has_spaces_for_tabs(lines: list[str]) -> bool:
    """Whether some rows have spaces where the others have tabs, as after editing by hand."""
    pairs = [([*filter(None, split(line, "\t"))], split(line, SPACE)) for line in lines]
    tabbed = [cells for cells, _ in pairs if len(cells) > 1]
    spaced = [words for cells, words in pairs if len(cells) == 1 < len(words)]
    if any(cells != words for cells, words in pairs if len(cells) > 1):
        return all(is_number(word) for _, words in pairs[1:] for word in words)
    labels = {cell for cells in tabbed for cell in cells}
    is_row = (all(word in labels or is_number(word) for word in words) for words in spaced)
    return any(is_row) or any(end_pairs(words) == [(0, 1)] for words in spaced)


def _has_known_header(cut: list[list[str]]) -> bool:
    return any(end_pairs(cells) and abs(len(cells) - len(cut[-1])) <= 1 for cells in cut[:10])


def _is_even(rows: list[list[str]]) -> bool:
    """Whether the rows below any title are equally wide, with or without their empty cells."""
    body = rows[min(len(rows) - 1, 2) :]
    return len(set(map(len, body))) == 1 or len({sum(map(bool, cells)) for cells in body}) == 1


def _is_linked(cut: list[list[str]]) -> bool:
    """Whether the first two columns share a label, as the ends of edges nearly always do."""
    firsts, seconds = zip(*([*filter(None, cells)][:2] for cells in cut), strict=True)
    return not set(firsts).isdisjoint(seconds)
