"""Keep the process within `ulimit -v`, which also counts address space that is only reserved."""

import os
import sys

#: The option of glibc's `mallopt` for the number of heaps. Each reserves 64 MiB.
_M_ARENA_MAX = -8


def address_limit() -> int | None:
    """The bytes of address space that this process may have, if there is a limit."""
    try:
        import resource
    except ImportError:  # Windows has no such limit.
        return None
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return limit if limit >= 0 and sys.platform == "linux" else None


def spare_addresses() -> None:
    """Under `ulimit -v`, stop glibc and Arrow from reserving address space that they never use."""
    if address_limit() is None:
        return
    import ctypes

    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)
    pool = os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    # Arrow reads that setting only once, when it is imported.
    if pool == "system" and (arrow := sys.modules.get("pyarrow")):
        arrow.set_memory_pool(arrow.system_memory_pool())
