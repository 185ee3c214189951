"""Emit the routine that numbers a graph's vertices by degree and builds its CSR rows."""

from rootcount.kernels.access.memory import entry
from rootcount.kernels.contract.frame import Row
from rootcount.kernels.contract.ranking import RANKING_ARRAYS, Extra
from rootcount.kernels.llvm.writer import Array, Function, Value

#: How many vertices ahead the search fetches its rows, which lie anywhere.
_AHEAD = 8


class _Ranking:
    def __init__(self, function: Function, extras: Extra) -> None:
        frame, self.n, self.m, self.floor = function.arguments
        self.function, self.extras = function, extras
        self.a = {name: entry(frame, i, t) for i, (name, t) in enumerate(RANKING_ARRAYS.items())}

    def _running_sums(self, counts: Array) -> None:
        total = self.function.variable(self.function.constant(0))
        with self.function.range(0, self.n + 1) as index:
            total.add(counts[index])
            counts[index] = total.get()

    def search(self) -> None:
        """Emit a breadth-first ordering of the vertices, so that neighbours get close ranks."""
        function, a = self.function, self.a
        # The rows are not laid out yet, so their array holds the neighbours in any order.
        starts, heads, queue, seen = a["starts"], a["items"], a["queue"], a["ranks"]
        with function.range(0, self.n) as vertex:
            starts[vertex] = a["given"][vertex]
        self._running_sums(starts)
        with function.range(0, self.m * 2) as arc:
            tail = a["ends"][arc]
            position = starts[tail] - 1
            starts[tail], heads[position] = position, a["ends"][arc ^ 1]
        size, source = (function.variable(function.constant(0)) for _ in range(2))

        def visit(vertex: Value) -> None:
            queue[size.get()] = vertex
            size.add(seen[vertex] ^ 1)
            seen[vertex] = 1

        with function.range(0, self.n) as index:
            with function.forever():
                function.break_unless(size.get().equals(index))
                visit(source.get())
                source.add(1)
            coming = queue[(index + _AHEAD).least(self.n)]
            function.prefetch(Array(heads.pointer, heads.type).address(starts[coming]))
            vertex = queue[index]
            with function.range(starts[vertex], starts[vertex + 1]) as position:
                visit(heads[position])

    def sort_by_degree(self) -> None:
        """Emit a counting sort of the vertices by degree. Degrees up to `floor` count as tied."""
        function, a = self.function, self.a

        def key(degree: Value) -> Value:
            return degree - degree.least(self.floor)

        with function.range(0, self.n) as vertex:
            a["tally"][key(a["given"][vertex]) + 1] += 1
        self._running_sums(a["tally"])
        with function.range(0, self.n) as index:
            vertex = a["queue"][index] if Extra.SEARCH in self.extras else index
            degree = a["given"][vertex]
            rank = a["tally"][key(degree)]
            a["tally"][key(degree)] = rank + 1
            a["ranks"][vertex], a["degrees"][rank] = rank, degree
        used = function.variable(function.constant(0))
        with function.range(0, self.n) as rank:
            row = a["rows"].after(rank * len(Row))
            row[Row.START] = row[Row.STOP] = used.get()
            used.add(a["degrees"][rank])
            a["lower"][rank] = used.get()

    def group_edges(self) -> None:
        """Emit code that lists each edge, unsorted, at the back of its lower end's row."""
        function, a = self.function, self.a
        with function.range(0, self.m) as edge:
            tail, head = (a["ranks"][a["ends"][edge * 2 + end]] for end in (0, 1))
            low = tail.least(head)
            position = a["lower"][low] - 1
            a["lower"][low], a["items"][position] = position, tail ^ head ^ low
            if Extra.RENUMBERED in self.extras:
                a["arcs"][position] = edge * 2 + (tail < head).to("i64")

    def close_rows(self) -> None:
        """Emit code that ends each row with only its higher neighbours filled in, unsorted."""
        with self.function.range(0, self.n) as rank:
            row = self.a["rows"].after(rank * len(Row))
            row[Row.STOP] = row[Row.START] + self.a["degrees"][rank]
            self.a["lower"][rank] -= row[Row.START]

    def _append(self, owner: Value, item: Value) -> Value:
        row = self.a["rows"].after(owner * len(Row))
        position = row[Row.STOP]
        row[Row.STOP], self.a["items"][position] = position + 1, item
        return position

    def fill_rows(self) -> None:
        """Emit code that fills and sorts the rows, by appending each vertex in order of rank.

        Edges are numbered by their higher end, so that an anchor's edges lie together.
        """
        function, a = self.function, self.a
        arc = function.variable(function.constant(0))
        with function.range(0, self.n) as rank:
            row = a["rows"].after(rank * len(Row))
            start, stop = row[Row.START], row[Row.STOP]
            a["lower"][rank] = stop - start
            with function.range(start, stop) as position:
                back = self._append(a["items"][position], rank)
                if Extra.RENUMBERED in self.extras:
                    given = a["arcs"][position]
                    a["renumbered"][given >> 1] = arc.get() + (given & 1)
                if Extra.ARCS in self.extras:
                    a["arcs"][position], a["arcs"][back] = arc.get(), arc.get() + 1
                arc.add(2)
            # These are overwritten only later, as the higher ends join this row.
            with function.range(stop, start + a["degrees"][rank]) as unsorted:
                position = self._append(a["items"][unsorted], rank)
                if Extra.RENUMBERED in self.extras:
                    a["arcs"][position] = a["arcs"][unsorted]

    def cut_blocks(self) -> None:
        function, a = self.function, self.a
        zero = function.constant(0)
        count = function.variable(zero)
        with function.range(0, self.n) as rank:
            row = a["rows"].after(rank * len(Row))
            row[Row.FIRST_BLOCK] = count.get()
            place, bits, first = (function.variable(v) for v in (zero - 1, zero, zero))
            with function.range(row[Row.START], row[Row.STOP]) as position:
                item = a["items"][position]
                fresh = place.get().differs(item >> 6)
                place.set(item >> 6)
                bits.set(fresh.choose(zero, bits.get()) | item.bit())
                first.set(fresh.choose(position, first.get()))
                count.add(fresh.to("i64"))
                block = count.get() - 1
                a["places"][block], a["bits"][block] = place.get(), bits.get()
                a["firsts"][block] = first.get()
            row[Row.STOP_BLOCK] = count.get()


def ranker(extras: Extra, checked: bool) -> Function:
    """Build `rank(frame, vertices, edges, floor)`. Its scratch arrays need two spare elements."""
    function = Function("ptr", "i64", "i64", "i64", checked=checked)
    ranking = _Ranking(function, extras)
    if Extra.SEARCH in extras:
        ranking.search()
    ranking.sort_by_degree()
    ranking.group_edges()
    if Extra.UPWARD in extras:
        ranking.close_rows()
    else:
        ranking.fill_rows()
    if Extra.BLOCKS in extras:
        ranking.cut_blocks()
    return function
