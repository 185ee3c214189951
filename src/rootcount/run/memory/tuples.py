"""Collect counts at tuples of roots from the kernels' hash table."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.access.tuples import key_length
from rootcount.kernels.contract.frame import State
from rootcount.kernels.contract.program import BaseProgram
from rootcount.run.memory.sums import record_type
from rootcount.run.memory.workspace import Workspace
from rootcount.system.memory import Budget

_FIRST_LIMIT = 1 << 10
#: Past this size the table leaves the cache, so a range is halved before the table is grown.
_ROOMY_LIMIT = 1 << 18

REMEDY = "use fewer roots, or roots that are closer together"


def bytes_per_tuple(program: BaseProgram) -> int:
    """Collecting, sorting and solving each hold a copy of the tuples, some of them in 64 bits."""
    return 24 * (key_length(program.tables) - 1) + 2 * program.cell + 16


class Collector:
    """Runs the kernels of a stage of tuples, on any number of threads, within one budget."""

    def __init__(self, program: BaseProgram, budget: Budget, taken: int) -> None:
        """`taken` bytes of the budget are in use for other things."""
        self.program, self.budget, self.taken = program, budget, taken
        self._found: list[int] = []

    def require(self, tuples: int, qualifier: str, besides: int = 0) -> None:
        count = self.taken + tuples * bytes_per_tuple(self.program) + besides
        self.budget.require(count, f"a table of {qualifier} {tuples:,} tuples", REMEDY)

    def require_about(self, tuples: int) -> None:
        """The same for a guess, which must be too large by more than its error."""
        if not self.budget.holds(self.taken + tuples * bytes_per_tuple(self.program) // 2):
            self.require(tuples, "about")

    def admit(self, tuples: int) -> None:
        """Count tuples that will be kept."""
        self._found.append(tuples)
        self.require(sum(self._found), "at least")

    def forget(self) -> None:
        """The tuples so far were not kept."""
        self._found.clear()

    def collect(
        self, workspace: Workspace, run: Callable[[range], None], anchors: range
    ) -> Iterator[tuple[int, NDArray[np.void]]]:
        """Yield tables' numbers, each with some of its records."""
        length, words = key_length(self.program.tables), self.program.cell // 4
        waiting, limit = [anchors], max(int(workspace.state[State.TUPLE_LIMIT]), _FIRST_LIMIT)
        while waiting:
            anchors = waiting.pop()
            keys = np.zeros((2 * limit, length), np.int32)
            sums = np.zeros((2 * limit, words), np.uint32)
            workspace.replace(tuples=keys, sums=sums)
            workspace.state[[State.TUPLE_LIMIT, State.TUPLES]] = limit, 0
            run(anchors)
            found = int(workspace.state[State.TUPLES])
            if found <= limit:
                self.admit(found)
                yield from self._records(keys, sums)
                continue
            workspace.wipe()
            if limit >= _ROOMY_LIMIT and len(anchors) > 1:
                waiting += [anchors[: len(anchors) // 2], anchors[len(anchors) // 2 :]]
            else:
                self.require(sum(self._found) + limit, "more than", 2 * (keys.nbytes + sums.nbytes))
                waiting.append(anchors)
                limit *= 4

    def _records(
        self, keys: NDArray[np.int32], sums: NDArray[np.uint32]
    ) -> Iterator[tuple[int, NDArray[np.void]]]:
        used = np.flatnonzero(keys[:, 0])
        owners = keys[used, 0] - 1
        for table in np.flatnonzero(np.bincount(owners)).tolist():
            own = used[owners == table]
            records = np.empty(len(own), record_type(self.program, table))
            records["at"] = keys[own, 1 : 1 + self.program.tables[table].roots]
            records["sum"] = sums[own]
            yield table, records
