"""Large, regular tables, read by PyArrow.

This is only a faster way to the result of reading row by row. It gives up on anything that would
need a note or an error, and leaves that to the slower reader, which knows the line numbers.
"""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.labels import Numbered, is_compact, is_integer, label_array, number_integers
from rootcount.graph.raw import RawGraph
from rootcount.io.read.numbers import is_weight
from rootcount.io.read.table.layout import Layout
from rootcount.io.read.table.rows import COMMENT_MARKS, SPACE
from rootcount.io.read.text import Place, Text

_PLAIN_COMMENT = re.compile(rb"\n[#%](?: [^\n]*)?(?=\n|\Z)")


def read_in_bulk(text: Text, layout: Layout, start: Place) -> RawGraph | None:
    import pyarrow as pa

    data = _regular_lines(text.data[start.offset :], layout.dialect.delimiter)
    if data is None or layout.ends[0] == layout.ends[1]:
        return None
    try:
        table = _parse(data, layout)
    except pa.ArrowException:
        return None
    del data
    source, target = (table[str(index)] for index in layout.ends)
    numbered = _as_integers(source, target) or _as_text(source, target, layout.names)
    if numbered is None:
        return None
    weights = 0 if layout.weight is None else _count_weights(table[str(layout.weight)])
    return None if weights is None else RawGraph(*numbered, weights=weights)


def _regular_lines(data: bytes, delimiter: str) -> bytes | None:
    """The lines without comments and with single delimiters, if PyArrow reads them as we do."""
    if not delimiter.isascii():
        return None
    if b"#" in data or b"%" in data or b"/" in data:
        data = _PLAIN_COMMENT.sub(b"", data)
        marks = "|".join(COMMENT_MARKS).encode()
        if re.search(rb"\n\s*+(?:" + marks + rb")", data):
            return None
    if b'"' in data and (delimiter == SPACE or not _has_plain_quotes(data, delimiter)):
        return None
    if delimiter == SPACE:
        data = data.replace(b"\t", b" ")
        codes = np.frombuffer(data, np.uint8)
        gaps = codes <= ord(" ")
        if gaps[0] or (gaps[-1] and codes[-1] != ord("\n")) or (gaps[1:] & gaps[:-1]).any():
            while b"  " in data:
                data = data.replace(b"  ", b" ")
            data = data.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ")
    return data


def _has_plain_quotes(data: bytes, delimiter: str) -> bool:
    """Whether every quoted cell is on one line, with nothing between it and its delimiters."""
    codes = np.frombuffer(b"\n" + data + b"\n", np.uint8)
    quotes = np.flatnonzero(codes == ord('"'))
    if len(quotes) % 2 or (np.searchsorted(quotes, np.flatnonzero(codes == ord("\n"))) % 2).any():
        return False
    beside = np.concatenate([codes[quotes[::2] - 1], codes[quotes[1::2] + 1]])
    return bool(np.isin(beside, list(b'\n"' + delimiter.encode())).all())


def _parse(data: bytes, layout: Layout) -> Any:
    import pyarrow as pa
    from pyarrow import csv

    wanted = [str(index) for index in (*layout.ends, layout.weight) if index is not None]
    return csv.read_csv(
        pa.BufferReader(data),
        csv.ReadOptions(column_names=[str(index) for index in range(layout.width)]),
        csv.ParseOptions(delimiter=layout.dialect.delimiter),
        csv.ConvertOptions(
            include_columns=wanted,
            column_types=dict.fromkeys(wanted, pa.string()),
            check_utf8=False,
        ),
    )


def _as_integers(source: Any, target: Any) -> Numbered | None:
    import pyarrow as pa

    ends = np.empty((len(source), 2), np.int64)
    for side, cells in enumerate((source, target)):
        stop = 0
        for chunk in cells.chunks:
            try:
                numbers = chunk.cast(pa.int64())
            except pa.ArrowInvalid:
                return None
            # The cast also takes 007 and 0x7, which are other vertices than 7.
            if not _start_plainly(chunk) and not numbers.cast(pa.string()).equals(chunk):
                return None
            start, stop = stop, stop + len(chunk)
            ends[start:stop, side] = _values(numbers, np.int64)
    if is_compact(ends):
        return number_integers(ends)
    # Hashing scattered integers is several times faster than sorting them all.
    flat = pa.Array.from_buffers(pa.int64(), ends.size, [None, pa.py_buffer(ends)])
    encoded = flat.dictionary_encode()
    labels, ranks = np.unique(_values(encoded.dictionary, np.int64), return_inverse=True)
    return labels, ranks.take(_values(encoded.indices, np.int32)).reshape(-1, 2)


def _start_plainly(cells: Any) -> bool:
    """Whether each cell is one character, or starts with a digit other than 0."""
    offsets = np.frombuffer(cells.buffers()[1], np.int32)[cells.offset :][: len(cells) + 1]
    first = np.frombuffer(cells.buffers()[2], np.uint8)[offsets[:-1]]
    return bool(((first > ord("0")) | (np.diff(offsets) == 1)).all())


def _as_text(source: Any, target: Any, names: list[str]) -> Numbered | None:
    import pyarrow as pa

    cells, codes = _encoded(pa.chunked_array(source.chunks + target.chunks))
    # Cells that differ only in the spaces around them are one label.
    position: dict[str, int] = {}
    merged = [position.setdefault(cell.strip(), len(position)) for cell in cells]
    if "" in position or sum(name in position for name in names) > 1:
        return None
    ends = np.array(merged, np.int64)[codes.reshape(2, -1).T]

    if all(map(is_integer, position)):
        labels = label_array([int(label) for label in position])
        order = np.argsort(labels)
    else:
        labels = label_array(position)
        first = np.full(len(labels), ends.size)
        np.minimum.at(first, ends.ravel(), np.arange(ends.size))
        order = np.argsort(first)
    return labels[order], np.argsort(order)[ends]


def _count_weights(cells: Any) -> int | None:
    import pyarrow as pa

    try:
        values = [_values(chunk.cast(pa.float64()), np.float64) for chunk in cells.chunks]
        return sum(int(np.count_nonzero((part != 1) & np.isfinite(part))) for part in values)
    except pa.ArrowInvalid:
        words, codes = _encoded(cells)
    if any(word.startswith("{'") for word in words):
        return None
    return int(np.array([is_weight(word.strip()) for word in words])[codes].sum())


def _encoded(cells: Any) -> tuple[list[str], NDArray[np.int32]]:
    """The distinct cells, and the index of each cell among them."""
    chunks = cells.dictionary_encode().chunks
    codes = np.concatenate([_values(chunk.indices, np.int32) for chunk in chunks])
    return chunks[-1].dictionary.to_pylist(), codes


def _values(array: Any, dtype: Any) -> NDArray[Any]:
    """A view of an array without nulls. Its own `to_numpy` would import pandas."""
    return np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]
