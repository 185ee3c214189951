"""The result of `motifs`: it takes the samples' statistics, and gives a table and a plot."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.motifs.scores import Maxima
from rootcount.analysis.result import LISTED, Summary
from rootcount.analysis.significance import LEVEL, TestedRows
from rootcount.queries.question import Question
from rootcount.results.preview import number, top_indices

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rootcount.draw.figures import Place

_SUMMARISED = ("count", "mean", "sd", "z", "p_over", "p_under", "p_adjusted")


class Motifs(TestedRows):
    """The result of `motifs`: a table with a row per pattern, or per vertex and pattern.

    `count` is the count in the graph. `mean` and `sd` are those of the random graphs, and `z` is
    (count - mean) / sd. `p_over` and `p_under` are the p-values for so high and so low a count, and
    `p_adjusted` is two-sided and corrected for testing all the rows. Per graph, `profile` is z
    scaled to length 1.

    Index it by a column's name, or use `to_pandas`, `plot` and `write`.
    """

    #: The counts in the random graphs, with a row per sample. A result per vertex lacks it.
    sampled: NDArray[Any]

    def __init__(
        self,
        question: Question,
        labels: NDArray[Any] | None,
        maxima: Maxima,
        kind: str,
        inputs: tuple[str, ...],
    ) -> None:
        """Build the table from the samples' statistics. `kind` describes the samples."""
        columns = maxima.moments.columns()
        self._scores, self._samples = maxima.scores, maxima.moments.samples
        if labels is None:
            z, mask = np.ma.getdata(columns["z"]), np.ma.getmaskarray(columns["z"])
            length = float(np.linalg.norm(z))
            columns["profile"] = np.ma.array(z / (length or 1), mask=mask | (length == 0))
        columns["p_adjusted"], setting = maxima.p_adjusted(), f"against {self._samples:,} {kind}"
        super().__init__(question, labels, columns, abs(self._scores), setting, inputs)

    def _directions(self) -> tuple[NDArray[Any], NDArray[Any], str]:
        absent = (self["count"] == 0) & (self["mean"] == 0) & (self["sd"] == 0)
        return np.sign(self._scores), absent, "red: more than in the samples, blue: fewer"

    def _draw_patterns(self, place: "Place", top: int) -> "Axes":
        from rootcount.draw.motifs import plot_motifs

        rows = np.concatenate(self._ends(top))
        columns, ps = list(map(self._picture, rows)), self._adjusted[rows].tolist()
        for j, (_, captions) in zip(rows, columns, strict=True):
            captions.append(f"p_adjusted = {self._adjusted[j]:.3g}")
            if self["z"][j] is np.ma.masked:
                count, always = (number(x, ",") for x in (self["count"][j], self.sampled[0, j]))
                captions.append(f"{count} here, {always} in every sample")
        zs = self["z"][rows].tolist()
        return plot_motifs(columns, zs, ps, self._title(len(rows)), place, LEVEL)

    def _ends(self, most: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Pick up to `most` rows to show: the most over- and the most under-represented."""
        # Rounded, since patterns that determine each other have the same z but for rounding.
        z, lacks_z = np.ma.getdata(self["z"]).round(6), np.ma.getmaskarray(self["z"])
        # A count that no sample has is a finding, even where all samples agree.
        z = np.where(lacks_z & (self._scores != 0), np.copysign(np.inf, self._scores), z)
        order, most = np.lexsort((lacks_z, -z)), min(most, len(z))
        rare = min(np.count_nonzero(z < 0), max(most // 4, most - (z > 0).sum()))
        first, last = order[: most - rare], order[len(order) - rare :]
        rest = sorted((j for j in (*first, *last) if lacks_z[j]), key=lambda j: -self._strengths[j])
        return first[~lacks_z[first]], np.array([*last[~lacks_z[last]], *rest], np.intp)

    def _summary(self) -> Summary:
        keys, remarks = len(self._table.keys), [f"{self._finding}."]
        ends = self._ends(LISTED) if keys == 1 else (top_indices(self._strengths, LISTED),)
        if np.ma.is_masked(self["z"][np.concatenate(ends)]):
            remarks.append("z is left out where all samples agree.")
        if (1 + self._samples) * LEVEL < 1:
            remarks.append(f"So few samples allow no p of {LEVEL} or less.")
        spare = tuple(keys + j for j in (6, 5, 3, 0))
        return Summary(self._headline, self._grid(_SUMMARISED, *ends), keys + 1, spare, remarks)

    def _line(self, row: int) -> list[str]:
        count, mean, sd, z, *ps = (self[name][row] for name in _SUMMARISED)
        if isinstance(count, float):
            moments = [f"{mean:,.6g}", f"{sd:,.6g}"]
        else:
            digits = (0 if abs(x) >= 1000 else 1 if abs(x) >= 1 or not x else 3 for x in (mean, sd))
            moments = [f"{x:,.{places}f}" for x, places in zip((mean, sd), digits, strict=True)]
        numbers = [number(count, ","), *moments, f"{z:+,.1f}" if sd else "-"]
        places = max(len(str(self._samples - 1)), 2)
        return super()._line(row) + numbers + [f"{p:.{places}f}" for p in ps]
