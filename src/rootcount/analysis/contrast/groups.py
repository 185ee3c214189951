"""Which graph is in which group, and among which graphs it may be relabelled."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from rootcount.analysis.contrast.relabelling import Ints
from rootcount.analysis.contrast.roster import Entry, Names, cell_text, is_table, roster_of
from rootcount.errors import InputError
from rootcount.readers.numbers import is_value
from rootcount.system.notes import counted, note, shown

#: An empty cell, as BIDS and Excel write one.
_MISSING = ("n/a", "#n/a")
#: These may be R's and NumPy's words for an empty cell, or North America and a grandmother.
_DOUBTFUL = ("NA", "NaN", "nan")
_BY_COLUMN = "--by (by=) chooses the column of the groups"
_BY_FOLDER = "each graph's own folder is its group, unless --groups FILE (groups=) lists them"


class Groups(NamedTuple):
    """The graphs that are in a group."""

    #: The name of each, and its place in the collection.
    graphs: list[str]
    places: list[int]
    #: The names of the groups, in the order in which they were listed.
    titles: list[str]
    #: For each graph, its group's place among those, and the number of its stratum.
    numbers: Ints
    strata: Ints


def groups_of(graphs: Sequence[str], groups: Any, by: Any, within: Any) -> Groups:
    """Check the arguments of `contrast` that have these names, for graphs with these names."""
    names = Names(graphs)
    listed, blocks = _entries(names, groups, by, within)
    found = _assigned(listed, names, "group")
    _check_covered(found, listed, names)
    places = [place for place in range(len(graphs)) if found[place]]
    if left_out := [name for place, name in enumerate(graphs) if not found[place]]:
        note(f"left out {counted(len(left_out), 'graph')} whose group is empty: {_some(left_out)}")
    titles = {title: i for i, title in enumerate(dict.fromkeys(filter(None, found.values())))}
    kept = [graphs[place] for place in places]
    numbers = np.array([titles[found[place]] for place in places], np.int64)
    _check_sizes(kept, list(titles), _BY_FOLDER if groups is None else _BY_COLUMN)
    _note_doubtful(list(titles))
    strata = np.zeros(len(places), np.int64)
    if blocks is not None:
        strata = _strata(_assigned(blocks, names, "value for --within"), places, graphs)
        if len(set(zip(strata, numbers, strict=True))) == len(set(strata)):
            raise InputError(
                "--within (within=) leaves nothing to relabel: the graphs that share a value, such "
                f"as {_some([kept[i] for i in np.flatnonzero(strata == strata[0])])}, are always "
                "in one group, so a difference of the groups cannot be told from one of the values"
            )
    return Groups(kept, places, list(titles), numbers, strata)


def goes_by_name(given: Any) -> bool:
    """Whether `groups` or `within` finds the graphs by their names, and not by their order."""
    if hasattr(given, "keys") and not is_table(given):
        return all(isinstance(key, str) for key in given.keys())  # noqa: SIM118
    return given is None or isinstance(given, int) or is_table(given)


def _entries(
    names: Names, groups: Any, by: Any, within: Any
) -> tuple[list[Entry], list[Entry] | None]:
    """What is said of each graph's group, and of its stratum."""
    if not isinstance(by, str | int | None):
        raise InputError(f"by takes the name of a column, not {shown(by)}")
    columns = {
        option: str(value)
        for option, value in (("by", by), ("within", within))
        if isinstance(value, str | int)
    }
    blocks = None if within is None or "within" in columns else _given(within, names, "within")
    if is_table(groups):
        roster = roster_of(groups, names, list(columns.values()))
        listed = roster.entries(columns.get("by"), "by")
        if "within" in columns:
            blocks = roster.entries(columns["within"], "within")
        if by is None and len(roster.filled_columns()) > 2:
            _check_second_column(roster.source, listed, blocks)
        return listed, blocks
    for option in columns:
        raise InputError(
            f"--{option} ({option}=) names a column of the table of groups, and none was given; "
            "add --groups FILE (groups=)"
        )
    return _by_folder(names.names) if groups is None else _given(groups, names, "groups"), blocks


