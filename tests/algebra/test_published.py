"""The named formulas on B."""

import json
import subprocess
import sys
import tracemalloc
from math import comb, factorial

import networkx as nx
import numpy as np
import pytest

import brute
import rootcount as rc
from hosts import Host

PERS = ["arc", "vertex", "graph"]
HOSTS = [Host.random(9, 0.8, seed=1), Host.random(11, 0.5, seed=2), Host.random(14, 0.3, seed=3)]


def by_brute_force(host, pattern, per):
    found = brute.copies(*host, pattern.order, pattern.edges, pattern.roots)
    rows = [(v,) for v in range(host.n)] if per == "vertex" else host.rows(per)
    return [found.get(row, 0) for row in rows]


def test_the_names_are_the_227_of_the_corrected_paper_and_the_6_clique():
    assert [len(rc.algebra.names(per)) for per in PERS] == [3 + 15 + 95 + 1, 3 + 11 + 58, 35 + 7]


@pytest.mark.parametrize("per", PERS)
def test_every_formula_equals_brute_force(per):
    non_zero = set()
    for host in HOSTS:
        counts = rc.algebra.evaluate(host.graph, per=per)
        assert counts.rows == host.rows(per)
        for name in rc.algebra.names(per):
            expected = by_brute_force(host, rc.algebra.pattern(name, per), per)
            assert counts[name].tolist() == expected, name
            non_zero |= {name} if any(expected) else set()
    assert non_zero == set(rc.algebra.names(per))


@pytest.mark.slow
@pytest.mark.parametrize("per", PERS)
def test_every_formula_on_every_graph_of_up_to_6_vertices(per):
    hosts = [Host.of(graph) for graph in nx.graph_atlas_g()[1:209]]
    counts = rc.algebra.evaluate([host.graph for host in hosts], per=per)
    for name, pattern in zip(counts.columns, counts.patterns, strict=True):
        expected = [count for host in hosts for count in by_brute_force(host, pattern, per)]
        assert counts[name].tolist() == expected, name


def rooted(order, edges, roots):
    graph = nx.Graph(list(map(tuple, edges)))
    assert len(graph) == order
    nx.set_node_attributes(graph, {root: i for i, root in enumerate(roots)}, "root")
    return graph


def test_each_name_means_what_the_catalogue_says(shared):
    catalogue = json.loads((shared / "paper/catalogue.json").read_text())
    assert len(catalogue) == 227
    for entry in catalogue:
        per = {"edge": "arc", "vertex": "vertex", "none": "graph"}[entry["root"]]
        ours = rc.algebra.pattern(entry["name"], per)
        assert nx.is_isomorphic(
            rooted(ours.order, ours.edges, ours.roots),
            rooted(entry["order"], entry["edges"], entry["roots"]),
            node_match=lambda x, y: x == y,
        ), entry["name"]


def test_all_formulas_fit_the_power_grid_and_give_its_cycles(shared):
    graph = rc.read(shared / "graphs/power.txt.gz")
    tracemalloc.start()
    try:
        tables = {per: rc.algebra.evaluate(graph, per=per, memory=2 * 10**9) for per in PERS}
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 1.5 * 10**9
    cycles = json.loads((shared / "reference/power.json").read_text())["cycles"]
    for length in range(3, 10):
        assert tables["graph"][f"C{length}"].tolist() == [cycles[str(length)]]


