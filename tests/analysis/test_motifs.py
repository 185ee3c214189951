import statistics
import warnings
from fractions import Fraction
from math import hypot

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import Host
from marked import Digraph, Marked, Shape
from rootcount.analysis.motifs import sampling
from rootcount.analysis.motifs.nulls.rewiring import Rewiring
from rootcount.analysis.motifs.scores import Moments
from rootcount.patterns.catalogue import columns


def caves():
    return nx.ring_of_cliques(8, 4)


def test_counts_in_the_graph_and_in_each_sample_equal_brute_force():
    host = Host.random(11, 0.4, seed=1)
    found, model = (
        rc.motifs(host.graph, order=4, samples=5, seed=7, switches=10),
        Rewiring.of(host.graph, 10, 7),
    )
    assert found.rows == ["g3", "g4", "g5", "g6", "g7", "g8"]
    assert found["count"].tolist() == host.census(4, "graph", True)[0, 3:].tolist()
    for number, row in enumerate(found.sampled.tolist()):
        sample = Host(11, tuple(model.sample(number).graph.edges.tolist()))
        assert row == sample.census(4, "graph", True)[0, 3:].tolist()


def test_the_columns_equal_their_definitions():
    found = rc.motifs(Digraph.random(14, 0.3, 0.1, seed=2).graph, samples=30)
    frame, zs = found.to_pandas(), {}
    assert list(frame) == ["count", "mean", "sd", "z", "p_over", "p_under", "profile", "p_adjusted"]
    for (name, row), sampled in zip(frame.iterrows(), found.sampled.T.tolist(), strict=True):
        mean, sd = statistics.mean(sampled), statistics.stdev(sampled)
        assert [row["mean"], row["sd"]] == pytest.approx([mean, sd])
        assert row["p_over"] == (1 + sum(x >= row["count"] for x in sampled)) / 31
        assert row["p_under"] == (1 + sum(x <= row["count"] for x in sampled)) / 31
        if sd:
            zs[name] = (row["count"] - mean) / sd
    assert 0 < len(zs) < 13
    assert frame["z"].dropna().to_dict() == pytest.approx(zs)
    profile = {name: z / hypot(*zs.values()) for name, z in zs.items()}
    assert frame["profile"].dropna().to_dict() == pytest.approx(profile)
    every = np.vstack([found["count"], found.sampled])
    scores = abs(every - every.mean(axis=0)) / np.sqrt(every.var(axis=0) + 1)
    reached = scores.max(axis=1)[:, None] >= scores[0] - 1e-9
    assert found["p_adjusted"].tolist() == reached.mean(axis=0).tolist()


@pytest.mark.parametrize("base", [2**60, 2**80])
def test_statistics_tell_apart_counts_that_floats_would_not(base):
    moments = Moments(np.array([base + 3, base + 1]))
    for k in (0, 1, 2):
        moments.add(np.array([base + k, base]))
    _, mean, sd, z, over, _ = moments.columns().values()
    assert (sd.tolist(), z.tolist(), over.tolist()) == ([1, 0], [2, None], [0.25, 0.25])
    assert mean[0] == float(Fraction(base + 1))


def test_the_mean_is_that_over_all_graphs_with_the_degrees():
    """Of the 70 graphs on six vertices of degree 2, ten are two triangles."""
    found = rc.motifs(nx.cycle_graph(6), "triangle", samples=700)
    assert found.rows == ["triangle"]
    assert found["mean"][0] == pytest.approx(2 * 10 / 70, abs=3.5 * 0.7 / 700**0.5)


def test_a_seed_gives_one_result_however_it_is_run(monkeypatch):
    def sampled(**options):
        return rc.motifs(caves(), samples=21, **{"seed": 3} | options).sampled.tolist()

    one = sampled(threads=1)
    assert len(set(map(tuple, one))) > 3
    assert sampled(threads=4) == sampled(threads=2, memory="1G") == one != sampled(seed=4)
    monkeypatch.setattr(sampling, "_QUICK_SECONDS", 0)
    assert sampled(threads=3) == one


