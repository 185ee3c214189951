"""Which columns the typed census has, what they are called, and when it is refused."""

import csv
import json
import random
import sys
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import pytest

import brute_values
import rootcount as rc
from marked import Marked
from rootcount.cli import main
from rootcount.patterns import typed
from rootcount.patterns.syntax import as_pattern
from rootcount.patterns.typed import Palette, as_column, column_count, typed_columns

AWKWARD = ["a,b", 'say "x"', "[1]", "=SUM(A1)", "it's", "x at a", "back\\slash", "<i>&$x^2$", "é\n"]


def palette(vertex_types, edge_types, directed=False, sides=None):
    sides = sides and tuple(map(frozenset, sides))
    return Palette(frozenset(vertex_types), frozenset(edge_types), directed, sides)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize("per", ["vertex", "graph"])
@pytest.mark.parametrize(
    ("order", "types"),
    [
        (3, ("XYZ", "", False)),
        (3, ("", "st", True)),
        (3, ("XY", "", True)),
        (3, ("XY", "st", False)),
        (3, ("XYZ", "s", True, ("XY", "YZ"))),
        (4, ("XY", "", False, ("X", "XY"))),
        slow(4, ("XYZ", "", False)),
        slow(4, ("", "st", False)),
        slow(4, ("XY", "st", False)),
        slow(4, ("XYZ", "st", False, ("XY", "YZ"))),
        slow(4, ("XY", "", True, ("X", "Y"))),
    ],
)
def test_each_pattern_has_one_column(order, types, per):
    found = typed_columns(order, per, palette(*types))
    forms = [brute_values.form(*brute_values.read(p.name), per == "vertex") for p in found]
    every = [brute_values.typed_forms(k, per == "vertex", *types) for k in range(2, order + 1)]
    assert sorted(forms) == sorted(set().union(*every))
    assert column_count(order, per, palette(*types)) == len(found)


@pytest.mark.parametrize(
    "types", [("XYZ", ""), ("", "stu"), ("X", "", True), ("XYZ", "", True, ("XY", "Y"))]
)
def test_the_columns_of_order_4_are_counted_without_building_them(types):
    for per in "vertex", "graph":
        assert column_count(4, per, palette(*types)) == len(typed_columns(4, per, palette(*types)))


@pytest.mark.parametrize("directed", [False, True])
def test_a_name_does_not_depend_on_the_other_types(directed):
    few, more = (
        [p.name for p in typed_columns(3, "vertex", palette(*types, directed))]
        for types in (("Z", "t"), ("AZ", "st"))
    )
    assert few == [name for name in more if "A" not in name and "s" not in name]


@pytest.mark.parametrize("per", ["vertex", "graph"])
def test_any_spelling_finds_its_column(per):
    rng = random.Random(0)
    found = typed_columns(4, per, palette("", "st")) + typed_columns(
        3, per, palette("XY", "s", True)
    )
    for column in rng.sample(found, 100):
        letters = rng.sample("wxyz"[: column.order], column.order)
        words = str(replace(column, vertices=letters)).split()
        text = " ".join([*sorted(letters), *words[::-1]])
        assert as_column(as_pattern(text, letters[: len(column.roots)])).name == column.name


@pytest.mark.parametrize("types", [(AWKWARD, ""), ("", AWKWARD)])
def test_awkward_types_read_back_from_a_name(types):
    for column in typed_columns(3, "vertex", palette(*types))[::7]:
        assert as_column(as_pattern(column.name, "a")) == column


@pytest.mark.parametrize("ending", ["csv", "tsv", "parquet", "npz"])
def test_awkward_types_stay_text(ending, tmp_path):
    source = nx.path_graph(4)
    nx.set_node_attributes(source, dict(enumerate(AWKWARD)), "kind")
    nx.set_edge_attributes(source, dict(zip(source.edges, AWKWARD[1:], strict=False)), "link")
    names = ['a:"a,b"-["say \\"x\\""]-b:"say \\"x\\""', 'a:"[1]"-["=SUM(A1)"]-b:"=SUM(A1)"']
    counts = rc.census(rc.read(source, vertex_types="kind", edge_types="link"), columns=names)
    assert list(counts.columns) == names
    assert counts.values.tolist() == [[1, 0], [0, 0], [0, 1], [0, 0]]
    counts.write(path := tmp_path / f"counts.{ending}")
    if ending in ("parquet", "npz"):
        again = rc.load(path)
        assert (again.columns, again.patterns) == (counts.columns, counts.patterns)
        assert again.values.tolist() == counts.values.tolist()
    else:
        with open(path, newline="", encoding="utf-8") as file:
            assert next(csv.reader(file, delimiter="," if ending == "csv" else "\t"))[1:] == names


