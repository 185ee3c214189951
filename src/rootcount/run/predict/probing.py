"""Estimate the paths that a search for long cycles would visit, when it is too slow to time.

A probe follows one random path under the nest's own tests. The product of its numbers of choices
is an unbiased estimate of the paths of that length (Knuth, "Estimating the efficiency of backtrack
programs", 1975).
"""

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, arc_ends

_STARTS, _PROBES = 16, 16


def paths_visited(graph: Graph, length: int, induced: bool, directed: bool) -> float:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    def adjacency(arcs: NDArray[np.int64]) -> csr_array:
        return csr_array((np.ones(len(arcs)), (arcs[:, 0], arcs[:, 1])), shape=(graph.n, graph.n))

    def row(matrix: csr_array, vertex: int) -> NDArray[np.int32]:
        return matrix.indices[matrix.indptr[vertex] : matrix.indptr[vertex + 1]]

    arcs = arc_ends(graph)
    links, rng = adjacency(arcs), np.random.default_rng(0)
    steps = adjacency(arcs[graph.marks.of_arcs(None)]) if directed else links

    def probe(start: int, distances: NDArray[np.float64]) -> float:
        path, barred, paths, total = [start], {start}, 1.0, 0.0
        while len(path) < length:
            near = row(steps, path[-1])
            choices = [v for v in near[distances[near] <= length - len(path)] if v not in barred]
            if not choices:
                break
            paths *= len(choices)
            total += paths
            if induced:
                barred.update(row(links, path[-1]))
            path.append(choices[rng.integers(len(choices))])
            barred.add(path[-1])
        return total

    # Starts are drawn by their degrees, as the tails of arcs.
    rates = []
    for start in arcs[rng.integers(len(arcs), size=_STARTS), 0].tolist():
        distances = dijkstra(links, indices=start, unweighted=True, limit=length // 2)
        rates += [probe(start, distances) / len(row(links, start)) for _ in range(_PROBES)]
    # The nest starts only at a cycle's highest vertex.
    return float(np.mean(rates)) * len(arcs) / length
