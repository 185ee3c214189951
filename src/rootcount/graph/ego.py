"""Ego networks: for each vertex, the subgraph induced on all vertices within a given distance.

Takes a graph and a radius, and gives the ego networks as collections, a batch at a time, so that a
caller need not hold them all. Distances ignore directions.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from rootcount.errors import InputError
from rootcount.graph.collection import check_collection_size, joined
from rootcount.graph.graph import Graph, trusted
from rootcount.system.memory import Budget
from rootcount.system.values import as_text

#: A batch has about this many vertices and edges at most, unless one ego network has more.
_BATCH_CELLS = 1 << 19
#: The most bytes that each of those takes while a batch is cut out.
_CELL_BYTES = 150
#: The bytes that an edge takes while the batches are joined, with room for its marks.
_EDGE_BYTES = 48


def ego_batches(graph: Graph, radius: int) -> Iterator[Graph]:
    """Collections that together hold the ego network of each vertex, in the order of the vertices.

    Vertices and edges keep their labels, their marks and their order.

    >>> path = Graph("abcd", [(0, 1), (1, 2), (2, 3)])
    >>> (batch,) = ego_batches(path, 1)
    >>> "".join(batch.labels), batch.parts.tolist(), batch.m
    ('ababcbcdcd', [0, 2, 5, 8, 10], 6)
    """
    from scipy import sparse

    lower = _lower_ends(graph)
    higher = graph.edges.sum(axis=1) - lower
    edges_at: Any = sparse.csr_array(
        (np.ones(graph.m, bool), (lower, np.arange(graph.m))), shape=(graph.n, graph.m)
    )
    for balls in _balls(graph, radius):
        balls.sort_indices()
        vertices, tried = balls.indices, (balls @ edges_at).tocoo()
        # By centre and vertex: 1 more than the vertex's position in the batch, or 0 if outside.
        places = sparse.csr_array((np.arange(balls.nnz) + 1, vertices, balls.indptr), balls.shape)
        is_inside = _entries(places, tried.row, higher[tried.col]) > 0
        keys = np.sort(tried.row[is_inside].astype(np.int64) * graph.m + tried.col[is_inside])
        owners, edges = np.divmod(keys, max(graph.m, 1))
        ends = _entries(places, owners.repeat(2), graph.edges[edges].ravel()) - 1
        yield trusted(
            graph.labels[vertices],
            ends.reshape(-1, 2),
            balls.indptr.astype(np.int64),
            marks=graph.marks.taking(vertices, edges),
        )


def batch_bytes(graph: Graph) -> int:
    """The most memory that `ego_batches` takes, for a graph without marks."""
    largest = graph.n + graph.m
    return _CELL_BYTES * min(graph.n * largest, _BATCH_CELLS + largest)


def ego_networks(graph: Graph, radius: int) -> Graph:
    """All ego networks as one collection, each named after its centre."""
    if graph.parts is not None or not graph.n:
        fault = "this is a collection" if graph.n else "this has no vertices"
        raise InputError(f"--ego (ego=) cuts ego networks from one graph, and {fault}.")
    what, remedy = f"--ego {radius} (ego={radius})", "use a smaller radius or a part of the graph"
    total, budget = 0, Budget(None)
    for balls in _balls(graph, radius):
        total += balls.nnz
        check_collection_size(graph.n, total, what, remedy)
    least = _low_estimate_of_edges(graph, radius)
    budget.require(_EDGE_BYTES * least, f"{what}, with over {least:,} edges in all,", remedy)
    batches, edges = [], 0
    for batch in ego_batches(graph, radius):
        edges += batch.m
        budget.require(_EDGE_BYTES * edges, f"{what}, with {edges:,} edges so far,", remedy)
        batches.append(batch)
    names = tuple(map(as_text, graph.labels.tolist()))
    return joined(batches, names if len(set(names)) == len(names) else None)


def _low_estimate_of_edges(graph: Graph, radius: int) -> int:
    """Estimate the edges of all ego networks from a sample, less its largest tenth."""
    step = _one_step(graph)
    balls = _grown(step[:: graph.n // 100 + 1], step, radius).astype(np.int64)
    edges = np.sort(((balls @ step) * balls).sum(axis=1) - balls.sum(axis=1)) // 2
    return int(edges[: 9 * len(edges) // 10].sum()) * graph.n // len(edges)


def _lower_ends(graph: Graph) -> Any:
    """Each edge's end of lower degree. Edges are looked up from there, which spares the hubs."""
    degrees = np.bincount(graph.edges.ravel(), minlength=graph.n)[graph.edges]
    return np.where(degrees[:, 0] <= degrees[:, 1], *graph.edges.T)


def _entries(matrix: Any, rows: Any, columns: Any) -> Any:
    # SciPy answers empty indices with a sparse array.
    return matrix[rows, columns] if len(rows) else np.zeros(0, matrix.dtype)


def _one_step(graph: Graph) -> Any:
    """The Boolean adjacency matrix, with a loop at each vertex."""
    from scipy import sparse

    loops = np.arange(graph.n).repeat(2).reshape(-1, 2)
    tails, heads = np.concatenate([graph.edges, graph.edges[:, ::-1], loops]).T
    return sparse.csr_array((np.ones(len(tails), bool), (tails, heads)), shape=(graph.n, graph.n))


def _grown(balls: Any, step: Any, radius: int) -> Any:
    """Grow balls of radius 1, which are rows of `step`, to this radius."""
    for _ in range(radius - 1):
        before, balls = balls.nnz, balls @ step
        if balls.nnz == before:
            break
    return balls


def _balls(graph: Graph, radius: int) -> Iterator[Any]:
    """Sparse Boolean matrices, whose rows mark the vertices within `radius` of each centre."""
    step = _one_step(graph)
    # A sum over the walks from a centre bounds its vertices and the edges that are tried at them.
    # It at least doubles with each step, so a long radius adds nothing after 64.
    bounds = 1 + np.bincount(_lower_ends(graph), minlength=graph.n)
    for _ in range(min(radius, 64)):
        bounds = np.minimum(step @ bounds, graph.n + graph.m)
    starts = np.flatnonzero(np.diff((bounds.cumsum() - bounds) // _BATCH_CELLS, prepend=-1))
    for start, stop in pairwise([*starts.tolist(), graph.n]):
        yield _grown(step[start:stop], step, radius)
