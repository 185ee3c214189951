"""Build a local view: for each vertex near the anchor, its neighbours among the anchor's.

A view is built once per anchor, and every nest of the stage uses it. Rows are also kept as their
non-zero 64-bit blocks, which is a bit set where the neighbourhood is dense and a list where it is
sparse. Neighbours are numbered by rank, so the high degrees share a few full blocks.

The entries are walked twice, to count and then to fill, so that the rows are packed. Neither walk
branches on what it finds: those branches could not be predicted.
"""

from collections.abc import Callable

from rootcount.kernels.frame import GRAPH, Row, View, view_state
from rootcount.kernels.memory import Memory
from rootcount.kernels.writer import Function, Value
from rootcount.plan.nest import Space

#: Takes an owner, an item above all its earlier ones, and the arc from the owner to the item.
_Visit = Callable[[Value, Value, Value], None]


class _Builder:
    def __init__(self, function: Function, view: View, below: bool) -> None:
        frame, self.anchor = function.arguments
        self.function, self.view, self.memory = function, view, Memory(function, frame)
        self.below = below and (view.far or view.space is Space.LOWER)
        self.graph, self.rows = self.memory.rows(GRAPH), self.memory.rows(view)
        self.lower = self.memory.array("lower")
        self.start = self.graph.field(self.anchor, Row.START)
        self.degree = self.memory.array("degrees")[self.anchor]
        self.size = self.lower[self.anchor] if view.space is Space.LOWER else self.degree
        self.owners, self.edges = (function.variable(function.constant(0)) for _ in range(2))

    def neighbour(self, number: Value) -> Value:
        return self.graph["items"][self.start + number]

    def find_edges(self) -> None:
        """List each edge among the neighbours from its lower end, whose list upwards is short."""
        function, graph, marks = self.function, self.graph, self.memory.array("marks")
        marked = self.size if self.below else self.degree
        with function.range(0, marked) as number:
            marks[self.neighbour(number)] = number + 1
        with function.range(0, self.size) as low:
            vertex = self.neighbour(low)
            start = graph.field(vertex, Row.START) + self.lower[vertex]
            with function.range(start, graph.field(vertex, Row.STOP)) as position:
                other = graph["items"][position]
                if self.below:
                    function.break_unless(other < self.anchor)
                mark, edge = marks[other], self.memory.array("edges").after(self.edges.get() * 3)
                edge[0], edge[1], edge[2] = low, mark, position
                self.edges.add(mark.differs(0).to("i64"))
        with function.range(0, marked) as number:
            marks[self.neighbour(number)] = 0

    def walk_near(self, visit: _Visit) -> None:
        with self.function.range(0, self.edges.get()) as index:
            edge = self.memory.array("edges").after(index * 3)
            low, high, arc = edge[0], edge[1] - 1, self.graph["arcs"][edge[2]]
            visit(high, low, arc ^ 1)
            self.function.continue_unless(high < self.size)
            visit(low, high, arc)

    def walk_far(self, visit: _Visit) -> None:
        function, graph = self.function, self.graph
        with function.range(0, self.size) as item, graph.entries(self.neighbour(item)) as position:
            owner = graph["items"][position]
            if self.below:
                function.break_unless(owner < self.anchor)
            visit(owner, item, graph["arcs"][position] ^ 1)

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


def view_builder(view: View, below: bool, checked: bool) -> Function:
    """`build(frame, anchor)`, which does nothing if the view is already the anchor's.

    With `below`, it may leave out the owners that do not rank below the anchor.
    """
    function = Function("ptr", "i64", checked=checked)
    frame, anchor = function.arguments
    state, built = Memory(function, frame).find("state"), view_state(view)
    function.return_unless(state[built].differs(anchor + 1))
    state[built] = anchor + 1
    function.place_setup()
    builder = _Builder(function, view, below)
    builder.clear(state[built + 1])
    if not view.far:
        builder.find_edges()
    walk = builder.walk_far if view.far else builder.walk_near
    walk(builder.count)
    state[built + 1], state[built + 2] = builder.owners.get(), builder.lay_out()
    walk(builder.append)
    return function
