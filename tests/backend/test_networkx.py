"""The backend gives what NetworkX's own code gives, or declines."""

import os
import random
import re
import subprocess
import sys
import warnings
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from rootcount.backend import functions

NAMES = {"triangles", "clustering", "average_clustering", "transitivity"}
NAMES |= {"square_clustering", "triadic_census"}
WEIGHTS = {
    "whole": lambda rng: rng.randint(0, 9),
    "real": lambda rng: np.float64(rng.lognormvariate(0, 2)),
    "signed": lambda rng: rng.uniform(-3, 2),
}


def seeded(seed, directed, weights="real"):
    """With loops, isolated nodes, labels of several types, and some edges without a weight."""
    rng = random.Random(seed)
    nodes = [*range(6), *"abcde", (0, 1), frozenset([2]), 2.5]
    rng.shuffle(nodes)
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(nodes)
    for _ in range(rng.randrange(5, 70)):
        data = {"w": WEIGHTS[weights](rng)} if rng.random() < 0.8 else {}
        graph.add_edge(*rng.choices(nodes[2:], k=2), **data)
    return graph


def agree(function, graph, *arguments, tolerance=0, **keywords):
    ours = function(graph, *arguments, **keywords, backend="rootcount")
    theirs = function(graph, *arguments, **keywords)
    assert type(ours) is type(theirs)
    if isinstance(theirs, dict):
        assert [(k, type(v)) for k, v in ours.items()] == [(k, type(v)) for k, v in theirs.items()]
    assert ours == pytest.approx(theirs, rel=0, abs=tolerance)


def subsets(graph):
    nodes = list(graph)
    return None, nodes[::-3], [nodes[5], "absent", nodes[5], nodes[0]], set(nodes[3:9]), "cab"


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_counts_without_weights_are_equal_to_the_last_bit(seed, directed):
    graph = seeded(seed, directed)
    agree(nx.transitivity, graph)
    for function in [nx.clustering] + [nx.triangles, nx.square_clustering] * (not directed):
        for nodes in (*subsets(graph), [], (0, 1), 3):
            agree(function, graph, nodes)
    for nodes in subsets(graph):
        agree(nx.average_clustering, graph, nodes=nodes)
    if any(nx.clustering(graph).values()):
        agree(nx.average_clustering, graph, count_zeros=False)


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("directed", [False, True])
def test_weighted_clustering(directed, weights):
    for graph in (seeded(seed, directed, weights) for seed in range(12)):
        for nodes in subsets(graph):
            agree(nx.clustering, graph, nodes, "w", tolerance=1e-9)
        agree(nx.clustering, graph, "a", weight="absent", tolerance=1e-9)
        agree(nx.average_clustering, graph, weight="w", tolerance=1e-9)


def test_the_largest_weight_may_be_a_loops_or_negative():
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, -1), (1, 2, -2), (2, 0, -4)])
    assert nx.clustering(graph, 0, "weight", backend="rootcount") == pytest.approx(2)
    graph.add_edge(5, 5, weight=10)
    assert nx.clustering(graph, 0, "weight", backend="rootcount") == pytest.approx(-0.2)


@pytest.mark.parametrize("seed", range(12))
def test_triads(seed):
    graph = seeded(seed, directed=True)
    agree(nx.triadic_census, graph)
    for nodes in [], list(graph), list(graph)[::3], list(graph)[1:]:
        agree(nx.triadic_census, graph, {*nodes, *nx.nodes_with_selfloops(graph)})


@pytest.mark.parametrize("n", range(4))
def test_graphs_without_edges(n):
    for function in nx.triangles, nx.clustering, nx.transitivity, nx.square_clustering:
        agree(function, nx.empty_graph(n))
    for function in nx.clustering, nx.transitivity, nx.triadic_census:
        agree(function, nx.empty_graph(n, nx.DiGraph))
    agree(nx.clustering, nx.empty_graph(n), weight="weight")


def test_views():
    graph, arcs = seeded(1, directed=False), seeded(1, directed=True)
    for view in graph.subgraph([3, "a", 1, 5, "c", 0]), arcs.reverse(copy=False):
        agree(nx.clustering, view)
        agree(nx.clustering, view, weight="w", tolerance=1e-9)
    agree(nx.triangles, arcs.to_undirected(as_view=True))


