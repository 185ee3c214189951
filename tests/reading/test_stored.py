"""Arrays, Parquet, JSON, sparse6 and archives, with their limits."""

import gzip
import io
import json
import pickle
import tarfile
import tracemalloc
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.io
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st
from pyarrow import parquet

import rootcount as rc
from rootcount.readers.formats import node_link
from rootcount.readers.sources import archives, limits

HOST = nx.gnm_random_graph(20, 40, seed=2)
DENSE, SPARSE = nx.to_numpy_array(HOST), nx.to_scipy_sparse_array(HOST)
PATH = b"1 2\n2 3\n"


def saved(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    def write(stream):
        with zipfile.ZipFile(stream, "w", method) as archive:
            for name, content in files.items():
                archive.writestr(name, content)

    return saved(write)


def tarred(files, mode="w:gz"):
    def write(stream):
        with tarfile.open(fileobj=stream, mode=mode) as archive:
            for name, content in files.items():
                entry = tarfile.TarInfo(name)
                entry.size = len(content)
                archive.addfile(entry, io.BytesIO(content))

    return saved(write)


def mat(**variables):
    return saved(lambda file: scipy.io.savemat(file, variables, do_compression=True))


FILES = {
    "npy": saved(lambda file: np.save(file, DENSE)),
    "npy by columns": saved(lambda file: np.save(file, np.asfortranarray(DENSE, bool))),
    "npy of edges": saved(lambda file: np.save(file, np.array(HOST.edges))),
    "npz": saved(lambda file: sp.save_npz(file, SPARSE)),
    "npz of entries": saved(lambda file: sp.save_npz(file, SPARSE.tocoo(), compressed=False)),
    "npz of arrays": saved(lambda file: np.savez(file, adj=DENSE, x=np.ones((20, 3)))),
    "mat": mat(A=DENSE, n=20),
    "mat of a struct": mat(Problem={"name": "x", "A": SPARSE, "id": 3}),
    "parquet": saved(nx.to_pandas_edgelist(HOST).to_parquet),
    "parquet of a matrix": saved(nx.to_pandas_adjacency(HOST).rename(columns=str).to_parquet),
    "node-link": json.dumps(nx.node_link_data(HOST)).encode(),
    "cyjs": json.dumps(nx.cytoscape_data(HOST), indent=1).encode("utf-16"),
    "sparse6": nx.to_sparse6_bytes(HOST),
}


@pytest.mark.parametrize("form", FILES)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: tarred({"g": data})])
def test_files_of_other_libraries(load, form, pack):
    result = load(pack(FILES[form]), "download")
    assert result.labels == [vertex + form.startswith("mat") for vertex in HOST]
    assert sorted(map(sorted, result.graph.edges.tolist())) == sorted(map(sorted, HOST.edges))
    assert result.notes == []


@pytest.mark.parametrize("form", [*FILES, "zip", "tar"])
@given(data=st.data())
def test_damage_gives_a_valid_graph_or_a_clear_error(load, form, data):
    content = FILES.get(form) or (
        zipped({"g": PATH}) if form == "zip" else tarred({"g": PATH}, "w")[:600]
    )
    start = data.draw(st.integers(0, len(content)))
    patch = data.draw(st.sampled_from([b"", b"\xff", b"9", b"[", b'"', b"\x00\x00"]))
    stop = start + data.draw(st.sampled_from([len(patch), 1, 10**6]))
    try:
        graph = load(content[:start] + patch + content[stop:], "download").graph
    except (rc.InputError, rc.LimitError) as error:
        message = getattr(error, "doubt", str(error))
    else:
        assert rc.Graph(graph.labels, graph.edges, graph.parts).m == graph.m
        return
    assert "download" in message
    assert "\n" not in message


def test_one_of_several_arrays(load):
    content = mat(A=DENSE, B=1 - np.eye(3))
    with pytest.raises(rc.InputError, match=r"(?s)member='A'.*member='B'"):
        load(content)
    assert load(content, member="B").graph.m == 3


