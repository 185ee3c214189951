"""Allocate zeroed arrays with the page size that suits their use, to reduce page faults."""

import ctypes
import mmap
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

#: A huge page. A small one costs five times as much per byte. NumPy asks for them from two on.
_HUGE = 1 << 21
#: A span of this size has a block of its own.
_ALONE = 4 * _HUGE
_LINE = 64
_NO_BYTES = ctypes.c_char * 0

# The C library gives freed memory back to the system once there is twice as much as the largest
# block that it has seen freed. A run of some megabytes has many blocks, so each call would fault in
# all its pages again, which takes a third of its time. One block, never touched, prevents that.
np.empty(8 * _HUGE, np.uint8)

Allocate = Callable[[int], NDArray[np.uint8]]


class Span(NamedTuple):
    """A range of bytes within an allocated block, which it keeps alive."""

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


def reused(size: int) -> NDArray[np.uint8]:
    """Allocate zeroed bytes that the C library may keep, so the next call has no page faults."""
    return np.zeros(size, np.uint8)


def _mapped(size: int, advice: str) -> NDArray[np.uint8]:
    try:
        pages = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
    except OSError as error:
        raise MemoryError(f"cannot allocate {size:,} bytes") from error
    with suppress(AttributeError, OSError):  # only some systems have huge pages
        pages.madvise(getattr(mmap, advice))
    return np.frombuffer(pages, np.uint8)


def returned(size: int) -> NDArray[np.uint8]:
    """Allocate zeroed bytes that go back to the system when freed, to make room for the result."""
    return reused(size) if size < _HUGE else _mapped(size + -size % _HUGE, "MADV_HUGEPAGE")


def sparse(size: int) -> NDArray[np.uint8]:
    """Allocate zeroed bytes in small pages, so that only the pages touched take memory."""
    return reused(size) if size < _HUGE else _mapped(size, "MADV_NOHUGEPAGE")


def _carve(sizes: list[int], allocate: Allocate) -> list[Span]:
    if not sizes:
        return []
    block = allocate(sum(sizes) + _LINE * (len(sizes) + 1))
    base = address_of(block)
    spans, offset = [], -base % _LINE
    for size in sizes:
        spans.append(Span(base + offset, size, block, offset))
        offset += size + -size % _LINE
    return spans


def zeros(sizes: Iterable[int], allocate: Allocate = reused) -> list[Span]:
    """Allocate a zeroed span of each size, aligned to cache lines. Small ones share a block."""
    sizes = list(sizes)
    if sum(sizes) < _ALONE:
        return _carve(sizes, allocate)
    shared = iter(_carve([size for size in sizes if size < _ALONE], allocate))
    return [next(shared) if size < _ALONE else _carve([size], allocate)[0] for size in sizes]


def empty(columns: int, rows: int) -> NDArray[np.int64]:
    """Allocate an uninitialised int64 result, columns by rows, aligned to huge pages if large."""
    size = 8 * columns * rows
    if size < 16 * _HUGE:
        return np.empty((columns, rows), np.int64)
    block = np.empty(size + 2 * _HUGE, np.uint8)
    return np.ndarray((columns, rows), np.int64, block, -address_of(block) % _HUGE)
