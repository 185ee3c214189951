"""Parses chosen columns of a large text table with PyArrow.

It gives the same cells as `rows`, only faster. On anything irregular it returns None.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.raw import EXACT_FLOATS
from rootcount.readers.tables.rows import SPACE
from rootcount.readers.tables.table import Column

_BLOCK = 1 << 17


def read_in_bulk(
    data: bytes, start: int, delimiter: str, width: int, *kinds: Collection[int]
) -> dict[int, Column] | None:
    """Parse the rows from the offset `start`. `kinds` lists the integer, float and text columns.

    A column that does not hold the expected numbers is returned as text.
    """
    import pyarrow as pa
    from pyarrow import csv

    if not delimiter.isascii() or (b'"' in data and not _has_plain_quotes(data, delimiter)):
        return None
    if delimiter == SPACE:
        data = data.replace(b"\t", b" ")
        if any((gap[1:] & gap[:-1]).any() for gap in (b <= ord(" ") for b in _blocks(data, start))):
            data, start = data[start:], 0
            while b"  " in data:
                data = data.replace(b"  ", b" ")
            data = data.replace(b"\n ", b"\n").replace(b" \n", b"\n").strip(b" ")
    integers, floats, texts = kinds
    reading = csv.ReadOptions(column_names=[str(index) for index in range(width)])
    parsing = csv.ParseOptions(delimiter=delimiter)
    are_integers = bool(integers) and not _has_odd_integers(data, start, delimiter)
    for kind in [pa.int64()] * are_integers + [pa.string()]:
        types = {str(i): kind for i in integers} | {str(i): pa.string() for i in (*floats, *texts)}
        wanted = csv.ConvertOptions(column_types=types, include_columns=types, null_values=[])
        with suppress(pa.ArrowException):
            table = csv.read_csv(pa.py_buffer(data)[start:], reading, parsing, wanted)
            if not len(table):
                return None
            found = {int(i): _column(table[i], int(i) in {*floats} - {*texts}) for i in types}
            # A row of nothing but delimiters is no row, which only `rows` knows.
            has_gaps = all(codes is not None and "" in values for values, codes in found.values())
            return None if has_gaps else found
    return None


def _blocks(data: bytes, start: int) -> Iterator[NDArray[np.uint8]]:
    """Yield cache-sized blocks that overlap by two bytes, as if line ends enclosed the data."""
    codes = np.frombuffer(data, np.uint8)
    yield np.frombuffer(b"\n" + data[start : start + 2], np.uint8)
    yield from (codes[at : at + _BLOCK + 2] for at in range(start, len(codes), _BLOCK))
    yield np.frombuffer(data[-2:].removesuffix(b"\n") + b"\n", np.uint8)


def _has_odd_integers(data: bytes, start: int, delimiter: str) -> bool:
    """Whether a cell may start like 007, 0x7, +7 or -0, which PyArrow takes for 7 and 0."""
    for block in _blocks(data, start):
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
    return delimiter != SPACE and bool(np.isin(beside, list(b'\n"' + delimiter.encode())).all())


def _column(cells: Any, is_float: bool) -> Column:
    import pyarrow as pa

    if cells.type == pa.int64():
        return Column(_values(cells.chunks, np.int64))
    with suppress(pa.ArrowInvalid):
        numbers = _values(cells.cast(pa.float64()).chunks, np.float64) if is_float else None
        if numbers is not None and not (np.abs(numbers) >= EXACT_FLOATS).any():
            return Column(numbers)
    chunks = cells.dictionary_encode().chunks
    words = np.array([word.strip() for word in chunks[-1].dictionary.to_pylist()], object)
    return Column(words, _values([chunk.indices for chunk in chunks], np.int32))


def number_scattered(ends: NDArray[np.int64]) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """As `number_integers`. Hashing scattered integers is several times faster than sorting."""
    import pyarrow as pa

    flat = pa.Array.from_buffers(pa.int64(), ends.size, [None, pa.py_buffer(ends)])
    encoded = flat.dictionary_encode()
    labels, ranks = np.unique(_values([encoded.dictionary], np.int64), return_inverse=True)
    return labels, ranks.take(_values([encoded.indices], np.int32)).reshape(-1, 2)


def _values(arrays: list[Any], dtype: Any) -> NDArray[Any]:
    """Arrays without nulls, joined. Their own `to_numpy` would import pandas."""
    views = (np.frombuffer(a.buffers()[1], dtype, a.offset + len(a))[a.offset :] for a in arrays)
    return np.concatenate(list(views))
