"""Write a table of counts as Parquet, with its description in the file's metadata."""

import sys
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from rootcount.system.integers import peak
from rootcount.write.arrow import numbers, strings
from rootcount.write.columns import Columns, digits, pieces, storable, text_of

#: Cells in a row group, which is written in well under a second.
GROUP_CELLS = 1 << 24


def write_parquet(
    blocks: Iterable[Columns], stream: BinaryIO, description: str, bounds: Mapping[int, int]
) -> None:
    """Write blocks of rows to one Parquet file, each as it arrives.

    `bounds` has the largest value of each column that exceeds int64, which decides its type.
    """
    with ExitStack() as stack:
        for number, block in enumerate(blocks):
            if number == 0:
                labels = [storable(key).labels for key in block.keys]
                schema = _schema(block, labels, bounds).with_metadata({"rootcount": description})
                # Dictionaries double the time on skewed counts. Delta encoding would be a little
                # faster than the plain one, but not every reader has it.
                writer = pq.ParquetWriter(stream, schema, use_dictionary=False)
                stack.enter_context(writer)
            for piece in pieces(block, GROUP_CELLS):
                keys = zip(labels, piece.keys, strict=True)
                columns = [known[key.at] for known, key in keys]
                columns += piece.counts
                arrays = list(map(_array, columns, schema.types))
                writer.write_table(pa.Table.from_arrays(arrays, schema=schema))


def _schema(block: Columns, labels: list[NDArray[Any]], bounds: Mapping[int, int]) -> Any:
    types = [pa.int64() if known.dtype == np.int64 else pa.large_string() for known in labels]
    types += [_type_of(column, bounds.get(j, 0)) for j, column in enumerate(block.counts)]
    fields = zip(map(text_of, block.names), types, strict=True)
    return pa.schema([pa.field(*field, nullable=False) for field in fields])


def _type_of(column: NDArray[Any], bound: int) -> Any:
    if column.dtype == np.float64:
        return pa.float64()
    if bound < 2**63:
        return pa.int64()
    if bound < 10**38:
        return pa.decimal128(38, 0)
    return pa.decimal256(76, 0) if bound < 10**76 else pa.large_string()


def _array(column: NDArray[Any], kind: Any) -> Any:
    if kind == pa.int64():
        return numbers(column.astype(np.int64, copy=False))
    if kind == pa.float64():
        return numbers(column)
    if kind == pa.large_string():
        return strings(digits(column))
    if peak(column) >= 10**kind.precision:
        raise OverflowError(f"a count of {peak(column)} passes the bound given for its column")
    cells = (
        count.to_bytes(kind.byte_width, sys.byteorder, signed=True) for count in column.tolist()
    )
    return pa.Array.from_buffers(kind, len(column), [None, pa.py_buffer(b"".join(cells))])
