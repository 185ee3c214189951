"""Emit walks, counts and intersections for local rows of fixed width.

Most anchors have few neighbours, so a row fits one word or one vector register. Then an
intersection is one instruction and a count has no loop, whose end the processor would mispredict.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial

from rootcount.kernels.access.memory import Memory, ViewRows
from rootcount.kernels.access.sets import BitSets, Mask, Strip
from rootcount.kernels.contract.frame import GRAPH, STRIP
from rootcount.kernels.llvm.writer import Array, Function, Value
from rootcount.kernels.loops.ir import Loop
from rootcount.plan.nests.nest import Domain, Space


class Words:
    """Emits operations on bit sets of `count` words, each held in one integer or vector."""

    def __init__(self, function: Function, count: int) -> None:
        self.function, self.count = function, count
        self.type = "i64" if count == 1 else f"<{count} x i64>"

    def row(self, rows: ViewRows, owner: Value) -> Array:
        """An owner's row in a view, as an array whose one element is the bit set."""
        place = rows["slots"][owner] if rows.view.far and self.count > 1 else owner
        return Array(rows["words"].address(place * self.count), self.type)

    def length(self, rows: ViewRows, owner: Value) -> Value:
        return rows["words"][owner].popcount() if self.count == 1 else rows["lengths"][owner]

    def size(self, bits: Value) -> Value:
        return bits.popcount() if self.count == 1 else bits.popcount().total()

    def below(self, number: Value) -> Value:
        """The bit set of the numbers below `number`, which must be less than 64 times `count`."""
        function = self.function
        part = number.bit() - 1
        if self.count == 1:
            return part
        places = f"<{', '.join(f'i64 {place}' for place in range(self.count))}>"
        last, flags = function.splat(number >> 6, self.count), f"<{self.count} x i1>"
        earlier, own = (function.let(flags, f"icmp {op} {last}, {places}") for op in ("ugt", "eq"))
        whole = function.let(self.type, f"sext {earlier} to {self.type}")
        return own.choose(function.splat(part, self.count), whole)

    @contextmanager
    def members(self, bits: Value) -> Iterator[Value]:
        function = self.function
        if self.count == 1:
            with function.bits(bits) as number:
                yield number
            return
        stored = function.variable(bits)
        with (
            function.bits(_non_zero(bits, self.count)) as place,
            function.bits(Array(stored.pointer, "i64")[place]) as bit,
        ):
            yield place << 6 | bit

    @contextmanager
    def strips(self, bits: Value) -> Iterator[list[Strip]]:
        """Emit a loop over the non-empty strips of a bit set.

        An empty set takes one turn too, which costs less than the branch that would spare it.
        """
        function, count = self.function, STRIP * self.count
        filled = _non_zero(bits.cast(f"<{count} x i8>"), count)
        stored = Array(function.variable(bits).pointer, "i8")
        left = function.variable(filled | filled.equals(0).to("i64"))
        with function.forever():
            place = left.get().lowest_bit()
            octet = bits >> place * STRIP if self.count == 1 else stored[place]
            yield [(place * STRIP, flags_of(octet))]
            left.set(left.get() & (left.get() - 1))
            function.break_unless(left.get().differs(0))


def flags_of(bits: Value) -> Value:
    """Convert the lowest bits of a word to a vector with a flag for each vertex of a strip."""
    return bits.to("i8").cast(f"<{STRIP} x i1>")


def _non_zero(vector: Value, count: int) -> Value:
    """A word with one bit for each element of a vector, set where the element is not zero."""
    return vector.differs(0).cast(f"i{count}").to("i64")


class FixedSets(BitSets):
    """Emits set operations where a view's row is `width` words. The graph's rows stay blocks."""

    def __init__(self, memory: Memory, anchor_loop: Loop, anchor: Value, width: int) -> None:
        super().__init__(memory, anchor_loop, anchor)
        self.words = Words(self.function, width)
        self.counts_strips, self.lists_rows = width == 1, width > 1

    def _bits(self, inside: Loop, domain: Domain, mask: Mask | None) -> Value:
        assert mask is None or isinstance(mask, Value)
        bits = self.words.row(*self.row(inside.chain[domain.rows[-1]], domain.space))[0]
        if bound := self._bound(inside, domain):
            mask = self.words.below(bound) & mask if mask else self.words.below(bound)
        return bits & mask if mask else bits

    def strips(
        self, loop: Loop, mask: Mask | None, cheap: bool
    ) -> AbstractContextManager[list[Strip]]:
        if loop.domain.rows:
            return self.words.strips(self._bits(loop, loop.domain, mask))
        return self.words.strips(self.words.below(self.count(loop, loop.domain, None)))

    def strip_counts(self, loop: Loop, domain: Domain, mask: Mask | None, start: Value) -> Value:
        assert mask is None or isinstance(mask, Value)
        function = self.function
        bits = self.memory.rows(loop.view(domain.space))["words"].vector(start, STRIP)[0]
        if domain.bound == loop.depth:
            bits &= self.below_each(start)
        elif bound := self._bound(loop, domain):
            bits &= function.splat(self.words.below(bound), STRIP)
        if mask:
            bits &= function.splat(mask, STRIP)
        return bits.popcount()

    def _arc(self, rows: ViewRows, owner: Value, item: Value) -> Value:
        """The arc from an owner to an item: from a matrix if the view is near, else from a list."""
        if not rows.view.far:
            return rows["arcs"][owner * self.size(rows.view.space) + item]
        before = self.words.size(self.words.row(rows, owner)[0] & self.words.below(item))
        return rows["arcs"][rows["stops"][owner] - self.words.length(rows, owner) + before]

    def _listed_arc(self, rows: ViewRows, owner: Value, item: Value, position: Value) -> Value:
        return rows["arcs"][position] if rows.view.far else self._arc(rows, owner, item)

    def _entries(self, rows: ViewRows, owner: Value) -> AbstractContextManager[Value]:
        if rows.view == GRAPH:
            return rows.entries(owner)
        stop = rows["stops"][owner]
        return self.function.range(stop - self.words.length(rows, owner), stop)

    def common(self, inside: Loop, domain: Domain, mask: Mask | None) -> Mask:
        if domain.space is Space.ALL:
            return super().common(inside, domain, mask)
        return self._bits(inside, domain, mask)

    def arcs_from(self, loop: Loop, space: Space) -> Callable[[Value], Value]:
        if space is Space.ALL or (loop.far and self.words.count > 1):
            return super().arcs_from(loop, space)
        return partial(self._arc, *self.row(loop, space))

    def count(self, inside: Loop, domain: Domain, mask: Mask | None) -> Value:
        if domain.space is Space.ALL or not domain.rows:
            return super().count(inside, domain, mask)
        if mask is None and domain.bound is None:
            return self.words.length(*self.row(inside.chain[domain.rows[0]], domain.space))
        return self.words.size(self._bits(inside, domain, mask))

    @contextmanager
    def walk(self, loop: Loop, mask: Mask | None) -> Iterator[None]:
        """Emit a loop over a domain's bits, or over its list if it is a whole, wide row."""
        domain = loop.domain
        if domain.space is Space.ALL or not domain.rows or (mask is None and self.words.count > 1):
            with super().walk(loop, mask):
                yield
            return
        rows, owner = self.row(loop.chain[domain.rows[-1]], domain.space)
        with self.words.members(self._bits(loop, domain, mask)) as number:
            self.cursor(loop, number, partial(self._arc, rows, owner, number))
            yield
