"""Emit a kernel's access to the plan's tables, which hold its weights and receive its counts."""

from collections.abc import Sequence

from rootcount.kernels.access.memory import entry
from rootcount.kernels.contract.frame import Target
from rootcount.kernels.llvm.writer import Array, Function, Value
from rootcount.plan.tables import Kind, Slot, Table


class Tables:
    """Emits access to table rows by vertex or arc. In a table of edges, two arcs share a row."""

    def __init__(
        self, function: Function, shapes: Sequence[Table], target: Target, handed: Sequence[int]
    ) -> None:
        """Set up access to the tables whose numbers are `handed`, in the kernel's second frame."""
        self.function, self.shapes, self.target, self.handed = function, shapes, target, handed
        self._arrays: dict[int, Array] = {}

    def type(self, slot: Slot) -> str:
        return f"i{self.target.bits_of(self.shapes[slot.table].kind)}"

    def row(self, slot: Slot, address: Value) -> Array:
        kind, lanes, _ = self.shapes[slot.table]
        if slot.table not in self._arrays:
            with self.function.setup():
                frame, place = self.function.arguments[1], self.handed.index(slot.table)
                self._arrays[slot.table] = entry(frame, place, self.type(slot))
        return self._arrays[slot.table].after(
            (address >> 1 if kind is Kind.EDGE else address) * lanes
        )

    def weight(self, slot: Slot, address: Value) -> Value:
        value = self.row(slot, address)[slot.lane]
        return value >> 1 if self.shapes[slot.table].kind is Kind.EDGE else value
