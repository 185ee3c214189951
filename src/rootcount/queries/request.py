"""A question put to a graph or a collection, and its answer: whole, or block by block."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError, LimitError
from rootcount.graph.graph import Graph, split
from rootcount.patterns.symmetry import automorphism_count
from rootcount.plan.atoms import Kind
from rootcount.plan.query import Query
from rootcount.queries.question import Question
from rootcount.results.block import Block
from rootcount.results.counts import Counts, as_counts
from rootcount.results.heading import Heading
from rootcount.results.rows import Rows
from rootcount.run.engine import Answer, answer
from rootcount.run.options import Outlet, Settings
from rootcount.run.prepare.given import usable_part
from rootcount.run.progress import Progress
from rootcount.run.solve.solver import Solved
from rootcount.run.tiny import count_tiny

if TYPE_CHECKING:
    from rootcount.results.connection.matrix import ConnectionMatrix
    from rootcount.results.estimate import Estimate

Tuples = NDArray[np.int64] | None

_PER = {Kind.TOTAL: "graph", Kind.VERTEX: "vertex", Kind.ARC: "arc", Kind.TUPLE: "tuple"}


class Stream(NamedTuple):
    """A table that is solved as it is read."""

    heading: Heading
    blocks: Iterator[Block]
    #: Finds the largest count of each column that passes int64, by solving all rows once more.
    bounds: Callable[[], dict[int, int]]


@dataclass(frozen=True)
class CountRequest:
    question: Question
    graph: Graph
    settings: Settings

    def __post_init__(self) -> None:
        if self.question.sides is not None and self.graph.parts is not None:
            raise InputError(
                "a connection matrix belongs to one graph; take a collection's one by one"
            )

    @property
    def query(self) -> Query:
        return self.question.query

    @cached_property
    def _host(self) -> Graph:
        """The graph to count in: without the edges that no copy can use, unless they are rows."""
        listed = self.query.kind is Kind.ARC and not self.question.keys
        return self.graph if listed else usable_part(self.graph, self.query)

    def counts(self) -> Counts:
        return as_counts(self.table(Outlet()))

    def matrix(self, outlet: Outlet) -> "ConnectionMatrix":
        from rootcount.results.connection.matrix import from_entries

        assert self.question.sides is not None
        found = self.table(outlet)
        if found.wide:
            raise LimitError("an entry of this matrix passes 2**63 - 1; `count` gives it exactly")
        entries = found.rows.vertices(), found.column(0)
        return from_entries(
            self.graph, found.patterns[0], *self.question.sides, *entries, found.induced
        )

    def table(self, outlet: Outlet) -> Block:
        self._claim_checkpoint()
        graph, query, per = self._host, self.query, self._per
        outlet = outlet._replace(streams=False)
        if self._is_apart:
            tuples, solved = _one_by_one(graph, query, self.settings, outlet)
        elif self._is_totals:
            tuples, solved = None, _totals(graph, query, self.settings, outlet)
        else:
            tuples, solved = _whole(graph, query, self.settings, outlet)
        if per == "tuple" or (per == "arc" and self.question.keys):
            # Several named roots have a row only where there is a copy, in the order of the tuples.
            tuples = Rows(graph, per, tuples).vertices()
            kept = np.flatnonzero(reduce(np.logical_or, _columns(solved)))
            if per == "arc":
                kept = kept[np.argsort(tuples[kept] @ [graph.n, 1])]
            per, tuples, solved = (
                "tuple",
                tuples[kept],
                _solved([c[kept] for c in _columns(solved)]),
            )
        return self._block(Rows(self.graph, per, tuples, self.question.keys), solved)

    @contextmanager
    def stream(self, outlet: Outlet) -> Iterator[Stream]:
        if not self._can_stream:
            whole = self.table(outlet)
            with Progress(self.settings.progress) as progress:
                yield Stream(whole, _slices(whole, outlet, progress), whole.bounds)
            return
        self._claim_checkpoint()
        rows = Rows(self.graph, self._per, None, self.question.keys)
        with answer(self._host, self.query, self.settings, outlet) as found:
            blocks = (
                self._block(rows.block(b.start, b.stop), found.solve(b)) for b in found.blocks()
            )
            heading = Heading(
                rows, self.question.columns, self.question.patterns, self.query.induced
            )
            yield Stream(heading, blocks, lambda: _bounds(found))

    def estimate(self, outlet: Outlet) -> "Estimate":
        from rootcount.queries.estimate import estimate

        self._claim_checkpoint(create=False)
        graph, query = self._host, self.query
        outlet = outlet._replace(streams=outlet.streams and self._can_stream)
        if self._is_apart and (graphs := split(graph)):
            # As if each graph were the largest.
            one = estimate(max(graphs, key=lambda each: each.m), query, self.settings, outlet)
            return replace(one, seconds=one.seconds * len(graphs), rows=one.rows * len(graphs))
        if self._is_totals and not self._is_apart:
            found = estimate(graph, _at_a_vertex(query), self.settings, outlet)
            return replace(found, rows=len(Rows(graph, "graph")))
        return estimate(graph, query, self.settings, outlet)

    @property
    def _can_stream(self) -> bool:
        """Whether the rows are known before their counts."""
        known = self._per in ("vertex", "edge") or (self._per == "arc" and not self.question.keys)
        return known and self.question.sides is None and not self._is_apart

    @property
    def _per(self) -> str:
        return "edge" if self.query.per_edge else _PER[self.query.kind]

    @property
    def _is_apart(self) -> bool:
        return self.graph.parts is not None and not all(p.connected for p in self.query.patterns)

    @property
    def _is_totals(self) -> bool:
        return self.graph.parts is not None and self.query.kind is Kind.TOTAL

    def _block(self, rows: Rows, solved: Solved) -> Block:
        question = self.question
        return Block(rows, question.columns, question.patterns, self.query.induced, *solved)

    def _claim_checkpoint(self, create: bool = True) -> None:
        if self.settings.checkpoint:
            from rootcount.run.fill.checkpoint import claim

            patterns = self.question.patterns
            claim(self.settings.checkpoint, self.graph, patterns, self.query.induced, create)


def _whole(graph: Graph, query: Query, settings: Settings, outlet: Outlet) -> tuple[Tuples, Solved]:
    if solved := count_tiny(graph, query, settings):
        return None, solved
    with answer(graph, query, settings, outlet) as found:
        return found.tuples, found.solve(found.rows)


def _slices(whole: Block, outlet: Outlet, progress: Progress) -> Iterator[Block]:
    step = max(outlet.most_cells // (len(whole.key_names) + len(whole.columns)), 1)
    for start in range(0, len(whole.rows) or 1, step):
        progress("Writing", start / (len(whole.rows) or 1))
        yield whole.between(start, start + step)


def _bounds(found: Answer) -> dict[int, int]:
    bounds: dict[int, int] = {}
    for block in found.blocks() if found.may_be_wide else ():
        for j, column in found.solve(block, metered=False).wide.items():
            bounds[j] = max(bounds.get(j, 0), column.max())
    return bounds


def _at_a_vertex(query: Query) -> Query:
    return query._replace(patterns=tuple(pattern.rooted(0) for pattern in query.patterns))


def _columns(solved: Solved) -> list[NDArray[Any]]:
    return [solved.wide.get(j, column) for j, column in enumerate(solved.table.T)]


def _solved(columns: list[NDArray[Any]]) -> Solved:
    """Columns of any integer type, each as int64 if it fits."""
    table, wide = np.zeros((len(columns[0]), len(columns)), np.int64, order="F"), {}
    for j, column in enumerate(columns):
        if int(column.max(initial=0)) >> 63:
            wide[j] = column
        else:
            table[:, j] = column
    return Solved(table, wide)


def _totals(collection: Graph, query: Query, settings: Settings, outlet: Outlet) -> Solved:
    """Each graph's totals, from one run on the union: the sum at a root, over that root's orbit."""
    assert collection.parts is not None
    rooted = _at_a_vertex(query)
    _, solved = _whole(collection, rooted, settings, outlet)
    totals = []
    for pattern, column in zip(rooted.patterns, _columns(solved), strict=True):
        fits = int(column.max(initial=0)) * len(column) < 2**63
        running = np.cumsum(np.insert(column, 0, 0), dtype=np.int64 if fits else object)
        orbit = automorphism_count(pattern.rooted()) // automorphism_count(pattern)
        totals.append(np.diff(running[collection.parts]) // orbit)
    return _solved(totals)


def _one_by_one(
    collection: Graph, query: Query, settings: Settings, outlet: Outlet
) -> tuple[Tuples, Solved]:
    """A disconnected pattern would have copies across the graphs of a union."""
    assert collection.parts is not None
    tuples = [np.zeros((0, len(query.patterns[0].roots)), np.int64)]
    counts: list[list[NDArray[Any]]] = [[np.zeros(0, np.int64)] * len(query.patterns)]
    for graph, offset in zip(split(collection), collection.parts, strict=False):
        own, solved = _whole(graph, query, settings, outlet)
        tuples += [] if own is None else [own + offset]
        counts.append(_columns(solved))
    found = np.concatenate(tuples) if query.kind is Kind.TUPLE else None
    return found, _solved([np.concatenate(parts) for parts in zip(*counts, strict=True)])
