"""The file name endings that choose an output format. It loads quickly, so the help can use it."""

import os
from pathlib import Path

from rootcount.errors import InputError
from rootcount.system.atomic import PathName
from rootcount.system.notes import one_of

TEXT_ENDINGS = (".csv", ".tsv", ".csv.gz", ".tsv.gz")
#: The table of an analysis can have empty cells, which the one array of an NPZ file cannot hold.
STATISTICS_ENDINGS = (*TEXT_ENDINGS, ".parquet")
TABLE_ENDINGS = (*STATISTICS_ENDINGS, ".npz")
MATRIX_ENDINGS = (".mtx", *TABLE_ENDINGS)
PLOT_ENDINGS = (".svg", ".png", ".pdf")


def ending_of(path: PathName, endings: tuple[str, ...] = TABLE_ENDINGS) -> str:
    """The one of `endings` that the path has, in any letter case. Any other path is refused."""
    for ending in endings:
        if Path(path).name.lower().endswith(ending):
            return ending
    raise InputError(
        f"cannot tell which format to write {path} in: end its name with {one_of(endings)}"
    )


def files_of(path: PathName) -> list[str]:
    """The files that writing to `path` creates. A Matrix Market file has two more, for its labels.

    >>> files_of("out/k.mtx")
    ['out/k.mtx', 'out/k.rows.csv', 'out/k.cols.csv']
    """
    name = os.fspath(path)
    sides = ("rows", "cols") if name.lower().endswith(".mtx") else ()
    return [name, *(f"{name[:-4]}.{side}.csv" for side in sides)]
