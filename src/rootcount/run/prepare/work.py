"""A query made ready for one graph: compiled, split into ranges, and fitted into memory."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.bounds import narrow_degree
from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import Ranked
from rootcount.graph.scaling import Scale
from rootcount.kernels.contract.program import Program
from rootcount.kernels.loading import program
from rootcount.patterns.completions import WEIGHTS
from rootcount.plan.atoms import Kind
from rootcount.plan.query import Query
from rootcount.run.memory.tables import Words
from rootcount.run.memory.workspace import Blueprint
from rootcount.run.options import Outlet, Settings
from rootcount.run.prepare.choices import query_for, scale_of, target_for, traits
from rootcount.run.prepare.fitting import Fit, fit
from rootcount.run.prepare.given import given_tables
from rootcount.run.prepare.ranges import anchor_ranges, anchor_weights, is_brief, is_worth_sharing
from rootcount.run.prepare.ranking import rank, ranking_bytes
from rootcount.system.memory import Budget
from rootcount.system.waiting import interruptible

#: Ranking this many edges takes a good part of a second, in calls that hear no interrupt.
_MANY_EDGES = 5_000_000
#: The fewest ranges for a cluster or a checkpoint, whatever the threads of this process.
_PORTABLE_RANGES = 16


@dataclass(frozen=True, eq=False)
class Work:
    graph: Graph
    query: Query
    degrees: Degrees
    blueprint: Blueprint
    #: The tables that are read from the host's arrows and types.
    given: dict[int, Words]
    #: A guess at each anchor's cost, which is made when it is first asked for.
    weights: Callable[[], NDArray[np.float64]]
    ranges: list[range]
    #: Whether it is sure to end too soon for anyone to interrupt it.
    brief: bool
    budget: Budget
    layout: Fit
    scale: Scale | None

    @property
    def ranked(self) -> Ranked:
        return self.blueprint.graph

    @property
    def program(self) -> Program:
        return self.blueprint.program

    @property
    def shifts(self) -> NDArray[np.int64] | None:
        """If the results are floats: for each column, the power of two that divides its sums."""
        if self.scale is None or (shifts := self.scale.shifts) is None:
            return None
        return np.array([shifts.get(root, 0) * n for root, n in traits(self.query).factors])

    def heavy(self, rows: range) -> NDArray[np.intp] | None:
        """Those of the rows that may need more than 64 bits, if the others are known not to."""
        if not self.program.narrow_recipe:
            return None
        most = narrow_degree(self.degrees, traits(self.query).outlines)
        each = self.degrees.each[rows.start : rows.stop]
        return None if most is None else np.flatnonzero(each > most)


class Choice(NamedTuple):
    """A query as it is planned and compiled for one host."""

    query: Query
    degrees: Degrees
    hubs: int
    scale: Scale | None
    program: Program


def choose(graph: Graph, query: Query, tick: Callable[[str, float], None]) -> Choice:
    degrees = Degrees(graph)
    query, hubs = query_for(query, graph, degrees)
    scale = scale_of(query, graph, degrees)
    if scale and scale.shifts and query.chances:
        query = query._replace(certain=1 << scale.shifts[WEIGHTS])
    compiled = program(query, target_for(query, degrees, scale), tick)
    return Choice(query, degrees, hubs if compiled.inners else 0, scale, compiled)


def prepare(graph: Graph, choice: Choice, settings: Settings, outlet: Outlet) -> Work:
    """Raises `LimitError` if the work cannot fit."""
    query, degrees, hubs, scale, compiled = choice
    about = traits(query)
    before = Budget(settings.memory, outlet.whole_process)
    before.require(
        ranking_bytes(graph, compiled)[1], "sorting the graph", "count in a smaller graph"
    )
    ranking = partial(rank, graph, degrees, compiled, hubs)
    ranked = interruptible(ranking) if graph.m > _MANY_EDGES else ranking()
    weights = cache(lambda: anchor_weights(ranked, degrees, about.order))
    least = settings.threads if settings.split else 1
    if settings.checkpoint or settings.client:
        least = _PORTABLE_RANGES
    watched = settings.threads > 1 or settings.progress or query.kind is Kind.TUPLE
    if least > 1 or (watched and is_worth_sharing(graph, degrees, about)):
        ranges = anchor_ranges(weights(), hubs, least)
    else:
        ranges = [range(graph.n)] if graph.n else []
    # A cluster's sums arrive beside this process's own, as a second thread's would.
    threads = 2 if settings.client else max(min(settings.threads, len(ranges)), 1)
    budget = Budget(settings.memory, outlet.whole_process)
    blueprint = Blueprint(ranked, compiled)
    layout = fit(graph, query, blueprint, budget, threads, outlet)
    given = given_tables(graph, query, ranked, compiled, scale)
    brief = is_brief(graph, degrees, about, compiled)
    return Work(
        graph, query, degrees, blueprint, given, weights, ranges, brief, budget, layout, scale
    )
