"""The code cache on disk: bytes by key, private to the user, and safe to delete.

Its entries are machine code that this process will run. So an entry is used only if nobody else
could have written it, and only if its checksum holds.
"""

import hashlib
import os
import stat
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from rootcount.errors import RootcountWarning

_DIGEST_BYTES = 32
_noted: set[Path] = set()


def folder() -> Path:
    chosen = os.environ.get("ROOTCOUNT_CACHE")
    return (Path(chosen).expanduser() if chosen else user_cache_path("rootcount")) / "code"


def _is_private(status: os.stat_result) -> bool:
    if not hasattr(os, "geteuid"):  # Windows keeps a user's folders private by other means
        return True
    return status.st_uid == os.geteuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def _digest(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()


def read(key: str) -> bytes | None:
    """The entry, or None if it is missing, damaged or open to other users."""
    try:
        with open(folder() / key, "rb") as file:
            if not (_is_private(os.fstat(file.fileno())) and _is_private(folder().stat())):
                return None
            digest, content = file.read(_DIGEST_BYTES), file.read()
    except OSError:
        return None
    return content if digest == _digest(key, content) else None


def write(key: str, content: bytes) -> None:
    """Store the entry whole or not at all. A folder that cannot be used gets one note."""
    place, temporary = folder(), ""
    try:
        place.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not _is_private(place.stat()):
            raise PermissionError(0, "other users can write there")
        handle, temporary = tempfile.mkstemp(dir=place, suffix=".part")
        with open(handle, "wb") as file:
            file.write(_digest(key, content) + content)
        os.replace(temporary, place / key)
    except OSError as error:
        if place not in _noted:
            _noted.add(place)
            warnings.warn(
                f"compiled code is not cached in {place}: {error.strerror}. "
                "Set ROOTCOUNT_CACHE to a folder of your own.",
                RootcountWarning,
                stacklevel=2,
            )
    finally:
        with suppress(OSError):
            os.unlink(temporary)
