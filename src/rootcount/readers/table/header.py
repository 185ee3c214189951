"""Where the edges of a table start: below any title, and below the header if there is one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rootcount.graph.labels import is_integer
from rootcount.readers.layout import ASKED
from rootcount.readers.numbers import is_number
from rootcount.readers.table.head import Head, column
from rootcount.readers.table.names import (
    is_kind_of_vertex,
    known_ends,
    named_column,
    paired_names,
    parse_ends,
    plain_name,
    said_to_hold,
)
from rootcount.readers.table.rows import SPACE, Row
from rootcount.system.notes import shown

#: The column of Cytoscape's edge tables that names both ends.
EDGE_NAMES = "shared name"
_MAX_TITLES = 20
_MAX_COLUMNS = 50
_MAX_COMMENT = 100_000
_MISSING = ("", "na", "nan", "n/a", "null", "none", "inf", "-", "?")


class Top(NamedTuple):
    #: The names of the columns, if the table has any.
    names: list[str]
    #: The first rows of edges.
    body: list[Row]
    #: The line of the names, and whether it is a comment.
    line: int = 0
    commented: bool = False


def find_top(head: Head) -> Top:
    top, evidence = _top_with_evidence(head, head.text.options.header)
    evidence = evidence if head.text.options.header is None else ASKED
    head.text.layout.choose("header", f"line {top.line}" if top.names else "none", evidence)
    return top


def _top_with_evidence(head: Head, header: bool | None) -> tuple[Top, str]:
    if header is not False and (top := _named_top(head, header)):
        return top, "it has the names of the ends" if top.names else "its names are labels too"
    first, *rest = body = _below_titles(head, header)
    if commented := _commented_names(head):
        return Top(commented[1], body, commented[0], True), "the comment names the ends"
    evidence = ASKED if header else _why_header(head, first, rest) if header is None else None
    if evidence:
        return Top(_aligned(head, first.cells, rest), rest, first.line), evidence
    return Top([], body), "the first row is like the others"


def _names_columns(head: Head, cells: Sequence[str]) -> bool:
    """Whether a row has the usual names for the ends, or the names that options give."""
    options = head.text.options
    ends = parse_ends(options.ends) if options.ends else ()
    for names in (ends, (options.edge_types, options.weight)):
        wanted = [name for name in names if name and not name.isdigit()]
        if (
            wanted
            and len(cells) > 1
            and all(named_column(name, cells) is not None for name in wanted)
        ):
            return True
    return known_ends(cells) is not None or EDGE_NAMES in cells


def _named_top(head: Head, header: bool | None) -> Top | None:
    """The top of a table whose header has the usual names for the ends, or those given."""
    for index, row in enumerate(head.rows[:_MAX_TITLES]):
        above, below = head.rows[:index], head.rows[index + 1 :]
        names = _aligned(head, row.cells, below)
        if (
            not _names_columns(head, names)
            or _is_chance(head, names, below)
            or _are_labels(row, above, below)
        ):
            continue
        doubtful = [title for title in above if len(title.filled) > 1 and _has_shape(head, title)]
        if any(_names_vertices(head, title) for title in doubtful):
            return None
        if header is None and _is_edge_despite_names(head, row, below):
            return Top([], head.rows[index:]) if not doubtful else None
        for title in doubtful:
            _note_title(head, title)
        return Top(names, below, row.line)
    return None


def _is_chance(head: Head, names: list[str], below: list[Row]) -> bool:
    """Whether the usual names are words of a title, or values in columns beside the ends."""
    ends = known_ends(names)
    if ends is None or ends == (0, 1):
        return False
    if head.dialect.delimiter == SPACE and len(names) > head.width:
        return True
    roles = {names[end] for end in ends}
    return any({row.cell(end) for end in ends} == roles and row.cells != names for row in below)


def _are_labels(row: Row, above: list[Row], below: list[Row]) -> bool:
    """Whether `gene1` and `gene2` are vertices like those around them, though not at the top."""
    ends = known_ends(row.cells)
    if ends is None or not above or not paired_names(*(row.cells[end] for end in ends)):
        return False
    if not below:
        return len(above[-1].cells) == len(row.cells)
    return _has_siblings(row.cells[ends[0]], below, ends) and not _words_above_numbers(row, below)


def _is_edge_despite_names(head: Head, row: Row, below: list[Row]) -> bool:
    """Whether a row such as `node1,node2` joins two vertices that have those names."""
    ends = known_ends(row.cells)
    if ends is None or _words_above_numbers(row, below):
        return False
    a, b = (row.cells[index] for index in ends)
    recurs = head.recurs(row, a) or head.recurs(row, b)
    if paired_names(a, b) and (recurs or _has_siblings(a, below, ends)):
        _note_edge(head, row)
        return True
    if recurs:
        _note_header(head, row)
    return False


def _below_titles(head: Head, header: bool | None) -> list[Row]:
    for index, row in enumerate(head.rows[:_MAX_TITLES]):
        if not _is_title(head, row, head.rows[index + 1 :], header):
            for title in head.rows[:index]:
                _note_title(head, title)
            return head.rows[index:]
    return head.rows  # Reading them will name the line that is wrong.


def _is_title(head: Head, row: Row, below: list[Row], header: bool | None) -> bool:
    if len(row.filled) < 2:
        lacks_an_end = len(row.cells) > 1 and (
            is_number(row.filled[0]) or _names_vertices(head, row)
        )
        return not lacks_an_end
    if header is False or not below or all(map(is_number, row.filled[:2])):
        return False
    if _words_above_numbers(below[0], below[1:]):  # The next row is the header.
        return not _names_vertices(head, row)
    if header or _has_shape(head, row):
        return False
    numbered = sum(all(map(is_integer, other.filled[:2])) for other in below)
    return 2 * numbered > len(below) or not _names_vertices(head, row)


def _why_header(head: Head, row: Row, below: list[Row]) -> str | None:
    """Why a first row without the usual names is a header, if it is. A note tells of any doubt."""
    if len(row.filled) < 2:
        return None
    a, b = row.filled[:2]
    above_numbers = "it has a word above numbers"
    if _lacks_index_name(row, below) or _aligned(head, row.cells, below) != row.cells:
        evidence = "it has no name for a column of row names"
    elif is_number(a) and is_number(b):
        labels = [cell for other in below for cell in other.filled[:2]]
        is_header = (a, b) == ("0", "1") and bool(labels) and not any(map(is_number, labels))
        evidence = "it numbers the columns, as pandas does" if is_header else ""
    elif _names_vertices(head, row):
        # A label can come by chance to equal a name, but then the other columns tell.
        evidence = above_numbers if _words_above_numbers(row, below, first=2) else ""
    elif _words_above_numbers(row, below):
        evidence = above_numbers
    elif _read_like_names(a, b, below) or _names_a_filler(head, row):
        evidence = "its words are unlike the labels"
    else:
        _note_edge(head, row)
        return None
    if evidence:
        _note_header(head, row)
    return evidence or None


def _read_like_names(a: str, b: str, below: list[Row]) -> bool:
    """Whether two words read like `city_1 city_2`, `Drug Disease` or `u v`, unlike the labels."""
    labels = [cell for row in below for cell in row.filled[:2]]
    if paired_names(a, b):
        return not _has_siblings(a, below)
    if len(a) == len(b) == 1:
        return bool(below) and all(len(label) > 1 for label in labels)
    are_words = all(re.fullmatch(r"[^\W\d]?[a-z_ .-]++", word) for word in (a, b))
    are_codes = len(below) > 1 and all(
        label.isupper() or re.search(r"\d", label) for label in labels
    )
    return (are_words and are_codes) or (is_kind_of_vertex(a) and is_kind_of_vertex(b))


def _names_a_filler(head: Head, row: Row) -> bool:
    """Whether a cell reads like `date` or `remarks`, and is no value that comes again."""
    names = [cell for cell in row.filled[:_MAX_COLUMNS] if len(cell) > 3 and said_to_hold(cell)]
    return len(row.filled) > 2 and not all(head.recurs(row, name) for name in names)


def _commented_names(head: Head) -> tuple[int, list[str]] | None:
    """The line and the names of a comment, where STRING, BioGRID and SNAP put their headers."""
    for place, comment in reversed(head.comments):
        names = head.dialect.split(comment[:_MAX_COMMENT].lstrip("#%/ ")) or []
        if len(names) == head.width and _names_columns(head, names):
            if (
                head.dialect.delimiter == SPACE
                and not head.text.options.ends
                and known_ends(names) != (0, 1)
            ):
                head.text.note(
                    place.line, "took this comment as the header. If it is not, give --ends."
                )
            return place.line, names
    return None


def _aligned(head: Head, names: list[str], below: list[Row]) -> list[str]:
    """The names, with one added for the column of row numbers that R writes and does not name."""
    wider = all(len(row.cells) == len(names) + 1 and row.cells[-1] for row in below)
    if not below or not wider or len(names) < 2 or any(map(is_number, names)):
        return names
    numbers = column(below, 0)
    if not all(map(is_integer, numbers)) or len(set(numbers)) < len(below):
        return names
    # Numbers in the last column could also be weights that have no name. R quotes row names.
    quoted = head.text.data.startswith(b'"', below[0].place.offset)
    unlike = not any(map(is_number, column(below, 1) + column(below, 2)))
    return ["", *names] if quoted or unlike else names


def _lacks_index_name(row: Row, below: list[Row]) -> bool:
    """Whether the first cell is empty above a column of row names, as pandas writes them."""
    return not row.cells[0] and bool(below) and all(other.cells[0] for other in below)


def _has_shape(head: Head, row: Row) -> bool:
    """Whether the row is no wider than the others, but for numbers that they may lack."""
    return all(is_number(cell) for cell in row.cells[head.width :] if cell)


def _names_vertices(head: Head, row: Row) -> bool:
    return any(head.recurs(row, cell) for cell in row.filled[:2])


def _words_above_numbers(row: Row, below: list[Row], first: int = 0) -> bool:
    """Whether some cell is a word, in a column that otherwise holds only numbers."""
    for index, cell in enumerate(row.cells[first:_MAX_COLUMNS], first):
        cells = column([other for other in below if other.cells != row.cells], index)
        is_word = cell.lower() not in _MISSING and not is_number(cell)
        if is_word and cells and all(map(is_number, cells)):
            return True
    return False


def _has_siblings(name: str, below: list[Row], ends: tuple[int, int] | None = None) -> bool:
    """Whether labels below look like the name, as `gene7` looks like `gene1`."""
    sibling = re.compile(re.escape(plain_name(name)[:-1]) + r"([0-9]+|[a-z])")
    cells = (cell for row in below for cell in (map(row.cell, ends) if ends else row.filled[:2]))
    return any(sibling.fullmatch(plain_name(cell)) for cell in cells)


def _quote(head: Head, row: Row) -> str:
    return shown(head.dialect.delimiter.join(row.filled))


def _note_title(head: Head, row: Row) -> None:
    if not row.cells[0].lower().startswith("sep="):
        way_out = " If it is an edge, give --no-header." if len(row.filled) > 1 else ""
        head.text.note(row.line, f"skipped {_quote(head, row)} as a title.{way_out}")


def _note_header(head: Head, row: Row) -> None:
    message = f"took {_quote(head, row)} as a header. If it is an edge, give --no-header."
    head.text.note(row.line, message)


def _note_edge(head: Head, row: Row) -> None:
    message = f"took {_quote(head, row)} as an edge. If it is a header, give --header."
    head.text.note(row.line, message)
