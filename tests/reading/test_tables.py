"""Edge tables as people save them."""

import datetime
import re

import networkx as nx
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rootcount as rc
from rootcount.readers.tables import bulk
from rootcount.readers.tables import text as tables

EDGES = [("Zoë", "New York"), ("New York", "Na"), ("Na", "007"), ("007", "Zoë"), ("1e3", "7")]
CLEAN = "source,target\n" + "".join(f"{a},{b}\n" for a, b in EDGES)
BARE = CLEAN.partition("\n")[2]
PATH = [(1, 2), (2, 3), (3, 9)]
WORDS = [("a", "b"), ("b", "c"), ("c", "d")]


def table(header, row):
    return header + "\n" + "".join(row.format(*edge, i=i) + "\n" for i, edge in enumerate(EDGES))


SAME = {
    "clean": CLEAN,
    "no header": BARE,
    "bom": CLEAN.encode("utf-8-sig"),
    **{name: CLEAN.encode(name) for name in ("utf-16", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN[:-1],
    "dos end mark": CLEAN + "\x1a",
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": BARE.replace(",", "\t"),
    "bars": BARE.replace(",", " | "),
    "padded": table(" source , target ", " {} , {} "),
    "padded with weights": table("", "{}, {}, 2"),
    "quoted": table('"source","target"', '"{}","{}"'),
    "quoted and padded": table("", '"{}" , "{}"'),
    "quoted with spaces": table("from  to", ' "{}"\t "{}"'),
    "upper case": CLEAN.replace("source,target", "SOURCE,TARGET"),
    "title": "Interactions of May\n\n" + CLEAN,
    "title in a sheet": "Interactions,\n,\n" + CLEAN,
    "comments": "# a, b\n% c\n// d\n" + CLEAN + "# the end\n",
    "commented header": table("#score\tnode1\tnode2", "1\t{}\t{}"),
    "excel's hint": "sep=:\n" + CLEAN.replace(",", ":"),
    "empty rows": CLEAN.replace("\n", "\n\n,\n \n"),
    "empty columns": table("", ",{},{},,"),
    "extra columns": table("source,target,note", '{},{},"x; ""y"",\nz"'),
    "other columns": table("id,Target,kind,Source", "{i},{1},x,{0}"),
    "decimal commas": table("", "{};{};0,5"),
    "pandas index": table(",source,target", "{i},{},{}"),
    "r row names": table('"from" "to"', '"{i}" "{}" "{}"'),
    "biogrid": table(
        "#ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\t"
        "Official Symbol Interactor A\tOfficial Symbol Interactor B",
        "{i}\t1\t2\t{}\t{}",
    ),
    "cytoscape": table("SUID,interaction,shared name", "{i},pp,{} (interacts with) {}"),
}


@pytest.fixture(params=["by row", "in bulk"])
def either_reader(request, monkeypatch):
    if request.param == "in bulk":
        monkeypatch.setattr(tables, "BULK_BYTES", 0)


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize("form", SAME)
def test_same_as_a_clean_table(load, form):
    result = load(SAME[form])
    assert result.edges == EDGES
    assert result.labels == ["Zoë", "New York", "Na", "007", "1e3", "7"]
    assert result.assumptions == []


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("1 2\n2\t3\n  3   9 \n", PATH),
        ("1\t2\n2 3\n3\t9\n", PATH),
        ("% sym\n% 3 4 4\n1 2 5\n2 3 5\n3 9 5\n", PATH),
        ("# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t9\n", PATH),
        ("#u v\n1 2\n#4 5\n2 3 # why\n3 9\n", PATH),
        ("a b {}\nb c {'weight': 2, 'x': 1}\nc d {'weight': 2, 'x': 1}\n", WORDS),
        ("#a,#b\n#b,c\nc,#a\n", [("#a", "#b"), ("#b", "c"), ("c", "#a")]),
        ("Li, J;Ng, K\nNg, K;Wu, L\n", [("Li, J", "Ng, K"), ("Ng, K", "Wu, L")]),
        ("a,b,x;y\nb,c,x;y\nc,d,x;y\n", WORDS),
        ("a b\nb c\nfrom to\n", [*WORDS[:2], ("from", "to")]),
        ('5",6"\n6",x\n', [('5"', '6"'), ('6"', "x")]),
        ("a -> b\nb -> c\nc -> d\n", WORDS),
        ("s|1|A s|2|B\ns|2|B s|3|C\n", [("s|1|A", "s|2|B"), ("s|2|B", "s|3|C")]),
        ("a\tb\t1\nb\tc\t1\n" * 80 + "c\td 2\t1\n", [*WORDS[:2], ("c", "d 2")]),
        ("1 2 3\n2 3 1\n3 9 2\n9 1 1\n1 3 1\n", [*PATH, (9, 1), (1, 3)]),
        ("a,b,bait,prey\nb,c,prey,bait\nc,d,bait,prey\n", WORDS),
        ("u v\n1 2\n2 3\n3 9\n", PATH),
        ("x,y,w\na,b,1\nb,c,1\nc,d,1\n", WORDS),
        ("a,b,weight\na,b,1\nb,c,1\nc,d,1\n", WORDS),
        ("city_1,city_2\na,b\nb,c\nc,d\n", WORDS),
        ("Drug,Disease\na,b\nb,c\nc,d\n", WORDS),
        ("0,1\na,b\nb,c\nc,d\n", WORDS),
        (",0,1\n0,1,2\n1,2,3\n2,3,9\n", PATH),
        ("from,to\nfrom,x\n", [("from", "x")]),
        ("from,to\na,b\nfrom,to\nfrom,to\nb,c\nc,d\n", WORDS),
        ("a b 0,5\nb c 0,5\nc d 1,5\n", WORDS),
        ("1 2\t0.5\n2 3\t0.5\n3 9\t0.5\n", PATH),
        ("0.5 1 2\n0.2 2 3\n0.1 3 9\n", PATH),
        ("1,2\n2.0,3\n3,9.00\n", PATH),
        ("1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n3.000e+00 9.000e+00\n", PATH),
        ("u,v\nTP53,ATM\n", [("TP53", "ATM")]),
        ("P53,Q9\nP7,Q11\n", [("P53", "Q9"), ("P7", "Q11")]),
        (",a,b,c\na,0,1,1\nb,1,0,0\n", [("a", "b"), ("a", "c")]),
        ("from,to,x,y\n0,2,1,0\n2,0,3,0\n2,0,4,0\n0,2,4,0\n", [(0, 2)]),
        ("0 1\n", [(0, 1)]),
        ("0 1\n1 2\n", [(0, 1), (1, 2)]),
    ],
)
def test_read_without_doubt(load, content, edges):
    result = load(content)
    assert (result.edges, result.assumptions) == (edges, [])


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    ("content", "edges", "note"),
    [
        ("Links from source to target\n1 2\n2 3\n3 9\n", PATH, "line 1: left out"),
        ("My links\nu v\n1 2\n2 3\n3 9\n", PATH, "line 1: left out 'My links'"),
        ("The links of May\na b\nb c\nc d\n", WORDS, "as a title"),
        ("Links\na,b\nb,c\nc,d\n", WORDS, "as a title"),
        ("Date,May\nfrom,to\na,b\nb,c\nc,d\n", WORDS, "left out 'Date,May'"),
        ("Table 1, the links, final\na,b\nb,c\nc,d\n", WORDS, "as a title"),
        ("", [], "no edges"),
        ("source,target\n", [], "no edges"),
    ],
)
def test_what_was_left_out_is_told(load, content, edges, note):
    result = load(content)
    assert result.edges == edges
    assert re.search(note, result.said)


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    ("content", "doubt", "flags"),
    [
        ("x,y\na,b\nb,c\n", "line 1: is 'x,y' a header", "--header; --no-header"),
        ("node1 node2\nnode2 node3\n", "a header", "--header; --no-header"),
        ("a b x,y\nb c x,y,z\nc d x,y\n", "separates", "--delimiter space; --delimiter comma"),
        ("1 2\n2 3 4 5\n3 9\n", "line 2: .* 2 cells", "--format adjlist; --format edges"),
        ("a,b\nb,c\n#x,c\n", "line 3: is '#x,c' a row", "--comments keep; --comments skip"),
        ("u,v\na,b\n% fat,b\n", "line 3", "--comments keep; --comments skip"),
        ("5 1\n1 2\n2 3\nthe end\n", "line 4: .* found 'the'", "--format edges"),
        ("a,b\n\nb,-\n", "line 3: does the end '-'", "--missing skip; --missing keep"),
        ("1: 2\n2: 3\n", "'2:' a list", "--lists split; --lists keep"),
        ("a,b,NA\nb,c,1\n", "missing in 1 row", "--where '3>0'; --unweighted"),
        ("u,v,n\na,b,0\nb,c,-1\n", "is 0", "--where 'n!=0'; --unweighted"),
        ("site,plant,insect\nA,x,p\nA,y,q\nB,x,q\n", "which columns", "--ends site,plant"),
        ("1 2 3\n2 3 1\n3 1 2\n", "a matrix, or a list", "--format adjacency"),
        ("4 2\n0 1\n1 2\n", "a size line", "--size-line; --no-size-line"),
    ],
)
def test_a_doubt_is_a_question(load, asks, content, doubt, flags):
    assert "; ".join(asks(load, content, doubt=doubt)).startswith(flags)


