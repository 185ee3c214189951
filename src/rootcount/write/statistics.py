"""Write the table of an analysis, which may have empty cells, as CSV, TSV or Parquet."""

from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from rootcount.system.atomic import PathName, replacing
from rootcount.write.columns import Columns, storable, text_of
from rootcount.write.endings import STATISTICS_ENDINGS, ending_of
from rootcount.write.table import write_table


def write_statistics(table: Columns, path: PathName, description: str, raw_labels: bool) -> None:
    if ending_of(path, STATISTICS_ENDINGS) == ".parquet":
        with replacing(path) as stream:
            _write_parquet(table, stream, description)
    else:
        write_table([for_text(table)], path, description, {}, raw_labels=raw_labels)


def for_text(table: Columns) -> Columns:
    """The table with its masked cells replaced by empty strings, ready to be written as text."""
    cells = [np.ma.filled(c.astype(object), "") if np.ma.is_masked(c) else c for c in table.counts]
    return Columns(table.names, table.keys, cells)


def _write_parquet(table: Columns, stream: BinaryIO, description: str) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    def array(column: NDArray[Any]) -> Any:
        if column.dtype == object:  # text, or counts that pass int64
            return pa.array(list(map(text_of, column)), pa.large_string())
        return pa.array(np.ma.getdata(column), mask=np.ma.getmaskarray(column))

    keys = [key.labels[key.at] for key in map(storable, table.keys)]
    arrays, about = list(map(array, [*keys, *table.counts])), {"rootcount": description}
    names = list(map(text_of, table.names))
    pq.write_table(pa.Table.from_arrays(arrays, names=names, metadata=about), stream)
