"""Emit code that stores a view's entries as rows, in the layout that suits their width.

A row is a bit set of fixed width if the anchor's neighbours fit one. Otherwise it is kept as its
non-zero 64-bit blocks, so that a hub needs no quadratic memory. Neighbours are numbered by rank, so
the high degrees share a few full blocks.

Rows that are packed have their entries walked twice, to count and then to fill.
"""

from collections.abc import Callable, Collection
from functools import partial

from rootcount.kernels.access.fixed import Words
from rootcount.kernels.contract.frame import BLOCKS, Row, State, View
from rootcount.kernels.llvm.writer import Value
from rootcount.kernels.views.entries import Arc, Entries, Visit

#: With fewer owners than this for every 64 vertices, sorting them costs more than it saves.
_OWNERS_PER_WORD = 2


class _Rows:
    """Lays entries out as rows. Of the optional arrays, it fills only those that are `wanted`."""

    def __init__(self, source: Entries, view: View, wanted: Collection[str], width: int) -> None:
        self.source, self.memory, self.function = source, source.memory, source.function
        self.rows, self.wanted = self.memory.rows(view), wanted
        self.words = Words(self.function, width)
        zero = self.function.constant(0)
        self.owners, self.shared, self.entries = (self.function.variable(zero) for _ in range(3))

    def list_owner(self, owner: Value, is_new: Value) -> None:
        self.rows["owners"][self.owners.get()] = owner
        self.owners.add(is_new.to("i64"))

    def list_near_owners(self, length: Callable[[Value], Value]) -> None:
        """Emit code that lists the owners of non-empty rows, in order, so loops can stop early."""
        source = self.source
        with self.function.range(
            0, source.found.get().differs(0).choose(source.near_owners, 0)
        ) as owner:
            self.list_owner(owner, length(owner).differs(0))

    def sort_owners(self) -> None:
        """Emit code that sorts the list of owners by rank, if they are many.

        Loops over them then read the graph and the tables in one direction, and meet rows of one
        length after another, whose ends the processor predicts.
        """
        function, listed, present = self.function, self.rows["owners"], self.memory.array("present")
        words = (self.memory.array("state")[State.VERTICES] >> 6) + 1
        with function.when(self.owners.get() >= words * _OWNERS_PER_WORD):
            with function.range(0, self.owners.get()) as index:
                present[listed[index] >> 6] |= listed[index].bit()
            self.owners.set(function.constant(0))
            with function.range(0, words) as word:
                with function.bits(present[word]) as bit:
                    self.list_owner(word << 6 | bit, function.constant(1))
                present[word] = 0

    def lay_out(self, place: Callable[[Value], Value]) -> None:
        """Emit a loop that reserves each owner's row by `place`, which returns its length."""
        function, rows = self.function, self.rows
        with function.range(0, self.owners.get()) as index:
            owner = rows["owners"][index]
            rows["shared"][self.shared.get()] = owner
            length = place(owner)
            self.shared.add((length >= 2).to("i64"))
            self.entries.add(length)


class _BlockRows(_Rows):
    def clear(self, count: Value) -> None:
        with self.function.range(0, count) as index:
            owner = self.rows["owners"][index]
            for field in Row:
                self.rows.set_field(owner, field, 0)

    def fill(self) -> None:
        function, rows, source = self.function, self.rows, self.source
        walk = source.walk_far if rows.view.far else source.walk_edges
        if source.shared:
            source.find_shared()
            walk = source.walk_found
        # Block 0 stays unused, so that every row has a block before its first.
        items, blocks = self.entries, function.variable(function.constant(1))

        def count(owner: Value, item: Value, arc: Arc) -> None:
            length = rows.field(owner, Row.STOP)
            if rows.view.far:
                self.list_owner(owner, length.equals(0))
            rows.set_field(owner, Row.STOP, length + 1)

        def place(owner: Value) -> Value:
            length = rows.field(owner, Row.STOP)
            for field, start in zip(Row, (items, items, blocks, blocks), strict=True):
                rows.set_field(owner, field, start.get())
            blocks.add(length.least((source.size + 63) >> 6))
            return length

        walk(count)
        if rows.view.far:
            self.sort_owners()
        else:
            self.list_near_owners(lambda owner: rows.field(owner, Row.STOP))
        self.lay_out(place)
        walk(self._append)

    def _append(self, owner: Value, item: Value, arc: Arc) -> None:
        rows = self.rows
        position = rows.field(owner, Row.STOP)
        rows["items"][position] = item
        rows.set_field(owner, Row.STOP, position + 1)
        if "arcs" in self.wanted:
            rows["arcs"][position] = arc()
        if "bits" not in self.wanted:
            return
        stop = rows.field(owner, Row.STOP_BLOCK)
        place, last = item >> 6, stop - 1
        same = rows["places"][last].equals(place) & stop.differs(rows.field(owner, Row.FIRST_BLOCK))
        # All ones where the item joins the row's last block, and zero where it opens another.
        joins = self.function.constant(0) - same.to("i64")
        block = stop + joins
        bits = rows["bits"][last] & joins | item.bit()
        if "firsts" in self.wanted:
            rows["firsts"][block] = position + (rows["firsts"][last] - position & joins)
        rows["places"][block], rows["bits"][block] = place, bits
        rows.set_field(owner, Row.STOP_BLOCK, block + 1)


