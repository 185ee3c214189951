"""Distances between graphs, from their tables of orbit counts. See docs/guides/similarity.md.

A measure reduces each graph's table to a *signature*, such as its matrix of correlations, and then
compares the signatures. So each graph is counted once, however many it is compared with.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations
from math import comb, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.statistics.midranks import LANES, ranker

Floats = NDArray[np.float64]
#: A callback for the fraction that is done.
Tick = Callable[[float], None]

#: Up to this many signatures are subtracted pair by pair, and more by one matrix product.
_FEW = 64
#: Rounding in that product leaves equal signatures less than this far apart.
_ROUNDING = 1e-3
#: The products of fewer ranks than this add up to less than 2**24, and so are exact in float32.
_SHORT = 360
#: A large table is worked on in pieces of this many cells.
_PIECE_CELLS = 1 << 20


class Measure(NamedTuple):
    title: str
    #: The most vertices in one of its patterns.
    order: int
    orbits: Sequence[int]
    #: From a table with a row per orbit and a column per vertex.
    signature: Callable[[NDArray[Any]], Any]
    distances: Callable[[list[Any], Tick], Floats]

    def bytes(self, vertices: int) -> int:
        """The most memory that a graph's signature takes, with its copies."""
        if self.signature is correlations:
            return 24 * comb(len(self.orbits), 2)
        return (8 if self.signature is quantiles else 16) * len(self.orbits) * vertices


def correlations(table: NDArray[Any]) -> Floats:
    """Spearman's correlation of each two orbits, with one more vertex whose counts are all 1.

    An orbit that is constant even so has the correlation 0 with every other.
    """
    ranks = _centred_ranks(table)
    products: Floats = (ranks @ ranks.T).astype(float)
    scale = np.maximum(products.diagonal(), 1) ** -0.5
    products *= scale * scale[:, None]
    return products.take(_above_diagonal(len(table)))


@cache
def _above_diagonal(size: int) -> NDArray[np.intp]:
    return np.flatnonzero(~np.tri(size, dtype=bool))


def _centred_ranks(table: NDArray[Any]) -> NDArray[Any]:
    """Twice each rank's distance from the mean rank: integers, so that their sums are exact."""
    orbits, length = len(table), table.shape[1] + 1
    if length >= _SHORT or table.max() >> 31:
        return np.array([_ranks_of(np.append(row, 1)) for row in table], float)
    counts = np.ones((orbits + 1, length + -length % LANES), np.int32)
    counts[:-1, 1:length] = table
    ranks = np.empty(counts[1:].shape, np.float32)
    ranker()(counts, counts[-1], ranks, orbits, length, counts.shape[1])
    return ranks[:, :length]


def _ranks_of(counts: NDArray[Any]) -> NDArray[Any]:
    _, kinds, sizes = np.unique(counts, return_inverse=True, return_counts=True)
    return np.take(2 * sizes.cumsum() - sizes - len(counts), kinds)


def euclidean(signatures: list[Floats], tick: Tick) -> Floats:
    if len(signatures) <= _FEW:
        found = np.zeros((len(signatures), len(signatures)))
        for (i, a), (j, b) in combinations(enumerate(signatures), 2):
            found[i, j] = found[j, i] = np.linalg.norm(a - b)
        return found
    rows = np.array(signatures)
    rows -= signatures[0]  # Short vectors lose less to rounding.
    found = _from_products(rows @ rows.T)
    # Rounding leaves equal signatures a little apart.
    close = np.flatnonzero(np.count_nonzero(found < _ROUNDING, axis=1) > 1)
    firsts: dict[bytes, int] = {}
    kinds = np.array([firsts.setdefault(signatures[i].tobytes(), i) for i in close.tolist()])
    found[np.ix_(close, close)] *= kinds != kinds[:, None]
    return found


def _from_products(products: Floats) -> Floats:
    """The distances between vectors, in place of the inner product of each two."""
    squares = products.diagonal().copy()
    products *= -2
    products += squares + squares[:, None]
    return np.sqrt(products.clip(0, None, products), products)


def degree_distributions(table: NDArray[Any]) -> list[tuple[NDArray[Any], Floats]]:
    """For each orbit, the counts above 0 that occur, and their shares."""
    found = []
    for row in table:
        counts, vertices = np.unique(row[row > 0], return_counts=True)
        scaled = vertices / counts.astype(float)
        found.append((counts, scaled / scaled.sum()))
    return found


def disagreement(signatures: list[list[tuple[NDArray[Any], Floats]]], tick: Tick) -> Floats:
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
    found = np.zeros((len(signatures), len(signatures)))
    for done, ((i, a), (j, b)) in enumerate(combinations(enumerate(signatures), 2)):
        step = max(_PIECE_CELLS // (a.shape[1] + b.shape[1]), 1)
        pieces = (_least_moved(a[k : k + step], b[k : k + step]) for k in range(0, len(a), step))
        found[i, j] = found[j, i] = sum(pieces) / len(a)
        tick((done + 1) / comb(len(signatures), 2))
    return found


def _least_moved(a: Floats, b: Floats) -> float:
    """The sum over the rows of the least earth mover's distance under a shift.

    The distance is the area between the two quantile functions, so the best shift is the median
    of their gaps.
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
