"""Turn counts into densities, so that graphs of different sizes can be compared.

A density is a count over the number of vertex sets that could hold a copy. The densities are the
responses of the linear model. In a two-mode graph, a set must have the pattern's number of vertices
on each side.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.analysis.arrays import Floats, Ints
from rootcount.analysis.contrast.design import Design
from rootcount.analysis.contrast.linear_model import Fit, LinearModel
from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.patterns.pattern import Pattern
from rootcount.queries.typed import palette_of
from rootcount.system.integers import peak
from rootcount.system.notes import counted, shown

#: Weighted densities that differ by less than this fraction differ only by rounding.
_ROUNDING = 1e-13


class Densities(NamedTuple):
    """Pattern densities, as arrays with a row per test and a column per graph."""

    values: Floats
    #: The values less a constant for each row. Whole counts are subtracted exactly.
    gaps: Floats
    #: The logarithm of each denominator, or None if all graphs have the same ones.
    log_sets: Floats | None

    def unseen_variance(self, model: LinearModel, fit: Fit) -> tuple[Floats, Floats]:
        """Two corrections to the robust variance, for when one group's graphs are smaller.

        Counts in small graphs are skewed, so a sample that is low by chance also varies too little.
        The first term is for graphs without a copy: each gets the variance of the larger graphs,
        scaled by their sizes as for Poisson counts. The second is what the skew predicts that the
        variance would gain if the effect were taken away. Both are 0 for equal sizes.
        """
        if self.log_sets is None:
            return np.zeros(len(self.values)), np.zeros(len(self.values))
        # Only the part of the sizes that goes with the tested predictors can pass for an effect.
        trend = (self.log_sets - self.log_sets[:, :1]) @ model.basis.T @ model.basis
        smaller = np.exp(trend.max(axis=1, keepdims=True) - trend)
        squares, weights = np.square(fit.residuals), model.variance_weights(model.basis)
        of_zeros = (squares / smaller).mean(axis=1) * ((self.values == 0) * (smaller - 1) @ weights)
        skew = (1 - 1 / smaller) * squares * fit.residuals * (fit.effects @ model.basis) @ weights
        variance = squares @ weights / len(model.basis)
        return of_zeros, np.maximum(-skew, 0) / np.where(variance > 0, variance, 1)


def vertex_sets(collection: Graph, design: Design, patterns: Sequence[Pattern]) -> NDArray[Any]:
    """The number of vertex sets that could hold a copy: by pattern, graph and the root's side.

    A graph with no room for a pattern is refused, since its density would be 0 / 0. Where the sides
    rule a pattern out in all graphs, its count is 0, and its denominator is 1.
    """
    assert collection.parts is not None
    sides, parts = collection.marks.sides, collection.parts
    on_second = np.zeros(len(parts), int) if sides is None else np.r_[0, sides.cumsum()][parts]
    shapes = np.c_[np.diff(parts - on_second), np.diff(on_second)][design.places].tolist()
    types, choose = palette_of(collection, False).sides, cache(comb)
    found = np.ones((len(patterns), len(shapes), 2), object)
    for column, pattern in enumerate(patterns):
        for side in 0, 1:
            if not (splits := _splits(pattern, types, side)):
                continue
            # The root is one of the vertices of its side.
            x, y = (1 - side, side) if pattern.roots else (0, 0)
            sets = [
                sum(choose(max(a - x, 0), i - x) * choose(max(b - y, 0), j - y) for i, j in splits)
                for a, b in shapes
            ]
            if all(sets):
                found[column, :, side] = sets
            elif any(sets) or sides is None:
                at, split = sets.index(0), () if sides is None else min(splits)
                raise _too_small(design.graphs[at], shapes[at], split, pattern.order)
    return found


def _splits(
    pattern: Pattern, types: tuple[frozenset[str], ...] | None, root_side: int
) -> set[tuple[int, int]]:
    """How many of a copy's vertices can lie on each side, given the sides' vertex `types`."""
    if types is None:
        return set() if root_side else {(pattern.order, 0)}
    placements: list[tuple[int, ...]] = [()]
    for v, kind in enumerate(pattern.vertex_types or [None] * pattern.order):
        placements = [
            (*placed, side)
            for placed in placements
            for side in ([root_side] if v in pattern.roots else [0, 1])
            if kind is None or kind in types[side]
            if all(placed[u] != side for u, other in pattern.edges if other == v)
        ]
    return {(placed.count(0), placed.count(1)) for placed in placements}


def _too_small(name: str, shape: list[int], split: Sequence[int], order: int) -> InputError:
    has, needs = counted(shape[0], "vertex", "vertices"), str(order)
    if split:
        has, needs = "{:,} by {:,} vertices".format(*shape), "{} by {}".format(*split)
    return InputError(
        f"the graph {shown(name)} has {has}, too few for a pattern of {needs}; lower --order, or "
        "leave the graph out by writing NA for it in the table"
    )


def matched_vertices(collection: Graph, design: Design) -> Ints:
    """For each graph of the design, the positions of its vertices, in the first graph's order."""
    assert collection.parts is not None
    spans = list(pairwise(collection.parts.tolist()))
    first = collection.labels[slice(*spans[design.places[0]])].tolist()
    found = np.empty((len(design.places), len(first)), np.int64)
    for row, place in enumerate(design.places):
        start, stop = spans[place]
        own = dict(zip(collection.labels[start:stop].tolist(), range(start, stop), strict=True))
        if lacking := [label for label in first if label not in own]:
            raise _unmatched(lacking, design.graphs[0], design.graphs[row])
        found[row] = [own.pop(label) for label in first]
        if own:
            raise _unmatched(list(own), design.graphs[row], design.graphs[0])
    return found


def _unmatched(labels: list[Any], having: str, lacking: str) -> InputError:
    more = f" and {len(labels) - 1:,} more" if labels[1:] else ""
    return InputError(
        f"per vertex, all graphs must have the same labels, but {shown(lacking)} lacks the vertex "
        f"{shown(labels[0])}{more} of {shown(having)}; --vertices all (vertices='all' of rc.read) "
        "adds it without edges, and --per graph needs no labels"
    )


def densities(
    columns: Iterable[NDArray[Any]], rows: Ints, sets: NDArray[Any], sides: Ints
) -> Densities:
    """Divide each pattern's column of counts by `sets`. Graph `i` has the rows `rows[i]`.

    `sets` is from `vertex_sets`, and `sides` has the side of each of the `rows`.
    """
    shape, graphs = (rows.shape[1], len(sets), len(rows)), np.arange(len(rows))
    values, gaps = np.empty((2, *shape))
    are_equal = (sets == sets[:, :1]).all() and (sides == sides[0]).all()
    logs = None if are_equal else np.empty(shape)
    for j, column in enumerate(columns):
        counts, is_exact = column[rows.T], column.dtype != np.float64
        # A quotient is rounded only once, so that equal fractions give equal floats.
        kind = object if is_exact and max(2 * peak(counts), sets[j].max()) >> 53 else float
        counts, own = counts.astype(kind), sets[j].astype(kind)[graphs, sides.T]
        values[:, j] = gaps[:, j] = counts / own
        if is_exact and are_equal:
            gaps[:, j] = (counts - counts[:, :1]) / own
        gaps[np.ptp(gaps[:, j], axis=1) <= _ROUNDING * abs(gaps[:, j]).max(axis=1), j] = 0
        if logs is not None:
            logs[:, j] = np.log(own.astype(float))
    flat = (-1, len(rows))
    log_sets = None if logs is None else logs.reshape(flat)
    return Densities(values.reshape(flat), gaps.reshape(flat), log_sets)
