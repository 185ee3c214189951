"""Reads a file or standard input, and unpacks it. Compression is recognised by its signature."""

import io
import os
import re
import sys
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import IO, Any

from rootcount.errors import InputError
from rootcount.readers.sources.limits import drain
from rootcount.readers.sources.unsupported import refuse_zipped
from rootcount.readers.state import TRIAL_SIZE, ReadState

#: How often a file may be packed within a packed file. A .tar.gz is two layers.
MAX_LAYERS = 3
#: From this many bytes on, a second copy in memory costs more than reading a file in pieces.
LARGE = 256 << 20

_COMPRESSED = re.compile(rb"\x1f\x8b|BZh[1-9](1AY&SY|\x17rE8P)|\xfd7zXZ\x00")
_ARCHIVE = re.compile(rb"PK\x03\x04|PK\x05\x06|.{257}ustar(\x0000|  \x00)", re.DOTALL)
PACKED_ENDING = re.compile(r"(\.(gz|bz2|xz|zip|tar|tgz))+$")

StrPath = str | os.PathLike[str]
#: What reads an unpacked file. It is called again to try the answers to a question.
Reader = Callable[["Source", ReadState], Any]


@dataclass(frozen=True)
class Source:
    #: The file, as messages call it.
    """The unpacked content of a file."""

    name: str
    #: Its ending in lower case, such as ".csv", without that of any compression.
    suffix: str
    data: bytes
    #: The size of the file as it was given, before any unpacking.
    size: int
    #: If it is an archive or came from one, the files of that, and the one that was chosen.
    members: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)
    member: str = ""
    #: The files of the archive that the option `member` matches, if that is a glob.
    matches: list[str] | None = None
    #: The path of a large zip or .mat file. Then `data` is only its start.
    left_at: str | None = None

    def open(self) -> IO[bytes]:
        """A stream of the whole content."""
        if self.left_at is None:
            return io.BytesIO(self.data)
        import pyarrow as pa

        # Unlike Python's own files, this one may be left to close when it is no longer used.
        return io.BufferedReader(pa.OSFile(self.left_at))


def display_name(path: StrPath) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def open_source(path: StrPath, state: ReadState, reader: Reader | None = None) -> Source:
    name, file = display_name(path), os.path.expanduser(path)
    if not name:
        raise InputError("the path is empty. Give a graph's file, or - for standard input.")
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed. Give the path of a file.")
    try:
        is_large = path != "-" and os.path.getsize(file) >= LARGE
        with nullcontext(sys.stdin.buffer) if path == "-" else open(file, "rb") as stream:
            # The readers of zip and .mat files take one part at a time.
            if is_large and (start := stream.read(1024)):
                if start.startswith((b"PK\x03\x04", b"MATLAB 5.0")):
                    source = Source(name, _suffix(name), start, os.path.getsize(file), left_at=file)
                    return _unpacked(source, state)
                stream.seek(0)
            data = drain(stream, name)
    except FileNotFoundError:
        way_out = "Download it first." if "://" in name else "Check the path."
        raise InputError(f"{name}: no such file. {way_out}") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{name}: cannot be read: {reason}.") from None
    return unpacked(data, state, reader, name=name)


def unpacked(
    data: bytes, state: ReadState, reader: Reader | None, size: int = 0, name: str = ""
) -> Source:
    """Unpack a file's bytes. If they came from an archive, `size` is that of the archive."""
    name = name or state.where()
    source = Source(name, _suffix(name), data, size or len(data))
    if reader and len(data) <= TRIAL_SIZE:
        state.retry_with(lambda trial: reader(_unpacked(source, trial), trial))
    return _unpacked(source, state)


def _unpacked(source: Source, state: ReadState) -> Source:
    name, wanted = source.name, state.options.member
    for layer in range(MAX_LAYERS + 1):
        if not (_COMPRESSED.match(source.data) or _ARCHIVE.match(source.data)):
            return source
        if layer == MAX_LAYERS:
            break
        from rootcount.readers.sources import archives

        if _COMPRESSED.match(source.data):
            source = replace(source, data=archives.decompress(source.data, name, source.size))
            continue
        members = archives.members_of(source.open(), name, source.size)
        source = replace(source, members=members)
        is_open = wanted is not None and "member" not in state.decisions
        if is_open and (matches := archives.matching(members, wanted or "")) is not None:
            return replace(source, matches=matches)
        if "xl/workbook.xml" in members:
            return replace(source, suffix=".xlsx")
        if members and all(member.endswith(".npy") for member in members):
            return replace(source, suffix=".npz")
        refuse_zipped(name, members)
        member = archives.choose_member(list(members), wanted if is_open else None, state)
        source = Source(name, _suffix(member), members[member](), source.size, members, member)
    fault = f"it is packed more than the limit of {MAX_LAYERS} times over"
    raise InputError(f"{name}: {fault}. Unpack it first.")


def _suffix(name: str) -> str:
    return PurePath(PACKED_ENDING.sub("", name.lower())).suffix
