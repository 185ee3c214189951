"""What the results of the analyses share: a summary for people, and the writing of plots."""

import json
from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from rootcount.results.labelled import LabelledTable
from rootcount.system.atomic import PathName, replacing
from rootcount.write.columns import Columns, Key
from rootcount.write.endings import PLOT_ENDINGS, STATISTICS_ENDINGS, ending_of
from rootcount.write.statistics import write_statistics
from rootcount.write.text import aligned, clipped, html_table, printable, width_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

GAP = "..."
#: The most rows in a summary, and the most patterns in a plot.
LISTED = 16
_LABEL_WIDTH, _NAME_WIDTH = 32, 120


@dataclass(frozen=True)
class Summary:
    """The short printed form of a result: a headline, a few rows of its table, and remarks."""

    headline: str
    #: The header and some rows, as printable text. The first `labels` columns are flush left.
    grid: list[list[str]]
    labels: int
    # The columns to drop, in this order, if the lines are too long.
    spare: tuple[int, ...] = ()
    remarks: Sequence[str] = ()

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
    """A pattern's name as a table cell. Typed names are long, so it is clipped only late."""
    return clipped(printable(name), _NAME_WIDTH)


def first_rows(table: Columns, most: int, number: Callable[[Any], str]) -> list[list[str]]:
    """The header and the first `most` rows of a table, as a grid of text."""
    grid = [list(map(label_cell, table.names))]
    for i in range(min(len(table), most)):
        labels = [label_cell(key.labels[key.at[i]]) for key in table.keys]
        grid.append(labels + [number(column[i]) for column in table.counts])
    if len(table) > most:
        grid.append([GAP] * len(table.names))
    return grid


class Result(LabelledTable):
    """The table of an analysis, which prints as its summary."""

    def __init__(self, table: Columns) -> None:
        self._table, self.columns = table, table.names[len(table.keys) :]

    @abstractmethod
    def _summary(self) -> Summary: ...

    @cached_property
    def rows(self) -> list[Any]:
        """The label, or the pair of labels, of each row."""
        keys = [key.labels[key.at].tolist() for key in self._table.keys]
        return list(keys[0] if len(keys) == 1 else zip(*keys, strict=True))

    def __len__(self) -> int:
        return len(self._table)

    def _column(self, j: int) -> NDArray[Any]:
        return self._table.counts[j]

    def _keys(self) -> Iterable[tuple[str, Key]]:
        return zip(self._table.names, self._table.keys, strict=False)

    def _write(self, path: PathName, raw_labels: bool) -> None:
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

    def _write(self, path: PathName, raw_labels: bool) -> None:
        """Write the table as .csv, .tsv or .parquet, or the plot as .svg, .png or .pdf."""
        if (ending := ending_of(path, STATISTICS_ENDINGS + PLOT_ENDINGS)) not in PLOT_ENDINGS:
            super()._write(path, raw_labels)
            return
        from rootcount.draw.figures import save_plot

        with replacing(path) as stream:
            save_plot(self._draw, stream, ending[1:])


def parts_of(result: Result) -> tuple[Columns, Summary]:
    """A result's table and summary, for the command line, which prints them its own way."""
    return result._table, result._summary()  # noqa: SLF001
