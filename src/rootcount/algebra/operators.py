"""The paper's operations on matrices and vectors indexed by arcs, for a user's own arrays."""

from numbers import Integral
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from rootcount.errors import InputError
from rootcount.graph.graph import arc_ends
from rootcount.readers.inputs import as_graph
from rootcount.results.connection import checked
from rootcount.results.connection.indexing import Ints
from rootcount.results.connection.limits import as_limit_error
from rootcount.system.integers import peak

_INSTEAD = "rootcount.count, which has no such limit"


def reverse_rows(matrix: Any) -> Any:
    """Return `matrix` with the rows of opposite arcs swapped. The paper writes an underline.

    `matrix` is a vector, or a dense or sparse matrix, whose rows 2i and 2i + 1 are opposite arcs.

    >>> reverse_rows([10, 11, 20, 21]).tolist()
    [11, 10, 21, 20]
    """
    matrix = _array(matrix)
    return matrix[_reverses(matrix.shape[0], "rows")]


def reverse_columns(matrix: Any) -> Any:
    """Return `matrix` with the columns of opposite arcs swapped. The paper writes an overline.

    `matrix` is dense or sparse, and its columns 2i and 2i + 1 are opposite arcs.

    >>> reverse_columns([[1, 2], [3, 4]]).tolist()
    [[2, 1], [4, 3]]
    """
    matrix = _array(matrix)
    if matrix.ndim != 2:
        raise InputError("a vector has no columns to reverse; use reverse_rows")
    return matrix[:, _reverses(matrix.shape[1], "columns")]


def binomial(matrix: Any, k: int) -> Any:
    """Return `matrix` with each entry x replaced by the binomial coefficient of x and `k`.

    The entries must be integers, and a negative one gives 0. A sparse matrix stays sparse.

    >>> binomial([1, 2, 5], 2).tolist()
    [0, 1, 10]
    """
    if not isinstance(k, Integral) or k < 1:
        raise InputError(f"k must be a positive whole number, not {k!r}")
    matrix = _array(matrix)
    with as_limit_error("the binomial", _INSTEAD):
        if isinstance(matrix, np.ndarray):
            return checked.binomial(_integers(matrix), int(k))
        matrix = csr_array((_integers(matrix.data), matrix.indices, matrix.indptr), matrix.shape)
        matrix = matrix.copy()
        matrix.sum_duplicates()
        matrix.data = checked.binomial(matrix.data, int(k))
    matrix.eliminate_zeros()
    return matrix


def gamma(graph: Any, vector: Any) -> Ints:
    """Sum a `vector` over the arcs that leave each vertex of `graph`. The paper calls this γ.

    `vector` has an integer for each arc, and the result is an array with one for each vertex.

    >>> import networkx as nx
    >>> gamma(nx.path_graph(3), [1, 10, 100, 1000]).tolist()
    [1, 110, 1000]
    """
    graph, vector = as_graph(graph), _array(vector)
    if vector.shape not in ((2 * graph.m,), (2 * graph.m, 1)):
        raise InputError(f"gamma needs {2 * graph.m:,} values, one per arc, not {vector.shape}")
    with as_limit_error("gamma", _INSTEAD):
        values = _integers(vector if isinstance(vector, np.ndarray) else vector.toarray()).ravel()
        return checked.summed(values, arc_ends(graph)[:, 0], graph.n)


def _array(matrix: Any) -> Any:
    if hasattr(matrix, "tocsr"):
        return csr_array(matrix)
    try:
        array = np.asarray(matrix)
    except ValueError:
        raise InputError("the rows of the matrix differ in length") from None
    if array.ndim not in (1, 2):
        raise InputError(f"expected a vector or a matrix, not {array.ndim} dimensions")
    return array


def _integers(values: Any) -> Ints:
    boxed = values.dtype == object and all(isinstance(value, Integral) for value in values.flat)
    if values.size and not boxed and values.dtype.kind not in "biu":
        raise InputError(f"exact counts need integers, not {values.dtype}")
    checked.require_fit(peak(values))
    return np.asarray(values, dtype=np.int64)


def _reverses(length: int, what: str) -> Ints:
    if length % 2:
        raise InputError(f"arcs come in pairs, so they cannot index {length:,} {what}")
    return np.arange(length) ^ 1
