import json
import runpy
import subprocess
import sys
from hashlib import sha256
from importlib.resources import files
from itertools import permutations
from pathlib import Path

import igraph
import networkx as nx
import pytest

from rootcount import InputError
from rootcount.patterns.aliases import aliases
from rootcount.patterns.catalogue import column, columns
from rootcount.patterns.syntax import as_pattern

NUMBERING = runpy.run_path(str(Path(__file__).parents[2] / "tools" / "numbering.py"))
# Connected graphs (OEIS A001349), and their orbits of vertices, edges and arcs, summed by order.
SIZES = {
    "vertex": [4, 15, 73, 480],
    "edge": [2, 12, 68, 545],
    "arc": [3, 18, 113, 961],
    "graph": [3, 9, 30, 142],
}


@pytest.mark.parametrize("per", SIZES)
def test_names_count_up_from_zero_and_lower_orders_come_first(per):
    prefix = {"vertex": "o"}.get(per, per[0])
    for order, size in enumerate(SIZES[per], 3):
        found = columns(order, per)
        assert [pattern.name for pattern in found] == [f"{prefix}{i}" for i in range(size)]
        assert max(pattern.order for pattern in found) == order


@pytest.mark.parametrize(
    ("per", "roots"), [("vertex", (0,)), ("edge", (0, 1)), ("arc", (0, 1)), ("graph", ())]
)
def test_roots(per, roots):
    assert {(p.roots, p.per_edge) for p in columns(6, per)} == {(roots, per == "edge")}


def test_no_name_ever_changes_its_meaning():
    """Users keep tables with these names. If this fails, mend the catalogue and not the pins."""
    pins = json.loads(Path(__file__).with_name("pinned_names.json").read_text())
    found = {
        p.name: f"{sum(1 << (v * (v - 1) // 2 + u) for u, v in p.edges):x}"
        for per in SIZES
        for p in columns(6, per)
    }
    assert found == {
        f"{prefix}{i}": bits
        for prefix, lines in pins.items()
        for i, bits in enumerate(" ".join(lines).split())
    }


@pytest.mark.parametrize(
    ("census", "first", "digest"),
    [
        ((7, "vertex"), 480, "8ea29648becbf082"),
        ((7, "graph"), 142, "80706b4ec645716d"),
        ((4, "vertex", True), 0, "b46393b43d2dde62"),
        ((4, "graph", True), 0, "9b7ce9225d11495e"),
    ],
)
def test_nor_does_a_name_of_order_7_or_with_arrows(census, first, digest):
    lines = (
        " ".join([p.name, *(f"{u}{v}" for u, v in p.arcs or p.edges)])
        for p in columns(*census)[first:]
    )
    assert sha256("\n".join(lines).encode()).hexdigest()[:16] == digest


@pytest.mark.parametrize("file", NUMBERING["FILES"])
def test_the_derived_files_are_current(file):
    assert (files("rootcount.patterns.catalogue") / file).read_text("utf-8") == NUMBERING[
        "derived_text"
    ](file)


@pytest.mark.parametrize(
    ("census", "prefix", "size"),
    # Connected graphs and weakly connected digraphs: OEIS A001349 and A003085.
    [
        ((7, "vertex"), "o", 4786),
        ((7, "graph"), "g", 995),
        ((3, "vertex", True), "do", 33),
        ((4, "vertex", True), "do", 730),
        ((3, "graph", True), "dg", 15),
        ((4, "graph", True), "dg", 214),
    ],
)
def test_order_7_and_the_directed_census(census, prefix, size):
    found = columns(*census)
    assert [pattern.name for pattern in found] == [f"{prefix}{i}" for i in range(size)]
    assert {pattern.roots for pattern in found} == {(0,) if "vertex" in census else ()}
    assert column(found[-1].name) is found[-1]
    ruled = found if prefix[0] == "d" else [p for p in found if p.order == 7]
    keys = [(p.order, len(p.arcs or p.edges), p.arcs or p.edges) for p in ruled]
    assert keys == sorted(set(keys))
    for pattern in ruled[:: 1 if prefix[0] == "d" else 97]:
        assert nx.is_connected(nx.Graph(pattern.edges))
        pairs, form = (pattern.arcs, list) if pattern.arcs else (pattern.edges, sorted)
        forms = (
            sorted(tuple(form((p[u], p[v]))) for u, v in pairs)
            for p in permutations(range(pattern.order))
            if p[: len(pattern.roots)] == pattern.roots
        )
        assert list(pairs) == min(forms)


