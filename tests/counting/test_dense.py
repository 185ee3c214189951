"""The plans and the bit matrices of dense hosts change no count."""

import json

import numpy as np
import pytest

import brute_values
import rootcount as rc
from hosts import PERS, BlowUp, Host, assert_table, digests, nonzero
from marked import Marked
from rootcount.graph.degrees import Degrees
from rootcount.kernels.contract.frame import MATRIX
from rootcount.patterns.counting import PLAIN
from rootcount.plan.planner import plan
from rootcount.plan.strategy import Strategy
from rootcount.queries.question import ask_census
from rootcount.run.prepare import strategy, target

slow = pytest.mark.slow
HOSTS = [Host.random(12, 0.3, 1), Host.random(11, 0.8, 2)]
#: Rows of three words, which end within a strip; and a vertex of a lower width beside them.
WORDS = BlowUp([70, 61, 9, 2], [(0, 0), (0, 1), (1, 2), (0, 2), (2, 2), (2, 3)])


@pytest.fixture
def as_dense(monkeypatch):
    """Take any host as dense, give every anchor a bit matrix, and check the bounds of arrays."""
    monkeypatch.setenv("ROOTCOUNT_CHECK_BOUNDS", "1")
    monkeypatch.setattr(strategy, "is_dense", lambda *arguments: True)
    monkeypatch.setattr(target, "DENSE_WIDTHS", (MATRIX,))
    monkeypatch.setattr("rootcount.run.whole.count_tiny", lambda *arguments: None)
    monkeypatch.setattr("rootcount.run.products.choice.speed_up", lambda *arguments: 0)
    monkeypatch.setattr("rootcount.run.prepare.work.is_tiny_work", lambda *arguments: False)
    monkeypatch.setattr("rootcount.run.prepare.work.is_soon_optimised", lambda *arguments: True)


@pytest.mark.usefixtures("as_dense", "unoptimised")
@pytest.mark.parametrize(
    ("order", "per"), [*((5, per) for per in PERS), *(pytest.param(6, p, marks=slow) for p in PERS)]
)
def test_the_census(order, per):
    assert "bit matrices" in rc.dry_run(rc.census, HOSTS[0].graph, order, per).method
    for host in HOSTS:
        assert_table(rc.census(host.graph, order, per), host.census(order, per))
    assert_table(rc.census(WORDS.host.graph, order, per, threads=2), WORDS.census(order, per))


def test_sparing_a_vertex_changes_the_plan():
    query = ask_census(5, "vertex", PLAIN).query
    assert str(plan(query, Strategy(dense=True))) != str(plan(query))


@pytest.mark.usefixtures("as_dense", "unoptimised")
@pytest.mark.parametrize("text", ["a->b->c->d a-c a-d b-d", "a:X-[s]-b-c:Y-a a-d-b c-d d-e"])
def test_arrows_and_types(text):
    host = Marked.random(10, 0.85, True, "XY", "st", seed=1)
    expected = brute_values.counts(host.n, host.facts, text, [0])
    assert expected
    assert nonzero(rc.count(host.graph, text, "a")) == expected


@pytest.mark.usefixtures("as_dense", "unoptimised")
def test_with_hubs_in_a_collection(with_hubs):
    with_hubs(2)
    counts = rc.census([host.graph for host in HOSTS], 5)
    assert_table(counts, np.concatenate([host.census(5, "vertex") for host in HOSTS]))


@pytest.mark.parametrize(
    ("n", "density", "copies", "expected"),
    [(300, 0.5, 1, True), (300, 0.5, 9, True), (2000, 0.14, 1, False), (100, 0.5, 1, False)],
)
def test_a_host_is_dense_if_large_neighbourhoods_overlap(n, density, copies, expected):
    edges = np.argwhere(np.triu(np.random.default_rng(0).random((n, n)) < density, 1))
    graph = rc.Graph.from_edges(np.concatenate([edges + n * i for i in range(copies)]))
    assert strategy.is_dense(graph, Degrees(graph), is_light=False) == expected


@pytest.mark.parametrize(("n", "expected"), [(300, False), (700, True)])
def test_small_patterns_need_a_core_of_higher_degree(n, expected):
    graph = rc.Graph.from_edges(
        np.argwhere(np.triu(np.random.default_rng(0).random((n, n)) < 0.5, 1))
    )
    assert strategy.is_dense(graph, Degrees(graph), is_light=False)
    assert strategy.is_dense(graph, Degrees(graph), is_light=True) == expected


def test_a_sparse_host_gets_none_of_this():
    star = BlowUp([1, 900], [(0, 1)]).host.graph
    assert rc.dry_run(rc.census, star, 5).method == "loops"


@slow
def test_a_part_of_wikipedia(shared):
    graph = rc.read(shared / "dense" / "wiki-squirrel.txt.gz")
    reference = json.loads((shared / "dense" / "wiki-squirrel.json").read_text())
    assert "bit matrices" in rc.dry_run(rc.census, graph, 5).method
    assert digests(rc.census(graph, 5)) == reference["vertex_5"]
