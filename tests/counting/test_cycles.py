"""Cycles against closed forms, known graphs, and NetworkX's listing of them."""

from math import comb, factorial

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import Host, assert_table

LONGEST = [9, pytest.param(10, marks=pytest.mark.slow)]


def totals(graph, longest=9):
    counts = rc.cycles(graph, max_length=longest)
    assert counts.columns == tuple(f"C{k}" for k in range(3, longest + 1))
    (row,) = counts.values.tolist()
    return dict(enumerate(row, 3))


def listed(host, longest, per):
    rows = {frozenset(np.ravel(row).tolist()): i for i, row in enumerate(host.rows(per))}
    table = np.zeros((len(rows), longest - 2), dtype=int)
    for cycle in nx.simple_cycles(nx.Graph(host.edges), longest):
        on = {
            "graph": [()],
            "vertex": zip(cycle),
            "edge": nx.utils.pairwise(cycle, cyclic=True),
        }[per]
        table[[rows[frozenset(place)] for place in on], len(cycle) - 3] += 1
    return table


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.petersen_graph(), {3: 0, 4: 0, 5: 12, 6: 10, 7: 0, 8: 15, 9: 20}),
        (nx.cubical_graph(), {3: 0, 4: 6, 5: 0, 6: 16, 7: 0, 8: 6, 9: 0}),
        (nx.heawood_graph(), {3: 0, 4: 0, 5: 0, 6: 28, 7: 0, 8: 21, 9: 0}),
    ],
    ids=["petersen", "cube", "heawood"],
)
def test_known_graphs(graph, expected):
    assert totals(graph) == expected


@pytest.mark.parametrize("longest", LONGEST)
@pytest.mark.parametrize("n", [0, 1, 3, 8, 12, 70])
def test_complete_graphs(n, longest):
    expected = {k: comb(n, k) * factorial(k - 1) // 2 for k in range(3, longest + 1)}
    assert totals(nx.complete_graph(n), longest) == expected


def test_a_complete_graph_past_63_bits():
    found = totals(nx.complete_graph(200))
    assert found == {k: comb(200, k) * factorial(k - 1) // 2 for k in range(3, 10)}
    assert found[9] > 2**63


@pytest.mark.parametrize("longest", LONGEST)
@pytest.mark.parametrize(("a", "b"), [(2, 9), (5, 6), (6, 140)])
def test_complete_bipartite_graphs(a, b, longest):
    expected = dict.fromkeys(range(3, longest + 1), 0)
    for k in range(2, longest // 2 + 1):
        expected[2 * k] = comb(a, k) * comb(b, k) * factorial(k) * factorial(k - 1) // 2
    assert totals(nx.complete_bipartite_graph(a, b), longest) == expected


@pytest.mark.parametrize("per", ["graph", "vertex", "edge"])
@pytest.mark.parametrize("longest", [3, 6, *LONGEST])
@pytest.mark.parametrize(("n", "density"), [(16, 0.25), (11, 0.5), (9, 0.8)])
def test_random_graphs(n, density, longest, per):
    host = Host.random(n, density, seed=n)
    counts = rc.cycles(host.graph, longest, per)
    assert_table(counts, listed(host, longest, per))
    assert counts.rows == host.rows(per)


@pytest.mark.parametrize("per", ["vertex", "edge"])
@pytest.mark.usefixtures("unoptimised")
def test_local_counts_sum_to_the_length_times_the_total(per):
    graph = nx.powerlaw_cluster_graph(400, 3, 0.5, seed=2)
    graph.add_edges_from((0, v) for v in range(1, 400, 3))
    sums = rc.cycles(graph, per=per).values.sum(axis=0).tolist()
    assert all(sums)
    assert sums == [k * total for k, total in totals(graph).items()]


def test_a_triangle_with_a_tail_has_no_longer_cycle():
    counts = rc.cycles(nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)]), per="vertex")
    assert counts.values.tolist() == [[on, 0, 0, 0, 0, 0, 0] for on in (1, 1, 1, 0)]


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"max_length": 2}, "length"), ({"max_length": 25}, "length"), ({"per": "face"}, "face")],
)
def test_bad_options(options, cause):
    with pytest.raises(rc.InputError, match=cause):
        rc.cycles(nx.cycle_graph(4), **options)
