"""How often `contrast` finds an effect in simulated studies, with and without one to find.

`pytest tests/analysis/test_levels.py -m slow -s` prints the figures of docs/guides/contrast.md.
"""

from functools import partial

import numpy as np
import pytest

import rootcount as rc
from rootcount.analysis.contrast import api

#: The studies, the resamples of each, and the most false alarms. The quick bound is wider, since
#: chance alone gives 5% ± 2.4%.
SIZES = [(80, 59, 0.11), pytest.param(1000, 999, 0.07, marks=pytest.mark.slow)]


@pytest.fixture(autouse=True)
def without_the_note_on_edges(monkeypatch):
    """That note takes a test of its own, which would be a third of the time."""
    monkeypatch.setattr(api, "_note_unequal_edges", lambda *arguments: None)


def graphs_of(random, sizes, chances):
    """G(n, p) for each n and p. A p may also be a matrix, with a value for each pair."""
    starts, edges = np.cumsum([0, *sizes]), []
    for n, p, start in zip(sizes, chances, starts, strict=False):
        edges.append(start + np.argwhere(np.triu(random.random((n, n)) < p, 1)))
    return rc.Graph(np.concatenate([np.arange(n) for n in sizes]), np.vstack(edges), starts)


def two_groups(numbers, sizes, random, chances=(0.2, 0.2), **more):
    group = np.repeat([0, 1], numbers)
    graphs = graphs_of(random, np.take(sizes, group), np.take(chances, group, axis=0))
    return {"graphs": graphs, "groups": group} | more


def confounded(random, effect=0.0):
    """The patients are older, and older people have more edges."""
    group = np.repeat([0, 1], [25, 15])
    age = random.normal(40 + 15 * group, 10)
    graphs = graphs_of(random, [30] * 40, 0.15 + 0.002 * age + effect * group)
    return {"graphs": graphs, "groups": group, "covariates": {"age": age}}


def sites(random, effect=0.0):
    """One site has denser and smaller graphs, and most of the patients."""
    site, group = np.repeat([0, 1], 24), np.repeat([0, 1, 0, 1], [19, 5, 5, 19])
    graphs = graphs_of(random, 40 - 10 * site, 0.2 + 0.1 * site + effect * group)
    return {"graphs": graphs, "groups": group, "within": site}


def pairs(random, effect=0.0, people=12):
    person, group = np.divmod(np.arange(2 * people), 2)
    chances = random.uniform(0.15, 0.3, people)[person] + effect * group
    graphs = graphs_of(random, [30] * len(person), chances)
    return {"graphs": graphs, "groups": group, "within": person}


def scores(random, effect=0.0):
    """The score is skewed, and graphs with a high one are smaller."""
    score = random.exponential(size=40)
    graphs = graphs_of(random, (25 + 35 * np.exp(-score)).astype(int), 0.2 + effect * score)
    return {"graphs": graphs, "score": score}


def webs(random, **more):
    shapes = [(8, 40)] * 10 + [(20, 20)] * 20
    graphs = rc.read([random.random(shape) < 0.25 for shape in shapes], two_mode=True)
    return {"graphs": graphs, "groups": [0] * 10 + [1] * 20} | more


def spreads(random):
    """The patients' numbers of edges vary more, at the same size and mean."""
    group = np.repeat([0, 1], [40, 10])
    graphs = graphs_of(random, [30] * 50, 0.3 + group * random.uniform(-0.1, 0.1, 50))
    return {"graphs": graphs, "groups": group, "patterns": "a-b"}


def three_groups(random):
    group = np.repeat([0, 1, 2], [8, 16, 24])
    return {"graphs": graphs_of(random, 25 + 15 * group, [0.2] * 48), "groups": group}


NULL_STUDIES = {
    "15 small, 45 large": partial(two_groups, (15, 45), (30, 60)),
    "45 small, 15 large": partial(two_groups, (45, 15), (30, 60)),
    "8 small, 8 large": partial(two_groups, (8, 8), (30, 60)),
    "15 and 45 of one size": partial(two_groups, (15, 45), (30, 30)),
    "rare patterns": partial(two_groups, (15, 45), (30, 60), chances=(0.1, 0.1)),
    "three groups": three_groups,
    "unequal spreads": spreads,
    "a confounder": confounded,
    "unbalanced sites": sites,
    "pairs": pairs,
    "a score": scores,
    "webs": partial(webs, typed=True),
}
SLOW_NULL_STUDIES = {
    "5 small, 30 large": partial(two_groups, (5, 30), (30, 60)),
    "order 5": partial(two_groups, (15, 45), (30, 60), order=5),
    "per vertex": partial(two_groups, (10, 20), (20, 20), per="vertex"),
    "webs without types": webs,
}