@pytest.mark.parametrize(
    ("content", "options", "edges"),
    [
        ("x,y\na,b\n", {"header": True}, [("a", "b")]),
        ("from,to\na,b\n", {"header": False}, [("from", "to"), ("a", "b")]),
        ("1 2\n3 4\n", {"header": True}, [(3, 4)]),
        ("k,X,Y\n0,a,b\n", {"ends": "y,x"}, [("b", "a")]),
        ("Title\nk,X,Y\n0,a,b\n", {"ends": ("X", "Y")}, [("a", "b")]),
        ("a likes b\nb likes c\n", {"ends": "1,3"}, WORDS[:2]),
        ("a likes b\nb likes c\n", {"ends": (1, 3)}, WORDS[:2]),
        ("3 2\n1 2\n2 3\n", {"size_line": False}, [(3, 2), (1, 2)]),
        ("1 2\t3 4\n3 4\t5\n", {"delimiter": "tab"}, [("1 2", "3 4"), ("3 4", "5")]),
        ("from,to\nЯ,Ж\n".encode("cp1251"), {"encoding": "cp1251"}, [("Я", "Ж")]),
        ("1 2 3\n2 3\n4\n", {"format": "adjlist"}, [(1, 2), (1, 3), (2, 3)]),
        ("0 1\n1 0\n", {"format": "adjacency"}, [(0, 1)]),
    ],
)
def test_options_settle_the_doubt(load, content, options, edges):
    result = load(content, **options)
    assert (result.edges, result.assumptions) == (edges, [])


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("1 2\n\n3\n", {}, "line 3: expected the two ends"),
        ("1 2\r2 3\r3\r", {}, "line 3: expected the two ends"),
        ("from,to\na,b\nc,\n", {}, "line 3: expected the two ends"),
        ("\t2\n2\t3\n3\t1\n", {}, "line 1: expected the two ends"),
        ("1 2\n2 3\nthis is no edge\n3 4\n", {}, "line 3: .* not the usual 2 cells"),
        ("(1, 2)\n(2, 3)\n", {}, "line 1: expected the two ends"),
        ("0 1 1 0\n1 0 0 1\n1 0 0 0\n", {}, "two_mode=True"),
        ("0 1\n1 0\n1 1\n", {"format": "adjacency"}, "square, not 3 by 2"),
        ("0.5 1\n0.2 2\n", {}, "column 1 holds decimals"),
        ("hello\nworld\n", {}, "line 1: expected the two ends"),
        ("from,to\na,b\nb,c\nLi, J,c\n", {}, "line 4: expected at most 2 cells"),
        ('from,to\na,"b\nc,d\n', {}, "line 2: a quote is never closed"),
        ('from,to\na,"b\nc,d"\n', {}, "line 2: a label runs over several lines"),
        ("a,b\nb,c\x00\n", {}, "binary file"),
        ("é,é\né,b\n".encode() + b"\xe9,c\n", {}, "line 3: the text is not valid"),
        (",x,y\na,0,1\nb,1,0\nc,1,1\n", {}, "two_mode=True"),
        (",a,b,c\na,0,1,1\nb,1,0,x\nc,1,0,0\n", {}, "line 3: expected a number"),
        ("from,to\na,b\n", {"ends": "from,z"}, "no column 'z'.*'from', 'to'"),
        ("1 2\n", {"ends": "0,1"}, "no column '0'.* from 1 to 2"),
        ("1 2\n", {"ends": "1,1"}, "same column twice"),
        ("1 2\n", {"ends": "1"}, "two column names"),
        ("a b\nb c\n", {"size_line": True}, "line 1: expected a size line"),
        ("1 2\n", {"format": "nope"}, "unknown format"),
        ("1 2\n", {"encoding": "zip"}, "unknown encoding"),
        ("1 2\n", {"delimiter": "::"}, "cannot be a delimiter"),
        ("1 2\n", {"sheet": "x"}, "--sheet applies"),
        ("p edge 2 1\ne 1 2\n", {"ends": "1,2"}, "--ends applies"),
    ],
)
def test_errors(load, content, options, message):
    with pytest.raises(rc.InputError, match=message):
        load(content, **options)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le", "utf-16-be"])
