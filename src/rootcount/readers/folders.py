"""Collections of files: a folder, a glob, several paths, or the matching files of an archive."""

import glob
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile
from pathlib import Path, PurePath, PurePosixPath

from rootcount.errors import InputError
from rootcount.readers.formats.recognise import load, load_source
from rootcount.readers.found import Found, Member, Paths, Pending, of_members
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.options import has_wildcards
from rootcount.readers.source import PACKED_ENDING, Source, StrPath, unpacked
from rootcount.system.notes import counted, shown

#: Hidden files, readme files, and what file managers and Excel leave in a folder.
_NO_GRAPH = re.compile(
    r"(\.|~\$).*|(.*[\W_])?read_?me([\W_].*)?|thumbs\.db|desktop\.ini|__MACOSX", re.IGNORECASE
)
#: The ending of a format. That of `cut0.5` is a part of its name.
_ENDING = r"(?i)(?<=.)\.[0-9]?[a-z][a-z0-9]*$"


def from_paths(source: StrPath | Paths, layout: Layout) -> Found:
    kind = "files" if isinstance(source, Paths) else _kind(source, layout.options.format)
    if kind is None:
        assert not isinstance(source, Paths)
        return load(source, layout)
    paths = source.paths if isinstance(source, Paths) else [source]
    spare = [*layout.options.passed_over, layout.options.vertex_types]
    files = _files_of(paths, [path for path in spare if isinstance(path, str | os.PathLike)])
    if not files:
        rule = ", and a folder must hold one TU collection or some" if kind == "folder" else ""
        raise layout.error(None, f"there are no files of graphs{rule}. Check the path.")
    layout.choose("format", kind, counted(len(files), "file"))
    names = _names([PurePath(os.path.abspath(file)) for file in files], layout)
    return of_members(sorted(map(Member, names, files, files)))


def _kind(path: StrPath, format: str | None = None) -> str | None:
    """Whether a path is a "folder" or a "glob" of graphs. What exists is no glob."""
    text = os.path.expanduser(path)
    if text == "-" or format == "tu":
        return None
    if os.path.isdir(text):
        owners = (f"{depth}*_graph_indicator.txt" for depth in ("", "*/"))
        return None if any(any(Path(text).glob(each)) for each in owners) else "folder"
    is_glob = has_wildcards(text) and "://" not in text and not os.path.lexists(text)
    return "glob" if is_glob else None


def _files_of(paths: Sequence[StrPath], passed_over: Sequence[StrPath]) -> list[str]:
    """The files that paths, folders and globs stand for. A TU set counts as one file."""
    spare = {os.path.realpath(os.path.expanduser(path)) for path in passed_over}

    def is_graph(file: str) -> bool:
        name = os.path.basename(os.path.abspath(file))
        return not _NO_GRAPH.fullmatch(name) and os.path.realpath(file) not in spare

    files: list[str] = []
    for path in (found for each in paths for found in _matches(each)):
        if _kind(path) == "folder":
            own = list(filter(is_graph, _walk(path, {os.path.realpath(path)})))
            _check_endings(path, own)
            files += own
        elif is_graph(path):
            files.append(path)
    # A glob with ** finds a file both by itself and in its folder.
    return list({os.path.abspath(file): file for file in files}.values())


def is_among(path: StrPath, source: StrPath) -> bool:
    """Whether a folder or a glob of graphs takes in this file."""
    file = Path(os.path.expanduser(path))
    if not file.is_file() or _kind(source) is None:
        return False
    own = {file.resolve(), *file.resolve().parents, *file.absolute().parents}
    return any(Path(found).resolve() in own for found in _matches(source))


def _matches(path: StrPath) -> list[str]:
    text = os.path.expanduser(path)
    if _kind(text) != "glob":
        return [text]
    if found := glob.glob(text, recursive=True):
        return sorted(found)
    raise InputError(f"{os.fspath(path)}: no such file, and none matches it. Check the path.")


def _walk(folder: str, above: set[str]) -> Iterator[str]:
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror or error}.") from None
    for name in names:
        path = os.path.join(folder, name)
        if not os.path.isdir(path):
            yield path
        elif not _NO_GRAPH.fullmatch(name) and (real := os.path.realpath(path)) not in above:
            yield from _walk(path, above | {real})


def _check_endings(folder: str, files: list[str]) -> None:
    endings = [_endings(os.path.basename(file)) for file in files]
    formats = [own.lower() for own, _ in endings]
    if len(tally := Counter(formats)) < 2:
        return
    usual = max(filter(None, tally), key=tally.__getitem__)
    first = formats.index(usual)
    other = next(file for file, own in zip(files, formats, strict=True) if own != usual)
    is_deep = os.sep in os.path.relpath(files[first], folder)
    pattern = os.path.join(
        glob.escape(folder), "**" if is_deep else "", "*" + "".join(endings[first])
    )
    raise InputError(
        f"{folder}: its files have different endings, as {shown(os.path.basename(files[first]))} "
        f"and {shown(os.path.basename(other))} do. Say which are the graphs, with a glob in "
        f'quotes such as "{pattern}".'
    )


def _endings(name: str) -> tuple[str, str]:
    """The ending of a file's format, and those of its compression. Either may be empty."""
    packed = PACKED_ENDING.search(name.lower())
    stop = len(name) - len(packed[0] if packed else "")
    own = re.search(_ENDING, name[:stop])
    return own[0] if own else "", name[stop:]


def _names(files: Sequence[PurePath], layout: Layout) -> list[str]:
    """The paths below their common folder. They keep their endings only if they need them."""
    levels = zip(*(file.parent.parts for file in files), strict=False)
    depth = len(list(takewhile(lambda folders: len(set(folders)) == 1, levels)))
    whole = ["/".join(file.parts[depth:]) for file in files]
    bare = [
        name.removesuffix("".join(_endings(file.name)))
        for name, file in zip(whole, files, strict=True)
    ]
    if len(set(bare)) == len(bare):
        return bare
    twice = Counter(bare).most_common(1)[0][0]
    layout.note(None, f"the names keep their endings, since two files are called {shown(twice)}.")
    return whole


def from_archive(source: Source, layout: Layout) -> Found:
    """The files of an archive that the glob of `member` matches."""
    from rootcount.readers.archives import matching

    wanted = layout.options.member or ""
    spare = {os.path.basename(path) for path in layout.options.passed_over}
    files = [
        file
        for file in matching(source.members, wanted)
        if not any(map(_NO_GRAPH.fullmatch, file.split("/")))
        and os.path.basename(file) not in spare
    ]
    if not files:
        listed = ", ".join(map(shown, list(source.members)[:20]))
        raise layout.error(
            None, f"no file of the archive matches {shown(wanted)}. It has {listed}."
        )
    layout.choose("format", "archive", counted(len(files), "file"))
    layout.choose("member", shown(wanted), ASKED)
    layout.options = replace(layout.options, member=None)
    members = []
    for name, file in zip(_names(list(map(PurePosixPath, files)), layout), files, strict=True):
        title = f"{source.name}, {file}"
        pending = Pending(title, partial(_from_member, source.members[file], source.size))
        members.append(Member(name, title, pending))
    return of_members(sorted(members))


def _from_member(unpack: Callable[[], bytes], size: int, layout: Layout) -> Found:
    assert layout.name is not None
    layout.choose("format", "")  # To stand first.
    return load_source(unpacked(layout.name, unpack(), layout, size), layout)
