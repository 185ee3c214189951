"""When products are chosen, and that their bits depend on no option of a run."""

import signal
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from threadpoolctl import threadpool_info

import rootcount as rc
from rootcount.cli import main
from rootcount.run.products import evaluation, work
from rootcount.system import blas


def full(n, density=1.0):
    rng = np.random.default_rng(n)
    upper = np.triu(rng.uniform(-0.5, 1, (n, n)) * (rng.random((n, n)) < density), 1)
    return upper + upper.T


def census(**options):
    return rc.census(rc.read(full(90), weighted=True), 4, weighted="product", **options).values


def is_by_products(graph, order, **options):
    atoms = rc.dry_run(rc.census, graph, order, **options).atoms
    return all(name.endswith("by products") for name in atoms)


def test_a_full_matrix_is_counted_by_products_and_a_sparse_graph_is_not():
    assert is_by_products(full(90), 4, weighted="product")
    assert not is_by_products(full(400, 0.02), 3, weighted="product")
    assert not is_by_products(nx.karate_club_graph(), 4, weighted="product")


def test_triangles_equal_numpy():
    matrix = full(700)
    counts = rc.count(matrix, "K3", "a", weighted="product")
    assert counts["count"] == pytest.approx(np.diag(matrix @ matrix @ matrix) / 2, rel=1e-9)


@pytest.mark.filterwarnings("ignore:resumed from")
def test_the_bits_depend_on_neither_threads_nor_memory_nor_a_resume(
    killed_after, tasks_run, monkeypatch
):
    monkeypatch.setattr(work, "_BRIEF_SECONDS", 0)
    monkeypatch.setattr(work, "_MOST_RANGES", 4)
    monkeypatch.setattr(evaluation, "_BLOCK_ROWS", 16)
    before, first = threadpool_info(), census(threads=1)
    assert census(threads=3).tobytes() == first.tobytes()
    assert max(task.threads for task in tasks_run) == 3
    assert threadpool_info() == before
    needed = rc.dry_run(rc.census, full(90), 4, weighted="product", threads=1).memory_bytes
    assert is_by_products(full(90), 4, weighted="product", memory=needed - 1)
    assert census(memory=needed - 1).tobytes() == first.tobytes()
    killed_after(10, lambda: census(checkpoint="kept", threads=2))
    assert census(checkpoint="kept", threads=1).tobytes() == first.tobytes()
    tasks_run.clear()
    assert census(checkpoint="kept").tobytes() == first.tobytes()
    assert not tasks_run


def test_a_cluster_gives_the_same_bits():
    distributed = pytest.importorskip("distributed")
    local = {
        "processes": False,
        "protocol": "tcp",
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.Client(n_workers=1, threads_per_worker=2, **local) as client:
        assert census(client=client).tobytes() == census().tobytes()


def test_the_command_writes_the_same_table():
    np.save("full.npy", full(90))
    asked = ["census", "full.npy", "--order", "4", "--weighted", "product"]
    assert main([*asked, "-o", "c.parquet"]) == 0
    assert rc.load("c.parquet").values.tolist() == census().tolist()


def test_an_interrupt_ends_the_products(start):
    script = """
import numpy as np, rootcount as rc
from rootcount.run.products.evaluation import Evaluator
cliques = Evaluator._cliques
def announced(*arguments):
    Evaluator._cliques = cliques
    print("begun", flush=True)
    return cliques(*arguments)
Evaluator._cliques = announced
try:
    rc.count(1.5 - np.eye(600) * 1.5, "K7", "a", weighted="product", threads=2)
except KeyboardInterrupt:
    print("stopped")
"""
    process = start("-c", script)
    assert process.stdout.readline().startswith("begun")
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60)[0].endswith("stopped\n")


def blas_limits():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_the_limit_on_blas_is_lifted_by_whichever_thread_ends_last():
    blocks = blas.one_thread(), blas.one_thread()
    with ThreadPoolExecutor(1) as first, ThreadPoolExecutor(1) as last:
        before = threadpool_info()
        first.submit(blocks[0].__enter__).result()
        last.submit(blocks[1].__enter__).result()
        first.submit(blocks[0].__exit__, None, None, None).result()
        assert 1 in blas_limits()
        last.submit(blocks[1].__exit__, None, None, None).result()
        assert threadpool_info() == before
