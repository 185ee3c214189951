"""Whatever a user passes as a graph, turned into a `Graph`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.readers.applying import apply_options, simple_graph
from rootcount.readers.finding import find, layout_of
from rootcount.readers.keyed import is_dict_of_graphs
from rootcount.readers.layout import Layout
from rootcount.readers.members import Tick, read_members
from rootcount.readers.objects.recognise import is_collection, listed
from rootcount.readers.options import ReadOptions
from rootcount.readers.spellings import note_like_types

_OF_FILES = ("header", "size_line", "delimiter", "encoding", "sheet", "member")


@dataclass(frozen=True)
class Unread:
    """A graph that is read only once the rest of the call has been found valid."""

    read: Callable[[], Graph]


def as_graph(
    obj: Any, *, strict: bool = False, tick: Tick | None = None, **read_options: Any
) -> Graph:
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
    if options.directed and _holds_sources(obj):
        for member in find(obj, Layout(None, options)).members or ():
            if isinstance(member.source, Graph) and not member.source.directed:
                raise InputError(
                    f"{member.title} is a Graph without directions. Read its source with "
                    "directed=True."
                )
    return read_with_layout(obj, options, strict, tick)[0]


def read_with_layout(
    obj: Any, options: ReadOptions, strict: bool, tick: Tick | None = None
) -> tuple[Graph, Layout]:
    """The graph, and how it was read. What is in doubt is told in warnings."""
    obj = listed(obj)
    layout = layout_of(obj, options)
    found = find(obj, layout)
    if layout.name is None and (unused := options.given(*_OF_FILES)) and not _holds_sources(obj):
        raise InputError(f"{unused[0]}= applies to files, not to a {type(obj).__name__}.")
    if found.members is not None:
        graph = read_members(found.members, layout, strict, tick)
    else:
        raw = apply_options(found, layout)
        del found  # Its attributes may be large.
        graph = simple_graph(raw, layout, strict)
    note_like_types(graph.marks, layout)
    layout.tell()
    return graph, layout


def _holds_sources(obj: Any) -> bool:
    return is_collection(obj) or is_dict_of_graphs(obj)
