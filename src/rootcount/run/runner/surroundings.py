"""Cut out the graph around a hub, and move table rows between it and the whole graph."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, trusted
from rootcount.graph.ranked import Indices, Ranked
from rootcount.kernels.contract.program import Program
from rootcount.kernels.contract.ranking import SURROUNDING_ARRAYS
from rootcount.plan.hubs import Extent, OuterLane, RowMapping
from rootcount.plan.tables import Kind
from rootcount.run.memory.native import bound, frame_of, span_of
from rootcount.run.memory.tables import Words


class Surrounding(NamedTuple):
    """The graph around a hub. Its labels are ranks in the whole graph, with neighbours first."""

    graph: Graph
    #: The arc of the whole graph along each edge, and that from the hub to each neighbour.
    arcs: Indices
    spokes: Indices


class Cutter:
    """Extracts the graph around each hub in turn, and reuses the same arrays for each."""

    def __init__(self, whole: Ranked, program: Program) -> None:
        self._whole, n, m = whole, whole.n + 1, len(whole.items) // 2 + 1
        self._own: dict[str, NDArray[Any]] = {
            "numbers": np.zeros(n, np.int32),
            "vertices": np.empty(n, np.int32),
            "outer arcs": np.empty(m, np.int32),
            "ends": np.empty((m, 2), np.int64),
            "sizes": np.zeros(2, np.int64),
        }
        arrays = vars(whole) | self._own
        frame = frame_of([span_of(arrays[name]) for name in SURROUNDING_ARRAYS])
        self._surround = bound(program.helpers["surround"], frame)

    @staticmethod
    def bytes(n: int, m: int) -> int:
        return 8 * (n + 1) + 20 * (m + 1)

    def around(self, hub: int, extent: Extent) -> Surrounding:
        whole, own = self._whole, self._own
        self._surround(hub, *extent)
        (n, m), start = own["sizes"].tolist(), whole.rows[hub, 0]
        graph = trusted(own["vertices"][:n], own["ends"][:m])
        return Surrounding(
            graph, own["outer arcs"][:m], whole.arcs[start : start + whole.lower[hub]]
        )


class OuterRows:
    """Maps the rows of tables around a hub to the rows of the whole graph's tables."""

    def __init__(self, whole: Ranked, hub: int, around: Surrounding, ranked: Ranked) -> None:
        """Set up the mapping for one hub. `ranked` is the graph `around` it, once ranked."""
        self._whole, self._hub, self._around, self._ranked = whole, hub, around, ranked
        self._found: dict[tuple[Kind, RowMapping], Indices] = {}

    def of(self, kind: Kind, mapping: RowMapping) -> Indices:
        """The whole graph's row for each row of a table, or its last row of zeros if none."""
        if (kind, mapping) not in self._found:
            self._found[kind, mapping] = self._find(kind, mapping)
        return self._found[kind, mapping]

    def _find(self, kind: Kind, mapping: RowMapping) -> Indices:
        around, ranked = self._around, self._ranked
        if mapping is RowMapping.HUB:
            return np.full(1 if kind is Kind.TOTAL else ranked.n, self._hub, np.int32)
        if kind is Kind.TOTAL:
            return np.zeros(1, np.int32)
        if kind is Kind.ARC:
            rows = np.empty(len(ranked.items), np.int32)
            rows[ranked.renumbered], rows[ranked.renumbered ^ 1] = around.arcs, around.arcs ^ 1
            return rows
        rows = np.full(ranked.n, len(self._whole.items), np.int32)
        if mapping is RowMapping.SAME:
            rows[ranked.ranks] = around.graph.labels
        else:
            spokes = around.spokes ^ (mapping is RowMapping.TO_HUB)
            rows[ranked.ranks[: len(spokes)]] = spokes
        return rows

    def mark_neighbours(self, lane: Words) -> None:
        lane[self._ranked.ranks[: len(self._around.spokes)], 0] = 1

    def copy_in(self, lane: Words, kind: Kind, outer: OuterLane, table: Words, of: Kind) -> None:
        """Copy the `outer` lane of `table`, whose kind is `of`, into a lane of this `kind`."""
        source, words = table[:, outer.slot.lane], lane.shape[1]
        if of is Kind.TOTAL:
            lane[:] = source[0, :words]
        elif of is Kind.EDGE:
            doubled = source[self.of(kind, outer.mapping) >> 1]
            counts = doubled.view(f"u{doubled.shape[1] * 4}") >> 1
            lane[:, : doubled.shape[1]] = counts.view(np.uint32)[:, :words]
        else:
            lane[:] = source[self.of(kind, outer.mapping), :words]
