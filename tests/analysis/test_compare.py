import os
import warnings
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.stats import spearmanr, wasserstein_distance

import rootcount as rc
from hosts import Host
from rootcount.analysis.compare import measures
from rootcount.queries.request import CountRequest

PUBLISHED = {
    "karate": nx.karate_club_graph,
    "lesmis": nx.les_miserables_graph,
    "florentine": nx.florentine_families_graph,
    "davis": nx.davis_southern_women_graph,
}
HOSTS = [Host.random(9, 0.5, seed=1), Host.random(9, 0.3, seed=2), Host.random(12, 0.4, seed=3)]


def gcd(a, b):
    def correlations(table):
        with warnings.catch_warnings(action="ignore"):  # about constant columns
            found = spearmanr(np.vstack([table, np.ones(table.shape[1])])).statistic
        return np.triu(np.nan_to_num(found), 1)

    return np.linalg.norm(correlations(a) - correlations(b))


def gdd(a, b):
    def shares(column):
        scaled = {k: vertices / k for k, vertices in Counter(column[column > 0].tolist()).items()}
        return Counter({k: value / sum(scaled.values()) for k, value in scaled.items()})

    pairs = zip(map(shares, a.T), map(shares, b.T), strict=True)
    return np.mean([np.sqrt(sum((x[k] - y[k]) ** 2 for k in x | y) / 2) for x, y in pairs])


def netemd(a, b):
    """The distance is piecewise linear in the shift, with corners where two values meet."""

    def least(x, y):
        x, y = (column / (column.std() or 1) for column in (x, y))
        return min(wasserstein_distance(x, y + s) for s in np.unique(x[:, None] - y))

    return np.mean(list(map(least, a.T, b.T)))


DEFINITIONS = {
    "gcd11": (4, [0, 1, 2, *range(4, 12)], gcd),
    "gcd73": (5, range(73), gcd),
    "gcd480": (6, range(480), gcd),
    "gdd": (5, range(73), gdd),
    "netemd": (5, range(73), netemd),
}


@pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")  # weights
@pytest.mark.parametrize("measure", ["gcd11", "gcd73", "gdd", "netemd"])
def test_the_published_programs_agree(measure, reference):
    found = rc.compare({name: make() for name, make in PUBLISHED.items()}, measure).to_pandas()
    for pair, distances in reference["pairs"].items():
        assert found.loc[*pair.split("|")] == pytest.approx(distances[measure], abs=1e-6)


@pytest.mark.parametrize(
    "measure", [pytest.param(m, marks=[pytest.mark.slow] * (m == "gcd480")) for m in DEFINITIONS]
)
def test_distances_equal_their_definitions(measure):
    order, orbits, distance = DEFINITIONS[measure]
    hosts = [*HOSTS, Host.of(nx.cycle_graph(5)), Host.of(nx.cycle_graph(6))][: 5 - (order < 6)]
    tables = [host.census(order, "vertex", induced=True)[:, orbits] for host in hosts]
    with warnings.catch_warnings(action="ignore"):
        found = rc.compare([host.graph for host in hosts], measure).values
    for i, j in combinations(range(len(hosts)), 2):
        assert found[i, j] == found[j, i] == pytest.approx(distance(tables[i], tables[j]), abs=1e-9)
    assert not found.diagonal().any()


@pytest.mark.parametrize("measure", ["gcd73", "gdd", "netemd"])
def test_many_graphs_give_what_each_pair_does_and_equal_graphs_zero(measure):
    graphs = [Host.random(8 + seed % 3, 0.5, seed).graph for seed in range(64)]
    graphs += [Host.of(nx.wheel_graph(9), seed).graph for seed in range(3)]
    found = rc.compare(graphs, measure).values
    few = rc.compare(graphs[60:], measure).values
    assert found[60:, 60:] == pytest.approx(few, abs=1e-9)
    assert not found[64:, 64:].any()
    assert (found == found.T).all()


@pytest.mark.parametrize("vertices", [15, 16, 358, 359, 3000])
def test_correlations_are_spearmans_in_each_width_of_numbers(vertices):
    rng = np.random.default_rng(vertices)
    for bits in (8, 31, 32):
        table = np.array(
            [rng.integers(0, top, vertices) for top in (1, 3, 1, 50, 2**bits, 2**bits)]
        )
        expected = spearmanr(np.insert(table, 0, 1, axis=1), axis=1).statistic
        assert measures.correlations(table) == pytest.approx(expected[np.triu_indices(6, 1)], 1e-11)


@pytest.mark.parametrize("scale", [2**20, 2**55, 2**70])
def test_ranks_tell_apart_counts_that_floats_would_not(scale):
    small = np.random.default_rng(0).integers(2, 9, (6, 40))
    large = small.astype(object if scale >> 63 else np.int64) + scale
    assert (measures.correlations(large) == measures.correlations(small)).all()
    assert (measures.quantiles(large) == measures.quantiles(small)).all()


def test_each_graph_is_counted_once_whatever_the_batches(monkeypatch):
    graphs = [host.graph for host in HOSTS * 2]
    whole, counted, counts = rc.compare(graphs).values, [], CountRequest.counts
    monkeypatch.setattr(measures, "_BATCH_CELLS", 11 * 20)
    monkeypatch.setattr(CountRequest, "counts", lambda r: counted.append(r.graph.n) or counts(r))
    assert (rc.compare(graphs).values == whole).all()
    assert counted == [18, 12, 18, 12]


def test_files_objects_and_collections_get_distinct_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "two.g6").write_text("D~{\nDhc\n")
    (tmp_path / "graph").write_text("a b\nb c\nc d\n")
    assert rc.compare("two.g6").rows == [0, 1]
    found = rc.compare(["two.g6", "graph", nx.path_graph(4), "graph"])
    assert found.rows == ["two.g6:0", "two.g6:1", "graph", 2, "graph (2)"]
    assert found.to_pandas().index.name == "graph_"
    assert found["graph"][2:].tolist() == [0, 0, 0]


def test_a_summary_drops_the_folder_that_all_names_share():
    names = "data/2020/a.txt", "data/2021/a.txt"
    found = rc.compare({name.replace("/", os.sep): nx.path_graph(5) for name in names})
    assert [line.split()[1][:4] for line in repr(found).splitlines()[2:]] == ["2020", "2021"]


def test_directions_are_ignored():
    arcs = rc.Graph.from_edges(HOSTS[0].edges, n=9, directed=True)
    assert rc.compare([arcs, HOSTS[0].graph]).values[0, 1] == 0


@pytest.mark.parametrize("measure", ["gcd11", "gcd73", "gdd", "netemd"])
def test_a_small_graph_gets_a_note_and_finite_distances(measure):
    graphs = {"dot": nx.empty_graph(1), "dots": nx.empty_graph(7), "triangle": nx.cycle_graph(3)}
    with pytest.warns(rc.RootcountWarning, match="'dot' and 2 more are too small for"):
        found = rc.compare(graphs | {"wheel": nx.wheel_graph(7)}, measure)
    assert np.isfinite(found.values).all()
    assert found.values[3, :3].all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([nx.path_graph(5)], "at least two graphs.* got 1"),
        ([[]], "at least two graphs.* got 0"),
        ([[nx.path_graph(5), nx.Graph()]], "graph 1 has no vertices"),
        ([{"a": nx.path_graph(5), "b": 3}], "graph 'b': "),
        ([nx.path_graph(5), nx.path_graph(5)], "as one list"),
        ([[], "gcd"], "one of gcd11, gcd73"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(rc.InputError, match=message):
        rc.compare(*arguments)
