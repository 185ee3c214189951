"""Reads the members of a collection one by one, so that only what is kept of them adds up."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from rootcount.errors import AmbiguityError, InputError, LimitError
from rootcount.graph.collection import joined
from rootcount.graph.graph import Graph, from_raw, graph_names, trusted
from rootcount.graph.raw import RawGraph
from rootcount.readers.applying import apply_options, screened
from rootcount.readers.asking import asking
from rootcount.readers.finding import find, layout_of
from rootcount.readers.found import Found, Member, join
from rootcount.readers.layout import Layout
from rootcount.readers.objects.graphs import from_graph
from rootcount.readers.options import ReadOptions
from rootcount.readers.vertex_types import check_typed, listed_types
from rootcount.system.notes import Gathering, gathering, shown

#: Hears the fraction of the graphs that has been read.
Tick = Callable[[float], None]


def simple_graph(raw: RawGraph, layout: Layout) -> Graph:
    layout.tell()
    return from_raw(raw, strict=layout.strict, name=layout.name)


def read_members(members: Sequence[Member], layout: Layout, tick: Tick | None) -> Graph:
    options = layout.options
    graphs: list[Graph] = []
    names: list[str | None] = []
    with gathering() as notes:
        # Many small graphs are far quicker to make simple all at once.
        if not members or (layout.format == "list" and not (options.weighs or options.window)):
            return simple_graph(apply_options(_joined(members, layout, notes), layout), layout)
        for number, member in enumerate(members, 1):
            for graph, name in _graphs_of(member, member.name, layout, notes):
                own = graph_names(graph)
                is_one = len(own) == 1 and graph.names is None
                names += [name] if is_one else [name and f"{name}:{part}" for part in own]
                graphs.append(graph)
            if tick:
                tick(number / len(members))
    return _whole(graphs, tuple(name for name in names if name is not None), layout)


def _naming(member: Member, error: Exception) -> Exception:
    """The error, with the member that it is in. One about a file names that already."""
    if str(error).startswith(member.title):
        return error
    if isinstance(error, AmbiguityError):
        return AmbiguityError(f"{member.title}: {error.doubt}", error.choices)
    return type(error)(f"{member.title}: {error}")


@contextmanager
def _opening(member: Member, whole: Layout, notes: Gathering) -> Iterator[Layout]:
    layout = layout_of(member.source, whole.options)
    layout.sizes = whole.sizes
    try:
        with notes.about(layout.name or member.title), asking(layout):
            yield layout
            layout.tell()
    except (InputError, LimitError) as error:
        raise _naming(member, error) from None
    whole.may_omit_vertices |= layout.may_omit_vertices


def _joined(members: Sequence[Member], layout: Layout, notes: Gathering) -> Found:
    each = []
    for member in members:
        with _opening(member, layout, notes) as own:
            found = find(member.source, own)
            is_one = found.members is None
            each.append(
                screened(found, own) if is_one else _joined(found.members or (), own, notes)
            )
    found = join(each, bool(layout.options.directed))
    _drop_unshared_types(found, each, layout)
    return found


def _drop_unshared_types(whole: Any, each: Sequence[Any], layout: Layout) -> None:
    for types in "vertex_types", "edge_types":
        is_lost = getattr(whole, types) is None and not layout.options.given(types)
        if is_lost and any(getattr(member, types) is not None for member in each):
            layout.drop(None, f"the {types.replace('_', ' ')}, since not all graphs have them")


def _graphs_of(
    member: Member, name: str | None, whole: Layout, notes: Gathering
) -> list[tuple[Graph, str | None]]:
    """The graph of a member with its name, or all its graphs if it is a collection itself."""
    with _opening(member, whole, notes) as layout:
        found, graphs = find(member.source, layout), []
        for place, inner in enumerate(found.members or ()):
            graphs += _graphs_of(inner, name and f"{name}:{inner.name or place}", layout, notes)
        if found.members is None:
            raw = apply_options(screened(found, layout), layout, is_member=True)
            graphs = [(simple_graph(raw, layout), name)]
    if layout.name and "format" in layout.decisions and "first graph" not in whole.decisions:
        whole.decide("first graph", f"{layout.name}, as {layout.format}")
    for aspect, decision in layout.decisions.items():
        if aspect not in ("filter", "matrix", "windows", "where"):  # These have its own numbers.
            whole.decisions.setdefault(aspect, decision)
    return graphs


def _whole(graphs: list[Graph], names: tuple[str, ...], layout: Layout) -> Graph:
    if not graphs:
        raise layout.error(None, "the collection holds no graph.")
    if len(set(names)) < len(names):
        name = next(name for place, name in enumerate(names) if name in names[:place])
        raise layout.error(None, f"two graphs would have the name {shown(name)}. Rename one.")
    if not all(graph.directed for graph in graphs):
        plain = Layout(None, ReadOptions(directed=False, strict=layout.strict))
        for place, graph in enumerate(graphs):
            if graph.directed:
                graphs[place] = simple_graph(apply_options(from_graph(graph, plain), plain), plain)
    graph = joined(graphs, names or None)
    _drop_unshared_types(graph.marks, [each.marks for each in graphs], layout)
    graphs.clear()
    if graph.marks.vertex_types is not None or layout.options.vertex_types is None:
        return graph
    types = listed_types(graph.labels, graph.parts, layout)
    vertices = RawGraph(graph.labels, graph.edges, parts=graph.parts, names=graph.names)
    check_typed(replace(vertices, vertex_types=types), layout)
    marks = replace(graph.marks, vertex_types=types.names, vertex_codes=types.codes)
    return trusted(graph.labels, graph.edges, graph.parts, graph.arc_order, marks, graph.names)
