"""`contrast` against exact fractions, SciPy, and the answers for the mice."""

import json
import tarfile
from fractions import Fraction
from itertools import combinations
from math import comb, inf

import networkx as nx
import numpy as np
import pytest

import rootcount as rc
from hosts import Host

pytestmark = pytest.mark.filterwarnings("ignore:the groups differ in their numbers of edges")

TRIANGLE = {"triangle": "a-b-c-a"}


def exact_f(values, groups):
    parts = [[x for x, g in zip(values, groups, strict=True) if g == name] for name in set(groups)]
    mean = Fraction(sum(values), len(values))
    between = sum(len(part) * (Fraction(sum(part), len(part)) - mean) ** 2 for part in parts)
    within = sum((x - mean) ** 2 for x in values) - between
    if not within:
        return inf if between else None
    return between / (len(parts) - 1) / (within / (len(values) - len(parts)))


def exact_fs(columns, groups):
    fs = (exact_f(column, groups) for column in columns)
    return [None if f is None else pytest.approx(float(f), 1e-9, 1e-20) for f in fs]


def statistics(found):
    return list(zip(*(found[name].tolist() for name in ("f", "p", "p_adjusted")), strict=True))


def test_per_graph_with_graphs_of_unequal_sizes():
    hosts = [Host.random(n, 0.5, seed=n) for n in (6, 9, 7, 8, 10, 5)]
    groups, orders = list("yxzyzx"), [2, 3, 3, 4, 4, 4, 4, 4, 4]
    counts = [host.census(4, "graph", True)[0].tolist() for host in hosts]
    columns = [
        [Fraction(own[j], comb(host.n, k)) for own, host in zip(counts, hosts, strict=True)]
        for j, k in enumerate(orders)
    ]
    found = rc.contrast([host.graph for host in hosts], groups)
    assert found.rows == [f"g{j}" for j in range(9)]
    assert found.columns[:6] == ("mean_y", "mean_x", "mean_z", "f", "p", "p_adjusted")
    assert found["mean_y"].tolist() == pytest.approx([float(c[0] + c[3]) / 2 for c in columns])
    assert found["f"].tolist() == exact_fs(columns, groups)


def test_per_vertex_the_graphs_are_matched_by_label():
    hosts, groups = [Host.random(5, 0.6, seed) for seed in range(6)], list("aabbab")
    graphs = []
    for seed, host in enumerate(hosts):
        graphs.append(graph := nx.Graph())
        graph.add_nodes_from(np.roll(list("vwxyz"), seed).tolist())
        graph.add_edges_from(("vwxyz"[u], "vwxyz"[v]) for u, v in host.edges)
    counts = np.array([host.census(3, "vertex", True) for host in hosts]).reshape(6, -1).T.tolist()
    columns = [[Fraction(c, 6 if j % 4 else 4) for c in own] for j, own in enumerate(counts)]
    found = rc.contrast(graphs, groups, order=3, per="vertex")
    assert found.rows == [(v, f"o{j}") for v in "vwxyz" for j in range(4)]
    assert found.densities.T.tolist() == [list(map(float, column)) for column in columns]
    assert found["f"].tolist() == exact_fs(columns, groups)


def test_equal_densities_agree_at_any_sizes():
    found = rc.contrast([nx.complete_graph(n) for n in (5, 7, 11, 13)], list("aabb"))
    assert statistics(found) == [(None, None, None)] * 9
    assert "all graphs agree" in repr(found)


def test_named_patterns_have_their_own_root_or_their_first_vertex():
    graphs = [nx.star_graph(3), nx.star_graph(3), nx.path_graph(4), nx.path_graph(4)]
    patterns = {"end": "x-y-z", "middle": "o2"}
    with pytest.warns(rc.RootcountWarning, match="'end' has no root"):
        found = rc.contrast(graphs, list("sspp"), patterns, per="vertex").to_pandas()
    assert (3 * found["mean_s"]).tolist() == [0, 3, 2, 0, 2, 0, 2, 0]
    assert found.loc[(1, "middle"), "f"] == inf
    with pytest.warns(rc.RootcountWarning, match="ignored the roots of 'middle'"):
        assert rc.contrast(graphs, list("sspp"), patterns)["mean_s"].tolist() == [0.75, 0.75]


