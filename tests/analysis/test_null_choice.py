"""`motifs` with each null model, with types and weights, and what it says of a poor fit."""

import warnings
from itertools import combinations
from math import comb

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from rootcount.errors import AmbiguityError

PLUS = {"plus": "a-[+]-b-[+]-c-[+]-a"}


def notes_of(*arguments, **keywords):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        rc.motifs(*arguments, **{"samples": 5} | keywords)
    return [str(each.message) for each in said]


def signed(source, seed=0):
    rng = np.random.default_rng(seed)
    nx.set_edge_attributes(source, {edge: "+-"[rng.integers(2)] for edge in source.edges}, "sign")
    return rc.read(source, edge_types="sign", directed=source.is_directed())


def library():
    """Papers have authors and a venue."""
    rng, source = np.random.default_rng(0), nx.Graph()
    for paper in range(80):
        source.add_edges_from((f"p{paper}", f"a{a}") for a in rng.choice(50, 3, replace=False))
        source.add_edge(f"p{paper}", f"v{rng.integers(30)}")
    nx.set_node_attributes(source, {v: v[0] for v in source}, "kind")
    return rc.read(source, vertex_types="kind")


@pytest.mark.parametrize("types", [None, "web_types.csv"])
def test_the_sides_of_a_web_stay_apart_whatever_its_types(types, shared):
    """shared/files/README.md has the mean."""
    cases = shared / "files" / "cases"
    web = rc.read(
        cases / "web.csv", two_mode=True, header=True, vertex_types=types and cases / types
    )
    with warnings.catch_warnings(action="ignore"):  # that the patterns have no types
        found = rc.motifs(web, {"square": "C4", "odd": "triangle"}, samples=1000)
    assert found["mean"].tolist() == [pytest.approx(1 / 5, abs=0.04), 0]


@pytest.mark.filterwarnings("error")
def test_signs_that_fill_the_graph_move(shared):
    """shared/files/README.md has the figures."""
    graph = rc.read(shared / "files" / "cases" / "signed.csv", edge_types="sign")
    found = rc.motifs(graph, PLUS, samples=500)
    assert found["count"].tolist() == [218]
    assert (found["mean"][0], found["sd"][0]) == pytest.approx((137.1, 4.7), abs=0.7)


def test_shuffled_signs_give_the_hypergeometric_mean():
    graph = signed(nx.complete_graph(12))
    plus = int(graph.marks.of_arcs("+").sum()) // 2
    found = rc.motifs(graph, PLUS, null="types", samples=400)
    expected = comb(12, 3) * comb(plus, 3) / comb(66, 3)
    assert found["mean"][0] == pytest.approx(expected, abs=3.5 * found["sd"][0] / 20)


def test_blocks_keep_types_apart_and_degrees_say_that_they_do_not():
    patterns = {"coauthors": "a:a-b:a", "square": "a:a-b:p-c:a-d:p-a"}
    (said,) = notes_of(library(), patterns)
    assert "join 'a' to 'a'" in said
    assert "--null blocks" in said
    with warnings.catch_warnings(action="error"):
        found = rc.motifs(library(), patterns, null="blocks", samples=50)
    assert not found.sampled[:, 0].any()
    assert abs(found["z"][1]) < 3
    assert rc.motifs(library(), null="blocks", samples=2).rows[0] == "g3"


@pytest.mark.parametrize("per", ["graph", "vertex"])
def test_typed_rows_are_the_columns_of_exactly_that_order(per):
    graph = signed(nx.gnm_random_graph(15, 40, seed=1))
    census = rc.census(graph, 3, per, induced=True, typed=True)
    names = [pattern.name for pattern in census.patterns if pattern.order == 3]
    found = rc.motifs(graph, typed=True, per=per, null="types", samples=3)
    assert len(names) == {"graph": 3 + 4, "vertex": 4 + 3 + 6}[per]
    assert found.rows == (names if per == "graph" else [(v, x) for v in range(15) for x in names])
    assert found["count"].tolist() == np.column_stack([census[x] for x in names]).ravel().tolist()


