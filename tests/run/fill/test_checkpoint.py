import json
import re
import signal
import zipfile
from dataclasses import replace
from hashlib import sha256

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import assert_table, nonzero
from rootcount.cli import main
from rootcount.patterns.syntax import as_pattern
from rootcount.plan.query import query_of
from rootcount.run.fill import checkpoint
from rootcount.run.prepare import work

pytestmark = pytest.mark.filterwarnings("ignore:resumed from")

#: Counts with a save after every range, and hangs for good after a number of them.
_HANGING = """
import sys, time
from rootcount.cli import main
from rootcount.patterns.syntax import as_pattern
from rootcount.plan.query import query_of
from rootcount.run.fill import checkpoint
from rootcount.run.fill import local
checkpoint._PAUSE_SECONDS = checkpoint._PATIENCE = 0
run, left = local.Local.run, [int(sys.argv[1])]
def hanging(self, task):
    def grown(sums, ranges):
        task.grown(sums, ranges)
        left[0] -= 1
        if left[0] <= 0:
            print("hanging", flush=True)
            time.sleep(600)
    run(self, task._replace(grown=grown))
local.Local.run = hanging
main(sys.argv[2:])
"""


def visits(tasks_run):
    """Each pair of a kernel and an anchor that was run, as often as it was run."""
    found = [
        (k.keys, k.tables, a) for e in tasks_run for k in e.kernels for r in e.ranges for a in r
    ]
    tasks_run.clear()
    return found


def test_a_killed_command_resumes_without_redoing_its_ranges(twins, save, start, tasks_run):
    arguments = ["census", save(twins.host), "-q", "-o", "c.npz", "--checkpoint"]
    assert main([*arguments, "whole"]) == 0
    passes = list(tasks_run)
    every, ranges = visits(tasks_run), len(passes[0].ranges)
    process = start("-c", _HANGING, ranges + 5, *arguments, "kept", "--threads", 1)
    assert process.stdout.readline() == "hanging\n"
    process.kill()
    assert process.wait() == -signal.SIGKILL

    assert main([*arguments, "kept", "--threads", "3"]) == 0
    assert np.array_equal(np.load("c.npz")["values"], twins.census(5, "vertex"))
    resumed = visits(tasks_run)
    saved = visits([passes[0], passes[1]._replace(ranges=passes[1].ranges[:5])])
    assert sorted(resumed + saved) == sorted(every)


def test_many_kills_with_other_threads_and_memory(twins, killed_after, tasks_run, least_memory):
    def census(**options):
        return rc.census(twins.host.graph, 5, checkpoint="kept", **options)

    tight = least_memory(lambda memory: rc.census(twins.host.graph, 5, threads=4, memory=memory))
    for threads, memory in [(3, None), (1, tight), (4, tight), (2, None)] * 2:
        killed_after(9, lambda t=threads, m=memory: census(threads=t, memory=m))
    assert_table(census(), twins.census(5, "vertex"))
    tasks_run.clear()
    assert_table(census(), twins.census(5, "vertex"))
    assert not tasks_run


def test_a_resumed_run_says_so_once(twins, killed_after, recwarn):
    def said(call):
        recwarn.clear()
        call()
        return [str(each.message) for each in recwarn]

    def census():
        rc.census(twins.host.graph, 4, checkpoint="kept", threads=1)

    def one_by_one():
        graphs = [nx.Graph(), nx.path_graph(4), nx.star_graph(4), nx.path_graph(4)]
        rc.count(graphs, "a-b c", checkpoint="all")

    killed_after(3, census)
    (first,), (second,) = said(census), said(census)
    assert re.fullmatch(r"resumed from the checkpoint kept, where 0 of \d+ .* begun", first)
    assert re.search(r"where (\d+) of \1 steps are finished$", second)
    assert [[line[:7] for line in said(one_by_one)] for _ in range(2)] == [[], ["resumed"]]


def test_tuples_resume(killed_after):
    n = 200

    def count():
        return rc.count(nx.cycle_graph(n), "a-b-c", ["a", "c"], checkpoint="kept", threads=2)

    killed_after(7, count)
    assert nonzero(count()) == {(v, (v + step) % n): 1 for v in range(n) for step in (2, -2)}


def test_the_graphs_of_a_collection_keep_their_own_sums():
    graphs = [nx.path_graph(4), nx.star_graph(4), nx.path_graph(4)]
    for _ in range(2):
        assert rc.count(graphs, "a-b c", checkpoint="kept")["count"].tolist() == [6, 12, 6]


