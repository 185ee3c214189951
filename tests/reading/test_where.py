"""`where` keeps the edges that meet conditions, and one column of a tensor serves as types."""

from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import rootcount as rc
from rootcount.readers.tables import text as tables

TABLE = pd.DataFrame(
    {
        "from": list("abcde"),
        "to": list("bcdea"),
        "p value": [0.01, 0.05, None, 0.2, 1e-9],
        "System Type": ["physical", "genetic", "physical", None, "a=b"],
        "seen": ["2024-01-31", "2024-02-01", "2023-12-01", "2024-06-01", "2024-02-01"],
        "weight": [1, 2, 3, 4, 5],
    }
)


@pytest.fixture(params=["file", "bulk", "frame", "networkx", "graphml"])
def source(request, tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "BULK_BYTES", 0 if request.param == "bulk" else 10**9)
    rows = ({k: v for k, v in row.items() if pd.notna(v)} for row in TABLE.to_dict("records"))
    graph = nx.DiGraph((row.pop("from"), row.pop("to"), row) for row in rows)
    if request.param == "graphml":
        nx.write_graphml(graph, tmp_path / "g")
    else:
        TABLE.to_csv(tmp_path / "g", sep=";", decimal=",", index=False)
    return {"frame": TABLE, "networkx": graph}.get(request.param, tmp_path / "g")


@pytest.mark.parametrize(
    ("where", "sources"),
    [
        ("p value<0.05", "ae"),
        (" P_value <= 0.05 ", "abe"),
        ("p value!=0.2", "abe"),
        ("p value=", "c"),
        ("System Type=physical", "ac"),
        ("System Type==a=b", "e"),
        ("System Type!=physical", "bde"),
        ("seen>=2024-02-01", "bde"),
        (["weight>1", "weight<5", "p value!="], "bd"),
        ("System Type=__import__('os')", ""),
    ],
)
def test_conditions(take, source, where, sources):
    result = take(source, where=where, directed=True)
    assert ("".join(a for a, _ in result.edges), sorted(result.labels)) == (sources, list("abcde"))


def test_conditions_come_before_the_options_of_weights(take, source):
    assert take(source, where="System Type=physical", density=0.1).edges == [("c", "d")]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("weight", "takes a column, one of"),
        ("colour=red", "no (column|attribute) 'colour'"),
        ("System Type<3", "is not a number"),
        ("weight<heavy", "compares numbers or dates"),
        ("System Type=Physical", "(?s)is 'physical' the 'Physical'.*ignore_case=True"),
    ],
)
def test_faulty_conditions(take, source, where, message):
    with pytest.raises(rc.InputError, match=message):
        take(source, where=where)


def test_a_condition_on_the_entries_of_a_matrix_or_a_column_by_number(take, load):
    matrix = np.array([[0, 0.7, 0.2], [0.7, 0, 0.6], [0.2, 0.6, 0]], np.float32)
    assert take(matrix, where="weight>=0.7").edges == [(0, 1)]
    assert load("a b binds\nb c blocks\n", where="3=blocks").edges == [("b", "c")]


def types_of(graph):
    return "".join(graph.marks.vertex_types[code] for code in graph.marks.vertex_codes)


def data(x):
    return SimpleNamespace(edge_index=np.array([[0, 1, 1, 2], [1, 0, 2, 1]]), x=x)


@pytest.mark.parametrize("make", [np.array, sp.csr_array])
def test_types_from_a_tensor(asks, make):
    rows = np.array([[1, 0, 0], [0, 0, 1], [0, 1, 0]])
    assert types_of(rc.read(data(make(rows * 1.0)), vertex_types="x")) == "021"
    assert types_of(rc.read([data(make(rows))] * 2, vertex_types="x[2]")) == "010010"
    for unclear in rows, rows * [1.0, 1, 0]:
        flags = asks(rc.read, data(make(unclear)), vertex_types="x")
        assert flags == [f"--vertex-types 'x[{column}]'" for column in range(3)]
    with pytest.raises(rc.InputError, match="x has 3 columns"):
        rc.read(data(make(rows)), vertex_types="x[3]")
    with pytest.raises(rc.InputError, match=r"Pass one, such as x\[:, 0\]"):
        rc.read(data(None), vertex_types=make(rows))


def test_a_column_of_any_attribute():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: [6, 1], 1: [8, 1], 2: (6, 2)}, "x")
    assert types_of(rc.read(graph, vertex_types="x[0]")) == "686"


SMILES = [
    "C=CC=C",
    "CC(=O)Oc1ccccc1C(=O)O",
    "CN1C=NC2=C1C(=O)N(C(=O)N2C)C",
    "N#CC=O",
    "C",
    "F/C=C/F",
]
#: `from_smiles` numbers elements by their atomic numbers, and bonds as RDKit does.
SMARTS = {
    "a-[3]-b": "*#*",
    "a:6-[2]-b:8": "[#6]=[#8]",
    "a:6-[2]-b:6-[1]-c:6": "[#6]=[#6]-[#6]",
    "a:8-[2]-b:6-[1]-c:8": "[#8]=[#6]-[#8]",
    "a:6-[12]-b:7-[12]-c:6": "[#6]:[#7]:[#6]",
}


