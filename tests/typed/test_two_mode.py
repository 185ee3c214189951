"""The typed census of two-mode graphs."""

import json
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

import brute_values
import rootcount as rc
from hosts import assert_table, digests
from rootcount.patterns.catalogue import column

WEB = np.random.default_rng(3).random((5, 6)) < 0.6
SIDES = ["row"] * 5 + ["column"] * 6


def expected(patterns, types, induced):
    facts = [("edge", int(u), 5 + int(v), None) for u, v in np.argwhere(WEB)]
    facts += [("vertex", v, kind) for v, kind in enumerate(types)]
    per = "vertex" if patterns[0].roots else "graph"
    return brute_values.table(11, facts, map(str, patterns), per, induced)


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("order", "per", "size"),
    [
        (4, "vertex", 16),
        (4, "graph", 7),
        pytest.param(None, "vertex", 148, marks=pytest.mark.slow),
        pytest.param(None, "graph", 44, marks=pytest.mark.slow),
    ],
)
def test_positions_and_motifs(order, per, size, induced):
    counts = rc.census(rc.read(WEB, two_mode=True), order, per, induced, typed=True)
    prefix = "np" if per == "vertex" else "m"
    assert counts.columns == tuple(f"{prefix}{k + 1}" for k in range(size))
    assert_table(counts, expected(counts.patterns, SIDES, induced))


@pytest.mark.parametrize("names", [("plant", "bee"), ("bee", "plant")])
def test_the_first_side_has_the_rows_whatever_its_name(names):
    graph = rc.read(pd.DataFrame({names[0]: list("aaab"), names[1]: list("xyzz")}), two_mode=True)
    counts = rc.census(graph, 3, "graph", typed=True)
    assert counts.values.tolist() == [[4, 3, 1]]
    assert sorted(counts.patterns[1].vertex_types) == sorted([names[0], names[1], names[1]])
    assert rc.census(graph, per="graph", columns="m3,m2").values.tolist() == [[1, 3]]
    assert rc.count(graph, "np4")["count"].tolist()[0] == 3
    assert rc.count(graph, "np4", roots=())["count"].tolist() == [3]


def test_with_vertex_types_only_edges_between_the_sides_have_columns():
    types = dict(zip(rc.read(WEB, two_mode=True).labels, "AABBA" + "BCCBCC", strict=True))
    graph = rc.read(WEB, two_mode=True, vertex_types=types)
    counts = rc.census(graph, induced=True, typed=True)
    forms = [brute_values.form(*brute_values.read(name), True) for name in counts.columns]
    every = [brute_values.typed_forms(k, True, "ABC", "", False, ("AB", "BC")) for k in (2, 3)]
    assert sorted(forms) == sorted(set().union(*every))
    assert_table(counts, expected(counts.patterns, types.values(), True))
    with pytest.raises(rc.InputError, match="without --vertex-types"):
        rc.census(graph, columns="np1")


def test_the_names_are_the_ecologists(shared):
    for motif in json.loads((shared / "two-mode" / "names.json").read_text()):
        height, positions = len(motif["matrix"]), motif["row_positions"] + motif["column_positions"]
        cells = [[cell == "1" for cell in row] for row in motif["matrix"]]
        links = {(u, height + v) for u, v in np.argwhere(cells).tolist()}
        for root, name in [(None, motif["name"]), *enumerate(positions)]:
            pattern = column(name)
            own = [e if pattern.vertex_types[e[0]] == "row" else e[::-1] for e in pattern.edges]
            assert pattern.order == len(positions)
            assert any(
                root in (None, image[0]) and {(image[u], image[v]) for u, v in own} == links
                for image in permutations(range(pattern.order))
            )


@pytest.mark.slow
@pytest.mark.parametrize("web", ["M_PL_036", "M_PL_006", "M_PL_010"])
def test_published_webs_equal_bmotif(shared, web):
    known = json.loads((shared / "two-mode" / f"{web}.json").read_text())
    graph = rc.read(shared / "two-mode" / f"{web}.csv", two_mode=True)
    totals = rc.census(graph, per="graph", induced=True, typed=True)
    assert dict(zip(totals.columns, totals.values[0].tolist(), strict=True)) == known["totals"]
    positions = rc.census(graph, induced=True, typed=True)
    assert dict(zip(positions.columns, digests(positions), strict=True)) == known["per_vertex"]
