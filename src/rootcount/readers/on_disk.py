"""A file that is too large to be held beside what it unpacks to."""

import io
import os
from typing import Any

#: From this many bytes on, a second copy in memory costs more than reading a file in pieces.
LARGE = 256 << 20


class OnDisk(io.RawIOBase):
    """It is open only during a read, so an archive may be read at any time, and is never closed."""

    def __init__(self, path: str) -> None:
        self._path, self._position = path, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        if whence == os.SEEK_END:
            offset += os.path.getsize(self._path)
        self._position = offset + (self._position if whence == os.SEEK_CUR else 0)
        return self._position

    def readinto(self, buffer: Any) -> int:
        with open(self._path, "rb") as file:
            file.seek(self._position)
            length = file.readinto(buffer)
        self._position += length
        return length
