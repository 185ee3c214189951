"""Which two columns of an edge table hold the ends, where no option says."""

import re
from itertools import combinations

from rootcount.readers.layout import Layout
from rootcount.readers.numbers import is_fraction, is_value
from rootcount.readers.table.names import (
    could_name_ends,
    is_kind_of_vertex,
    known_pairs,
    names_ends,
    weight_columns,
)
from rootcount.readers.table.sample import MAX_COLUMNS, Excerpt, Pair
from rootcount.system.notes import shown

IN_DOUBT = "they come first, but others could be meant"
#: Arrows and signs.
_MARK = re.compile(r"[-+<>=|→]+")


def likely_ends(sample: Excerpt, layout: Layout, taken: set[int]) -> tuple[Pair, str]:
    """The ends and the evidence for them. The columns in `taken` hold something else."""
    named = known_pairs(sample.names)
    return _named_ends(sample, layout, named) if named else _first_columns(sample, layout, taken)


def _named_ends(sample: Excerpt, layout: Layout, named: list[Pair]) -> tuple[Pair, str]:
    """The likeliest of the pairs that have usual names. "Source" may also be a source of data."""
    first = a, b = named[0]
    others = [] if sample.overlap(first) else _other_sources(sample, a, b)
    contenders = [pair for pair in named if set(pair) & set(first)]
    if a != b - 1:
        # As in `Drug, Target, Source`, or where the labels themselves show another pair.
        contenders += [
            (c, b)
            for c, _ in others
            if (sample.overlap((c, b)) and sample.kind(c) == "text")
            or (a > b == c + 1 and is_kind_of_vertex(sample.names[c], but=("id", "name")))
        ]
    best = max(contenders, key=lambda pair: (sample.overlap(pair) > 0, pair[1] == pair[0] + 1))
    rivals = [pair for pair in (*named, *others) if pair != best]
    if not rivals and names_ends(sample.names):
        return best, "they have the usual names"
    _note_choice(sample, layout, best, next(iter(rivals), None))
    return best, "of the columns that could be, they fit best"


def _other_sources(sample: Excerpt, source: int, target: int) -> list[Pair]:
    """The pairs in which another column could stand for a source that shares no label."""

    def could_be(column: int) -> bool:
        pair, name = (column, target), sample.names[column]
        if not name or sample.kind(column) != sample.kind(target):
            return False
        is_beside = column == target - 1 and (source > target or is_kind_of_vertex(name))
        is_linked = sample.overlap(pair) > 0 and sample.kind(column) == "text"
        return (is_beside or is_linked) and 2 * sample.faults(pair) <= len(sample.rows)

    columns = range(min(len(sample.names), MAX_COLUMNS))
    return [(c, target) for c in columns if c not in (source, target) and could_be(c)]


def _first_columns(sample: Excerpt, layout: Layout, taken: set[int]) -> tuple[Pair, str]:
    """The first two columns in use, with a note if others could be meant."""
    names = sample.names
    if sum(map(bool, names)) > 1:
        used = [index for index, name in enumerate(names) if name]
    else:
        used = [index for index in range(min(sample.width, 100)) if sample.column(index)]
    # What follows the brace of NetworkX's attributes belongs to them.
    braces = [i for i in used[2:] if "".join(sample.column(i)[:1]).startswith(("{'", "{}"))]
    used = [index for index in used if names or not braces or index <= braces[0]]
    marks = {i for i in used if _MARK.fullmatch("".join(sample.column(i)))}
    for spare in (taken, set(weight_columns(names)), marks):
        if len(rest := [index for index in used if index not in spare]) >= 2:
            used = rest
    used = used[:MAX_COLUMNS] if len(used) >= 2 else [0, 1]
    ends = used[0], used[1]
    is_open = len(used) > 2 and not sample.is_declared
    if is_open and (better := _better_ends(sample, used, layout.options.two_mode)):
        pair, reason = better
        _note_choice(sample, layout, pair, ends, f", since {reason}")
        return pair, reason
    if layout.options.format not in ("edges", "edge_index") and not sample.is_declared:
        _refuse_decimals(sample, layout, used)
    if len(used) == 2:
        return ends, "no other column could be"
    if sample.is_declared:
        return ends, "the first comment names KONECT's layout"
    rivals = [pair for pair in combinations(used, 2) if _is_rival(sample, ends, pair)]
    rival = max(rivals, key=sample.overlap, default=None)
    is_free = layout.options.format is None
    # Beside three columns, the note on dropped weights already says which are the ends.
    is_odd = any(map(sample.filler if len(used) > 3 else sample.holds_times, ends))
    is_odd &= not set(map(sample.kind, ends)).isdisjoint(map(sample.kind, used[2:]))
    if names or rival or is_odd or (is_free and sample.width > 3 and other_shapes(sample, layout)):
        _note_choice(sample, layout, ends, rival)
        return ends, IN_DOUBT
    return ends, "they come first, and no others fit as well"