def test_cycles_of_a_complete_graph_have_their_closed_form():
    counts = rc.algebra.evaluate(nx.complete_graph(20), [f"C{k}" for k in range(3, 10)])
    assert counts.values.tolist() == [[comb(20, k) * factorial(k - 1) // 2 for k in range(3, 10)]]


@pytest.mark.parametrize("per", PERS)
def test_a_collection_is_counted_graph_by_graph(per):
    hosts = [HOSTS[0], Host(2, ()), Host.random(7, 0.6, seed=4)]
    name = "C5" if per == "graph" else "X021"
    counts = rc.algebra.evaluate([host.graph for host in hosts], name, per)
    expected = [by_brute_force(host, counts.patterns[0], per) for host in hosts]
    assert [part[name].tolist() for part in counts.split()] == expected


@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.parametrize("per", PERS)
def test_a_graph_without_edges_has_no_copies(n, per):
    counts = rc.algebra.evaluate(Host(n, ()).graph, per=per)
    assert len(counts) == {"arc": 0, "vertex": n, "graph": 1}[per]
    assert not counts.values.any()


def dense_matrices(host):
    """The paper's definitions, on dense arrays."""
    b = np.array([[int(v == x and u != y) for x, y in host.arcs] for u, v in host.arcs])
    back = [host.arcs.index((v, u)) for u, v in host.arcs]
    b2, b3, b4, b5, b6 = (np.linalg.matrix_power(b, k) for k in range(2, 7))
    tri, box, pn = b2 * b.T, b2 * b2.T, b2 * b3.T
    return {
        **{"B": b, "B2": b2, "B3": b3, "B4": b4, "B5": b5, "B6": b6},
        **{"Btri": tri, "Bcap": b2 - tri, "Bbox": box, "Bk4": box * box[:, back]},
        **{"Barr": b2 * b2[:, back], "Barr2": b2 * b2[back], "Bjoin": (b2 * b2[back]) @ tri[back]},
        "Bp5": b3 * (1 - b.T) * (1 - b[:, back]) * (1 - b[back]),
        **{"Bsq": box, "Bsql": box * b2[back], "Bsqr": box * b2[:, back]},
        **{"Bsqtt": box * b3[:, back], "Bpn": pn, "Bpnt": pn * b2[back] * b2[:, back]},
        "Btrtr": np.outer(b3.diagonal(), b3.diagonal()),
        "Bsqtr": np.outer(b3.diagonal(), b4.diagonal()),
        "Bsqd": np.outer(b4[:, back].diagonal(), np.ones(len(b), dtype=int)),
    }


def test_the_derived_matrices_follow_their_definitions():
    host = HOSTS[1]
    expected = dense_matrices(host)
    assert np.array_equal(rc.algebra.non_backtracking(host.graph).toarray(), expected["B"])
    for name, dense in expected.items():
        found = rc.algebra.matrix(host.graph, name)
        assert found.dtype == np.int64
        assert found.nnz == np.count_nonzero(dense) > 0, name
        assert np.array_equal(found.toarray(), dense), name


def test_masks_and_outer_products_are_never_stored():
    # One dense matrix on these 18,000 arcs would take 2.6 GB.
    graph = nx.disjoint_union_all([nx.complete_graph(3)] * 3000)
    counts = rc.algebra.evaluate(graph, ["C3", "F3", "F16", "F21", "C9"], memory=20_000_000)
    assert counts.values.tolist() == [[3000, 0, 0, 0, 0]]
    assert not rc.algebra.evaluate(graph, per="arc", memory=20_000_000)["X201"].any()


def test_a_formula_too_large_for_memory_is_refused_with_the_call_of_the_engine():
    star = rc.Graph.from_edges([(0, leaf) for leaf in range(1, 300_001)])
    with pytest.raises(rc.LimitError, match=r"X32 may need .* TiB.*rootcount\.count\(graph, '"):
        rc.algebra.evaluate(star, "X32", per="arc")
    with pytest.raises(rc.LimitError, match=r"B may need .*rootcount\.census"):
        rc.algebra.non_backtracking(star)


def test_a_tight_limit_gives_the_right_counts_or_a_refusal():
    host, outcomes = HOSTS[2], set()
    expected = by_brute_force(host, rc.algebra.pattern("C8"), "graph")
    for memory in (10**3, 10**4, 10**5, 2 * 10**5, 4 * 10**5, 10**6):
        try:
            assert rc.algebra.evaluate(host.graph, "C8", memory=memory)["C8"].tolist() == expected
            outcomes.add("counted")
        except rc.LimitError:
            outcomes.add("refused")
    assert outcomes == {"counted", "refused"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"name": "x021"}, "did you mean X021"),
        ({"name": "X025"}, "use per='arc'"),
        ({"name": "C5", "per": "arc"}, "use per='graph'"),
        ({"name": "X11", "per": "edge"}, "edge roots are arcs"),
        ({"name": 7}, "no formula 7"),
        ({"name": [["X11"]]}, "no formula"),
        ({"name": []}, "is empty"),
        ({"name": "X11", "memory": 0}, "memory"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(rc.InputError, match=message):
        rc.algebra.evaluate(nx.path_graph(3), **arguments)


def test_an_unknown_matrix_is_answered_with_the_known_ones():
    with pytest.raises(rc.InputError, match="Btri, Bcap"):
        rc.algebra.matrix(nx.path_graph(3), "B7")


def test_the_algebra_loads_no_part_of_the_engine():
    script = """
import sys, rootcount as rc
graph = rc.Graph.from_edges([(0, 1), (1, 2), (2, 0)])
rc.algebra.evaluate(graph), rc.algebra.order_six(graph, "C6", "a,b")
rc.formula("K4").evaluate(graph)
engine = ("llvmlite", "rootcount.plan", "rootcount.kernels", "rootcount.run")
print([name for name in sys.modules if name.startswith(engine)])
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
