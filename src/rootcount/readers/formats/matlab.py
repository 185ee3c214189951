"""Checks a .mat file before SciPy reads it, since SciPy crashes on wrong sizes and types.

Such a file is a header and then elements: a type, a length and that many bytes. An array is an
element that holds others: its flags, its shape, its name, and then its numbers or its own arrays.
"""

import io
import math
import struct
import zlib
from collections.abc import Iterator
from typing import IO

import numpy as np

from rootcount.readers.sources import files
from rootcount.readers.sources.files import Source
from rootcount.readers.sources.limits import IN_PYTHON, check_unpacked

_HEADER = 128
_ARRAY, _COMPRESSED = 14, 15
_NUMBERS_OR_TEXT = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_INTEGERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 12: "i8", 13: "u8"}
_CHARACTERS, _SPARSE, _LAST_NUMERIC = 4, 5, 15
_IS_COMPLEX = 0x800
_PIECE = 1 << 14


def checked_stream(source: Source) -> IO[bytes]:
    """Check the file, and return a stream of it. A damaged file raises ValueError.

    A small file is returned unpacked, to save time, and a large one as it is, to save memory.
    """
    file, plain = source.open(), io.BytesIO()
    header = file.read(_HEADER)
    order = "<" if header[126:] == b"IM" else ">"
    size = plain.write(header)
    while tag := file.read(8):
        variable = _variable(file, tag, order, source, size)
        for kind, body in _elements(variable, order):
            if kind != _ARRAY:
                raise ValueError("a variable is no array")
            _check_array(body, order)
        size += len(variable)
        if size < files.LARGE:
            plain.write(variable)
        variable = body = memoryview(b"")  # Before the next is read.
    if size <= _HEADER:
        raise ValueError("it ends before its first variable")
    plain.seek(0)
    return plain if size < files.LARGE else source.open()


def _variable(file: IO[bytes], tag: bytes, order: str, source: Source, before: int) -> memoryview:
    """Read and unpack the element that starts with `tag`. `before` bytes are unpacked already."""
    if len(tag) < 8:
        raise ValueError("an element is cut short")
    kind, length = struct.unpack(order + "II", tag)
    stream = zlib.decompressobj() if kind == _COMPRESSED else None
    plain = bytearray(b"" if stream else tag)
    while length:
        if not (piece := file.read(min(length, _PIECE))):
            raise ValueError("an element is cut short")
        length -= len(piece)
        plain += stream.decompress(piece) if stream else piece
        check_unpacked(before + len(plain), source.size, source.name, IN_PYTHON)
    if stream and not stream.eof:
        raise ValueError("a packed variable is cut short")
    return memoryview(plain)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    while len(data):
        if len(data) < 8:
            raise ValueError("an element is cut short")
        kind, length = struct.unpack_from(order + "II", data)
        start, stop = 8, 8 + length + (0 if kind == _COMPRESSED else -length % 8)
        if kind >> 16:  # Up to four bytes share their room with the type and the length.
            kind, length, start, stop = kind & 0xFFFF, kind >> 16, 4, 8
        if start + length > min(stop, len(data)):
            raise ValueError("an element is cut short")
        yield kind, data[start : start + length]
        data = data[stop:]


def _check_array(data: memoryview, order: str) -> None:
    parts = list(_elements(data, order))
    if not parts:
        return
    (flags,) = struct.unpack(order + "I4x", parts[0][1])
    kind = flags & 0xFF
    holds_arrays = not _CHARACTERS <= kind <= _LAST_NUMERIC
    for own, body in parts:
        if own == _ARRAY and holds_arrays:
            _check_array(body, order)
        elif own not in _NUMBERS_OR_TEXT:
            raise ValueError("an element is of no known type")
    if kind <= _LAST_NUMERIC:
        shape = struct.unpack(f"{order}{len(parts[1][1]) // 4}I", parts[1][1])
        needed = (6 if kind == _SPARSE else 4) + bool(flags & _IS_COMPLEX)
        is_too_large = kind != _SPARSE and math.prod(shape) > len(data)
        if len(shape) < 2 or is_too_large or not (holds_arrays or len(parts) == needed):
            raise ValueError("an array does not have what it declares")
        if kind == _SPARSE:
            _check_sparse(shape, parts[3:], order)


def _check_sparse(shape: tuple[int, ...], parts: list[tuple[int, memoryview]], order: str) -> None:
    """Check the indices of a sparse matrix, which some versions of SciPy follow unchecked."""
    if len(shape) != 2 or not all(kind in _INTEGERS for kind, _ in parts[:2]):
        raise ValueError("a sparse matrix has no indices")
    rows, starts = (
        np.frombuffer(body, order + _INTEGERS[kind]).astype(np.int64) for kind, body in parts[:2]
    )
    starts = starts[: shape[1] + 1]
    is_whole = len(starts) == shape[1] + 1 and starts[0] == 0 and starts[-1] <= len(rows)
    if not is_whole or (np.diff(starts) < 0).any():
        raise ValueError("the offsets of a sparse matrix do not fit its entries")
    rows = rows[: starts[-1]]
    if ((rows < 0) | (rows >= shape[0])).any():
        raise ValueError("an entry lies outside its sparse matrix")
