"""Compute the shapes and sizes of a program's tables for a graph, and allocate them."""

from collections.abc import Iterable
from functools import lru_cache
from math import prod

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.contract.program import BaseProgram
from rootcount.plan.tables import Kind
from rootcount.run.memory.pages import returned, reused, zeros

#: A table, by row and lane. The last axis holds an integer's 32-bit words, the lowest first.
Words = NDArray[np.uint32]


def _rows(n: int, m: int) -> dict[Kind, int]:
    """The number of rows of each kind of table, with a last row of zeros for missing tuples."""
    return {
        Kind.ARC: 2 * m + 1,
        Kind.EDGE: m + 1,
        Kind.VERTEX: n + 1,
        Kind.TOTAL: 2,
        Kind.TUPLE: 1,
        Kind.LIST: 0,
        Kind.MATRIX: n * n,
    }


@lru_cache(maxsize=256)
def _row_shapes(program: BaseProgram) -> list[tuple[Kind, int, int]]:
    """For each table: its kind, its number of lanes, and the 32-bit words of one integer."""
    return [(t.kind, t.lanes, program.cell_of(k) // 4) for k, t in enumerate(program.tables)]


def table_shapes(
    program: BaseProgram, n: int, m: int, numbers: Iterable[int]
) -> dict[int, tuple[int, int, int]]:
    rows, shapes = _rows(n, m), _row_shapes(program)
    return {k: (rows[shapes[k][0]], *shapes[k][1:]) for k in numbers}


def table_bytes(program: BaseProgram, n: int, m: int) -> list[int]:
    rows = _rows(n, m)
    return [4 * rows[kind] * lanes * words for kind, lanes, words in _row_shapes(program)]


def zero_tables(program: BaseProgram, n: int, m: int, numbers: Iterable[int]) -> dict[int, Words]:
    shapes = table_shapes(program, n, m, numbers)
    # A table that the solve does not read shares no block with one that it does.
    solved, tables = program.later[-1], dict[int, Words]()
    for is_read, allocate in (True, reused), (False, returned):
        own = [number for number in shapes if (number in solved) is is_read]
        spans = zeros([4 * prod(shapes[number]) for number in own], allocate)
        tables |= {k: span.array(np.uint32, *shapes[k]) for k, span in zip(own, spans, strict=True)}
    return {number: tables[number] for number in shapes}
