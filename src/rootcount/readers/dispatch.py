"""Hands any source to its parser: a file, folder, glob, archive, list, dict or graph object.

The result is one `Parsed` graph, or the members of a collection, which are parsed later.
"""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePath, PurePosixPath
from typing import Any

from rootcount.graph.building.log import ASKED
from rootcount.readers.objects import collections
from rootcount.readers.objects.recognise import is_collection, listed, parse_object
from rootcount.readers.options import ReadOptions
from rootcount.readers.parsed import Member, NestedSource, Parsed, Paths, of_members
from rootcount.readers.sources import folders
from rootcount.readers.sources.files import Source, display_name, open_source, unpacked
from rootcount.readers.state import ReadState
from rootcount.system.notes import counted, shown


def is_path(source: Any) -> bool:
    # A list may hold a million graphs, and `os.PathLike` is slow to ask.
    return isinstance(source, str) or hasattr(type(source), "__fspath__")


def state_for(source: Any, options: ReadOptions) -> ReadState:
    if is_path(source):
        return ReadState(display_name(source), options)
    return ReadState(source.name if isinstance(source, Paths | NestedSource) else None, options)


def parse(source: Any, state: ReadState) -> Parsed:
    if is_path(source) or isinstance(source, Paths):
        parsed = _from_paths(source, state)
    elif isinstance(source, NestedSource):
        parsed = source.parse(state)
    elif is_collection(source := listed(source)):
        state.decide("format", "list")
        return of_members([Member(None, f"item {i} of the list", x) for i, x in enumerate(source)])
    elif collections.is_dict_of_graphs(source):
        return collections.from_dict(source, state)
    elif collections.is_groupby(source):
        parsed = collections.from_groupby(source, state)
    else:
        parsed = parse_object(source, state)
    if parsed.members is not None:
        state.retry = None  # Each member asks its own questions.
    elif state.options.two_mode and parsed.sides is None:
        raise state.error(
            f"two modes are read from edge tables and matrices, not from {state.format}. If an "
            f"attribute tells the sides apart, use {state.option('vertex_types', 'NAME')}.",
        )
    return parsed


def _from_paths(source: Any, state: ReadState) -> Parsed:
    from rootcount.readers.formats import recognise

    options = state.options
    kind = "files" if isinstance(source, Paths) else folders.kind_of(source, options.format)
    if kind in (None, "tu", "parts"):
        state.decide("format", "")  # So that `info` lists the format first.
        if kind == "tu":
            return recognise.load_tu(source, state)
        if kind == "parts":
            parts = [open_source(part, state) for part in folders.parts_in(source)]
            return recognise.load_parts(parts, state)
        return _from_source(open_source(source, state, _from_source), state)
    spare = [path for path in (*options.passed_over, options.vertex_types) if is_path(path)]
    files = folders.files_of(source.paths if isinstance(source, Paths) else [source], spare)
    if not files:
        rule = ", and a folder must hold one TU collection or some" if kind == "folder" else ""
        raise state.error(f"there are no files of graphs{rule}. Check the path.")
    state.decide("format", kind, counted(len(files), "file"))
    names = folders.names_of([PurePath(os.path.abspath(file)) for file in files], state)
    return of_members(sorted(map(Member, names, files, files)))


def _from_source(source: Source, state: ReadState) -> Parsed:
    """Parse an unpacked file. An archive gives a collection if `--member` is a glob."""
    from rootcount.readers.formats.recognise import load

    if source.matches is None:
        return load(source, state)
    wanted = state.options.member
    spare = {os.path.basename(path) for path in state.options.passed_over}
    files = [file for file in source.matches if os.path.basename(file) not in spare]
    files = [file for file in files if not any(map(folders.NO_GRAPH.fullmatch, file.split("/")))]
    if not files:
        has = ", ".join(map(shown, list(source.members)[:20]))
        raise state.error(f"no file of the archive matches {shown(wanted)}. It has {has}.")
    state.decide("format", "archive", counted(len(files), "file"))
    state.decide("member", shown(wanted), ASKED)
    state.options = replace(state.options, member=None)
    names, members = folders.names_of(list(map(PurePosixPath, files)), state), []
    for name, file in zip(names, files, strict=True):
        title = f"{source.name}, {file}"
        nested = NestedSource(title, partial(_from_member, source.members[file], source.size))
        members.append(Member(name, title, nested))
    return of_members(sorted(members))


def _from_member(unpack: Callable[[], bytes], size: int, state: ReadState) -> Parsed:
    state.decide("format", "")
    return _from_source(unpacked(unpack(), state, _from_source, size), state)
