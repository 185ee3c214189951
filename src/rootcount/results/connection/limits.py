"""Refuse a matrix evaluation that exceeds memory or int64, and suggest `count` instead."""

from collections.abc import Iterator
from contextlib import contextmanager

from rootcount.errors import LimitError
from rootcount.patterns.pattern import Pattern
from rootcount.system.machine import free_memory
from rootcount.system.memory import parse_size, size_text

#: The most bytes of an entry in a sparse matrix: an int64 value and its column index.
ENTRY_BYTES = 16
#: The bytes of an entry in coordinate form: its row, column and value, and temporary copies.
WORKING_BYTES = 64


def budget(memory: int | str | None) -> int:
    """The memory limit in bytes. By default half of what is free, since SciPy makes copies."""
    return free_memory() // 2 if memory is None else parse_size(memory)


class _NoRoomError(MemoryError):
    """Raised before allocating, when the estimated memory exceeds the limit."""


def require_room(needed: int, limit: int) -> None:
    if needed > limit:
        raise _NoRoomError(
            f"may need {size_text(needed)} of memory, and the limit is {size_text(limit)}"
        )


@contextmanager
def as_limit_error(what: str, engine_call: str) -> Iterator[None]:
    """Turn a memory or overflow error into a `LimitError` that suggests `engine_call` instead."""
    try:
        yield
    except MemoryError as error:
        cause = error if isinstance(error, _NoRoomError) else "ran out of memory"
        raise LimitError(f"{what} {cause}; use {engine_call}") from None
    except OverflowError:
        raise LimitError(f"{what} has values too large for int64; use {engine_call}") from None


def count_call(pattern: Pattern, weighted: str | None = None) -> str:
    """The text of the `rootcount.count` call that counts the pattern, for an error message."""
    roots = [pattern.vertices[root] for root in pattern.roots]
    # Only plain names can be written as walks, and a single word would be read as a name.
    writable = pattern.order > 1 and all(name.isalnum() for name in pattern.vertices)
    spec = repr(str(pattern)) if writable else "pattern"
    given = {"roots": roots, "weighted": weighted}
    keywords = "".join(f", {name}={value!r}" for name, value in given.items() if value)
    return f"rootcount.count(graph, {spec}{keywords})"
