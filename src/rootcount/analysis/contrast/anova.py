"""The one-way analysis of variance of many columns at once, judged by relabelling the graphs.

F rises with the share of a column's variance that lies between the groups, in the same way for all
columns. So relabellings are compared by that share. Once a column is centred and has length 1, it
is the sum of (a group's sum)² / (its size), and one matrix product gives those sums for a whole
batch of relabellings.

`p_adjusted` is the single-step max-T method of Westfall and Young (1993).
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.contrast.relabelling import BATCH, BATCH_LABELS, Ints, Relabellings

Floats = NDArray[np.float64]

#: A relabelling reaches F if it comes within this fraction of it.
_TOLERANCE = 1e-9
#: The columns that a batch meets at a time, so that its sums stay in the cache.
_TILE = 256
#: The arrays of one batch.
WORKING_BYTES = 8 * (6 * BATCH_LABELS + 4 * BATCH * _TILE)


class Tested(NamedTuple):
    """Each is masked where all graphs agree."""

    f: "np.ma.MaskedArray[Any, Any]"
    p: "np.ma.MaskedArray[Any, Any]"
    p_adjusted: "np.ma.MaskedArray[Any, Any]"


def analyse(
    values: Floats, relabellings: Relabellings, tick: Callable[[float], None] = lambda done: None
) -> Tested:
    """Test each column of `values`, which has a row per graph.

    >>> halves = Relabellings(np.array([0, 0, 1, 1]), np.zeros(4, int), most=99, seed=0)
    >>> found = analyse(np.array([[1.0, 7], [3, 7], [5, 7], [7, 7]]), halves)
    >>> found.f.tolist(), found.p.round(2).tolist()
    ([8.0, None], [0.33, None])
    """
    varies = np.ptp(values, axis=0) > 0
    values = values[:, varies] - values[0, varies]
    # A power of two changes no digit, and keeps the squares within range.
    np.ldexp(values, -np.frexp(np.ptp(values, axis=0))[1], out=values)
    groups = relabellings.groups
    between, within = _sums_of_squares(values, groups)
    kinds = int(groups.max()) + 1
    with np.errstate(divide="ignore"):
        f = between / (kinds - 1) / (within / (len(groups) - kinds))

    step = _standardise(values)
    near = between * (1 - _TOLERANCE)
    # Where F is near 0 or infinite, the tolerance is finer than the rounding of the sums.
    slack = 4 * step * np.sqrt(len(groups) * kinds)
    least = np.maximum(np.sqrt(near / (near + within)) - slack, 0) ** 2
    hits = _hits(values, least, relabellings, tick)

    def spread(column: Floats) -> "np.ma.MaskedArray[Any, Any]":
        whole = np.full(len(varies), np.nan)
        whole[varies] = column
        return np.ma.MaskedArray(whole, ~varies)

    return Tested(spread(f), *(spread(relabellings.shares(each)) for each in hits))


def _sums_of_squares(values: Floats, groups: Ints) -> tuple[Floats, Floats]:
    """Between the groups and within them. A constant group adds exactly 0 to the second."""
    between, within = np.zeros((2, values.shape[1]))
    grand = values.mean(axis=0)
    for group in range(groups.max() + 1):
        own = values[groups == group]
        between += len(own) * (own.mean(axis=0) - grand) ** 2
        own -= own[0].copy()
        own -= own.mean(axis=0)
        within += np.square(own, out=own).sum(axis=0)
    return between, within


def _standardise(values: Floats) -> float:
    """Give each column the mean 0 and the length 1, in multiples of the step that is returned.

    Any sum of them is then exact, so it does not depend on how the threads of a product share it.
    """
    values -= values.mean(axis=0)
    step = 2.0 ** (len(values).bit_length() // 2 - 51)
    values /= np.linalg.norm(values, axis=0) * step
    np.rint(values, out=values)
    values *= step
    return step


def _hits(
    values: Floats, least: Floats, relabellings: Relabellings, tick: Callable[[float], None]
) -> tuple[Ints, Ints]:
    """For each column, the relabellings that reach its `least` share: there, and in any column."""
    here, anywhere = np.zeros((2, len(least)), np.int64)
    sizes, done = np.bincount(relabellings.groups), 0
    for batch in relabellings.batches() if len(least) else ():
        largest = np.zeros(len(batch))
        for start in range(0, len(least), _TILE):
            tile = slice(start, start + _TILE)
            shares = _shares(batch, sizes, values[:, tile])
            here[tile] += np.count_nonzero(shares >= least[tile], axis=0)
            np.maximum(largest, shares.max(axis=1), out=largest)
        anywhere += len(batch) - np.searchsorted(np.sort(largest), least)
        done += len(batch)
        tick(done / relabellings.count)
    return here, anywhere


def _shares(batch: Ints, sizes: Ints, values: Floats) -> Floats:
    """For each relabelling and column, the share of the variance that lies between the groups."""
    shares, rest = np.zeros((2, len(batch), values.shape[1]))
    for group, size in enumerate(sizes[:-1]):
        sums = (batch == group).astype(float) @ values
        rest += sums
        shares += np.multiply(np.square(sums, out=sums), 1 / size, out=sums)
    # All the sums add up to 0, so the last group needs no product.
    shares += np.multiply(np.square(rest, out=rest), 1 / sizes[-1], out=rest)
    return np.asarray(shares)
