"""Whichever vertices are taken for hubs, the counts are those of brute force."""

import gc
import random
import re
import sys
from itertools import combinations
from math import comb

import pytest

import brute
import rootcount as rc
from hosts import PERS, BlowUp, Host, assert_table, nonzero
from marked import Marked, Shape, count
from rootcount.run.runner.runner import AroundHub
from rootcount.run.runner.surroundings import OuterRows

HOSTS = [Host.random(12, 0.3, 1), Host.random(10, 0.75, 2), Host.random(1, 0, 0)]
slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("order", "per"),
    [(5, per) for per in PERS]
    + [(6, "vertex")]
    + [pytest.param(6, p, marks=slow) for p in PERS[1:]],
)
def test_the_census(order, per, with_hubs):
    for hubs in (2, 4, 12):
        with_hubs(hubs)
        for host in HOSTS:
            assert_table(rc.census(host.graph, order, per, threads=2), host.census(order, per))


@slow
def test_order_seven(with_hubs):
    host = Host.random(9, 0.6, 3)
    with_hubs(4)
    assert_table(rc.census(host.graph, 7, "graph"), host.census(7, "graph"))


@pytest.mark.parametrize("seed", [0, 1, 2, 3, *(pytest.param(s, marks=slow) for s in range(4, 60))])
def test_single_patterns(seed, with_hubs):
    """A wheel or K2,3, with further vertices that hang on it or join it."""
    rng, order = random.Random(seed), 6 + seed % 3
    edges = {(u, v) for u in (0, 1) for v in (2, 3, 4)} | set([(2, 3), (3, 4)][: seed % 3])
    edges |= {(rng.randrange(v), v) for v in range(5, order) for _ in range(2)}
    roots = tuple(rng.sample(range(order), seed % 4 % 3))
    with_hubs(3)
    for host in HOSTS[:2]:
        found = rc.count(host.graph, rc.Pattern(order, tuple(edges), roots=roots))
        assert nonzero(found) == brute.copies(*host, order, sorted(edges), roots)


@pytest.mark.parametrize("roots", [(), (2,), (0, 4), (2, 0)])
@pytest.mark.parametrize("marks", ["4:X 2:Y 0-4 1-4", "4:X 0>4 4>1:s 2>3"])
def test_arrows_and_types(marks, roots, with_hubs):
    host, shape = (
        Marked.random(10, 0.8, True, "XXY", "st", seed=3),
        Shape.of(f"0-2 0-3 1-2 1>3 {marks}"),
    )
    expected = host.copies(shape, roots)
    with_hubs(3)
    assert expected
    assert nonzero(count(host.graph, shape, roots)) == expected


def test_beside_a_clique_that_is_counted_by_pivoting(with_hubs):
    host, split = Host.random(10, 0.9, 1), [(u, v) for u in (0, 1) for v in (2, 3, 4)]
    with_hubs(3)
    found = rc.count(host.graph, {"clique": "K7", "split": rc.Pattern(5, tuple(split))})
    assert found["clique"][0] == brute.copies(*host, 7, list(combinations(range(7), 2)))[()]
    assert found["split"][0] == brute.copies(*host, 5, split)[()]


def test_hubs_are_found_and_survive_a_kill(killed_after, folder):
    site = BlowUp([3, 1500, 2], [(0, 0), (0, 1), (1, 2), (2, 2)])
    assert "around the hubs" in rc.dry_run(rc.census, site.host.graph, 5).atoms

    def census():
        return rc.census(site.host.graph, 5, checkpoint=folder / "saved", threads=1)

    killed_after(45, census)
    with pytest.warns(rc.RootcountWarning, match="resumed"):
        assert_table(census(), site.census(5, "vertex"))


@pytest.mark.parametrize("leaves", [9000, 70_000])
def test_wide_tables_with_narrow_or_wide_sums_around_hubs(leaves):
    graph = rc.Graph.from_edges([(hub, 3 + v) for hub in range(3) for v in range(leaves)])
    counts = rc.count(graph, "K2,4", "a")["count"]
    assert counts.tolist() == [2 * comb(leaves, 4)] * 3 + [0] * leaves


def test_a_finished_hub_is_freed_at_once(with_hubs):
    with_hubs(3)
    gc.collect()
    gc.disable()
    try:
        rc.census(HOSTS[1].graph, 5)
        assert not [each for each in gc.get_objects() if type(each) in (AroundHub, OuterRows)]
    finally:
        gc.enable()


@slow
@pytest.mark.skipif(sys.platform != "linux", reason="the peak is read from /proc")
@pytest.mark.parametrize("hubs", [3, 20])
def test_the_least_memory_that_is_accepted_is_enough(hubs, start, folder):
    rng = random.Random(hubs)
    pairs = [(h, v) for h in range(hubs) for v in range(h + 1, 10_000) if rng.random() < 0.5]
    rows = "".join(f"{u},{v},{rng.random()}\n" for u, v in pairs)
    (folder / "site.csv").write_text(f"source,target,weight\n{rows}")
    script = (
        "import sys; from rootcount.cli import main; main(sys.argv[1:]); "
        "print(open('/proc/self/status').read())"
    )
    count = ["count", "site.csv", "K2,3", "--roots", "a", "--weighted", "intensity", "-o", "c.csv"]
    limit = 1
    while True:
        status, said = start("-c", script, *count, "--memory", f"{limit}M").communicate()
        if not (needed := re.search(r"needs ([\d.]+) MiB", said)):
            break
        limit = float(needed[1]) + 0.2
    assert (folder / "c.csv").exists()
    assert int(re.search(r"VmHWM:\s*(\d+)", status)[1]) <= limit * 1024
