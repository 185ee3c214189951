"""The base class of the null models, which make numbered random graphs, and their helpers."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Ints, mapped
from rootcount.graph.graph import Graph, trusted
from rootcount.graph.marks import Marks
from rootcount.run.fill.threads import Threads


class Sample(NamedTuple):
    graph: Graph
    #: After rewiring, a row per colour of edges: the number of successful switches, and of swaps.
    moves: Ints | None = None


class NullModel(ABC):
    """A source of random graphs. It must pickle, so that a cluster's workers can sample it."""

    @abstractmethod
    def sample(self, number: int, stop: NDArray[np.uint8] | None = None) -> Sample:
        """Make sample `number`, which depends only on the seed. Setting `stop[0]` aborts it."""

    def samples(self, numbers: range, threads: Threads) -> list[Sample]:
        """Make the numbered samples on several threads, in a way that Ctrl-C can interrupt."""
        return mapped(lambda number: self.sample(number, threads.stop), numbers, threads)

    def shortened(self, steps: int) -> tuple[Self, float]:
        """This model cut to at most `steps` steps, and the factor by which that shortens it."""
        return self, 1.0


def unlabelled(edges: Ints, marks: Marks) -> Graph:
    return trusted(np.arange(marks.n, dtype=np.int64), edges, marks=marks)


def with_only(graph: Graph, arrows: bool, weights: bool) -> Graph:
    """The graph stripped of its directions or weights, unless `arrows` or `weights` is true."""
    marks = graph.marks if weights else replace(graph.marks, weights=None)
    if graph.directed and not arrows:
        typed = marks.typed_arcs
        if typed is not None:
            typed = np.unique(np.vstack([typed, typed ^ [1, 0]]), axis=0)
        marks = replace(marks, arrows=None, typed_arcs=typed)
    return trusted(graph.labels, graph.edges, graph.parts, None, marks, graph.names, graph.origin)


def moved_types(marks: Marks, sources: Ints) -> Ints | None:
    """The `typed_arcs` of the graph whose arc i has the types of the arc `sources[i]`."""
    if marks.typed_arcs is None:
        return None
    arcs, codes = marks.typed_arcs.T
    keys = np.sort(inverse(sources)[arcs] << 32 | codes)
    return np.column_stack([keys >> 32, keys & 0xFFFFFFFF])


def inverse(permutation: Ints) -> Ints:
    found = np.empty_like(permutation)
    found[permutation] = np.arange(len(permutation))
    return found


def with_reverses(arcs: Ints) -> Ints:
    """Interleave arc numbers with those of their reverse arcs."""
    return np.column_stack([arcs, arcs ^ 1]).ravel()
