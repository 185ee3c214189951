"""Text cut into rows of cells, and the delimiter that cuts it. The csv module parses the quotes."""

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

# Excel's errors are cells, and the last mark is the fence of a table in Markdown.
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
    """The lines that open with the mark of a comment, by the offsets at which their marks stand."""
    data = text.data
    last = max(map(data.rfind, (b"#", b"%", b"`", b"//" if b"/" in data else b"#")))
    lines = b"\n" + data[: data.find(b"\n", last) + 1 or None] if last >= 0 else b""
    return {match.start(1) - 1: match[1].decode() for match in _COMMENT.finditer(lines)}


def without(text: Text, comments: dict[int, str]) -> Text:
    """The text with these comments made blank, so that all lines keep their numbers."""
    starts = [0, *(offset + len(line.encode()) for offset, line in comments.items())]
    view, spans = memoryview(text.data), zip(starts, [*comments, None], strict=True)
    return replace(text, data=b"".join(view[a:b] for a, b in spans)) if comments else text


def split(line: str, delimiter: str, more: Iterator[str] | None = None) -> list[str]:
    """The trimmed cells of a line. A quoted cell that the line leaves open goes on in `more`."""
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
    """The rows that are not empty."""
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
    """The first lines, for finding the delimiter. A tuple or a dict stands as one word."""
    filled = islice((line[:10_000] for _, line in text.lines() if line.strip(' \t,;|"')), HEAD)
    return [_PYTHON.sub(lambda at: str(hash(at[0])), x) if _is_python(x) else x for x in filled]


def _is_python(line: str) -> bool:
    return (("(" in line and ", " in line) or "{'" in line) and '"' not in line


def stated_delimiter(text: Text) -> str | None:
    """The delimiter that an option gives, or a first line that Excel understands."""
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
    cuts: dict[str, list[list[str]]] = {}
    for mark in (mark for mark in DELIMITERS if any(mark in line for line in lines)):
        each = [[cell for cell in split(line, mark) if cell] for line in lines]
        cut = [cells for cells in each if len(cells) > 1]
        if 2 * len(cut) + (len(each[-1]) > 1) > len(lines):  # The others may be titles.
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
    """Whether the commas all stand in numbers, beside at least two other cells if in spaces."""
    found = [(x, len(cells)) for cells in cut[len(cut) > 2 :] for x in cells if "," in x]
    fits = (is_number(x) and x == x.strip(",") and n > 1 + (mark == SPACE) for x, n in found)
    return bool(found) and all(fits)


def _has_spaces_for_tabs(lines: list[str]) -> bool:
    """Whether spaces stand between cells as tabs do, as after editing by hand, and in no label."""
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


def _is_even(cut: list[list[str]]) -> bool:
    return len({len(cells) for cells in cut[min(len(cut) - 1, 2) :]}) == 1


def _is_linked(cut: list[list[str]]) -> bool:
    """Whether the first two columns share a label, as the ends of edges nearly always do."""
    return not {cells[0] for cells in cut}.isdisjoint(cells[1] for cells in cut)
