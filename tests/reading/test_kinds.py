"""Ordinary data that could become the wrong graph: each shared case, and another of its kind."""

import gzip
import io
import json
import re

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

import rootcount as rc
from rootcount.readers.tables import text as tables

GEXF = '<gexf><graph defaultedgetype="directed">{}<nodes>{}</nodes><edges>{}</edges></graph></gexf>'
NODES = '<node id="a"/><node id="b"/><node id="c"/>'
# For each shared file, one of its kind that gives the same figures.
SECOND = {
    "food_web.csv": "eater;alga;krill;cod;seal\nkrill;0,5;0;0;0\ncod;2;0;0;0\nseal;1;3;1;0\n"
    "orca;0;1;1;4\n",
    "no_row_names.csv": "ash\telm\toak\n3\t1\t0\n1\t4\t2\n0\t0\t5\n2\t0\t1\n",
    "remarks.csv": "site;ash;soil;elm;oak;remarks\nA;3;clay;1;0;\nB;1;sand;4;2;wet\nC;0;clay;0;5;\n"
    "D;2;peat;0;1;cut in May\n",
    "messages.txt": "from,to,sent\n1,2,1082040961000\n2,3,1082155839000\n3,1,1082414391000\n",
    "trade.csv": "row;i;k;j;v\n1;4;10111;8;0,5\n2;8;10111;12;1,5\n3;12;10111;4;2\n",
    "time_first.csv": "2021-03-01 9:00,454,640\n2021-03-01 9:20,640,939\n2021-03-02 9:00,939,454\n",
    "recipients.csv": "sender\trecipient\nann\tbob, cy\nbob\tcy\n",
    "shifts.txt": "-1,5,0,-1\n3,0,-1,1\n",
    "upper.txt": ",a,b,c,d\na,,,,\nb,1,,,\nc,1,1,,\nd,0,0,1,\n",
    "skew.mtx": "%%MatrixMarket matrix array real skew-symmetric\n3 3\n0.9\n-0.8\n0.7\n",
    "evidence.json": json.dumps(
        [{"SOURCE": "a", "source": a, "Target": "b", "target": b} for a, b in ("ab", "bc", "ca")]
    ),
    "upper_id.gml": 'graph [ node [ ID 1 id 0 LABEL "x" label "p" ] node [ id 1 label "q" Id 0 ] '
    'node [ id 2 label "r" ] node [ ID 3 Label "s" ] edge [ source 0 target 1 Source "a paper" ] '
    "edge [ Target 0 source 1 target 2 ] edge [ SOURCE 2 TARGET 3 ] ]",
    "typed_arcs.gexf": f'<graphml><graph edgedefault="directed">{NODES}'
    + "".join(f'<edge source="{a}" target="{b}" type="binds"/>' for a, b in ("ab", "ac", "bc"))
    + "</graph></graphml>",
    "dynamic.gexf": GEXF.format(
        '<attributes class="edge"><attribute id="3" title="weight"/></attributes>',
        NODES,
        '<edge source="a" target="b"><attvalues><attvalue for="3" value="9" end="2"/>'
        '<attvalue for="3" value="1" start="2"/></attvalues></edge>',
    ),
    "fortran.mtx": "0 1.0d+00 2.5D-01\n1.0D+00 0 1.0D+00\n2.5D-01 1.0D+00 0\n",
    "out.dynamic": "% sym dynamic\n1 3 -1 13\n1 2 1 10\n2 3 1 8\n2 3 -1 9\n2 3 1 11\n3 1 1 12\n",
    "relations.net": '*Vertices 3\n1 "a &quot;x&quot;"\n2 b\n3 c\n*Edges :1\n3 1\n'
    '*Arcslist :2 "helps"\n2 3\n*Matrix :1 "likes"\n0 1 0\n0 0 0\n0 0 0\n',
    "title.net": "Three monks,\nas seen in May\n*Network m\n*Vertices 3\n*Arcs\n1 2\n1 3\n2 3\n",
    "weight_default.gexf": GEXF.format(
        '<attributes class="edge"><attribute id="0" title="Weight"><default>5</default>'
        "</attribute></attributes>",
        NODES,
        '<edge source="a" target="b"/><edge source="b" target="c"><attvalues>'
        '<attvalue for="0" value="2"/></attvalues></edge>',
    ),
    "lattice.edgelist": "".join(
        f"{(('x', a), 0)},{(('x', b), 0)},2\n" for a, b in [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]
    ),
    "matching.graph": "v\t0\t2\nv\t1\t3\nv\t2\t3\nv\t3\t0\nv\t4\t0\n"
    "e\t0\t1\t0\ne\t0\t2\t0\ne\t1\t2\t0\ne\t2\t3\t0\ne\t3\t4\t0\n",
    "mining.lg": "t 0 3\nv 1 C\nv 2 C\nv 3 O\ne 1 2 1\ne 2 3 1\ne 3 1 2\n\n"
    "t 1 3\nv 1 C\nv 2 N\nv 3 C\ne 1 2 1\ne 2 3 1\n",
    "target.lad": "4\n7 2 1 2\n7 2 0 2\n8 3 0 1 3\n8 1 2\n",
    "no_id.gml": "graph [ node [ ] node [ id 1 ] node [ id 2 ] node [ id 3 ] "
    "edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 3 target 1 ] ]",
    "comment_labels.csv": "# oak, elm, fir, yew\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
}
# How each is read, where it needs options.
OPTIONS = {
    "food_web.csv": {"directed": True},
    "no_row_names.csv": {"two_mode": True},
    "remarks.csv": {"two_mode": True},
    "shifts.txt": {"two_mode": True, "format": "adjacency"},
    "skew.mtx": {"directed": True, "min_weight": 0.5},
    "evidence.json": {"directed": True},
    "typed_arcs.gexf": {"directed": True},
    "relations.net": {"edge_types": "relation"},
    "title.net": {"directed": True},
    "weight_default.gexf": {"min_weight": 3},
}