def _check_second_column(source: str, listed: list[Entry], blocks: list[Entry] | None) -> None:
    """Where no column was named for the groups, the second may hold sites or ages."""
    if listed == blocks:
        raise InputError(
            f"{source}: --within (within=) leaves nothing to relabel, since the groups are taken "
            f"from that same column, the second; {_BY_COLUMN}"
        )
    values = list(dict.fromkeys(entry.value for entry in listed if entry.value))
    if len(values) > 2 and all(map(is_value, values)):
        note(
            f"{source}: took the second column, with the numbers {_some(values)}, as "
            f"{len(values):,} groups; {_BY_COLUMN}"
        )


def _by_folder(graphs: Sequence[str]) -> list[Entry]:
    entries = [Entry("the folders", name, name.rpartition("/")[0]) for name in graphs]
    if loose := [entry.graph for entry in entries if not entry.value]:
        raise InputError(
            f"no group is known for {_some(loose)}; give a table of the graphs and their groups "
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
        entry = entry._replace(value="" if value.lower() in _MISSING else value)
        matches = names.matching(entry.graph)
        if matches[1:]:
            raise InputError(
                f"{entry.where}: the name {shown(entry.graph)} matches {len(matches):,} graphs, "
                f"{_some([names.names[place] for place in matches])}; give each a row with its "
                "whole name"
            )
        for place in matches:
            if (first := found.setdefault(place, entry)).value != entry.value:
                there = "" if first.where == entry.where else f" at {first.where}"
                raise InputError(
                    f"{entry.where}: the graph {shown(names.names[place])} is listed twice, with "
                    f"the {noun} {shown(entry.value)} here and {shown(first.value)}{there}"
                )
    return {place: entry.value for place, entry in found.items()}


def _check_covered(found: dict[int, str], entries: list[Entry], names: Names) -> None:
    unused = [entry.graph for entry in entries if entry.graph and not names.matching(entry.graph)]
    if lacking := [name for place, name in enumerate(names.names) if place not in found]:
        others = f", and no graph is called {_some(unused)}" if unused else ""
        raise InputError(
            f"no group is given for {counted(len(lacking), 'graph')}, {_some(lacking)}{others}; "
            "list each graph by its name, with an empty group to leave it out"
        )
    if unused:
        note(f"found no graph for {counted(len(unused), 'name')} with a group: {_some(unused)}")


def _check_sizes(graphs: list[str], titles: list[str], way_out: str) -> None:
    if len(titles) < 2:
        state = (
            f"there is only one group, {shown(titles[0])}," if titles else "no graph has a group,"
        )
        held = f" with {_some(graphs)}," if graphs else ""
        raise InputError(f"{state}{held} and a contrast needs two; {way_out}")
    if len(titles) == len(graphs):
        raise InputError(
            f"no group has two graphs: each of {_some(graphs)} is alone in its own, so nothing "
            f"shows how much graphs vary within a group; {way_out}"
        )


def _note_doubtful(titles: list[str]) -> None:
    spellings: dict[str, str] = {}
    for title in titles:
        if title in _DOUBTFUL:
            note(f"took {title!r} as a group; if it means that none is known, empty those cells")
        if (first := spellings.setdefault(title.casefold(), title)) != title:
            note(f"took {shown(first)} and {shown(title)} as two groups; if not, spell them alike")


def _strata(values: dict[int, str], places: list[int], graphs: Sequence[str]) -> Ints:
    if lacking := [graphs[place] for place in places if not values.get(place)]:
        raise InputError(
            f"--within (within=) has no value for {_some(lacking)}; give one, or leave the graph "
            "out with an empty group"
        )
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(values[place], len(numbers)) for place in places], np.int64)


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - 3:,} more" if names[3:] else ""
    return ", ".join(shown(name, 100) for name in names[:3]) + more
