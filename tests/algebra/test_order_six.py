"""The general formula for arc-rooted patterns of order 6."""

import networkx as nx
import pytest

import brute
import rootcount as rc
from hosts import Host
from rootcount.algebra.expression import ARC
from rootcount.algebra.general import order_six_formula
from rootcount.patterns.catalogue import columns
from rootcount.patterns.small import Small

PATTERNS = [pattern for pattern in columns(6, "arc") if pattern.order == 6]
DENSE = Host.random(8, 0.8, seed=80)


def check(host, patterns):
    """Compare with brute force, and say whether every pattern occurs."""
    graph, expected = host.graph, brute.census(*host, patterns, "arc")
    for pattern, column in zip(patterns, expected.T, strict=True):
        counts = rc.algebra.order_six(graph, pattern, memory="1G")
        assert counts["count"].tolist() == column.tolist(), pattern
    return expected.any(axis=0).all()


def test_all_848_equal_brute_force_where_each_occurs():
    assert len(PATTERNS) == 848
    assert check(DENSE, PATTERNS)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "density"), [(10, 0.5), (12, 0.3)])
def test_all_848_equal_brute_force_on_sparser_graphs(n, density):
    check(Host.random(n, density, seed=2), PATTERNS)


def test_arcs_index_the_formula_just_where_the_other_vertices_have_a_perfect_matching():
    on_arcs = 0
    for pattern in PATTERNS:
        rest = nx.Graph(pattern.edges).subgraph(set(range(6)) - set(pattern.roots))
        matched = len(nx.max_weight_matching(rest, maxcardinality=True)) == 2
        formula = order_six_formula(Small.of(6, pattern.edges, pattern.roots))
        assert (formula.shape[0] == ARC) == matched
        on_arcs += matched
    assert (on_arcs, len(PATTERNS) - on_arcs) == (526, 322)


def test_a_factor_without_a_joining_edge_stays_sparse():
    # Both other pairs hang on the root, so nothing joins them. A dense factor would take 3 GB.
    counts = rc.algebra.order_six(nx.cycle_graph(10_000), "P6", "c,d", memory=30_000_000)
    assert counts["count"].tolist() == [1] * 20_000


def test_a_collection_is_counted_graph_by_graph():
    star = "a-b a-c a-d a-e a-f"
    counts = rc.algebra.order_six([nx.star_graph(5), nx.star_graph(6)], star, "a,b")
    assert counts["count"].tolist() == [1, 0] * 5 + [5, 0] * 6


def test_pairs_of_vertices_are_refused_on_a_large_graph():
    with pytest.raises(rc.LimitError, match=r"rootcount\.count\(graph, .*roots=\['a', 'b'\]"):
        rc.algebra.order_six(nx.cycle_graph(1000), "a-b a-c a-d a-e a-f", "a,b")


@pytest.mark.parametrize(
    ("pattern", "roots", "message"),
    [
        ("C5", "a,b", "needs 6 vertices"),
        ("C6", "a,c", "two adjacent roots"),
        ("C6", None, "two adjacent roots"),
        ("e100", None, "needs an arc"),
        ("a-b-c d-e-f", "a,b", "connected"),
    ],
)
def test_other_patterns_are_refused(pattern, roots, message):
    with pytest.raises(rc.InputError, match=message):
        rc.algebra.order_six(nx.path_graph(3), pattern, roots)
