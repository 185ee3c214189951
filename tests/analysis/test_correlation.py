"""`motifs` on correlation matrices."""

import numpy as np
import pytest

import rootcount as rc
from rootcount.analysis.motifs.nulls.correlation import Correlations
from rootcount.errors import AmbiguityError

pytestmark = pytest.mark.filterwarnings("error", "ignore:dropped 60 loops")


def correlations(seed, n=60, times=100, common=0.0, modules=0.0):
    random = np.random.default_rng(seed)
    series = random.normal(size=(n, times)) + common * random.normal(size=times)
    return np.corrcoef(series + modules * random.normal(size=(4, times))[np.arange(n) % 4])


def test_a_full_symmetric_matrix_asks_and_each_answer_works():
    graph = rc.read(correlations(0), density=0.15)
    with pytest.raises(AmbiguityError, match="full symmetric") as asked:
        rc.motifs(graph)
    assert [choice.flags for choice in asked.value.choices] == [
        "--null correlation",
        "--null degrees",
    ]
    right, rewired = (rc.motifs(graph, samples=99, **each.options) for each in asked.value.choices)
    assert abs(right["z"][1]) < 2 < 4 < rewired["z"][1]


def test_entries_that_are_no_correlations_are_not_offered_that_model():
    graph = rc.read(100 * correlations(0), density=0.15)
    with pytest.raises(AmbiguityError, match="does not fit its entries") as asked:
        rc.motifs(graph)
    assert [choice.flags for choice in asked.value.choices] == ["--null degrees"]
    with pytest.raises(rc.InputError, match="from -1 to 1"):
        rc.motifs(graph, null="correlation")


@pytest.mark.parametrize(
    "given", [{}, {"times": 15}, {"times": 5000}, {"common": 0.5}, {"common": 2}, {"modules": 1}]
)
def test_samples_are_correlation_matrices_with_the_mean_and_variance(given):
    matrix, above = correlations(1, **given), np.triu_indices(60, 1)
    model = Correlations.of(rc.read(matrix, density=0.1), seed=0)
    samples = np.array([model.matrix(number) for number in range(100)])
    assert np.linalg.eigvalsh(samples[0] + np.eye(60)).min() > -1e-9
    entries = samples[:, *above]
    assert entries.mean() == pytest.approx(matrix[above].mean(), abs=0.01)
    assert entries.var(axis=1).mean() == pytest.approx(matrix[above].var(), rel=0.06)


@pytest.mark.parametrize(
    ("reading", "pattern", "weighted", "value"),
    [
        ({"min_weight": 0.1}, "a-b", None, lambda r: (r >= 0.1).sum()),
        ({"min_weight": 0.1, "absolute": True}, "a-b", None, lambda r: (abs(r) >= 0.1).sum()),
        ({"density": 0.2}, "a-b", None, lambda r: 354),
        ({"signs": True}, "a-[-]-b", None, lambda r: (r < 0).sum()),
        ({"weighted": True}, "a-b", "product", np.sum),
    ],
)
def test_each_sample_goes_through_the_options_of_weights(reading, pattern, weighted, value):
    graph = rc.read(correlations(2, common=0.3), **reading)
    found = rc.motifs(graph, pattern, null="correlation", weighted=weighted, samples=4, seed=5)
    matrices = map(Correlations.of(graph, seed=5).matrix, range(4))
    expected = [value(matrix[np.triu_indices(60, 1)]) for matrix in matrices]
    assert found.sampled[:, 0].tolist() == pytest.approx(expected)


def test_negative_correlations_are_no_probabilities():
    with pytest.raises(rc.InputError, match="can be negative; add --absolute"):
        rc.motifs(abs(correlations(0)), weighted="probability", null="correlation")


def test_vertices_keep_their_types_and_threads_change_nothing():
    graph = rc.read(correlations(3), density=0.2, vertex_types={v: "xy"[v < 9] for v in range(60)})
    one, two = (
        rc.motifs(graph, "a:y-b at a", per="vertex", null="correlation", samples=9, threads=threads)
        for threads in (1, 2)
    )
    assert (one["mean"] > 0).tolist() == [True] * 9 + [False] * 51
    assert one.to_pandas().equals(two.to_pandas())


@pytest.mark.parametrize("count", [8, pytest.param(200, marks=pytest.mark.slow)])
@pytest.mark.parametrize("given", [{}, {"times": 30}, {"common": 0.7}, {"modules": 0.6}])
def test_noise_has_no_motifs_and_modules_have(given, count):
    graphs = (rc.read(correlations(seed, **given), density=0.15) for seed in range(count))
    results = [rc.motifs(g, null="correlation", samples=39, seed=i) for i, g in enumerate(graphs)]
    flagged = np.mean([found["p_adjusted"].min() <= 0.05 for found in results])
    print(f"\n{given}: flagged {flagged:.1%} of {count}")
    assert flagged == 1 if "modules" in given else flagged <= max(0.1, 1 / count)
