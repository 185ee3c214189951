"""Weighted sums, homomorphisms, forbidden edges and named graphs, in every output."""

import csv
import io
import json
import tracemalloc
from decimal import Decimal

import numpy as np
import pyarrow.parquet as pq
import pytest

import rootcount as rc
from rootcount.graph.graph import Graph, trusted
from rootcount.graph.labels import label_array
from rootcount.patterns.counting import Counting
from rootcount.patterns.syntax import as_pattern
from rootcount.results.block import Block
from rootcount.results.counts import Counts
from rootcount.results.rows import Rows
from rootcount.system.integers import packed
from rootcount.write import delimited
from rootcount.write.table import write_table

EDGE = as_pattern("a-b", "a")
FLOATS = [[0.1, -1e-300, 0.0], [1 / 3, 2.0, 1.7e308]]
#: Columns on both sides of each of Parquet's types, whose largest values are negative.
SIGNED = [[-5, 0, 7], [1 - 2**63, 1, 2], [-(2**63) - 1, 3, 0], [-(10**38), 9, 0], [-(10**80), 1, 2]]
NAMES = ["a:x-b:y", 'a:"x, y"-[+]->b:"q\\"r"', "=1+1", "$x$ <b>", "caf\udce9"]


def block_of(columns, rows=None, names=None, pattern=EDGE, **more):
    arrays = [np.array(c, float if isinstance(c[0], float) else object) for c in columns]
    rows = rows or Rows(Graph(range(len(columns[0])), []), "vertex")
    names = tuple(names or (f"c{j}" for j in range(len(columns))))
    return Block(rows, names, (pattern,) * len(names), Counting(**more), *packed(arrays))


def collection(labels, parts, names, edges=()):
    edges = np.array(edges, np.int64).reshape(-1, 2)
    return trusted(label_array(labels), edges, np.array(parts), names=names)


def description(path):
    if path.suffix == ".npz":
        return json.loads(str(np.load(path)["metadata"]))
    return json.loads(pq.read_schema(path).metadata[b"rootcount"])


@pytest.fixture(params=[".parquet", ".npz"])
def path(request, tmp_path):
    return tmp_path / f"c{request.param}"


@pytest.mark.parametrize(
    ("columns", "how"),
    [(FLOATS, "intensity"), (SIGNED[:2], "product"), (SIGNED[1:3], "product"), (SIGNED, "product")],
)
def test_weighted_sums_come_back_bit_for_bit(path, columns, how):
    Counts(block_of(columns, weighted=how)).write(path)
    found = rc.load(path)
    assert (found.values.T.tolist(), found.weighted, found.homomorphisms) == (columns, how, False)
    assert found["c0"].dtype == (np.float64 if columns is FLOATS else np.int64)
    assert (description(path)["format"], description(path)["weighted"]) == (3, how)
    assert found.to_pandas().T.to_numpy(object).tolist() == columns


def test_parquet_types_go_by_absolute_values(tmp_path):
    block_of(SIGNED, weighted="product").write(path := tmp_path / "c.parquet")
    table = pq.read_table(path)
    kinds = ["int64", "int64", "decimal128(38, 0)", "decimal256(76, 0)", "large_string"]
    assert list(map(str, table.schema.types[1:])) == kinds
    assert table["c2"][0].as_py() == Decimal(-(2**63) - 1)


@pytest.mark.parametrize("ending", [".csv", ".parquet"])
@pytest.mark.parametrize("columns", [FLOATS, SIGNED])
def test_a_stream_of_blocks_gives_the_same_table(tmp_path, monkeypatch, ending, columns):
    monkeypatch.setattr(delimited, "ARROW_CELLS", 3)
    whole = block_of(columns, weighted="product")
    blocks = [whole.between(*span).as_columns() for span in ((0, 0), (0, 1), (1, 3))]
    write_table(blocks, path := tmp_path / f"c{ending}", whole.description(), whole.bounds())
    if ending == ".csv":
        _, *rows = csv.reader(path.read_text().splitlines())
        kind = type(columns[0][0])
        assert [list(map(kind, column)) for column in zip(*rows, strict=True)][1:] == columns
    else:
        assert rc.load(path).values.T.tolist() == columns