def test_unbalanced_sites_do_not_reverse_the_effect():
    """Patients have 10 edges fewer at both sites, but most of them are at the denser one."""
    site, ill = np.repeat([0, 1], 20), np.repeat([0, 1, 0, 1], [16, 4, 4, 16])
    edges = 60 + 60 * site - 10 * ill + np.tile([-2, -1, 1, 2], 10)
    graphs = [nx.gnm_random_graph(30, m, seed) for seed, m in enumerate(edges.tolist())]
    found = rc.contrast(graphs, ill, "a-b", within=site, permutations=999)
    assert (435 * found["mean_0"][0], 435 * found["mean_1"][0]) == pytest.approx((90, 80))
    assert found["low"][0] < -10 / 435 < found["high"][0] < 0
    assert found["p"].tolist() == [0.001]
    controls, patients = found.plot().child_axes[1].lines
    assert 435 * controls.get_ydata().min() > 435 * patients.get_ydata().max() == pytest.approx(82)


@pytest.mark.parametrize("per", ["graph", "vertex"])
@pytest.mark.parametrize("typed", [False, True])
def test_a_complete_web_has_the_density_1_whatever_its_shape(typed, per):
    """Every set of vertices on both sides induces a complete bipartite graph."""
    shapes = [(3, 7), (4, 5), (6, 3), (5, 5)] if per == "graph" else [(3, 7)] * 4
    webs = rc.read([np.ones(shape, bool) for shape in shapes], two_mode=True)
    found = rc.contrast(webs, list("aabb"), typed=typed, per=per)
    assert set(found.densities.ravel().tolist()) == {0, 1}
    assert found["f"].mask.all()
    if per == "graph":
        two_edges = rc.contrast(webs, list("aabb"), "a-b c-d", induced=False)
        assert two_edges.densities.tolist() == [[2]] * 4


def test_typed_densities_of_webs_are_over_the_sets_on_both_sides():
    random, shapes = np.random.default_rng(0), [(4, 9), (5, 6), (7, 3), (3, 8)]
    matrices = [random.random(shape) < 0.5 for shape in shapes]
    webs = rc.read(matrices, two_mode=True)
    found = rc.contrast(webs, list("aabb"), {"fork": "a:column-b:row-c:column"})
    forks = [sum(comb(k, 2) for k in each.sum(axis=1)) for each in matrices]
    sets = [rows * comb(columns, 2) for rows, columns in shapes]
    assert found.densities[:, 0].tolist() == np.divide(forks, sets).tolist()
    with pytest.raises(rc.InputError, match=r"'3' has 3 by 8 vertices, too few for a .* 4 by 1"):
        rc.contrast(webs, list("aabb"), "a:column-b:row a-c:row a-d:row a-e:row")
    webs = rc.read(matrices := [random.random((4, 6)) < 0.5 for _ in range(4)], two_mode=True)
    found = rc.contrast(webs, list("aabb"), "a:column-b:row-c:column at b", per="vertex")
    forks = [[comb(k, 2) / comb(6, 2) for k in each.sum(axis=1)] + [0] * 6 for each in matrices]
    assert found.densities.tolist() == forks


def test_copies_that_are_not_induced():
    graphs = [nx.complete_graph(4), nx.complete_graph(5), nx.path_graph(4), nx.star_graph(3)]
    found = rc.contrast(graphs, list("aabb"), "a-b-c", induced=False)
    assert found.densities[:, 0].tolist() == [3, 3, 2 / 4, 3 / 4]
    assert "all copies of 1 pattern" in repr(found)


def test_the_table_of_groups_is_read_in_the_graphs_encoding(tmp_path):
    (folder := tmp_path / "graphs").mkdir()
    for name in "abcd":
        (folder / f"{name}.txt").write_text("x y\ny z\n")
    (table := tmp_path / "groups.csv").write_text("a,Köln\nb,Köln\nc,Oslo\nd,Oslo", "cp1252")
    found = rc.contrast(rc.read(folder, encoding="cp1252"), table, "a-b")
    assert found.columns[:2] == ("mean_Köln", "mean_Oslo")