@pytest.mark.parametrize("fault", ["cut", "flipped", "copied"])
def test_faulty_files_change_no_count(twins, killed_after, folder, fault, recwarn):
    def census():
        return rc.census(twins.host.graph, 4, checkpoint="kept", threads=1)

    killed_after(25, census)
    for path in list(folder.glob("kept/*/*/*.zip")):
        data = bytearray(path.read_bytes())
        data[len(data) // 2] ^= fault == "flipped"
        target = path.with_stem(path.stem + "0") if fault == "copied" else path
        target.write_bytes(data[:-30] if fault == "cut" else data)
    assert_table(census(), twins.census(4, "vertex"))
    assert any("is damaged" in str(each.message) for each in recwarn) == (fault != "copied")


def test_another_planner_starts_afresh_and_keeps_the_old_sums(host, folder, monkeypatch, tasks_run):
    rc.census(host.graph, 4, checkpoint="kept")
    every, old = visits(tasks_run), {p: p.read_bytes() for p in folder.glob("kept/*/*/*")}
    program = work.program
    monkeypatch.setattr(work, "program", lambda *a: replace(program(*a), fingerprint="later"))
    with pytest.warns(rc.RootcountWarning, match="starts afresh"):
        assert_table(rc.census(host.graph, 4, checkpoint="kept"), host.census(4, "vertex"))
    assert sorted(visits(tasks_run)) == sorted(every)
    assert old
    assert all(path.read_bytes() == data for path, data in old.items())


def test_arrows_and_types_tell_checkpoints_apart(folder):
    def graph(arcs=((0, 1), (1, 2)), kinds="XXY", first="binds"):
        host = nx.DiGraph(arcs)
        nx.set_edge_attributes(host, dict(zip(arcs, [first, "binds"], strict=True)), "how")
        types = dict(enumerate(kinds))
        return rc.read(host, directed=True, vertex_types=types, edge_types="how")

    def claim(graph, text, name="marked"):
        patterns = (as_pattern(text),)
        checkpoint.claim(folder / name, graph, patterns, query_of(patterns))

    claim(graph(), "a:X-[binds]->b")
    claim(graph(), "a:X-[binds]->b")
    claim(rc.Graph.from_edges([(0, 1), (1, 2)]), "a-b", "plain")
    others = [graph(((0, 1), (2, 1))), graph(kinds="XYY"), graph(kinds="XXZ"), graph(first="cuts")]
    for other in others:
        with pytest.raises(rc.InputError, match="another graph"):
            claim(other, "a:X-[binds]->b")
    claim(others[1], "a-b", "plain")
    for text in ["a:Y-[binds]->b", "a:X<-[binds]-b", "a:X-[binds]-b", "a:X->b", "a-[binds]->b"]:
        with pytest.raises(rc.InputError, match="another query"):
            claim(graph(), text)


def test_another_graph_or_query_is_refused(host):
    rc.census(host.graph, 3, checkpoint="kept")
    with pytest.raises(rc.InputError, match="another graph"):
        rc.census(host._replace(edges=host.edges[1:]).graph, 3, checkpoint="kept")
    for query in ({"order": 4}, {"order": 3, "induced": True}, {"order": 3, "per": "edge"}):
        with pytest.raises(rc.InputError, match="another query"):
            rc.census(host.graph, **query, checkpoint="kept")


@pytest.mark.parametrize(
    ("text", "cause"), [('{"format": 2}', "format 2.*upgrade"), ("{", "damaged"), ("[]", "damaged")]
)
def test_a_manifest_that_cannot_be_read_is_refused(host, folder, text, cause):
    (folder / "rootcount.json").write_text(text)
    with pytest.raises(rc.InputError, match=cause):
        rc.census(host.graph, 3, checkpoint=folder)


@pytest.mark.parametrize("place", ["file", "file/below", "", "a\0b", 7])
def test_a_place_that_is_no_folder_is_refused(host, folder, place):
    (folder / "file").touch()
    with pytest.raises(rc.InputError, match="checkpoint"):
        rc.census(host.graph, 3, checkpoint=place)


def test_format_1_stays_as_documented(folder):
    """Users keep checkpoints, so a change here needs a new version and a reader for this one."""
    rc.count(rc.Graph.from_edges([(0, 1), (1, 2)]), "a-b", ["a"], checkpoint=folder)
    words = np.array([2, 0, 3, 2, 0, 1, 1, 2], "<i8")
    assert json.loads((folder / "rootcount.json").read_text()) == {
        "format": 1,
        "graph": sha256(words.tobytes()).hexdigest(),
        "query": {"induced": False, "columns": [[2, [[0, 1]], [0], False]]},
    }
    (path,) = folder.glob("*/*/0-all.zip")
    with zipfile.ZipFile(path) as archive:
        assert json.loads(archive.read("ranges.json")) == [[0, 3]]
        # The degrees, in the order of ranks that the folder's name stands for, and a last zero.
        assert np.frombuffer(archive.read("0"), np.uint32).tolist() == [1, 1, 2, 0]
