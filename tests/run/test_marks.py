"""Threads, dry runs, memory limits, checkpoints and collections, with arrows and types."""

import numpy as np
import pytest

import rootcount as rc
from hosts import assert_table, nonzero
from marked import Digraph, Marked, Shape, count

DIGRAPH = Digraph.random(24, 0.4, 0.3, hubs=1)
HOST = Marked.random(24, 0.4, True, "XXY", "sst", seed=5)
SHAPE = Shape.of("0:X 0>1:s 1>2 2-3:t 3>0")
ROOTS = [(), (0,), (0, 2)]

pytestmark = pytest.mark.filterwarnings("ignore:resumed from")


@pytest.mark.parametrize("threads", [1, 3])
def test_threads(threads):
    assert_table(rc.census(DIGRAPH.graph, threads=threads), DIGRAPH.census(4, "vertex"))
    for roots in ROOTS:
        found = count(HOST.graph, SHAPE, roots, threads=threads)
        assert nonzero(found) == HOST.copies(SHAPE, roots)


def test_dry_runs(tasks_run):
    census = rc.dry_run(rc.census, DIGRAPH.graph)
    pairs = rc.dry_run(rc.count, HOST.graph, SHAPE.text, "a,c")
    assert not tasks_run
    assert (census.rows, census.columns) == (24, 730)
    assert (pairs.rows, pairs.columns) == (len(HOST.copies(SHAPE, (0, 2))), 1)
    assert census.memory_bytes > census.output_bytes


def test_the_least_memory(least_memory):
    def census(memory):
        return rc.census(DIGRAPH.graph, induced=True, memory=memory, threads=2)

    def typed(memory):
        return count(HOST.graph, SHAPE, (0,), memory=memory, threads=2)

    assert min(least_memory(census), least_memory(typed)) > 1
    assert_table(census(least_memory(census)), DIGRAPH.census(4, "vertex", True))
    assert nonzero(typed(least_memory(typed))) == HOST.copies(SHAPE, (0,))


def test_a_census_resumes(killed_after, tasks_run):
    def census():
        return rc.census(DIGRAPH.graph, checkpoint="kept", threads=2)

    killed_after(2, census)
    assert_table(census(), DIGRAPH.census(4, "vertex"))
    tasks_run.clear()
    assert_table(census(), DIGRAPH.census(4, "vertex"))
    assert not tasks_run


@pytest.mark.parametrize("roots", ROOTS)
def test_a_typed_pattern_resumes(killed_after, roots):
    def typed():
        return count(HOST.graph, SHAPE, roots, checkpoint="kept", threads=2)

    killed_after(2, typed)
    assert nonzero(typed()) == HOST.copies(SHAPE, roots)


@pytest.mark.parametrize(
    "other",
    [
        "0:X 1:X 2:Y 0>1:s 1>2:t 1>0:s",
        "0:X 1:X 2:Y 0>1:s 2>1:t",
        "0:X 1:Y 2:Y 0>1:s 1>2:t",
        "0:X 1:X 2:Z 0>1:s 1>2:t",
        "0:X 1:X 2:Y 0>1:s 1>2:s",
        "0:X 1:X 2:Y 0>1:s 1>2:t 0>1:t",
    ],
)
def test_a_checkpoint_tells_graphs_apart_by_their_marks(other):
    first, second = (
        Marked(*Shape.of(words), True).graph for words in ("0:X 1:X 2:Y 0>1:s 1>2:t", other)
    )
    assert rc.count(first, "a:X-[s]->b", checkpoint="kept")["count"].tolist() == [1]
    with pytest.raises(rc.InputError, match="another graph"):
        rc.count(second, "a:X-[s]->b", checkpoint="kept")


@pytest.mark.parametrize(
    "other", ["a:X<-[s]-b", "a:Y-[s]->b", "a-[s]->b", "a:X-[t]->b", "a:X-[s]-b", "a:X->b"]
)
def test_a_checkpoint_tells_queries_apart_by_their_marks(other):
    rc.count(HOST.graph, "a:X-[s]->b", "a", checkpoint="kept")
    with pytest.raises(rc.InputError, match="another query"):
        rc.count(HOST.graph, other, "a", checkpoint="kept")


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("order", "per"),
    [(4, "vertex"), (3, "graph"), pytest.param(4, "graph", marks=pytest.mark.slow)],
)
def test_the_census_of_a_collection(order, per, induced):
    hosts = [Digraph(0, ()), Digraph.random(9, 0.6, 0.3), Digraph(2, ()), Digraph.random(8, 1, 0)]
    counts = rc.census([host.networkx for host in hosts], order, per, induced, directed=True)
    assert_table(counts, np.vstack([host.census(order, per, induced) for host in hosts]))


@pytest.mark.parametrize(
    ("shape", "roots"),
    [*((SHAPE, r) for r in ROOTS), (Shape.of("0>1:s 2:Y"), ()), (Shape.of("0:Y"), ())],
)
@pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")
def test_typed_patterns_in_a_collection(shape, roots):
    # The graphs meet their types in different orders, and one lacks some.
    kinds = [("XY", "st"), ("X", "t"), ("ZYX", "uts")]
    hosts = [Marked.random(10, 0.8, True, *both, seed) for seed, both in enumerate(kinds)]
    graphs = rc.read([host.networkx for host in hosts], **hosts[0].options)
    found = [nonzero(part) for part in count(graphs, shape, roots).split()]
    assert found == [host.copies(shape, roots) for host in hosts]
    assert any(found)
