"""The model graph, on which the planner compares nests.

It has a sparse fringe, a middle, a dense core and a few hubs, as the graphs do on which
counting is slow. It serves every host, so that a query compiles once. An expected count is
an array with one axis for each vertex of the shape, over these four classes.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from rootcount.plan.nests.nest import Domain, Space
from rootcount.plan.nests.shapes import ANCHOR

Expected = NDArray[np.float64]

_SIZES = np.array([100_000.0, 4000.0, 300.0, 15.0])
_DENSITY = np.array(
    [
        [0.00002, 0.0002, 0.003, 0.03],
        [0.0002, 0.01, 0.02, 0.07],
        [0.003, 0.02, 0.4, 0.9],
        [0.03, 0.07, 0.9, 0.9],
    ]
)
_RANKS_BELOW = np.triu(np.ones((4, 4))) - np.eye(4) / 2


class Model:
    """The expected sizes of domains on the model graph, for a shape with `order` vertices."""

    def __init__(self, order: int) -> None:
        self.order = order
        self.size = cache(self._size)
        self.length = cache(self._length)
        self.blocks = cache(self._blocks)

    def _along(self, values: Expected, *axes: int) -> Expected:
        shape = [len(_SIZES) if v in axes else 1 for v in range(self.order)]
        return (values if list(axes) == sorted(axes) else values.T).reshape(shape)

    def same(self, vertex: int, other: int) -> Expected:
        """The identity matrix over the classes of two vertices: 1 where they are in one class."""
        return self._along(np.eye(len(_SIZES)), vertex, other)

    def _size(self, vertex: int, domain: Domain) -> Expected:
        """The expected number of a domain's vertices in each class, given its rows' classes."""
        size = self._along(_SIZES, vertex)
        for row in domain.rows if domain.space is Space.ALL else (ANCHOR, *domain.rows):
            size = size * self._along(_DENSITY, vertex, row)
        if domain.space is Space.LOWER:
            size = size * self._along(_RANKS_BELOW, vertex, ANCHOR)
        if domain.bound is not None:
            size = size * self._along(_RANKS_BELOW, vertex, domain.bound)
        return size

    def _length(self, vertex: int, domain: Domain) -> Expected:
        return summed(self.size(vertex, domain), vertex)

    def _blocks(self, vertex: int, domain: Domain) -> Expected:
        """The expected number of non-zero 64-bit blocks in the domain's bit set."""
        row = self.size(vertex, domain)
        words = self.size(vertex, domain._replace(rows=())) / 64 + 1 / len(_SIZES)
        return summed(words * -np.expm1(-row / words), vertex)


def summed(expected: Expected, *vertices: int) -> Expected:
    total: Expected = expected.sum(axis=vertices, keepdims=True)
    return total


def reaches(mean: Expected, least: int) -> Expected:
    """The chance that a Poisson count with this mean is at least `least`."""
    term, chance = np.exp(-mean), -np.expm1(-mean)
    for k in range(1, least):
        term = term * mean / k
        chance = chance - term
    return np.maximum(chance, 0.0)
