"""Store columns of integers in an int64 table, and keep apart those that are too large for it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

#: The columns whose values exceed int64, as arrays of Python integers, by column number.
Wide = dict[int, NDArray[np.object_]]


def peak(column: NDArray[Any]) -> int:
    """The largest absolute value in an array of integers, as a Python integer."""
    return max(int(column.max(initial=0)), -int(column.min(initial=0)))


def packed(columns: Sequence[NDArray[Any]]) -> tuple[NDArray[Any], Wide]:
    """Stack columns into one array. Columns that exceed int64 are returned in a dict instead."""
    floats = any(column.dtype.kind == "f" for column in columns)
    table = np.zeros((len(columns[0]), len(columns)), np.float64 if floats else np.int64, order="F")
    wide = {}
    for j, column in enumerate(columns):
        if floats or column.dtype == np.int64 or peak(column) < 2**63:
            table[:, j] = column
        else:
            wide[j] = column.astype(object, copy=False)
    return table, wide
