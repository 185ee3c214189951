"""NetworkX's functions, answered by the engine.

Each takes NetworkX's own arguments, and the options of `rootcount.census`. Its result has the
order and the types of NetworkX's, down to the integer 0 for a node without triangles. Raising
`NotImplementedError` declines a call.
"""

from collections.abc import Hashable
from itertools import chain
from math import comb
from operator import methodcaller
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.clustering import onnela, plain
from rootcount.errors import LimitError
from rootcount.graph.graph import Graph, from_raw, trusted
from rootcount.graph.raw import RawGraph
from rootcount.queries.counting import census, count
from rootcount.run.options import Options, settle

#: In NetworkX's order. The digits are the numbers of mutual, one-way and absent pairs.
_TRIADS = "003 012 102 021D 021U 021C 111D 111U 030T 030C 201 120D 120U 120C 210 300"
_NUMBERS = int, float, np.integer, np.floating


def triangles(G: Any, nodes: Any = None, **options: Unpack[Options]) -> Any:
    counts = count(_converted(G), "triangle", "a", **options)
    return _at_nodes(G, nodes, counts["count"].tolist())


def clustering(
    G: Any, nodes: Any = None, weight: Hashable = None, **options: Unpack[Options]
) -> Any:
    return _at_nodes(G, nodes, _coefficients(G, _weights(G, weight), options))


def average_clustering(
    G: Any,
    nodes: Any = None,
    weight: Hashable = None,
    count_zeros: bool = True,
    **options: Unpack[Options],
) -> Any:
    weights = _weights(G, weight)
    if not count_zeros and weights is not None and weights.min() < 0:
        raise NotImplementedError("with negative weights, rounding decides which sums are zero")
    values = _at_nodes(G, nodes, _coefficients(G, weights, options)).values()
    kept = [value for value in values if count_zeros or value]
    return sum(kept) / len(kept)


def transitivity(G: Any, **options: Unpack[Options]) -> float:
    graph = _converted(G)
    # With directions, NetworkX takes the ordered pairs of a node's successors.
    pattern, orderings = ("a->b->c a->c", 1) if graph.directed else ("triangle", 6)
    closed = orderings * int(count(graph, pattern, **options)["count"][0])
    degrees = np.bincount(graph.edges.ravel()[graph.marks.of_arcs(None)])
    return closed and closed / int(degrees @ (degrees - 1))


def square_clustering(G: Any, nodes: Any = None, **options: Unpack[Options]) -> Any:
    # A square at v closes two of the paths u-v-w-x, and each other such path is a missed square.
    counts = census(_converted(G), columns=["o8", "o5"], **options)
    squares, possible = counts["o8"].tolist(), (counts["o5"] - counts["o8"]).tolist()
    return _at_nodes(G, nodes, [p and s / p for s, p in zip(squares, possible, strict=True)])


def triadic_census(G: Any, nodelist: Any = None, **options: Unpack[Options]) -> dict[str, int]:
    if nodelist is None:
        return _triads(_converted(G), len(G), options)
    chosen = set(G.nbunch_iter(nodelist))
    if len(chosen) != len(nodelist):
        raise ValueError("nodelist includes duplicate nodes or nodes not in G")
    if any(G.has_edge(node, node) for node in G if node not in chosen):
        raise NotImplementedError("NetworkX takes loops outside the nodelist for mutual pairs")
    # The triads with a chosen node are all triads, less those among the other nodes.
    graph = _converted(G)
    is_other = np.array([node not in chosen for node in G], bool)
    kept = is_other[graph.edges[:, 0]] & is_other[graph.edges[:, 1]]
    rest = trusted(graph.labels, graph.edges[kept], marks=graph.marks.keeping(kept))
    others = _triads(rest, len(G) - len(chosen), options)
    return {name: total - others[name] for name, total in _triads(graph, len(G), options).items()}


def _triads(graph: Graph, n: int, options: Options) -> dict[str, int]:
    """The triads among `n` nodes, which include the ends of all edges of the graph."""
    names = _TRIADS.split()
    counts = count(graph, {name: name for name in names[3:]}, induced=True, **options)
    found = dict(zip(names, [0, 0, 0, *counts.values[0].tolist()], strict=True))
    mutual = int(np.count_nonzero(graph.marks.of_arcs(None))) - graph.m
    # A pair lies in n - 2 triads, and is the only edge of those that are not connected.
    for alone, digit, pairs in ("102", 0, mutual), ("012", 1, graph.m - mutual):
        found[alone] = pairs * (n - 2) - sum(int(name[digit]) * found[name] for name in names[3:])
    found["003"] = comb(n, 3) - sum(found.values())
    return found


def _coefficients(G: Any, weights: NDArray[np.float64] | None, options: Options) -> list[float]:
    graph, settings = _converted(G, weights), settle(options)
    if weights is None:
        values = plain(graph, graph.directed, settings)
    else:
        try:
            values = onnela(graph, weights.max(), settings)  # A loop's weight can be the largest.
        except LimitError as error:
            raise NotImplementedError(str(error)) from error
    return [value or 0 for value in values.tolist()]


def _weights(G: Any, key: Hashable) -> NDArray[np.float64] | None:
    """A weight for each entry of the adjacency, loops included. A missing one is 1."""
    if key is None:
        return None
    records = chain.from_iterable(neighbours.values() for _, neighbours in G.adjacency())
    if not (values := list(map(methodcaller("get", key, 1), records))):
        return None
    if not all(issubclass(kind, _NUMBERS) for kind in set(map(type, values))):
        raise NotImplementedError("rootcount takes weights that are integers or floats")
    weights = np.array(values, float)
    if not np.isfinite(weights).all() or not weights.max():
        raise NotImplementedError("rootcount takes finite weights, of which the largest is not 0")
    return weights


def _converted(G: Any, weights: NDArray[np.float64] | None = None) -> Graph:
    """Convert a NetworkX graph, numbering its nodes from 0 and dropping its loops.

    This avoids `rootcount.read`, which would warn of loops and refuse missing weights.
    """
    position = {node: index for index, node in enumerate(G)}
    sources, rows = zip(*G.adjacency(), strict=True) if position else ((), ())
    tails = np.fromiter(map(position.__getitem__, sources), np.int64)
    tails = tails.repeat(np.fromiter(map(len, rows), np.int64))
    heads = np.fromiter(map(position.__getitem__, chain.from_iterable(rows)), np.int64, len(tails))
    directed = G.is_directed()
    kept = np.flatnonzero(tails != heads if directed else tails < heads)
    pairs = np.column_stack([tails[kept], heads[kept]])
    weights = None if weights is None else weights[kept]
    raw = RawGraph(np.arange(len(G)), pairs, directed, weights, keeps_directions=directed)
    return from_raw(raw, strict=True)


def _at_nodes(G: Any, nodes: Any, values: list[Any]) -> Any:
    """The value of one node, or a dict for several or for all."""
    by_node = dict(zip(G, values, strict=True))
    if nodes is None:
        return by_node
    return by_node[nodes] if nodes in G else {node: by_node[node] for node in G.nbunch_iter(nodes)}
