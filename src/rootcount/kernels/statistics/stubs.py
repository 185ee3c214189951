"""The graph that `switching.py` rewires, with code to find an edge and to change one.

An edge is two *stubs*, or half-edges, which are each other's *mates*. A stub never leaves its
vertex, and has a *colour*, such as "the tail of a one-way arc of type t".

To test whether two vertices are adjacent, the shorter of their rows of neighbours is searched. The
vertices with the longest rows, the *hubs*, also have an adjacency matrix of bits among themselves.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from rootcount.kernels.access.memory import entry
from rootcount.kernels.llvm.writer import Array, Value

#: The arrays of the frame, with their element types. Stubs are numbered vertex by vertex.
STUB_ARRAYS = {
    "starts": "i32",  # each vertex's first stub
    "owners": "i32",  # each stub's vertex
    "colours": "i32",
    "peers": "i32",  # the stubs, colour by colour
    "firsts": "i32",  # where each colour starts in `peers`
    "hubs": "i32",  # each hub's number, by vertex
    "mates": "i32",
    "neighbours": "i32",  # the vertex of each stub's mate, and then `SCAN` spare elements
    "carried": "i32",  # the arc of the given graph whose weight each stub has
    "pairs": "i8",  # the bit i (i + 1) / 2 + j tells whether the hubs i >= j are adjacent
    "trail": "i32",  # the two stubs of each switch of a detour
    "edges": "i64",  # the result: two ends for each edge, and one spare pair
    "origins": "i32",  # for each edge of the result, `carried` of its first stub
    "moves": "i64",  # for each colour, the switches and reversals that were made, and the swaps
    "stop": "i8",
}
#: A row is searched this many neighbours at a time.
SCAN = 16


class Stubs:
    """The arrays of `count` stubs. Hubs have degrees above `longest`; `carries` moves weights."""

    def __init__(self, frame: Value, count: Value, longest: Value | None, carries: bool) -> None:
        self.function, self.count = frame.function, count
        self._longest, self.carries = longest, carries
        self._arrays = {name: entry(frame, i, t) for i, (name, t) in enumerate(STUB_ARRAYS.items())}

    def __getitem__(self, name: str) -> Array:
        return self._arrays[name]

    def fetch(self, index: Value, *names: str) -> None:
        """Emit prefetches of entry `index` of each named array."""
        # Prefetch for reading only: a prefetch for writing would evict other threads' copies.
        hints = [self.function.constant(n, "i32") for n in (0, 3, 1)]
        for name in names:
            address = Array(self[name].pointer, self[name].type).address(index)
            self.function.intrinsic("void", "prefetch.p0", address, *hints)

    def ends(self, s: Value, t: Value) -> tuple[Value, Value, Value, Value]:
        """The vertices of the edges a-b and c-d that start at two stubs."""
        return self["owners"][s], self["neighbours"][s], self["owners"][t], self["neighbours"][t]

    def _degree(self, vertex: Value) -> Value:
        return self["starts"][vertex + 1] - self["starts"][vertex]

    def _by_degree(self, u: Value, v: Value) -> tuple[Value, Value]:
        shorter = self._degree(u) < self._degree(v)
        return shorter.choose(u, v), shorter.choose(v, u)

    def _are_hubs(self, u: Value, v: Value) -> Value:
        if self._longest is None:
            return self.function.constant(0, "i1")
        return self._longest < self._degree(u).least(self._degree(v))

    def _bit(self, u: Value, v: Value) -> Value:
        i, j = self["hubs"][u], self["hubs"][v]
        low = i.least(j)
        high = i + j - low
        return (high * (high + 1) >> 1) + low

    def _hubs_linked(self, u: Value, v: Value) -> Value:
        bit = self._bit(u, v)
        return self["pairs"][bit >> 3] >> (bit & 7) & 1

    def flip(self, u: Value, v: Value) -> None:
        """Emit code that toggles the adjacency bit of u and v, if both are hubs."""
        with self.function.when(self._are_hubs(u, v)):
            bit = self._bit(u, v)
            self["pairs"][bit >> 3] ^= self.function.constant(1) << (bit & 7)

    def fetch_link(self, u: Value, v: Value) -> None:
        """Emit prefetches of the memory that `links(u, v)` will read."""
        hubs, near = self._are_hubs(u, v), self._by_degree(u, v)[0]
        start = self["starts"][near]
        with self.function.when(hubs):
            self.fetch(self._bit(u, v) >> 3, "pairs")
        with self.function.when(hubs.equals(0)):
            self.fetch(start, "neighbours")
            self.fetch(start + (SCAN - 1), "neighbours")
            with self.function.range(start + SCAN, self["starts"][near + 1], SCAN) as further:
                self.fetch(further + (SCAN - 1), "neighbours")

    @contextmanager
    def _scan(self, u: Value, v: Value) -> Iterator[tuple[Value, Value]]:
        """Emit a vector search of u's row for v. Yields each chunk's first stub and match bits."""
        function, stop = self.function, self["starts"][u + 1]
        wanted = function.splat(v.to("i32"), SCAN)
        with function.range(self["starts"][u], stop, SCAN) as start:
            loaded = self["neighbours"].vector(start, SCAN)[0]
            equal = function.let(f"<{SCAN} x i1>", f"icmp eq {loaded}, {wanted.name}")
            bits, length = equal.cast(f"i{SCAN}").to("i64"), function.constant(SCAN)
            yield start, bits & (function.constant(1) << (stop - start).least(length)) - 1

    def links(self, u: Value, v: Value) -> Value:
        """Emit code that counts the edges between two vertices. A self-loop counts twice."""
        function, hubs = self.function, self._are_hubs(u, v)
        found = function.variable(function.constant(0))
        with function.when(hubs):
            found.set(self._hubs_linked(u, v))
        with function.when(hubs.equals(0)), self._scan(*self._by_degree(u, v)) as (_, bits):
            found.add(bits.popcount())
        return found.get()

    @contextmanager
    def joining(self, u: Value, v: Value) -> Iterator[Value]:
        """Emit a block that runs only if u and v are adjacent, and yield the stub from u to v."""
        function, found = self.function, self.function.variable(self.count)
        possible = function.variable(function.constant(1))
        with function.when(self._are_hubs(u, v)):
            possible.set(self._hubs_linked(u, v))
        near, far = self._by_degree(u, v)
        with function.when(possible.get().differs(0)), self._scan(near, far) as (start, bits):
            function.continue_unless(bits.differs(0))
            stub = start + bits.lowest_bit()
            found.set(near.equals(u).choose(stub, self["mates"][stub]))
            function.break_unless(bits.equals(0))
        with function.when(found.get() < self.count):
            yield found.get()

    def join(self, s: Value, t: Value, u: Value, v: Value) -> None:
        """Make an edge of the stub s of u and the stub t of v, with the weight that s carries."""
        self["mates"][s], self["mates"][t] = t, s
        self["neighbours"][s], self["neighbours"][t] = v, u
        if self.carries:
            self["carried"][t] = self["carried"][s] ^ 1

    def switch(self, s: Value, t: Value) -> None:
        """Emit an edge switch: the half-edges s and t exchange their partners."""
        p, q = self["mates"][s], self["mates"][t]
        a, b, c, d = self.ends(s, t)
        with self.function.when(p.differs(t)):
            self.join(s, q, a, d)
            self.join(t, p, c, b)

    def list_edges(self) -> None:
        """Emit code that writes out the edge list, so that edge i always has the same colour."""
        function, colours = self.function, self["colours"]
        used = function.variable(function.constant(0))
        with function.range(0, self.count) as position:
            stub = self["peers"][position]
            mate = self["mates"][stub]
            self["edges"][used.get() * 2] = self["owners"][stub]
            self["edges"][used.get() * 2 + 1] = self["neighbours"][stub]
            if self.carries:
                self["origins"][used.get()] = self["carried"][stub]
            used.add(((colours[stub] << 32 | stub) < (colours[mate] << 32 | mate)).to("i64"))
