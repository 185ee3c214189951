"""Rule *sift*: test all of a loop's vertices first, and then visit those that passed.

The tests then need no branch, which could not be predicted, and later passes reuse the list.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce

from rootcount.kernels.access.sets import Sets
from rootcount.kernels.llvm.writer import Value
from rootcount.kernels.loops.ir import Loop


def is_sifted(loop: Loop) -> bool:
    """Whether a loop has tests that fail often enough to make in a pass of their own."""
    return bool(loop.checks) and (loop.far or (loop.depth > 1 and not loop.domain.rows))


class Sieve:
    def __init__(self, sets: Sets, loop: Loop) -> None:
        self.sets, self.loop, self.function = sets, loop, sets.function
        #: A vertex is listed by its position in one of the graph's rows, or else by its number and
        #: perhaps the arc to it.
        self._by_position = loop.reads_arc and loop.far and len(loop.domain.rows) == 1
        self._length = 1 + (loop.reads_arc and not self._by_position)
        is_long = loop.far and not loop.domain.rows  # or else it is within one row
        self._entries = sets.memory.allocate("scratch", "i32", 32 * self._length, is_long)
        self.size = self.function.variable(self.function.constant(0))

    def keep_if(self, conditions: Sequence[Value]) -> None:
        """Emit code that lists the loop's current vertex if all the conditions hold."""
        cursor = self.sets.cursors[self.loop]
        entry = self._entries.after(self.size.get() * self._length)
        listed = cursor.position if self._by_position else cursor.number
        assert listed is not None
        entry[0] = listed
        if self._length > 1:
            assert cursor.arc is not None
            entry[1] = cursor.arc()
        self.size.add(reduce(Value.__and__, conditions).to("i64"))

    @contextmanager
    def kept(self) -> Iterator[None]:
        graph = self.sets.graph
        with self.function.range(0, self.size.get()) as index:
            entry = self._entries.after(index * self._length)
            if self._by_position:
                self.sets.cursor(
                    self.loop, graph["items"][entry[0]], lambda: graph["arcs"][entry[0]]
                )
            else:
                self.sets.cursor(self.loop, entry[0], lambda: entry[1])
            yield
