"""The memory budget: sizes, limits, layouts, refusals and streaming."""

import os
from math import comb

import networkx as nx
import numpy as np
import pyarrow.parquet as pq
import pytest

import brute
import rootcount as rc
from hosts import Host, assert_table, nonzero
from rootcount.cli import main
from rootcount.cli.common import output
from rootcount.system import machine
from rootcount.system.memory import parse_size, size_text


def star(leaves):
    return Host(leaves + 1, tuple((0, leaf) for leaf in range(1, leaves + 1)))


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("8G", 8 << 30),
        ("8g", 8 << 30),
        ("1.5 GiB", 3 << 29),
        ("2GB", 2 * 10**9),
        ("512Mi", 1 << 29),
        ("4096", 4096),
        ("10 B", 10),
        (np.int64(7), 7),
    ],
)
def test_sizes(text, size):
    assert parse_size(text) == size


@pytest.mark.parametrize("size", [1024, 1025, 10**6, 10**9 + 1, 3 << 30, 10**15])
def test_a_printed_size_is_enough(size):
    assert size <= parse_size(size_text(size)) <= 1.1 * size


@pytest.mark.parametrize("memory", ["", "G", "-1G", "0", "8X", "1e9", "8 G B", 0, -5, 1.5, True])
def test_bad_sizes(host, memory):
    with pytest.raises(rc.InputError, match="such as 8G"):
        rc.census(host.graph, 3, memory=memory)


def test_an_unknown_option_is_named(host):
    with pytest.raises(TypeError, match="'memroy'"):
        rc.census(host.graph, 3, memroy="1G")


_GROUPS = {
    "version 2, limited by a parent": (
        "0::/jobs/one\n",
        {
            "jobs/one/memory.max": "max\n",
            "jobs/memory.max": "9000\n",
            "jobs/memory.current": "5000\n",
            "jobs/memory.stat": "anon 4000\nactive_file 300\ninactive_file 700\n",
            "jobs/cpu.max": "50000 100000\n",
        },
    ),
    "version 2, with only memory.high": (
        "0::/\n",
        {
            "memory.max": "max\n",
            "memory.high": "9000\n",
            "memory.current": "5000\n",
            "memory.stat": "inactive_file 1000\n",
            "cpu.max": "100000 100000\n",
        },
    ),
    "version 2, without memory.stat": (
        "0::/\n",
        {
            "memory.max": "9000\n",
            "memory.high": "9900\n",
            "memory.current": "4000\n",
            "cpu.max": "100000 100000\n",
        },
    ),
    "version 1, with only a limit": (
        "4:memory:/\n2:cpu:/\n",
        {
            "memory/memory.limit_in_bytes": "5100\n",
            "cpu/cpu.cfs_quota_us": "100000\n",
            "cpu/cpu.cfs_period_us": "100000\n",
        },
    ),
    "version 1, in a container": (
        "4:memory:/docker/f00\n2:cpu,cpuacct:/docker/f00\n",
        {
            "memory/memory.limit_in_bytes": "9000\n",
            "memory/memory.usage_in_bytes": "5000\n",
            "memory/memory.stat": "total_active_file 300\ntotal_inactive_file 700\n",
            "cpu,cpuacct/cpu.cfs_quota_us": "100000\n",
            "cpu,cpuacct/cpu.cfs_period_us": "100000\n",
        },
    ),
}


