"""Recognises a size line: a first row with the numbers of vertices and edges, much like an edge."""

import re
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from rootcount.graph.building.log import ASKED
from rootcount.graph.raw import check_vertex_count
from rootcount.readers.parsed import Parsed, numbered
from rootcount.readers.tables.header import Head
from rootcount.readers.tables.rows import Row
from rootcount.system.notes import counted, shown


class Sizes(NamedTuple):
    """The numbers that the first row or two would declare."""

    vertices: int
    #: None if the number of vertices stands alone.
    edges: int | None
    line: int
    written: str
    #: How many rows to skip. It is 0 if the row could be an edge, and so is read with the others.
    lines: int


def sizes_in(head: Head, body: list[Row], is_open: bool) -> Sizes | None:
    """The possible size line: `n m`, `n n m`, or `n` alone with any `m` on the next line."""
    options, alone = head.text.options, list(takewhile(lambda row: not row.cells[1:], body[:2]))
    written = " ".join(cell for row in alone or body[:1] for cell in row.filled)
    match = re.fullmatch(r"(0|[1-9][0-9]{0,17})(?:(?: \1)? (0|[1-9][0-9]{0,17}))?", written)
    if options.size_line and not match:
        line = body[0].place.line if body else None
        raise head.text.error(line, "expected a size line: the numbers of vertices and edges.")
    is_open = is_open and not options.given("size_line", "two_mode", "ends")
    if not match or not (options.size_line or is_open):
        return None
    lines = len(alone) or int(options.size_line or len(body[0].cells) != head.width)
    edges = int(match[2]) if match[2] else None
    return Sizes(int(match[1]), edges, body[0].place.line, written, lines)


def apply_size_line(head: Head, sizes: Sizes, parsed: Parsed) -> Parsed:
    """Return the graph below a size line, with its isolated vertices, or `parsed` if it is an edge.

    Ask if the row nearly fits as a size line, as in a file that is cut short.
    """
    (n, m, line, written, is_apart), text, state = sizes, head.text, head.text.state
    asked, rest = text.options.size_line, parsed if is_apart else parsed.with_rows(slice(1, None))
    m = len(rest.pairs) if m is None else m
    count, is_mtx = max(len(rest.pairs), m * state.is_sample), text.suffix == ".mtx"
    if not (is_apart or is_mtx or m >= count or 2 * m == count):
        return parsed
    is_used = np.zeros(len(parsed.labels) + 1, bool)
    is_used[rest.pairs] = True
    labels = parsed.labels[is_used[:-1]]
    is_numbered = labels.dtype != object
    low, high = (int(labels[0]), int(labels[-1])) if is_numbered and len(labels) else (1, 0)
    if sizes.edges is None and n == count > high + 1:  # The one number counts the edges.
        n = len(labels)
    # Where neither 0 nor n is used, ORCA's files count from 0 and Matrix Market's from 1.
    start = int(low > 0 and (high == n or is_mtx))
    is_range = is_numbered and len(labels) < n and low >= start and high < start + n
    fits = is_range or len(labels) == n
    if is_mtx and fits and count < m:
        text.check_count(line, m, count, "entries")
    is_no_edge = is_apart or is_mtx or not is_numbered or m > max(n, high + 1) or n == m
    is_loose = sizes.edges is None and is_range and n > high + 1  # It could be any number.
    if not (asked or (fits and m == count and not is_loose and (is_no_edge or count >= 30))):
        is_close = n in (len(labels), high, high + 1) or high <= n < min(m, 2 * high)
        is_cut = is_close and count > 0 and (m > high + 1 or (n > high and 60 < 2 * count > m))
        is_counted = count in (m, 2 * m) and (fits or (is_numbered and n >= len(labels)))
        if not (is_cut or is_apart or is_mtx or is_counted):
            return parsed
        doubt = f"is {shown(written)} a size line, or an edge? It has {counted(count, 'row')} below"
        doubt += " it, so the file may be cut short." if m > count else " it."
        raise state.ask(doubt, ({"size_line": True}, ""), ({"size_line": False}, ""), line=line)
    state.decide("size line", f"line {line}", ASKED if asked else "it fits the rows below")
    state.may_omit_vertices = False
    if not fits or count not in (m, 2 * m):
        state.note(f"the size line has {len(labels):,} vertices and {count:,} rows below it.", line)
    check_vertex_count(n * is_range, count, text.where(line))
    places = parsed.labels - start if is_range else np.cumsum(is_used[:-1]) - 1
    labels = numbered(n, start) if is_range else labels
    return replace(rest, labels=labels, pairs=np.append(places, -1)[rest.pairs])
