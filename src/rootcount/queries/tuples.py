"""Count at several roots, with a row for each tuple of vertices where some pattern has a copy."""

from functools import reduce

import numpy as np

from rootcount.graph.graph import Graph, arc_ends
from rootcount.patterns.marks import possible
from rootcount.patterns.quotients import partitions
from rootcount.patterns.small import Small
from rootcount.plan.query import Query
from rootcount.plan.tables import Kind
from rootcount.run.options import Consumer, Settings
from rootcount.run.solve.solver import Solved
from rootcount.run.whole import Columns, Tuples, columns_of, solve_all
from rootcount.system.integers import packed


def _with_copies(
    graph: Graph, query: Query, settings: Settings, consumer: Consumer
) -> tuple[Tuples, Columns]:
    """Count at tuples of distinct roots, and keep the tuples where some pattern has a copy."""
    count, witnesses = len(query.patterns), slice(None)
    if query.counting.weighted and not query.counting.is_probability:
        # A weighted sum can be 0 where there are copies, so count those without weights too.
        plain = (
            p.marked(tuple(m for m in p.marks if not m.demand.is_value)) for p in query.patterns
        )
        query, witnesses = query._replace(patterns=(*query.patterns, *plain)), slice(count, None)
    tuples, solved = solve_all(graph, query, settings, consumer)
    if tuples is None:
        tuples = arc_ends(graph) if query.kind is Kind.ARC else np.arange(graph.n)[:, None]
    columns = columns_of(solved)
    kept = np.flatnonzero(reduce(np.logical_or, columns[witnesses]))
    return tuples[kept], [column[kept] for column in columns[:count]]


def _merged(pattern: Small, blocks: tuple[int, ...]) -> Small | None:
    """The pattern with the roots in each block of a partition merged, or None if impossible."""
    first = {root: pattern.roots[blocks.index(blocks[i])] for i, root in enumerate(pattern.roots)}
    kept = [v for v in range(pattern.order) if first.get(v, v) == v]
    merged = pattern.mapped([kept.index(first.get(v, v)) for v in range(pattern.order)])
    has_loop = any(merged.adjacent(v, v) for v in range(merged.order))
    if has_loop or not possible(merged.marks):
        return None
    return merged.rooted(*dict.fromkeys(merged.roots))


def at_tuples(
    graph: Graph, query: Query, settings: Settings, consumer: Consumer
) -> tuple[Tuples, Solved]:
    """Count at several roots. Returns the sorted tuples that have a copy, and their counts.

    A homomorphism may send several roots to one vertex. Those maps are counted as homomorphisms of
    the pattern with these roots merged.
    """
    tuples, columns = _with_copies(graph, query, settings, consumer)
    roots = Small((0,) * len(query.patterns[0].roots))
    for blocks, _ in list(partitions(roots))[:-1] if query.roots_may_meet else ():
        merged = {j: own for j, p in enumerate(query.patterns) if (own := _merged(p, blocks))}
        if merged:
            smaller = query._replace(patterns=tuple(merged.values()))
            more, values = _with_copies(graph, smaller, settings, consumer)
            found, zeros = dict(zip(merged, values, strict=True)), np.zeros(len(more), np.int64)
            tuples = np.concatenate([tuples, more[:, blocks]])
            columns = [np.concatenate([c, found.get(j, zeros)]) for j, c in enumerate(columns)]
    if query.kind is Kind.ARC or query.roots_may_meet:
        order = np.lexsort(tuples.T[::-1])
        tuples, columns = tuples[order], [column[order] for column in columns]
    return tuples, Solved(*packed(columns))