def test_an_encoding_without_a_mark_must_be_named(load, encoding):
    with pytest.raises(rc.InputError, match=r"line 2: .*--encoding"):
        load(CLEAN.encode(encoding))
    assert load(CLEAN.encode(encoding), encoding=encoding).edges == EDGES


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("10 -3\n2 10\n", [-3, 2, 10]),
        (f"{2**70} 5\n5 -1\n", [-1, 5, 2**70]),
        (f"{2**63 - 1} {-(2**63)}\n", [-(2**63), 2**63 - 1]),
        *((f"7 1\n1 {odd}\n", ["7", "1", odd]) for odd in ("007", "+7", "-0", "0x7", "1e3", "٧")),
    ],
)
def test_labels_are_integers_only_if_all_are(load, content, labels):
    assert load(content).labels == labels


@pytest.mark.parametrize("odd", ["07", "-07", "+7", "-0", "0x7", "0X7"])
@pytest.mark.parametrize("place", range(8))
@pytest.mark.parametrize("delimiter", " ;")
def test_an_odd_integer_is_seen_anywhere_in_bulk(load, monkeypatch, odd, place, delimiter):
    monkeypatch.setattr(tables, "BULK_BYTES", 0)
    monkeypatch.setattr(bulk, "_BLOCK", 3)
    ends = ["11", "12", "12", "13", "13", "14", "14", "15"]
    ends[place] = odd
    edges = list(zip(ends[::2], ends[1::2], strict=True))
    assert load("\n".join(map(delimiter.join, edges)), header=False).edges == edges


