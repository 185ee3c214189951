"""Every public function, class and argument that release 0.2.0 added, used as its docs said."""

import zipfile
from itertools import combinations
from math import comb
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
import scipy.io

import rootcount as rc

GENES = ["crp", "araC", "araB", "lacZ"]
KINDS = ["TF", "TF", "enzyme", "enzyme"]
ARCS = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 2), (3, 0)]
HOUSE = ["roof", "left", "right", "door", "step"]
TRIADS = "021D 021U 021C 111D 111U 030T 030C 201 120D 120U 120C 210 300"
STATISTICS = ("count", "mean", "sd", "z", "p_over", "p_under", "profile")
OPTIONS = {"threads": 2, "progress": False, "memory": "1G", "client": None, "strict": True}

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")


def total(graph, pattern, **arguments):
    return rc.count(graph, pattern, **arguments)["count"].item()


def test_the_directed_census():
    graph = rc.Graph.from_edges(ARCS, directed=True)
    assert (graph.directed, rc.read(graph, directed=False).directed) == (True, False)
    counts = rc.census(graph, 3, induced=True)
    assert counts.columns == tuple(f"do{j}" for j in range(33))
    assert counts.values[:, :3].tolist() == [[2, 1, 0], [1, 1, 0], [0, 2, 1], [1, 0, 1]]
    totals = rc.census(nx.DiGraph(ARCS), 3, "graph", True, directed=True)
    assert totals.columns == tuple(f"dg{j}" for j in range(15))
    triads = nx.triadic_census(nx.DiGraph(ARCS))
    for pattern, found in zip(totals.patterns[2:], totals.values[0, 2:], strict=True):
        assert found == triads[nx.triad_type(nx.DiGraph(pattern.arcs))]
    assert rc.census(graph, 3, directed=False).columns == ("o0", "o1", "o2", "o3")


def test_triads_keep_their_names_and_letters():
    graph = nx.DiGraph(ARCS)
    counts = rc.count(graph, {name: name for name in TRIADS.split()}, induced=True)
    triads = nx.triadic_census(graph)
    assert counts.values.tolist() == [[triads[name] for name in counts.columns]]
    for name, pattern in zip(TRIADS.split(), counts.patterns, strict=True):
        arcs = {(pattern.vertices[u], pattern.vertices[v]) for u, v in pattern.arcs}
        assert arcs == set(nx.triad_graph(name).edges)


@pytest.mark.parametrize(
    ("pattern", "count"),
    [
        ("a->b", 6),
        ("b<-a", 6),
        ("a<->b", 1),
        ("a-b", 5),
        ('a:TF-b:"enzyme"', 3),
        ("a-[-]-b", 2),
        ("a-[+]->b", 4),
        ("b<-[-]-a", 2),
        ("a<-[+]->b", 0),
        ("a-[+]-b-[-]->a", 1),
        ("dg0", 6),
        (nx.DiGraph([("x", "y", {"sign": "+"})]), 4),
        (rc.Pattern(2, [(0, 1)], arcs=[(0, 1)], arc_types=[(0, 1, "-")]), 2),
        (rc.Pattern(2, [(0, 1)], vertex_types=["TF", None], edge_types=[(0, 1, "-")]), 1),
    ],
    ids=str,
)
def test_arrows_and_types(pattern, count):
    graph = rc.read("genes.csv", directed=True, vertex_types="kinds.csv", edge_types="sign")
    assert total(graph, pattern) == count


def test_patterns_show_their_marks():
    marks = {"vertex_types": ["TF", None], "arcs": [(0, 1)], "arc_types": [(0, 1, "+")]}
    pattern = rc.Pattern(2, [(0, 1)], **marks)
    assert (pattern.directed, pattern.typed, str(pattern)) == (True, True, "a:TF-[+]->b")
    assert (pattern.arcs, pattern.arc_types) == (((0, 1),), ((0, 1, "+"),))
    assert (pattern.vertex_types, pattern.edge_types) == (("TF", None), ())


