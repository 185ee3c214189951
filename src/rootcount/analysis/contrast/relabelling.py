"""The ways to deal the graphs into groups of the same sizes: all of them, or a random sample."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise
from math import comb

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

#: A batch has at most this many relabellings, and this many labels in all.
BATCH, BATCH_LABELS = 256, 1 << 19


@dataclass(frozen=True, eq=False)
class Relabellings:
    """All the distinct ones if there are at most `most`, and otherwise `most` random ones.

    >>> pairs = Relabellings(np.array([0, 1, 0, 1]), np.array([0, 0, 1, 1]), most=9, seed=0)
    >>> pairs.are_all, next(pairs.batches()).tolist()
    (True, [[0, 1, 0, 1], [1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0]])
    """

    #: The number of each graph's group, and of its stratum. Labels move only within a stratum.
    groups: Ints
    strata: Ints
    most: int
    seed: int

    @cached_property
    def _order(self) -> Ints:
        return np.lexsort((self.groups, self.strata))

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        """Where each stratum lies in that order."""
        return list(pairwise([0, *np.cumsum(np.bincount(self.strata)).tolist()]))

    @cached_property
    def distinct(self) -> int:
        """Their number, as far as it passes `most`."""
        found = 1
        for start, stop in self._spans:
            placed = 0
            for size in np.bincount(self.groups[self._order[start:stop]]).tolist():
                placed += size
                found *= comb(placed, size)
                if found > self.most:
                    return found
        return found

    @property
    def are_all(self) -> bool:
        return self.distinct <= self.most

    @property
    def count(self) -> int:
        return min(self.distinct, self.most)

    def shares(self, hits: Ints) -> NDArray[np.float64]:
        """The p of so many hits. A sample is joined by the true labelling, which is one more."""
        return hits / self.count if self.are_all else (1 + hits) / (1 + self.count)

    def batches(self) -> Iterator[Ints]:
        """Arrays with a row per relabelling, which holds the group of each graph."""
        size = max(1, min(BATCH, BATCH_LABELS // len(self.groups)))
        groups, strata = self.groups[self._order], self.strata[self._order]
        every, random = self._every(groups.tolist()), np.random.default_rng(self.seed)
        back = np.argsort(self._order)
        for start in range(0, self.count, size):
            rows = min(size, self.count - start)
            if self.are_all:
                batch = np.array(list(islice(every, rows)))
            else:
                keys = strata + random.random((rows, len(groups))) / 2
                batch = groups[np.argsort(keys, axis=1)]
            yield batch[:, back]

    def _every(self, labels: list[int]) -> Iterator[list[int]]:
        """As an odometer turns: a stratum that is back at its start moves the next one on."""
        mixed = [(start, stop) for start, stop in self._spans if labels[start] != labels[stop - 1]]
        yield labels.copy()
        while any(_advance(labels, start, stop) for start, stop in mixed):
            yield labels.copy()


def _advance(labels: list[int], start: int, stop: int) -> bool:
    """Put `labels[start:stop]` in their next lexicographic order, or failing that, their first."""
    rise = next((i for i in range(stop - 1, start, -1) if labels[i - 1] < labels[i]), start)
    labels[rise:stop] = reversed(labels[rise:stop])
    if rise == start:
        return False
    larger = next(i for i in range(rise, stop) if labels[i] > labels[rise - 1])
    labels[rise - 1], labels[larger] = labels[larger], labels[rise - 1]
    return True