@pytest.fixture(params=["shared", "second"])
def content_of(request):
    if request.param == "second":
        return SECOND.get
    return lambda name: (request.getfixturevalue("shared") / "files/cases" / name).read_text()


@pytest.fixture
def case(content_of, load):
    """Reads a case under a name that says nothing."""
    return lambda name, **more: load(content_of(name), "download", **OPTIONS.get(name, {}), **more)


def cycles(result, length):
    found = nx.simple_cycles(nx.Graph(result.graph.edges.tolist()), length)
    return sum(len(cycle) == length for cycle in found)


def figures(result):
    return result.graph.n, result.graph.m, cycles(result, 3)


def arcs(result):
    graph = result.graph
    rows = np.column_stack([graph.edges, graph.edges[:, ::-1]]).reshape(-1, 2)
    return set(map(tuple, graph.labels[rows[graph.marks.of_arcs(None)]].tolist()))


def triads(result, name):
    return nx.triadic_census(nx.DiGraph(list(arcs(result))))[name]


def test_a_food_web_is_one_graph_on_its_rows_and_columns(case):
    result = case("food_web.csv")
    assert (result.graph.n, len(arcs(result)), triads(result, "030T")) == (5, 8, 4)


def test_a_published_food_web(shared, take):
    path = shared / "files/cases/FW_008.csv.gz"
    table = pd.read_csv(path, index_col=0)
    expected = {(a, b) for (a, b), value in table.stack().items() if value and a != b}
    for source in (path, table):
        result = take(source, directed=True)
        assert (result.graph.n, len(expected), arcs(result)) == (249, 3302, expected)


@pytest.mark.parametrize(
    "content",
    [
        ",1,2,3,4\n1,1,0,0,0\n2,1,1,0,0\n3,1,1,1,0\n",
        ",7,12,30\n12,1,0,0\n30,1,1,0\n41,1,1,1\n45,0,1,0\n",
        ",sp1,sp2,sp3,sp4\nsp1,1,0,0,0\nsp2,1,1,0,0\nsp3,1,1,1,0\n",
    ],
)
def test_serial_numbers_are_no_shared_labels(load, content):
    with pytest.raises(rc.InputError, match="two_mode=True"):
        load(content)
    assert load(content, two_mode=True).graph.n == 7
    assert load(content, format="adjacency").graph.n in (4, 5)


def test_shared_labels_far_down_a_matrix(load):
    rows = "".join(f"fish {i}x,1,0,1\n" for i in range(150))
    assert load(f",alga,krill,cod\n{rows}cod,0,1,0\n").graph.n == 153


