from functools import cache

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import Host
from rootcount.analysis.similar.nearest import DEPENDENCIES


def similarities(a, b):
    u, v = (rc.census(graph, induced=True).values.astype(float) for graph in (a, b))
    weights = 1 - np.log(DEPENDENCIES) / np.log(73)
    gaps = (abs(np.log(x + 1) - np.log(v + 1)) / np.log(np.maximum(x, v) + 2) for x in u)
    return np.array([1 - (gap * weights).sum(axis=1) / weights.sum() for gap in gaps])


@pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")  # weights
def test_the_published_formula_agrees(reference):
    assert list(DEPENDENCIES) == reference["orbit_dependencies"]
    found = rc.similar(nx.karate_club_graph(), top=33).to_pandas()["similarity"]
    for pair, expected in reference["similarity_in_karate"].items():
        assert found[*map(int, pair.split("-"))] == pytest.approx(expected, abs=1e-6)


@cache
def all_pairs(within):
    # Many leaves, and a star whose tips tie.
    graph = nx.disjoint_union(nx.powerlaw_cluster_graph(600, 2, 0.5, seed=1), nx.star_graph(20))
    graph = Host.of(graph).graph
    other = graph if within else Host.of(nx.barabasi_albert_graph(200, 1, seed=2)).graph
    every = similarities(graph, other)
    if within:
        np.fill_diagonal(every, -1)
    return graph, other, every


@pytest.mark.parametrize("within", [True, False])
@pytest.mark.parametrize(("top", "threads"), [(1, 1), (7, 3), (50, 2), (10**6, 1)])
def test_the_search_finds_what_a_table_of_all_pairs_does(within, top, threads):
    graph, other, every = all_pairs(within)
    best = np.argsort(-every.round(12), kind="stable")[:, : min(top, other.n - within)]
    found = rc.similar(graph, None if within else other, top, threads=threads)
    assert found.rows == [
        (v, match) for v, matches in enumerate(best.tolist()) for match in matches
    ]
    assert np.allclose(found["similarity"], np.take_along_axis(every, best, 1).ravel(), 0, 1e-12)


def test_between_two_graphs_each_keeps_its_labels():
    found = rc.similar(nx.path_graph("abc"), nx.path_graph([7, 8, 9]), top=1)
    assert found.rows == [("a", 7), ("b", 8), ("c", 7)]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"graph": nx.empty_graph(1)}, rc.InputError, "needs two vertices"),
        ({"other": nx.Graph()}, rc.InputError, "a vertex in each"),
        ({"graph": [nx.path_graph(3)] * 2}, rc.InputError, "one graph.* collection of 2"),
        ({"top": 0}, rc.InputError, "top must be"),
        ({"graph": nx.path_graph(9000), "top": 9000, "memory": "1G"}, rc.LimitError, "lower --top"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        rc.similar(**{"graph": nx.path_graph(4)} | arguments)
