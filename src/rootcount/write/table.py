"""Write a table of counts in the format that the file name's ending asks for."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, BinaryIO

from rootcount.errors import InputError
from rootcount.system.atomic import PathName, replacing
from rootcount.write.columns import Columns
from rootcount.write.delimited import write_delimited

TABLE_ENDINGS = (".csv", ".tsv", ".csv.gz", ".tsv.gz", ".parquet", ".npz")


def ending_of(path: PathName, endings: tuple[str, ...] = TABLE_ENDINGS) -> str:
    """The ending of `path` in lower case, which must be one of `endings`."""
    for ending in endings:
        if Path(path).name.lower().endswith(ending):
            return ending
    choices = " or ".join(filter(None, [", ".join(endings[:-1]), endings[-1]]))
    raise InputError(f"cannot tell which format to write {path} in: end its name with {choices}")


def write_table(
    blocks: Iterable[Columns],
    path: PathName,
    description: str,
    bounds: Mapping[int, int],
    *,
    raw_labels: bool = False,
) -> None:
    """Write one or more consecutive blocks of rows as a single table.

    Parquet and NPZ store the `description`. `bounds` bounds the absolute values of each column of
    counts, by position, that may pass int64 in any block. Floats are floats in every block.
    Only NPZ holds more than one block in memory.
    """
    ending = ending_of(path)
    with replacing(path) as stream:
        if ending == ".parquet":
            from rootcount.write.parquet import write_parquet

            write_parquet(blocks, stream, description, bounds)
        elif ending == ".npz":
            from rootcount.write.npz import write_npz

            write_npz(blocks, stream, description)
        else:
            delimiter = "," if ending.startswith(".csv") else "\t"
            with _gzip(stream) if ending.endswith(".gz") else nullcontext(stream) as text:
                write_delimited(blocks, text, delimiter, guard=not raw_labels)


def _gzip(stream: BinaryIO) -> AbstractContextManager[Any]:
    from gzip import GzipFile

    # Without a name or a time, equal tables give equal files. Higher levels gain little on digits.
    return GzipFile("", "wb", compresslevel=2, fileobj=stream, mtime=0)
