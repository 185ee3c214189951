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

from rootcount.analysis.arrays import mapped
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

#: Samples that are counted in less time than this are counted side by side, one on each thread.
_QUICK_SECONDS = 0.5
#: Threads wait for each other after this many samples each, so that none gets far ahead.
_AT_ONCE = 64
#: About how long a cluster's task runs, and how many each of its threads gets at least.
_TASK_SECONDS, _TASKS_PER_THREAD = 1.0, 4
#: The most counts that a task returns, and that the cluster holds at once.
_TASK_CELLS, _WAVE_CELLS = 1 << 17, 1 << 21
#: A dry run times at most this many switches, and runs quick samples for about this long.
_TIMED_STEPS, _TRIAL_SECONDS = 10_000_000, 1.0


@dataclass(frozen=True)
class Sampler:
    """Counts the patterns of `question` in the samples of `model`."""

    model: NullModel
    question: Question

    def count(self, graph: Graph, settings: Settings) -> Cells:
        # `flatten` copies. A view would keep all the memory of the count alive.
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
                one = partial(self._counted, settings=local._replace(threads=1), stop=threads.stop)
                for some in _runs(rest, _AT_ONCE * threads.count):
                    mapped(lambda number: keep(number, one(number)), some, threads)
            else:  # Make a sample on each thread, then count them one at a time on all threads.
                for some in _runs(rest, threads.count):
                    for number, sample in zip(some, self.model.samples(some, threads), strict=True):
                        keep(number, self.count(sample.graph, local))
        return first

    def _counted(self, number: int, settings: Settings, stop: NDArray[Any] | None = None) -> Cells:
        return self.count(self.model.sample(number, stop).graph, settings)

    def _task(self, numbers: range) -> dict[int, Cells]:
        """Make and count the numbered samples, as one task on a cluster's worker."""
        return {number: self._counted(number, settle({"threads": 1})) for number in numbers}

    def _on_cluster(
        self, numbers: range, client: Any, seconds: float, cells: int, keep: Keep
    ) -> None:
        from rootcount.run.cluster.tasks import spread

        def keep_all(found: dict[int, Cells]) -> None:
            for number, counts in found.items():
                keep(number, counts)

        tasks = _TASKS_PER_THREAD * max(sum(client.nthreads().values()), 1)
        step = min(int(_TASK_SECONDS / seconds), len(numbers) // tasks, _TASK_CELLS // cells) or 1
        for wave in _runs(numbers, max(step * tasks, _WAVE_CELLS // cells)):
            spread(client, Sampler._task, self, _runs(wave, step), keep_all)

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
