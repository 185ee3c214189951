"""Allocate arrays of zeros so that touching them is cheap."""

import ctypes
import mmap
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

#: NumPy asks for huge pages from this size on. A small page costs five times as much per byte.
_HUGE = 1 << 22
_LINE = 64
_NO_BYTES = ctypes.c_char * 0

# The C library gives freed memory back to the system once there is twice as much as the largest
# block that it has seen freed. A run of some megabytes has many blocks, so each call would fault in
# all its pages again, which takes a third of its time. One block, never touched, prevents that.
np.empty(4 * _HUGE, np.uint8)


class Span(NamedTuple):
    """Some bytes of a block. Holding it keeps them alive."""

    address: int
    size: int
    block: NDArray[np.uint8]
    offset: int

    def array(self, kind: DTypeLike, *shape: int) -> NDArray[Any]:
        return np.ndarray(shape, kind, self.block, self.offset)


def address_of(array: NDArray[Any]) -> int:
    # A call takes a hundred addresses, and the buffer gives one three times as fast as NumPy does.
    if array.flags.carray:
        return ctypes.addressof(_NO_BYTES.from_buffer(array.data))
    return int(array.ctypes.data)


def _from_numpy(size: int) -> NDArray[np.uint8]:
    return np.zeros(size, np.uint8)


def _small_pages(size: int) -> NDArray[np.uint8]:
    try:
        pages = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
    except OSError as error:
        raise MemoryError(f"cannot allocate {size:,} bytes") from error
    with suppress(AttributeError, OSError):  # only some systems have huge pages
        pages.madvise(mmap.MADV_NOHUGEPAGE)
    return np.frombuffer(pages, np.uint8)


def _carve(
    sizes: list[int], allocate: Callable[[int], NDArray[np.uint8]] = _from_numpy
) -> list[Span]:
    block = allocate(sum(sizes) + _LINE * (len(sizes) + 1))
    base = address_of(block)
    spans, offset = [], -base % _LINE
    for size in sizes:
        spans.append(Span(base + offset, size, block, offset))
        offset += size + -size % _LINE
    return spans


def zeros(sizes: Iterable[int]) -> list[Span]:
    """Bytes that start on cache lines. The smaller spans share a block, and are freed together."""
    sizes = list(sizes)
    if sum(sizes) < 2 * _HUGE:
        return _carve(sizes)
    shared = iter(_carve([size for size in sizes if size < 2 * _HUGE]))
    return [next(shared) if size < 2 * _HUGE else _carve([size])[0] for size in sizes]


def sparse_zeros(sizes: list[int]) -> list[Span]:
    """The same for bytes of which few are touched. Only the small pages that are take memory."""
    return _carve(sizes, _small_pages if sum(sizes) > _HUGE // 2 else _from_numpy) if sizes else []