@pytest.mark.parametrize("last", [0, 1])
def test_indices_outside_a_sparse_matrix_are_refused(load, last):
    arrays = {
        "format": "csr",
        "shape": (2, 2),
        "data": [1],
        "indices": [1],
        "indptr": [0, 10**6, last],
    }
    with pytest.raises(rc.InputError, match="broken npz"):
        load(saved(lambda file: np.savez(file, **arrays)))


@pytest.mark.parametrize("code", [0, 14, 255])
def test_a_damaged_type_does_not_reach_scipy(load, code):
    content = bytearray(saved(lambda file: scipy.io.savemat(file, {"A": 1 - np.eye(3)})))
    content[-8 * 9 - 8] = code
    with pytest.raises(rc.InputError, match=r"broken mat .*no known type"):
        load(bytes(content))


class Alarm:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


@pytest.mark.parametrize(
    "content",
    [
        pickle.dumps(Alarm()),
        gzip.compress(pickle.dumps(Alarm(), 2)),
        pickle.dumps(nx.path_graph(2), 0),
        saved(lambda file: np.save(file, np.array([Alarm()]))),
        saved(lambda file: np.savez(file, format=[Alarm()], shape=1, data=1)),
        zipped({"model/data.pkl": pickle.dumps(Alarm()), "model/version": b"3"}),
    ],
    ids=range(6),
)
def test_a_pickle_is_never_loaded(load, content):
    with pytest.raises(rc.InputError, match="pickle"):
        load(content)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"MATLAB 7.3 MAT-file", "MATLAB 7.3"),
        (saved(pd.DataFrame({"a": [1]}).to_feather), "Feather"),
        (gzip.compress(b"X\n\x00\x00\x00\x03"), "R data"),
        (zipped({"content.xml": b"", "META-INF/manifest.xml": b""}), "OpenDocument"),
        (b"/* a */ strict graph {\na -- b\n}", "DOT"),
        (b"&DI?AO?\n", "digraph6"),
        (b"((a,b),(c,d));\n", "Newick"),
        (b"x\n  RDKit\n\n  2  1  0  0  0  0  0  0  0  0999 V2000\n", "SDF"),
        (b"smiles,logP\nCCO,1\n", "SMILES"),
        (b"@prefix a: <x> .\n", "Turtle"),
    ],
    ids=range(11),
)
def test_a_known_format_is_refused_by_name(load, content, name):
    with pytest.raises(rc.InputError, match=f"this is .*{name}"):
        load(content)


@pytest.mark.parametrize(
    "content",
    ["1 2\n2 3\n#\n3 1\n", "FOS CCN1\nCCN1 NOS1\nNOS1 FOS\n", "CC=O CCO\nCCO C=C\nC=C CC=O\n"],
)
def test_a_table_that_only_resembles_one_is_read(load, content):
    assert load(content).graph.m == 3


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]},
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "edges": [{"from": "b", "to": "a"}]},
        {"nodes": ["a", "b"], "links": [{"source": {"id": "b"}, "target": {"id": "a"}}]},
        {
            "elements": [
                {"data": {"id": "a"}},
                {"data": {"source": "b", "target": "a"}},
                {"data": {"id": "b"}},
            ]
        },
        {
            "elements": {
                "nodes": [{"data": {"id": "72", "name": "a"}}, {"data": {"id": "71", "name": "b"}}],
                "edges": [{"data": {"source": "71", "target": "72"}}],
            }
        },
        [{"source": "b", "target": "a"}],
        [["b", "a"]],
    ],
    ids=range(9),
)
def test_json_as_it_is_written(load, document):
    result = load(json.dumps(document))
    assert (result.edges, result.notes) == ([("b", "a")], [])


