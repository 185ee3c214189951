"""Limit the threads of NumPy's matrix products. On one thread, their rounding is repeatable."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

_lock, _limit = threading.Lock(), ExitStack()
_users = 0
# Finding the libraries takes milliseconds, so it is done once.
_controller = cache(ThreadpoolController)


def blas_threads(most: int) -> AbstractContextManager[object]:
    """Limit BLAS to `most` threads while the `with` block runs."""
    limit: AbstractContextManager[object] = _controller().limit(limits=most, user_api="blas")
    return limit


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS to one thread in the whole process, while any thread is inside this block."""
    global _users
    with _lock:
        if not _users:
            _limit.enter_context(blas_threads(1))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limit.close()
