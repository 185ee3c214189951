"""Turn the outcome of a command into an exit status and one line on stderr, not a traceback."""

import errno
import io
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from rootcount.cli.common.messages import say
from rootcount.errors import AmbiguityError, InputError, LimitError, RootcountWarning
from rootcount.system.waiting import any_abandoned

DONE, FAILED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def exit_status(command: Callable[[], None]) -> int:
    """Run a command, report what went wrong, and return the status to exit with."""
    try:
        with _sigterm_interrupts(), _warnings_as_lines():
            _prepare_stdout()
            command()
            sys.stdout.flush()
    except KeyboardInterrupt:
        say("interrupted")
        if any_abandoned():
            os._exit(INTERRUPTED)  # A normal exit would wait for the abandoned native call.
        return INTERRUPTED
    except Exception as error:
        if _is_closed_pipe(error):
            return FAILED  # The reader has all that it wants, as `head` does: nothing to report.
        if os.environ.get("ROOTCOUNT_DEBUG"):
            raise
        if isinstance(error, AmbiguityError):
            say(error.doubt, *error.lines(shell=True))
        else:
            say(f"error: {_explanation(error)}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    finally:
        _drop_unwritable_output()
    return DONE


@contextmanager
def limits_as_bad_input() -> Iterator[None]:
    """Report a `LimitError` as bad input, for limits that no real graph or pattern reaches."""
    try:
        yield
    except LimitError as error:
        raise InputError(str(error)) from None


def _is_closed_pipe(error: Exception) -> bool:
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def _explanation(error: Exception) -> str:
    if isinstance(error, InputError | LimitError | ImportError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory; set --memory lower, or count fewer or smaller patterns"
    if isinstance(error, OSError):
        return ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
    return (
        f"{type(error).__name__}: {error}. This is a fault in rootcount; "
        "set ROOTCOUNT_DEBUG=1 to see where it happened"
    )


@contextmanager
def _sigterm_interrupts() -> Iterator[None]:
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    def show(message: Warning | str, *where: object, **more: object) -> None:
        say(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", RootcountWarning)
        warnings.showwarning = show
        yield


def _prepare_stdout() -> None:
    stdout = sys.stdout
    if stdout is None:
        # Started with stdout closed. A run with `-o` must work, and any other must fail.
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    elif isinstance(getattr(stdout, "buffer", None), io.FileIO) and stdout.fileno() == 1:
        # Under PYTHONUNBUFFERED a write can stop short without an error, as when the disk fills.
        sys.stdout = os.fdopen(1, "w", encoding=stdout.encoding, closefd=False)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _drop_unwritable_output() -> None:
    """Discard output that cannot be flushed, or Python would fail at exit and change the status."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
