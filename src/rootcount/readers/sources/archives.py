"""Unpacks .gz, .bz2 and .xz files and zip and tar archives in memory, within the limits."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable, Collection
from fnmatch import fnmatchcase
from functools import partial
from itertools import islice
from pathlib import PurePosixPath
from typing import IO, Any

from rootcount.errors import InputError, LimitError
from rootcount.graph.building.log import ASKED, Log
from rootcount.readers.sources.limits import check_unpacked, drain, library_errors
from rootcount.system.notes import counted, shown

MAX_MEMBERS = 10_000
#: The files of an archive, each of which is unpacked when it is called.
Members = dict[str, Callable[[], bytes]]

_DOCUMENT = re.compile(
    r"(read_?me|licen[cs]e|copying|citation|changelog|notice|authors)(\b|_).*|meta\..*|\..*"
    r"|.*(readme(\.txt)?|\.(md|rst|html?|pdf|png|jpe?g|svg|bib|cff|docx?|rtf))",
    re.IGNORECASE,
)
_GRAPH = re.compile(
    r"out\.(.+)|(.+)(?:_A\.txt|\.(?:mtx|gml|graphml|gexf|xgmml|net|paj|edges|cites|sif|graph))",
    re.IGNORECASE,
)


def decompress(data: bytes, name: str, size: int) -> bytes:
    """Unpack a .gz, .bz2 or .xz stream. `size` is that of the outermost file, for the limits."""
    packed = io.BytesIO(data)
    openers: dict[int, Any] = {0x1F: gzip.open, ord("B"): bz2.open, 0xFD: lzma.open}
    with library_errors(name, "cannot be unpacked"), openers[data[0]](packed) as stream:
        return drain(stream, name, lambda: min(packed.tell(), size))


class _Trickle:
    """A stream that caps each read, since `zipfile` unpacks all that it reads of bzip2 or LZMA."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.most: int | None = None
        self._read = stream.read
        self.seek, self.tell, self.seekable = stream.seek, stream.tell, stream.seekable

    def read(self, size: int = -1) -> bytes:
        return self._read(size if self.most is None else min(size, self.most))


def members_of(packed: IO[bytes], name: str, size: int) -> Members:
    """The files of a zip or tar archive, without folders and what macOS adds."""
    with library_errors(name, "cannot be unpacked"):
        is_zip = packed.read(2) == b"PK"
        packed.seek(0)
        listed = _of_zip(packed, name, size) if is_zip else _of_tar(packed, name)
    files = [
        entry
        for entry in listed
        if not entry[0].endswith(("/", ".DS_Store")) and not entry[0].startswith("__MACOSX/")
    ]
    check_unpacked(sum(length for _, length, _ in files), size, name)
    members = {member.removeprefix("./"): read for member, _, read in files}
    if len(members) < len(files):
        raise InputError(f"{name}: two files of the archive have the same name. Unpack it first.")
    return members


def _of_zip(file: IO[bytes], name: str, size: int) -> list[tuple[str, int, Callable[[], bytes]]]:
    pieces = iter(partial(file.read, 1 << 20), b"")
    _check_count(sum(piece.count(b"PK\x01\x02") for piece in pieces), name)
    packed: Any = _Trickle(file)
    archive = zipfile.ZipFile(packed)

    def read(entry: zipfile.ZipInfo) -> bytes:
        packed.most = None
        with library_errors(name, "cannot be unpacked"), archive.open(entry) as stream:
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                packed.most = 64
            return drain(stream, name, lambda: min(packed.tell(), size))

    return [(entry.filename, entry.file_size, partial(read, entry)) for entry in archive.infolist()]


def _of_tar(file: IO[bytes], name: str) -> list[tuple[str, int, Callable[[], bytes]]]:
    archive = tarfile.TarFile(fileobj=file)
    entries = list(islice(archive, MAX_MEMBERS + 1))
    _check_count(len(entries), name)

    def read(entry: tarfile.TarInfo) -> bytes:
        with library_errors(name, "cannot be unpacked"):
            return drain(archive.extractfile(entry) or io.BytesIO(), name)

    return [(entry.name, entry.size, partial(read, entry)) for entry in entries if entry.isfile()]


def _check_count(count: int, name: str) -> None:
    if count > MAX_MEMBERS:
        fault = f"the archive has more than the limit of {MAX_MEMBERS:,} files"
        raise LimitError(f"{name}: {fault}. Unpack it, and give the graph's file.")


def matching(names: Collection[str], pattern: str) -> list[str] | None:
    """The names that match a glob. None if the pattern is no glob, or is itself a file's name."""
    spellings = {n: (n, PurePosixPath(n).name, n.removesuffix(".npy")) for n in names}
    if not re.search(r"[*?[]", pattern) or any(pattern in own for own in spellings.values()):
        return None
    # Here * passes over slashes, and ** may stand for no folder at all.
    pattern = pattern.removeprefix("./").replace("**/", "*")
    return [name for name in names if any(fnmatchcase(s, pattern) for s in spellings[name])]


def choose_member(names: list[str], wanted: str | None, log: Log) -> str:
    """Choose the graph among an archive's files, passing over documents and side files, or ask."""
    bases = {name: PurePosixPath(name).name for name in names}
    if wanted is not None:
        found = [wanted] if wanted in bases else [name for name in names if bases[name] == wanted]
        evidence = ASKED
    else:
        found = [name for name in names if not _DOCUMENT.fullmatch(bases[name])] or names
        evidence = "the other files are documents" if len(names) > 1 else "there is no other"
        main = [name for name in found if len(found) < 50 and _gives_name(bases[name], found)]
        if len(found) > 1 and len(main) == 1:
            found, evidence = main, "the other files are named after it"
    if len(found) > 1 and wanted is None:
        every = {"member": "*" + PurePosixPath(found[-1]).suffix}, "all, as a collection"
        each = [({"member": name}, "") for name in found[:10]]
        doubt = f"the archive holds {counted(len(found), 'file')}. Which is the graph?"
        raise log.ask(doubt, *([every, *each] if len(found) > 5 else [*each, every]))
    if len(found) != 1:
        listed = ", ".join(map(shown, (found or names)[:20])) or "none"
        fault = "has no files" if wanted is None else f"has no one file called {shown(wanted)}"
        raise log.error(f"the archive {fault}. Give --member one of its files: {listed}.")
    log.decide("member", shown(found[0], 200), evidence)
    return found[0]


def _gives_name(base: str, names: list[str]) -> bool:
    match = _GRAPH.fullmatch(base)
    return match is not None and all(
        (match[1] or match[2]) in PurePosixPath(name).name for name in names
    )