def results(study, count, permutations, **arguments):
    for seed in range(count):
        given = study(np.random.default_rng(seed))
        yield rc.contrast(**given, **arguments, permutations=permutations, seed=seed, threads=1)


def finds(result):
    return result["p_adjusted"].filled(1).min() <= 0.05


@pytest.mark.parametrize(("count", "permutations", "most"), SIZES)
@pytest.mark.parametrize(
    "name", [*NULL_STUDIES, *(pytest.param(n, marks=pytest.mark.slow) for n in SLOW_NULL_STUDIES)]
)
def test_false_alarms_keep_to_the_level(name, count, permutations, most):
    study = (NULL_STUDIES | SLOW_NULL_STUDIES)[name]
    alarms = np.mean(list(map(finds, results(study, count, permutations))))
    print(f"\n{name}: false alarms in {alarms:.1%} of {count}")
    assert alarms <= most


def largest_f_finds(result, random):
    """The plain test: relabel two groups, and take the largest F."""
    values = result.densities[:, np.ptp(result.densities, axis=0) > 0]
    group = np.unique(list(result.groups.values()), return_inverse=True)[1]
    labels = np.vstack([group, random.permuted(np.tile(group, (999, 1)), axis=1)])
    largest = abs((labels - group.mean()) @ (values / values.std(axis=0))).max(axis=1)
    return np.mean(largest >= largest[0] - 1e-9) <= 0.05


def paired_t_finds(result, random):
    """Flip the signs of the pairs' differences, and take the largest t."""
    gaps = result.densities[1::2] - result.densities[::2]
    gaps = gaps[:, gaps.any(axis=0)]
    signs = np.vstack([np.ones(len(gaps)), random.choice([-1, 1], (999, len(gaps)))])
    largest = abs(signs @ gaps / np.linalg.norm(gaps, axis=0)).max(axis=1)
    return np.mean(largest >= largest[0] - 1e-9) <= 0.05


BUSY_VERTEX = np.where(np.arange(20)[:, None] == 0, 0.39, np.full((20, 20), 0.2))
POWER_STUDIES = {
    "15 and 45": partial(two_groups, (15, 45), (30, 30), chances=(0.2, 0.217)),
    "45 and 15": partial(two_groups, (45, 15), (30, 30), chances=(0.2, 0.217)),
    "8 and 8": partial(two_groups, (8, 8), (30, 30), chances=(0.2, 0.232)),
    "30 and 10": partial(two_groups, (30, 10), (30, 30), chances=(0.2, 0.222)),
    "30 and 5": partial(two_groups, (30, 5), (30, 30), chances=(0.2, 0.23)),
    "per vertex": partial(
        two_groups, (10, 10), (20, 20), chances=(np.full((20, 20), 0.2), BUSY_VERTEX), per="vertex"
    ),
    "pairs": partial(pairs, effect=0.025),
}


@pytest.mark.parametrize("count", [30, pytest.param(1000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", POWER_STUDIES)
def test_power_is_near_that_of_the_plain_test_where_that_is_valid(name, count):
    plain, random = paired_t_finds if name == "pairs" else largest_f_finds, np.random.default_rng(0)
    found = results(POWER_STUDIES[name], count, 999 if count == 1000 else 199)
    ours, theirs = np.mean([(finds(each), plain(each, random)) for each in found], axis=0)
    print(f"\n{name}: power {ours:.1%}, against {theirs:.1%}")
    assert 0.3 < theirs < 0.95
    # Five graphs say little about their own spread, which the plain test takes as known. For one
    # normal row, no test that keeps 5% at every ratio of spreads has over 75% of its power.
    least = {"pairs": 0.9, "30 and 5": 0.65}.get(name, 0.85)
    assert ours >= theirs * (least if count == 1000 else least - 0.15)


INTERVAL_STUDIES = {
    "15 small, 45 large": partial(two_groups, (15, 45), (30, 60), chances=(0.2, 0.22)),
    "a confounder": partial(confounded, effect=0.02),
    "unbalanced sites": partial(sites, effect=0.02),
    "pairs": partial(pairs, effect=0.02),
    "a score": partial(scores, effect=0.02),
}


@pytest.mark.parametrize(
    ("count", "slack"), [(40, 0.1), pytest.param(1000, 0.02, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("name", INTERVAL_STUDIES)
def test_intervals_cover_the_true_effect_on_the_density_of_edges(name, count, slack):
    found = results(INTERVAL_STUDIES[name], count, 1, patterns="a-b")
    covered = np.mean([each["low"][0] <= 0.02 <= each["high"][0] for each in found])
    print(f"\n{name}: {covered:.1%} covered")
    assert covered == pytest.approx(0.95, abs=slack)
