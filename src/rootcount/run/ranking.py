"""Rank a graph."""

from dataclasses import fields
from functools import cache
from typing import Any

import numpy as np

from rootcount.errors import LimitError
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import Ranked
from rootcount.kernels import jit
from rootcount.kernels.frame import Row
from rootcount.kernels.program import checks_bounds
from rootcount.kernels.ranking import RANKING_ARRAYS, ranker
from rootcount.run.workspace import frame_of, native


@cache
def _kernel(checked: bool) -> str:
    return jit.compile_function(str(ranker(checked)))


def rank(graph: Graph, keep_arcs: bool) -> Ranked:
    """Unless `keep_arcs`, the arcs are numbered anew, for the sake of the processor's cache."""
    n, arcs = graph.n, 2 * graph.m
    if max(n, arcs) >= 2**31 - 64:
        raise LimitError("the kernels number vertices and arcs in 31 bits, and this graph has more")
    sizes = dict.fromkeys(("items", "arcs", "places", "firsts", "heads", "numbers"), arcs)
    sizes |= dict.fromkeys(("ranks", "degrees", "lower"), n) | {"rows": n * len(Row)}
    arrays: dict[str, Any] = {"ends": graph.edges, "bits": np.zeros(arcs, np.uint64)}
    arrays |= {
        k: np.zeros(sizes.get(k, n + 2), np.int32) for k in RANKING_ARRAYS if k not in arrays
    }
    native(_kernel(checks_bounds()), frame_of(list(arrays.values())), n, arcs, int(not keep_arcs))
    arrays["rows"] = arrays["rows"].reshape(n, len(Row))
    blocks = arrays["rows"][-1, Row.STOP_BLOCK] if n else 0
    arrays |= {name: arrays[name][:blocks] for name in ("places", "bits", "firsts")}
    return Ranked(**{field.name: arrays[field.name] for field in fields(Ranked)})