def test_the_options_of_reading():
    named = dict(zip(GENES, KINDS, strict=True))
    for kinds in ("kinds.csv", named, pd.Series(named), KINDS):
        assert total(rc.read("genes.csv", vertex_types=kinds), 'a:TF-b:"enzyme"') == 3
    assert rc.read("genes.csv", min_weight=3, weight="weight").m == 3
    rows = rc.read(np.ones((2, 3), int), two_mode=True)
    assert (rows.labels[0], rows.labels[-1], rows.m) == ("row:0", "column:2", 6)
    assert total(rows, "a:row-b:column") == 6
    graph = nx.Graph(ARCS)
    nx.set_node_attributes(graph, dict(enumerate(GENES)), "gene")
    nx.set_node_attributes(graph, dict(enumerate(KINDS)), "kind")
    read = rc.read(graph, labels="gene", vertex_types="kind")
    assert (read.labels.tolist(), total(read, 'a:TF-b:"enzyme"')) == (GENES, 3)
    with zipfile.ZipFile("both.zip", "w") as archive:
        archive.write("genes.csv")
        archive.write("house.csv")
    assert rc.read("both.zip", member="house.csv").labels.tolist() == HOUSE
    assert [each.directed for each in rc.read_all("cliques.g6", directed=True)] == [True, True]


def test_several_patterns_and_more_cycles():
    counts = rc.count("house.csv", {"tie": "a-b", "trio": "K3"}, roots="a")
    assert counts.columns == ("tie", "trio")
    assert counts.values.T.tolist() == [[2, 3, 3, 2, 2], [1, 1, 1, 0, 0]]
    assert rc.cycles("house.csv", 5, induced=True).values.tolist() == [[1, 1, 0]]
    loops = rc.cycles("genes.csv", 4, "edge", directed=True)
    assert loops.values.T.tolist() == [[0, 0, 1, 1, 1], [1, 1, 0, 1, 1]]
    assert total(nx.complete_graph(12), "K10") == comb(12, 10)
    assert rc.census(nx.complete_graph(8), columns="g994", per="graph").values.tolist() == [[8]]


@pytest.mark.slow
def test_order_7_and_long_cycles():
    assert rc.census(nx.complete_graph(8), columns="o4785")["o4785"].tolist() == [7] * 8
    assert rc.cycles(nx.cycle_graph(24), 24)["C24"].tolist() == [1]


def test_copies():
    found = rc.copies("genes.csv", "x->y->z x->z", induced=True, limit=None)
    assert list(found) == [("crp", "araC", "araB")]
    assert len(list(rc.copies("house.csv", "a-b", limit=2, strict=True))) == 2
    assert sorted(copy[0] for copy in rc.copies("cliques.g6", "K3")) == [0, 1, 1, 1, 1]


def is_a_table(result, keys):
    """What the results of all analyses have."""
    frame = result.to_pandas()
    assert (frame.index.names, tuple(frame.columns)) == (keys, result.columns)
    assert (frame.index.tolist(), len(result)) == (result.rows, len(frame))
    for name in ("table.csv", "table.tsv.gz", "table.parquet"):
        result.write(name, raw_labels=True)
    assert Path("table.csv").read_text().startswith(",".join([*keys, *result.columns]))
    assert pq.read_table("table.parquet").column_names[: len(keys)] == keys


