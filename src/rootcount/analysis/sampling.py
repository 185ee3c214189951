"""Count the same patterns in many samples of a null model, on threads or on a cluster."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.null import NullModel
from rootcount.graph.graph import Graph
from rootcount.queries.question import Question
from rootcount.queries.request import CountRequest
from rootcount.results.estimate import Estimate
from rootcount.run.fill.threads import Threads
from rootcount.run.options import Outlet, Settings, settle
from rootcount.run.progress import Progress

#: The total of each pattern in one graph: int64, or Python ints.
Totals = NDArray[Any]
#: Takes the number of a sample and its totals, from any thread.
Keep = Callable[[int, Totals], None]

#: A count that takes no longer runs whole on one thread, where Ctrl-C has to wait for it.
_QUICK_SECONDS = 0.5
#: About how long a cluster's task runs, and how many each of its threads gets at least.
_TASK_SECONDS, _TASKS_PER_THREAD = 1.0, 4
#: A dry run switches no further than this, and runs quick samples for about this long.
_TIMED_STEPS, _TRIAL_SECONDS = 10_000_000, 1.0


@dataclass(frozen=True)
class Sampler:
    model: NullModel
    question: Question

    def count(self, graph: Graph, settings: Settings) -> Totals:
        totals: Totals = CountRequest(self.question, graph, settings).counts().values[0]
        return totals.copy()  # A view would keep the call's memory.

    def run(self, samples: int, settings: Settings) -> tuple[NDArray[Any], int]:
        """A row of totals for each sample, and the moves that made the first sample."""
        rows: dict[int, Totals] = {}
        local = settings._replace(progress=False, client=None)
        with Progress(settings.progress) as progress, Threads(settings.threads) as threads:

            def keep(number: int, totals: Totals) -> None:
                rows[number] = totals
                progress("Sampling", len(rows) / samples)

            progress("Sampling", 0.0)
            start = perf_counter()
            ((first, moves),) = self.model.samples(range(1), threads)
            switched = perf_counter()
            keep(0, self.count(first, local._replace(client=settings.client)))
            end, rest = perf_counter(), range(1, samples)
            if settings.client:
                self._on_cluster(rest, settings.client, end - start, keep)
            elif end - switched < _QUICK_SECONDS and settings.memory is None:
                self._side_by_side(rest, local, threads, keep)
            else:
                self._in_turn(rest, local, threads, keep)
        return np.array([rows[number] for number in range(samples)]), moves

    def _side_by_side(self, numbers: range, local: Settings, threads: Threads, keep: Keep) -> None:
        def work(thread: int, share: Iterator[int]) -> None:
            for number in share:
                graph = self.model.sample(number, threads.stop).graph
                keep(number, self.count(graph, local._replace(threads=1)))

        threads.share(numbers, work)

    def _in_turn(self, numbers: range, local: Settings, threads: Threads, keep: Keep) -> None:
        """The threads switch a sample each, and then share the count of each, within `memory`."""
        for start in range(0, len(numbers), threads.count):
            some = numbers[start : start + threads.count]
            for number, sample in zip(some, self.model.samples(some, threads), strict=True):
                keep(number, self.count(sample.graph, local))

    def _on_cluster(self, numbers: range, client: Any, seconds: float, keep: Keep) -> None:
        from rootcount.run.cluster.tasks import spread

        tasks = _TASKS_PER_THREAD * max(sum(client.nthreads().values()), 1)
        step = max(min(int(_TASK_SECONDS / seconds), len(numbers) // tasks), 1)
        shares = [numbers[start : start + step] for start in range(0, len(numbers), step)]
        spread(client, _count_samples, self, shares, partial(_keep_all, keep))

    def estimate(self, samples: int, settings: Settings) -> Estimate:
        """From one sample on one thread, or from a short run."""
        model = replace(self.model, steps=min(self.model.steps, _TIMED_STEPS))
        alone = settings._replace(threads=1, client=None)
        with Threads(1) as threads:
            replace(model, steps=0).samples(range(1), threads)  # compiles the kernel
            start = perf_counter()
            graph = model.samples(range(1), threads)[0].graph
        switching = (perf_counter() - start) * self.model.steps / max(model.steps, 1)
        one = CountRequest(self.question, graph, alone).estimate(Outlet())
        each, quick = switching + one.seconds, one.seconds < _QUICK_SECONDS and not one.at_least
        count = max(sum(settings.client.nthreads().values()), 1) if settings.client else 0
        count = min(count or settings.threads, samples)
        seconds = one.seconds + each * (1 + (samples - 1) / count)
        if quick and each < _TRIAL_SECONDS / 4 and not settings.client:
            # Quick samples spend much of their time in Python, which threads do not share out.
            trial, start = min(max(int(_TRIAL_SECONDS / each), 4 * count), samples), perf_counter()
            self.run(trial, settings._replace(progress=False))
            seconds = (perf_counter() - start) * (samples + 1) / trial
        at_once = count if quick and settings.memory is None and not settings.client else 1
        return replace(one, seconds=seconds, threads=count, memory_bytes=one.memory_bytes * at_once)


def _count_samples(sampler: Sampler, numbers: range) -> dict[int, Totals]:
    """A worker's task."""
    alone = settle({"threads": 1})
    return {n: sampler.count(sampler.model.sample(n).graph, alone) for n in numbers}


def _keep_all(keep: Keep, rows: dict[int, Totals]) -> None:
    for number, totals in rows.items():
        keep(number, totals)
