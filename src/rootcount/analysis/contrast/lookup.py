"""What the user says of each graph, such as its group or its age.

It takes the graphs' names, and a column of the table, a dict, a sequence or the graphs' folders.
It gives the value of each graph as text, whichever of these it came from.
"""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

from rootcount.analysis.contrast.roster import Entry, Names, cell_text, is_table, roster_of
from rootcount.errors import AmbiguityError, Choice, InputError
from rootcount.graph.building.values import is_number
from rootcount.system.notes import counted, note, shown

#: An empty cell, as R, NumPy, pandas, BIDS and Excel write one.
_MISSING = ("NA", "na", "NaN", "nan", "<NA>", "n/a", "N/A", "#N/A", "#n/a")


class Variable(NamedTuple):
    name: str
    #: The value of each graph that is named, by its place, in the order in which they were listed.
    #: A missing value is empty.
    cells: dict[int, str]
    #: The names that were listed, and fit no graph.
    unused: list[str]


class Lookup:
    def __init__(self, graphs: Sequence[str], groups: Any, asked: Sequence[Any]) -> None:
        """`groups` is the argument of `contrast`, and `asked` has those that may name a column."""
        self._names, self._groups = Names(graphs), groups
        columns = [str(each) for each in asked if is_column(each)]
        self._roster = roster_of(groups, self._names, columns) if is_table(groups) else None
        self._used: list[list[Entry]] = []

    def variable(self, given: Any, option: str, name: str | None = None) -> Variable:
        """The values that the argument `option` was `given`: a column, a dict or a sequence."""
        if option == "score" and self._groups is not None and self._roster is None:
            raise InputError("give groups or a score, not both; the other can be a covariate")
        if not is_column(given):
            return self._variable(name or option, _given(given, self._names, name or option))
        if self._roster is None:
            raise InputError(
                f"--{option} ({option}=) names a column of the table of groups, and none was "
                "given; add --groups FILE (groups=)"
            )
        self._used.append(entries := self._roster.entries(str(given), option))
        return self._variable(name or str(given), entries)

    def groups(self, by: str | int | None) -> Variable:
        """Call it last, since the columns that other options name do not hold the groups."""
        if by is not None:
            return self.variable(by, "by")
        if self._groups is None:
            return self._variable("group", _by_folder(self._names.names))
        if (roster := self._roster) is None:
            return self._variable("group", _given(self._groups, self._names, "groups"))
        header = dict(enumerate(roster.header))
        columns = {
            header.get(j) or str(j + 1): roster.entries(str(j + 1), "by")
            for j in roster.filled_columns()
            if j != roster.key and (j > roster.key or header.get(j) or not header)
        } or {"group": roster.entries(None, "by")}
        left = {name: each for name, each in columns.items() if each not in self._used} or columns
        left = {name: each for name, each in left.items() if name.casefold() == "group"} or left
        if len(left) == 1:
            return self._variable(*left.popitem())
        choices = sorted(
            map(self._choice, left, left.values()), key=lambda c: "by" not in c.options
        )
        doubt = f"{roster.source}: which column should the graphs be compared by?"
        raise AmbiguityError(doubt, choices, "rc.contrast")

    def _choice(self, column: str, entries: list[Entry]) -> Choice:
        values = list(dict.fromkeys(filter(None, self._variable(column, entries).cells.values())))
        if values[2:] and all(map(is_number, values)):
            return Choice({"score": column}, f"a number for each graph: {some(values)}")
        return Choice({"by": column}, f"{counted(len(values), 'group')}: {some(values)}")

    def _variable(self, name: str, entries: list[Entry]) -> Variable:
        unused = [each.graph for each in entries if not self._names.matching(each.graph)]
        return Variable(name, _assigned(entries, self._names, name), list(filter(None, unused)))

    def check_covered(self, variable: Variable, noun: str) -> None:
        """Refuse a graph that is not listed, since its name may be misspelt."""
        unused, graphs = variable.unused, self._names.names
        if lacking := [name for place, name in enumerate(graphs) if place not in variable.cells]:
            others = f", and no graph is called {some(unused)}" if unused else ""
            raise InputError(
                f"no {noun} is given for {counted(len(lacking), 'graph')}, {some(lacking)}{others}"
                f"; list each graph by its name, with the {noun} NA to leave it out"
            )
        if unused:
            note(f"found no graph for {counted(len(unused), 'name')} with a {noun}: {some(unused)}")


