"""Graphs of other libraries, and lists of graphs."""

from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import rootcount as rc
from rootcount.graph.graph import split


class Tensor:
    """As much of a PyTorch tensor as is used."""

    def __init__(self, values):
        self.values = np.array(values)

    def detach(self):
        return self

    def cpu(self):
        return self

    def numpy(self):
        return self.values


class Data(SimpleNamespace):
    """Like the real one, it has some of a tensor's methods."""

    detach = cpu = None


def data(pairs, n, **more):
    return Data(edge_index=Tensor(np.transpose(pairs)), num_nodes=n, **more)


def arcs(result):
    return [arc for edge in result.edges for arc in (edge, edge[::-1])]


def test_networkx_keeps_its_nodes_and_their_order(take):
    graph = nx.Graph()
    graph.add_nodes_from([5, "1", (0, 1), 1, "alone"])
    graph.add_edges_from([(1, "1"), (5, (0, 1))])
    result = take(graph)
    assert (result.labels, result.edges, result.notes) == (list(graph), list(graph.edges), [])


def test_labels_that_are_all_tuples_stay_tuples(take):
    assert take(nx.grid_2d_graph(2, 2)).labels == [(0, 0), (0, 1), (1, 0), (1, 1)]


def test_networkx_weights_and_directions_are_dropped(take):
    graph = nx.MultiDiGraph([(3, 1), (1, 3), (1, 2), (1, 2), (2, 2)])
    graph.add_edge(2, 0, weight=0)
    result = take(graph)
    assert result.edges == [(3, 1), (1, 2), (2, 0)]
    assert "1 loop, 1 repeated edge, 2 directions and 1 weight" in result.said
    with pytest.raises(rc.InputError, match="strict"):
        take(graph, strict=True)


def test_igraph(take):
    graph = igraph.Graph(4, [(2, 1), (0, 1)], directed=True, edge_attrs={"weight": [1, 5]})
    assert take(graph).edges == [(2, 1), (0, 1)]
    assert "2 directions and 1 weight" in take(graph).said
    graph.vs["name"] = list("dcba")
    assert take(graph).labels == list("dcba")
    graph.vs["name"] = list("aabb")
    assert take(graph).labels == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "kind", [sp.coo_array, sp.csr_array, sp.csc_matrix, sp.lil_array, sp.dok_array, sp.dia_array]
)
def test_sparse_values_are_ignored_and_a_stored_zero_is_no_edge(take, kind):
    matrix = kind(sp.coo_array(([7, 7, 0, 0], ([0, 1, 1, 2], [1, 0, 2, 1])), shape=(4, 4)))
    stored = matrix.nnz
    result = take(matrix)
    assert result.labels == [0, 1, 2, 3]
    assert list(map(sorted, result.edges)) == [[0, 1]]
    assert "dropped 2 weights;" in result.said
    assert matrix.nnz == stored


def test_sparse_entries_that_cancel_are_no_edge(take):
    assert take(sp.coo_array(([1, -1, 1], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))).edges == [(1, 2)]


@pytest.mark.parametrize(
    ("table", "labels", "edges"),
    [
        ({"w": [1, 1], "Target": ["b", "a"], "Source": ["c", "b"]}, list("cba"), ["cb", "ba"]),
        ({"x": [9, 2], "y": [2, 5]}, [2, 5, 9], [(9, 2), (2, 5)]),
        ({"x": [1, 2], "y": ["1", 1]}, [1, "1", 2], [(1, "1"), (2, 1)]),
        ({"x": np.array([2**64 - 1], np.uint64), "y": [1]}, [1, 2**64 - 1], [(2**64 - 1, 1)]),
        ({"x": pd.Categorical(["b"]), "y": pd.array(["a"])}, ["b", "a"], ["ba"]),
        ({"x": [], "y": []}, [], []),
    ],
)
def test_pandas_edge_table(take, table, labels, edges):
    result = take(pd.DataFrame(table))
    assert (result.labels, result.edges, result.notes) == (labels, list(map(tuple, edges)), [])


