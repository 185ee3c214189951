"""Emit walks, counts and intersections for local rows that form a bit matrix.

This suits an anchor with many neighbours that are densely joined. A row has as many words as the
anchor needs. In a near view, word w of a strip's eight rows lie side by side, so that a sweep gets
eight counts from each vector: a product of bit matrices. A mask lists only its non-zero words.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from rootcount.kernels.access.fixed import Words, flags_of
from rootcount.kernels.access.memory import ViewRows
from rootcount.kernels.access.sets import BitSets, Mask, Strip, WordList
from rootcount.kernels.contract.frame import STRIP
from rootcount.kernels.llvm.writer import Value
from rootcount.kernels.loops.ir import Loop
from rootcount.plan.nests.nest import Domain, Space


def word_count(items: Value) -> Value:
    return (items + 63) >> 6


def word_places(rows: ViewRows, owner: Value, words: Value) -> Callable[[Value], Value]:
    """A function from a word's index in an owner's row to its position in the bit matrix."""
    if rows.view.far:
        return (rows["slots"][owner] * words).__add__
    first = (owner & -STRIP) * words + (owner & STRIP - 1)
    return lambda word: first + word * STRIP


class MatrixSets(BitSets):
    """Emits set operations where views are bit matrices. The graph's rows stay blocks."""

    counts_strips = True

    def _places(self, rows: ViewRows, owner: Value) -> Callable[[Value], Value]:
        return word_places(rows, owner, word_count(self.size(rows.view.space)))

    @contextmanager
    def _masked(
        self, space: Space, mask: Mask | None, bound: Value | None
    ) -> Iterator[tuple[Value, Value]]:
        """Emit a loop over a space's words, cut to the mask and bound. Yields (index, bits)."""
        assert mask is None or isinstance(mask, WordList)
        count = mask.length if mask else word_count(bound or self.size(space))
        with self.function.range(0, count) as index:
            word = mask.places[index] if mask else index
            bits = mask.bits[index] if mask else self.function.constant(-1)
            if bound:
                self.function.break_unless(bound >> 6 >= word)
                bits &= word.equals(bound >> 6).choose(bound.bit() - 1, -1)
            yield word, bits

    @contextmanager
    def _words(
        self, inside: Loop, domain: Domain, mask: Mask | None
    ) -> Iterator[tuple[Value, Value]]:
        """Emit a loop over the words of a domain's bit set. Yields (index, bits)."""
        if not domain.rows:
            with self._masked(domain.space, None, self.count(inside, domain, None)) as found:
                yield found
            return
        rows, owner = self.row(inside.chain[domain.rows[-1]], domain.space)
        place = self._places(rows, owner)
        with self._masked(domain.space, mask, self._bound(inside, domain)) as (word, bits):
            yield word, rows["words"][place(word)] & bits

    @contextmanager
    def strips(self, loop: Loop, mask: Mask | None, cheap: bool) -> Iterator[list[Strip]]:
        with self._words(loop, loop.domain, mask) as (word, bits):
            self.function.continue_unless(bits.differs(0))
            if cheap:
                yield [
                    (word << 6 | start, flags_of(bits >> start)) for start in range(0, 64, STRIP)
                ]
                return
            with Words(self.function, 1).strips(bits) as ((start, flags),):
                yield [(word << 6 | start, flags)]

    def strip_counts(self, loop: Loop, domain: Domain, mask: Mask | None, start: Value) -> Value:
        function, rows = self.function, self.memory.rows(loop.view(domain.space))
        total = function.variable(function.splat(function.constant(0), STRIP))
        if mask is None and domain.bound is None:
            return rows["lengths"].vector(start, STRIP)[0].to(total.type)
        is_own = domain.bound == loop.depth
        bound = start + (STRIP - 1) if is_own else self._bound(loop, domain)
        first = start * word_count(self.size(domain.space))
        with self._masked(domain.space, mask, bound) as (word, bits):
            common = rows["words"].vector(first + word * STRIP, STRIP)[0]
            common &= function.splat(bits, STRIP)
            if is_own:
                common = word.equals(start >> 6).choose(
                    common & self.below_each(start & 63), common
                )
            total.add(common.popcount())
        return total.get()

    def _arc(self, rows: ViewRows, owner: Value, item: Value) -> Value:
        place = self._places(rows, owner)(item >> 6)
        before = (rows["words"][place] & (item.bit() - 1)).popcount()
        return rows["arcs"][rows["firsts"][place] + before]

    def arcs_from(self, loop: Loop, space: Space) -> Callable[[Value], Value]:
        if space is Space.ALL:
            return super().arcs_from(loop, space)
        return partial(self._arc, *self.row(loop, space))

    def common(self, inside: Loop, domain: Domain, mask: Mask | None) -> Mask:
        if domain.space is Space.ALL:
            return super().common(inside, domain, mask)
        places, kept = (self.memory.allocate("scratch", t, 2, False) for t in ("i32", "i64"))
        count = self.function.variable(self.function.constant(0))
        with self._words(inside, domain, mask) as (word, bits):
            places[count.get()], kept[count.get()] = word, bits
            count.add(bits.differs(0).to("i64"))
        return WordList(places, kept, count.get())

    def count(self, inside: Loop, domain: Domain, mask: Mask | None) -> Value:
        if domain.space is Space.ALL or not domain.rows:
            return super().count(inside, domain, mask)
        if mask is None and domain.bound is None:
            rows, owner = self.row(inside.chain[domain.rows[0]], domain.space)
            return rows["lengths"][owner]
        total = self.function.variable(self.function.constant(0))
        with self._words(inside, domain, mask) as (_, bits):
            total.add(bits.popcount())
        return total.get()

    @contextmanager
    def walk(self, loop: Loop, mask: Mask | None) -> Iterator[None]:
        domain = loop.domain
        if domain.space is Space.ALL or not domain.rows:
            with super().walk(loop, mask):
                yield
            return
        rows, owner = self.row(loop.chain[domain.rows[-1]], domain.space)
        with self._words(loop, domain, mask) as (word, bits), self.function.bits(bits) as bit:
            number = word << 6 | bit
            self.cursor(loop, number, partial(self._arc, rows, owner, number))
            yield
