"""Single patterns at any roots."""

import random
from itertools import combinations
from math import comb, factorial

import networkx as nx
import pytest

import brute
import rootcount as rc
from hosts import Host, nonzero

HOST = Host.random(11, 0.45, seed=7)


def random_case(seed):
    """A pattern, its roots, whether it is induced, and a host that has a copy of it."""
    rng = random.Random(seed)
    order, induced = 1 + seed % 8, bool(seed // 8 % 2)
    density = rng.uniform(0.15, 0.85)
    edges = tuple(pair for pair in combinations(range(order), 2) if rng.random() < density)
    roots = rng.sample(range(order), min(order, seed % 5))
    graph = nx.gnp_random_graph(10, rng.uniform(0.3, 0.75), seed=seed)
    if induced:
        graph.remove_edges_from(combinations(range(order), 2))
    graph.add_edges_from(edges)
    return rc.Pattern(order, edges), roots, induced, Host.of(graph, seed)


def seeds(quick, total):
    return [s if s < quick else pytest.param(s, marks=pytest.mark.slow) for s in range(total)]


@pytest.mark.parametrize("seed", seeds(24, 400))
def test_random_patterns(seed):
    pattern, roots, induced, host = random_case(seed)
    expected = brute.copies(*host, pattern.order, pattern.edges, roots, induced)
    assert expected
    counts = rc.count(host.graph, pattern, [pattern.vertices[r] for r in roots], induced)
    assert nonzero(counts) == expected, (pattern, roots, induced)
    assert counts.rows == {0: [()], 1: host.rows("vertex")}.get(len(roots), list(expected))
    assert counts.columns == ("count",)


@pytest.mark.parametrize("seed", seeds(14, 400))
def test_random_patterns_with_the_roots_split_in_every_way(seed):
    pattern, roots, induced, host = random_case(seed)
    expected = brute.copies(*host, pattern.order, pattern.edges, roots, induced)
    names = [pattern.vertices[r] for r in roots]
    # The rows take the roots before `stop`, and the columns those from `start`: some are in both.
    for stop in range(len(roots) + 1):
        for start in range(stop + 1):
            k = rc.connection_matrix(host.graph, pattern, names[:stop], names[start:], induced)
            found = {(k.rows[i], k.cols[j]): n for (i, j), n in k.matrix.todok().items()}
            assert found == {(key[:stop], key[start:]): n for key, n in expected.items()}


@pytest.mark.parametrize(
    ("text", "edges", "roots", "induced"),
    [
        ("a-b-c-d-e-f-g-a a-d", "01 12 23 34 45 56 60 03", "0", False),
        ("a-b-c-d-a", "01 12 23 30", "02", False),
        ("a-b-c-d-a", "01 12 23 30", "02", True),
        ("a-b-c-d-e", "01 12 23 34", "40", False),
        ("a-b-c-a c-d", "01 12 20 23", "102", False),
        ("a-b c-d", "01 23", "", False),
        ("a-b c-d", "01 23", "02", True),
        ("a-b-c-a d-e", "01 12 20 34", "3", False),
    ],
)
def test_walks(text, edges, roots, induced):
    edges, roots = [(int(u), int(v)) for u, v in edges.split()], [int(r) for r in roots]
    expected = brute.copies(*HOST, max(map(max, edges)) + 1, edges, roots, induced)
    assert expected
    assert nonzero(rc.count(HOST.graph, text, ["abcdefg"[r] for r in roots], induced)) == expected


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(("per", "name"), [("vertex", "o23"), ("edge", "e5"), ("edge", "e6")])
def test_a_column_name_gives_that_column(per, name, induced):
    counts = rc.count(HOST.graph, name, induced=induced)
    assert counts.rows == HOST.rows(per)
    assert counts["count"].tolist() == HOST.census(5, per, induced)[:, int(name[1:])].tolist()


def test_figure_1_of_the_paper():
    grey = "0-1 0-3 0-4 0-5 1-2 1-3 1-7 1-10 2-7 2-9 2-10 4-5 7-9 7-10"
    black = "3-10 4-10 5-6 6-7 7-8"
    u, v, w = 0, 1, 2
    # The caption says 4 at v, which is the count among the grey edges alone.
    for text, at_v in ((f"{grey} {black}", 5), (grey, 4)):
        graph = nx.Graph(tuple(map(int, edge.split("-"))) for edge in text.split())
        by_vertex = nonzero(rc.count(graph, "triangle", ["a"]))
        assert (by_vertex[u,], by_vertex[v,]) == (2, at_v)
        assert nonzero(rc.count(graph, "triangle", ["a", "b"]))[v, w] == 2


@pytest.mark.parametrize(
    ("name", "automorphisms"),
    [("K10", factorial(10)), pytest.param("P10", 2, marks=pytest.mark.slow)],
)
def test_ten_vertices(name, automorphisms):
    found = rc.count(nx.complete_graph(12), name)["count"].tolist()
    assert found == [comb(12, 10) * factorial(10) // automorphisms]


@pytest.mark.parametrize("n", [0, 1, 3])
def test_graphs_without_edges(n):
    graph = Host(n, ()).graph
    assert rc.count(graph, "K1")["count"].tolist() == [n]
    assert rc.count(graph, "a b")["count"].tolist() == [comb(n, 2)]
    assert rc.count(graph, "triangle")["count"].tolist() == [0]
    assert rc.count(graph, "triangle", ["a"])["count"].tolist() == [0] * n
    assert rc.count(graph, "P3", ["a", "c"]).values.shape == (0, 1)


def test_rows_carry_the_labels_in_vertex_order():
    counts = rc.count(nx.path_graph(["z", 1, "1", "a"]), "P3", ["a", "c"])
    assert counts.rows == [("z", "1"), (1, "a"), ("1", "z"), ("a", 1)]


@pytest.mark.parametrize(
    ("pattern", "roots", "cause"),
    [
        ("a-a", None, "loop"),
        ("a--b", None, "character 3"),
        ("K11", None, "at most 10"),
        ("triangle", ["d"], "'d'"),
        ("triangle", ["a", "a"], "twice"),
    ],
)
def test_bad_patterns(pattern, roots, cause):
    with pytest.raises(rc.InputError, match=cause):
        rc.count(HOST.graph, pattern, roots)


def test_a_result_too_large_for_memory_is_refused():
    with pytest.raises(rc.LimitError):
        rc.count(Host(1_000_000, ((0, 1),)).graph, "a b", ["a", "b"])
