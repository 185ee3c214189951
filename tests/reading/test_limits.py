"""Small files that would take much time or memory, and damaged .mat files."""

import gzip
import io
import os
import random
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest
import scipy.io
import scipy.sparse as sp
from pyarrow import parquet

import rootcount as rc
from rootcount.readers.formats import graph6

DEEP = 1_000_000


@pytest.mark.parametrize(
    "make",
    [
        lambda: "<graphml>" + "<graph>" * DEEP,
        lambda: "<gexf><graph><nodes>" + "".join(f'<node id="{i}"><nodes>' for i in range(50_000)),
        lambda: '<gexf><graph><node id="a">' + "<attvalues>" * 80_000,
        lambda: "graph [ " + "a [ " * DEEP,
    ],
    ids=["graphml", "gexf", "attvalues", "gml"],
)
def test_deep_nesting_is_refused(load, make):
    with pytest.raises(rc.LimitError, match="line 1: it is nested deeper than the limit of 1,000"):
        load(make())


def test_nesting_within_the_limit_is_read(load):
    opened = "".join(f'<graph><node id="{i}">' for i in range(400))
    assert load(f"<graphml>{opened}{'</node></graph>' * 400}</graphml>").graph.n == 400
    assert load("graph [ node [ id 1 " + "a [ " * 900 + "] " * 902).graph.n == 1


def with_long_notes(rows, length):
    """A path, with the same long text on every row."""
    ends = np.arange(rows)
    notes = pa.DictionaryArray.from_arrays(np.zeros(rows, np.int32), ["x" * length])
    return pa.table({"source": ends, "target": ends + 1, "notes": notes})


def as_parquet(table, **options):
    parquet.write_table(
        table, stream := io.BytesIO(), compression="zstd", store_schema=False, **options
    )
    return stream.getvalue()


def test_an_unused_column_of_parquet_is_not_unpacked(load):
    content = as_parquet(with_long_notes(5000, 1_000_000), dictionary_pagesize_limit=1 << 30)
    pool = pa.proxy_memory_pool(before := pa.default_memory_pool())
    pa.set_memory_pool(pool)
    try:
        assert load(content).graph.m == 5000
    finally:
        pa.set_memory_pool(before)
    assert len(content) < 50_000
    assert pool.max_memory() < 100 << 20


def test_text_that_parquet_stores_by_differences(load, monkeypatch):
    def content(length):
        table = with_long_notes(2000, length)
        table = table.set_column(2, "notes", table["notes"].cast(pa.string()))
        return as_parquet(
            table, use_dictionary=False, column_encoding={"notes": "DELTA_BYTE_ARRAY"}
        )

    monkeypatch.setattr("rootcount.readers.sources.limits.FREE_UNPACKED", 1 << 20)
    assert load(content(10)).graph.m == 2000
    with pytest.raises(rc.LimitError, match="200 times its size"):
        load(content(10_000))


def clique(n):
    size = bytes(63 + (n >> shift & 63) for shift in (12, 6, 0))
    full, rest = divmod(n * (n - 1) // 2, 6)
    last = bytes([63 + (63 << 6 - rest & 63)]) if rest else b""
    return b"~" + size + b"~" * full + last + b"\n"


def test_a_dense_graph6_file_is_refused_before_its_edges_are_listed(load, monkeypatch):
    with pytest.raises(rc.LimitError, match="199,990,000 edges, more than the limit of 50,000,000"):
        load(clique(20_000))
    monkeypatch.setattr(graph6, "MAX_EDGES", 4950)
    assert load(clique(100) * 2).graph.m == 2 * 4950
    with pytest.raises(rc.LimitError, match="5,050 edges"):
        load(clique(101))


@pytest.mark.parametrize(
    "content",
    [
        "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2\n",
        "*Vertices 2000000000\n*Edges\n1 2\n",
        "p edge 2000000000 1\ne 1 2\n",
        "2000000000 1\n1 2\n",
    ],
)
def test_a_refusal_counts_edges_and_not_bytes(load, content):
    with pytest.raises(rc.LimitError, match="2,000,000,000 vertices with 1 edge "):
        load(content)


def test_blank_lines_are_passed_in_bulk(load):
    with pytest.raises(rc.InputError, match="line 2000002: expected the two ends"):
        load(gzip.compress(b"1 2\n" + b"\n \n" * 1_000_000 + b"3\n", 1))


def mat_files():
    matrix = sp.random(9, 9, 0.3, "csc", random_state=0)
    for variables in (
        {"A": matrix},
        {"A": matrix * 1j},
        {"A": matrix > 0},
        {"A": matrix.toarray()},
        {"Problem": {"name": "x", "A": matrix, "notes": np.array(["a", 1], object)}},
    ):
        for is_packed in (False, True):
            scipy.io.savemat(stream := io.BytesIO(), variables, do_compression=is_packed)
            yield stream.getvalue()


def read_damaged(path, tries):
    """Every file that is cut short is refused. Any other damage is refused or gives a graph."""
    pick = random.Random(0)
    for sound in mat_files():
        for _ in range(tries):
            content = bytearray(sound)
            if is_cut := pick.random() < 0.2:
                del content[pick.randrange(6, len(content) - 8) :]
            for _ in range(0 if is_cut else pick.randint(1, 3)):
                at = pick.randrange(124, len(content))
                at -= pick.choice([0, at % 4])
                content[at] = pick.choice([0, 1, 2, 5, 14, 17, 127, 255, pick.randrange(256)])
            with open(path, "wb") as file:
                file.write(content)
            try:
                graph = rc.read(path)
            except (rc.InputError, rc.LimitError):
                continue
            assert not is_cut
            rc.Graph(graph.labels, graph.edges, graph.parts)


@pytest.mark.parametrize("tries", [60, pytest.param(2000, marks=pytest.mark.slow)])
def test_a_damaged_mat_file_never_crashes_or_hangs(tmp_path, tries):
    script = f"import test_limits; test_limits.read_damaged({str(tmp_path / 'g.mat')!r}, {tries})"
    command = [sys.executable, "-W", "ignore", "-c", script]
    done = subprocess.run(command, cwd=os.path.dirname(__file__), capture_output=True, timeout=600)
    assert done.returncode == 0, done.stderr.decode()


@pytest.mark.parametrize(
    ("old", "new"),
    [([0, 2, 4, 6], [0, 2, 4, 2**30]), ([0, 2, 4, 6], [0, 2**30, 4, 6]), ([1, 2, 0], [1, -2, 0])],
)
def test_damaged_indices_do_not_reach_scipy(load, monkeypatch, old, new):
    scipy.io.savemat(stream := io.BytesIO(), {"A": sp.csc_array(1 - np.eye(3))})
    monkeypatch.setattr(scipy.io, "loadmat", None)
    content = stream.getvalue().replace(np.int32(old).tobytes(), np.int32(new).tobytes())
    with pytest.raises(rc.InputError, match=r"broken mat .*sparse matrix"):
        load(content)