def test_a_loop_is_dropped_and_its_vertex_kept(load):
    content = "0 1\n1 2\n2 0\n1 0\n2 2\n5 5\n0 1\n"
    result = load(content)
    assert (result.labels, result.edges) == ([0, 1, 2, 5], [(0, 1), (1, 2), (2, 0)])
    assert len(result.notes) == 1
    assert "graph.txt: dropped 2 loops and 1 repeated edge" in result.said
    with pytest.raises(rc.InputError, match="2 loops and 1 repeated edge, which --strict"):
        load(content, strict=True)


@pytest.mark.usefixtures("either_reader")
@pytest.mark.parametrize(
    ("content", "dropped"),
    [
        ("1 2 0.5\n2 3 1\n3 9 1.0\n", "1 weight"),
        ("from;to;Weight\n1;2;0,5\n2;3;1\n3;9;2\n", "2 weights"),
        ("1 2 {'weight': 3}\n2 3 {'weight': 1}\n", "1 weight"),
        ("Source,Target,Type\n1,2,Directed\n2,1,Directed\n2,3,Directed\n", "1 direction"),
        ("# Directed graph: x\n1 2\n2 3\n", "2 directions"),
    ],
)
def test_weights_and_directions(load, content, dropped):
    assert f"dropped {dropped};" in load(content).said


