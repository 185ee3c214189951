"""Matches the types in a separate table, dict or sequence to the vertices of a graph."""

import os
from collections.abc import Iterable, Mapping, Set, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.spellings import comparable
from rootcount.graph.building.values import Values, as_types
from rootcount.graph.raw import RawGraph, Types, of_graph
from rootcount.readers.column_names import plain_name
from rootcount.readers.objects.tensors import is_tensor, values_of
from rootcount.readers.state import ReadState
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text

_TYPE_NAMES = ("type", "vertextype", "nodetype", "class", "category", "kind", "group")


def is_types_file(name: str) -> bool:
    return name == "-" or os.path.exists(os.path.expanduser(name))


def listed_types(labels: NDArray[Any], parts: NDArray[np.int64] | None, state: ReadState) -> Types:
    """The type of each vertex. If all graphs have the same labels, one list serves for them all."""
    given = state.options.vertex_types
    sizes = set() if parts is None else set(np.diff(parts).tolist())
    n = len(given) if isinstance(given, Sized) and not hasattr(given, "tocoo") else 0
    is_repeated = n and sizes == {n} and (labels.reshape(-1, n) == labels[:n]).all()
    types = as_types(_values(given, (labels[:n] if is_repeated else labels).tolist(), state), None)
    return types._replace(codes=np.resize(types.codes, len(labels)))


def check_typed(raw: RawGraph, state: ReadState) -> None:
    """Refuse a graph in which only some vertices have a type."""
    if raw.vertex_types and len(missing := np.flatnonzero(raw.vertex_types.codes < 0)):
        vertex = shown(raw.labels.item(missing[0])) + of_graph(raw.parts, raw.names, missing[0])
        others = f", nor have {len(missing) - 1:,} more" if len(missing) > 1 else ""
        fault = f"has no type in {state.decisions['vertex types'].what}{others}"
        raise state.error(f"the vertex {vertex} {fault}. Give each one, such as 'other'.")


def _values(given: Any, labels: list[Any], state: ReadState) -> Values:
    """The type of each vertex, or None where it has none."""
    if isinstance(given, str | os.PathLike):
        return _from_file(given, labels, state)
    state.decide("vertex types", f"the given {type(given).__name__}")
    if hasattr(type(given), "iloc"):
        cells = given.astype(object).where(given.notna(), None).to_numpy().reshape(len(given), -1)
        if cells.shape[1] > 2:
            raise state.error("a table of vertex_types needs two columns: vertex and type.")
        keys = cells[:, 0] if cells.shape[1] == 2 else given.index
        return _by_label(zip(keys.tolist(), cells[:, -1].tolist(), strict=True), labels, state)
    if isinstance(given, Mapping):
        return _by_label(given.items(), labels, state)
    if not isinstance(given, Iterable) or isinstance(given, Set | bytes):
        wanted = "the name of an attribute, the path of a table, a dict or a sequence"
        raise state.error(f"vertex_types takes {wanted}, not {shown(given)}.")
    values = values_of(given) if is_tensor(given) else list(given)
    if values is None:
        raise state.error("vertex_types has several columns. Pass one, such as x[:, 0].")
    if len(values) != len(labels):
        sizes = f"{counted(len(values), 'type')} for {counted(len(labels), 'vertex', 'vertices')}"
        raise state.error(f"vertex_types has {sizes}. Give one for each, or a dict.")
    if len(values) and isinstance(values[0], tuple | list):
        raise state.error("vertex_types holds pairs. Make a dict of them.")
    return values


def _spelled(label: Any, state: ReadState) -> str:
    text = comparable(as_text(label))
    return text.casefold() if state.options.ignore_case else text


def _by_label(rows: Iterable[tuple[Any, Any]], labels: list[Any], state: ReadState) -> Values:
    types: dict[Any, str] = {}
    for label, value in rows:
        kind = as_text(value)
        if isinstance(value, list | set) or types.setdefault(label, kind) != kind:
            both = shown(value) if label not in types else f"{shown(types[label])}, {shown(kind)}"
            raise state.error(f"the vertex {shown(label)} has two types: {both}. Keep one.")
    # A file's labels are integers or text as its other labels have it, which a user cannot know.
    spare = {_spelled(label, state): types[label] for label in types.keys() - set(labels)}
    return [types[x] if x in types else spare.get(_spelled(x, state)) for x in labels]


def _from_file(path: Any, labels: list[Any], state: ReadState) -> Values:
    from rootcount.readers.tables.metadata import read_metadata

    spelled = [_spelled(label, state) for label in labels]
    known = set(spelled)

    def vertex_of(cell: str) -> str | None:
        return label if (label := _spelled(cell, state)) in known else None

    table = read_metadata(path, vertex_of, encoding=state.options.encoding)
    body = [(where, row) for where, row in table.body if vertex_of(row[table.key]) is not None]
    others = [j for j in table.other_columns() if any(row[j] for _, row in body)]
    if not others:
        like = f", whose labels are like {shown(labels[0])}," if labels else ""
        raise state.error(f"{table.source}: no row has a vertex of the graph{like} and a type.")
    names = {plain_name(table.header[j]): j for j in others if table.header}
    others = [names[name] for name in _TYPE_NAMES if name in names][:1] or others
    others = [j for j in others if names.get("label") != j or len(others) == 1]
    if len(others) > 1:
        columns = " and ".join(shown(table.header[j] if table.header else j + 1) for j in others)
        advice = "Head the right one 'type', or remove the others."
        raise state.error(f"{table.source}: columns {columns} could be the types. {advice}")
    types: dict[str | None, str] = {}
    for where, row in body:
        if (kind := types.setdefault(vertex_of(row[table.key]), row[others[0]])) != row[others[0]]:
            fault = f"has two types: {shown(row[others[0]])} here, and {shown(kind)} above"
            raise state.error(f"{where}: the vertex {shown(row[table.key])} {fault}.")
    state.decide("vertex types", table.source, f"columns {table.key + 1} and {others[0] + 1}")
    return [types.get(label) for label in spelled]
