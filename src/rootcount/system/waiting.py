"""Wait for a long call into native code in such a way that Ctrl-C still works."""

import threading
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

#: Some platforms deliver a signal only between waits.
POLL_SECONDS = 0.1

_NAME = "rootcount-call"


def interruptible(call: Callable[[], T]) -> T:
    """Run `call` on another thread, so that Ctrl-C ends the wait. The call itself runs on."""
    results: list[T] = []
    errors: list[BaseException] = []
    ended = threading.Event()

    def work() -> None:
        try:
            results.append(call())
        except BaseException as error:
            errors.append(error)
        ended.set()

    threading.Thread(target=work, name=_NAME).start()
    while not ended.wait(POLL_SECONDS):
        pass
    if errors:
        raise errors.pop()
    return results.pop()


def any_abandoned() -> bool:
    """Whether a call that Ctrl-C abandoned is still running. Python would wait for it at exit."""
    return any(thread.name == _NAME for thread in threading.enumerate())
