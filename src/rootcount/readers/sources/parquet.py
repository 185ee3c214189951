"""Loads a Parquet file as an Arrow table, within the limits on unpacked size."""

from typing import Any

from rootcount.readers.sources import limits
from rootcount.readers.sources.files import Source


def parquet_table(source: Source) -> Any:
    with limits.library_errors(source.name, "broken parquet"):
        table = _table(source)
        table.validate(full=True)
        table.column_names, table.schema.pandas_metadata  # noqa: B018 (they are decoded on first use)
    return table


def _table(source: Source) -> Any:
    """Load text as dictionaries, so that a long value that repeats is held in memory only once."""
    import pyarrow as pa
    from pyarrow import parquet

    about = parquet.read_metadata(pa.BufferReader(source.data))
    groups = [about.row_group(index) for index in range(about.num_row_groups)]
    columns = range(about.num_columns)
    chunks = [(group.column(i), about.schema.column(i)) for group in groups for i in columns]
    sizes = (max(c.total_uncompressed_size, max(of.length, 8) * c.num_values) for c, of in chunks)
    limits.check_unpacked(sum(sizes), source.size, source.name, limits.IN_PYTHON)
    # Text that is stored by its differences cannot be read as a dictionary.
    deltas = [c for c, _ in chunks if any("DELTA" in way and "BYTE" in way for way in c.encodings)]
    texts = {kind.path for _, kind in chunks if kind.physical_type == "BYTE_ARRAY"}
    texts -= {chunk.path_in_schema for chunk in deltas}
    file = parquet.ParquetFile(pa.BufferReader(source.data), read_dictionary=sorted(texts))
    if not deltas:
        return file.read()
    # No value is longer than its chunk, which bounds a batch.
    longest = max(chunk.total_uncompressed_size for chunk in deltas)
    batches, size, allowed = [], 0, limits.FREE_UNPACKED + limits.MAX_RATIO * source.size
    for batch in file.iter_batches(max(allowed // (longest + 1), 1)):
        batches.append(batch)
        size += sum(each.nbytes for each in batch.columns if not pa.types.is_dictionary(each.type))
        limits.check_unpacked(size, source.size, source.name, limits.IN_PYTHON)
    return pa.Table.from_batches(batches, file.schema_arrow)
