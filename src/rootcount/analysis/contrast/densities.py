"""Counts as shares of all the sets of vertices, so that graphs of any sizes can be compared."""

from collections.abc import Sequence
from itertools import pairwise
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.contrast.groups import Groups
from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.system.integers import peak
from rootcount.system.notes import counted, shown

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

#: Weighted densities that differ by less than this fraction differ only by rounding.
_ROUNDING = 1e-13


class Densities(NamedTuple):
    """Both have a row per graph, and a column for each row of the result."""

    values: Floats
    #: The same up to a shift and a scale of each column, which F does not see. Where they can be,
    #: they are differences of counts, which lose no digit.
    gaps: Floats


def sizes_of(collection: Graph, groups: Groups, order: int) -> list[int]:
    """The vertices of each graph in a group, which must have room for a pattern of this order."""
    assert collection.parts is not None
    sizes: list[int] = np.diff(collection.parts)[groups.places].tolist()
    for name, n in zip(groups.graphs, sizes, strict=True):
        if n < order:
            raise InputError(
                f"the graph {shown(name)} has {counted(n, 'vertex', 'vertices')}, too few for a "
                f"pattern of {order}; lower --order, or leave the graph out with an empty group"
            )
    return sizes


def matched_vertices(collection: Graph, groups: Groups) -> Ints:
    """For each graph in a group, the positions of its vertices, in the first graph's order."""
    assert collection.parts is not None
    spans = list(pairwise(collection.parts.tolist()))
    first = collection.labels[slice(*spans[groups.places[0]])].tolist()
    found = np.empty((len(groups.places), len(first)), np.int64)
    for row, place in enumerate(groups.places):
        start, stop = spans[place]
        own = dict(zip(collection.labels[start:stop].tolist(), range(start, stop), strict=True))
        if lacking := [label for label in first if label not in own]:
            raise _unmatched(lacking, groups.graphs[0], groups.graphs[row])
        found[row] = [own.pop(label) for label in first]
        if own:
            raise _unmatched(list(own), groups.graphs[row], groups.graphs[0])
    return found


def _unmatched(labels: list[Any], having: str, lacking: str) -> InputError:
    more = f" and {len(labels) - 1:,} more" if labels[1:] else ""
    return InputError(
        f"per vertex, all graphs must have the same labels, but {shown(lacking)} lacks the vertex "
        f"{shown(labels[0])}{more} of {shown(having)}; a matrix lists even the vertices without "
        "an edge, and --per graph needs no labels"
    )


def densities(
    columns: Sequence[NDArray[Any]], orders: Sequence[int], rows: Ints, sizes: list[int], roots: int
) -> Densities:
    """From each pattern's column of counts, in which the graph `i` has the rows `rows[i]`."""
    values, gaps = np.empty((2, *rows.shape, len(columns)))
    for j, (column, order) in enumerate(zip(columns, orders, strict=True)):
        counts, sets = column[rows], [comb(n - roots, order - roots) for n in sizes]
        values[..., j] = own = _quotients(counts, sets)
        if counts.dtype == np.float64:
            differs = np.ptp(own, axis=0) > _ROUNDING * abs(own).max(axis=0)
            gaps[..., j] = np.where(differs, own, 0)
        elif len(set(sets)) == 1:
            counts = counts.astype(object) if peak(counts) >> 62 else counts
            gaps[..., j] = counts - counts[0]
        else:
            gaps[..., j] = own
    return Densities(values.reshape(len(rows), -1), gaps.reshape(len(rows), -1))


def _quotients(counts: NDArray[Any], sets: list[int]) -> Floats:
    """Rounded only once, so that equal fractions give equal floats."""
    fit = counts.dtype == np.float64 or max(peak(counts), *sets) < 2**53
    kind = float if fit else object
    return np.asarray(counts.astype(kind) / np.array(sets, kind)[:, None], float)
