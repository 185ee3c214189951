"""Cliques are counted by pivoting, and their last three vertices by a product of bit matrices."""

from collections import Counter
from functools import reduce
from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import nonzero
from rootcount.kernels.contract.frame import BLOCKS, MATRIX
from rootcount.patterns.counting import PLAIN
from rootcount.plan.planner import plan
from rootcount.queries.question import ask_count
from rootcount.run.prepare import strategy, target


def cliques(graph, order):
    return [clique for clique in nx.enumerate_all_cliques(graph) if len(clique) == order]


@pytest.mark.parametrize("order", [7, 8, 10])
@pytest.mark.parametrize(("n", "density"), [(9, 1), (17, 0.93), (22, 0.8), (30, 0.1)])
def test_cliques_equal_networkx(order, n, density):
    graph = nx.gnp_random_graph(n, density, seed=n)
    found, name = cliques(graph, order), f"K{order}"
    assert "pivoting" in str(plan(ask_count(name, "a", PLAIN).query))
    assert rc.count(graph, name)["count"].tolist() == [len(found)]
    assert nonzero(rc.count(graph, name, "a", True)) == Counter((v,) for c in found for v in c)
    at_edges = Counter(pair for clique in found for pair in combinations(clique, 2))
    assert nonzero(rc.count(graph, name, "a,b")) == at_edges + Counter(
        {(v, u): count for (u, v), count in at_edges.items()}
    )


@pytest.mark.usefixtures("unoptimised")
@pytest.mark.parametrize("width", [1, MATRIX])
@pytest.mark.parametrize("order", [3, 4, 5, 6])
def test_small_cliques_within_bounds(order, width, monkeypatch):
    """The candidates fill a part of a strip, a word, or several words."""
    monkeypatch.setenv("ROOTCOUNT_CHECK_BOUNDS", "1")
    monkeypatch.setattr(strategy, "_PIVOTING_DEGREE", 0)
    monkeypatch.setattr(target, "WIDTHS", (width, BLOCKS))
    monkeypatch.setattr("rootcount.run.products.choice.speed_up", lambda *arguments: 0)
    name, sparse = f"K{order}", nx.gnp_random_graph(70, 0.3, seed=order)
    found = cliques(sparse, order)
    assert "pivoting" in rc.dry_run(rc.count, sparse, name).method or order == 3
    assert rc.count(sparse, name)["count"].tolist() == [len(found)]
    assert nonzero(rc.count(sparse, name, "a")) == Counter((v,) for c in found for v in c)
    # A clique takes at most one vertex from each part.
    parts = [2, 3] * 31
    dense = nx.complete_multipartite_graph(*parts)
    ways = reduce(np.convolve, [[1, size] for size in parts[1:]])
    assert rc.count(dense, name)["count"].tolist() == [ways[order] + parts[0] * ways[order - 1]]
    assert rc.count(dense, name, "a")["count"][0] == ways[order - 1]


@pytest.mark.parametrize("order", [7, 8, 9, 10])
def test_a_planted_clique_of_100(order):
    graph = nx.gnm_random_graph(2000, 8000, seed=1)
    planted = range(0, 2000, 20)
    graph.add_edges_from(combinations(planted, 2))
    # No other vertex has the six neighbours in it that would put it in a large clique.
    assert max(len(set(planted) & set(graph[v])) for v in graph if v not in planted) < 6
    expected = {(v,): comb(99, order - 1) for v in planted}
    assert nonzero(rc.count(graph, f"K{order}", "a")) == expected


def test_a_clique_less_a_matching():
    """Each clique takes at most one end of each missing edge."""
    graph = nx.complete_graph(140)
    graph.remove_edges_from((2 * i, 2 * i + 1) for i in range(6))
    expected = sum(comb(6, j) * 2**j * comb(128, 10 - j) for j in range(7))
    assert rc.count(graph, "K10", threads=2)["count"].tolist() == [expected]
