"""From any source to what it holds: a graph, or the members of a collection, still unread."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePath, PurePosixPath
from typing import Any

from rootcount.graph.building.log import ASKED
from rootcount.readers.found import Found, Member, Paths, Pending, of_members
from rootcount.readers.layout import Layout
from rootcount.readers.objects import collections
from rootcount.readers.objects.recognise import adapt, is_collection, listed
from rootcount.readers.options import ReadOptions
from rootcount.readers.sources import folders
from rootcount.readers.sources.files import Source, display_name, open_source, unpacked
from rootcount.system.notes import counted, shown


def is_path(source: Any) -> bool:
    # A list may hold a million graphs, and `os.PathLike` is slow to ask.
    return isinstance(source, str) or hasattr(type(source), "__fspath__")


def layout_of(source: Any, options: ReadOptions) -> Layout:
    if is_path(source):
        return Layout(display_name(source), options)
    return Layout(source.name if isinstance(source, Paths | Pending) else None, options)


def find(source: Any, layout: Layout) -> Found:
    if is_path(source) or isinstance(source, Paths):
        found = _from_paths(source, layout)
    elif isinstance(source, Pending):
        found = source.find(layout)
    elif is_collection(source := listed(source)):
        layout.decide("format", "list")
        return of_members([Member(None, f"item {i} of the list", x) for i, x in enumerate(source)])
    elif collections.is_dict_of_graphs(source):
        return collections.from_dict(source, layout)
    elif collections.is_groupby(source):
        found = collections.from_groupby(source, layout)
    else:
        found = adapt(source, layout)
    if found.members is not None:
        layout.retry = None  # Each member asks its own questions.
    elif layout.options.two_mode and found.sides is None:
        raise layout.error(
            None,
            f"two modes are read from edge tables and matrices, not from {layout.format}. If an "
            f"attribute tells the sides apart, use {layout.option('vertex_types', 'NAME')}.",
        )
    return found


def _from_paths(source: Any, layout: Layout) -> Found:
    from rootcount.readers.formats import recognise

    options = layout.options
    kind = "files" if isinstance(source, Paths) else folders.kind_of(source, options.format)
    if kind in (None, "tu", "parts"):
        layout.decide("format", "")  # To stand first.
        if kind == "tu":
            return recognise.load_tu(source, layout)
        if kind == "parts":
            parts = [open_source(part, layout) for part in folders.parts_in(source)]
            return recognise.load_parts(parts, layout)
        return _from_source(open_source(source, layout, _from_source), layout)
    spare = [path for path in (*options.passed_over, options.vertex_types) if is_path(path)]
    files = folders.files_of(source.paths if isinstance(source, Paths) else [source], spare)
    if not files:
        rule = ", and a folder must hold one TU collection or some" if kind == "folder" else ""
        raise layout.error(None, f"there are no files of graphs{rule}. Check the path.")
    layout.decide("format", kind, counted(len(files), "file"))
    names = folders.names_of([PurePath(os.path.abspath(file)) for file in files], layout)
    return of_members(sorted(map(Member, names, files, files)))


def _from_source(source: Source, layout: Layout) -> Found:
    """What an unpacked file holds. That is a collection if `member` is a glob."""
    from rootcount.readers.formats.recognise import load

    if source.matches is None:
        return load(source, layout)
    wanted = layout.options.member
    spare = {os.path.basename(path) for path in layout.options.passed_over}
    files = [file for file in source.matches if os.path.basename(file) not in spare]
    files = [file for file in files if not any(map(folders.NO_GRAPH.fullmatch, file.split("/")))]
    if not files:
        has = ", ".join(map(shown, list(source.members)[:20]))
        raise layout.error(None, f"no file of the archive matches {shown(wanted)}. It has {has}.")
    layout.decide("format", "archive", counted(len(files), "file"))
    layout.decide("member", shown(wanted), ASKED)
    layout.options = replace(layout.options, member=None)
    names, members = folders.names_of(list(map(PurePosixPath, files)), layout), []
    for name, file in zip(names, files, strict=True):
        title = f"{source.name}, {file}"
        pending = Pending(title, partial(_from_member, source.members[file], source.size))
        members.append(Member(name, title, pending))
    return of_members(sorted(members))


def _from_member(unpack: Callable[[], bytes], size: int, layout: Layout) -> Found:
    layout.decide("format", "")
    return _from_source(unpacked(unpack(), layout, _from_source, size), layout)