def test_pandas_columns_that_are_in_doubt(take, asks):
    table = pd.DataFrame({"x": [1], "y": [2], "z": [3]})
    assert asks(take, table)[0] == "--ends x,y"
    assert take(table, ends=("z", "x")).edges == [(3, 1)]


def test_pandas_adjacency_table(take):
    graph = nx.florentine_families_graph()
    result = take(nx.to_pandas_adjacency(graph).iloc[:, ::-1])
    assert result.labels == list(graph)
    assert set(map(frozenset, result.edges)) == set(map(frozenset, graph.edges))


def test_each_column_of_edge_index_knows_its_arc(take):
    columns = [(2, 1), (0, 1), (1, 0), (3, 3), (1, 2), (0, 1)]
    result = take(data(columns, 5))
    assert (result.labels, result.edges) == ([0, 1, 2, 3, 4], [(2, 1), (0, 1)])
    assert result.graph.arc_order.tolist() == [0, 2, 3, ~3, 1, 2]


def test_a_batch_is_the_list_of_its_graphs(take):
    listed = take([data([(1, 0), (0, 1)], 3), data([(0, 1), (1, 0)], 2)])
    batch = take(data([(1, 0), (0, 1), (3, 4), (4, 3)], 5, ptr=Tensor([0, 3, 5])))
    for result in (listed, batch):
        assert (result.labels, result.graph.parts.tolist()) == ([0, 1, 2, 0, 1], [0, 3, 5])
        rows = arcs(result)
        assert [rows[row] for row in result.graph.arc_order] == [(1, 0), (0, 1), (0, 1), (1, 0)]


def test_a_dataset_is_a_list(take):
    class Dataset:
        len = indices = index_select = None

        def __iter__(self):
            return iter([data([(0, 1), (1, 0)], 2)] * 3)

    assert take(Dataset()).graph.parts.tolist() == [0, 2, 4, 6]


def test_a_mixed_list_splits_back(take, tmp_path):
    (tmp_path / "two.g6").write_text("A_\n@\n")
    members = [nx.Graph([("x", "y"), ("y", "y")]), nx.Graph(), tmp_path / "two.g6"]
    result = take([*members, rc.Graph.from_edges([(2, 0)]), nx.Graph([(7, 7)])])
    graphs = split(result.graph)
    assert [g.labels.tolist() for g in graphs] == [["x", "y"], [], [0, 1], [0], [0, 1, 2], [7]]
    assert [g.edges.tolist() for g in graphs] == [[[0, 1]], [], [[0, 1]], [], [[2, 0]], []]
    assert len(result.notes) == 1
    assert "2 loops" in result.said
    assert result.graph.arc_order is None


@pytest.mark.parametrize("size", [0, 1, 3])
def test_a_list_is_a_collection_whatever_its_length(take, size):
    graph = take(nx.path_graph(2) for _ in range(size)).graph
    assert graph.parts.tolist() == list(range(0, 2 * size + 1, 2))
    assert len(split(graph)) == size


@pytest.mark.parametrize(
    ("obj", "message"),
    [
        (None, "None is not a graph"),
        (np.eye(2), "2 by 2 array two edges"),
        ([0, 1], "item 0 of the list: .*a list of pairs"),
        (sp.csr_array((2, 3)), "square"),
        (pd.DataFrame({"x": [1]}), "two columns"),
        (pd.DataFrame({"x": ["a", None], "y": ["b", "c"]}), "row 1 .* one is empty"),
        (pd.DataFrame([[0, 1], [1, 2]]), "2 by 2"),
        (data([(0, 5)], 3), "only 3"),
        (data([(0, 1, 2)], 3), r"shape \(2, m\)"),
        (data([(0, 2)], 3, ptr=Tensor([0, 2, 3])), "stay in their graphs"),
    ],
)
def test_what_is_not_a_graph(take, obj, message):
    with pytest.raises(rc.InputError, match=message):
        take(obj)
