"""Turn rows of the tables into counts."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.ranked import Indices
from rootcount.kernels.program import Program
from rootcount.kernels.support import BLOCK_ROWS
from rootcount.plan.atoms import Kind
from rootcount.plan.recipe import Operand
from rootcount.run.pages import aligned_zeros
from rootcount.run.store import Store
from rootcount.run.threads import Threads
from rootcount.run.workspace import Words, native

#: Cells that a thread takes at once: few enough that an interrupt is soon heard.
_SHARE_CELLS = 1 << 18


class Solved(NamedTuple):
    #: Rows by columns, in Fortran order.
    table: NDArray[np.int64]
    #: The columns that pass int64, as Python integers.
    wide: dict[int, NDArray[np.object_]]


def _place(program: Program, operand: Operand) -> object:
    """Operands with the same place have the same rows."""
    kind = program.tables[operand.table].kind
    return kind, operand.table if kind is Kind.TUPLE else None, operand.at


def _share(program: Program) -> int:
    return max(_SHARE_CELLS // program.columns // BLOCK_ROWS, 1) * BLOCK_ROWS


def solving_bytes(program: Program, rows: int, threads: int, parked: bool) -> int:
    """What solving `rows` rows takes, beside the tables and the result."""
    words = BLOCK_ROWS * program.registers * threads
    if program.limbs > 1:
        words += min(rows, _share(program) * threads) * program.columns
    if parked:
        copied = {(operand.table, operand.at) for operand in program.operands}
        words += rows * sum(program.tables[table].lanes for table, _ in copied)
    return 8 * program.limbs * words + 32 * rows


def _integers(words: Words) -> NDArray[np.object_]:
    total = np.zeros(len(words), object)
    for i in range(words.shape[1]):
        total += words[:, i].astype(object) << 64 * i
    return total


class Solver:
    """Solves one block of rows after another into a table of `count` rows."""

    def __init__(self, program: Program, count: int) -> None:
        self.program = program
        self._code = np.array(program.code, np.int32)
        self._numbers = np.frombuffer(bytes.fromhex(program.numbers), np.uint64)
        self._table = np.empty((program.columns, count), np.int64)
        #: The counts past int64: their column, their rows and their values.
        self._wide: list[tuple[int, NDArray[np.intp], NDArray[np.object_]]] = []

    def solve(
        self, rows: range, store: Store, locate: Callable[[Operand], Indices], threads: Threads
    ) -> None:
        """`locate` gives, for each of the `rows`, its row in an operand's table."""
        program, share = self.program, min(_share(self.program), len(rows))
        found: dict[object, Indices] = {}
        arrays: dict[object, tuple[int, int, Words, Indices]] = {}
        lanes = []
        for operand in program.operands:
            if (operand.table, operand.at) not in arrays:
                if (place := _place(program, operand)) not in found:
                    found[place] = np.ascontiguousarray(locate(operand), np.int32)
                table, indices = store[operand.table], found[place]
                if operand.table in store.parked:
                    table, indices = table.take(indices, 0), np.arange(len(rows), dtype=np.int32)
                addresses = table.ctypes.data, indices.ctypes.data
                arrays[operand.table, operand.at] = *addresses, table, indices
            table_at, indices_at, _, _ = arrays[operand.table, operand.at]
            lanes.append((table_at + operand.lane * program.limbs * 8, indices_at))
        sources = np.array(lanes, np.int64).reshape(-1, 2)

        def work(thread: int, starts: Iterator[int]) -> None:
            registers = aligned_zeros((program.registers, BLOCK_ROWS, program.limbs), np.uint64)
            for start in starts:
                own = rows[start : start + share]
                self._run(sources + np.array([0, 4 * start]), registers, own)

        if share == len(rows):
            work(0, iter([0]))  # quicker than handing it to a thread
        else:
            threads.share(range(0, len(rows), share), work)

    def _run(self, sources: NDArray[np.int64], registers: Words, rows: range) -> None:
        program, table = self.program, self._table[:, rows.start : rows.stop]
        call = program.helpers["solve"], self._code, self._numbers, sources, registers
        if program.limbs == 1:
            native(*call, table, 0, len(rows), self._table.shape[1])
            # No count reaches the sign bit, while a division that was not exact soon would.
            if table.min() < 0:
                raise ArithmeticError("a count failed its own check; please report this as a bug")
            return
        out = np.empty((*table.shape, program.limbs), np.uint64)
        native(*call, out, 0, len(rows), len(rows))
        table[:] = out[:, :, 0].view(np.int64)
        wide = table < 0
        for limb in range(1, program.limbs):
            wide |= out[:, :, limb] != 0
        for j in np.flatnonzero(wide.any(axis=1)).tolist():
            self._wide.append((j, np.flatnonzero(wide[j]) + rows.start, _integers(out[j, wide[j]])))

    def result(self) -> Solved:
        wide = {j: self._table[j].astype(object) for j in sorted({j for j, _, _ in self._wide})}
        for j, rows, values in self._wide:
            wide[j][rows] = values
        return Solved(self._table.T, wide)
