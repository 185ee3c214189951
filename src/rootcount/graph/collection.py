"""Collections: several graphs laid side by side in one `Graph`, so that one run counts them all.

These functions join whole graphs, give them the same vertices, or divide the edges of one graph.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import LimitError
from rootcount.graph.graph import Graph, trusted
from rootcount.graph.labels import number_objects
from rootcount.graph.marks import Marks
from rootcount.graph.raw import RawGraph, with_rows

#: Windows, ego networks and shared vertices multiply a small source, which could fill the memory.
MAX_GRAPHS, MAX_VERTICES = 100_000, 50_000_000


def check_collection_size(graphs: int, vertices: int, what: str, remedy: str) -> None:
    if graphs > MAX_GRAPHS or vertices > MAX_VERTICES:
        raise LimitError(
            f"{what} makes {graphs:,} graphs with at least {vertices:,} vertices in all, and the "
            f"limits are {MAX_GRAPHS:,} graphs and {MAX_VERTICES:,} vertices; {remedy}."
        )


def joined(graphs: Sequence[Graph], names: tuple[str, ...] | None) -> Graph:
    """Lay one or more graphs or collections side by side, with the marks that all of them have.

    Either all have directions, or none.
    """
    vertex_starts = np.cumsum([0, *(graph.n for graph in graphs)]).tolist()
    edge_starts = np.cumsum([0, *(graph.m for graph in graphs)]).tolist()
    edges, parts, orders = np.empty((edge_starts[-1], 2), np.int64), [0], []
    for graph, vertex, edge in zip(graphs, vertex_starts, edge_starts, strict=False):
        np.add(graph.edges, vertex, out=edges[edge : edge + graph.m])
        parts += [vertex + graph.n] if graph.parts is None else (graph.parts[1:] + vertex).tolist()
        order = graph.arc_order
        orders.append(None if order is None else order + np.where(order < 0, -vertex, 2 * edge))
    labels = np.concatenate([graph.labels for graph in graphs])
    marks = _joined_marks([graph.marks for graph in graphs], edge_starts)
    return trusted(labels, edges, np.array(parts, np.int64), _chained(orders), marks, names)


def _chained(arrays: Sequence[NDArray[Any] | None]) -> NDArray[Any] | None:
    present = [array for array in arrays if array is not None]
    return np.concatenate(present) if len(present) == len(arrays) else None


def _joined_marks(each: Sequence[Marks], edge_starts: Sequence[int]) -> Marks:
    sides = _chained([marks.sides for marks in each])
    whole = Marks(
        sum(marks.n for marks in each),
        edge_starts[-1],
        _chained([marks.arrows for marks in each]),
        two_mode=sides is not None,
        sides=sides,
        weights=_chained([marks.weights for marks in each]),
    )
    if shared := _shared_types([marks.vertex_types for marks in each]):
        names, places = shared
        codes = [own[marks.vertex_codes] for marks, own in zip(each, places, strict=True)]
        attribute = each[0].vertex_attribute
        whole = replace(
            whole, vertex_types=names, vertex_codes=_chained(codes), vertex_attribute=attribute
        )
    if shared := _shared_types([marks.edge_types for marks in each]):
        names, places = shared
        typed = [
            np.column_stack([marks.typed_arcs[:, 0] + 2 * start, own[marks.typed_arcs[:, 1]]])
            for marks, own, start in zip(each, places, edge_starts, strict=False)
            if marks.typed_arcs is not None
        ]
        attribute = each[0].edge_attribute
        whole = replace(
            whole, edge_types=names, typed_arcs=_chained(typed), edge_attribute=attribute
        )
    return whole


def _shared_types(
    each: Sequence[tuple[str, ...] | None],
) -> tuple[tuple[str, ...], list[NDArray[np.int32]]] | None:
    """The types of all graphs in sorted order, and where each graph's own lie among them."""
    if None in each:
        return None
    names = tuple(sorted({name for own in each for name in own or ()}))
    place = {name: index for index, name in enumerate(names)}
    return names, [np.array([place[name] for name in own or ()], np.int32) for own in each]


def with_all_labels(graph: Graph) -> Graph:
    """Give each graph of a collection every label that any has, in the same order.

    An added vertex takes its type and side from the first graph that has it.
    """
    if graph.parts is None:
        return graph
    labels, places = number_objects(graph.labels.repeat(2).tolist())
    n, count = len(labels), len(graph.parts) - 1
    remedy = "give fewer graphs, or leave each its own vertices"
    check_collection_size(count, n * count, "--vertices all (vertices='all')", remedy)
    moved = places[:, 0] + n * np.repeat(np.arange(count), np.diff(graph.parts))
    sources = np.tile(np.unique(places[:, 0], return_index=True)[1], count)
    sources[moved] = np.arange(graph.n)
    marks = graph.marks.taking(sources, np.arange(graph.m))
    parts = n * np.arange(count + 1, dtype=np.int64)
    return trusted(np.tile(labels, count), moved[graph.edges], parts, None, marks, graph.names)


def common_sizes(labels: NDArray[Any], sides: NDArray[np.bool_] | None) -> tuple[int, int]:
    """The numbers of vertices, and of second-mode vertices, after `with_all_labels`."""
    return len(set(labels.tolist())), 0 if sides is None else len(set(labels[sides].tolist()))


def with_all_vertices(raw: RawGraph, owners: NDArray[np.int64], names: tuple[str, ...]) -> RawGraph:
    """Split a graph into one for each name, each with all vertices. `owners` assigns the pairs."""
    n, order = len(raw.labels), np.argsort(owners, kind="stable")
    raw = with_rows(raw, order)
    pairs = raw.pairs + n * owners[order, None]
    parts = np.arange(len(names) + 1, dtype=np.int64) * n
    return replace(on_vertices(raw, np.tile(np.arange(n), len(names)), pairs, parts), names=names)


def on_vertices(
    raw: RawGraph,
    vertices: NDArray[np.int64],
    pairs: NDArray[np.int64],
    parts: NDArray[np.int64] | None,
) -> RawGraph:
    """Build a graph whose vertex i has the label and type of `raw`'s vertex `vertices[i]`.

    `pairs` are its edges, and `parts` says where each graph of a collection starts.
    """
    types = raw.vertex_types
    return replace(
        raw,
        labels=raw.labels[vertices],
        pairs=pairs,
        parts=parts,
        indexed=False,
        vertex_types=types and types._replace(codes=types.codes[vertices]),
        sides=None if raw.sides is None else raw.sides[vertices],
    )
