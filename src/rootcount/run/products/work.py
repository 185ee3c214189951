"""Run a program of products once: fill the host's matrices, run the stages, add up the columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial, reduce
from itertools import pairwise
from timeit import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.graph import Graph, arc_ends
from rootcount.patterns.marks import has_values
from rootcount.patterns.small import Small
from rootcount.plan.atoms.cutting import PlacedFactor
from rootcount.plan.products import Column, is_read
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.store import open_store
from rootcount.run.memory.tables import Words
from rootcount.run.options import Settings
from rootcount.run.predict.sample import Sample
from rootcount.run.prepare.given import arcs_with
from rootcount.run.prepare.passes import MemoryPlan, Passes, row_count
from rootcount.run.prepare.work import BaseWork, Replica
from rootcount.run.products.evaluation import Evaluator, Floats, ProductRunner, Ring, as_floats
from rootcount.run.products.program import ProductProgram, restricted
from rootcount.run.progress import Meter, Progress
from rootcount.run.stages import fill
from rootcount.system.blas import one_thread
from rootcount.system.memory import Budget

#: BLAS takes about so long for a multiplication, on one thread.
SECONDS_PER_MULTIPLICATION = 2.5e-11
#: A run that is shorter than this is not worth sharing, or handing to another thread.
_BRIEF_SECONDS = 0.05
_MOST_RANGES = 64
#: The rows of the result that are added up at once.
_ROWS = 1 << 14
#: Checking the sums holds so many arrays of the result's size, and filling a matrix so many by arc.
_RESULTS, _ARC_ARRAYS = 7, 3


@dataclass(frozen=True, eq=False)
class ProductWork(BaseWork):
    runner: ProductRunner

    def meaning(self) -> tuple[str, list[NDArray[Any]]]:
        text = f"{self.runner.program.fingerprint} {self.runner.ring} {self.runner.block}"
        return text, [self.given[number] for number in sorted(self.given)]

    def replica(self) -> tuple[Replica, dict[str, Any]]:
        runner = self.runner
        return Replica(partial(_same, runner.program), partial(_same, runner)), {}


def _same(value: Any, *unused: object) -> Any:
    return value


@lru_cache(maxsize=256)
def seconds_of(program: ProductProgram, n: int) -> float:
    return sum(program.costs(n).values()) * SECONDS_PER_MULTIPLICATION


@cache
def blas_slowness() -> float:
    """Measure how many times slower matrix products are on this machine than is assumed."""
    matrix, out = np.ones((n := 400, n)), np.empty((n, n))
    with one_thread():
        seconds = min(repeat(lambda: np.matmul(matrix, matrix, out=out), number=1, repeat=3))
    return seconds / n**3 / SECONDS_PER_MULTIPLICATION


def memory_plan(
    graph: Graph, query: Query, program: ProductProgram, budget: Budget, threads: int
) -> MemoryPlan | None:
    """The fastest memory plan for products that fits the budget, or None."""
    cells = row_count(graph, query) * len(program.plan.columns)
    fixed = 8 * (_RESULTS * cells + _ARC_ARRAYS * 2 * graph.m + _ROWS * len(program.results))
    grouping = Passes(ProductRunner(program, graph.n, Ring()), budget, threads, fixed)
    given = grouping.size(n for tensor, n in program.numbers.items() if is_read(tensor))
    for parks in False, True:
        grouping.fixed = fixed + given * parks
        passes, last = list(grouping.passes(parks)), grouping.fixed + grouping.size(program.results)
        if budget.holds(peak := max([last, *(need for _, need in passes)])):
            parked = grouping.size(frozenset().union(*program.later)) * parks
            return MemoryPlan(tuple(each for each, _ in passes), parked, _ROWS, peak, last)
    return None


class Products:
    """A query set up for matrix products on one graph, to be evaluated with any weights or ring."""

    def __init__(
        self,
        graph: Graph,
        query: Query,
        program: ProductProgram,
        settings: Settings,
        budget: Budget,
    ) -> None:
        self.graph, self.query, self.program, self.settings = graph, query, program, settings
        self.brief, self.budget = seconds_of(program, graph.n) < _BRIEF_SECONDS, budget
        self.threads = 2 if settings.client else 1 if self.brief else settings.threads
        self.memory_plan = memory_plan(graph, query, program, budget, self.threads)

    def restricted(self, columns: Sequence[int]) -> "Products":
        """The same query and graph, set up to compute only these columns."""
        own = restricted(self.program, tuple(columns))
        return Products(self.graph, self.query, own, self.settings, self.budget)

    def sample(self) -> Sample:
        """The predicted time, in the form of a `Sample`, for the progress bar and dry runs."""
        costs, n = self.program.costs(self.graph.n), self.graph.n
        seconds = np.array(list(costs.values())) * SECONDS_PER_MULTIPLICATION / self.threads
        kernels, reached = dict(zip(costs, range(len(costs)), strict=True)), [0 * seconds, seconds]
        rows = row_count(self.graph, self.query)
        return Sample(
            kernels, np.array([0, n]), np.array(reached), 0, 0, 0, rows, False, self.threads
        )

    def evaluate(
        self, weights: NDArray[Any] | None, ring: Ring, columns: Sequence[Column]
    ) -> Floats:
        """Run the products with these arc weights, and return `columns` by column and row."""
        assert self.memory_plan is not None
        graph, settings = self.graph, self.settings
        runner = ProductRunner(self.program, graph.n, ring)
        is_shared = self.threads > 1 or settings.checkpoint or settings.progress
        ends = np.linspace(
            0, graph.n, min(_MOST_RANGES, graph.n) + 1 if is_shared else 2, dtype=int
        )
        ranges = [range(*pair) for pair in pairwise(ends.tolist())][::-1]
        given = self._given(runner, weights)
        work = ProductWork(graph, runner, given, ranges, self.brief, self.budget, self.memory_plan)
        with (
            # Here too, since a limit that the caller has set can be changed only by its thread.
            one_thread(),
            Progress(settings.progress) as progress,
            open_store(parks=self.memory_plan.parked > 0) as store,
            Threads(self.threads, brief=self.brief) as threads,
        ):
            meter = Meter(progress, self.sample() if progress.shown else None)
            fill(work, settings, store, threads, meter)
            tables = {number: store[number] for number in self.program.results}
            return self._columns(Evaluator(runner, tables, threads.stop).value, ring, columns)

    def _given(self, runner: ProductRunner, weights: NDArray[Any] | None) -> dict[int, Words]:
        graph, n = self.graph, self.graph.n
        numbers = {t: number for t, number in self.program.numbers.items() if is_read(t)}
        tables, (tails, heads) = runner.zero_tables(numbers.values()), graph.edges.T
        along, against = tails * n + heads, heads * n + tails
        for tensor, number in numbers.items():
            cells, marks = as_floats(tables[number], n, tensor.order).reshape(-1), tensor.marks
            if tensor.order == 1:
                cells[:] = not marks or graph.marks.of_vertices(self.query.types[marks[0].number])
                continue
            if has_values(marks):
                assert weights is not None
                root, way = marks[0].number, marks[0].at[0]
                values = weights if root == 1 else weights ** (1 / root)
            else:
                values, way = arcs_with(graph, marks, self.query.types), 0
            cells[along], cells[against] = values[way::2], values[1 - way :: 2]
        return tables

    def _columns(
        self, value: Callable[[Small], Any], ring: Ring, columns: Sequence[Column]
    ) -> Floats:
        graph, query = self.graph, self.query
        places = np.arange(graph.n if query.kind is Kind.VERTEX else 1)[:, None]
        if query.kind is Kind.ARC:
            places = graph.edges if query.per_edge else arc_ends(graph)

        def at_rows(rows: NDArray[np.int64], part: PlacedFactor) -> Any:
            whole = value(part.factor)
            return whole[tuple(rows[:, i] for i in part.at)] if part.at else whole

        found = np.zeros((len(columns), len(places)))
        for start in range(0, len(places), _ROWS):
            at = cache(partial(at_rows, places[start : start + _ROWS]))
            for sums, (terms, divisor) in zip(
                found[:, start : start + _ROWS], columns, strict=True
            ):
                for parts, coefficient in terms.items():
                    sums += ring.scaled(reduce(ring.times, map(at, parts), 1.0), coefficient)
                sums[:] = ring.scaled(ring.reduced(sums), 1, divisor)
        return found
