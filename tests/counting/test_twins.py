"""Merging a host's twins changes no count."""

import random

import networkx as nx
import numpy as np
import pytest

import brute
import brute_values
import rootcount as rc
from hosts import PERS, BlowUp, Host, assert_table, nonzero
from marked import Digraph, Marked
from rootcount.graph import twins as merging
from rootcount.run.prepare import twins

slow = pytest.mark.slow
pytestmark = pytest.mark.usefixtures("unoptimised")

#: Classes of one to three twins, a clique whose vertices are no twins, and two isolated vertices.
BASE = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4), (0, 4), (4, 5), (5, 5), (0, 3), (2, 4)]
HOST = BlowUp([3, 2, 1, 2, 3, 3, 2], BASE)


@pytest.fixture
def merged(monkeypatch):
    """Merge the twins of any graph, and check that some test did."""
    spared = []

    def recording(graph, *more):
        found = merging.merged(graph, *more)
        spared.append(graph.m - found.graph.m)
        return found

    monkeypatch.setattr("rootcount.run.whole.count_tiny", lambda *arguments: None)
    monkeypatch.setattr(twins, "_LEAST_GAIN", 0)
    monkeypatch.setattr(twins, "_LEAST_WORK", dict.fromkeys([5, 6, 7], 0))
    monkeypatch.setattr(twins, "merged", recording)
    yield
    assert max(spared) > 0


@pytest.mark.usefixtures("merged")
@pytest.mark.parametrize(
    ("order", "per"), [*((5, per) for per in PERS), *(pytest.param(6, p, marks=slow) for p in PERS)]
)
def test_the_census(order, per):
    assert_table(rc.census(HOST.host.graph, order, per, True), HOST.census(order, per, True))


@pytest.mark.usefixtures("merged")
@pytest.mark.parametrize("seed", range(6))
def test_single_patterns_connected_or_not(seed):
    rng, host = random.Random(seed), BlowUp([3, 2, 1, 2, 2], BASE[:7]).host
    pattern = Host.random(rng.choice([5, 6]), rng.choice([0.4, 0.6]), seed)
    roots = [(), (rng.randrange(pattern.n),), rng.choice(pattern.edges)][seed % 3]
    found = rc.count(host.graph, rc.Pattern(*pattern, roots=roots))
    assert nonzero(found) == brute.copies(*host, *pattern, roots)


@pytest.mark.usefixtures("merged")
def test_homomorphisms():
    adjacency = nx.to_numpy_array(nx.Graph(HOST.host.edges), dtype=np.int64)
    found = rc.count(adjacency, "C5", "a", homomorphisms=True)["count"]
    assert found.tolist() == np.linalg.matrix_power(adjacency, 5).diagonal().tolist()


@pytest.mark.usefixtures("merged")
@pytest.mark.parametrize(
    ("text", "roots"),
    [
        ("a->b->c->d->e a-e", "b"),
        ("a:X-[s]-b-c:Y-d-e-a", ""),
        ("a->b-[t]->c-d-a d-e:X a!-c", "ab"),
    ],
)
def test_vertices_are_twins_only_if_their_arrows_and_types_agree(text, roots):
    base = Marked.random(5, 0.9, True, "XY", "st", seed=3)
    facts = [("vertex", v + 5 * i, kind) for _, v, kind in base.facts[:5] for i in (0, 1)]
    facts += [
        ("arc", u + 5 * i, v + 5 * j, kind)
        for _, u, v, kind in base.facts[5:]
        for i in (0, 1)
        for j in (0, 1)
    ]
    # One pair keeps the same neighbours with other types, and two pairs with other arrows.
    facts[0] = ("vertex", 0, "Y" if facts[0][2] == "X" else "X")
    facts[-1] = ("arc", facts[-1][2], facts[-1][1], facts[-1][3])
    host = Marked(10, tuple(dict.fromkeys(facts)), True)
    expected = brute_values.counts(host.n, host.facts, text, ["abc".index(r) for r in roots])
    assert expected
    assert nonzero(rc.count(host.graph, text, list(roots))) == expected


@pytest.mark.usefixtures("merged")
def test_each_graph_of_a_collection():
    hosts = [HOST, BlowUp([2, 2, 3, 1], [(0, 1), (1, 2), (0, 2)])]
    counts = rc.census([each.host.graph for each in hosts], 5, "graph")
    assert_table(counts, np.concatenate([each.census(5, "graph") for each in hosts]))


@pytest.mark.usefixtures("merged")
def test_with_hubs_threads_and_a_checkpoint(with_hubs, tmp_path):
    with_hubs(2)
    graph, options = HOST.host.graph, {"threads": 2, "checkpoint": tmp_path}
    assert_table(rc.census(graph, 5, **options), HOST.census(5, "vertex"))
    with pytest.warns(rc.RootcountWarning, match="resum"):
        assert_table(rc.census(graph, 5, **options), HOST.census(5, "vertex"))


def test_a_host_of_large_classes_is_merged_by_itself():
    """Its counts need 64 bits, though the merged graph is tiny."""
    large = BlowUp([150, 200, 250, 1500], [(0, 1), (1, 2), (0, 2)])
    assert "twins merged" in rc.dry_run(rc.census, large.host.graph, 5).method
    assert_table(rc.census(large.host.graph, 5), large.census(5, "vertex"))
    assert "twins" not in rc.dry_run(rc.census, HOST.host.graph, 5).method


def test_hashes_that_are_equal_by_chance_merge_nothing():
    path = rc.Graph.from_edges([(0, 1), (1, 2), (2, 3)])
    assert merging.merged(path, np.array([0, 1, 0, 3]), None) is None
    star = Digraph(3, ((0, 1), (2, 0))).graph
    assert merging.merged(star, np.array([0, 1, 1]), None).sizes.tolist() == [1, 2, 0]
    assert merging.merged(star, np.array([0, 1, 1]), np.array([0, 1, 0, 1])) is None
