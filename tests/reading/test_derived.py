"""Collections that an option derives, and what a graph knows of its source."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rootcount as rc
from rootcount.graph import collection, ego
from rootcount.graph.graph import split
from rootcount.system.memory import Budget


def described(graph):
    """The vertices with their types, and the arcs with their types and weights."""
    marks, labels = graph.marks, graph.labels.tolist()
    ends = np.hstack([graph.edges, graph.edges[:, ::-1]]).reshape(-1, 2)
    arcs = {
        (labels[ends[arc, 0]], labels[ends[arc, 1]], marks.edge_types[code], marks.weights[arc])
        for arc, code in marks.typed_arcs.tolist()
    }
    assert len(arcs) == marks.arrows.sum()
    return dict(zip(labels, np.take(marks.vertex_types, marks.vertex_codes), strict=True)), arcs


@pytest.mark.parametrize("radius", [1, 2, 10**9])
@pytest.mark.parametrize("batch", [1, 100, 1 << 22])
def test_ego_networks_are_those_of_networkx(monkeypatch, radius, batch):
    monkeypatch.setattr(ego, "_BATCH_CELLS", batch)
    host = nx.gnm_random_graph(30, 45, seed=radius, directed=True)
    nx.set_node_attributes(host, {v: "xyz"[v % 3] for v in host}, "kind")
    for a, b, data in host.edges(data=True):
        data.update(link="pq"[a % 2], weight=a + 2 * b + 1)
    options = {"directed": True, "vertex_types": "kind", "edge_types": "link", "weighted": True}
    whole = rc.read(host, ego=radius, **options)
    assert whole.names == tuple(map(str, host))
    for centre, graph in zip(host, split(whole), strict=True):
        expected = nx.ego_graph(host, centre, radius, undirected=True)
        arcs = {(a, b, d["link"], d["weight"]) for a, b, d in expected.edges(data=True)}
        assert described(graph) == (dict(expected.nodes(data="kind")), arcs)


def test_too_many_ego_networks_are_refused(monkeypatch):
    with pytest.raises(rc.LimitError, match="100,001 graphs"):
        rc.read(rc.Graph.from_edges([(0, 1)], n=100_001), ego=1)
    with pytest.raises(rc.LimitError, match="50,000,000 vertices; use a smaller radius"):
        rc.read(nx.star_graph(8000), ego=2)
    monkeypatch.setattr(collection, "MAX_VERTICES", 7)
    assert rc.read(nx.path_graph(3), ego=1).n == 7


def test_too_many_edges_are_refused_before_any_ego_network_is_cut(monkeypatch):
    monkeypatch.setattr(ego, "Budget", lambda _: Budget(1 << 20))
    monkeypatch.delattr(ego, "ego_batches")
    # Each of the 60 has all 1,770 edges, and the estimate leaves a tenth of them out.
    with pytest.raises(rc.LimitError, match="over 95,580 edges"):
        rc.read(nx.complete_graph(60), ego=1)


@pytest.mark.parametrize(
    ("source", "radius", "message"),
    [([nx.path_graph(2)] * 2, 1, "from one graph"), (nx.path_graph(2), 0, "1 or more")],
)
def test_what_has_no_ego_networks(source, radius, message):
    with pytest.raises(rc.InputError, match=message):
        rc.read(source, ego=radius)


@pytest.mark.parametrize("container", [list, lambda graphs: dict(enumerate(graphs))])
def test_all_vertices_in_each_graph(container):
    graphs = container([[("b", "a")], [("c", "a"), ("a", "d")]])
    types = dict(zip("abcd", "xxyz", strict=True))
    first, second = rc.read_all(graphs, vertices="all", vertex_types=types)
    assert first.labels.tolist() == second.labels.tolist() == list("bacd")
    assert second.labels[second.edges].tolist() == [["c", "a"], ["a", "d"]]
    assert first.marks.of_vertices("z").tolist() == [False, False, False, True]
    assert [graph.n for graph in rc.read_all(graphs, vertices="own")] == [2, 3]
    assert rc.read(graphs).origin.may_omit_vertices
    assert not rc.read(graphs, vertices="own").origin.may_omit_vertices
    assert not rc.read([nx.path_graph(2), nx.path_graph(3)]).origin.may_omit_vertices


def test_a_graph_knows_that_it_was_a_full_symmetric_matrix():
    matrix = np.corrcoef(np.random.default_rng(0).random((6, 9)))
    cells = matrix[np.triu_indices(6, 1)]
    origin = pickle.loads(pickle.dumps(rc.read(matrix, density=0.2, absolute=True))).origin
    assert origin.full_symmetric == pytest.approx((cells.mean(), cells.var()))
    assert origin.options.keys() == {"density", "absolute"}
    for other in np.where(matrix > 0, matrix, 0), matrix + np.triu(matrix):
        assert rc.read(other, weighted=True, directed=True).origin.full_symmetric is None


def test_a_graph_knows_that_its_columns_shared_no_label():
    table = pd.DataFrame({"plant": list("aab"), "insect": list("xyx")})
    assert rc.read(table).origin.has_disjoint_ends
    for options in {"directed": True}, {"two_mode": True}:
        assert not rc.read(table, **options).origin.has_disjoint_ends
    assert not rc.read([("a", "b"), ("b", "c")]).origin.has_disjoint_ends


@pytest.mark.parametrize(
    "collect",
    [
        lambda table: [rows for _, rows in table.groupby("graph")],
        lambda table: table.groupby("graph"),
        lambda table: rc.read(table.groupby("graph"), weighted=True),
    ],
    ids=["list", "groupby", "Graph"],
)
def test_a_density_is_a_share_of_the_pairs_of_all_vertices(collect):
    rows = [(n, a, b, 1 + a + 7 * b) for n in (4, 6) for a, b in nx.complete_graph(n).edges]
    graphs = collect(pd.DataFrame(rows, columns=["graph", "source", "target", "weight"]))
    # A fifth of C(6, 2) is 3, and a fifth of C(4, 2) rounds to 1.
    assert [graph.m for graph in rc.read_all(graphs, vertices="all", density=0.2)] == [3, 3]
    assert [graph.m for graph in rc.read_all(graphs, vertices="own", density=0.2)] == [1, 3]
