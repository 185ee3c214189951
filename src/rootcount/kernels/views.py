"""Build a local view: for each vertex near the anchor, its neighbours among the anchor's.

A view is built once per anchor, and every nest of the stage uses it. Rows are also kept as their
non-zero 64-bit blocks, which is a bit set where the neighbourhood is dense and a list where it is
sparse. Neighbours are numbered by rank, so the high degrees share a few full blocks.

The entries are walked twice, to count and then to fill, so that the rows are packed. No walk
branches on what it finds: those branches could not be predicted.
"""

from collections.abc import Callable

from rootcount.kernels.frame import GRAPH, Reading, Row, View, view_state
from rootcount.kernels.memory import Memory
from rootcount.kernels.writer import Function, Value
from rootcount.plan.nest import Space

#: Takes an owner, an item above all its earlier ones, and the arc from the owner to the item.
_Visit = Callable[[Value, Value, Value], None]


class _Builder:
    def __init__(self, function: Function, view: View, reading: Reading) -> None:
        frame, self.anchor = function.arguments
        self.function, self.memory = function, Memory(function, frame)
        self.below = reading.low and (view.far or view.space is Space.LOWER)
        self.graph, self.rows = self.memory.rows(GRAPH), self.memory.rows(view)
        self.lower, self.marks = self.memory.array("lower"), self.memory.array("marks")
        self.start = self.graph.field(self.anchor, Row.START)
        self.degree = self.memory.array("degrees")[self.anchor]
        self.size = self.lower[self.anchor] if view.space is Space.LOWER else self.degree
        self.owners, self.found = (function.variable(function.constant(0)) for _ in range(2))

    def neighbour(self, number: Value) -> Value:
        return self.graph["items"][self.start + number]

    def _note(self, owner: Value, item: Value, position: Value, wanted: Value) -> None:
        """Keep an entry for `walk_found`, by the position of the arc from its item, if wanted."""
        entry = self.memory.array("found").after(self.found.get() * 3)
        entry[0], entry[1], entry[2] = owner, item, position
        self.found.add(wanted.to("i64"))

    def walk_found(self, visit: _Visit) -> None:
        with self.function.range(0, self.found.get()) as index:
            entry = self.memory.array("found").after(index * 3)
            visit(entry[0], entry[1], self.graph["arcs"][entry[2]] ^ 1)

    def find_edges(self) -> None:
        """Note each edge among the neighbours from its lower end, whose list upwards is short."""
        function, graph = self.function, self.graph
        marked = self.size if self.below else self.degree
        with function.range(0, marked) as number:
            self.marks[self.neighbour(number)] = number + 1
        with function.range(0, self.size) as low:
            vertex = self.neighbour(low)
            start = graph.field(vertex, Row.START) + self.lower[vertex]
            with function.range(start, graph.field(vertex, Row.STOP)) as position:
                other = graph["items"][position]
                if self.below:
                    function.break_unless(other < self.anchor)
                mark = self.marks[other]
                self._note(mark - 1, low, position, mark.differs(0))
        with function.range(0, marked) as number:
            self.marks[self.neighbour(number)] = 0

    def walk_edges(self, visit: _Visit) -> None:
        def both_ways(high: Value, low: Value, arc: Value) -> None:
            visit(high, low, arc)
            with self.function.when(high < self.size):
                visit(low, high, arc ^ 1)

        self.walk_found(both_ways)

    def _walk_paths(self, visit: Callable[[Value, Value, Value], None]) -> None:
        """Visit the end of each path of two edges from the anchor, its middle, and its position."""
        function, graph = self.function, self.graph
        with function.range(0, self.size) as item, graph.entries(self.neighbour(item)) as position:
            owner = graph["items"][position]
            if self.below:
                function.break_unless(owner < self.anchor)
            visit(owner, item, position)

    def walk_far(self, visit: _Visit) -> None:
        self._walk_paths(lambda owner, item, at: visit(owner, item, self.graph["arcs"][at] ^ 1))

    def find_shared(self) -> None:
        """Note the entries of far owners that have two or more. Around a hub, few owners do."""

        def count(owner: Value, item: Value, position: Value) -> None:
            self.marks[owner] += 1

        def keep(owner: Value, item: Value, position: Value) -> None:
            paths = self.marks[owner]
            self.marks[owner] = (paths >= 2).choose(paths, 0)
            self._note(owner, item, position, paths >= 2)

        def unmark(owner: Value, item: Value, arc: Value) -> None:
            self.marks[owner] = 0

        self._walk_paths(count)
        self._walk_paths(keep)
        self.walk_found(unmark)

    def clear(self, owners: Value) -> None:
        with self.function.range(0, owners) as index:
            owner = self.rows["owners"][index]
            for field in Row:
                self.rows.set_field(owner, field, 0)

    def count(self, owner: Value, item: Value, arc: Value) -> None:
        length = self.rows.field(owner, Row.STOP)
        self.rows["owners"][self.owners.get()] = owner
        self.owners.add(length.equals(0).to("i64"))
        self.rows.set_field(owner, Row.STOP, length + 1)

    def lay_out(self) -> Value:
        """Turn each row's count into an empty row with room for it. Returns how many are shared."""
        function, rows = self.function, self.rows
        # Block 0 stays unused, so that every row has a block before its first.
        items, blocks, shared = (function.variable(function.constant(n)) for n in (0, 1, 0))
        with function.range(0, self.owners.get()) as index:
            owner = rows["owners"][index]
            length = rows.field(owner, Row.STOP)
            for field, start in zip(Row, (items, items, blocks, blocks), strict=True):
                rows.set_field(owner, field, start.get())
            items.add(length)
            blocks.add(length.least((self.size + 63) >> 6))
            rows["shared"][shared.get()] = owner
            shared.add((length >= 2).to("i64"))
        return shared.get()

    def append(self, owner: Value, item: Value, arc: Value) -> None:
        rows = self.rows
        position, stop = rows.field(owner, Row.STOP), rows.field(owner, Row.STOP_BLOCK)
        place, last = item >> 6, stop - 1
        same = rows["places"][last].equals(place) & stop.differs(rows.field(owner, Row.FIRST_BLOCK))
        # All ones where the item joins the row's last block, and zero where it opens another.
        joins = self.function.constant(0) - same.to("i64")
        block = stop + joins
        bits = rows["bits"][last] & joins | self.function.constant(1) << (item & 63)
        first = position + (rows["firsts"][last] - position & joins)
        rows["items"][position], rows["arcs"][position] = item, arc
        rows["places"][block], rows["bits"][block], rows["firsts"][block] = place, bits, first
        rows.set_field(owner, Row.STOP, position + 1)
        rows.set_field(owner, Row.STOP_BLOCK, block + 1)


def view_builder(view: View, reading: Reading, checked: bool) -> Function:
    """`build(frame, anchor)`, which does nothing if the view is already the anchor's."""
    function = Function("ptr", "i64", checked=checked)
    frame, anchor = function.arguments
    state, built = Memory(function, frame).find("state"), view_state(view)
    function.return_unless(state[built].differs(anchor + 1))
    state[built] = anchor + 1
    function.place_setup()
    builder = _Builder(function, view, reading)
    builder.clear(state[built + 1])
    if not view.far:
        builder.find_edges()
        walk = builder.walk_edges
    elif reading.shared:
        builder.find_shared()
        walk = builder.walk_found
    else:
        walk = builder.walk_far
    walk(builder.count)
    state[built + 1], state[built + 2] = builder.owners.get(), builder.lay_out()
    walk(builder.append)
    return function
