"""List a pattern's copies, a block at a time, as its kernel finds them.

One anchor may have more copies than any memory holds. So the kernel runs on a thread of its own,
and waits in a callback whenever its list is full, until the next block is asked for.
"""

import ctypes
import sys
import threading
from collections.abc import Callable, Generator
from queue import Empty, SimpleQueue

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.degrees import Degrees
from rootcount.graph.graph import Graph, arc_ends
from rootcount.kernels.contract.frame import State
from rootcount.kernels.loading import program
from rootcount.patterns.completions import forbidden
from rootcount.patterns.marks import Demand
from rootcount.patterns.small import Small
from rootcount.plan.query import Query
from rootcount.plan.strategy import USUAL
from rootcount.run.prepare.given import given_tables
from rootcount.run.prepare.optimising import is_tiny_work, plain
from rootcount.run.prepare.target import target_for
from rootcount.run.runner.runner import Runner
from rootcount.system.waiting import POLL_SECONDS

_MOST_ROWS = 1 << 14


def _without_arcs(graph: Graph, pattern: Small) -> Callable[[NDArray[np.int64]], NDArray[np.int64]]:
    """Make a filter that drops the listed copies in which the host has a forbidden arc."""
    barred = [mark.at for mark in forbidden(pattern) if mark.demand is Demand.NO_ARC]
    if not barred or not graph.m:
        return lambda copies: copies
    arcs = np.sort(arc_ends(graph)[graph.marks.of_arcs(None)] @ [graph.n, 1])

    def lacking(copies: NDArray[np.int64]) -> NDArray[np.int64]:
        for at in barred:
            wanted = copies[:, at] @ [graph.n, 1]
            copies = copies[arcs.take(np.searchsorted(arcs, wanted), mode="clip") != wanted]
        return copies

    return lacking


def listed(graph: Graph, query: Query) -> Generator[NDArray[np.int64], None, None]:
    """Yield the copies of the query's pattern in blocks, with a row of vertex numbers each."""
    query, degrees = query._replace(lists=True), Degrees(graph)
    target = target_for(query, degrees)
    compiled = program(query, USUAL, plain(target) if is_tiny_work(query, degrees) else target)
    runner, stop = Runner.of(compiled, graph, degrees), np.zeros(1, np.uint8)
    counter, vertices = runner.thread(stop), np.argsort(runner.ranked.ranks)
    workspace = counter.workspace
    rows, state = np.zeros((_MOST_ROWS, query.patterns[0].order), np.int32), workspace.state
    workspace.replace(tuples=rows)
    lacking = _without_arcs(graph, query.patterns[0])
    #: The kernel says that its list is full or that it has ended, and is told to go on.
    events, resumed = SimpleQueue[str | BaseException](), SimpleQueue[None]()

    def pause() -> None:
        events.put("full")
        resumed.get()

    def work() -> None:
        try:
            callback = ctypes.CFUNCTYPE(None)(pause)
            tables = given_tables(graph, query, runner)
            state[State.LIST_LIMIT] = _MOST_ROWS
            state[State.CALLBACK] = ctypes.cast(callback, ctypes.c_void_p).value
            counter.bind_all(tables)(range(graph.n))
        except BaseException as error:
            events.put(error)
        events.put("ended")

    def next_event() -> str | BaseException:
        is_alive = thread.is_alive()
        try:
            return events.get(timeout=POLL_SECONDS)
        except Empty:
            return (
                "searching" if is_alive else RuntimeError("copies cannot be read on after a fork")
            )

    # A daemon, since an iterator that is kept but not read leaves it waiting for ever.
    thread = threading.Thread(target=work, name="rootcount-copies", daemon=True)
    thread.start()
    try:
        sent = 0
        while True:
            if isinstance(event := next_event(), BaseException):
                raise event
            # Where copies come slowly, those so far are handed over while the search goes on.
            if (found := int(state[State.LISTED])) > sent:
                yield lacking(vertices[rows[sent:found]])
                sent = found
            if event == "ended":
                return
            if event == "full":
                state[State.LISTED] = sent = 0
                resumed.put(None)
    finally:
        stop[0] = 1
        resumed.put(None)
        if not sys.is_finalizing():
            thread.join()
