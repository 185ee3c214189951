"""Emit the walks that find a view's entries: the arcs from owners to the anchor's neighbours.

No walk branches on what it finds: those branches could not be predicted.
"""

from collections.abc import Callable

from rootcount.kernels.access.memory import Memory
from rootcount.kernels.contract.frame import GRAPH, Barren, Reading, Row, View
from rootcount.kernels.llvm.writer import Value
from rootcount.plan.nests.nest import Space

#: Emits an arc's number, when called.
Arc = Callable[[], Value]
#: Takes an owner, an item above all its earlier ones, and the arc from the owner to the item.
Visit = Callable[[Value, Value, Arc], None]


class Entries:
    def __init__(self, memory: Memory, view: View, reading: Reading) -> None:
        self.function, self.memory = memory.function, memory
        self.anchor = self.function.arguments[1]
        self.below = reading.low and (view.far or view.space is Space.LOWER)
        #: Whether owners with a single item may be left out.
        self.shared = reading.shared and view.far
        #: Whether every owner is also an item.
        self.square = self.below or view.space is Space.NEAR
        self.graph, self.lower = memory.rows(GRAPH), memory.array("lower")
        self.start = self.graph.field(self.anchor, Row.START)
        self.degree = memory.array("degrees")[self.anchor]
        self.size = self.lower[self.anchor] if view.space is Space.LOWER else self.degree
        #: How many of the neighbours can own a row of a near view.
        self.near_owners = self.size if self.below else self.degree
        self.found = self.function.variable(self.function.constant(0))

    def neighbour(self, number: Value) -> Value:
        return self.graph["items"][self.start + number]

    def _note(self, owner: Value, item: Value, position: Value, wanted: Value) -> None:
        """Emit code that records an entry for `walk_found`, if `wanted` is true."""
        entry = self.memory.array("found").after(self.found.get() * 3)
        entry[0], entry[1], entry[2] = owner, item, position
        self.found.add(wanted.to("i64"))

    def walk_found(self, visit: Visit) -> None:
        with self.function.range(0, self.found.get()) as index:
            entry = self.memory.array("found").after(index * 3)
            visit(entry[0], entry[1], self._arc(entry[2]))

    def find_edges(self) -> None:
        """Emit code that records the edges among the neighbours, unless known to be none."""
        barren = self.memory.array("barren")
        lack = (
            Barren.AMONG_LOWER if self.below else Barren.ANY if self.square else Barren.FROM_LOWER
        )
        with self.function.when((barren[self.anchor] & int(lack)).equals(0)):
            self._find_edges()
            barren[self.anchor] |= self.found.get().equals(0).to("i64") * lack.and_implied

    def _find_edges(self) -> None:
        """Emit the search for those edges, each from its lower end, whose upward list is short."""
        function, graph, marks = self.function, self.graph, self.memory.array("marks")
        marked = self.near_owners
        with function.range(0, marked) as number:
            marks[self.neighbour(number)] = number + 1
        # The highest of the marked has no edge upwards to another.
        with function.range(0, self.size.least(marked - marked.differs(0).to("i64"))) as low:
            vertex = self.neighbour(low)
            start = graph.field(vertex, Row.START) + self.lower[vertex]
            with function.range(start, graph.field(vertex, Row.STOP)) as position:
                other = graph["items"][position]
                if self.below:
                    function.break_unless(other < self.anchor)
                mark = marks[other]
                self._note(mark - 1, low, position, mark.differs(0))
        with function.range(0, marked) as number:
            marks[self.neighbour(number)] = 0

    def walk_edges(self, visit: Visit) -> None:
        def both_ways(high: Value, low: Value, arc: Arc) -> None:
            visit(high, low, arc)
            if not self.square:
                self.function.continue_unless(high < self.size)
            visit(low, high, lambda: arc() ^ 1)

        self.walk_found(both_ways)

    def _walk_paths(
        self, visit: Callable[[Value, Value, Value], None], start: Value | int, stop: Value
    ) -> None:
        """Emit a loop over the paths anchor-item-owner, calling `visit(owner, item, position)`."""
        function, graph = self.function, self.graph
        with function.range(start, stop) as item, graph.entries(self.neighbour(item)) as position:
            owner = graph["items"][position]
            if self.below:
                function.break_unless(owner < self.anchor)
            visit(owner, item, position)

    def _arc(self, position: Value) -> Arc:
        return lambda: self.graph["arcs"][position] ^ 1

    def _walk_items(self, visit: Visit, stop: Value) -> None:
        self._walk_paths(lambda owner, item, at: visit(owner, item, self._arc(at)), 0, stop)

    def walk_far(self, visit: Visit) -> None:
        self._walk_items(visit, self.size)

    def walk_shared(self, visit: Visit, has_row: Callable[[Value], Value]) -> None:
        """Emit a loop over far entries, less owners that only the top neighbour's row has."""
        last, hits = self.size - self.size.differs(0).to("i64"), self.memory.array("found")

        def sift(owner: Value, item: Value, position: Value) -> None:
            hits[self.found.get()] = position
            self.found.add(has_row(owner).to("i64"))

        self._walk_items(visit, last)
        self._walk_paths(sift, last, self.size)
        with self.function.range(0, self.found.get()) as index:
            visit(self.graph["items"][hits[index]], last, self._arc(hits[index]))

    def find_shared(self) -> None:
        """Emit code that records the entries of far owners that have two or more."""
        marks = self.memory.array("marks")

        def count(owner: Value, item: Value, position: Value) -> None:
            marks[owner] += 1

        def keep(owner: Value, item: Value, position: Value) -> None:
            paths = marks[owner]
            marks[owner] = (paths >= 2).choose(paths, 0)
            self._note(owner, item, position, paths >= 2)

        def unmark(owner: Value, item: Value, arc: Arc) -> None:
            marks[owner] = 0

        self._walk_paths(count, 0, self.size)
        self._walk_paths(keep, 0, self.size)
        self.walk_found(unmark)
