"""Which two columns of a table hold the ends of its edges, where no option says.

Known names settle it. Otherwise the ends are the first two columns that can hold labels, unless the
values speak for another pair. Then it asks.
"""

from collections.abc import Callable, Collection
from itertools import combinations

from rootcount.readers.column_names import Pair, content_by_name, end_pairs, is_kind_of_vertex
from rootcount.readers.state import ReadState
from rootcount.readers.tables.table import MAX_COLUMNS, Profile, Table

#: With fewer rows, columns look like ends by chance, so any pair that is as good is a rival.
_FEW_ROWS = 20


class _EndPair:
    """The sample as a list of edges between two columns."""

    def __init__(self, table: Table, pair: Pair) -> None:
        self.pair, self.columns = pair, list(map(table.profile, pair))
        a, b = self.columns
        #: The labels that are in both columns, as a share of all.
        self.shared = len(a.labels & b.labels) / max(len(a.labels | b.labels), 1)
        self.is_alike, self.is_text = (
            a.kind == b.kind or self.shared > 0,
            a.kind == b.kind == "text",
        )
        #: From 0 to 1, how far both draw on one range of numbers. Words never meet by chance.
        self.likeness = float(self.shared > 0)
        #: How far the numbers of one column lie beyond twice those of the other.
        self.gap = 0.0
        if a.numbers and b.numbers and "text" not in (a.kind, b.kind):
            lows, highs = (sorted((pick(a.numbers), pick(b.numbers))) for pick in (min, max))
            self.likeness = max(self.shared, (highs[0] - lows[1] + 1) / (highs[1] - lows[0] + 1))
            self.gap = lows[1] - 2 * highs[0]
        rows = [(row[pair[0]], row[pair[1]]) for row in table.sample if max(pair) < len(row)]
        arcs = {(u, v) for u, v in rows if u != v}
        self.loops = sum(u == v for u, v in rows)
        #: The loops and repeated arcs; and the loops and repeated edges.
        self.faults = len(rows) - len(arcs)
        self.undirected_faults = len(rows) - len(set(map(frozenset, arcs)))

    def columns_beside(self, other: "_EndPair") -> list[Profile]:
        return [own for own in self.columns if own not in other.columns]


def choose_ends(table: Table, state: ReadState, taken: Collection[int]) -> tuple[Pair, str]:
    """The ends and the evidence for them. The columns in `taken` hold something else."""
    if table.is_declared:
        return (0, 1), "its format puts them first"
    named = _by_name(table)
    pairs = named or _by_value(table, taken)
    doubt = "which columns are the two ends of an edge?"
    decimals = [index for index in pairs[0] if table.profile(index).kind == "decimals"]
    if len(pairs) == 1 and (named or state.options.format or not decimals):
        return pairs[0], "they have the usual names" if named else "nothing speaks for others"
    if len(pairs) == 1:
        doubt = f"column {table.called(decimals[0])} holds decimals. Are they the ends of edges?"
    raise state.ask(doubt, *(({"ends": table.keys(pair)}, "") for pair in pairs))


def _by_name(table: Table) -> list[Pair]:
    """The pairs that the header names as ends. "Source" may also be the source of the evidence."""
    pairs = end_pairs(table.names, any_noun=table.width == 2)
    if pairs in ([], [(0, 1)]) or table.width == 2:
        return pairs
    pairs = [pair for pair in pairs if table.profile(pair[0]).kind not in ("dates", "decimals")]
    if (linked := [pair for pair in pairs if _EndPair(table, pair).shared]) or not pairs:
        return linked + [pair for pair in pairs if {*pair}.isdisjoint(sum(linked, ()))]
    source, target = pairs[0]
    for column in range(min(table.width, MAX_COLUMNS) if source + 1 != target else 0):
        other, is_kind = _EndPair(table, (column, target)), is_kind_of_vertex(table.name(column))
        is_beside = column + 1 == target and other.is_alike and (source > target or is_kind)
        if column not in (source, target) and (is_beside or (other.is_text and other.shared)):
            pairs.insert(0, other.pair)
    return list(dict.fromkeys(pairs))


