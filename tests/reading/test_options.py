"""Directions, types, weights, labels and two modes, from every kind of source."""

import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import rootcount as rc
from rootcount.graph.graph import split
from rootcount.readers.tables import text as tables

KINDS = {"a": "kinase", "b": "T cell", "c": "kinase"}
ARCS = [("a", "b", "binds", 0.9), ("b", "a", "blocks", 0.2), ("c", "b", "binds", 0.5)]
TYPED = {arc[:3] for arc in ARCS}
EDGES = "from,to\na,b\nb,c\n"


def host():
    graph = nx.DiGraph()
    graph.add_nodes_from((name, {"kind": kind}) for name, kind in KINDS.items())
    graph.add_edges_from((a, b, {"link": link, "weight": weight}) for a, b, link, weight in ARCS)
    return graph


def arcs(graph, kind=None):
    rows = np.column_stack([graph.edges, graph.edges[:, ::-1]]).reshape(-1, 2)
    return set(map(tuple, graph.labels[rows[graph.marks.of_arcs(kind)]].tolist()))


def typed_arcs(graph):
    return {(*arc, kind) for kind in graph.marks.edge_types for arc in arcs(graph, kind)}


def kinds(graph):
    names = [graph.marks.vertex_types[code] for code in graph.marks.vertex_codes]
    return dict(zip(graph.labels.tolist(), names, strict=True))


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def as_xgmml(graph, path):
    def atts(data):
        return "".join(f'<att name="{name}" value="{value}"/>' for name, value in data.items())

    nodes = (f'<node id="{v}" label="{v}">{atts(data)}</node>' for v, data in graph.nodes.items())
    edges = (f'<edge source="{a}" target="{b}">{atts(d)}</edge>' for a, b, d in graph.edges.data())
    path.write_text(f'<graph directed="1">{"".join([*nodes, *edges])}</graph>')


def table(graph):
    return nx.to_pandas_edgelist(graph)


WITH_ATTRIBUTES = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "pajek": nx.write_pajek,
    "xgmml": as_xgmml,
    "node-link": as_json(nx.node_link_data),
    "cyjs": as_json(nx.cytoscape_data),
    "networkx": lambda graph, _: graph,
    "igraph": lambda graph, _: igraph.Graph.from_networkx(graph, vertex_attr_hashable="name"),
}
WITH_COLUMNS = {
    "csv": lambda graph, path: table(graph).to_csv(path, sep=";", decimal=","),
    "xlsx": lambda graph, path: table(graph).to_excel(path, engine="openpyxl"),
    "parquet": lambda graph, path: table(graph).to_parquet(path),
    "pandas": lambda graph, _: table(graph),
    "pairs": lambda graph, _: list(graph.edges.data()),
}


@pytest.fixture(params=[*WITH_ATTRIBUTES, *WITH_COLUMNS, "bulk"])
def source(request, tmp_path, monkeypatch):
    """The host in some form, and what gives its vertex types."""
    if request.param == "bulk":
        monkeypatch.setattr(tables, "BULK_BYTES", 0)
        monkeypatch.delattr(tables, "_by_row")
    write = (WITH_ATTRIBUTES | WITH_COLUMNS).get(request.param, WITH_COLUMNS["csv"])
    path = tmp_path / ("g.xlsx" if request.param == "xlsx" else "g")
    made = write(host(), path)
    return path if path.exists() else made, "kind" if request.param in WITH_ATTRIBUTES else KINDS


def test_directions_and_types(take, source):
    obj, types = source
    result = take(obj, directed=True, vertex_types=types, edge_types="link")
    assert (typed_arcs(result.graph), kinds(result.graph), result.assumptions) == (TYPED, KINDS, [])
    both_ways = TYPED | {(b, a, kind) for a, b, kind in TYPED}
    assert typed_arcs(take(obj, edge_types="link").graph) == both_ways


def test_a_least_weight_keeps_all_vertices(take, source):
    graph = take(source[0], directed=True, min_weight=0.5, edge_types="link", strict=True).graph
    assert typed_arcs(graph) == {("a", "b", "binds"), ("c", "b", "binds")}
    result = take(source[0], min_weight=0.6)
    assert (result.labels, result.edges) == (list("abc"), [("a", "b")])


def test_collections_keep_their_marks(take, source):
    obj, types = source
    both = take([obj, obj], directed=True, vertex_types=types, edge_types="link").graph
    # Graphs that were read already keep them unasked.
    for graph in split(both) + split(take(split(both), strict=True).graph):
        assert (typed_arcs(graph), kinds(graph)) == (TYPED, KINDS)


