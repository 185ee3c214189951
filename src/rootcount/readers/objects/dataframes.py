"""Wraps the tables of pandas, Arrow and polars as a `Frame`, and reads that."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.readers.column_names import end_pairs
from rootcount.readers.objects.frames import Frame, Rows, ask_two_by_two, from_frame, matrix_of
from rootcount.readers.parsed import Parsed
from rootcount.readers.state import ReadState
from rootcount.readers.tables.shape import could_be_matrix
from rootcount.system.notes import shown


def from_pandas(table: Any, state: ReadState) -> Parsed:
    def values(index: int, rows: Rows) -> NDArray[Any]:
        series = table.iloc[:, index] if rows is None else table.iloc[:, index].iloc[rows]
        is_plain = isinstance(series.dtype, np.dtype) or not series.hasnans
        if is_plain and series.dtype.kind in "biuf":
            return np.asarray(series.to_numpy())
        cells = np.array(series.to_numpy(object), object)
        cells[series.isna().to_numpy()] = None
        return cells

    if table.ndim == 1:
        table = table.to_frame("weight" if table.name is None else table.name)
    levels = table.index.names
    is_square = len(table) == table.shape[1] > 0 and set(table.columns) == set(table.index)
    # `groupby` and `stack` move the ends into the levels of the index.
    if len(levels) > 1 and table.shape[1] < 2 and (not any(levels) or levels[0] == levels[1]):
        table = table.rename_axis(["source", "target", *levels[2:]])
    if len(levels) > 1 and any(table.index.names) and not is_square:
        if table.columns.nlevels > 1:  # As after `agg(["sum", "max"])`.
            table = table.set_axis(["_".join(map(str, name)) for name in table.columns], axis=1)
        named = [name for name in table.index.names if name and name not in table.columns]
        table = table.reset_index(named).reset_index(drop=True)
    names, index = table.columns.tolist(), table.index.to_numpy()
    frame = Frame(names, table.shape, values, index, table.index.name)
    # pandas numbers the rows and columns of any table that has no labels.
    is_named = names != list(range(len(names)))
    if is_square and could_be_matrix(state) and not end_pairs(frame.header):
        is_numeric = all(kind.kind in "biuf" for kind in table.dtypes)
        if names == [0, 1] and is_numeric:
            ask_two_by_two(state)
        if is_named or (is_numeric and (len(names) == 1 or state.options.format)):
            return matrix_of(frame, True, state)
    is_indexed = frame.index_name or (is_named and set(frame.header) == set(map(str, index[:1000])))
    is_indexed = is_indexed or not np.array_equal(index, np.arange(len(index)))
    frame = frame._replace(names=names if is_named else [], labels=index if is_indexed else None)
    return from_frame(frame, state)


def from_arrow(table: Any, state: ReadState) -> Parsed:
    # pandas stores the labels of its rows as the last columns, or as a range in the metadata.
    stored = (table.schema.pandas_metadata or {}).get("index_columns", [])
    names = list(table.column_names)
    levels = [names.index(name) for name in stored if name in names]
    order = [index for index in range(len(names)) if index not in levels]
    named = [index for index in levels if not names[index].startswith("__index_level_")]
    labels = index_name = None
    if len(levels) == 1:
        labels, index_name = _arrow_values(table.column(levels[0])), named and names[named[0]]
    elif levels:
        order = (named if named or len(order) > 1 else levels) + order
    elif stored and isinstance(span := stored[0], dict) and span.get("name"):
        labels = span.get("start", 0) + span.get("step", 1) * np.arange(table.num_rows)
        index_name = span["name"]

    def values(index: int, rows: Rows) -> NDArray[Any]:
        column = table.column(order[index])
        if rows is None or not len(rows):
            return _arrow_values(column[: 0 if rows is not None else None])
        if column.type.num_fields:  # A list is no label, and may be long.
            return np.full(len(rows), "{}")
        runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
        return np.concatenate([_arrow_values(column.slice(run[0], len(run))) for run in runs])

    shape, header = (table.num_rows, len(order)), [names[index] for index in order]
    return from_frame(Frame(header, shape, values, labels, index_name or None), state)


def _arrow_values(column: Any) -> NDArray[Any]:
    kind = str(column.type)
    if kind.startswith("dictionary"):  # Each value is made once, however often it comes.
        parts = [np.empty(0, object)]
        for chunk in getattr(column, "chunks", [column]):
            codes = chunk.indices.cast("int64").fill_null(-1).to_numpy()
            used, places = np.unique(codes, return_inverse=True)
            words = _arrow_values(chunk.dictionary.take(used[used >= 0])).astype(object)
            parts.append(np.concatenate([np.full(len(used) - len(words), None), words])[places])
        return np.concatenate(parts)
    is_local = getattr(column.type, "tz", None) not in (None, "UTC")  # NumPy has no time zones.
    has_nulls = column.null_count and kind not in ("float", "double")
    if is_local or has_nulls or column.type.num_fields:
        return np.fromiter(column.to_pylist(), object, len(column))
    return np.asarray(column.to_numpy(zero_copy_only=False))


def from_polars(table: Any, state: ReadState) -> Parsed:
    for name, kind in table.schema.items():
        if str(kind).endswith("Int128"):  # Arrow has no such type.
            narrow = table[name].cast(int, strict=False)
            fits = narrow.null_count() == table[name].null_count()
            table = table.with_columns(narrow if fits else table[name].cast(str))
        elif "Int128" in str(kind) or str(kind) == "Object":
            raise state.error(f"the column {shown(name)} is of type {kind}. Cast or drop it.")
    return from_arrow(table.to_arrow(), state)
