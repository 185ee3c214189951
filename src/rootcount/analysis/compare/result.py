"""The result of `compare`: a square of distances, with its summary and its heat map."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from rootcount.analysis.arrays import Floats
from rootcount.analysis.result import GAP, Drawable, Summary, label_cell
from rootcount.graph.labels import label_array
from rootcount.system.notes import counted
from rootcount.write.columns import Columns, Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

_LISTED = 10


class Comparison(Drawable):
    """The result of `compare`: a table of distances, with a row and a column per graph.

    Index it by a graph's name, or use `values`, `to_pandas`, `plot` and `write`.
    """

    #: The distances as a square array, in the order of `rows`.
    values: Floats
    #: The name of the measure, such as "gcd11".
    measure: str

    def __init__(
        self, names: list[Any], values: Floats, measure: str, title: str, inputs: Iterable[str]
    ) -> None:
        columns, key = tuple(map(str, names)), "graph"
        while key in columns:
            key += "_"
        labels = Key(label_array(names), np.arange(len(names), dtype=np.int64))
        super().__init__(Columns((key, *columns), [labels], list(values)), inputs)
        self.values, self.measure, self._title = values, measure, title

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw a heat map with like graphs side by side, and return the Matplotlib axes.

        It draws on `ax`, or in a new figure, and needs the `plot` extra.
        """
        return self._draw(ax)

    def _draw(self, place: "Place") -> "Axes":
        from rootcount.draw.heatmap import plot_distances

        return plot_distances(self.values, self._names(), self._title, place)

    def _names(self) -> list[str]:
        """The graphs' names for display, without the folder that they all share."""
        folder = self.columns[0][: self.columns[0].rfind(os.sep) + 1]
        while not all(name.startswith(folder) for name in self.columns):
            folder = folder[: folder.rfind(os.sep, 0, -1) + 1]
        return [label_cell(name.removeprefix(folder)) for name in self.columns]

    def _summary(self) -> Summary:
        names, shown = self._names(), range(min(len(self), _LISTED))
        # The columns go by number, since their names would leave room for few.
        named = self.rows != list(range(len(self)))
        grid = [["", "graph", *(str(j + named) for j in shown)]]
        for i in shown:
            grid.append([str(i + 1), names[i], *(f"{self.values[i, j]:.3f}" for j in shown)])
        if len(self) > _LISTED:
            grid.append(["", GAP] + [""] * len(shown))
        grid = grid if named else [row[1:] for row in grid]
        above = np.where(np.tri(len(self), dtype=bool), np.inf, self.values)
        ends = ("Closest", above.argmin()), ("Farthest", np.triu(self.values).argmax() or 1)
        remarks = tuple(
            f"{which}: {names[at // len(self)]} and {names[at % len(self)]}, "
            f"at {self.values.flat[at]:.3f}"
            for which, at in ends
        )
        headline = f"{self._title} between {counted(len(self), 'graph')}"
        labels, width = len(grid[0]) - len(shown), len(grid[0])
        spare = tuple(range(width - 1, labels, -1))
        return Summary(headline, grid, labels, spare, remarks if len(self) > 2 else ())
