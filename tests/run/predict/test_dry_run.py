"""What a dry run can say for certain. How near its times come is measured by the benchmark."""

import inspect
import os

import networkx as nx
import pytest

import rootcount as rc
from rootcount.cli import main
from rootcount.run import progress


@pytest.mark.parametrize(
    ("function", "query"),
    [
        (rc.census, {"order": 4, "per": "arc"}),
        (rc.census, {"order": 5}),
        (rc.cycles, {"max_length": 5, "per": "edge"}),
        (rc.count, {"pattern": "triangle"}),
        (rc.count, {"pattern": "a-b-c", "roots": ["a", "c"]}),
    ],
)
def test_the_shape_is_the_results(host, function, query, tasks_run):
    estimate = rc.dry_run(function, host.graph, **query)
    assert not tasks_run
    assert (estimate.rows, estimate.columns) == function(host.graph, **query).values.shape
    assert sum(estimate.atoms.values()) == pytest.approx(1)
    assert list(estimate.atoms.values()) == sorted(estimate.atoms.values(), reverse=True)
    assert estimate.memory_bytes > estimate.output_bytes
    assert not estimate.at_least


@pytest.mark.parametrize(
    "graph", [nx.empty_graph(0), nx.empty_graph(1), nx.path_graph(2), [nx.path_graph(3)] * 4]
)
@pytest.mark.parametrize("query", [("triangle",), ("triangle", "a"), ("a-b c", "c")])
def test_odd_graphs(graph, query):
    assert rc.dry_run(rc.count, graph, *query).rows == len(rc.count(graph, *query))


@pytest.mark.parametrize("roots", [None, ["a"], ["a", "b"]])
def test_a_plan_with_nothing_to_count(roots, monkeypatch):
    monkeypatch.setattr(progress, "_has_viewer", lambda: True)
    question = nx.cycle_graph(400), "a-b-c-d-e-a", roots
    assert not rc.dry_run(rc.count, *question).atoms
    assert not rc.count(*question, progress=True).values.any()


def test_tuples_are_estimated_from_a_sample():
    n = 30_000
    estimate = rc.dry_run(rc.count, nx.cycle_graph(n), "a-b-c", ["a", "c"])
    assert estimate.rows == pytest.approx(2 * n, rel=0.01)


def test_a_dry_run_is_refused_like_the_run(twins):
    with pytest.raises(rc.LimitError, match="needs"):
        rc.dry_run(rc.census, twins.host.graph, 5, "edge", memory="2M")


def test_only_counting_functions_have_a_dry_run(host):
    with pytest.raises(rc.InputError, match="takes census"):
        rc.dry_run(host.graph)


def test_the_counting_functions_show_their_own_signatures():
    signature = inspect.signature(rc.census)
    assert (list(signature.parameters)[:2], signature.return_annotation) == (
        ["graph", "order"],
        rc.Counts,
    )


def test_the_command_prints_a_report_and_writes_nothing(host, save, capsys):
    assert main(["census", save(host), "--dry-run", "-o", "c.csv", "--checkpoint", "kept"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in lines[:5]] == [
        "time",
        "memory",
        "output",
        "method",
        "atoms",
    ]
    assert "13 rows x 73 columns" in lines[2]
    assert os.listdir() == ["graph.txt"]


def test_an_endless_anchor_is_cut_short(endless, capsys, monkeypatch):
    monkeypatch.setattr("rootcount.queries.estimate._SAMPLING_SECONDS", 0.1)
    assert main([*endless, "--dry-run"]) == 0
    assert capsys.readouterr().out.startswith("time    at least")


def test_the_bar_rises_to_its_end_with_the_last_row(twins, monkeypatch):
    ticks = []
    monkeypatch.setattr(progress, "_has_viewer", lambda: True)
    monkeypatch.setattr(progress.Progress, "__call__", lambda self, *tick: ticks.append(tick))
    rc.census(twins.host.graph, 5, "edge", threads=2, progress=True)
    done = [fraction for phase, fraction in ticks if phase == "Counting"]
    assert done == sorted(done)
    assert done[0] == 0 < done[-2] < done[-1] == pytest.approx(1)
