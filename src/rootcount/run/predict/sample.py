"""Time a sample of the anchors, to predict a run.

No loop of a kernel depends on the value of a count, so one array stands in for all counted tables.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import prod
from time import perf_counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.contract.program import Kernel
from rootcount.plan.recipe import Operand
from rootcount.plan.tables import Kind
from rootcount.plan.terms.expansion import Expansion
from rootcount.plan.terms.visits import is_direct
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.store import Store
from rootcount.run.memory.sums import chunks
from rootcount.run.memory.tables import table_bytes, table_shapes
from rootcount.run.options import Consumer, Settings
from rootcount.run.predict.probing import paths_visited
from rootcount.run.predict.timing import FILLER, Floats, Timing
from rootcount.run.prepare.passes import row_count
from rootcount.run.prepare.work import Work
from rootcount.run.solve.solver import Solver

#: Cells that are solved to time the solve.
_TRIAL_CELLS = 1 << 20
#: Sorting and finding one tuple.
_TUPLE_SECONDS = 4e-7
#: Visiting one path, at the least.
_PATH_SECONDS = 1e-9


class Sample(NamedTuple):
    kernels: dict[Kernel, int]
    #: The first anchor of each slice, and then the number of anchors.
    ends: NDArray[np.int64]
    #: For each of the `ends` and each kernel, the seconds that the anchors before it take, when
    #: they are shared among the threads.
    reached: Floats
    #: The seconds of solving and writing.
    delivering: float
    #: The seconds that more threads do not shorten: the memory's first use, and a long anchor.
    overhead: float
    #: The tuples in all tables, and the rows of the result.
    tuples: int
    rows: int
    #: Whether an anchor was too slow to be timed to its end.
    cut_short: bool
    threads: int

    @property
    def seconds(self) -> float:
        return float(self.reached[-1].sum()) + self.delivering

    def counting(self, kernels: Sequence[Kernel], anchors: range) -> float:
        curve = self.reached[:, [self.kernels[kernel] for kernel in kernels]].sum(axis=1)
        start, stop = np.interp([anchors.start, anchors.stop], self.ends, curve)
        return float(stop - start)


def _solving_seconds(work: Work, rows: int) -> float:
    """Estimate the seconds to solve `rows` rows on one thread, by timing a few."""
    trial = min(rows, max(_TRIAL_CELLS // work.program.columns, 1), work.memory_plan.block)
    if not trial:
        return 0.0
    store, indices = Store(None), np.zeros(trial, np.int32)
    zeros = np.zeros(max([1, *(t.lanes for t in work.program.tables)]) * work.program.cell, "u4")
    store.hold(dict.fromkeys(range(len(work.program.tables)), zeros))
    # These are no graph's tables. Zero coefficients keep the results from being wide.
    recipe, narrow = work.program.recipe, work.program.narrow_recipe
    program = replace(
        work.program,
        recipe=recipe._replace(numbers=bytes(len(recipe.numbers))),
        narrow_recipe=narrow and narrow._replace(numbers=bytes(len(narrow.numbers))),
    )
    heavy = work.heavy(range(rows))
    heavy = None if heavy is None else np.arange(len(heavy) * trial // rows)
    with Threads(1) as threads:
        start, solver = perf_counter(), Solver(program, trial, work.shifts)
        with suppress(ArithmeticError):  # they may be negative, which is found at the end
            solver.solve(range(trial), store, lambda table, at: indices, threads, heavy)
        return (perf_counter() - start) * rows / trial


def _tuple_rows(work: Work, tuples: Floats) -> int:
    """An upper bound on the rows of a result at tuples, given the tuples in each table."""
    tables, graph = work.program.tables, work.graph

    def places(at: tuple[int, ...], operands: Sequence[Operand]) -> int:
        sparse = [round(tuples[o.table]) for o in operands if tables[o.table].kind is Kind.TUPLE]
        return graph.n if len(at) == 1 else sparse[0] if sparse else 2 * graph.m

    return sum(prod(places(*support) for support in own) for own in work.program.supports)


def _probed_seconds(work: Work) -> float:
    """Estimate the seconds to search for the query's longest cycle by random probes, or give 0."""
    longest = max(work.query.patterns, key=lambda pattern: pattern.order)
    # A probe knows no types, and no arrows but those that follow one another.
    arcs = {(mark.at[1] - mark.at[0]) % longest.order for mark in longest.marks if mark.at[1:]}
    follows = arcs == {1} and len(longest.marks) == longest.order and not work.query.types
    is_plain = longest.is_cycle and (follows or not longest.marks)
    if not (work.query.counting.is_by_copies and is_plain and work.graph.m):
        return 0.0
    if not is_direct(Expansion(work.query, work.strategy), longest):
        return 0.0
    paths = paths_visited(work.graph, longest.order, work.query.induced, follows)
    return paths * _PATH_SECONDS


def take_sample(
    work: Work,
    settings: Settings,
    consumer: Consumer,
    seconds: float,
    fraction: float | None = None,
) -> Sample:
    """Predict a run by timing anchors for about `seconds`, or a `fraction` of it if less."""
    # A cluster's threads are taken to be as fast as this machine's.
    cluster = max(sum(settings.client.nthreads().values()), 1) if settings.client else 0
    program, n, passes = work.program, work.graph.n, work.memory_plan.passes
    sizes = table_bytes(program, n, work.runner.m)
    stand_in, start = np.empty(max(sizes, default=4) // 4, np.uint32), perf_counter()
    # Filling also takes the page faults out of the kernels' times.
    for chunk in chunks(stand_in):
        chunk.view(np.uint32).fill(FILLER)
    touching = (perf_counter() - start) / max(stand_in.nbytes, 1 << 23) * sum(sizes)

    kernels = {k: i for i, k in enumerate(program.kernels)}
    shapes = table_shapes(program, n, work.runner.m, range(len(sizes)))
    tables = {number: stand_in[: prod(shape)].reshape(shape) for number, shape in shapes.items()}
    timing = Timing(work, tables | work.given, seconds, fraction)
    every, cut = timing.rows, timing.cut_short
    times, tuples = every[:, : len(kernels)], every[:, len(kernels) :].sum(axis=0)
    if cut:
        times *= max(_probed_seconds(work) / max(times.sum(), 1e-9), 1.0)
    waiting = 0.0
    for each in passes:
        own = [kernels[kernel] for kernel in each.kernels]
        alone, sharing = times[:, own].sum(axis=1), cluster or each.threads
        waiting += max(alone.max(initial=0) - alone.sum() / sharing, 0.0)
        times[:, own] /= sharing

    rows = _tuple_rows(work, tuples) if program.supports else row_count(work.graph, work.query)
    delivering = _solving_seconds(work, rows) / settings.threads
    delivering += rows * program.columns * consumer.seconds_per_cell
    delivering += (rows + tuples.sum()) * _TUPLE_SECONDS if program.supports else 0.0
    return Sample(
        kernels=kernels,
        ends=np.array([*(anchors.start for anchors in timing.slices.ranges), n]),
        reached=np.cumsum(np.vstack([np.zeros(len(kernels)), times]), axis=0),
        delivering=delivering,
        overhead=waiting + touching * (3 if work.memory_plan.parked else 1),
        tuples=round(tuples.sum()),
        rows=rows,
        cut_short=cut,
        threads=cluster or max([1, *(each.threads for each in passes)]),
    )
