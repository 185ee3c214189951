"""Parse and print sizes of memory such as "8G", and check a run's needs against its budget."""

import re
from functools import cached_property
from numbers import Integral

from rootcount.errors import InputError, LimitError
from rootcount.system.addresses import address_limit
from rootcount.system.machine import free_memory, resident_memory

_SIZE = re.compile(r"\s*([0-9]{1,30}(?:\.[0-9]{1,30})?)\s*(?:([kmgt])(ib|b|i)?|b)?\s*", re.I | re.A)
#: Without a limit, this much is assumed to be free. Asking the system would slow a small call.
_ALWAYS_FREE = 64 << 20
#: The part of a process's limit that is set aside for the overhead of Python and the allocator.
RESERVE = 40 << 20


class Limit(int):
    """The bytes left of a user's memory limit. It keeps the limit as given, for error messages.

    >>> left = parse_size("1GB") - 400
    >>> left, left.given, left.spent
    (999999600, '1GB', 400)
    """

    given = ""
    spent = 0

    def __sub__(self, used: int) -> "Limit":
        left = Limit(max(int(self) - used, 1))  # Zero would stand for no limit.
        left.given, left.spent = self.given, self.spent + used
        return left


def parse_size(memory: object) -> Limit:
    """Parse a memory size into bytes. G and GiB are 2**30, as in SLURM and Docker; GB is 10**9.

    >>> parse_size("1.5K"), parse_size("2 MB"), parse_size(300)
    (1536, 2000000, 300)
    """
    if isinstance(memory, Limit):
        return memory
    size = 0
    if isinstance(memory, str) and (found := _SIZE.fullmatch(memory.lower())):
        from fractions import Fraction  # it takes most of a megabyte, and few runs name a size

        number, prefix, unit = found.groups()
        power = " kmgt".index(prefix or " ")
        size = int(Fraction(number) * (1000 if unit == "b" else 1024) ** power)
    elif isinstance(memory, Integral) and not isinstance(memory, bool):
        size = int(memory)
    if size <= 0:
        raise InputError(f"memory must be a size such as 8G or a number of bytes, not {memory!r}")
    limit = Limit(size)
    # `size_text` rounds up, so it would misquote 1GB or 1.25G.
    unit = 1024 ** min((size.bit_length() - 1) // 10, 4)
    as_written = memory.strip() if isinstance(memory, str) else f"{size:,} bytes"
    limit.given = as_written if 10 * size % unit else size_text(size)
    return limit


def size_text(count: int) -> str:
    """Format a number of bytes for people, rounded up so that it suffices as a limit.

    >>> size_text(1_900_000_000), size_text(20 << 20)
    ('1.8 GiB', '20.0 MiB')
    """
    for power, unit in ((4, "TiB"), (3, "GiB"), (2, "MiB"), (1, "KiB")):
        if count >= 1024**power:
            whole, tenths = divmod(-(-10 * count // 1024**power), 10)
            return f"{whole}.{tenths} {unit}"
    return f"{count} bytes"


class Budget:
    """A memory limit to check a run's needs against. By default, nine tenths of what is free."""

    def __init__(self, limit: int | None, whole_process: bool = False) -> None:
        """Set a limit in bytes. With `whole_process`, memory already in use counts against it."""
        self._limit, self._whole_process = limit, whole_process

    @cached_property
    def held(self) -> int:
        """The bytes of the limit that were already in use before the run."""
        return resident_memory() + RESERVE if self._whole_process else 0

    @cached_property
    def limit(self) -> int:
        return self._limit or self.held + free_memory() * 9 // 10

    def holds(self, count: int) -> bool:
        """Whether `count` more bytes fit within the limit."""
        return (self._limit is None and count <= _ALWAYS_FREE) or self.held + count <= self.limit

    def require(self, count: int, what: str, remedy: str) -> None:
        """Raise `LimitError`, naming `what` and the `remedy`, unless `count` more bytes fit."""
        if self.holds(count):
            return
        needed, allowed = self.held + count, f"this process may use {size_text(self.limit)}"
        if self._limit:
            limit = parse_size(self._limit)
            needed, allowed = needed + limit.spent, f"the limit is {limit.given}"
            remedy = f"raise --memory, or {remedy}"
        elif addresses := address_limit():
            allowed += f" under ulimit -v {addresses >> 10}"
        raise LimitError(f"{what} needs {size_text(needed)} of memory, and {allowed}; {remedy}")
