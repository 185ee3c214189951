"""The routine that rewires a graph and keeps its degrees. `stubs.py` defines stubs and colours.

A *switch* exchanges the mates of two stubs of one colour, so each vertex keeps its degree in every
colour. Each move picks its stubs without a look at the mates, and is its own inverse. A refused
move is a step too. So a step from one graph to another is as likely as the step back, and in the
long run all the graphs that can be reached are equally likely.

A move makes five dependent reads at random addresses, and in a large graph each misses the cache.
The random numbers of later moves are known already, so each of their reads is prefetched in turn.
"""

import ctypes
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.llvm import jit
from rootcount.kernels.llvm.writer import Function, Value
from rootcount.kernels.statistics.stubs import STUB_ARRAYS, Stubs

#: The most switches in a *detour*: a move that passes through graphs with loops or repeated edges.
DETOUR = 4
_STEPS_BETWEEN_STOP_CHECKS = 1 << 16
#: The increment of the generator, which is SplitMix64.
_GOLDEN = 0x9E3779B97F4A7C15
#: The number of pairs of steps between a prefetch and the next one that depends on it.
_LEAD = 2


class Variant(NamedTuple):
    """The optional features of a switching routine. `detours` excludes `has_hubs`, `fetches`."""

    #: Whether to try detours, reversals of directed triangles, and swaps of two edges' colours.
    detours: bool
    triangles: bool
    swaps: bool
    #: Whether weights move with their edges, hubs have adjacency bits, and reads are prefetched.
    carries: bool
    has_hubs: bool
    fetches: bool
    #: Whether there is more than one colour.
    coloured: bool


def _signed(number: int) -> int:
    number %= 1 << 64
    return number - (number >> 63 << 64)


def _mixed(z: Value) -> Value:
    """Emit the hash function of SplitMix64."""
    z = (z ^ z >> 30) * _signed(0xBF58476D1CE4E5B9)
    z = (z ^ z >> 27) * _signed(0x94D049BB133111EB)
    return z ^ z >> 31


