"""Running statistics of the samples' counts, and a p-value corrected for testing all the rows.

`Moments` takes the samples one at a time, and gives each row's mean, sd, z and plain p-values.
`Maxima` takes them a second time, and gives `p_adjusted`. Neither keeps a sample.

A row's *score* is |count - mean| / sqrt(variance + 1), with the mean and variance of the graph and
its samples together. So the graph is treated as one more sample, and under the null model the rank
of its largest score among theirs is uniform. Without the 1, any rare count would score highest.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Floats, power_of_two_near
from rootcount.analysis.motifs.sampling import Cells
from rootcount.system.integers import peak

#: Floats that differ by no more than this share are taken as equal.
_TIE = 1e-9


def _gaps(first: NDArray[Any], second: NDArray[Any]) -> Floats:
    """`first - second` as floats: exact for integers, and 0 for floats within rounding error."""
    if np.float64 in (first.dtype, second.dtype):
        return np.where(abs(first - second) <= _TIE * abs(first), 0.0, first - second)
    if peak(first) + peak(second) >> 63:
        first = first.astype(object)
    return np.asarray(first - second, float)


class Moments:
    """The running mean, variance and tail counts of each row, over the samples added so far."""

    def __init__(self, counts: Cells) -> None:
        self.counts, self.samples = counts, 0
        self._sum, self._squares = np.zeros(len(counts)), np.zeros(len(counts))
        self._at_least, self._at_most = (np.zeros(len(counts), np.int64) for _ in range(2))

    def add(self, cells: Cells) -> None:
        if not self.samples:  # Sums of differences from the first sample lose fewer digits.
            self.origin = cells
            self._unit = power_of_two_near(np.maximum(abs(cells), abs(self.counts)))
        self.samples += 1
        offset, excess = _gaps(cells, self.origin) / self._unit, _gaps(self.counts, cells)
        self._sum += offset
        self._squares += offset * offset
        self._at_least += excess <= 0
        self._at_most += excess >= 0

    def columns(self) -> dict[str, NDArray[Any]]:
        """The result's columns count, mean, sd, z, p_over and p_under, by name."""
        offset, sd = self.spread()
        mean = self.origin + offset
        if self.origin.dtype != np.float64:  # The mean of whole counts is rounded only once.
            mean = (
                self.origin.astype(float) * self.samples + self._sum * self._unit
            ) / self.samples
        excess = np.where(sd > 0, _gaps(self.counts, self.origin) - offset, 0)
        return {
            "count": self.counts,
            "mean": mean,
            "sd": sd,
            "z": np.ma.array(excess / np.where(sd > 0, sd, 1), mask=sd == 0),
            "p_over": (1 + self._at_least) / (1 + self.samples),
            "p_under": (1 + self._at_most) / (1 + self.samples),
        }

    def spread(self, with_graph: bool = False) -> tuple[Floats, Floats]:
        """The mean, less `origin`, and the standard deviation of the samples, or also the graph."""
        own = _gaps(self.counts, self.origin) / self._unit if with_graph else 0.0
        total, squares, count = self._sum + own, self._squares + own**2, self.samples + with_graph
        variance = np.maximum(squares - total * total / count, 0) / (count - (not with_graph))
        return total / count * self._unit, np.sqrt(variance) * self._unit


class Maxima:
    """The max-statistic correction: counts the samples whose top score reaches each row's."""

    def __init__(self, moments: Moments) -> None:
        self.moments, (self._mean, sd) = moments, moments.spread(with_graph=True)
        self._scale = np.hypot(sd, 1)
        #: The graph's scores, which are negative where its count is below the mean.
        self.scores = self._scores(moments.counts)
        self._levels, self._level_of = np.unique(abs(self.scores), return_inverse=True)
        #: Entry k counts the graphs whose top score reaches k of those levels.
        self._reached = np.zeros(len(self._levels) + 1, np.int64)
        self._reached[-1] = 1  # the graph itself

    def _scores(self, cells: Cells) -> Floats:
        return (_gaps(cells, self.moments.origin) - self._mean) / self._scale

    def add(self, cells: Cells) -> None:
        largest = abs(self._scores(cells)).max() * (1 + _TIE)
        self._reached[np.searchsorted(self._levels, largest, side="right")] += 1

    def p_adjusted(self) -> Floats:
        beyond = np.cumsum(self._reached[::-1])[::-1]
        return np.asarray(beyond[self._level_of + 1] / beyond[0])
