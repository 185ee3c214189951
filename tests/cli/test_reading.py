"""What the commands say about their input."""

import io
import json
import pickle
import re
import shlex
import subprocess
import sys

import pytest

from rootcount.cli.common.exits import exit_status
from rootcount.errors import AmbiguityError, Choice

REGULATORS = "TF,Target,Source,sign\nA,B,ChIP,+\nB,C,ChIP,-\nC,A,screen,+\nA,C,screen,+\n"


@pytest.mark.parametrize(
    "command",
    ["census {}", "count {} P3", "cycles {}", "matrix {} P2 --rows a", "census {} --dry-run"],
)
def test_one_line_says_what_was_read(run, folder, command):
    (folder / "g.csv").write_text("id,to,from\n1,a,b\n2,b,c\n")
    layout = "format: edges; ends: columns 'from' and 'to'"
    line = f"rootcount: read g.csv ({layout}): 3 vertices, 2 edges"
    assert run(command.format("g.csv")).err.splitlines()[0] == line
    assert run(command.format("g.csv"), "--quiet").err == ""


def test_info_gives_the_layout_and_the_first_edges(run, folder):
    (folder / "g.csv").write_text(REGULATORS)
    done = run("info g.csv --directed --edge-types sign")
    lines = [line.strip() for line in done.out.splitlines()]
    assert (done.status, done.err) == (0, "")
    assert lines[0] == "g.csv: 3 vertices, 3 edges, 4 arcs, 2 edge types"
    assert {"'A' -> 'B'", "'C' <-> 'A'", "'+': 3", "'-': 1"} <= set(lines)
    assert "header: line 1 (it has the names of the ends)" in lines
    assert "ends: columns 'TF' and 'Target' (they have the usual names)" in lines


def test_info_as_json(run, folder):
    (folder / "g.csv").write_text("user,item,rating\n1,1,5\n1,2,4\n2,2,1\n")
    facts = json.loads(run("info g.csv --json --two-mode --min-weight 2").out)
    expected = {"format": "edges", "vertices": 4, "edges": 2, "directed": False, "two_mode": True}
    assert facts.items() >= expected.items()
    assert facts["vertex_types"] == {"user": 2, "item": 2}
    assert facts["first_edges"] == [["user:1", "item:1"], ["user:1", "item:2"]]
    assert facts["layout"]["weights"]["what"] == "column 'rating'"
    assert facts["notes"] == []


def test_info_keeps_labels_from_the_terminal(run, folder):
    (folder / "g.csv").write_text("from,to,k\na\x1b[2J,b,\x1b]0;x\x07\n")
    out = run("info g.csv --edge-types k").out
    assert "'a\\x1b[2J' - 'b'" in out
    assert out.replace("\n", "").isprintable()


def test_types_come_from_a_file(run, folder):
    (folder / "types.csv").write_text("a,X\nb,X\nc,Y\nd,X\n")
    assert run("count paw.txt u:X-v:Y --vertex-types types.csv").table == [["count"], ["3"]]
    (folder / "types.csv").write_text("a,X\nb,X\nc,Y\n")
    assert run("info paw.txt --vertex-types types.csv").refused("'d' has no type in types.csv")


def test_a_question_is_spelled_for_the_shell_and_for_python(capsys):
    hostile = "it's $(true) < 1"
    choices = [Choice({"where": [hostile], "header": False}, "a\x1b[2J"), Choice({"a": (2, 3)}, "")]
    question = pickle.loads(pickle.dumps(AmbiguityError("g.csv: which?", choices)))

    def ask():
        raise question

    assert exit_status(ask) == 2
    doubt, first, second = capsys.readouterr().err.splitlines()
    assert (doubt, second) == ("rootcount: g.csv: which?", "  --a 2,3")
    assert shlex.split(first.split("    ")[0]) == ["--where", hostile, "--no-header"]
    assert first.endswith("a\\x1b[2J")
    keywords = str(question).splitlines()[1].split("    ")[0]
    assert eval(f"dict({keywords})") == choices[0].options


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("20 6 8\n40 8 5\n60 5 6\n80 6 8\n", ""),
        ("from,to,it's $HOME\na,b,0\nb,c,2\nB,NA,1\n", ""),
        ("from,to,-x y\na,b,0.5\nb,c,2\n", "--density 50%"),
        ("from,to,day\na,b,1.2.2024\nb,c,1.3.2024\n", "--window 7d"),
        ("from;to;weight\na;b;1,200\nb;c;\n", "--min-weight 3"),
        (",a,b,c,d\nw,0,1,2,3\nx,1,0,4,5\ny,2,4,0,6\nz,3,5,6,0\n", "--directed"),
    ],
)
def test_each_line_of_a_question_works_when_it_is_pasted(run, folder, content, options):
    (folder / "g.csv").write_text(content)
    asked = run(f"census g.csv --order 3 {options}")
    assert run(f"info g.csv {options}").err == asked.err
    assert asked.choices
    for choice, line in zip(asked.choices, asked.err.splitlines()[1:], strict=True):
        words = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {choice}"], text=True)
        size = run(f"info g.csv {options}", *words.splitlines()).out.splitlines()[0]
        assert re.search(r"\d+ vert\w+, \d+ edges?", size)[0] in line


def test_a_question_about_standard_input_or_a_collection(run, folder, monkeypatch):
    content = "from,to\na,b\nb,NA\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content.encode())))
    assert "2 vertices, 1 edge" in run("census -").err
    (folder / "study").mkdir()
    for name in "abc":
        (folder / "study" / f"{name}.csv").write_text(content)
    assert run("census study").choices == ["--missing skip", "--missing keep"]
    assert run("count study a-b --missing skip").table[1:] == [[name, "1"] for name in "abc"]


@pytest.mark.parametrize(
    "flags", ["--ends 1,2 --ends=2,1", "--header --no-header", "--order 3 --order 4"]
)
def test_a_flag_with_two_values_is_refused(run, flags):
    assert run(f"census paw.txt {flags}").refused("is given twice")
    assert run("census paw.txt --order 3 --order=3 -q --quiet").status == 0


def test_no_output_goes_into_the_folder_that_is_read(run, folder):
    (folder / "in").mkdir()
    (folder / "in" / "g.csv").write_text("a,b\n")
    for source in "in", "in/*.csv", "**/*.csv":
        assert run(f"census {source} -o in/counts.csv").refused("among the inputs")
    assert run("census in/*.csv -o in/counts.tsv").status == 0


def test_ego_networks_are_a_collection(run):
    assert run("count paw.txt triangle --ego 1").table[1:] == [
        [v, n] for v, n in zip("abcd", "1110", strict=True)
    ]
