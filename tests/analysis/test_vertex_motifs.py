"""`motifs` per vertex."""

import statistics
import tracemalloc
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import rootcount as rc
from hosts import Host
from rootcount.analysis.motifs import sampling
from rootcount.analysis.motifs.nulls.rewiring import Rewiring
from rootcount.analysis.motifs.scores import Maxima, Moments


def planted(seed=0):
    graph = nx.gnm_random_graph(1500, 3000, seed=seed)
    graph.add_edges_from(nx.complete_graph(5).edges)
    return graph


def test_every_column_equals_its_definition_on_brute_force_counts():
    host, samples = Host(10, tuple(nx.lollipop_graph(4, 6).edges)), 19
    found = rc.motifs(host.graph, per="vertex", samples=samples, seed=7, switches=10)
    model = Rewiring.of(host.graph, 10, 7)
    hosts = [Host(10, tuple(model.sample(n).graph.edges.tolist())) for n in range(samples)]
    tables = [each.census(3, "vertex", True)[:, 1:].ravel().tolist() for each in (host, *hosts)]
    rows = [list(map(Fraction, row)) for row in zip(*tables, strict=True)]
    squares = [
        [(x - statistics.mean(row)) ** 2 / (statistics.pvariance(row) + 1) for x in row]
        for row in rows
    ]
    largest = list(map(max, zip(*squares, strict=True)))
    assert found.rows == [(v, name) for v in range(10) for name in ("o1", "o2", "o3")]
    assert found.columns == ("count", "mean", "sd", "z", "p_over", "p_under", "p_adjusted")
    for i, (count, *others) in enumerate(rows):
        mean, sd = float(statistics.mean(others)), float(statistics.stdev(others))
        assert [found[name].tolist()[i] for name in found.columns] == pytest.approx(
            [
                count,
                mean,
                sd,
                (count - mean) / sd if sd else None,
                (1 + sum(x >= count for x in others)) / 20,
                (1 + sum(x <= count for x in others)) / 20,
                sum(top >= squares[i][0] for top in largest) / 20,
            ]
        )
    assert len(set(found["p_adjusted"])) > 2


@pytest.mark.parametrize(("base", "step"), [(2**62, 1), (2**80, 1), (0.0, 1e-200), (0.0, 1e200)])
def test_moments_hold_at_any_size(base, step):
    moments = Moments(np.array([base + 4 * step]))
    for k in (1, 2, 3):
        moments.add(np.array([base + k * step]))
    mean, sd = moments.spread()
    assert [mean[0] / step, sd[0] / step] == pytest.approx([1, 1])
    assert Maxima(moments).scores[0] > 0


def test_a_planted_clique_is_found_and_marked():
    found = rc.motifs(planted(), per="vertex", samples=99)
    flagged = [row for row, p in zip(found.rows, found["p_adjusted"], strict=True) if p <= 0.05]
    assert [vertex for vertex, name in flagged if name == "o3"] == [0, 1, 2, 3, 4]
    assert f"in {len(flagged)} of 4,500 rows" in repr(found)
    ax = found.plot(Figure().add_subplot(), top=8)
    assert {label.get_text() for label in ax.get_yticklabels()[:5]} == set("01234")
    assert len(ax.lines[0].get_xydata()) == len(flagged)


@pytest.mark.slow
def test_a_graph_from_the_null_model_is_flagged_once_in_twenty():
    model = Rewiring.of(rc.read(nx.gnm_random_graph(300, 900, seed=0)), 10, seed=10**6)
    results = (
        rc.motifs(model.sample(n).graph, per="vertex", samples=39, seed=n) for n in range(400)
    )
    assert 8 <= sum(found["p_adjusted"].min() <= 0.05 for found in results) <= 34


def test_the_result_does_not_depend_on_the_threads(monkeypatch):
    def table(**options):
        return rc.motifs(nx.ring_of_cliques(8, 4), per="vertex", samples=21, **options).to_pandas()

    one = table(threads=1)
    assert one.equals(table(threads=3))
    monkeypatch.setattr(sampling, "_QUICK_SECONDS", 0)
    assert one.equals(table(threads=2))


def test_memory_does_not_grow_with_the_samples():
    graph, peaks = rc.Graph.from_edges(nx.cycle_graph(30).edges, n=3000), []
    for samples in (2, 10, 60):
        tracemalloc.start()
        rc.motifs(graph, per="vertex", samples=samples, threads=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] - peaks[1] < 0.2 * 50 * 9000 * 8  # a fifth of what keeping them would take


def test_named_patterns_are_tested_at_their_root_or_at_a():
    graph = nx.gnm_random_graph(20, 40, seed=1)
    census = rc.census(graph, 3, induced=True)
    with pytest.warns(rc.RootcountWarning, match="'bare' has no root.*'b-a-c at a'") as notes:
        found = rc.motifs(
            graph, {"end": "o1", "middle": "x-y-z at y", "bare": "b-a-c"}, per="vertex", samples=3
        )
    assert len(notes) == 1
    assert found["count"].reshape(20, 3).tolist() == census.values[:, [1, 2, 2]].tolist()
    assert rc.motifs(graph, "o3", per="vertex", samples=3).rows[0] == (0, "o3")


def test_a_triad_is_drawn_in_its_own_letters():
    graph = nx.gnm_random_graph(12, 40, seed=1, directed=True)
    graph.remove_edges_from([(u, v) for u, v in graph.edges if u < v and graph.has_edge(v, u)])
    found = rc.motifs(graph, {"middle": "x->y->z<-x at y"}, per="vertex", samples=3)
    (strip,) = found.plot(Figure().add_subplot()).child_axes
    assert {"middle", "030T", "a->b<-c<-a at c"} <= {text.get_text() for text in strip.texts}


def test_a_dry_run_has_a_row_for_each_vertex_and_orbit():
    found = rc.dry_run(rc.motifs, nx.cycle_graph(50), per="vertex", order=4, samples=4)
    assert (found.rows, found.columns) == (50 * 11, 7)