def test_an_unknown_attribute_is_named_beside_the_known(take, source):
    with pytest.raises(rc.InputError, match=r"no (attribute|column) 'colour'.*'link'"):
        take(source[0], edge_types="colour")
    with pytest.raises(rc.InputError, match=r"no attribute 'colour'.*Nor is there a file"):
        take(source[0], vertex_types="colour")


@pytest.mark.parametrize(
    ("content", "one_way", "both_ways"),
    [
        ("1 2\n3 2\n", [(1, 2), (3, 2)], []),
        ("% asym unweighted\n1 2\n", [(1, 2)], []),
        ("% sym unweighted\n1 2\n", [], [(1, 2)]),
        ("# Undirected graph\n1 2\n", [], [(1, 2)]),
        ("Source,Target,Type\n" + "1,2,Undirected\n" * 120 + "3,2,Directed\n", [(3, 2)], [(1, 2)]),
        ("1 pp 2 3\n", [(1, 2), (1, 3)], []),
        (",1,2,3\n2,0,0,0\n1,0,1,1\n3,1,0,0\n", [(1, 2)], [(1, 3)]),
        ("*Vertices 3\n*Arcs\n2 1\n*Edges\n2 3\n", [(2, 1)], [(2, 3)]),
        ("p sp 3 2\na 2 1 1\ne 2 3\n", [(2, 1)], [(2, 3)]),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n", [(2, 1)], []),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", [], [(2, 1)]),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n0\n0\n", [(2, 1)], []),
        ("3 2\n2\n1 3\n2\n", [], [(1, 2), (2, 3)]),
        ("A_\n", [], [(0, 1)]),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", [], [(1, 2)]),
        ('{"nodes": [{}, {}], "links": [{"source": 1, "target": 0}]}', [(1, 0)], []),
        (
            '{"directed": false, "nodes": [0, 1], "links": [{"source": 1, "target": 0}]}',
            [],
            [(0, 1)],
        ),
    ],
    ids=range(17),
)
def test_what_a_source_declares_undirected_is_an_arc_each_way(load, content, one_way, both_ways):
    expected = {*one_way, *both_ways, *(edge[::-1] for edge in both_ways)}
    assert arcs(load(content, directed=True).graph) == expected


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        (
            "a\tpp\tb\tc\na\tpd\tb\n",
            "interaction",
            {("a", "b", "pp"), ("a", "c", "pp"), ("a", "b", "pd")},
        ),
        ("a likes b\nb likes c\n", "2", {("a", "b", "likes"), ("b", "c", "likes")}),
        ("x,sign,y\na,+,b\nb,-,c\n", "sign", {("a", "b", "+"), ("b", "c", "-")}),
        ("a b 1\nb c -1\n", "weight", {("a", "b", "1"), ("b", "c", "-1")}),
        (",a,b\na,0,1\nb,-1,0\n", "weight", {("a", "b", "1"), ("b", "a", "-1")}),
        (
            '*Vertices 2\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "pays"\n1 2\n',
            "relation",
            {(1, 2, "likes"), (1, 2, "pays")},
        ),
        ("LEDA.GRAPH\nvoid\nstring\n-1\n2\n|{}|\n|{}|\n1\n1 2 0 |{x}|\n", "label", {(1, 2, "x")}),
    ],
    ids=range(7),
)
def test_edge_types_of_other_formats(load, content, name, expected):
    result = load(content, directed=True, edge_types=name, strict=True)
    assert (typed_arcs(result.graph), result.notes) == (expected, [])


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("*Network n\n*Vertices 2\n*Edges\n1 2\n*Partition role\n*Vertices 2\n7\n8\n", "role"),
        ("p edge 2 1\nn 2 8\nn 1 7\ne 1 2\n", "value"),
        ("2 1 10\n7 2\n8 1\n", "weight"),
        (
            '<graphml><key id="k" for="node" attr.name="t"><default>7</default></key><graph>'
            '<node id="1"/><node id="2"><data key="k">8</data></node></graph></graphml>',
            "t",
        ),
    ],
    ids=range(4),
)
def test_vertex_types_of_other_formats(load, content, name):
    assert kinds(load(content, vertex_types=name).graph) == {1: "7", 2: "8"}


