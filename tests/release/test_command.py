"""Every command, flag and exit status of release 0.1.0, used as its docs said."""

import json
import socket
import sys
from pathlib import Path

import openpyxl
import pytest

TRIANGLES = "vertex,o3\nroof,1\nleft,1\nright,1\ndoor,0\nstep,0\n"
COUNTING = ["census GRAPH --order 3", "count GRAPH K3", "cycles GRAPH --max-length 3"]
COUNTING += ["matrix GRAPH K3 --rows a --cols b"]
SHARED = [
    "--raw-labels --threads 2 --memory 8G --checkpoint kept --quiet --strict",
    "-q --format edges --ends source,2 --header --no-size-line --delimiter , --encoding utf-8",
]


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("census house.csv --columns o3", TRIANGLES),
        ("census house.csv --order 3 --per graph", "g0,g1,g2\n6,9,1\n"),
        ("census house.csv --order 3 --per graph --induced", "g0,g1,g2\n6,6,1\n"),
        ("census house.csv --order 3 --per edge", "source,target,e0,e1\nroof,left,3,1\n"),
        ("census house.csv --order 3 --per arc", "source,target,a0,a1,a2\nroof,left,"),
        ("census cliques.g6 --columns o3", "graph,vertex,o3\n0,0,1\n"),
        ("count house.csv P3 --induced", "count\n6\n"),
        ("count house.csv a-b-c-a --roots a,b", "a,b,count\nroof,left,1\n"),
        ("cycles house.csv --max-length 4", "C3,C4\n1,1\n"),
        ("cycles house.csv --max-length 3 --per vertex", "vertex,C3\nroof,1\n"),
        ("matrix house.csv K3 --rows a --cols b --induced", "a,b,count\nroof,left,1\n"),
        ("formula K3 --rows a --cols b", "(A A) ∘ A\n"),
        ("patterns --order 3 --per graph", "name,order,roots,pattern\ng0,2,,a-b\n"),
        ("census house.csv --order 3 --dry-run", "time "),
        ("--version", "rootcount "),
        ("--help", "Usage: rootcount"),
        ("census -h", "Usage: rootcount census"),
    ],
)
def test_results_go_to_stdout(run, line, start):
    status, out, _ = run(line)
    assert (status, out[: len(start)]) == (0, start)


@pytest.mark.parametrize("command", COUNTING)
def test_the_shared_flags(run, command):
    plain = command.replace("GRAPH", "house.csv")
    status, out, err = run(plain)
    assert (status, "non-induced" in err) == (0, True)
    for flags in SHARED:
        assert run(f"{plain} {flags}") == (0, out, "")
    assert Path("kept/rootcount.json").exists()
    for flag in ("-o", "--output"):
        assert run(f"{plain} {flag} x{flag}.csv")[:2] == (0, "")
        assert Path(f"x{flag}.csv").read_text() == out
    book = openpyxl.Workbook()
    sheet = book.create_sheet("hits")
    for line in Path("house.csv").read_text().split():
        sheet.append(line.split(","))
    book.save("house.xlsx")
    assert run(command.replace("GRAPH", "house.xlsx") + " --sheet hits")[:2] == (0, out)


def test_the_first_row(run):
    Path("sized.txt").write_text("3 2\n0 1\n1 2\n")
    assert run("census sized.txt --columns g0 --per graph --size-line")[1] == "g0\n2\n"
    assert run("census sized.txt --columns g0 --per graph --no-size-line")[1] == "g0\n3\n"
    assert run("census house.csv --columns g0 --per graph --no-header")[1] == "g0\n7\n"


def test_patterns_and_formulas(run):
    listed = json.loads(run("patterns --json")[1])
    assert len(listed) == 73
    assert listed[0].items() >= {"name": "o0", "order": 2, "edges": [[0, 1]], "roots": [0]}.items()
    assert run("patterns --order 3 -o atlas.svg")[0] == 0
    assert "<svg" in Path("atlas.svg").read_text()
    assert "\\circ" in run("formula K3 --rows a --cols b --latex")[1]


def test_in_place_of_orca(run):
    Path("in.txt").write_text("4 3\n0 1\n1 2\n2 0\n")
    rows = ("2 0 0 1" + " 0" * 11 + "\n") * 3 + "0" + " 0" * 14 + "\n"
    assert run("orca node 4 in.txt std")[:2] == (0, "orbit counts: \n" + rows)
    assert run("edge 4 in.txt out.txt", "rootcount-orca")[0] == 0
    assert Path("out.txt").read_text() == ("0 1" + " 0" * 10 + "\n") * 3


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("census absent.txt", 2),
        ("census house.csv --order 2", 2),
        ("census house.csv --colour", 2),
        ("count house.csv a-a", 2),
        ("census house.csv -o counts.docx", 2),
        ("census house.csv --order 3 --memory 1K", 1),
    ],
)
def test_a_failure_is_a_status_and_a_line(run, line, status):
    found, out, err = run(line)
    assert (found, out, err.count("\n") - err.startswith("rootcount: read ")) == (status, "", 1)


@pytest.mark.slow
def test_an_unreachable_scheduler_is_status_1(run, monkeypatch):
    monkeypatch.setattr("logging.disable", lambda: None)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert run(f"census house.csv --scheduler tcp://127.0.0.1:{deaf.getsockname()[1]}")[0] == 1


def test_an_interrupt_is_status_130(run, monkeypatch):
    class Interrupted:
        def __getattr__(self, name):
            raise KeyboardInterrupt

    monkeypatch.setattr(sys, "stdin", Interrupted())
    assert run("census - --order 3")[0] == 130
