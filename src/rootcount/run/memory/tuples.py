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
    """The memory that one tuple of roots takes while it is collected, sorted and solved."""
    return 24 * (key_length(program.tables) - 1) + 2 * program.cell + 16


class Collector:
    """Runs kernels that count at tuples, and gathers their results within a memory budget."""

    def __init__(self, program: BaseProgram, budget: Budget, taken: int) -> None:
        """Set up a collector for `budget`, of which other things already use `taken` bytes."""
        self.program, self.budget, self.taken = program, budget, taken
        self._found: list[int] = []

    def require(self, tuples: int, qualifier: str, besides: int = 0) -> None:
        count = self.taken + tuples * bytes_per_tuple(self.program) + besides
        self.budget.require(count, f"a table of {qualifier} {tuples:,} tuples", REMEDY)

    def require_about(self, tuples: int) -> None:
        """Refuse an estimated number of tuples if even half of them would exceed the budget."""
        if not self.budget.holds(self.taken + tuples * bytes_per_tuple(self.program) // 2):
            self.require(tuples, "about")

    def admit(self, tuples: int) -> None:
        """Add tuples to the running total, and refuse if the total exceeds the budget."""
        self._found.append(tuples)
        self.require(sum(self._found), "at least")

    def forget(self) -> None:
        """Reset the running total, since the tuples so far were discarded."""
        self._found.clear()

    def collect(
        self, workspace: Workspace, run: Callable[[range], None], anchors: range
    ) -> Iterator[tuple[int, NDArray[np.void]]]:
        """Run the anchors, growing the hash table as needed. Yields (table number, records)."""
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