def _better_ends(sample: Excerpt, used: list[int], two_mode: bool) -> tuple[Pair, str] | None:
    """Other ends than the first two columns, if there are clearly better ones; and why."""
    first = used[0], used[1]
    if not any(map(sample.filler, first)):
        return None if two_mode else _linked(sample, used)
    sample = sample.widened()
    fillers = {index: sample.filler(index) for index in used}
    could_be = [
        index
        for index in used
        if sample.kind(index) and fillers[index] not in ("times", "measures", "remarks")
    ]

    def fitness(pair: Pair) -> tuple[bool, int, float]:
        is_named = could_name_ends(*map(sample.name, pair))
        simple = 1 - sample.faults(pair) / len(sample.rows)
        return (
            is_named,
            [fillers[index] for index in pair].count(None),
            sample.overlap(pair) * simple,
        )

    for pair in sorted(combinations(could_be, 2), key=fitness, reverse=True):
        for index in first:
            if fillers[index] and index not in pair and _beats(sample, pair, first, index):
                return pair, f"column {sample.called(index)} holds {fillers[index]}"
    return None if two_mode else _linked(sample, used)


def _linked(sample: Excerpt, used: list[int]) -> tuple[Pair, str] | None:
    """Columns that share most of their labels, where the first two share none."""
    first = used[0], used[1]
    if sample.overlap(first) or len(sample.rows) < 3:
        return None
    # Numbers may meet by chance, so they only beat a number beside a word.
    kinds = ("text",) if len(set(map(sample.kind, first))) == 1 else ("text", "integer")
    labels = [index for index in used if sample.kind(index) in kinds and not sample.filler(index)]
    for pair in combinations(labels, 2):
        if sample.overlap(pair) >= 1 / 2 and 10 * sample.faults(pair) < len(sample.rows):
            return pair, "they share labels, and the first two do not"
    return None


def _beats(sample: Excerpt, pair: Pair, first: Pair, filler: int) -> bool:
    """Whether a pair of columns is likelier than the first two, of which one may be a filler."""
    if sample.is_dated(filler) or could_name_ends(*map(sample.name, pair)):
        return True
    own, other = sample.overlap(first), sample.overlap(pair)
    if all(sample.kind(index) == "text" for index in pair):
        is_unlike = all(i in pair or sample.holds_times(i) for i in first if i != filler)
        is_unlike &= sample.kind(filler) != "text" and not any(map(sample.filler, pair))
        return other > own or (is_unlike and not own)
    # Numbers also meet by chance, as a star's leaves and its weights do.
    if sample.filler(filler) in ("times", "measures", "remarks"):
        return other > own
    leaves, parents = sorted((set(sample.column(index)) for index in first), key=len, reverse=True)
    is_tree = len(leaves) == len(sample.rows) and len(parents - leaves) <= 1
    if other > 0 and _span_alike(sample, pair):
        return True
    if is_tree and not sample.faults(first):
        is_numbered_star = len(parents) == 1 and _is_range(leaves | parents)
        is_simple = not sample.faults(pair, directed=False)
        return other > max(own, 1 / 2) and is_simple and not is_numbered_star
    # Row numbers meet any small labels, so what they share with them says little.
    is_no_worse = sample.faults(pair) < sample.faults(first) or other >= 1 / 2
    return other > own or (other > 0 and is_no_worse and sample.filler(filler) == "row numbers")


