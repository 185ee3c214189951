"""`rc.load` gives back what was written, and refuses what was not."""

import json
from dataclasses import replace
from math import comb
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import rootcount as rc
from rootcount.patterns.syntax import as_pattern

GRAPHS = {
    "numbers": nx.relabel_nodes(nx.house_graph(), lambda v: 7 - 3 * v),
    "text": nx.relabel_nodes(nx.house_graph(), dict(enumerate(["=1", "007", "β", "", "a\nb"]))),
    "empty": nx.empty_graph(0),
    "collection": [nx.path_graph("abc"), nx.empty_graph(0), nx.cycle_graph("cba"), nx.Graph()],
    "no graphs": [],
}
QUERIES = {
    **{
        per: lambda g, per=per: rc.census(g, 3, per, True)
        for per in ("vertex", "edge", "arc", "graph")
    },
    "tuple": lambda g: rc.count(g, "a-b-count", ["count", "a"]),
}


@pytest.fixture(params=[".parquet", ".npz"])
def path(request, tmp_path):
    return tmp_path / f"counts{request.param}"


def facts(counts):
    types = [counts[name].dtype for name in counts.columns]
    table = counts.rows, counts.columns, counts.patterns, counts.induced, counts.values.tolist()
    return *table, types, repr(counts), counts.to_pandas().to_csv()


def description(path):
    if path.suffix == ".npz":
        return json.loads(str(np.load(path)["metadata"]))
    return json.loads(pq.read_schema(path).metadata[b"rootcount"])


@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("query", QUERIES)
def test_there_and_back(path, graph, query):
    counts = QUERIES[query](GRAPHS[graph])
    counts.write(path)
    loaded, first = rc.load(path), description(path)
    assert facts(loaded) == facts(counts)
    assert list(map(facts, loaded.split())) == list(map(facts, counts.split()))
    loaded.write(path)
    assert (facts(rc.load(path)), description(path)) == (facts(counts), first)
    assert (first["format"], "directed" in first) == (3, False)


def test_counts_of_any_size(table, path):
    values = [[5, 2**63 - 1, 2**63, 10**38, 10**76, 2**300], [0, 1, 2, 3, 4, 5]]
    table(values).write(path)
    loaded = rc.load(str(path))
    assert loaded.values.tolist() == values
    assert [loaded[name].dtype == np.int64 for name in loaded.columns] == [True] * 2 + [False] * 4


@pytest.mark.parametrize(("rows", "cols"), [("a,b", "b"), ("", ""), ("graph", "graph")])
def test_the_entries_of_a_matrix(path, rows, cols):
    rc.connection_matrix(
        nx.path_graph("xy"), "a-b" if rows != "graph" else "graph-b", rows, cols
    ).write(path)
    expected = {"a,b": ["xyy", "yxx"], "": [""], "graph": ["xx", "yy"]}[rows]
    assert rc.load(path).rows == list(map(tuple, expected))


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        ("a->b", {"arcs": [[0, 1]]}),
        ("a:X-b", {"vertex_types": ["X", None]}),
        ("a-[binds]-b", {"edge_types": [[0, 1, "binds"]]}),
        ("a<-[binds]-b", {"arcs": [[1, 0]], "arc_types": [[1, 0, "binds"]]}),
        ("a-b", {}),
    ],
)
def test_arrows_and_types_are_described(path, text, fields):
    host = nx.DiGraph([(0, 1, {"how": "binds"}), (1, 2, {"how": "cuts"})])
    graph = rc.read(host, directed=True, vertex_types=["X", "Y", "X"], edge_types="how")
    counts = rc.count(graph, text, "a")
    counts.write(path)
    rc.load(path).write(path)
    plain = {"name": "count", "order": 2, "edges": [[0, 1]], "roots": [0], "per_edge": False}
    found = description(path)
    assert (found["format"], found["directed"]) == (3, True)
    assert found["columns"] == [plain | fields]
    assert rc.load(path).patterns == (replace(as_pattern(text), roots=(0,)),)


def test_results_of_the_first_release():
    stored = Path(__file__).parents[1] / "release" / "0.1.0"
    house = rc.read(stored / "house.csv")
    calls = {
        "vertex.parquet": rc.census(house, 4, induced=True),
        "vertex.npz": rc.census(house, 4, induced=True),
        "edge.parquet": rc.census(house, 4, "edge"),
        "arc.npz": rc.census(house, 4, "arc"),
        "tuple.parquet": rc.count(house, "x-y-z", "x,z"),
        "graph.npz": rc.cycles(house, 5),
        "collection.parquet": rc.census(stored / "cliques.g6", 3),
    }
    for name, counts in calls.items():
        assert facts(rc.load(stored / name)) == facts(counts)
    for name in ("wide.parquet", "wide.npz"):
        assert rc.load(stored / name)["count"].tolist() == [comb(600, 9)] + [0] * 600


def test_a_cut_file_is_refused(table, path):
    table([[1], [2]]).write(path)
    whole = path.read_bytes()
    for length in range(0, len(whole), 37):
        path.write_bytes(whole[:length])
        with pytest.raises(rc.InputError, match="cannot load"):
            rc.load(path)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda t: t.replace_schema_metadata(None), "not a result of rootcount"),
        (lambda t: t.replace_schema_metadata({"rootcount": '{"format": 4}'}), "format 4.*upgrade"),
        (lambda t: t.replace_schema_metadata({"rootcount": "[]"}), "damaged"),
        (lambda t: t.drop_columns("o1"), "changed.*o1"),
        (lambda t: t.take([2, 1, 0, 3]), "order of their graphs"),
        (lambda t: t.set_column(2, "o0", pa.array([1.5, 1, 1, 1])), "changed"),
        (lambda t: t.set_column(2, "o0", pa.array([None, 1, 1, 1])), "empty cells"),
    ],
)
def test_a_changed_table_is_refused(tmp_path, change, cause):
    rc.census([nx.path_graph(2)] * 2, 3).write(path := tmp_path / "c.parquet")
    pq.write_table(change(pq.read_table(path)), path)
    with pytest.raises(rc.InputError, match=cause):
        rc.load(path)


def test_other_files_are_refused(table, tmp_path):
    table([[1]]).write(tmp_path / "c.csv")
    np.savez(tmp_path / "other.npz", x=[1])
    np.savez(tmp_path / "pickled.npz", metadata=np.array({}, dtype=object))
    causes = {"c.csv": "not a Parquet", "other.npz": "not a result", "pickled.npz": "damaged"}
    for name, cause in (causes | {"absent.npz": "No such file", "": "directory"}).items():
        with pytest.raises(rc.InputError, match=cause):
            rc.load(tmp_path / name)
    with pytest.raises(rc.InputError, match="path"):
        rc.load(3)
