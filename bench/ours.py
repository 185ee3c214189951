"""Measurements of rootcount. Each starts from a fresh `Graph`, with its kernels already loaded."""

import tempfile
from pathlib import Path

import numpy as np

import rootcount as rc
from bench.digests import digest
from bench.worker import load, timed


def _warm(call, file):
    n, edges = load(file)
    call(rc.Graph.from_edges([(u, v) for v in range(7) for u in range(v)]))
    return timed(call, lambda: [rc.Graph.from_edges(edges, n=n)])


def _described(counts, measured):
    digests = [digest(counts[name]) for name in counts.columns]
    return measured | {"digests": digests, "table": 8 * len(counts) * len(counts.columns)}


def counts(file, function, threads=1, **options):
    """`function` is census, count or cycles."""
    call = getattr(rc, function)
    return _described(*_warm(lambda graph: call(graph, threads=threads, **options), file))


def triangle_matrix(file):
    k, measured = _warm(lambda g: rc.connection_matrix(g, "triangle", "a", "b", threads=1), file)
    return measured | {"digests": matrix_digests(k.matrix)}


def matrix_digests(matrix):
    matrix.eliminate_zeros()
    matrix.sort_indices()
    return [digest(part) for part in (matrix.indptr, matrix.indices, matrix.data)]


def read(path):
    graph, measured = timed(lambda: rc.read(path))
    return measured | {"digests": [digest(end) for end in graph.labels[graph.edges].T]}


def parquet(file):
    """Writing an order-6 census. The digests are of what PyArrow reads back."""
    from pyarrow.parquet import read_table

    n, edges = load(file)
    census = rc.census(rc.Graph.from_edges(edges, n=n), order=6)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "census.parquet")
        _, measured = timed(lambda: census.write(path))
        table = read_table(path)
        written = (
            np.array([*map(int, table[name].to_pylist())], object) for name in census.columns
        )
        return measured | {"digests": [*map(digest, written)]}


def collection(path, form):
    """The order-5 census of many graphs, given as a list, as read from one file, or as a union."""

    def union():
        graph = rc.read(path)
        return rc.Graph.from_edges(graph.edges, n=graph.n)

    make = {"list": lambda: rc.read_all(path), "file": lambda: rc.read(path), "union": union}[form]
    rc.census(make(), threads=1)
    return _described(*timed(lambda graphs: rc.census(graphs, threads=1), lambda: [make()]))
