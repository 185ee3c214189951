"""Cycles to length 24, with and without chords, against NetworkX's."""

from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest

import rootcount as rc
from rootcount.patterns.counting import INDUCED
from rootcount.plan.nests import direct
from rootcount.plan.planner import plan
from rootcount.queries.question import ask_cycles

slow = pytest.mark.slow


def sparse(seed, directed=False):
    """A long ring with some chords and some detours, so that it has cycles of most lengths."""
    graph = nx.cycle_graph(30, nx.DiGraph if directed else nx.Graph)
    graph.add_edges_from(nx.gnm_random_graph(38, 22 if directed else 14, seed, directed).edges)
    return graph


def listed(graph, longest, per, induced):
    """The rows of the table, from NetworkX's list of the cycles."""
    cycles = (nx.chordless_cycles if induced else nx.simple_cycles)(graph, longest)
    found = Counter()
    for cycle in cycles:
        edges = map(frozenset, pairwise([*cycle, cycle[0]]))
        found.update(
            (row, len(cycle)) for row in {"graph": [()], "vertex": cycle, "edge": edges}[per]
        )
    return found


def assert_cycles(graph, longest, per, induced):
    counts = rc.cycles(graph, longest, per, induced, directed=graph.is_directed())
    found = listed(graph, longest, per, induced)
    rows = map(frozenset, counts.rows) if per == "edge" else counts.rows
    lengths = range(3, longest + 1)
    assert counts.columns == tuple(f"C{length}" for length in lengths)
    assert counts.values.tolist() == [[found[row, length] for length in lengths] for row in rows]
    assert counts.values[:, 8:].any()


@pytest.mark.parametrize(
    ("per", "induced"),
    [
        ("graph", True),
        pytest.param("graph", False, marks=slow),
        *(pytest.param(p, i, marks=slow) for p in ("vertex", "edge") for i in (False, True)),
    ],
)
def test_to_length_24(per, induced):
    for seed in range(4):
        assert_cycles(sparse(seed), 24, per, induced)


def test_to_length_13_at_each_vertex():
    assert_cycles(sparse(0), 13, "vertex", induced=False)


@pytest.mark.parametrize(
    ("per", "longest"),
    [("edge", 13), *(pytest.param(p, 24, marks=slow) for p in ("graph", "vertex"))],
)
@pytest.mark.parametrize("induced", [pytest.param(False, marks=slow), True])
def test_directed(per, longest, induced):
    assert_cycles(sparse(2, directed=True), longest, per, induced)


@slow
def test_a_ring_of_24_and_a_hexagonal_sheet():
    assert rc.cycles(nx.cycle_graph(24), 24, induced=True).values.tolist() == [[0] * 21 + [1]]
    assert_cycles(nx.hexagonal_lattice_graph(3, 3), 24, "graph", induced=True)


def test_pruning_by_distance_changes_no_count(replan):
    query = ask_cycles(12, "graph", INDUCED).query
    assert "distance" in str(plan(query))
    replan(direct, "_farthest", lambda graph: {})
    assert "distance" not in str(plan(query))
    assert_cycles(sparse(0), 12, "graph", induced=True)


def test_the_longest_is_24():
    with pytest.raises(rc.InputError, match="3 to 24, not 25"):
        rc.cycles(nx.cycle_graph(30), 25)


def test_long_cycles_are_stored_and_loaded(tmp_path):
    counts = rc.cycles(sparse(0), 24, induced=True)
    counts.write(tmp_path / "rings.parquet")
    assert rc.load(tmp_path / "rings.parquet").patterns == counts.patterns


@slow
def test_a_dry_run_shows_a_hopeless_job():
    """About 9**24 / 48 cycles, at a billion a second, take 50,000 years."""
    estimate = rc.dry_run(rc.cycles, nx.random_regular_graph(10, 1000, seed=1), 24)
    assert 1e3 < estimate.seconds / (365 * 86400) < 1e7
    assert "at least" in str(estimate)
    assert "years" in str(estimate)
