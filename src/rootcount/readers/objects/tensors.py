"""Converts PyTorch tensors and sparse arrays to NumPy, and to one value for each row."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.building.values import Values

MAX_SPARSE_CELLS = 100_000_000


def is_tensor(obj: Any) -> bool:
    return isinstance(obj, np.ndarray) or hasattr(type(obj), "numpy") or hasattr(type(obj), "tocoo")


def is_sparse_tensor(obj: Any) -> bool:
    return "sparse" in str(getattr(obj, "layout", ""))


def to_numpy(tensor: Any) -> NDArray[Any]:
    if isinstance(tensor, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(tensor), np.nan, tensor.data)
    if not hasattr(tensor, "detach"):
        return np.asarray(tensor)
    tensor = tensor.detach().cpu()
    try:
        return np.asarray(tensor.numpy())
    except TypeError:  # NumPy has no bfloat16.
        return np.asarray(tensor.float().numpy())


def values_of(tensor: Any, column: int | None = None) -> Values | None:
    """One value for each row: the given column, the only column, or the index of a one-hot row.

    It is None if there are several columns and the rows are not all one-hot floats.
    """
    if is_sparse_tensor(tensor) or hasattr(tensor, "tocoo"):
        if math.prod(tensor.shape) > MAX_SPARSE_CELLS:
            fault = f"has more than the limit of {MAX_SPARSE_CELLS:,} cells"
            raise InputError(f"a sparse attribute {fault}. Give one number for each row.")
        tensor = tensor.toarray() if hasattr(tensor, "tocoo") else tensor.to_dense()
    rows = to_numpy(tensor)
    rows = rows.reshape(len(rows), math.prod(rows.shape[1:]))
    if not len(rows) or (column is None and rows.shape[1] == 1):
        return rows.ravel()
    if column is not None:
        return rows[:, column] if column < rows.shape[1] else None
    is_hot = ((rows == 0) | (rows == 1)).all() and (rows.sum(axis=1) == 1).all()
    return np.asarray(rows.argmax(axis=1)) if is_hot and rows.dtype.kind == "f" else None
