"""The base class of the results of `motifs` and `contrast`, in which each row is one test.

It takes the numeric columns, among them `p_adjusted`. It gives what both results show: the names
and pictures of the patterns, the number of significant rows, and the heat map per vertex.
"""

from abc import abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Floats
from rootcount.analysis.result import GAP, LISTED, Drawable, label_cell
from rootcount.patterns.aliases import aliases, as_triad
from rootcount.patterns.pattern import Pattern, picture
from rootcount.patterns.syntax import as_pattern
from rootcount.queries.question import Question
from rootcount.results.preview import rooted_text, top_indices
from rootcount.system.notes import counted
from rootcount.system.values import as_whole
from rootcount.write.columns import Columns, Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place
    from rootcount.draw.picture import Picture

#: The level of significance that summaries and plots mark.
LEVEL = 0.05
#: The most vertices in a heat map.
_MAPPED = 40
#: The most letters of a pattern's name in a summary. Names with types are long.
_NAME_WIDTH = 120


class TestedRows(Drawable):
    """A table of significance tests: one per pattern, or one per vertex and pattern."""

    #: The patterns that were tested, in the order of the rows, or of each vertex's rows.
    patterns: tuple[Pattern, ...]

    def __init__(
        self,
        question: Question,
        labels: NDArray[Any] | None,
        columns: dict[str, NDArray[Any]],
        strengths: Floats,
        setting: str,
        inputs: Iterable[Any],
    ) -> None:
        """Build the table, with `labels` if it is per vertex, and `setting` to end its headline.

        `strengths` has each row's test statistic, by which summaries and plots choose rows.
        """
        vertices, patterns = np.divmod(np.arange(len(strengths)), len(question.columns))
        keys = {} if labels is None else {"vertex": Key(labels, vertices)}
        keys["pattern"] = Key(np.array(question.columns, object), patterns)
        super().__init__(Columns((*keys, *columns), [*keys.values()], [*columns.values()]), inputs)
        self.patterns, self._names = question.patterns, question.columns
        self._labels, self._strengths = labels, strengths
        self._adjusted = np.ma.filled(columns["p_adjusted"], 1)

        tested = f"all copies of {counted(len(self.patterns), 'pattern')}"
        if question.counting.induced:
            tested = counted(len(self.patterns), "induced pattern")
        if labels is not None:
            tested += f" at each of {counted(len(labels), 'vertex', 'vertices')}"
        if question.weighted:
            tested += f", weighted by {question.weighted},"
        self._headline, found = f"{tested} {setting}", np.count_nonzero(self._adjusted <= LEVEL)
        self._finding = f"p_adjusted is {LEVEL} or less in {found:,} of {counted(len(self), 'row')}"

    @abstractmethod
    def _draw_patterns(self, place: "Place", top: int) -> "Axes":
        """Plot the `top` most significant patterns of a result per graph."""

    @abstractmethod
    def _directions(self) -> tuple[NDArray[Any], NDArray[Any], str]:
        """Each row's sign, whether no graph has a copy there, and what red and blue mean."""

    def plot(self, ax: "Axes | None" = None, top: int | None = None) -> "Axes":
        """Plot the `top` most significant patterns, by default 16, and return the Matplotlib axes.

        A result per vertex gives a heat map of `p_adjusted` at the `top` vertices, by default 40.
        It draws on `ax`, or in a new figure, and needs the `plot` extra.
        """
        return self._draw(ax, None if top is None else as_whole("top", top, 1))

    def _draw(self, place: "Place", top: int | None = None) -> "Axes":
        from rootcount.draw.places import Grid, plot_places

        if self._labels is None:
            return self._draw_patterns(place, top or LISTED)
        strengths = self._strengths.reshape(len(self._labels), -1)
        vertices = top_indices(strengths.max(axis=1), top or _MAPPED)
        columns = np.sort(top_indices(strengths.max(axis=0), LISTED))
        rows = vertices[:, None] * len(self.patterns) + columns
        (signs, absent, meaning), labels = self._directions(), self._labels[vertices].tolist()
        cells = self._adjusted[rows], signs[rows], absent[rows]
        grid = Grid(list(map(str, labels)), list(map(self._picture, columns)), *cells)
        return plot_places(grid, self._title(rows.size), place, meaning, LEVEL)

    def _title(self, drawn: int) -> str:
        rest = f"; {drawn:,} of the strongest are shown" if drawn < len(self) else ""
        return f"{self._headline}\n{self._finding}{rest}"

    def _picture(self, j: int) -> tuple["Picture", list[str]]:
        """A pattern's picture and captions. A triad has the vertex names of its standard form."""
        if _triad(pattern := self.patterns[j]):
            lettered = as_triad(pattern)
            return picture(as_pattern(lettered)), [*self._pattern_names(j), lettered]
        return picture(pattern), self._pattern_names(j)

    def _pattern_names(self, j: int) -> list[str]:
        return list(dict.fromkeys(filter(None, [self._names[j], _triad(self.patterns[j])])))

    def _grid(
        self, header: Iterable[str], first: Iterable[int], last: Iterable[int] = ()
    ) -> list[list[str]]:
        """The summary's grid of text: the header, the `first` rows, any gap, the `last` rows."""
        titles = [*self._table.names[: len(self._table.keys)], "", *header]
        gap = [[GAP] + [""] * (len(titles) - 1)] if len(self) > LISTED else []
        return [titles, *map(self._line, first), *gap, *map(self._line, last)]

    def _line(self, row: int) -> list[str]:
        """The text cells that label one row of the summary. Subclasses add its numbers."""
        vertex, j = divmod(row, len(self.patterns))
        name, text = " ".join(self._pattern_names(j)), rooted_text(self.patterns[j])
        text = "" if text in (name, f"{name} at a") else text
        cells = [label_cell(each, _NAME_WIDTH) for each in (name, text)]
        return cells if self._labels is None else [label_cell(self._labels[vertex]), *cells]


def _triad(pattern: Pattern) -> str:
    return str(aliases(as_pattern(pattern, ())).get("triad", ""))
