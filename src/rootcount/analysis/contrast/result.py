"""The result of `contrast`: it takes the fitted model, and gives a table, a summary and a plot."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Floats
from rootcount.analysis.contrast.design import Design
from rootcount.analysis.contrast.linear_model import Fit
from rootcount.analysis.contrast.relabelling import Relabellings
from rootcount.analysis.contrast.resampling import Significance
from rootcount.analysis.result import LISTED, Summary, label_cell
from rootcount.analysis.significance import LEVEL, TestedRows
from rootcount.queries.question import Question
from rootcount.results.preview import top_indices
from rootcount.system.notes import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

#: A predicted mean below this fraction of the grand mean is a rounding error, and is set to 0.
_ROUNDING = 1e-13
_TESTS, _INTERVAL = ("f", "p", "p_adjusted"), ("effect", "low", "high")


def numeric_columns(
    design: Design, densities: Floats, fit: Fit, tested: Significance, unseen: Floats
) -> dict[str, NDArray[Any]]:
    """The columns of a contrast's result: group means, F, p-values, effect and its interval."""
    model, slopes = design.model, design.model.coefficients(fit)
    # A group's prediction, averaged over all graphs, is the grand mean plus the group's effect.
    grand, columns = densities.mean(axis=1), dict[str, NDArray[Any]]()
    for i, title in enumerate(design.titles):
        own = design.values == i
        mean = grand + slopes @ (model.tested[:, own.argmax()] - model.tested.mean(axis=1))
        mean[abs(mean) <= _ROUNDING * abs(grand)] = 0
        columns[f"mean_{title}"] = mean if design.fixed else densities[:, own].mean(axis=1)
    for name, column in zip(_TESTS, (model.f(fit), tested.p, tested.p_adjusted), strict=True):
        columns[name] = np.ma.array(np.where(fit.varies, column, np.nan), mask=~fit.varies)
    is_empty = ~fit.varies | (len(model.tested) > 1)
    margins = np.zeros(len(slopes)) if is_empty.all() else model.margins(fit, unseen)
    for name, side in zip(_INTERVAL, (0, -1, 1), strict=True):
        column = np.where(is_empty, np.nan, slopes[:, 0] + side * margins)
        columns[name] = np.ma.array(column, mask=is_empty.copy())
    return columns


class Contrast(TestedRows):
    """The result of `contrast`: a table with a row per pattern, or per vertex and pattern.

    `mean_<group>` is each group's mean density. `f` is the F statistic, `p` the resampling
    p-value, and `p_adjusted` that p corrected for testing all the rows. `effect` is the second
    group's density less the first's, or the slope on a score, and `low` and `high` bound its 95%
    interval; these three are empty for more than two groups.

    Index it by a column's name, or use `to_pandas`, `plot` and `write`.
    """

    #: The group, or the score, of each graph that took part, by the graph's name.
    groups: dict[str, Any]
    #: The densities that were tested, with a row per graph and a column per row of the table.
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
        inputs: list[Any],
    ) -> None:
        setting = f"in {len(design.graphs):,} graphs "
        groups = f"of {len(design.titles):,} groups"
        setting += groups if design.titles else f"by {label_cell(design.score)}"
        if design.fixed:
            *others, last = map(label_cell, design.fixed)
            setting += f", holding {', '.join(others)}{' and ' * bool(others)}{last} fixed"
        super().__init__(question, labels, columns, strengths, setting, inputs)
        self.densities, self._design, self._relabellings = densities.T, design, relabellings
        values = [design.titles[x] if design.titles else x for x in design.values.tolist()]
        self.groups = dict(zip(design.graphs, values, strict=True))

    def _directions(self) -> tuple[NDArray[Any], NDArray[Any], str]:
        titles = list(map(label_cell, self._design.titles))
        meaning = f"red: more in {titles[1]}, blue: in {titles[0]}" if len(titles) == 2 else ""
        if not titles:
            meaning = f"red: rises with {label_cell(self._design.score)}, blue: falls"
        absent = np.logical_not(self.densities.any(axis=0))
        return np.sign(np.ma.filled(self["effect"], 1)), absent, meaning

    def _draw_patterns(self, place: "Place", top: int) -> "Axes":
        from rootcount.draw.swarms import Swarm, plot_swarms

        design, swarms = self._design, []
        for j in top_indices(self._strengths, top):
            (drawn, captions), f, p = self._picture(j), self["f"][j], self._adjusted[j]
            if f is np.ma.masked:
                captions.append("all agree" if self.densities[:, j].any() else "no copy anywhere")
            else:
                captions += f"F = {_rounded(f)}", f"p_adjusted = {p:.3g}"
            swarms.append(Swarm((drawn, captions), self._points(j), p))
        quantity = "adjusted density" if design.fixed else "density"
        names, title = design.titles or str(design.score), self._title(len(swarms))
        return plot_swarms(swarms, design.values, names, title, place, quantity, LEVEL)

    def _points(self, row: int) -> Floats:
        """One row's density in each graph, adjusted for covariates and strata, for plotting."""
        values, model = self.densities[:, row], self._design.model
        if not self._design.fixed:
            return values
        fit = model.fit(values[None])
        effect = model.coefficients(fit) @ model.tested
        return np.asarray(values.mean() + effect - effect.mean() + fit.residuals * fit.scale)[0, :]

    def _summary(self) -> Summary:
        keys, groups = len(self._table.keys), len(self._design.titles)
        header = ["least in", "most in", *_TESTS]
        spare = [keys + 4]
        if groups <= 2:
            header = [*map(label_cell, self.columns[:groups]), *_TESTS, "effect", "95% interval"]
            spare = [keys + groups + j for j in ((2, 5, 4) if groups else (2, 5))]
        rows, count = top_indices(self._strengths, LISTED), self._relabellings.count
        every, remarks = "all " if self._relabellings.are_all else "", [f"{self._finding}."]
        if every and count < 2 / LEVEL and self._adjusted.min() > LEVEL:
            remarks.append("So few graphs allow hardly any small p, however much they differ.")
        if np.ma.is_masked(self["f"][rows]):
            given = ", given what is held fixed" if self._design.fixed else ""
            remarks.append(f"f is left out where all graphs agree{given}.")
        headline = f"{self._headline}, with {every}{counted(count, 'relabelling')}"
        return Summary(headline, self._grid(header, rows), keys + 1, tuple(spare), remarks)

    def _line(self, row: int) -> list[str]:
        *means, f, p, adjusted, effect, low, high = (column[row] for column in self._table.counts)
        cells, has_effect = super()._line(row), len(means) <= 2
        cells += [f"{mean:.4g}" for mean in means if has_effect]
        if f is np.ma.masked:
            return cells + ["-"] * 5
        places = max(len(str(self._relabellings.count - 1)), 2)
        tests = [_rounded(f), f"{p:.{places}f}", f"{adjusted:.{places}f}"]
        if has_effect:
            return [*cells, *tests, f"{effect:+.3g}", f"{low:+.3g} to {high:+.3g}"]
        ends = (self._design.titles[pick(means)] for pick in (np.argmin, np.argmax))
        return [*cells, *map(label_cell, ends), *tests]


def _rounded(f: float) -> str:
    return f"{f:,.2f}" if f < 1e6 else f"{f:.1e}"