def test_too_many_columns_are_refused_before_any_is_built(monkeypatch):
    monkeypatch.delattr(typed, "_labellings")
    source = nx.path_graph(1000)
    nx.set_node_attributes(source, {v: v for v in source}, "own")
    nx.set_node_attributes(source, {v: v % 6 for v in source}, "six")
    # Per graph: an edge, a path and a triangle have 2, 1 + 2 and 3 vertices that are alike.
    pairs = 1000 * 1001 // 2
    number = pairs + 1000 * pairs + pairs * 1002 // 3
    with pytest.raises(rc.InputError, match=f"{number:,} columns.*5,000.*--columns"):
        rc.census(rc.read(source, vertex_types="own"), per="graph", typed=True)
    with pytest.raises(rc.InputError, match=r"6 vertex types.*--order 3 \(504 columns\)"):
        rc.dry_run(rc.census, rc.read(source, vertex_types="six"), 4, typed=True)


GRAPH = Marked.random(6, 0.6, False, "XY", "st").graph


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"order": 5}, "3 or 4, not 5; only an undirected two-mode"),
        ({"order": 2}, "3 or 4"),
        ({"order": "4"}, "3 or 4"),
        ({"per": "edge"}, "per vertex or per graph"),
        ({"directed": True}, "directed=True"),
        ({"typed": "no"}, "True or False"),
        ({"columns": ["a:X-b"]}, "one type on every vertex"),
        ({"columns": ["a-[s]-b-c"]}, "one type on every vertex"),
        ({"columns": ["a-[s]-b-[t]-a"]}, "one type on every vertex"),
        ({"columns": ["a:X-b:X c:X"]}, "connected"),
        ({"columns": ["a:X-b:X-c:X a!-c"]}, "`count` takes any pattern"),
        ({"columns": ["x:X-y:X"]}, "its root at a"),
        ({"columns": ["a:X-b:X-c:X-d:X"], "order": 3}, "2 to 3 vertices"),
        ({"columns": ["a:X-b:X", "a-[s]-b"]}, "not of one census"),
        ({"columns": ["a:X-b:X", "a:X->b:X"]}, "no arrow"),
        ({"columns": ["o3"]}, "no column 'o3'"),
        ({"columns": ["np3"]}, "--two-mode"),
        ({"columns": ["np149"]}, "np1 to np148"),
        ({"columns": ["m3"]}, "--per graph"),
        ({"columns": ["np3"], "typed": False}, "belong to the typed census"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(rc.InputError, match=message):
        rc.census(GRAPH, **{"typed": True} | arguments)


def test_a_graph_without_types_is_refused():
    with pytest.raises(rc.InputError, match="--vertex-types, --edge-types, --signs or --two-mode"):
        rc.census(nx.path_graph(3), typed=True)


def test_the_command_lists_them(tmp_path, capsys):
    def listed(*arguments):
        assert main(["patterns", "--typed", "--json", *map(str, arguments)]) == 0
        return json.loads(capsys.readouterr().out)

    (path := tmp_path / "signs.csv").write_text("from,to,sign\nx,y,+\ny,z,-\n")
    signed = listed("--edge-types", "+,-", "--per", "graph")
    assert len(signed) == 2 + 3 + 4
    assert (signed[1]["name"], signed[1]["edge_types"]) == ("a-[-]-b", [[0, 1, "-"]])
    assert listed(path, "--edge-types", "sign", "--per", "graph") == signed
    assert listed("--signs", "--per", "graph") == signed
    assert [p["name"] for p in listed("--two-mode")] == [f"np{k}" for k in range(1, 149)]
    assert main(["patterns", "--typed"]) == main(["patterns", str(path)]) == 2


@pytest.mark.slow
def test_awkward_types_stay_text_in_pictures_and_on_a_terminal(tmp_path, capsys, monkeypatch):
    kinds, graph, atlas = ["=[b]<i>&$x^2$", 'a,"b"\x1b[2J'], tmp_path / "g.csv", tmp_path / "a.svg"
    with open(graph, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [("from", "to", "kind"), ("x", "y", kinds[0]), ("y", "z", kinds[1])]
        )
    asked = [str(graph), "--edge-types", "kind", "--typed"]
    assert main(["patterns", *asked, "--per", "graph", "-o", str(atlas)]) == 0
    texts = [node.text for node in ElementTree.parse(atlas).iterfind(".//{*}text")]
    assert f'a-["{kinds[0]}"]-b' in texts
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    for command in ["patterns"], ["census"], ["census", "--per", "graph"]:
        assert main([*command, *asked]) == 0
        shown = capsys.readouterr().out
        assert kinds[0] in shown
        assert "\x1b[2J" not in shown
