"""Emit a nest's keyed tables: scratch sums by vertex, cleared when a loop's body ends.

The tables that one path of loops fills lie side by side.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from rootcount.kernels.access.memory import Memory
from rootcount.kernels.access.strips import Strips
from rootcount.kernels.contract.frame import STRIP
from rootcount.kernels.llvm.writer import Array, Value, width
from rootcount.kernels.loops import ir

#: This many rows in a run take as long to clear as one on its own.
_CLEARED_AT_ONCE = 8


class _SparseRows(ABC):
    """A keyed table of which few rows are used. The first pass records their keys for clearing."""

    def __init__(self, memory: Memory, length: int, number: str, far: bool) -> None:
        self.function, self._length, self._is_visited = memory.function, length, False
        self._entries = memory.allocate("zeros", number, width(number) * length, far)
        self._keys = memory.allocate("scratch", "i32", 32, far)
        self._size = self.function.variable(self.function.constant(0))

    def row(self, key: Value) -> Array:
        return self._entries.after(key * self._length)

    def visit(self, key: Value) -> None:
        if not self._is_visited:
            self._is_visited = True
            self._note(key)

    @abstractmethod
    def _note(self, key: Value) -> None: ...

    @contextmanager
    def keys(self) -> Iterator[Value]:
        with self.function.range(0, self._size.get()) as index:
            yield self._keys[index]

    def clear(self) -> None:
        with self.keys() as key:
            row = self.row(key)
            for place in range(self._length):
                row[place] = 0


class ListedRows(_SparseRows):
    """A keyed table that lists each used key once, for a loop to walk. Lane 0 counts visits."""

    def __init__(self, memory: Memory, tables: list[ir.Keyed], number: str) -> None:
        weighted = [table for table in tables if not isinstance(table.inputs[0], ir.One)]
        super().__init__(memory, len(weighted) + 1, number, tables[0].site.far)
        #: The place of each table in a row, but for one that only counts the visits.
        self.places = {table: place for place, table in enumerate(weighted, 1)}

    def _note(self, key: Value) -> None:
        """Append the key if it is new, without a branch: the branch would be unpredictable."""
        row = self.row(key)
        visits = row[0]
        self._keys[self._size.get()] = key
        self._size.add(visits.equals(0).to("i64"))
        row[0] = visits + 1


class LoggedRows(_SparseRows):
    """A keyed table whose keys no loop walks. They are logged, with repeats, only for clearing."""

    def __init__(self, memory: Memory, tables: list[ir.Keyed], number: str, count: Value) -> None:
        """Allocate `count` rows, with a lane for each of `tables`."""
        super().__init__(memory, len(tables), number, tables[0].site.far)
        self.places, self._count = {table: place for place, table in enumerate(tables)}, count

    def _note(self, key: Value) -> None:
        self._keys[self._size.get().least(self._count)] = key
        self._size.add(1)

    def clear(self) -> None:
        function, few = self.function, self._size.get() * _CLEARED_AT_ONCE < self._count
        with function.when(few):
            super().clear()
        with function.when(few ^ 1):
            row_bytes = self._length * width(self._entries.type) // 8
            function.clear(self._entries.pointer, self._count * row_bytes)


class DenseRows:
    """A small keyed table over the anchor's neighbours, laid out in strips and cleared whole."""

    def __init__(self, memory: Memory, tables: list[ir.Keyed], number: str, count: Value) -> None:
        self.function, self._count = memory.function, count
        self.places = {table: lane * STRIP for lane, table in enumerate(tables)}
        cells = memory.allocate("zeros", number, width(number) * len(tables), far=False)
        self._strips = Strips(cells, len(tables))
        self.row = self._strips.row

    def vector(self, table: ir.Keyed, start: Value) -> Array:
        return self._strips.vector(start, self.places[table] // STRIP)

    def clear(self) -> None:
        self.function.clear(self._strips.cells.pointer, self._strips.bytes(self._count))


KeyedRows = ListedRows | LoggedRows | DenseRows
