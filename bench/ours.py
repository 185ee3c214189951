"""Measurements of rootcount. Each starts from a fresh `Graph`, with its kernels already loaded.

The release is measured by the same functions, so they use public names only.
"""

import tempfile
from itertools import combinations
from pathlib import Path
from time import perf_counter

import numpy as np

import rootcount as rc
from bench.digests import digest
from bench.worker import load, molecules, peak_memory, timed


def _warm(call, file, make=rc.Graph.from_edges):
    n, edges = load(file)
    # Kernels are compiled for a top degree, and for whether a clique of twelve may occur. A star
    # and such a clique have both at little cost.
    degrees = np.bincount(edges.ravel(), minlength=1)
    top, members = int(degrees.max()), 12 if (degrees >= 11).sum() >= 12 else 0
    clique = combinations(range(top + 1, top + 1 + members), 2)
    call(make([*((0, leaf) for leaf in range(1, top + 1)), *clique], top + 1 + members))
    return timed(call, lambda: [make(edges, n)])


def _described(counts, measured):
    digests = [digest(counts[name]) for name in counts.columns]
    return measured | {"digests": digests, "table": 8 * len(counts) * len(counts.columns)}


def counts(file, function, threads=1, **options):
    """`function` is census, count or cycles."""
    call = getattr(rc, function)
    return _described(*_warm(lambda graph: call(graph, threads=threads, **options), file))


def estimate(file, order):
    """The seconds that a dry run predicts for a census on one thread."""
    n, edges = load(file)
    found = rc.dry_run(rc.census, rc.Graph.from_edges(edges, n), order, threads=1)
    return {"seconds": found.seconds, "peak": peak_memory(), "digests": []}


def as_read(path, reading, function, threads=1, **options):
    """Like `counts`, for a file that is read with the options in `reading`, which is not timed."""

    def call(graph):
        return getattr(rc, function)(graph, threads=threads, **options)

    return _described(*timed(call, lambda: [rc.read(path, **reading)]))


def directed(file, per):
    """The induced directed census of order 4."""

    def census(graph):
        return rc.census(graph, 4, per, induced=True, directed=True, threads=1)

    return _described(
        *_warm(census, file, lambda arcs, n: rc.Graph.from_edges(arcs, n, directed=True))
    )


def typed(file, types, pattern):
    import networkx as nx

    def make(edges, n):
        host = nx.empty_graph(n)
        host.add_edges_from(np.asarray(edges).tolist())
        return rc.read(host, vertex_types=types[:n])

    return _described(*_warm(lambda graph: rc.count(graph, pattern, threads=1), file, make))


def small_graphs(count, in_a_loop):
    """Induced censuses of order 5, as ORCA gives them. The loop has the default options."""
    graphs = molecules(count)

    def censuses():
        if in_a_loop:
            return [rc.census(graph, induced=True).values for graph in graphs]
        return [rc.census(graphs, induced=True, threads=1).values]

    rc.census(graphs[0], induced=True)
    tables, measured = timed(censuses)
    return measured | {"digests": [*map(digest, np.vstack(tables).T)]}


def command(file, options, columns=None):
    """A whole census command, from text to Parquet. The digests are of the first `columns`."""
    from pyarrow.parquet import ParquetFile

    from rootcount.cli import main

    with tempfile.TemporaryDirectory() as folder:
        path, start = Path(folder, "census.parquet"), perf_counter()
        if status := main(["census", file, "-q", "-o", str(path), *options.split()]):
            raise SystemExit(status)
        measured = {"seconds": perf_counter() - start, "peak": peak_memory()}
        with ParquetFile(path) as stored:
            names = stored.schema_arrow.names[1:][:columns]
            digests = [digest(_integers(stored.read([name])[name])) for name in names]
    return measured | {"digests": digests}


def _integers(column):
    array = column.to_numpy()
    return array if array.dtype == np.int64 else np.array([*map(int, array)], object)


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
        return measured | {"digests": [digest(_integers(table[name])) for name in census.columns]}


def collection(path, form):
    """The order-5 census of many graphs, given as a list, as read from one file, or as a union."""

    def union():
        graph = rc.read(path)
        return rc.Graph.from_edges(graph.edges, n=graph.n)

    make = {"list": lambda: rc.read_all(path), "file": lambda: rc.read(path), "union": union}[form]
    rc.census(make(), threads=1)
    return _described(*timed(lambda graphs: rc.census(graphs, threads=1), lambda: [make()]))
