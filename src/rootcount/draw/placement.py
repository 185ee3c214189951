"""Lay out the vertices of a pattern in the plane, so that no edge runs through a vertex."""

from functools import lru_cache
from itertools import combinations, permutations, product

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path

from rootcount.draw.picture import Picture

#: Points of the plane as complex numbers: a row per candidate layout, a column per vertex.
Points = NDArray[np.complex128]

#: The least distance from a vertex to an edge that it is not on, in a layout of radius 1.
#: Even a circle of ten vertices leaves 0.19, which is more than a vertex is drawn with.
_CLEARANCE = 0.3
_CANDIDATES = 40
_STEPS = 150
#: The stress that is worth taking on to save one crossing.
_CROSSING_COST = 0.25
_LONGEST_ROW, _MOST_IN_ROWS = 5, 7


def positions(picture: Picture) -> Points:
    """A position in the unit disc for each vertex of a pattern. The roots do not affect it."""
    number, lines = picture.canonical, {strand.ends for strand in picture.strands()}
    if rows := _two_rows(picture, lines):
        return _in_rows(rows[0], rows[1], np.array(sorted(lines)))
    shape = sorted((min(number[u], number[v]), max(number[u], number[v])) for u, v in lines)
    return _best_layout(picture.order, tuple(shape))[list(number)]


def _two_rows(picture: Picture, lines: set[tuple[int, int]]) -> list[list[int]]:
    """Split a small pattern that is bipartite by its two types into two rows, or return []."""
    kinds = picture.vertex_types
    if len(set(kinds)) != 2 or not lines or any(kinds[u] == kinds[v] for u, v in lines):
        return []
    rows = [[v for v, kind in enumerate(kinds) if kind == k] for k in sorted(set(kinds), key=str)]
    return rows if max(map(len, rows)) <= _LONGEST_ROW and picture.order <= _MOST_IN_ROWS else []


def _in_rows(upper: list[int], lower: list[int], lines: NDArray[np.int64]) -> Points:
    """Lay out two rows of vertices, in the order with the shortest lines and fewest crossings."""

    def row(length: int, height: float) -> Points:
        gap = min(1.6 / max(length - 1, 1), 0.9)
        return gap * (np.arange(length) - (length - 1) / 2) + 1j * height

    places = np.concatenate([row(len(upper), 0.6), row(len(lower), -0.6)])
    orders = [above + below for above, below in product(permutations(upper), permutations(lower))]
    candidates = places[np.argsort(orders, axis=1)]
    lengths = (abs(candidates[:, lines[:, 0]] - candidates[:, lines[:, 1]]) ** 2).sum(axis=1)
    return np.asarray(candidates[np.argmin((lengths + _crossings(candidates, lines)).round(3))])


@lru_cache(maxsize=1024)
def _best_layout(n: int, shape: tuple[tuple[int, int], ...]) -> Points:
    if n == 1:
        return np.zeros(1, dtype=np.complex128)
    edges = np.array(shape, dtype=np.int64).reshape(-1, 2)
    distances = _distances(n, edges)
    rng = np.random.default_rng(0)
    places = rng.permuted(np.tile(np.arange(n), (_CANDIDATES, 1)), axis=1)
    circles = 1j * np.exp(2j * np.pi * places / n)
    jitter = rng.normal(size=places.shape) + 1j * rng.normal(size=places.shape)
    relaxed = _upright(_relaxed(circles + jitter / 4, distances))
    # No chord meets a third point of a circle, so the circles need no check.
    candidates = np.vstack([circles, relaxed[_clearance(relaxed, edges) >= _CLEARANCE]])
    cost = _stress(candidates, distances) + _CROSSING_COST * _crossings(candidates, edges)
    return np.asarray(candidates[np.argmin(cost.round(3))])


def _distances(n: int, edges: NDArray[np.int64]) -> NDArray[np.float64]:
    """The target distance of each pair of vertices in a layout. Components are two steps apart."""
    adjacency = np.zeros((n, n))
    adjacency[edges[:, 0], edges[:, 1]] = 1
    steps = np.nan_to_num(shortest_path(adjacency, directed=False), posinf=2)
    # The power bends long paths, which would be cramped if they lay straight across the disc.
    return steps**0.7


def _offsets(points: Points) -> Points:
    return points[:, :, None] - points[:, None, :]


def _relaxed(points: Points, distances: NDArray[np.float64]) -> Points:
    """Improve all candidate layouts at once, by stress majorisation with equal weights."""
    for _ in range(_STEPS):
        offsets = _offsets(points)
        points = (distances * offsets / np.maximum(abs(offsets), 1e-9)).mean(axis=2)
    return points


def _upright(points: Points) -> Points:
    """Rotate each layout so that its longest axis is vertical, and scale it to the unit disc."""
    spread = (points**2).sum(axis=1)
    # A round layout has no longest axis, and gets its outermost vertex on top instead.
    outermost = points[np.arange(len(points)), abs(points).round(2).argmax(axis=1)]
    axis = np.where(abs(spread) > 0.05, np.sqrt(spread), outermost)
    points = points * 1j * np.exp(-1j * np.angle(axis))[:, None]
    return np.asarray(points / abs(points).max(axis=1, keepdims=True))


def _stress(points: Points, distances: NDArray[np.float64]) -> NDArray[np.float64]:
    """The stress of each layout: its squared misfit to `distances`, at the best scale."""
    drawn = abs(_offsets(points))
    scale = (drawn * distances).sum(axis=(1, 2)) / (drawn**2).sum(axis=(1, 2))
    return np.asarray(((scale[:, None, None] * drawn - distances) ** 2).sum(axis=(1, 2)) / 2)


def _clearance(points: Points, edges: NDArray[np.int64]) -> NDArray[np.float64]:
    """For each layout, the least gap between a vertex and an edge that does not end there."""
    vertices = range(points.shape[1])
    # Two vertices need more room than a vertex and an edge do.
    gaps = [0.75 * abs(points[:, u] - points[:, v]) for u, v in combinations(vertices, 2)]
    for u, v in edges:
        along = points[:, v] - points[:, u]
        for w in set(vertices) - {u, v}:
            offset = points[:, w] - points[:, u]
            share = (offset * along.conj()).real / np.maximum(abs(along) ** 2, 1e-9)
            gaps.append(abs(offset - share.clip(0, 1) * along))
    return np.asarray(np.min(gaps, axis=0))


def _crossings(points: Points, edges: NDArray[np.int64]) -> NDArray[np.int64]:
    starts, ends = points[:, edges[:, 0]], points[:, edges[:, 1]]

    def side(of: Points) -> NDArray[np.float64]:
        return ((of[:, None, :] - starts[:, :, None]) * (ends - starts).conj()[:, :, None]).imag

    straddles = side(starts) * side(ends) < -1e-9
    return np.asarray((straddles & straddles.swapaxes(1, 2)).sum(axis=(1, 2)) // 2)