def planted():
    graphs = [nx.gnp_random_graph(40, 0.1, seed) for seed in range(24)]
    for graph in graphs[12:]:
        graph.add_edges_from(combinations(range(20, 25), 2))
    return graphs, ["control"] * 12 + ["patient"] * 12


def test_a_planted_clique_is_found_at_its_vertices_on_any_threads():
    one, two = (rc.contrast(*planted(), per="vertex", permutations=999, threads=t) for t in (1, 2))
    assert statistics(one) == statistics(two)
    significant = {one.rows[i] for i in np.flatnonzero(one["p_adjusted"].filled(1) <= 0.05)}
    assert {v for v, name in significant if name in ("o3", "o14")} == set(range(20, 25))
    vertex, name = one.rows[one["f"].argmax()]
    text = str(one.patterns[int(name[1:])])
    assert " ".join(repr(one).splitlines()[2].split()).startswith(f"{vertex} {name} {text} at ")


def test_a_note_says_when_the_edges_differ(recwarn):
    def study(edges):
        graphs = [nx.gnm_random_graph(30, m, seed) for seed, m in enumerate(edges)]
        rc.contrast(graphs, list("aaabbb"), TRIANGLE)

    study([200, 200, 200, 201, 201, 201])
    study([50, 70, 90, 60, 80, 100])
    assert not recwarn.list
    with pytest.warns(rc.RootcountWarning, match=r"51.0 in 'b' and 91.0 in 'a'.*--density"):
        study([90, 91, 92, 50, 51, 52])


def test_arrows_and_types_give_the_columns_of_their_census():
    graphs = [nx.gnp_random_graph(9, 0.3, seed, directed=True) for seed in range(4)]
    for graph in graphs:
        nx.set_node_attributes(graph, {v: "xy"[v % 2] for v in graph}, "kind")
    for reading, asking in ({"directed": True}, {}), ({"vertex_types": "kind"}, {"typed": True}):
        collection = rc.read([g if not asking else g.to_undirected() for g in graphs], **reading)
        counts = rc.census(collection, 3, "graph", True, **asking)
        found = rc.contrast(collection, list("abab"), order=3, **asking)
        assert tuple(found.rows) == counts.columns
        sets = [comb(9, pattern.order) for pattern in counts.patterns]
        assert found.densities.tolist() == (counts.values / sets).tolist()


@pytest.mark.parametrize(
    ("how", "weights"),
    [
        ("product", [-(10**9), 3 * 10**8, 10**8, 7 * 10**8]),
        ("product", [0.5, -2, 3, 4]),
        ("probability", [0.1, 0.2, 0.9, 1]),
    ],
)
def test_weighted_densities_of_cliques_are_the_cubes_of_their_weights(how, weights):
    graphs = [nx.complete_graph(n) for n in (4, 5, 6, 4)]
    for graph, weight in zip(graphs, weights, strict=True):
        nx.set_edge_attributes(graph, weight, "weight")
    found, cubes = (
        rc.contrast(graphs, list("aabb"), weighted=how),
        [Fraction(w) ** 3 for w in weights],
    )
    assert found.densities[:, 2].tolist() == pytest.approx(cubes)
    assert [found["f"][2]] == exact_fs([cubes], list("aabb"))
    assert f"weighted by {how}" in repr(found)
    for graph in graphs:
        nx.set_edge_attributes(graph, 0.3, "weight")
    assert rc.contrast(graphs, list("aabb"), weighted=how)["f"].mask.all()


