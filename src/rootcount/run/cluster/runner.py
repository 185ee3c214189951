"""Run kernels over ranges of anchors on a Dask cluster, which schedules and retries them.

The graph and the tables enter the cluster as tasks, not as scattered data: Dask can then bring
them back when a worker dies. Each pass's sums return to this process, so a lost worker never
costs an earlier pass.
"""

import os
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from functools import partial
from itertools import chain
from queue import SimpleQueue
from time import monotonic
from typing import Any, Self, TypeVar

import numpy as np

from rootcount.run.cluster.tasks import Tasks, dask, plain_errors
from rootcount.run.fill.local import Local, Task
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.sums import Parts, Sums
from rootcount.run.memory.tables import Words
from rootcount.run.memory.tuples import Collector
from rootcount.run.prepare.passes import outputs_of
from rootcount.run.prepare.work import BaseWork, Replica
from rootcount.system.memory import Budget

K = TypeVar("K")
Partial = dict[int, Parts]

#: Each task returns tables of full size, so there are only enough tasks to even out the load.
_TASKS_PER_THREAD, _LEAST_TASKS = 4, 8
#: How many times a pass's sums come back, if a checkpoint wants them.
_RETURNS = 8
_ASK_SECONDS = 1.0


def _aligned(arrays: dict[K, Any]) -> dict[K, Any]:
    """Copy the arrays that are not aligned, as those from a Dask message may not be."""
    return {key: np.require(array, requirements=["C", "A"]) for key, array in arrays.items()}


def _count(
    replica: Replica,
    event: str,
    positions: Sequence[int],
    ranges: Sequence[range],
    arrays: dict[str, Any],
    inputs: dict[int, Words],
) -> Partial:
    """A worker's task: run the kernels at `positions` on ranges of anchors, and return the sums.

    It stops early once the Dask event with the name `event` is cleared.
    """
    program, wanted, asked = replica.program(), dask.Event(event), monotonic()
    kernels = [program.kernels[position] for position in positions]
    runner = replica.runner(program, _aligned(arrays))
    sums = runner.zero_sums(outputs_of(kernels))

    def still_wanted() -> bool:
        nonlocal asked
        if monotonic() < asked + _ASK_SECONDS:
            return True
        asked = monotonic()
        return bool(wanted.is_set())

    with Threads(1, still_wanted) as threads:
        local = Local(runner, threads, Collector(program, Budget(None), 0))
        local.run(Task(kernels, _aligned(inputs), ranges, sums))
        # Dask drops the outcome of a task that was cancelled, but sums must never pass for whole.
        if threads.stopped:
            raise InterruptedError("the run was stopped")
    return sums.parts


def _add(replica: Replica, left: Partial, right: Partial) -> Partial:
    """A worker's task: add two partial sums, without changing them, as Dask may reuse them."""
    total = Sums(replica.program(), deepcopy(left))
    total.add_all(right)
    return total.parts


class Cluster(Tasks):
    """Runs counting tasks on a Dask cluster. Leaving the `with` block stops the workers' tasks."""

    def __init__(self, client: Any, work: BaseWork, collector: Collector, often: bool) -> None:
        """Prepare a run on `client`. With `often`, partial sums return several times a pass."""
        super().__init__(client)
        self._work, self._collector = work, collector
        self._returns = _RETURNS if often else 1
        self._replica, self._arrays = work.replica()
        self._event, self._kernels = f"rootcount-{os.urandom(8).hex()}", work.runner.program.kernels

    def __enter__(self) -> Self:
        with plain_errors(self._client):
            self._check_workers()
            self._wanted = dask.Event(self._event, self._client)
            self._wanted.set()
            # Between passes, Dask's memory manager would drop all copies of the graph but one.
            self._managed = self._client.amm.running()
            self._client.amm.stop()
            self._graph = self._send("graph", self._arrays)
        return self

    def __exit__(self, *exception: object) -> None:
        self.release()
        if self._client.status == "running":
            with suppress(OSError):
                self._wanted.clear()
                if self._managed:
                    self._client.amm.start()

    def run(self, task: Task) -> None:
        with plain_errors(self._client):
            tasks = max(_TASKS_PER_THREAD * sum(self._client.nthreads().values()), _LEAST_TASKS)
            tasks = min(tasks * (2 if self._returns > 1 else 1), len(task.ranges))
            # Ranges are dealt in turn, so that each task gets some of the hubs.
            bundles = [task.ranges[i::tasks] for i in range(tasks)]
            inputs = self._send("inputs", {n: np.asarray(w) for n, w in task.inputs.items()})
            step = -(-tasks // self._returns) or 1
            groups = (bundles[start : start + step] for start in range(0, tasks, step))
            roots = {self._sum(task, group, inputs): group for group in groups}
            ended = SimpleQueue[Any]()
            for future in roots:
                future.add_done_callback(ended.put)
            while roots:
                future = self._next(ended)
                self._take(task, future.result())
                task.grown(task.sums, list(chain(*roots.pop(future))))

    def _take(self, task: Task, sums: Partial) -> None:
        if task.sums.sparse:
            self._collector.admit(Sums(self._work.runner.program, sums).tuple_count)
        task.sums.add_all(sums)

    def _sum(self, task: Task, bundles: Sequence[Sequence[range]], inputs: Any) -> Any:
        """Submit a task per bundle, and a tree that adds them. Returns the total's future."""
        if len(bundles) > 1:
            half = len(bundles) // 2
            halves = (self._sum(task, some, inputs) for some in (bundles[:half], bundles[half:]))
            return self._submit("add", partial(_add, self._replica), *halves, priority=1)
        positions = list(map(self._kernels.index, task.kernels))
        count = partial(_count, self._replica, self._event, positions, bundles[0])
        future = self._submit("count", count, self._graph, inputs)
        # The callback may outlive the pass, so it must not hold the task's tables.
        tick, kernels = task.tick, task.kernels

        def ended(future: Any) -> None:
            for anchors in bundles[0] if future.status == "finished" else ():
                tick(kernels, anchors)

        future.add_done_callback(ended)
        return future