class _Chain:
    """Emits the moves of the Markov chain, with their random numbers and their prefetches."""

    def __init__(self, stubs: Stubs, seed: Value, variant: Variant) -> None:
        self.function, self.stubs, self.variant = stubs.function, stubs, variant
        self.seed = self.function.variable(seed)

    def _drawn(self, ahead: int = 0) -> tuple[Value, Value]:
        """A random stub and 32 random bits, for this move or, to prefetch, for a later one."""
        draws = ahead * _LEAD * (2 + 2 * self.variant.swaps + self.variant.triangles)
        z = _mixed(self.seed.get() + _signed(draws * _GOLDEN))
        return (z >> 32) * self.stubs.count >> 32, z & 0xFFFFFFFF

    def _advance(self) -> None:
        self.seed.add(_signed(_GOLDEN))

    def _within(self, name: str, index: Value, bits: Value) -> Value:
        """A random position from `offsets[index]` up to the next offset, in the array `name`."""
        start = self.stubs[name][index]
        return start + (bits * (self.stubs[name][index + 1] - start) >> 32)

    def _peer_place(self, ahead: int = 0) -> tuple[Value, Value]:
        stub, bits = self._drawn(ahead)
        return stub, self._within("firsts", self.stubs["colours"][stub], bits)

    def _peers(self, ahead: int = 0) -> tuple[Value, Value]:
        """Draw two random stubs (half-edges) of the same colour."""
        if not self.variant.coloured:
            stub, bits = self._drawn(ahead)
            return stub, bits * self.stubs.count >> 32
        stub, place = self._peer_place(ahead)
        return stub, self.stubs["peers"][place]

    def _siblings(self, ahead: int = 0) -> tuple[Value, Value]:
        """Draw two random stubs (half-edges) of the same vertex."""
        stub, bits = self._drawn(ahead)
        return stub, self._within("starts", self.stubs["owners"][stub], bits)

    def _made(self, stub: Value, swap: bool = False) -> None:
        place = self.stubs["colours"][stub] * 2 + int(swap) if self.variant.coloured else 0
        self.stubs["moves"][place] += 1

    def _next_peers(self) -> tuple[Value, Value]:
        self._advance()
        if self.variant.fetches:
            self._fetch_peers()
        return self._peers()

    def _fetch_peers(self) -> None:
        stubs, moving = self.stubs, ["neighbours", "mates"]
        if stubs.carries:
            moving.append("carried")
        stubs.fetch(self._drawn(5)[0], "owners", *moving)
        if self.variant.coloured:
            stubs.fetch(self._drawn(5)[0], "colours")
            stubs.fetch(self._peer_place(4)[1], "peers")
        stubs.fetch(self._peers(3)[1], "owners", *moving)
        s, t = self._peers(2)
        for vertex in stubs.ends(s, t):
            stubs.fetch(vertex, "starts")
        for stub in s, t:
            stubs.fetch(stubs["mates"][stub], *moving)
        a, b, c, d = stubs.ends(*self._peers(1))
        stubs.fetch_link(a, d)
        stubs.fetch_link(c, b)

    def try_switch(self) -> None:
        """Emit one attempt to switch two random edges a-b and c-d to a-d and c-b."""
        function, stubs = self.function, self.stubs
        s, t = self._next_peers()
        a, b, c, d = stubs.ends(s, t)
        free = a.differs(d) & c.differs(b) & (stubs.links(a, d) | stubs.links(c, b)).equals(0)
        with function.when(free):
            stubs.switch(s, t)
            for pair in (a, b), (c, d), (a, d), (c, b):
                stubs.flip(*pair)
            self._made(s)
        if self.variant.detours:
            with function.when(free.equals(0)):
                self._try_detour(s, t)

    def try_swap(self) -> None:
        """Emit one attempt to swap the edge colours of a 4-cycle whose colours alternate."""
        stubs, colours = self.stubs, self.stubs["colours"]
        s, t = self._next_peers()
        a, b, c, d = stubs.ends(s, t)
        with stubs.joining(a, d) as x, stubs.joining(c, b) as y:
            alternates = colours[x].equals(colours[y]) & colours[x].differs(colours[s])
            with self.function.when(alternates):
                for pair in (s, t), (x, y):
                    stubs.switch(*pair)
                    self._made(pair[0], swap=True)

    def _try_detour(self, s: Value, t: Value) -> None:
        """Emit up to `DETOUR` switches via non-simple graphs, undone unless the last is simple."""
        function, stubs, trail = self.function, self.stubs, self.stubs["trail"]
        trail[0], trail[1] = s, t
        excess, length = (function.variable(function.constant(0)) for _ in range(2))
        with function.range(0, 2 * DETOUR, 2) as place:
            with function.when(place.differs(0)):
                trail[place], trail[place + 1] = self._next_peers()
            stubs.switch(trail[place], trail[place + 1])
            length.set(place + 2)
            excess.set(function.constant(0))
            with function.range(0, length.get()) as index:
                stub = trail[index]
                excess.add(stubs.links(stubs["owners"][stub], stubs["neighbours"][stub]) - 1)
            function.break_unless(excess.get().differs(0))
        self._take_back(length.get())
        with function.when(excess.get().equals(0)):
            self._make_detour(length.get())

    def _take_back(self, length: Value) -> None:
        trail = self.stubs["trail"]
        with self.function.range(0, length, 2) as undone:
            self.stubs.switch(trail[length - undone - 2], trail[length - undone - 1])

    def _make_detour(self, length: Value) -> None:
        """Emit the replay of a successful detour, and count it as a move if edges changed."""
        function, stubs, trail = self.function, self.stubs, self.stubs["trail"]
        change, own = (function.variable(function.constant(0)) for _ in range(2))
        forth, back = stubs["colours"][trail[0]], stubs["colours"][stubs["mates"][trail[0]]]
        with function.range(0, length, 2) as place:
            pair = trail[place], trail[place + 1]
            before, colour = self._fingerprint(*pair), stubs["colours"][pair[0]]
            stubs.switch(*pair)
            gap = self._fingerprint(*pair) - before
            change.add(gap)
            own.add((colour.equals(forth) | colour.equals(back)).choose(gap, 0))
        with function.when(own.get().differs(0)):
            self._made(trail[0])
        if stubs.carries:
            # It ends at the same graph, but could have moved the weights.
            with function.when(change.get().equals(0)):
                self._take_back(length)

    def _fingerprint(self, *some: Value) -> Value:
        """A hash of the edges at these stubs, which does not depend on their order or direction."""
        stubs, total = self.stubs, self.function.constant(0)
        for stub in some:
            for end in stub, stubs["mates"][stub]:
                pair = stubs["owners"][end] << 32 | stubs["neighbours"][end]
                total = total + _mixed(_mixed(pair) + stubs["colours"][end])
        return total

    def _fetch_siblings(self) -> None:
        stubs = self.stubs
        stubs.fetch(self._drawn(5)[0], "colours", "owners", "neighbours", "mates")
        stubs.fetch(stubs["owners"][self._drawn(4)[0]], "starts")
        stubs.fetch(self._siblings(3)[1], "colours", "neighbours")
        s, t = self._siblings(2)
        stubs.fetch(stubs["mates"][s], "colours")
        for stub in s, t:
            stubs.fetch(stubs["neighbours"][stub], "starts")
        stubs.fetch_link(*(stubs["neighbours"][stub] for stub in self._siblings(1)))

    def try_triangle(self) -> None:
        """Emit one attempt to reverse a directed triangle, which no single switch can do."""
        function, stubs = self.function, self.stubs
        colours, mates, neighbours = stubs["colours"], stubs["mates"], stubs["neighbours"]
        self._advance()
        if self.variant.fetches:
            self._fetch_siblings()
        s, t = self._siblings()
        p = mates[s]
        with (
            function.when(colours[t].equals(colours[p]) & colours[t].differs(colours[s])),
            stubs.joining(neighbours[s], neighbours[t]) as closing,
            function.when(colours[closing].equals(colours[s])),
        ):
            q = mates[t]
            a, u, _, v = stubs.ends(s, t)
            stubs.join(s, mates[closing], a, v)
            stubs.join(closing, t, u, a)
            stubs.join(q, p, v, u)
            self._made(s)


