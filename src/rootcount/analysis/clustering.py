"""`clustering`: the local clustering coefficient, plain, directed, weighted or signed.

Takes a graph or a collection, and gives a coefficient for each vertex. Every definition is a sum
over the vertex's triangles, divided by a sum over the pairs of its neighbours. The definitions
differ in the values that they put on the edges, so this module sets those values and divides, and
the engine finds the triangles. docs/guides/clustering.md has the formulas.
"""

from functools import cache
from typing import Any, Literal, Unpack, get_args

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arguments import for_part, read_graphs
from rootcount.analysis.arrays import Floats
from rootcount.analysis.result import LISTED, Result, Summary
from rootcount.analysis.tested_patterns import uses_directions
from rootcount.errors import InputError
from rootcount.graph.graph import Graph, arc_name, trusted
from rootcount.graph.marks import Marks
from rootcount.patterns.counting import Counting
from rootcount.queries.question import ask_count
from rootcount.queries.request import CountRequest
from rootcount.results.rows import Rows
from rootcount.run.options import Options, Settings, settle
from rootcount.system.notes import counted, shown
from rootcount.write.columns import Columns

Method = Literal["plain", "onnela", "barrat", "zhang"]

_TRIANGLE_AT_VERTEX, _TRIANGLE_AT_EDGE, _PAIR_OF_NEIGHBOURS = "o3", "e1", "o2"
_ask = cache(ask_count)


class Clustering(Result):
    """The result of `clustering`: a table with a row per vertex, and the column `clustering`.

    Index it by the column's name, or use `to_pandas` and `write`.
    """

    def __init__(self, graph: Graph, values: Floats, title: str) -> None:
        rows = Rows(graph, "vertex")
        table = Columns((*rows.key_names(), "clustering"), rows.key_columns(), [values])
        super().__init__(table, graph.origin.paths)
        self._headline = f"{title} clustering of {counted(graph.n, 'vertex', 'vertices')}"
        if graph.parts is not None:
            self._headline += f" in {counted(len(graph.parts) - 1, 'graph')}"

    def _summary(self) -> Summary:
        mean = f", with the mean {self['clustering'].mean():.4g}" if len(self) else ""
        grid = self._preview(range(len(self))[:LISTED], "{:.4f}".format, of=len(self))
        return Summary(self._headline + mean, grid, labels=len(self._table.keys))


def clustering(
    graph: Any,
    method: Method = "plain",
    *,
    directed: bool | None = None,
    strict: bool = False,
    **options: Unpack[Options],
) -> Clustering:
    """The clustering coefficient of each vertex, which is 0 with fewer than two neighbours.

    `graph` is a graph or a collection, and the result is a `Clustering` with a row per vertex.

    The `method` "plain" is the share of the pairs of a vertex's neighbours that are adjacent. The
    others use weights: "onnela" as NetworkX does, "barrat" as igraph does, and "zhang" as Zhang and
    Horvath do, or with negative weights as Costantini and Perugini do.

    With `directed`, which is the default for a `Graph` that was read so, "plain" and "onnela" are
    Fagiolo's, as in NetworkX. `strict` and the `options` are as for `census`.

    >>> import networkx as nx, rootcount as rc
    >>> rc.clustering(nx.wheel_graph(6))["clustering"].round(2).tolist()
    [0.5, 0.67, 0.67, 0.67, 0.67, 0.67]
    """
    check_method(method, directed := uses_directions(directed, graph))
    settings, weighted = settle(options), method != "plain"
    host = read_graphs(graph, strict, settings, directed=directed or None, weighted=weighted)
    if (directed and not host.directed) or (weighted and host.marks.weights is None):
        needs = ", ".join(["directed=True"] * directed + ["weighted=True"] * weighted)
        raise InputError(f"this clustering needs a graph from rootcount.read(source, {needs})")
    if weighted and host.directed and not directed:
        raise InputError(
            "the graph has a weight for each direction; read it without directed=True, and with "
            "repeats='sum', 'mean' or 'max' if the two weights of a pair differ"
        )
    if method == "plain":
        values = plain(host, directed, settings)
    elif method == "onnela":
        values = onnela(host, _largest(host, _weights(host)), settings)
    else:
        values = (_barrat if method == "barrat" else _zhang)(host, settings)
    return Clustering(host, values, f"directed {method}" if directed else method)


def check_method(method: object, directed: bool) -> None:
    if not isinstance(method, str) or method not in get_args(Method):
        raise InputError(f"the method is one of {', '.join(get_args(Method))}, not {shown(method)}")
    if directed and method in ("barrat", "zhang"):
        raise InputError(
            f"{method} is not defined with directions; use --method onnela (method='onnela'), or "
            "read the graph without --directed (directed=)"
        )


