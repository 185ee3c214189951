"""The options of weights, against the same steps on a dict of rows."""

import pickle
import random
from collections import defaultdict
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

import rootcount as rc
from rootcount.graph.graph import arc_ends, split

pytestmark = pytest.mark.filterwarnings("ignore::rootcount.RootcountWarning")

MERGES = {"count": len, "sum": sum, "mean": lambda w: sum(w) / len(w), "max": max}


def weights(graph):
    """The weight of each arc that is there."""
    ends, present = graph.labels[arc_ends(graph)].tolist(), graph.marks.of_arcs(None)
    assert not graph.marks.weights[~present].any()
    rows = zip(ends, graph.marks.weights.tolist(), present, strict=True)
    return {tuple(arc): weight for arc, weight, is_there in rows if is_there}


def both_ways(edges):
    return edges | {(b, a): weight for (a, b), weight in edges.items()}


def table(rows):
    return pd.DataFrame(rows, columns=["source", "target", "weight"])


@pytest.mark.parametrize("seed", range(80))
def test_the_options_apply_in_order(seed):
    rng = random.Random(seed)
    directed, absolute, repeats = rng.random() < 0.5, rng.random() < 0.5, rng.choice(list(MERGES))
    least, percent = rng.choice([None, -1, 1]), rng.choice([None, 5, 25, 50, 100])
    step = rng.choice([1, 0.25])
    rows = [(rng.randrange(6), rng.randrange(6), rng.randint(-4, 4) * step) for _ in range(30)]

    links = defaultdict(list)
    for a, b, weight in rows:
        if a != b:
            links[(a, b) if directed else (min(a, b), max(a, b))].append(weight)
    signed = {link: MERGES[repeats](own) for link, own in links.items()}
    kept = {link: abs(weight) if absolute else weight for link, weight in signed.items()}
    kept = {link: weight for link, weight in kept.items() if least is None or weight >= least}
    n = len({end for row in rows for end in row[:2]})
    if percent:
        wanted = int(Fraction(percent * n * (n - 1), 100 if directed else 200) + Fraction(1, 2))
        heaviest = sorted(kept.values(), reverse=True)[:wanted]
        kept = {link: weight for link, weight in kept.items() if weight in heaviest}

    options = {"min_weight": least, "density": percent and f"{percent}%", "directed": directed}
    graph = rc.read(
        table(rows), weighted=True, repeats=repeats, signs=True, absolute=absolute, **options
    )
    assert graph.n == n
    assert weights(graph) == (kept if directed else both_ways(kept))
    is_whole = all(weight % 1 == 0 for weight in kept.values())
    assert graph.marks.weights.dtype == (np.int64 if is_whole else np.float64)
    for name, sign in ("+", 1), ("-", -1):
        typed = {link: 1 for link in kept if signed[link] * sign > 0}
        found = graph.labels[arc_ends(graph)[graph.marks.of_arcs(name)]].tolist()
        assert set(map(tuple, found)) == set(typed if directed else both_ways(typed))
        assert (name in graph.marks.edge_types) == bool(typed)


@pytest.mark.parametrize(
    ("density", "edges"), [(0.15, 2), ("15%", 2), (0.149, 1), (".25", 3), (0.04, 0), (1, 10)]
)
def test_a_density_rounds_half_up(take, density, edges):
    matrix = np.triu(np.arange(25.0).reshape(5, 5), 1)
    result = take(matrix + matrix.T + 99 * np.eye(5), density=density)
    assert (result.graph.n, result.graph.m, result.notes) == (5, edges, [])


def test_a_note_tells_of_ties_and_of_too_few(take):
    rows = table([("a", "b", 3), ("b", "c", 2), ("c", "d", 2), ("d", "e", 1)])
    assert take(rows, density=0.2).notes == [
        "a density of 20% is 2 edges, but ties with the last make it 3."
    ]
    assert take(rows, density=0.5).notes == [
        "a density of 50% is 5 edges, but the graph has only 4."
    ]


def test_two_modes_have_rows_times_columns():
    graph = rc.read(np.arange(1, 13).reshape(3, 4), two_mode=True, density=0.25, weighted=True)
    assert set(weights(graph).values()) == {10, 11, 12}
    assert graph.marks.sides.tolist() == [False] * 3 + [True] * 4


