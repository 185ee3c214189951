"""Files that a guess would read as another graph. Each is read rightly, asks, or is refused.

Every case runs on a file written here, and on the shared file of the same name if there is one.
"""

import io
import shutil
from itertools import combinations

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io

import rootcount as rc

HOST = nx.gnm_random_graph(14, 33, seed=4)
MATRIX = nx.to_numpy_array(HOST)
LOG = [edge for step in range(6) for edge in list(HOST.edges)[step::2]]


def lines(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def mat(variables, **options):
    scipy.io.savemat(stream := io.BytesIO(), variables, **options)
    return stream.getvalue()


def workbook(*rows):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


SPECIES = [f"Species {chr(97 + v)}" for v in HOST]
OWN = {
    "contacts.dat": lines((300 + 20 * (i // 2), *edge, "MED", "NUR") for i, edge in enumerate(LOG)),
    "multiplex.edges": lines(((1 + i // 33, *edge, 1) for i, edge in enumerate(LOG)), " "),
    "tissue.csv": "organ;kinase;substrate\nskin;P;Q\nskin;Q;R\nbone;R;P\nbone;S;T\n",
    "payments.csv": "slip\towner\tother\thow\n71\t3\t5\tcash\n72\t5\t8\tcard\n73\t8\t3\tcard\n",
    "unknown_header.csv": "eater;food\npike;roach\nheron;frog\n",
    "consumer_resource.csv": "Consumer\tResource\npike\troach\npike\tfrog\nheron\tfrog\n",
    "sized_or_not.txt": "3,2\n3,1\n1,2\n",
    "tail_head.csv": "tail\thead\n1\t2\n1\t3\n1\t4\n",
    "to_from.csv": "payee;payer;amount\nb;a;2\nc;a;9\n",
    "neo4j_admin.csv": ":TYPE,:END_ID,:START_ID\n" + lines(("KNOWS", *e) for e in HOST.edges),
    "neo4j_all.csv": "_id,name,_start,_end\n"
    + lines((v, SPECIES[v], "", "") for v in HOST)
    + lines(("", "", *edge) for edge in HOST.edges),
    "version4.mat": mat({"network": MATRIX, "name": "regions"}, format="4"),
    "connectogram.txt": "data\tdata\t7\t9\ndata\tdata\tV1\tV2\n7\tV1\t0\t3\n9\tV2\t3\t0\n",
    "A_HP_015.csv": '"","Number of flowers",p,q,r\n"Abundance""",0,9,9,9\nx,40,1,2,0\ny,12,3,1,1\n',
    "M_SD_026.csv": "\tTurdus a\tSitta b\tP c\nIlex d\t1\t0\t1\nRosa e\t1\t1\t0\nA f\t0\t0\t1\n",
    "Catlins.csv": lines([["", *SPECIES[:-2], *(f"{name} (larvae)" for name in SPECIES[-2:])]])
    + lines([name, *row.astype(int)] for name, row in zip(SPECIES, MATRIX, strict=True)),
    "totals.csv": "id;a;b;c;Sum\na;0;2;0;2\nb;2;0;3;5\nc;0;3;0;3\nGrand Total;2;5;3;10\n",
    "marked_column.csv": "site;ash;elm;oak;fir\nA;2;0;1;yes\nB;1;4;0;yes\nC;0;1;1;\n",
    "zero_rows.csv": "Source;Target;Weight\na;b;2\nb;c;0,5\nc;d;1\na;c;0\na;d;0,0\nb;d;0\n",
    "false_rows.csv": "from\tto\tinteracts\nx\ty\tTrue\nx\tz\tFalse\ny\tz\tTrue\n",
    "corr.csv": lines(np.corrcoef(np.random.default_rng(0).random((5, 9))).round(3), "\t"),
    "dist.csv": "0 2 inf inf\n2 0 1.5 inf\ninf 1.5 0 4\ninf inf 4 0\n",
    "no_weight.csv": "u;v;score\np;q;NA\nq;r;2\n",
    "pvalue.csv": "from,to,pvalue\np,q,1e-5\nq,r,0.01\nr,p,0.049\nr,s,0.05\ns,p,0.3\n",
    "systems.tsv": "bait,prey,Experimental System Type\n"
    "p,q,physical\nq,r,physical\nr,p,genetic\nr,s,physical\n",
    "thousands.tsv": 'from,to,weight\np,q,"3,400"\nq,r,701\nr,p,"12,000"\n',
    "r_na.csv": "from to\np q\nNA p\nNA q\n",
    "xl_na.csv": "from;to\np;q\n#N/A;p\n#N/A;q\n",
    "dash.tsv": "#ID(s) interactor A\tID(s) interactor B\nP1\tP2\n-\tP1\n-\tP2\n",
    "percent.csv": "source;target\nage;BMI\n%fat;age\n%fat;BMI\n",
    "case.csv": "tf\ttarget\nlexA\trecA\nrecA\tuvrA\nuvrA\tLexA\n",
    "nfd.csv": "from;to\nZo\xeb;Al\nAl;Bo\nBo;Zoe\u0308\n",
    "zero_width.csv": "from;to\nco\xadop;Al\nAl;Bo\nBo;\u200ecoop\n",
    "two_spaces.csv": "from;to\nvan Dam;Al\nAl;Bo\nBo;van\xa0 Dam\n",
    "float_ids.csv": "10.0\t20\n20.0\t30\n30.0\t10\n",
    "cp1251.csv": "from;to\nОмск;Уфа\nУфа;Сочи\nСочи;Омск\n".encode("cp1251"),
    "ymd.csv": "u v day\np q 20231229\nq r 20240102\n",
    "serial.csv": "from;to;time\np;q;44000,5\nq;r;44080\n",
    "no_time.csv": "from;to;calls\np;q;12\nq;r;3\n",
    "dotted.csv": "from;to;when\np;q;3.4.2021 9:00\nq;r;5.4.2021 10:30\n",
    "out.konect_cut": "% asym posweighted\n% 3 3 3\n1 2 4\n2 3 1\n",
    "snap_cut.txt": "# Undirected graph: g\n# Nodes: 3 Edges: 3\n1 2\n2 3\n",
    "cut.col": "c a colouring\np col 3 2\ne 1 2\n",
    "pajek_cut.net": "*Network n\n*Vertices 3\n1 x\n",
    "size_cut.txt": "5,9\n" + lines(list(combinations(range(1, 6), 2))[:7]),
    "formula.xlsx": workbook(["from", "to", "weight"], ["p", "q", 2], ["q", "r", "=C2*2"]),
    "stack_mask.mat": mat({"mask": np.ones((14, 14)), "all": np.dstack([MATRIX] * 3)}),
    "pajek_na.net": "*Vertices 2\n*Arcs\n1 2 NaN\n",
    "pajek_spaces.net": "*Vertices 2\n1 Homo sapiens 0.1 0.2 ic Red\n2 Bos taurus\n*Arcs\n1 2\n",
    "dir_true.gml": 'graph [ directed "True" node [ id 1 ] node [ id 2 ] node [ id 3 ] '
    "edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 1 target 3 ] ]",
    "foreign.graphml": '<graphml><graph><node id="a"/><node id="b"/><node id="c"/>'
    '<node xmlns="urn:other" id="z"/><x:edge source="a" target="z"/></graph></graphml>',
    "locator.graphml": '<graphml><graph><node id="a"><locator/></node></graph></graphml>',
}


@pytest.fixture(params=["own", "shared"])
def case(request, take, load):
    def case(name, **options):
        if request.param == "own":
            return load(OWN[name], name, **options)
        return take(request.getfixturevalue("shared") / "files/doubts" / name, **options)

    case.is_own = request.param == "own"
    return case


def figures(result):
    triangles = sum(nx.triangles(nx.Graph(result.edges)).values()) // 3
    return result.graph.n, result.graph.m, triangles


def arcs(result):
    graph = result.graph
    both = np.hstack([graph.edges, graph.edges[:, ::-1]]).reshape(-1, 2)
    return set(map(tuple, graph.labels[both[graph.marks.arrows]].tolist()))


OF_HOST = (14, 33, sum(nx.triangles(HOST).values()) // 3)


@pytest.mark.parametrize(
    ("name", "options", "own", "published"),
    [
        ("contacts.dat", {"ends": (2, 3)}, OF_HOST, (12, 30, 16)),
        ("multiplex.edges", {"ends": (2, 3)}, OF_HOST, (12, 30, 16)),
        ("tissue.csv", {"ends": (2, 3)}, (5, 4, 1), (5, 4, 1)),
        ("payments.csv", {"ends": (2, 3)}, (3, 3, 1), (4, 4, 1)),
        ("unknown_header.csv", {"header": True}, (4, 2, 0), (4, 2, 0)),
        ("Catlins.csv", {"by_position": True}, OF_HOST, (49, 110, 9)),
        ("neo4j_all.csv", {"missing": "skip"}, OF_HOST, (12, 30, 16)),
    ],
)
def test_read_rightly_or_asked_with_that_first(case, name, options, own, published):
    try:
        result = case(name)
    except rc.AmbiguityError as question:
        result = case(name, **question.choices[0].options)
    assert figures(result) == figures(case(name, **options)) == (own if case.is_own else published)


@pytest.mark.parametrize(
    ("name", "own", "published"),
    [
        ("consumer_resource.csv", (4, 3, 0), (4, 3, 0)),
        ("neo4j_admin.csv", OF_HOST, (18, 30, 0)),
        ("version4.mat", OF_HOST, (12, 30, 16)),
        ("totals.csv", (3, 2, 0), (3, 2, 0)),
        ("dist.csv", (4, 3, 0), (4, 3, 0)),
        ("dash.tsv", (2, 1, 0), (2, 1, 0)),
        *((f"{x}.csv", (3, 3, 1), (3, 3, 1)) for x in ("nfd", "zero_width", "two_spaces")),
        ("float_ids.csv", (3, 3, 1), (3, 3, 1)),
        ("foreign.graphml", (3, 0, 0), (3, 3, 1)),
    ],
)
def test_read_without_a_question(case, name, own, published):
    assert figures(case(name)) == (own if case.is_own else published)


@pytest.mark.parametrize(
    ("name", "options", "flags", "triangles"),
    [
        ("sized_or_not.txt", {}, "--size-line; --no-size-line", [0, 1]),
        ("zero_rows.csv", {}, "--where 'weight>0'; --unweighted", [0, 4]),
        ("false_rows.csv", {}, "--where interacts=true; --unweighted", [0, 1]),
        ("thousands.tsv", {"min_weight": 700}, "--decimal point; --decimal comma", [1, 0]),
        ("r_na.csv", {}, "--missing skip; --missing keep", [0, 1]),
        ("xl_na.csv", {}, "--missing skip; --missing keep", [0, 1]),
        ("percent.csv", {}, "--comments keep; --comments skip", [1, 0]),
        ("case.csv", {}, "--ignore-case; --keep-case", [1, 0]),
        ("M_SD_026.csv", {}, "--two-mode; --by-position", [0]),
        ("size_cut.txt", {}, "--size-line; --no-size-line", []),
        ("pvalue.csv", {"density": 0.3}, "--weight pvalue", [0]),
        ("pvalue.csv", {"min_weight": 0.05}, "--weight pvalue", [0]),
        ("ymd.csv", {"window": 7}, "--time-format %y%m%d; --time-format seconds", []),
        ("serial.csv", {"window": "7d"}, "--time-format excel; --time-format seconds", []),
        ("dotted.csv", {"window": "7d"}, "--time-format %d.%m.%y; --time-format %m.%d.%y", []),
    ],
)
def test_questions(case, asks, name, options, flags, triangles):
    assert "; ".join(asks(case, name, **options)).lower() == flags
    with pytest.raises(rc.AmbiguityError) as caught:
        case(name, **options)
    results = [case(name, **options, **choice.options) for choice in caught.value.choices]
    assert [figures(result)[2] for result in results[: len(triangles)]] == triangles


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        *((x, {}, "cut short") for x in ("out.konect_cut", "snap_cut.txt", "cut.col")),
        ("pajek_cut.net", {}, "cut short"),
        ("connectogram.txt", {}, "DSI Studio"),
        ("marked_column.csv", {"two_mode": True}, "line 2: expected a number, but found '(x|yes)'"),
        ("no_weight.csv", {"min_weight": 1}, r"(?s)is missing.*where=\['(weight|score)!='\]"),
        ("cp1251.csv", {}, "line 2: .*--encoding"),
        ("no_time.csv", {"window": "7d"}, "time='(msgs|calls)', time_format='seconds'"),
        ("formula.xlsx", {}, "has no stored value"),
        ("stack_mask.mat", {}, "which array is the graph"),
        ("pajek_na.net", {"weighted": True}, "is missing"),
        ("locator.graphml", {}, "a locator points to another file"),
        ("dash.tsv", {"strict": True}, "refuses to leave out 2 rows without two ends"),
        ("totals.csv", {"strict": True}, "refuses to leave out 1 row of totals"),
    ],
)
def test_refusals(case, name, options, message):
    with pytest.raises(rc.InputError, match=message):
        case(name, **options)


def test_names_give_the_direction(case, load):
    assert arcs(case("tail_head.csv", directed=True)) == {(1, 2), (1, 3), (1, 4)}
    assert arcs(case("to_from.csv", directed=True)) >= {("a", "b"), ("a", "c")}
    assert arcs(load("head,relation,tail\na,likes,b\n", directed=True)) == {("a", "b")}
    assert arcs(load("to_city,from_city\nb,a\n", directed=True)) == {("a", "b")}
    assert rc.count(case("dir_true.gml", directed=True).graph, "030C").values.item() == 0


def test_the_margins_of_a_web_are_no_species(case):
    result = case("A_HP_015.csv", two_mode=True)
    cycles = sum(len(cycle) == 4 for cycle in nx.simple_cycles(nx.Graph(result.edges), 4))
    assert (*figures(result)[:2], cycles) == ((5, 5, 1) if case.is_own else (10, 12, 6))


def test_a_square_web_keeps_its_species(case):
    labels = case("M_SD_026.csv", two_mode=True).labels
    assert [len(label.split()) for label in labels] == [2] * 6


def test_a_full_matrix_asks(case, asks):
    assert asks(case, "corr.csv")[-1] == "--unweighted"
    assert figures(case("corr.csv", unweighted=True)) == (5, 10, 10)


def test_conditions_on_published_columns(case):
    assert figures(case("pvalue.csv", where="pvalue<0.05"))[1:] == (3, 1)
    assert figures(case("systems.tsv", where="Experimental System Type=physical")) == (4, 3, 0)


def test_a_named_encoding(case):
    result = case("cp1251.csv", encoding="cp1251")
    assert figures(result) == (3, 3, 1)
    assert all("А" <= letter <= "я" for letter in "".join(result.labels))


def test_days_as_numbers(case):
    assert len(case("ymd.csv", window="7d").graph.names) == 1
    assert len(case("serial.csv", window="7d", time_format="excel").graph.names) == 12


def test_pajek_labels_without_quotes(case):
    assert case("pajek_spaces.net").labels[0] == "Homo sapiens"


@pytest.mark.parametrize("ending", ["csv", "csv.gz", "snappy.parquet"])
@pytest.mark.parametrize("has_header", [True, False])
def test_a_folder_of_parts_is_one_graph(take, tmp_path, ending, has_header):
    table, folder = pd.DataFrame(HOST.edges, columns=["src", "dst"]), tmp_path / "study" / "day"
    folder.mkdir(parents=True)
    (folder / "_SUCCESS").touch()
    for start in range(0, 44, 11):
        part, path = table[start : start + 11], folder / f"part-{start:05}-c000.{ending}"
        part.to_parquet(path) if "parquet" in ending else part.to_csv(
            path, index=False, header=has_header
        )
    assert (take(folder).graph.parts, figures(take(folder))) == (None, OF_HOST)
    shutil.copytree(folder, folder.with_name("night"))
    assert take(folder.parent).graph.names == ("day", "night")


def test_the_shared_folder_of_parts(take, shared):
    assert figures(take(shared / "files/doubts/parts")) == (12, 30, 16)


def test_rows_that_stack_leaves_without_a_value(take, asks):
    frame = pd.DataFrame(0.9 * MATRIX + 0.05, SPECIES, SPECIES)
    stacked = pd.Series(
        frame.where(frame > 0.5).to_numpy().ravel(), pd.MultiIndex.from_product([SPECIES] * 2)
    )
    assert asks(take, stacked) == ["--where 'weight>0'", "--unweighted"]
    assert figures(take(stacked, where="weight>0")) == OF_HOST


@pytest.mark.parametrize("weight", [2**63 - 1, 2**63, 2**64 + 1, -(2**63)])
@pytest.mark.parametrize(
    "form",
    [
        "u,v,weight\n1,2,{0}\n",
        ",a,b\na,0,{0}\nb,{0},0\n",
        "%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 {0}\n",
        "*Vertices 2\n*Edges\n1 2 {0}\n",
        lambda weight: nx.Graph([(1, 2, {"weight": weight})]),
        lambda weight: pd.DataFrame({"u": [1], "v": [2], "weight": [weight]}),
    ],
)
def test_whole_weights_are_exact_or_refused(load, take, weight, form):
    read = (
        (lambda **o: take(form(weight), **o))
        if callable(form)
        else lambda **o: load(form.format(weight), **o)
    )
    if abs(weight) < 2**63:
        assert (
            rc.count(read(weighted=True).graph, "a-b", weighted="product").values.item() == weight
        )
    else:
        with pytest.raises(rc.InputError, match=r"past 2\*\*63 - 1"):
            read(weighted=True)


def test_counts_are_not_written_over_their_input(tmp_path):
    (path := tmp_path / "g.csv").write_text(text := "a,b\nb,c\n")
    for source in path, rc.read(path), [path], tmp_path, rc.read(tmp_path / "*.csv"):
        with pytest.raises(rc.InputError, match=r"cannot write .*input"):
            rc.census(source, 3).write(path)
    assert path.read_text() == text


def test_labels_to_the_right_of_a_matrix_are_named_as_the_fault(load):
    with pytest.raises(rc.InputError, match="the last column labels the rows"):
        load("a,b,c,\n0,1.5,2,a\n1.5,0,0,b\n2,0,0,c\n")


def test_the_only_way_out_fails_and_the_first_fault_is_still_told(load):
    with pytest.raises(rc.InputError, match=r"one is empty\. With --missing skip: .* no edges"):
        load("time,source,target\n1,,a\n2,,b\n", window=1)
