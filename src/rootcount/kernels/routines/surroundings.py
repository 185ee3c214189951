"""Emit the routine that extracts the graph around a hub: the lower vertices near it."""

from rootcount.kernels.access.memory import entry
from rootcount.kernels.contract.frame import Row
from rootcount.kernels.contract.ranking import SURROUNDING_ARRAYS
from rootcount.kernels.llvm.writer import Function, Value


class _Surroundings:
    """Emits the steps that extract the subgraph around a hub: its vertices, then its edges."""

    def __init__(self, function: Function) -> None:
        frame, self.hub, self.radius, self.least = function.arguments
        self.function = function
        self.a = {
            name: entry(frame, i, t) for i, (name, t) in enumerate(SURROUNDING_ARRAYS.items())
        }
        self.size, self.edges = (function.variable(function.constant(0)) for _ in range(2))

    def _start(self, vertex: Value) -> Value:
        return self.a["rows"][vertex * len(Row) + int(Row.START)]

    def _stop(self, vertex: Value) -> Value:
        return self.a["rows"][vertex * len(Row) + int(Row.STOP)]

    def _reach_from(self, vertex: Value, enough: Value) -> None:
        function, a = self.function, self.a
        with function.range(self._start(vertex), self._stop(vertex)) as position:
            other = a["items"][position]
            function.break_unless(other < self.hub)
            before = a["numbers"][other]
            a["vertices"][self.size.get()] = other
            self.size.add(before.equals(0).to("i64"))
            a["numbers"][other] = before + enough

    def find_vertices(self) -> None:
        """Emit a breadth-first search from the hub, which counts the visits to each vertex."""
        function, a = self.function, self.a
        self._reach_from(self.hub, self.least)
        done = function.variable(function.constant(0))
        with function.range(1, self.radius):
            start, stop = done.get(), self.size.get()
            done.set(stop)
            with function.range(start, stop) as index:
                self._reach_from(a["vertices"][index], function.constant(1))

    def number_vertices(self) -> None:
        """Emit code that keeps the vertices visited at least `least` times, numbered from 1."""
        function, a, found = self.function, self.a, self.size.get()
        self.size.set(function.constant(0))
        with function.range(0, found) as index:
            vertex = a["vertices"][index]
            is_kept = a["numbers"][vertex] >= self.least
            a["vertices"][self.size.get()] = vertex
            self.size.add(is_kept.to("i64"))
            a["numbers"][vertex] = is_kept.choose(self.size.get(), 0)

    def find_edges(self) -> None:
        """Emit code that lists the edges among the kept vertices, each from its lower end."""
        function, a = self.function, self.a
        with function.range(0, self.size.get()) as index:
            vertex = a["vertices"][index]
            with function.range(self._start(vertex) + a["lower"][vertex], self._stop(vertex)) as at:
                number, edge = a["numbers"][a["items"][at]], self.edges.get()
                a["ends"][edge * 2], a["ends"][edge * 2 + 1] = index, number - 1
                a["outer arcs"][edge] = a["arcs"][at]
                self.edges.add(number.differs(0).to("i64"))

    def finish(self) -> None:
        a = self.a
        a["sizes"][0], a["sizes"][1] = self.size.get(), self.edges.get()
        with self.function.range(0, self.size.get()) as index:
            a["numbers"][a["vertices"][index]] = 0


def surroundings(checked: bool) -> Function:
    """Build `surround(frame, hub, radius, least)`, which extracts the subgraph around a hub.

    Each list that it writes needs one spare place.
    """
    function = Function("ptr", "i64", "i64", "i64", checked=checked)
    found = _Surroundings(function)
    found.find_vertices()
    found.number_vertices()
    found.find_edges()
    found.finish()
    return function