def test_json_keeps_the_types_of_its_ids(load):
    graphs = [nx.Graph([(1, "1"), (1, (0, 1))]), nx.empty_graph(2)]
    result = load(json.dumps(list(map(nx.node_link_data, graphs))))
    assert (result.labels, result.edges) == ([1, "1", (0, 1), 0, 1], [(1, "1"), (1, (0, 1))])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"nodes": [],\n"links": [}', "line 2: broken JSON"),
        ('My graph\n\n{"nodes": [1, 2], "links": []}', "line 1: broken JSON"),
        ('{"a": ["b"]}', "neither node-link"),
        (json.dumps(nx.adjacency_data(HOST)), "neither node-link"),
        ('{"nodes": [1], "links": [], "nodes": [2]}', "the key 'nodes' twice"),
        ('{"nodes": [1, 1], "links": []}', "node 1 repeats the id 1"),
        ('{"nodes": [1, 2], "links": [{"source": 0, "target": 1}]}', "names 0, but no node"),
        ('{"nodes": [1, 2], "links": [{"source": 1}]}', "link 0 lacks"),
        ('{"nodes": [1], "links": [], "directed": "no"}', "true or false"),
    ],
    ids=range(9),
)
def test_faults_of_json(load, content, message):
    with pytest.raises(rc.InputError, match=message):
        load(content)


def test_sparse6_equals_networkx(take, tmp_path):
    sizes = [*range(2, 18), 32, 62, 63, 64, 300]
    graphs = [nx.gnp_random_graph(n, p, seed=n) for n in sizes for p in (0.05, 0.5)]
    # Where n is a power of two and the last vertex is isolated, the padding could read as a loop.
    graphs += [
        nx.empty_graph(0),
        *(nx.disjoint_union(nx.path_graph(n - 1), nx.empty_graph(1)) for n in (2, 4, 8, 16)),
    ]
    (tmp_path / "all").write_bytes(b"".join(nx.to_sparse6_bytes(g, header=False) for g in graphs))
    found = rc.read_all(tmp_path / "all", strict=True)
    assert [(g.n, sorted(map(tuple, g.edges.tolist()))) for g in found] == [
        (len(g), sorted(g.edges)) for g in graphs
    ]


@pytest.mark.parametrize(
    "pack",
    [
        zipped,
        tarred,
        lambda files: tarred(files, "w"),
        lambda files: zipped(files, zipfile.ZIP_BZIP2),
    ],
)
def test_archives(load, pack):
    beside = {
        "d/README": b"1 9\n",
        "d/LICENSE.txt": b"MIT",
        "d/readme.html": b"<html>",
        "d/._g": b"x",
    }
    result = load(pack({**beside, "d/g.txt": PATH}))
    assert (result.edges, result.notes) == ([(1, 2), (2, 3)], [])
    konect = load(pack({"x/meta.x": b"a: b", "x/out.x": PATH, "x/ent.x.name": b"a\nb\nc\n"}))
    assert konect.graph.m == 2
    tu = {
        "X/X_A.txt": b"1, 2\n2, 1\n",
        "X/X_graph_indicator.txt": b"1\n1\n2\n",
        "X/X_node_labels.txt": b"4\n5\n4\n",
    }
    graph = load(pack(tu), vertex_types="node_labels").graph
    assert (graph.parts.tolist(), graph.marks.vertex_types) == ([0, 2, 3], ("4", "5"))

    two = pack({"d/a.txt": PATH, "d/b.txt": b"7 8\n"})
    with pytest.raises(rc.InputError, match=r"(?s)member='d/a.txt'.*member='d/b.txt'"):
        load(two)
    assert load(two, member="b.txt").edges == [(7, 8)]


def test_a_link_in_an_archive_is_not_followed(load):
    def write(stream):
        with tarfile.open(fileobj=stream, mode="w") as archive:
            link = tarfile.TarInfo("g.txt")
            link.type, link.linkname = tarfile.SYMTYPE, "other.txt"
            archive.addfile(link)

    with pytest.raises(rc.InputError, match="has no files"):
        load(saved(write))


