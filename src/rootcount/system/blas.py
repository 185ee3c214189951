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


def blas_threads(most: int | None) -> AbstractContextManager[object]:
    """Limit BLAS to `most` threads while the `with` block runs. None keeps its limit."""
    limit: AbstractContextManager[object] = _controller().limit(limits=most, user_api="blas")
    return limit


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS to one thread in the whole process, while any thread is inside this block."""
    global _users
    with _lock:
        if not _users:
            _limit.callback(_controller().limit(limits=1, user_api="blas").restore_original_limits)
            _give_up_control()
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limit.close()
                _give_up_control()


def _give_up_control() -> None:
    """Let another thread set the limit, since the last to leave may not be the first that came.

    threadpoolctl ignores all other threads until the one that set a limit leaves a `with` block.
    """
    with blas_threads(None):
        pass