@cache
def switcher(variant: Variant, checked: bool) -> Callable[..., None]:
    """Compile `switch(arrays, steps, seed, longest)`, which rewires a graph's arrays in place.

    A vertex whose degree is above `longest` is a hub. `checked` adds bounds checks.
    """
    address = jit.loaded(jit.compile_function(str(_routine(variant, checked))))
    run = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 5)(address)  # releases the GIL

    def switch(arrays: Mapping[str, NDArray[Any]], steps: int, seed: int, longest: int) -> None:
        spans = [(arrays[name].ctypes.data, arrays[name].nbytes) for name in STUB_ARRAYS]
        frame = np.array(spans, np.int64)
        run(frame.ctypes.data, len(arrays["mates"]), steps, seed, longest)

    return switch


def _routine(variant: Variant, checked: bool) -> Function:
    function = Function("ptr", "i64", "i64", "i64", "i64", checked=checked)
    frame, count, steps, seed, longest = function.arguments
    stubs = Stubs(frame, count, longest if variant.has_hubs else None, variant.carries)
    chain = _Chain(stubs, seed, variant)
    with function.range(0, steps) as step:
        with function.when((step & _STEPS_BETWEEN_STOP_CHECKS - 1).equals(0)):
            stop = function.let("i8", f"load volatile i8, {stubs['stop'].address(0)}")
            function.return_unless(stop.equals(0))
        chain.try_switch()
        if variant.swaps:
            chain.try_swap()
        if variant.triangles:
            with function.when((step & 1).differs(0)):
                chain.try_triangle()
    stubs.list_edges()
    return function
