"""Connection matrices: the classical operators, and how rows and columns are indexed."""

from math import comb

import networkx as nx
import numpy as np
import pytest

import brute
import rootcount as rc
from hosts import Host

HOST = Host(10, Host.random(9, 0.4, seed=3).edges)
VERTICES = [(v,) for v in range(HOST.n)]
A = np.array([[int((u, v) in HOST.arcs) for v in range(HOST.n)] for u in range(HOST.n)])


def check(k, rows, cols, expected):
    assert (list(k.rows), list(k.cols)) == (rows, cols)
    assert k.matrix.format == "csr"
    assert k.matrix.dtype == np.int64
    assert k.matrix.toarray().tolist() == np.asarray(expected, dtype=int).tolist()
    assert k.matrix.nnz == np.count_nonzero(expected)


def test_the_adjacency_matrix():
    check(rc.connection_matrix(HOST.graph, "a-b", ["a"], ["b"]), VERTICES, VERTICES, A)


def test_the_positive_part_of_the_incidence_matrix():
    expected = [[v == head for _, head in HOST.arcs] for v in range(HOST.n)]
    check(rc.connection_matrix(HOST.graph, "a-b", ["b"], ["a", "b"]), VERTICES, HOST.arcs, expected)


def test_the_non_backtracking_matrix():
    expected = [[b == c and d != a for c, d in HOST.arcs] for a, b in HOST.arcs]
    k = rc.connection_matrix(HOST.graph, "a-b-c", ["a", "b"], ["b", "c"])
    check(k, HOST.arcs, HOST.arcs, expected)


def test_the_degree_matrix():
    k = rc.connection_matrix(HOST.graph, "a-b", ["a"], ["a"])
    check(k, VERTICES, VERTICES, np.diag(A.sum(axis=1)))


def test_the_triangle_motif_matrix():
    k = rc.connection_matrix(HOST.graph, "triangle", ["a"], ["b"])
    check(k, VERTICES, VERTICES, A @ A * A)


@pytest.mark.parametrize("induced", [False, True])
def test_the_ends_of_a_path_are_distinct(induced):
    expected = A @ A * (1 - np.eye(HOST.n, dtype=int) - induced * A)
    check(
        rc.connection_matrix(HOST.graph, "P3", ["a"], ["c"], induced), VERTICES, VERTICES, expected
    )


def test_empty_tuples():
    check(rc.connection_matrix(HOST.graph, "a-b"), [()], [()], [[len(HOST.edges)]])
    check(rc.connection_matrix(HOST.graph, "a-b", cols=["a"]), [()], VERTICES, [A.sum(axis=0)])


def test_longer_tuples_index_those_that_occur():
    found = brute.copies(*HOST, 4, [(0, 1), (1, 2), (2, 3)], [0, 1, 2, 3])
    rows = sorted({key[:3] for key in found})
    expected = [[found.get((*row, v), 0) for v in range(HOST.n)] for row in rows]
    check(rc.connection_matrix(HOST.graph, "P4", ["a", "b", "c"], ["d"]), rows, VERTICES, expected)


def test_a_root_may_repeat_within_a_tuple():
    k = rc.connection_matrix(HOST.graph, "a-b", ["a", "a"], ["b"])
    found = {(k.rows[i], k.cols[j]): n for (i, j), n in k.matrix.todok().items()}
    assert found == {((u, u), (v,)): 1 for u, v in HOST.arcs}


@pytest.mark.parametrize("n", [0, 3])
def test_graphs_without_edges(n):
    k = rc.connection_matrix(Host(n, ()).graph, "a-b", ["b"], ["a", "b"])
    assert k.matrix.shape == (n, 0)


def test_an_entry_past_int64_points_to_count():
    fits = rc.connection_matrix(nx.star_graph(7_200), "K1,5", ["a"], ["a"])
    assert fits.matrix.data.tolist() == [comb(7_200, 5)]
    with pytest.raises(rc.LimitError, match="count"):
        rc.connection_matrix(nx.star_graph(20_000), "K1,5", ["a"], ["a"])


def test_an_unknown_root():
    with pytest.raises(rc.InputError, match="'z'"):
        rc.connection_matrix(HOST.graph, "a-b", ["a"], ["z"])