def test_the_types_of_a_tu_collection(tmp_path):
    files = {
        "A": "3, 1\n2, 4\n",
        "graph_indicator": "2\n1\n2\n1\n",
        "node_labels": "5\n6\n7\n8\n",
        "edge_labels": "0\n1\n",
    }
    for name, content in files.items():
        (tmp_path / f"X_{name}.txt").write_text(content)
    graphs = rc.read_all(
        tmp_path, directed=True, vertex_types="node_labels", edge_types="edge_labels"
    )
    assert list(map(kinds, graphs)) == [{2: "6", 4: "8"}, {1: "5", 3: "7"}]
    assert list(map(typed_arcs, graphs)) == [{(2, 4, "1")}, {(3, 1, "0")}]


@pytest.mark.parametrize(
    "types",
    [
        KINDS | {"other": "x"},
        list(KINDS.values()),
        np.array(list(KINDS.values())),
        pd.Series(KINDS).iloc[::-1],
        pd.DataFrame(KINDS.items()),
    ],
    ids=range(5),
)
def test_vertex_types_in_python(load, types):
    assert kinds(load(EDGES, vertex_types=types).graph) == KINDS


def test_types_and_their_vertices_compare_as_text(load):
    graph = load("1 2\n2 3\n", vertex_types={"1": 4, 2: "4", 3: 4.0}).graph
    assert kinds(graph) == {1: "4", 2: "4", 3: "4"}


@pytest.mark.parametrize(
    "content",
    [
        b"a,kinase\nb,T cell\nc,kinase\n",
        b"gene;role\r\n\r\nc;kinase\r\n;\r\nb;T cell\r\na;kinase\r\nz;other\r\na;kinase\r\n",
        "Roles of a, b and c\nid\tlabel\ttype\na\tx\tkinase\nb\ty\tT cell\nc\tz\tkinase\n".encode(
            "utf-16"
        ),
        b'a kinase\rb "T cell"\rc kinase\r',
        b"type,vertex\nkinase,a\nT cell,b\nkinase,c\n",
        b",vertex,role\n0,a,kinase\n1,b,T cell\n2,c,kinase\n",
        b'"node" "class"\n"1" "a" "kinase"\n"2" "b" "T cell"\n"3" "c" "kinase"\n',
    ],
    ids=range(7),
)
def test_a_types_table_however_it_is_saved(load, tmp_path, content):
    (tmp_path / "types").write_bytes(content)
    result = load(EDGES, vertex_types=str(tmp_path / "types"))
    assert (kinds(result.graph), result.notes) == (KINDS, [])


def test_row_numbers_are_not_taken_for_the_vertices(load, tmp_path):
    (tmp_path / "types").write_text(",who,team\n0,2,7\n1,0,8\n2,1,9\n")
    assert kinds(load("0 1\n1 2\n", vertex_types=tmp_path / "types").graph) == {
        2: "7",
        0: "8",
        1: "9",
    }


@pytest.mark.parametrize(
    ("types", "message"),
    [
        ("a,x\n", "the vertex 'b' has no type in .*types, nor have 1 more"),
        ("a,x\nb,\nc,x\n", "the vertex 'b' has no type"),
        (
            "a,x\nb,y\nc,x\na,z\n",
            "line 4: the vertex 'a' has two types: 'z' here, and 'x' above",
        ),
        ("a x\nb T cell\nc x\n", "line 2: expected 2 cells"),
        ("a,x\nb,y,z\nc,x\n", "line 2: expected 2 cells"),
        ("x\ny\nx\n", "no row has a vertex of the graph"),
        ({"a": "x", "b": None, "c": "x"}, "the vertex 'b' has no type"),
        ({"a": ["x", "y"]}, "the vertex 'a' has two types"),
        (pd.Series(list("xyxz"), list("abca")), "the vertex 'a' has two types: 'x', 'z'"),
        (["x", "y"], "2 types for 3 vertices"),
        (list(KINDS.items()), "Make a dict"),
        (5, "takes the name of an attribute"),
    ],
    ids=range(12),
)
def test_faults_of_vertex_types(load, tmp_path, types, message):
    if isinstance(types, str):
        (tmp_path / "types").write_text(types)
        types = tmp_path / "types"
    with pytest.raises(rc.InputError, match=message):
        load(EDGES, vertex_types=types)


def test_the_departments_of_email_eu_core(shared):
    folder = shared / "directed"
    table = folder / "email-Eu-core.departments.csv"
    graph = rc.read(folder / "email-Eu-core.txt.gz", directed=True, vertex_types=table)
    assert (graph.n, len(arcs(graph)), 2 * graph.m - len(arcs(graph))) == (
        986,
        24_929,
        24_929 - 2 * 8_865,
    )
    assert kinds(graph) == dict(pd.read_csv(table, dtype={"department": str}).values)


