"""Run work on a pool of threads, so that the main thread stays free to handle Ctrl-C."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Self, TypeVar

import numpy as np

from rootcount.system.waiting import POLL_SECONDS

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

T = TypeVar("T")


class Threads:
    """An interruptible thread pool. Leaving the `with` block stops the kernels and awaits them."""

    def __init__(
        self, count: int, wanted: Callable[[], bool] = lambda: True, *, brief: bool = False
    ) -> None:
        """Make a pool of `count` threads. The work stops when a poll of `wanted` gives False.

        If the work is `brief` and needs one thread, it runs on the calling thread.
        """
        self.count, self._wanted, self._brief = count, wanted, brief
        #: Kernels look at this byte in their outer loops.
        self.stop = np.zeros(1, np.uint8)
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop[0] = 1
        if self._pool:
            self._pool.shutdown()

    @property
    def stopped(self) -> bool:
        return bool(self.stop[0])

    def share(
        self, items: Sequence[T], work: Callable[[int, Iterator[T]], None], most: int | None = None
    ) -> None:
        """Call `work(thread number, items)` on up to `most` threads, which share out the items."""
        count = min(most or self.count, len(items))
        if self._brief and count == 1:
            work(0, iter(items))
            return
        from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

        self._pool = self._pool or ThreadPoolExecutor(self.count, "rootcount")
        queue = list(reversed(items))

        def remaining() -> Iterator[T]:
            while not self.stop[0]:
                try:
                    item = queue.pop()
                except IndexError:
                    return
                yield item

        running = {self._pool.submit(work, number, remaining()) for number in range(count)}
        while running:
            done, running = wait(running, POLL_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if running and not self._wanted():
                self.stop[0] = 1