def test_the_sides_outlast_other_types():
    rows = pd.DataFrame({"plant": ["a", "b"], "bee": ["x", "x"]})
    graph = rc.read(rows, two_mode=True, vertex_types=["p", "q", "p"])
    for own in graph, rc.read_all([graph, graph])[1], rc.read_all({"a": graph, "b": graph})[1]:
        assert own.marks.sides.tolist() == [False, False, True]


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("repeats", [None, "sum", "mean"])
def test_a_matrix_that_is_symmetric_but_for_rounding_has_no_repeats(dtype, repeats):
    matrix = np.corrcoef(np.random.default_rng(1).random((12, 30)), dtype=dtype)
    assert (matrix != matrix.T).any()
    np.fill_diagonal(matrix, np.inf)
    upper = {(a, b): float(matrix[a, b]) for b in range(12) for a in range(b)}
    assert weights(rc.read(matrix, weighted=True, repeats=repeats)) == both_ways(upper)


def test_the_two_halves_of_another_matrix_are_repeats():
    matrix = np.array([[0, 10**7, 2], [10**7 + 1, 0, 0], [2, 5, 0]])
    with pytest.raises(
        rc.InputError, match=r"(?s)1 pair has two different.*repeats='sum'.*directed"
    ):
        rc.read(matrix, weighted=True)
    expected = {(0, 1): 2 * 10**7 + 1, (0, 2): 4, (1, 2): 5}
    assert weights(rc.read(matrix, weighted=True, repeats="sum")) == both_ways(expected)


def test_the_entries_that_a_sparse_matrix_repeats_add_up_once():
    matrix = sparse.coo_array(([1, 2, 3], ([0, 0, 1], [1, 1, 0])), (3, 3))
    assert weights(rc.read(matrix, weighted=True, repeats="sum")) == both_ways({(0, 1): 3})


def test_an_undirected_edge_adds_to_both_arcs():
    graph = nx.MultiGraph([(0, 1, {"weight": 2}), (1, 0, {"weight": 3})])
    assert weights(rc.read(graph, directed=True, weighted=True, repeats="sum")) == both_ways(
        {(0, 1): 5}
    )


def test_a_sum_does_not_depend_on_the_order_of_the_rows():
    rows = [("a", "b", weight) for weight in (1e17, 0.5, -1e17)]
    assert weights(rc.read(table(rows), weighted=True, repeats="sum"))["a", "b"] == 0.5


def test_long_integers_stay_exact(load):
    long = 2**61 + 1
    text = f"source,target,weight\n1,2,{long}\n2,1,{long}\n2,3,1\n"
    assert weights(load(text, weighted=True).graph)[1, 2] == long
    assert weights(load(text, weighted=True, repeats="sum").graph)[1, 2] == 2 * long
    with pytest.raises(rc.InputError, match=r"sum of whole weights is past 2\*\*63"):
        rc.read(table([(1, 2, long)] * 5), weighted=True, repeats="sum")


def test_every_kind_of_source_delivers_its_weights(tmp_path):
    edges = {(1, 2): 0.5, (2, 3): -2.0, (1, 3): 7.0, (3, 4): 1.0}
    rows = [(*edge, weight) for edge, weight in edges.items()]
    graph = nx.Graph()
    graph.add_weighted_edges_from(rows)
    for write, name in [
        (nx.write_weighted_edgelist, "g.txt"),
        (nx.write_edgelist, "g.edgelist"),
        (nx.write_graphml, "g.graphml"),
        (nx.write_gexf, "g.gexf"),
        (nx.write_gml, "g.gml"),
        (nx.write_pajek, "g.net"),
    ]:
        write(graph, tmp_path / name)
    table(rows).to_parquet(tmp_path / "g.parquet")
    nx.to_pandas_adjacency(graph).to_csv(tmp_path / "g.csv")
    io.mmwrite(tmp_path / "g.mtx", nx.to_scipy_sparse_array(graph))
    io.savemat(tmp_path / "g.mat", {"A": nx.to_numpy_array(graph)})
    objects = [
        graph,
        rows,
        list(graph.edges(data=True)),
        table(rows),
        nx.to_pandas_adjacency(graph),
    ]
    for source in [*objects, *tmp_path.iterdir()]:
        found = weights(rc.read(source, weighted=True, repeats="sum"))
        assert sorted(found.values()) == sorted(2 * list(edges.values())), source


