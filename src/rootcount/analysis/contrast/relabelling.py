"""The two ways to resample a design: permuting the graphs' labels, and flipping their signs.

Each gives all its possibilities if there are at most `most`, and otherwise `most` random ones.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from math import comb

import numpy as np

from rootcount.analysis.arrays import Ints


class Relabellings:
    """The permutations of the graphs' `labels` that move each label only within its stratum.

    >>> pairs = Relabellings(np.array([0, 1, 0, 1]), np.array([0, 0, 1, 1]), most=9, seed=0)
    >>> pairs.are_all, next(pairs.batches(9)).tolist()
    (True, [[0, 1, 0, 1], [1, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0]])
    """

    def __init__(self, labels: Ints, strata: Ints, most: int, seed: int) -> None:
        order = np.lexsort((labels, strata))
        self._labels, self._strata, self._unsort = labels[order], strata[order], order.argsort()
        self._spans = list(pairwise([0, *np.bincount(strata).cumsum().tolist()]))
        distinct = 1
        for start, stop in self._spans:
            for size in Counter(self._labels[start:stop].tolist()).values():
                distinct = min(distinct * comb(stop - start, size), most + 1)
                start += size
        self.are_all, self.count, self._seed = distinct <= most, min(distinct, most), seed

    def batches(self, size: int) -> Iterator[Ints]:
        """Arrays of up to `size` relabellings, each a row with the label of each graph."""
        every, random = self._every(self._labels.tolist()), np.random.default_rng(self._seed)
        for start in range(0, self.count, size):
            rows = min(size, self.count - start)
            if self.are_all:
                batch = np.array(list(islice(every, rows)))
            else:
                keys = self._strata + random.random((rows, len(self._labels))) / 2
                batch = self._labels[np.argsort(keys, axis=1)]
            yield batch[:, self._unsort]

    def _every(self, labels: list[int]) -> Iterator[list[int]]:
        """Yield every relabelling, stepping through the strata like the digits of an odometer."""
        mixed = [(start, stop) for start, stop in self._spans if labels[start] != labels[stop - 1]]
        yield labels.copy()
        while any(_advance(labels, start, stop) for start, stop in mixed):
            yield labels.copy()


class SignFlips:
    """Assignments of +1 or -1 to each graph. An assignment and its negation count as one.

    >>> next(SignFlips(3, most=9, seed=0).batches(9)).tolist()
    [[1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1]]
    """

    def __init__(self, graphs: int, most: int, seed: int) -> None:
        self._graphs, self._seed, distinct = graphs, seed, 1 << (graphs - 1)
        self.are_all, self.count = distinct <= most, min(distinct, most)

    def batches(self, size: int) -> Iterator[Ints]:
        random = np.random.default_rng([self._seed, 1])
        for start in range(0, self.count, size):
            numbers = np.arange(start, min(start + size, self.count))
            if self.are_all:
                yield 1 - 2 * (numbers[:, None] >> np.arange(self._graphs) & 1)
            else:
                yield np.where(random.random((len(numbers), self._graphs)) < 0.5, 1, -1)


def _advance(labels: list[int], start: int, stop: int) -> bool:
    """Step `labels[start:stop]` to their next permutation. Returns False on wrapping around."""
    rise = next((i for i in range(stop - 1, start, -1) if labels[i - 1] < labels[i]), start)
    labels[rise:stop] = reversed(labels[rise:stop])
    if rise == start:
        return False
    larger = next(i for i in range(rise, stop) if labels[i] > labels[rise - 1])
    labels[rise - 1], labels[larger] = labels[larger], labels[rise - 1]
    return True
