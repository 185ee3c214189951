"""Time some slices of the anchors, and interpolate the others, to predict a run's time.

The anchors are cut into slices of equal weight. Slices are timed in an order that spreads evenly
over the weight, for as long as there is time, and the others take the rate of their neighbours. A
few anchors can hold nearly all the work, whatever their costs. So the light vertices and each
tier of hubs are sampled by themselves, and so is the graph around a hub that is timed.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from time import perf_counter

import numpy as np
from numpy.typing import NDArray

from rootcount.kernels.contract.program import HubKernel, Kernel
from rootcount.plan.tables import Kind
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.tuples import Collector
from rootcount.run.prepare.ranges import anchor_costs, anchor_ranges
from rootcount.run.prepare.work import Work
from rootcount.run.runner.base import Tables
from rootcount.run.runner.runner import AroundHub, RunnerThread

Floats = NDArray[np.float64]

_SLICES, _INNER_SLICES, _MOST_SAMPLED = 4096, 64, 512
#: With fewer slices than this the estimate is poor, so sampling may take several times as long.
_ENOUGH, _OVERTIME = 48, 3
#: The time for a hub, as a part of that for all of them.
_HUB_SHARE = 1 / 16
#: The highest hubs have nearly all the weight, but the many below them can have most of the work.
#: So each tier, from the top, holds this many times the hubs of the one above.
_TIER = 4
#: The part of a run's time that the sample of one tier is always worth.
_AFFORDABLE = 0.01
#: Every word of a table that stands in for counts. A zero would hide tuples, and skip work.
FILLER = 0x35353535


class Slices:
    """The anchors cut into ranges of about equal cost, grouped into non-hubs and tiers of hubs."""

    def __init__(self, costs: Floats, hubs: int, most: int) -> None:
        n, alone = len(costs), min(max(hubs, 1), len(costs))
        self.ranges = anchor_ranges(costs, alone, min(16, most), most)[::-1]
        self.costs = np.add.reduceat(costs, [each.start for each in self.ranges]) if n else costs
        count = len(self.ranges)
        tops = [size for power in range(alone.bit_length()) if (size := _TIER**power) < alone]
        ends = [0, count - alone, *(count - size for size in reversed(tops)), count]
        #: The light vertices, and then tiers of ever fewer hubs, up to the top anchor alone.
        self.groups = [range(start, stop) for start, stop in pairwise(ends) if start < stop]

    def spread(self, group: range) -> list[int]:
        """The slices of a group in sampling order: at 1/2, 1/4, 3/4, 1/8... of its total cost."""
        reached = np.cumsum(self.costs[group])
        points = [int(f"{i:b}"[::-1], 2) / (1 << i.bit_length()) for i in range(1, _MOST_SAMPLED)]
        places = np.searchsorted(reached, np.array(points) * reached[-1]) + group.start
        return list(dict.fromkeys(places.tolist()))

    def inferred(self, found: dict[int, Floats], group: range) -> Floats:
        """Interpolate a measurement for each slice of the group from those in `found`."""
        middles = np.cumsum(self.costs) - self.costs / 2
        known = [index for index in sorted(found) if index in group] or sorted(found)
        rates = np.array([found[index] / self.costs[index] for index in known])
        columns = [np.interp(middles[group], middles[known], rate) for rate in rates.T]
        rows: Floats = np.column_stack(columns) * self.costs[group, None]
        return rows


def _compiled(stage: Sequence[Kernel]) -> list[Kernel]:
    return [kernel for kernel in stage if not isinstance(kernel, HubKernel)]


def _seconds_around(
    outer: RunnerThread, hub: int, inner: HubKernel, tables: Tables, time: float
) -> float:
    """Estimate the seconds to count in the graph around a hub, sampling for about `time`."""
    start = perf_counter()
    around, program = AroundHub(outer, hub, inner, tables), inner.program
    for number in around.tables.keys() - {slot.table for slot, _ in inner.given}:
        around.tables[number].fill(FILLER)
    around.add_to_outer()
    thread, runner, found = around.thread, around.runner, dict[int, Floats]()
    runs = [thread.bind(_compiled(stage), around.tables) for stage in program.stages]
    fixed = perf_counter() - start
    costs = anchor_costs(runner.ranked, around.degrees, 0)
    slices = Slices(costs, runner.ranked.hubs, _INNER_SLICES)
    for group in slices.groups:
        end = perf_counter() + time / len(slices.groups)
        for index in slices.spread(group):
            start, own = perf_counter(), slices.ranges[index]
            for run in runs:
                run(own)
            seconds = perf_counter() - start
            for deeper in program.hub_kernels if own.start in runner.hubs else ():
                seconds += _seconds_around(thread, own.start, deeper, around.tables, time / 4)
            found[index] = np.array([seconds])
            if perf_counter() > end:
                break
    return fixed + sum(float(slices.inferred(found, group).sum()) for group in slices.groups)


class _Stopwatch:
    """Measures ranges of anchors: each kernel's seconds on one thread, and each table's tuples."""

    def __init__(self, work: Work, tables: Tables, threads: Threads, hub_time: float) -> None:
        self.threads, self.tables, self.hub_time, program = threads, tables, hub_time, work.program
        self.thread = work.runner.thread(threads.stop)
        self.thread.workspace.wipe()
        self.collector = Collector(program, work.budget, 0)
        self.tuples = np.zeros(len(program.tables))

        def bound(kernels: Sequence[Kernel]) -> Callable[[range], float]:
            run = self.thread.bind(kernels, tables)
            sparse = program.tables[kernels[0].outputs[0]].kind is Kind.TUPLE
            return lambda anchors: self._timed(run, sparse, anchors)

        self.stages = [
            (bound(own), [bound([kernel]) for kernel in own], stage[-1])
            for stage in program.stages
            if (own := _compiled(stage))
        ]
        #: The overhead of a call with no anchor to count.
        self.idle = min(self.stages[0][0](range(0)) for _ in range(5))

    def _timed(self, run: Callable[[range], None], sparse: bool, anchors: range) -> float:
        start = perf_counter()
        if sparse:
            for table, records in self.collector.collect(self.thread.workspace, run, anchors):
                self.tuples[table] += len(records)
            self.collector.forget()
        elif not self.threads.stopped:
            run(anchors)
        return perf_counter() - start

    def _around(self, inner: HubKernel, anchors: range) -> float:
        if anchors.start not in self.thread.runner.hubs or self.threads.stopped:
            return 0.0
        return _seconds_around(self.thread, anchors.start, inner, self.tables, self.hub_time)

    def measure(self, anchors: range) -> Floats:
        """Time the kernels on these anchors. Their shares are measured on the middle one only."""
        middle, seconds, tuples = anchors[len(anchors) // 2 :][:1], [], self.tuples * 0
        for whole, singles, last in self.stages:
            self.tuples[:] = 0
            # A stage's hub kernel is its last. It is timed first, as it ends on time.
            around = [self._around(last, anchors)] if isinstance(last, HubKernel) else []
            if len(singles) == 1:
                apart = np.array([whole(anchors)])
            else:
                apart = np.array([max(single(middle) - self.idle, 1e-9) for single in singles])
                if len(anchors) > 1:
                    rest = whole(anchors[: len(anchors) // 2])
                    rest += whole(anchors[len(anchors) // 2 + 1 :])
                    apart *= 1 + max(rest - 2 * self.idle, 0) / apart.sum()
            seconds += [apart, np.array(around)]
            tuples += self.tuples
        return np.concatenate([*seconds, tuples])


class Timing:
    """The kernel times and tuple counts for each slice of a run's anchors, sampled or inferred."""

    def __init__(self, work: Work, tables: Tables, seconds: float, fraction: float | None) -> None:
        """Time anchors for about `seconds`, or for a `fraction` of the run if that is less."""
        self._work, self._tables, self._seconds, self._fraction = work, tables, seconds, fraction
        self._kernels = sum(map(len, work.program.stages))
        self._found: dict[int, Floats] = {}
        self.slices = Slices(work.anchor_costs(), work.ranked.hubs, _SLICES)
        #: Whether an anchor was too slow to be timed to its end.
        self.cut_short = False
        self.rows = np.zeros((len(self.slices.ranges), self._kernels + len(work.program.tables)))
        # A plan may be empty, as that of an odd cycle is on a host that has none.
        for group in self.slices.groups if self._kernels else ():
            self._sample(group)

    def _part(self, group: range) -> float:
        """The share of the sampling time that this group of slices gets."""
        if group == self.slices.groups[0]:
            return 1.0
        affordable = float(self.rows[:, : self._kernels].sum()) * _AFFORDABLE / self._seconds
        return min(max(affordable, 1 / max(len(self.slices.groups) - 2, 1)), 1.0)

    def _allowed(self) -> float:
        if self._fraction is None or not self._found:
            return self._seconds
        costs = self.slices.costs
        taken = sum(each[: self._kernels].sum() for each in self._found.values())
        whole = taken / costs[list(self._found)].sum() * costs.sum()
        return min(self._seconds, float(self._fraction * whole))

    def _sample(self, group: range) -> None:
        found, own = self._found, dict[int, Floats]()
        guess = self.slices.inferred(found, group) if found else 0.0
        is_top = group.stop == len(self.slices.ranges)
        limit = self._allowed() if is_top else self._seconds * _OVERTIME
        part = self._part(group)
        hurried = self._fraction is not None and part < 1

        def time_them(thread: int, share: Iterator[int]) -> None:
            hub_time = self._allowed() * part * _HUB_SHARE
            stopwatch = _Stopwatch(self._work, self._tables, threads, hub_time)
            for index in share:
                measured = stopwatch.measure(self.slices.ranges[index])
                # An unfinished slice tells something only if it is already the slowest.
                others = (each[: self._kernels].sum() for each in own.values())
                if not threads.stopped or measured[: self._kernels].sum() > max(others, default=0):
                    found[index] = own[index] = measured
                    self.cut_short |= threads.stopped
                patience = 1 if hurried or len(own) >= _ENOUGH else _OVERTIME
                if perf_counter() - start > self._allowed() * patience * part:
                    return

        start = perf_counter()
        with Threads(1, lambda: perf_counter() < start + limit) as threads:
            threads.share(self.slices.spread(group), time_them)
        if found:
            rows = self.slices.inferred(found, group)
            self.rows[group] = np.maximum(rows, guess) if self.cut_short and is_top else rows
