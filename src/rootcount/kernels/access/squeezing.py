"""Emit code that compresses rows of the graph to the columns of the anchor's neighbours.

This takes one step for each block of a row, where a walk takes one for each neighbour.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from rootcount.kernels.access.memory import Memory
from rootcount.kernels.contract.frame import GRAPH
from rootcount.kernels.llvm.writer import Array, Value

#: The neighbours that are kept, by their ranks against the anchor's.
Side = Literal["lower", "higher", "all"]
#: The arcs that are copied at once.
_LANES = 16


class Squeezer:
    """Emits code that compresses rows to the anchor's neighbours. Call `release` after use."""

    def __init__(self, memory: Memory, anchor: Value, side: Side) -> None:
        self.function, self.graph = memory.function, memory.rows(GRAPH)
        self._anchor, self._side = anchor, side
        #: The kept neighbours as a bit set, and for each of its words, how many come before it.
        self._kept, self._before = memory.array("present"), memory.array("marks")
        count = self.function.variable(self.function.constant(0))
        with self.blocks(anchor, side) as (_, place, bits):
            self._kept[place] = kept = self.on_side(place, bits, side)
            self._before[place] = count.get()
            count.add(kept.popcount())

    def release(self) -> None:
        with self.blocks(self._anchor, self._side) as (_, place, _):
            self._kept[place] = self._before[place] = 0

    @contextmanager
    def blocks(self, vertex: Value, side: Side) -> Iterator[tuple[Value, Value, Value]]:
        """Emit a loop over a vertex's blocks on one side of the anchor: (index, place, bits)."""
        function, graph, own = self.function, self.graph, self._anchor >> 6
        with graph.blocks(vertex) as block:
            place = graph["places"][block]
            if side == "lower":
                function.break_unless(own >= place)
            elif side == "higher":
                function.continue_unless(place >= own)
            yield block, place, graph["bits"][block]

    def on_side(self, place: Value, bits: Value, side: Side) -> Value:
        """Mask a block from `blocks` to the vertices on that side of the anchor."""
        if side == "all":
            return bits
        below = self._anchor.bit() - 1
        part = below if side == "lower" else below ^ -1
        return bits & place.equals(self._anchor >> 6).choose(part, -1)

    def set_bits(self, vertex: Value, row: Array) -> None:
        """OR a vertex's compressed row into `row`, which needs two spare words at its end."""
        with self.blocks(vertex, self._side) as (_, place, bits):
            own, at = self.function.extract_bits(bits, self._kept[place]), self._before[place]
            row[at >> 6] |= own << (at & 63)
            row[(at >> 6) + 1] |= own >> 1 >> (at & 63 ^ 63)

    def list_arcs(self, vertex: Value, listed: Array) -> None:
        """Write the arcs from a vertex to its kept neighbours into `listed`, in order."""
        function, count = self.function, self.function.variable(self.function.constant(0))
        with self.blocks(vertex, self._side) as (block, place, bits):
            arcs = self.graph["arcs"].after(self.graph["firsts"][block])
            wanted = function.extract_bits(self._kept[place], bits)
            with function.range(0, bits.popcount(), _LANES) as start:
                flags = (wanted >> start).to(f"i{_LANES}")
                listed.after(count.get()).gather_from(arcs.after(start), flags)
                count.add(flags.to("i64").popcount())
