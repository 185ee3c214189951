"""Write files atomically, so that a failure leaves no partial file and keeps any old one."""

import os
import stat
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from rootcount.errors import InputError

PathName = str | os.PathLike[str]

_RETRY_SECONDS = (0.01, 0.05, 0.2, 1.0)


def rename(temporary: Path, target: PathName) -> None:
    """Replace `target` with `temporary`. It retries, as Windows refuses while a reader is open."""
    for seconds in _RETRY_SECONDS:
        with suppress(PermissionError):
            os.replace(temporary, target)
            return
        time.sleep(seconds)
    os.replace(temporary, target)


def _is_stream(path: PathName) -> bool:
    """Whether `path` is a device or a named pipe, which a rename would destroy."""
    return os.path.exists(path) and not os.path.isfile(path)


def _temporary_beside(target: str) -> Path:
    # The target's own name is left out, since it may be as long as a name can be.
    return Path(target).with_name(f".rootcount-{os.urandom(6).hex()}.tmp")


def _is_same_file(path: PathName, source: PathName) -> bool:
    """Whether writing `path` would replace the input `source`, which is "-" for standard input."""
    try:
        target = os.stat(os.path.expanduser(path))
        read = os.fstat(0) if source == "-" else os.stat(os.path.expanduser(source))
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(target.st_mode) and os.path.samestat(target, read)


def check_not_input(path: PathName, sources: Iterable[PathName]) -> None:
    """Raise `InputError` if writing `path` would replace one of the input files."""
    if os.path.exists(os.path.expanduser(path)) and any(_is_same_file(path, x) for x in sources):
        raise InputError(f"cannot write {os.fspath(path)}: it is the input; choose another name")


def check_writable(path: PathName) -> None:
    """Raise `InputError` unless `path` can be written. The check leaves no file behind."""
    name = os.fspath(path)
    if "\0" in name:
        raise InputError(f"cannot write {name!r}: a file name cannot hold a NUL character")
    name = os.path.expanduser(name)
    if not os.path.basename(name) or os.path.isdir(name):
        raise InputError(f"cannot write {name or '.'}: it is a folder; name a file inside it")
    try:
        with suppress(FileNotFoundError):
            os.stat(name)  # Fails for a name that is too long, and for a loop of links.
            if not os.access(name, os.W_OK):
                raise InputError(f"cannot write {name}: it is read-only")
        if not _is_stream(name):
            probe = _temporary_beside(os.path.realpath(name))
            try:
                probe.touch(exist_ok=False)
            finally:
                probe.unlink(missing_ok=True)
    except FileNotFoundError:
        raise InputError(f"cannot write {name}: its folder does not exist") from None
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}") from None


@contextmanager
def replacing(path: PathName) -> Iterator[BinaryIO]:
    """Yield a stream to a temporary file, which replaces `path` if the block ends without error.

    A leading ~ is the home folder. A link is followed, and a replaced file keeps its permissions.
    """
    check_writable(path)
    path = os.path.expanduser(path)
    if _is_stream(path):
        with open(path, "wb") as stream:
            yield stream
        return
    target = os.path.realpath(path)
    temporary = _temporary_beside(target)
    try:
        with open(temporary, "xb") as stream:
            # A new file has no permissions to keep, and some file systems have none to set.
            with suppress(OSError):
                temporary.chmod(stat.S_IMODE(os.stat(target).st_mode))
            yield stream
        rename(temporary, target)
    except OSError as error:
        if error.errno and error.filename in (None, str(temporary)):
            error.filename, error.filename2 = os.fspath(path), None
        raise
    finally:
        temporary.unlink(missing_ok=True)
