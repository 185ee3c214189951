"""What a run chooses for its host changes no count: widths, integers, ranks, anchors, memory."""

from collections import Counter
from math import comb

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import PERS, BlowUp, Host, assert_table
from rootcount.graph.degrees import Degrees
from rootcount.kernels.contract.frame import BLOCKS, MATRIX
from rootcount.patterns.counting import INDUCED, PLAIN
from rootcount.queries.question import ask_census
from rootcount.run import tiny
from rootcount.run.options import settle
from rootcount.run.prepare import optimising, strategy, target
from rootcount.run.runner import ranking

HOSTS = [Host.random(12, 0.3, 1), Host.random(10, 0.75, 2)]
slow = pytest.mark.slow


@pytest.fixture
def whole_runs(monkeypatch):
    monkeypatch.setattr("rootcount.run.whole.count_tiny", lambda *arguments: None)


def assert_census(order, per):
    for host in HOSTS:
        assert_table(rc.census(host.graph, order, per), host.census(order, per))


@pytest.mark.usefixtures("whole_runs")
@pytest.mark.parametrize("width", [1, 4, 8, MATRIX, BLOCKS])
@pytest.mark.parametrize(
    ("order", "per"),
    [(5, "vertex"), (5, "arc"), *(pytest.param(6, per, marks=slow) for per in ("vertex", "arc"))],
)
def test_rows_of_any_width(order, per, width, monkeypatch):
    monkeypatch.setattr(target, "WIDTHS", (width,))
    assert_census(order, per)


@pytest.mark.parametrize("degree", [64, 65, 512, 513])
def test_anchors_at_the_end_of_a_width(degree):
    twins = BlowUp([degree - 3, 2, 2], [(0, 1), (1, 1), (1, 2), (2, 2)])
    assert Degrees(twins.host.graph).top == degree
    assert_table(rc.census(twins.host.graph, 5), twins.census(5, "vertex"))


@pytest.mark.parametrize(("leaves", "bits"), [(215, 32), (216, 64), (217, 64)])
def test_counts_at_the_end_of_32_bits(leaves, bits):
    star = rc.read(nx.star_graph(leaves))
    query = ask_census(5, "vertex", PLAIN).query
    assert target.target_for(query, Degrees(star)).bits == bits
    assert rc.census(star, 5)["o23"][0] == comb(leaves, 4)


def test_rows_of_either_width_in_one_table():
    """The middle hub's row needs 128 bits on the way, though its count fits 63."""
    sizes = [300, 2, 40, 120]
    stars = nx.disjoint_union_all(map(nx.star_graph, sizes))
    counts = rc.count(stars, "K1,9", "a")
    assert counts["count"].tolist() == [comb(degree, 9) for _, degree in stars.degree]


@pytest.mark.usefixtures("whole_runs")
@pytest.mark.parametrize("per", PERS)
def test_ranks_with_tied_degrees(per, monkeypatch):
    monkeypatch.setattr(ranking, "_CLOSE", 0)
    assert all(2 * Degrees(host.graph).quartile() > 2 for host in HOSTS)
    assert_census(5, per)


def test_tiny_graphs_share_plain_code_until_that_has_lost_enough_time(monkeypatch):
    monkeypatch.setattr(optimising, "_plain_steps", Counter())
    query = ask_census(6, "vertex", PLAIN).query
    graphs = nx.karate_club_graph(), nx.complete_graph(24), nx.complete_graph(40)
    sparse, dense, large = (Degrees(rc.Graph.from_edges(graph.edges)) for graph in graphs)
    assert optimising.is_tiny_work(query, sparse)
    assert optimising.is_tiny_work(query, dense)
    assert not optimising.is_tiny_work(query, large)
    assert not all(optimising.is_tiny_work(query, sparse) for _ in range(20_000))


@pytest.mark.parametrize("per", PERS)
def test_tiny_graphs_leave_nothing_for_the_next(per):
    query, settings = ask_census(5, per, INDUCED).query, settle({})
    for seed, n in enumerate([9, 9, 0, 11, 1, 6, 11, 2, 9]):
        host = Host.random(n, [0.3, 0.8][seed % 2], seed)
        solved = tiny.count_tiny(host.graph, query, settings)
        assert np.array_equal(solved.table, host.census(5, per, induced=True))


@pytest.mark.parametrize("n", [191, 192, 193])
def test_graphs_at_the_end_of_tiny(n):
    ring = nx.circulant_graph(n, [1, 2])
    assert rc.cycles(ring, max_length=4, per="vertex").values.tolist() == [[3, 4]] * n


@pytest.mark.parametrize("order", [5, 6, 9])
@pytest.mark.parametrize(
    ("graph", "hubs"),
    [
        (BlowUp([200], [(0, 0)]), 0),
        (BlowUp([391, 391], [(0, 1)]), 0),
        (BlowUp([1, 5000], [(0, 1)]), 0),
        (BlowUp([3, 5000], [(0, 0), (0, 1)]), 3),
    ],
    ids=["clique", "biclique", "star", "site"],
)
def test_dense_graphs_and_stars_have_no_hubs(graph, hubs, order):
    host = graph.host.graph
    assert strategy.hub_count(host, Degrees(host), order) == hubs


@pytest.mark.parametrize(("hubs", "others", "split"), [(50, 5000, 0), (10, 10_000, 10)])
def test_many_hubs_with_hardly_a_triangle_are_not_split(hubs, others, split):
    edges = [(hub, hubs + v) for hub in range(hubs) for v in range(others)]
    host = rc.Graph.from_edges([*edges, (hubs, hubs + 1)])
    assert strategy.hub_count(host, Degrees(host), 5) == split
