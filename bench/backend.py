"""Measurements of NetworkX's functions, on its own code or on our backend."""

import networkx as nx
import numpy as np

from bench.digests import digest
from bench.worker import load, timed


def call(file, function, ours, directed=False, **arguments):
    """The time starts from a NetworkX graph with seeded weights, so it includes our conversion."""
    n, edges = load(file)
    graph = nx.empty_graph(n, nx.DiGraph if directed else nx.Graph)
    weights = np.random.default_rng(1).uniform(0.01, 1, len(edges))
    graph.add_weighted_edges_from(zip(*edges.T.tolist(), weights.tolist(), strict=True))
    if ours:
        arguments |= {"backend": "rootcount", "threads": 1}
        getattr(nx, function)(graph, **arguments)
    found, measured = timed(lambda: getattr(nx, function)(graph, **arguments))
    return measured | {"digests": [digest(np.array(list(found.values())))]}
