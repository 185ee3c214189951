"""Size and allocate one thread's working memory, and bind a stage's kernels to it."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import isqrt
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.ranked import Indices, Ranked
from rootcount.kernels.contract.frame import (
    BLOCKS,
    GRAPH,
    LOCAL_VIEWS,
    MATRIX,
    OWNER_LISTS,
    POSITIONS,
    SMALL_DEGREE,
    STRIP,
    VIEW_ARRAYS,
    WIDTHS,
    Room,
    Row,
    State,
    View,
    ViewState,
    view_array,
)
from rootcount.kernels.contract.program import CompiledKernel, Program
from rootcount.kernels.llvm import jit
from rootcount.run.memory.native import bound, frame_of, span_of
from rootcount.run.memory.pages import Allocate, Span, reused, sparse, zeros
from rootcount.run.memory.tables import Words

_OF_THE_GRAPH = {name: name for name in ("degrees", "lower")} | {
    view_array(GRAPH, name): name for name in ("rows", "items", "arcs", "places", "bits", "firsts")
}

#: On a bit matrix, one thread's mirrors of the arcs among an anchor's neighbours may take so much.
_MIRROR_BYTES = 128 << 20
#: They are sized for twice the highest degree after this many, since a few outliers gain little.
_OUTLIERS = 16


class _Band(NamedTuple):
    """The anchors whose views have one row width, and the bytes of each array that they need."""

    #: The width's place among the program's.
    place: int
    anchors: range
    sizes: dict[str, int]


def _top_degree(ceilings: Indices) -> int:
    """An upper bound on the degrees, which allows for small degrees being unsorted."""
    n = len(ceilings)
    return max(ceilings.data[-1], min(n, SMALL_DEGREE)) if n else 0


def _rooms(program: Program, n: int, top: int, mirrored: int) -> Room:
    """The numbers of vertices, neighbours and pairs of neighbours that scratch must hold."""
    fixed = min(top, 64 * max(WIDTHS))
    if MATRIX in program.target.widths and (bits := program.zeros.pairs + program.scratch.pairs):
        fixed = max(fixed, min(mirrored, isqrt(8 * _MIRROR_BYTES // bits)))
    return Room(n // 64 * 64 + 64, top // 64 * 64 + 64, (fixed + -fixed % STRIP) ** 2 + 64)


def _view_sizes(view: View, width: int, degree: int, n: int, entries: int) -> dict[str, int]:
    """The bytes of each array of a view, for anchors of at most this degree."""
    owners = (n if view.far else degree) + STRIP
    is_matrix = width not in (BLOCKS, MATRIX) and not view.far
    sizes = dict.fromkeys(("items", "places", "firsts"), 4 * entries)
    sizes |= {"arcs": 4 * (degree * degree if is_matrix else entries), "bits": 8 * entries}
    sizes |= dict.fromkeys(OWNER_LISTS, 4 * min(owners, entries + 1))
    sizes |= dict.fromkeys(("slots", "lengths", "stops"), 4 * owners)
    sizes |= {"rows": 4 * len(Row) * owners, "words": 8 * width * owners}
    if width == MATRIX:
        words = -(-degree // 64) * owners
        sizes |= {"words": 8 * words, "firsts": 4 * words, "arcs": 4 * (entries + 64)}
    return sizes


@lru_cache(maxsize=256)
def _views_among(used: frozenset[str]) -> dict[View, dict[str, str]]:
    """For each view that is used, its used arrays: their short names and their frame names."""
    return {
        view: {
            name: view_array(view, name) for name in VIEW_ARRAYS if view_array(view, name) in used
        }
        for view in LOCAL_VIEWS
        if view_array(view, "owners") in used
    }


def _bands(program: Program, ends: list[int], arcs: int, top: int, higher: int) -> list[_Band]:
    """Make a band for each width that has anchors. `ends` are the ranks at which widths change."""
    widths, n, bands = program.target.widths, ends[-1], []
    for place, (start, stop) in enumerate(pairwise(ends)):
        if start == stop:
            continue
        width, used = widths[place], program.arrays[place]
        degree = top if width == BLOCKS else min(top, 64 * width)
        # A view has an entry for each arc of the anchor's neighbours, at most.
        entries = min(degree * top, arcs) + 1
        sizes = {
            "views": 8 * len(LOCAL_VIEWS) * len(ViewState),
            "found": 12 * entries * ("found" in used),
            "row": 8 * (MATRIX + 2) * ("row" in used),
        }
        if "matrix" in used:
            from rootcount.kernels.emit.cliques import matrix_sizes

            sizes |= matrix_sizes(higher)
        for view, names in _views_among(used).items():
            own = _view_sizes(view, width, degree, n, entries)
            sizes |= {full: own[name] for name, full in names.items()}
        bands.append(_Band(place, range(start, stop), sizes))
    return bands


class WorkspaceLayout:
    """The bytes of each array of a workspace, for one graph and one program."""

    def __init__(
        self, program: Program, ends: list[int], arcs: int, top: int, higher: int, mirrored: int
    ) -> None:
        """Size the arrays for degrees up to `top`, and up to `higher` higher neighbours.

        On bit matrices, anchors up to the degree `mirrored` get room for mirrors of their arcs.
        """
        self.program, n = program, ends[-1]
        self.rooms = rooms = _rooms(program, n, top, mirrored)
        self.bands = _bands(program, ends, arcs, top, higher)
        self.common = {
            "state": 8 * len(State),
            "marks": 4 * n,
            "barren": n,
            "present": rooms.far // 8,
            "reached": rooms.far // 8 * ("reached" in program.used),
        }
        #: Arrays that are mostly room for pairs of neighbours, which few anchors fill.
        self.loose: dict[str, int] = {}
        for name, room in ("zeros", program.zeros), ("scratch", program.scratch):
            bits = sum(map(mul, room, rooms))
            is_loose = 2 * room.far * rooms.far < bits
            (self.loose if is_loose else self.common)[name] = bits // 8 + 8
        #: The most that kernels touch.
        parts = self.common, self.loose, *(band.sizes for band in self.bands)
        self.size = sum(sum(part.values()) for part in parts)

    @classmethod
    def of(cls, program: Program, graph: Ranked, is_sorted: bool = True) -> "WorkspaceLayout":
        """The layout for a ranked graph. Without its hubs, its degrees are not `is_sorted`."""
        ceilings = graph.degrees if is_sorted else np.maximum.accumulate(graph.degrees)
        ends = [bisect_right(ceilings.data, 64 * width) for width in program.target.widths[:-1]]
        higher = (graph.degrees - graph.lower).max(initial=0) if "matrix" in program.used else 0
        arcs, top = len(graph.items), _top_degree(ceilings)
        mirrored = min(top, 2 * _top_degree(ceilings[:-_OUTLIERS]))
        return cls(program, [0, *ends, graph.n], arcs, top, int(higher), mirrored)

    @classmethod
    def at_most(cls, program: Program, n: int, m: int, top: int) -> "WorkspaceLayout":
        """A layout large enough for any graph of `n` vertices, `m` edges and top degree `top`."""
        n = max(n, len(widths := program.target.widths))
        ends = [place + 1 if top > 64 * width else n for place, width in enumerate(widths[:-1])]
        return cls(program, [0, *ends, n], 2 * m, max(top, SMALL_DEGREE), top, top)


class _Round(NamedTuple):
    """The kernels of one round, as the arrays of addresses that the compiled driver takes."""

    #: The tables of one kernel after those of another.
    tables: list[int]
    #: For each width: the kernels, and the builders of the views.
    kernels: list[NDArray[np.int64]]
    builders: list[NDArray[np.int64]]


def _round(kernels: Sequence[CompiledKernel]) -> _Round:
    def packed(numbers: Sequence[object]) -> NDArray[np.int64]:
        return np.array(numbers, np.int64)

    starts = list(accumulate((16 * len(kernel.tables) for kernel in kernels[:-1]), initial=0))
    by_width = zip(*(kernel.keys for kernel in kernels), strict=True)
    return _Round(
        [number for kernel in kernels for number in kernel.tables],
        [packed(list(zip(map(jit.loaded, keys), starts, strict=True))) for keys in by_width],
        [packed([jit.loaded(key) if key else 0 for key in keys]) for keys in kernels[0].builders],
    )


@lru_cache(maxsize=256)
def _by_round(kernels: tuple[CompiledKernel, ...]) -> list[_Round]:
    rounds = defaultdict(list)
    for kernel in kernels:
        rounds[kernel.round].append(kernel)
    return list(map(_round, rounds.values()))


def _enter(frame: NDArray[np.int64], named: Mapping[str, Span]) -> None:
    numbers = frame.data  # a memoryview, which is faster to assign to than the array
    for name, (address, size, _, _) in named.items():
        position = 2 * POSITIONS[name]
        numbers[position], numbers[position + 1] = address, size


def _spans(parts: list[dict[str, int]], allocate: Allocate) -> list[dict[str, Span]]:
    spans = iter(zeros([size for part in parts for size in part.values()], allocate))
    return [dict(zip(part, spans, strict=False)) for part in parts]


class Workspace:
    """One thread's views and scratch arrays, and the frames that pass them to kernels."""

    def __init__(self, layout: WorkspaceLayout, graph: Ranked, stop: NDArray[np.uint8]) -> None:
        self.program, bands = layout.program, layout.bands
        # The few anchors of the wider bands touch a small part of what their bounds allow.
        tight = _spans([layout.common, *(b.sizes for b in bands if not b.place)], reused)
        loose = _spans([layout.loose, *(b.sizes for b in bands if b.place)], sparse)
        self._common = common = tight[0] | loose[0]
        common["stop"] = span_of(stop)
        for name in _OF_THE_GRAPH.keys() & self.program.used:
            common[name] = span_of(getattr(graph, _OF_THE_GRAPH[name]))
        self.state = common["state"].array(np.int64, len(State))
        self.state[: State.PAIR_ROOM + 1] = graph.n, *layout.rooms
        shared = np.zeros(2 * len(POSITIONS), np.int64)
        _enter(shared, common)
        #: For each width that has anchors: its place, those anchors, its frame and its own arrays.
        self._frames: list[tuple[int, range, NDArray[np.int64], dict[str, Span]]] = []
        for band, own in zip(bands, tight[1:] + loose[1:], strict=True):
            frame = shared.copy()
            _enter(frame, own)
            self._frames.append((band.place, band.anchors, frame, own))

    def replace(self, **arrays: NDArray[Any]) -> None:
        spans = {name: span_of(array) for name, array in arrays.items()}
        self._common |= spans
        for _, _, frame, _ in self._frames:
            _enter(frame, spans)

    def forget_views(self) -> None:
        """Mark all views as stale, after the graph has changed."""
        self._zero("barren")
        for _, _, _, own in self._frames:
            own["views"].array(np.int64, len(LOCAL_VIEWS), len(ViewState))[:, ViewState.STAMP] = 0

    def wipe(self) -> None:
        """Zero the scratch that a kernel left dirty by returning early."""
        self._zero("zeros")

    def _zero(self, name: str) -> None:
        span = self._common[name]
        span.array(np.uint8, span.size).fill(0)

    def bind(
        self, kernels: Sequence[CompiledKernel], tables: Mapping[int, Words]
    ) -> Callable[[range], None]:
        """Make a function that runs `kernels` on some anchors. The caller keeps `tables` alive."""
        rounds, driver, drives = _by_round(tuple(kernels)), self.program.helpers["run"], []
        spans = {k: span_of(tables[k]) for k in {k for each in rounds for k in each.tables}}
        for numbers, calls, builders in rounds:
            handed = frame_of([spans[number] for number in numbers])
            drives += [
                (own, bound(driver, frame, handed, calls[i], builders[i], len(calls[i])))
                for i, own, frame, _ in self._frames
            ]

        def run(anchors: range) -> None:
            for own, drive in drives:
                drive(max(anchors.start, own.start), min(anchors.stop, own.stop))

        return run
