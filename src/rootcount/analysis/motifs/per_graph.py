"""The result of `motifs`: how each pattern's count stands among those of the samples."""

from math import sqrt
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import whole
from rootcount.analysis.result import GAP, LEVEL, LISTED, Drawable, Summary, label_cell, name_cell
from rootcount.patterns.aliases import aliases, as_triad
from rootcount.patterns.pattern import Pattern, picture
from rootcount.patterns.syntax import as_pattern
from rootcount.queries.question import Question
from rootcount.results.preview import number
from rootcount.system.integers import peak
from rootcount.system.notes import counted
from rootcount.write.columns import Columns, Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place
    from rootcount.draw.picture import Picture

_COLUMNS = ("count", "mean", "sd", "z", "p_over", "p_under", "profile")
#: Floats that differ by no more than this share are taken as equal.
TIE = 1e-9


class Setting(NamedTuple):
    """What was compared with what."""

    question: Question
    samples: int
    #: What the samples have, such as "the same degrees".
    likeness: str

    def headline(self, where: str = "") -> str:
        patterns = counted(len(self.question.columns), "induced pattern")
        weighted = f", weighted by {how}," if (how := self.question.weighted) else ""
        return f"{patterns}{where}{weighted} against {self.against}"

    @property
    def against(self) -> str:
        return f"{counted(self.samples, 'random graph')} with {self.likeness}"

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


def gaps(first: NDArray[Any], second: NDArray[Any]) -> NDArray[np.float64]:
    """`first - second`. It is taken in integers if they are, and rounding alone gives 0."""
    if np.float64 in (first.dtype, second.dtype):
        found: NDArray[np.float64] = first - second
        return np.where(abs(found) <= TIE * abs(first), 0.0, found)
    if peak(first) + peak(second) >> 63:
        first = first.astype(object)
    return np.asarray(first - second, float)


def units(values: NDArray[Any]) -> NDArray[np.float64]:
    """A power of two near each value. In such units, squares neither overflow nor vanish."""
    found: NDArray[np.float64] = np.ldexp(0.5, np.frexp(np.asarray(values, float))[1])
    return found


def z_scores(excess: NDArray[np.float64], sd: NDArray[np.float64]) -> np.ma.MaskedArray[Any, Any]:
    return np.ma.array(np.where(sd > 0, excess, 0) / np.where(sd > 0, sd, 1), mask=sd == 0)


def statistics(counts: NDArray[Any], sampled: NDArray[Any]) -> list[NDArray[Any]]:
    """The columns of the result."""
    samples, spread, excess = len(sampled), gaps(sampled, sampled[0]), gaps(counts, sampled)
    unit = units(abs(spread).max(axis=0))
    sd = (spread / unit).std(axis=0, ddof=1) * unit
    z = z_scores(excess.mean(axis=0), sd)
    length = float(np.linalg.norm(z.data))
    return [
        counts,
        sampled.astype(float).mean(axis=0),
        sd,
        z,
        (1 + np.count_nonzero(excess <= 0, axis=0)) / (1 + samples),
        (1 + np.count_nonzero(excess >= 0, axis=0)) / (1 + samples),
        np.ma.array(z.data / (length or 1), mask=z.mask | (length == 0)),
    ]


class Motifs(Drawable):
    """A row per pattern, and the columns count, mean, sd, z, p_over, p_under and profile."""

    #: The pattern of each row.
    patterns: tuple[Pattern, ...]
    #: The counts in the random graphs, samples by patterns.
    sampled: NDArray[Any]

    def __init__(self, setting: Setting, counts: NDArray[Any], sampled: NDArray[Any]) -> None:
        question = setting.question
        names = Key(np.array(question.columns, object), np.arange(len(counts), dtype=np.int64))
        super().__init__(Columns(("pattern", *_COLUMNS), [names], statistics(counts, sampled)))
        self.patterns, self.sampled, self._setting = question.patterns, sampled, setting

    def plot(self, ax: "Axes | None" = None, top: int = LISTED) -> "Axes":
        """A bar for each of the `top` strongest patterns, over its picture."""
        return self._draw(ax, whole("top", top, 1))

    def _draw(self, place: "Place", top: int = LISTED) -> "Axes":
        from rootcount.draw.motifs import Bar, plot_motifs

        strengths, bars = self._strengths(), []
        significant = np.minimum(self["p_over"], self["p_under"]) <= LEVEL / 2
        for j in np.concatenate(self._strongest(top)):
            drawn, captions = self._setting.drawn(j)
            bars.append(Bar(captions, drawn, strengths[j], self["sd"][j] > 0, significant[j]))
        title = f"Induced copies against {self._setting.against}"
        if how := self._setting.question.weighted:
            title += f"\nweighted by {how}"
        if len(bars) < len(self):
            title += f"\nthe strongest {len(bars)} of {len(self):,} patterns"
        return plot_motifs(bars, title, place, marked=f"p_over or p_under ≤ {LEVEL / 2}")

    def _strengths(self) -> NDArray[np.float64]:
        """z, or where all samples agree, about what z would be had one of them differed by 1."""
        apart = gaps(self["count"], self.sampled[0])
        return np.where(self["sd"] > 0, np.ma.getdata(self["z"]), apart * sqrt(len(self.sampled)))

    def _strongest(self, most: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The rows at the common end and at the rare end, by falling strength."""
        strengths = self._strengths()
        # Rounded, since patterns that determine each other have the same z but for rounding.
        order = np.argsort(-strengths.round(6), kind="stable")
        if len(order) <= most:
            return order, order[:0]
        rare = min(np.count_nonzero(strengths < 0), max(most // 4, most - (strengths > 0).sum()))
        return order[: most - rare], order[len(order) - rare :]

    def _summary(self) -> Summary:
        common, rare = self._strongest(LISTED)
        grid = [["pattern", "", *_COLUMNS[:-1]], *map(self._line, common)]
        if len(self) > LISTED:
            grid.append([GAP] + [""] * len(_COLUMNS))
        grid += map(self._line, rare)
        lacks_z = any(row[5] == "-" for row in grid)
        remarks = ("z is left out where all samples agree.",) if lacks_z else ()
        return Summary(self._setting.headline(), grid, 2, spare=(4, 7, 6, 1), remarks=remarks)

    def _line(self, row: int) -> list[str]:
        name, pattern = self.rows[row], self.patterns[row]
        names = " ".join(dict.fromkeys(filter(None, [name, triad_of(pattern)])))
        text = "" if name == str(pattern) else label_cell(pattern)
        numbers = (column[row] for column in self._table.counts[:-1])
        return [name_cell(names), text, *self._setting.cells(*numbers)]
