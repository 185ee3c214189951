"""`contrast` against exact fractions, SciPy, and the answers for the mice."""

import json
import tarfile
import tracemalloc
from fractions import Fraction
from itertools import combinations, permutations
from math import comb, inf

import networkx as nx
import numpy as np
import pytest
from scipy.stats import f_oneway

import rootcount as rc
from hosts import Host
from rootcount.analysis.contrast.anova import analyse
from rootcount.analysis.contrast.relabelling import Relabellings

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


def exact_table(columns, groups, strata=None):
    """f, p and p_adjusted of each column, from all relabellings, without rounding."""
    strata = strata or [0] * len(groups)
    held = sorted(zip(strata, groups, strict=True))
    dealt = [g for g in set(permutations(groups)) if sorted(zip(strata, g, strict=True)) == held]
    scores = [[exact_f(column, each) for column in columns] for each in dealt]
    largest = [max((f for f in own if f is not None), default=None) for own in scores]
    rows = []
    for j, column in enumerate(columns):
        if (f := exact_f(column, groups)) is None:
            rows.append((None, None, None))
            continue
        p, adjusted = sum(own[j] >= f for own in scores), sum(top >= f for top in largest)
        rows.append((pytest.approx(float(f), 1e-9, 1e-20), p / len(dealt), adjusted / len(dealt)))
    return rows


def table_of(columns):
    return list(zip(*(column.tolist() for column in columns), strict=True))


def statistics(found):
    return table_of(found[name] for name in ("f", "p", "p_adjusted"))


@pytest.mark.parametrize(
    ("groups", "strata"),
    [
        ([0, 1, 0, 1, 1, 0], None),
        ([2, 0, 1, 0, 1, 1], None),
        ([0, 1, 0, 1, 1, 0], [0, 0, 1, 1, 2, 2]),
        ([0, 1, 2, 1, 1, 0], [1, 0, 1, 2, 1, 0]),
    ],
)
def test_ties_zeros_and_infinities_are_exact(groups, strata):
    columns = np.random.default_rng(0).integers(0, 3, (25, 6)).tolist()
    columns += [[4] * 6, [3 * g + 1 for g in groups], [10**9 + x for x in columns[0]]]
    columns += [[10**5 * g + x for g, x in zip(groups, columns[1], strict=True)]]
    dealing = Relabellings(np.array(groups), np.array(strata or [0] * 6), 999, 0)
    found = analyse(np.array(columns, float).T, dealing)
    assert table_of(found) == exact_table(columns, groups, strata)


def test_per_graph_with_graphs_of_unequal_sizes():
    hosts = [Host.random(n, 0.5, seed=n) for n in (6, 9, 7, 8, 10, 5)]
    groups, orders = list("yxxyzx"), [2, 3, 3, 4, 4, 4, 4, 4, 4]
    counts = [host.census(4, "graph", True)[0].tolist() for host in hosts]
    columns = [
        [Fraction(own[j], comb(host.n, k)) for own, host in zip(counts, hosts, strict=True)]
        for j, k in enumerate(orders)
    ]
    found = rc.contrast([host.graph for host in hosts], groups)
    assert found.rows == [f"g{j}" for j in range(9)]
    assert found.columns == ("mean_y", "mean_x", "mean_z", "f", "p", "p_adjusted")
    assert found["mean_y"].tolist() == pytest.approx([float(c[0] + c[3]) / 2 for c in columns])
    assert statistics(found) == exact_table(columns, groups)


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
    assert statistics(found) == exact_table(columns, groups)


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


def test_random_relabellings_near_the_exact_p_and_follow_the_seed():
    values = np.random.default_rng(1).normal(size=(16, 5))
    groups, strata = np.arange(16) % 2, np.arange(16) // 8
    every, some, again, other = (
        analyse(values, Relabellings(groups, strata, *given))
        for given in ((70 * 70, 0), (70 * 70 - 1, 0), (70 * 70 - 1, 0), (70 * 70 - 1, 1))
    )
    assert every.f.tolist() == pytest.approx(f_oneway(values[::2], values[1::2]).statistic.tolist())
    assert abs(np.array(some) - np.array(every)).max() < 0.03
    assert table_of(some) == table_of(again) != table_of(other)
    for batch in Relabellings(groups, strata, 99, 0).batches():
        assert (batch.reshape(-1, 2, 8).sum(axis=2) == 4).all()
    apart = analyse(values + 99 * groups[:, None], Relabellings(groups, 0 * strata, 99, 0))
    assert apart.p.tolist() == [1 / 100] * 5


def test_memory_does_not_grow_with_the_relabellings():
    values, groups = np.random.default_rng(2).normal(size=(20, 9)), np.arange(20) % 2
    peaks = []
    for most in (1000, 30_000):
        tracemalloc.start()
        analyse(values, Relabellings(groups, 0 * groups, most, 0))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.slow
@pytest.mark.parametrize("sites", [False, True])
def test_one_run_in_twenty_finds_a_difference_that_is_not_there(sites):
    """One site is denser, and has most of one group. Only `within` allows for that."""
    random, site = np.random.default_rng(0), np.repeat([0, 1], 12)
    graphs = [nx.gnp_random_graph(20, 0.3 + 0.2 * sites * s, i) for i, s in enumerate(site)]
    collection, alarms, naive = rc.read(graphs), 0, 0
    for seed in range(400):
        groups = random.permuted([[0] * 9 + [1] * 3, [0] * 3 + [1] * 9], axis=1).ravel()
        groups = groups if sites else random.permutation(groups)
        given = {"per": "vertex", "permutations": 199, "seed": seed}
        found = rc.contrast(collection, groups, within=site if sites else None, **given)
        alarms += found["p_adjusted"].min() <= 0.05
        naive += sites and rc.contrast(collection, groups, **given)["p_adjusted"].min() <= 0.05
    assert 8 <= alarms <= 34  # of a binomial with the mean 20 and the deviation 4.4
    assert naive > 34 or not sites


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
    assert statistics(found)[2][:2] == exact_table([cubes], list("aabb"))[0][:2]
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
    found.write(path := tmp_path / "plot.svg")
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
    assert rc.contrast(mice, table).to_pandas()["f"].to_dict() == pytest.approx(right["f"], 1e-9)
    found, top = rc.contrast(mice, table, per="vertex"), right["top_per_vertex"]
    assert found.rows[found["f"].argmax()] == (top["vertex"], top["pattern"])
    assert found["f"].max() == pytest.approx(top["f"], 1e-9)

    rows = (line.split(",") for line in table.read_text().split()[1:])
    two = {name: kind if kind in ("B6", "DBA2") else None for name, kind, _ in rows}
    with pytest.warns(rc.RootcountWarning, match="left out 16 graphs"):
        found, right = rc.contrast(mice, two, permutations=12870), right["B6_and_DBA2"]
    assert found["f"].tolist() == pytest.approx(list(right["f"].values()), 1e-9)
    for column, key in ("p", "at_least"), ("p_adjusted", "largest_at_least"):
        assert found[column].tolist() == [hits / 12870 for hits in right[key].values()]
