"""Collect counts at tuples of roots from the kernels' hash table."""

from collections.abc import Callable

import numpy as np

from rootcount.graph.ranked import Indices
from rootcount.kernels.frame import State
from rootcount.kernels.program import Program
from rootcount.kernels.tuples import key_length
from rootcount.run.memory import require
from rootcount.run.workspace import Words, Workspace

_FIRST_LIMIT = 1 << 12
#: Past this size the table leaves the cache, so a range is halved before the table is grown.
_ROOMY_LIMIT = 1 << 18
#: Collecting, sorting and solving each hold a copy of the tuples.
_COPIES = 6


class TupleSums:
    """The anchor is a tuple's first root, so no tuple is found in two ranges."""

    def __init__(self, program: Program) -> None:
        self.program, self.length = program, key_length(program.tables)
        self.parts: list[tuple[Indices, Words]] = []

    def collect(self, workspace: Workspace, run: Callable[[range], None], anchors: range) -> None:
        waiting, limit = [anchors], max(int(workspace.state[State.TUPLE_LIMIT]), _FIRST_LIMIT)
        while waiting:
            anchors = waiting.pop()
            rows = sum(len(keys) for keys, _ in self.parts) + limit
            entry_bytes = 4 * self.length + 8 * self.program.limbs
            require(rows * entry_bytes * _COPIES, f"a table of more than {rows // 4:,} tuples")
            keys = np.zeros((2 * limit, self.length), np.int32)
            sums = np.zeros((2 * limit, self.program.limbs), np.uint64)
            workspace.replace(tuples=keys, sums=sums)
            workspace.state[[State.TUPLE_LIMIT, State.TUPLES]] = limit, 0
            run(anchors)
            if workspace.state[State.TUPLES] <= limit:
                used = np.flatnonzero(keys[:, 0])
                self.parts.append((keys[used], sums[used]))
                continue
            workspace.wipe()
            if limit >= _ROOMY_LIMIT and len(anchors) > 1:
                waiting += [anchors[: len(anchors) // 2], anchors[len(anchors) // 2 :]]
            else:
                waiting.append(anchors)
                limit *= 4

    def table(self, number: int) -> tuple[Indices, Words]:
        """The tuples of one table, and its values with the last row of zeros."""
        roots = self.program.tables[number].roots
        tuples, values = [np.zeros((0, roots), np.int32)], []
        for keys, sums in self.parts:
            own = keys[:, 0] == number + 1
            tuples.append(keys[own, 1 : 1 + roots])
            values.append(sums[own])
        values.append(np.zeros((1, self.program.limbs), np.uint64))
        return np.concatenate(tuples), np.concatenate(values)[:, None, :]