def test_directions_come_from_the_argument_the_graph_or_the_patterns():
    digraph = Digraph.random(12, 0.4, 0.3, seed=3)
    triads = [p.name for p in columns(3, "graph", directed=True) if p.order == 3]
    stated = rc.motifs(digraph.networkx, directed=True, samples=5)
    assert stated.rows == triads
    assert stated["count"].tolist() == digraph.census(3, "graph", True)[0, 2:].tolist()
    assert (rc.motifs(digraph.graph, samples=5).sampled == stated.sampled).all()
    named = rc.motifs(digraph.networkx, {"ffl": "030T"}, samples=5)
    assert named["count"].tolist() == [nx.triadic_census(digraph.networkx)["030T"]]
    skeleton = rc.Graph(digraph.graph.labels, digraph.graph.edges)
    dropped = rc.motifs(digraph.graph, directed=False, samples=5)
    assert (dropped.sampled == rc.motifs(skeleton, samples=5).sampled).all()


def test_without_directions_a_pair_has_the_types_of_both_its_arcs():
    host = Marked.random(14, 0.4, True, edge_types="st", seed=1)
    with warnings.catch_warnings(action="ignore"):  # that directions are dropped
        edges = rc.read(host.networkx, edge_types="link")
    patterns = {"mixed": "a-[s]-b-[t]-c", "both": "a-[s]-b-[t]-a"}
    found = rc.motifs(host.graph, patterns, directed=False, samples=5)
    assert found.sampled.tolist() == rc.motifs(edges, patterns, samples=5).sampled.tolist()
    assert set(found.sampled[:, 1]) == {host.copies(Shape.of("0-1:s 0-1:t"))[()]}


def test_a_two_mode_graph_keeps_its_sides(tmp_path):
    rng = np.random.default_rng(0)
    rows = {f"{a},{b}" for a, b in rng.integers(0, 12, (50, 2))}
    (path := tmp_path / "visits.csv").write_text("\n".join(["bee,plant", *sorted(rows)]))
    patterns = {"odd": "triangle", "square": "C4", "within": "a:bee-b:bee"}
    found = rc.motifs(rc.read(path, two_mode=True, header=True), patterns, samples=30)
    assert not found.sampled[:, [0, 2]].any()
    assert found["sd"][1] > 0


