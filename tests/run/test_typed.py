"""Threads, dry runs, memory limits and checkpoints, with the typed census."""

import numpy as np
import pytest

import brute_values
import rootcount as rc
from hosts import assert_table
from marked import Marked

pytestmark = pytest.mark.filterwarnings("ignore:resumed from")

HOST = Marked.random(20, 0.4, False, "XY", "st", seed=5)


def census(**options):
    return rc.census(HOST.graph, induced=True, typed=True, threads=2, **options)


def test_threads_memory_and_a_resume(killed_after, least_memory, tasks_run):
    first = census()
    assert_table(first, brute_values.table(HOST.n, HOST.facts, first.columns, "vertex", True))
    assert_table(census(memory=least_memory(lambda memory: census(memory=memory))), first.values)
    killed_after(2, lambda: census(checkpoint="kept"))
    assert_table(census(checkpoint="kept"), first.values)
    tasks_run.clear()
    assert_table(census(checkpoint="kept"), first.values)
    assert not tasks_run


def test_a_dry_run(tasks_run):
    estimate = rc.dry_run(rc.census, HOST.graph, induced=True, typed=True)
    # The root has 2 types, and a neighbour with its edge 4. The terms are o0 to o3.
    columns = 2 * (4 + 4 * 4 + 10 + 10 * 2)
    assert (estimate.rows, estimate.columns, tasks_run) == (20, columns, [])


def test_a_checkpoint_tells_a_web_from_its_transpose():
    web = np.array([[1, 1, 0, 1], [0, 1, 1, 1], [0, 0, 1, 0]])
    rc.census(rc.read(web, two_mode=True), 4, typed=True, checkpoint="kept")
    with pytest.raises(rc.InputError, match="another graph"):
        rc.census(rc.read(web.T, two_mode=True), 4, typed=True, checkpoint="kept")
