"""Reading the members of a collection one by one, so that only what is kept of them adds up."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from rootcount.errors import InputError, LimitError
from rootcount.graph.collection import joined
from rootcount.graph.graph import Graph, graph_names, trusted
from rootcount.readers.again import from_graph
from rootcount.readers.applying import apply_options, listed_vertex_types, simple_graph
from rootcount.readers.finding import find, layout_of
from rootcount.readers.found import Found, Member, join
from rootcount.readers.layout import Layout
from rootcount.readers.objects.recognise import listed
from rootcount.readers.options import ReadOptions
from rootcount.readers.spellings import spelled_alike
from rootcount.system.notes import Gathering, gathering, shown

#: Hears the fraction of the graphs that has been read.
Tick = Callable[[float], None]


def read_members(
    members: Sequence[Member], layout: Layout, strict: bool, tick: Tick | None
) -> Graph:
    options = layout.options
    with gathering() as notes:
        # Many small graphs are far quicker to make simple all at once.
        if not members or (layout.format == "list" and not (options.weighs or options.window)):
            raw = apply_options(_joined(members, layout, notes), layout)
            return simple_graph(raw, layout, strict)
        reader = _OneByOne(strict, notes)
        for number, (member, found, own) in enumerate(_opened(members, layout), 1):
            reader.add(member, found, own, member.name)
            if tick:
                tick(number / len(members))
    return reader.whole(layout)


def _naming(member: Member, error: Exception) -> Exception:
    """The error, with the member that it is in. One about a file names that already."""
    is_named = str(error).startswith(member.title)
    return error if is_named else type(error)(f"{member.title}: {error}")


def _opened(members: Sequence[Member], whole: Layout) -> Iterator[tuple[Member, Found, Layout]]:
    """Each member, with what it holds and how that was understood."""
    for member in members:
        layout = layout_of(member.source, whole.options)
        try:
            found = find(listed(member.source), layout)
        except (InputError, LimitError) as error:
            raise _naming(member, error) from None
        whole.is_edge_table |= layout.is_edge_table
        yield member, found, layout


def _joined(members: Sequence[Member], layout: Layout, notes: Gathering) -> Found:
    each = []
    for member, found, own in _opened(members, layout):
        if found.members is not None:
            found = _joined(found.members, own, notes)
        if own.notes:
            with notes.about(own.name or member.title):
                own.tell()
        each.append(found)
    found = join(each, bool(layout.options.directed))
    for option, noun in ("vertex_types", "vertex types"), ("edge_types", "edge types"):
        is_lost = getattr(found, option) is None and not layout.options.given(option)
        if is_lost and any(getattr(member, option) is not None for member in each):
            layout.note(None, f"dropped the {noun}, since not all graphs have them under one name.")
    return found


@dataclass
class _OneByOne:
    strict: bool
    notes: Gathering
    graphs: list[Graph] = field(default_factory=list)
    #: For each graph, also where a member holds several. In a list they are None.
    names: list[str | None] = field(default_factory=list)
    first: Layout | None = None

    def add(self, member: Member, found: Found, layout: Layout, name: str | None) -> None:
        try:
            with self.notes.about(layout.name or member.title):
                if found.members is None:
                    self._add_graph(found, layout, name)
                    return
                layout.tell()
                for place, (inner, held, own) in enumerate(_opened(found.members, layout)):
                    self.add(inner, held, own, name and f"{name}:{inner.name or place}")
        except (InputError, LimitError) as error:
            raise _naming(member, error) from None

    def _add_graph(self, found: Found, layout: Layout, name: str | None) -> None:
        graph = simple_graph(apply_options(found, layout, is_member=True), layout, self.strict)
        own = graph_names(graph)
        is_one = len(own) == 1 and graph.names is None
        self.names += [name] if is_one else [name and f"{name}:{part}" for part in own]
        self.graphs.append(graph)
        self.first = self.first or layout

    def whole(self, layout: Layout) -> Graph:
        if self.first is None:
            raise layout.error(None, "the collection holds no graph.")
        graphs = self.graphs
        if not all(graph.directed for graph in graphs):
            graphs = [self._undirected(graph) if graph.directed else graph for graph in graphs]
        names = tuple(name for name in self.names if name is not None)
        _check_distinct(names, layout)
        graph = joined(graphs, names or None)
        for noun, types in ("vertex types", "vertex_types"), ("edge types", "edge_types"):
            is_lost = getattr(graph.marks, types) is None and not layout.options.given(types)
            if is_lost and any(getattr(each.marks, types) for each in graphs):
                layout.note(None, f"dropped the {noun}, since not all graphs have them.")
        graphs.clear()
        if layout.options.ignore_case:
            labels = spelled_alike(graph.labels)
            graph = trusted(labels, graph.edges, graph.parts, None, graph.marks, graph.names)
        if graph.marks.vertex_types is None and layout.options.vertex_types is not None:
            graph = listed_vertex_types(graph, layout)
        _describe(layout, self.first)
        return graph

    def _undirected(self, graph: Graph) -> Graph:
        layout = Layout(None, ReadOptions(directed=False))
        return simple_graph(apply_options(from_graph(graph, layout), layout), layout, self.strict)


def _check_distinct(names: Sequence[str], layout: Layout) -> None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise layout.error(None, f"two graphs would have the name {shown(name)}. Rename one.")
        seen.add(name)


def _describe(whole: Layout, first: Layout) -> None:
    """The first graph stands for all, but in the numbers of its own."""
    if first.name and "format" in first.choices:
        whole.choose("first graph", f"{first.name}, as {first.format}")
    for aspect, choice in first.choices.items():
        if aspect not in ("filter", "matrix", "windows"):
            whole.choices.setdefault(aspect, choice)
