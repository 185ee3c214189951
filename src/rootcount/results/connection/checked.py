"""Arithmetic on NumPy and SciPy arrays that raises `OverflowError` instead of wrapping around.

Floats, which only weighted matrices hold, raise it instead of becoming infinite.
"""

from math import comb
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from rootcount.results.connection.indexing import Ints
from rootcount.system.integers import peak

if TYPE_CHECKING:
    Matrix: TypeAlias = csr_array[Any, tuple[int, int]]
else:
    Matrix = csr_array

INT64_MAX = 2**63 - 1
#: int64 or float64.
Values = NDArray[Any]


def csr_of(
    values: Values, rows: NDArray[Any], cols: NDArray[Any], shape: tuple[int, int]
) -> Matrix:
    """Build a CSR matrix from the values, rows and columns of its entries."""
    # SciPy keeps the width that it is given, and scikit-learn, for one, refuses wide indices.
    width: Any = np.int32 if max(shape) < 2**31 else np.int64
    return csr_array((values, (rows.astype(width), cols.astype(width))), shape=shape)


def _finite(values: Values) -> Values:
    if not np.isfinite(values).all():
        raise OverflowError
    return values


def require_fit(bound: int) -> None:
    if bound > INT64_MAX:
        raise OverflowError


def times(x: Values, y: Values) -> Values:
    """The entry-wise product of two arrays. Raises `OverflowError` instead of wrapping."""
    if x.dtype == np.float64:
        with np.errstate(over="ignore"):
            return _finite(x * y)
    if peak(x) * peak(y) > INT64_MAX and (abs(y) > INT64_MAX // np.maximum(abs(x), 1)).any():
        raise OverflowError
    return x * y


def product(left: Matrix, right: Matrix) -> Matrix:
    """The matrix product of two sparse matrices. Raises `OverflowError` instead of wrapping."""
    if left.dtype == np.float64:
        found = left @ right
        _finite(found.data)
        return found
    lengths = np.diff(left.indptr)
    if peak(left.data) * peak(right.data) * int(lengths.max(initial=0)) > INT64_MAX:
        # One hub makes that bound far too large, so bound each row by its own entries.
        largest = abs(right).max(axis=1).toarray().ravel().astype(object)
        terms = abs(left.data).astype(object) * largest[left.indices]
        require_fit(max(np.add.reduceat(terms, left.indptr[:-1][lengths > 0])))
    return left @ right


def product_entries(left: Matrix, right: Matrix) -> int:
    """An upper bound on the number of non-zero entries of `left @ right`."""
    marks = csr_array((np.ones(left.nnz, dtype=np.int64), left.indices, left.indptr), left.shape)
    return int(np.minimum(marks @ np.diff(right.indptr), right.shape[1]).sum())


def binomial(values: Ints, k: int) -> Ints:
    """The binomial coefficient C(x, k) for each value x, and 0 where x is negative."""
    distinct, places = np.unique(values, return_inverse=True)
    table = [comb(value, k) if value >= 0 else 0 for value in distinct.tolist()]
    require_fit(max(table, default=0))
    return np.array(table, dtype=np.int64)[places].reshape(values.shape)


def divided(values: Values, divisor: int) -> Values:
    """Divide the values by `divisor`, and raise if integers leave a remainder."""
    if values.dtype == np.float64:
        return values / divisor
    if (values % divisor).any():
        raise ArithmeticError(f"a count is not a multiple of {divisor}; this is a bug in rootcount")
    return values // divisor


def summed(values: Values, groups: Ints, count: int, divisor: int = 1) -> Values:
    """Sum the values by group, for the groups `0 .. count - 1`, and divide by `divisor`."""
    if values.dtype == np.float64:
        return _finite(np.bincount(groups, values, count) / divisor)
    wide = peak(values) * len(values) > INT64_MAX
    sums = np.zeros(count, dtype=object if wide else np.int64)
    np.add.at(sums, groups, values.astype(sums.dtype))
    sums = divided(sums, divisor)
    require_fit(peak(sums))
    return sums.astype(np.int64)
