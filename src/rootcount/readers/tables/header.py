"""Reads the top of a text table: it sets comments and titles aside, and finds any header."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice

from rootcount.graph.building.log import ASKED
from rootcount.graph.building.values import is_date, is_number, is_value
from rootcount.readers.column_names import EDGE_NAMES, end_pairs, is_kind_of_vertex, named_column
from rootcount.readers.sources.text import Place, Text
from rootcount.readers.tables import rows as parser
from rootcount.readers.tables.rows import HEAD, SPACE, Row, split
from rootcount.system.notes import shown

_MAX_TITLES, _MAX_BYTES = 20, 4 << 20
_PROSE = re.compile(r"(?i)^(table|figure) \w*\d|\w\w (the|of|between|from|with|and) \w\w")


@dataclass(frozen=True)
class Head:
    #: The text without its comments.
    """The first rows of a table, from which its form is decided."""

    text: Text
    delimiter: str
    #: The first rows below any titles.
    rows: list[Row]
    #: The first comments, by their lines.
    first_comments: dict[int, str]

    @property
    def comments(self) -> list[str]:
        """The comments above the first row."""
        last = self.rows[0].place.line if self.rows else max(self.first_comments, default=0)
        return [comment for line, comment in self.first_comments.items() if line <= last]

    @property
    def width(self) -> int:
        """The commonest number of cells in a row. A tie goes to later rows, which are no titles."""
        widths = Counter(len(row.cells) for row in reversed(self.rows) if len(row.filled) > 1)
        return max(widths, key=widths.__getitem__, default=2)

    def recurs(self, row: Row) -> bool:
        """Whether one of the row's first two cells comes again as a label, as no header does."""
        data = self.text.data
        start = data.find(b"\n", row.place.offset) + 1 or len(data)
        for column, label in [each for each in enumerate(row.cells) if each[1]][:2]:
            pattern = re.compile(re.escape(label[:1000].encode()) + rb"(?!\w)")
            for match in islice(pattern.finditer(data, start), 1000):
                _, line = next(self.text.lines(Place(0, data.rfind(b"\n", 0, match.start()) + 1)))
                cells = split(line[:10_000], self.delimiter)
                if label in cells[max(column - 1, 0) : column + 2] and cells != row.cells:
                    return True
        return False

    def commented_names(self) -> list[list[str]]:
        """Each comment split into column names, the last first, by any delimiter that fits."""
        lines = [comment[:_MAX_BYTES].lstrip("#%/ ") for comment in self.comments[:-20:-1]]
        splits = ([split(line, mark) for mark in (self.delimiter, *",;\t ")] for line in lines)
        return [next((c for c in each if c[1:] and c[0][-1:] != ","), []) for each in splits]


def read_head(text: Text, widest: int = parser.MAX_CELLS) -> Head:
    """Find the delimiter and the first rows. Ask about a comment that could be a row of data."""
    comments = parser.comments_in(text)
    plain = parser.without(text, comments)
    tagged = [line for line in comments.values() if re.match(r"#\w", line)][:HEAD]
    lines = parser.first_lines(plain)
    delimiter = parser.find_delimiter(text, tagged if len(tagged) > 2 * len(lines) else lines)
    head = _head(plain, delimiter, widest)
    # A label that starts with "#" shows itself in the second column, where no comment starts.
    table = [row.cells for row in head.rows] + [split(line, delimiter) for line in tagged]
    has_tags = any(re.match(r"#\w+$", cell) for cells in table for cell in cells[1:2])
    lines_of = {at: text.line_at(at) for at in islice(comments, 1000) if at < 100_000}
    top = (row.place.line for row in head.rows[:3] if comments and end_pairs(row.cells))
    header = next(top, 0)
    below = (at for at in comments if lines_of.get(at, header) >= header)
    doubtful = [at for at in below if _could_be_row(comments[at], head, has_tags)]
    if doubtful and text.options.comments is None and not has_tags:
        doubt = f"is {shown(comments[doubtful[0]])} a row of the table, or a comment?"
        choices = ({"comments": "keep"}, "a row"), ({"comments": "skip"}, "a comment")
        raise text.state.ask(doubt, *choices, line=text.line_at(doubtful[0]))
    if doubtful and text.options.comments != "skip":
        for at in doubtful:
            del comments[at]
        head = _head(parser.without(text, comments), delimiter, widest)
    return replace(
        head, first_comments={n: comments[at] for at, n in lines_of.items() if at in comments}
    )


