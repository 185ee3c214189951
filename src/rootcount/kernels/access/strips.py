"""The memory layout that lets a vector load one lane for a strip of the anchor's neighbours."""

from typing import NamedTuple

from rootcount.kernels.contract.frame import STRIP
from rootcount.kernels.llvm.writer import Array, Value, width


def in_strips(count: Value) -> Value:
    """Round a count up to a multiple of `STRIP`."""
    return (count + (STRIP - 1)) & -STRIP


class Strips(NamedTuple):
    """An array with `lanes` numbers per neighbour, stored by strip, then lane, then neighbour."""

    cells: Array
    lanes: int

    def row(self, number: Value) -> Array:
        """The cells of the neighbour with this number. Successive lanes are `STRIP` apart."""
        if self.lanes == 1:
            return self.cells.after(number)
        return self.cells.after((number & -STRIP) * self.lanes + (number & STRIP - 1))

    def vector(self, start: Value, lane: int) -> Array:
        """One lane of the strip that begins with the neighbour `start`."""
        return self.cells.vector(start * self.lanes + lane * STRIP, STRIP)

    def bytes(self, count: Value) -> Value:
        return in_strips(count) * (self.lanes * width(self.cells.type) // 8)
