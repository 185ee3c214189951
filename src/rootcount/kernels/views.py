"""Build a local view: for each vertex near the anchor, its neighbours among the anchor's.

A view is built once per anchor, and every nest of the stage uses it. A row is a bit set of fixed
width if the anchor's neighbours fit one. Otherwise it is kept as its non-zero 64-bit blocks, so
that a hub needs no quadratic memory. Neighbours are numbered by rank, so the high degrees share a
few full blocks.

Where lists are wanted, the entries are walked twice, to count and then to fill, so that the rows
are packed.
"""

from collections.abc import Callable, Collection
from functools import partial
from zlib import crc32

from rootcount.kernels.entries import Arc, Entries, Visit
from rootcount.kernels.fixed import Words
from rootcount.kernels.frame import (
    BLOCKS,
    VIEW_ARRAYS,
    Reading,
    Row,
    State,
    View,
    ViewState,
    view_array,
    view_state,
)
from rootcount.kernels.memory import Memory
from rootcount.kernels.writer import Function, Value

#: With fewer owners than this for every 64 vertices, sorting them costs more than it saves.
_OWNERS_PER_WORD = 2


class _Rows:
    """Lays entries out as rows. Of the optional arrays, it fills only those that are `wanted`."""

    def __init__(self, memory: Memory, view: View, wanted: Collection[str], size: Value) -> None:
        self.function, self.memory, self.rows = memory.function, memory, memory.rows(view)
        self.wanted, self.size = wanted, size
        zero = self.function.constant(0)
        self.owners, self.shared, self.entries = (self.function.variable(zero) for _ in range(3))

    def list_owner(self, owner: Value, is_new: Value) -> None:
        self.rows["owners"][self.owners.get()] = owner
        self.owners.add(is_new.to("i64"))

    def sort_owners(self) -> None:
        """Where the owners are many, list them by rank.

        Loops over them then read the graph and the tables in one direction, and meet rows of one
        length after another, whose ends the processor predicts.
        """
        function, listed, present = self.function, self.rows["owners"], self.memory.array("present")
        words = (self.memory.array("state")[State.VERTICES] >> 6) + 1
        with function.when(self.owners.get() >= words * _OWNERS_PER_WORD):
            with function.range(0, self.owners.get()) as index:
                present[listed[index] >> 6] |= function.constant(1) << (listed[index] & 63)
            self.owners.set(function.constant(0))
            with function.range(0, words) as word:
                with function.bits(present[word]) as bit:
                    self.list_owner(word << 6 | bit, function.constant(1))
                present[word] = 0

    def lay_out(self, place: Callable[[Value], Value]) -> None:
        """`place` makes room for a row after the `entries` so far, and gives its length."""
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

    def fill(self, walk: Callable[[Visit], None]) -> None:
        function, rows = self.function, self.rows
        # Block 0 stays unused, so that every row has a block before its first.
        items, blocks = self.entries, function.variable(function.constant(1))

        def count(owner: Value, item: Value, arc: Arc) -> None:
            length = rows.field(owner, Row.STOP)
            self.list_owner(owner, length.equals(0))
            rows.set_field(owner, Row.STOP, length + 1)

        def place(owner: Value) -> Value:
            length = rows.field(owner, Row.STOP)
            for field, start in zip(Row, (items, items, blocks, blocks), strict=True):
                rows.set_field(owner, field, start.get())
            blocks.add(length.least((self.size + 63) >> 6))
            return length

        walk(count)
        if rows.view.far:
            self.sort_owners()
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
        bits = rows["bits"][last] & joins | self.function.constant(1) << (item & 63)
        if "firsts" in self.wanted:
            rows["firsts"][block] = position + (rows["firsts"][last] - position & joins)
        rows["places"][block], rows["bits"][block] = place, bits
        rows.set_field(owner, Row.STOP_BLOCK, block + 1)


