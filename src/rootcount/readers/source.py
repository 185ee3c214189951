"""The bytes of a file or of standard input, unpacked."""

import io
import os
import re
import sys
from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import IO

from rootcount.errors import InputError
from rootcount.readers import on_disk
from rootcount.readers.formats.unread import refuse_zipped
from rootcount.readers.layout import Layout
from rootcount.readers.limits import drain

#: How often a file may be packed within a packed file. A .tar.gz is two layers.
MAX_LAYERS = 3

_COMPRESSED = re.compile(rb"\x1f\x8b|BZh[1-9](1AY&SY|\x17rE8P)|\xfd7zXZ\x00")
_ARCHIVE = re.compile(rb"PK\x03\x04|PK\x05\x06|.{257}ustar(\x0000|  \x00)", re.DOTALL)
#: The starts of zip and .mat files, whose readers take one part at a time.
_IN_PARTS = (b"PK\x03\x04", b"MATLAB 5.0")
PACKED_ENDING = re.compile(r"(\.(gz|bz2|xz|zip|tar|tgz))+$")

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class Source:
    #: The file, as messages call it.
    name: str
    #: Its ending in lower case, such as ".csv", without that of any compression.
    suffix: str
    data: bytes
    #: The size of the file as it was given, before any unpacking.
    size: int
    #: If it is an archive or came from one, the files of that, and the one that was chosen.
    members: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)
    member: str = ""
    #: The path of a large zip or .mat file. Then `data` is only its start.
    left_at: str | None = None

    def open(self) -> IO[bytes]:
        """All of the content, from its start."""
        if self.left_at is None:
            return io.BytesIO(self.data)
        return io.BufferedReader(on_disk.OnDisk(self.left_at))

    @property
    def is_workbook(self) -> bool:
        return "xl/workbook.xml" in self.members


def display_name(path: StrPath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def open_source(path: StrPath, layout: Layout) -> Source:
    """The content of a file. Compression is recognised by content, whatever the name."""
    name = display_name(path)
    if path != "-" and (source := _left_on_disk(os.path.expanduser(path), name)):
        return _unpacked(source, layout)
    return unpacked(name, _read_file(path, name), layout)


def _left_on_disk(path: str, name: str) -> Source | None:
    with suppress(OSError, ValueError):  # Reading it whole will say what is wrong.
        if os.path.isfile(path) and (size := os.path.getsize(path)) >= on_disk.LARGE:
            with open(path, "rb") as file:
                start = file.read(1024)
            if start.startswith(_IN_PARTS):
                return Source(name, _suffix(name), start, size, left_at=path)
    return None


def unpacked(name: str, data: bytes, layout: Layout, size: int | None = None) -> Source:
    """The content of a file. If it came from an archive, `size` is that of the archive."""
    return _unpacked(Source(name, _suffix(name), data, len(data) if size is None else size), layout)


def _unpacked(source: Source, layout: Layout) -> Source:
    name = source.name
    for layer in range(MAX_LAYERS + 1):
        if not (_COMPRESSED.match(source.data) or _ARCHIVE.match(source.data)):
            return source
        if layer == MAX_LAYERS:
            break
        from rootcount.readers import archives

        if _COMPRESSED.match(source.data):
            source = replace(source, data=archives.decompress(source.data, name, source.size))
            continue
        members = archives.members_of(source.open(), name, source.size)
        source = replace(source, members=members)
        if archives.is_glob(members, layout):
            return replace(source, member="")
        if source.is_workbook:
            return replace(source, suffix=".xlsx")
        if members and all(member.endswith(".npy") for member in members):
            return replace(source, suffix=".npz")
        refuse_zipped(name, members)
        member = archives.choose_member(list(members), layout)
        source = Source(name, _suffix(member), members[member](), source.size, members, member)
    raise InputError(
        f"{name}: it is packed more than the limit of {MAX_LAYERS} times over. Unpack it first."
    )


def _suffix(name: str) -> str:
    return PurePath(PACKED_ENDING.sub("", name.lower())).suffix


def _read_file(path: StrPath, name: str) -> bytes:
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed. Give the path of a file.")
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else _open(path) as stream:
            return drain(stream, name)
    except FileNotFoundError:
        way_out = "Download it first." if "://" in name else "Check the path."
        raise InputError(f"{name}: no such file. {way_out}") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror or error}.") from None


def _open(path: StrPath) -> IO[bytes]:
    try:
        return open(os.path.expanduser(path), "rb")
    except ValueError as error:
        raise OSError(str(error)) from None
