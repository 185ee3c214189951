"""Fit a run into a memory budget, by choosing its passes over the anchors and its block size.

With room to spare there is one pass for each stage. With less, a stage's kernels run in groups,
so that the threads hold copies of fewer tables; then finished tables are parked on disk; and then
fewer threads run.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rootcount.graph.graph import Graph
from rootcount.kernels.contract.program import Kernel
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.run.memory.shares import solving_bytes
from rootcount.run.memory.tables import table_bytes
from rootcount.run.options import Consumer
from rootcount.run.runner.base import BaseRunner
from rootcount.run.runner.ranking import ranking_bytes
from rootcount.run.runner.runner import Runner
from rootcount.system.memory import Budget

#: How often a block of rows may be halved to make it fit.
_HALVINGS = 11
#: The most rows in a block, since locating them can take more memory than their counts.
_MOST_LOCATED = 1 << 20

_REMEDY = "count fewer or smaller patterns, or at fewer roots"


class AnchorPass(NamedTuple):
    """One pass over all anchors, in which some kernels of a stage run together."""

    kernels: tuple[Kernel, ...]
    threads: int
    #: The tables that a later pass or the solve reads.
    needed: frozenset[int]


class MemoryPlan(NamedTuple):
    passes: tuple[AnchorPass, ...]
    #: The bytes of tables that wait in a temporary file. If none, all stay in memory.
    parked: int
    #: The rows that are solved at once.
    block: int
    #: The most bytes in use at one time, and those in use beside the tuples, if there are any.
    peak: int
    beside_tuples: int


def outputs_of(kernels: Iterable[Kernel]) -> list[int]:
    return sorted({number for kernel in kernels for number in kernel.outputs})


def inputs_of(kernels: Iterable[Kernel]) -> set[int]:
    return {n for kernel in kernels for n in kernel.tables if n not in kernel.outputs}


def jobs_of(kernels: Iterable[Kernel]) -> list[tuple[Kernel, ...]]:
    """Split kernels into the smallest groups that share no output table, and so can run apart."""
    jobs: list[tuple[Kernel, ...]] = []
    for kernel in kernels:
        joined = [job for job in jobs if set(kernel.outputs).intersection(outputs_of(job))]
        jobs = [job for job in jobs if job not in joined]
        jobs.append((*(other for job in joined for other in job), kernel))
    return jobs


def row_count(graph: Graph, query: Query) -> int:
    """The number of rows in the result, or 0 for tuples, whose number is not known beforehand."""
    arcs = graph.m if query.per_edge else 2 * graph.m
    return {Kind.TOTAL: 1, Kind.VERTEX: graph.n, Kind.ARC: arcs, Kind.TUPLE: 0}[query.kind]


class Passes:
    """Groups each stage's kernels into passes that fit the budget, beside `fixed` bytes."""

    def __init__(self, runner: BaseRunner, budget: Budget, threads: int, fixed: int) -> None:
        self.program = program = runner.program
        self.budget, self.threads, self.fixed = budget, threads, fixed
        self.sizes, self.workspace = table_bytes(program, runner.n, runner.m), runner.thread_bytes()
        self.later = program.later

    def size(self, tables: Iterable[int]) -> int:
        return sum(map(self.sizes.__getitem__, tables))

    def passes(self, parks: bool) -> Iterator[tuple[AnchorPass, int]]:
        """Yield each pass with its peak bytes. One that cannot fit the budget gets one thread."""
        live = set(range(len(self.sizes))).difference(outputs_of(self.program.kernels))

        def need(kernels: Sequence[Kernel], threads: int) -> int:
            own = self.size(outputs_of(kernels)) + self.workspace
            return self.fixed + self.size(inputs_of(kernels) if parks else live) + threads * own

        def fits(kernels: Sequence[Kernel], threads: int = self.threads) -> bool:
            return self.budget.holds(need(kernels, threads))

        for stage, later in zip(self.program.stages, self.later, strict=False):
            # Tuples have one hash table, and one budget, for the whole stage.
            sparse = any(self.program.tables[n].kind is Kind.TUPLE for n in outputs_of(stage))
            jobs = [stage] if sparse or fits(stage) else jobs_of(stage)
            while jobs:
                group = jobs.pop(0)
                while jobs and fits(group + jobs[0]):
                    group += jobs.pop(0)
                threads = next((t for t in range(self.threads, 1, -1) if fits(group, t)), 1)
                needed = later | inputs_of(kernel for job in jobs for kernel in job)
                yield AnchorPass(group, threads, needed), need(group, threads)
                live = live.union(outputs_of(group)) & needed


def fit(
    graph: Graph, query: Query, runner: Runner, budget: Budget, threads: int, consumer: Consumer
) -> MemoryPlan:
    """Choose the fastest memory plan that fits the budget. Raises `LimitError` if none does."""
    program = runner.program
    # A budget for the whole process has measured the ranked graph with everything else.
    fixed = 0 if consumer.whole_process else ranking_bytes(graph.n, graph.m, program)[0]
    grouping = Passes(runner, budget, threads, fixed)
    rows, columns, operands = row_count(graph, query), program.columns, grouping.later[-1]

    most_rows = consumer.most_cells // columns
    if not consumer.streams:
        most_rows = min(most_rows, _MOST_LOCATED)

    def solving(block: int, parks: bool) -> int:
        tables = grouping.size(operands)
        if parks and query.kind is not Kind.TUPLE:
            # One table is mapped at a time, while the rows of a block are copied out of it.
            tables = max(map(grouping.sizes.__getitem__, operands), default=0)
        blocks = -(-rows // block)
        # A writer still holds one block while the next is solved.
        cells = min(2 * block, rows) * columns if consumer.streams else rows * columns
        writing = (
            consumer.per_cell * min(block, rows) * columns + consumer.per_chunk * blocks * columns
        )
        work = solving_bytes(program, min(block, rows), threads, parks)
        return fixed + tables + work + 8 * cells + consumer.fixed + writing

    def candidates() -> Iterator[MemoryPlan]:
        for parks in (False, True):
            needs = []
            for halvings in range(_HALVINGS + 1):
                block = max(most_rows >> halvings, 1)
                needs.append((solving(block, parks), block))
                if budget.holds(needs[-1][0]):
                    break
            last, block = min(needs)
            passes = list(grouping.passes(parks))
            parked = grouping.size(frozenset().union(*grouping.later)) if parks else 0
            peak = max([last, *(need for _, need in passes)])
            yield MemoryPlan(tuple(each for each, _ in passes), parked, block, peak, last)

    tried = []
    for candidate in candidates():
        has_all_threads = all(each.threads == threads for each in candidate.passes)
        if budget.holds(candidate.peak) and has_all_threads:
            return candidate
        tried.append(candidate)
    remedy = _REMEDY
    if not consumer.streams and query.kind in (Kind.VERTEX, Kind.ARC):
        remedy += "; the commands census, count and cycles also need less with -o FILE.parquet"
    what = f"a result of {rows:,} x {columns:,} counts" if rows > 1 else "counting"
    budget.require(min(candidate.peak for candidate in tried), what, remedy)
    fitting = (candidate for candidate in tried if budget.holds(candidate.peak))
    return max(
        fitting, key=lambda candidate: min([threads, *(p.threads for p in candidate.passes)])
    )