def test_an_edge_without_a_type_is_told(load):
    result = load("from,to,link\na,b,x\nb,c,\n", edge_types="link")
    assert (result.graph.m, typed_arcs(result.graph)) == (2, {("a", "b", "x"), ("b", "a", "x")})
    assert "no type for 1 edge" in result.said


def test_reading_a_graph_again(take):
    graph = take(host(), directed=True, vertex_types="kind", edge_types="link").graph
    assert rc.read(graph) is graph
    retyped = rc.read(graph, vertex_types=list("xyz"))
    assert (typed_arcs(retyped), kinds(retyped)) == (TYPED, dict(zip("abc", "xyz", strict=True)))
    plain = take(graph, directed=False)
    assert (plain.graph.directed, kinds(plain.graph), plain.edges) == (
        False,
        KINDS,
        [("a", "b"), ("c", "b")],
    )
    assert "each edge is an arc each way" in take(plain.graph, directed=True).said
    with pytest.raises(rc.InputError, match="item 1 of the list is a Graph without directions"):
        rc.count([graph, plain.graph], "a->b")


@pytest.mark.parametrize(
    ("content", "options", "edges", "note"),
    [
        ("a,b,score,combined_score\n1,2,9,0.1\n2,3,0,0.9\n", {}, [(2, 3)], None),
        ("from,to,r\n1,2,0.1\n2,3,0.9\n", {}, [(2, 3)], None),
        ("from,to,p,r\n1,2,1,0.1\n2,3,0,0.9\n", {"weight": "r"}, [(2, 3)], None),
        ("from,to,weight\n1,2,NA\n2,3,1\n", {"where": "weight!="}, [(2, 3)], None),
        ("from;to;weight\n1;2;−0,7\n2;3;7e-1\n", {}, [(2, 3)], None),
        ("from;to;weight\n1;2;0\n2;3;1,234\n", {"decimal": "comma"}, [(2, 3)], None),
        ("1 2 {'w': 1, 'weight': 0.1}\n2 3 {'weight': 0.8}\n", {}, [(2, 3)], None),
        (
            "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 .3\n3 2 .3\n3 2 .3\n",
            {},
            [(3, 2)],
            None,
        ),
        ("3 2 1\n2 0\n1 0 3 1\n2 1\n", {"format": "metis"}, [(2, 3)], None),
    ],
    ids=range(9),
)
def test_which_weights_are_compared(load, content, options, edges, note):
    result = load(content, min_weight=0.5, **options)
    assert result.edges == edges
    assert note in result.said if note else not result.assumptions


@pytest.mark.parametrize("make", [np.array, sp.csr_array, pd.DataFrame])
def test_a_single_precision_weight_reaches_its_own_threshold(take, make):
    matrix = make(np.array([[0, 0.7, 0], [0.7, 0, 0.6], [0, 0.6, 0]], np.float32))
    assert take(matrix, min_weight=0.7).edges == [(0, 1)]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("1 2\n", {"min_weight": 1}, "found no weights"),
        ("from,to,p,r\n1,2,1,0.1\n", {"min_weight": 1}, "(?s)weight='p'.*weight='r'"),
        ("from,to,weight\n1,2,high\n", {"min_weight": 1}, "'high' is not a number"),
        ("from;to;weight\n1;2;1.200\n2;3;0,5\n", {"min_weight": 1}, "different decimal signs"),
        ("1 2 1\n", {"min_weight": float("nan")}, "must be a finite number"),
        ("1 2\n", {"directed": "no"}, "True or False"),
        ("1 2\n", {"edge_types": ["x"]}, "takes the name of an attribute"),
        ("1 2\n", {"labels": "name"}, "no attribute 'name'. They have none"),
        ("A_\n", {"two_mode": True}, "not from graph6"),
        ('graph [ node [ id 1 x "a" ] node [ id 2 x "a" ] ]', {"labels": "x"}, "vertex 2 repeats"),
        ('graph [ node [ id 1 x "a" ] node [ id 2 ] ]', {"labels": "x"}, "vertex 2 has no 'x'"),
        ('graph [ node [ id 1 x "a" ] node [ id 2 ] ]', {"vertex_types": "x"}, "2 has no type"),
    ],
)
def test_faults_of_options(load, content, options, message):
    with pytest.raises(rc.InputError, match=message):
        load(content, **options)


