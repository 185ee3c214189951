"""Every public function, class and argument of release 0.1.0, used as its docs said.

The keywords also have what 0.2.0 added, whose use is in the files that bear its number.
"""

import inspect
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io

import brute
import rootcount as rc

LABELS = ["roof", "left", "right", "door", "step"]
EDGES = [(0, 1), (0, 2), (1, 2), (1, 3), (3, 4), (4, 2)]
PATH = [(0, 1), (1, 2)]

#: The keywords that the manuals of 0.1.0 and 0.2.0 name.
KEYWORDS = {
    "algebra.binomial": "matrix k",
    "algebra.evaluate": "graph name per memory",
    "algebra.gamma": "graph vector",
    "algebra.matrix": "graph name memory",
    "algebra.names": "per",
    "algebra.non_backtracking": "graph memory",
    "algebra.order_six": "graph pattern roots memory",
    "algebra.pattern": "name per",
    "algebra.reverse_columns": "matrix",
    "algebra.reverse_rows": "matrix",
    "census": "graph order per induced columns strict directed",
    "compare": "graphs measure strict",
    "connection_matrix": "graph pattern rows cols induced strict",
    "copies": "graph pattern induced limit strict",
    "count": "graph pattern roots induced strict",
    "Counts.plot": "ax",
    "Counts.write": "path raw_labels",
    "cycles": "graph max_length per strict induced directed",
    "formula": "pattern rows cols",
    "Graph": "labels edges",
    "Graph.from_edges": "array n strict directed",
    "load": "path",
    "motif_matrix": "graph pattern induced strict",
    "motifs": "graph patterns order directed samples seed switches strict",
    "Pattern": "order edges roots per_edge name vertices arcs vertex_types edge_types arc_types",
    "read": "path format strict ends header size_line delimiter encoding sheet "
    "directed vertex_types edge_types two_mode min_weight weight labels "
    "member",
    "read_all": "path",
    "similar": "graph other top strict",
}


def at_vertices(order, edges, induced=False):
    found = brute.copies(5, EDGES, order, edges, [0], induced)
    return [found.get((v,), 0) for v in range(5)]


@pytest.mark.parametrize("name", KEYWORDS)
def test_keywords_keep_their_names(name):
    function = rc
    for part in name.split("."):
        function = getattr(function, part)
    inspect.signature(function).bind_partial(**dict.fromkeys(KEYWORDS[name].split()))


def test_the_errors_keep_their_bases():
    assert issubclass(rc.InputError, ValueError)
    assert issubclass(rc.RootcountWarning, UserWarning)
    with pytest.raises(rc.InputError):
        rc.census("house.csv", order=2)
    with pytest.raises(rc.LimitError):
        rc.census("house.csv", order=3, memory=1)
    with pytest.raises(TypeError):
        rc.census("house.csv", colour="red")


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("per", "prefix", "width"),
    [("vertex", "o", 4), ("edge", "e", 2), ("arc", "a", 3), ("graph", "g", 3)],
)
def test_census(per, prefix, width, induced):
    counts = rc.census("house.csv", 3, per, induced)
    assert isinstance(counts, rc.Counts)
    assert counts.columns == tuple(f"{prefix}{j}" for j in range(width))
    assert tuple(pattern.name for pattern in counts.patterns) == counts.columns
    assert (counts.induced, counts.values.dtype) == (induced, np.int64)
    assert counts.values.tolist() == brute.census(5, EDGES, counts.patterns, per, induced).tolist()
    edges = [(LABELS[u], LABELS[v]) for u, v in EDGES]
    arcs = [arc for edge in edges for arc in (edge, edge[::-1])]
    assert counts.rows == {"vertex": LABELS, "edge": edges, "arc": arcs, "graph": [()]}[per]


@pytest.mark.parametrize(
    ("function", "arguments"),
    [(rc.census, [3]), (rc.count, ["K3"]), (rc.cycles, [3]), (rc.connection_matrix, ["K3"])],
)
def test_the_shared_options(function, arguments):
    options = {"threads": 2, "progress": False, "memory": "1G", "client": None}
    found = function("house.csv", *arguments, checkpoint="kept", strict=True, **options)
    assert json.loads(Path("kept/rootcount.json").read_text())["format"] == 1
    table = found.matrix.toarray() if function is rc.connection_matrix else found.values
    assert table[0, -1] == 1  # the one triangle
    estimate = rc.dry_run(function, "house.csv", *arguments, **options)
    assert isinstance(estimate, rc.Estimate)
    assert (estimate.rows, estimate.columns) == table.shape
    assert (estimate.output_bytes, estimate.temporary_bytes) == (8 * table.size, 0)
    assert min(estimate.seconds, estimate.threads, estimate.memory_bytes) > 0
    assert (estimate.at_least, type(estimate.atoms)) == (False, dict)
    with pytest.raises(rc.InputError):
        function(nx.DiGraph(PATH), *arguments, strict=True)
    with pytest.warns(rc.RootcountWarning):
        function(nx.DiGraph(PATH), *arguments)


@pytest.mark.parametrize(
    ("pattern", "roots"),
    [
        ("x-y-z", ["x"]),
        ("x-y,y-z", "x"),
        ("P3", "a"),
        ("o1", None),
        ([(1, 2), (2, 3)], [1]),
        (nx.path_graph(3), ["0"]),
        (rc.Pattern(3, PATH, roots=[0]), None),
    ],
)
def test_ways_to_write_a_pattern(pattern, roots):
    assert rc.count("house.csv", pattern, roots)["count"].tolist() == at_vertices(3, PATH)


