"""Reads dense and sparse arrays, which hold a matrix, a stack of matrices or a list of edges."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import position_pairs
from rootcount.graph.raw import check_vertex_count
from rootcount.readers.objects import frames
from rootcount.readers.objects.tensors import is_sparse_tensor, to_numpy
from rootcount.readers.parsed import Member, NestedSource, Parsed, numbered, of_members
from rootcount.readers.state import TRIAL_SIZE, ReadState
from rootcount.readers.tables.matrices import added_up, check_square, dense_entries, from_entries
from rootcount.system.notes import counted


def from_sparse(matrix: Any, state: ReadState, first: int = 0) -> Parsed:
    """Read a SciPy sparse matrix, numbering its vertices from `first`."""
    rows, columns = _labels(matrix.shape, matrix.nnz, state, first)
    entries = matrix.tocoo()
    pairs = position_pairs(np.column_stack([entries.row, entries.col]), max(matrix.shape))
    values = entries.data if entries.has_canonical_format else added_up(state, pairs, entries.data)
    return from_entries(state, rows, columns, (pairs, values), is_dense=False)


def from_dense(matrix: NDArray[Any], state: ReadState, first: int = 0) -> Parsed:
    rows, columns = _labels(matrix.shape, 0, state, first)
    try:
        matrix = matrix if matrix.dtype.kind in "biufc" else matrix.astype(float)
    except (TypeError, ValueError):
        raise state.error("the entries of an adjacency matrix must be numbers.") from None
    return from_entries(state, rows, columns, dense_entries(matrix), is_dense=True)


def from_tensor(tensor: Any, state: ReadState) -> Parsed:
    if not is_sparse_tensor(tensor):
        return from_array(to_numpy(tensor), state)
    entries = tensor.detach().to_sparse_coo().coalesce()
    rows, columns = _labels(tuple(tensor.shape), len(entries.values()), state, 0)
    pairs = position_pairs(to_numpy(entries.indices()).T, max(tensor.shape))
    return from_entries(state, rows, columns, (pairs, to_numpy(entries.values())), is_dense=False)


def _labels(
    shape: tuple[int, ...], entries: int, state: ReadState, first: int
) -> list[NDArray[Any]]:
    if len(shape) != 2:
        raise state.error(f"an adjacency matrix must be square, not of shape {shape}.")
    check_square(state, None, *shape)
    n = sum(shape) if state.options.two_mode else shape[0]
    check_vertex_count(n, entries, state.name or "the matrix")
    return [numbered(length, first) for length in shape]


def from_array(array: NDArray[Any], state: ReadState, first: int = 0) -> Parsed:
    """Read a square array as a matrix, and two columns as edges. Ask about any other shape."""
    options, names = state.options, list(array.dtype.names or ())
    if names and array.ndim == 1:
        frame = frames.Frame(
            names, (len(array), len(names)), lambda i, rows: frames.pick(array[names[i]], rows)
        )
        return frames.from_frame(frame, state)
    if array.ndim == 3:
        return _from_stack(array, state, first)
    if array.ndim != 2:
        raise state.error(f"an array of shape {array.shape} is not a graph.")
    height, width = array.shape
    if options.format != "adjacency" and (
        options.given("format", "ends") or array.dtype.kind in "OUS"
    ):
        return frames.from_frame(frames.of_array(array), state)
    if options.format is None and array.shape == (2, 2):
        frames.ask_two_by_two(state)
    edges = {"format": "edge_index" if height == 2 < width else "edges"}, "a list of edges"
    if options.format is None and width == 2:
        is_binary = np.isin(array, (0, 1)).all()
        if not options.two_mode or (array.dtype.kind in "iu" and height > 2 and array.all()):
            return frames.edges_of(frames.of_array(array), state)
        if not is_binary and not (array % 1).any():
            matrix = {"format": "adjacency"}, "a matrix"
            raise state.ask("do the two columns hold ends, or entries?", edges, matrix)
    if height != width and not options.two_mode and options.format is None:
        doubt = f"an array of {height:,} by {width:,} is no square matrix. What is it?"
        raise state.ask(doubt, edges, ({"two_mode": True}, "a matrix of two modes"))
    return from_dense(array, state, first)


def _from_stack(array: NDArray[Any], state: ReadState, first: int) -> Parsed:
    """Split a 3-D array along the axis whose length differs, or else its format's usual axis."""
    shape, options, usual = array.shape, state.options, 2 * first
    if options.format not in (None, "adjacency") or options.ends is not None:
        advice = "For several lists of edges, pass a list or a dict of them."
        raise state.error(f"an array of shape {shape} is a stack of matrices. {advice}")
    odd = [axis for axis, length in enumerate(shape) if shape.count(length) == 1]
    if len(odd) == 3 and not options.two_mode:
        doubt = f"an array of shape {shape} is no stack of square matrices. Has it two modes?"
        raise state.ask(doubt, ({"two_mode": True}, ""))
    if len(odd) == 1 and options.two_mode and odd != [usual]:
        advice = "Give the matrices one by one, in a list or a folder."
        raise state.error(f"in shape {shape}, either axis could count the graphs. {advice}")
    if not odd:  # In a cube, only symmetric matrices can show their axis.
        mirrors = {0: array.swapaxes(1, 2), 2: array.swapaxes(0, 1)}
        odd = [axis for axis, own in mirrors.items() if np.allclose(array, own, equal_nan=True)]
    axis = odd[0] if len(odd) == 1 else usual
    stack = f"{counted(shape[axis], 'matrix', 'matrices')} on axis {axis + first}"
    state.decide("stack", stack, "" if len(odd) == 1 else "that is usual in its format")
    members = []
    for place, matrix in enumerate(np.moveaxis(array, axis, 0)):
        file = state.name and f"{state.name}, graph {place}"
        nested = NestedSource(file, partial(_from_layer, matrix, first))
        members.append(Member(None, file or f"graph {place} of the stack", nested))
    return of_members(members)


def _from_layer(matrix: NDArray[Any], first: int, state: ReadState) -> Parsed:
    state.retry_with(partial(_from_layer, matrix, first) if matrix.size <= TRIAL_SIZE else None)
    return from_dense(matrix, state, first)
