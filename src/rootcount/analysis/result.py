"""The base classes of the analyses' results: tables that print a summary and may have a plot."""

import json
from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from rootcount.results.labelled import LabelledTable
from rootcount.system.atomic import PathName, check_not_input, replacing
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


@dataclass(frozen=True)
class Summary:
    """The short printed form of a result: a headline, a few rows of its table, and remarks."""

    headline: str
    #: The header and some rows, as printable text. The first `labels` columns are flush left.
    grid: list[list[str]]
    labels: int
    #: The columns to drop, in this order, if the lines are too long.
    spare: tuple[int, ...] = ()
    remarks: Sequence[str] = ()

    def lines(self, width: int) -> list[str]:
        """The grid as aligned lines, with as many spare columns as fit in `width`."""
        for count in range(len(self.spare) + 1):
            kept = [j for j in range(len(self.grid[0])) if j not in self.spare[:count]]
            grid = [[row[j] for j in kept] for row in self.grid]
            lines = aligned(grid, sum(j < self.labels for j in kept))
            if max(map(width_of, lines)) <= width:
                break
        return lines


def label_cell(label: object, width: int = 32) -> str:
    """A user's label as printable text, cut short to fit a cell of a summary."""
    return clipped(printable(str(label)), width)


class Result(LabelledTable):
    """The table of an analysis, which prints as its summary."""

    def __init__(self, table: Columns, inputs: Iterable[PathName]) -> None:
        """`inputs` are the files that were read, which `write` refuses to replace."""
        self._table, self.columns = table, table.names[len(table.keys) :]
        self._inputs = tuple(inputs)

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
        check_not_input(path, self._inputs)
        write_statistics(self._table, path, self._description(), raw_labels)

    def _preview(
        self, rows: Iterable[int], number: Callable[[Any], str], of: int
    ) -> list[list[str]]:
        """A summary's grid: the header, the `rows`, and dots if they are only some `of` so many."""
        table, grid = self._table, [list(map(label_cell, self._table.names))]
        for i in rows:
            labels = [label_cell(key.labels[key.at[i]]) for key in table.keys]
            grid.append(labels + [number(column[i]) for column in table.counts])
        return grid + [[GAP] * len(table.names)] * (len(grid) <= of)

    def _description(self) -> str:
        return json.dumps({"analysis": self._summary().headline})

    def __repr__(self) -> str:
        summary = self._summary()
        heading = f"{type(self).__name__}: {summary.headline}"
        return "\n".join([heading, *summary.lines(80), *summary.remarks])

    def _repr_html_(self) -> str:
        summary = self._summary()
        return html_table(summary.grid, summary.labels, [summary.headline, *summary.remarks])


class Drawable(Result):
    """A result that also has a plot."""

    @abstractmethod
    def _draw(self, place: "Place") -> "Axes": ...

    def _write(self, path: PathName, raw_labels: bool) -> None:
        if (ending := ending_of(path, STATISTICS_ENDINGS + PLOT_ENDINGS)) in PLOT_ENDINGS:
            from rootcount.draw.figures import save_plot

            with replacing(path) as stream:
                save_plot(self._draw, stream, ending[1:])
        else:
            super()._write(path, raw_labels)


def parts_of(result: Result) -> tuple[Columns, Summary]:
    """A result's table and summary, for the command line, which prints them its own way."""
    return result._table, result._summary()  # noqa: SLF001
