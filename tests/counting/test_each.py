"""`roots="each"` gives one count for each orbit of a pattern's vertices."""

import networkx as nx
import pytest

import brute
import rootcount as rc
from hosts import Host

HOST = Host.random(9, 0.5, seed=1)


def marked():
    graph = nx.gnp_random_graph(12, 0.4, seed=2, directed=True)
    nx.set_node_attributes(graph, {v: "XY"[v % 2] for v in graph}, "kind")
    nx.set_edge_attributes(graph, {e: "pq"[sum(e) % 3 > 0] for e in graph.edges}, "link")
    return rc.read(graph, directed=True, vertex_types="kind", edge_types="link")


def test_the_columns_equal_brute_force():
    counts = rc.count(HOST.graph, {"paw": "a-b-c-a c-d", "ring": "C4"}, "each")
    assert counts.columns == ("paw@a", "paw@c", "paw@d", "ring@a")
    assert counts.to_pandas().index.name == "vertex"
    paw, ring = [(0, 1), (1, 2), (2, 0), (2, 3)], [(0, 1), (1, 2), (2, 3), (3, 0)]
    for name, edges, root in zip(counts.columns, [paw] * 3 + [ring], [0, 2, 3, 0], strict=True):
        found = brute.copies(*HOST, 4, edges, [root])
        assert counts[name].tolist() == [found.get((v,), 0) for v in range(HOST.n)]


@pytest.mark.parametrize(
    ("pattern", "firsts", "how"),
    [
        ("x-m-y", "xm", {"induced": True}),
        ("a-b-c at b", "ab", {"homomorphisms": True}),
        ("a-b c", "ac", {}),
        ("a->b->c", "abc", {}),
        ("030C", "a", {"induced": True}),
        ("a:X-b-c:Y", "abc", {}),
        ("a:X-b-c:X", "ab", {}),
        ("a-[p]-b-[q]-c", "abc", {}),
        ("a-b-c-d a!-c", "abcd", {}),
    ],
)
def test_marks_split_orbits(pattern, firsts, how):
    graph = marked()
    counts = rc.count(graph, pattern, "each", **how)
    assert counts.columns == tuple(f"count@{root}" for root in firsts)
    for root in firsts:
        one = rc.count(graph, pattern, root, **how)["count"]
        assert counts[f"count@{root}"].tolist() == one.tolist()


def test_a_networkx_pattern_has_its_orbits_by_the_hosts_attributes():
    edge, graph = nx.Graph(["uv"]), marked()
    nx.set_node_attributes(edge, {"u": "X", "v": "Y"}, "kind")
    counts = rc.count(graph, edge, "each")
    assert counts.columns == ("count@u", "count@v")
    assert counts["count@v"].tolist() == rc.count(graph, "u:X-v:Y", "v")["count"].tolist()


def test_a_vertex_called_each_is_still_a_root():
    counts = rc.count(nx.path_graph(3), "a-each-b", "each")
    assert (counts.columns, counts["count"].tolist()) == (("count",), [0, 1, 0])


def test_a_stored_result_and_a_dry_run(tmp_path):
    rc.count(HOST.graph, "P3", "each").write(tmp_path / "each.npz")
    assert [pattern.roots for pattern in rc.load(tmp_path / "each.npz").patterns] == [(0,), (1,)]
    estimate = rc.dry_run(rc.count, HOST.graph, "P3", "each")
    assert (estimate.rows, estimate.columns) == (HOST.n, 2)
