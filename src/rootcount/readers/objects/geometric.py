"""PyTorch Geometric's `Data`, and its `Batch`, which is a collection."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.graph import check_parts, position_pairs
from rootcount.graph.raw import check_vertex_count
from rootcount.readers.attributes import Attributes, Lookup, Values
from rootcount.readers.found import Found, join, numbered
from rootcount.readers.layout import Layout
from rootcount.readers.objects.arrays import from_dense, from_sparse, from_tensor
from rootcount.readers.objects.tensors import column_of, is_sparse_tensor, is_tensor, to_numpy


def from_data(data: Any, layout: Layout) -> Found:
    if getattr(data, "edge_index", None) is not None:
        found = _from_edge_index(data, to_numpy(data.edge_index), layout)
    elif getattr(data, "adj", None) is not None:
        found = _from_adjacency(data, layout)
    elif getattr(data, "adj_t", None) is not None:
        raise InputError(
            "this Data keeps its edges in adj_t. Count before applying ToSparseTensor."
        )
    else:
        layout.note(None, "a Data has neither edge_index nor adj, so it has no edges.")
        found = _from_edge_index(data, np.empty((2, 0), np.int64), layout)
    return found


def _from_edge_index(data: Any, index: NDArray[Any], layout: Layout) -> Found:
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
    edge_data = _data(data, len(pairs))
    weights = edge_data.get("edge_weight")
    # `from_networkx` keeps the name "weight", and many data sets have theirs as the one feature.
    for name in ("weight", "edge_attr") if layout.options.uses_weights else ():
        if weights is None and math.prod(getattr(getattr(data, name, None), "shape", [-1])) == len(
            pairs
        ):
            weights = edge_data.get(name)
    return Found(labels, pairs, True, weights, _data(data, n), edge_data, parts, indexed=True)


def _from_adjacency(data: Any, layout: Layout) -> Found:
    """A matrix in `adj`, as `ToDense` leaves it: padded, with a `mask` of the true vertices."""
    if hasattr(data.adj, "tocoo") or is_sparse_tensor(data.adj):
        found = (from_sparse if hasattr(data.adj, "tocoo") else from_tensor)(data.adj, layout)
        return replace(found, vertex_data=_data(data, len(found.labels)))
    adj = to_numpy(data.adj)
    mask = None if getattr(data, "mask", None) is None else to_numpy(data.mask)
    if adj.ndim > 2 and (adj.shape[0] != adj.shape[1] if mask is None else mask.ndim == 2):
        masks = [None] * len(adj) if mask is None else mask
        return join([_dense(*member, layout) for member in zip(adj, masks, strict=True)])
    if getattr(data, "ptr", None) is not None or (
        mask is None and adj.shape[1:] == adj.shape[:-1] and adj.ndim > 2
    ):
        raise InputError(
            f"an adj of shape {adj.shape} may hold one graph or several. Pass a list with a Data "
            "for each, whose adj is a square."
        )
    found = _dense(adj, mask, layout)
    return replace(found, vertex_data=_data(data, len(adj), len(found.labels)))


def _dense(adj: NDArray[Any], mask: NDArray[Any] | None, layout: Layout) -> Found:
    has_weights = adj.ndim != 3 or adj.shape[2] == 1
    if adj.ndim == 3:  # An edge has features in place of a weight.
        adj = adj[..., 0] if adj.shape[2] == 1 else (adj != 0).any(axis=2)
    if adj.ndim == 2 and mask is not None and mask.shape == (len(adj),):
        n = int(np.count_nonzero(mask))
        if mask[:n].all() and not adj[n:].any() and not adj[:, n:].any():
            adj = adj[:n, :n]
    found = from_dense(adj, layout)
    return found if has_weights else replace(found, weights=None)


def _data(data: Any, length: int, kept: int | None = None) -> Attributes:
    """The attributes that have `length` rows, of which the first are kept."""

    def has(name: str) -> bool:
        value = getattr(data, name, None)
        shape = (len(value),) if isinstance(value, list) else getattr(value, "shape", ())
        return (isinstance(value, list) or is_tensor(value)) and tuple(shape[:1]) == (length,)

    def get(name: str) -> Values | None:
        if not has(name):
            return None
        value = getattr(data, name)
        return (value if isinstance(value, list) else column_of(value))[:kept]

    def names() -> list[str]:
        keys = data.to_dict() if hasattr(data, "to_dict") else vars(data)
        return [key for key in keys if key != "edge_index" and has(key)]

    return Lookup(names, get)
