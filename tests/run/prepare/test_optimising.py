"""Code that is slow to optimise starts plain, and is optimised only for a long run."""

import warnings

import networkx as nx
import pytest

import rootcount as rc
from hosts import BlowUp, assert_table
from rootcount.kernels import loading
from rootcount.kernels.llvm import jit
from rootcount.run.prepare import optimising

#: Too large to be tiny.
HOST = BlowUp([20, 15, 3], [(0, 0), (0, 1), (1, 2)])


@pytest.fixture
def optimised(replan, monkeypatch, tmp_path):
    """Counts from an empty cache, and says which of the programs so far were optimised."""
    monkeypatch.setenv("ROOTCOUNT_CACHE", str(tmp_path))

    def optimised(**options):
        assert_table(rc.census(HOST.host.graph, 4, **options), HOST.census(4, "vertex"))
        return [target.optimised for *_, target in loading._programs]

    return optimised


def test_code_that_is_soon_optimised_always_is(optimised):
    assert optimised() == [True]


def test_a_short_run_stays_plain_and_a_long_one_does_not(optimised, monkeypatch):
    monkeypatch.setattr(optimising, "_SOON_SECONDS", 0)
    monkeypatch.setattr(optimising, "_PATIENCE", 1e6)
    assert optimised() == [False]
    monkeypatch.setattr(optimising, "_PATIENCE", 0)
    assert optimised() == [False, True]


def test_a_checkpoint_gets_the_same_code_every_time(optimised, monkeypatch, tmp_path):
    monkeypatch.setattr(optimising, "_SOON_SECONDS", 0)
    monkeypatch.setattr(optimising, "_PATIENCE", 1e6)
    assert optimised(checkpoint=tmp_path / "saved")[-1]


def test_short_runs_add_up(monkeypatch, tmp_path):
    monkeypatch.setenv("ROOTCOUNT_CACHE", str(tmp_path))
    monkeypatch.setattr(optimising, "compiling_seconds", lambda *key: 10 / optimising._PATIENCE)

    def worth(record):
        return optimising.is_worth_optimising("query", "strategy", "target", 4, record)

    assert [worth(record) for record in (False, True, True, True)] == [False, False, False, True]


def test_a_long_wait_is_announced_and_a_dry_run_includes_it(optimised, monkeypatch):
    monkeypatch.setattr(loading, "_SECONDS_PER_SIZE", 100)
    monkeypatch.setattr(loading, "_PASSES", 1e6)
    monkeypatch.setattr(optimising, "_PATIENCE", 0)
    estimate = rc.dry_run(rc.census, HOST.host.graph, 4)
    assert estimate.seconds > estimate.compiling_seconds > 60
    assert "to compile" in repr(estimate)
    with warnings.catch_warnings(action="error"), pytest.raises(rc.RootcountWarning) as said:
        optimised()
    assert said.match("compiling .* will take about .* count fewer or smaller patterns")
    assert not any(target.optimised for *_, target in loading._programs)


def test_long_functions_are_compiled_by_another_process(optimised, monkeypatch):
    monkeypatch.setattr(jit, "_loaded", {})
    monkeypatch.setattr(jit, "_MOST_LINES", 500)
    here, compile_here = [], jit._in_this_process
    monkeypatch.setattr(jit, "_in_this_process", lambda *a: here.append(a) or compile_here(*a))
    assert rc.count(nx.complete_graph(6), "K4", "a")["count"].tolist() == [10] * 6
    assert 0 < len(here) < len(jit._loaded)