def test_weights_follow_their_edges():
    first, second = table([(0, 1, 2), (2, 1, 3)]), table([(0, 1, 0.5)])
    graph = rc.read([first, second], weighted=True, directed=True)
    expected = [{(0, 1): 2, (2, 1): 3}, {(0, 1): 0.5}]
    for own in graph, pickle.loads(pickle.dumps(graph)), rc.read(split(graph)):
        assert list(map(weights, split(own))) == expected
    assert graph.marks.keeping(np.array([False, True, False])).weights.tolist() == [3, 0]
    assert weights(rc.read(split(graph)[0], min_weight=3)) == {(2, 1): 3}


def test_a_graph_that_is_read_again_counts_an_arc_once_whatever_its_types():
    rows = table([(0, 1, 2), (0, 1, 2), (1, 0, 5)]).assign(kind=["x", "y", "x"])
    graph = rc.read(rows, weighted=True, directed=True, edge_types="kind")
    again = rc.read(graph, directed=False, weighted=True, repeats="sum")
    assert (weights(again), again.marks.edge_types) == (both_ways({(0, 1): 7}), ("x", "y"))


@pytest.mark.parametrize(
    ("cell", "options", "message"),
    [
        ("inf", {"weighted": True}, "'b' - 'c' is infinite. Make it"),
        ("", {"weighted": True}, "'b' - 'c' is missing. Fill it in, or.*\n  where"),
        ("NA", {"density": 0.5}, "'b' - 'c' is missing"),
        ("high", {"signs": True}, "'high' is not a number"),
        ("1\nc,b,2", {"weighted": True}, "with 1 and 2. How .*\n  repeats=.sum"),
        ("1\nc,b,2", {"density": 0.5}, "two different weights"),
        ("1e308\nb,c,1e308", {"repeats": "sum"}, "infinite"),
        ("1", {"density": 10}, "0.1 or 10%, not 10"),
        ("1", {"density": 0}, "above 0"),
        ("1", {"density": True}, "0.1 or 10%"),
        ("1", {"density": "nan"}, "0.1 or 10%"),
        ("1", {"repeats": "min"}, "count, sum, mean or max"),
        ("1", {"weighted": "product"}, "True or False"),
        ("1", {"signs": True, "edge_types": "weight"}, "Leave one out"),
    ],
)
def test_refusals(load, cell, options, message):
    with pytest.raises(rc.InputError, match=message):
        load(f"source,target,weight\na,b,1\nb,c,{cell}\n", **options)


def test_a_source_without_weights_can_count_its_rows(load):
    text = "a b\nb a\nb c\na b\n"
    with pytest.raises(rc.InputError, match=r"found no weights.*--weight NAME.*--repeats count"):
        load(text, weighted=True)
    result = load(text, weighted=True, repeats="count")
    assert (weights(result.graph), result.notes) == (both_ways({("a", "b"): 3, ("b", "c"): 1}), [])


def test_a_pair_with_both_signs_gets_a_note(take):
    result = take(table([("a", "b", 1), ("b", "a", -2), ("b", "c", 0)]), signs=True)
    assert "both signs are on 1 pair, such as 'a' - 'b'" in result.said
    assert result.graph.marks.typed_arcs.tolist() == [[0, 0], [0, 1], [1, 0], [1, 1]]


def total(graph, pattern):
    return rc.count(graph, pattern).values.item()


def test_the_published_totals(shared):
    folder = shared / "weighted"
    brain = rc.read(folder / "hcp-functional-200.csv.gz", density="10%")
    assert (brain.m, total(brain, "triangle")) == (1990, 9904)
    messages = rc.read(folder / "CollegeMsg.txt.xz", repeats="count", min_weight=3)
    assert (messages.m, total(messages, "triangle")) == (5839, 2220)
    ratings = folder / "bitcoin-alpha.csv.gz"
    signed = rc.read(ratings, weight="Rating", signs=True, directed=True)
    assert total(signed, "a-[+]->b-[+]->c<-[+]-a") == 74_632
    assert total(signed, "a-[-]->b-[-]->c<-[+]-a") == 550
    with pytest.raises(rc.InputError, match="2,858 pairs have two different weights"):
        rc.read(ratings, weight="Rating", weighted=True)


def test_the_halves_of_a_pajek_matrix_are_no_repeats(load):
    text = "*Vertices 3\n*Matrix\n0 5 7\n5 0 2\n7 2 0\n"
    graph = load(text, "g.net", weighted=True, repeats="sum").graph
    assert graph.marks.weights.tolist() == [5, 5, 7, 7, 2, 2]
