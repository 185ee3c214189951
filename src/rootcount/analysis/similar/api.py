"""`similar`: the vertices that play most nearly the same role as each vertex."""

from functools import partial
from typing import Any, Unpack

import numpy as np

from rootcount.analysis.arguments import for_part, one_graph
from rootcount.analysis.arrays import Floats
from rootcount.analysis.result import Result, Summary
from rootcount.analysis.similar.nearest import BYTES_PER_VERTEX, nearest
from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.patterns.counting import INDUCED
from rootcount.queries.question import ask_census
from rootcount.queries.request import CountRequest
from rootcount.results.preview import top_indices
from rootcount.run.options import Options, Settings, settle
from rootcount.run.progress import Progress
from rootcount.system.blas import one_thread
from rootcount.system.memory import Budget
from rootcount.system.notes import counted
from rootcount.system.values import as_whole
from rootcount.write.columns import Columns, Key

_LISTED = 20
#: The memory for one match, during the search and in the result.
_BYTES_PER_MATCH = 64


class Matches(Result):
    """The result of `similar`: a table with a row per vertex and match, the best match first.

    Its one column is `similarity`, from 0 to 1. `rows` has the pairs of labels.
    """

    def _summary(self) -> Summary:
        vertices = len(self._table.keys[0].labels)
        each = "match" if len(self) == vertices else f"{len(self) // vertices:,} matches"
        headline = f"the best {each} for each of {counted(vertices, 'vertex', 'vertices')}"
        best = top_indices(self["similarity"], _LISTED)
        return Summary(headline, self._preview(best, "{:.4f}".format, of=len(self)), labels=2)


def similar(
    graph: Any,
    other: Any = None,
    top: int = 10,
    *,
    strict: bool = False,
    **options: Unpack[Options],
) -> Matches:
    """Find, for each vertex, the `top` vertices whose orbit counts are most like its own.

    It compares the 73 induced orbit counts of up to five vertices (graphlet degree signatures). The
    matches are the vertices of `other`, or without it the other vertices of `graph`. Their
    similarity is 1 for equal counts, and falls towards 0. Directions and types are ignored.
    `strict` and the `options` are as for `census`. It returns `Matches`, with a row per match.

    >>> import networkx as nx, rootcount as rc
    >>> matches = rc.similar(nx.path_graph("abcd"), top=1)
    >>> matches.rows, matches["similarity"].tolist()
    ([('a', 'd'), ('b', 'c'), ('c', 'b'), ('d', 'a')], [1.0, 1.0, 1.0, 1.0])
    """
    top, settings, within = as_whole("top", top, 1), settle(options), other is None
    graph = one_graph("similar", graph, strict)
    other = graph if within else one_graph("similar", other, strict)
    if not graph.n or other.n <= within:
        raise InputError("similar needs two vertices in one graph, or a vertex in each of two")
    top = min(top, other.n - within)
    needed = _BYTES_PER_MATCH * graph.n * (top + 1) + BYTES_PER_VERTEX * (graph.n + other.n)
    Budget(settings.memory).require(needed, "finding these matches", "ask for a lower --top")
    queries = _orbits(graph, for_part(settings, 0))
    candidates = queries if within else _orbits(other, for_part(settings, 1))
    with one_thread(), Progress(settings.progress) as progress:
        (tick := partial(progress, "Matching"))(0.0)
        matches, distances = nearest(queries, candidates, top + within, settings.threads, tick)
    vertices = np.arange(graph.n, dtype=np.int64)
    if within:
        # Drop each vertex from its own matches, or if ties crowded it out, drop the last match.
        kept = matches != vertices[:, None]
        kept[kept.all(axis=1), -1] = False
        matches, distances = matches[kept], distances[kept]
    keys = [Key(graph.labels, np.repeat(vertices, top)), Key(other.labels, matches.ravel())]
    table = Columns(("vertex", "match", "similarity"), keys, [1 - distances.ravel()])
    return Matches(table, graph.origin.paths + other.origin.paths)


def _orbits(graph: Graph, settings: Settings) -> Floats:
    request = CountRequest(ask_census(5, "vertex", INDUCED), graph, settings)
    return np.array(request.counts().values, float, order="C")
