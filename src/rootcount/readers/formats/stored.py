"""Tables and arrays in binary form: Parquet, NumPy's .npy, SciPy's .npz and MATLAB's .mat."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError, LimitError
from rootcount.readers.formats.matlab import IN_PYTHON, sound_stream
from rootcount.readers.found import Found
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.limits import FREE_UNPACKED, MAX_RATIO, check_unpacked
from rootcount.readers.objects.arrays import from_array, from_sparse
from rootcount.readers.objects.dataframes import from_arrow
from rootcount.readers.source import Source
from rootcount.readers.table.names import known_ends
from rootcount.system.notes import shown

_RESULT = "this holds counts that rootcount wrote, and no graph. Open it with rc.load in Python."


@contextmanager
def _parsing(layout: Layout) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, LimitError):
        raise
    except MemoryError:
        raise LimitError(f"{layout.name}: it unpacks to more than the memory holds.") from None
    except Exception as error:  # These libraries have no one exception for a broken file.
        reason = shown(str(error).partition("\n")[0], 100)
        raise layout.error(None, f"broken {layout.format} ({reason}). Get a sound copy.") from None


def read_parquet(source: Source, layout: Layout) -> Found:
    with _parsing(layout):
        table = _parquet_table(source)
        table.validate(full=True)
        table.column_names, table.schema.pandas_metadata  # noqa: B018 (they are decoded on first use)
    # Counts per edge or arc are an edge table too.
    is_result = b"rootcount" in (table.schema.metadata or {})
    if is_result and not known_ends(table.column_names) and layout.options.ends is None:
        raise layout.error(None, _RESULT)
    return from_arrow(table, layout)


def _parquet_table(source: Source) -> Any:
    """Repeated values take no room in the file, so they must take none here either."""
    import pyarrow as pa
    from pyarrow import parquet

    about = parquet.read_metadata(pa.BufferReader(source.data))
    groups = [about.row_group(index) for index in range(about.num_row_groups)]
    chunks = [
        (group.column(i), about.schema.column(i))
        for group in groups
        for i in range(about.num_columns)
    ]
    size = sum(
        max(chunk.total_uncompressed_size, max(kind.length, 8) * chunk.num_values)
        for chunk, kind in chunks
    )
    check_unpacked(size, source.size, source.name, IN_PYTHON)
    # Text that is stored by its differences cannot be read as a dictionary.
    deltas = [
        chunk
        for chunk, _ in chunks
        if any("DELTA" in each and "BYTE" in each for each in chunk.encodings)
    ]
    texts = {kind.path for _, kind in chunks if kind.physical_type == "BYTE_ARRAY"}
    texts -= {chunk.path_in_schema for chunk in deltas}
    file = parquet.ParquetFile(pa.BufferReader(source.data), read_dictionary=sorted(texts))
    if not deltas:
        return file.read()
    # No value is longer than its chunk, which bounds a batch.
    longest = max(chunk.total_uncompressed_size for chunk in deltas)
    batches, size = [], 0
    for batch in file.iter_batches(
        max((FREE_UNPACKED + MAX_RATIO * source.size) // (longest + 1), 1)
    ):
        batches.append(batch)
        size += sum(each.nbytes for each in batch.columns if not pa.types.is_dictionary(each.type))
        check_unpacked(size, source.size, source.name, IN_PYTHON)
    return pa.Table.from_batches(batches, file.schema_arrow)


def read_npy(source: Source, layout: Layout) -> Found:
    return from_array(_array(source.data, layout), layout)


def _array(data: bytes, layout: Layout) -> NDArray[Any]:
    """As `np.load`, which would allocate whatever size a header declares."""
    stream, npy = io.BytesIO(data), np.lib.format
    with _parsing(layout):
        read = (
            npy.read_array_header_1_0
            if npy.read_magic(stream)[0] == 1
            else npy.read_array_header_2_0
        )
        shape, is_fortran, dtype = read(stream)
        if dtype.hasobject:
            raise layout.error(
                None,
                "the array is a pickle, and loading one can run any code. Save numbers or text, "
                "or a sparse matrix with scipy.sparse.save_npz.",
            )
        flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
        array = flat.reshape(shape, order="F" if is_fortran else "C")
        return array.astype(str) if dtype.kind == "S" else array


def read_npz(source: Source, layout: Layout) -> Found:
    from scipy import sparse

    members = {name.removesuffix(".npy"): read for name, read in source.members.items()}
    if {"values", "columns", "rows", "metadata"} <= members.keys() and not layout.options.member:
        raise layout.error(None, _RESULT)
    if not {"format", "shape", "data"} <= members.keys():
        arrays = {name: _array(read(), layout) for name, read in members.items()}
        return from_array(arrays[_chosen(arrays, layout)], layout)
    for read in members.values():
        _array(read(), layout)
    with _parsing(layout):
        matrix = _checked(sparse.load_npz(source.open()))
    return from_sparse(matrix, layout)


def _checked(matrix: Any) -> Any:
    """SciPy follows the indices of a compressed matrix without looking at them."""
    if hasattr(matrix, "check_format"):
        if (np.diff(matrix.indptr) < 0).any():  # Its own check skips this if the last is zero.
            raise ValueError("the offsets of the rows fall")
        matrix.check_format(full_check=True)
    return matrix


def read_mat(source: Source, layout: Layout) -> Found:
    from scipy.io import loadmat

    with _parsing(layout):
        file: Any = sound_stream(source)
        variables = dict(_variables(loadmat(file)))
        # Cell arrays are read only if they are named, or if nothing else could be the graph.
        is_free = all(min(each.shape) <= 1 for each in variables.values())
        arrays = {
            name: _stacked(array)
            for name, array in variables.items()
            if array.dtype != object or is_free or name == layout.options.member
        }
        matrix = _checked(arrays[_chosen(arrays, layout)])
    return (from_sparse if hasattr(matrix, "tocoo") else from_array)(matrix, layout, first=1)


def _variables(found: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The matrices of numbers, also those in a struct such as SuiteSparse's `Problem.A`."""
    for name, value in found.items():
        if name.startswith("__") or not hasattr(value, "dtype"):
            continue
        if value.dtype.names and value.size == 1:
            fields = value.ravel()[0]
            yield from _variables({f"{name}.{field}": fields[field] for field in value.dtype.names})
        elif value.dtype.kind in "biufc" or _are_like_matrices(value):
            yield name, value


