"""Build a local view: for each vertex near the anchor, its neighbours among the anchor's.

A view is built once per anchor, and every nest of the stage uses it. Rows are kept as their
non-zero 64-bit blocks, which is a bit set where the neighbourhood is dense and a list where it is
sparse. Neighbours are numbered by rank, so the high degrees share a few full blocks.
"""

from rootcount.kernels.frame import GRAPH, Row, View, view_state
from rootcount.kernels.memory import Memory
from rootcount.kernels.writer import Function, Value
from rootcount.plan.nest import Space


class _Builder:
    def __init__(self, function: Function, view: View) -> None:
        frame, self.anchor = function.arguments
        self.function, self.view, self.memory = function, view, Memory(function, frame)
        self.graph, self.rows = self.memory.rows(GRAPH), self.memory.rows(view)
        self.start = self.graph.field(self.anchor, Row.START)
        self.degree = self.graph.length(self.anchor)
        lower = view.space is Space.LOWER
        self.size = self.memory.array("lower")[self.anchor] if lower else self.degree
        self.items = function.variable(function.constant(0))
        # Block 0 stays unused, so that every row has a block before its first.
        self.blocks = function.variable(function.constant(1))

    def neighbour(self, number: Value) -> Value:
        return self.graph["items"][self.start + number]

    def open(self, owner: Value, vertex: Value) -> None:
        """Give the owner an empty row, with room for all that it could hold."""
        room = self.graph.length(vertex).least(self.size)
        item, block = self.items.get(), self.blocks.get()
        for field, value in zip(Row, (item, item, block, block), strict=True):
            self.rows.set_field(owner, field, value)
        self.items.add(room)
        self.blocks.add(room.least((self.size + 63) >> 6))

    def append(self, owner: Value, item: Value, arc: Value) -> None:
        rows = self.rows
        position, stop = rows.field(owner, Row.STOP), rows.field(owner, Row.STOP_BLOCK)
        rows["items"][position] = item
        rows["arcs"][position] = arc
        rows.set_field(owner, Row.STOP, position + 1)
        place, last = item >> 6, stop - 1
        same = rows["places"][last].equals(place) & stop.differs(rows.field(owner, Row.FIRST_BLOCK))
        block = same.choose(last, stop)
        bit = self.function.constant(1) << (item & 63)
        rows["bits"][block] = same.choose(rows["bits"][last], 0) | bit
        rows["firsts"][block] = same.choose(rows["firsts"][last], position)
        rows["places"][block] = place
        rows.set_field(owner, Row.STOP_BLOCK, block + 1)

    def build_near(self) -> None:
        """Find each edge among the neighbours from its lower end, whose list upwards is short."""
        function, graph, marks = self.function, self.graph, self.memory.array("marks")
        with function.range(0, self.degree) as number:
            vertex = self.neighbour(number)
            marks[vertex] = number + 1
            self.open(number, vertex)
        with function.range(0, self.size) as low:
            vertex = self.neighbour(low)
            start = graph.field(vertex, Row.START) + self.memory.array("lower")[vertex]
            with function.range(start, graph.field(vertex, Row.STOP)) as position:
                mark = marks[graph["items"][position]]
                function.continue_unless(mark.differs(0))
                high, arc = mark - 1, graph["arcs"][position]
                self.append(high, low, arc ^ 1)
                with function.when(high < self.size):
                    self.append(low, high, arc)
        with function.range(0, self.degree) as number:
            marks[self.neighbour(number)] = 0

    def build_far(self) -> None:
        function, graph, rows = self.function, self.graph, self.rows
        state, field = self.memory.array("state"), view_state(self.view) + 1
        with function.range(0, state[field]) as index:
            owner = rows["owners"][index]
            for each in Row:
                rows.set_field(owner, each, 0)
        owners = function.variable(function.constant(0))
        with function.range(0, self.size) as item, graph.entries(self.neighbour(item)) as position:
            owner = graph["items"][position]
            with function.when(rows.field(owner, Row.FIRST_BLOCK).equals(0)):
                rows["owners"][owners.get()] = owner
                owners.add(1)
                self.open(owner, owner)
            self.append(owner, item, graph["arcs"][position] ^ 1)
        state[field] = owners.get()


def view_builder(view: View, checked: bool) -> Function:
    """`build(frame, anchor)`, which does nothing if the view is already the anchor's."""
    function = Function("ptr", "i64", checked=checked)
    frame, anchor = function.arguments
    state = Memory(function, frame).find("state")
    function.return_unless(state[view_state(view)].differs(anchor + 1))
    state[view_state(view)] = anchor + 1
    function.place_setup()
    builder = _Builder(function, view)
    if view.far:
        builder.build_far()
    else:
        builder.build_near()
    return function
