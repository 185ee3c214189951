"""Build a local view: for each vertex near the anchor, its neighbours among the anchor's.

A view is built once per anchor, and every nest of the stage uses it. Rows are kept as their
non-zero 64-bit blocks, which is a bit set where the neighbourhood is dense and a list where it is
sparse. Neighbours are numbered by rank, so the high degrees share a few full blocks.
"""

from rootcount.kernels.frame import GRAPH, OWNER_LISTS, Row, View, view_state
from rootcount.kernels.memory import Memory
from rootcount.kernels.writer import Function, Value
from rootcount.plan.nest import Space


class _Builder:
    def __init__(self, function: Function, view: View) -> None:
        frame, self.anchor = function.arguments
        self.function, self.view, self.memory = function, view, Memory(function, frame)
        self.graph, self.rows = self.memory.rows(GRAPH), self.memory.rows(view)
        self.degrees, self.state = self.memory.array("degrees"), self.memory.array("state")
        self.start = self.graph.field(self.anchor, Row.START)
        self.degree = self.degrees[self.anchor]
        lower = view.space is Space.LOWER
        self.size = self.memory.array("lower")[self.anchor] if lower else self.degree
        self.words = (self.size + 63) >> 6
        zero = function.constant(0)
        self.items, self.blocks = function.variable(zero), function.variable(zero)
        self.listed = [function.variable(zero) for _ in OWNER_LISTS]

    def neighbour(self, number: Value) -> Value:
        return self.graph["items"][self.start + number]

    def clear(self) -> None:
        with self.function.range(0, self.state[view_state(self.view) + 1]) as index:
            owner = self.rows["owners"][index]
            for field in Row:
                self.rows.set_field(owner, field, 0)

    def append(self, owner: Value, vertex: Value, item: Value, arc: Value) -> None:
        """Add an item, above all earlier ones, to the row of `owner`, which is `vertex`."""
        function, rows = self.function, self.rows
        place, bit = item >> 6, function.constant(1) << (item & 63)
        stop = rows.field(owner, Row.STOP)

        def write(position: Value, block: Value, bits: Value, first: Value) -> None:
            rows["items"][position], rows["arcs"][position] = item, arc
            rows["places"][block], rows["bits"][block], rows["firsts"][block] = place, bits, first
            rows.set_field(owner, Row.STOP, position + 1)
            rows.set_field(owner, Row.STOP_BLOCK, block + 1)

        with function.cases(stop.equals(0)) as (empty, otherwise):
            with empty:
                # The row gets room for all that it could hold.
                position, block = self.items.get(), self.blocks.get()
                room = self.degrees[vertex].least(self.size)
                self.items.add(room)
                self.blocks.add(room.least(self.words))
                rows.set_field(owner, Row.START, position)
                rows.set_field(owner, Row.FIRST_BLOCK, block)
                write(position, block, bit, position)
                rows["owners"][self.listed[0].get()] = owner
                self.listed[0].add(1)
            with otherwise:
                rows["shared"][self.listed[1].get()] = owner
                self.listed[1].add((stop - rows.field(owner, Row.START)).equals(1).to("i64"))
                last = rows.field(owner, Row.STOP_BLOCK) - 1
                same = rows["places"][last].equals(place)
                bits = same.choose(rows["bits"][last], 0) | bit
                write(
                    stop, same.choose(last, last + 1), bits, same.choose(rows["firsts"][last], stop)
                )

    def build_near(self) -> None:
        """Find each edge among the neighbours from its lower end, whose list upwards is short."""
        function, graph, marks = self.function, self.graph, self.memory.array("marks")
        with function.range(0, self.degree) as number:
            marks[self.neighbour(number)] = number + 1
        with function.range(0, self.size) as low:
            vertex = self.neighbour(low)
            start = graph.field(vertex, Row.START) + self.memory.array("lower")[vertex]
            with function.range(start, graph.field(vertex, Row.STOP)) as position:
                other = graph["items"][position]
                mark = marks[other]
                function.continue_unless(mark.differs(0))
                high, arc = mark - 1, graph["arcs"][position]
                self.append(high, other, low, arc ^ 1)
                with function.when(high < self.size):
                    self.append(low, vertex, high, arc)
        with function.range(0, self.degree) as number:
            marks[self.neighbour(number)] = 0

    def build_far(self, below: bool) -> None:
        function, graph = self.function, self.graph
        with function.range(0, self.size) as item, graph.entries(self.neighbour(item)) as position:
            owner = graph["items"][position]
            if below:
                function.break_unless(owner < self.anchor)
            self.append(owner, owner, item, graph["arcs"][position] ^ 1)


def view_builder(view: View, below: bool, checked: bool) -> Function:
    """`build(frame, anchor)`, which does nothing if the view is already the anchor's.

    With `below`, a far view leaves out the owners that do not rank below the anchor.
    """
    function = Function("ptr", "i64", checked=checked)
    frame, anchor = function.arguments
    state = Memory(function, frame).find("state")
    function.return_unless(state[view_state(view)].differs(anchor + 1))
    state[view_state(view)] = anchor + 1
    function.place_setup()
    builder = _Builder(function, view)
    builder.clear()
    if view.far:
        builder.build_far(below)
    else:
        builder.build_near()
    for field, count in enumerate(builder.listed, view_state(view) + 1):
        state[field] = count.get()
    return function