def test_typed_counts_in_molecules_are_the_matches_of_rdkit():
    utils = pytest.importorskip("torch_geometric.utils")
    chem = pytest.importorskip("rdkit.Chem")
    molecules = [utils.from_smiles(smiles) for smiles in SMILES]
    graph = rc.read(molecules, vertex_types="x[0]", edge_types="edge_attr[0]")
    for pattern, smarts in SMARTS.items():
        matches = (
            chem.MolFromSmiles(x).GetSubstructMatches(chem.MolFromSmarts(smarts)) for x in SMILES
        )
        assert rc.count(graph, pattern).values.ravel().tolist() == list(map(len, matches))
    with pytest.raises(rc.AmbiguityError, match=r"edge_types='edge_attr\[0\]'"):
        rc.read(molecules[0], edge_types="edge_attr")


def rows_kept(take, values, where, **options):
    table = pd.DataFrame({"from": range(len(values)), "to": 9, "x": values})
    return [a for a, _ in take(table, where=where, **options).edges]


TIMES = pd.to_datetime(["2021-04-04 10:00", "2021-04-05 00:00", "2021-04-05 13:00", None])


@pytest.mark.parametrize(
    ("values", "options"),
    [
        (TIMES, {}),
        (TIMES.tz_localize("Asia/Tokyo"), {}),
        (TIMES.strftime("%Y-%m-%dT%H:%M").fillna("NA"), {}),
        (TIMES.strftime("%d.%m.%Y %H:%M"), {"time_format": "%d.%m.%Y"}),
        ((TIMES - pd.Timestamp(0)).total_seconds(), {"time_format": "seconds"}),
    ],
    ids=["datetime64", "zoned", "ISO", "day first", "seconds"],
)
@pytest.mark.parametrize(
    ("where", "rows"),
    [
        ("x=2021-04-05", [1, 2]),
        ("x!=2021-04-05", [0]),
        ("x<=2021-04-05", [0, 1, 2]),
        ("x>2021-04-04", [1, 2]),
        ("x>=2021-04-05", [1, 2]),
        ("x=2021-04-05 13:00", [2]),
        ("x=2021-04", [0, 1, 2]),
        ("x!=", [0, 1, 2]),
    ],
)
def test_a_date_stands_for_all_its_times(take, values, options, where, rows):
    assert rows_kept(take, values, where, **options) == rows


def test_time_zones_in_a_condition(take):
    assert rows_kept(take, TIMES.tz_localize("Asia/Tokyo"), "x>2021-04-05 00:00Z") == [2]
    with pytest.raises(rc.InputError, match=r"has a time zone, and .* has none"):
        rows_kept(take, TIMES.strftime("%Y-%m-%d %H:%M"), "x>2021-04-05 00:00Z")


def test_unclear_dates_in_a_condition_ask(load, asks):
    dotted = asks(load, "u,v,x\na,b,03.04.2021\n", where=["x>2021-04-01"])
    assert dotted == ["--time-format %d.%m.%Y", "--time-format %m.%d.%Y"]
    assert asks(load, "u,v,x\na,b,1617530400\n", where=["x>2021-04-01"]) == [
        "--time-format seconds"
    ]
    assert load("u,v,x\na,b,25.04.2021\nb,c,02.05.2021\n", where="x>01.05.2021").edges == [
        ("b", "c")
    ]


@pytest.mark.parametrize(
    "values", [[True, False], ["TRUE", "FALSE"], ["T", "F"], ["yes", "no"], [1, 0], [True, None]]
)
def test_truth_values(take, values):
    assert rows_kept(take, values, "x=true") == [0]


def test_large_integers_beside_a_missing_value(take):
    values = [str(2**53), str(2**53 + 1), "NA"]
    assert rows_kept(take, values, f"x={2**53 + 1}") == rows_kept(take, values, f"x>{2**53}") == [1]


def test_the_value_of_a_condition(load):
    content = "u;v;p;kind\na;b;0,01;cis\nb;c;0,2;trans\n"
    assert load(content, where="p<0.05", decimal="comma").edges == [("a", "b")]
    assert load(content, where='kind="cis"').edges == [("a", "b")]
    assert "They have 'cis', 'trans'" in load(content, where="kind=sis").said
    with pytest.raises(rc.InputError, match="takes a column, one of"):
        load(content, where="p=>0.05")


@pytest.mark.parametrize("options", [{"where": "weight>5"}, {"min_weight": 6}])
def test_a_filter_that_leaves_no_edge_says_so(options):
    with pytest.warns(rc.RootcountWarning, match="no edge is left"):
        graph = rc.read(TABLE, **options)
    assert (graph.n, graph.m) == (5, 0)


@pytest.mark.parametrize("bulk_bytes", [0, 10**9])
@pytest.mark.parametrize(
    ("options", "edges"),
    [
        ({"where": "source>1"}, [[2, 3], [3, 4]]),
        ({"where": "target<4"}, [[1, 2], [2, 3]]),
        ({"weight": "target", "min_weight": 3}, [[2, 3], [3, 4]]),
        ({"edge_types": "source"}, [[1, 2], [2, 3], [3, 4]]),
    ],
)
def test_an_option_may_name_a_column_of_numbered_ends(
    options, edges, bulk_bytes, tmp_path, monkeypatch
):
    monkeypatch.setattr(tables, "BULK_BYTES", bulk_bytes)
    (tmp_path / "g.csv").write_text("source,target\n1,2\n2,3\n3,4\n")
    graph = rc.read(tmp_path / "g.csv", ends=(1, 2), **options)
    assert graph.labels[graph.edges].tolist() == edges


def test_a_large_table_may_hold_nothing_but_its_header(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "BULK_BYTES", 0)
    (tmp_path / "g.csv").write_text("source,target\n" * 3)
    with pytest.warns(rc.RootcountWarning, match="no edges"):
        assert rc.read(tmp_path / "g.csv").m == 0
