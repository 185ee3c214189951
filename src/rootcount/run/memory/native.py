"""Call compiled functions through ctypes, passing NumPy arrays by address."""

import ctypes
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.llvm import jit
from rootcount.run.memory.pages import Span, address_of


@cache
def _function(key: str, arguments: int) -> Callable[..., None]:
    return ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * arguments)(jit.loaded(key))


def bound(key: str, *first: NDArray[Any] | int) -> Callable[..., None]:
    """Bind the first arguments of the compiled function `key`, passing arrays by address.

    It takes the rest as numbers, and runs with the GIL released.
    """
    values = [item if isinstance(item, int) else address_of(item) for item in first]

    def call(*rest: int, _alive: object = first) -> None:
        _function(key, len(values) + len(rest))(*values, *rest)

    return call


def native(key: str, *arguments: NDArray[Any] | int) -> None:
    bound(key, *arguments)()


def span_of(array: NDArray[Any]) -> Span:
    return Span(address_of(array), array.nbytes, array, 0)


def frame_of(spans: Sequence[Span]) -> NDArray[np.int64]:
    return np.array([number for span in spans for number in span[:2]], np.int64)
