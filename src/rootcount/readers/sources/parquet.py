"""The table in a Parquet file, within the limits on unpacking; and errors of binary readers."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rootcount.errors import InputError, LimitError
from rootcount.graph.building.log import Log
from rootcount.readers.sources import limits
from rootcount.readers.sources.files import Source
from rootcount.system.notes import shown

IN_PYTHON = "load it in Python and pass the object"


@contextmanager
def parsing(log: Log, kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, LimitError):
        raise
    except MemoryError:
        raise LimitError(f"{log.name}: it unpacks to more than the memory holds.") from None
    except Exception as error:  # These libraries have no one exception for a broken file.
        reason = shown(str(error).partition("\n")[0], 100)
        raise log.error(f"broken {kind} ({reason}). Get a sound copy.") from None


def parquet_table(source: Source, log: Log) -> Any:
    with parsing(log, "parquet"):
        table = _table(source)
        table.validate(full=True)
        table.column_names, table.schema.pandas_metadata  # noqa: B018 (they are decoded on first use)
    return table


def _table(source: Source) -> Any:
    """Repeated values take no room in the file, so they must take none here either."""
    import pyarrow as pa
    from pyarrow import parquet

    about = parquet.read_metadata(pa.BufferReader(source.data))
    groups = [about.row_group(index) for index in range(about.num_row_groups)]
    columns = range(about.num_columns)
    chunks = [(group.column(i), about.schema.column(i)) for group in groups for i in columns]
    sizes = (max(c.total_uncompressed_size, max(of.length, 8) * c.num_values) for c, of in chunks)
    limits.check_unpacked(sum(sizes), source.size, source.name, IN_PYTHON)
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
        limits.check_unpacked(size, source.size, source.name, IN_PYTHON)
    return pa.Table.from_batches(batches, file.schema_arrow)
