"""Large, regular tables, read by PyArrow.

This is only a faster way to the result of reading row by row. It gives up on anything that would
need a note or an error, and leaves that to the slower reader, which knows the line numbers.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.labels import Numbered, is_compact, is_integer, label_array, number_integers
from rootcount.graph.raw import EXACT_FLOATS
from rootcount.readers.attributes import Values, as_numbers
from rootcount.readers.found import Found
from rootcount.readers.table.form import Form
from rootcount.readers.table.rows import COMMENT_MARKS, SPACE
from rootcount.readers.text import Place, Text

_PLAIN_COMMENT = re.compile(rb"\n[#%](?: [^\n]*)?(?=\n|\Z)")
_BLOCK = 1 << 17


def read_in_bulk(text: Text, form: Form, start: Place) -> Found | None:
    import pyarrow as pa

    data = _regular_lines(text.data[start.offset :], form.dialect.delimiter)
    if data is None or form.ends[0] == form.ends[1]:
        return None
    table = None
    if (
        form.numbered
        and form.others.isdisjoint(form.ends)
        and not _has_odd_integers(data, form.dialect.delimiter)
    ):
        table = _parse(data, form, pa.int64())
    if table is not None:
        numbered: Numbered | None = _as_integers([table[str(end)] for end in form.ends])
    elif (table := _parse(data, form, pa.string())) is not None:
        numbered = _as_text([table[str(end)] for end in form.ends], form.names)
    else:
        return None
    if numbered is None:
        return None
    cells: dict[int, Values] = {}
    times = text.options.time or "time"
    for index in form.others:
        is_number = index == form.columns.weight or index == form.columns.asked.get(times)
        is_number &= index != form.columns.asked.get(text.options.edge_types or "")
        values = _other_column(
            table[str(index)],
            is_number,
            index in form.columns.asked.values() or text.options.uses_weights,
        )
        if values is None:
            return None
        cells[index] = values
    return form.found(numbered, cells)


def _regular_lines(data: bytes, delimiter: str) -> bytes | None:
    """The lines without comments and with single delimiters, if PyArrow reads them as we do."""
    if not delimiter.isascii():
        return None
    if b"#" in data or b"%" in data or b"/" in data or b"`" in data:
        data = _PLAIN_COMMENT.sub(b"", data)
        marks = "|".join(COMMENT_MARKS).encode()
        if re.search(rb"\n\s*+(?:" + marks + rb")", data):
            return None
    if b'"' in data and (delimiter == SPACE or not _has_plain_quotes(data, delimiter)):
        return None
    if delimiter == SPACE:
        data = data.replace(b"\t", b" ")
        gaps = (block <= ord(" ") for block in _blocks(data))
        if any((gap[1:] & gap[:-1]).any() for gap in gaps):
            while b"  " in data:
                data = data.replace(b"  ", b" ")
            data = data.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ")
    return data


def _blocks(data: bytes) -> Iterator[NDArray[np.uint8]]:
    """The bytes in blocks that fit the cache and overlap by two, with line ends around them."""
    codes = np.frombuffer(data, np.uint8)
    yield np.frombuffer(b"\n" + data[:2], np.uint8)
    yield from (codes[start : start + _BLOCK + 2] for start in range(0, len(codes), _BLOCK))
    yield np.frombuffer(data[-2:].removesuffix(b"\n") + b"\n", np.uint8)


def _has_odd_integers(data: bytes, delimiter: str) -> bool:
    """Whether a cell may start like 007, 0x7, +7 or -0, which PyArrow takes for 7 and 0."""
    for block in _blocks(data):
        before, first, second = block[:-2], block[1:-1], block[2:]
        odd = (first == ord("0")) & (second >= ord("0")) & (second != ord(delimiter))
        odd |= (first == ord("+")) | ((first == ord("-")) & (second == ord("0")))
        if (odd & ((before <= ord("-")) | (before == ord(delimiter)))).any():
            return True
    return False


def _has_plain_quotes(data: bytes, delimiter: str) -> bool:
    """Whether every quoted cell is on one line, with nothing between it and its delimiters."""
    codes = np.frombuffer(b"\n" + data + b"\n", np.uint8)
    quotes = np.flatnonzero(codes == ord('"'))
    if len(quotes) % 2 or (np.searchsorted(quotes, np.flatnonzero(codes == ord("\n"))) % 2).any():
        return False
    beside = np.concatenate([codes[quotes[::2] - 1], codes[quotes[1::2] + 1]])
    return bool(np.isin(beside, list(b'\n"' + delimiter.encode())).all())


def _parse(data: bytes, form: Form, end_type: Any) -> Any:
    """The ends and the other columns, or None if a row has another width or an end another type."""
    import pyarrow as pa
    from pyarrow import csv

    types = {str(end): end_type for end in form.ends}
    types |= {str(index): pa.string() for index in form.others}
    try:
        return csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=[str(index) for index in range(form.width)]),
            csv.ParseOptions(delimiter=form.dialect.delimiter),
            csv.ConvertOptions(
                include_columns=list(types), column_types=types, null_values=[], check_utf8=False
            ),
        )
    except pa.ArrowException:
        return None


def _as_integers(columns: list[Any]) -> Numbered:
    import pyarrow as pa

    ends = np.empty((len(columns[0]), 2), np.int64)
    for side, column in enumerate(columns):
        np.concatenate([_values(chunk, np.int64) for chunk in column.chunks], out=ends[:, side])
    if is_compact(ends):
        return number_integers(ends)
    # Hashing scattered integers is several times faster than sorting them all.
    flat = pa.Array.from_buffers(pa.int64(), ends.size, [None, pa.py_buffer(ends)])
    encoded = flat.dictionary_encode()
    labels, ranks = np.unique(_values(encoded.dictionary, np.int64), return_inverse=True)
    return labels, ranks.take(_values(encoded.indices, np.int32)).reshape(-1, 2)


def _as_text(columns: list[Any], names: list[str]) -> Numbered | None:
    import pyarrow as pa

    cells, codes = _encoded(pa.chunked_array(columns[0].chunks + columns[1].chunks))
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


def _other_column(cells: Any, is_number: bool, is_used: bool) -> Values | None:
    """Weights and times as numbers where that loses nothing that is used, and all else as text."""
    import pyarrow as pa

    if is_number:
        with suppress(pa.ArrowInvalid):
            chunks = [_values(chunk.cast(pa.float64()), np.float64) for chunk in cells.chunks]
            numbers = np.concatenate(chunks)
            if not is_used or not (np.abs(numbers) >= EXACT_FLOATS).any():
                return numbers
    words, codes = _encoded(cells)
    words = [word.strip() for word in words]
    if any(word.startswith("{") for word in words):
        return None
    return (as_numbers(words) if is_number and not is_used else np.array(words, object))[codes]


def _encoded(cells: Any) -> tuple[list[str], NDArray[np.int32]]:
    """The distinct cells, and the index of each cell among them."""
    chunks = cells.dictionary_encode().chunks
    codes = np.concatenate([_values(chunk.indices, np.int32) for chunk in chunks])
    return chunks[-1].dictionary.to_pylist(), codes


def _values(array: Any, dtype: Any) -> NDArray[Any]:
    """A view of an array without nulls. Its own `to_numpy` would import pandas."""
    return np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]
