"""NumPy arrays from the tensors of PyTorch."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.readers.attributes import Values
from rootcount.system.values import as_text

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


def column_of(tensor: Any) -> Values:
    """A value for each row: its one number, the place of its one 1, or all its numbers as text."""
    if is_sparse_tensor(tensor) or hasattr(tensor, "tocoo"):
        if math.prod(tensor.shape) > MAX_SPARSE_CELLS:
            raise InputError(
                f"a sparse attribute of shape {tuple(tensor.shape)} has more than the limit of "
                f"{MAX_SPARSE_CELLS:,} cells. Give one number for each row."
            )
        tensor = tensor.toarray() if hasattr(tensor, "tocoo") else tensor.to_dense()
    rows = to_numpy(tensor)
    if rows.ndim < 2 or rows.size == len(rows):
        return rows.ravel()
    rows = rows.reshape(len(rows), math.prod(rows.shape[1:]))
    is_hot = ((rows == 0) | (rows == 1)).all(axis=1) & (np.count_nonzero(rows, axis=1) == 1)
    if len(rows) and is_hot.all():
        return np.asarray(rows.argmax(axis=1))
    return [
        str(row.argmax()) if hot else ",".join(map(as_text, row))
        for row, hot in zip(rows, is_hot, strict=True)
    ]