@pytest.mark.parametrize(
    ("name", "content", "labels", "m"),
    [
        ("g.in", "4 2\n0 1\n1 2\n", [0, 1, 2, 3], 2),
        ("g.in", "4 2\n1 2\n2 4\n", [1, 2, 3, 4], 2),
        ("g.in", "4 2\n1 2\n2 3\n", [0, 1, 2, 3], 2),
        ("g.mtx", "4 2\n1 2\n2 3\n", [1, 2, 3, 4], 2),
        ("g.mtx", "% x\n4 4 2\n1 2\n\n2 3\n% y\n", [1, 2, 3, 4], 2),
        ("g.in", "3 2\n10 20 0.5\n20 30 0.5\n", [10, 20, 30], 2),
        ("g.in", "3 2\na b\nb c\n", ["a", "b", "c"], 2),
        ("g.in", "3 0\n", [0, 1, 2], 0),
        ("g.in", "0 0\n", [], 0),
        ("g.in", "4 5\n0 1\n1 2\n2 0\n1 0\n2 1\n", [0, 1, 2, 3], 3),
    ],
)
def test_size_line(load, name, content, labels, m):
    is_unclear = name == "g.in" and content.startswith(("4 2", "3 0"))
    result = load(content, name, size_line=is_unclear or None)
    assert (result.labels, result.graph.m) == (labels, m)


@pytest.mark.parametrize("first", ["4 9", "4 3", "9 6"])
def test_a_size_line_that_does_not_fit_is_not_silently_an_edge(load, asks, first):
    content = f"{first}\n0 1\n1 2\n2 {10 if first == '9 6' else 3}\n1 0\n2 1\n0 2\n"
    assert asks(load, content) == ["--size-line", "--no-size-line"]
    assert load(content, size_line=True).graph.m == 4


@pytest.mark.parametrize(
    "content",
    [
        ",c,a,b\nc,0,1,0\na,1,0,1\nb,0,1,0\n",
        ", c, a, b\nc, 0, 1, 0\na, 1, 0, 1\nb, 0, 1, 0\n",
        "Title\ngene;c;a;b\na;1;;1\nb;;1;\nc;;1;\n",
        "\tC\tA\tB\nc\t0\t0.5\t0\na\t0.5\t0\t7\nb\t0\t7\t0\n",
        "c,a,b\n0,1,0\n1,0,1\n0,1,0\n",
        '"c" "a" "b"\n"c" 0 1 0\n"a" 1 0 1\n"b" 0 1 0\n',
    ],
)
def test_adjacency_table(load, content):
    result = load(content)
    assert result.labels == ["c", "a", "b"]
    assert sorted(map(sorted, result.edges)) == [["a", "b"], ["a", "c"]]


def test_adjacency_table_with_numbers_or_no_labels(load):
    assert load(",5,6,7\n5,0,1,0\n6,1,0,1\n7,0,1,0\n").edges == [(5, 6), (6, 7)]
    bare = load("0 1 0\n1 0 1\n0 1 0\n")
    assert bare.edges == [(0, 1), (1, 2)]
    assert load("0 1 2\n1 2 1\n2 0 1\n").edges == [(0, 1), (1, 2), (2, 0)]


