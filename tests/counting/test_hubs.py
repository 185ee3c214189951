"""Neighbourhoods that fill more than one 64-bit block, and counts that pass 64 bits."""

import csv
import subprocess
import sys
from math import comb, perm

import networkx as nx
import numpy as np
import pytest

import brute
import rootcount as rc
from hosts import PERS, BlowUp, Host, assert_table
from rootcount.patterns.catalogue import columns


def column_of(graph, root):
    """The name of the column that counts `graph` at `root`."""
    marks = nx.algorithms.isomorphism.categorical_node_match("root", False)
    graph.add_node(root, root=True)
    for pattern in columns(6, "vertex"):
        other = nx.Graph(pattern.edges)
        other.add_node(0, root=True)
        if nx.is_isomorphic(graph, other, node_match=marks):
            return pattern.name
    raise LookupError(graph)


def hubs_of_degree(degree):
    """Three hubs of this degree, whose neighbours are of several kinds and have others too."""
    rest = degree - 2 - 2 - 3
    return BlowUp(
        [3, rest // 2, rest - rest // 2, 2, 3, 2],
        [(0, 0), (0, 1), (0, 2), (0, 3), (0, 4), (4, 4), (1, 3), (2, 4), (3, 4), (1, 5), (4, 5)],
    )


@pytest.mark.parametrize(
    ("degree", "per"),
    [
        # At 65, two widths meet 32 bits, which no other test has compiled.
        pytest.param(degree, per, marks=[pytest.mark.slow] * (degree == 65 and per != "vertex"))
        for degree in (63, 64, 65, 128, 129, 200)
        for per in PERS
    ],
)
@pytest.mark.usefixtures("unoptimised")
def test_degrees_around_a_block(degree, per):
    large = hubs_of_degree(degree)
    assert np.bincount(np.ravel(large.host.edges)).max() == degree
    induced = bool(degree % 2)
    assert_table(rc.census(large.host.graph, 6, per, induced), large.census(6, per, induced))


@pytest.mark.parametrize("per", PERS)
@pytest.mark.parametrize("order", [5, pytest.param(6, marks=pytest.mark.slow)])
def test_neighbourhoods_that_are_large_and_dense(order, per):
    large = BlowUp([2, 66, 67, 3], [(0, 0), (0, 1), (0, 2), (1, 2), (2, 3), (3, 3)])
    assert_table(rc.census(large.host.graph, order, per), large.census(order, per))


@pytest.mark.parametrize("order", [5, pytest.param(6, marks=pytest.mark.slow)])
def test_a_clique_of_more_than_one_block(order):
    large = BlowUp([67, 2], [(0, 0), (0, 1)])
    assert_table(rc.census(large.host.graph, order), large.census(order, "vertex"))


@pytest.fixture(scope="module")
def irregular():
    """Hubs of degree about 70 to 170, with few twins among their neighbours."""
    rng = np.random.default_rng(5)
    graph = nx.powerlaw_cluster_graph(190, 2, 0.6, seed=5)
    for hub, degree in enumerate([165, 130, 70]):
        graph.add_edges_from((hub, v) for v in rng.permutation(190)[:degree].tolist() if v != hub)
    return Host.of(graph)


@pytest.mark.usefixtures("unoptimised")
def test_dense_patterns_around_irregular_hubs(irregular):
    counts = rc.census(irregular.graph, 6)
    dense = [pattern for pattern in counts.patterns if len(pattern.edges) >= 13]
    for pattern in dense:
        # Listing stays small if each vertex comes after as many of its neighbours as can be.
        graph, order = nx.Graph(pattern.edges), []
        while rest := set(graph) - set(order):
            order.append(max(rest, key=lambda v: (len(set(graph[v]) & set(order)), len(graph[v]))))
        edges = [(order.index(u), order.index(v)) for u, v in pattern.edges]
        found = brute.copies(*irregular, 6, edges, [order.index(0)])
        assert found
        assert counts[pattern.name].tolist() == [found.get((v,), 0) for v in range(irregular.n)]


@pytest.mark.usefixtures("unoptimised")
def test_arcs_edges_vertices_and_totals_agree(irregular):
    """Summing out a root leaves each copy once per place that the root had in it."""
    tables = {per: rc.census(irregular.graph, 6, per) for per in PERS}
    for per, places in (("vertex", 1), ("edge", 1), ("arc", 2)):
        # In a pattern itself, the induced census says how often each column has its shape.
        for shape in columns(6, "graph")[1:]:
            own = Host(shape.order, shape.edges).census(shape.order, per, induced=True).sum(axis=0)
            mine = [j for j in np.flatnonzero(own) if tables[per].patterns[j].order == shape.order]
            assert own[mine].sum() == places * (
                shape.order if per == "vertex" else len(shape.edges)
            )
            sums = tables[per].values[:, mine].sum(axis=0)
            assert sums.tolist() == (own[mine] * tables["graph"][shape.name]).tolist()


def test_a_star_past_31_bits():
    assert rc.census(nx.star_graph(2346), order=4)["o7"][0] == 2_149_201_880


# At 7,200 leaves the count fits int64, but its undivided form does not.
@pytest.mark.parametrize("leaves", [7_200, 20_000])
@pytest.mark.parametrize("induced", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_five_leaf_stars(leaves, induced):
    counts = rc.census(nx.star_graph(leaves), order=6, induced=induced)
    centre = {column_of(nx.star_graph(k), 0): comb(leaves, k) for k in range(1, 6)}
    leaf = {column_of(nx.star_graph(k), 1): comb(leaves - 1, k - 1) for k in range(1, 6)}
    for row, expected in ((0, centre), (1, leaf), (leaves, leaf)):
        found = {name: int(counts[name][row]) for name in counts.columns}
        assert found == dict.fromkeys(counts.columns, 0) | expected
    fits = comb(leaves, 5) < 2**63
    assert counts.values.dtype == counts["o73"].dtype == (np.int64 if fits else object)
    assert counts["o7"].dtype == np.int64


@pytest.mark.usefixtures("unoptimised")
def test_a_total_past_63_bits():
    counts = rc.census(nx.star_graph(20_000), order=6, per="graph")
    assert [n for n in counts.values[0] if n] == [comb(20_000, k) for k in range(1, 6)]


def test_five_leaf_stars_in_the_csv(tmp_path):
    source, target = tmp_path / "star.txt", tmp_path / "star.csv"
    source.write_text("".join(f"0 {leaf}\n" for leaf in range(1, 20_001)))
    command = [sys.executable, "-c", "from rootcount.cli import main; main()"]
    subprocess.run([*command, "census", source, "--order", "6", "-o", target], check=True)
    with target.open(newline="") as file:
        centre = next(csv.DictReader(file))
    assert centre["vertex"] == "0"
    assert centre[column_of(nx.star_graph(5), 0)] == str(comb(20_000, 5))


def test_two_arcs_that_fit_add_up_to_an_edge_that_does_not():
    side, n = 391, 1_009_266
    graph = rc.Graph.from_edges([(u, side + v) for u in range(side) for v in range(side)], n=n)
    path_and_vertex = rc.Pattern(8, tuple(nx.path_graph(7).edges), (0, 1), per_edge=1)
    at_an_arc = perm(side - 1, 3) * perm(side - 1, 2) * (n - 7)
    assert at_an_arc < 2**63 < 2 * at_an_arc
    assert set(rc.count(graph, path_and_vertex)["count"]) == {2 * at_an_arc}


def test_many_twins_at_a_tuple_of_roots_are_not_visited_one_by_one():
    counts = rc.count(nx.complete_bipartite_graph(2, 2000), "K2,8", roots=["a", "b"])
    assert counts.rows == [(0, 1), (1, 0)]
    assert counts["count"].tolist() == [comb(2000, 8)] * 2


def test_a_count_past_128_bits():
    assert comb(100_000, 9) > 2**128
    counts = rc.count(nx.star_graph(100_000), nx.star_graph(9), roots=[0])
    assert counts["count"][:2].tolist() == [comb(100_000, 9), 0]


@pytest.mark.slow
def test_an_induced_star_with_types_is_not_visited_at_a_hub():
    star = rc.read(nx.star_graph(4000), vertex_types=["hub", *"xy" * 2000])
    counts = rc.count(star, "a-b:x a-c:x a-d:x a-e:y a-f:y", "a", induced=True)
    assert counts["count"].tolist() == [comb(2000, 3) * comb(2000, 2)] + [0] * 4000
