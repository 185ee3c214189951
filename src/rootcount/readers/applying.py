"""From all that a source holds to what was asked for: labels, directions, types and weights."""

from collections.abc import Sized
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, from_raw, trusted
from rootcount.graph.labels import label_array, written_labels
from rootcount.graph.raw import RawGraph, Types, of_graph
from rootcount.readers.attributes import Attributes, Values, as_list, as_numbers, as_types
from rootcount.readers.found import UNNAMED, Found, sides_of
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.spellings import note_cases, without_case
from rootcount.readers.vertex_types import is_types_file, listed_types
from rootcount.readers.weighing import weighed, with_numbers
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text

#: The usual names of an attribute with times.
_TIMES = ("time", "timestamp", "datetime", "date", "year", "t")


def apply_options(found: Found, layout: Layout, is_member: bool = False) -> RawGraph:
    """A member of a collection leaves listed vertex types to `listed_vertex_types`."""
    options = layout.options
    if options.labels is not None:
        found = replace(found, labels=_labels(found, layout, options.labels))
    if options.weight is not None:
        found = replace(found, weights=_of_edges(found, layout, options.weight))
    raw = _marked(found, layout, is_member)
    if options.weighs or options.min_weight is not None or found.keeps_weights:
        raw = with_numbers(raw, found, layout)
    else:
        raw = replace(raw, dropped_weights=_unused_weights(found, layout))
    if options.ignore_case:
        raw = without_case(raw, layout)
    elif not found.is_read_again:
        note_cases(raw, layout)
    _check_typed(raw, layout)
    if options.window is not None:
        from rootcount.readers.windows import in_windows

        raw = in_windows(raw, _times(found, layout), layout)
    return raw if raw.weights is None else weighed(raw, found, layout)


def simple_graph(raw: RawGraph, layout: Layout, strict: bool) -> Graph:
    layout.tell()
    return from_raw(raw, strict=strict, name=layout.name)


def _marked(found: Found, layout: Layout, is_member: bool) -> RawGraph:
    """The graph with its directions, sides and types."""
    keeps = found.keeps_directions if layout.options.directed is None else layout.options.directed
    raw = RawGraph(
        found.labels,
        found.pairs,
        directed=keeps if found.directed is None else found.directed,
        parts=found.parts,
        indexed=found.indexed,
        keeps_directions=keeps,
        vertex_types=_vertex_types(found, layout, is_member),
        edge_types=_edge_types(found, layout),
        sides=sides_of(found),
        names=found.names,
        hints=found.hints,
    )
    if keeps and len(raw.pairs) and not np.any(raw.directed):
        layout.choose("directions", "each edge is an arc each way", "the source is undirected")
    return raw


def _attribute(data: Attributes, name: str) -> Values | None:
    """The values under a name, exactly if there is one, or else in any letter case."""
    values = data.get(name)
    if values is None:
        names = list(data.names())
        from rootcount.readers.table.names import named_column

        index = named_column(name, [str(each) for each in names])
        values = None if index is None else data.get(names[index])
    return values


def _unknown(data: Attributes, name: str, holders: str) -> str:
    names = [shown(each) for each in data.names() if each != UNNAMED]
    listed = ", ".join(names[:30]) or "none"
    return f"the {holders} have no attribute {shown(name)}. They have {listed}."


def _of_vertices(found: Found, layout: Layout, name: str) -> Values:
    values = _attribute(found.vertex_data, name) if len(found.labels) else []
    if values is None:
        raise layout.error(None, _unknown(found.vertex_data, name, "vertices"))
    return values


def _of_edges(found: Found, layout: Layout, name: str) -> Values:
    values = _attribute(found.edge_data, name) if len(found.pairs) else []
    if values is None and name in ("weight", "value"):
        values = found.weights
    if values is None:
        raise layout.error(None, _unknown(found.edge_data, name, "edges"))
    return values


def _times(found: Found, layout: Layout) -> Values:
    if found.parts is not None:
        raise layout.error(None, "windows are cut from one graph, and this is a collection.")
    if layout.options.time is not None:
        return _of_edges(found, layout, layout.options.time)
    if not len(found.pairs):
        return []
    from rootcount.readers.times import at_clocks

    days, clocks = (_attribute(found.edge_data, name) for name in ("date", "time"))
    if days is None or clocks is None:
        for name in _TIMES:
            if (values := _attribute(found.edge_data, name)) is not None:
                return values
    elif moments := at_clocks(days, clocks):
        return moments
    names = ", ".join(map(shown, list(found.edge_data.names())[:30]))
    raise layout.error(
        None,
        f"found no one column of times to cut into windows. Name it with "
        f"{layout.option('time', 'COLUMN')}.{f' There are {names}.' if names else ''}",
    )


