"""Products of matrices give the counts of brute force, and weighted sums within their bound."""

import random
from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest
from weighted_hosts import Weighted

import brute
import brute_values
import rootcount as rc
from hosts import PERS, Host, assert_table, nonzero
from marked import Marked
from rootcount.plan import products
from rootcount.run import whole
from rootcount.run.products import accuracy, choice

pytestmark = [
    pytest.mark.usefixtures("by_products"),
    pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning"),
]

HOSTS = [Host.random(11, 0.4, 1), Host.random(9, 0.85, 2)]
KINDS = [("product", draw) for draw in ("signed", "decades", "whole", "huge")]
KINDS += [("intensity", "decades"), ("probability", "chances")]


@pytest.fixture
def by_loops(monkeypatch):
    """The patterns that were left to loops."""
    left, count = [], whole._by_loops

    def recording(graph, query, *more):
        left.extend(query.patterns)
        return count(graph, query, *more)

    monkeypatch.setattr(whole, "_by_loops", recording)
    return left


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(("order", "per"), [*((5, per) for per in PERS), (6, "graph")])
def test_the_census(order, per, induced):
    for host in HOSTS:
        assert_table(rc.census(host.graph, order, per, induced), host.census(order, per, induced))


@pytest.mark.parametrize("per", ["vertex", "arc"])
def test_modulo_primes(per, by_products, monkeypatch):
    monkeypatch.setattr(accuracy, "_EXACT_BITS", 0)
    monkeypatch.setattr(accuracy, "_primes", lambda n: iter([11, 13, 17, 19, 23, 29, 31, 37]))
    assert_table(rc.census(HOSTS[1].graph, 5, per, True), HOSTS[1].census(5, per, True))
    assert len(by_products) > 3


def test_counts_past_int64():
    counts = rc.count(nx.complete_graph(700), "K1,9", "a")
    assert counts["count"].tolist() == [comb(699, 9)] * 700


def test_orienting_cliques_changes_the_plan_and_no_count(replan, request):
    request.addfinalizer(choice._program.cache_clear)
    host, clique = HOSTS[1], list(combinations(range(6), 2))
    found = []
    for _ in range(2):
        choice._program.cache_clear()
        assert nonzero(rc.count(host.graph, "K6", "a")) == brute.copies(*host, 6, clique, (0,))
        found.append(set(rc.dry_run(rc.count, host.graph, "K6", "a").atoms))
        replan(products, "_clique_edge", lambda tensor: ())
    assert found[0] != found[1]


@pytest.mark.parametrize("seed", range(12))
def test_single_patterns_connected_or_not(seed):
    rng = random.Random(seed)
    pattern = Host.random(rng.choice([6, 7]), rng.choice([0.3, 0.6, 0.8]), seed)
    roots = rng.choice([(), (rng.randrange(pattern.n),), rng.choice(pattern.edges)])
    found = rc.count(HOSTS[1].graph, rc.Pattern(*pattern, roots=roots))
    assert nonzero(found) == brute.copies(*HOSTS[1], *pattern, roots)


@pytest.mark.parametrize("marks", [(True, "", ""), (False, "XY", "st"), (True, "XY", "")])
@pytest.mark.parametrize("per", ["vertex", "graph"])
def test_arrows_and_types(marks, per):
    host = Marked.random(9, 0.7, *marks, seed=2)
    counts = rc.census(host.graph, 3, per, induced=True, typed=any(marks[1:]))
    texts = list(map(str, counts.patterns))
    assert_table(counts, brute_values.table(host.n, host.facts, texts, per, True))


@pytest.mark.parametrize(("per", "induced"), [("vertex", False), ("edge", True), ("graph", True)])
@pytest.mark.parametrize(("how", "draw"), KINDS)
def test_weights(how, draw, per, induced):
    case = Weighted.random(draw, n=7, density=0.8)
    case.check(rc.census(case.graph, 4, per, induced, weighted=how), induced, how)


@pytest.mark.parametrize(
    ("text", "roots", "homomorphisms"),
    [
        ("a-b-c-d-e-a-c-e-b-d-a", "a", False),
        ("a->b->c->d->a a->c b<->d", "b", False),
        ("a:X-[s]->b->c:Y<-d a!->c", "a,b", False),
        ("a->b->c->d->e->a", "a", True),
    ],
)
@pytest.mark.parametrize("draw", ["signed", "huge"])
def test_weights_with_marks(text, roots, homomorphisms, draw):
    case = Weighted.random(draw, 8, 0.95, ">" in text, "XY", "st")
    counts = rc.count(case.graph, text, roots, weighted="product", homomorphisms=homomorphisms)
    case.check(counts, False, "product", homomorphisms)


@pytest.mark.parametrize(("how", "draw"), [("product", "signed"), ("intensity", "decades")])
def test_cells_without_a_copy_are_zero_and_need_no_loops(how, draw, by_loops):
    case = Weighted.random(draw, n=9, density=0.3, seed=4)
    counts = rc.census(case.graph, 4, weighted=how)
    case.check(counts, False, how)
    assert (counts["o8"] == 0).sum() > 1
    assert not by_loops


def test_one_weight_that_dwarfs_the_rest_sends_only_some_columns_to_loops(by_loops):
    case = Weighted.random("signed", n=8, density=1)
    case.weights.update({(0, 1): 1e13, (1, 0): 1e13})
    case.check(rc.census(case.graph, 4, weighted="product"), False, "product")
    assert 0 < len(by_loops) < 15


def test_signs_that_cancel():
    case = Weighted.random("signed", n=8, density=1)
    case.weights.update({(u, v): 0.1 * (-1) ** (u * v) for u, v in case.weights})
    case.check(rc.census(case.graph, 4, weighted="product"), False, "product")


def test_weights_beyond_floats_are_left_to_loops(by_loops):
    matrix = np.full((4, 4), 1e-70) - np.diag([1e-70] * 4)
    assert rc.count(matrix, "K3", weighted="product")["count"] == pytest.approx(4e-210, abs=0)
    assert not by_loops
    with pytest.raises(rc.LimitError, match="outside what a float holds"):
        rc.count(matrix, "K4", weighted="product")


@pytest.mark.parametrize("per", ["vertex", "edge", "graph"])
def test_each_graph_of_a_collection(per):
    hosts = [HOSTS[0], Host.random(3, 0, 0), HOSTS[1]]
    counts = rc.census([host.graph for host in hosts], 4, per)
    assert_table(counts, np.concatenate([host.census(4, per) for host in hosts]))
