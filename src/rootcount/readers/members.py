"""Reads the members of a collection, and joins them into one `Graph`.

Each member is reduced to its kept edges before the next is parsed, so that a folder of full
matrices need not fit the memory. A note that applies to many members is given once.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from rootcount.errors import AmbiguityError, InputError, LimitError
from rootcount.graph.collection import joined
from rootcount.graph.graph import Graph, from_raw, graph_names, trusted
from rootcount.graph.raw import RawGraph
from rootcount.readers.dispatch import parse, state_for
from rootcount.readers.objects.graphs import from_graph
from rootcount.readers.options import ReadOptions
from rootcount.readers.parsed import Member, Parsed, join
from rootcount.readers.questions import completing_questions
from rootcount.readers.selection import apply_options, select_rows
from rootcount.readers.state import ReadState
from rootcount.readers.vertex_types import check_typed, listed_types
from rootcount.system.notes import Gathering, gathering, shown

#: A progress callback, which gets the fraction of the graphs that has been read.
Tick = Callable[[float], None]


def simple_graph(raw: RawGraph, state: ReadState) -> Graph:
    """Give the pending notes, then drop loops and repeated edges."""
    state.tell()
    return from_raw(raw, strict=state.strict, name=state.name)


def read_members(members: Sequence[Member], state: ReadState, tick: Tick | None) -> Graph:
    options = state.options
    graphs: list[Graph] = []
    names: list[str | None] = []
    with gathering() as notes:
        # Many small graphs are far quicker to make simple all at once.
        if not members or (state.format == "list" and not (options.weighs or options.window)):
            return simple_graph(apply_options(_joined(members, state, notes), state), state)
        for number, member in enumerate(members, 1):
            for graph, name in _graphs_of(member, member.name, state, notes):
                own = graph_names(graph)
                is_one = len(own) == 1 and graph.names is None
                names += [name] if is_one else [name and f"{name}:{part}" for part in own]
                graphs.append(graph)
            if tick:
                tick(number / len(members))
    return _whole(graphs, tuple(name for name in names if name is not None), state)


def _naming(member: Member, error: Exception) -> Exception:
    """Put the member's name in front of an error, unless the message starts with it."""
    if str(error).startswith(member.title):
        return error
    if isinstance(error, AmbiguityError):
        return AmbiguityError(f"{member.title}: {error.doubt}", error.choices)
    return type(error)(f"{member.title}: {error}")


@contextmanager
def _attributed(member: Member, state: ReadState, notes: Gathering) -> Iterator[None]:
    """Name the member in the notes, errors and questions that come from this block."""
    try:
        with notes.about(state.name or member.title), completing_questions(state):
            yield
    except (InputError, LimitError) as error:
        raise _naming(member, error) from None


def _joined(members: Sequence[Member], state: ReadState, notes: Gathering) -> Parsed:
    """Parse all members and join them, before any option but `--where` is applied."""
    each = []
    for member in members:
        # Most members have no message, and `_attributed` takes a tenth of a small graph's time.
        own = state_for(member.source, state.options)
        try:
            inner = (parsed := parse(member.source, own)).members
            each.append(select_rows(parsed, own) if inner is None else _joined(inner, own, notes))
        except (InputError, LimitError):
            with _attributed(member, own, notes):
                raise
        if own.notes:
            with _attributed(member, own, notes):
                own.tell()
        state.may_omit_vertices |= own.may_omit_vertices
    parsed = join(each, bool(state.options.directed))
    _drop_unshared_types(parsed, each, state)
    return parsed


def _drop_unshared_types(whole: Any, each: Sequence[Any], state: ReadState) -> None:
    for types in "vertex_types", "edge_types":
        is_lost = getattr(whole, types) is None and not state.options.given(types)
        if is_lost and any(getattr(member, types) is not None for member in each):
            state.drop(f"the {types.replace('_', ' ')}, since not all graphs have them")


def _graphs_of(
    member: Member, name: str | None, whole: ReadState, notes: Gathering
) -> list[tuple[Graph, str | None]]:
    """Read one member into a graph and its name, or into several if it is a collection itself."""
    state = state_for(member.source, whole.options)
    state.sizes = whole.sizes
    with _attributed(member, state, notes):
        parsed, graphs = parse(member.source, state), []
        for place, inner in enumerate(parsed.members or ()):
            graphs += _graphs_of(inner, name and f"{name}:{inner.name or place}", state, notes)
        if parsed.members is None:
            raw = apply_options(select_rows(parsed, state), state, is_member=True)
            graphs = [(simple_graph(raw, state), name)]
        state.tell()
    whole.may_omit_vertices |= state.may_omit_vertices
    if state.name and "format" in state.decisions and "first graph" not in whole.decisions:
        whole.decide("first graph", f"{state.name}, as {state.format}")
    for aspect, decision in state.decisions.items():
        if aspect not in ("filter", "matrix", "windows", "where"):  # These differ by member.
            whole.decisions.setdefault(aspect, decision)
    return graphs


def _whole(graphs: list[Graph], names: tuple[str, ...], state: ReadState) -> Graph:
    """Join the graphs, keep the directions only if all have them, and add any table of types."""
    if not graphs:
        raise state.error("the collection holds no graph.")
    if len(set(names)) < len(names):
        name = next(name for place, name in enumerate(names) if name in names[:place])
        raise state.error(f"two graphs would have the name {shown(name)}. Rename one.")
    if not all(graph.directed for graph in graphs):
        plain = ReadState(None, ReadOptions(directed=False, strict=state.strict))
        for place, graph in enumerate(graphs):
            if graph.directed:
                graphs[place] = simple_graph(apply_options(from_graph(graph, plain), plain), plain)
    graph = joined(graphs, names or None)
    _drop_unshared_types(graph.marks, [each.marks for each in graphs], state)
    graphs.clear()
    if graph.marks.vertex_types is not None or state.options.vertex_types is None:
        return graph
    types = listed_types(graph.labels, graph.parts, state)
    vertices = RawGraph(graph.labels, graph.edges, parts=graph.parts, names=graph.names)
    check_typed(replace(vertices, vertex_types=types), state)
    marks = replace(graph.marks, vertex_types=types.names, vertex_codes=types.codes)
    return trusted(graph.labels, graph.edges, graph.parts, graph.arc_order, marks, graph.names)
