"""Run a compiled program's kernels on a graph.

A `Runner` holds what all threads share: the program, the ranked graph and the sizes of the memory.
A `RunnerThread` holds one thread's memory, and binds kernels to tables. Whole runs, tiny graphs,
lists of copies, dry runs, a cluster's workers and the graphs around hubs all go through these two.
"""

from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import Ranked
from rootcount.kernels.contract.program import CompiledKernel, HubKernel, Kernel, Program
from rootcount.run.memory.native import native
from rootcount.run.memory.pages import address_of
from rootcount.run.memory.tables import table_bytes
from rootcount.run.memory.workspace import Workspace, WorkspaceLayout
from rootcount.run.runner.base import BaseRunner, Run, Tables
from rootcount.run.runner.hubs import AROUND_A_HUB, LEAST_DEGREE, hub_count
from rootcount.run.runner.ranking import rank, ranking_bytes
from rootcount.run.runner.surroundings import Cutter, OuterRows

#: The degrees, row numbers and temporary arrays of a graph around a hub take at most so much.
_VERTEX_BYTES, _EDGE_BYTES = 100, 80


class Runner(BaseRunner):
    program: Program

    def __init__(self, program: Program, ranked: Ranked) -> None:
        self.program, self.ranked = program, ranked
        self.n, self.m = ranked.n, len(ranked.items) // 2
        #: The anchors that are hubs, and the graph without them.
        self.hubs = range(self.n - ranked.hubs, self.n)
        self.light = ranked.without_hubs() if ranked.hubs else None
        self.layouts = [WorkspaceLayout.of(program, ranked)]
        if self.light:
            self.layouts.append(WorkspaceLayout.of(program, self.light, is_sorted=False))

    @classmethod
    def of(cls, program: Program, graph: Graph, degrees: Degrees, hubs: int = 0) -> "Runner":
        return cls(program, rank(graph, degrees, program, hubs))

    def thread(self, stop: NDArray[np.uint8]) -> "RunnerThread":
        return RunnerThread(self, stop)

    def thread_bytes(self) -> int:
        own = sum(layout.size for layout in self.layouts)
        if not self.hubs:
            return own
        cutter, most = Cutter(self.ranked, self.program), 0
        for kernel in self.program.hub_kernels:
            graphs = (cutter.around(hub, kernel.extent).graph for hub in self.hubs)
            n, m = np.max([(graph.n, graph.m) for graph in graphs], axis=0).tolist()
            top = min(int(self.ranked.degrees[-2:].min()), n)
            most = max(most, _bytes_around(kernel.program, n, m, top))
        return own + Cutter.bytes(self.n, self.m) + most


def _bytes_around(program: Program, n: int, m: int, top: int) -> int:
    """An upper bound on a program's bytes in a graph of this size and this top degree."""
    ranked, ranking = ranking_bytes(n, m, program)
    workspace = WorkspaceLayout.at_most(program, n, m, top).size
    own = sum(table_bytes(program, n, m)) + ranking + workspace
    own += _VERTEX_BYTES * n + (_EDGE_BYTES + 2 * program.cell) * m
    if top < LEAST_DEGREE or not program.hub_kernels:
        return own
    deeper = max(_bytes_around(kernel.program, n, m, top) for kernel in program.hub_kernels)
    return own + ranked + workspace + Cutter.bytes(n, m) + deeper


class RunnerThread:
    def __init__(self, runner: Runner, stop: NDArray[np.uint8]) -> None:
        self.runner, self.stop = runner, stop
        self.workspace = Workspace(runner.layouts[0], runner.ranked, stop)
        self._light = self.workspace
        if runner.light:
            self._light = Workspace(runner.layouts[1], runner.light, stop)

    @cached_property
    def cutter(self) -> Cutter:
        return Cutter(self.runner.ranked, self.runner.program)

    def bind(self, kernels: Sequence[Kernel], tables: Tables) -> Run:
        compiled = [kernel for kernel in kernels if isinstance(kernel, CompiledKernel)]
        runs: list[Run] = [
            partial(self._around_hubs, k, tables) for k in kernels if isinstance(k, HubKernel)
        ]
        for workspace, light in (self.workspace, False), (self._light, True):
            if own := [kernel for kernel in compiled if kernel.light is light]:
                runs.append(workspace.bind(own, tables))
        return _in_turn(runs)

    def bind_all(self, tables: Tables) -> Run:
        """Make a function that runs every stage in turn. It must be given all the anchors."""
        return _in_turn([self.bind(stage, tables) for stage in self.runner.program.stages if stage])

    def _around_hubs(self, kernel: HubKernel, tables: Tables, anchors: range) -> None:
        for hub in range(max(anchors.start, self.runner.hubs.start), anchors.stop):
            if not self.stop[0]:
                AroundHub(self, hub, kernel, tables).count()


def _in_turn(runs: Sequence[Run]) -> Run:
    def run(anchors: range) -> None:
        for each in runs:
            each(anchors)

    return runs[0] if len(runs) == 1 else run


class AroundHub:
    """One run of a hub kernel's inner program, in the graph around a single hub."""

    def __init__(self, outer: RunnerThread, hub: int, kernel: HubKernel, tables: Tables) -> None:
        """Extract the graph around `hub`, and copy in its inputs from the `outer` run's tables."""
        self._kernel, self._outer_tables, program = kernel, tables, kernel.program
        around, whole = outer.cutter.around(hub, kernel.extent), outer.runner
        self.degrees = Degrees(around.graph)
        hubs = hub_count(around.graph, self.degrees, program.split_order, slowness=AROUND_A_HUB)
        self.runner = Runner.of(program, around.graph, self.degrees, hubs)
        self.thread, self.tables = self.runner.thread(outer.stop), self.runner.zero_tables()
        self._rows = OuterRows(whole.ranked, hub, around, self.runner.ranked)
        for (table, number), source in kernel.given:
            lane, kind = self.tables[table][:-1, number], program.tables[table].kind
            if source is None:
                self._rows.mark_neighbours(lane)
            else:
                outer_kind = whole.program.tables[source.slot.table].kind
                self._rows.copy_in(lane, kind, source, tables[source.slot.table], outer_kind)

    def count(self) -> None:
        self.thread.bind_all(self.tables)(range(self.runner.n))
        self.add_to_outer()

    def add_to_outer(self) -> None:
        program = self._kernel.program
        for number, mapping, (table, lane) in self._kernel.sums:
            kind, lanes, _ = program.tables[table]
            total, rows = self._outer_tables[number], self._rows.of(kind, mapping)
            part = address_of(self.tables[table]) + lane * program.cell
            native(self._kernel.adder, total, rows, total.shape[1], part, lanes, len(rows))
