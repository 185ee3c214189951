"""An exact nearest-neighbour search among vertices, by the distance of their orbit counts.

The candidates are split into the leaves of a k-d tree. An orbit's term of the distance grows as two
counts move apart, so no candidate is closer than its leaf's bounding box, and most leaves are
skipped. The distance is no Minkowski metric, so SciPy's trees cannot do this.
"""

from itertools import count
from typing import Any, NamedTuple, Self

import numpy as np

from rootcount.analysis.arrays import Floats, Ints, Tick, mapped
from rootcount.run.fill.threads import Threads

#: How many orbits each one depends on, itself included: Milenković and Pržulj (2008).
DEPENDENCIES = tuple(
    map(int, "1222343343444434654566444574667466656775767655687668695646678668767785664")
)
_SHARES = 1 - np.log(DEPENDENCIES) / np.log(len(DEPENDENCIES))
_WEIGHTS = _SHARES / _SHARES.sum()

#: The memory for a vertex's counts, their logarithms and scales, and temporary copies.
BYTES_PER_VERTEX = 5 * 8 * len(DEPENDENCIES)
#: The most candidates in a leaf, and the most vertices that search together.
_LEAF, _GROUP = 64, 512
#: Pairs of vertices that are compared at a time, so that their gaps stay in the cache.
_PAIRS = 512
#: An upper bound on the rounding error of a distance.
_SLACK = 1e-12


class _Points(NamedTuple):
    """Orbit counts u, prepared for distances: ln(u + 1), and the orbit's weight over ln(u + 2)."""

    logs: Floats
    scales: Floats

    @classmethod
    def of(cls, counts: Floats) -> Self:
        return cls(np.log1p(counts), _WEIGHTS / np.log(counts + 2))

    def at(self, rows: Any) -> "_Points":
        return _Points(self.logs[rows], self.scales[rows])

    def distances(self, others: "_Points") -> Floats:
        found = np.empty((len(self.logs), len(others.logs)))
        step = max(_PAIRS // len(others.logs), 1)
        for start in range(0, len(found), step):
            logs, scales = self.at((slice(start, start + step), None))
            gaps = logs - others.logs
            scales = np.minimum(scales, others.scales)
            found[start : start + step] = np.einsum("ijk,ijk->ij", np.abs(gaps, gaps), scales)
        return found

    def leaves(self, most: int) -> list[Ints]:
        """Split the points into the leaves of a k-d tree, of at most `most` points each."""
        # On this scale, each orbit's part of the distance is about a plain difference.
        places = _WEIGHTS * np.log1p(3 * self.logs)
        leaves, larger = [], [np.arange(len(places))]
        while larger:
            if len(rows := larger.pop()) <= most:
                leaves.append(np.sort(rows))
                continue
            own = places[rows]
            larger += np.array_split(rows[own[:, own.var(axis=0).argmax()].argsort()], 2)
        return leaves


class _Candidates:
    """The vertices that can be matches, in leaves with bounding boxes."""

    def __init__(self, counts: Floats, top: int) -> None:
        # Of the vertices with equal counts, only the first `top` can be anyone's best.
        kinds = _distinct_rows(counts)[1]
        order = np.argsort(kinds, kind="stable")
        earlier = np.arange(len(order)) - np.searchsorted(kinds[order], kinds[order])
        kept = np.sort(order[earlier < top])
        self._top, self._points = top, _Points.of(counts)
        self._leaves = [kept[leaf] for leaf in self._points.at(kept).leaves(max(_LEAF, top))]
        self._lows = _Points.of(np.array([counts[leaf].min(axis=0) for leaf in self._leaves]))
        self._highs = _Points.of(np.array([counts[leaf].max(axis=0) for leaf in self._leaves]))

    def _bounds(self, points: _Points) -> Floats:
        """A lower bound on the distance from each point to each leaf, from its bounding box."""
        lows, highs = self._lows, self._highs
        found = np.empty((len(points.logs), len(self._leaves)))
        for row, (logs, scales) in enumerate(zip(*points, strict=True)):
            below, above = np.maximum(lows.logs - logs, 0), np.maximum(logs - highs.logs, 0)
            found[row] = np.einsum("ij,ij->i", below, lows.scales) + above @ scales
        return found - _SLACK

    def best(self, points: _Points, threads: Threads) -> tuple[Ints, Floats]:
        bounds = self._bounds(points)
        matches = np.zeros((len(bounds), self._top), np.int64)
        distances = np.full(matches.shape, np.inf)
        # Near leaves come first, since their matches rule out the others.
        for number in np.argsort(bounds.min(axis=0) + bounds.mean(axis=0)):
            if threads.stopped:
                break
            if not len(rows := np.flatnonzero(bounds[:, number] <= distances[:, -1])):
                continue
            leaf = self._leaves[number]
            new = points.at(rows).distances(self._points.at(leaf))
            gains = new.min(axis=1) <= distances[rows, -1]
            rows, new = rows[gains], new[gains]
            far = np.hstack([distances[rows], new])
            who = np.hstack([matches[rows], np.broadcast_to(leaf, new.shape)])
            order = np.lexsort((who, far))[:, : self._top]
            matches[rows], distances[rows] = (np.take_along_axis(a, order, 1) for a in (who, far))
        return matches, distances


def _distinct_rows(counts: Floats) -> tuple[Ints, Ints]:
    """Group equal rows. Returns the first row of each group, and the group of each row."""
    whole_rows = np.ascontiguousarray(counts).view(f"V{counts[0].nbytes}").ravel()
    return np.unique(whole_rows, return_index=True, return_inverse=True)[1:]


def nearest(
    queries: Floats, others: Floats, top: int, threads: int, tick: Tick
) -> tuple[Ints, Floats]:
    """For each row of `queries`, the `top` closest rows of `others`, and their distances.

    Of rows that are equally close, the earlier comes first.
    """
    candidates, (firsts, kinds) = _Candidates(others, top), _distinct_rows(queries)
    points = _Points.of(queries[firsts])
    matches, distances = np.empty((len(firsts), top), np.int64), np.empty((len(firsts), top))
    groups, done = points.leaves(_GROUP), count(1)

    def search(rows: Ints) -> None:
        matches[rows], distances[rows] = candidates.best(points.at(rows), pool)
        tick(next(done) / len(groups))

    with Threads(threads) as pool:
        mapped(search, groups, pool)
    return matches[kinds], distances[kinds]
