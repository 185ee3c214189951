"""Each format is read back by a reader that is not ours."""

import csv
import gzip
import json
import subprocess
import sys
import weakref

import networkx as nx
import numpy as np
import pyarrow.parquet as pq
import pytest

import rootcount as rc
from rootcount.readers.inputs import as_graph
from rootcount.results.rows import Rows
from rootcount.write import delimited, parquet
from rootcount.write.endings import STATISTICS_ENDINGS, TABLE_ENDINGS
from rootcount.write.table import write_table

LIMITS = [2**63, 2**64, 10**38, 2**128, 10**76, 2**256]
HUGE = [[0, *(limit + step for limit in LIMITS for step in (-1, 0))], list(range(13))]
AWKWARD = ["007", "NA", "a,b", 'say "hi"', "tab\there", "two\nlines", "x;y", " pad ", "", "β", "\r"]


def read_back(path):
    """The header and the rows, as text."""
    if path.suffix == ".parquet":
        stored = pq.read_table(path)
        rows = [stored.column_names, *(row.values() for row in stored.to_pylist())]
    elif path.suffix == ".npz":
        with np.load(path, allow_pickle=False) as stored:
            keys = json.loads(str(stored["metadata"]))["keys"]
            pairs = zip(stored["rows"].tolist(), stored["values"].tolist(), strict=True)
            rows = [[*keys, *stored["columns"]], *([*k, *map(int, v)] for k, v in pairs)]
    else:
        opener = gzip.open if path.suffix == ".gz" else open
        with opener(path, "rt", newline="", encoding="utf-8") as text:
            rows = list(csv.reader(text, delimiter="," if ".csv" in path.suffixes else "\t"))
    return [[str(cell) for cell in row] for row in rows]


def expected(names, keys, values):
    width = len(values[0])
    rows = [[*key, *row] for key, row in zip(keys, values, strict=True)]
    return [[*names, *(f"o{j}" for j in range(width))], *([str(c) for c in row] for row in rows)]


@pytest.fixture(params=["whole", "in pieces"])
def _pieces(request, monkeypatch):
    """Small tables also take the path of large ones."""
    if request.param == "in pieces":
        monkeypatch.setattr(delimited, "ARROW_CELLS", 0)
        monkeypatch.setattr(delimited, "PIECE_CELLS", 5)
        monkeypatch.setattr(parquet, "GROUP_CELLS", 5)


@pytest.fixture(params=TABLE_ENDINGS)
def path(request, tmp_path, _pieces):
    return tmp_path / f"counts{request.param}"


def test_counts_of_any_size_are_exact(table, path):
    table(HUGE).write(path)
    assert read_back(path) == expected(["vertex"], [[0], [1]], HUGE)


@pytest.mark.parametrize(
    "labels", [AWKWARD, [-3, 2**63 - 1], [1, 2**70], [1, "a", (2, 3), 0.5], ["plain", "é"]]
)
def test_labels_come_back_as_written(table, path, labels):
    values = [[i] for i in range(len(labels))]
    table(values, labels).write(path, raw_labels=True)
    assert read_back(path) == expected(["vertex"], [[label] for label in labels], values)


def test_a_label_that_utf8_cannot_hold_is_spelled_out(table, path):
    table([[1]], ["a\udc80"]).write(path)
    assert read_back(path)[1] == [r"a\udc80", "1"]


def test_a_collection_has_a_graph_key(table, path):
    rows = Rows(as_graph([nx.path_graph("ab"), nx.path_graph("dc")]), "arc")
    values = [[1], [2], [3], [4]]
    table(values, rows).write(path)
    keys = [(0, "a", "b"), (0, "b", "a"), (1, "d", "c"), (1, "c", "d")]
    assert read_back(path) == expected(["graph", "source", "target"], keys, values)


def test_totals_have_no_key_and_an_empty_table_keeps_its_header(table, path):
    graph = rc.Graph(["a"], [])
    table([[5, 6]], Rows(graph, "graph")).write(path)
    assert read_back(path) == [["o0", "o1"], ["5", "6"]]
    table(np.empty((0, 1)), Rows(graph, "edge")).write(path)
    assert read_back(path) == [["source", "target", "o0"]]


@pytest.mark.usefixtures("_pieces")
@pytest.mark.parametrize("ending", STATISTICS_ENDINGS)
def test_blocks_make_one_table_even_if_a_late_one_is_the_first_to_be_wide(table, tmp_path, ending):
    path = tmp_path / f"counts{ending}"
    values = [[1, 2], [3, 4], [5, 2**100], [6, 7]]
    counts = table(values, [1, 2, 3, "four"])
    blocks = (
        counts._block.between(*span).as_columns() for span in [(0, 0), (0, 2), (2, 3), (3, 4)]
    )
    write_table(blocks, path, counts._block.description(), {1: 2**101})
    assert read_back(path) == expected(["vertex"], [[1], [2], [3], ["four"]], values)


