"""`RawGraph`, a graph that may have loops and repeated edges, and `simplify`, which drops them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError, LimitError
from rootcount.graph.marks import Marks
from rootcount.system.notes import Summable, counted, note, shown

#: Positions fit 32 bits, so that a pair of them and a direction fit one int64.
MAX_VERTICES = 2**31 - 1
#: Isolated vertices cost their source nothing, so a mistyped count could fill the memory.
MAX_ISOLATED = 20_000_000
#: From here on, a float may be the rounding of another integer.
EXACT_FLOATS = 2.0**53
#: 2**64 over the golden ratio. It is odd, so no two keys have the same product with it.
_MIXER = np.uint64(0x9E3779B97F4A7C15)
#: So many pairs fit the cache, with the arrays that are made from them.
_BLOCK = 1 << 15
_FEW = 1000
_KEEP_DIRECTIONS = "To keep the arrows, read it with --directed (directed=True)."
_HALF = "The entries lie on one side of the diagonal, so half of a symmetric matrix loses nothing."


class Types(NamedTuple):
    """A type for each vertex or pair."""

    names: tuple[str, ...]
    #: Places in `names`. A pair without a type has -1.
    codes: NDArray[np.int32]
    #: The attribute that they were read from.
    attribute: str | None = None

    def in_use(self) -> "Types":
        """Drop the names that no vertex or pair has."""
        used = np.unique(self.codes[self.codes >= 0])
        codes = np.where(self.codes < 0, -1, np.searchsorted(used, self.codes)).astype(np.int32)
        return self._replace(names=tuple(self.names[code] for code in used), codes=codes)


@dataclass(frozen=True, eq=False)
class RawGraph:
    """A graph after the options of reading, which may still have loops and repeated edges."""

    labels: NDArray[Any]
    #: Shape (k, 2): positions in `labels`, as written.
    pairs: NDArray[np.int64]
    #: Whether the order of the two ends has a meaning, for all pairs or for each.
    directed: bool | NDArray[np.bool_] = False
    #: One for each pair. By the time that the graph is made simple, they are finite, and the
    #: pairs of an arc agree, or without directions those of an edge.
    weights: NDArray[Any] | None = None
    #: How many weights other than 1 the source has, if nothing uses them.
    dropped_weights: int = 0
    #: Whether repeated pairs have gone into the weights, so that they are no loss.
    uses_repeats: bool = False
    #: As `Graph.parts`. The pairs are grouped by graph.
    parts: NDArray[np.int64] | None = None
    #: Whether the pairs are the columns of an `edge_index`, whose order a user may ask for.
    indexed: bool = False
    #: Whether to keep the directions. A pair that has none is then an arc each way.
    keeps_directions: bool = False
    vertex_types: Types | None = None
    edge_types: Types | None = None
    #: As `Marks.sides`.
    sides: NDArray[np.bool_] | None = None
    #: As `Graph.names`.
    names: tuple[str, ...] | None = None
    #: Whether the pairs are the entries of a matrix, which the note on dropped directions heeds.
    is_matrix: bool = False


def with_rows(raw: RawGraph, rows: NDArray[np.int64]) -> RawGraph:
    """Keep only these rows of `pairs`, in this order, and all the vertices."""
    types = raw.edge_types
    return replace(
        raw,
        pairs=raw.pairs.take(rows, axis=0),
        directed=raw.directed[rows] if isinstance(raw.directed, np.ndarray) else raw.directed,
        weights=None if raw.weights is None else raw.weights[rows],
        edge_types=types and types._replace(codes=types.codes[rows]),
    )


def pair_name(raw: RawGraph, row: int) -> str:
    """Describe one pair for a message, such as "'a' -> 'b' of graph 3"."""
    a, b = raw.labels[raw.pairs[row]].tolist()
    arrow = "->" if raw.keeps_directions else "-"
    return f"{shown(a)} {arrow} {shown(b)}{of_graph(raw.parts, raw.names, raw.pairs[row, 0])}"


def of_graph(parts: NDArray[np.int64] | None, names: tuple[str, ...] | None, vertex: int) -> str:
    """The words " of graph NAME" for a vertex of a collection, and otherwise an empty string."""
    if parts is None:
        return ""
    place = int(np.searchsorted(parts, vertex, side="right")) - 1
    return f" of graph {place if names is None else shown(names[place])}"


def check_vertex_count(n: int, m: int, where: str) -> None:
    """Refuse a declared number of vertices before anything of that size is allocated."""
    if n > MAX_VERTICES:
        raise LimitError(f"{where}: {n:,} vertices are more than the limit of {MAX_VERTICES:,}.")
    if n > 2 * m + MAX_ISOLATED:
        raise LimitError(
            f"{where}: {n:,} vertices with {counted(m, 'edge')} pass the limit of "
            f"{MAX_ISOLATED:,} isolated vertices. Correct the count, or renumber the vertices."
        )


def arc_keys(pairs: NDArray[np.int64], n: int) -> NDArray[np.int64]:
    """Encode each pair as one integer: the edge in the high bits, its direction in the lowest."""
    tails, heads = pairs[:, 0], pairs[:, 1]
    keys: NDArray[np.int64] = np.minimum(tails, heads)
    keys *= n
    keys += np.maximum(tails, heads)
    keys <<= 1
    keys += tails > heads
    return keys


def simplify(
    raw: RawGraph, *, strict: bool, name: str | None
) -> tuple[NDArray[np.int64], NDArray[np.int64] | None]:
    """Return each edge once, in order of first appearance and oriented as first written.

    If marks or an `edge_index` need it, also return the arc of each pair: 2i along edge i, 2i + 1
    against it, and ~v for a loop at v. What is dropped is told in one note, or refused if `strict`.
    """
    pairs = raw.pairs
    if _loses_nothing(raw):
        return pairs, None
    keep = pairs[:, 0] != pairs[:, 1]
    loops = np.flatnonzero(~keep)
    later, first, turned = _repeats(pairs, len(raw.labels), keep)
    keep[later] = False

    arcs = None
    if raw.indexed or _has_arc_marks(raw):
        arcs = 2 * (np.cumsum(keep) - 1)
        arcs[later] = arcs[first] + turned
        arcs[loops] = ~pairs[loops, 0]

    both_ways = np.zeros(len(pairs), bool)
    both_ways[first[turned]] = True
    repeats = 0 if raw.uses_repeats else len(later) - int(np.count_nonzero(both_ways))
    if arcs is not None and raw.edge_types is not None and repeats:
        # A pair that comes again with another type is no repeat.
        typed = np.sort((arcs * (len(raw.edge_types.names) + 1) + raw.edge_types.codes)[arcs >= 0])
        repeats = int(np.count_nonzero(typed[1:] == typed[:-1]))
    one_way = 0
    if raw.directed is not False and not raw.keeps_directions:
        directed = np.broadcast_to(raw.directed, len(pairs))
        both_ways[first[~directed[later]]] = True
        one_way = int(np.count_nonzero(keep & directed & ~both_ways))

    losses = {"loop": len(loops), "repeated edge": repeats, "direction": one_way}
    _report(raw, losses | {"weight": raw.dropped_weights}, strict, name)
    return pairs.compress(keep, axis=0) if len(loops) or len(later) else pairs, arcs


def _loses_nothing(raw: RawGraph) -> bool:
    """A quick test that a small graph without marks is already simple."""
    is_plain = raw.directed is False and not (raw.indexed or _has_arc_marks(raw))
    if len(raw.pairs) > _FEW or raw.dropped_weights or not is_plain:
        return False
    # With its mirror image, a loop is a repeat too.
    keys = (raw.pairs * len(raw.labels) + raw.pairs[:, ::-1]).ravel()
    keys.sort()
    return not np.count_nonzero(keys[1:] == keys[:-1])


def _repeats(
    pairs: NDArray[np.int64], n: int, proper: NDArray[np.bool_]
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.bool_]]:
    """Return the pairs that repeat an edge, its first pair, and whether each reverses that."""
    order = _possible_repeats(pairs, n)
    order = order[proper[order]]
    if not len(order):
        return order, order, proper[:0]
    keys = arc_keys(pairs.take(order, axis=0), n)
    # These are nearly in order already, which is the best case of a merge sort.
    grouped = np.argsort((keys >> 1).view(np.uint64) * _MIXER, kind="stable")
    order, keys = order[grouped], keys[grouped]
    is_first = np.ones(len(keys), bool)
    np.not_equal(keys[1:] >> 1, keys[:-1] >> 1, out=is_first[1:])
    later = np.flatnonzero(~is_first)
    first = np.flatnonzero(is_first)[later - np.arange(1, len(later) + 1)]
    return order[later], order[first], keys[later] != keys[first]


def _has_arc_marks(raw: RawGraph) -> bool:
    return raw.keeps_directions or raw.edge_types is not None or raw.weights is not None


def marks_of(raw: RawGraph, m: int, rows: NDArray[np.int64] | None) -> Marks:
    """Move the pairs' directions, types and weights to the 2m arcs. `rows` has each pair's arc."""
    arrows = typed_arcs = weights = None
    if rows is not None and _has_arc_marks(raw):
        along = rows >= 0
        against = along & ~(np.asarray(raw.directed) & raw.keeps_directions)
        arcs = np.concatenate([rows[along], rows[against] ^ 1])
        if raw.keeps_directions:
            arrows = np.zeros(2 * m, bool)
            arrows[arcs] = True
        if raw.edge_types is not None:
            kinds = max(len(raw.edge_types.names), 1)
            codes = np.concatenate([raw.edge_types.codes[along], raw.edge_types.codes[against]])
            keys = np.sort((arcs * kinds + codes)[codes >= 0])
            keys = keys[np.diff(keys, prepend=-1) > 0]
            typed_arcs = np.column_stack(np.divmod(keys, kinds))
        if raw.weights is not None:
            weights = np.zeros(2 * m, raw.weights.dtype)
            weights[arcs] = np.concatenate([raw.weights[along], raw.weights[against]])
    vertex_names, vertex_codes, vertex_attribute = raw.vertex_types or (None, None, None)
    edge_names, _, edge_attribute = raw.edge_types or (None, None, None)
    return Marks(
        len(raw.labels),
        m,
        arrows,
        vertex_names,
        vertex_codes,
        edge_names,
        typed_arcs,
        vertex_attribute,
        edge_attribute,
        raw.sides is not None,
        raw.sides,
        None if weights is None else _whole_or_double(weights),
    )


def _whole_or_double(weights: NDArray[Any]) -> NDArray[Any]:
    if weights.dtype.kind != "f":
        return weights
    weights = weights.astype(np.float64, copy=False)
    is_whole = (weights == weights.round()).all() and (np.abs(weights) < EXACT_FLOATS).all()
    return weights.astype(np.int64) if is_whole else weights


def _possible_repeats(pairs: NDArray[np.int64], n: int) -> NDArray[np.int64]:
    """The positions of all pairs whose edge occurs twice, and of a few others.

    Sorting numbers is several times faster than an argsort, so each position is packed below a
    hash of its edge. Few hashes are equal by chance.
    """
    low = np.uint64((1 << len(pairs).bit_length()) - 1)
    packed = np.arange(len(pairs), dtype=np.uint64)
    for start in range(0, len(pairs), _BLOCK):
        edges = arc_keys(pairs[start : start + _BLOCK], n) >> 1
        packed[start : start + _BLOCK] |= edges.view(np.uint64) * _MIXER & ~low
    packed.sort()
    shared = np.zeros(len(pairs) + 1, bool)
    for start in range(1, len(pairs), _BLOCK):
        block = packed[start - 1 : start + _BLOCK]
        shared[start : start + len(block) - 1] = block[1:] ^ block[:-1] <= low
    return (packed[shared[1:] | shared[:-1]] & low).view(np.int64)


def _report(raw: RawGraph, losses: dict[str, int], strict: bool, name: str | None) -> None:
    if not any(losses.values()):
        return
    where = f"{name}: " if name else ""
    if strict:
        raise InputError(
            f"{where}the graph has {_listed(losses)}, which --strict (strict=True) refuses. "
            "Leave that option out to drop them."
        )
    rows, columns = raw.pairs.T
    is_half = raw.is_matrix and ((rows <= columns).all() or (rows >= columns).all())
    wording = partial(_dropped, raw.keeps_directions, _HALF if is_half else _KEEP_DIRECTIONS)
    note(where + wording(losses), Summable(losses, wording))


def _listed(losses: Mapping[str, int]) -> str:
    found = [counted(number, noun) for noun, number in losses.items() if number]
    return " and ".join(filter(None, [", ".join(found[:-1]), found[-1]]))


def _dropped(keeps_directions: bool, advice: str, losses: Mapping[str, int]) -> str:
    kind = "simple" if keeps_directions else "simple and undirected"
    ending = f" {advice}" if losses["direction"] else ""
    return f"dropped {_listed(losses)}; graphs are counted as {kind}.{ending}"
