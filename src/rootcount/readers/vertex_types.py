"""Vertex types that come beside the graph: in a table, a dict or a sequence."""

import os
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.readers.attributes import Values
from rootcount.readers.layout import Layout
from rootcount.readers.objects.tensors import column_of, is_tensor
from rootcount.system.notes import counted, shown
from rootcount.system.values import as_text


def is_types_file(name: str) -> bool:
    return name == "-" or os.path.exists(os.path.expanduser(name))


def listed_types(given: Any, labels: NDArray[Any], layout: Layout) -> Values:
    """The type of each vertex, or None where it has none."""
    if isinstance(given, str | os.PathLike):
        from rootcount.readers.table.types import read_types

        return read_types(given, [as_text(label) for label in labels.tolist()], layout)
    layout.choose("vertex types", f"the given {type(given).__name__}")
    if hasattr(type(given), "iloc"):
        return _by_label(_rows(given, layout), labels, layout)
    if isinstance(given, Mapping):
        return _by_label(given.items(), labels, layout)
    if not isinstance(given, Iterable) or isinstance(given, Set | bytes):
        raise layout.error(
            None,
            "vertex_types takes the name of an attribute, the path of a table, a dict or a "
            f"sequence, not {shown(given)}.",
        )
    values = column_of(given) if is_tensor(given) else list(given)
    if len(values) != len(labels):
        raise layout.error(
            None,
            f"vertex_types has {counted(len(values), 'type')} for "
            f"{counted(len(labels), 'vertex', 'vertices')}. Give one for each, in their order, "
            "or a dict from label to type.",
        )
    if len(values) and isinstance(values[0], tuple | list):
        raise layout.error(None, "vertex_types holds pairs. Make a dict of them.")
    return values


def _rows(table: Any, layout: Layout) -> Iterable[tuple[Any, Any]]:
    """The vertices and types of a pandas Series or DataFrame."""
    cells = table.astype(object).where(table.notna(), None).to_numpy()
    if cells.ndim == 1 or cells.shape[1] == 1:
        return zip(table.index.tolist(), np.ravel(cells).tolist(), strict=True)
    if cells.shape[1] != 2:
        raise layout.error(None, "a table of vertex_types needs two columns: vertex and type.")
    return zip(*cells.T.tolist(), strict=True)


def _by_label(rows: Iterable[tuple[Any, Any]], labels: NDArray[Any], layout: Layout) -> Values:
    types: dict[Any, str] = {}
    for label, value in rows:
        kind = as_text(value)
        if isinstance(value, list | set) or types.setdefault(label, kind) != kind:
            both = shown(value) if label not in types else f"{shown(types[label])}, {shown(kind)}"
            raise layout.error(None, f"the vertex {shown(label)} has two types: {both}. Keep one.")
    # A file's labels are integers or text as its other labels have it, which a user cannot know.
    own = labels.tolist()

    def spelled(label: Any) -> str:
        return as_text(label).casefold() if layout.options.ignore_case else as_text(label)

    spare = {spelled(label): types[label] for label in types.keys() - set(own)}
    return [types[label] if label in types else spare.get(spelled(label)) for label in own]
