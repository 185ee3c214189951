"""`copies`: list the vertices of each copy of a pattern, instead of counting the copies."""

from collections.abc import Iterator
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import InputError
from rootcount.graph.graph import Graph, split
from rootcount.patterns.counting import Counting
from rootcount.patterns.named import is_named
from rootcount.patterns.syntax import PatternLike
from rootcount.queries.binding import bind_to_graph
from rootcount.queries.question import Question, ask_count
from rootcount.readers.inputs import as_graph
from rootcount.results.rows import Rows
from rootcount.run.listing import listed
from rootcount.run.prepare.given import usable_part
from rootcount.system.values import as_flag, as_whole


def copies(
    graph: Any,
    pattern: PatternLike,
    induced: bool = False,
    limit: int | None = None,
    *,
    strict: bool = False,
) -> Iterator[tuple[Any, ...]]:
    """List the copies of a pattern in a graph, each once.

    Returns an iterator of tuples of vertex labels, in the order of the pattern's vertices. In a
    collection, each tuple starts with the name or the number of its graph. Copies are found as they
    are consumed, in no stated order, and at most `limit` of them.

    `graph`, `pattern`, `induced` and `strict` are as for `count`.

    >>> import networkx as nx, rootcount as rc
    >>> arcs = nx.DiGraph([("crp", "araC"), ("araC", "araB"), ("crp", "araB"), ("crp", "lacZ")])
    >>> list(rc.copies(arcs, "x->y->z x->z"))
    [('crp', 'araC', 'araB')]
    """
    question = ask_copies(pattern, induced, limit)
    host = as_graph(graph, strict=as_flag("strict", strict), directed=question.directed or None)
    blocks = blocks_of_copies(bind_to_graph(question, host), host, limit)
    return (
        copy
        for rows in blocks
        for copy in zip(*(key.labels[key.at].tolist() for key in rows.key_columns()), strict=True)
    )


def ask_copies(pattern: PatternLike, induced: bool, limit: object) -> Question:
    if limit is not None:
        as_whole("limit", limit, 0)
    if is_named(pattern):
        raise InputError("copies lists one pattern at a time")
    return ask_count(pattern, (), Counting.of(induced))


def _search(question: Question, graph: Graph) -> Iterator[NDArray[np.int64]]:
    host = usable_part(graph, question.query)
    if host.parts is None or question.query.patterns[0].connected:
        yield from listed(host, question.query)
        return
    # Search each graph apart, or a copy of a disconnected pattern could span two of them.
    for member, offset in zip(split(host), host.parts, strict=False):
        with closing(listed(member, question.query)) as blocks:
            yield from (block + offset for block in blocks)


def blocks_of_copies(question: Question, graph: Graph, limit: int | None) -> Iterator[Rows]:
    """Yield up to `limit` copies in blocks of rows. The first is empty, to give the header."""
    (pattern,), left = question.patterns, float("inf") if limit is None else int(limit)
    yield Rows(graph, "tuple", np.zeros((0, pattern.order), np.int64), pattern.vertices)
    for block in _search(question, graph) if left else ():
        yield Rows(graph, "tuple", block[: int(min(left, len(block)))], pattern.vertices)
        if (left := left - len(block)) <= 0:
            return