@pytest.mark.parametrize(
    "write",
    [
        nx.write_edgelist,
        nx.write_weighted_edgelist,
        lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
        lambda graph, path: nx.to_pandas_edgelist(graph).to_excel(path, engine="openpyxl"),
        lambda graph, path: pd.DataFrame(graph.edges).to_csv(path, sep="\t"),
    ],
)
@pytest.mark.parametrize("make", [nx.karate_club_graph, nx.les_miserables_graph])
def test_tables_of_other_libraries(take, tmp_path, write, make):
    write(make(), tmp_path / "g.xlsx")
    assert take(tmp_path / "g.xlsx").edges == list(make().edges)


def test_workbook(take, asks, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this study"])
    sheet = book.create_sheet("links")
    for row in [["Table 1"], [], [None, "From", "To"], *([None, *edge] for edge in EDGES)]:
        sheet.append(row)
    for row in [(1.0, 2), (2, 3.0), (3, 9)]:
        (book["numbers"] if "numbers" in book else book.create_sheet("numbers")).append(row)
    path = tmp_path / "study.xlsx"
    book.save(path)

    assert asks(take, path) == ["--sheet links", "--sheet numbers"]
    assert take(path, sheet="links").edges == EDGES
    assert take(path, sheet="numbers").edges == PATH
    with pytest.raises(rc.InputError, match="no sheet is called 'x'"):
        take(path, sheet="x")

    book["numbers"].insert_rows(1)
    book["numbers"]["A1"], book["numbers"]["B1"] = "id", "age"
    sheet.append([None, "Na", datetime.datetime(2020, 9, 2)])
    book.save(path)
    assert take(path).edges == [*EDGES, ("Na", "2020-09-02")]


CELLS = [
    "1",
    "2",
    "30",
    "-4",
    "05",
    "0",
    "a",
    " a",
    "é",
    '"a"',
    '"b""c"',
    "",
    "#",
    "1.5",
    "nan",
    "x y",
]
ODD_LINES = ["", " ", "# c", "#c", "%", " # c", "from,to", '"', "1"]


@settings(max_examples=200)
@given(
    header=st.booleans(),
    delimiter=st.sampled_from([",", "\t", " ", "  ", "; "]),
    width=st.integers(2, 3),
    pool=st.lists(st.sampled_from(CELLS), min_size=1, max_size=4),
    odd=st.lists(st.sampled_from(ODD_LINES), max_size=1),
    random=st.randoms(use_true_random=True),
)
def test_both_readers_agree(load, header, delimiter, width, pool, odd, random):
    lines = [delimiter.join(random.choices([*pool, "1", "2"], k=width)) for _ in range(5)]
    lines[3:3] = odd
    lines[:0] = [delimiter.join(["from", "to", "weight"][:width])] * header
    outcomes = []
    for threshold in (0, 10**9):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(tables, "BULK_BYTES", threshold)
            try:
                result = load("\n".join(lines))
                outcomes.append((result.labels, result.edges, result.notes))
            except rc.InputError as error:
                outcomes.append(str(error))
    assert outcomes[0] == outcomes[1]


@pytest.mark.parametrize("line", ["{} {}", "{}\t {} 0.5 ", '"v{}","v{}"', "v{};v{};0,5"])
def test_a_large_table_is_read_in_bulk(load, monkeypatch, line):
    monkeypatch.delattr(tables, "_by_row")
    size = 100_000  # Several of PyArrow's blocks.
    content = "\n".join(line.format(i, i + 1) for i in range(size)) + "\n# the end\n"
    result = load(content)
    assert result.labels == [f"v{i}" if "v" in line else i for i in range(size + 1)]
    assert result.graph.edges.tolist() == [[i, i + 1] for i in range(size)]


def test_flags_beside_the_ends_do_not_make_a_matrix(load):
    edges = [(0, 1), (0, 2), (0, 3), (1, 0), (2, 0), (2, 3), (3, 0)]
    content = "".join(f"{a + 5} {b + 5} {a % 2} 0 {b % 2}\n" for a, b in edges)
    assert load(content).edges == [(5, 6), (5, 7), (5, 8), (7, 8)]
