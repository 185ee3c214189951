"""`Sums`: the partial tables from some ranges of anchors. Sums over disjoint ranges add up."""

from collections.abc import Iterator
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.contract.program import BaseProgram, Program
from rootcount.plan.tables import Kind
from rootcount.run.memory.native import native

#: A table as arrays: its one array of words, or any number of records of tuples and their sums.
Parts = list[NDArray[Any]]

#: Bytes that are copied at once: few enough that Ctrl-C is soon handled.
_CHUNK = 1 << 22


def chunks(array: NDArray[Any], unit: int = 1) -> Iterator[NDArray[np.uint8]]:
    """Split a contiguous array into views of its bytes, each a multiple of `unit` long."""
    flat, step = array.reshape(-1).view(np.uint8), _CHUNK // unit * unit
    return (flat[start : start + step] for start in range(0, len(flat), step))


def record_type(program: BaseProgram, table: int) -> np.dtype[np.void]:
    roots = program.tables[table].roots
    return np.dtype([("at", np.int32, (roots,)), ("sum", np.uint32, (program.cell // 4,))])


class Sums:
    """Partial tables from some anchors. Dense tables add, and tables of tuples concatenate."""

    def __init__(self, program: BaseProgram, parts: dict[int, Parts]) -> None:
        self.program, self.parts = program, parts
        self.sparse = any(program.tables[number].kind is Kind.TUPLE for number in parts)

    @property
    def tuple_count(self) -> int:
        return sum(len(part) for parts in self.parts.values() for part in parts) * self.sparse

    def add(self, table: int, parts: Parts) -> None:
        if self.sparse:
            self.parts[table] += parts
        else:
            aligned = np.require(parts[0], requirements=["C", "A"])
            self._add_words(table, self.parts[table][0], aligned)

    def add_all(self, others: dict[int, Parts]) -> None:
        for table, parts in others.items():
            self.add(table, parts)

    def read(self, table: int, stream: IO[bytes]) -> None:
        """Read a saved table's bytes from a stream, and add them to this table."""
        if self.sparse:
            kind = record_type(self.program, table)
            while data := stream.read(_CHUNK // kind.itemsize * kind.itemsize):
                self.parts[table].append(np.frombuffer(data, kind))
        else:
            for chunk in chunks(self.parts[table][0], self.program.cell_of(table)):
                self._add_words(table, chunk, np.frombuffer(stream.read(len(chunk)), np.uint8))

    def _add_words(self, table: int, total: NDArray[Any], part: NDArray[Any]) -> None:
        if part.nbytes != total.nbytes:
            raise ValueError(f"cannot add {part.nbytes} bytes to a table of {total.nbytes}")
        cell = self.program.cell_of(table)
        if cell > 8:
            assert isinstance(self.program, Program)
            native(self.program.helpers["add"], total, part, total.nbytes // cell)
        else:
            words = total.reshape(-1).view(f"u{cell}")
            words += part.reshape(-1).view(words.dtype)
