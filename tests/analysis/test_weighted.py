"""`motifs` and `motif_matrix` with weights and forbidden edges, against plain loops."""

from collections import Counter
from itertools import combinations, permutations
from math import prod

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from rootcount.analysis.motifs.nulls.choice import model_of


def weighted(values, n=9, m=22):
    source = nx.gnm_random_graph(n, m, seed=1)
    nx.set_edge_attributes(source, dict(zip(source.edges, values, strict=False)), "weight")
    return source


def triangles(graph, root=1):
    pairs = map(frozenset, graph.edges.tolist())
    weights = dict(zip(pairs, graph.marks.weights[::2].tolist(), strict=True))
    sides = (map(frozenset, combinations(three, 2)) for three in combinations(range(graph.n), 3))
    return sum(prod(weights.get(side, 0) for side in each) ** (1 / root) for each in sides)


@pytest.mark.parametrize("null", [None, "degrees"])
@pytest.mark.parametrize("how", ["product", "intensity"])
def test_each_sample_has_its_sum_and_the_weights_keep_their_total(how, null):
    source = weighted(np.random.default_rng(0).random(22).tolist())
    patterns = {"triangle": "triangle", "all": "a-b"}
    found = rc.motifs(source, patterns, weighted=how, null=null, samples=6, switches=20)
    graph, root = rc.read(source, weighted=True), 3 if how == "intensity" else 1
    model = model_of(null or "weights", graph, 20, 0)
    expected = [triangles(model.sample(number).graph, root) for number in range(6)]
    assert found["count"][0] == pytest.approx(triangles(graph, root))
    assert found.sampled[:, 0].tolist() == pytest.approx(expected)
    assert [found[name].tolist()[1] for name in ("sd", "z", "p_over", "p_under")] == [0, None, 1, 1]
    assert f"weighted by {how}" in repr(found)


def test_shuffled_weights_give_the_mean_over_all_triples():
    values = [*range(-5, 0), *range(1, 18)]
    found = rc.motifs(source := weighted(values), "triangle", weighted="product", samples=300)
    mean = np.mean([prod(three) for three in combinations(values, 3)])
    expected = sum(nx.triangles(source).values()) / 3 * mean
    assert found["count"].dtype == np.int64
    assert found["mean"][0] == pytest.approx(expected, abs=3.5 * found["sd"][0] / 300**0.5)


def test_heavy_edges_are_found_at_their_vertices():
    source = nx.complete_graph(12)
    nx.set_edge_attributes(source, {e: 9.5 if max(e) < 4 else 0.5 for e in source.edges}, "weight")
    found = rc.motifs(source, "o3", per="vertex", weighted="product", samples=59)
    assert np.flatnonzero(found["p_adjusted"] <= 0.05).tolist() == [0, 1, 2, 3]
    again = rc.motifs(source, "o3", per="vertex", weighted="product", samples=59, threads=3)
    assert again.to_pandas().equals(found.to_pandas())


def test_weights_that_are_not_asked_for_change_no_sample():
    source = weighted(range(2, 24))
    with_weights = rc.read(source, weighted=True)
    plain = rc.Graph(with_weights.labels, with_weights.edges)
    found, expected = (rc.motifs(g, samples=9, switches=20) for g in (with_weights, plain))
    assert found.sampled.tolist() == expected.sampled.tolist()


@pytest.mark.parametrize("values", [range(-30, -8), [(-1.5) ** k for k in range(22)]])
@pytest.mark.parametrize(("text", "symmetries"), [("a-b-c", 2), ("a-b-c-d a!-c", 1)])
def test_a_motif_matrix_sums_the_products(text, symmetries, values):
    source, expected = weighted(values), Counter()
    for path in permutations(source, 3 if text == "a-b-c" else 4):
        if nx.is_path(source, path) and (len(path) == 3 or not source.has_edge(path[0], path[2])):
            value = prod(source.edges[edge]["weight"] for edge in nx.utils.pairwise(path))
            expected.update(dict.fromkeys(permutations(path, 2), value / symmetries))
    found = rc.motif_matrix(source, text, weighted="product")
    assert dict(zip(found.rows, found["count"].tolist(), strict=True)) == pytest.approx(expected)
    assert found.matrix.dtype == np.array(values).dtype


def test_an_induced_motif_matrix_with_a_forbidden_edge_agrees_with_count():
    source = nx.gnm_random_graph(9, 14, seed=1)
    total = rc.count(source, "a-b-c-d a!-c", induced=True).values.sum()
    assert rc.motif_matrix(source, "a-b-c-d a!-c", induced=True).matrix.sum() == 12 * total > 0


@pytest.mark.parametrize("sign", [1, -1])
def test_a_sum_of_orbits_that_passes_int64_is_refused(sign):
    source = nx.Graph()
    source.add_weighted_edges_from([(0, 1, sign * 2**31), (1, 2, 3 * 2**30), (3, 0, 3 * 2**30)])
    with pytest.raises(rc.LimitError, match="passes 2"):
        rc.motif_matrix(source, "a-b-c", weighted="product")