def _is_range(labels: set[str]) -> bool:
    return any(labels == set(map(str, range(start, start + len(labels)))) for start in (0, 1))


def _span_alike(sample: Excerpt, pair: Pair) -> bool:
    """Whether two columns draw on one large range, where few of the sample's labels can meet."""
    if any(sample.kind(index) != "integer" for index in pair):
        return False
    a, b = sorted(max(map(int, sample.column(index))) for index in pair)
    return len(sample.rows) > 100 and a > 1000 and 5 * a > 4 * b


def _is_rival(sample: Excerpt, ends: Pair, pair: Pair) -> bool:
    """Whether other columns could be the ends, in place of the first two."""
    kinds = {sample.kind(index) for index in pair}
    fewest = min(
        (set(sample.column(index)) for index in pair if index not in ends), key=len, default=None
    )
    if fewest is None or None in kinds:
        return False
    if not (overlap := sample.overlap(ends)):
        # The first rows of a sorted list share no label either, but repeat their first ends.
        repeats = len(set(sample.column(ends[0]))) < len(sample.rows)
        if fewest == {"1"} and repeats and sample.kind(ends[0]) == sample.kind(ends[1]):
            return False
        return len(kinds) == 1 or sample.kind(pair[1]) == "text"
    if len(kinds) > 1 or (len(fewest) == 1 and (pair[0] in ends or fewest == {"1"})):
        return False
    is_as_simple = sample.faults(pair) <= sample.faults(ends)
    own = sample.overlap(pair)
    return own > 2 * overlap or (is_as_simple and (own > 0 or pair[0] not in ends))


def _refuse_decimals(sample: Excerpt, layout: Layout, used: list[int]) -> None:
    for index in used[:2]:
        cells = sample.column(index)
        if all(map(is_value, cells)) and (decimal := next(filter(is_fraction, cells), None)):
            others = [str(other + 1) for other in used if sample.kind(other)]
            likely = ",".join(others[:2]) if len(others) > 1 else f"{used[0] + 1},{used[1] + 1}"
            raise layout.error(
                None,
                f"column {sample.called(index)} holds decimals such as {shown(decimal)}, which "
                "are hardly the ends of edges. Name the columns that are, as with "
                f"{layout.option('ends', likely)}.{other_shapes(sample, layout)}",
            )


def other_shapes(sample: Excerpt, layout: Layout) -> str:
    """Sentences on what else a table of numbers with these sides could be."""
    height, width = len(sample.rows), sample.width
    if not height or not all(is_value(cell) for row in sample.rows for cell in row[1:100]):
        return ""
    shapes = ""
    if abs(height - width) <= (width > 2) or width > (2 if layout.options.two_mode else 5):
        shapes += f" If it is a matrix, use {layout.option('format', 'adjacency')}."
    if height == 2 < width and not sample.names:
        shapes += f" For two rows of ends, use {layout.option('format', 'edge_index')}."
    return shapes


def _note_choice(
    sample: Excerpt, layout: Layout, ends: Pair, rival: Pair | None, reason: str = ""
) -> None:
    other = f", such as {sample.called(*rival)}" if rival else ""
    layout.note(
        None,
        f"took the columns {sample.called(*ends)} as the ends of the edges{reason}. "
        f"For others{other}, "
        f"use {layout.option('ends', 'A,B')}.{other_shapes(sample, layout)}",
    )
