"""Run a `Question` on a graph, and give the counts as one table, a matrix or a stream.

This is the bridge to the engine: it chooses the entry point in `run`, and labels the rows and
columns of the bare numbers that come back.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from rootcount.errors import InputError, LimitError
from rootcount.graph.graph import Graph, split
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.queries.question import Question
from rootcount.queries.tuples import at_tuples
from rootcount.results.block import Block, Heading
from rootcount.results.counts import Counts
from rootcount.results.rows import Rows
from rootcount.run.engine import Answer, answer
from rootcount.run.options import Consumer, Settings
from rootcount.run.prepare.given import usable_part
from rootcount.run.products.choice import products_for
from rootcount.run.progress import Progress
from rootcount.run.solve.solver import Solved
from rootcount.run.whole import at_a_vertex, is_one_by_one, is_streamed, is_summed, solve_all
from rootcount.system.integers import peak

if TYPE_CHECKING:
    from rootcount.results.connection.matrix import ConnectionMatrix
    from rootcount.results.estimate import Estimate

_PER = {Kind.TOTAL: "graph", Kind.VERTEX: "vertex", Kind.ARC: "arc", Kind.TUPLE: "tuple"}


class Stream(NamedTuple):
    """A table whose blocks of rows are computed one at a time, as they are consumed."""

    heading: Heading
    blocks: Iterator[Block]
    #: Finds the largest count of each column that exceeds int64, by computing all rows once more.
    bounds: Callable[[], dict[int, int]]


@dataclass(frozen=True)
class CountRequest:
    """A count that is ready to run: the question, the graph, and the settings of the run."""

    question: Question
    graph: Graph
    settings: Settings

    def __post_init__(self) -> None:
        if self.question.matrix_roots is not None and self.graph.parts is not None:
            raise InputError(
                "a connection matrix belongs to one graph; take a collection's one by one"
            )

    @property
    def query(self) -> Query:
        return self.question.query

    @cached_property
    def _host(self) -> Graph:
        """The graph without the edges that no copy can use, unless each edge needs a row."""
        listed = self.query.kind is Kind.ARC and not self.question.keys
        return self.graph if listed else usable_part(self.graph, self.query)

    def counts(self) -> Counts:
        return Counts(self.table(Consumer()))

    def matrix(self, consumer: Consumer) -> "ConnectionMatrix":
        from rootcount.results.connection.matrix import from_entries

        assert self.question.matrix_roots is not None
        found = self.table(consumer)
        if found.wide:
            raise LimitError("an entry of this matrix passes 2**63 - 1; `count` gives it exactly")
        (pattern,), (rows, cols) = found.patterns, self.question.matrix_roots
        entries = found.rows.vertices(), found.column(0)
        return from_entries(self.graph, pattern, rows, cols, *entries, found.counting)

    def table(self, consumer: Consumer) -> Block:
        self._claim_checkpoint()
        graph, query, per = self._host, self.query, self._per
        consumer = consumer._replace(streams=False)
        if per == "tuple" or (per == "arc" and self.question.keys):
            tuples, solved = at_tuples(graph, query, self.settings, consumer)
            return self._block(Rows(self.graph, "tuple", tuples, self.question.keys), solved)
        _, solved = solve_all(graph, query, self.settings, consumer)
        return self._block(Rows(self.graph, per, None, self.question.keys), solved)

    @contextmanager
    def stream(self, consumer: Consumer) -> Iterator[Stream]:
        if not self._can_stream:
            whole = self.table(consumer)
            with Progress(self.settings.progress) as progress:
                yield Stream(whole, _slices(whole, consumer, progress), whole.bounds)
            return
        self._claim_checkpoint()
        rows = Rows(self.graph, self._per, None, self.question.keys)
        with answer(self._host, self.query, self.settings, consumer) as found:
            blocks = (
                self._block(rows.block(b.start, b.stop), found.solve(b)) for b in found.blocks()
            )
            yield Stream(self._heading(rows), blocks, lambda: _bounds(found))

    def estimate(self, consumer: Consumer) -> "Estimate":
        from rootcount.queries.estimate import estimate, estimate_products

        self._claim_checkpoint(create=False)
        graph, query = self._host, self.query
        consumer = consumer._replace(streams=consumer.streams and self._can_stream)
        if is_one_by_one(graph, query) and (graphs := split(graph)):
            # Predict as if every graph were as large as the largest.
            largest = max(graphs, key=lambda each: each.m)
            settings = self.settings._replace(checkpoint=None)
            one = CountRequest(self.question, largest, settings).estimate(consumer)
            return replace(one.repeated(len(graphs)), rows=one.rows * len(graphs))
        products = graph.parts is None and products_for(graph, query, self.settings, consumer)
        if products:
            return estimate_products(products, consumer)
        if is_summed(graph, query):
            found = estimate(graph, at_a_vertex(query), self.settings, consumer)
            return replace(found, rows=len(Rows(graph, "graph")))
        return estimate(graph, query, self.settings, consumer)

    @property
    def _can_stream(self) -> bool:
        """Whether the rows are known before counting, and can be computed block by block."""
        known = self._per in ("vertex", "edge") or (self._per == "arc" and not self.question.keys)
        return known and self.question.matrix_roots is None and is_streamed(self._host, self.query)

    @property
    def _per(self) -> str:
        return "edge" if self.query.per_edge else _PER[self.query.kind]

    def _heading(self, rows: Rows) -> Heading:
        return Heading(rows, self.question.columns, self.question.patterns, self.question.counting)

    def _block(self, rows: Rows, solved: Solved) -> Block:
        return Block(**vars(self._heading(rows)), table=solved.table, wide=solved.wide)

    def _claim_checkpoint(self, create: bool = True) -> None:
        if self.settings.checkpoint:
            from rootcount.run.fill.checkpoint import claim

            patterns = self.question.patterns
            claim(self.settings.checkpoint, self.graph, patterns, self.query, create)


def _slices(whole: Block, consumer: Consumer, progress: Progress) -> Iterator[Block]:
    step = max(consumer.most_cells // (len(whole.key_names) + len(whole.columns)), 1)
    for start in range(0, len(whole.rows) or 1, step):
        progress("Writing", start / (len(whole.rows) or 1))
        yield whole.between(start, start + step)


def _bounds(found: Answer) -> dict[int, int]:
    bounds: dict[int, int] = {}
    for block in found.blocks() if found.may_be_wide else ():
        for j, column in found.solve(block, metered=False).wide.items():
            bounds[j] = max(bounds.get(j, 0), peak(column))
    return bounds