def _are_like_matrices(cells: Any) -> bool:
    """Whether this is a row or a column of cells, each with a full matrix of the same shape."""
    if cells.dtype != object or cells.ndim != 2 or min(cells.shape) != 1:
        return False
    are_matrices = all(type(c) is np.ndarray and c.dtype.kind in "biuf" for c in cells.flat)
    shapes = {cell.shape for cell in cells.flat} if are_matrices else set()
    return len(shapes) == 1 and len(shape := shapes.pop()) == 2 and min(shape) > 2


def _stacked(array: Any) -> Any:
    return np.dstack(list(array.flat)) if array.dtype == object else array


def _chosen(arrays: dict[str, Any], layout: Layout) -> str:
    """The one array that could be a graph."""
    options = layout.options
    tables = [name for name, array in arrays.items() if array.ndim == 2 and min(array.shape) > 1]
    squares = [name for name in tables if arrays[name].shape[0] == arrays[name].shape[1]]
    stacks = [name for name, array in arrays.items() if array.ndim == 3]
    if options.member is not None and "member" not in layout.choices:
        found, evidence = [name for name in arrays if name == options.member], ASKED
        fault = f"has no array called {shown(options.member)}"
    else:
        is_square = squares and not options.two_mode and options.format in (None, "adjacency")
        is_told = options.two_mode or options.given("format", "ends")
        # A stack gives way to a table that is a graph by itself, but not to one of coordinates.
        is_graph = squares or (len(tables) == 1 and (is_told or arrays[tables[0]].shape[1] == 2))
        others = tables if is_graph else stacks or tables
        found = squares if is_square else others or list(arrays)
        evidence = "no other array is square" if is_square else "no other array could be"
        fault = "has no one array that must be the graph"
    if len(found) != 1:
        listed = ", ".join(map(shown, list(arrays)[:30])) or "none"
        raise layout.error(None, f"the file {fault}. Give --member one of its arrays: {listed}.")
    others = [name for name in tables if 2 in arrays[name].shape] + stacks
    if evidence != ASKED and (others := [name for name in others if name not in found]):
        layout.note(
            None, f"read the array {shown(found[0])}, not {shown(others[0])}; see --member."
        )
    layout.choose("member", shown(found[0]), evidence)
    return found[0]
