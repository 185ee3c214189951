"""Turn rows of the tables into counts."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.ranked import Indices
from rootcount.kernels.program import Program
from rootcount.kernels.support import BLOCK_ROWS
from rootcount.plan.recipe import Operand
from rootcount.run.stages import Tables
from rootcount.run.threads import Threads
from rootcount.run.workspace import Words, native

#: Rows that a thread takes at once: few enough that an interrupt is soon heard.
_SHARE = 200 * BLOCK_ROWS


class Solved(NamedTuple):
    #: Rows by columns, in Fortran order.
    table: NDArray[np.int64]
    #: The columns that pass int64, as Python integers.
    wide: dict[int, NDArray[np.object_]]


def _integers(words: Words) -> NDArray[np.object_]:
    total = np.zeros(len(words), object)
    for i in range(words.shape[1]):
        total += words[:, i].astype(object) << 64 * i
    return total


def solve(
    program: Program,
    tables: Tables,
    count: int,
    locate: Callable[[Operand], Indices],
    threads: Threads,
) -> Solved:
    """Solve `count` rows. `locate` gives, for each of them, its row in an operand's table."""
    indices: dict[object, Indices] = {}
    lanes = []
    for operand in program.operands:
        own = operand.table if operand.table in tables.tuples else None
        place = (program.tables[operand.table].kind, own, operand.at)
        if place not in indices:
            indices[place] = np.ascontiguousarray(locate(operand), np.int32)
        start = tables.values[operand.table].ctypes.data + operand.lane * program.limbs * 8
        lanes.append((start, indices[place].ctypes.data))
    sources = np.array(lanes, np.int64).reshape(-1, 2)
    code = np.array(program.code, np.int32)
    numbers = np.frombuffer(bytes.fromhex(program.numbers), np.uint64)
    out = np.empty((program.columns, count, program.limbs), np.uint64)

    def work(thread: int, starts: Iterator[int]) -> None:
        registers = np.zeros((program.registers, BLOCK_ROWS, program.limbs), np.uint64)
        for start in starts:
            rows = start, min(start + _SHARE, count), count
            native(program.helpers["solve"], code, numbers, sources, registers, out, *rows)

    threads.share(range(0, count, _SHARE), work)
    table = np.ascontiguousarray(out[:, :, 0]).view(np.int64)
    if program.limbs == 1:
        return Solved(table.T, {})
    wide = (j for j, column in enumerate(out) if column[:, 1:].any() or (table[j] < 0).any())
    return Solved(table.T, {j: _integers(out[j]) for j in wide})
