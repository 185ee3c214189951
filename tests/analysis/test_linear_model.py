"""The linear model of `contrast` and its resampling, against plain least squares and SciPy."""

import tracemalloc
from itertools import permutations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from threadpoolctl import threadpool_info, threadpool_limits

import rootcount as rc
from rootcount.analysis.contrast import resampling
from rootcount.analysis.contrast.linear_model import LinearModel
from rootcount.analysis.contrast.resampling import Resampling

pytestmark = pytest.mark.filterwarnings("ignore:the (groups differ|score goes)")


def dummies(values):
    return pd.get_dummies(pd.Series(values), dtype=float).to_numpy()


def least_squares(columns, values):
    design = np.column_stack(columns)
    coefficients = np.linalg.pinv(design) @ values
    left = np.square(values - design @ coefficients).sum(axis=0)
    return coefficients, left, len(design) - np.linalg.matrix_rank(design)


@pytest.fixture(scope="module")
def study():
    random = np.random.default_rng(0)
    table = pd.DataFrame({"graph": range(30), "two": random.choice(["a", "b"], 30, p=[0.3, 0.7])})
    table["three"], table["sex"] = list("abc") * 10, random.choice(["f", "m"], 30)
    table["site"], table["age"] = random.choice(list("xyz"), 30), random.normal(50, 9, 30)
    table["motion"] = random.exponential(1e-6, 30)
    return [nx.gnp_random_graph(14 + seed % 5, 0.5, seed) for seed in range(30)], table


@pytest.mark.parametrize("within", [None, "site"])
@pytest.mark.parametrize("covariates", [[], ["age"], ["age", "sex", "site"]])
@pytest.mark.parametrize("tested", [{"by": "two"}, {"by": "three"}, {"score": "motion"}])
def test_f_effects_and_means_equal_least_squares(study, tested, covariates, within):
    table = study[1]
    found = rc.contrast(*study, **tested, covariates=covariates, within=within, permutations=1)
    fixed = [np.ones(30), *(dummies(table[c]) for c in {*covariates, within} - {"age", None})]
    fixed += [table["age"]] * ("age" in covariates)
    titles = list(dict.fromkeys(table[tested["by"]])) if "by" in tested else []
    own = [table[tested["by"]] == title for title in titles[1:]] or [table["motion"]]
    coefficients, left, df = least_squares([*own, *fixed], found.densities)
    without = least_squares(fixed, found.densities)[1]
    assert found["f"].tolist() == pytest.approx((without - left) / len(own) / (left / df))
    for title in titles:
        everyone = [np.full(30, title == other) for other in titles[1:]]
        predicted = np.column_stack([*everyone, *fixed]) @ coefficients
        assert found[f"mean_{title}"] == pytest.approx(predicted.mean(axis=0))
    assert found.columns[len(titles) :] == ("f", "p", "p_adjusted", "effect", "low", "high")
    if len(own) == 1:
        assert found["effect"].tolist() == pytest.approx(coefficients[0])
    else:
        assert all(found[name].mask.all() for name in ("effect", "low", "high"))


