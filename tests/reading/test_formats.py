"""Each format, on a triangle with a tail and an isolated vertex, and against other writers."""

import random

import igraph
import networkx as nx
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

import rootcount as rc

NUMBERS = [1, 2, 3, 4, 5]
NAMES = ["a", "b c", "d,e", "f", "g"]
WRITTEN = [(1, 0), (2, 1), (0, 2), (2, 3)]

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">
<edge source="b c" target="a"/>
<node id="a"/><node id="b c"/><node id="d,e"/><node id="f"/><node id="g"/>
<edge source="d,e" target="b c"/><edge source="a" target="d,e"/><edge source="d,e" target="f"/>
</graph></graphml>"""
GEXF = """<gexf xmlns="http://gexf.net/1.3"><graph><nodes>
<node id="1"/><node id="2"/><node id="3"/><node id="4"/><node id="5"/></nodes><edges>
<edge source="2" target="1"/><edge source="3" target="2"/><edge source="1" target="3"/>
<edge source="3" target="4"/></edges></graph></gexf>"""
XGMML = """<graph label="x" xmlns="http://www.cs.rpi.edu/XGMML">
<node id="11" label="a"/><node id="12" label="b c"/><node id="13" label="d,e"/>
<node id="14" label="f"/><node id="15" label="g"/>
<edge source="12" target="11"/><edge source="13" target="12"/><edge source="11" target="13"/>
<edge source="13" target="14"/></graph>"""
GML = """Creator "a [program]"
graph [ # five nodes
node [ id 9 label "a" graphics [ id 3 ] ] node [ id 8 label "b c" ] node [ id 7 label "d&#44;e" ]
node [ id 6 label "f" ] node [ id 5 label "g" ]
edge [ source 8 target 9 ] edge [ source 7 target 8 ] edge [ source 9 target 7 ]
edge [ source 7 target 6 ] ]"""
PAJEK = (
    '*Vertices 5\n1 a 0.1 0.2\n2 "b c"\n3 "d,e"\n4 f\n5 "g"\n*Arcs\n*Edges\n2 1\n3 2\n1 3\n3 4\n'
)
LEDA = (
    "#header\nLEDA.GRAPH\nstring\nvoid\n-2\n5\n|{a}|\n|{b c}|\n|{d,e}|\n|{f}|\n|{g}|\n"
    "4\n2 1 0 |{}|\n3 2 0 |{}|\n1 3 0 |{}|\n3 4 0 |{}|\n"
)
MTX = "%%MatrixMarket matrix coordinate pattern symmetric\n% x\n5 5 4\n2 1\n3 2\n1 3\n3 4\n"
DIMACS = "c x\np edge 5 4\ne 2 1\ne 3 2\ne 1 3\ne 3 4\n"
METIS = "% x\n5 4\n2 3\n1 3\n1 2 4\n3\n\n"
IN_TURN = [(0, 1), (0, 2), (1, 2), (2, 3)]

# Format, ending, content, labels, edges.
SAMPLES = [
    ("graphml", ".graphml", GRAPHML, NAMES, WRITTEN),
    ("gexf", ".gexf", GEXF, NUMBERS, WRITTEN),
    ("xgmml", ".xgmml", XGMML, NAMES, WRITTEN),
    ("gml", ".gml", GML, NAMES, WRITTEN),
    ("pajek", ".net", PAJEK, NAMES, WRITTEN),
    ("pajek", ".NET", "*vertices 5\n*Edgeslist\n1 2 3\n2 3\n3 4\n5\n", NUMBERS, IN_TURN),
    ("pajek", ".paj", f"*Network x\n{PAJEK}*Partition y\n*Vertices 5\n1\n1\n", NAMES, WRITTEN),
    ("leda", ".gw", LEDA, NAMES, WRITTEN),
    ("mtx", ".mtx", MTX, NUMBERS, WRITTEN),
    ("mtx", ".mtx", MTX[1:], NUMBERS, WRITTEN),
    ("dimacs", ".clq", DIMACS, NUMBERS, WRITTEN),
    ("metis", ".graph", METIS, NUMBERS, IN_TURN),
    ("metis", ".graph", METIS[:-1], NUMBERS, IN_TURN),
    (
        "metis",
        ".graph",
        "5 4 11\n7 2 1 3 1\n7 1 1 3 1\n7 1 1 2 1 4 1\n7 3 1\n7\n",
        NUMBERS,
        IN_TURN,
    ),
    ("sif", ".sif", "a\tpp\tb c\td,e\nb c\tpd\td,e\nd,e\tpp\tf\ng\n", NAMES, IN_TURN),
    ("graph6", ".g6", "Dx?\n", [0, 1, 2, 3, 4], IN_TURN),
]
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=[sample[0] for sample in SAMPLES])


@each_sample
@pytest.mark.parametrize("known_by", ["name", "content", "option", "windows"])
def test_rows_are_in_the_order_written(load, sample, known_by):
    kind, ending, content, labels, edges = sample
    if known_by == "windows":
        content = content.replace("\n", "\r\n").encode("utf-16")
    name = "graph" + (ending if known_by == "name" else ".txt")
    result = load(content, name, format=kind if known_by == "option" else None)
    assert result.labels == labels
    assert list(map(tuple, result.graph.edges.tolist())) == edges
    assert result.notes == []
    assert result.graph.parts is None


@each_sample
@settings(max_examples=40)
@given(data=st.data())
def test_damage_gives_a_valid_graph_or_a_clear_error(load, sample, data):
    _, ending, content, _, _ = sample
    start = data.draw(st.integers(0, len(content)))
    stop = start + data.draw(st.sampled_from([0, 1, 2, 7, 1000]))
    patch = data.draw(st.sampled_from(["", "\n", "0", "9" * 30, '"', "-", "]", " ", "é", "*", "."]))
    try:
        graph = load(content[:start] + patch + content[stop:], "graph" + ending).graph
    except (rc.InputError, rc.LimitError) as error:
        message = getattr(error, "doubt", str(error))
    else:
        assert rc.Graph(graph.labels, graph.edges, graph.parts).m == graph.m
        return
    assert "graph" + ending in message
    assert "\n" not in message


@pytest.mark.parametrize(
    ("name", "write", "first"),
    [
        ("g.graphml", nx.write_graphml, 0),
        ("g.gexf", nx.write_gexf, 0),
        ("g.gml", nx.write_gml, 0),
        ("g.net", nx.write_pajek, 0),
        ("g.g6", nx.write_graph6, 0),
        ("g.adjlist", nx.write_adjlist, 0),
        ("g.mtx", lambda g, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(g)), 1),
        ("g.mtx", lambda g, path: scipy.io.mmwrite(path, nx.to_numpy_array(g)), 1),
        ("g.mtx", lambda g, p: scipy.io.mmwrite(p, nx.to_numpy_array(g), symmetry="general"), 1),
        ("g.csv", lambda g, path: nx.to_pandas_adjacency(g).to_csv(path), 0),
        ("g.gw", lambda g, p: igraph.Graph(70, list(g.edges)).write_leda(str(p), None, None), 1),
        ("g.net", lambda g, path: igraph.Graph(70, list(g.edges)).write_pajek(str(path)), 1),
        ("g.gml", lambda g, path: igraph.Graph(70, list(g.edges)).write_gml(str(path)), 0),
    ],
)
def test_files_of_other_libraries(take, tmp_path, name, write, first):
    graph = nx.gnm_random_graph(70, 90, seed=1)
    write(graph, tmp_path / name)
    result = take(tmp_path / name)
    assert result.labels == [first + vertex for vertex in graph]
    assert sorted(map(sorted, result.graph.edges.tolist())) == sorted(map(sorted, graph.edges))
    assert result.notes == []


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
def test_what_is_dropped_is_counted(take, tmp_path, write):
    graph = nx.MultiDiGraph([(0, 1), (1, 0), (1, 2), (1, 2), (3, 3)])
    graph.add_edge(2, 3, weight=2.5)
    write(graph, tmp_path / "g")
    result = take(tmp_path / "g")
    assert result.edges == [(0, 1), (1, 2), (2, 3)]
    assert "dropped 1 loop, 1 repeated edge, 2 directions and 1 weight;" in result.said


def test_a_stored_zero_is_no_edge(load):
    result = load("%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 7\n2 1 7\n2 3 0\n")
    assert (result.labels, result.edges) == ([1, 2, 3], [(1, 2)])


def test_pajek_matrix(load):
    assert load("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n").edges == [(1, 2), (2, 3)]


def test_repeated_names_do_not_merge_vertices(load):
    result = load('*Vertices 2\n1 "x"\n2 "x"\n*Edges\n1 2\n')
    assert result.edges == [(1, 2)]
    assert "repeated" in result.said


def test_a_cycle_in_metis_is_known_by_its_name(load):
    result = load("4 4\n2 4\n1 3\n2 4\n1 3\n", "cycle.graph")
    assert result.edges == [(1, 2), (1, 4), (2, 3), (3, 4)]


def test_an_edge_list_called_graph(load):
    assert load("1 2\n2 3\n3 4\n", "path.graph").edges == [(1, 2), (2, 3), (3, 4)]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g", MTX.replace("3 4\n", "3 6\n"), "line 7: there is no vertex 6"),
        ("g", MTX.replace("3 4\n", "3 0\n"), "line 7: there is no vertex 0"),
        ("g", MTX.replace("3 2\n", "3 x\n"), "line 5: expected 2 numbers"),
        ("g", MTX.replace("3 4\n", ""), "line 3: the file declares 4 entries, but holds 3"),
        ("g", MTX.replace("5 5", "5 6"), "line 3: a symmetric matrix must be square"),
        ("g", DIMACS.replace("e 3 4", "e 3"), "line 6: expected an edge"),
        ("g", DIMACS.replace("e 3 4\n", ""), "line 2: the file declares 4 edges"),
        ("g.graph", METIS.replace("1 2 4", "1 2 5"), "line 5: vertex 3 lists 5"),
        ("g.graph", METIS.replace("5 4", "9 4"), "line 2: the file declares 9 vertices"),
        ("g.graph", f"{10**20} 1\n{10**19}\n1 2\n", "line 1: the file declares"),
        ("g", PAJEK.replace("3 4", "3 9"), "line 12: there is no vertex 9"),
        ("g", PAJEK.replace("*Arcs\n*Edges\n", ""), "line 7: vertex 2 is listed twice"),
        ("g", PAJEK + PAJEK, "line 13: .* one network"),
        ("g", LEDA.replace("|{g}|\n", ""), "line 6: the file declares 5 vertices"),
        ("g", GML[:-1], "line 2: .* never closed"),
        ("g", GML.replace("target 6", "target 1"), "line 6: an edge names '1'"),
        ("g", GML.replace("id 5", "id 6"), "line 4: a second node"),
        ("g", GRAPHML[:-12], "line 6: broken XML"),
        ("g", GRAPHML.replace(' target="f"', ""), "line 5: an edge lacks"),
        ("g", GRAPHML.replace("<edge ", "<hyperedge ", 1), "line 3: hyperedges"),
        ("g.sif", "a pp b\nc d\n", "line 2: expected 'source type target'"),
        ("g.g6", "Bw\n\nC~~\n", "line 3: its length"),
        ("g.g6", "Bw\nB!\n", "line 2: a character outside"),
        ("g.g6", "Bw\nB~\n", "line 2: its last character"),
        ("g", "<!DOCTYPE html>\n<html><body>Not found</body></html>", "line 2: .*'html'"),
        ("g", "digraph G {\na -> b\n}", "DOT"),
        ("g", "version https://git-lfs.github.com/spec/v1\nsize 5\n", "Git LFS"),
    ],
)
def test_errors_name_the_line(load, name, content, message):
    with pytest.raises(rc.InputError, match=message):
        load(content, name)


def test_graph6_collection_equals_networkx(tmp_path):
    sizes = [0, 1, 2, 62, 63, 64, 130, *random.Random(1).choices(range(12), k=50)]
    graphs = [nx.gnp_random_graph(n, 0.4, seed=n) for n in sizes]
    (tmp_path / "all").write_bytes(b"".join(map(nx.to_graph6_bytes, graphs)))
    found = rc.read_all(tmp_path / "all")
    assert [graph.labels.tolist() for graph in found] == [list(graph) for graph in graphs]
    assert [sorted(map(tuple, graph.edges.tolist())) for graph in found] == [
        sorted(graph.edges) for graph in graphs
    ]


def write_tu(folder, edges, owners):
    folder.mkdir(exist_ok=True)
    (folder / "X_A.txt").write_text(edges)
    (folder / "X_graph_indicator.txt").write_text(owners)


@pytest.mark.parametrize("given", ["raw", "raw/X_A.txt", "."])
def test_tu_collection(tmp_path, given):
    write_tu(tmp_path / "raw", "5, 2\n2, 5\n1, 3\n3, 1\n", "1\n3\n1\n2\n3\n")
    graphs = rc.read_all(tmp_path / given, strict=True)
    assert [graph.labels.tolist() for graph in graphs] == [[1, 3], [4], [2, 5]]
    assert [graph.edges.tolist() for graph in graphs] == [[[0, 1]], [], [[1, 0]]]


def test_tu_errors(tmp_path):
    with pytest.raises(rc.InputError, match="a folder must hold one TU collection"):
        rc.read(tmp_path)
    write_tu(tmp_path, "1, 2\n2, 3\n", "1\n1\n2\n")
    with pytest.raises(rc.InputError, match=r"X_A\.txt, line 2: this edge joins two"):
        rc.read(tmp_path)
