"""Distances between graphs, from their tables of orbit counts. See docs/guides/similarity.md.

A measure reduces each graph's table to a *signature*, such as its matrix of correlations, and then
compares the signatures. So each graph is counted once, however many it is compared with.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import comb, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import for_part
from rootcount.analysis.arrays import Floats, Tick
from rootcount.graph.graph import Graph, trusted
from rootcount.kernels.statistics.midranks import LANES, ranker
from rootcount.patterns.counting import INDUCED
from rootcount.queries.question import ask_census
from rootcount.queries.request import CountRequest
from rootcount.run.memory.native import native
from rootcount.run.options import Settings
from rootcount.run.progress import Progress

#: Small graphs are counted together, until their tables have this many cells.
_BATCH_CELLS = 1 << 21
#: The products of fewer ranks than this add up to less than 2**24, and so are exact in float32.
_SHORT = 360
#: A large table is worked on in pieces of this many cells.
_PIECE_CELLS = 1 << 20


class Measure(NamedTuple):
    """A distance between graphs that rests on the counts of these `orbits` at each vertex."""

    title: str
    #: The most vertices in one of its patterns.
    order: int
    orbits: Sequence[int]
    #: Reduces one graph's table, which has a row per orbit and a column per vertex.
    signature: Callable[[NDArray[Any]], Any]
    distances: Callable[[list[Any], Tick], Floats]

    def bytes(self, vertices: int) -> int:
        """The most memory that a graph's signature takes, with its copies."""
        if self.signature is correlations:
            return 24 * comb(len(self.orbits), 2)
        return (8 if self.signature is quantiles else 16) * len(self.orbits) * vertices

    def signatures(self, graphs: Sequence[Graph], settings: Settings) -> Iterator[Any]:
        """Count the orbits in the graphs, many small ones at a time, and yield each signature."""
        question = ask_census(None, "vertex", INDUCED, [f"o{orbit}" for orbit in self.orbits])
        batches = list(_batches(graphs, _BATCH_CELLS // len(self.orbits)))
        # A single count shows its own progress.
        with Progress(settings.progress and len(batches) > 1) as progress:
            settings = settings._replace(progress=settings.progress and len(batches) == 1)
            for number, batch in enumerate(batches):
                progress("Counting", number / len(batches))
                starts = np.cumsum([0, *(graph.n for graph in batch)])
                edges = np.concatenate([g.edges + s for g, s in zip(batch, starts, strict=False)])
                union = trusted(np.arange(starts[-1], dtype=np.int64), edges)
                table = CountRequest(question, union, for_part(settings, number)).counts().values
                yield from map(self.signature, np.split(table.T, starts[1:-1], axis=1))


def _batches(graphs: Sequence[Graph], vertices: int) -> Iterator[Sequence[Graph]]:
    """Split the graphs into runs that have at most this many vertices, or only one graph."""
    start = size = 0
    for stop, graph in enumerate(graphs):
        if size and size + graph.n > vertices:
            yield graphs[start:stop]
            start, size = stop, 0
        size += graph.n
    yield graphs[start:]


def correlations(table: NDArray[Any]) -> Floats:
    """Spearman's correlation of each two orbits, with one more vertex whose counts are all 1.

    An orbit that is constant even so has the correlation 0 with every other.
    """
    ranks = _centred_ranks(table)
    products: Floats = (ranks @ ranks.T).astype(float)
    scale = np.maximum(products.diagonal(), 1) ** -0.5
    products *= scale * scale[:, None]
    return np.asarray(products[~np.tri(len(table), dtype=bool)])


def _centred_ranks(table: NDArray[Any]) -> NDArray[Any]:
    """Twice each rank's distance from the mean rank: integers, so that their sums are exact."""
    orbits, length = len(table), table.shape[1] + 1
    if length >= _SHORT or table.max() >> 31:
        return np.array([_ranks_of(np.append(row, 1)) for row in table], float)
    counts = np.ones((orbits + 1, length + -length % LANES), np.int32)
    counts[:-1, 1:length] = table
    ranks = np.empty(counts[1:].shape, np.float32)
    native(ranker(), counts, counts[-1], ranks, orbits, length, counts.shape[1])
    return ranks[:, :length]


def _ranks_of(counts: NDArray[Any]) -> NDArray[Any]:
    _, kinds, sizes = np.unique(counts, return_inverse=True, return_counts=True)
    return np.take(2 * sizes.cumsum() - sizes - len(counts), kinds)


def euclidean(signatures: list[Floats], tick: Tick) -> Floats:
    """The Euclidean distance between each two signatures, by one matrix product."""
    rows = np.array(signatures)
    rows -= signatures[0]  # Short vectors lose less to rounding.
    found = _from_products(rows @ rows.T)
    # Rounding would leave equal signatures a little apart.
    firsts: dict[bytes, int] = {}
    kinds = np.array([firsts.setdefault(each.tobytes(), i) for i, each in enumerate(signatures)])
    return np.where(kinds == kinds[:, None], 0.0, found)


def _from_products(products: Floats) -> Floats:
    """Turn the inner products of some vectors into their distances, in place."""
    squares = products.diagonal().copy()
    products *= -2
    products += squares + squares[:, None]
    return np.sqrt(products.clip(0, None, products), products)


def degree_distributions(table: NDArray[Any]) -> list[tuple[NDArray[Any], Floats]]:
    """For each orbit, the counts k > 0 that occur, and their frequencies over k, summing to 1."""
    found = []
    for row in table:
        counts, vertices = np.unique(row[row > 0], return_counts=True)
        scaled = vertices / counts.astype(float)
        found.append((counts, scaled / scaled.sum()))
    return found


def disagreement(signatures: list[list[tuple[NDArray[Any], Floats]]], tick: Tick) -> Floats:
    """One minus the arithmetic GDD agreement of each two graphs."""
    from scipy.sparse import csr_array

    total, orbits = np.zeros((len(signatures), len(signatures))), len(signatures[0])
    for orbit in range(orbits):
        counts, shares = zip(*(signature[orbit] for signature in signatures), strict=True)
        distinct, columns = np.unique(np.concatenate(counts), return_inverse=True)
        starts = np.cumsum([0, *map(len, counts)])
        rows = csr_array((np.concatenate(shares), columns, starts), (len(total), len(distinct)))
        total += _from_products((rows @ rows.T).toarray())
        tick((orbit + 1) / orbits)
    return total / (orbits * sqrt(2))


def quantiles(table: NDArray[Any]) -> Floats:
    """Each orbit's counts in ascending order, at unit variance unless they are all equal."""
    ascending = np.sort(table)
    # The shift is free, and is made in integers so that large counts keep their differences.
    above: Floats = np.array(ascending - ascending[:, :1], float, order="C")
    spread = above.std(axis=1, keepdims=True)
    return above / np.where(spread > 0, spread, 1)


def earth_movers(signatures: list[Floats], tick: Tick) -> Floats:
    """The NetEMD of each two graphs: the mean of `_least_moved` over the orbits."""
    found = np.zeros((len(signatures), len(signatures)))
    for done, ((i, a), (j, b)) in enumerate(combinations(enumerate(signatures), 2)):
        step = max(_PIECE_CELLS // (a.shape[1] + b.shape[1]), 1)
        pieces = (_least_moved(a[k : k + step], b[k : k + step]) for k in range(0, len(a), step))
        found[i, j] = found[j, i] = sum(pieces) / len(a)
        tick((done + 1) / comb(len(signatures), 2))
    return found


def _least_moved(a: Floats, b: Floats) -> float:
    """Sum over the rows: the earth mover's distance of `a` and `b`, once `b` is shifted to fit.

    The distance is the area between the two quantile functions, so the best shift is the median
    of their differences.
    """
    m, n = a.shape[1], b.shape[1]
    if m == n:
        gaps = np.sort(a - b)
        return float(np.abs(gaps - gaps[:, [n // 2]]).sum() / n)
    # Both functions are constant from each cut to the next, in units of 1 / (m n).
    cuts = np.union1d(np.arange(m) * n, np.arange(n) * m)
    widths, gaps = np.diff(cuts, append=m * n), a[:, cuts // n] - b[:, cuts // m]
    order, rows = gaps.argsort(), np.arange(len(gaps))
    middle = (2 * widths[order].cumsum(axis=1) < m * n).sum(axis=1)
    medians = gaps[rows, order[rows, middle]]
    return float((np.abs(gaps - medians[:, None]) @ widths).sum() / (m * n))


MEASURES = {
    "gcd11": Measure("GCD-11", 4, (0, 1, 2, *range(4, 12)), correlations, euclidean),
    "gcd73": Measure("GCD-73", 5, range(73), correlations, euclidean),
    "gcd480": Measure("GCD-480", 6, range(480), correlations, euclidean),
    "gdd": Measure("GDD distance", 5, range(73), degree_distributions, disagreement),
    "netemd": Measure("NetEMD", 5, range(73), quantiles, earth_movers),
}
