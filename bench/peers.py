"""Measurements of the peers on PyPI. Each gets its input in the form that it works on."""

import numpy as np

from bench.digests import digest
from bench.worker import load, timed


def _adjacency(file):
    from scipy.sparse import csr_array

    n, edges = load(file)
    arcs = np.vstack([edges, edges[:, ::-1]])
    matrix = csr_array((np.ones(len(arcs), dtype=np.int64), tuple(arcs.T)), shape=(n, n))
    matrix.sort_indices()
    return matrix


def _described(table, measured):
    return measured | {"digests": [digest(column) for column in table.T]}


def evoke(file):
    from _evoke_cpp import evoke_count_csr

    matrix = _adjacency(file)
    offsets, neighbours = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64)
    return _described(*timed(lambda: evoke_count_csr(offsets, neighbours, 5, parallel=False)))


def orca_edges(file):
    from orbit_count._orca import motif_counts

    n, edges = load(file)
    edges = edges.astype(np.int32)
    return _described(*timed(lambda: motif_counts("edge", 5, n, edges)))


def igraph_cycles(file, max_length):
    import igraph

    n, edges = load(file)
    graph = igraph.Graph(n=n, edges=edges.tolist())
    cycles, measured = timed(lambda: graph.simple_cycles(min=3, max=max_length))
    totals = np.bincount([len(cycle) for cycle in cycles], minlength=max_length + 1)
    return _described(totals[None, 3:], measured)


def scipy_triangles(file):
    from bench.ours import matrix_digests

    adjacency = _adjacency(file)
    matrix, measured = timed(lambda: (adjacency @ adjacency).multiply(adjacency))
    return measured | {"digests": matrix_digests(matrix.tocsr())}