@pytest.mark.parametrize(
    ("function", "arguments", "error"),
    [
        (nx.triangles, [nx.DiGraph([(0, 1)])], nx.NetworkXNotImplemented),
        (nx.triadic_census, [nx.Graph([(0, 1)])], nx.NetworkXNotImplemented),
        (nx.clustering, [nx.path_graph(3), 7], nx.NetworkXError),
        (nx.average_clustering, [nx.Graph()], ZeroDivisionError),
        (nx.triadic_census, [nx.DiGraph([(0, 1)]), [0, 0]], ValueError),
        (nx.triadic_census, [nx.DiGraph([(0, 1)]), [7]], ValueError),
    ],
)
@pytest.mark.parametrize("backend", [None, "rootcount"])
def test_errors_are_networkxs(function, arguments, error, backend):
    with pytest.raises(error):
        function(*arguments, backend=backend)


@pytest.mark.parametrize(
    "weights",
    [(1, 2, float("nan")), (1, 2, np.inf), (0, -1, -2), (1, 2, "3"), (1, Fraction(1, 2), None)],
)
def test_odd_weights_are_declined(weights):
    graph = nx.cycle_graph(3)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "w")
    with pytest.raises(NotImplementedError):
        nx.clustering(graph, weight="w", backend="rootcount")


def test_what_would_be_answered_differently_is_declined():
    signed = seeded(1, directed=False, weights="signed")
    for function, graph, keywords in (
        (nx.triangles, nx.MultiGraph(signed), {}),
        (nx.square_clustering, nx.DiGraph(signed), {}),
        (nx.triadic_census, nx.DiGraph([(0, 0), (1, 1), (2, 3)]), {"nodelist": [2]}),
        (nx.average_clustering, signed, {"weight": "w", "count_zeros": False}),
    ):
        with pytest.raises(NotImplementedError):
            function(graph, **keywords, backend="rootcount")


def test_a_weight_edited_in_place_is_seen_without_a_warning():
    graph = nx.cycle_graph(3)
    with warnings.catch_warnings(action="error"):
        assert nx.clustering(graph, 0, "weight", backend="rootcount") == 1
        graph[0][1]["weight"] = 8
        assert nx.clustering(graph, 0, "weight", backend="rootcount") == pytest.approx(0.25)


def test_by_itself_networkx_keeps_small_work(monkeypatch):
    monkeypatch.setattr(functions, "triangles", lambda *arguments: "ours")
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["rootcount"])
    large = nx.wheel_graph(5000)
    assert nx.triangles(large) == nx.triangles(large, range(2500)) == "ours"
    assert nx.triangles(nx.wheel_graph(4)) == dict.fromkeys(range(4), 3)
    assert nx.triangles(large, 1) == 2
    assert nx.triangles(G=large, nodes=[1]) == nx.triangles(large, iter([1])) == {1: 2}


def test_the_functions_name_the_backend_in_their_help():
    assert {name for name in NAMES if "rootcount : " in getattr(nx, name).__doc__} == NAMES


def test_networkx_loads_the_engine_only_to_count():
    code = """if True:
        import sys, networkx as nx
        def loaded():
            print(sorted({"rootcount", "rootcount.run", "numpy", "llvmlite"} & set(sys.modules)))
        loaded()
        nx.config.backend_priority = ["rootcount"]
        nx.triangles(nx.path_graph(3)), nx.number_connected_components(nx.path_graph(3))
        loaded()"""
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.splitlines() == ["[]", "['rootcount']"]


def test_networkxs_own_tests_pass_through_the_backend(tmp_path):
    modules = [f"networkx.algorithms.tests.test_{name}" for name in ("cluster", "triads")]
    command = [sys.executable, "-m", "pytest", "-q", "-rx", "--pyargs", *modules]
    switch = os.environ | {"NETWORKX_TEST_BACKEND": "rootcount"}
    done = subprocess.run(command, cwd=tmp_path, env=switch, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    # A call that the backend lacks or declines is an expected failure.
    assert "'generalized_degree' not implemented" in done.stdout
    assert not NAMES & set(re.findall(r"'(\w+)' not implemented", done.stdout))
    assert int(re.search(r"(\d+) passed", done.stdout)[1]) >= 40
