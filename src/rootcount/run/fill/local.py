"""Run kernels over ranges of anchors on this machine's threads."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rootcount.kernels.contract.program import Kernel
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.sums import Sums
from rootcount.run.memory.tables import Words
from rootcount.run.memory.tuples import Collector
from rootcount.run.prepare.passes import outputs_of
from rootcount.run.runner.base import BaseRunner, Thread
from rootcount.run.runner.runner import RunnerThread

#: How many anchors are tried before a large stage of tuples starts, and among how many at least.
_SCOUTS, _WORTH_SCOUTING = 64, 2048


class Task(NamedTuple):
    """A job for threads or a cluster: run `kernels` on `ranges` of anchors, and add to `sums`."""

    kernels: Sequence[Kernel]
    inputs: Mapping[int, Words]
    ranges: Sequence[range]
    sums: Sums
    threads: int = 1
    # Called with each range as it ends.
    tick: Callable[[Sequence[Kernel], range], None] = lambda kernels, anchors: None
    # Called when some sums have grown by some ranges, while nothing else is adding to them.
    grown: Callable[[Sums, Sequence[range]], None] = lambda sums, ranges: None


class Local:
    def __init__(self, runner: BaseRunner, threads: Threads, collector: Collector) -> None:
        self.runner = runner
        self.threads, self.collector = threads, collector
        self._kept: dict[int, Thread] = {}

    def run(self, task: Task) -> None:
        """Run a task on the threads, each with its own sums, and add those up at the end."""
        outputs = outputs_of(task.kernels)
        threads = min(task.threads, len(task.ranges))
        others = [self.runner.zero_sums(outputs) for _ in range(1, threads)]
        self._kept = {t: kept for t, kept in self._kept.items() if t < threads}

        def count(thread: int, share: Iterator[range]) -> None:
            sums = others[thread - 1] if thread else task.sums
            run = self._bind(thread, task, sums)
            for anchors in share:
                run(anchors)
                if not self.threads.stopped:  # or else the range is unfinished
                    task.tick(task.kernels, anchors)
                    task.grown(sums, [anchors])

        def add(thread: int, share: Iterator[int]) -> None:
            for table in share:
                for other in others:
                    if not self.threads.stopped:
                        task.sums.add(table, other.parts[table])

        self.threads.share(task.ranges, count, threads)
        if others:
            self.threads.share(outputs, add)

    def scout(self, task: Task) -> None:
        """Try a few anchors first, and refuse a table of tuples that would far exceed memory."""
        n = self.runner.n

        def count(thread: int, share: Iterator[int]) -> None:
            sums = self.runner.zero_sums(task.sums.parts)
            run = self._bind(thread, task, sums)
            for anchor in share:
                run(range(anchor, anchor + 1))
            self.collector.forget()
            self.collector.require_about(sums.tuple_count * n // _SCOUTS)

        if task.sums.sparse and n >= _WORTH_SCOUTING:
            # The middle anchor of each equal share of the ranks. No hub stands for other anchors.
            self.threads.share([n * (2 * i + 1) // (2 * _SCOUTS) for i in range(_SCOUTS)], count, 1)

    def _bind(self, thread: int, task: Task, sums: Sums) -> Callable[[range], None]:
        if thread not in self._kept:
            self._kept[thread] = self.runner.thread(self.threads.stop)
        kept = self._kept[thread]
        if not sums.sparse:
            own = {number: parts[0] for number, parts in sums.parts.items()}
            return kept.bind(task.kernels, {**task.inputs, **own})
        assert isinstance(kept, RunnerThread)
        run = kept.bind(task.kernels, task.inputs)

        def collect(anchors: range) -> None:
            for table, records in self.collector.collect(kept.workspace, run, anchors):
                sums.add(table, [records])

        return collect
