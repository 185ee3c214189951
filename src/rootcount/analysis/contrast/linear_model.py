"""Least squares for many responses at once: the effect of some predictors, with others held fixed.

It takes the densities, with a row per response and a column per graph, and gives F, the
coefficients and their intervals. The graphs are on the last axis of every array. Strata are held
fixed by subtracting their means, so a thousand pairs cost no more than two sites.

Variances that allow unequal spreads are HC2 (MacKinnon and White, 1985), which for two groups is
Welch's. Intervals have the degrees of freedom of Bell and McCaffrey (2002).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Floats, Ints, power_of_two_near

#: In a matrix with rows of length 1, a singular value below this counts as 0.
_RANK_TOLERANCE = 1e-9
#: Residuals are rounding errors if they are shorter than this share of their response.
_ROUNDING = 1e-13
#: A graph whose leverage is this close to 1 is fitted exactly, so its residual says nothing.
_EXACT_FIT = 1e-6


class Fit(NamedTuple):
    """A fitted model, with a row per response. Residuals and effects are in units of `scale`."""

    #: Whether anything is left to explain, once the strata and covariates are held fixed.
    varies: NDArray[np.bool_]
    scale: Floats
    #: The residuals of the null model, which have length 1, and those of the full model.
    null_residuals: Floats
    residuals: Floats
    #: The coordinates of the effect in `LinearModel.basis`.
    effects: Floats


class LinearModel:
    """A regression on the `tested` predictors, with `covariates` and `strata` held fixed.

    >>> model = LinearModel(np.array([[0.0, 0, 1, 1]]), np.zeros((0, 4)), np.zeros(4, int))
    >>> fit = model.fit(np.array([[1.0, 3, 5, 7]]))
    >>> model.f(fit).round(9).tolist(), model.coefficients(fit).round(9).tolist()
    ([8.0], [[4.0]])
    """

    def __init__(self, tested: Floats, covariates: Floats, strata: Ints) -> None:
        self.tested, self.covariates, self.strata = tested, covariates, strata
        self._sizes, self._order = np.bincount(strata), np.argsort(strata, kind="stable")
        self._fixed = _orthonormal(self._centred(_standardised(covariates)))
        #: An orthonormal basis of what the tested predictors add to the rest of the model.
        self.basis = _orthonormal(self.adjusted(_standardised(tested)))
        self._leverages = 1 / self._sizes[strata] + np.square(self._fixed).sum(axis=0)
        #: The residual degrees of freedom.
        self.df = len(strata) - len(self._sizes) - len(self._fixed) - len(self.basis)

    @property
    def is_estimable(self) -> bool:
        return len(self.basis) == len(self.tested)

    def _stratum_sums(self, values: Floats) -> Floats:
        starts = self._sizes.cumsum() - self._sizes
        return np.add.reduceat(values[..., self._order], starts, axis=-1)

    def _centred(self, values: Floats) -> Floats:
        return np.asarray(values - (self._stratum_sums(values) / self._sizes)[..., self.strata])

    def adjusted(self, values: Floats) -> Floats:
        """The residuals of `values` after a fit of the strata and the covariates."""
        values = self._centred(values)
        values -= values @ self._fixed.T @ self._fixed
        return values

    def variance_weights(self, basis: Floats) -> Floats:
        """The weight of each squared residual in the HC2 variance, summed over the `basis`."""
        own = np.square(basis).sum(axis=-2)
        left = 1 - self._leverages - own
        return np.asarray(own / np.where(left > _EXACT_FIT, left, np.inf))

    def fit(self, responses: Floats) -> Fit:
        """Fit the model to each row of `responses`."""
        unit = power_of_two_near(abs(responses).max(axis=1))
        responses = responses / unit[:, None]
        null = self.adjusted(responses)
        length, rounding = (np.linalg.norm(each, axis=1) for each in (null, responses))
        varies = length > _ROUNDING * rounding
        null /= np.where(varies, length, np.inf)[:, None]
        effects = null @ self.basis.T
        effects[abs(effects) < _ROUNDING] = 0
        residuals = null - effects @ self.basis
        residuals[np.linalg.norm(residuals, axis=1) * length <= _ROUNDING * rounding] = 0
        return Fit(varies, unit * length, null, residuals, effects)

    def f(self, fit: Fit) -> Floats:
        """The F statistic of each response: infinite for a perfect fit, NaN if nothing varies."""
        explained, left = (np.square(each).sum(axis=1) for each in (fit.effects, fit.residuals))
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(explained / len(self.basis) / (left / self.df))

    def coefficients(self, fit: Fit) -> Floats:
        """The regression coefficients: a row per response, and a column per tested predictor."""
        return np.asarray(fit.effects @ self._to_coefficients() * fit.scale[:, None])

    def _to_coefficients(self) -> Floats:
        centred = self.tested - self.tested.mean(axis=1, keepdims=True)
        return np.asarray(np.linalg.inv(centred @ self.basis.T), float)

    def margins(self, fit: Fit, unseen: Floats | float = 0.0) -> Floats:
        """Half the width of each 95% interval, with `unseen` added to the robust variance."""
        from scipy.special import stdtrit

        squares, weights = np.square(fit.residuals), self.variance_weights(self.basis)
        # A graph that is fitted exactly is taken to vary as the others do.
        exact = np.square(self.basis[0, weights == 0]).sum()
        variance = squares @ weights + exact * squares.sum(axis=1) / self.df + unseen
        df = self.df if exact > 1 - _EXACT_FIT else self._effective_df(weights)
        unit = abs(self._to_coefficients().item()) * fit.scale
        return np.asarray(stdtrit(df, 0.975) * np.sqrt(variance) * unit)

    def _effective_df(self, weights: Floats) -> float:
        """Bell-McCaffrey degrees of freedom: tr(WM)² / tr(WMWM), M the residual projection."""
        rows = np.vstack([self._fixed, self.basis])
        leverages = self._leverages + np.square(self.basis).sum(axis=0)
        square = (
            np.square(weights) @ (1 - 2 * leverages)
            + np.square(self._stratum_sums(weights) / self._sizes).sum()
            + 2 * (np.square(self._stratum_sums(rows * weights)) / self._sizes).sum()
            + np.square(rows * weights @ rows.T).sum()
        )
        return float((weights @ (1 - leverages)) ** 2 / square)


def _standardised(rows: Floats) -> Floats:
    """Standardise each row to mean 0 and length 1, or to all zeros if it is constant."""
    rows = rows - rows[:, :1]
    rows /= power_of_two_near(abs(rows).max(axis=1))[:, None]
    rows -= rows.mean(axis=1, keepdims=True)
    return np.asarray(rows / np.where(rows.any(axis=1), np.linalg.norm(rows, axis=1), 1)[:, None])


def _orthonormal(rows: Floats) -> Floats:
    _, singular, basis = np.linalg.svd(rows, full_matrices=False)
    return np.asarray(basis[singular > _RANK_TOLERANCE], float)
