"""How much memory a run may take."""

import psutil

from rootcount.errors import LimitError


def _size(count: int) -> str:
    return f"{count / 2**30:,.1f} GiB"


def require(count: int, what: str) -> None:
    """Refuse work that needs more bytes than the process can have."""
    free = psutil.virtual_memory().available if count > 1 << 26 else count
    if count > free:
        raise LimitError(
            f"{what} would need {_size(count)} of memory, and {_size(free)} is free; "
            "use fewer roots, or roots that are closer together"
        )
