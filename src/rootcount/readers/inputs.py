"""Turns whatever a user passes as a graph into a `Graph`. Every way of reading passes through here.

`read_with_state` parses the source, applies the options, and records the graph's `Origin`.
"""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rootcount.errors import InputError
from rootcount.graph.building.spellings import note_like_types, spelled_alike, with_one_spelling
from rootcount.graph.building.values import as_numbers
from rootcount.graph.collection import common_sizes, with_all_labels
from rootcount.graph.graph import Graph, trusted
from rootcount.graph.labels import label_array
from rootcount.graph.origin import Moments, Origin
from rootcount.graph.raw import RawGraph
from rootcount.readers.dispatch import is_path, parse, state_for
from rootcount.readers.members import Tick, read_members, simple_graph
from rootcount.readers.objects.collections import is_dict_of_graphs
from rootcount.readers.objects.recognise import is_collection, listed
from rootcount.readers.options import ReadOptions
from rootcount.readers.parsed import Parsed, Paths
from rootcount.readers.questions import completing_questions
from rootcount.readers.selection import apply_options, is_full, select_rows
from rootcount.readers.state import ReadState
from rootcount.system.notes import silenced

_OF_FILES = ("header", "size_line", "delimiter", "encoding", "sheet", "member", "comments")


@dataclass(frozen=True)
class Unread:
    """A graph whose reading is put off until the other arguments of a call have been checked."""

    read: Callable[[], Graph]


def as_graph(obj: Any, *, tick: Tick | None = None, **read_options: Any) -> Graph:
    """The Graph that a counting function counts. It takes the options of `rootcount.read`.

    A Graph is handed back as it is, so the caller must see whether it has the marks it needs.

    >>> import networkx as nx
    >>> as_graph([nx.path_graph(3), nx.complete_graph(4)])
    <Graph: a collection of 2 graphs, 7 vertices, 8 edges>
    """
    if isinstance(obj, Graph | Unread):
        return obj.read() if isinstance(obj, Unread) else obj
    options, obj = ReadOptions(**read_options), listed(obj)
    if options.directed and _holds_sources(obj):
        for _, title, source in parse(obj, ReadState(None, options)).members or ():
            if isinstance(source, Graph) and not source.directed:
                advice = "Read its source with directed=True."
                raise InputError(f"{title} is a Graph without directions. {advice}")
    return read_with_state(obj, options, tick)[0]


def read_with_state(
    obj: Any, options: ReadOptions, tick: Tick | None = None
) -> tuple[Graph, ReadState]:
    """Read a source. Return the graph, and the record of how it was read."""
    obj = listed(obj)
    state = state_for(obj, options)
    if state.name is None and (unused := options.given(*_OF_FILES)) and not _holds_sources(obj):
        raise InputError(f"{unused[0]}= applies to files, not to a {type(obj).__name__}.")
    with completing_questions(state):
        parsed = parse(obj, state)
        origin, members = _origin(obj, parsed, state, options), parsed.members
        if members is None:
            raw = apply_options(select_rows(parsed, state), state)
    if members is None:
        del parsed  # Its attributes may be large.
        graph = simple_graph(raw, state)
    else:
        if options.vertices == "all" and options.density is not None:
            # A density is a share of the pairs of all vertices, so those are gathered first.
            with silenced():
                trial = state.changed(density="1e-30", vertex_types=None, strict=False)
                graph = _derived(read_members(members, trial, None), trial)
            state.sizes = common_sizes(graph.labels, graph.marks.sides)
        graph = read_members(members, state, tick)
    graph = _derived(graph, state)
    for option in options.given("vertex_types", "edge_types"):
        note_like_types(getattr(graph.marks, option) or (), state)
    state.tell()
    may_omit = state.may_omit_vertices and not options.given("vertices", "window", "ego")
    origin = replace(origin, may_omit_vertices=True) if may_omit else origin
    arrays = graph.labels, graph.edges, graph.parts, graph.arc_order
    return trusted(*arrays, graph.marks, graph.names, origin), state


def _derived(graph: Graph, state: ReadState) -> Graph:
    """Apply `--ego` and `--vertices`, and spell each label alike in all graphs of a collection."""
    options = state.options
    if options.ego is not None:
        from rootcount.graph.ego import ego_networks

        graph = ego_networks(graph, int(options.ego))
    elif graph.parts is not None and (state.may_omit_vertices or options.ignore_case):
        labels = spelled_alike(graph.labels, options.ignore_case)
        graph = trusted(labels, graph.edges, graph.parts, graph.arc_order, graph.marks, graph.names)
        if options.vertices == "all" and options.folds_case is None and not graph.marks.two_mode:
            distinct = label_array(dict.fromkeys(labels.tolist()))
            with_one_spelling(RawGraph(distinct, graph.edges[:0]), state, None)
    return with_all_labels(graph) if options.vertices == "all" else graph


def _origin(obj: Any, parsed: Parsed, state: ReadState, options: ReadOptions) -> Origin:
    """Record what analyses need to know of the source: its paths, options and kind of table."""
    pairs, n = parsed.pairs, len(parsed.labels)
    sources = [*(obj.paths if isinstance(obj, Paths) else [obj]), options.vertex_types]
    sources += [member.source for member in parsed.members or ()]
    paths = (os.path.abspath(os.path.expanduser(x)) for x in sources if is_path(x) and x != "-")
    origin = Origin(options.keywords(), tuple(paths))
    if isinstance(obj, Graph):
        return replace(obj.origin, options={**obj.origin.options, **origin.options})
    if parsed.sides is not None or parsed.parts is not None or not len(pairs):
        return origin
    if parsed.weights is not None and is_full(parsed):
        matrix = np.zeros((n, n))
        matrix[tuple(pairs.T)] = as_numbers(parsed.weights)
        np.fill_diagonal(matrix, 0)
        halves = [half for half in (np.triu(matrix), np.tril(matrix).T) if half.any()]
        cells = halves[0][np.triu_indices(n, 1)] if halves else np.zeros(1)
        if np.ptp(cells) and np.allclose(halves[0], halves[-1]):
            return replace(origin, full_symmetric=Moments(float(cells.mean()), float(cells.var())))
    if state.may_omit_vertices and not options.directed:
        is_source = np.zeros(n, bool)
        # Nearly every table shows a shared label within its first rows.
        for rows in pairs[:10_000], pairs:
            is_source[rows[:, 0]] = True
            if is_source[rows[:, 1]].any():
                return origin
        return replace(origin, has_disjoint_ends=True)
    return origin


def _holds_sources(obj: Any) -> bool:
    return is_collection(obj) or is_dict_of_graphs(obj)