def test_motifs():
    graph = nx.ring_of_cliques(3, 4)
    result = rc.motifs(graph, order=3, directed=False, samples=19, seed=1, switches=5, **OPTIONS)
    assert (result.rows, result.columns[:7]) == (["g1", "g2"], STATISTICS)
    assert result["count"].tolist() == [18, 12]
    assert result.sampled.shape == (19, 2)
    assert result["mean"].tolist() == pytest.approx(result.sampled.mean(axis=0))
    assert result["sd"].tolist() == pytest.approx(result.sampled.std(axis=0, ddof=1))
    z = (result["count"] - result["mean"]) / result["sd"]
    assert result["z"].tolist() == pytest.approx(z.tolist())
    assert result["profile"].tolist() == pytest.approx((z / np.hypot(*z)).tolist())
    assert (result["p_over"][1], result["p_under"][1]) == (0.05, 1)
    is_a_table(result, ["pattern"])
    assert result.plot().figure
    result.write("motifs.svg")
    assert "<svg" in Path("motifs.svg").read_text()
    assert isinstance(rc.dry_run(rc.motifs, graph, samples=19), rc.Estimate)
    named = rc.motifs("genes.csv", {"ffl": "030T"}, samples=2)
    assert (named.rows, named["count"].tolist()) == (["ffl"], [1])


@pytest.mark.parametrize(
    "measure", ["gcd11", "gcd73", "gdd", "netemd", pytest.param("gcd480", marks=pytest.mark.slow)]
)
def test_compare(measure):
    club = nx.Graph(nx.karate_club_graph().edges)
    graphs = {"club": club, "same": nx.relabel_nodes(club, str), "wheel": nx.wheel_graph(9)}
    result = rc.compare(graphs, measure=measure, checkpoint="kept", **OPTIONS)
    assert (result.rows, result.columns) == (list(graphs), tuple(graphs))
    assert result.values[0, 1] == pytest.approx(0, abs=1e-6)
    assert result["wheel"][0] == result.values[2, 0] > 0.01
    if measure == "gcd11":
        is_a_table(result, ["graph"])
        assert result.plot().figure
        assert rc.compare(["house.csv", club]).rows == ["house.csv", 1]
        assert rc.compare("cliques.g6").rows == [0, 1]


def test_similar():
    result = rc.similar("house.csv", top=1, checkpoint="kept", **OPTIONS)
    assert result.rows[1:3] == [("left", "right"), ("right", "left")]
    assert (result.columns, result["similarity"][1]) == (("similarity",), 1)
    is_a_table(result, ["vertex", "match"])
    assert rc.similar("house.csv", other="house.csv", top=1).rows[0] == ("roof", "roof")


def test_the_motif_matrix():
    result = rc.motif_matrix("house.csv", "K3", induced=True, checkpoint="kept", **OPTIONS)
    expected = np.zeros((5, 5), int)
    for u, v in combinations(range(3), 2):
        expected[u, v] = expected[v, u] = 1
    assert (result.matrix.toarray().tolist(), list(result.labels)) == (expected.tolist(), HOUSE)
    assert (result.columns, result.rows[0]) == (("count",), ("roof", "left"))
    is_a_table(result, ["source", "target"])
    result.write("together.mtx")
    assert scipy.io.mmread("together.mtx").toarray().tolist() == expected.tolist()
    assert isinstance(rc.dry_run(rc.motif_matrix, "house.csv", "K3"), rc.Estimate)


def test_add_counts():
    torch = pytest.importorskip("torch")
    data = pytest.importorskip("torch_geometric.data")

    def added(**named):
        graph = data.Data(edge_index=torch.tensor([[0, 1, 2], [1, 2, 0]]), num_nodes=3)
        graph.z, graph.bond = torch.tensor([6, 6, 8]), torch.tensor([1, 1, 2])
        return rc.pyg.AddCounts(**named)(graph)

    assert rc.pyg.AddCounts(columns="o3").columns == ("o3",)
    assert added(order=3, induced=True, threads=1).counts.tolist() == [[2, 0, 0, 1]] * 3
    assert added(order=3, per="graph", induced=False).graph_counts.tolist() == [[3, 3, 1]]
    assert added(cycles=3, per="edge", directed=True).edge_counts.tolist() == [[1]] * 3
    assert added(cycles=3, log1p=True, cat=True).x[0].item() == pytest.approx(np.log(2))
    types = {"vertex_types": "z", "edge_types": "bond"}
    found = added(patterns={"co": "a:6-[2]-b:8"}, roots="b", attr_name="co", **types)
    assert found.co.tolist() == [[0], [0], [1]]
