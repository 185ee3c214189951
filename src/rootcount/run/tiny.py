"""Run a program on a tiny graph, in memory that is kept from one call to the next.

A molecule is counted in some microseconds. Allocating its tables and binding them to the kernels
would take fifty times as long, so that is done once, with room for any graph of its size.
"""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph
from rootcount.graph.ranked import Indices
from rootcount.kernels.contract.frame import SMALL_DEGREE, State
from rootcount.kernels.contract.program import Program
from rootcount.kernels.loading import program
from rootcount.plan.query import Query
from rootcount.plan.strategy import USUAL
from rootcount.plan.tables import Kind
from rootcount.run.memory.native import bound
from rootcount.run.memory.store import Store
from rootcount.run.options import Settings
from rootcount.run.prepare.optimising import is_tiny_work, plain
from rootcount.run.prepare.passes import row_count
from rootcount.run.prepare.ranges import is_brief
from rootcount.run.prepare.target import target_for
from rootcount.run.prepare.traits import TINY_EDGES, traits
from rootcount.run.runner.ranking import Ranker
from rootcount.run.runner.runner import Runner
from rootcount.run.solve.locating import located
from rootcount.run.solve.solver import Solve, Solved, check, sources_of

_VERTICES, _EDGES = 192, TINY_EDGES


class _Reusable:
    def __init__(self, compiled: Program) -> None:
        self.columns = compiled.columns
        self.edges, self.degrees = np.zeros((_EDGES, 2), np.int64), np.zeros(_VERTICES, np.int64)
        ranker = Ranker(self.edges, self.degrees, compiled.extras)
        self.rank, self.ranked = bound(compiled.helpers["rank"], ranker.frame), ranker.ranked()
        runner = Runner(compiled, self.ranked)
        self.tables = runner.zero_tables()
        blocks = [span.block for span in ranker.spans.values()]
        blocks += [table.base for table in self.tables.values() if table.base is not None]
        self.blocks = list({id(block): block for block in blocks}.values())
        thread = runner.thread(np.zeros(1, np.uint8))
        self.workspace, self.run = thread.workspace, thread.bind_all(self.tables)
        #: For each kind of table and each place among the roots, the table's row for each row.
        self.indices = defaultdict[tuple[Kind, tuple[int, ...]], Indices](
            lambda: np.zeros(2 * _EDGES, np.int32)
        )
        store = Store(None)
        store.hold(self.tables)
        sources = sources_of(
            compiled, store, lambda table, at: self.indices[compiled.tables[table].kind, at]
        )
        self.solve = Solve(compiled, compiled.target.bits, sources, 2 * _EDGES)

    def count(self, graph: Graph, degrees: Degrees, query: Query) -> Solved:
        n, m, rows = graph.n, graph.m, range(row_count(graph, query))
        for block in self.blocks:
            block.fill(0)
        self.edges[:m], self.degrees[:n] = graph.edges, degrees.each
        self.rank(n, m, 0)
        self.workspace.state[State.VERTICES] = n
        self.workspace.forget_views()
        self.run(range(n))
        for place, indices in self.indices.items():
            indices[: len(rows)] = located(graph, self.ranked, query, rows, *place)
        table = np.empty((self.columns, len(rows)), np.int64)
        self.solve(table, 0)
        check(self.solve.faulty)
        return Solved(table.T, {})


@lru_cache(maxsize=8)
def _idle(compiled: Program) -> list[_Reusable]:
    """The pool of idle workspaces for a program. A call takes one out while it counts."""
    return []


def count_tiny(graph: Graph, query: Query, settings: Settings) -> Solved | None:
    """Count a tiny graph in reused memory. Returns None if it needs an ordinary run."""
    asked = settings.checkpoint or settings.client or settings.memory or settings.progress
    is_split = settings.threads > 1 and settings.split
    if graph.n > _VERTICES or graph.m > _EDGES or asked or is_split:
        return None
    degrees, about = Degrees(graph), traits(query)
    # Larger patterns have plans that depend on the host, and cliques need more memory than is kept.
    if not about.expands or query.counting.weighted or degrees.top > SMALL_DEGREE:
        return None
    target = target_for(query, degrees)
    compiled = program(query, USUAL, plain(target) if is_tiny_work(query, degrees) else target)
    if target.bits > 64 or not is_brief(graph, degrees, about, compiled):
        return None
    idle = _idle(compiled)
    try:
        reusable = idle.pop()
    except IndexError:
        reusable = _Reusable(compiled)
    solved = reusable.count(graph, degrees, query)
    idle.append(reusable)
    return solved
