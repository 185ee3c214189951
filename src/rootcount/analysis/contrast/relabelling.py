"""The two ways to resample a design: to relabel the graphs, and to flip their signs.

Each gives all its possibilities if they are few, and otherwise a seeded random sample, in batches.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise
from math import comb

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Relabellings:
    """The permutations of labels within strata: all of them, or `most` random ones if fewer.

    >>> pairs = Relabellings(np.array([0, 1, 0, 1]), np.array([0, 0, 1, 1]), most=9, seed=0)
    >>> pairs.are_all, next(pairs.batches(9)).tolist()
    (True, [[0, 1, 0, 1], [1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0]])
    """

    #: The number of each graph's label, and of its stratum. Labels move only within a stratum.
    labels: Ints
    strata: Ints
    most: int
    seed: int

    @cached_property
    def _order(self) -> Ints:
        return np.lexsort((self.labels, self.strata))

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        """The start and stop of each stratum, with the graphs sorted by stratum."""
        return list(pairwise([0, *np.cumsum(np.bincount(self.strata)).tolist()]))

    @cached_property
    def distinct(self) -> int:
        """The number of distinct relabellings, or some number above `most` if there are more."""
        found = 1
        for start, stop in self._spans:
            placed = 0
            for size in Counter(self.labels[self._order[start:stop]].tolist()).values():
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

    def batches(self, size: int) -> Iterator[Ints]:
        """Arrays of up to `size` relabellings, each a row with the label of each graph."""
        labels, strata = self.labels[self._order], self.strata[self._order]
        every, random = self._every(labels.tolist()), np.random.default_rng(self.seed)
        back = np.argsort(self._order)
        for start in range(0, self.count, size):
            rows = min(size, self.count - start)
            if self.are_all:
                batch = np.array(list(islice(every, rows)))
            else:
                keys = strata + random.random((rows, len(labels))) / 2
                batch = labels[np.argsort(keys, axis=1)]
            yield batch[:, back]

    def _every(self, labels: list[int]) -> Iterator[list[int]]:
        """Yield every relabelling, stepping through the strata like the digits of an odometer."""
        mixed = [(start, stop) for start, stop in self._spans if labels[start] != labels[stop - 1]]
        yield labels.copy()
        while any(_advance(labels, start, stop) for start, stop in mixed):
            yield labels.copy()


@dataclass(frozen=True)
class SignFlips:
    """Assignments of a sign to each graph: all up to negation, or `most` random ones if fewer.

    >>> next(SignFlips(3, most=9, seed=0).batches(9)).tolist()
    [[1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1]]
    """

    graphs: int
    most: int
    seed: int

    @property
    def are_all(self) -> bool:
        return self.most >> (self.graphs - 1) > 0

    @property
    def count(self) -> int:
        return 1 << (self.graphs - 1) if self.are_all else self.most

    def batches(self, size: int) -> Iterator[Ints]:
        random = np.random.default_rng([self.seed, 1])
        for start in range(0, self.count, size):
            numbers = np.arange(start, min(start + size, self.count))
            if self.are_all:
                yield 1 - 2 * (numbers[:, None] >> np.arange(self.graphs) & 1)
            else:
                yield np.where(random.random((len(numbers), self.graphs)) < 0.5, 1, -1)


def _advance(labels: list[int], start: int, stop: int) -> bool:
    """Step `labels[start:stop]` to their next permutation. Returns False on wrapping around."""
    rise = next((i for i in range(stop - 1, start, -1) if labels[i - 1] < labels[i]), start)
    labels[rise:stop] = reversed(labels[rise:stop])
    if rise == start:
        return False
    larger = next(i for i in range(rise, stop) if labels[i] > labels[rise - 1])
    labels[rise - 1], labels[larger] = labels[larger], labels[rise - 1]
    return True