def _vertex(graph: Found | RawGraph, position: int) -> str:
    """A vertex as a message calls it."""
    label = graph.labels[position : position + 1].tolist()[0]
    return f"the vertex {shown(label)}{of_graph(graph.parts, graph.names, position)}"


def _labels(found: Found, layout: Layout, name: str) -> NDArray[Any]:
    values = as_list(_of_vertices(found, layout, name))
    owners = np.searchsorted(
        found.parts if found.parts is not None else [], range(len(values)), "right"
    )
    seen = set()
    for position, (owner, value) in enumerate(zip(owners.tolist(), values, strict=True)):
        text = as_text(value)
        if not text or (owner, text) in seen:
            fault = f"repeats the {shown(name)} {shown(text)}" if text else f"has no {shown(name)}"
            raise layout.error(
                None, f"{_vertex(found, position)} {fault}, so that cannot label the rows."
            )
        seen.add((owner, text))
    layout.choose("labels", f"the attribute {shown(name)}", ASKED)
    if layout.name is not None:
        return written_labels([as_text(value) for value in values])
    return label_array([tuple(value) if isinstance(value, list) else value for value in values])


def _vertex_types(found: Found, layout: Layout, is_member: bool) -> Types | None:
    given = layout.options.vertex_types
    wanted = found.vertex_types if given is None else given
    if wanted is None:
        return None
    values = _attribute(found.vertex_data, wanted) if isinstance(wanted, str) else None
    if values is not None or (isinstance(wanted, str) and not len(found.labels)):
        layout.choose("vertex types", f"the attribute {shown(wanted)}" if wanted else "its own")
        return as_types([] if values is None else values, wanted or None)
    if isinstance(wanted, str) and not is_types_file(wanted):
        unknown = _unknown(found.vertex_data, wanted, "vertices")
        raise layout.error(None, f"{unknown} Nor is there a file of that name with their types.")
    return None if is_member else _listed(found.labels, found.parts, layout)


def _listed(labels: NDArray[Any], parts: NDArray[np.int64] | None, layout: Layout) -> Types:
    """Where all graphs have the same vertices, one type for each of those will do."""
    given = layout.options.vertex_types
    sizes = set() if parts is None else set(np.diff(parts).tolist())
    n = len(given) if isinstance(given, Sized) else 0
    if n and sizes == {n} and (labels.reshape(-1, n) == labels[:n]).all():
        types = as_types(listed_types(given, labels[:n], layout), None)
        return types._replace(codes=np.tile(types.codes, len(labels) // n))
    return as_types(listed_types(given, labels, layout), None)


def listed_vertex_types(graph: Graph, layout: Layout) -> Graph:
    """A collection with the vertex types that came beside it, which are read only once."""
    types = _listed(graph.labels, graph.parts, layout)
    vertices = RawGraph(graph.labels, graph.edges, parts=graph.parts, names=graph.names)
    _check_typed(replace(vertices, vertex_types=types), layout)
    marks = replace(graph.marks, vertex_types=types.names, vertex_codes=types.codes)
    return trusted(graph.labels, graph.edges, graph.parts, graph.arc_order, marks, graph.names)


def _check_typed(raw: RawGraph, layout: Layout) -> None:
    if raw.vertex_types and len(missing := np.flatnonzero(raw.vertex_types.codes < 0)):
        others = f", nor have {len(missing) - 1:,} more" if len(missing) > 1 else ""
        source = layout.choices["vertex types"].what
        raise layout.error(
            None,
            f"{_vertex(raw, missing[0])} has no type in {source}{others}. "
            "Give every vertex one, such as 'other'.",
        )


def _edge_types(found: Found, layout: Layout) -> Types | None:
    name = layout.options.edge_types or found.edge_types
    if name is None:
        return None
    types = as_types(_of_edges(found, layout, name), name or None)
    layout.choose("edge types", shown(name) if name else "its own")
    if layout.options.edge_types and (missing := int(np.count_nonzero(types.codes < 0))):
        layout.note(
            None, f"no type for {counted(missing, 'edge')}, whose {shown(name)} is missing."
        )
    return types


def _unused_weights(found: Found, layout: Layout) -> int:
    """The number of weights other than 1, unless they serve as types."""
    options = layout.options
    if found.weights is None:
        return 0
    weights = as_numbers(found.weights)
    if options.edge_types is not None:
        types = as_numbers(_of_edges(found, layout, options.edge_types))
        if np.array_equal(types, weights, equal_nan=True):
            return 0
    return int(np.count_nonzero((weights != 1) & (weights == weights)))
