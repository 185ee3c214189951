"""Compile a routine, and wrap its machine code as a Python function."""

import ctypes
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from rootcount.kernels.llvm import jit
from rootcount.kernels.llvm.writer import Function


def compiled(function: Function) -> Callable[..., None]:
    """Compile a function for Python to call with integers and arrays, with the GIL released."""
    address = jit.loaded(jit.compile_function(str(function)))
    native = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * len(function.arguments))(address)

    def call(*arguments: NDArray[Any] | int) -> None:
        native(*(each if isinstance(each, int) else each.ctypes.data for each in arguments))

    return call
