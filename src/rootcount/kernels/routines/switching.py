"""The kernel that shuffles a graph's edges and keeps its degrees.

An edge is two *stubs*, one at each end, which are each other's *mates*. A stub never leaves its
vertex, and has a *colour*, such as "the tail of a one-way arc of type t". A *switch* exchanges the
mates of two stubs of one colour, so each vertex keeps its degree in every colour.

Each move picks its stubs without a look at the mates, and is its own inverse. A refused move is a
step too. So a step from one graph to another is as likely as the step back, and in the long run
all the graphs that can be reached are equally likely.
"""

from rootcount.kernels.access.memory import entry
from rootcount.kernels.llvm.writer import Function, Value

#: The arrays of its frame, with their element types. Stubs are numbered vertex by vertex.
SWITCHING_ARRAYS = {
    "starts": "i32",  # each vertex's first stub
    "owners": "i32",  # each stub's vertex
    "colours": "i32",
    "peers": "i32",  # the stubs, colour by colour
    "firsts": "i32",  # where each colour starts in `peers`
    "mates": "i32",
    "neighbours": "i32",  # the vertex of each stub's mate, and then `SCAN` spare elements
    "trail": "i32",  # the two stubs of each switch of a detour
    "edges": "i64",  # the result: two ends for each edge, and one spare pair
    "state": "i64",  # on entry the seed, and on return the moves that were made
    "stop": "i8",
}
#: A row is searched this many neighbours at a time.
SCAN = 16
#: The most switches in one detour.
DETOUR = 4
_STEPS_BETWEEN_LOOKS = 1 << 16


def _signed(number: int) -> int:
    return number - (number >> 63 << 64)


