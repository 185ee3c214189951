"""Which character separates the cells of a table. The file's name is no guide."""

import re
from itertools import islice

from rootcount.graph.labels import is_integer
from rootcount.readers.layout import ASKED
from rootcount.readers.numbers import is_number
from rootcount.readers.table.names import known_ends
from rootcount.readers.table.rows import SPACE, Dialect, is_hashtag
from rootcount.readers.text import Text

# From the least likely to be part of a label to the most.
_NAMES = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "'|'", SPACE: "space"}
DELIMITERS = tuple(_NAMES)
_SAMPLE = 100

_Cells = list[list[str]]


def find_dialect(text: Text) -> Dialect:
    delimiter = text.options.delimiter or find_delimiter(text)
    if "sheet" not in text.layout.choices:
        evidence = ASKED if text.options.delimiter else "it explains the first rows best"
        text.layout.choose("delimiter", _NAMES.get(delimiter, repr(delimiter)), evidence)
    # A label that starts with "#" shows itself in the second column, where no comment starts.
    second = (cell for row in _split(_sample(text), delimiter) for cell in row[1:2])
    return Dialect(delimiter, hashtags=any(map(is_hashtag, second)))


def hinted_delimiter(text: Text) -> str | None:
    """The delimiter of a workbook's sheet, or of a first line that Excel understands."""
    first = next(iter(_sample(text)), "")
    return (
        first[4] if len(first) == 5 and first.lower().startswith("sep=") else text.options.delimiter
    )


def find_delimiter(text: Text) -> str:
    if hint := hinted_delimiter(text):
        return hint
    lines = _sample(text)
    splits = {delimiter: _split(lines, delimiter) for delimiter in _NAMES}
    candidates = [each for each in _NAMES if each != "," or not _has_decimal_commas(splits)]
    if _is_only_in_labels(splits, candidates):
        candidates.remove(SPACE)
    best = max(candidates, key=lambda delimiter: _evidence(delimiter, splits[delimiter]))
    by_tab, by_space = splits["\t"], splits[SPACE]
    # Where the two agree so far, a label with a space in it may still come.
    agree = [
        len(tabbed) > 1 and tabbed == row for tabbed, row in zip(by_tab, by_space, strict=True)
    ]
    if best == "\t" or (best == SPACE and _most(by_tab, agree)):
        return SPACE if _mixes_tabs_and_spaces(by_tab, by_space) else "\t"
    if best == SPACE and not _has_known_header(by_space):
        _note_rival(text, splits)
    return best


def _is_only_in_labels(splits: dict[str, _Cells], candidates: list[str]) -> bool:
    """Whether the first row has no space, and another delimiter cuts it and all below it."""
    is_whole = any(len(row) == 1 for row in splits[SPACE][:1])
    return is_whole and any(all(len(row) > 1 for row in splits[each]) for each in candidates)


def _has_decimal_commas(splits: dict[str, _Cells]) -> bool:
    """Whether another delimiter cuts most rows into cells of which only numbers hold a comma."""
    for delimiter, rows in splits.items():
        with_commas = [row for row in rows if any("," in cell for cell in row)]
        passed = [
            len(row) > 1
            and all(is_number(cell) and cell == cell.strip(",") for cell in row if "," in cell)
            for row in with_commas
        ]
        if delimiter != "," and _most(with_commas, passed):
            return True
    return False


def _note_rival(text: Text, splits: dict[str, _Cells]) -> None:
    for rival in "\t;,":
        firsts = [row[0] for row in splits[rival] if len(row) > 1]
        if _most(
            splits[rival], [SPACE in cell and not re.search(r" \{|^\(", cell) for cell in firsts]
        ):
            text.note(
                None,
                f"took spaces as the delimiter, though the lines also hold a {_NAMES[rival]}. "
                f"If the labels have spaces in them, give --delimiter {_NAMES[rival]}.",
            )
            return


def _are_linked(first: list[str], second: list[str]) -> bool:
    """Whether two columns share a label, as the two ends of a graph's edges nearly always do."""
    return bool(set(first) & set(second) - {""})


def _sample(text: Text) -> list[str]:
    lines = (line for _, line in text.filled_lines() if line.strip(' \t,;|"'))
    dialect = Dialect(SPACE, hashtags=True)
    sample = [
        line[:10_000] for line in islice((x for x in lines if not dialect.is_comment(x)), _SAMPLE)
    ]
    # A line such as "#a,b" may be a row or a comment, so it only counts where most are like it.
    plain = [line for line in sample if not is_hashtag(line.lstrip())]
    return plain if 2 * len(plain) > len(sample) else sample


def _split(lines: list[str], delimiter: str) -> _Cells:
    dialect = Dialect(delimiter)
    rows = (dialect.split(line) or dialect.split(line + '"') or [] for line in lines)
    return [[cell for cell in row if cell] for row in rows]


def _evidence(delimiter: str, rows: _Cells) -> tuple[int, ...]:
    """How well a delimiter explains the rows, the weightiest sign first."""
    split = [row for row in rows if len(row) > 1]
    if delimiter == SPACE and _most(rows, [_pads_another_delimiter(row) for row in split]):
        return ()
    splits_most = 2 * len(split) > len(rows)
    integers = _most(rows, [is_integer(row[0]) and is_integer(row[1]) for row in split])
    linked = _are_linked([row[0] for row in split], [row[1] for row in split])
    even = len({len(row) for row in split[1:]}) <= 1
    if delimiter == "\t":
        linked = even = True  # A tab is hardly ever part of a label.
    elif delimiter == SPACE:
        # Names of several words would also pass these tests, unless only data follows them.
        linked, even = linked and all(_is_data(row[2:]) for row in split[1:]), False
        integers = integers or (splits_most and linked)
    return (
        _has_known_header(rows),
        integers,
        splits_most,
        splits_most and linked,
        splits_most and even,
        0 if splits_most else len(split),
    )


def _is_data(words: list[str]) -> bool:
    """Whether the words are numbers, or the attributes that NetworkX writes after an edge."""
    return all(map(is_number, words)) or words[0].startswith("{")


def _pads_another_delimiter(words: list[str]) -> bool:
    return words[0].endswith((",", ";", "|")) or words[1].startswith((",", ";", "|"))


def _has_known_header(rows: _Cells) -> bool:
    """Whether a row names the ends, and is no sentence above rows of another shape."""
    for index, row in enumerate(rows[:10]):
        below = rows[index + 1 :]
        if known_ends(row) and (not below or _most(below, [len(other) > 1 for other in below])):
            return not below or any(abs(len(other) - len(row)) <= 1 for other in below)
    return False


def _mixes_tabs_and_spaces(by_tab: _Cells, by_space: _Cells) -> bool:
    """Whether some rows have spaces where the others have tabs, as after editing by hand."""
    pairs = list(zip(by_tab, by_space, strict=True))
    labels = {cell for tabbed, _ in pairs if len(tabbed) > 1 for cell in tabbed}
    untabbed = [spaced for tabbed, spaced in pairs if len(tabbed) == 1 < len(spaced)]
    return all(tabbed == spaced for tabbed, spaced in pairs if len(tabbed) > 1) and any(
        known_ends(row) == (0, 1) or all(cell in labels or is_integer(cell) for cell in row[:2])
        for row in untabbed
    )


def _most(rows: _Cells, passed: list[bool]) -> bool:
    return 2 * sum(passed) > len(rows)
