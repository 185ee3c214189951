"""Count the triangles among some vertices of a bit matrix, by a product of bit matrices.

The rows are first *squeezed*: cut down to the columns of those vertices. They are stored with
word w of eight rows side by side. One vector then holds the common neighbours of a vertex with
eight others, and needs no sum across its lanes.
"""

from collections.abc import Callable

from rootcount.kernels.access.fixed import flags_of
from rootcount.kernels.access.memory import Memory
from rootcount.kernels.access.strips import in_strips
from rootcount.kernels.contract.frame import STRIP
from rootcount.kernels.llvm.writer import Array, Value


class Triangles:
    """Emits code that counts the `vertices`, `edges` and `triangles` within the bit set `among`."""

    def __init__(
        self, memory: Memory, row: Callable[[Value], Array], among: Array, words: Value, at: bool
    ) -> None:
        """Emit the count, at each vertex too if `at`. `row` gives a vertex's `words` words."""
        self._function = function = memory.function
        #: For each of the vertices: its number in the matrix, and its triangles.
        self.numbers = memory.allocate("scratch", "i32", 32, far=False)
        self.at = memory.allocate("scratch", "i64", 64, far=False)
        self._lower = memory.allocate("scratch", "i64", 1, far=False)
        self._packed, count = memory.array("squeezed"), function.variable(function.constant(0))
        with function.range(0, words) as word, function.bits(among[word]) as bit:
            self.numbers[count.get()] = word << 6 | bit
            count.add(1)
        self.vertices, self._stride = count.get(), in_strips(count.get())
        self._squeeze(row, among, words)
        self.edges, self.triangles = self._count(at)

    def _squeeze(self, row: Callable[[Value], Array], among: Array, words: Value) -> None:
        function, stride = self._function, self._stride
        function.clear(self._packed.pointer, ((self.vertices >> 6) + 2) * stride * 8)
        used = function.variable(function.constant(0))
        with function.range(0, words) as word:
            mask, shift = among[word], used.get() & 63
            function.continue_unless(mask.differs(0))
            packed = self._packed.after((used.get() >> 6) * stride)
            with function.range(0, self.vertices) as index:
                bits = function.extract_bits(row(self.numbers[index])[word], mask)
                packed[index] |= bits << shift
                packed[index + stride] = bits >> 1 >> (shift ^ 63)
            used.add(mask.popcount())

    def _count(self, at: bool) -> tuple[Value, Value]:
        """Emit the counts of edges and triangles. Each is found at its highest vertex."""
        function, lower = self._function, self._lower
        edges, triangles = (function.variable(function.constant(0)) for _ in range(2))
        zero = function.splat(function.constant(0), STRIP)
        if at:
            function.clear(self.at.pointer, self._stride * 8)
        with function.range(0, self.vertices) as top:
            last, twice = top >> 6, function.variable(zero)
            with function.range(0, last + 1) as word:
                below = word.equals(last).choose(top.bit() - 1, -1)
                lower[word] = bits = self._packed[word * self._stride + top] & below
                edges.add(bits.popcount())
            with function.range(0, top, STRIP) as start:
                common = function.variable(zero)
                with function.range(0, last + 1) as word:
                    rows = self._packed.vector(word * self._stride + start, STRIP)[0]
                    common.add((rows & function.splat(lower[word], STRIP)).popcount())
                flags = flags_of(lower[start >> 6] >> (start & 63))
                found = flags.choose(common.get(), zero)
                twice.add(found)
                if at:
                    self.at.vector(start, STRIP).add(0, found)
            triangles.add(own := twice.get().total() >> 1)
            if at:
                self.at[top] += own
        return edges.get(), triangles.get()

    def degree(self, index: Value) -> Value:
        total = self._function.variable(self._function.constant(0))
        with self._function.range(0, (self.vertices + 63) >> 6) as word:
            total.add(self._packed[word * self._stride + index].popcount())
        return total.get()
