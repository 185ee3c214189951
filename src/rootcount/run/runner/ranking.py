"""Number a graph's vertices by degree, and lay out its rows as the kernels read them."""

from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import LimitError
from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import Ranked
from rootcount.kernels.contract.frame import SMALL_DEGREE, Row
from rootcount.kernels.contract.program import Program
from rootcount.kernels.contract.ranking import RANKING_ARRAYS, Extra
from rootcount.run.memory.native import frame_of, native, span_of
from rootcount.run.memory.pages import zeros
from rootcount.run.memory.tables import table_bytes

#: Neighbours whose data lie within this many bytes stay in the processor's cache together.
_CLOSE = 1 << 20
_SAMPLED_EDGES = 64
_SCRATCH = ("starts", "queue", "tally")


@cache
def _lengths(extras: Extra) -> dict[str, tuple[int, int]]:
    """For each array of a ranked graph, its 32-bit elements per vertex and per edge."""
    blocks = 2 * (Extra.BLOCKS in extras)
    by_vertex = {"ranks": 1, "degrees": 1, "lower": 1, "rows": len(Row)}
    by_edge = {"items": 2, "places": blocks, "firsts": blocks, "bits": 2 * blocks}
    by_edge |= {"arcs": 2 * (Extra.ARCS in extras), "renumbered": int(Extra.RENUMBERED in extras)}
    return {name: (by_vertex.get(name, 0), by_edge.get(name, 0)) for name in by_vertex | by_edge}


def _sizes(n: int, m: int, extras: Extra) -> list[int]:
    return [4 * (a * n + b * m) for a, b in _lengths(extras).values()]


def ranking_bytes(n: int, m: int, program: Program) -> tuple[int, int]:
    """The bytes of the ranked graph, and the peak bytes while it is being ranked."""
    kept = sum(_sizes(n, m, program.extras))
    return kept, kept + 4 * (n + 2) * len(_SCRATCH) + 8 * n


class Ranker:
    """The arrays that the compiled ranking reads and fills, for one graph's edges and degrees."""

    def __init__(self, edges: NDArray[np.int64], degrees: NDArray[np.int64], extras: Extra) -> None:
        self._kept = dict(
            zip(_lengths(extras), zeros(_sizes(len(degrees), len(edges), extras)), strict=True)
        )
        self.spans = self._kept | {"ends": span_of(edges), "given": span_of(degrees)}
        self.spans |= zip(_SCRATCH, zeros([4 * (len(degrees) + 2)] * len(_SCRATCH)), strict=True)
        self.frame = frame_of([self.spans[name] for name in RANKING_ARRAYS])

    def ranked(self, trimmed: bool = False) -> Ranked:
        """The arrays as a `Ranked`. With `trimmed`, after ranking, unused blocks are cut off."""
        arrays = {name: span.array(np.int32, span.size // 4) for name, span in self._kept.items()}
        rows = arrays["rows"] = arrays["rows"].reshape(-1, len(Row))
        arrays["bits"] = arrays["bits"].view(np.uint64)
        if trimmed and len(arrays["bits"]):
            used = int(rows[-1, Row.STOP_BLOCK])
            arrays |= {name: arrays[name][:used] for name in ("places", "bits", "firsts")}
        return Ranked(**arrays, hubs=0)


def _is_scattered(graph: Graph, size: int) -> bool:
    """Whether most edges join vertices whose data would be too far apart to share the cache."""
    sampled = graph.edges[:: graph.m // _SAMPLED_EDGES + 1].tolist()
    gaps = sorted([abs(tail - head) for tail, head in sampled]) or [0]
    return bool(gaps[len(gaps) // 2] * size > _CLOSE * graph.n)


def rank(graph: Graph, degrees: Degrees, program: Program, hubs: int = 0) -> Ranked:
    """Renumber a graph's vertices by degree, and lay out its rows for the kernels.

    Ties in degree keep the graph's order, or are ordered breadth first if that is scattered.

    Unless all the data fit the cache, degrees up to twice the lowest quartile count as tied. On a
    mesh, sorting by them would save little work, and would scatter each vertex's neighbours.
    """
    n, m = graph.n, graph.m
    if max(n, 2 * m) >= 2**31 - 64:
        raise LimitError("the kernels number vertices and arcs in 31 bits, and this graph has more")
    ranker = Ranker(graph.edges, degrees.each, program.extras)
    size = ranking_bytes(n, m, program)[0] + sum(table_bytes(program, n, m))
    floor, helper = 0, "rank"
    if size > _CLOSE:
        floor = min(2 * degrees.quartile(), SMALL_DEGREE)
        helper = "search and rank" if _is_scattered(graph, size) else "rank"
    native(program.helpers[helper], ranker.frame, n, m, floor)
    return replace(ranker.ranked(trimmed=True), hubs=hubs)
