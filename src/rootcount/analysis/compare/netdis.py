"""Netdis, the distance of Ali, Rito, Reinert, Sun and Deane (2014). See docs/guides/netdis.md.

Takes graphs, and reduces each to one number per pattern: the copies in all its ego networks, less
those that a reference graph leads one to expect. The distance compares the directions of two such
vectors. Ego networks overlap, and together can be a thousand times the size of their graph, so they
are cut out and counted a batch at a time.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import for_part
from rootcount.analysis.arrays import Floats, Tick
from rootcount.errors import InputError
from rootcount.graph.ego import batch_bytes, ego_batches
from rootcount.graph.graph import Graph, trusted
from rootcount.patterns.counting import INDUCED
from rootcount.queries.question import ask_census
from rootcount.queries.request import CountRequest
from rootcount.run.options import Settings
from rootcount.run.progress import Progress
from rootcount.system.memory import Budget

_RADIUS, _FEWEST_VERTICES = 2, 3
_BINS, _FEWEST_PER_BIN = 100, 5
#: The census columns of the connected patterns with exactly so many vertices.
_COLUMNS = {3: ("g1", "g2"), 4: ("g3", "g4", "g5", "g6", "g7", "g8")}
#: Floats that differ by less than this fraction are taken as equal.
_ROUNDING = 1e-12


class _Egos(NamedTuple):
    """A row for each ego network of a graph that is large enough to be used."""

    densities: Floats
    #: The number of vertex sets of the patterns' size.
    subsets: Floats
    #: The induced copies, with a column per pattern.
    counts: Floats


class _Expectation(NamedTuple):
    """The counts that the reference graph predicts for an ego network, by bins of density."""

    #: The densities at which the second bin and all later ones start.
    cuts: Floats
    #: By bin and pattern, the mean share of an ego network's vertex sets that are copies.
    rates: Floats


class Netdis(NamedTuple):
    """Netdis of one order, with the methods of a `Measure`."""

    title: str
    #: The vertices in each of its patterns.
    order: int

    def bytes(self, vertices: int) -> int:
        """The most memory that the counts of a graph's ego networks take, with their copies."""
        return 3 * 8 * (len(_COLUMNS[self.order]) + 2) * vertices

    def signatures(
        self, graphs: Sequence[Graph], reference: Graph | None, settings: Settings
    ) -> list[Floats]:
        """For each graph, each pattern's copies in its ego networks, beyond those expected."""
        graphs = graphs if reference is None else [reference, *graphs]
        needed = max(map(batch_bytes, graphs))
        Budget(settings.memory).require(needed, "cutting out ego networks", "use smaller graphs")
        with Progress(settings.progress) as progress:
            counted = _counted(graphs, self.order, settings, progress)
            expectation = None if reference is None else _expectation(next(counted))
            return [_excess(egos, expectation) for egos in counted]

    def distances(self, signatures: list[Floats], tick: Tick) -> Floats:
        """The Netdis of each two graphs. A signature of zeros is at 1/2 from any that is not."""
        rows, found = np.array(signatures), np.zeros((len(signatures), len(signatures)))
        for i, x in enumerate(rows):
            y = rows[i + 1 :]
            scale = np.hypot(x, y)
            scale[scale == 0] = 1  # Every term of such a pattern is 0.
            xy, xx, yy = ((terms / scale).sum(axis=1) for terms in (x * y, x * x, y * y))
            cosines = np.divide(xy, np.sqrt(xx * yy), out=1.0 * (xx == yy), where=xx * yy > 0)
            found[i, i + 1 :] = found[i + 1 :, i] = (1 - cosines.clip(-1, 1)) / 2
            tick((i + 1) / len(rows))
        return found


NETDIS = {f"netdis{order}": Netdis(f"Netdis-{order}", order) for order in _COLUMNS}


def _counted(
    graphs: Sequence[Graph], order: int, settings: Settings, progress: Progress
) -> Iterator[_Egos]:
    """Yield the counts in the ego networks of each graph."""
    question = ask_census(None, "graph", INDUCED, ("g0", *_COLUMNS[order]))
    parts = (for_part(settings._replace(progress=False), number) for number in count())
    done, total = 0, sum(graph.n for graph in graphs)
    for graph in graphs:
        tables = []
        for batch in ego_batches(trusted(np.arange(graph.n), graph.edges), _RADIUS):
            progress("Counting", done / total)
            assert batch.parts is not None
            counts = CountRequest(question, batch, next(parts)).counts().values.astype(float)
            tables.append(np.column_stack([np.diff(batch.parts), counts]))
            done += len(counts)
        table = np.concatenate(tables)
        n, m = (table := table[table[:, 0] >= _FEWEST_VERTICES]).T[:2]
        subsets = np.array([comb(int(size), order) for size in n], float)
        yield _Egos(2 * m / (n * (n - 1)), subsets, table[:, 2:])


def _expectation(egos: _Egos) -> _Expectation:
    if len(egos.densities) < _FEWEST_PER_BIN:
        raise InputError(
            f"the reference needs {_FEWEST_PER_BIN} ego networks of {_FEWEST_VERTICES} or more "
            f"vertices, and has {len(egos.densities)}; give a larger graph, or none"
        )
    cuts = np.linspace(egos.densities.min(), egos.densities.max(), _BINS + 1)[1:-1]
    below = np.bincount(_bins(cuts, egos), minlength=_BINS).cumsum()
    # A cut stays if enough ego networks lie between it and the last one, and enough above it.
    kept, taken = [], 0
    for cut, number in zip(cuts, below, strict=False):
        if min(number - taken, below[-1] - number) >= _FEWEST_PER_BIN:
            kept.append(cut)
            taken = number
    bins = _bins(cuts := np.array(kept), egos)
    shares = egos.counts / np.maximum(egos.subsets, 1)[:, None]
    rates = [shares[bins == each].mean(axis=0) for each in range(len(cuts) + 1)]
    return _Expectation(cuts, np.array(rates))


def _bins(cuts: Floats, egos: _Egos) -> NDArray[np.intp]:
    """The bin of each ego network. A density on a cut goes to the bin above, despite rounding."""
    return np.searchsorted(cuts, egos.densities * (1 + _ROUNDING))


def _excess(egos: _Egos, expectation: _Expectation | None) -> Floats:
    found: Floats = egos.counts.sum(axis=0)
    if expectation is None:
        return found
    excess = found - egos.subsets @ expectation.rates[_bins(expectation.cuts, egos)]
    # What rounding leaves of a perfect fit would point in an arbitrary direction.
    return np.where(np.abs(excess) > _ROUNDING * found, excess, 0.0)
