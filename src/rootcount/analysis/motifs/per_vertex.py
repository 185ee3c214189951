"""The result of `motifs` per vertex: it takes running statistics, and gives a table and a map."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import whole
from rootcount.analysis.motifs.per_graph import SUMMARISED, Setting
from rootcount.analysis.motifs.scores import Maxima, Moments
from rootcount.analysis.result import (
    GAP,
    LEVEL,
    LISTED,
    Drawable,
    Summary,
    label_cell,
    name_cell,
    significant_rows,
)
from rootcount.patterns.pattern import Pattern
from rootcount.results.preview import strongest
from rootcount.system.notes import counted
from rootcount.write.columns import Columns, Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

#: What a plot shows.
_VERTICES, _PATTERNS = 30, 12


class VertexMotifs(Drawable):
    """A row per vertex and pattern, with count, mean, sd, z, p_over, p_under and p_adjusted."""

    #: The patterns, in the order that the rows of each vertex have.
    patterns: tuple[Pattern, ...]

    def __init__(
        self, setting: Setting, labels: NDArray[Any], moments: Moments, maxima: Maxima
    ) -> None:
        counts, names = moments.counts, np.array(setting.question.columns, object)
        vertices, patterns = np.divmod(np.arange(len(counts), dtype=np.int64), len(names))
        columns = moments.columns() | {"p_adjusted": maxima.p_adjusted()}
        keys = [Key(labels, vertices), Key(names, patterns)]
        super().__init__(Columns(("vertex", "pattern", *columns), keys, [*columns.values()]))
        self.patterns, self._setting = setting.question.patterns, setting
        self._scores = maxima.scores.reshape(len(labels), len(names))

    def plot(self, ax: "Axes | None" = None, top: int = _VERTICES) -> "Axes":
        """A heat map of p_adjusted at the `top` vertices that stand out most."""
        return self._draw(ax, whole("top", top, 1))

    def _draw(self, place: "Place", top: int = _VERTICES) -> "Axes":
        from rootcount.draw.places import Grid, plot_places

        sizes, (n, width) = abs(self._scores), self._scores.shape
        vertices = strongest(sizes.max(axis=1), top)
        columns = np.sort(strongest(sizes.max(axis=0), _PATTERNS))
        pictures, captions = zip(*map(self._setting.drawn, columns), strict=True)
        shown = np.ix_(vertices, columns)
        absent = (self["count"] == 0) & (self["mean"] == 0) & (self["sd"] == 0)
        cells = (self["p_adjusted"], np.sign(self._scores), absent)
        labels = list(map(str, self._table.keys[0].labels[vertices].tolist()))
        grid = Grid(labels, pictures, captions, *(each.reshape(n, width)[shown] for each in cells))
        title = f"{self._headline()}\n{significant_rows(self['p_adjusted'])}"
        if (len(vertices), len(columns)) != (n, width):
            title += f"; shown are the strongest {len(vertices)} of {n:,} vertices"
            title += f" and {len(columns)} of {width:,} patterns" if len(columns) < width else ""
        return plot_places(grid, title, place, "red: more than in the samples, blue: fewer", LEVEL)

    def _headline(self) -> str:
        vertices = counted(len(self._scores), "vertex", "vertices")
        return self._setting.headline(f" at each of {vertices}")

    def _summary(self) -> Summary:
        grid = [["vertex", "pattern", "", *SUMMARISED]]
        grid += map(self._line, strongest(abs(self._scores).ravel(), LISTED))
        if len(self) > LISTED:
            grid.append([GAP] + [""] * (len(grid[0]) - 1))
        flagged = (self["p_adjusted"].reshape(self._scores.shape) <= LEVEL).any(axis=1)
        where = f", at {counted(int(flagged.sum()), 'vertex', 'vertices')}" if flagged.any() else ""
        remark = f"{significant_rows(self['p_adjusted'])}{where}."
        return Summary(self._headline(), grid, labels=3, spare=(8, 7, 5, 2), remarks=(remark,))

    def _line(self, row: int) -> list[str]:
        vertex, name = (key.labels[key.at[row]] for key in self._table.keys)
        pattern = self.patterns[row % len(self.patterns)]
        rooted = f"{pattern} at {pattern.vertices[pattern.roots[0]]}"
        numbers = self._setting.cells(*(column[row] for column in self._table.counts))
        text = "" if rooted == f"{name} at a" else name_cell(rooted)
        return [label_cell(vertex), name_cell(name), text, *numbers]