def _head(text: Text, delimiter: str, widest: int) -> Head:
    first: list[Row] = []
    for row in islice(parser.rows(text, delimiter, widest=widest), HEAD):
        first.append(row)
        if len(first) > 10 and row.place.offset > _MAX_BYTES:
            break
    return Head(text, delimiter, first, {})


def _could_be_row(line: str, head: Head, has_tags: bool) -> bool:
    """Whether a comment line has the form of a data row whose first label starts with # or %."""
    if has_tags or not head.rows:
        return has_tags and bool(re.match(r"#\w", line))
    cells, last = split(line[:_MAX_BYTES], head.delimiter), head.rows[-1].cells
    if len(cells) != len(last) or len(cells) < 2 or not cells[1] or is_value(last[0]):
        return False
    is_word = re.match(r"(#|%|//)[^\s#%=-]", line) and not end_pairs(cells)
    is_known = head.delimiter != SPACE and any(cells[1] in row.cells[:2] for row in head.rows)
    is_alike = all(is_value(a) == is_value(b) for a, b in zip(cells, last, strict=True) if a and b)
    return bool(is_word or is_known) and is_alike


def below_titles(head: Head) -> Head:
    """Skip any titles above the header or the first row of data."""
    start, width = 0, head.width
    for index, row in enumerate(head.rows[:_MAX_TITLES]):
        is_named = head.text.options.header is not False and _names_columns(head, index)
        if is_named or (len(row.filled) > 1 and any(map(is_number, row.filled[:2]))):
            start = index if is_named else start
            break
        if (len(row.cells) > 1 or len(row.filled[0]) < 20) and head.recurs(row):
            break
        start += start == index and _is_title(head, index, width)
    for title in head.rows[:start]:
        what = f"{shown(head.delimiter.join(title.filled))} as a title"
        is_headed = _names_columns(head, start) or not head.rows[start].cells[0]
        if len(title.filled) > 1 or not is_headed:
            head.text.state.drop(what, title.place.line)
    return replace(head, rows=head.rows[start:])


def _is_title(head: Head, index: int, width: int) -> bool:
    row, below = head.rows[index], head.rows[index + 1 :]
    if not any(len(other.filled) > 1 for other in below):
        return False
    if len(row.filled) < 2 or (head.delimiter == SPACE and _PROSE.search(" ".join(row.cells))):
        return not is_value(row.filled[0])
    is_odd = not all(map(is_value, row.cells[width:])) or width > 3 > len(row.filled)
    return is_odd or _above_numbers(below[0], below[1:]) == {"words"}


def _names_columns(head: Head, index: int) -> bool:
    """Whether a row holds the column names that the options give, or the usual names of ends."""
    cells, options = head.rows[index].cells, head.text.options
    below = [row.cells for row in head.rows[index + 1 :] if row.cells != cells]
    if len(cells) < 2 or (head.delimiter == SPACE and len(cells) > head.width):
        return False
    for names in options.end_names, (options.edge_types, options.weight, options.time):
        wanted = [name for name in names if name and not name.isdigit()]
        if wanted and all(named_column(name, cells) is not None for name in wanted):
            return True
    for a, b in end_pairs(cells)[:1]:
        labels = {cell for row in below for cell in row[a : a + 1] + row[b : b + 1]}
        if _has_siblings(cells[a], labels) or (cells[a].endswith("1") and not labels):
            return _above_numbers(head.rows[index], head.rows[index + 1 :]) == {"words"}
        return not {cells[a], cells[b]} <= labels
    return EDGE_NAMES in cells


def _has_siblings(name: str, labels: set[str]) -> bool:
    """Whether some label continues the series of this name, as gene7 does for gene1."""
    ending = {"1": "[0-9]+", "a": "[a-z]", "A": "[A-Z]"}.get(name[-1]) if name[1:] else name
    return bool(ending) and any(re.fullmatch(f"{re.escape(name[:-1])}{ending}", x) for x in labels)


def _above_numbers(row: Row, below: list[Row], first: int = 0) -> set[str]:
    """What the row holds above columns of numbers or dates: "words", "data", both or neither."""
    found, others = set(), [other.cells for other in below if other.cells != row.cells]
    for index, cell in enumerate(row.cells[first:50], first):
        own = [x for other in others for x in other[index : index + 1] if x]
        if own and all(is_value(x) or is_date(x) for x in own):
            is_data = is_number(cell) or is_date(cell)
            found.add("data" if is_data else "" if is_value(cell) else "words")
    return found - {""}