def test_a_table_whose_columns_share_no_label_asks(tmp_path):
    visits = np.argwhere(np.random.default_rng(0).random((20, 30)) < 0.2)
    (path := tmp_path / "web.txt").write_text("".join(f"plant{i} bee{j}\n" for i, j in visits))
    with pytest.raises(AmbiguityError, match="no label is in both columns") as asked:
        rc.motifs(path)
    sides, anyway = (choice.options for choice in asked.value.choices)
    assert rc.motifs(rc.read(path, **sides), samples=99)["p_adjusted"].min() > 0.05
    assert rc.motifs(path, **anyway, samples=99)["z"][1] < -3
    assert rc.motifs(path, directed=True, samples=2).rows


def test_a_web_has_the_ecologists_rows():
    web = rc.read(np.random.default_rng(0).random((8, 9)) < 0.3, two_mode=True)
    assert rc.motifs(web, typed=True, samples=2).rows == ["m4", "m5", "m6", "m7"]
    assert rc.motifs(web, typed=True, order=3, samples=2).rows == ["m2", "m3"]
    found = rc.motifs(web, "np14", per="vertex", samples=2)
    assert found["count"].tolist() == rc.count(web, "np14", induced=True)["count"].tolist()


@pytest.mark.parametrize("edges", [40, 400])
def test_a_kind_of_edge_that_cannot_move_is_named(edges):
    source = nx.gnm_random_graph(edges, edges, seed=1)
    nx.set_edge_attributes(source, "loose", "kind")
    source.add_edges_from(combinations(range(4), 2), kind="tight")
    (said,) = notes_of(rc.read(source, edge_types="kind"), "a-[tight]-b-c")
    assert "the 6 edges of type 'tight' (0 switches per edge)" in said
    assert "loose" not in said


def test_mutual_pairs_and_blocks_that_cannot_move_are_named():
    source = nx.DiGraph([(v, v + 30) for v in range(30)] + [(60, 61), (61, 60)])
    (said,) = notes_of(source, directed=True)
    assert "the 1 mutual pair " in said
    nx.set_node_attributes(source, {v: "X" if v else "Y" for v in source}, "kind")
    (said,) = notes_of(rc.read(source, directed=True, vertex_types="kind"), null="blocks")
    assert "the 1 one-way arc from 'Y' to 'X'" in said


def test_ignored_types_and_roots_are_told():
    graph = signed(nx.gnm_random_graph(60, 120, seed=1))
    assert "ignored the graph's vertex types" in notes_of(library())[0]
    assert "ignored the graph's edge types" in notes_of(graph)[0]
    assert "shuffling them changes nothing" in notes_of(graph, null="types")[0]
    assert notes_of(graph, typed=True) == notes_of(library(), null="blocks") == []
    (said,) = notes_of(nx.cycle_graph(30), {"end": "o1", "middle": "o2", "all": "P3"})
    assert "ignored the roots of 'end', 'middle'," in said


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"null": "uniform"}, "'degrees', 'blocks', 'types', 'weights' or 'correlation'"),
        ({"null": "blocks"}, "--vertex-types"),
        ({"null": "types"}, "shuffles types, and the graph has none"),
        ({"null": "correlation"}, "full symmetric matrix"),
        ({"null": "weights"}, "add --weighted"),
        ({"typed": True}, "needs types"),
        ({"typed": True, "patterns": "C4"}, "leave it out"),
        ({"per": "edge"}, "per graph or per vertex"),
        ({"per": "vertex", "patterns": {"side": "e1"}}, "'side' has 2"),
        ({"weighted": "product"}, "weighted=True"),
        ({"weighted": "product", "order": 5}, "order"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(rc.InputError, match=message):
        rc.motifs(rc.read(nx.cycle_graph(6)), **arguments)
