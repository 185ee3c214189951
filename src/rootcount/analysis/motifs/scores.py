"""Running statistics of the samples' counts, and the p-value that allows for all the rows.

`Moments` takes the samples one at a time, and gives each row's mean, sd, z and plain p-values.
`Maxima` takes them a second time, and gives `p_adjusted`. Neither keeps a sample.

A row's *score* is |count - mean| / sqrt(variance + 1), with the mean and variance of the graph and
its samples together. So the graph is treated as one more sample, and under the null model the rank
of its largest score among theirs is uniform. Without the 1, any rare count would score highest.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.motifs.sampling import Cells
from rootcount.system.integers import peak

#: Floats that differ by no more than this share are taken as equal.
_TIE = 1e-9


def _gaps(first: NDArray[Any], second: NDArray[Any]) -> NDArray[np.float64]:
    """`first - second` as floats: exact for integers, and 0 for floats within rounding error."""
    if np.float64 in (first.dtype, second.dtype):
        found: NDArray[np.float64] = first - second
        return np.where(abs(found) <= _TIE * abs(first), 0.0, found)
    if peak(first) + peak(second) >> 63:
        first = first.astype(object)
    return np.asarray(first - second, float)


def _units(values: NDArray[Any]) -> NDArray[np.float64]:
    """A power of two near each value, as a unit in which squares neither overflow nor vanish."""
    found: NDArray[np.float64] = np.ldexp(0.5, np.frexp(np.asarray(values, float))[1])
    return found


class Moments:
    """The running mean, variance and tail counts of each row, over the samples added so far."""

    def __init__(self, counts: Cells) -> None:
        self.counts, self.samples = counts, 0
        self._sum, self._squares = np.zeros(len(counts)), np.zeros(len(counts))
        self._at_least, self._at_most = (np.zeros(len(counts), np.int64) for _ in range(2))

    def add(self, cells: Cells) -> None:
        if not self.samples:
            self.origin, self._unit = cells, _units(np.maximum(abs(cells), abs(self.counts)))
        self.samples += 1
        offset, excess = _gaps(cells, self.origin) / self._unit, _gaps(self.counts, cells)
        self._sum += offset
        self._squares += offset * offset
        self._at_least += excess <= 0
        self._at_most += excess >= 0

    def columns(self) -> dict[str, NDArray[Any]]:
        """The result's columns count, mean, sd, z, p_over and p_under, by name."""
        mean, sd = self.of_samples()
        excess = np.where(sd > 0, _gaps(self.counts, self.origin) - mean, 0)
        return {
            "count": self.counts,
            "mean": self._mean(),
            "sd": sd,
            "z": np.ma.array(excess / np.where(sd > 0, sd, 1), mask=sd == 0),
            "p_over": (1 + self._at_least) / (1 + self.samples),
            "p_under": (1 + self._at_most) / (1 + self.samples),
        }

    def _mean(self) -> NDArray[np.float64]:
        """The samples' mean of each row, rounded only once for whole counts."""
        if self.origin.dtype == np.float64:
            return np.asarray(self.origin + self.of_samples()[0])
        total = self.origin.astype(float) * self.samples + self._sum * self._unit
        return np.asarray(total / self.samples)

    def of_samples(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The samples' mean, less `origin`, and their sample standard deviation."""
        return self._spread(self._sum, self._squares, self.samples, self.samples - 1)

    def with_graph(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The mean, less `origin`, and the standard deviation of the samples and the graph."""
        own, count = _gaps(self.counts, self.origin) / self._unit, self.samples + 1
        return self._spread(self._sum + own, self._squares + own * own, count, count)

    def _spread(
        self, total: NDArray[np.float64], squares: NDArray[np.float64], count: int, divisor: int
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        variance = np.maximum(squares - total * total / count, 0) / divisor
        return total / count * self._unit, np.sqrt(variance) * self._unit


class Maxima:
    """The max-statistic correction: counts the samples whose top score reaches each row's."""

    def __init__(self, moments: Moments) -> None:
        self._origin, (self._mean, sd) = moments.origin, moments.with_graph()
        self._scale = np.hypot(sd, 1)
        #: The graph's scores, which are negative where its count is below the mean.
        self.scores = self._scores(moments.counts)
        self._levels, self._level_of = np.unique(abs(self.scores), return_inverse=True)
        #: The samples that reach each number of levels. The graph reaches all.
        self._reached = np.zeros(len(self._levels) + 1, np.int64)
        self._reached[-1] = 1

    def _scores(self, cells: Cells) -> NDArray[np.float64]:
        return (_gaps(cells, self._origin) - self._mean) / self._scale

    def add(self, cells: Cells) -> None:
        largest = abs(self._scores(cells)).max() * (1 + _TIE)
        self._reached[np.searchsorted(self._levels, largest, side="right")] += 1

    def p_adjusted(self) -> NDArray[np.float64]:
        beyond = np.cumsum(self._reached[::-1])[::-1]
        found: NDArray[np.float64] = beyond[self._level_of + 1] / beyond[0]
        return found
