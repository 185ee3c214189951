"""What the results of the analyses share: a table that prints, converts and writes itself."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.system.atomic import PathName, replacing
from rootcount.write.columns import Columns
from rootcount.write.statistics import STATISTICS_ENDINGS, write_statistics
from rootcount.write.table import ending_of
from rootcount.write.text import aligned, clipped, html_table, printable, width_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

PLOT_ENDINGS = (".svg", ".png", ".pdf")
GAP = "..."
#: The rows that a summary lists.
LISTED = 16
#: The level of significance that summaries and plots mark.
LEVEL = 0.05
_LABEL_WIDTH, _NAME_WIDTH = 32, 120


@dataclass(frozen=True)
class Summary:
    """What a person sees of a result."""

    headline: str
    #: The header and some rows, as printable text. The first `labels` columns are flush left.
    grid: list[list[str]]
    labels: int
    #: The columns that give way, in turn, where the lines are too long.
    spare: tuple[int, ...] = ()
    remarks: tuple[str, ...] = ()

    def lines(self, width: int) -> list[str]:
        for count in range(len(self.spare) + 1):
            kept = [j for j in range(len(self.grid[0])) if j not in self.spare[:count]]
            grid = [[row[j] for j in kept] for row in self.grid]
            lines = aligned(grid, sum(j < self.labels for j in kept))
            if max(map(width_of, lines)) <= width:
                break
        return lines


def label_cell(label: object) -> str:
    return clipped(printable(str(label)), _LABEL_WIDTH)


def name_cell(name: str) -> str:
    """The names of typed patterns are long, and may differ only at their ends."""
    return clipped(printable(name), _NAME_WIDTH)


def first_rows(table: Columns, most: int, number: Callable[[Any], str]) -> list[list[str]]:
    """A grid of the header and the first rows."""
    grid = [list(map(label_cell, table.names))]
    for i in range(min(len(table), most)):
        labels = [label_cell(key.labels[key.at[i]]) for key in table.keys]
        grid.append(labels + [number(column[i]) for column in table.counts])
    if len(table) > most:
        grid.append([GAP] * len(table.names))
    return grid


class Result(ABC):
    """Like `Counts`, it has `rows` and `columns`, and gives a column by its name."""

    def __init__(self, table: Columns) -> None:
        self._table = table

    @abstractmethod
    def _summary(self) -> Summary: ...

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns of numbers."""
        return self._table.names[len(self._table.keys) :]

    @cached_property
    def rows(self) -> list[Any]:
        """The label, or the pair of labels, of each row."""
        keys = [key.labels[key.at].tolist() for key in self._table.keys]
        return list(keys[0] if len(keys) == 1 else zip(*keys, strict=True))

    def __len__(self) -> int:
        return len(self._table)

    # Iterating could mean rows or columns, so it is refused rather than guessed.
    __iter__ = None

    def __getitem__(self, name: str) -> NDArray[Any]:
        """One column by name. A column that can have empty cells is a masked array."""
        if name not in self.columns:
            known = ", ".join([*self.columns[:8], GAP] if len(self.columns) > 8 else self.columns)
            raise KeyError(f"no column {name!r}; the columns are {known}")
        return self._table.counts[self.columns.index(name)]

    def to_pandas(self) -> "pd.DataFrame":
        """A DataFrame indexed by the rows' labels. An empty cell is `pandas.NA`."""
        try:
            import pandas as pd
        except ImportError as error:
            raise ImportError("to_pandas() needs pandas: pip install pandas") from error

        def values(column: NDArray[Any]) -> Any:
            if not np.ma.isMaskedArray(column):
                return column
            return pd.arrays.FloatingArray(np.ma.getdata(column), np.ma.getmaskarray(column))

        keys = [
            pd.Index(key.labels[key.at], name=name, tupleize_cols=False)
            for name, key in zip(self._table.names, self._table.keys, strict=False)
        ]
        index = pd.MultiIndex.from_arrays(keys) if len(keys) > 1 else keys[0]
        columns = dict(zip(self.columns, map(values, self._table.counts), strict=True))
        return pd.DataFrame(columns, index=index, copy=True)

    def write(self, path: PathName, *, raw_labels: bool = False) -> None:
        """Write a .csv, .tsv or .parquet file. `raw_labels` means what it does for `Counts`."""
        write_statistics(self._table, path, self._description(), raw_labels)

    def _description(self) -> str:
        return json.dumps({"analysis": self._summary().headline})

    def __repr__(self) -> str:
        summary = self._summary()
        return "\n".join(
            [f"{type(self).__name__}: {summary.headline}", *summary.lines(80), *summary.remarks]
        )

    def _repr_html_(self) -> str:
        summary = self._summary()
        return html_table(summary.grid, summary.labels, [summary.headline, *summary.remarks])


class Drawable(Result):
    @abstractmethod
    def _draw(self, place: "Place") -> "Axes": ...

    def write(self, path: PathName, *, raw_labels: bool = False) -> None:
        """Write the table as .csv, .tsv or .parquet, or the plot as .svg, .png or .pdf."""
        if (ending := ending_of(path, STATISTICS_ENDINGS + PLOT_ENDINGS)) not in PLOT_ENDINGS:
            super().write(path, raw_labels=raw_labels)
            return
        from rootcount.draw.figures import save_plot

        with replacing(path) as stream:
            save_plot(self._draw, stream, ending[1:])


def parts_of(result: Result) -> tuple[Columns, Summary]:
    """For the command, which prints a result in its own way."""
    return result._table, result._summary()  # noqa: SLF001
