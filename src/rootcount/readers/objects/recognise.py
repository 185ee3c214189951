"""Chooses the parser for a Python object, and tells a list of edges from a list of graphs."""

import io
import math
import os
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set, ValuesView
from functools import lru_cache, partial
from importlib import import_module
from typing import Any

import numpy as np

from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.readers.column_names import end_pairs
from rootcount.readers.parsed import Parsed
from rootcount.readers.state import TRIAL_SIZE, ReadState
from rootcount.system.notes import shown

Reader = Callable[[Any, ReadState], Parsed]

# The attributes of a type, the name of its format, and the module and function that read it.
# Asking the instance would find the columns of a table, too.
_KINDS = [
    (("is_multigraph", "adjacency"), "networkx", "graphs", "from_networkx"),
    (("get_edgelist", "vcount"), "igraph", "graphs", "from_igraph"),
    (("GetAtoms", "GetBonds"), "rdkit", "graphs", "from_molecule"),
    (("iloc", "columns"), "pandas", "dataframes", "from_pandas"),
    (("column_names", "schema"), "arrow", "dataframes", "from_arrow"),
    (("to_arrow", "columns"), "polars", "dataframes", "from_polars"),
    (("tocoo",), "sparse", "arrays", "from_sparse"),
    (("detach", "numpy"), "tensor", "arrays", "from_tensor"),
    (("__array_interface__", "ndim"), "array", "arrays", "from_tensor"),
]
_WITH_ENDS = {"pandas", "arrow", "polars", "tensor", "array", "pairs"}
# Objects that hold a graph in a form that is not read, and how to get at it.
_WAYS_OUT = {
    "to_homogeneous": "Pass rc.read(data.to_homogeneous(), vertex_types='node_type', "
    "edge_types='edge_type').",
    "collect": "Pass its collect().",
    "compute": "Pass its compute().",
    "to_networkx": "Pass its to_networkx().",
    "read": "Pass the path of the file, or '-' for standard input.",
    "items": "For a dict of neighbours, pass networkx.Graph(it); of columns, pyarrow.table(it).",
}


def parse_object(obj: Any, state: ReadState) -> Parsed:
    kind, reader = _reader_of(obj.__class__) or _other_reader(obj)
    options = state.options
    if kind not in _WITH_ENDS and options.ends is not None:
        raise InputError(f"ends= applies to edge tables, not to a {type(obj).__name__}.")
    allowed = ("edges", "adjacency", "edge_index") if kind in _WITH_ENDS else ()
    if options.format not in (None, *allowed, "adjacency" if kind == "sparse" else None):
        raise InputError(f"format={options.format!r} does not apply to a {type(obj).__name__}.")
    state.decide("format", kind)
    size = len(obj) if kind == "pairs" else math.prod(getattr(obj, "shape", ()))
    state.retry_with(partial(reader, obj) if size <= TRIAL_SIZE // 8 else None)
    return reader(obj, state)


def _function(module: str, name: str) -> Reader:
    reader: Reader = getattr(import_module(f"rootcount.readers.objects.{module}"), name)
    return reader


@lru_cache(maxsize=256)
def _reader_of(kind: Any) -> tuple[str, Reader] | None:
    if issubclass(kind, Graph):
        return "graph", _function("graphs", "from_graph")
    for attributes, name, module, function in _KINDS:
        if all(hasattr(kind, each) for each in attributes) and not issubclass(kind, np.generic):
            return name, _function(module, function)
    return None


def _other_reader(obj: Any) -> tuple[str, Reader]:
    if _is_geometric(obj):
        return "geometric", _function("geometric", "from_data")
    if _is_series_of_edges(obj):
        return "pandas", _function("dataframes", "from_pandas")
    if obj is None:
        raise InputError("None is not a graph. RDKit gives it for a molecule that it cannot read.")
    if _holds_rows(obj):
        return "pairs", _function("frames", "from_rows")
    for attribute, way_out in _WAYS_OUT.items():
        if hasattr(obj, attribute):
            raise InputError(f"a {type(obj).__name__} is not a graph as it stands. {way_out}")
    raise InputError(
        f"{shown(obj)} is not a graph. Pass a path, a list of pairs such as [('a', 'b')], a "
        "NetworkX, igraph or PyTorch Geometric graph, an RDKit molecule, a table, a matrix, or a "
        "list of them."
    )


def _is_geometric(obj: Any) -> bool:
    is_data = hasattr(obj, "edge_index") or (hasattr(obj, "adj") and hasattr(obj, "num_nodes"))
    return is_data and not hasattr(obj, "to_homogeneous")


def _is_series_of_edges(obj: Any) -> bool:
    """Whether a pandas Series has ends in its index, as after `groupby(...).size()`."""
    if not hasattr(type(obj), "iloc"):
        return False
    names = [str(name) for name in (*obj.index.names, obj.name)]
    is_number = obj.dtype.kind in "biuf"
    is_label = is_number or (len(obj) and isinstance(obj.iloc[0], str))
    return bool(
        is_label and (end_pairs(names) or (is_number and (len(names) > 2 or obj.index.name)))
    )


def listed(obj: Any) -> Any:
    """Turn an iterable of graphs or of edges into a list. Return anything else unchanged."""
    kind = obj.__class__
    # An open file is an iterator, and its lines are not paths.
    if kind is list or _reader_of(kind) or isinstance(obj, str | bytes | io.IOBase):
        return obj
    if _is_series_of_edges(obj):
        return obj
    if kind.__name__.endswith("MolSupplier"):
        return _molecules(obj)
    # A PyTorch Geometric Dataset is a list of graphs in all but its type.
    is_dataset = all(hasattr(kind, name) for name in ("indices", "index_select", "len"))
    is_edge_view = kind.__name__.endswith(("EdgeView", "EdgeDataView"))
    if is_edge_view and callable(obj):
        return list(obj())  # Without a multigraph's keys.
    is_list = isinstance(obj, Sequence | Iterator | ValuesView | Set)
    if is_list or is_dataset or is_edge_view or hasattr(kind, "iloc"):
        items = list(obj)
        return obj if isinstance(obj, Set) and not _holds_rows(items) else items
    return obj


def _molecules(supplier: Any) -> list[Any]:
    """List an RDKit supplier. `list` would ask for its length, which moves it to its end."""
    if hasattr(supplier, "__getitem__"):
        return [supplier[index] for index in range(len(supplier))]
    if hasattr(supplier, "atEnd") and supplier.atEnd():
        raise InputError(f"this {type(supplier).__name__} is used up. Open the file again.")
    return list(supplier)


def is_collection(obj: Any) -> bool:
    """Whether a result of `listed` is a list of graphs, as opposed to the edges of one graph."""
    return type(obj) is list and not _holds_rows(obj)


def _holds_rows(obj: Any) -> bool:
    """Whether a list starts with an edge or with a row of a matrix."""
    first = obj[0] if type(obj) is list and obj else None
    if isinstance(first, np.ndarray):
        return first.ndim == 1
    if isinstance(first, Mapping):
        return not hasattr(first, "edge_index")
    if not isinstance(first, tuple | list) or len(first) < 2:
        return False
    # A tuple of tuples joins two vertices of a grid, but a list of tuples is a list of edges.
    return all(map(_is_label, first[:2])) and not (type(first) is list and type(first[0]) is tuple)


def _is_label(obj: Any) -> bool:
    is_graph = _reader_of(obj.__class__) or _is_geometric(obj) or isinstance(obj, os.PathLike)
    return isinstance(obj, Hashable) and not is_graph
