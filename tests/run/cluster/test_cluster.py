"""A real scheduler and two worker processes, all on loopback."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from weighted_hosts import Weighted

import brute_values
import rootcount as rc
from hosts import Host, assert_table, nonzero
from lacking import hiding
from marked import Digraph, Marked, Shape, count
from rootcount.cli import main
from rootcount.run.prepare import work

distributed = pytest.importorskip("distributed")
Cluster = pytest.importorskip("rootcount.run.cluster.runner").Cluster
connect = pytest.importorskip("rootcount.run.cluster.tasks").connect

pytestmark = pytest.mark.filterwarnings("ignore:resumed from", "ignore:Mismatched versions")

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


#: What each kind of unfit worker lacks, and what is said of it.
_UNFIT = {
    "bare": (["rootcount", "numpy"], "does not have rootcount"),
    "release 0.1.0": (["rootcount.run.handshake"], "has another release"),
    "broken": (["llvmlite"], r"cannot load rootcount \(No module named 'llvmlite'"),
}


@contextmanager
def dask(*arguments, lacking=()):
    script = hiding(lacking) + "from dask.__main__ import main; main()"
    command = [sys.executable, "-c", script, *map(str, arguments), *_LOOPBACK]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def worker(folder, lacking=()):
    place = ["--scheduler-file", folder / "scheduler.json", "--local-directory", folder]
    return dask("worker", *place, "--nthreads", 1, "--no-nanny", lacking=lacking)


@contextmanager
def running_cluster(folder, workers):
    """Its scheduler has neither rootcount nor NumPy, which it must not need."""
    file = folder / "scheduler.json"
    with ExitStack() as stack:
        scheduler = dask(
            "scheduler", "--port", 0, "--scheduler-file", file, lacking=_UNFIT["bare"][0]
        )
        scheduler = stack.enter_context(scheduler)
        started = [stack.enter_context(worker(folder)) for _ in range(workers)]
        client = distributed.Client(scheduler_file=file, timeout=60, set_as_default=False)
        stack.enter_context(client)
        if workers:
            client.wait_for_workers(workers, timeout=60)
        yield client, scheduler, started


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster"), 2) as found:
        yield found


@pytest.fixture
def client(cluster):
    return cluster[0]


def counting(client):
    """The workers that are running a task of counting."""
    keys = client.run(lambda dask_worker: [str(task.key) for task in dask_worker.state.executing])
    return [worker for worker, own in keys.items() if any("rootcount-count" in k for k in own)]


def test_arrows_and_types(client, tasks_run):
    digraph = Digraph.random(20, 0.4, 0.3, hubs=1)
    assert_table(rc.census(digraph.graph, client=client), digraph.census(4, "vertex"))
    host, shape = Marked.random(24, 0.4, True, "XXY", "sst"), Shape.of("0:X 0>1:s 1>2 2-3:t 3>0")
    for roots in (), (0,), (0, 2):
        assert nonzero(count(host.graph, shape, roots, client=client)) == host.copies(shape, roots)
    assert not tasks_run


def test_workers_count_around_hubs(client, tasks_run, with_hubs):
    host = Host.random(12, 0.5, 1)
    with_hubs(3)
    assert_table(rc.census(host.graph, 5, client=client), host.census(5, "vertex"))
    assert not tasks_run


def test_motif_samples_are_the_local_ones(client, tasks_run, until):
    graph = Digraph.random(30, 0.2, 0.2, seed=1).graph
    found = rc.motifs(graph, samples=25, client=client)
    assert not tasks_run
    assert found.sampled.tolist() == rc.motifs(graph, samples=25).sampled.tolist()
    there, here = (
        rc.motifs(graph, "o3", per="vertex", samples=9, client=c) for c in (client, None)
    )
    assert there.to_pandas().equals(here.to_pandas())
    until(lambda: not any(client.has_what().values()))


@pytest.mark.parametrize("per", ["graph", "vertex"])
def test_given_samples_and_random_correlations_are_the_local_ones(client, per):
    matrices = [np.corrcoef(each) for each in np.random.default_rng(0).normal(size=(9, 12, 30))]
    graph = rc.read(matrices[0], density=0.3)
    for null in {"against": matrices[1:]}, {"null": "correlation", "samples": 8}:
        there, here = (rc.motifs(graph, per=per, client=c, **null) for c in (client, None))
        assert there.to_pandas().equals(here.to_pandas())
        assert here["sd"].any()


def test_a_census_is_the_local_one(client, twins, tasks_run, until):
    assert_table(rc.census(twins.host.graph, 5, client=client), twins.census(5, "vertex"))
    assert not tasks_run
    until(lambda: not any(client.has_what().values()))


def test_cycles_tuples_and_wide_counts(client, host):
    for function, graph, query in [
        (rc.cycles, host.graph, (5, "edge")),
        (rc.count, host.graph, ("a-b-c", ["a", "c"])),
        (rc.count, nx.star_graph(2000), (" ".join(f"a-{leaf}" for leaf in "bcdefghi"), ["a"])),
        (rc.census, nx.empty_graph(0), (3,)),
    ]:
        assert listed(function(graph, *query, client=client)) == listed(function(graph, *query))


def listed(counts):
    return list(zip(counts.rows, counts.values.tolist(), strict=True))


def test_each_worker_gets_the_graph_and_the_weights_once(client, twins, monkeypatch):
    def received(dask_worker):
        return [str(key) for entry in dask_worker.transfer_incoming_log for key in entry["keys"]]

    def run_and_tidy(self, task):
        run(self, task)
        if client.amm.running():  # as it does by itself every few seconds
            client.amm.run_once()

    run = Cluster.run
    monkeypatch.setattr(Cluster, "run", run_and_tidy)
    rc.census(twins.host.graph, 5, client=client)
    assert client.amm.running()
    logs = client.run(received).values()
    inputs = [[key for key in keys if "-graph-" in key or "-weights-" in key] for keys in logs]
    assert any(inputs)
    assert all(len(keys) == len(set(keys)) for keys in inputs)


def test_the_command_with_a_checkpoint(client, twins, save, tasks_run):
    arguments = ["census", save(twins.host), "--order", "4", "-o", "c.npz", "--checkpoint", "kept"]
    for more in (["--scheduler", client.scheduler.address], []):
        assert main(arguments + more) == 0
        assert np.array_equal(np.load("c.npz")["values"], twins.census(4, "vertex"))
    assert not tasks_run


def test_a_worker_with_another_plan_is_refused(client, host, monkeypatch):
    program = work.program
    monkeypatch.setattr(work, "program", lambda *a: replace(program(*a), fingerprint="other"))
    with pytest.raises(rc.InputError, match="same release"):
        rc.census(host.graph, 3, client=client)


def test_a_worker_with_other_code_is_refused(client, host, monkeypatch):
    monkeypatch.setattr("rootcount.run.handshake.release", lambda: "later")
    with pytest.raises(rc.InputError, match=r"another release.*1 more"):
        rc.census(host.graph, 3, client=client)


@pytest.mark.parametrize(
    "kind", ["bare", *(pytest.param(k, marks=pytest.mark.slow) for k in list(_UNFIT)[1:])]
)
def test_an_unfit_worker_is_named_and_stays_alive(folder, command, endless, kind):
    lacking, fault = _UNFIT[kind]
    with running_cluster(folder, 0) as (client, _, _):
        waiting = command(*endless, "--scheduler", client.scheduler.address)
        assert any("no workers" in waiting.stderr.readline() for _ in range(2))
        with worker(folder, lacking) as late:
            client.wait_for_workers(1, timeout=60)
            (address,) = client.nthreads()
            _, message = waiting.communicate(timeout=15)
            said = [
                line for line in message.splitlines() if not line.startswith("rootcount: read ")
            ]
            assert (waiting.returncode, len(said)) == (2, 1), message
            assert re.search(f"worker {address} {fault}", message)
            with pytest.raises(rc.InputError, match=f"worker {address} {fault}"):
                rc.census("never read.txt", client=client)
            assert (client.submit(abs, -3).result(timeout=15), late.poll()) == (3, None)


@pytest.mark.slow
def test_an_unfit_worker_that_joins_a_busy_cluster(folder, command, endless, until):
    with running_cluster(folder, 1) as (client, _, _):
        process = command(*endless, "-q", "--scheduler", client.scheduler.address)
        until(lambda: counting(client))
        with worker(folder, _UNFIT["bare"][0]) as late:
            client.wait_for_workers(2, timeout=60)
            assert "does not have rootcount" in process.communicate(timeout=15)[1]
            until(lambda: not any(client.processing().values()), 30)
            assert (len(client.nthreads()), late.poll()) == (2, None)


@pytest.mark.parametrize(("package", "notes"), [("numpy", 0), ("distributed", 1)])
def test_only_other_versions_of_dask_itself_get_a_note(
    client, monkeypatch, recwarn, package, notes
):
    own = distributed.versions.get_versions()
    own["packages"][package] = "0.1"
    monkeypatch.setattr(distributed.versions, "get_versions", lambda *a, **k: own)
    connect(client.scheduler.address).close()
    assert [str(each.message).count("\n") for each in recwarn] == [0] * notes


def test_workers_that_are_threads(host):
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "set_as_default": False}
    with distributed.Client(processes=False, protocol="tcp://", **options) as client:
        assert_table(rc.census(host.graph, 4, client=client), host.census(4, "vertex"))


def test_an_interrupt_stops_the_workers(client, command, endless, until):
    process = command(*endless, "-q", "--scheduler", client.scheduler.address)
    until(lambda: len(counting(client)) == 2)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=2) == ("", "rootcount: interrupted\n")
    assert process.returncode == 130
    until(lambda: not counting(client), 30)


def test_a_failure_leaves_the_clients_other_work_alone(client, twins, monkeypatch, until):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    own = client.submit(abs, -3)
    monkeypatch.setattr(Cluster, "_next", interrupt)
    with pytest.raises(KeyboardInterrupt):
        rc.census(twins.host.graph, 4, client=client)
    until(lambda: [key for keys in client.has_what().values() for key in keys] == [own.key], 30)
    assert own.result() == 3


def test_a_worker_is_killed_and_then_the_scheduler(folder, twins, command, endless, until):
    def die_in_the_second_pass():
        from rootcount.run.fill.local import Local

        run, seen = Local.run, []

        def dying(self, task):
            run(self, task)
            seen.extend([None] * bool(task.inputs))
            if len(seen) == 2:
                os.kill(os.getpid(), signal.SIGKILL)

        Local.run = dying

    with running_cluster(folder, 2) as (client, scheduler, workers):
        client.run(die_in_the_second_pass, workers=[min(client.nthreads())])
        assert_table(rc.census(twins.host.graph, 5, client=client), twins.census(5, "vertex"))
        assert {worker.poll() for worker in workers} == {None, -signal.SIGKILL}

        process = command(*endless, "-q", "--scheduler", client.scheduler.address)
        until(lambda: counting(client))
        client.close()
        scheduler.kill()
        _, message = process.communicate(timeout=120)
    assert (process.returncode, len(message.splitlines())) == (1, 1), message
    assert "lost the Dask scheduler" in message


@pytest.mark.parametrize("listens", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_an_unreachable_scheduler(host, save, capfd, listens):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        if listens:
            reserved.listen()
        address, began = f"tcp://127.0.0.1:{reserved.getsockname()[1]}", time.monotonic()
        assert main(["census", save(host), "--scheduler", address]) == 1
    assert time.monotonic() - began < 15
    (line,) = capfd.readouterr().err.splitlines()
    assert f"no Dask scheduler answered at {address}" in line


@pytest.mark.parametrize(
    "address", ["", "tcp://127.0.0.1", "tcp://127.0.0.1:x", "odd://127.0.0.1:1"]
)
def test_a_bad_address(host, save, capsys, address):
    assert main(["census", save(host), "--scheduler", address]) == 2
    assert "tcp://HOST:PORT" in capsys.readouterr().err


def test_a_client_is_not_an_address(host):
    with pytest.raises(rc.InputError, match="Client"):
        rc.census(host.graph, 3, client="somewhere")


def test_types_forbidden_edges_and_weights(client, tasks_run):
    host, text = Marked.random(20, 0.4, False, "XY", "st", seed=5), "a-b-c-d a!-c"
    typed = rc.census(host.graph, induced=True, typed=True, client=client)
    assert_table(typed, brute_values.table(host.n, host.facts, typed.columns, "vertex", True))
    found = rc.count(host.graph, text, "a", client=client)
    assert nonzero(found) == brute_values.counts(host.n, host.facts, text, (0,))
    case, asked = Weighted.random("chances", 24, 0.4), {"induced": True, "weighted": "probability"}
    there = rc.census(case.graph, 3, **asked, client=client)
    case.check(there, True, "probability")
    assert not tasks_run
    assert there.values.tobytes() == rc.census(case.graph, 3, **asked).values.tobytes()
