"""Find a result's rows, and map each to its row in every table, so that the solve can read it."""

from collections.abc import Sequence
from functools import partial
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, arc_ends
from rootcount.graph.ranked import Indices, Ranked
from rootcount.plan.plan import Support
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.run.memory.store import Store
from rootcount.run.memory.tuples import REMEDY
from rootcount.run.prepare.work import Work
from rootcount.run.solve.solver import Locate

#: Tuples that are looked up at once, since each takes some 50 bytes on the way.
_SOUGHT = 1 << 13


def _sortable(tuples: NDArray[Any], n: int) -> NDArray[Any]:
    """One key for each tuple of numbers below `n`, in the tuples' lexicographic order."""
    width = tuples.shape[1]
    if n**width < 2**63:
        keys: NDArray[np.int64] = tuples @ n ** np.arange(width - 1, -1, -1)
        return keys
    return np.ascontiguousarray(tuples, ">u4").view(f"S{4 * width}").ravel()


def listing_bytes(work: Work, rows: int) -> int:
    """The bytes needed to list and solve a result with this many rows of tuples."""
    return work.memory_plan.beside_tuples + rows * (24 * len(work.query.patterns[0].roots) + 24)


def require_rows(work: Work, rows: int) -> None:
    work.budget.require(listing_bytes(work, rows), f"a result of {rows:,} rows", REMEDY)


def located(
    graph: Graph, ranked: Ranked, query: Query, rows: range, kind: Kind, at: tuple[int, ...]
) -> Indices:
    """Map result rows (not tuples) to rows of a table of this kind, read at the roots `at`."""
    if not at:
        return np.zeros(len(rows), np.int32)
    if len(query.patterns[0].roots) == 1:
        return ranked.ranks[rows.start : rows.stop]
    if query.per_edge:
        if kind is Kind.VERTEX:
            return ranked.ranks.take(graph.edges[rows.start : rows.stop, at[0]])
        return (ranked.renumbered[rows.start : rows.stop] ^ at[0]) >> (kind is Kind.EDGE)
    arcs = np.arange(rows.start, rows.stop, dtype=np.int32) ^ at[0]
    if kind is Kind.VERTEX:
        return np.asarray(ranked.ranks[graph.edges.ravel()[arcs]])
    return ranked.arcs_of(arcs) >> (kind is Kind.EDGE)


class Locator:
    """Lists a result's tuples, and maps any result's rows to rows of the filled tables."""

    def __init__(self, work: Work, tables: Store) -> None:
        self.work, self.tables = work, tables
        self.graph, self.ranked, self.program = work.graph, work.places, work.program
        self._sorted: dict[int | None, tuple[NDArray[Any], NDArray[Any]]] = {}

    def of(self, rows: range, tuples: NDArray[np.int64] | None) -> Locate:
        """Make the function that maps these result rows to a table's rows, read at some roots."""
        if tuples is not None:
            return partial(self.at_tuples, tuples=tuples[rows.start : rows.stop])
        query, tables = self.work.query, self.program.tables
        return lambda table, at: located(
            self.graph, self.ranked, query, rows, tables[table].kind, at
        )

    def at_tuples(self, number: int, at: tuple[int, ...], tuples: NDArray[np.int64]) -> Indices:
        """The table's row for each tuple, read at the roots `at`. A missing tuple gets zeros."""
        kind = self.program.tables[number].kind
        if kind is Kind.TOTAL:
            return np.zeros(len(tuples), np.int32)
        if kind is Kind.VERTEX:
            return self.ranked.ranks[tuples[:, at[0]]]
        table = number if kind is Kind.TUPLE else None
        if table not in self._sorted:
            keys = _sortable(self._held(table), self.graph.n)
            order = np.argsort(keys)
            found = self.ranked.arcs_of(order) if table is None else order
            self._sorted[table] = keys[order], found
        keys, order = self._sorted[table]
        if not len(keys):
            return np.zeros(len(tuples), np.int32)
        rows = np.empty(len(tuples), np.int32)
        for start in range(0, len(tuples), _SOUGHT):
            wanted = _sortable(tuples[start : start + _SOUGHT, at], self.graph.n)
            places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
            rows[start : start + _SOUGHT] = np.where(
                keys[places] == wanted, order[places], len(keys)
            )
        return rows >> (kind is Kind.EDGE)

    def _held(self, table: int | None) -> NDArray[np.int64]:
        """The vertices of each row of a table of tuples, or for None, of each arc."""
        if table is None:
            return arc_ends(self.graph)
        return np.argsort(self.ranked.ranks)[self.tables.tuples[table]]

    def _candidates(self, support: Support, width: int) -> NDArray[np.int64]:
        """The tuples at which one component may have a copy. Other components' roots are left 0."""
        sparse = [o for o in support.operands if o.table in self.tables.tuples]
        if len(support.at) == 1:
            own = np.arange(self.graph.n)[:, None]
        else:
            own = self._held(sparse[0].table if sparse else None)
        tuples = np.zeros((len(own), width), np.int64)
        tuples[:, support.at] = own
        for operand in support.operands:
            if operand not in sparse:
                lane = self.tables[operand.table][:, operand.lane]
                tuples = tuples[lane[self.at_tuples(operand.table, operand.at, tuples)].any(axis=1)]
        return tuples

    def _joined(self, supports: Sequence[Support], before: int) -> NDArray[np.int64]:
        """The tuples of distinct vertices at which one pattern may have a copy."""
        width = sum(len(support.at) for support in supports)
        tuples, *others = parts = [self._candidates(support, width) for support in supports]
        require_rows(self.work, before + prod(map(len, parts)))
        for other in others:
            tuples = (tuples[:, None] + other).reshape(-1, width)
        return tuples[np.diff(np.sort(tuples)).all(axis=1)] if others else tuples

    def tuples(self) -> NDArray[np.int64]:
        """The sorted tuples at which any of the patterns may have a copy."""
        found: list[NDArray[np.int64]] = []
        for supports in self.program.supports:
            found.append(self._joined(supports, sum(map(len, found))))
        tuples = np.concatenate(found) if len(found) > 1 else found[0]
        keys = _sortable(tuples, self.graph.n)
        return tuples[np.unique(keys, return_index=True)[1] if len(found) > 1 else np.argsort(keys)]
