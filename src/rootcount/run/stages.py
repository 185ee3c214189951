"""Run a program's stages, one after another, each over all anchors."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rootcount.graph.ranked import Indices, Ranked
from rootcount.kernels.program import Kernel, Program
from rootcount.plan.atoms import Kind
from rootcount.run.threads import Threads
from rootcount.run.tuples import TupleSums
from rootcount.run.workspace import Words, Workspace, empty_table, native


class Tables(NamedTuple):
    """A program's tables on one graph. A table of tuples also has the tuple of each row."""

    values: list[Words]
    tuples: dict[int, Indices]


class Run:
    def __init__(
        self,
        graph: Ranked,
        program: Program,
        ranges: Sequence[range],
        threads: Threads,
        tick: Callable[[float], None],
    ) -> None:
        """`tick` hears the fraction that is done."""
        self.program, self.ranges, self.threads, self.tick = program, ranges, threads, tick
        self.tables = Tables([empty_table(t, graph, program.limbs) for t in program.tables], {})
        self.workspaces = [Workspace(graph, program, threads.stop) for _ in ranges[: threads.count]]
        self.cost = sum(kernel.cost + 1 for stage in program.stages for kernel in stage)
        self.done = 0.0

    def fill(self) -> Tables:
        for stage in self.program.stages:
            outputs = sorted({number for kernel in stage for number in kernel.outputs})
            if any(self.program.tables[number].kind is Kind.TUPLE for number in outputs):
                self._sparse_stage(stage, outputs)
            else:
                self._dense_stage(stage, outputs)
        return self.tables

    def _counted(self, stage: Sequence[Kernel], share: Iterator[range]) -> Iterator[range]:
        step = sum(kernel.cost + 1 for kernel in stage) / self.cost / len(self.ranges)
        for anchors in share:
            yield anchors
            self.done += step
            self.tick(self.done)

    def _dense_stage(self, stage: Sequence[Kernel], outputs: Sequence[int]) -> None:
        """Each thread after the first adds to tables of its own, which are summed at the end."""
        totals = self.tables.values
        parts: list[list[Words]] = []

        def count(thread: int, share: Iterator[range]) -> None:
            own = list(totals)
            if thread:
                for table in outputs:
                    own[table] = np.zeros(totals[table].shape, np.uint64)
                parts.append(own)
            run = self.workspaces[thread].bind(stage, own)
            for anchors in self._counted(stage, share):
                run(anchors)

        def add(thread: int, share: Iterator[int]) -> None:
            for table in share:
                for part in parts:
                    size = part[table].size // self.program.limbs
                    native(self.program.helpers["add"], totals[table], part[table], size)

        self.threads.share(self.ranges, count)
        if parts:
            self.threads.share(outputs, add)

    def _sparse_stage(self, stage: Sequence[Kernel], outputs: Sequence[int]) -> None:
        sums = TupleSums(self.program)

        def count(thread: int, share: Iterator[range]) -> None:
            workspace = self.workspaces[thread]
            run = workspace.bind(stage, self.tables.values)
            for anchors in self._counted(stage, share):
                sums.collect(workspace, run, anchors)

        self.threads.share(self.ranges, count)
        for number in outputs:
            self.tables.tuples[number], self.tables.values[number] = sums.table(number)