def test_count_at_tuples_and_cycles():
    counts = rc.count("house.csv", "x-y-z", roots="x,z", induced=True)
    expected = brute.copies(5, EDGES, 3, PATH, [0, 2], induced=True)
    assert counts.rows == [(LABELS[u], LABELS[v]) for u, v in expected]
    assert counts["count"].tolist() == list(expected.values())
    assert counts.to_pandas().index.names == ["x", "z"]
    cycles = rc.cycles("house.csv", max_length=4, per="vertex")
    assert cycles.columns == ("C3", "C4")
    assert cycles.values.T.tolist() == [[1, 1, 1, 0, 0], [0, 1, 1, 1, 1]]
    assert rc.cycles("house.csv", 3, "edge")["C3"].tolist() == [1, 1, 1, 0, 0, 0]


def test_counts():
    counts = rc.census("house.csv", columns=["o3", "o0"])
    assert counts.columns == rc.census("house.csv", columns="o3,o0").columns == ("o3", "o0")
    assert (len(counts), "o3" in counts, "o1" in counts) == (5, True, False)
    assert np.asarray(counts).T.tolist() == [[1, 1, 1, 0, 0], [2, 3, 3, 2, 2]]
    assert counts.to_pandas().loc["left", "o0"] == 3
    assert counts.plot().get_yscale() == "log"
    counts.write("out.tsv", raw_labels=True)
    assert Path("out.tsv").read_bytes().startswith(b"vertex\to3\to0\nroof\t1\t2\n")
    parts = rc.census("cliques.g6", order=3).split()
    assert [part["o3"].tolist() for part in parts] == [[1] * 3, [3] * 4]

    class Data:
        edge_index, num_nodes = np.array([[0, 1, 1, 2], [1, 2, 0, 1]]), 3

    ordered = rc.census(Data(), order=3, per="arc").in_edge_index_order()
    assert ordered.rows == [(0, 1), (1, 2), (1, 0), (2, 1)]


def test_graphs_and_patterns():
    options = {"header": True, "size_line": False, "delimiter": ",", "encoding": "utf-8"}
    read = rc.read(path="house.csv", format="edges", ends=("source", 2), sheet=None, **options)
    for graph in (read, rc.Graph(labels=LABELS, edges=EDGES)):
        assert (graph.n, graph.m, graph.labels.tolist()) == (5, 6, LABELS)
        assert list(map(tuple, graph.edges.tolist())) == EDGES
    assert rc.Graph.from_edges(PATH, n=4).labels.tolist() == [0, 1, 2, 3]
    assert [graph.m for graph in rc.read_all("cliques.g6", format="graph6")] == [3, 6]
    pattern = rc.Pattern(3, [(2, 1), (0, 1)], [0, 1], True, "path", "xyz")
    assert (pattern.order, pattern.edges, pattern.roots) == (3, tuple(PATH), (0, 1))
    assert (pattern.name, str(pattern)) == ("path", "x-y-z")
    assert pattern == rc.Pattern(3, PATH, roots=(0, 1), per_edge=True)


def test_connection_matrices():
    graph = rc.read("house.csv")
    a = nx.to_numpy_array(nx.Graph(EDGES), range(5), dtype=int)
    k = rc.connection_matrix(graph, "triangle", rows=["a"], cols=["b"])
    assert k.matrix.toarray().tolist() == (a @ a * a).tolist()
    assert k.rows == k.cols == [(label,) for label in LABELS]
    assert k.row_tuples.tolist() == k.col_tuples.tolist() == [[v] for v in range(5)]
    assert (k.row_roots, k.col_roots, k.T.row_roots, k.pattern.order) == ((0,), (1,), (1,), 3)
    assert (k.graph, k.induced, k.vectorise().matrix.shape) == (graph, False, (12, 1))
    assert k.reroot(rows=["a"], cols=[]).matrix.toarray().ravel().tolist() == [1, 1, 1, 0, 0]
    edge = rc.connection_matrix(graph, "a-b", "a", "b")
    assert ((edge @ edge) * edge).matrix.toarray().tolist() == (a @ a * a).tolist()
    k.write("k.mtx", raw_labels=False)
    assert scipy.io.mmread("k.mtx").toarray().tolist() == (a @ a * a).tolist()
    assert Path("k.rows.csv").read_text().startswith("row,a\n1,roof\n")
    assert Path("k.cols.csv").read_text().startswith("col,b\n1,roof\n")
    k.write("k.csv")
    assert Path("k.csv").read_text().startswith("a,b,count\nroof,left,1\n")


def test_the_paper():
    formula = rc.formula("a-b-c-a", rows=["a"], cols=["b"])
    assert (str(formula), "A" in formula.latex()) == ("(A A) ∘ A", True)
    assert formula.evaluate(nx.complete_graph(3), memory="1G").sum() == 6
    graph, algebra = nx.petersen_graph(), rc.algebra
    assert algebra.evaluate(graph, ["C5", "C6"], "graph").values.tolist() == [[12, 10]]
    assert [len(algebra.names(per)) for per in ("arc", "vertex", "graph")] == [114, 72, 42]
    assert str(algebra.pattern("X021", per="arc")) == "a-b-c-e b-d"
    assert set(algebra.order_six(graph, "C6", roots=["a", "b"])["count"]) == {4}
    b, other = algebra.non_backtracking(graph).toarray(), np.arange(30) ^ 1
    assert algebra.matrix(graph, "B2").toarray().tolist() == (b @ b).tolist()
    assert algebra.reverse_rows(b).tolist() == b[other].tolist()
    assert algebra.reverse_columns(b).tolist() == b[:, other].tolist()
    assert algebra.binomial(np.array([4, 5]), 2).tolist() == [6, 10]
    assert algebra.gamma(graph, np.ones(30, int)).tolist() == [3] * 10
