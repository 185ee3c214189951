"""The result of `motifs` per graph: it takes the samples' counts, and gives a table and a plot."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import whole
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
from rootcount.analysis.tested_patterns import described
from rootcount.patterns.aliases import aliases, as_triad
from rootcount.patterns.pattern import Pattern, picture
from rootcount.patterns.syntax import as_pattern
from rootcount.queries.question import Question
from rootcount.results.preview import number
from rootcount.write.columns import Columns, Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place
    from rootcount.draw.picture import Picture

#: The columns of a summary.
SUMMARISED = ("count", "mean", "sd", "z", "p_over", "p_under", "p_adjusted")


class Setting(NamedTuple):
    """What was compared with what."""

    question: Question
    samples: int
    #: What the samples are, in the plural, such as "random graphs with the same degrees".
    kind: str

    def headline(self, where: str = "") -> str:
        weighted = f", weighted by {how}," if (how := self.question.weighted) else ""
        return f"{described(self.question)}{where}{weighted} against {self.samples:,} {self.kind}"

    def cells(self, count: Any, mean: float, sd: float, z: float, *ps: float) -> list[str]:
        """A row's numbers, for a summary."""
        if isinstance(count, float):
            moments = [f"{mean:,.6g}", f"{sd:,.6g}"]
        else:
            digits = (0 if abs(x) >= 1000 else 1 if abs(x) >= 1 or not x else 3 for x in (mean, sd))
            moments = [f"{x:,.{places}f}" for x, places in zip((mean, sd), digits, strict=True)]
        chances = [f"{p:.{len(str(self.samples - 1))}f}" for p in ps]
        return [number(count, ","), *moments, f"{z:+,.1f}" if sd else "-", *chances]

    def drawn(self, column: int) -> tuple["Picture", list[str]]:
        """A pattern's picture and captions. A triad has its own letters, and says so."""
        name, pattern = self.question.columns[column], self.question.patterns[column]
        if triad := triad_of(pattern):
            lettered = as_triad(pattern)
            return picture(as_pattern(lettered)), [*dict.fromkeys([name, triad]), lettered]
        return picture(pattern), [name]


def triad_of(pattern: Pattern) -> str | None:
    name = aliases(as_pattern(pattern, ())).get("triad")
    return None if name is None else str(name)


class Motifs(Drawable):
    """A row per pattern, with count, mean, sd, z, p_over, p_under, profile and p_adjusted."""

    #: The pattern of each row.
    patterns: tuple[Pattern, ...]
    #: The counts in the random graphs, samples by patterns.
    sampled: NDArray[Any]

    def __init__(self, setting: Setting, counts: NDArray[Any], sampled: NDArray[Any]) -> None:
        question, moments = setting.question, Moments(counts)
        for cells in sampled:
            moments.add(cells)
        maxima, columns = Maxima(moments), moments.columns()
        for cells in sampled:
            maxima.add(cells)
        z, mask = np.ma.getdata(columns["z"]), np.ma.getmaskarray(columns["z"])
        length = float(np.linalg.norm(z))
        columns["profile"] = np.ma.array(z / (length or 1), mask=mask | (length == 0))
        columns["p_adjusted"] = maxima.p_adjusted()
        names = Key(np.array(question.columns, object), np.arange(len(counts), dtype=np.int64))
        super().__init__(Columns(("pattern", *columns), [names], [*columns.values()]))
        self.patterns, self.sampled, self._setting = question.patterns, sampled, setting
        self._scores = maxima.scores

    def plot(self, ax: "Axes | None" = None, top: int = LISTED) -> "Axes":
        """A bar for each of the `top` strongest patterns, over its picture."""
        return self._draw(ax, whole("top", top, 1))

    def _draw(self, place: "Place", top: int = LISTED) -> "Axes":
        from rootcount.draw.motifs import Bar, plot_motifs

        bars, adjusted = [], self["p_adjusted"]
        for j in np.concatenate(self._strongest(top)):
            (drawn, captions), z = self._setting.drawn(j), self["z"][j]
            captions.append(f"p_adjusted = {adjusted[j]:.3g}")
            if z is np.ma.masked:
                count, always = (number(x, ",") for x in (self["count"][j], self.sampled[0, j]))
                captions.append(f"{count} here, {always} in every sample")
            bars.append(
                Bar(captions, drawn, None if z is np.ma.masked else z, adjusted[j] <= LEVEL)
            )
        title = f"{self._setting.headline()}\n{significant_rows(adjusted)}"
        if len(bars) < len(self):
            title += f"; shown are the strongest {len(bars)}"
        return plot_motifs(bars, title, place, LEVEL)

    def _strongest(self, most: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The rows at the common end, and those at the rare end followed by those without a z."""
        # Rounded, since patterns that determine each other have the same z but for rounding.
        z, lacks_z = np.ma.getdata(self["z"]).round(6), np.ma.getmaskarray(self["z"])
        # A count that no sample has is a finding, even where all samples agree.
        strengths = np.where(lacks_z & (self._scores != 0), np.copysign(np.inf, self._scores), z)
        order = np.lexsort((lacks_z, -strengths))
        most = min(most, len(order))
        rare = min(np.count_nonzero(strengths < 0), max(most // 4, most - (strengths > 0).sum()))
        first, last = order[: most - rare], order[len(order) - rare :]
        undefined = [row for row in (*first, *last) if lacks_z[row]]
        undefined.sort(key=lambda row: -abs(self._scores[row]))
        return first[~lacks_z[first]], np.array([*last[~lacks_z[last]], *undefined], np.intp)

    def _summary(self) -> Summary:
        common, rest = self._strongest(LISTED)
        grid = [["pattern", "", *SUMMARISED], *map(self._line, common)]
        if len(self) > LISTED:
            grid.append([GAP] + [""] * (len(grid[0]) - 1))
        grid += map(self._line, rest)
        remarks = [f"{significant_rows(self['p_adjusted'])}."]
        if np.ma.is_masked(self["z"][rest]):
            remarks.append("z is left out where all samples agree.")
        return Summary(self._setting.headline(), grid, 2, (7, 6, 4, 1), tuple(remarks))

    def _line(self, row: int) -> list[str]:
        name, pattern = self.rows[row], self.patterns[row]
        names = " ".join(dict.fromkeys(filter(None, [name, triad_of(pattern)])))
        text = "" if name == str(pattern) else label_cell(pattern)
        numbers = (self[name][row] for name in SUMMARISED)
        return [name_cell(names), text, *self._setting.cells(*numbers)]
