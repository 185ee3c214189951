"""Chooses the two columns of a table that hold the ends of its edges, if no option names them.

Known names in the header decide. Otherwise the first two columns that can hold labels are the ends,
unless the values suggest another pair too. Then it asks.
"""

from collections.abc import Callable, Collection
from itertools import combinations

from rootcount.graph.building.log import Answer
from rootcount.readers.column_names import Pair, content_by_name, end_pairs, is_kind_of_vertex
from rootcount.readers.state import ReadState
from rootcount.readers.tables.table import MAX_COLUMNS, Profile, Table

#: With fewer rows, columns look like ends by chance, so any pair that is as good is a rival.
_FEW_ROWS = 20


class _EndPair:
    """Two columns taken as the ends, and how much the sampled rows then look like a graph."""

    def __init__(self, table: Table, pair: Pair) -> None:
        self.pair, self.columns = pair, list(map(table.profile, pair))
        a, b = self.columns
        #: The labels that are in both columns, as a share of all.
        self.shared = len(a.labels & b.labels) / max(len(a.labels | b.labels), 1)
        self.is_alike, self.is_text = (
            a.kind == b.kind or self.shared > 0,
            a.kind == b.kind == "text",
        )
        #: From 0 to 1, how much their ranges overlap. For words, one shared label makes it 1.
        self.likeness = float(self.shared > 0)
        #: How far one column's lowest number lies above twice the other's highest.
        self.gap = 0.0
        if a.numbers and b.numbers and "text" not in (a.kind, b.kind):
            lows, highs = (sorted((pick(a.numbers), pick(b.numbers))) for pick in (min, max))
            self.likeness = max(self.shared, (highs[0] - lows[1] + 1) / (highs[1] - lows[0] + 1))
            self.gap = lows[1] - 2 * highs[0]
        rows = [(row[pair[0]], row[pair[1]]) for row in table.sample if max(pair) < len(row)]
        arcs = {(u, v) for u, v in rows if u != v}
        numbers: dict[str, int] = {}
        #: The rows with their labels renumbered. Columns of ids and of names give the same list.
        self.structure = [numbers.setdefault(label, len(numbers)) for row in rows for label in row]
        self.loops = sum(u == v for u, v in rows)
        #: The number of rows that are loops or repeats, with directions and then without.
        self.faults = len(rows) - len(arcs)
        self.undirected_faults = len(rows) - len(set(map(frozenset, arcs)))

    def columns_beside(self, other: "_EndPair") -> list[Profile]:
        """This pair's columns that the other pair does not use."""
        return [own for own in self.columns if own not in other.columns]


def choose_ends(table: Table, state: ReadState, taken: Collection[int]) -> tuple[Pair, str]:
    """Return the columns of the ends and the evidence. The columns in `taken` have another use."""
    if table.is_declared:
        return (0, 1), "its format puts them first"
    named = _by_name(table)
    pairs = named or _by_value(table, taken)
    choices: list[Answer] = [({"ends": table.keys(pair)}, "") for pair in pairs]
    doubt = "which columns are the two ends of an edge?"
    decimals = [index for index in pairs[0] if table.profile(index).kind == "decimals"]
    if not named and not state.options.format and _lists_neighbours(table):
        header = {"header": True} if table.names else {}
        choices.insert(0, ({"format": "adjlist", **header}, "each row lists neighbours"))
    elif len(pairs) == 1 and (named or state.options.format or not decimals):
        return pairs[0], "they have the usual names" if named else "nothing speaks for others"
    elif len(pairs) == 1:
        doubt = f"column {table.called(decimals[0])} holds decimals. Are they the ends of edges?"
    raise state.ask(doubt, *choices)


def _lists_neighbours(table: Table) -> bool:
    """Whether each row has a vertex of its own, followed by several others of the first column."""
    own = table.profile(0)
    if not table.is_text or table.width < (3 if own.kind == "text" else 4) or not own.is_distinct:
        return False
    rows = [[cell for cell in row if cell] for row in table.sample]
    are_known = all(own.labels.issuperset(row) and len(set(row)) == len(row) for row in rows)
    return are_known and len(rows) > table.width and any(len(row) > 2 for row in rows)


