import gzip
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from hosts import Host

KINDS = [("node", 4), ("node", 5), ("edge", 4), ("edge", 5)]


def spaced(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def orca(run):
    def orca(kind, size, n, edges):
        Path("in.txt").write_text(spaced([(n, len(edges)), *edges]))
        assert run(f"orca {kind} {size} in.txt out.txt") == (0, "", "")
        return Path("out.txt").read_bytes().decode()

    return orca


@pytest.mark.parametrize(("kind", "size"), KINDS)
def test_the_output_is_the_induced_census_with_isolated_vertices(orca, kind, size):
    host = Host(12, Host.random(10, 0.5, seed=1).edges)
    per = "vertex" if kind == "node" else "edge"
    assert orca(kind, size, *host) == spaced(host.census(size, per, induced=True))


@pytest.mark.parametrize("density", [0.1, 0.5, 0.8])
@pytest.mark.parametrize(("kind", "size"), KINDS)
def test_the_output_equals_orcas(orca, kind, size, density):
    peer = pytest.importorskip("orbit_count")
    graph = nx.gnp_random_graph(30, density, seed=size)
    theirs = getattr(peer, f"{kind}_orbit_counts")(graph, graphlet_size=size)
    assert orca(kind, size, len(graph), list(graph.edges)) == spaced(theirs)


@pytest.mark.parametrize("name", ["power", "cora"])
@pytest.mark.parametrize(
    ("kind", "key"), [("node", "vertex_5_induced"), ("edge", "edge_5_induced")]
)
def test_the_output_matches_the_reference_digests(orca, shared, name, kind, key):
    with gzip.open(shared / "graphs" / f"{name}.txt.gz") as text:
        edges = np.loadtxt(text, dtype=np.int64)
    rows = [
        map(int, line.split(" ")) for line in orca(kind, 5, edges.max() + 1, edges).splitlines()
    ]
    digests = [
        [sum(column), sum(i * count for i, count in enumerate(column, 1))]
        for column in zip(*rows, strict=True)
    ]
    assert digests == json.loads((shared / "reference" / f"{name}.json").read_text())[key]


def test_the_executable_prints_what_evaluation_scripts_parse(start, folder):
    (folder / "in.txt").write_bytes(b"3 1\r\n\r\n 0\t1")
    process = start("rootcount-orca node 4 in.txt std")
    rows = spaced([[degree] + [0] * 14 for degree in (1, 1, 0)])
    assert process.communicate() == (f"orbit counts: \n{rows}".encode(), b"")
    assert process.returncode == 0
    assert not (folder / "std").exists()


def test_graphs_without_edges(orca):
    assert orca("node", 4, 2, []) == spaced([[0] * 15] * 2)
    assert orca("edge", 4, 2, []) == orca("node", 4, 0, []) == ""


@pytest.mark.parametrize(
    ("text", "causes"),
    [
        ("3 2\n0 1\n2 2\n", ["line 3", "loop"]),
        ("3 3\n0 1\n1 2\n\n1 0\n", ["line 5", "repeats"]),
        ("3 1\r0 3\r", ["line 2", "0..2"]),
        ("3 1\n-1 2\n", ["line 2", "0..2"]),
        ("3 2\n0 1\n", ["line 1", "2 edges"]),
        ("3 999999999999999\n0 1\n", ["line 1", "edges"]),
        ("3 2\n0 1\n1 x\n", ["line 3", "'x'"]),
        ("3 1\n0 1.0\n", ["line 2", "'1.0'"]),
        (f"3 1\n0 {2**64 + 1}\n", ["line 2", str(2**64 + 1)]),
        ("-3 0\n", ["line 1", "negative"]),
        ("", ["line 1", "n m"]),
    ],
)
def test_bad_input_is_refused_with_its_line(run, folder, text, causes):
    (folder / "in.txt").write_bytes(text.encode())
    assert run("orca node 4 in.txt out.txt").refused("in.txt", *causes)
    assert not (folder / "out.txt").exists()


def test_an_absurd_number_of_vertices_is_refused(run, folder):
    (folder / "in.txt").write_text("999999999999999 1\n0 1\n")
    assert run("orca node 4 in.txt out.txt").refused("in.txt", "vertices")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("vertex 4 a b", "node"),
        ("node 6 a b", "'6'"),
        ("node 4 a", "OUTPUT"),
        ("node 4 a b", "read a"),
    ],
)
def test_bad_arguments(run, arguments, cause):
    assert run(f"orca {arguments}").refused(cause)


def test_edges_past_the_declared_number_are_ignored_with_a_warning(run, folder):
    (folder / "in.txt").write_text("3 1\n0 1\n1 2\n")
    done = run("orca node 4 in.txt std")
    assert [line[0] for line in done.out.splitlines()[1:]] == ["1", "1", "0"]
    assert "warning: in.txt, line 3" in done.err
