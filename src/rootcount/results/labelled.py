"""The base of `Counts` and of the results of analyses: a table with labelled rows.

A subclass supplies its keys, its columns and a way to write them. It gets indexing by name,
`to_pandas` and `write`, so that all results behave alike.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.system.atomic import PathName
from rootcount.system.values import as_flag
from rootcount.write.columns import Key

if TYPE_CHECKING:
    import pandas as pd


class LabelledTable(ABC):
    #: The name of each column of numbers.
    columns: tuple[str, ...]

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def _column(self, j: int) -> NDArray[Any]: ...

    @abstractmethod
    def _keys(self) -> Iterable[tuple[str, Key]]:
        """The columns that label the rows, each with its name."""

    @abstractmethod
    def _write(self, path: PathName, raw_labels: bool) -> None: ...

    def __contains__(self, name: object) -> bool:
        return name in self.columns

    # Iterating could mean rows or columns, so it is refused rather than guessed.
    __iter__ = None

    def __getitem__(self, name: str) -> NDArray[Any]:
        """The column called `name`, as a NumPy array.

        Integers are int64 if the column fits, and otherwise Python ints. A column that can have
        empty cells is a masked array.
        """
        if name not in self.columns:
            known = [each if each.isidentifier() else repr(each) for each in self.columns]
            shown = known if len(known) <= 12 else (*known[:3], "...", known[-1])
            raise KeyError(f"no column {name!r}; the columns are {', '.join(shown)}")
        return self._column(self.columns.index(name))

    def to_pandas(self) -> "pd.DataFrame":
        """Convert to a pandas DataFrame that is indexed by the rows' labels.

        A column too large for int64 holds Python ints, and an empty cell is `pandas.NA`.

        >>> import networkx as nx, rootcount as rc
        >>> int(rc.census(nx.path_graph("abc"), order=3).to_pandas().loc["b", "o0"])
        2
        """
        try:
            import pandas as pd
        except ImportError as error:
            raise ImportError("to_pandas() needs pandas: pip install pandas") from error

        def values(column: NDArray[Any]) -> Any:
            if np.ma.isMaskedArray(column):
                return pd.arrays.FloatingArray(np.ma.getdata(column), np.ma.getmaskarray(column))
            return pd.Series(column, dtype=object) if column.dtype == object else column

        columns = {name: values(self._column(j)) for j, name in enumerate(self.columns)}
        frame = pd.DataFrame(columns, copy=True)
        keys = [
            pd.Index(key.labels[key.at], name=name, tupleize_cols=False)
            for name, key in self._keys()
        ]
        if keys:
            frame.index = pd.MultiIndex.from_arrays(keys) if len(keys) > 1 else keys[0]
        return frame

    def write(self, path: PathName, *, raw_labels: bool = False) -> None:
        """Write the table to the file `path`, whose ending chooses the format.

        Every table can be written as .csv, .tsv (either with .gz) or .parquet. `Counts` also take
        .npz, and `load` reads them back from that or Parquet. A result with a plot writes it as
        .svg, .png or .pdf, and a motif matrix takes .mtx. A failure leaves no partial file.

        In CSV and TSV, a label that a spreadsheet would run as a formula gets a leading apostrophe
        and a warning, unless `raw_labels` is true.

        >>> import pathlib, tempfile, rootcount as rc
        >>> counts = rc.census(rc.Graph.from_edges([(0, 1)]), order=3)
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     counts.write(path := pathlib.Path(folder, "counts.csv"))
        ...     path.read_text().split()
        ['vertex,o0,o1,o2,o3', '0,1,0,0,0', '1,1,0,0,0']
        """
        self._write(path, as_flag("raw_labels", raw_labels))
