"""A first row that gives the numbers of vertices and edges, and looks just like an edge."""

import re
from dataclasses import replace

import numpy as np

from rootcount.graph.building.log import ASKED
from rootcount.graph.raw import check_vertex_count
from rootcount.readers.parsed import Parsed, numbered
from rootcount.readers.tables.header import Head
from rootcount.readers.tables.rows import Row
from rootcount.system.notes import counted, shown


def sizes_in(head: Head, body: list[Row], is_open: bool) -> tuple[int, int] | None:
    """The numbers of vertices and edges, if the first row could be `n m` or `n n m`."""
    options, row = head.text.options, " ".join(body[0].filled if body else [])
    sizes = re.fullmatch(r"(0|[1-9][0-9]{0,17})(?: \1)? (0|[1-9][0-9]{0,17})", row)
    if options.size_line and not sizes:
        line = body[0].place.line if body else None
        raise head.text.error(line, "expected a size line: the numbers of vertices and edges.")
    is_open = is_open and not options.given("size_line", "two_mode", "ends")
    return (int(sizes[1]), int(sizes[2])) if sizes and (options.size_line or is_open) else None


def apply_size_line(
    head: Head, first: Row, sizes: tuple[int, int], parsed: Parsed, is_apart: bool
) -> Parsed:
    """The graph below a size line, with its isolated vertices; or `found`, if that is an edge.

    Unless the row `is_apart` from the others, it is the first edge of `found`.
    """
    (n, m), text, state, line = sizes, head.text, head.text.state, first.place.line
    asked, rest = text.options.size_line, parsed if is_apart else parsed.with_rows(slice(1, None))
    count, is_mtx = max(len(rest.pairs), m * state.is_sample), text.suffix == ".mtx"
    if not (is_apart or is_mtx or m >= count or 2 * m == count):
        return parsed
    is_used = np.zeros(len(parsed.labels) + 1, bool)
    is_used[rest.pairs] = True
    labels = parsed.labels[is_used[:-1]]
    is_numbered = labels.dtype != object
    low, high = (int(labels[0]), int(labels[-1])) if is_numbered and len(labels) else (1, 0)
    # Where neither 0 nor n is used, ORCA's files count from 0 and Matrix Market's from 1.
    start = int(low > 0 and (high == n or is_mtx))
    is_range = is_numbered and len(labels) < n and low >= start and high < start + n
    fits = is_range or len(labels) == n
    if is_mtx and fits and count < m:
        text.check_count(line, m, count, "entries")
    is_no_edge = is_apart or is_mtx or not is_numbered or m > max(n, high + 1) or n == m
    if not (asked or (fits and m == count and (is_no_edge or count >= 30))):
        is_close = n in (len(labels), high, high + 1) or high <= n < min(m, 2 * high)
        is_cut = is_close and count > 0 and (m > high + 1 or (n > high and 60 < 2 * count > m))
        is_counted = count in (m, 2 * m) and (fits or (is_numbered and n >= len(labels)))
        if not (is_cut or is_apart or is_mtx or is_counted):
            return parsed
        doubt = f"is {shown(' '.join(first.filled))} a size line, or an edge? It has "
        doubt += (
            f"{counted(count, 'row')} below it{', so the file may be cut short' * (m > count)}."
        )
        raise state.ask(doubt, ({"size_line": True}, ""), ({"size_line": False}, ""), line=line)
    state.decide("size line", f"line {line}", ASKED if asked else "it fits the rows below")
    state.may_omit_vertices = False
    if not fits or count not in (m, 2 * m):
        state.note(f"the size line has {len(labels):,} vertices and {count:,} rows below it.", line)
    check_vertex_count(n * is_range, count, text.where(line))
    places = parsed.labels - start if is_range else np.cumsum(is_used[:-1]) - 1
    labels = numbered(n, start) if is_range else labels
    return replace(rest, labels=labels, pairs=np.append(places, -1)[rest.pairs])
