"""Whatever a user passes as a graph, turned into a `Graph`."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from rootcount.errors import InputError, LimitError
from rootcount.graph.graph import Graph, from_raw
from rootcount.readers.again import from_graph
from rootcount.readers.applying import apply_options
from rootcount.readers.found import Found, join
from rootcount.readers.layout import Layout
from rootcount.readers.objects.recognise import adapt, is_collection, listed
from rootcount.readers.options import ReadOptions
from rootcount.system.notes import note

_OF_FILES = ("header", "size_line", "delimiter", "encoding", "sheet", "member")


@dataclass(frozen=True)
class Unread:
    """A graph that is read only once the rest of the call has been found valid."""

    read: Callable[[], Graph]


def as_graph(obj: Any, *, strict: bool = False, **read_options: Any) -> Graph:
    """The Graph that a counting function counts. It takes the options of `rootcount.read`.

    A Graph is handed back as it is, so the caller must see whether it has the marks it needs.

    >>> import networkx as nx
    >>> as_graph([nx.path_graph(3), nx.complete_graph(4)])
    <Graph: a collection of 2 graphs, 7 vertices, 8 edges>
    """
    if isinstance(obj, Graph):
        return obj
    if isinstance(obj, Unread):
        return obj.read()
    options = ReadOptions(**read_options)
    obj = listed(obj)
    if options.directed and is_collection(obj):
        for index, member in enumerate(obj):
            if isinstance(member, Graph) and not member.directed:
                raise InputError(
                    f"item {index} of the list is a Graph without directions. Read its source "
                    "with directed=True."
                )
    return read_with_layout(obj, options, strict)[0]


def read_with_layout(obj: Any, options: ReadOptions, strict: bool) -> tuple[Graph, Layout]:
    """The graph, and how it was read. What is in doubt is told in warnings."""
    obj = listed(obj)
    if is_collection(obj):
        layout = Layout(None, options)
        found = _joined(list(_members(obj, layout)), layout)
    else:
        found, layout = _find(obj, options)
        if layout.name is None and (unused := options.given(*_OF_FILES)):
            raise InputError(f"{unused[0]}= applies to files, not to a {type(obj).__name__}.")
    raw = apply_options(found, layout)
    del found  # Its attributes may be large.
    layout.notes = list(dict.fromkeys(layout.notes))  # Each graph of a collection may say the same.
    for message in layout.notes:
        note(message)
    return from_raw(raw, strict=strict, name=layout.name), layout


def _find(obj: Any, options: ReadOptions) -> tuple[Found, Layout]:
    if isinstance(obj, str | os.PathLike):
        from rootcount.readers.formats.recognise import load
        from rootcount.readers.source import display_name

        layout = Layout(display_name(obj), options)
        found = load(obj, layout)
    else:
        layout = Layout(None, options)
        found = adapt(obj, layout)
        if isinstance(obj, Graph):
            found = from_graph(obj, layout)
    found.is_matrix = "matrix" in layout.choices
    if options.two_mode and not found.two_mode:
        raise layout.error(
            None,
            f"two modes are read from edge tables and matrices, not from {layout.format}. If an "
            f"attribute tells the sides apart, use {layout.option('vertex_types', 'NAME')}.",
        )
    return found, layout


def _members(objects: Sequence[Any], whole: Layout) -> Iterator[Found]:
    for index, obj in enumerate(objects):
        try:
            found, layout = _find(obj, whole.options)
        except (InputError, LimitError) as error:
            raise type(error)(f"item {index} of the list: {error}") from None
        whole.notes += layout.notes
        yield found


def _joined(members: list[Found], layout: Layout) -> Found:
    layout.choose("format", "list")
    found = join(members, bool(layout.options.directed))
    for option, noun in ("vertex_types", "vertex types"), ("edge_types", "edge types"):
        is_lost = getattr(found, option) is None and not layout.options.given(option)
        if is_lost and any(getattr(member, option) is not None for member in members):
            layout.note(None, f"dropped the {noun}, since not all graphs have them under one name.")
    return found
