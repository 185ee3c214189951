"""Rule *pivot*: emit a kernel that counts cliques without visiting each one.

A clique is anchored at its lowest vertex, whose higher neighbours are few. Among the candidates,
the one with the most neighbours is the *pivot*. A clique either lies within the pivot's
neighbourhood, with or without the pivot, or *holds* a candidate that the pivot lacks. When none are
left, the cliques are all the held vertices with any choice of the pivots: a binomial coefficient.
The method is Jain and Seshadhri's, "The power of pivoting for exact clique counting", 2020.

Once only three vertices are missing, they are a triangle, an edge or a vertex among the candidates,
with pivots for the rest. Those are counted by a product of bit matrices, which is much faster than
pivoting wherever the candidates are not nearly a clique. A count at edges pivots to the end.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce

from rootcount.kernels.access.memory import Memory, entry
from rootcount.kernels.access.squeezing import Squeezer
from rootcount.kernels.contract.frame import GRAPH, MATRIX, STRIP, Row, Target
from rootcount.kernels.emit.kernel import Emitted
from rootcount.kernels.emit.triangles import Triangles
from rootcount.kernels.llvm.writer import Array, Function, Value, width
from rootcount.plan.plan import PivotJob
from rootcount.plan.tables import Kind

#: The cliques below a node of the search, and of those the ones with one or two given pivots.
_SUMS = 3


def matrix_sizes(higher: int) -> dict[str, int]:
    """The bytes of each scratch array for cliques, at an anchor with `higher` higher neighbours."""
    words = higher // 64 + 1
    return {
        "matrix": 8 * words * (3 * higher + 4),
        "matrix arcs": 4 * higher**2,
        "squeezed": 8 * (words + 1) * (higher + STRIP),
    }


class _Search:
    def __init__(self, memory: Memory, job: PivotJob, kind: Kind, bits: int) -> None:
        order, self.multiple = job.atom.order, job.multiple
        self.function = function = memory.function
        self.memory, self.graph, self.order, self.kind = memory, memory.rows(GRAPH), order, kind
        _, tables, self.anchor = function.arguments
        self.table, number = entry(tables, 0, f"i{bits}"), f"i{max(bits, 64)}"
        self.first = self.graph.field(self.anchor, Row.START) + memory.array("lower")[self.anchor]
        self.size = self.graph.field(self.anchor, Row.STOP) - self.first
        self.words, self.zero = (self.size + 63) >> 6, function.constant(0)
        # For each depth: its sums, its pivot, and the vertex of the branch that is under way.
        self.number = number
        self.sums = memory.allocate("scratch", number, _SUMS * width(number), far=False)
        self.pivots, self.taken = (memory.allocate("scratch", "i32", 32, False) for _ in range(2))
        self.binomials = memory.allocate("scratch", number, (order + 1) * width(number), False)
        self.depth, self.optional = (function.variable(self.zero) for _ in range(2))

    def vertex(self, number: Value) -> Value:
        return self.graph["items"][self.first + number]

    def row(self, number: Value) -> Array:
        return self.memory.array("matrix").after(number * self.words)

    def candidates(self, depth: Value) -> Array:
        return self.row(self.size + depth * 2)

    def branches(self, depth: Value) -> Array:
        return self.row(self.size + depth * 2 + 1)

    @contextmanager
    def members(self, bits: Array) -> Iterator[Value]:
        with self.function.range(0, self.words) as word, self.function.bits(bits[word]) as bit:
            yield word << 6 | bit

    def common(self, one: Array, other: Array) -> Value:
        total = self.function.variable(self.zero)
        with self.function.range(0, self.words) as word:
            total.add((one[word] & other[word]).popcount())
        return total.get()

    def fill_matrix(self, by_blocks: bool) -> None:
        function = self.function
        function.clear(self.row(self.zero).pointer, (self.size + 1) * self.words * 8)
        if by_blocks:
            squeezer = Squeezer(self.memory, self.anchor, "higher")
            with function.range(0, self.size) as number:
                squeezer.set_bits(self.vertex(number), self.row(number))
            squeezer.release()
        else:
            self.set_edges()
        with function.range(0, self.size) as number:
            self.candidates(self.zero)[number >> 6] |= number.bit()

    def set_edges(self) -> None:
        """Emit code that sets the edges among the anchor's higher neighbours in the matrix."""
        function, items, marks = self.function, self.graph["items"], self.memory.array("marks")
        found = self.memory.allocate("scratch", "i32", 32, far=False)
        with function.range(0, self.size) as number:
            marks[self.vertex(number)] = number + 1
        with function.range(0, self.size) as low:
            count = function.variable(self.zero)  # list first, since a branch would be mispredicted
            with function.range(*self.higher(low)) as position:
                found[count.get()] = position
                count.add(marks[items[position]].differs(0).to("i64"))
            with function.range(0, count.get()) as index:
                high = marks[items[found[index]]] - 1
                for one, other in (low, high), (high, low):
                    self.row(one)[other >> 6] |= other.bit()
                    if self.kind is Kind.ARC:
                        arc = self.graph["arcs"][found[index]]
                        self.memory.array("matrix arcs")[one * self.size + other] = arc
        with function.range(0, self.size) as number:
            marks[self.vertex(number)] = 0

    def higher(self, number: Value) -> tuple[Value, Value]:
        """The range of positions that holds the higher neighbours of the anchor's `number`-th."""
        vertex = self.vertex(number)
        start = self.graph.field(vertex, Row.START) + self.memory.array("lower")[vertex]
        return start, self.graph.field(vertex, Row.STOP)

    def count_triangles(self) -> None:
        """Emit the total of the anchor's triangles, by matching neighbour lists, with no matrix."""
        function, items, marks = self.function, self.graph["items"], self.memory.array("marks")
        total = function.variable(self.zero)
        with function.range(0, self.size) as number:
            marks[self.vertex(number)] = 1
        with function.range(0, self.size) as number, function.range(*self.higher(number)) as at:
            total.add(marks[items[at]])
        with function.range(0, self.size) as number:
            marks[self.vertex(number)] = 0
        self.add(0, total.get().to(self.number))

    def fill_binomials(self) -> None:
        length = self.order + 1
        for chosen in range(length):
            self.binomials[chosen] = int(not chosen)
        with self.function.range(0, self.size) as among:
            above, row = (self.binomials.after((among + step) * length) for step in (0, 1))
            row[0] = 1
            for chosen in range(1, length):
                row[chosen] = above[chosen - 1] + above[chosen]

    def enter(self) -> None:
        """Emit one search node: count a leaf's cliques, or choose a pivot and list branches."""
        function, depth, optional = self.function, self.depth.get(), self.optional.get()
        candidates, branches = self.candidates(depth), self.branches(depth)
        sums, size = self.sums.after(depth * _SUMS), self.common(candidates, candidates)
        missing = optional + (self.order - 1) - depth
        function.clear(branches.pointer, self.words * 8)
        for given in range(_SUMS):
            sums[given] = 0
        is_leaf = size.equals(0) | missing.equals(0)
        for given in range(_SUMS):
            with function.when(is_leaf & (optional >= given) & (missing >= given)):
                sums[given] = self.binomials[
                    (optional - given) * (self.order + 1) + missing - given
                ]
        is_open = is_leaf.equals(0) & (optional + size >= missing)
        if self.kind is not Kind.ARC:
            with function.when(is_open & missing.equals(3)):
                self.count_last_three(candidates, sums)
            is_open &= missing.differs(3)
        with function.when(is_open):
            most = function.variable(self.zero)
            with self.members(candidates) as number:
                met = self.common(candidates, self.row(number)) + 1
                with function.when(most.get() < met):
                    most.set(met)
                    self.pivots[depth] = number
                function.break_unless(met < size)
            row = self.row(self.pivots[depth])
            with function.range(0, self.words) as word:
                branches[word] = candidates[word] & (row[word] ^ -1)

    def count_last_three(self, candidates: Array, sums: Array) -> None:
        optional, length = self.optional.get(), self.order + 1
        found = Triangles(self.memory, self.row, candidates, self.words, self.kind is Kind.VERTEX)

        def with_pivots(given: int, smaller: list[Value]) -> Value:
            """Sum each clique count in `smaller` times the ways to complete it by pivots."""
            ways = self.binomials.after((optional - given) * length)
            terms = (count.to(self.number) * ways[i] for i, count in enumerate(smaller))
            return reduce(Value.__add__, terms)

        one = self.function.constant(1)
        sums[0] = with_pivots(0, [found.triangles, found.edges, found.vertices, one])
        with self.function.when(optional.differs(0)):
            sums[1] = with_pivots(1, [found.edges, found.vertices, one])
        if self.kind is Kind.VERTEX:
            with self.function.range(0, found.vertices) as index:
                own = with_pivots(0, [found.at[index], found.degree(index), one])
                self.add(self.vertex(found.numbers[index]), own)

    def add(self, row: Value | int, count: Value) -> None:
        self.table.add(row, count * self.multiple)

    def is_pivot(self, depth: Value) -> Value:
        return self.taken[depth].equals(self.pivots[depth]).to("i64")

    def descend(self, number: Value) -> None:
        depth = self.depth.get()
        candidates, inner = self.candidates(depth), self.candidates(depth + 1)
        with self.function.range(0, self.words) as word:
            inner[word] = candidates[word] & self.row(number)[word]
        candidates[number >> 6] ^= number.bit()
        self.branches(depth)[number >> 6] ^= number.bit()
        self.taken[depth] = number
        self.optional.add(self.is_pivot(depth))
        self.depth.add(1)

    def ascend(self) -> None:
        """Emit the return from a branch: add its cliques to its vertex and its parent node."""
        depth = self.depth.get() - 1
        number, given = self.taken[depth], self.is_pivot(depth)
        sums, found = (self.sums.after((depth + step) * _SUMS) for step in (0, 1))
        self.depth.set(depth)
        self.optional.set(self.optional.get() - given)
        for i in range(_SUMS):
            sums[i] += found[i]
        if self.kind is Kind.VERTEX:
            self.add(self.vertex(number), found[given])
        if self.kind is Kind.ARC:
            self._add_at_edge(self.graph["arcs"][self.first + number], found[given])
            with self.function.range(0, depth) as outer:
                arc = self.memory.array("matrix arcs")[number * self.size + self.taken[outer]]
                self._add_at_edge(arc, found[given + self.is_pivot(outer)])

    def _add_at_edge(self, arc: Value, count: Value) -> None:
        self.add(arc, count)
        self.add(arc ^ 1, count)

    def run(self) -> None:
        function = self.function
        self.enter()
        with function.forever():
            self.memory.return_if_stopped()
            following = function.variable(self.size)
            with function.range(0, self.words) as word:
                bits = self.branches(self.depth.get())[word]
                with function.when(bits.differs(0)):
                    following.set(word << 6 | bits.lowest_bit())
            has_branch = following.get() < self.size
            function.break_unless(has_branch | self.depth.get().differs(0))
            with function.when(has_branch):
                self.descend(following.get())
                self.enter()
            with function.when(has_branch.equals(0)):
                self.ascend()
        if self.kind is not Kind.ARC:
            self.add(self.anchor if self.kind is Kind.VERTEX else 0, self.sums[0])


def emit_cliques(job: PivotJob, kind: Kind, target: Target, width: int) -> Emitted:
    """Emit the kernel that counts an anchor's cliques into a table of one lane.

    Unless the width is a matrix, it reads only each vertex's higher neighbours, in any order.
    """
    function = Function("ptr", "ptr", "i64", checked=target.checked)
    frame, _, anchor = function.arguments
    memory = Memory(function, frame)
    function.return_unless(
        memory.find("degrees")[anchor] - memory.find("lower")[anchor] >= job.atom.order - 1
    )
    function.place_setup()
    memory.count_steps()
    search = _Search(memory, job, kind, target.bits)
    if job.atom.order == 3:
        search.count_triangles()
    else:
        search.fill_matrix(by_blocks=width == MATRIX and kind is not Kind.ARC)
        search.fill_binomials()
        search.run()
    rooms = memory.used["zeros"], memory.used["scratch"]
    return Emitted(str(function), (job.slot.table,), memory.names, {}, *rooms)
