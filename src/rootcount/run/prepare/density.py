"""Decide from a host's degrees and a sample of its edges whether bit matrices suit it.

They pay where much of the work lies in a *core* of vertices of high degree, and the rows of that
core overlap so much that a strip of eight neighbours seldom has only one member.
"""

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph

#: For each degree: the share of the edges that must join vertices of a higher one.
_CORE_SHARES = {256: 0.1, 64: 0.4}
#: Small or sparse patterns reuse a bit matrix so little that only a core of this degree repays it.
_LIGHT_DEGREE = 256
#: The ends of a core's edge must have this share of their neighbours in common.
_LEAST_OVERLAP = 0.27
_SAMPLED = 32


def _overlap(graph: Graph, degrees: Degrees, edges: NDArray[np.int64]) -> float:
    """The common neighbours of some edges' ends, relative to their degrees' geometric mean."""
    own, near = np.zeros((2, graph.n), np.uint64)
    np.bitwise_or.at(own, edges.T.ravel(), np.uint64(1) << np.arange(edges.size, dtype=np.uint64))
    ends = graph.edges.ravel()
    arcs = np.flatnonzero((own > 0)[ends])
    np.bitwise_or.at(near, ends[arcs ^ 1], own[ends[arcs]])
    common = np.unpackbits((near & near >> np.uint64(len(edges))).view(np.uint8)).sum()
    return float(common / np.sqrt(degrees.each[edges].prod(axis=1)).sum())


def is_dense(graph: Graph, degrees: Degrees, is_light: bool) -> bool:
    """Whether bit matrices pay on this host. `is_light` is `Traits.is_light` of the query."""
    for degree, share in _CORE_SHARES.items():
        if degrees.top <= degree or (is_light and degree < _LIGHT_DEGREE):
            continue
        in_core, least = degrees.each > degree, share * graph.m
        if np.count_nonzero(in_core) ** 2 <= 2 * least:
            continue
        core = np.flatnonzero(in_core[graph.edges[:, 0]] & in_core[graph.edges[:, 1]])
        if len(core) > least:
            sample = graph.edges[np.random.default_rng(0).choice(core, _SAMPLED)]
            return _overlap(graph, degrees, sample) > _LEAST_OVERLAP
    return False
