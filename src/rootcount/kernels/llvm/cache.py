"""The code cache on disk: bytes by key, private to the user, and safe to delete.

Its entries are machine code that this process will run. So an entry is used only if nobody else
could have written it, and only if its checksum holds.
"""

import hashlib
import os
import re
import stat
import tempfile
import time
import warnings
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from rootcount.errors import RootcountWarning
from rootcount.system.atomic import rename

_DIGEST_BYTES = 32
_DAY_SECONDS = 86400
# Entries are deleted after this many days unused, and the oldest while over this size.
_KEPT_DAYS, _MOST_BYTES = 90, 512 << 20
#: The names of entries, and of those that are being written. Nothing else is ever deleted.
_OURS = re.compile(r"[0-9a-f]{40}|tmp\w+\.part")

_noted: set[Path] = set()
#: How much more this process writes to each folder before it prunes there again.
_allowance: dict[Path, int] = {}


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:40]


def folder() -> Path:
    chosen = os.environ.get("ROOTCOUNT_CACHE")
    return (Path(chosen).expanduser() if chosen else user_cache_path("rootcount")) / "code"


def _is_private(status: os.stat_result) -> bool:
    if not hasattr(os, "geteuid"):  # Windows keeps a user's folders private by other means
        return True
    return status.st_uid == os.geteuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()


def read(key: str) -> bytes | None:
    """Read a cache entry. Returns None if it is missing, damaged or writable by other users."""
    path = folder() / key
    try:
        with open(path, "rb") as file:
            status = os.fstat(file.fileno())
            if not (_is_private(status) and _is_private(path.parent.stat())):
                return None
            digest, content = file.read(_DIGEST_BYTES), file.read()
    except OSError:
        return None
    # The time of the last change stands for that of the last use, which many disks do not keep.
    if status.st_mtime < time.time() - _DAY_SECONDS:
        with suppress(OSError):
            os.utime(path)
    return content if digest == _checksum(key, content) else None


def write(key: str, content: bytes) -> None:
    """Write a cache entry atomically. A folder that cannot be used gets one warning."""
    place, temporary = folder(), ""
    try:
        place.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not _is_private(place.stat()):
            raise PermissionError(0, "other users can write there")
        if _allowance.get(place, 0) <= 0:
            _allowance[place] = _MOST_BYTES // 16
            _prune(place)
        _allowance[place] -= len(content)
        handle, temporary = tempfile.mkstemp(dir=place, suffix=".part")
        with open(handle, "wb") as file:
            file.write(_checksum(key, content) + content)
        rename(Path(temporary), place / key)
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


def _prune(place: Path) -> None:
    """Delete old cache entries, and the least recently used ones beyond the size limit."""
    entries = []
    with os.scandir(place) as listing:
        for entry in listing:
            with suppress(OSError):
                if _OURS.fullmatch(entry.name):
                    entries.append((entry.stat().st_mtime, entry.stat().st_size, entry.path))
    total, now = 0, time.time()
    for used, size, path in sorted(entries, reverse=True):
        total += size
        days = 1 if path.endswith(".part") else _KEPT_DAYS
        if total > _MOST_BYTES or used < now - days * _DAY_SECONDS:
            with suppress(OSError):
                os.unlink(path)