class _FixedRows(_Rows):
    def __init__(
        self, memory: Memory, view: View, wanted: Collection[str], size: Value, width: int
    ) -> None:
        super().__init__(memory, view, wanted, size)
        self.words = Words(self.function, width)

    def clear(self, count: Value) -> None:
        function, rows, width = self.function, self.rows, self.words.count
        in_slots = rows.view.far and width > 1
        if in_slots:
            function.clear(rows["words"].pointer, (count + 1) * width * 8)
        with function.range(0, count) as index:
            owner = rows["owners"][index]
            if in_slots:
                rows["slots"][owner] = 0
            else:
                function.clear(self.words.row(rows, owner).pointer, function.constant(8 * width))
            if width > 1:
                rows["lengths"][owner] = 0

    def fill(self, walk: Callable[[Visit], None]) -> None:
        function, rows, width, far = self.function, self.rows, self.words.count, self.rows.view.far
        listed = "stops" in self.wanted

        def add(owner: Value, item: Value, arc: Arc) -> None:
            before = rows["words" if width == 1 else "lengths"][owner]
            self.list_owner(owner, before.equals(0))
            if width == 1:
                rows["words"][owner] = before | function.constant(1) << item
            else:
                rows["lengths"][owner] = before + 1
            if width > 1 and "words" in self.wanted:
                slot = owner
                if far:
                    slot = before.equals(0).choose(self.owners.get(), rows["slots"][owner])
                    rows["slots"][owner] = slot
                rows["words"][slot * width + (item >> 6)] |= function.constant(1) << (item & 63)
            if "arcs" in self.wanted and not far:
                rows["arcs"][owner * self.size + item] = arc()

        def place(owner: Value) -> Value:
            if listed:
                rows["stops"][owner] = self.entries.get()
            return self.words.length(rows, owner)

        def append(owner: Value, item: Value, arc: Arc) -> None:
            position = rows["stops"][owner]
            rows["stops"][owner] = position + 1
            if "items" in self.wanted:
                rows["items"][position] = item
            if "arcs" in self.wanted and far:
                rows["arcs"][position] = arc()

        walk(add)
        if far and width > 1:
            self.sort_owners()
        self.lay_out(place)
        if listed:
            walk(append)


def view_builder(
    view: View, reading: Reading, read: Collection[str], width: int, checked: bool
) -> tuple[Function, set[str]]:
    """`build(frame, anchor)`, and the arrays that it uses. It fills at least those that are `read`.

    It does nothing if it has already built the view for this anchor.
    """
    function = Function("ptr", "i64", checked=checked)
    frame, anchor = function.arguments
    memory, at = Memory(function, frame), partial(view_state, view)
    wanted = [name for name in VIEW_ARRAYS if view_array(view, name) in read]
    # Another stage's builder may have left less of the same anchor's view.
    builder = crc32(repr((reading, wanted)).encode())
    state, stamp = memory.find("views"), (anchor + 1) | (builder << 31)
    function.return_unless(state[at(ViewState.STAMP)].differs(stamp))
    state[at(ViewState.STAMP)] = stamp
    function.place_setup()
    memory.count_steps()
    entries = Entries(memory, view, reading)
    rows = (
        _BlockRows(memory, view, wanted, entries.size)
        if width == BLOCKS
        else _FixedRows(memory, view, wanted, entries.size, width)
    )
    rows.clear(state[at(ViewState.OWNERS)])
    if not view.far:
        entries.find_edges()
        walk = entries.walk_edges
    elif reading.shared and (width != 1 or "stops" in wanted):
        entries.find_shared()
        walk = entries.walk_found
    else:
        walk = entries.walk_far
    rows.fill(walk)
    state[at(ViewState.OWNERS)] = rows.owners.get()
    state[at(ViewState.SHARED)] = rows.shared.get()
    state[at(ViewState.ENTRIES)] = rows.entries.get()
    return function, memory.names
