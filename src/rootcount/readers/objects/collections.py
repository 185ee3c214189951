"""Reads the collections whose graphs have keys: a dict of graphs, and a pandas `groupby`."""

import os
import sys
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np

from rootcount.errors import InputError
from rootcount.readers.column_names import end_pairs
from rootcount.readers.objects.recognise import parse_object
from rootcount.readers.parsed import Lookup, Member, Parsed, of_members, taken
from rootcount.readers.state import ReadState
from rootcount.system.notes import shown
from rootcount.system.values import as_text, key_name


def is_dict_of_graphs(obj: Any) -> bool:
    """Whether this is a dict of graphs, as opposed to a dict of neighbours or of columns."""
    if not isinstance(obj, Mapping) or hasattr(obj, "edge_index"):
        return False
    filled = [v for v in obj.values() if not (isinstance(v, list | tuple | Set) and not v)]
    return bool(filled) and _could_be_graph(filled[0], obj)


def _could_be_graph(value: Any, whole: Mapping[Any, Any]) -> bool:
    if isinstance(value, list | tuple | Set):
        first = next(iter(value))
        if isinstance(first, tuple) and len(first) == 2 and isinstance(first[0], str):
            return not (first[0] in whole and isinstance(first[1], Number))  # With its weight.
        return not isinstance(first, str | Number | None)
    if isinstance(value, Mapping):
        return hasattr(value, "edge_index") or is_dict_of_graphs(value)
    if isinstance(value, str | os.PathLike):
        return value not in whole or os.path.exists(value)
    is_column = getattr(value, "ndim", 2) < 2 and not getattr(value.dtype, "names", None)
    return not (is_column or isinstance(value, Number | range | None))


def from_dict(graphs: Mapping[Any, Any], state: ReadState) -> Parsed:
    state.decide("format", "dict")
    named = ((key_name(key), source) for key, source in graphs.items())
    return of_members([Member(name, f"graph {shown(name)}", source) for name, source in named])


def is_groupby(obj: Any) -> bool:
    return hasattr(type(obj), "ngroups") and "pandas" in sys.modules


def from_groupby(grouped: Any, state: ReadState) -> Parsed:
    """Parse all groups as one table, since a small group alone may not show which are the ends."""
    groups = [(key_name(key), _without_keys(rows, grouped, state)) for key, rows in grouped]
    if len({name for name, _ in groups}) < len(groups):
        raise InputError("two keys of the groupby are written alike, as 1 and '1' are. Rename one.")
    if not groups or state.options.window is not None:
        return from_dict(dict(groups), state)
    state.options = replace(state.options, format=state.options.format or "edges")
    parsed = parse_object(sys.modules["pandas"].concat([rows for _, rows in groups]), state)
    names, lengths = zip(*((name, len(rows)) for name, rows in groups), strict=True)
    if state.options.format != "edges":
        raise InputError("a groupby must hold edges, one in each row. Pass dict(list(it)) instead.")
    if len(parsed.pairs) != sum(lengths):  # Rows were skipped or split.
        state.notes.clear()
        return from_dict(dict(groups), state)
    return replace(_apart(parsed, lengths), names=names)


def _apart(parsed: Parsed, lengths: Sequence[int]) -> Parsed:
    """Split the edges into graphs of `lengths` edges, each with only the vertices that it uses."""
    n, owners = max(len(parsed.labels), 1), np.repeat(np.arange(len(lengths)), lengths)
    ends = (parsed.pairs + n * owners[:, None]).ravel()
    keys, firsts, positions = np.unique(ends, return_index=True, return_inverse=True)
    graphs, vertices = np.divmod(keys, n)
    sides = np.zeros(len(keys), bool) if parsed.sides is None else parsed.sides[vertices]
    order = np.lexsort((firsts if parsed.labels.dtype == object else vertices, sides, graphs))
    vertices, data = vertices[order], parsed.vertex_data
    return replace(
        parsed,
        labels=parsed.labels[vertices],
        pairs=np.argsort(order)[positions].reshape(-1, 2),
        parts=np.searchsorted(graphs, np.arange(len(lengths) + 1)),
        vertex_data=Lookup(data.names, lambda name: taken(data.get(name), vertices)),
        sides=None if parsed.sides is None else sides[order],
    )


def _without_keys(rows: Any, grouped: Any, state: ReadState) -> Any:
    """Drop the columns that the rows are grouped by, unless they are ends or used by an option."""
    options = state.options
    if options.ends is not None:
        return rows
    names = [as_text(name) for name in (rows.index.names if rows.ndim == 1 else rows.columns)]
    needed = {options.weight, options.edge_types, options.time}
    needed.update(condition.name for condition in options.conditions)
    if any(name and name.isdigit() for name in needed):  # Those count the columns as they stand.
        return rows
    needed.update(names[end] for pair in end_pairs(names)[:1] for end in pair)
    keys = grouped.keys if grouped.level is None else grouped.level
    keys = [getattr(key, "key", key) for key in (keys if isinstance(keys, list) else [keys])]
    if grouped.level is not None:
        keys = [rows.index.names[key] if isinstance(key, int) else key for key in keys]
    spare = {as_text(key) for key in keys if isinstance(key, str | int)} - needed
    levels = [place for place, name in enumerate(rows.index.names) if as_text(name) in spare]
    if rows.index.nlevels - len(levels) >= 2:
        rows = rows.droplevel(levels)
    rest = [index for index, name in enumerate(names) if name not in spare]
    return rows.iloc[:, rest] if rows.ndim == 2 and len(rest) >= 2 else rows
