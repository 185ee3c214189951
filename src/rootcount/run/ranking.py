"""Rank a graph."""

from functools import cache

import numpy as np

from rootcount.errors import LimitError
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import Ranked
from rootcount.kernels import jit
from rootcount.kernels.frame import Row
from rootcount.kernels.program import checks_bounds
from rootcount.kernels.ranking import RANKING_ARRAYS, ranker
from rootcount.run.pages import zeros
from rootcount.run.workspace import frame_of, native


@cache
def _kernel(checked: bool) -> str:
    return jit.compile_function(str(ranker(checked)))


def rank(graph: Graph, keep_arcs: bool) -> Ranked:
    """Unless `keep_arcs`, the arcs are numbered anew, for the sake of the processor's cache."""
    n, arcs = graph.n, 2 * graph.m
    if max(n, arcs) >= 2**31 - 64:
        raise LimitError("the kernels number vertices and arcs in 31 bits, and this graph has more")
    per_vertex, per_arc = ((n,), np.int32), ((arcs,), np.int32)
    kept = zeros(
        dict.fromkeys(("ranks", "degrees", "lower"), per_vertex)
        | dict.fromkeys(("items", "arcs", "places", "firsts"), per_arc)
        | {"rows": ((n, len(Row)), np.int32), "bits": ((arcs,), np.uint64)}
    )
    scratch = zeros(
        dict.fromkeys(("starts", "queue", "vertices", "tally"), ((n + 2,), np.int32))
        | dict.fromkeys(("heads", "numbers"), per_arc)
    )
    arrays = {"ends": graph.edges} | kept | scratch
    frame = frame_of([arrays[name] for name in RANKING_ARRAYS])
    native(_kernel(checks_bounds()), frame, n, arcs, int(not keep_arcs))
    blocks = kept["rows"][-1, Row.STOP_BLOCK] if n else 0
    return Ranked(**kept | {name: kept[name][:blocks] for name in ("places", "bits", "firsts")})
