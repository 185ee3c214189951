"""Measurements of Netdis, and of the totals in ego networks that it rests on."""

import random

import numpy as np

import rootcount as rc
from bench.digests import digest
from bench.worker import load, timed


def rewired(file):
    """The edges of a seeded random graph with the same degrees."""
    import igraph

    n, edges = load(file)
    graph = igraph.Graph(n=n, edges=edges.tolist())
    random.seed(1)  # igraph draws from Python's generator.
    graph.rewire(10 * len(edges))
    return graph.get_edgelist()


def netdis(files, order):
    graphs = [rc.Graph.from_edges(edges, n) for n, edges in map(load, files)]
    return timed(lambda: rc.compare(graphs, f"netdis{order}", threads=1))[1] | {"digests": []}


def totals(files, order, step, most, ours):
    """The induced totals in every `step`-th ego network that has at most `most` vertices."""
    import igraph

    graphs = [igraph.Graph(n=n, edges=edges.tolist()) for n, edges in map(load, files)]
    balls = [(graph, ball) for graph in graphs for ball in graph.neighborhood(graph.vs[::step], 2)]
    egos = [graph.induced_subgraph(ball) for graph, ball in balls if len(ball) <= most]
    patterns = [p for p in rc.census(egos[0], order, "graph").patterns if p.order == order]
    if ours:
        collection, names = rc.read(egos), [pattern.name for pattern in patterns]
        table, measured = timed(
            lambda: rc.census(collection, order, "graph", True, names, threads=1).values
        )
    else:
        found, measured = timed(lambda: [ego.motifs_randesu(order) for ego in egos])
        classes = [igraph.Graph(pattern.edges).isoclass() for pattern in patterns]
        table = np.array(found)[:, classes].astype(np.int64)
    return measured | {"digests": [*map(digest, table.T)]}
