"""Print messages and progress for the user. They go to stderr, so that results can be piped."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from rootcount.write.text import printable


def say(message: str, *details: str) -> None:
    """Print a message to stderr, and a line for each detail, with control characters escaped."""
    lines = map(printable, (f"rootcount: {message}", *details))
    # A closed or full stderr is no reason to lose the result.
    if sys.stderr is not None:
        with suppress(OSError):
            print(*lines, sep="\n", file=sys.stderr, flush=True)


@contextmanager
def showing(phase: str, shown: bool) -> Iterator[Callable[[float], None]]:
    """Show a progress bar if the block takes a while. Yields a function to set the share done."""
    from rootcount.run.progress import Progress

    # Warnings wait until the bar is gone, since it would fold them into several lines.
    held: list[warnings.WarningMessage] = []
    try:
        with warnings.catch_warnings(record=True) as held, Progress(shown) as progress:
            progress(phase, 0.0)
            yield partial(progress, phase)
    finally:
        for each in held:
            warnings.showwarning(each.message, each.category, each.filename, each.lineno)