@pytest.mark.parametrize("ending", [".csv", ".parquet"])
def test_written_blocks_are_let_go(table, tmp_path, ending):
    graph, held = rc.Graph(range(6), []), []

    def blocks():
        for i in range(6):
            assert sum(block() is not None for block in held) <= 1
            block = table([[i]], Rows(graph, "vertex", start=i, stop=i + 1))._block.as_columns()
            held.append(weakref.ref(block))
            yield block

    write_table(blocks(), tmp_path / f"c{ending}", "", {})
    assert read_back(tmp_path / f"c{ending}")[1:] == [[str(i)] * 2 for i in range(6)]


@pytest.mark.parametrize("bounds", [{}, {0: 2**64}])
def test_a_wrong_bound_fails_rather_than_wraps(table, tmp_path, bounds):
    with pytest.raises(OverflowError):
        write_table([table([[10**38]])._block.as_columns()], tmp_path / "c.parquet", "", bounds)
    assert not list(tmp_path.iterdir())


@pytest.mark.usefixtures("_pieces")
def test_the_bytes_of_a_csv(table, tmp_path):
    table([[1, 2**64], [0, 3]], ["é", "a,b"]).write(tmp_path / "c.CSV")
    text = 'vertex,o0,o1\né,1,18446744073709551616\n"a,b",0,3\n'
    assert (tmp_path / "c.CSV").read_bytes() == text.encode()


def test_format_1_of_parquet_and_npz(table, tmp_path):
    """Stored results depend on all of this. A change needs a new format number."""
    counts = table([[1, 2**63]], ["a"], induced=True)
    described = {
        "format": 3,
        "induced": True,
        "per": "vertex",
        "keys": ["vertex"],
        "columns": [
            {"name": p.name, "order": order, "edges": edges, "roots": [0], "per_edge": False}
            for p, order, edges in zip(
                counts.patterns, [2, 3], [[[0, 1]], [[0, 1], [1, 2]]], strict=True
            )
        ],
    }
    counts.write(tmp_path / "c.parquet")
    assert json.loads(pq.read_metadata(tmp_path / "c.parquet").metadata[b"rootcount"]) == described
    counts.write(tmp_path / "c.npz")
    with np.load(tmp_path / "c.npz") as stored:
        assert json.loads(str(stored["metadata"])) == described
        kinds = {name: stored[name].dtype.kind for name in stored}
    assert kinds == {"values": "S", "columns": "U", "rows": "U", "metadata": "U"}
    table([[1]]).write(tmp_path / "c.npz")
    with np.load(tmp_path / "c.npz") as stored:
        assert stored["values"].dtype == stored["rows"].dtype == np.int64


def test_a_parquet_column_has_the_narrowest_type_that_holds_it(table, tmp_path):
    table([[2**63 - 1, 10**38 - 1, 10**76 - 1, 10**76]]).write(tmp_path / "c.parquet")
    assert [str(kind) for kind in pq.read_schema(tmp_path / "c.parquet").types] == [
        *("int64", "int64", "decimal128(38, 0)", "decimal256(76, 0)", "large_string")
    ]


FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "-1+1", " =A1", "\tA1", "\r=A1", '=A("a,b")', "-"]
HARMLESS = ["-5", "+1.5", "-1e3", "-.5", "a=b", "'quoted", -7]


def test_only_csv_and_tsv_guard_against_formulas(table, path, recwarn):
    labels = FORMULAS + HARMLESS
    table([[0]] * len(labels), labels).write(path)
    guarded = path.suffix in (".csv", ".tsv", ".gz")
    written = [row[0] for row in read_back(path)[1:]]
    assert written == ["'" * guarded + label for label in FORMULAS] + list(map(str, HARMLESS))
    assert ["10 labels" in str(warning.message) for warning in recwarn] == [True] * guarded


def test_key_names_are_guarded_too(table, tmp_path):
    counts = table([[1]], Rows(rc.Graph([0], []), "vertex", names=("=a,b",)))
    with pytest.warns(rc.RootcountWarning, match="--raw-labels"):
        counts.write(tmp_path / "c.csv")
    assert read_back(tmp_path / "c.csv")[0] == ["'=a,b", "o0"]


def test_a_small_csv_imports_nothing_heavy_and_parquet_no_pandas(tmp_path):
    script = """
import sys, numpy as np, rootcount as rc
from rootcount.results.rows import Rows
rows, patterns = Rows(rc.Graph(["a"], []), "vertex"), (rc.Pattern(1, ()),)
from rootcount.patterns.counting import PLAIN
from rootcount.results.block import Block
counts = rc.Counts(Block(rows, ("count",), patterns, PLAIN, np.ones((1, 1), np.int64), {}))
for name in ("c.csv", "c.parquet"):
    counts.write(name)
    print(sorted({"pandas", "pyarrow", "scipy"} & set(sys.modules)))
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert printed.splitlines() == ["[]", "['pyarrow']"]
