"""Whatever a user passes as a graph, turned into a `Graph`."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from rootcount.errors import InputError
from rootcount.graph.collection import with_all_labels
from rootcount.graph.graph import Graph, with_origin
from rootcount.graph.origin import Moments, Origin
from rootcount.readers.applying import apply_options, simple_graph
from rootcount.readers.attributes import as_numbers
from rootcount.readers.finding import find, layout_of
from rootcount.readers.found import Found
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
    origin = _origin(found, layout)
    if found.members is not None:
        graph = read_members(found.members, layout, strict, tick)
    else:
        raw = apply_options(found, layout)
        del found  # Its attributes may be large.
        graph = simple_graph(raw, layout, strict)
    note_like_types(graph.marks, layout)
    layout.tell()
    if options.ego is not None:
        from rootcount.graph.ego import ego_networks

        graph = ego_networks(graph, options.ego)
    if options.vertices == "all":
        graph = with_all_labels(graph)
    may_omit = layout.is_edge_table and not options.given("vertices", "window", "ego")
    return with_origin(graph, replace(origin, may_omit_vertices=may_omit)), layout


def _origin(found: Found, layout: Layout) -> Origin:
    options, pairs, n = layout.options, found.pairs, len(found.labels)
    given = {f.name: v for f in fields(options) if (v := getattr(options, f.name)) is not f.default}
    given.pop("passed_over", None)
    origin = Origin(given)
    if found.two_mode or found.parts is not None or not len(pairs):
        return origin
    if found.is_matrix and found.weights is not None and len(pairs) >= 0.9 * n * (n - 1) > 0:
        matrix = np.zeros((n, n))
        matrix[tuple(pairs.T)] = as_numbers(found.weights)
        np.fill_diagonal(matrix, 0)
        cells = matrix[np.triu_indices(n, 1)]
        if np.allclose(matrix, matrix.T) and np.ptp(cells) and layout.format != "sparse":
            return replace(origin, full_symmetric=Moments(float(cells.mean()), float(cells.var())))
    if layout.is_edge_table and not options.directed:
        is_source = np.zeros(n, bool)
        is_source[pairs[:, 0]] = True
        return replace(origin, has_disjoint_ends=not is_source[pairs[:, 1]].any())
    return origin


def _holds_sources(obj: Any) -> bool:
    return is_collection(obj) or is_dict_of_graphs(obj)