@pytest.mark.parametrize("name", ["no_row_names.csv", "remarks.csv"])
def test_a_two_mode_matrix_without_row_names_or_with_remarks(case, content_of, take, name):
    frame = pd.read_csv(io.StringIO(content_of(name)), sep=None, engine="python")
    for result in (case(name), take(frame, two_mode=True)):
        assert (result.graph.n, result.graph.m, cycles(result, 4)) == (7, 8, 2)
        assert bool(re.search("left out .* of text: .*'remarks'", result.said)) == ("rem" in name)


@pytest.mark.parametrize(
    "content",
    [
        "user,movie,stars,age,seen\nann,Up,3,0,1\nbob,Up,0,40,2\ncy,Jaws,5,7,0\n",
        "user,item,a,b\n1,1,0,3\n1,2,2,0\n2,1,1,1\n",
        "x,y,rating,time\n1,1,0,3\n1,2,2,0\n2,1,1,1\n",
    ],
)
def test_two_mode_edges_with_more_columns_stay_edges(load, content):
    assert load(content, two_mode=True, unweighted=True).graph.m == 3


@pytest.mark.parametrize("option", [{"min_weight": 2}, {"weighted": True}, {"density": 0.5}])
def test_times_are_no_weights_unasked(case, option):
    with pytest.raises(rc.InputError, match=r"(?s)seems to hold times.*weight='(3|sent)"):
        case("messages.txt", **option)
    assert "weight" not in case("messages.txt").said
    assert case("messages.txt", min_weight=1082155839, weight="3").graph.m == 3


@pytest.mark.parametrize("name", ["trade.csv", "time_first.csv"])
def test_a_column_that_fills_the_table_is_no_end(case, name):
    result = case(name)
    assert figures(result) == (3, 3, 1)
    assert set(result.labels) in ({4, 8, 12}, {454, 640, 939})


@pytest.mark.parametrize(
    "content",
    [
        "2020 1 2\n2020 2 3\n2020 3 1\n",
        "2019 1 2\n2020 2 3\n2021 3 1\n",
        "0,a,b\n1,b,c\n2,c,a\n",
        "".join(f"{row + 10} {row % 3} {(row + 1) % 3}\n" for row in range(30)),
        "".join(f"7 {row % 3} {(row + 1) % 3}\n" for row in range(30)),
        "layer,i,j\n0,1,2\n0,2,3\n0,3,1\n",
        "e1,a,b\ne2,b,c\ne3,c,a\n",
        "a likes b\nb likes c\nc likes a\n",
        "a,1/2/2020,b,0.5\nb,1/3/2020,c,0.1\nc,1/3/2020,a,1\n",
        "id,p,q\n17,a,b\n4,b,c\n9,c,a\n",
    ],
)
def test_a_triangle_among_fillers(load, content):
    assert figures(load(content)) == (3, 3, 1)


@pytest.mark.parametrize(
    "content",
    [
        "1 2 5\n2 3 7\n3 1 4\n",
        "0 1 5\n0 2 3\n0 3 1\n",
        "".join(f"0 {leaf} {leaf % 7 + 1}\n" for leaf in range(1, 40)),
        "".join(f"{v} {v // 2} {v % 5 + 1}\n" for v in range(1, 40)),
        "hub,a,3\nhub,b,1\nhub,c,2\n",
        "node,parent,length\n1,0,2\n2,0,1\n3,1,3\n4,1,2\n5,2,1\n",
        "1 0 2\n2 0 1\n3 1 3\n4 1 2\n5 2 1\n",
        "2001 2002 1 2\n2002 2003 2 1\n2003 2001 2 2\n2003 2004 1 3\n2004 2001 2 4\n",
        # The top of a sorted table is a star.
        "".join(f"{a} {b} {b % 7 + 1}\n" for a in range(9) for b in range(a + 1, 190, 1)),
        "".join(f"500 {2 * b} {2 + 2 * (b * 7 % 100)}\n" for b in range(101))
        + "".join(f"{2 * a} {2 * a + 2} 1\n" for a in range(100)),
    ],
    ids=range(10),
)
def test_stars_and_trees_keep_their_first_columns(load, content):
    rows = [re.split("[ ,]", line) for line in content.splitlines() if "parent" not in line]
    assert [tuple(map(str, edge)) for edge in load(content).edges] == [tuple(r[:2]) for r in rows]


