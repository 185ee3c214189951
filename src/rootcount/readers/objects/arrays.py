"""Dense and sparse arrays, which hold a matrix or a list of edges."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import position_pairs
from rootcount.graph.raw import check_vertex_count
from rootcount.readers.found import Found, numbered
from rootcount.readers.layout import Layout
from rootcount.readers.matrices import added_up, check_square, dense_entries, from_entries
from rootcount.readers.objects.frames import Frame, edges_of, from_frame, refuse_two_by_two
from rootcount.readers.objects.tensors import is_sparse_tensor, to_numpy
from rootcount.readers.stacks import from_stack


def from_sparse(matrix: Any, layout: Layout, first: int = 0) -> Found:
    """A SciPy sparse matrix, whose rows are numbered from `first`."""
    _check_shape(matrix.shape, matrix.nnz, layout)
    entries = matrix.tocoo()
    pairs = position_pairs(np.column_stack([entries.row, entries.col]), max(matrix.shape))
    values = entries.data if entries.has_canonical_format else added_up(layout, pairs, entries.data)
    return _numbered_matrix(matrix.shape, pairs, values, layout, first)


def from_dense(matrix: NDArray[Any], layout: Layout, first: int = 0) -> Found:
    _check_shape(matrix.shape, 0, layout)
    if matrix.dtype.kind not in "biufc":
        try:
            matrix = matrix.astype(float)
        except (TypeError, ValueError):
            raise layout.error(
                None, "the entries of an adjacency matrix must be numbers."
            ) from None
    return _numbered_matrix(matrix.shape, *dense_entries(matrix), layout, first)


def from_tensor(tensor: Any, layout: Layout) -> Found:
    if not is_sparse_tensor(tensor):
        return from_array(to_numpy(tensor), layout)
    entries = tensor.detach().to_sparse_coo().coalesce()
    _check_shape(tuple(tensor.shape), len(entries.values()), layout)
    pairs = position_pairs(to_numpy(entries.indices()).T, max(tensor.shape))
    return _numbered_matrix(tensor.shape, pairs, to_numpy(entries.values()), layout, 0)


def from_array(array: NDArray[Any], layout: Layout, first: int = 0) -> Found:
    """A square is a matrix, and two columns are edges. Any other shape needs an option."""
    options = layout.options
    if array.dtype.names and array.ndim == 1:
        names = list(array.dtype.names)
        return from_frame(Frame(names, (len(array), len(names)), lambda i: array[names[i]]), layout)
    if array.ndim == 3:
        return from_stack(array, layout, first)
    if array.ndim != 2:
        raise layout.error(None, f"an array of shape {array.shape} is not a graph.")
    height, width = array.shape
    frame = Frame([], (height, width), lambda index: array[:, index])
    if options.format == "adjacency":
        return from_dense(array, layout, first)
    if options.format in ("edges", "edge_index") or options.ends or array.dtype.kind in "OUS":
        return from_frame(frame, layout)
    if array.shape == (2, 2) and not options.two_mode:
        refuse_two_by_two(layout)
    if width == 2 and not (options.two_mode and _could_be_matrix(array, layout)):
        return edges_of(frame, layout)
    if height != width and not options.two_mode:
        as_edges = layout.option("format", "edge_index" if height == 2 else "edges")
        raise layout.error(
            None,
            f"an array of {height:,} by {width:,} is no square matrix. If it lists edges, use "
            f"{as_edges}; if its rows and columns are different vertices, "
            f"{layout.option('two_mode')}.",
        )
    return from_dense(array, layout, first)


def _could_be_matrix(array: NDArray[Any], layout: Layout) -> bool:
    """Whether two columns, read as two modes, are more likely entries than ends."""
    is_matrix = (
        array.dtype.kind not in "iu" or len(array) == 2 or bool(np.isin(array, (0, 1)).all())
    )
    taken, other = ("a matrix", "edges") if is_matrix else ("edges", "adjacency")
    layout.note(
        None, f"took the two columns as {taken}. If not, use {layout.option('format', other)}."
    )
    return is_matrix


def _check_shape(shape: tuple[int, ...], entries: int, layout: Layout) -> None:
    if len(shape) != 2:
        raise layout.error(None, f"an adjacency matrix must be square, not of shape {shape}.")
    check_square(layout, None, *shape)
    n = sum(shape) if layout.options.two_mode else shape[0]
    check_vertex_count(n, entries, layout.name or "the matrix")


def _numbered_matrix(
    shape: tuple[int, ...],
    pairs: NDArray[np.int64],
    values: NDArray[Any],
    layout: Layout,
    first: int,
) -> Found:
    return from_entries(layout, numbered(shape[0], first), numbered(shape[1], first), pairs, values)
