"""Arrows, types and several patterns at the command line."""

import json
from xml.etree import ElementTree

import pytest


def test_the_directed_census(run):
    names, totals = run("census paw.txt --directed --order 3 --per graph --induced").table
    found = {name: total for name, total in zip(names, totals, strict=True) if total != "0"}
    # Four arcs; c to a and d; b to c to d; the cycle.
    assert found == {"dg0": "4", "dg2": "1", "dg3": "1", "dg8": "1"}
    assert len(run("census paw.txt --directed --per graph").table[0]) == 214  # order 4 by default
    assert run("census paw.txt --columns do0").out.split()[1:] == ["a,1", "b,1", "c,2", "d,0"]


def test_several_patterns(run):
    done = run("count paw.txt loop=a->b->c->a ffl=030T a=a-b --roots a")
    assert done.out.split() == ["a_,loop,ffl,a", "a,1,0,2", "b,1,0,2", "c,1,0,3", "d,0,0,1"]
    assert run("count paw.txt only=triangle").table == [["only"], ["1"]]


def test_directed_and_chordless_cycles(run, folder):
    (folder / "g.txt").write_text("a b\nb c\nc d\nd a\na c\n")
    flags = {"": "2,1", "--induced": "2,0", "--directed": "1,1", "--directed --induced": "1,0"}
    for flag, totals in flags.items():
        assert run(f"cycles g.txt --max-length 4 {flag}").out.split() == ["C3,C4", totals]


def test_a_matrix_with_arrows(run):
    piped = run("matrix paw.txt a->b --rows a --cols b").table
    assert " ".join(map("".join, piped)) == "abcount ab1 bc1 ca1 cd1"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count missing.txt a-", "quote a pattern with arrows"),
        ("count missing.txt ffl=a-", "quote a pattern with arrows"),
        ("count missing.txt a-b b-c", "NAME=PATTERN"),
        ("count missing.txt x=a-b x=C4", "two patterns have the name 'x'"),
        ("count missing.txt =a-b", "cannot be empty"),
        ("count missing.txt a:X-b-a:Y", "contradicts itself"),
        ("count paw.txt a:X-b", "--vertex-types"),
        ('count paw.txt a:"x=y"-b', "--vertex-types"),
        ("count paw.txt a-[=]-b", "--edge-types"),
        ("census missing.txt --directed --order 5", "3 or 4"),
        ("census missing.txt --directed --per arc", "`count` takes"),
        ("census missing.txt --order 7 --per edge", "`count` takes"),
        ("formula a->b", "without arrows or types"),
        ("patterns --directed --order 5", "3 or 4"),
    ],
)
def test_refusals(run, command, cause):
    assert run(command).refused(cause)


def test_summaries(on_terminal):
    lines = on_terminal("census paw.txt --directed --order 3").splitlines()
    assert lines[0] == "paw.txt: 4 vertices, 4 edges, 4 arcs"
    assert lines[-2].endswith("rootcount patterns --order 3 --per vertex --directed")
    totals = on_terminal("census paw.txt --directed --order 3 --per graph").splitlines()
    assert ["dg8", "a->b->c->a", "(030C)", "1"] in [line.split() for line in totals]
    assert "rootcount patterns" not in on_terminal("count paw.txt o3=a-b --roots a")
    for roots in "", "--roots a":
        assert "\x07" not in on_terminal(f"count paw.txt bell\x07=a-b {roots}")


def test_the_list_of_directed_columns(run):
    table = run("patterns --directed --order 3 --per graph").table
    assert table[0] == ["name", "order", "roots", "pattern", "triad", "igraph", "mfinder"]
    assert table[1] == ["dg0", "2", "", "a->b", "", "", ""]
    assert ["dg6", "3", "", "a->b->c<-a", "030T", "7", "38"] in table
    assert sum("030T" in row for row in run("patterns --directed").table) == 3


def test_the_lettering_is_shown_where_a_name_meets_roots(run, on_terminal):
    both = run("count paw.txt x=030T y=dg6 z=a->b --roots b").err
    assert "030T is lettered a->b<-c<-a" in both
    assert "dg6 is lettered a->b->c<-a" in both
    for command in "matrix paw.txt 030T --rows a", "copies paw.txt 030T":
        assert "030T is lettered" in run(command).err
    for command in "count paw.txt 030T", "count paw.txt 030T --roots a -q":
        assert "lettered" not in run(command).err
    assert "030T is a->b<-c<-a" in run("patterns --directed").err
    lines = on_terminal("patterns --directed --order 3").splitlines()
    (source,) = (line for line in lines if " a->b->c<-a " in line)
    assert source.rstrip().endswith("a->b<-c<-a at a")


def test_directed_columns_as_json(run):
    per_graph = json.loads(run("patterns --directed --per graph --json").out)
    assert per_graph[0] == {"name": "dg0", "order": 2, "arcs": [[0, 1]], "roots": []}
    assert [sum(key in p for p in per_graph) for key in ("triad", "igraph", "mfinder")] == [
        13,
        212,
        212,
    ]
    per_vertex = json.loads(run("patterns --directed --json").out)
    assert len(per_vertex) == 730
    assert {tuple(p) for p in per_vertex} == {("name", "order", "arcs", "roots")}


def test_a_directed_atlas_has_the_other_names(run):
    assert run("patterns --directed --order 3 --per graph -o a.svg").status == 0
    texts = [node.text for node in ElementTree.parse("a.svg").iterfind(".//{*}text")]
    assert texts[texts.index("dg6") :][:4] == ["dg6", "triad 030T", "igraph 7", "mfinder 38"]


def test_the_columns_of_order_7(run):
    table = run("patterns --order 7").table
    assert (len(table), table[481]) == (1 + 4786, ["o480", "7", "a", "a-b a-c a-d a-e a-f a-g"])
