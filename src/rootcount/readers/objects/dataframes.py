"""The tables of pandas, Arrow and polars, each as a `Frame`."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.readers.found import Found
from rootcount.readers.layout import Layout
from rootcount.readers.objects.frames import (
    Frame,
    decoded,
    from_frame,
    matrix_of,
    names_of,
    refuse_two_by_two,
)
from rootcount.readers.table.grid import SAMPLE, is_remarks
from rootcount.readers.table.names import names_ends
from rootcount.readers.table.sample import MAX_COLUMNS
from rootcount.readers.table.shape import could_be_matrix
from rootcount.system.notes import shown
from rootcount.system.values import as_text


def from_pandas(table: Any, layout: Layout) -> Found:
    def values(rows: Any, index: int) -> NDArray[Any]:
        series = rows.iloc[:, index]
        is_plain = isinstance(series.dtype, np.dtype) and series.dtype.kind in "biuf"
        if is_plain or (series.dtype.kind in "biuf" and not series.hasnans):
            return np.asarray(series.to_numpy())
        cells = np.array(series.to_numpy(object), object)
        cells[series.isna().to_numpy()] = None
        return cells

    if table.ndim == 1:
        table = table.to_frame("weight" if table.name is None else table.name)
    levels = table.index.names
    # `groupby` and `stack` move the ends into the levels of the index.
    if len(levels) > 1 and table.shape[1] < 2 and not any(levels):
        table = table.rename_axis(["row", "column", *levels[2:]])
    if len(levels) > 1 and any(table.index.names) and not _has_like_sides(table):
        if table.columns.nlevels > 1:  # As after `agg(["sum", "max"])`.
            table = table.set_axis(["_".join(map(str, name)) for name in table.columns], axis=1)
        named = [name for name in table.index.names if name and name not in table.columns]
        table = table.reset_index(named).reset_index(drop=True)
    height, width = table.shape
    names = table.columns.tolist()
    is_named = names != list(range(width))
    index = table.index.to_numpy()
    head = partial(values, table.iloc[:SAMPLE])
    frame = Frame(names, (height, width), partial(values, table), index, head, table.index.name)
    is_square = height == width > 0 and set(map(as_text, names)) == set(map(as_text, index))
    is_sure = is_square and set(names) == set(index) and not names_ends(names_of(frame))
    # pandas numbers the rows and columns of any table that has no labels, also one of words.
    is_sure = is_sure and (
        is_named
        or not any(is_remarks(map(as_text, head(i))) for i in range(min(width, MAX_COLUMNS)))
    )
    if is_sure and could_be_matrix(layout):
        if names == [0, 1] and layout.options.format is None:
            refuse_two_by_two(layout)
        if not is_named and layout.options.format is None and _could_be_edges(table.to_numpy()):
            way_out = layout.option("ends", "A,B")
            layout.note(None, f"took this as a matrix, since it is square. If not, use {way_out}.")
        return matrix_of(frame, True, layout)
    is_indexed = is_square or frame.index_name or not np.array_equal(index, np.arange(height))
    frame = frame._replace(names=names if is_named else [], labels=index if is_indexed else None)
    return from_frame(frame, layout)


def _has_like_sides(table: Any) -> bool:
    return len(table) == table.shape[1] and set(table.columns) == set(table.index)


def _could_be_edges(cells: NDArray[Any]) -> bool:
    """Whether a square without labels lacks the even diagonal and the symmetry of most matrices."""
    if len(cells) > MAX_COLUMNS or cells.dtype.kind not in "iuf":
        return False
    cells = np.nan_to_num(cells)
    return bool(np.ptp(cells.diagonal()) and cells.max() > 1 and (cells != cells.T).any())


def from_arrow(table: Any, layout: Layout) -> Found:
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

    def head(index: int) -> NDArray[Any]:
        column = table.column(order[index]).slice(0, SAMPLE)
        # A list is no label, and may be long.
        return np.full(len(column), "{}") if column.type.num_fields else _arrow_values(column)

    def values(index: int) -> NDArray[Any]:
        return _arrow_values(table.column(order[index]))

    shape = (table.num_rows, len(order))
    frame = Frame(
        [names[index] for index in order], shape, values, labels, head, index_name or None
    )
    return from_frame(frame, layout)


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
    if column.type.num_fields or (column.null_count and kind not in ("float", "double")):
        values = np.fromiter(column.to_pylist(), object, len(column))
    else:
        values = np.asarray(column.to_numpy(zero_copy_only=False))
    return decoded(values) if "binary" in kind else values


def from_polars(table: Any, layout: Layout) -> Found:
    for name, kind in table.schema.items():
        if str(kind).endswith("Int128"):  # Arrow has no such type.
            narrow = table[name].cast(int, strict=False)
            fits = narrow.null_count() == table[name].null_count()
            table = table.with_columns(narrow if fits else table[name].cast(str))
        elif "Int128" in str(kind) or str(kind) == "Object":
            raise layout.error(
                None, f"the column {shown(name)} is of type {kind}. Cast or drop it."
            )
    return from_arrow(table.to_arrow(), layout)