def test_intervals_are_students_for_equal_groups_and_for_pairs():
    graphs = [nx.gnp_random_graph(12, 0.5, seed) for seed in range(16)]
    for within, test in (None, stats.ttest_ind), (np.arange(16) // 2, stats.ttest_rel):
        found = rc.contrast(graphs, list("ab") * 8, within=within, permutations=1)
        low, high = test(found.densities[1::2], found.densities[::2]).confidence_interval()
        assert found["low"].tolist() == pytest.approx(low)
        assert found["high"].tolist() == pytest.approx(high)


def test_intervals_are_hc2_with_the_degrees_of_freedom_of_bell_and_mccaffrey():
    random, strata = np.random.default_rng(1), np.arange(20) % 3
    (tested, covariate), values = random.exponential(size=(2, 1, 20)), random.normal(size=20)
    design = np.column_stack([*tested, *covariate, dummies(strata)])
    residual = np.eye(20) - design @ (inverse := np.linalg.pinv(design))
    weights = inverse[0] ** 2 / residual.diagonal()
    spectrum = np.linalg.eigvalsh(residual * weights @ residual)
    quantile = stats.t.ppf(0.975, spectrum.sum() ** 2 / np.square(spectrum).sum())
    model = LinearModel(tested, covariate, strata)
    (margin,) = model.margins(model.fit(values[None]))
    assert margin == pytest.approx(quantile * np.sqrt(weights @ np.square(residual @ values)))


def smaller_f(tested, fixed, values):
    """The statistic, from whole projection matrices."""
    null, full = (x @ np.linalg.pinv(x, 1e-9) for x in (fixed, np.c_[fixed, tested]))
    explained, squares = (
        np.square((full - null) @ values).sum(axis=0),
        (values - full @ values) ** 2,
    )
    left = 1 - full.diagonal()
    robust = ((full - null).diagonal() / np.where(left > 1e-6, left, np.inf)) @ squares
    df = len(values) - np.linalg.matrix_rank(fixed) - tested.shape[1]
    return explained / (np.maximum(robust, tested.shape[1] * squares.sum(axis=0) / df) + explained)


@pytest.mark.parametrize(
    ("tested", "covariates", "strata"),
    [
        ([[0, 1, 0, 1, 1, 0]], [], [0] * 6),
        ([[0, 1, 0, 0, 1, 0]], [], [0] * 6),
        ([[1, 0, 0, 0, 1, 0], [0, 0, 1, 0, 0, 1]], [], [0] * 6),
        ([[0, 1, 0, 1, 1, 0]], [], [0, 0, 1, 1, 2, 2]),
        ([[0, 1, 0, 1, 1, 0]], [[3, 1, 4, 1, 5, 9]], [1, 0, 1, 0, 1, 0]),
        ([[2, 7, 1, 8, 2, 9]], [[3, 1, 4, 1, 5, 9]], [0] * 6),
    ],
)
def test_p_is_the_larger_share_of_all_relabellings_and_of_all_sign_flips(
    tested, covariates, strata
):
    values = np.random.default_rng(0).integers(0, 3, (6, 200)).astype(float)
    values[:, 0], values[:, 1] = 4, np.sum(tested, axis=0)
    tested, strata = np.array(tested, float), np.array(strata)
    model = LinearModel(tested, np.array(covariates, float).reshape(-1, 6), strata)
    found = Resampling(model, 720, 0).test(fit := model.fit(values.T), threads=2)

    fixed = np.column_stack([dummies(strata), *covariates])
    own, values = (x - fixed @ np.linalg.pinv(fixed) @ x for x in (tested.T, values))
    assert fit.varies.tolist() == (abs(values).max(axis=0) > 1e-9).tolist()
    values = values[:, fit.varies]
    schemes = [[own[[*p]] for p in permutations(range(6)) if (strata[[*p]] == strata).all()]]
    if np.bincount(strata).max() > 2:
        schemes.append([own * np.c_[[*signs]] for signs in product([1, -1], repeat=6)])
    least = smaller_f(own, fixed, values) - 1e-10
    every = [np.array([smaller_f(each, fixed, values) for each in scheme]) for scheme in schemes]
    p = np.max([(each >= least).mean(axis=0) for each in every], axis=0)
    adjusted = np.max([(each.max(axis=1)[:, None] >= least).mean(axis=0) for each in every], axis=0)
    assert found.p[fit.varies] == pytest.approx(p)
    assert found.p_adjusted[fit.varies] == pytest.approx(adjusted)


def halves(graphs, strata=1):
    numbers = np.arange(graphs)
    return LinearModel(numbers[None] % 2.0, np.zeros((0, graphs)), numbers * strata // graphs)


def test_random_resamples_near_the_exact_p_and_follow_the_seed():
    model = halves(16, strata=2)
    fit = model.fit(values := np.random.default_rng(1).normal(size=(5, 16)))
    every, some, again, other = (
        np.array(Resampling(model, most, seed).test(fit, threads=threads))
        for most, seed, threads in ((2**15, 0, 1), (4000, 0, 1), (4000, 0, 3), (4000, 1, 1))
    )
    assert abs(some - every).max() < 0.03
    assert some.tolist() == again.tolist() != other.tolist()
    apart = Resampling(model, 99, 0).test(model.fit(values + 99 * model.tested))
    assert apart.p.tolist() == [1 / 100] * 5


def test_memory_does_not_grow_with_the_resamples():
    model, peaks = halves(24), []
    fit = model.fit(np.random.default_rng(2).normal(size=(9, 24)))
    for most in (1, 4000, 60_000):
        tracemalloc.start()
        Resampling(model, most, 0).test(fit)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_numpy_adds_no_threads_to_those_that_were_asked_for(study, monkeypatch):
    seen, hits = [], resampling._hits

    def watched(*arguments):
        seen.extend(pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas")
        return hits(*arguments)

    monkeypatch.setattr(resampling, "_hits", watched)
    with threadpool_limits(2, "blas"):
        rc.contrast(*study, by="two", permutations=9, threads=1)
    if not seen:
        pytest.skip("this BLAS has no pool of threads")
    assert set(seen) == {1}
