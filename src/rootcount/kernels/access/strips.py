"""Numbers for each of the anchor's neighbours, laid out for vectors."""

from typing import NamedTuple

from rootcount.kernels.contract.frame import STRIP
from rootcount.kernels.llvm.writer import Array, Value, width


def in_strips(count: Value) -> Value:
    """The count, rounded up to whole strips."""
    return (count + (STRIP - 1)) & -STRIP


class Strips(NamedTuple):
    """A strip has a vector for each lane, and they lie together."""

    cells: Array
    lanes: int

    def row(self, number: Value) -> Array:
        """One neighbour's cells. Those of successive lanes are `STRIP` apart."""
        if self.lanes == 1:
            return self.cells.after(number)
        return self.cells.after((number & -STRIP) * self.lanes + (number & STRIP - 1))

    def vector(self, start: Value, lane: int) -> Array:
        """One lane of the strip that begins with the neighbour `start`."""
        return self.cells.vector(start * self.lanes + lane * STRIP, STRIP)

    def bytes(self, count: Value) -> Value:
        return in_strips(count) * (self.lanes * width(self.cells.type) // 8)
