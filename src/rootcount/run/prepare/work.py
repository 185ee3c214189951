"""Turn a query and a graph into `Work`: compiled, split into ranges, and fitted into memory."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.bounds import narrow_degree
from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import Ranked
from rootcount.graph.scaling import Scale
from rootcount.graph.twins import Merged
from rootcount.kernels.contract.frame import Target
from rootcount.kernels.contract.program import BaseProgram, Program
from rootcount.kernels.loading import Tick, program
from rootcount.plan.query import Query
from rootcount.plan.strategy import Strategy
from rootcount.plan.tables import Kind
from rootcount.plan.terms.visits import check_size
from rootcount.run.memory.tables import Words
from rootcount.run.options import Consumer, Settings
from rootcount.run.prepare.given import given_tables
from rootcount.run.prepare.optimising import is_soon_optimised, is_tiny_work, plain
from rootcount.run.prepare.passes import MemoryPlan, fit
from rootcount.run.prepare.ranges import anchor_costs, anchor_ranges, is_brief, is_worth_sharing
from rootcount.run.prepare.strategy import strategy_for
from rootcount.run.prepare.target import scale_of, target_for
from rootcount.run.prepare.traits import traits
from rootcount.run.prepare.twins import twins_to_merge
from rootcount.run.runner.base import BaseRunner
from rootcount.run.runner.ranking import ranking_bytes
from rootcount.run.runner.runner import Runner
from rootcount.system.memory import Budget
from rootcount.system.waiting import interruptible

#: Ranking this many edges takes a good part of a second, in calls that hear no interrupt.
_MANY_EDGES = 5_000_000
#: The fewest ranges for a cluster or a checkpoint, whatever the threads of this process.
_PORTABLE_RANGES = 16


class Replica(NamedTuple):
    """Picklable functions by which a cluster's worker rebuilds the program and its runner."""

    program: Callable[[], BaseProgram]
    runner: Callable[[Any, dict[str, Any]], BaseRunner]


@dataclass(frozen=True, eq=False)
class BaseWork(ABC):
    """A run that is ready to start: its runner, ranges of anchors, given tables and memory plan."""

    graph: Graph
    runner: BaseRunner
    #: The tables that are read from the host's arrows, types and weights.
    given: dict[int, Words]
    ranges: list[range]
    #: Whether it is sure to end too soon for anyone to interrupt it.
    brief: bool
    budget: Budget
    memory_plan: MemoryPlan

    @abstractmethod
    def meaning(self) -> tuple[str, list[NDArray[Any]]]:
        """Text and arrays that identify this run's sums on its graph, for a checkpoint's key."""

    @abstractmethod
    def replica(self) -> tuple[Replica, dict[str, Any]]:
        """How a cluster's worker rebuilds the runner, and the arrays to send it for that."""


def _same_program(query: Query, strategy: Strategy, target: Target, fingerprint: str) -> Program:
    """Compile the program on a worker, and check that its fingerprint matches the client's."""
    compiled = program(query, strategy, target)
    if compiled.fingerprint != fingerprint:
        raise InputError(
            "a worker counts in other steps than this process; give both the same release of "
            "rootcount"
        )
    return compiled


def _same_runner(hubs: int, compiled: Program, arrays: dict[str, Any]) -> Runner:
    return Runner(compiled, Ranked(**arrays, hubs=hubs))


@dataclass(frozen=True, eq=False)
class Work(BaseWork):
    """A run of a compiled program that is ready to start, with what solving its rows needs."""

    runner: Runner
    query: Query
    strategy: Strategy
    degrees: Degrees
    #: A guess at each anchor's cost, which is made when it is first asked for.
    anchor_costs: Callable[[], NDArray[np.float64]]
    scale: Scale | None
    #: Its `ranks` and `renumbered` give the row of each of the host's vertices and edges.
    places: Ranked

    def meaning(self) -> tuple[str, list[NDArray[Any]]]:
        # Another machine may round a root of a weight the other way.
        given = [self.given[number] for number in sorted(self.given)] if self.scale else []
        text = f"{self.program.fingerprint} {self.ranked.hubs}"
        return text, [self.ranked.ranks, self.ranked.arcs, *given]

    def replica(self) -> tuple[Replica, dict[str, Any]]:
        arrays, compiled = dict(vars(self.ranked)), self.program
        key = self.query, self.strategy, compiled.target, compiled.fingerprint
        runner = partial(_same_runner, arrays.pop("hubs"))
        return Replica(partial(_same_program, *key), runner), arrays

    @property
    def ranked(self) -> Ranked:
        return self.runner.ranked

    @property
    def program(self) -> Program:
        return self.runner.program

    @property
    def shifts(self) -> NDArray[np.int64] | None:
        """For weighted results in floats, the power of two by which each column is scaled."""
        if self.scale is None or (shifts := self.scale.shifts) is None:
            return None
        return np.array([shifts.get(root, 0) * n for root, n in traits(self.query).factors])

    def heavy(self, rows: range) -> NDArray[np.intp] | None:
        """The indices within `rows` whose counts may pass 63 bits. None if that is not known."""
        if not self.program.narrow_recipe:
            return None
        most = narrow_degree(self.degrees, traits(self.query).outlines)
        each = self.degrees.each[rows.start : rows.stop]
        return None if most is None else np.flatnonzero(each > most)


