"""What the commands say about their input."""

import json
import pickle
import shlex

import pytest

from rootcount.cli.exits import exit_status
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


def test_info_gives_the_layout_the_first_edges_and_the_notes(run, folder):
    (folder / "g.csv").write_text(REGULATORS)
    done = run("info g.csv --directed --edge-types sign")
    lines = [line.strip() for line in done.out.splitlines()]
    assert (done.status, done.err) == (0, "")
    assert lines[0] == "g.csv: 3 vertices, 3 edges, 4 arcs, 2 edge types"
    assert {"'A' -> 'B'", "'C' <-> 'A'", "'+': 3", "'-': 1"} <= set(lines)
    assert "header: line 1 (it has the names of the ends)" in lines
    assert "such as 'Source' and 'Target', use --ends" in lines[-1]


def test_info_as_json(run, folder):
    (folder / "g.csv").write_text("user,item,stars\n1,1,5\n1,2,4\n2,2,1\n")
    facts = json.loads(run("info g.csv --json --two-mode --min-weight 2").out)
    expected = {"format": "edges", "vertices": 4, "edges": 2, "directed": False, "two_mode": True}
    assert facts.items() >= expected.items()
    assert facts["vertex_types"] == {"user": 2, "item": 2}
    assert facts["first_edges"] == [["user:1", "item:1"], ["user:1", "item:2"]]
    assert facts["layout"]["weights"]["what"] == "column 'stars'"
    assert ["--no-header" in note for note in facts["notes"]] == [True, False]


def test_info_keeps_labels_from_the_terminal(run, folder):
    (folder / "g.csv").write_text("from,to,k\na\x1b[2J,b,\x1b]0;x\x07\n")
    out = run("info g.csv --edge-types k").out
    assert "line 2: a control character" in out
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