def _by_name(table: Table) -> list[Pair]:
    """The pairs that the header names as ends, with rivals if "Source" may mean the evidence."""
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
    roles = end_pairs(table.names, any_noun=True)
    columns = _label_columns(table, taken, [index for pair in roles for index in pair])
    if len(columns) == 2:
        a, b = columns
        is_reversed = (b, a) in roles or table.profile(a + 1).labels in ({"<-"}, {"←"})
        return [(b, a) if is_reversed else (a, b)]
    first, *others = (_EndPair(table, pair) for pair in combinations(columns, 2))
    # Names such as "city_1" and "city_2", or "plant" and "insect", speak for their columns.
    things = [index for index in columns if is_kind_of_vertex(table.name(index))]
    named = {frozenset(pair): pair for pair in (*combinations(things, 2), *roles)}
    is_named = {each: frozenset(each.pair) in named for each in (first, *others)}
    rivals = [
        other
        for other in others
        if (is_named[other] and not first.shared)
        or (is_named[other] >= is_named[first] and _is_rival(other, first, table))
    ]
    candidates = sorted([first, *rivals], key=lambda each: (-each.likeness, each.faults))
    if len(table.sample) >= _FEW_ROWS:
        candidates = _without_equivalents(candidates)
    linked = [each for each in candidates if each.is_text and each.shared]
    if not first.shared and len(linked) == 1 and sorted(linked[0].pair) in map(sorted, roles):
        candidates = linked
    elif len(candidates) > 1 and _is_passed_over(first, candidates, len(table.sample)):
        del candidates[1:]
    return [named.get(frozenset(each.pair), each.pair) for each in candidates]


def _without_equivalents(candidates: list[_EndPair]) -> list[_EndPair]:
    """Keep the first of any pairs that give the same graph under other labels, as ids and names."""
    return [
        each
        for place, each in enumerate(candidates)
        if not each.shared or all(each.structure != other.structure for other in candidates[:place])
    ]


def _label_columns(table: Table, taken: Collection[int], named: list[int]) -> list[int]:
    """The columns that can hold labels. Others are ruled out in turn, until only two remain."""
    columns = sorted({*range(min(table.width, MAX_COLUMNS)), *named})
    profile, name = table.profile, table.name
    said = {index: content_by_name(name(index)) for index in columns}
    tests: list[Callable[[int], object]] = [
        lambda i: not name(i) and (not profile(i).labels or (i == 0 and any(table.names))),
        lambda i: i in taken or profile(i).kind in ("dict", "dates"),
        lambda i: profile(i).kind == "text" and not "".join(profile(i).labels).strip("-+<>=|→←"),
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
    """Whether another pair of columns is as plausible for the ends as the first pair."""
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
    """Whether `other` avoids a counter, time or constant in the first pair, unless it is a star."""
    if not first.faults and any(column.is_constant for column in first.columns):
        return False
    own = first.columns_beside(other)
    return any(c.is_counter or c.is_constant or c.kind == "times" for c in own)


def _are_weights(other: _EndPair, first: _EndPair) -> bool:
    """Whether a short table's third column plainly holds weights: of a cycle, a star, or all 1."""
    (a, b), last, rows = first.columns, other.columns[1], len(first.columns[0].numbers)
    is_cycle = first.shared == 1 and not other.shared and not last.is_constant
    is_unit = last.labels == {"1"} and len(a.labels & b.labels) > 1
    is_star = a.is_constant and b.numbers == [a.numbers[0] + 1 + i for i in range(rows)]
    return rows > 2 and not first.loops and (is_cycle or is_unit or (is_star and other.shared < 1))


def _is_passed_over(first: _EndPair, readings: list[_EndPair], rows: int) -> bool:
    """Whether the first pair holds times, row numbers or a constant, and just one rival fits."""
    best, second, *more = readings
    own = first.columns_beside(best)
    if not best.shared or best.loops or not own:
        return False
    if best.is_text or (own[0].kind == "times" and not first.is_alike and not more):
        is_filler = (c.kind != "text" or c.is_constant or c.is_counter for c in own)
        return not first.shared and not second.shared and all(is_filler)
    is_clear = rows >= _FEW_ROWS and second.likeness < min(1 / 2, best.likeness - 1 / 4)
    return is_clear and _drops_filler(best, first)
