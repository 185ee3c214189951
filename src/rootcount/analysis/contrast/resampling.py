"""The p-values of a linear model's effect, for many responses at once, by resampling the design.

The statistic is the smaller of the usual F and an F whose variance allows unequal spreads. It is
compared with two kinds of resampled predictors, and the larger p is reported:

- Relabellings permute the tested predictors among the graphs of each stratum, once the covariates
  are regressed out (Smith's method in Winkler et al., 2014). Without covariates this is exact if
  the graphs are exchangeable, however skewed or rare their counts are.
- Sign flips negate the predictors of random graphs. Each graph keeps its place, and so its own
  spread. This keeps the level where some graphs vary more than others.

`p_adjusted` is the single-step max-T method of Westfall and Young (1993). Only the predictors are
resampled, so a batch of resamples meets all the responses in one matrix product.
"""

from itertools import islice
from typing import NamedTuple

import numpy as np

from rootcount.analysis.arrays import Floats, Ints, Tick, mapped
from rootcount.analysis.contrast.linear_model import Fit, LinearModel
from rootcount.analysis.contrast.relabelling import Relabellings, SignFlips
from rootcount.run.fill.threads import Threads
from rootcount.system.blas import one_thread

# The tolerance within which a resample's statistic, from 0 to 1, ties with the observed one.
_TOLERANCE = 1e-11
#: A resampled predictor whose residual has less than this squared length is collinear.
_ABSORBED = 1e-9
#: A batch has at most this many resampled predictors, and this many numbers in all.
_BATCH, _BATCH_NUMBERS = 256, 1 << 17
# The responses that are multiplied with a batch at a time, so that the sums stay in cache.
_TILE = 192
#: The number of batches that are drawn at a time for each thread.
_BATCHES_AT_ONCE = 4
#: The memory that one thread needs.
WORKING_BYTES = 8 * ((8 + _BATCHES_AT_ONCE) * _BATCH_NUMBERS + 8 * _BATCH * _TILE)


class Significance(NamedTuple):
    """The test statistic, the p-value and the adjusted p-value of each response."""

    #: The statistic ranks the responses as `p_adjusted` does, but without its ties.
    statistic: Floats
    p: Floats
    p_adjusted: Floats


class Resampling:
    """A permutation and sign-flip test of a linear model, with up to `most` resamples of each."""

    def __init__(self, model: LinearModel, most: int, seed: int) -> None:
        self.model, self.most = model, most
        # To exchange two graphs with the same predictors would change nothing.
        rows = np.vstack([model.strata, model.tested, model.covariates]).T
        _, self._examples, kinds = np.unique(rows, axis=0, return_index=True, return_inverse=True)
        self.relabellings = Relabellings(kinds.ravel(), model.strata, most, seed)
        self._schemes: list[Relabellings | SignFlips] = [self.relabellings]
        # To relabel a pair is to flip the sign of its difference, so pairs need no more.
        if np.bincount(model.strata).max() > 2:
            self._schemes.append(SignFlips(len(rows), most, seed))
        self.count = sum(scheme.count for scheme in self._schemes)

    def test(
        self, fit: Fit, unseen: Floats | float = 0.0, threads: int = 1, tick: Tick | None = None
    ) -> Significance:
        """Test each response of `fit`. `unseen` is added to the robust variance of each."""
        model = self.model
        robust = np.square(fit.residuals) @ model.variance_weights(model.basis) + unseen
        statistic = _statistic(model, np.square(fit.effects).sum(axis=1), robust)
        responses, least = fit.null_residuals[fit.varies].T, statistic[fit.varies] - _TOLERANCE
        tiles = [
            np.ascontiguousarray(responses[:, start : start + _TILE])
            for start in range(0, len(least), _TILE)
        ]
        hits, done = np.zeros((len(self._schemes), 2, len(least)), np.int64), 0

        def hits_in(numbered: tuple[int, Ints]) -> Ints:
            return _hits(model, self._predictors(*numbered), tiles, least)

        size = max(min(_BATCH, _BATCH_NUMBERS // len(model.strata)) // len(model.basis), 1)
        batches = ((i, b) for i, scheme in enumerate(self._schemes) for b in scheme.batches(size))
        # A product on one thread is rounded the same way every time, and hits are whole numbers.
        with one_thread(), Threads(threads, brief=True) as pool:
            while tiles and (some := list(islice(batches, _BATCHES_AT_ONCE * threads))):
                for (scheme, batch), found in zip(some, mapped(hits_in, some, pool), strict=True):
                    hits[scheme] += found
                    done += len(batch)
                if tick:
                    tick(done / self.count)
        both = np.ones((2, len(statistic)))
        both[:, fit.varies] = np.max([*map(_p_values, self._schemes, hits)], axis=0)
        return Significance(np.where(fit.varies, statistic, -1), *both)

    def _predictors(self, scheme: int, batch: Ints) -> Floats:
        """For each resample, an orthonormal basis of what it adds to the rest of the model."""
        basis = self.model.basis
        if isinstance(self._schemes[scheme], SignFlips):
            resampled = basis * batch[:, None]
        else:
            resampled = basis.T[self._examples][batch].swapaxes(1, 2)
        resampled = self.model.adjusted(resampled)
        squares, directions = np.linalg.eigh(resampled @ resampled.swapaxes(1, 2))
        lengths = np.sqrt(np.where(squares > _ABSORBED, squares, np.inf))
        return np.asarray(directions.swapaxes(1, 2) @ resampled / lengths[..., None])


def _p_values(scheme: Relabellings | SignFlips, hits: Ints) -> Floats:
    """The p-values from counts of hits. With random resamples, the true design is one more hit."""
    return hits / scheme.count if scheme.are_all else (1 + hits) / (1 + scheme.count)


def _statistic(model: LinearModel, explained: Floats, robust: Floats) -> Floats:
    """F / (1 + F), which stays finite, for the larger of the pooled and the robust variance."""
    total = 1 - explained
    total *= len(model.basis) / model.df
    np.maximum(total, robust, out=total)
    total += explained
    return np.divide(explained, total, out=total)


def _hits(model: LinearModel, bases: Floats, tiles: list[Floats], least: Floats) -> Ints:
    """For each response, count the resamples that reach its `least` statistic.

    The first row of the result counts those in the same response, and the second those in any.

    With the basis Q, the weights W and the effects s = Qy, the residuals are r = y - Q's. So the
    robust variance r'Wr is y'Wy - s'(2QW - QWQ'Q)y, and no residual need be formed.
    """
    weights = model.variance_weights(bases)
    weighted = bases * weights[:, None]
    crossed = 2 * weighted - weighted @ bases.swapaxes(1, 2) @ bases
    factors = np.concatenate([bases, crossed], axis=1).transpose(1, 0, 2).copy()
    here, largest = np.zeros(len(least), np.int64), np.zeros(len(bases))
    for start, tile in zip(range(0, len(least), _TILE), tiles, strict=True):
        place = slice(start, start + _TILE)
        products = factors.reshape(-1, len(tile)) @ tile
        effects, cross = products.reshape(2, -1, len(bases), tile.shape[1])
        robust = weights @ np.square(tile)
        robust -= np.einsum("kij,kij->ij", effects, cross)
        found = _statistic(model, np.einsum("kij,kij->ij", effects, effects), robust)
        here[place] = np.count_nonzero(found >= least[place], axis=0)
        np.maximum(largest, found.max(axis=1), out=largest)
    return np.array([here, len(bases) - np.searchsorted(np.sort(largest), least)])