def test_lower_orders_read_no_file_of_order_7():
    script = (
        "import sys; from rootcount.patterns.catalogue import column, columns\n"
        "sys.addaudithook(lambda event, args: event == 'open' and print(args[0]))\n"
        "columns(6, 'vertex'), column('g141'); print('then'); column('g142')"
    )
    opened = subprocess.check_output([sys.executable, "-c", script], text=True).split("then")
    assert ["seven.txt" in part for part in opened] == [False, True]


def test_the_names_that_other_programs_give(shared):
    known = json.loads((shared / "directed" / "names.json").read_text())
    found = {aliases(p)["igraph"] * 10 + p.order: p for p in columns(4, "graph", True)[2:]}
    assert len(found) == len(known) == 212
    for entry in known:
        graph = nx.DiGraph(map(tuple, entry.pop("arcs").split()))
        pattern = found[entry["igraph"] * 10 + len(graph)]
        assert nx.is_isomorphic(graph, nx.DiGraph(pattern.arcs))
        assert aliases(pattern) == entry


def test_classes_and_triads_are_those_of_igraph_and_networkx():
    for pattern in columns(4, "graph", True)[2:]:
        assert aliases(pattern)["igraph"] == igraph.Graph(pattern.arcs, directed=True).isoclass()
        if pattern.order == 3:
            assert aliases(pattern)["triad"] == nx.triad_type(nx.DiGraph(pattern.arcs))


@pytest.mark.parametrize(
    "text", ["a->b", "a->b-c", "a->b c->d", "a->b->c->a d", "a:X->b->c", "do5", "triangle"]
)
def test_other_patterns_have_no_such_names(text):
    assert aliases(as_pattern(text)) == {}


@pytest.mark.parametrize("per", SIZES)
def test_each_pattern_of_order_up_to_5_has_one_column(per):
    found = columns(5, per)
    orders = range(found[0].order, 6)
    every = [
        edges for k in orders for edges in NUMBERING["canonical_patterns"](k, found[0].name[0])
    ]
    assert sorted(pattern.edges for pattern in found) == sorted(every)


@pytest.mark.parametrize(
    ("per", "first"), [("vertex", 73), ("edge", 68), ("arc", 0), ("graph", 30)]
)
def test_the_documented_rule(per, first):
    patterns = columns(6, per)[first:]
    keys = [(pattern.order, len(pattern.edges), pattern.edges) for pattern in patterns]
    assert keys == sorted(set(keys))
    for pattern in patterns[::7]:
        roots, same = pattern.roots, set if pattern.per_edge else tuple
        forms = (
            sorted(tuple(sorted((p[u], p[v]))) for u, v in pattern.edges)
            for p in permutations(range(pattern.order))
            if same(p[: len(roots)]) == same(roots)
        )
        assert list(pattern.edges) == min(forms)


def test_the_standard_numbering(shared):
    known = json.loads((shared / "reference" / "patterns.json").read_text())
    for found, expected in [
        (columns(6, "vertex"), known["vertex_orbits"] + known["vertex_order_6"]),
        (columns(5, "edge"), known["edge_orbits"]),
        (columns(5, "graph"), known["graphlets"]),
    ]:
        assert [list(map(list, pattern.edges)) for pattern in found] == expected


@pytest.mark.parametrize(
    "name", ["o4786", "e545", "a961", "g995", "do730", "de0", "o03", "O3", "x1", ""]
)
def test_unknown_columns(name):
    with pytest.raises(InputError, match=r"o0\.\.o4785, e0\.\.e544, a0\.\.a960, g0\.\.g994, do0"):
        column(name)


@pytest.mark.parametrize(
    ("order", "per", "cause"),
    [(2, "vertex", "not 2"), (7, "edge", "not 7"), ("5", "arc", "not '5'"), (5, "node", "'node'")],
)
def test_unknown_censuses(order, per, cause):
    with pytest.raises(InputError, match=cause):
        columns(order, per)


@pytest.mark.parametrize(
    "census", [(8, "vertex"), (7, "arc"), (5, "vertex", True), (3, "edge", True)]
)
def test_a_census_that_is_not_offered_points_to_count(census):
    with pytest.raises(InputError, match="`count` takes"):
        columns(*census)
