"""Reads tables and arrays in binary files: Parquet, NumPy's .npy, .npz, and MATLAB's .mat."""

import io
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.building.log import ASKED
from rootcount.readers.column_names import end_pairs
from rootcount.readers.formats.matlab import checked_stream
from rootcount.readers.objects.arrays import from_array, from_sparse
from rootcount.readers.objects.dataframes import from_arrow
from rootcount.readers.parsed import Parsed
from rootcount.readers.sources.files import Source
from rootcount.readers.sources.limits import library_errors
from rootcount.readers.sources.parquet import parquet_table
from rootcount.readers.state import ReadState
from rootcount.system.notes import shown

_RESULT = "this holds counts that rootcount wrote, and no graph. Open it with rc.load in Python."


def read_parquet(source: Source, state: ReadState, *more: Source) -> Parsed:
    """Read one table, which may continue in `more` files."""
    import pyarrow as pa

    with library_errors(source.name, "broken parquet"):
        table = pa.concat_tables(parquet_table(each) for each in (source, *more))
    # Counts per edge or arc are an edge table too.
    is_result = b"rootcount" in (table.schema.metadata or {})
    if is_result and not end_pairs(table.column_names) and state.options.ends is None:
        raise state.error(_RESULT)
    return from_arrow(table, state)


def read_npy(source: Source, state: ReadState) -> Parsed:
    return from_array(_array(source.data, state), state)


def _array(data: bytes, state: ReadState) -> NDArray[Any]:
    """Parse an .npy file. `np.load` would allocate whatever size a damaged header declares."""
    stream, npy = io.BytesIO(data), np.lib.format
    with library_errors(state.where(), f"broken {state.format}"):
        is_first_version = npy.read_magic(stream)[0] == 1
        read = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, is_fortran, dtype = read(stream)
        if dtype.hasobject:
            raise state.error(
                "the array is a pickle, and loading one can run any code. Save numbers or text, "
                "or a sparse matrix with scipy.sparse.save_npz.",
            )
        flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
        array = flat.reshape(shape, order="F" if is_fortran else "C")
        return array.astype(str) if dtype.kind == "S" else array


def read_npz(source: Source, state: ReadState) -> Parsed:
    from scipy import sparse

    members = {name.removesuffix(".npy"): read for name, read in source.members.items()}
    if {"values", "columns", "rows", "metadata"} <= members.keys() and not state.options.member:
        raise state.error(_RESULT)
    if not {"format", "shape", "data"} <= members.keys():
        arrays = {name: _array(read(), state) for name, read in members.items()}
        return from_array(arrays[_chosen(arrays, state)], state)
    for read in members.values():
        _array(read(), state)
    with library_errors(state.where(), f"broken {state.format}"):
        matrix = _checked(sparse.load_npz(source.open()))
    return from_sparse(matrix, state)


def _checked(matrix: Any) -> Any:
    """Validate the indices of a compressed sparse matrix, which SciPy follows unchecked."""
    if hasattr(matrix, "check_format"):
        if (np.diff(matrix.indptr) < 0).any():  # Its own check skips this if the last is zero.
            raise ValueError("the offsets of the rows fall")
        matrix.check_format(full_check=True)
    return matrix


def read_mat(source: Source, state: ReadState) -> Parsed:
    from scipy.io import loadmat

    with library_errors(state.where(), f"broken {state.format}"):
        file: Any = checked_stream(source) if source.data.startswith(b"MATLAB") else source.open()
        arrays = {name: _stacked(array) for name, array in _variables(loadmat(file))}
        matrix = _checked(arrays[_chosen(arrays, state)])
    return (from_sparse if hasattr(matrix, "tocoo") else from_array)(matrix, state, first=1)


def _variables(found: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """Yield the numeric matrices, also from within a struct such as SuiteSparse's `Problem.A`."""
    for name, value in found.items():
        if name.startswith("__") or not hasattr(value, "dtype"):
            continue
        if value.dtype.names and value.size == 1:
            fields = value.ravel()[0]
            yield from _variables({f"{name}.{field}": fields[field] for field in value.dtype.names})
        elif value.dtype.kind in "biufc" or _are_like_matrices(value):
            yield name, value


def _are_like_matrices(cells: Any) -> bool:
    """Whether this is a one-dimensional cell array of dense matrices, all of one shape."""
    if cells.dtype != object or cells.ndim != 2 or min(cells.shape) != 1:
        return False
    are_matrices = all(type(c) is np.ndarray and c.dtype.kind in "biuf" for c in cells.flat)
    shapes = {cell.shape for cell in cells.flat} if are_matrices else set()
    return len(shapes) == 1 and len(shape := shapes.pop()) == 2 and min(shape) > 2


def _stacked(array: Any) -> Any:
    return np.dstack(list(array.flat)) if array.dtype == object else array


def _chosen(arrays: dict[str, Any], state: ReadState) -> str:
    """Name the one array that could be a graph: a square, a stack, or two columns of integers."""
    options, listed = state.options, ", ".join(map(shown, list(arrays)[:30])) or "none"
    is_asked = options.member is not None and "member" not in state.decisions
    tables = [name for name, array in arrays.items() if array.ndim > 1 and min(array.shape) > 1]
    graphs = [
        name
        for name in tables
        if len(shape := arrays[name].shape) == 3
        or shape[0] == shape[1]
        or (2 in shape and type(own := arrays[name]) is np.ndarray and _are_positions(own))
    ]
    is_free = options.given("two_mode", "ends") or options.format not in (None, "adjacency")
    found = (tables if is_free else graphs) or tables or list(arrays)
    found = [name for name in arrays if name == options.member] if is_asked else found
    if not found:
        fault = f"has no array called {shown(options.member)}" if is_asked else "has no array"
        raise state.error(f"the file {fault}. Give --member one of its arrays: {listed}.")
    if len(found) > 1:
        found.sort(key=lambda name: -math.prod(arrays[name].shape))
        choices = [({"member": name}, f"of shape {arrays[name].shape}") for name in found[:30]]
        raise state.ask("which array is the graph?", *choices)
    state.decide("member", shown(found[0]), ASKED if is_asked else "no other array could be")
    return found[0]


def _are_positions(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "iuU" or (array.dtype.kind == "f" and not (array % 1).any())
