"""Run kernels over ranges of anchors on this machine's threads."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rootcount.kernels.contract.program import Kernel
from rootcount.run.fill.anchors import Anchors
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.sums import Sums
from rootcount.run.memory.tables import Words
from rootcount.run.memory.tuples import Collector
from rootcount.run.memory.workspace import Blueprint
from rootcount.run.prepare.fitting import outputs_of

#: How many anchors are tried before a large stage of tuples starts, and among how many at least.
_SCOUTS, _WORTH_SCOUTING = 64, 2048


class Errand(NamedTuple):
    """Add to `sums` what `kernels` count on `ranges`, given the tables of `weights`."""

    kernels: Sequence[Kernel]
    weights: Mapping[int, Words]
    ranges: Sequence[range]
    sums: Sums
    threads: int = 1
    #: Hears each range as it ends.
    tick: Callable[[Sequence[Kernel], range], None] = lambda kernels, anchors: None
    #: Hears that some sums have grown by some ranges, while nothing else is adding to them.
    grown: Callable[[Sums, Sequence[range]], None] = lambda sums, ranges: None


class Local:
    def __init__(self, blueprint: Blueprint, threads: Threads, collector: Collector) -> None:
        self.blueprint, self.graph, self.program = blueprint, blueprint.graph, blueprint.program
        self.threads, self.collector = threads, collector
        self._workspaces: dict[int, Anchors] = {}

    def run(self, errand: Errand) -> None:
        """Each thread after the first adds to sums of its own, which are added at the end."""
        outputs = outputs_of(errand.kernels)
        threads = min(errand.threads, len(errand.ranges))
        others = [Sums.zero(self.graph, self.program, outputs) for _ in range(1, threads)]
        self._workspaces = {t: kept for t, kept in self._workspaces.items() if t < threads}

        def count(thread: int, share: Iterator[range]) -> None:
            sums = others[thread - 1] if thread else errand.sums
            run = self._bind(thread, errand, sums)
            for anchors in share:
                run(anchors)
                if not self.threads.stopped:  # or else the range is unfinished
                    errand.tick(errand.kernels, anchors)
                    errand.grown(sums, [anchors])

        def add(thread: int, share: Iterator[int]) -> None:
            for table in share:
                for other in others:
                    if not self.threads.stopped:
                        errand.sums.add(table, other.parts[table])

        self.threads.share(errand.ranges, count, threads)
        if others:
            self.threads.share(outputs, add)

    def scout(self, errand: Errand) -> None:
        """Refuse a table of tuples that a few anchors show to be far too large."""
        n = self.graph.n

        def count(thread: int, share: Iterator[int]) -> None:
            sums = Sums.zero(self.graph, self.program, errand.sums.parts)
            run = self._bind(thread, errand, sums)
            for anchor in share:
                run(range(anchor, anchor + 1))
            self.collector.forget()
            self.collector.require_about(sums.tuple_count * n // _SCOUTS)

        if errand.sums.sparse and n >= _WORTH_SCOUTING:
            # The middle anchor of each equal share of the ranks. No hub stands for other anchors.
            self.threads.share([n * (2 * i + 1) // (2 * _SCOUTS) for i in range(_SCOUTS)], count, 1)

    def _bind(self, thread: int, errand: Errand, sums: Sums) -> Callable[[range], None]:
        if thread not in self._workspaces:
            self._workspaces[thread] = Anchors(self.blueprint, self.threads.stop)
        workspace = self._workspaces[thread]
        if not sums.sparse:
            own = {number: parts[0] for number, parts in sums.parts.items()}
            return workspace.bind(errand.kernels, {**errand.weights, **own})
        run = workspace.bind(errand.kernels, errand.weights)

        def collect(anchors: range) -> None:
            for table, records in self.collector.collect(workspace.whole, run, anchors):
                sums.add(table, [records])

        return collect
