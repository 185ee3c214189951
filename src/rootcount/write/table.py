"""Write a table of counts in the format that the file name's ending asks for."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any, BinaryIO

from rootcount.system.atomic import PathName, replacing
from rootcount.write.columns import Columns
from rootcount.write.delimited import write_delimited
from rootcount.write.endings import ending_of


def write_table(
    blocks: Iterable[Columns],
    path: PathName,
    description: str,
    bounds: Mapping[int, int],
    *,
    raw_labels: bool = False,
) -> None:
    """Write consecutive blocks of rows as one table. NPZ takes only a single block.

    Parquet and NPZ store the `description`. Parquet fixes its column types before the first block,
    so `bounds` must give the largest absolute value of each column, by position, that exceeds int64
    in any block.
    """
    ending = ending_of(path)
    with replacing(path) as stream:
        if ending == ".parquet":
            from rootcount.write.parquet import write_parquet

            write_parquet(blocks, stream, description, bounds)
        elif ending == ".npz":
            from rootcount.write.npz import write_npz

            (whole,) = blocks
            write_npz(whole, stream, description)
        else:
            delimiter = "," if ending.startswith(".csv") else "\t"
            with _gzip(stream) if ending.endswith(".gz") else nullcontext(stream) as text:
                write_delimited(blocks, text, delimiter, guard=not raw_labels)


def _gzip(stream: BinaryIO) -> AbstractContextManager[Any]:
    from gzip import GzipFile

    # Without a name or a time, equal tables give equal files. Higher levels gain little on digits.
    return GzipFile("", "wb", compresslevel=2, fileobj=stream, mtime=0)
