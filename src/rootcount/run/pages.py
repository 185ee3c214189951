"""Allocate arrays of zeros so that touching them is cheap."""

from collections.abc import Mapping
from math import prod
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

K = TypeVar("K")

#: NumPy asks for huge pages from this size on. A small page costs five times as much per byte.
_HUGE = 1 << 22
_LINE = 64


def zeros(wanted: Mapping[K, tuple[tuple[int, ...], DTypeLike]]) -> dict[K, NDArray[Any]]:
    """An array for each (shape, type). The smaller ones share a block, and are freed together."""
    sizes = {key: prod(shape) * np.dtype(kind).itemsize for key, (shape, kind) in wanted.items()}
    shared = {key: size for key, size in sizes.items() if size < 2 * _HUGE}
    block = np.zeros(sum(shared.values()) + _LINE * len(shared), np.uint8)
    arrays, start = {}, 0
    for key, (shape, kind) in wanted.items():
        if key in shared:
            start += -(block.ctypes.data + start) % _LINE
            arrays[key] = block[start : start + shared[key]].view(kind).reshape(shape)
            start += shared[key]
        else:
            arrays[key] = np.zeros(shape, kind)
    return arrays


def aligned_zeros(shape: tuple[int, ...], kind: DTypeLike) -> NDArray[Any]:
    """A small array that starts on a cache line."""
    return zeros({0: (shape, kind)})[0]
