"""Reads PyTorch Geometric's `Data`, and its `Batch`, which is a collection."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.building.values import Values
from rootcount.graph.graph import check_parts, position_pairs
from rootcount.graph.raw import check_vertex_count
from rootcount.readers.objects.arrays import from_dense, from_sparse, from_tensor
from rootcount.readers.objects.tensors import is_sparse_tensor, is_tensor, to_numpy, values_of
from rootcount.readers.parsed import COLUMN_OF, Attributes, Lookup, Parsed, join, numbered
from rootcount.readers.state import ReadState
from rootcount.system.notes import counted

_NAMING = ("vertex_types", "edge_types", "weight", "labels", "time")


def from_data(data: Any, state: ReadState) -> Parsed:
    if getattr(data, "edge_index", None) is not None:
        return _from_edge_index(data, to_numpy(data.edge_index), state)
    if getattr(data, "adj", None) is not None:
        return _from_adjacency(data, state)
    if getattr(data, "adj_t", None) is not None:
        raise InputError("this Data has its edges in adj_t. Count before applying ToSparseTensor.")
    state.note("a Data has neither edge_index nor adj, so it has no edges.")
    return _from_edge_index(data, np.empty((2, 0), np.int64), state)


def _from_edge_index(data: Any, index: NDArray[Any], state: ReadState) -> Parsed:
    if index.ndim != 2 or len(index) != 2:
        raise InputError(f"edge_index must have shape (2, m), not {index.shape}.")
    declared = getattr(data, "num_nodes", None)
    pairs = position_pairs(index.T, declared)
    n = int(pairs.max(initial=-1)) + 1 if declared is None else int(declared)
    check_vertex_count(n, len(pairs), "edge_index")

    labels, parts = numbered(n), None
    if getattr(data, "ptr", None) is not None:
        parts = to_numpy(data.ptr).astype(np.int64)
        check_parts(parts, pairs, n)
        labels -= np.repeat(parts[:-1], np.diff(parts))
    edge_data, weights = _data(data, state, len(pairs)), None
    # `from_networkx` keeps the name "weight", and many data sets have theirs as the one feature.
    for name in ("edge_weight", "weight", "edge_attr")[: 3 if state.options.uses_weights else 1]:
        size = math.prod(getattr(getattr(data, name, None), "shape", [-1]))
        weights = edge_data.get(name) if weights is None and size == len(pairs) else weights
    return Parsed(labels, pairs, True, weights, _data(data, state, n), edge_data, parts, True)


def _from_adjacency(data: Any, state: ReadState) -> Parsed:
    """Read the matrix in `adj`. `ToDense` pads it, and marks the real vertices in `mask`."""
    if hasattr(data.adj, "tocoo") or is_sparse_tensor(data.adj):
        parsed = (from_sparse if hasattr(data.adj, "tocoo") else from_tensor)(data.adj, state)
        return replace(parsed, vertex_data=_data(data, state, len(parsed.labels)))
    adj = to_numpy(data.adj)
    mask = None if getattr(data, "mask", None) is None else to_numpy(data.mask)
    if adj.ndim > 2 and (adj.shape[0] != adj.shape[1] if mask is None else mask.ndim == 2):
        masks = [None] * len(adj) if mask is None else mask
        return join([_dense(*member, state) for member in zip(adj, masks, strict=True)])
    if getattr(data, "ptr", None) is not None or (
        mask is None and adj.shape[1:] == adj.shape[:-1] and adj.ndim > 2
    ):
        raise InputError(
            f"an adj of shape {adj.shape} may hold one graph or several. Pass a list with a Data "
            "for each, whose adj is a square."
        )
    parsed = _dense(adj, mask, state)
    return replace(parsed, vertex_data=_data(data, state, len(adj), len(parsed.labels)))


def _dense(adj: NDArray[Any], mask: NDArray[Any] | None, state: ReadState) -> Parsed:
    has_weights = adj.ndim != 3 or adj.shape[2] == 1
    if adj.ndim == 3:  # An edge has features in place of a weight.
        adj = adj[..., 0] if adj.shape[2] == 1 else (adj != 0).any(axis=2)
    if adj.ndim == 2 and mask is not None and mask.shape == (len(adj),):
        n = int(np.count_nonzero(mask))
        if mask[:n].all() and not adj[n:].any() and not adj[:, n:].any():
            adj = adj[:n, :n]
    parsed = from_dense(adj, state)
    return replace(parsed, weights=parsed.weights if has_weights else None, kind="sparse")


def _data(data: Any, state: ReadState, length: int, kept: int | None = None) -> Attributes:
    """The attributes that have `length` rows, cut to their first `kept` rows."""

    def has(name: str) -> bool:
        value = getattr(data, name, None)
        shape = (len(value),) if isinstance(value, list) else getattr(value, "shape", ())
        return (isinstance(value, list) or is_tensor(value)) and tuple(shape[:1]) == (length,)

    def get(wanted: str) -> Values | None:
        part = COLUMN_OF.fullmatch(wanted)
        if not has(name := part[1] if part else wanted):
            return None
        if isinstance(value := getattr(data, name), list):
            return None if part else value[:kept]
        own = value if kept in (None, length) else value[:kept]
        if (values := values_of(own, int(part[2]) if part else None)) is not None:
            return values
        has_columns = f"{name} has {counted(width := math.prod(value.shape[1:]), 'column')}"
        if part:
            raise state.error(f"there is no {wanted}: {has_columns}, numbered from 0.")
        option = next((x for x in _NAMING if str(getattr(state.options, x)) == name), "where")
        choices = [({option: f"{name}[{i}]"}, "") for i in range(min(width, 12))]
        doubt = f"{has_columns}, and its rows are not one-hot floats. Which column is meant?"
        raise state.ask(doubt, *choices)

    def names() -> list[str]:
        keys = data.to_dict() if hasattr(data, "to_dict") else vars(data)
        return [key for key in keys if key != "edge_index" and has(key)]

    return Lookup(names, get)
