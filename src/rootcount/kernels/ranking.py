"""The kernel that ranks a graph's vertices and lays out its rows, in linear time."""

from rootcount.kernels.frame import Row
from rootcount.kernels.memory import entry
from rootcount.kernels.writer import Array, Function, Value

#: The arrays of its frame, with their element types. `ends` has the tail of each arc.
RANKING_ARRAYS = {"ends": "i64", "bits": "i64"} | dict.fromkeys(
    (
        *("ranks", "degrees", "rows", "items", "arcs", "lower", "places", "firsts"),
        *("starts", "heads", "numbers", "queue", "vertices", "tally"),  # scratch, all zero
    ),
    "i32",
)


class _Ranking:
    def __init__(self, function: Function) -> None:
        frame, self.n, self.arc_count, self.renumber = function.arguments
        self.function = function
        self.a = {name: entry(frame, i, t) for i, (name, t) in enumerate(RANKING_ARRAYS.items())}

    def _running_sums(self, counts: Array, length: Value) -> None:
        with self.function.range(0, length) as index:
            counts[index + 1] += counts[index]

    def group_arcs(self) -> None:
        """List the arcs of vertex v, in any order, from `starts[v]` to `starts[v + 1]`."""
        ends, starts = self.a["ends"], self.a["starts"]
        with self.function.range(0, self.arc_count) as arc:
            starts[ends[arc]] += 1
        self._running_sums(starts, self.n)
        with self.function.range(0, self.arc_count) as arc:
            position = starts[ends[arc]] - 1
            starts[ends[arc]] = position
            self.a["heads"][position], self.a["numbers"][position] = ends[arc ^ 1], arc

    def search(self) -> None:
        """Queue the vertices breadth first, so that close vertices get close ranks."""
        function, queue, seen, starts = (
            self.function,
            self.a["queue"],
            self.a["ranks"],
            self.a["starts"],
        )
        size = function.variable(function.constant(0))

        def visit(vertex: Value) -> None:
            queue[size.get()] = vertex
            size.add(seen[vertex] ^ 1)
            seen[vertex] = 1

        source = function.variable(function.constant(0))
        with function.range(0, self.n) as index:
            with function.forever():
                function.break_unless(size.get().equals(index))
                visit(source.get())
                source.add(1)
            vertex = queue[index]
            with function.range(starts[vertex], starts[vertex + 1]) as position:
                visit(self.a["heads"][position])

    def sort_by_degree(self) -> None:
        function, a = self.function, self.a
        with function.range(0, self.n) as vertex:
            a["tally"][a["starts"][vertex + 1] - a["starts"][vertex] + 1] += 1
        self._running_sums(a["tally"], self.n)
        with function.range(0, self.n) as index:
            vertex = a["queue"][index]
            degree = a["starts"][vertex + 1] - a["starts"][vertex]
            rank = a["tally"][degree]
            a["tally"][degree] = rank + 1
            a["ranks"][vertex], a["vertices"][rank], a["degrees"][rank] = rank, vertex, degree

    def fill_rows(self) -> None:
        """Each vertex, by ascending rank, joins its neighbours' rows. That sorts them."""
        function, a, rows = self.function, self.a, self.a["rows"]
        used = function.variable(function.constant(0))
        with function.range(0, self.n) as rank:
            row = rows.after(rank * len(Row))
            row[Row.START] = row[Row.STOP] = used.get()
            used.add(a["degrees"][rank])
        with function.range(0, self.n) as rank:
            row, vertex = rows.after(rank * len(Row)), a["vertices"][rank]
            a["lower"][rank] = row[Row.STOP] - row[Row.START]
            with function.range(a["starts"][vertex], a["starts"][vertex + 1]) as position:
                other = rows.after(a["ranks"][a["heads"][position]] * len(Row))
                stop = other[Row.STOP]
                other[Row.STOP] = stop + 1
                a["items"][stop], a["arcs"][stop] = rank, a["numbers"][position] ^ 1

    def renumber_arcs(self) -> None:
        """Number the edges by their higher end, so that an anchor's edges lie together."""
        function, a, following = self.function, self.a, self.a["tally"]
        arc = function.variable(function.constant(0))
        with function.range(0, self.n) as rank:
            start = a["rows"][rank * len(Row)]
            following[rank] = start + a["lower"][rank]
            with function.range(start, following[rank]) as position:
                other = a["items"][position]
                a["arcs"][position], a["arcs"][following[other]] = arc.get(), arc.get() + 1
                following[other] += 1
                arc.add(2)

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
                bits.set(fresh.choose(zero, bits.get()) | function.constant(1) << (item & 63))
                first.set(fresh.choose(position, first.get()))
                count.add(fresh.to("i64"))
                block = count.get() - 1
                a["places"][block], a["bits"][block] = place.get(), bits.get()
                a["firsts"][block] = first.get()
            row[Row.STOP_BLOCK] = count.get()


def ranker(checked: bool) -> Function:
    """`rank(frame, vertices, arcs, renumber)`. Scratch by vertex has two spare elements."""
    function = Function("ptr", "i64", "i64", "i64", checked=checked)
    ranking = _Ranking(function)
    ranking.group_arcs()
    ranking.search()
    ranking.sort_by_degree()
    ranking.fill_rows()
    with function.when(ranking.renumber.differs(0)):
        ranking.renumber_arcs()
    ranking.cut_blocks()
    return function