@pytest.mark.parametrize("as_frame", [False, True])
def test_row_numbers_before_a_large_sparse_graph(load, take, as_frame):
    edges = np.unique(np.random.default_rng(0).choice(30_000, (20_000, 2)), axis=0)
    table = pd.DataFrame(edges[edges[:, 0] < edges[:, 1]]).reset_index(names="")
    table.columns = range(3)
    result = take(table) if as_frame else load(table.to_csv(header=False, index=False))
    assert result.edges == list(zip(table[1], table[2], strict=True))


@pytest.mark.parametrize(
    "times", [pd.date_range("2020-01-01", periods=3), [1385982020, 1385982040, 1385982100]]
)
def test_times_before_the_ends_of_a_frame(take, times):
    table = pd.DataFrame({"when": times, "p": [454, 640, 939], "q": [640, 939, 454]})
    for source in (table, table.set_index("when"), pa.Table.from_pandas(table)):
        assert take(source).edges == [(454, 640), (640, 939), (939, 454)]


@pytest.mark.parametrize("content", ["7 1 2\n7 2 3\n7 3 1\n", "1,5,6\n2,6,8\n3,8,5\n"])
def test_a_few_rows_that_are_a_tree_or_a_triangle(load, asks, content):
    assert asks(load, content)[:2] == ["--ends 2,3", "--ends 1,2"]


def test_a_cell_that_lists_several_labels(case, take, asks):
    flags = asks(case, "recipients.csv", doubt="'bob[;,] ?cy' a list of labels")
    assert flags == ["--lists split", "--lists keep"]
    assert figures(case("recipients.csv", lists="split")) == (3, 3, 1)
    table = pd.DataFrame({"from": ["a", "b"], "to": ["b;c", None], "weight": [7, 8]})
    graph = take(table, lists="split", missing="skip", weighted=True).graph
    assert (graph.labels.tolist(), graph.marks.weights.tolist()) == (list("abc"), [7] * 4)


def test_the_base_matrix_of_a_code(case):
    assert "negative entries were taken as edges" in case("shifts.txt").said


def test_half_of_a_symmetric_matrix(case):
    result = case("upper.txt")
    assert figures(result) == (4, 4, 1)
    assert "half of a symmetric matrix loses nothing" in result.said
    assert "To keep the arrows" not in result.said


def test_a_skew_symmetric_matrix(case):
    assert arcs(case("skew.mtx")) == {(2, 1), (3, 2), (1, 3)}


def test_exact_keys_beat_those_in_another_case(case):
    assert triads(case("evidence.json"), "030C") == 1
    assert dict(nx.Graph(case("upper_id.gml").edges).degree) == {"p": 1, "q": 2, "r": 2, "s": 1}


def test_an_unknown_type_leaves_the_default_direction(case):
    assert triads(case("typed_arcs.gexf"), "030T") == 1


def test_a_weight_that_changes_in_time_is_a_repeat(case):
    assert "1 repeated edge" in case("dynamic.gexf").said
    assert case("dynamic.gexf", min_weight=5).graph.m == 1
    summed = case("dynamic.gexf", repeats="sum", weighted=True).graph
    assert summed.marks.weights.tolist() == [10, 10]


def test_a_type_of_a_vertex_that_changes_in_time_is_refused(load):
    values = '<attvalues><attvalue for="k" value="x"/><attvalue for="k" value="y"/></attvalues>'
    content = GEXF.format("", f'<node id="a">{values}</node>', "")
    assert load(content).labels == ["a"]
    with pytest.raises(rc.InputError, match="'k' of the vertex 'a' changes in time"):
        load(content, vertex_types="k")


def test_the_exponents_of_fortran(case):
    result = case("fortran.mtx", weighted=True)
    assert figures(result) == (3, 3, 1)
    assert sorted(result.graph.marks.weights.tolist()) == [0.25, 0.25, 1, 1, 1, 1]


def test_konect_removes_edges(case):
    result = case("out.dynamic")
    assert result.edges == [(1, 2), (2, 3)]
    assert "that KONECT removes" in result.said
    assert case("out.dynamic", weight="3").graph.m == 3


def test_a_signed_konect_file_keeps_its_negative_edges(load):
    assert load("% asym signed\n1 2 1\n2 3 -1\n").graph.m == 2


