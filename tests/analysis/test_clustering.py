import random
from itertools import permutations

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rootcount as rc

WEIGHTS = {
    "whole": lambda rng: rng.randint(1, 9),
    "real": lambda rng: rng.lognormvariate(0, 2),
    "signed": lambda rng: rng.uniform(-3, 2),
    "negative": lambda rng: -rng.uniform(1, 2),
}


def graphs(weights, directed):
    """Their largest weights differ, and some have isolated vertices, leaves or no edge."""
    rng, found = random.Random(1), []
    for seed, (n, p) in enumerate([(12, 0.5), (3, 0), (14, 0.15), (7, 1), (2, 1), (1, 0)]):
        found.append(graph := nx.gnp_random_graph(n, p, seed, directed))
        for *_, data in graph.edges(data=True) if weights else ():
            data["weight"] = WEIGHTS[weights](rng) * (seed + 1)
    return found


def by_networkx(graph):
    return list(nx.clustering(graph, weight="weight").values())


def by_igraph(graph):
    weights = [weight for *_, weight in graph.edges(data="weight")]
    theirs = igraph.Graph(len(graph), list(graph.edges))
    return theirs.transitivity_local_undirected(mode="zero", weights=weights)


def by_zhangs_definition(graph):
    w = nx.to_numpy_array(graph)
    w /= abs(w).max() or 1

    def at(v):
        pairs = list(permutations(graph[v], 2))
        closed = sum(w[v, i] * w[i, j] * w[j, v] for i, j in pairs)
        return closed / sum(abs(w[v, i] * w[v, j]) for i, j in pairs) if pairs else 0

    return list(map(at, graph))


@pytest.mark.parametrize(
    ("method", "peer", "weights", "directed"),
    [
        *(("plain", by_networkx, None, directed) for directed in (False, True)),
        *(("onnela", by_networkx, w, directed) for w in WEIGHTS for directed in (False, True)),
        *(("barrat", by_igraph, w, False) for w in ("whole", "real")),
        *(("zhang", by_zhangs_definition, w, False) for w in WEIGHTS),
    ],
)
def test_each_method_equals_its_peer_alone_and_in_a_collection(method, peer, weights, directed):
    members = graphs(weights, directed)
    for graph in members:
        found = rc.clustering(graph, method, directed=directed)
        assert (found.columns, found.rows) == (("clustering",), list(graph))
        assert found["clustering"] == pytest.approx(peer(graph), rel=1e-7, abs=1e-9)
    found = rc.clustering(members, method, directed=directed)
    assert found.rows == [(i, v) for i, graph in enumerate(members) for v in graph]
    expected = np.concatenate(list(map(peer, members)))
    assert found["clustering"] == pytest.approx(expected, rel=1e-7, abs=1e-9)


def test_the_mean_of_the_connectome(shared):
    found = rc.clustering(shared / "weighted/hcp-functional-200.csv.gz", "onnela")
    assert found["clustering"].mean() == pytest.approx(0.1589404872, abs=1e-10)


def triangle(*weights):
    graph = nx.cycle_graph(3)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def test_zhang_survives_a_weight_that_dominates():
    found = rc.clustering(triangle(1, 1e-18, 0.5), "zhang")["clustering"]
    assert found == pytest.approx([0.5, 1e-18, 1], rel=1e-6, abs=0)


@pytest.mark.parametrize("method", ["onnela", "barrat", "zhang"])
def test_weights_of_zero_and_no_vertices(method):
    assert rc.clustering(triangle(0, 0, 0), method)["clustering"].tolist() == [0, 0, 0]
    assert "of 0 vertices" in repr(rc.clustering(nx.Graph(), method))


def test_a_graph_keeps_its_directions_unless_told():
    loop = rc.Graph.from_edges([(0, 1), (1, 2), (2, 0)], directed=True)
    assert rc.clustering(loop)["clustering"].tolist() == [0.5] * 3
    assert rc.clustering(loop, directed=False)["clustering"].tolist() == [1] * 3


def test_plain_ignores_the_weights_and_types_that_a_graph_has():
    graph = rc.read(triangle(1, -2, 3), weighted=True, signs=True)
    assert rc.clustering(graph)["clustering"].tolist() == [1] * 3


def test_a_checkpoint_and_a_table(tmp_path):
    for _ in range(2):
        found = rc.clustering({"x": triangle(1, 2, 4)}, "zhang", checkpoint=tmp_path / "work")
        found.write(tmp_path / "c.parquet")
        table = pd.read_parquet(tmp_path / "c.parquet").to_dict("list")
        assert table == {"graph": ["x"] * 3, "vertex": [0, 1, 2], "clustering": [1, 0.5, 0.25]}


def test_refusals():
    bare = rc.Graph.from_edges([(0, 1)])
    arcs = rc.read(nx.DiGraph(triangle(1, 2, 3)), directed=True, weighted=True)
    for graph, keywords, message in (
        ("absent.txt", {"method": "onella"}, "one of plain, onnela"),
        (arcs, {"method": "barrat"}, "not defined with directions"),
        (arcs, {"method": "zhang", "directed": False}, "a weight for each direction"),
        (bare, {"method": "onnela"}, "weighted=True"),
        (bare, {"directed": True}, "directed=True"),
        (triangle(1, -2, 3), {"method": "barrat"}, "no negative weight, and 0 and 2"),
        (triangle(0, -2, -3), {"method": "onnela"}, "largest weight, which is 0"),
    ):
        with pytest.raises(rc.InputError, match=message):
            rc.clustering(graph, **keywords)
