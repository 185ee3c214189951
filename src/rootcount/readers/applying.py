"""From all that a source holds to what was asked for: labels, directions, types and weights."""

import unicodedata
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.labels import label_array, written_labels
from rootcount.graph.raw import RawGraph, Types
from rootcount.readers.attributes import (
    Attributes,
    Values,
    as_list,
    as_numbers,
    as_types,
)
from rootcount.readers.found import UNNAMED, Found, sides_of
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.vertex_types import is_types_file, listed_types
from rootcount.readers.weighing import check_written_weights as check_written_weights
from rootcount.readers.weighing import weighed
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text


def apply_options(found: Found, layout: Layout) -> RawGraph:
    options = layout.options
    if options.labels is not None:
        found = replace(found, labels=_labels(found, layout, options.labels))
    if options.weight is not None:
        found = replace(found, weights=_of_edges(found, layout, options.weight))
    keeps = found.keeps_directions if options.directed is None else options.directed
    raw = RawGraph(
        found.labels,
        found.pairs,
        directed=keeps if found.directed is None else found.directed,
        parts=found.parts,
        indexed=found.indexed,
        keeps_directions=keeps,
        vertex_types=_vertex_types(found, layout),
        edge_types=_edge_types(found, layout),
        sides=sides_of(found),
        names=found.names,
        hints=found.hints,
    )
    if keeps and len(raw.pairs) and not np.any(raw.directed):
        layout.choose("directions", "each edge is an arc each way", "the source is undirected")
    for types in filter(None, (raw.vertex_types, raw.edge_types)):
        _note_like_types(types, layout)
    if options.weighs or options.min_weight is not None or found.keeps_weights:
        return weighed(raw, found, layout)
    return replace(raw, dropped_weights=_unused_weights(found, layout))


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


def _vertex(found: Found, position: int) -> str:
    """A vertex as a message calls it."""
    name = f"the vertex {shown(found.labels[position : position + 1].tolist()[0])}"
    if found.parts is None:
        return name
    return f"{name} of graph {np.searchsorted(found.parts, position, side='right') - 1}"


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


def _vertex_types(found: Found, layout: Layout) -> Types | None:
    given = layout.options.vertex_types
    wanted = found.vertex_types if given is None else given
    if wanted is None:
        return None
    values = _attribute(found.vertex_data, wanted) if isinstance(wanted, str) else None
    if values is not None or (isinstance(wanted, str) and not len(found.labels)):
        types = as_types([] if values is None else values, wanted or None)
        layout.choose("vertex types", f"the attribute {shown(wanted)}" if wanted else "its own")
    elif isinstance(wanted, str) and not is_types_file(wanted):
        unknown = _unknown(found.vertex_data, wanted, "vertices")
        raise layout.error(None, f"{unknown} Nor is there a file of that name with their types.")
    else:
        types = as_types(listed_types(wanted, found.labels, layout), None)
    if len(missing := np.flatnonzero(types.codes < 0)):
        others = f", nor have {len(missing) - 1:,} more" if len(missing) > 1 else ""
        source = layout.choices["vertex types"].what
        raise layout.error(
            None,
            f"{_vertex(found, missing[0])} has no type in {source}{others}. "
            "Give every vertex one, such as 'other'.",
        )
    return types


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


def _note_like_types(types: Types, layout: Layout) -> None:
    """Types compare as written, so a slip makes one more. Short ones, as `Co` and `CO`, differ."""
    seen: dict[str, str] = {}
    for name in types.names:
        plain = unicodedata.normalize("NFKC", name).rstrip(".,;")
        first = seen.setdefault(plain.casefold() if len(plain) > 3 else plain, name)
        if first != name:
            pair = f"{shown(first)} and {shown(name)}"
            return layout.note(None, f"{pair} are two types. If they are one, spell them alike.")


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
