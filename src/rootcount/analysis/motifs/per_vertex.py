"""`motifs` per vertex: running statistics of each vertex and pattern, and their result.

A row's *score* is |count - mean| / sqrt(variance + 1), with the mean and variance of the graph and
its samples together. So the graph is treated as one more sample, and under the null model the rank
of its largest score among theirs is uniform. Without the 1, any rare count would score highest.
"""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import whole
from rootcount.analysis.motifs.per_graph import TIE, Setting, gaps, units, z_scores
from rootcount.analysis.motifs.sampling import Cells
from rootcount.analysis.result import GAP, LEVEL, LISTED, Drawable, Summary, label_cell, name_cell
from rootcount.patterns.pattern import Pattern
from rootcount.results.preview import strongest
from rootcount.system.notes import counted
from rootcount.write.columns import Columns, Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

_COLUMNS = ("count", "mean", "sd", "z", "p_over", "p_under", "p_adjusted")
#: What a plot shows.
_VERTICES, _PATTERNS = 30, 12


class Moments:
    """Sums over the samples. They are taken from the first one, so that little cancels."""

    def __init__(self, counts: Cells) -> None:
        self.counts, self.samples = counts, 0
        self._sum, self._squares = np.zeros(len(counts)), np.zeros(len(counts))
        self.at_least, self.at_most = (np.zeros(len(counts), np.int64) for _ in range(2))

    def add(self, cells: Cells) -> None:
        if not self.samples:
            self.origin, self._unit = cells, units(np.maximum(abs(cells), abs(self.counts)))
        self.samples += 1
        offset, excess = gaps(cells, self.origin) / self._unit, gaps(self.counts, cells)
        self._sum += offset
        self._squares += offset * offset
        self.at_least += excess <= 0
        self.at_most += excess >= 0

    def mean(self) -> NDArray[np.float64]:
        """With one rounding, as long as floats hold the total of whole counts exactly."""
        if self.origin.dtype == np.float64:
            return np.asarray(self.origin + self.of_samples()[0])
        total = self.origin.astype(float) * self.samples + self._sum * self._unit
        return np.asarray(total / self.samples)

    def of_samples(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The mean less `origin`, and the standard deviation with the divisor samples - 1."""
        return self._spread(self._sum, self._squares, self.samples, self.samples - 1)

    def with_graph(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The same for the graph and its samples together, with their number as the divisor."""
        own, count = gaps(self.counts, self.origin) / self._unit, self.samples + 1
        return self._spread(self._sum + own, self._squares + own * own, count, count)

    def _spread(
        self, total: NDArray[np.float64], squares: NDArray[np.float64], count: int, divisor: int
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        variance = np.maximum(squares - total * total / count, 0) / divisor
        return total / count * self._unit, np.sqrt(variance) * self._unit


class Maxima:
    """How often a sample's largest score reaches that of each row."""

    def __init__(self, moments: Moments) -> None:
        self._origin, (self._mean, sd) = moments.origin, moments.with_graph()
        self._scale = np.hypot(sd, 1)
        #: The graph's, with a minus where the count is below the mean.
        self.scores = self._scores(moments.counts)
        self._levels, self._level_of = np.unique(abs(self.scores), return_inverse=True)
        #: The samples that reach each number of levels. The graph reaches all.
        self._reached = np.zeros(len(self._levels) + 1, np.int64)
        self._reached[-1] = 1

    def _scores(self, cells: Cells) -> NDArray[np.float64]:
        return (gaps(cells, self._origin) - self._mean) / self._scale

    def add(self, cells: Cells) -> None:
        largest = abs(self._scores(cells)).max() * (1 + TIE)
        self._reached[np.searchsorted(self._levels, largest, side="right")] += 1

    def shares(self) -> NDArray[np.float64]:
        beyond = np.cumsum(self._reached[::-1])[::-1]
        found: NDArray[np.float64] = beyond[self._level_of + 1] / beyond[0]
        return found


class VertexMotifs(Drawable):
    """A row per vertex and pattern, with count, mean, sd, z, p_over, p_under and p_adjusted."""

    #: The patterns, in the order that the rows of each vertex have.
    patterns: tuple[Pattern, ...]

    def __init__(
        self, setting: Setting, labels: NDArray[Any], moments: Moments, maxima: Maxima
    ) -> None:
        counts, names = moments.counts, np.array(setting.question.columns, object)
        vertices, patterns = np.divmod(np.arange(len(counts), dtype=np.int64), len(names))
        mean, sd = moments.of_samples()
        columns = [
            counts,
            moments.mean(),
            sd,
            z_scores(gaps(counts, moments.origin) - mean, sd),
            (1 + moments.at_least) / (1 + moments.samples),
            (1 + moments.at_most) / (1 + moments.samples),
            maxima.shares(),
        ]
        keys = [Key(labels, vertices), Key(names, patterns)]
        super().__init__(Columns(("vertex", "pattern", *_COLUMNS), keys, columns))
        self.patterns, self._setting = setting.question.patterns, setting
        self._scores = maxima.scores.reshape(len(labels), len(names))

    def plot(self, ax: "Axes | None" = None, top: int = _VERTICES) -> "Axes":
        """A heat map of the scores of the `top` vertices that stand out most."""
        return self._draw(ax, whole("top", top, 1))

    def _draw(self, place: "Place", top: int = _VERTICES) -> "Axes":
        from rootcount.draw.places import Grid, plot_places

        sizes, (n, width) = abs(self._scores), self._scores.shape
        vertices = strongest(sizes.max(axis=1), top)
        columns = np.sort(strongest(sizes.max(axis=0), _PATTERNS))
        pictures, captions = zip(*map(self._setting.drawn, columns), strict=True)
        shown = np.ix_(vertices, columns)
        significant = self["p_adjusted"].reshape(n, width)[shown] <= LEVEL
        labels = list(map(str, self._table.keys[0].labels[vertices].tolist()))
        title = f"Induced copies at each vertex against {self._setting.against}"
        if (len(vertices), len(columns)) != (n, width):
            title += f"\nthe strongest {len(vertices)} of {n:,} vertices"
            title += f" and {len(columns)} of {width:,} patterns" if len(columns) < width else ""
        grid = Grid(labels, pictures, captions, self._scores[shown], significant)
        return plot_places(grid, title, place, "score: rarer to commoner", f"p_adjusted ≤ {LEVEL}")

    def _summary(self) -> Summary:
        grid = [["vertex", "pattern", "", *_COLUMNS]]
        grid += map(self._line, strongest(abs(self._scores).ravel(), LISTED))
        if len(self) > LISTED:
            grid.append([GAP] + [""] * (len(grid[0]) - 1))
        n, flagged = len(self._scores), self["p_adjusted"].reshape(self._scores.shape) <= LEVEL
        remark = (
            f"With p_adjusted at most {LEVEL}: {counted(int(flagged.sum()), 'row')}, at "
            f"{counted(int(flagged.any(axis=1).sum()), 'vertex', 'vertices')}."
        )
        headline = self._setting.headline(f" at each of {counted(n, 'vertex', 'vertices')}")
        return Summary(headline, grid, labels=3, spare=(8, 7, 5, 2), remarks=(remark,))

    def _line(self, row: int) -> list[str]:
        vertex, name = (key.labels[key.at[row]] for key in self._table.keys)
        pattern = self.patterns[row % len(self.patterns)]
        rooted = f"{pattern} at {pattern.vertices[pattern.roots[0]]}"
        numbers = self._setting.cells(*(column[row] for column in self._table.counts))
        text = "" if rooted == f"{name} at a" else name_cell(rooted)
        return [label_cell(vertex), name_cell(name), text, *numbers]