class _FixedRows(_Rows):
    def _set_bit(self, place: Value, item: Value, bit: Value) -> None:
        width = self.words.count
        index = place * width + (item >> 6) if width > 1 else place
        self.rows["words"][index] |= bit << (item & 63)

    def _place(self, owner: Value) -> Value:
        if "stops" in self.wanted:
            self.rows["stops"][owner] = self.entries.get()
        return self.words.length(self.rows, owner)

    def _list_entry(self, position: Value, item: Value, arc: Arc) -> None:
        if "items" in self.wanted:
            self.rows["items"][position] = item
        if "arcs" in self.wanted and self.rows.view.far:
            self.rows["arcs"][position] = arc()

    def _append(self, owner: Value, item: Value, arc: Arc) -> None:
        position = self.rows["stops"][owner]
        self.rows["stops"][owner] = position + 1
        self._list_entry(position, item, arc)

    def clear(self, count: Value) -> None:
        function, rows, width = self.function, self.rows, self.words.count
        with function.range(0, count) as index:
            owner = rows["owners"][index]
            function.clear(self.words.row(rows, owner).pointer, function.constant(8 * width))
            if width > 1:
                rows["lengths"][owner] = 0


class _NearRows(_FixedRows):
    def fill(self) -> None:
        rows, source, is_wide = self.rows, self.source, self.words.count > 1

        def add(owner: Value, item: Value, arc: Arc) -> None:
            if is_wide:
                rows["lengths"][owner] += 1
            if "words" in self.wanted or not is_wide:
                self._set_bit(owner, item, self.function.constant(1))
            if "arcs" in self.wanted:
                rows["arcs"][owner * source.size + item] = arc()

        source.walk_edges(add)
        self.list_near_owners(partial(self.words.length, rows))
        self.lay_out(self._place)
        if "stops" in self.wanted:
            source.walk_edges(self._append)


class _NarrowFarRows(_FixedRows):
    def fill(self) -> None:
        words, source = self.rows["words"], self.source

        def add(owner: Value, item: Value, arc: Arc) -> None:
            self.list_owner(owner, words[owner].equals(0))
            self._set_bit(owner, item, self.function.constant(1))

        walk: Callable[[Visit], None] = source.walk_far
        if source.shared and "stops" in self.wanted:
            source.find_shared()
            walk = source.walk_found
        elif source.shared:
            walk = partial(source.walk_shared, has_row=lambda owner: words[owner].differs(0))
        walk(add)
        self.lay_out(self._place)
        if "stops" in self.wanted:
            walk(self._append)


class _WideFarRows(_FixedRows):
    """A far view with rows of several words, packed in the owners' order after an empty row."""

    def clear(self, count: Value) -> None:
        """Emit code that clears all arrays, since another round's builder may have used them."""
        rows = self.rows
        self.function.clear(rows["words"].pointer, (count + 1) * (self.words.count * 8))
        with self.function.range(0, count) as index:
            owner = rows["owners"][index]
            rows["lengths"][owner] = rows["slots"][owner] = 0

    def fill(self) -> None:
        function, rows, source = self.function, self.rows, self.source
        slot, least = function.variable(function.constant(0)), 1 + source.shared

        def count(owner: Value, item: Value, arc: Arc) -> None:
            length = rows["lengths"][owner] + 1
            rows["lengths"][owner] = length
            self.list_owner(owner, length.equals(least))

        def place(owner: Value) -> Value:
            if "words" in self.wanted:
                slot.add(1)
                rows["slots"][owner] = slot.get()
            return self._place(owner)

        def add(owner: Value, item: Value, arc: Arc) -> None:
            """Store one entry of the view, or send it to a spare place if its owner is omitted."""
            is_kept = function.constant(1, "i1")
            if source.shared:
                length = rows["lengths"][owner]
                is_kept = length >= least
                rows["lengths"][owner] = is_kept.choose(length, 0)
            if "words" in self.wanted:
                self._set_bit(rows["slots"][owner], item, is_kept.to("i64"))
            if "stops" in self.wanted:
                position = is_kept.choose(rows["stops"][owner], self.entries.get())
                rows["stops"][owner] = position + 1
                self._list_entry(position, item, arc)

        source.walk_far(count)
        self.sort_owners()
        self.lay_out(place)
        if source.shared or "words" in self.wanted or "stops" in self.wanted:
            source.walk_far(add)


def layout(
    source: Entries, view: View, wanted: Collection[str], width: int
) -> _BlockRows | _NearRows | _NarrowFarRows | _WideFarRows:
    if width == BLOCKS:
        return _BlockRows(source, view, wanted, width)
    far = _NarrowFarRows if width == 1 else _WideFarRows
    return (far if view.far else _NearRows)(source, view, wanted, width)
