"""Merge a host's twins (vertices with the same neighbours, types and arrows), to shrink it.

Pages that are made from one template are such. A homomorphism into the host is one into the merged
graph, with a choice of one member from each class that it reaches.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, arc_ends, trusted

Numbers = NDArray[np.int64]


class Merged(NamedTuple):
    #: The merged graph. It has all the vertices, but only the first of each class keeps its edges.
    graph: Graph
    #: For each vertex: the first vertex of its class, and the class's size (0 unless it is first).
    firsts: Numbers
    sizes: Numbers
    #: For each edge of the host, the arc of the merged graph that stands for it.
    arcs: Numbers


def first_twins(graph: Graph, arc_codes: NDArray[np.intp] | None) -> Numbers:
    """For each vertex, its lowest-numbered twin, found by hashing its type and neighbourhood."""
    rng, marks = np.random.default_rng(0), graph.marks
    own = rng.integers(2**64, size=graph.n, dtype=np.uint64)
    heads, hashes = own[graph.edges[:, ::-1]].ravel(), np.zeros(graph.n, np.uint64)
    if arc_codes is not None:
        heads *= rng.integers(2**64, size=arc_codes.max() + 1, dtype=np.uint64)[arc_codes] | 1
    np.add.at(hashes, graph.edges.ravel(), heads)
    if marks.vertex_codes is not None:
        hashes += marks.vertex_codes.astype(np.uint64)
    _, firsts, classes = np.unique(hashes, return_index=True, return_inverse=True)
    return firsts[classes]


def merged(graph: Graph, firsts: Numbers, arc_codes: NDArray[np.intp] | None) -> Merged | None:
    """Merge each vertex into its twin in `firsts`. None if a hash collision joined non-twins."""
    ends, sizes = firsts[graph.edges], np.bincount(firsts, minlength=graph.n)
    kept = (ends == graph.edges).all(axis=1)
    small = trusted(graph.labels, graph.edges[kept], marks=graph.marks.keeping(kept))
    keys, wanted = arc_ends(small) @ [graph.n, 1], ends @ [graph.n, 1]
    if not small.m or sizes[small.edges].prod(axis=1).sum() != graph.m:
        return None
    order = np.argsort(keys)
    arcs = order.take(np.searchsorted(keys[order], wanted), mode="clip")
    alike = [keys[arcs] == wanted]
    if (types := graph.marks.vertex_codes) is not None:
        alike.append(types[firsts] == types)
    if arc_codes is not None:
        codes = arc_codes[np.repeat(kept, 2)]
        alike += [codes[arcs] == arc_codes[::2], codes[arcs ^ 1] == arc_codes[1::2]]
    return Merged(small, firsts, sizes, arcs) if all(each.all() for each in alike) else None
