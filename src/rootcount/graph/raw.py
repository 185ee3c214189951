"""A graph as its source gives it, and the step that makes it simple and undirected."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError, LimitError
from rootcount.graph.notes import counted, note

#: Positions fit 32 bits, so that a pair of them and a direction fit one int64.
MAX_VERTICES = 2**31 - 1
#: Isolated vertices cost their source nothing, so a mistyped count could fill the memory.
MAX_ISOLATED = 20_000_000


@dataclass(frozen=True, eq=False)
class RawGraph:
    """What a reader or adapter found. It may still have loops, repeats and directions."""

    labels: NDArray[Any]
    #: Shape (k, 2): positions in `labels`, as written.
    pairs: NDArray[np.int64]
    #: Whether the source declares a direction, for all pairs or for each.
    directed: bool | NDArray[np.bool_] = False
    #: How many pairs carry a weight other than 1.
    weights: int = 0
    #: As `Graph._parts`. The pairs are grouped by graph.
    parts: NDArray[np.int64] | None = None
    #: Whether the pairs are the columns of an `edge_index`, whose order a user may ask for.
    indexed: bool = False


def check_vertex_count(n: int, m: int, where: str) -> None:
    """Refuse a declared number of vertices before anything of that size is allocated."""
    if n > MAX_VERTICES:
        raise LimitError(f"{where}: {n:,} vertices are more than the limit of {MAX_VERTICES:,}.")
    if n > 2 * m + MAX_ISOLATED:
        raise LimitError(
            f"{where}: {n:,} vertices with {counted(m, 'edge')} pass the limit of "
            f"{MAX_ISOLATED:,} isolated vertices. Correct the count, or renumber the vertices."
        )


def join(graphs: Sequence[RawGraph]) -> RawGraph:
    """Lay graphs side by side as one collection. A collection among them adds all its graphs."""
    if not graphs:
        nothing = np.empty(0, np.int64)
        return RawGraph(nothing, nothing.reshape(0, 2), parts=np.zeros(1, np.int64))
    starts = np.cumsum([0, *(len(graph.labels) for graph in graphs)])
    lengths = [len(graph.pairs) for graph in graphs]
    pairs = np.concatenate([graph.pairs for graph in graphs])
    pairs += np.repeat(starts[:-1], lengths)[:, None]

    parts = [0]
    for graph, start in zip(graphs, starts.tolist(), strict=False):
        ends = [len(graph.labels)] if graph.parts is None else graph.parts[1:].tolist()
        parts.extend(start + end for end in ends)

    directed = np.zeros(len(pairs), bool)
    stop = 0
    for graph, length in zip(graphs, lengths, strict=True):
        stop += length
        directed[stop - length : stop] = graph.directed

    return RawGraph(
        labels=np.concatenate([graph.labels for graph in graphs]),
        pairs=pairs,
        directed=directed,
        weights=sum(graph.weights for graph in graphs),
        parts=np.array(parts, np.int64),
        indexed=all(graph.indexed for graph in graphs),
    )


def arc_keys(pairs: NDArray[np.int64], n: int) -> NDArray[np.int64]:
    """A number for each pair: the edge in the high bits, and its direction in the lowest."""
    tails, heads = pairs[:, 0], pairs[:, 1]
    keys: NDArray[np.int64] = np.minimum(tails, heads)
    keys *= n
    keys += np.maximum(tails, heads)
    keys <<= 1
    keys += tails > heads
    return keys


def simple_edges(raw: RawGraph, *, strict: bool, name: str | None) -> NDArray[np.int64]:
    """Each edge once, in order of first appearance and oriented as first written.

    What is lost on the way is told in one note, or refused if `strict`.
    """
    pairs, directed = raw.pairs, np.broadcast_to(raw.directed, len(raw.pairs))
    proper = pairs[:, 0] != pairs[:, 1]
    if not proper.all():
        pairs, directed = pairs.compress(proper, axis=0), directed[proper]

    keys = arc_keys(pairs, len(raw.labels))
    ordered = np.sort(keys)
    arcs = np.count_nonzero(_run_starts(ordered))
    starts = np.flatnonzero(_run_starts(ordered >> 1))
    if len(starts) == len(pairs):
        one_way = int(directed.sum())
    else:
        # Sorting with positions is several times slower, so only sources with repeats pay for it.
        order = np.argsort(keys)
        one_way = 0
        if directed.any():
            same_way = ordered[starts] == np.maximum.reduceat(ordered, starts)
            one_way = int((same_way & np.logical_and.reduceat(directed[order], starts)).sum())
        pairs = pairs.take(np.sort(np.minimum.reduceat(order, starts)), axis=0)

    losses = {
        "loop": len(raw.pairs) - len(keys),
        "repeated edge": len(keys) - int(arcs),
        "direction": one_way,
        "weight": raw.weights,
    }
    _report(losses, strict, name)
    return pairs


def arc_rows(pairs: NDArray[np.int64], edges: NDArray[np.int64], n: int) -> NDArray[np.int64]:
    """The arc row of each pair: 2i along edge i, 2i + 1 against it, and -1 for a loop."""
    rows = np.full(len(pairs), -1, np.int64)
    proper = pairs[:, 0] != pairs[:, 1]
    wanted, keys = arc_keys(pairs[proper], n), arc_keys(edges, n)
    order = np.argsort(keys)
    edge = order[np.searchsorted(keys[order] >> 1, wanted >> 1)]
    rows[proper] = 2 * edge + (keys[edge] != wanted)
    return rows


def _run_starts(ordered: NDArray[np.int64]) -> NDArray[np.bool_]:
    starts = np.ones(len(ordered), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=starts[1:])
    return starts


def _report(losses: dict[str, int], strict: bool, name: str | None) -> None:
    found = [counted(number, noun) for noun, number in losses.items() if number]
    if not found:
        return
    listed = " and ".join(filter(None, [", ".join(found[:-1]), found[-1]]))
    where = f"{name}: " if name else ""
    if strict:
        raise InputError(
            f"{where}the graph has {listed}, which --strict (strict=True) refuses. "
            "Leave that option out to drop them."
        )
    note(f"{where}dropped {listed}; graphs are counted as simple and undirected.")