def plain(graph: Graph, directed: bool, settings: Settings) -> Floats:
    """The coefficients without weights. With directions, a mutual pair counts as two edges."""
    arcs = _arcs_per_edge(graph) if directed else None
    return _share_of_pairs(graph, _count(graph, _TRIANGLE_AT_VERTEX, arcs, settings), arcs)


def onnela(graph: Graph, largest: float | Floats, settings: Settings) -> Floats:
    """Onnela's coefficients, with the weights divided by `largest`: one number, or one per arc."""
    weights = _weights(graph)
    if (undefined := np.flatnonzero((largest == 0) & (weights != 0))).size:
        raise InputError(
            f"onnela divides by the largest weight, which is 0 beside the negative weight of "
            f"{arc_name(graph, undefined[0])}; use --absolute (absolute=True) or --method zhang"
        )
    roots = np.cbrt(_ratio(weights, largest))
    values = roots[::2] + roots[1::2] if graph.directed else roots[::2]
    arcs = _arcs_per_edge(graph) if graph.directed else None
    return _share_of_pairs(graph, _count(graph, _TRIANGLE_AT_VERTEX, values, settings), arcs)


def _barrat(graph: Graph, settings: Settings) -> Floats:
    weights = _weights(graph)
    if (negative := np.flatnonzero(weights < 0)).size:
        raise InputError(
            f"barrat takes no negative weight, and {arc_name(graph, negative[0])} have one; use "
            "--method zhang or onnela (method=), --absolute (absolute=True) or --min-weight 0 "
            "(min_weight=0)"
        )
    weights, triangles = weights[::2], _count(graph, _TRIANGLE_AT_EDGE, None, settings)
    most = _at_ends(graph, weights) * (_at_ends(graph, None) - 1)
    return _ratio(_at_ends(graph, weights * triangles), most)


def _zhang(graph: Graph, settings: Settings) -> Floats:
    weights = _weights(graph)
    values = _ratio(weights, _largest(graph, np.abs(weights)))[::2]
    triangles = _count(graph, _TRIANGLE_AT_VERTEX, values, for_part(settings, 0))
    # The closed form, a squared sum less a sum of squares, cancels where one weight dominates.
    pairs = _count(graph, _PAIR_OF_NEIGHBOURS, np.abs(values), for_part(settings, 1))
    return _ratio(triangles, pairs)


def _count(graph: Graph, column: str, values: NDArray[Any] | None, settings: Settings) -> Floats:
    """Count a census column. With `values` on the edges, each copy adds their product, not 1."""
    marks = Marks(graph.n, graph.m, weights=None if values is None else values.repeat(2))
    host = trusted(graph.labels, graph.edges, graph.parts, None, marks, graph.names)
    question = _ask(column, None, Counting(weighted=None if values is None else "product"))
    return CountRequest(question, host, settings).counts()["count"].astype(float)


def _share_of_pairs(graph: Graph, triangles: Floats, arcs: NDArray[Any] | None) -> Floats:
    """Each vertex's triangles over the most that it could have, given the `arcs` on its edges."""
    degrees = _at_ends(graph, arcs)
    if arcs is None:
        return _ratio(2 * triangles, degrees * (degrees - 1))
    return _ratio(triangles, degrees**2 - _at_ends(graph, arcs**2))


def _largest(graph: Graph, weights: Floats) -> Floats:
    """For each of the 2m arcs, the largest of the `weights` on the arcs of its own graph."""
    present = np.where(graph.marks.of_arcs(None), weights, -np.inf)
    parts = np.array([0, graph.n]) if graph.parts is None else graph.parts
    owners = np.searchsorted(parts, graph.edges[:, 0], side="right")
    starts = 2 * np.flatnonzero(np.diff(owners, prepend=-1))
    return np.maximum.reduceat(present, starts).repeat(np.diff(starts, append=2 * graph.m))


def _weights(graph: Graph) -> Floats:
    assert graph.marks.weights is not None
    return graph.marks.weights.astype(float, copy=False)


def _arcs_per_edge(graph: Graph) -> NDArray[np.int64]:
    arrows = graph.marks.of_arcs(None)
    return arrows[::2].astype(np.int64) + arrows[1::2]


def _at_ends(graph: Graph, values: NDArray[Any] | None) -> NDArray[Any]:
    """For each vertex, the sum of the `values` on its edges, or without them its degree."""
    return np.bincount(graph.edges.ravel(), None if values is None else values.repeat(2), graph.n)


def _ratio(top: NDArray[Any], bottom: float | NDArray[Any]) -> Floats:
    """The quotient, or 0 where the divisor is 0."""
    return np.asarray(np.divide(top, bottom, np.zeros(len(top)), where=np.not_equal(bottom, 0)))
