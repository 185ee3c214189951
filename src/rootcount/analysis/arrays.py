"""The array types that the analyses share, and a parallel `map` that Ctrl-C can interrupt."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from rootcount.run.fill.threads import Threads

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
#: A callback that receives the fraction of the work that is done.
Tick = Callable[[float], None]
T = TypeVar("T")
R = TypeVar("R")


def power_of_two_near(values: NDArray[Any]) -> Floats:
    """A unit for each value. Dividing by it loses no digit, and keeps squares within range."""
    return np.asarray(np.ldexp(0.5, np.frexp(np.asarray(values, float))[1]))


def mapped(function: Callable[[T], R], items: Sequence[T], threads: Threads) -> list[R]:
    """Apply `function` to each item on a pool of threads, and return the results in order."""
    results: dict[int, R] = {}

    def work(thread: int, places: Iterator[int]) -> None:
        results.update((place, function(items[place])) for place in places)

    threads.share(range(len(items)), work)
    return [results[place] for place in range(len(items))]
