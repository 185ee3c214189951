"""Emit code that builds a view as a bit matrix, for an anchor with many dense neighbours."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from rootcount.kernels.access.matrix import word_count, word_places
from rootcount.kernels.access.squeezing import Side, Squeezer
from rootcount.kernels.contract.frame import State, View
from rootcount.kernels.llvm.writer import Value
from rootcount.kernels.views.entries import Entries
from rootcount.plan.nests.nest import Space


class MatrixRows:
    def __init__(self, source: Entries, view: View, wanted: Collection[str]) -> None:
        self.source, self.memory, self.function = source, source.memory, source.function
        self.rows, self.wanted = self.memory.rows(view), wanted
        zero = self.function.constant(0)
        self.owners, self.shared, self.entries = (self.function.variable(zero) for _ in range(3))
        self.words = word_count(source.size)
        side: Side = "lower" if view.space is Space.LOWER else "all"
        self.squeezer = Squeezer(self.memory, source.anchor, side)

    def clear(self, count: Value) -> None:
        """Emit code that clears the last anchor's far rows. Near rows are overwritten whole."""
        if self.rows.view.far:
            with self.function.range(0, count) as index:
                owner = self.rows["owners"][index]
                self.rows["lengths"][owner] = self.rows["slots"][owner] = 0
            self.function.clear(self.rows["words"].pointer, self.words * 8)

    def fill(self) -> None:
        function, source = self.function, self.source
        if self.rows.view.far:
            with self._far_owners() as owner:
                self.rows["slots"][owner] = self.owners.get() + 1
                self._fill_row(owner, owner)
        else:
            with function.range(0, source.near_owners) as owner:
                self._fill_row(owner, source.neighbour(owner))
        self.squeezer.release()

    @contextmanager
    def _far_owners(self) -> Iterator[Value]:
        """Emit a loop over the vertices two steps from the anchor, in order of rank."""
        function, source, reached = self.function, self.source, self.memory.array("reached")
        side: Side = "lower" if source.below else "all"
        with (
            function.range(0, source.size) as item,
            self.squeezer.blocks(source.neighbour(item), side) as (_, place, bits),
        ):
            reached[place] |= self.squeezer.on_side(place, bits, side)
        with function.range(0, word_count(self.memory.array("state")[State.VERTICES])) as place:
            bits, reached[place] = reached[place], 0
            with function.bits(bits) as bit:
                yield place << 6 | bit

    def _fill_row(self, owner: Value, vertex: Value) -> None:
        function, rows, row = self.function, self.rows, self.memory.array("row")
        self.squeezer.set_bits(vertex, row)
        start, places = self.entries.get(), word_places(rows, owner, self.words)
        with function.range(0, self.words) as word:
            bits, row[word] = row[word], 0
            rows["words"][places(word)] = bits
            if "arcs" in self.wanted:
                rows["firsts"][places(word)] = self.entries.get()
            self.entries.add(bits.popcount())
        if "arcs" in self.wanted:
            self.squeezer.list_arcs(vertex, rows["arcs"].after(start))
        length = rows["lengths"][owner] = self.entries.get() - start
        for name, count, least in ("owners", self.owners, 1), ("shared", self.shared, 2):
            rows[name][count.get()] = owner
            count.add((length >= least).to("i64"))
