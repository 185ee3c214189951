"""Count the same patterns in many samples of a null model, on threads or on a cluster.

It takes a model and a question, and hands each sample's counts to a callback, in a fixed order.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from threading import Lock
from time import perf_counter
from typing import Any

from numpy.typing import NDArray

from rootcount.analysis.motifs.nulls.model import NullModel, Sample
from rootcount.graph.graph import Graph
from rootcount.queries.question import Question
from rootcount.queries.request import CountRequest
from rootcount.results.estimate import Estimate
from rootcount.run.fill.threads import Threads
from rootcount.run.options import Consumer, Settings, settle
from rootcount.run.progress import Progress

#: The counts in one graph, row after row: int64, Python ints, or float64 if they are weighted.
Cells = NDArray[Any]
#: A callback for the number of a sample and its counts. Any thread may call it.
Keep = Callable[[int, Cells], None]

#: A count that is quicker than this is not split among threads, and Ctrl-C waits for its end.
_QUICK_SECONDS = 0.5
# Threads wait for each other after this many samples each, so that none gets far ahead.
_AT_ONCE = 64
#: About how long a cluster's task runs, and how many each of its threads gets at least.
_TASK_SECONDS, _TASKS_PER_THREAD = 1.0, 4
#: The most counts that a task returns, and that the cluster holds at once.
_TASK_CELLS, _WAVE_CELLS = 1 << 17, 1 << 21
#: A dry run switches no further than this, and runs quick samples for about this long.
_TIMED_STEPS, _TRIAL_SECONDS = 10_000_000, 1.0


@dataclass(frozen=True)
class Sampler:
    model: NullModel
    question: Question

    def count(self, graph: Graph, settings: Settings) -> Cells:
        # A copy, since a view would keep the call's memory.
        return CountRequest(self.question, graph, settings).counts().values.flatten()

    def run(
        self,
        samples: int,
        settings: Settings,
        take: Callable[[Cells], None],
        phase: str = "Sampling",
    ) -> Sample:
        """Hand each sample's counts to `take`, and return the first sample.

        They come one at a time and in order, so that sums of floats do not depend on the threads.
        """
        local, early = settings._replace(progress=False, client=None), dict[int, Cells]()
        taken, lock = 0, Lock()
        with Progress(settings.progress) as progress, Threads(settings.threads) as threads:

            def keep(number: int, cells: Cells) -> None:
                nonlocal taken
                with lock:
                    early[number] = cells
                    while taken in early:
                        take(early.pop(taken))
                        taken += 1
                    progress(phase, (taken + len(early)) / samples)

            progress(phase, 0.0)
            start = perf_counter()
            (first,) = self.model.samples(range(1), threads)
            made = perf_counter()
            keep(0, cells := self.count(first.graph, local._replace(client=settings.client)))
            end, rest = perf_counter(), range(1, samples)
            if settings.client:
                self._on_cluster(rest, settings.client, end - start, len(cells), keep)
            elif end - made < _QUICK_SECONDS and settings.memory is None:
                self._side_by_side(rest, local, threads, keep)
            else:
                self._in_turn(rest, local, threads, keep)
        return first

    def _side_by_side(self, numbers: range, local: Settings, threads: Threads, keep: Keep) -> None:
        def work(thread: int, share: Iterator[int]) -> None:
            for number in share:
                graph = self.model.sample(number, threads.stop).graph
                keep(number, self.count(graph, local._replace(threads=1)))

        for some in _runs(numbers, _AT_ONCE * threads.count):
            threads.share(some, work)

    def _in_turn(self, numbers: range, local: Settings, threads: Threads, keep: Keep) -> None:
        """Make a sample on each thread, then count them one at a time on all threads."""
        for some in _runs(numbers, threads.count):
            for number, sample in zip(some, self.model.samples(some, threads), strict=True):
                keep(number, self.count(sample.graph, local))

    def _on_cluster(
        self, numbers: range, client: Any, seconds: float, cells: int, keep: Keep
    ) -> None:
        from rootcount.run.cluster.tasks import spread

        tasks = _TASKS_PER_THREAD * max(sum(client.nthreads().values()), 1)
        step = max(
            min(int(_TASK_SECONDS / seconds), len(numbers) // tasks, _TASK_CELLS // cells), 1
        )
        for wave in _runs(numbers, max(step * tasks, _WAVE_CELLS // cells)):
            spread(client, _count_samples, self, _runs(wave, step), partial(_keep_all, keep))

    def estimate(self, samples: int, settings: Settings) -> Estimate:
        """Estimate the cost of all samples, by timing one of them or a short run."""
        model, factor = self.model.shortened(_TIMED_STEPS)
        alone = settings._replace(threads=1, client=None)
        with Threads(1) as threads:
            model.shortened(0)[0].samples(range(1), threads)  # compiles the kernel
            start = perf_counter()
            graph = model.samples(range(1), threads)[0].graph
        making = (perf_counter() - start) * factor
        one = CountRequest(self.question, graph, alone).estimate(Consumer())
        each = making + one.seconds - one.compiling_seconds
        quick = one.seconds < _QUICK_SECONDS and not one.at_least
        count = max(sum(settings.client.nthreads().values()), 1) if settings.client else 0
        count = min(count or settings.threads, samples)
        seconds = one.seconds + each * (1 + (samples - 1) / count)
        if quick and each < _TRIAL_SECONDS / 4 and not settings.client:
            # Quick samples spend much of their time in Python, which threads do not share out.
            trial, start = min(max(int(_TRIAL_SECONDS / each), 4 * count), samples), perf_counter()
            self.run(trial, settings._replace(progress=False), lambda cells: None)
            seconds = (perf_counter() - start) * (samples + 1) / trial
        at_once = count if quick and settings.memory is None and not settings.client else 1
        return replace(one, seconds=seconds, threads=count, memory_bytes=one.memory_bytes * at_once)


def _runs(numbers: range, length: int) -> Iterator[range]:
    return (numbers[start : start + length] for start in range(0, len(numbers), length))


def _count_samples(sampler: Sampler, numbers: range) -> dict[int, Cells]:
    """Make and count the numbered samples, as one task on a cluster's worker."""
    alone = settle({"threads": 1})
    return {n: sampler.count(sampler.model.sample(n).graph, alone) for n in numbers}


def _keep_all(keep: Keep, rows: dict[int, Cells]) -> None:
    for number, cells in rows.items():
        keep(number, cells)