def test_a_relation_keeps_its_name(case):
    result = case("relations.net")
    assert (result.graph.marks.edge_types, result.labels[0]) == (("helps", "likes"), 'a "x"')


def test_pajek_below_a_title(case):
    assert triads(case("title.net"), "030T") == 1
    assert "line 1: left out" in case("title.net").said


def test_a_declared_default_weight(case):
    assert case("weight_default.gexf").edges == [("a", "b")]


def test_tuples_as_labels(case):
    assert figures(case("lattice.edgelist")) == (4, 5, 2)


@pytest.mark.parametrize("in_bulk", [False, True])
@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("data", [True, False, ["weight"]])
def test_a_lattice_as_networkx_writes_it(load, monkeypatch, in_bulk, delimiter, data):
    monkeypatch.setattr(tables, "BULK_BYTES", 0 if in_bulk else 10**9)
    lattice = nx.triangular_lattice_graph(3, 4, with_positions=False)
    nx.set_edge_attributes(lattice, 2, "weight")
    result = load("\n".join(nx.generate_edgelist(lattice, delimiter, data)))
    assert (result.edges, result.assumptions) == ([(str(a), str(b)) for a, b in lattice.edges], [])


def test_the_lines_of_subgraph_matching(case):
    result = case("matching.graph", vertex_types="label")
    marks = result.graph.marks
    assert figures(result) == (5, 5, 1)
    assert [marks.vertex_types[code] for code in marks.vertex_codes] == list("23300")


def test_the_lines_of_gspan(case):
    graph = case("mining.lg", edge_types="label").graph
    assert rc.count(graph, "triangle").values.tolist() == [[1], [0]]
    assert graph.marks.edge_types == ("1", "2")


def test_lad(case):
    assert figures(case("target.lad")) == (4, 4, 1)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g", "t 3 3\nv 0 0\nv 1 0\nv 2 0\ne 0 1\n", "declares 3 edges, but holds 1"),
        ("g", "t # 0\nv 0 0\ne 0 1\n", "line 3: an edge names '1'"),
        ("g.lad", "3\n1 1\n3 0 2\n1 1\n", "line 3: in LAD"),
        ("g.lad", "3\n1 1\n2 0 2\n", "declares 3 lines of LAD"),
        ("g.lad", "2\n1 1\n1 2\n", "line 3: there is no vertex 2"),
    ],
)
def test_faults_of_the_benchmarks_formats(load, name, content, message):
    with pytest.raises(rc.InputError, match=message):
        load(content, name)


def test_vertices_called_v_and_e_are_still_a_table(load):
    assert load("v e\ne t\nt v\n").graph.m == 3


def test_a_node_without_an_id(case):
    assert figures(case("no_id.gml")) == (4, 3, 1)


def test_labels_in_a_comment(case):
    assert case("comment_labels.csv").labels == ["oak", "elm", "fir", "yew"]
    assert case("comment_labels.csv", header=False).labels == [0, 1, 2, 3]


def test_a_comment_that_is_no_row_of_labels(load):
    assert load("# my adjacency matrix\n0 1 1\n1 0 1\n1 1 0\n").labels == [0, 1, 2]
    assert load("# source target weight\n0 1 1\n1 2 1\n2 0 2\n").edges == [(0, 1), (1, 2), (2, 0)]


def with_delimiter(content, delimiter):
    old = next(each for each in "\t;, " if each in content.splitlines()[-1])
    return content.replace(old, delimiter) if delimiter not in content else content


