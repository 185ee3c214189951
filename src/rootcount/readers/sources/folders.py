"""Lists the graph files of a folder or a glob, and derives the graphs' names from their paths."""

import glob
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from itertools import takewhile
from pathlib import Path, PurePath

from rootcount.errors import InputError
from rootcount.graph.building.log import Log
from rootcount.readers.sources.files import PACKED_ENDING, StrPath
from rootcount.system.notes import shown

#: Hidden files, readme files, and what file managers and Excel leave in a folder.
NO_GRAPH = re.compile(
    r"(\.|~\$).*|(.*[\W_])?read_?me([\W_].*)?|thumbs\.db|desktop\.ini|__MACOSX", re.IGNORECASE
)
#: The ending of a format. That of `cut0.5` is a part of its name.
_ENDING = r"(?i)(?<=.)\.[0-9]?[a-z][a-z0-9]*$"
#: A piece of one table, as Spark and Dask name it.
_PART = re.compile(r"part[-.]([rm]-)?[0-9]+(\W.*)?|[0-9]+\.part")


def kind_of(path: StrPath, format: str | None = None) -> str | None:
    """Classify a path: "folder", "glob", "tu", the "parts" of a table, or None for one file."""
    text = os.path.expanduser(path)
    if text != "-" and os.path.isdir(text):
        owners = (f"{depth}*_graph_indicator.txt" for depth in ("", "*/"))
        if format == "tu" or any(any(Path(text).glob(each)) for each in owners):
            return "tu"
        return "parts" if parts_in(text) else "folder"
    is_edges = format in (None, "tu") and text.endswith("_A.txt")
    if is_edges and os.path.exists(text.removesuffix("A.txt") + "graph_indicator.txt"):
        return "tu"
    is_glob = re.search(r"[*?[]", text) and "://" not in text and not os.path.lexists(text)
    return "glob" if is_glob else None


def parts_in(folder: StrPath) -> list[str]:
    """The `part-*` files of a folder in their order, or none if it holds other files too."""
    files = glob.glob(os.path.join(glob.escape(os.path.expanduser(folder)), "[!_]*"))
    files = [file for file in files if not NO_GRAPH.fullmatch(os.path.basename(file))]
    are_parts = all(_PART.fullmatch(os.path.basename(f)) and os.path.isfile(f) for f in files)
    return sorted(files, key=lambda file: (len(file), file)) if are_parts else []


def files_of(paths: Sequence[StrPath], passed_over: Sequence[StrPath]) -> list[str]:
    """Expand paths, folders and globs into files. A TUDataset counts as one file."""
    spare = {os.path.realpath(os.path.expanduser(path)) for path in passed_over}

    def is_graph(file: str) -> bool:
        name = os.path.basename(os.path.abspath(file))
        return not NO_GRAPH.fullmatch(name) and os.path.realpath(file) not in spare

    files: list[str] = []
    for path in (found for each in paths for found in _matches(each)):
        if kind_of(path) == "folder":
            own = list(filter(is_graph, _walk(path, {os.path.realpath(path)})))
            _check_endings(path, own)
            files += own
        elif is_graph(path):
            files.append(path)
    # A glob with ** finds a file both by itself and in its folder.
    return list({os.path.abspath(file): file for file in files}.values())


def is_among(path: StrPath, source: StrPath) -> bool:
    """Whether reading the folder or glob `source` would include `path`, once that is written."""
    file, kind = Path(os.path.expanduser(path)), kind_of(source)
    pattern = os.path.expanduser(source)
    if kind is None or (kind == "tu" and not file.exists()):
        return False
    own = {file.resolve(), *file.resolve().parents, *file.absolute().parents}
    if kind != "glob":
        return Path(pattern).resolve() in own
    whole, name = os.path.abspath(pattern), os.path.abspath(file)
    is_as_deep = "**" in whole or whole.count(os.sep) == name.count(os.sep)
    matches = (Path(found).resolve() in own for found in glob.glob(pattern, recursive=True))
    return (is_as_deep and fnmatch(name, whole.replace(f"**{os.sep}", "*"))) or any(matches)


def _matches(path: StrPath) -> list[str]:
    text = os.path.expanduser(path)
    if kind_of(text) != "glob":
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
        if not os.path.isdir(path) or parts_in(path):
            yield path
        elif not NO_GRAPH.fullmatch(name) and (real := os.path.realpath(path)) not in above:
            yield from _walk(path, above | {real})


def _check_endings(folder: str, files: list[str]) -> None:
    """Refuse a folder whose files have different endings, since some are probably no graphs."""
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


def names_of(files: Sequence[PurePath], log: Log) -> list[str]:
    """Name each file by its path below the common folder, without its ending if that is unique."""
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
    log.note(f"the names keep their endings, since two files are called {shown(twice)}.")
    return whole
