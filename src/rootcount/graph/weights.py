"""Merges, signs and thresholds the weights of a `RawGraph`. Each step returns another `RawGraph`.

A link here is whatever has one weight: an arc if directions are kept, and otherwise an edge.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.raw import RawGraph, Types, arc_keys, with_rows

if TYPE_CHECKING:
    from fractions import Fraction

#: Two mirrored entries of a matrix are one weight if they differ by no more than single precision
#: rounds, or by no more than double precision loses beside the largest entry.
_OF_ENTRY, _OF_LARGEST = 1e-6, 1e-15


class Conflict(NamedTuple):
    """How many links have two different weights, and two rows of the first such link."""

    links: int
    rows: tuple[int, int]


class Cutoff(NamedTuple):
    """How many links of one graph a density asks for, and how many are kept."""

    wanted: int
    kept: int


def weights_of(raw: RawGraph) -> NDArray[Any]:
    assert raw.weights is not None
    return raw.weights


def keeping(raw: RawGraph, keep: NDArray[np.bool_]) -> RawGraph:
    """Keep the pairs that the mask selects, and all the vertices."""
    if keep.all():
        return raw
    return replace(with_rows(raw, np.flatnonzero(keep)), indexed=False)


def as_arcs(raw: RawGraph) -> RawGraph:
    """If directions are kept, replace each undirected pair by an arc each way."""
    if not raw.keeps_directions or np.all(raw.directed):
        return raw
    is_double = ~np.asarray(raw.directed) & (raw.pairs[:, 0] != raw.pairs[:, 1])
    rows = np.repeat(np.arange(len(raw.pairs)), 1 + is_double)
    doubled = with_rows(raw, rows)
    seconds = np.flatnonzero(np.diff(rows) == 0) + 1
    doubled.pairs[seconds] = doubled.pairs[seconds, ::-1]
    return replace(doubled, directed=True, indexed=False)


def as_entries(raw: RawGraph) -> RawGraph:
    """Keep each entry of a matrix once, and only the upper triangle if it is symmetric."""
    keys = arc_keys(raw.pairs, len(raw.labels))
    order = np.argsort(keys)
    if (np.diff(keys[order]) == 0).any():  # A reader gives each of these the sum of them all.
        return as_entries(keeping(raw, _first_of_each(keys)))
    if raw.keeps_directions or not np.all(raw.directed) or raw.sides is not None:
        return raw
    order = order[raw.pairs[order, 0] != raw.pairs[order, 1]]
    if not _is_symmetric(keys[order], weights_of(raw)[order]):
        return raw
    return replace(keeping(raw, keys & 1 == 0), directed=False)


def _first_of_each(keys: NDArray[np.int64]) -> NDArray[np.bool_]:
    first = np.zeros(len(keys), bool)
    first[np.unique(keys, return_index=True)[1]] = True
    return first


def _is_symmetric(sorted_keys: NDArray[np.int64], weights: NDArray[Any]) -> bool:
    edges = np.cumsum(np.diff(sorted_keys >> 1, prepend=-1) > 0) - 1
    halves = np.zeros((2, edges.max(initial=-1) + 1), weights.dtype)
    halves[sorted_keys & 1, edges] = weights
    if np.array_equal(*halves):
        return True
    if not np.isfinite(weights).all() or (weights == weights.round()).all():
        return False
    floor = _OF_LARGEST * float(np.abs(weights).max())
    rounding = max(_OF_ENTRY, 4 * float(np.finfo(weights.dtype).eps))
    with np.errstate(over="ignore"):
        return bool(np.allclose(halves[0], halves[1], rtol=rounding, atol=floor))


def _links(raw: RawGraph) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the rows other than loops, sorted by link, and the index at which each link starts."""
    rows = np.flatnonzero(raw.pairs[:, 0] != raw.pairs[:, 1])
    keys = arc_keys(raw.pairs, len(raw.labels))[rows] >> (not raw.keeps_directions)
    order = np.argsort(keys, kind="stable")
    return rows[order], np.flatnonzero(np.diff(keys[order], prepend=-1))


def conflict(raw: RawGraph) -> Conflict | None:
    rows, starts = _links(raw)
    if len(starts) == len(rows):
        return None
    firsts = np.repeat(rows[starts], np.diff(starts, append=len(rows)))
    differs = np.flatnonzero(weights_of(raw)[rows] != weights_of(raw)[firsts])
    if not len(differs):
        return None
    earliest = differs[np.argmin(rows[differs])]
    return Conflict(len(np.unique(firsts[differs])), (int(firsts[earliest]), int(rows[earliest])))


