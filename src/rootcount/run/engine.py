"""Answer a query on a graph: compile, fill the tables, and solve the rows."""

from functools import partial
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.bounds import limbs
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import rank
from rootcount.kernels.program import program
from rootcount.plan.atoms import Kind
from rootcount.plan.query import Query
from rootcount.run.progress import Progress
from rootcount.run.ranges import anchor_ranges
from rootcount.run.rows import Locator
from rootcount.run.solve import Solved, solve
from rootcount.run.stages import Run
from rootcount.run.threads import Threads, usable_cores


class Options(TypedDict, total=False):
    """How to run. None of these changes a count."""

    #: By default, the cores that this process may use.
    threads: int | None
    #: Show a progress bar on a terminal or in a notebook, once the work has taken a second.
    progress: bool


def _thread_count(threads: object) -> int:
    if not isinstance(threads, int | np.integer) or isinstance(threads, bool) or threads < 1:
        raise InputError(f"threads must be a whole number, at least 1, not {threads!r}")
    return int(threads)


def answer(
    graph: Graph, query: Query, *, threads: int | None = None, progress: bool = False
) -> tuple[NDArray[np.int64] | None, Solved]:
    """The counts, with the tuple of each row if the query's roots are a tuple."""
    count = usable_cores() if threads is None else _thread_count(threads)
    with Progress(progress) as tick, Threads(count) as pool:
        ranked = rank(graph)
        compiled = program(query, limbs(ranked, query.patterns), tick)
        ranges = anchor_ranges(ranked, 1 if threads is None else count)
        tables = Run(ranked, compiled, ranges, pool, partial(tick, "Counting")).fill()
        locator = Locator(graph, ranked, compiled, tables)
        if query.kind is Kind.ARC:
            arcs = np.arange(0, 2 * graph.m, 2 if query.per_edge else 1, dtype=np.int32)
            return None, solve(
                compiled, tables, len(arcs), partial(locator.at_arcs, arcs=arcs), pool
            )
        if query.kind is Kind.TUPLE:
            tuples = locator.tuples()
        else:
            tuples = np.arange(graph.n if query.kind is Kind.VERTEX else 1)[:, None]
        locate = partial(locator.at_tuples, tuples=tuples)
        solved = solve(compiled, tables, len(tuples), locate, pool)
    return (tuples if query.kind is Kind.TUPLE else None), solved