def _by_value(table: Table, taken: Collection[int]) -> list[Pair]:
    """The first pair of columns that can hold labels and its rivals, the likeliest first."""
    if len(columns := _label_columns(table, taken)) == 2:
        return [(columns[0], columns[1])]
    first, *others = (_EndPair(table, pair) for pair in combinations(columns, 2))
    # Names such as "city_1" and "city_2", or "plant" and "insect", speak for their columns.
    things = [index for index in columns if is_kind_of_vertex(table.name(index))]
    named = {frozenset(p): p for p in (*combinations(things, 2), *end_pairs(table.names, True))}
    is_named = frozenset(first.pair) in named
    rivals = [
        other
        for other in others
        if (frozenset(other.pair) in named and not first.shared)
        or (not is_named and _is_rival(other, first, table))
    ]
    readings = sorted([first, *rivals], key=lambda each: (-each.likeness, each.faults))
    if rivals and _is_passed_over(first, readings, len(table.sample)):
        del readings[1:]
    return [named.get(frozenset(each.pair), each.pair) for each in readings]


def _label_columns(table: Table, taken: Collection[int]) -> list[int]:
    """The columns that can hold labels. The tests apply in turn, as long as two columns stay."""
    columns, profile, name = list(range(min(table.width, MAX_COLUMNS))), table.profile, table.name
    said = [content_by_name(name(index)) for index in columns]
    tests: list[Callable[[int], object]] = [
        lambda i: not name(i) and (not profile(i).labels or (i == 0 and any(table.names))),
        lambda i: i in taken or profile(i).kind in ("dict", "dates"),
        lambda i: profile(i).kind == "text" and not "".join(profile(i).labels).strip("-+<>=|→"),
        lambda i: said[i] in ("weights", "distances", "times") and (i > 1 or len(name(i)) > 1),
        lambda i: profile(i).kind == "decimals" and (i > 1 or not _EndPair(table, (0, 1)).shared),
        lambda i: said[i] == "remarks" or (said[i] == "row numbers" and profile(i).is_distinct),
    ]
    for is_spare in tests:
        for index in columns[::-1]:
            if len(columns) > 2 and is_spare(index):
                columns.remove(index)
    return columns


def _is_rival(other: _EndPair, first: _EndPair, table: Table) -> bool:
    """Whether anything speaks for another pair of columns, in place of the first."""
    rows = len(table.sample)
    if not other.is_alike or (other.loops - first.loops) * 10 > rows:
        return False
    if not first.is_alike:
        return bool(other.likeness or other.faults <= first.faults or rows < _FEW_ROWS)
    is_timed = other.columns[1].kind == "times" != first.columns[1].kind
    if is_timed or (first.is_text and first.shared and not (other.is_text and other.shared)):
        return False
    if rows < _FEW_ROWS and other.undirected_faults <= first.faults:
        is_apart = first.gap <= 10 < other.gap
        return not (is_apart or (table.width == 3 and _are_weights(other, first)))
    if rows >= _FEW_ROWS and _drops_filler(other, first):
        return other.likeness >= min(first.likeness, 1 / 2)
    # Unrelated columns with one range have loops, where a log of contacts only has repeats.
    if other.likeness < 1 / 2 or (other.loops and not first.faults):
        return False
    return other.likeness > first.likeness + (-1 / 4 if other.faults < first.faults else 1 / 4)


def _drops_filler(other: _EndPair, first: _EndPair) -> bool:
    """Whether the first pair is no star, and alone has a counter, times or a constant."""
    if not first.faults and any(column.is_constant for column in first.columns):
        return False
    own = first.columns_beside(other)
    return any(c.is_counter or c.is_constant or c.kind == "times" for c in own)


def _are_weights(other: _EndPair, first: _EndPair) -> bool:
    """Whether a few rows are plainly a cycle or a star with weights, or have weights of 1."""
    (a, b), last, rows = first.columns, other.columns[1], len(first.columns[0].numbers)
    is_cycle = first.shared == 1 and not other.shared and not last.is_constant
    is_unit = last.labels == {"1"} and len(a.labels & b.labels) > 1
    is_star = a.is_constant and b.numbers == [a.numbers[0] + 1 + i for i in range(rows)]
    return rows > 2 and not first.loops and (is_cycle or is_unit or (is_star and other.shared < 1))


def _is_passed_over(first: _EndPair, readings: list[_EndPair], rows: int) -> bool:
    """Whether the first pair has times, row numbers or a constant, and one other pair is linked."""
    best, second, *more = readings
    own = first.columns_beside(best)
    if not best.shared or best.loops or not own:
        return False
    if best.is_text or (own[0].kind == "times" and not first.is_alike and not more):
        is_filler = (c.kind != "text" or c.is_constant or c.is_counter for c in own)
        return not first.shared and not second.shared and all(is_filler)
    is_clear = rows >= _FEW_ROWS and second.likeness < min(1 / 2, best.likeness - 1 / 4)
    return is_clear and _drops_filler(best, first)