TABLES = [name for name in SECOND if name.endswith((".csv", ".txt", ".graph", ".lg", ".lad"))]
SAVINGS = {
    "utf-16": lambda content: content.encode("utf-16"),
    "bom and crlf": lambda content: content.replace("\n", "\r\n").encode("utf-8-sig"),
    "cr": lambda content: content.replace("\n", "\r"),
    "gzip": lambda content: gzip.compress(content.encode()),
    "empty rows": lambda content: "\n" + content.replace("\n", "\n\n"),
    "title": lambda content: "Data of the second study\n\n" + content,
    "tabs": lambda content: with_delimiter(content, "\t"),
    "semicolons": lambda content: with_delimiter(content, ";"),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_each_case_however_it_is_saved(content_of, load, saving):
    for name in TABLES if saving in ("tabs", "semicolons") else SECOND:
        content, options = content_of(name), OPTIONS.get(name, {})
        options = options | {"lists": "split"}
        if saving == "title" and name.endswith(".json"):
            with pytest.raises(rc.InputError, match="line 1: broken JSON"):
                load(SAVINGS[saving](content))
            continue
        plain, saved = load(content, **options), load(SAVINGS[saving](content), **options)
        assert (saved.graph.n, saved.graph.edges.tolist()) == (
            plain.graph.n,
            plain.graph.edges.tolist(),
        ), name


@pytest.mark.parametrize("ending", [".csv", ".tsv.gz"])
@pytest.mark.parametrize(
    "count",
    [
        lambda graph: rc.census(graph, 3),
        lambda graph: rc.census(graph, 3, "graph"),
        lambda graph: rc.census([graph, graph], 3),
        lambda graph: rc.count(graph, "triangle", roots="a"),
        lambda graph: rc.count(graph, "x-y", roots="x"),
        lambda graph: rc.count(graph, {"mine": "a-b"}, roots="a"),
    ],
)
def test_our_own_counts_are_no_graph(tmp_path, count, ending):
    count(nx.Graph(nx.karate_club_graph().edges)).write(tmp_path / f"counts{ending}")
    with pytest.raises(rc.InputError, match="holds counts that rootcount wrote"):
        rc.read(tmp_path / f"counts{ending}")


def test_counts_in_a_frame_are_no_graph_either():
    with pytest.raises(rc.InputError, match="holds counts"):
        rc.read(rc.census(nx.petersen_graph(), 3).to_pandas())


@pytest.mark.parametrize(
    "content",
    [
        "vertex,parent\n1,0\n2,0\n3,1\n",
        "vertex,department\n1,0\n2,0\n3,1\n",
        "graph,source,target\n0,1,0\n0,2,0\n0,3,1\n",
        "vertex,g1,g2,g3\ng1,0,1,1\ng2,1,0,1\ng3,1,1,0\n",
    ],
)
def test_a_table_that_only_resembles_counts(load, content):
    assert load(content).graph.m == 3


EDGES = pd.DataFrame(
    {"source": list("abca"), "target": list("bcab"), "n": [5, 6, 7, 8], "m": [6, 7, 9, 11]}
)


@pytest.mark.parametrize("names", [("source", "target"), ("p", "q")])
@pytest.mark.parametrize(
    "change",
    [
        lambda table, a, b: table.groupby([a, b]).sum(),
        lambda table, a, b: table.groupby([a, b]).size(),
        lambda table, a, b: table.groupby([a, b])["n"].mean(),
        lambda table, a, b: table.groupby([a, b]).agg(["sum", "max"]),
        lambda table, a, b: table.set_index(a),
        lambda table, a, b: table.set_index(a, drop=False),
        lambda table, a, b: table.set_index([a, b])[[]],
        lambda table, a, b: table.rename_axis("id"),
        lambda table, a, b: pd.concat({2020: table, 2021: table}, names=["year"]),
    ],
    ids=range(9),
)
def test_a_named_index_holds_ends(take, tmp_path, names, change):
    table = change(EDGES.rename(columns=dict(zip(EDGES, names, strict=False))), *names)
    pd.DataFrame(table).rename(columns=str).to_parquet(tmp_path / "edges.parquet")
    for source in (table, tmp_path / "edges.parquet"):
        assert arcs(take(source, directed=True)) == {("a", "b"), ("b", "c"), ("c", "a")}


def test_the_size_of_a_group_is_its_weight(take):
    sizes = EDGES.groupby(["source", "target"]).size()
    assert take(sizes, min_weight=2).edges == [("a", "b")]
    assert take(EDGES.set_index("source")["target"]).graph.m == 3


def test_a_stored_index_is_no_weight(take, tmp_path):
    EDGES[["source", "target"]].iloc[[2, 0, 3, 1]].to_parquet(path := tmp_path / "edges.parquet")
    with pytest.raises(rc.InputError, match="found no weights"):
        take(path, min_weight=2)
    EDGES[["source", "target", "n"]].iloc[[2, 0, 3, 1]].to_parquet(path)
    assert take(path, min_weight=7).edges == [("c", "a"), ("a", "b")]


def test_bytes_and_text_are_one_label(take, tmp_path):
    table = pa.table({"source": [b"a", b"b", "é".encode()], "target": ["b", "é", "a"]})
    parquet.write_table(table, tmp_path / "edges.parquet")
    for source in (tmp_path / "edges.parquet", table, table.to_pandas()):
        assert take(source).edges == [("a", "b"), ("b", "é"), ("é", "a")]


@pytest.mark.parametrize("kind", ["smiles", "sdf"])
def test_all_the_molecules_of_a_supplier(tmp_path, kind):
    chem = pytest.importorskip("rdkit.Chem")

    def supplier(*smiles):
        path = tmp_path / f"{len(smiles)}.{kind}"
        if kind == "smiles":
            path.write_text("".join(f"{each} name\n" for each in smiles))
            return chem.SmilesMolSupplier(str(path), titleLine=False)
        molecules = [chem.MolFromSmiles(each, sanitize=False) for each in smiles]
        path.write_text("".join(chem.MolToMolBlock(each) + "$$$$\n" for each in molecules))
        return chem.SDMolSupplier(str(path))

    sound = supplier("CCO", "C1CC1")
    for _ in range(2):
        assert rc.count(sound, "triangle").values.tolist() == [[0], [1]]
    with pytest.raises(rc.InputError, match=r"item 1 .*None"):
        rc.read(supplier("CC", "C(C)(C)(C)(C)C", "C"))


def test_the_type_of_a_one_hot_row_is_its_own(take):
    torch = pytest.importorskip("torch")
    data = pytest.importorskip("torch_geometric.data")
    index = torch.tensor([[0, 1], [1, 0]])
    hot = data.Data(edge_index=index, x=torch.eye(3)[[0, 2]])
    other = data.Data(edge_index=index, x=torch.eye(3)[[1, 1]])
    sparse = data.Data(edge_index=index, x=hot.x.to_sparse())
    batch = data.Batch.from_data_list([hot, other])
    for source in (hot, sparse, batch, [hot, other]):
        marks = take(source, vertex_types="x").graph.marks
        assert [marks.vertex_types[code] for code in marks.vertex_codes[:2]] == ["0", "2"]
    assert take(hot, vertex_types=sparse.x).graph.marks.vertex_types == ("0", "2")


@pytest.mark.parametrize("base", [0, 2**100])
def test_the_widest_integers_of_polars(take, base):
    polars = pytest.importorskip("polars")
    ends = {"source": [base + 1, base + 2], "target": [base + 2, base + 3]}
    result = take(polars.DataFrame(ends, dict.fromkeys(ends, polars.Int128)))
    assert [(int(a) - base, int(b) - base) for a, b in result.edges] == [(1, 2), (2, 3)]


def test_a_row_of_a_matrix_that_starts_like_a_comment(load):
    with pytest.raises(rc.InputError, match="line 3: expected a number, but found '#DIV/0!'"):
        load("bee,fly,moth,wasp\n3,1,0,2\n#DIV/0!,4,0,0\n0,2,5,1\n", two_mode=True)


def test_a_table_between_the_fences_of_markdown(load):
    assert figures(load("```csv\nfrom,to\na,b\nb,c\nc,a\n```\n")) == (3, 3, 1)


@pytest.mark.parametrize(
    "content",
    [
        "# bee,fly,moth,wasp\n3,1,0,2\n1,4,0,0\n0,2,5,1\n",
        "plant,bee,fly,moth,wasp,remarks\nrose,3,1,0,2\niris,1,4,0,0\nsage,0,2,5,1,late\n",
    ],
)
def test_two_modes_below_a_comment_or_beside_a_single_remark(load, content):
    result = load(content, two_mode=True)
    assert (figures(result), result.labels[3]) == ((7, 8, 0), "column:bee")


def test_frozensets_as_labels(load):
    quotient = nx.quotient_graph(nx.cycle_graph(6), [{0, 1}, {2, 3}, {4, 5}])
    assert figures(load("\n".join(nx.generate_edgelist(quotient)))) == (3, 3, 1)


def test_an_empty_column_of_ends_is_not_passed_over(load):
    with pytest.raises(rc.InputError, match="line 2: expected the two ends"):
        load("drug,disease,ward\nx,,3\ny,,4\n")
