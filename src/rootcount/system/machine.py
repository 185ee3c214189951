"""Find the cores and the memory that this process may use, within its container's limits."""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from math import ceil
from pathlib import Path

from rootcount.system.addresses import address_limit

_MEMBERSHIP, _MOUNT = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")

#: For cgroups of version 2 and 1: the files of a limit and the usage, and the prefix of the
#: lines in `memory.stat` that include the group's descendants. Past `memory.high` a process is
#: not killed, but slowed to a crawl.
_MEMORY_FILES = (
    ("memory.max", "memory.current", ""),
    ("memory.high", "memory.current", ""),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)


def _groups(controller: str) -> Iterator[Path]:
    """The folders of the process's cgroup and its ancestors. A container sees only some."""
    with suppress(OSError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                yield from (_MOUNT / controllers / each for each in (own, *own.parents))


def _memory_left_in_groups() -> Iterator[int]:
    for group in _groups("memory"):
        for limit_file, usage_file, prefix in _MEMORY_FILES:
            if (limit := _number(group / limit_file)) is not None:
                usage = _number(group / usage_file)
                yield limit - (
                    resident_memory() if usage is None else usage - _cached(group, prefix)
                )


def _number(path: Path) -> int | None:
    try:
        return int(path.read_text())
    except (OSError, ValueError):  # a group without a limit says "max"
        return None


def _cached(group: Path, prefix: str) -> int:
    """The bytes of a cgroup's memory usage that are file cache, which the kernel can reclaim."""
    try:
        lines = dict(map(str.split, (group / "memory.stat").read_text().splitlines()))
        return sum(int(lines.get(f"{prefix}{age}_file", 0)) for age in ("active", "inactive"))
    except (OSError, ValueError):
        return 0


def free_memory() -> int:
    """The bytes of memory that this process could still allocate."""
    import psutil

    limits = [psutil.virtual_memory().available, *_memory_left_in_groups()]
    if (addresses := address_limit()) is not None:
        limits.append(addresses - psutil.Process().memory_info().vms)
    return max(min(limits), 0)


def resident_memory() -> int:
    import psutil

    return psutil.Process().memory_info().rss


@cache
def _core_quotas() -> list[int]:
    quotas = []
    for group in _groups("cpu"):
        for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = map(int, " ".join((group / f).read_text() for f in files).split())
                quotas += [ceil(quota / period)] if quota > 0 else []
    return quotas


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([cores or 1, *_core_quotas()])