class Choice(NamedTuple):
    """A query's strategy and compiled program for one host, with the facts that chose them."""

    query: Query
    strategy: Strategy
    #: The degrees of the graph that is counted in, and of the host before twins were `merged`.
    degrees: Degrees
    host_degrees: Degrees
    merged: Merged | None
    hubs: int
    scale: Scale | None
    program: Program
    #: The optimised target, if the program is plain only because optimising is slow.
    deferred: Target | None = None

    def optimised(self, tick: Tick) -> "Choice":
        assert self.deferred is not None
        compiled = program(self.query, self.strategy, self.deferred, tick)
        return self._replace(program=compiled, deferred=None)


def choose(graph: Graph, query: Query, tick: Tick) -> Choice:
    check_size(query)
    degrees = host = Degrees(graph)
    if merged := twins_to_merge(query, graph, degrees):
        graph, degrees = merged.graph, Degrees(merged.graph)
    scale = scale_of(query, graph, degrees)
    strategy, hubs = strategy_for(query, graph, degrees, scale)
    strategy = strategy._replace(twins=True) if merged else strategy
    target, deferred = target_for(query, degrees, strategy, scale, host if merged else None), None
    if is_tiny_work(query, degrees):
        target = plain(target)
    elif not is_soon_optimised(query, strategy, target, tick):
        target, deferred = plain(target), target
    compiled = program(query, strategy, target, tick)
    hubs = hubs if compiled.hub_kernels else 0
    return Choice(query, strategy, degrees, host, merged, hubs, scale, compiled, deferred)


def prepare(host: Graph, choice: Choice, settings: Settings, consumer: Consumer) -> Work:
    """Rank the host, split its anchors and plan memory. Raises `LimitError` if it cannot fit."""
    query, strategy, degrees, host_degrees, merged, hubs, scale, compiled, _ = choice
    graph, about = merged.graph if merged else host, traits(query)
    before = Budget(settings.memory, consumer.whole_process)
    _, peak = ranking_bytes(graph.n, graph.m, compiled)
    before.require(peak, "sorting the graph", "count in a smaller graph")
    ranking = partial(Runner.of, compiled, graph, degrees, hubs)
    runner = interruptible(ranking) if graph.m > _MANY_EDGES else ranking()
    costs = cache(lambda: anchor_costs(runner.ranked, degrees, about.order))
    least = settings.threads if settings.split else 1
    if settings.checkpoint or settings.client:
        least = _PORTABLE_RANGES
    watched = settings.threads > 1 or settings.progress or query.kind is Kind.TUPLE
    if least > 1 or (watched and is_worth_sharing(graph, degrees, about)):
        ranges = anchor_ranges(costs(), hubs, least)
    else:
        ranges = [range(graph.n)] if graph.n else []
    # A cluster's sums arrive beside this process's own, as a second thread's would.
    threads = 2 if settings.client else max(min(settings.threads, len(ranges)), 1)
    budget = Budget(settings.memory, consumer.whole_process)
    memory_plan = fit(host, query, runner, budget, threads, consumer)
    sizes = merged.sizes if merged else None
    given = given_tables(graph, query, runner, strategy.states, scale, sizes)
    brief = is_brief(graph, degrees, about, compiled)
    filling = host, runner, given, ranges, brief, budget, memory_plan
    places = _places(runner.ranked, merged)
    return Work(*filling, query, strategy, host_degrees, costs, scale, places)


def _places(ranked: Ranked, merged: Merged | None) -> Ranked:
    """The ranking, in which each merged twin and its edges have the rows of its class's first."""
    if merged is None:
        return ranked
    arcs = ranked.arcs_of(merged.arcs) if len(ranked.renumbered) else ranked.renumbered
    return replace(ranked, ranks=ranked.ranks[merged.firsts], renumbered=arcs)