def find_names(head: Head) -> tuple[list[str], list[Row]]:
    """Return the column names of an edge table, or an empty list, and its first rows of data."""
    state, (first, *below) = head.text.state, head.rows
    asked = state.options.header
    if asked is None and not _names_columns(head, 0):
        for names in head.commented_names():
            as_row = replace(head, rows=[first._replace(cells=names), *head.rows])
            if len(names) == head.width and _names_columns(as_row, 0):
                state.decide("header", "a comment", "it names the ends")
                return names, head.rows
    is_header, evidence = (asked, ASKED) if asked is not None else _is_header(head, first, below)
    state.decide("header", f"line {first.place.line}" if is_header else "none", evidence)
    if not is_header:
        return [], head.rows
    # R does not name its column of row names, which it quotes.
    is_short = bool(below) and all(len(row.cells) == len(first.cells) + 1 for row in below)
    if is_short and len({row.cells[0] for row in below if row.cells[0].isdigit()}) == len(below):
        is_quoted = head.text.data.startswith(b'"', below[0].place.offset)
        if is_quoted or not any(is_value(cell) for row in below for cell in row.cells[1:3]):
            return ["", *first.cells], below
    return first.cells, below


def _is_header(head: Head, row: Row, below: list[Row]) -> tuple[bool, str]:
    """Return whether the first row is a header, and the evidence. Ask if there is none."""
    cells, names, above = row.filled, row.filled[:2], _above_numbers(row, below)
    is_data = not _above_numbers(row, below, first=2)
    if _names_columns(head, 0):
        return True, "it has the names of the ends"
    if above == {"words"} and not (is_data and head.recurs(row)):
        return True, "it has words above numbers"
    is_indexed = not row.cells[0] and all(other.cells[0] for other in below)
    is_counting = cells == [str(i) for i in range(len(cells))] and not above
    if below and len(cells) > 1 and (is_indexed or is_counting):
        return True, "pandas writes a header so"
    is_named = bool(end_pairs(cells[:2] if below else cells))
    is_alone = not below and (any(map(is_number, cells)) or not is_named)
    if len(cells) < 2 or is_alone or above == {"data"} or all(map(is_number, cells)):
        return False, "the first row is like the others"
    labels = {cell for other in below for cell in other.filled[:4] if not is_value(cell)}
    if not is_named and head.recurs(row):
        return False, "the labels of the first row come again"
    if _heads_categories(row, below):
        return True, "it has a word above a column of few values"
    are_codes = len(below) > 4 and all(x.isupper() or re.search(r"\d", x) for x in labels)
    are_words = all(re.fullmatch(r"[^\W\d]?[^\W\dA-Z]++([ _.-]\w+)*|[a-z]", x) for x in cells)
    is_pair = any(not _has_siblings(cells[a], labels) for a, _ in end_pairs(cells, any_noun=True))
    is_pair = is_pair or sum(map(is_kind_of_vertex, cells)) > 1
    if not is_named and (is_pair or (are_words and are_codes)):
        return True, "its words are unlike the labels"
    shapes = set(map(_shape, names))
    is_letters = max(map(len, [*labels, *names])) == 1 and "".join(names) not in ("xy", "pq", "st")
    is_coded = all("0" in shape for shape in shapes)
    if not is_named and shapes <= set(map(_shape, labels)) and (is_letters or is_coded):
        return False, "the first row is like the others"
    doubt = f"is {shown(head.delimiter.join(cells))} a header, or an edge?"
    choices = (({"header": answer}, "") for answer in (True, False))
    raise head.text.state.ask(doubt, *choices, line=row.place.line)


def _heads_categories(row: Row, below: list[Row]) -> bool:
    """Whether a column repeats a few values in many rows, and the first row has none of them."""
    if len(row.filled) < 3 or len(below) < 20 or any(map(is_value, row.filled)):
        return False
    columns = map(set, zip(*(other.cells for other in below), strict=False))
    pairs = zip(row.cells, columns, strict=False)
    return any(name not in values and 10 * len(values) <= len(below) for name, values in pairs)


def _shape(label: str) -> str:
    """The pattern of a label's characters: "Tp53" and "Mdm2" are both "Aa0"."""
    return re.sub(r"\d+", "0", re.sub(r"[a-z]+", "a", re.sub(r"[A-Z]+", "A", label)))