@pytest.mark.parametrize(
    ("name", "content", "options"),
    [
        ("g", "1 1\n1 3\n2 2\n2 3\n", {"two_mode": True}),
        ("g", "% bip unweighted\n% 4 2 3\n1 1\n1 3\n2 2\n2 3\n", {}),
        ("g", "Visits\n;1;2;3\n1;1;;1\n2;;1;1\n", {"two_mode": True}),
        (
            "g",
            "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 3\n2 2\n2 3\n",
            {"two_mode": True},
        ),
        (
            "g",
            "%%MatrixMarket matrix array real general\n2 3\n1\n0\n0\n1\n1\n1\n",
            {"two_mode": True},
        ),
        ("g.mtx", "2 3 4\n1 1\n1 3\n2 2\n2 3\n", {"two_mode": True}),
        ("g", '*Vertices 5 2\n1 "1"\n2 "2"\n3 "1"\n4 "2"\n5 "3"\n*Matrix\n1 0 1\n0 1 1\n', {}),
        ("g.alist", "3 2\n2 2\n1 1 2\n2 2\n1 0\n2 0\n1 2\n1 3\n2 3\n", {}),
        ("g.adjlist", "1 1 3\n2 2 3\n", {"two_mode": True}),
    ],
    ids=range(9),
)
def test_two_modes(load, name, content, options):
    result = load(content, name, strict=True, **options)
    assert result.labels == ["row:1", "row:2", "column:1", "column:2", "column:3"]
    assert sorted(result.graph.edges.tolist()) == [[0, 2], [0, 4], [1, 3], [1, 4]]
    assert kinds(result.graph) == {label: label.partition(":")[0] for label in result.labels}
    assert result.graph.marks.two_mode


def test_a_symmetric_matrix_in_two_modes_has_both_triangles(load):
    content = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n"
    assert sorted(load(content, two_mode=True).graph.edges.tolist()) == [[0, 2], [0, 3], [1, 2]]


def test_numbers_that_two_kinds_of_thing_share_ask(load, asks):
    assert asks(load, "user,item\n1,2\n2,3\n") == ["--two-mode", "--ends user,item"]
    assert load("user,item\n1,7\n2,8\n").graph.n == 4


def test_the_davis_women(take, tmp_path):
    davis = nx.davis_southern_women_graph()
    matrix = nx.bipartite.biadjacency_matrix(davis, davis.graph["top"], davis.graph["bottom"])
    named = pd.DataFrame(matrix.toarray(), davis.graph["top"], davis.graph["bottom"])
    named.to_csv(tmp_path / "matrix.csv")
    pairs = pd.DataFrame(np.argwhere(matrix.toarray()), columns=["woman", "event"])
    pairs.to_csv(tmp_path / "pairs.csv", index=False)
    for source in (davis, matrix, matrix.toarray(), named, pairs, *tmp_path.iterdir()):
        graph = take(source, two_mode=True).graph
        assert (graph.n, graph.m, rc.count(graph, "C4").values.tolist()) == (32, 89, [[341]])


@pytest.mark.parametrize("other", ["Liée", "liée.", "lie\u0301e"])
def test_types_that_differ_by_a_slip_are_told(load, other):
    result = load(f"from,to,link\na,b,liée\nb,c,{other}\n", edge_types="link")
    assert len(result.graph.marks.edge_types) == 2
    assert "two types" in result.said


@pytest.mark.parametrize("labels", ["abc", "xyz"])
def test_a_stray_word_in_the_first_row_of_a_matrix_is_named(load, labels):
    content = ",a,b,c\n{},#DIV/0!,1,2\n{},1,0,3\n{},2,3,0\n".format(*labels)
    with pytest.raises(rc.InputError, match="line 2: expected a number, but found '#DIV/0!'"):
        load(content, two_mode=True)


def test_what_a_spreadsheet_adds_to_a_matrix(load):
    totals = load(",a,b,c\nx,1,0,2\ny,0,1,1\nTotal,1,1,3\n", two_mode=True)
    assert (totals.graph.n, "left out 1 row of totals: 'Total'" in totals.said) == (5, True)
    remarks = load(",a,b,c,d,site\nx,1,0,2,0,wet\ny,0,1,1,3,dry\n", two_mode=True)
    assert (remarks.graph.m, "left out 1 column of text: 'site'" in remarks.said) == (5, True)


def test_a_types_table_without_the_sides_is_told_of_them(load, tmp_path):
    (tmp_path / "types").write_text("a,x\nb,y\nc,x\n")
    with pytest.raises(rc.InputError, match="labels are like 'from:a'"):
        load(EDGES, two_mode=True, vertex_types=tmp_path / "types")
