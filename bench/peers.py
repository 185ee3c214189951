"""Measurements of the peers on PyPI. Each gets its input in the form that it works on."""

import numpy as np

from bench.digests import digest
from bench.worker import load, molecules, timed


def _adjacency(file):
    from scipy.sparse import csr_array

    n, edges = load(file)
    arcs = np.vstack([edges, edges[:, ::-1]])
    matrix = csr_array((np.ones(len(arcs), dtype=np.int64), tuple(arcs.T)), shape=(n, n))
    matrix.sort_indices()
    return matrix


def _described(table, measured):
    return measured | {"digests": [digest(column) for column in table.T]}


def _evoke(file):
    from _evoke_cpp import evoke_count_csr

    matrix = _adjacency(file)
    offsets, neighbours = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64)
    return timed(lambda: evoke_count_csr(offsets, neighbours, 5, parallel=False))


def evoke(file):
    return _described(*_evoke(file))


def orca_edges(file):
    from orbit_count._orca import motif_counts

    n, edges = load(file)
    edges = edges.astype(np.int32)
    return _described(*timed(lambda: motif_counts("edge", 5, n, edges)))


def fglt(file, induced=True):
    from pyfglt.fglt import compute
    from scipy.sparse import csc_matrix

    matrix = csc_matrix(_adjacency(file))
    frame, measured = timed(lambda: compute(matrix) if induced else compute(matrix, raw=True)[1])
    # Its first column is all ones, and it puts the 4-cycle after the tailed triangle.
    return _described(frame.to_numpy()[:, [*range(1, 9), 12, 9, 10, 11, 13, 14, 15]], measured)


def orca_small_graphs(count, in_a_loop):
    from orbit_count import batched_node_orbit_counts, node_orbit_counts

    graphs = molecules(count)

    def censuses():
        if in_a_loop:
            return [node_orbit_counts(graph, graphlet_size=5) for graph in graphs]
        return batched_node_orbit_counts(graphs, graphlet_size=5)

    tables, measured = timed(censuses)
    return _described(np.vstack(tables), measured)


def evoke_at(file, orbit, vertices):
    """The sum of one orbit's counts over some vertices."""
    table, measured = _evoke(file)
    return _described(table[vertices, orbit].sum(keepdims=True)[None], measured)


def _igraph(file, directed=False):
    import igraph

    n, edges = load(file)
    return igraph.Graph(n=n, edges=edges.tolist(), directed=directed)


def igraph_triangles(file):
    graph = _igraph(file)
    shares, measured = timed(lambda: graph.transitivity_local_undirected(mode="zero"))
    degrees = np.array(graph.degree())
    triangles = np.rint(np.array(shares) * degrees * (degrees - 1) / 2).astype(np.int64)
    return _described(triangles[:, None], measured)


def igraph_motifs(file, patterns):
    """The induced totals of digraphs of 4 vertices, each given by its arcs."""
    import igraph

    graph = _igraph(file, directed=True)
    totals, measured = timed(lambda: graph.motifs_randesu(size=4))
    classes = [igraph.Graph(4, arcs, directed=True).isoclass() for arcs in patterns]
    return _described(np.array([[int(totals[each]) for each in classes]]), measured)


def igraph_typed(file, types, edges, wanted):
    """The copies of a pattern in which each vertex has its `wanted` type."""
    import igraph

    kept = [v for v, kind in enumerate(types) if kind in wanted]
    graph, pattern = _igraph(file).induced_subgraph(kept), igraph.Graph(edges)
    colours = {"color1": [types[v] for v in kept], "color2": wanted}
    maps, measured = timed(lambda: graph.count_subisomorphisms_vf2(pattern, **colours))
    return _described(np.array([[maps // pattern.count_automorphisms(color=wanted)]]), measured)


def igraph_cycles(file, max_length):
    graph = _igraph(file)
    cycles, measured = timed(lambda: graph.simple_cycles(min=3, max=max_length))
    totals = np.bincount([len(cycle) for cycle in cycles], minlength=max_length + 1)
    return _described(totals[None, 3:], measured)


def scipy_triangles(file):
    from bench.ours import matrix_digests

    adjacency = _adjacency(file)
    matrix, measured = timed(lambda: (adjacency @ adjacency).multiply(adjacency))
    return measured | {"digests": matrix_digests(matrix.tocsr())}


def scipy_weighted_triangles(path):
    """At each vertex, the sum of its triangles' products. `path` has two ends and a weight."""
    from scipy.sparse import csr_array

    sources, targets, weights = np.loadtxt(path, np.int64, delimiter=",", skiprows=1).T
    w = csr_array((np.tile(weights, 2), (np.r_[sources, targets], np.r_[targets, sources])))
    sums, measured = timed(lambda: (w @ w).multiply(w).sum(axis=1) // 2)
    return _described(sums[np.diff(w.indptr) > 0, None], measured)


def numpy_intensities(path):
    """At each vertex of a matrix, the sums of its triangles' and 4-cycles' geometric means."""
    weights = np.loadtxt(path, delimiter=",")

    def sums():
        t, r = np.cbrt(weights), weights**0.25
        back = (r * r).sum(axis=1)
        walks = ((r @ r) ** 2).sum(axis=1) - back**2 - (r * r) @ back + weights.sum(axis=1)
        return np.column_stack([(t @ t * t).sum(axis=1), walks]) / 2

    return _described(*timed(sums))
