"""The interface by which threads, checkpoints and clusters run either loops or matrix products."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.contract.program import BaseProgram, Kernel
from rootcount.plan.tables import Kind
from rootcount.run.memory.sums import Sums
from rootcount.run.memory.tables import Words, zero_tables

#: Runs some kernels on a range of anchors.
Run = Callable[[range], None]
Tables = Mapping[int, Words]


class Thread(Protocol):
    """One thread's working memory, in which kernels can run."""

    def bind(self, kernels: Sequence[Kernel], tables: Tables) -> Run:
        """Make a function that runs `kernels` on some anchors. The caller keeps `tables` alive."""


class BaseRunner(ABC):
    """Runs a program on a graph of `n` vertices and `m` edges. All threads share it."""

    program: BaseProgram
    n: int
    m: int

    @abstractmethod
    def thread(self, stop: NDArray[np.uint8]) -> Thread:
        """Allocate one thread's memory. Its kernels return early once `stop[0]` is set."""

    @abstractmethod
    def thread_bytes(self) -> int:
        """The most memory that a thread takes, beside the tables that it is handed."""

    def zero_tables(self, numbers: Iterable[int] | None = None) -> dict[int, Words]:
        """Allocate zeroed tables with these numbers, or by default all the program's tables."""
        numbers = range(len(self.program.tables)) if numbers is None else numbers
        return zero_tables(self.program, self.n, self.m, numbers)

    def zero_sums(self, outputs: Iterable[int]) -> Sums:
        numbers = list(outputs)
        if any(self.program.tables[number].kind is Kind.TUPLE for number in numbers):
            return Sums(self.program, {number: [] for number in numbers})
        return Sums(self.program, {k: [table] for k, table in self.zero_tables(numbers).items()})
