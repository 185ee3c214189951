"""Write a table of counts as a NumPy NPZ archive that needs no pickle to load."""

from typing import IO, Any, BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import numpy as np
from numpy.lib.format import write_array_header_1_0
from numpy.typing import NDArray

from rootcount.system.integers import peak
from rootcount.write.columns import Columns, Key, storable

#: NumPy pads every label to the longest one, so the keys are converted this many bytes at a time.
PIECE_BYTES = 1 << 22
#: Keys that are padded to more bytes than this are compressed, which removes the padding.
_LONG_KEY = 4 * 100
#: The characters of -2**63.
_INT64_WIDTH = 20


def write_npz(table: Columns, stream: BinaryIO, description: str) -> None:
    """Write the arrays `values`, `columns`, `rows` and `metadata`."""
    keys = list(map(storable, table.keys))
    key_type = _key_type(keys)
    # Not `np.savez`: before NumPy 2 it leaves the archive open when the disk is full.
    with ZipFile(stream, "w", compresslevel=1) as archive:

        def member(name: str, compression: int = ZIP_STORED) -> IO[bytes]:
            archive.compression = compression
            return archive.open(f"{name}.npy", "w", force_zip64=True)

        with member("values") as values:
            _write_values(table.counts, values)
        with member("columns") as columns:
            np.save(columns, np.array(table.names[len(keys) :], dtype=str))
        with member("rows", ZIP_DEFLATED if key_type.itemsize > _LONG_KEY else ZIP_STORED) as rows:
            _write_keys(keys, len(table), key_type, rows)
        with member("metadata") as metadata:
            np.save(metadata, np.array(description))


def _write_values(columns: list[NDArray[Any]], member: IO[bytes]) -> None:
    """Stream the counts into an archive member as float64, int64 or, if larger, decimal digits."""
    shape = len(columns[0]), len(columns)
    largest = max((peak(column) for column in columns if column.dtype == object), default=0)
    if largest >> 63:
        signed = any(column.min(initial=0) < 0 for column in columns)
        kind = np.dtype(f"S{len(str(-largest if signed else largest))}")
    else:
        kind = np.dtype(np.float64 if any(c.dtype == np.float64 for c in columns) else np.int64)
    write_array_header_1_0(member, {"descr": kind.str, "fortran_order": True, "shape": shape})
    for column in columns:
        member.write(np.ascontiguousarray(column, kind).view(np.uint8).data)


def _key_type(keys: list[Key]) -> np.dtype[Any]:
    """The dtype for the row labels: int64, or if any is text, a string as long as the longest."""
    if all(key.labels.dtype == np.int64 for key in keys):
        return np.dtype(np.int64)

    def width(key: Key) -> int:
        if key.labels.dtype == np.int64:
            return _INT64_WIDTH
        return int(np.fromiter(map(len, key.labels), np.int64)[key.at].max(initial=1))

    return np.dtype(f"U{max(map(width, keys))}")


def _write_keys(keys: list[Key], length: int, kind: np.dtype[Any], member: IO[bytes]) -> None:
    """Stream the key columns into an archive member, as one array of `length` rows."""
    shape = length, len(keys)
    write_array_header_1_0(member, {"descr": kind.str, "fortran_order": False, "shape": shape})
    step = max(1, PIECE_BYTES // (kind.itemsize * max(len(keys), 1)))
    for start in range(0, length if keys else 0, step):
        cells = [key.labels[key.at[start : start + step]].astype(kind) for key in keys]
        member.write(np.column_stack(cells).tobytes())
