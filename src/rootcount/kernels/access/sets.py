"""Emit the code that walks, counts and intersects neighbourhoods, as rows of blocks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import NamedTuple

from rootcount.kernels.access.memory import Memory, ViewRows
from rootcount.kernels.contract.frame import (
    GRAPH,
    OWNER_LISTS,
    STRIP,
    Row,
    State,
    View,
    ViewState,
    view_array,
    view_state,
)
from rootcount.kernels.llvm.writer import Array, Value
from rootcount.kernels.loops.ir import Loop
from rootcount.plan.nests.nest import Domain, Owners, Space


class WordList(NamedTuple):
    """A sparse bit set: its `length` non-zero words, with the index of each."""

    places: Array
    bits: Array
    length: Value


#: The common neighbours of some vertices: a bit set in memory, a row of fixed width, or a list.
Mask = Array | Value | WordList
#: The first number of a strip, and a flag for each of its numbers.
Strip = tuple[Value, Value]


class Cursor(NamedTuple):
    """The current vertex of an emitted loop."""

    #: The vertex's number within the loop's space, and in the graph.
    number: Value
    vertex: Value
    #: Emits the arc to the vertex, from the vertex whose row the loop walks.
    arc: Callable[[], Value] | None = None
    #: The vertex's position in that row, if it is a row of the graph.
    position: Value | None = None


class RowBlock(NamedTuple):
    position: Value
    place: Value
    bits: Value


class Sets:
    """Emits walks, counts and intersections of domains whose rows are lists and 64-bit blocks."""

    def __init__(self, memory: Memory, anchor_loop: Loop, anchor: Value) -> None:
        self.memory, self.function, self.anchor = memory, memory.function, anchor
        self.graph = memory.rows(GRAPH)
        self.cursors = {anchor_loop: Cursor(anchor, anchor)}
        with self.function.setup():
            self.first = memory.find(view_array(GRAPH, "rows"))[anchor * len(Row)]
            # LLVM cannot tell that no store changes these, and would load them in every loop.
            self._sizes = {
                Space.NEAR: memory.find("degrees")[anchor],
                Space.LOWER: memory.find("lower")[anchor],
            }

    def size(self, space: Space) -> Value:
        if space is Space.ALL:
            return self.memory.array("state")[State.VERTICES]
        return self._sizes[space]

    def cursor(self, loop: Loop, number: Value, arc: Callable[[], Value] | None = None) -> None:
        vertex = number if loop.far else self.graph["items"][self.first + number]
        self.cursors[loop] = Cursor(number, vertex, arc)

    def anchor_arc(self, loop: Loop) -> Value:
        return self.graph["arcs"][self.first + self.cursors[loop].number]

    def row(self, owner: Loop, space: Space) -> tuple[ViewRows, Value]:
        view, cursor = owner.view(space), self.cursors[owner]
        return self.memory.rows(view), cursor.vertex if view.far else cursor.number

    def _bound(self, inside: Loop, domain: Domain) -> Value | None:
        return None if domain.bound is None else self.cursors[inside.chain[domain.bound]].number

    @contextmanager
    def blocks(self, inside: Loop, domain: Domain, mask: Mask | None) -> Iterator[RowBlock]:
        """Emit a loop over the blocks of the domain's last row, cut to the mask and the bound."""
        assert mask is None or isinstance(mask, Array)
        rows, owner = self.row(inside.chain[domain.rows[-1]], domain.space)
        if bound := self._bound(inside, domain):
            last, part = bound >> 6, bound.bit() - 1
        with rows.blocks(owner) as index:
            place, bits = rows["places"][index], rows["bits"][index]
            if bound:
                self.function.break_unless(last >= place)
                bits = bits & place.equals(last).choose(part, -1)
            yield RowBlock(index, place, bits & mask[place] if mask else bits)

    def common(self, inside: Loop, domain: Domain, mask: Mask | None) -> Mask:
        """Emit a domain's intersection as a bit mask, which `release` must clear again."""
        array = self.memory.allocate("zeros", "i64", 1, domain.space is Space.ALL)
        with self.blocks(inside, domain, mask) as block:
            array[block.place] = block.bits
        return array

    def release(self, inside: Loop, domain: Domain, mask: Mask) -> None:
        if isinstance(mask, Array):
            with self.blocks(inside, domain, None) as block:
                mask[block.place] = 0

    def arcs_from(self, loop: Loop, space: Space) -> Callable[[Value], Value]:
        """Emit a lookup table from each neighbour of the loop's vertex to the arc to it."""
        array = self.memory.allocate("scratch", "i32", 32, space is Space.ALL)
        rows, owner = self.row(loop, space)
        with self._entries(rows, owner) as position:
            array[rows["items"][position]] = rows["arcs"][position]
        return array.__getitem__

    def _entries(self, rows: ViewRows, owner: Value) -> AbstractContextManager[Value]:
        return rows.entries(owner)

    def _listed_arc(self, rows: ViewRows, owner: Value, item: Value, position: Value) -> Value:
        return rows["arcs"][position]

    def count(self, inside: Loop, domain: Domain, mask: Mask | None) -> Value:
        if not domain.rows:
            return self._bound(inside, domain) or self.size(domain.space)
        if mask is None and domain.bound is None:
            rows, owner = self.row(inside.chain[domain.rows[0]], domain.space)
            return rows.length(owner)
        total = self.function.variable(self.function.constant(0))
        with self.blocks(inside, domain, mask) as block:
            total.add(block.bits.popcount())
        return total.get()

    def owner_count(self, owners: Owners) -> Value:
        field = ViewState.SHARED if owners.shared else ViewState.OWNERS
        return self.memory.array("views")[view_state(View(owners.space, owners.far), field)]

    @contextmanager
    def walk_owners(self, loop: Loop, owners: Owners) -> Iterator[None]:
        listed = self.memory.rows(View(owners.space, owners.far))[OWNER_LISTS[owners.shared]]
        limit = self.count(loop, loop.domain, None)
        with self.function.range(0, self.owner_count(owners)) as index:
            number = listed[index]
            if loop.domain.bound is not None or loop.domain.space is Space.LOWER:
                leave = self.function.continue_unless if owners.far else self.function.break_unless
                leave(number < limit)  # near owners are listed in order
            self.cursor(loop, number)
            yield

    @contextmanager
    def walk(self, loop: Loop, mask: Mask | None) -> Iterator[None]:
        """Emit a loop over a domain: a whole space, one list, or an intersection of blocks."""
        function, domain = self.function, loop.domain
        if not domain.rows:
            with function.range(0, self.count(loop, domain, None)) as number:
                self.cursor(loop, number)
                yield
            return
        rows, owner = self.row(loop.chain[domain.rows[-1]], domain.space)
        if mask is None:
            with self._entries(rows, owner) as position:
                number = rows["items"][position]
                if bound := self._bound(loop, domain):
                    function.break_unless(number < bound)
                self.cursor(loop, number, partial(self._listed_arc, rows, owner, number, position))
                if rows.view == GRAPH:
                    self.cursors[loop] = self.cursors[loop]._replace(position=position)
                yield
            return
        with self.blocks(loop, domain, mask) as block, function.bits(block.bits) as bit:

            def arc() -> Value:
                before = rows["bits"][block.position] & ((function.constant(1) << bit) - 1)
                return rows["arcs"][rows["firsts"][block.position] + before.popcount()]

            self.cursor(loop, block.place << 6 | bit, arc)
            yield


class BitSets(Sets, ABC):
    """`Sets` whose views have a bit for each neighbour of the anchor, so loops can be swept."""

    #: Whether it has `strip_counts`, and whether a whole row is also a list of its items.
    counts_strips = lists_rows = False

    @abstractmethod
    def strips(
        self, loop: Loop, mask: Mask | None, cheap: bool
    ) -> AbstractContextManager[list[Strip]]:
        """Emit a loop over the strips of a domain that has rows or a bound.

        If they are `cheap`, a turn may take several, empty ones too, which spares a branch.
        """

    @abstractmethod
    def strip_counts(self, loop: Loop, domain: Domain, mask: Mask | None, start: Value) -> Value:
        """The size of `domain` for each vertex of one strip of `loop`, as a vector."""

    def below_each(self, start: Value) -> Value:
        """A vector of 8 masks, where mask i has the bits below `start + i` (< 64) set."""
        ones = self.function.constants([1 << i for i in range(STRIP)], "i64")
        first = ones.vector(self.function.constant(0), STRIP)[0]
        return (first << self.function.splat(start, STRIP)) - 1
