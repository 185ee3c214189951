"""The result of `contrast`: it takes the fitted model, and gives a table, a summary and a plot."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import whole
from rootcount.analysis.contrast.design import Design
from rootcount.analysis.contrast.linear_model import Fit, Floats
from rootcount.analysis.contrast.relabelling import Relabellings
from rootcount.analysis.contrast.resampling import Significance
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
from rootcount.patterns.aliases import aliases
from rootcount.patterns.pattern import Pattern, picture
from rootcount.queries.question import Question
from rootcount.results.preview import place_of, strongest
from rootcount.system.notes import counted
from rootcount.write.columns import Columns, Key

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

#: The most that a plot shows.
_PATTERNS, _VERTICES = 16, 40
#: A sum that cancels to this share of its terms is 0.
_ROUNDING = 1e-13
_TESTS, _INTERVAL = ("f", "p", "p_adjusted"), ("effect", "low", "high")


def numeric_columns(
    design: Design, densities: Floats, fit: Fit, tested: Significance, unseen: Floats
) -> dict[str, NDArray[Any]]:
    """The columns of the result. `unseen` is as for `LinearModel.margins`."""
    model, slopes = design.model, design.model.coefficients(fit)
    # A group's prediction, averaged over all graphs, is the grand mean plus the group's effect.
    effects = np.c_[np.zeros(len(slopes)), slopes] - (slopes @ model.tested.mean(axis=1))[:, None]
    grand = densities.mean(axis=1, keepdims=True)
    adjusted = np.where(abs(grand + effects) > _ROUNDING * abs(grand), grand + effects, 0)
    columns: dict[str, NDArray[Any]] = {
        f"mean_{title}": adjusted[:, i]
        if design.fixed
        else densities[:, design.values == i].mean(1)
        for i, title in enumerate(design.titles)
    }
    for name, column in zip(_TESTS, (model.f(fit), tested.p, tested.p_adjusted), strict=True):
        columns[name] = np.ma.array(np.where(fit.varies, column, np.nan), mask=~fit.varies)
    is_empty = ~fit.varies | (len(model.tested) > 1)
    margins = np.zeros(len(slopes)) if is_empty.all() else model.margins(fit, unseen)
    for name, side in zip(_INTERVAL, (0, -1, 1), strict=True):
        column = np.where(is_empty, np.nan, slopes[:, 0] + side * margins)
        columns[name] = np.ma.array(column, mask=is_empty.copy())
    return columns


class Contrast(Drawable):
    """A row per pattern, or per vertex and pattern.

    The columns are each group's mean, and f, p, p_adjusted, effect, low and high.
    """

    #: The patterns that were tested, in the order of the rows, or of each vertex's rows.
    patterns: tuple[Pattern, ...]
    #: The group, or the score, of each graph that took part, by the graph's name.
    groups: dict[str, Any]
    #: For each of those graphs, its density in each row.
    densities: Floats

    def __init__(
        self,
        question: Question,
        labels: NDArray[Any] | None,
        design: Design,
        densities: Floats,
        columns: dict[str, NDArray[Any]],
        strengths: Floats,
        relabellings: Relabellings,
    ) -> None:
        vertices, patterns = np.divmod(np.arange(len(densities)), len(question.columns))
        keys = {} if labels is None else {"vertex": Key(labels, vertices)}
        keys["pattern"] = Key(np.array(question.columns, object), patterns)
        super().__init__(Columns((*keys, *columns), [*keys.values()], [*columns.values()]))
        self.patterns, self.densities = question.patterns, densities.T
        values = (
            np.array(design.titles, object)[design.values.astype(int)]
            if design.titles
            else design.values
        )
        self.groups = dict(zip(design.graphs, values.tolist(), strict=True))
        self._question, self._labels, self._design = question, labels, design
        self._strengths, self._relabellings = strengths, relabellings

    def plot(self, ax: "Axes | None" = None, top: int | None = None) -> "Axes":
        """The `top` strongest patterns with a point per graph, or a map of so many vertices."""
        return self._draw(ax, None if top is None else whole("top", top, 1))

    @property
    def _adjusted(self) -> Floats:
        return np.asarray(np.ma.filled(self["p_adjusted"], 1))

    def _draw(self, place: "Place", top: int | None = None) -> "Axes":
        if self._labels is None:
            return self._draw_graphs(place, top or _PATTERNS)
        return self._draw_vertices(place, self._labels, top or _VERTICES)

    def _draw_graphs(self, place: "Place", top: int) -> "Axes":
        from rootcount.draw.swarms import Swarm, plot_swarms

        design, rows = self._design, strongest(self._strengths, top)
        swarms = [
            Swarm(
                picture(self.patterns[j]),
                [*self._captions(j), *self._verdict(j)],
                self._points(j),
                bool(self._adjusted[j] <= LEVEL),
            )
            for j in rows
        ]
        title = self._title(f"the strongest {len(rows)} patterns" if len(rows) < len(self) else "")
        quantity = "adjusted density" if design.fixed else "density"
        names = design.titles or str(design.score)
        return plot_swarms(swarms, design.values, names, title, place, quantity, LEVEL)

    def _points(self, row: int) -> Floats:
        """The densities less the fitted share of what is held fixed, as the test sees them."""
        values, model = self.densities[:, row], self._design.model
        if not self._design.fixed:
            return values
        fit = model.fit(values[None])
        effect = model.coefficients(fit) @ model.tested
        return np.asarray(values.mean() + effect - effect.mean() + fit.residuals * fit.scale)[0, :]

    def _draw_vertices(self, place: "Place", labels: NDArray[Any], top: int) -> "Axes":
        from rootcount.draw.places import Grid, plot_places

        titles, shape = self._design.titles, (len(labels), len(self.patterns))
        strengths = self._strengths.reshape(shape)
        rows = strongest(strengths.max(axis=1), top)
        columns = np.sort(strongest(strengths.max(axis=0), _PATTERNS))
        shown, meaning = np.ix_(rows, columns), ""
        if len(titles) == 2:
            meaning = f"red: more in {label_cell(titles[1])}, blue: in {label_cell(titles[0])}"
        elif not titles:
            meaning = f"red: rises with {label_cell(self._design.score)}, blue: falls"
        grid = Grid(
            [str(label) for label in labels[rows]],
            [picture(self.patterns[j]) for j in columns],
            [self._captions(j) for j in columns],
            self._adjusted.reshape(shape)[shown],
            np.sign(np.ma.filled(self["effect"], 1)).reshape(shape)[shown],
            np.logical_not(self.densities.any(axis=0)).reshape(shape)[shown],
        )
        part = f"the strongest {len(rows)} of {len(labels):,} vertices" * (len(rows) < len(labels))
        if len(columns) < len(self.patterns):
            part += f"{' and ' * bool(part)}{len(columns)} of {len(self.patterns):,} patterns"
        return plot_places(grid, self._title(part), place, meaning, LEVEL)

    def _title(self, part: str) -> str:
        title = f"{self._study()}\n{significant_rows(self._adjusted)}"
        return f"{title}; shown are {part}" if part else title

    def _study(self) -> str:
        design, text = self._design, described(self._question)
        if self._labels is not None:
            text += f" at {counted(len(self._labels), 'vertex', 'vertices')}"
        text += f" in {len(self.groups):,} graphs"
        text += (
            f" of {len(design.titles):,} groups"
            if design.titles
            else f" by {label_cell(design.score)}"
        )
        if weighted := self._question.weighted:
            text += f", weighted by {weighted}"
        if design.fixed:
            text += f", holding {' and '.join(map(label_cell, design.fixed))} fixed"
        return text

    def _captions(self, j: int) -> list[str]:
        """A pattern's name, and its triad's if it has one."""
        name, triad = self._question.columns[j], aliases(self.patterns[j]).get("triad")
        return [name] if triad in (None, name) else [name, str(triad)]

    def _verdict(self, row: int) -> list[str]:
        if (f := self["f"][row]) is np.ma.masked:
            return ["all agree" if self.densities[:, row].any() else "no copy in any graph"]
        return [f"F = {_rounded(f)}", f"p_adjusted = {self._adjusted[row]:.3g}"]

    def _summary(self) -> Summary:
        keys, groups = len(self._table.keys), len(self._design.titles)
        means = ("least in", "most in") if groups > 2 else self.columns[:groups]
        header = [*self._table.names[:keys], "", *map(label_cell, means), *_TESTS]
        spare = [header.index("p")]
        if groups <= 2:
            header += "effect", "95% interval"
            spare += [len(header) - 1, len(header) - 2][: 1 + bool(groups)]
        grid = [header, *map(self._line, strongest(self._strengths, LISTED))]
        if len(self) > LISTED:
            grid.append([GAP] + [""] * (len(header) - 1))
        every = "all " if self._relabellings.are_all else ""
        headline = (
            f"{self._study()}, with {every}{counted(self._relabellings.count, 'relabelling')}"
        )
        return Summary(headline, grid, keys + 1, tuple(spare), self._remarks())

    def _line(self, row: int) -> list[str]:
        j = row % len(self.patterns)
        *means, f, p, adjusted = (column[row] for column in self._table.counts[: -len(_INTERVAL)])
        vertex = [] if self._labels is None else [self._labels[row // len(self.patterns)]]
        name, text = " ".join(self._captions(j)), place_of(self.patterns[j])
        is_repeat = text.partition(" at ")[0] == name
        cells = [*map(label_cell, vertex), name_cell(name), "" if is_repeat else name_cell(text)]
        if len(means) <= 2:
            cells += (f"{mean:.4g}" for mean in means)
        else:
            ends = (self._design.titles[pick(means)] for pick in (np.argmin, np.argmax))
            cells += ["-", "-"] if f is np.ma.masked else map(label_cell, ends)
        if f is np.ma.masked:
            return cells + ["-"] * (5 if len(means) <= 2 else 3)
        places = max(len(str(self._relabellings.count - 1)), 2)
        cells += _rounded(f), f"{p:.{places}f}", f"{adjusted:.{places}f}"
        if len(means) <= 2:
            effect, low, high = (f"{self[name][row]:+.3g}" for name in _INTERVAL)
            cells += effect, f"{low} to {high}"
        return cells

    def _remarks(self) -> tuple[str, ...]:
        remarks = [f"{significant_rows(self._adjusted)}."]
        is_coarse = self._relabellings.are_all and self._relabellings.count < 2 / LEVEL
        if is_coarse and self._adjusted.min() > LEVEL:
            remarks.append("So few graphs allow hardly any small p, however much they differ.")
        if (np.sort(self._strengths)[-LISTED:] < 0).any():
            given = ", given what is held fixed" if self._design.fixed else ""
            remarks.append(f"f is left out where all graphs agree{given}.")
        return tuple(remarks)


def _rounded(f: float) -> str:
    return f"{f:,.2f}" if f < 1e6 else f"{f:.1e}"