def is_column(given: object) -> bool:
    return isinstance(given, str | int) and not isinstance(given, bool)


def goes_by_name(given: Any) -> bool:
    """Whether an argument such as `groups` finds graphs by their names, not by their order."""
    if hasattr(given, "keys") and not is_table(given):
        return all(isinstance(key, str) for key in given.keys())  # noqa: SIM118
    return given is None or isinstance(given, int) or is_table(given)


def _by_folder(graphs: Sequence[str]) -> list[Entry]:
    entries = [Entry("the folders", name, name.rpartition("/")[0]) for name in graphs]
    if loose := [entry.graph for entry in entries if not entry.value]:
        raise InputError(
            f"no group is known for {some(loose)}; give a table of the graphs and their groups "
            "with --groups FILE (groups=), or put each group's graphs in a folder of their own"
        )
    return entries


def _given(given: Any, names: Names, option: str) -> list[Entry]:
    """From a dict or a pandas Series, by name, or from a sequence, in the order of the graphs."""
    is_series = hasattr(type(given), "iloc") and not is_table(given)
    if isinstance(given, Mapping) or (is_series and _is_keyed(given, names)):
        return [Entry(option, cell_text(key), cell_text(value)) for key, value in given.items()]
    if not isinstance(given, Iterable) or isinstance(given, Set | bytes) or is_table(given):
        takes = "a table" if option == "groups" else "the name of a column"
        raise InputError(f"{option} takes {takes}, a dict or a sequence, not {shown(given)}")
    values = given.tolist() if hasattr(given, "tolist") else list(given)
    if len(values) != len(names.names):
        raise InputError(
            f"{option} has {counted(len(values), 'value')} for {len(names.names):,} graphs; "
            "give one for each, in their order, or a dict by name"
        )
    return [Entry(option, *pair) for pair in zip(names.names, map(cell_text, values), strict=True)]


def _is_keyed(series: Any, names: Names) -> bool:
    """Whether its index names graphs. One that was left by filtering a frame only numbers rows."""
    keys = series.index
    return keys.dtype.kind != "i" or (
        len(keys) >= len(names.names)
        and len({p for key in keys for p in names.matching(str(key))}) == len(names.names)
    )


def _assigned(entries: list[Entry], names: Names, noun: str) -> dict[int, str]:
    """The value of each graph that is named, by its place, in the order of the entries."""
    found: dict[int, Entry] = {}
    for entry in entries:
        # What looks the same is the same, whatever its kinds of spaces and accents.
        value = " ".join(unicodedata.normalize("NFC", entry.value).split())
        entry = entry._replace(value="" if value in _MISSING else value)
        matches = names.matching(entry.graph)
        if matches[1:]:
            raise InputError(
                f"{entry.where}: the name {shown(entry.graph)} matches {len(matches):,} graphs, "
                f"{some([names.names[place] for place in matches])}; give each a row with its "
                "whole name"
            )
        for place in matches:
            if (first := found.setdefault(place, entry)).value != entry.value:
                there = "" if first.where == entry.where else f" at {first.where}"
                raise InputError(
                    f"{entry.where}: the graph {shown(names.names[place])} is listed twice, with "
                    f"{shown(noun)} as {shown(entry.value)} here and {shown(first.value)}{there}"
                )
    return {place: entry.value for place, entry in found.items()}


def some(names: Sequence[str]) -> str:
    """The first few, for a message."""
    more = f" and {len(names) - 3:,} more" if names[3:] else ""
    return ", ".join(shown(name, 100) for name in names[:3]) + more
