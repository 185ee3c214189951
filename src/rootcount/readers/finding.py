"""From any source to what it holds: a graph, or the members of a collection, still unread."""

from typing import Any

from rootcount.readers import keyed
from rootcount.readers.found import Found, Member, Paths, Pending, of_members
from rootcount.readers.layout import Layout
from rootcount.readers.objects.recognise import adapt, is_collection
from rootcount.readers.options import ReadOptions


def _is_path(source: Any) -> bool:
    # A list may hold a million graphs, and `os.PathLike` is slow to ask.
    return isinstance(source, str) or hasattr(type(source), "__fspath__")


def layout_of(source: Any, options: ReadOptions) -> Layout:
    if _is_path(source):
        from rootcount.readers.source import display_name

        return Layout(display_name(source), options)
    return Layout(source.name if isinstance(source, Paths | Pending) else None, options)


def find(source: Any, layout: Layout) -> Found:
    """What a source holds, once `listed` has made a list of whatever comes one by one."""
    found = _found(source, layout)
    if found.members is None and layout.options.two_mode and not found.two_mode:
        raise layout.error(
            None,
            f"two modes are read from edge tables and matrices, not from {layout.format}. If an "
            f"attribute tells the sides apart, use {layout.option('vertex_types', 'NAME')}.",
        )
    found.is_matrix = "matrix" in layout.choices
    layout.is_edge_table = "ends" in layout.choices and "size line" not in layout.choices
    return found


def _found(source: Any, layout: Layout) -> Found:
    if _is_path(source) or isinstance(source, Paths):
        from rootcount.readers.folders import from_paths

        return from_paths(source, layout)
    if isinstance(source, Pending):
        return source.find(layout)
    if is_collection(source):
        layout.choose("format", "list")
        items = enumerate(source)
        return of_members([Member(None, f"item {i} of the list", item) for i, item in items])
    if keyed.is_dict_of_graphs(source):
        return keyed.from_dict(source, layout)
    if keyed.is_groupby(source):
        return keyed.from_groupby(source, layout)
    return adapt(source, layout)