def _with_a_false_size():
    packed = bytearray(zipped({"g": bytes(40 << 20)}, zipfile.ZIP_BZIP2))
    at = packed.rindex(b"PK\x01\x02") + 24
    packed[at : at + 4] = (100).to_bytes(4, "little")
    return bytes(packed)


def _many_rows(file):
    with parquet.ParquetWriter(file, pa.schema({"a": pa.int8(), "b": pa.int8()})) as writer:
        writer.write_table(pa.table({name: np.zeros(10**6, np.int8) for name in "ab"}))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"[" * 10**7, "nested deeper than the limit of 100"),
        (lambda: b'{"a":' * 101 + b"1" + b"}" * 101, "nested deeper"),
        (lambda: b"[" + b"[]," * 10**5 + b"[]]", "limit of 100,000 values"),
        (lambda: b'{"a": "' + b"x" * (20 << 20), "larger than the limit of 16 MiB"),
        (lambda: tarred({"g": PATH * (1 << 21)}), "200 times its size"),
        (lambda: zipped({"g": PATH * (1 << 21)}), "200 times its size"),
        (lambda: gzip.compress(gzip.compress(PATH * (1 << 17)) * 500), "200 times its size"),
        (lambda: zipped(dict.fromkeys(map(str, range(101)), b"")), "limit of 100 files"),
        (lambda: tarred(dict.fromkeys(map(str, range(101)), b"")), "limit of 100 files"),
        (lambda: mat(A=np.zeros((1500, 1500))), "200 times its size"),
        (
            lambda: saved(lambda file: np.savez_compressed(file, np.zeros((1500, 1500)))),
            "200 times",
        ),
        (lambda: saved(_many_rows), "200 times its size"),
        (lambda: saved(lambda file: sp.save_npz(file, sp.coo_array((10**9, 10**9)))), "isolated"),
        (lambda: b":~~?~~~~~\n", "isolated"),
    ],
    ids=range(14),
)
def test_past_a_limit_little_memory_is_spent(load, monkeypatch, make, message):
    monkeypatch.setattr(limits, "FREE_UNPACKED", 1 << 20)
    monkeypatch.setattr(limits, "MAX_JSON", 16 << 20)
    monkeypatch.setattr(node_link, "MAX_VALUES", 100_000)
    monkeypatch.setattr(archives, "MAX_MEMBERS", 100)
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(rc.LimitError, match=message):
            load(content)
        assert tracemalloc.get_traced_memory()[1] < 100 << 20
    finally:
        tracemalloc.stop()


def test_what_is_within_the_limits_is_read(load):
    nested = '{"nodes": ["[[\\"["], "links": [], "x": ' + "[" * 99 + "]" * 99 + "}"
    assert load(nested).labels == ['[["[']
    assert load(tarred({"g.gz": gzip.compress(PATH)})).graph.m == 2
    with pytest.raises(rc.InputError, match="limit of 3 times over"):
        load(gzip.compress(tarred({"g.gz": gzip.compress(PATH)})))


def test_a_declared_size_is_not_believed(load):
    header = saved(
        lambda file: np.lib.format.write_array_header_1_0(
            file, {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
        )
    )
    with pytest.raises(rc.InputError, match="broken npy"):
        load(header)
    with pytest.raises(rc.InputError, match="cannot be unpacked"):
        load(_with_a_false_size())


@pytest.mark.parametrize("name", ["r.parquet", "r.npz"])
def test_a_result_is_no_graph(tmp_path, name):
    rc.count(HOST, "a-b", roots="a").write(tmp_path / name)
    with pytest.raises(rc.InputError, match=r"rc\.load"):
        rc.read(tmp_path / name)


def test_counts_per_edge_are_an_edge_table(take, tmp_path):
    rc.census(HOST, 3, "edge").write(tmp_path / "r.parquet")
    assert take(tmp_path / "r.parquet").edges == list(HOST.edges)
