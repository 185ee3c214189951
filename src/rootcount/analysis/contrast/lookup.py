"""Find each graph's group, score, covariates and stratum in the arguments of `contrast`.

A value may come from a column of the table, a dict, a sequence or the graph's folder. This module
gives it as text in each case.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, NamedTuple

from rootcount.analysis.contrast.roster import (
    Entry,
    Names,
    column_of,
    entries_of,
    is_table,
    read_roster,
)
from rootcount.errors import AmbiguityError, Choice, InputError
from rootcount.graph.building.values import is_number
from rootcount.system.notes import counted, note, shown
from rootcount.system.values import cell_text

#: An empty cell, as R, NumPy, pandas, BIDS and Excel write one.
_MISSING = ("NA", "na", "NaN", "nan", "<NA>", "n/a", "N/A", "#N/A", "#n/a")
#: An empty cell as people type one, and as Stata and SAS write it. Beside "+", "-" is a value.
_BLANK = re.compile(r"[?.–—-]+")


class Variable(NamedTuple):
    """A value for each graph, such as its age, as text."""

    name: str
    #: By the graph's position in the collection, in the order of listing. A missing value is "".
    cells: dict[int, str]
    #: The names that were listed, and match no graph.
    unused: list[str]


class Lookup:
    """Turns each argument of `contrast` that describes the graphs into a `Variable`."""

    def __init__(
        self, graphs: Sequence[str], groups: Any, asked: Sequence[Any], encoding: str | None
    ) -> None:
        """`groups` is the argument of `contrast`, and `asked` has those that may name a column."""
        self._names, self._groups, self._used = Names(graphs), groups, set[int]()
        named = [str(each) for each in asked if is_column(each)]
        self._table = (
            read_roster(groups, self._names, named, encoding) if is_table(groups) else None
        )

    def variable(self, given: Any, option: str, name: str | None = None) -> Variable:
        """The values that the argument `option` was `given`: a column, a dict or a sequence."""
        if option == "score" and self._groups is not None and self._table is None:
            raise InputError("give groups or a score, not both; the other can be a covariate")
        if not is_column(given):
            return self._variable(name or option, _given(given, self._names, name or option))
        if self._table is None:
            raise InputError(
                f"--{option} ({option}=) names a column of the table of groups, and none was "
                "given; add --groups FILE (groups=)"
            )
        self._used.add(column := column_of(self._table, str(given), option))
        return self._variable(name or str(given), entries_of(self._table, column))

    def groups(self, by: str | int | None) -> Variable:
        """Each graph's group. Call it last: a column that another option took holds no groups."""
        if by is not None:
            return self.variable(by, "by")
        if self._groups is None:
            return self._variable("group", _by_folder(self._names.names))
        if (table := self._table) is None:
            return self._variable("group", _given(self._groups, self._names, "groups"))
        header, others = dict(enumerate(table.header)), table.other_columns()
        left = [j for j in others if j not in self._used] or others
        left = [j for j in left if header.get(j, "").casefold() == "group"] or left
        columns = [(header.get(j) or str(j + 1), entries_of(table, j)) for j in left]
        if len(columns) == 1:
            return self._variable(*columns[0])
        choices = [self._choice(*column) for column in columns]
        doubt = f"{table.source}: which column should the graphs be compared by?"
        raise AmbiguityError(
            doubt, [c for _, c in sorted(choices, key=lambda c: c[0])], "rc.contrast"
        )

    def _choice(self, column: str, entries: list[Entry]) -> tuple[int, Choice]:
        """A column as an answer, after its number of values, since groups are mostly few."""
        values = list(dict.fromkeys(filter(None, self._variable(column, entries).cells.values())))
        if values[2:] and all(map(is_number, values)):
            return len(values), Choice(
                {"score": column}, f"a number for each graph: {some(values)}"
            )
        rank = len(values) if values[1:] else len(entries)
        return rank, Choice({"by": column}, f"{counted(len(values), 'group')}: {some(values)}")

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
    """The entries of a dict or a pandas Series, by name, or of a sequence, in the graphs' order."""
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
    """Whether a pandas Series is indexed by graphs, and not by the row numbers of a frame."""
    keys = series.index
    return keys.dtype.kind != "i" or (
        len(keys) >= len(names.names)
        and len({p for key in keys for p in names.matching(str(key))}) == len(names.names)
    )


def _assigned(entries: list[Entry], names: Names, noun: str) -> dict[int, str]:
    """The value of each graph that the entries name, by the graph's position."""
    found: dict[int, Entry] = {}
    for entry, value in zip(entries, _cleaned([each.value for each in entries]), strict=True):
        entry = entry._replace(value=value)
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


def _cleaned(cells: list[str]) -> Iterator[str]:
    """Yield the cells with one spelling for each value, as for 2 and 2.0, and "" for none."""
    spellings, has_plus = dict[str, str](), any("+" in cell for cell in cells)
    for cell in cells:
        cell = " ".join(unicodedata.normalize("NFC", cell).split())
        is_missing = cell in _MISSING or (_BLANK.fullmatch(cell) and not (has_plus and "-" in cell))
        yield "" if is_missing else spellings.setdefault(re.sub(r"^(-?\d+)\.0$", r"\1", cell), cell)


def some(names: Sequence[str]) -> str:
    """The first three names and the number of the others, for a message."""
    more = f" and {len(names) - 3:,} more" if names[3:] else ""
    return ", ".join(shown(name, 100) for name in names[:3]) + more
