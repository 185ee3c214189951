"""One thread's memory, and the call that runs a stage's kernels on a range of anchors."""

import ctypes
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.ranked import Ranked
from rootcount.kernels import jit
from rootcount.kernels.frame import (
    ARRAYS,
    GRAPH,
    LOCAL_VIEWS,
    STATE_LENGTH,
    VIEW_ARRAYS,
    Room,
    Row,
    State,
    view_array,
)
from rootcount.kernels.program import Kernel, Program
from rootcount.plan.atoms import Kind
from rootcount.plan.plan import Table

#: Integers of one or more words: the last axis holds the words, least significant first.
Words = NDArray[np.uint64]

#: NumPy puts a large array on huge pages, so its first use pays for this many entries.
_HUGE_PAGE_ENTRIES = 1 << 19


def native(key: str, *arguments: NDArray[Any] | int) -> None:
    """Call a compiled function, with the GIL released."""
    values = [
        ctypes.c_int64(item) if isinstance(item, int) else ctypes.c_void_p(item.ctypes.data)
        for item in arguments
    ]
    function: Callable[..., None] = ctypes.CFUNCTYPE(None)(jit.loaded(key))
    function(*values)


def frame_of(arrays: Sequence[NDArray[Any]]) -> NDArray[np.uint64]:
    return np.array([(array.ctypes.data, array.nbytes) for array in arrays], np.uint64)


def table_rows(table: Table, graph: Ranked) -> int:
    """A last row stays zero, for tuples that have no row of their own."""
    if table.kind is Kind.ARC:
        return len(graph.arcs) + 1
    return graph.n + 1 if table.kind is Kind.VERTEX else 1 + (table.kind is Kind.TOTAL)


def workspace_bytes(graph: Ranked, program: Program) -> int:
    """The most that kernels touch of one workspace."""
    far, near = (a + b for a, b in zip(program.zeros, program.scratch, strict=True))
    total = (far * graph.n + near * graph.top_degree) // 8 + 4 * graph.n
    # A view has an entry for each arc of the anchor's neighbours, at most.
    entries = int(graph.degrees[graph.n - graph.top_degree :].sum())
    if len(graph.items) >= _HUGE_PAGE_ENTRIES:
        entries = max(entries, _HUGE_PAGE_ENTRIES)
    for view, builder in zip(LOCAL_VIEWS, program.builders, strict=True):
        if builder:
            owners = graph.n if view.far else graph.top_degree
            total += 4 * (len(Row) + 2) * owners + (24 + 12) * entries
    return total


class Workspace:
    """Memory is allocated as zeros, so that only the pages that kernels touch are paid for."""

    def __init__(self, graph: Ranked, program: Program, stop: NDArray[np.uint8]) -> None:
        self.program = program
        self.state = np.zeros(STATE_LENGTH, np.int64)
        far, near = (size // 64 * 64 + 64 for size in (graph.n, graph.top_degree))
        self.state[[State.VERTICES, State.FAR_ROOM, State.NEAR_ROOM]] = graph.n, far, near

        def scratch(room: Room) -> NDArray[np.uint64]:
            return np.zeros((room.far * far + room.near * near) // 64 + 1, np.uint64)

        builders = [jit.loaded(key) if key else 0 for key in program.builders]
        self.arrays: dict[str, NDArray[Any]] = dict.fromkeys(ARRAYS, np.zeros(1, np.uint64)) | {
            "state": self.state,
            "stop": stop,
            "degrees": graph.degrees,
            "lower": graph.lower,
            "builders": np.array(builders, np.uint64),
            "marks": np.zeros(graph.n, np.int32),
            "found": np.zeros(3 * (len(graph.items) + 1), np.int32),
            "zeros": scratch(program.zeros),
            "scratch": scratch(program.scratch),
        }
        for name in ("rows", "items", "arcs", "places", "bits", "firsts"):
            self.arrays[view_array(GRAPH, name)] = getattr(graph, name)
        for view, builder in zip(LOCAL_VIEWS, builders, strict=True):
            if builder:
                owners, entries = far if view.far else near, len(graph.items) + 1
                sizes = {"rows": owners * len(Row), "owners": owners, "shared": owners}
                for name, type_ in VIEW_ARRAYS.items():
                    dtype = np.uint64 if type_ == "i64" else np.int32
                    self.arrays[view_array(view, name)] = np.zeros(sizes.get(name, entries), dtype)
        self.frame = frame_of(list(self.arrays.values()))

    def replace(self, **arrays: NDArray[Any]) -> None:
        self.arrays |= arrays
        self.frame = frame_of(list(self.arrays.values()))

    def wipe(self) -> None:
        """Restore the zeros that a kernel left written when it returned early."""
        self.arrays["zeros"].fill(0)

    def bind(
        self, kernels: Sequence[Kernel], tables: Mapping[int, Words]
    ) -> Callable[[range], None]:
        """The function that runs `kernels` on some anchors. The caller keeps `tables` alive."""
        frames = [frame_of([tables[number] for number in kernel.tables]) for kernel in kernels]

        def run(anchors: range) -> None:
            native(
                self.program.helpers["run"],
                self.frame,
                calls,
                len(frames),
                anchors.start,
                anchors.stop,
            )

        pairs = zip(kernels, frames, strict=True)
        calls = np.array([(jit.loaded(k.key), frame.ctypes.data) for k, frame in pairs], np.uint64)
        return run
