"""Run work on a pool of threads, so that the main thread can hear an interrupt."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import Self, TypeVar

import numpy as np

T = TypeVar("T")

_POLL_SECONDS = 0.2


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Threads:
    """Leaving the `with` block, for any reason, stops the kernels and waits for them."""

    def __init__(self, count: int) -> None:
        self.count = count
        #: Kernels look at this byte in their outer loops.
        self.stop = np.zeros(1, np.uint8)
        self._pool = ThreadPoolExecutor(count, "rootcount")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop[0] = 1
        self._pool.shutdown()

    def share(self, items: Sequence[T], work: Callable[[int, Iterator[T]], None]) -> None:
        """Call `work(thread number, items)` on each thread. Each item goes to one of them."""
        queue = list(reversed(items))

        def remaining() -> Iterator[T]:
            while not self.stop[0]:
                try:
                    item = queue.pop()
                except IndexError:
                    return
                yield item

        count = min(self.count, len(items))
        running = {self._pool.submit(work, number, remaining()) for number in range(count)}
        while running:
            done, running = wait(running, _POLL_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