def test_a_part_is_wide_only_if_its_own_values_are():
    whole = block_of(SIGNED[2:3], weighted="product")
    assert whole.between(0, 1).column(0).tolist() == [-(2**63) - 1]
    assert whole.between(1, 3).column(0).dtype == np.int64


def test_previews_say_what_was_summed():
    counts = Counts(block_of(FLOATS, weighted="probability"))
    assert repr(counts).splitlines()[0].endswith("non-induced copies, weighted by probability")
    assert repr(counts).splitlines()[2].split() == ["0", "0.1", "0.333333"]
    assert "<td>-1e-300</td>" in counts._repr_html_()
    assert "; homomorphisms" in repr(Counts(block_of([[1]], homomorphisms=True)))


@pytest.mark.parametrize(
    ("text", "more"),
    [
        ("a-b-c", {}),
        ("a:x->b", {}),
        ("a-b-c", {"homomorphisms": True}),
        ("a-b-c-d a!-c", {}),
        ("a->b b!->a b->c c!->a", {}),
    ],
)
def test_every_result_has_the_newest_format(path, text, more):
    pattern = as_pattern(text, "a")
    block_of([[1, 2]], pattern=pattern, **more).write(path)
    assert description(path)["format"] == 3
    assert rc.load(path).patterns == (pattern,)
    assert rc.load(path).homomorphisms == bool(more)


@pytest.mark.parametrize("labels", [[5, 7, 5], ["5", "7", "5"], ["x", "y", "x"]])
def test_names_of_graphs_stay_text_and_labels_keep_their_kind(path, labels):
    names = ("007", "empty", "12", "last")
    rows = Rows(collection(labels, [0, 2, 2, 3, 3], names), "vertex")
    Counts(block_of([[1, 2, 3]], rows)).write(path)
    found = rc.load(path)
    assert found.rows == list(zip(["007", "007", "12"], labels, strict=True))
    assert [part["c0"].tolist() for part in found.split()] == [[1, 2], [], [3], []]
    assert description(path)["format"] == 3
    found.write(path)
    assert description(path)["graph_names"] == list(names)


def test_totals_of_named_graphs(path):
    rows = Rows(collection([0, 0], [0, 1, 2], ("b", "a")), "graph")
    counts = Counts(block_of([[0.5, 2.5]], rows, pattern=as_pattern("a-b"), weighted="product"))
    counts.write(path)
    assert rc.load(path).to_pandas()["c0"].to_dict() == {"b": 0.5, "a": 2.5}
    assert [part.weighted for part in counts.split()] == ["product"] * 2


def test_names_of_columns_stay_text(path):
    counts = Counts(block_of([[j] for j in range(len(NAMES))], names=NAMES))
    counts.write(path)
    assert rc.load(path).columns == tuple(NAMES)
    assert "<b>" not in counts._repr_html_()
    with pytest.warns(rc.RootcountWarning, match="put a ' before 1 label"):
        counts.write(text := path.with_suffix(".csv"))
    header, row = csv.reader(io.StringIO(text.read_text("utf-8")))
    assert header == ["vertex", *NAMES[:2], "'=1+1", NAMES[3], "caf\\udce9"]
    assert row == ["0", "0", "1", "2", "3", "4"]


def test_a_file_name_that_is_not_utf_8_reaches_parquet(tmp_path):
    names = ("caf\udce9", "tea")
    rows = Rows(collection([0, 0], [0, 1, 2], names), "vertex")
    block_of([[1, 2]], rows).write(path := tmp_path / "c.parquet")
    assert rc.load(path).rows == [("caf\\udce9", 0), ("tea", 0)]
    ring = rc.Graph.from_edges([(v, (v + 1) % 5) for v in range(5)])
    rc.compare(dict.fromkeys(names, ring)).write(path)
    table = pq.read_table(path)
    assert table.column_names[1:] == table[0].to_pylist() == ["caf\\udce9", "tea"]


def test_one_long_label_does_not_fill_the_memory(tmp_path):
    labels = ["x" * 5000, *(f"v{i}" for i in range(1999))]
    block = block_of([[1] * 2000], Rows(Graph(labels, []), "vertex"))
    tracemalloc.start()
    block.write(path := tmp_path / "c.npz")
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    padded = 4 * 5000 * 2000
    assert most < padded / 2
    assert path.stat().st_size < padded / 50
    assert np.load(path)["rows"].ravel().tolist() == labels