class _Switching:
    def __init__(self, function: Function) -> None:
        frame, self.stubs, self.steps, self.detours, self.triangles = function.arguments
        self.function = function
        self.a = {name: entry(frame, i, t) for i, (name, t) in enumerate(SWITCHING_ARRAYS.items())}
        self.seed = function.variable(self.a["state"][0])
        self.taken = function.variable(function.constant(0))

    def _draw(self) -> tuple[Value, Value]:
        """A random stub, and 32 more random bits. The generator is SplitMix64."""
        self.seed.add(_signed(0x9E3779B97F4A7C15))
        z = self.seed.get()
        z = (z ^ z >> 30) * _signed(0xBF58476D1CE4E5B9)
        z = (z ^ z >> 27) * _signed(0x94D049BB133111EB)
        z = z ^ z >> 31
        return (z >> 32) * self.stubs >> 32, z & 0xFFFFFFFF

    def _within(self, name: str, index: Value, bits: Value) -> Value:
        """A random position from entry `index` of an array of offsets, and before the next."""
        start = self.a[name][index]
        return start + (bits * (self.a[name][index + 1] - start) >> 32)

    def _draw_peers(self) -> tuple[Value, Value]:
        stub, bits = self._draw()
        return stub, self.a["peers"][self._within("firsts", self.a["colours"][stub], bits)]

    def _join(self, s: Value, t: Value) -> None:
        a = self.a
        a["mates"][s], a["mates"][t] = t, s
        a["neighbours"][s], a["neighbours"][t] = a["owners"][t], a["owners"][s]

    def _switch(self, s: Value, t: Value) -> None:
        p, q = self.a["mates"][s], self.a["mates"][t]
        with self.function.when(p.differs(t)):
            self._join(s, q)
            self._join(t, p)

    def _matches(self, start: Value, stop: Value, vertex: Value) -> Value:
        """A bit for each of up to `SCAN` stubs that leads to `vertex`."""
        let, row = self.function.let, f"<{SCAN} x i32>"
        loaded = let(row, f"load {row}, {self.a['neighbours'].address(start)}, align 4")
        first = let(row, f"insertelement {row} poison, {vertex.to('i32')}, i64 0")
        wanted = let(row, f"shufflevector {first}, {row} poison, {row} zeroinitializer")
        equal = let(f"<{SCAN} x i1>", f"icmp eq {loaded}, {wanted.name}")
        bits = let(f"i{SCAN}", f"bitcast {equal} to i{SCAN}").to("i64")
        length = (stop - start).least(self.function.constant(SCAN))
        return bits & (self.function.constant(1) << length) - 1

    def _links(self, u: Value, v: Value) -> Value:
        """The edges between two vertices, where a loop counts twice. It reads the shorter row."""
        function, starts = self.function, self.a["starts"]
        shorter = starts[u + 1] - starts[u] < starts[v + 1] - starts[v]
        u, v = shorter.choose(u, v), shorter.choose(v, u)
        found, stop = function.variable(function.constant(0)), starts[u + 1]
        with function.range(starts[u], stop, SCAN) as start:
            found.add(self._matches(start, stop, v).popcount())
        return found.get()

    def try_switch(self) -> None:
        function, owners, neighbours = self.function, self.a["owners"], self.a["neighbours"]
        s, t = self._draw_peers()
        a, b, c, d = owners[s], neighbours[s], owners[t], neighbours[t]
        free = a.differs(d) & c.differs(b) & (self._links(a, d) | self._links(c, b)).equals(0)
        with function.when(free):
            self._switch(s, t)
            self.taken.add(1)
        with function.when(free.equals(0) & self.detours.differs(0)):
            self._try_detour(s, t)

    def _try_detour(self, s: Value, t: Value) -> None:
        """Switch on through loops and repeats until none is left, or else take it all back."""
        function, a, trail = self.function, self.a, self.a["trail"]
        trail[0], trail[1] = s, t
        excess = function.variable(function.constant(0))
        with function.range(0, 2 * DETOUR, 2) as place:
            with function.when(place.differs(0)):
                trail[place], trail[place + 1] = self._draw_peers()
            self._switch(trail[place], trail[place + 1])
            excess.set(function.constant(0))
            with function.range(0, place + 2) as index:
                excess.add(
                    self._links(a["owners"][trail[index]], a["neighbours"][trail[index]]) - 1
                )
            with function.when(excess.get().equals(0)):
                self.taken.add(place.differs(0).to("i64"))  # or else it swapped like for like
            function.break_unless(excess.get().differs(0))
        with function.when(excess.get().differs(0)):
            for last in reversed(range(0, 2 * DETOUR, 2)):
                self._switch(trail[last], trail[last + 1])

    def try_triangle(self) -> None:
        """Reverse a cycle of three one-way arcs, which no single switch can do."""
        function, a, colours = self.function, self.a, self.a["colours"]
        s, bits = self._draw()
        t = self._within("starts", a["owners"][s], bits)
        p, q = a["mates"][s], a["mates"][t]
        with function.when(colours[t].equals(colours[p]) & colours[t].differs(colours[s])):
            u, v = a["owners"][p], a["owners"][q]
            stop = a["starts"][u + 1]
            with function.range(a["starts"][u], stop, SCAN) as start:
                bits = self._matches(start, stop, v)
                function.continue_unless(bits.differs(0))
                closing = start + bits.lowest_bit()
                with function.when(colours[closing].equals(colours[s])):
                    self._join(s, a["mates"][closing])
                    self._join(t, closing)
                    self._join(p, q)
                    self.taken.add(1)
                function.break_unless(bits.equals(0))

    def list_edges(self) -> None:
        """Each edge from its earlier stub in `peers`, so that edge i always has the same colour."""
        function, a = self.function, self.a
        used = function.variable(function.constant(0))
        with function.range(0, self.stubs) as position:
            stub = a["peers"][position]
            mate = a["mates"][stub]
            a["edges"][used.get()] = a["owners"][stub]
            a["edges"][used.get() + 1] = a["neighbours"][stub]
            earlier = (a["colours"][stub] << 32 | stub) < (a["colours"][mate] << 32 | mate)
            used.add(earlier.to("i64") * 2)


def switcher(checked: bool) -> Function:
    """`switch(frame, stubs, steps, detours, triangles)`. The last two are 0 or 1."""
    function = Function("ptr", "i64", "i64", "i64", "i64", checked=checked)
    chain = _Switching(function)
    with function.range(0, chain.steps) as step:
        with function.when((step & _STEPS_BETWEEN_LOOKS - 1).equals(0)):
            stop = function.let("i8", f"load volatile i8, {chain.a['stop'].address(0)}")
            function.return_unless(stop.equals(0))
        chain.try_switch()
        with function.when((step & chain.triangles).differs(0)):
            chain.try_triangle()
    chain.list_edges()
    chain.a["state"][0] = chain.taken.get()
    return function