def merged(raw: RawGraph, how: str, each_arc_once: bool = False) -> RawGraph:
    """Give each row the count, sum, mean or max of its link's rows. No row is dropped."""
    rows, starts = _links(raw)
    lengths = np.diff(starts, append=len(rows))
    counts = _first_of_each(arc_keys(raw.pairs, len(raw.labels)))[rows] if each_arc_once else None
    sizes = lengths if counts is None else np.add.reduceat(counts, starts, dtype=np.int64)
    own, starts = weights_of(raw)[rows if counts is None else rows[counts]], sizes.cumsum() - sizes
    if how == "count":
        values, weights = sizes, np.ones(len(raw.pairs), np.int64)
    else:
        is_mean = how == "mean"
        values = np.maximum.reduceat(own, starts) if how == "max" else _sums(own, sizes, is_mean)
        weights = weights_of(raw).astype(np.result_type(own, values))
    weights[rows] = np.repeat(values, lengths)
    return replace(raw, weights=weights, uses_repeats=True)


def _sums(weights: NDArray[Any], sizes: NDArray[np.int64], is_mean: bool) -> NDArray[Any]:
    if len(sizes) == len(weights):
        return weights
    starts = sizes.cumsum() - sizes
    if weights.dtype.kind == "i" and np.abs(weights, dtype=float).max() * sizes.max() < 2.0**62:
        sums = np.add.reduceat(weights, starts)
        return sums / sizes if is_mean else sums
    # Each is rounded once, so that it does not depend on the order of the rows.
    values, totals = weights.tolist(), weights[starts].tolist()
    for link in np.flatnonzero(sizes > 1).tolist():
        own = values[starts[link] : starts[link] + sizes[link]]
        if not is_mean:
            totals[link] = _exact_sum(own)
        elif min(own) < max(own):
            totals[link] = _exact_sum(own) / len(own)
    fits = all(type(total) is int and abs(total) < 2**63 for total in totals)
    return np.array(totals, np.int64 if fits else float)


def _exact_sum(values: list[Any]) -> Any:
    try:
        return sum(values) if type(values[0]) is int else math.fsum(values)
    except OverflowError:
        return math.inf


def signed(raw: RawGraph) -> RawGraph:
    """The edge types "+" and "-", from the weights. A zero has no type, nor has a loop."""
    weights = np.where(raw.pairs[:, 0] == raw.pairs[:, 1], 0, weights_of(raw))
    codes = np.select([weights > 0, weights < 0], [0, 1], -1).astype(np.int32)
    return replace(raw, edge_types=Types(("+", "-"), codes))


def absolute(raw: RawGraph) -> RawGraph:
    return replace(raw, weights=np.abs(weights_of(raw)))


def at_least(raw: RawGraph, least: float) -> RawGraph:
    weights = weights_of(raw)
    # A threshold of 0.7 must keep the 0.7 of a single-precision matrix, which is a little less.
    with np.errstate(over="ignore"):
        bound = weights.dtype.type(least) if weights.dtype.kind == "f" else least
    return keeping(raw, weights >= bound)


def heaviest(
    raw: RawGraph, density: "Fraction", sizes: tuple[int, int] | None = None
) -> tuple[RawGraph, list[Cutoff]]:
    """Keep the heaviest share of each graph's possible links, and those that tie with the last.

    The rows of a link must agree in their weight. Loops are dropped. With `--vertices all`, `sizes`
    gives the numbers of vertices and of second-mode vertices that each graph will have.
    """
    weights = weights_of(raw)
    rows, starts = _links(raw)
    links = np.sort(rows[starts])
    parts = np.array([0, len(raw.labels)]) if raw.parts is None else raw.parts
    owners = np.searchsorted(parts, raw.pairs[:, 0], side="right") - 1
    bounds = np.searchsorted(owners, np.arange(len(parts))).tolist()
    keep, cuts = np.zeros(len(weights), bool), []
    for vertices, (start, stop) in zip(pairwise(parts.tolist()), pairwise(bounds), strict=True):
        own = weights[links[slice(*np.searchsorted(links, (start, stop)))]]
        possible = _possible(raw, slice(*vertices), slice(start, stop), sizes)
        wanted = int(density * possible * 2 + 1) // 2
        kept = 0
        if taken := min(wanted, len(own)):
            last = np.partition(own, -taken)[-taken]
            keep[start:stop] = weights[start:stop] >= last
            kept = int(np.count_nonzero(own >= last))
        cuts.append(Cutoff(wanted, kept))
    return keeping(raw, keep & (raw.pairs[:, 0] != raw.pairs[:, 1])), cuts


def _possible(raw: RawGraph, vertices: slice, rows: slice, sizes: tuple[int, int] | None) -> int:
    n = sizes[0] if sizes else len(raw.labels[vertices])
    if raw.sides is None:
        return n * (n - 1) if raw.keeps_directions else n * (n - 1) // 2
    columns = sizes[1] if sizes else int(np.count_nonzero(raw.sides[vertices]))
    ways = len(np.unique(raw.sides[raw.pairs[rows, 0]])) if raw.keeps_directions else 1
    return (n - columns) * columns * max(ways, 1)
