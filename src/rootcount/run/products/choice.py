"""Choose between products of matrices and compiled loops, by the time that each should take.

The choice depends only on the query and on the numbers of vertices and edges, so it costs a sparse
graph nothing, and is the same on any number of threads.
"""

from functools import lru_cache
from math import comb
from typing import TYPE_CHECKING

from rootcount.graph.graph import Graph
from rootcount.kernels.loading import cached
from rootcount.patterns.small import Small
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.plan.terms.expansion import Expansion
from rootcount.run.options import Consumer, Settings
from rootcount.run.prepare.traits import traits

if TYPE_CHECKING:
    from rootcount.run.products.accuracy import ProductColumns
    from rootcount.run.products.program import ProductProgram

#: A sparser graph would take far more memory as matrices than as lists.
_LEAST_DENSITY = 1 / 16
#: By the order of the patterns: with fewer walks of up to four edges than this, loops end sooner
#: than products are planned. Weights make loops so many times as slow.
_LEAST_WALKS = {3: 1e7, 4: 1e8, 5: 1e9, 6: 1e10, 7: 1e10, 8: 3e10, 9: 1e11, 10: 3e11}
_WEIGHTED = 1000
#: Patterns with more vertices have too many quotients, unless they are cliques or paths and cycles.
_MOST_ORDER = 7
#: An induced pattern is a sum over the subsets of its missing edges.
_MOST_MISSING = 10

#: The seconds of loops, without weights and with: for a place of a tensor's roots and its summed
#: vertex, for a clique, and for an arc.
_VISIT, _CLIQUE, _ARC = (1.5e-10, 6e-9), (1e-10, 3e-8), (2e-8, 1e-7)
#: The factor on those visits where a popcount can stand for them.
_POPCOUNT = 0.5
#: The seconds of products, beside their multiplications: for a run, and for a cell of a table.
_RUN, _CELL = 3e-4, 3e-9


def _may_suit(query: Query, n: int, m: int) -> bool:
    if 2 * m < _LEAST_DENSITY * n * n or not m or query.lists or query.kind is Kind.TUPLE:
        return False
    order, counting = traits(query).order, query.counting
    walks = n * (2 * m / n) ** min(order - 1, 4) * (_WEIGHTED if counting.weighted else 1)
    if walks < _LEAST_WALKS[min(max(order, 3), 10)]:
        return False
    return counting.homomorphisms or all(
        (p.order <= _MOST_ORDER or (p.order <= 10 and p.size <= p.order))
        and not (counting.induced and comb(p.order, 2) - p.size > _MOST_MISSING)
        for p in query.patterns
    )


@lru_cache(maxsize=64)
def _program(query: Query) -> "ProductProgram | None":
    from rootcount.plan.products import product_plan
    from rootcount.run.products.program import program_of

    plan = cached((query._replace(types=()), "products"), lambda: product_plan(Expansion(query)))
    return program_of(plan) if plan and plan.contractions else None


def _loop_seconds(program: "ProductProgram", n: int, m: int, weighted: bool) -> float:
    """Estimate the seconds that compiled loops would take, on a random host of this size."""
    from rootcount.plan.products import ADJACENCY, Method

    def filled(part: Small) -> float:
        share: float = n ** (part.order - len(part.roots)) * density**part.size
        return min(share, 1.0)

    density, seconds = 2 * m / n**2, dict[Small, float]()
    for tensor, (method, parts) in program.plan.contractions.items():
        visits = float(n ** (len(tensor.roots) + 1)) * _VISIT[weighted]
        for share in {at and frozenset(at): filled(part) for at, part in parts}.values():
            visits *= share
        if len(parts) > 1 and all(part == ADJACENCY for _, part in parts):
            visits *= _POPCOUNT
        if method is Method.CLIQUES:
            visits = comb(n, tensor.order) * density**tensor.size * _CLIQUE[weighted]
        # Without weights, patterns that differ only in their marks share their loops.
        seconds[tensor if weighted else tensor.marked(())] = visits
    return sum(seconds.values()) + 2 * m * _ARC[weighted]


def product_seconds(program: "ProductProgram", n: int) -> float:
    """Estimate the seconds of one evaluation by products, on one thread."""
    from rootcount.run.products.work import seconds_of

    matrices = sum(table.kind is Kind.MATRIX for table in program.tables)
    return seconds_of(program, n) + matrices * n * n * _CELL + _RUN


@lru_cache(maxsize=256)
def speed_up(query: Query, n: int, m: int) -> float:
    """The predicted speed-up of products over loops, or 0 if products do not apply."""
    if not _may_suit(query, n, m) or not (program := _program(query)):
        return 0.0
    return _loop_seconds(program, n, m, bool(query.counting.weighted)) / product_seconds(program, n)


def products_for(
    graph: Graph, query: Query, settings: Settings, consumer: Consumer
) -> "ProductColumns | None":
    """Set up counting by products. None if loops are faster, or weights or memory rule it out."""
    if (gain := speed_up(query, graph.n, graph.m)) <= 1 or not (program := _program(query)):
        return None
    from rootcount.run.products.accuracy import ProductColumns
    from rootcount.run.products.work import Products
    from rootcount.system.memory import Budget

    budget = Budget(settings.memory, consumer.whole_process)
    columns = ProductColumns(Products(graph, query, program, settings, budget))
    if columns.products.memory_plan is None or not columns.are_in_range:
        return None
    # Loops slow down with the width of their integers about as products do with their primes.
    return columns if query.counting.weighted or gain > columns.evaluations else None