def test_types_stay_on_vertices_and_edges():
    graph = caves()
    nx.set_node_attributes(graph, {v: "XY"[v // 4 % 2] for v in graph}, "kind")
    nx.set_edge_attributes(graph, {edge: "st"[sum(edge) % 2] for edge in graph.edges}, "link")
    patterns = {"alike": "a:X-b:X", "ends": "a:X-[s]-b", "absent": "a:Z-b"}
    typed = rc.read(graph, vertex_types="kind", edge_types="link")
    with pytest.warns(rc.RootcountWarning, match="no vertex of type 'Z'") as notes:
        found = rc.motifs(typed, patterns, samples=30)
    assert len(notes) == 1
    assert found["z"][0] > 3
    assert (found.sampled[:, 1] == found["count"][1]).all()


@pytest.mark.parametrize("graph", [nx.star_graph(5), nx.complete_graph(30), nx.empty_graph(4)])
def test_a_graph_that_no_switch_changes_gets_a_note_and_no_nan(graph, tmp_path):
    with pytest.warns(rc.RootcountWarning, match="no switch changed this graph") as notes:
        found = rc.motifs(graph, samples=5)
    assert len(notes) == 1
    assert found["z"].tolist() == found["profile"].tolist() == [None, None]
    found.write(tmp_path / "m.csv")
    assert (tmp_path / "m.csv").read_text().endswith(",0.0,,1.0,1.0,,1.0\n")
    assert "nan" not in repr(found).lower()


@pytest.mark.filterwarnings("error")
def test_counts_that_never_vary_are_no_sign_of_a_rigid_graph():
    assert rc.motifs(nx.cycle_graph(4), samples=20)["sd"].tolist() == [0, 0]


def test_a_graph_that_refuses_most_switches_gets_a_note():
    dense = nx.gnp_random_graph(30, 0.8, seed=1)
    with pytest.warns(rc.RootcountWarning, match="raise --switches"):
        rc.motifs(dense, samples=2, switches=10)
    with warnings.catch_warnings(action="error"):
        rc.motifs(dense, samples=2, switches=200)
        rc.motifs(dense, samples=2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("cliques", [8, 20])
def test_a_dense_graph_mixes_as_well_as_its_sparse_complement(cliques):
    """The samples of a graph are the complements of its complement's samples."""
    sparse = nx.ring_of_cliques(cliques, 4)
    triangles, in_complement = (
        rc.motifs(graph, "triangle", samples=100) for graph in (sparse, nx.complement(sparse))
    )
    # With the degrees fixed, the triangles of a graph and of its complement have a fixed sum.
    excess = [(each["count"] - each["mean"])[0] for each in (triangles, in_complement)]
    assert excess[1] == pytest.approx(-excess[0], abs=0.5 * triangles["sd"][0])


@pytest.mark.slow
def test_one_random_graph_in_twenty_gets_a_star_at_order_5():
    results = (
        rc.motifs(nx.gnm_random_graph(40, 120, seed), order=5, samples=99, seed=seed)
        for seed in range(400)
    )
    assert 8 <= sum(found["p_adjusted"].min() <= 0.05 for found in results) <= 34


def test_copies_that_are_not_induced():
    found = rc.motifs(caves(), induced=False, samples=5)
    paths = sum(degree * (degree - 1) // 2 for _, degree in caves().degree)
    assert (found["count"].tolist(), set(found.sampled[:, 0])) == ([paths, 32], {paths})


def test_a_dry_run_grows_with_the_samples():
    few, many = (rc.dry_run(rc.motifs, caves(), samples=n, threads=1) for n in (10, 10**7))
    assert (few.rows, few.columns) == (2, 8)
    assert many.seconds > 10**4 * few.seconds
    assert many.memory_bytes > 8 * 2 * 10**7


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"samples": 1}, "samples must be a whole number, at least 2"),
        ({"seed": -1}, "seed must be"),
        ({"switches": 0.5}, "switches must be"),
        ({"switches": 10**18}, "switches"),
        ({"patterns": 4}, "order=4"),
        ({"order": 9}, "order"),
        ({"order": 4, "patterns": "C4"}, "not both"),
        ({"order": 5, "graph": nx.path_graph(4)}, "4 vertices, too few for a pattern of 5"),
        ({"graph": [nx.path_graph(4)] * 2}, "collection of 2"),
        ({"graph": rc.Graph.from_edges([(0, 1), (1, 2)]), "directed": True}, "directed=True"),
        ({"patterns": "030T", "directed": False}, "directed=False"),
        ({"checkpoint": "kept"}, "no checkpoint"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(rc.InputError, match=message):
        rc.motifs(**{"graph": nx.cycle_graph(6)} | arguments)


def test_the_motifs_of_e_coli(shared):
    """shared/directed/README.md has the figures, from another program's 1,000 graphs."""
    patterns = {"ffl": "030T", "bifan": "a->c a->d b->c b->d"}
    found = rc.motifs(shared / "directed" / "ecoli.txt.gz", patterns)
    assert found["count"].tolist() == [40, 203]
    assert found["mean"].tolist() == [pytest.approx(7.5, abs=0.5), pytest.approx(61, abs=2.5)]
    assert found["sd"].tolist() == [pytest.approx(3.0, abs=0.4), pytest.approx(14, abs=1.7)]
