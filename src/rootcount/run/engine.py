"""Answer a query on a graph: prepare the work, fill the tables, and solve the rows."""

from collections.abc import Iterator
from contextlib import contextmanager

from rootcount.graph.graph import Graph
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.run.fill.threads import Threads
from rootcount.run.memory.store import Store, open_store
from rootcount.run.options import Consumer, Settings
from rootcount.run.prepare.optimising import is_worth_optimising
from rootcount.run.prepare.passes import row_count
from rootcount.run.prepare.work import Choice, Work, choose, prepare
from rootcount.run.progress import Meter, Progress
from rootcount.run.solve.locating import Locator
from rootcount.run.solve.solver import Solved, Solver
from rootcount.run.stages import fill
from rootcount.system.notes import duration, note
from rootcount.system.waiting import interruptible

_HOPELESS_SECONDS = 86400


class Answer:
    """A finished run: its filled tables, from which any rows of the result can be solved."""

    def __init__(self, work: Work, store: Store, threads: Threads, meter: Meter) -> None:
        self._work, self._store, self._threads, self._meter = work, store, threads, meter
        self._locator = Locator(work, store)
        #: The tuple of each row, if the query's roots are a tuple.
        self.tuples = interruptible(self._locator.tuples) if work.query.kind is Kind.TUPLE else None
        count = row_count(work.graph, work.query) if self.tuples is None else len(self.tuples)
        self.rows = range(count)
        #: Whether a count may pass int64.
        self.may_be_wide = work.program.target.bits > 64 and work.shifts is None

    def blocks(self) -> list[range]:
        """Split the rows into blocks that fit the memory budget. There is always at least one."""
        step = self._work.memory_plan.block
        return [self.rows[start : start + step] for start in self.rows[::step]] or [self.rows]

    def solve(self, rows: range, metered: bool = True) -> Solved:
        solver = Solver(self._work.program, len(rows), self._work.shifts)
        step = self._work.memory_plan.block
        for start in range(0, len(rows), step):
            block = range(len(rows))[start : start + step]
            own = rows[start : start + step]
            locate, heavy = self._locator.of(own, self.tuples), self._work.heavy(own)
            solver.solve(block, self._store, locate, self._threads, heavy)
            self._meter.delivered(metered * len(block) / len(self.rows))
        return solver.result()


def needs_optimising(
    graph: Graph, choice: Choice, settings: Settings, consumer: Consumer, record: bool
) -> bool:
    """Whether a timed sample shows that optimising the code would pay for its compile time."""
    if choice.deferred is None:
        return False
    if settings.checkpoint or settings.client:  # such a run is long, and needs the same code
        return True
    from rootcount.run.predict.sample import take_sample

    work = prepare(graph, choice, settings, consumer)
    sample = take_sample(work, settings, consumer, seconds=0.5, fraction=0.01)
    seconds = sample.seconds - sample.delivering
    return sample.cut_short or is_worth_optimising(
        choice.query, choice.strategy, choice.deferred, seconds, record
    )


@contextmanager
def answer(graph: Graph, query: Query, settings: Settings, consumer: Consumer) -> Iterator[Answer]:
    with Progress(settings.progress) as progress:
        choice = choose(graph, query, progress)
        if needs_optimising(graph, choice, settings, consumer, record=True):
            choice = choice.optimised(progress)
        work = prepare(graph, choice, settings, consumer)
        meter = _meter(work, settings, consumer, progress)
        with (
            open_store(parks=work.memory_plan.parked > 0) as store,
            Threads(settings.threads, brief=work.brief) as threads,
        ):
            fill(work, settings, store, threads, meter)
            yield Answer(work, store, threads, meter)


def _meter(work: Work, settings: Settings, consumer: Consumer, progress: Progress) -> Meter:
    """Make the progress meter. If the bar is shown, time a sample to predict the time left."""
    if not progress.shown or work.graph.n < 2:
        return Meter(progress, None)
    from rootcount.run.predict.sample import take_sample

    sample = take_sample(work, settings, consumer, seconds=1.0, fraction=0.01)
    if sample.seconds > _HOPELESS_SECONDS:
        # The bar can show no time left until a range has ended.
        note(f"this run will take at least {duration(sample.seconds)}; --dry-run says more")
    return Meter(progress, sample)