@pytest.mark.parametrize("per", ["graph", "vertex"])
def test_the_plots_mark_what_is_significant(per, tmp_path):
    graphs, groups = planted()
    found = rc.contrast(graphs, [f"${g}$" for g in groups], per=per, permutations=199)
    ax, stars = found.plot(), np.count_nonzero(found["p_adjusted"].filled(1) <= 0.05)
    assert sum(len(line.get_xdata()) for line in ax.lines) == stars > 0
    if per == "graph":
        points = [y for line in ax.child_axes[1].lines for y in line.get_ydata()]
        assert points == found.densities[:, found["f"].argmax()].tolist()
    else:
        assert {label.get_text() for label in ax.get_yticklabels()[:5]} == {
            *map(str, range(20, 25))
        }
    assert f"in {stars} of {len(found)} rows" in ax.get_title("left").replace("\n", " ")
    found.write(path := tmp_path / "plot.svg")
    assert per == "vertex" or "p_adjusted = 0.005" in path.read_text("utf-8")
    assert "$patient$" in path.read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"per": "edge"}, "per graph or per vertex"),
        ({"permutations": 0}, "permutations must be"),
        ({"order": 3, "patterns": TRIANGLE}, "not both"),
        ({"order": 5}, "graph '0' has 4 vertices, too few for a pattern of 5"),
        ({"per": "vertex"}, "'0' lacks the vertex 4 of '3'"),
        ({"per": "vertex", "patterns": {"x": "e1"}}, "one root"),
        ({"patterns": "a->b", "directed": False}, "rules out"),
        ({"typed": True}, "needs types"),
        ({"graphs": nx.path_graph(5)}, "needs several graphs"),
    ],
)
def test_refusals(arguments, cause):
    graphs = [nx.path_graph(n) for n in (4, 4, 4, 5)]
    with pytest.raises(rc.InputError, match=cause):
        rc.contrast(**{"graphs": graphs, "groups": list("aabb")} | arguments)


@pytest.mark.slow
@pytest.mark.parametrize("unpacked", [False, True])
def test_the_mice(shared, tmp_path, unpacked):
    archive, table = (shared / "subjects" / name for name in ("mice.tar.xz", "participants.csv"))
    right = json.loads((shared / "subjects" / "mice.json").read_text())
    if unpacked:
        with tarfile.open(archive) as packed:
            packed.extractall(tmp_path, filter="data")
        mice = rc.read(tmp_path / "mice", density=0.1)
    else:
        mice = rc.read(archive, member="*.edgelist", density=0.1)
    counts = rc.census(mice, 4, "graph", True)
    names = [name.partition("_")[0] for name in counts.rows]
    assert dict(zip(names, counts.values.tolist(), strict=True)) == right["counts"]
    assert rc.contrast(mice, table, by=2).to_pandas()["f"].to_dict() == pytest.approx(
        right["f"], 1e-9
    )
    found, top = rc.contrast(mice, table, by=2, per="vertex"), right["top_per_vertex"]
    assert found.rows[found["f"].argmax()] == (top["vertex"], top["pattern"])
    assert found["f"].max() == pytest.approx(top["f"], 1e-9)

    rows = (line.split(",") for line in table.read_text().split()[1:])
    two = {name: kind if kind in ("B6", "DBA2") else None for name, kind, _ in rows}
    with pytest.warns(rc.RootcountWarning, match="left out 16 graphs"):
        found, right = rc.contrast(mice, two, permutations=12870), right["B6_and_DBA2"]
    assert found["f"].tolist() == pytest.approx(list(right["f"].values()), 1e-9)
    # The groups have one size, so the relabellings are those of F. Sign flips can only add to p.
    for column, key in ("p", "at_least"), ("p_adjusted", "largest_at_least"):
        added = found[column] - np.array(list(right[key].values())) / 12870
        assert 0 == added.min() <= added.max() < 0.03


def test_the_note_on_unequal_edges_does_not_advise_a_density_that_was_given():
    # All weights tie, so each graph keeps all of its edges.
    tied = [nx.to_numpy_array(nx.gnm_random_graph(12, m, 1)) for m in [20] * 4 + [40] * 4]
    with pytest.warns(rc.RootcountWarning) as notes:
        rc.contrast(rc.read(tied, density=0.1), [0] * 4 + [1] * 4, TRIANGLE)
    (text,) = [str(each.message) for each in notes if "numbers of edges" in str(each.message)]
    assert "Tied weights" in text
    assert "--density 10%" not in text