@pytest.mark.parametrize("kind", _GROUPS)
def test_a_containers_limits_count(kind, folder, monkeypatch):
    membership, files = _GROUPS[kind]
    for name, text in (files | {"membership": membership}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    monkeypatch.setattr(machine, "_MEMBERSHIP", folder / "membership")
    monkeypatch.setattr(machine, "_MOUNT", folder)
    monkeypatch.setattr(machine, "resident_memory", lambda: 100)
    monkeypatch.setattr(machine, "_core_quotas", machine._core_quotas.__wrapped__)
    assert (machine.free_memory(), machine.usable_cores()) == (5000, 1)
    with pytest.raises(rc.LimitError, match=r"this process may use 4\.4 KiB"):
        rc.census(star(500_000).graph, 5)


@pytest.mark.parametrize("per", ["vertex", "edge", "graph"])
def test_every_layout_gives_the_same_counts(twins, per, tasks_run, least_memory):
    graph, expected = twins.host.graph, twins.census(5, per)

    def census(memory):
        tasks_run.clear()
        return rc.census(graph, 5, per, threads=4, memory=memory)

    least = least_memory(census)
    layouts = set()
    for memory in [int(least * 1.2**step) for step in range(8)] + [1 << 30]:
        assert_table(census(memory), expected)
        layouts.add((len(tasks_run), min(task.threads for task in tasks_run)))
    roomy = len(tasks_run)
    assert (roomy, 4) in layouts
    if per != "edge":  # where the result outweighs all else
        assert any(threads < 4 for _, threads in layouts)
        assert any(passes > roomy for passes, _ in layouts)


def test_the_least_memory_parks_tables(least_memory):
    n = 40_000
    ring = rc.Graph.from_edges(ring_edges(n))
    options = {"columns": "o15", "induced": True, "threads": 2}
    roomy = rc.census(ring, **options)
    least = least_memory(lambda memory: rc.census(ring, **options, memory=memory))
    assert rc.dry_run(rc.census, ring, **options, memory=least).temporary_bytes
    tight = rc.census(ring, **options, memory=least)
    assert_table(tight, roomy.values)
    # A vertex sees the same in any ring that no path can go round.
    paths = brute.copies(21, ring_edges(21), 5, nx.path_graph(5).edges, (0,), True)
    assert set(tight["o15"].tolist()) == {paths[(0,)]}


def ring_edges(n):
    return [(v, (v + step) % n) for v in range(n) for step in (1, 2)]


def test_a_refusal_comes_before_the_work_and_names_the_ways_out(twins, tasks_run):
    with pytest.raises(
        rc.LimitError, match=r"needs .* limit is 2.0 MiB; .*--memory.*fewer or smaller patterns.*-o"
    ):
        rc.census(twins.host.graph, 5, "edge", memory="2M")
    assert not tasks_run


def test_a_huge_table_of_tuples_is_refused_from_a_sample():
    with pytest.raises(rc.LimitError, match=r"about [34][\d,]{10} tuples needs .* GiB"):
        rc.count(star(20_000).graph, "a-b-c", ["a", "c"], memory="1G")


def test_tuples_that_a_sample_misses_are_refused_as_they_grow():
    with pytest.raises(rc.LimitError, match=r"more than [\d,]+ tuples"):
        rc.count(star(20_000).graph, "a-b-c", ["b", "a", "c"], memory="20M")


def test_unconnected_roots_are_held_to_the_limit(host):
    with pytest.raises(rc.LimitError, match="1,000,000 rows"):
        rc.count(star(999).graph, "a b", ["a", "b"], memory="20M")
    found = rc.count(host.graph, "a b", ["a", "b"], memory="20M")
    assert len(nonzero(found)) == host.n * (host.n - 1)


@pytest.fixture
def small_blocks(monkeypatch):
    small = {ending: o._replace(most_cells=200) for ending, o in output._CONSUMERS.items()}
    monkeypatch.setattr(output, "_CONSUMERS", small)


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize("per", ["vertex", "edge", "arc"])
def test_streamed_rows_are_the_whole_table(host, per, save):
    arguments = ["census", save(host), "--order", "4", "--per", per, "-q", "-o"]
    assert main([*arguments, "c.csv"]) == main([*arguments, "c.parquet"]) == 0
    expected = np.column_stack([host.rows(per), host.census(4, per)])
    assert np.array_equal(np.loadtxt("c.csv", np.int64, delimiter=",", skiprows=1), expected)
    assert np.array_equal(pq.read_table("c.parquet").to_pandas().to_numpy(), expected)
    assert pq.ParquetFile("c.parquet").num_row_groups > (per != "vertex")


@pytest.mark.usefixtures("small_blocks")
def test_a_count_past_int64_in_the_last_block_is_streamed_exactly(save):
    leaves = 2000
    last = Host(leaves + 1, tuple((leaf, leaves) for leaf in range(leaves)))
    pattern = " ".join(f"a-{leaf}" for leaf in "bcdefghi")
    assert main(["count", save(last), pattern, "--roots", "a", "-q", "-o", "c.parquet"]) == 0
    counts = pq.read_table("c.parquet")["count"].to_pylist()
    assert comb(leaves, 8) > 2**63
    assert counts == [0] * leaves + [comb(leaves, 8)]


def test_the_command_counts_itself_against_the_limit(host, save, capsys):
    assert main(["census", save(host), "--memory", "10M", "-o", "c.csv"]) == 1
    assert "the limit is 10.0 MiB" in capsys.readouterr().err
    assert main(["census", "missing.txt", "--memory", "lots"]) == 2
    assert "such as 8G" in capsys.readouterr().err
    assert os.listdir() == ["graph.txt"]


def test_a_full_temporary_folder_is_named(least_memory, monkeypatch):
    def census(memory):
        return rc.census(ring, columns="o15", induced=True, memory=memory)

    if not os.path.exists("/dev/full"):
        pytest.skip("no /dev/full")
    ring = rc.Graph.from_edges(ring_edges(40_000))
    least = least_memory(census)
    with open("/dev/full", "r+b", buffering=0) as full:
        monkeypatch.setattr("tempfile.TemporaryFile", lambda **options: full)
        with pytest.raises(OSError, match=r"No space.*TMPDIR"):
            census(least)


@pytest.mark.parametrize("name", ["c.csv", "c.parquet", "c.npz"])
def test_a_disk_that_fills_leaves_the_old_file(command, save, folder, name):
    resource = pytest.importorskip("resource")
    graph = nx.gnm_random_graph(3000, 30_000, seed=1)
    rc.census(graph, 4, "arc")  # so that the limit meets no entry of the code cache
    (folder / name).write_text("old")
    process = command(
        *("census", save(graph), "--order", 4, "--per", "arc", "-q", "-o", name),
        before=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert process.communicate() == ("", f"rootcount: error: {name}: File too large\n")
    assert (process.returncode, (folder / name).read_text()) == (1, "old")
    assert sorted(os.listdir()) == [name, "graph.txt"]
