"""Reads a table in a text file into a graph: its header, size line, rows and edges.

It also heeds what the comments of KONECT and SNAP declare: directions, two modes and sizes.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np

from rootcount.graph.building.values import as_numbers, is_value
from rootcount.graph.labels import is_integer, number_written
from rootcount.graph.raw import arc_keys
from rootcount.readers.column_names import Pair, end_pairs
from rootcount.readers.parsed import Parsed, with_ends_apart
from rootcount.readers.sources.text import Place, Text
from rootcount.readers.tables import size_line
from rootcount.readers.tables.edges import finish_edges, listed_edges
from rootcount.readers.tables.header import Head, below_titles, find_names, read_head
from rootcount.readers.tables.rows import HEAD, Row, rows, split
from rootcount.readers.tables.shape import could_be_matrix, refuse_counts
from rootcount.readers.tables.table import RUN_ROWS, RUNS, Column, Table
from rootcount.readers.tables.text_matrix import read_matrix
from rootcount.system.notes import counted, shown

#: Below this size, importing PyArrow takes longer than reading the rows one by one.
BULK_BYTES = 400_000
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b[^\w\n]*(\w*).*(?:\n%\s*(\d{1,18})\b)?")
_SNAP = re.compile(r"(?m)^# (Directed|Undirected) ")
_SNAP_EDGES = re.compile(r"(?i)# ?Nodes: ?\d+[\s,;]+Edges: ?(\d{1,18})")
_TOTAL = re.compile(rb'(?i)\n"?(grand )?totals?:?"?([,;\t])("")?\2.*\d.*[\s,;]*\Z')
_BRACKETED = re.compile(r"[\[{(][^\[\]{}()]*[\]})],?")


def read_edges(text: Text) -> Parsed:
    """Read a table of text as an adjacency matrix or as a list of edges."""
    head, state = below_titles(read_head(_without_total(text))), text.state
    comments = "\n".join(head.comments)
    konect, snap = _KONECT.search(comments), _SNAP.search(comments)
    if konect and konect[1] == "bip":
        state.options = replace(state.options, two_mode=True)
        state.decide("modes", "two", "KONECT's comment says so")
    if head.rows:
        _check_cells(head)
        refuse_counts([row.filled for row in head.rows], state)
        if could_be_matrix(state) and not (konect or snap) and (parsed := read_matrix(head)):
            return parsed
    names, body = find_names(head) if head.rows else ([], [])
    sizes = size_line.sizes_in(head, body, is_open=not konect and len(body) == len(head.rows))
    # A size line that is as wide as the rows is read with them, since it may be an edge.
    skipped = sizes.lines if sizes else 0
    _check_widths(head, body[skipped:], max(head.width, len(names)), bool(names))
    table = _table(head, names, body[skipped:], bool(konect))
    parsed, ends = listed_edges(table, state)
    if sizes:
        parsed = size_line.apply_size_line(head, sizes, parsed)
    declared = int((konect and konect[3]) or max(_SNAP_EDGES.findall(comments), default=0))
    if len(parsed.pairs) < declared and not state.is_sample:
        text.check_count(1, declared, len(parsed.pairs), "edges")
    if parsed.directed is None and (match := konect or snap) and match[1] != "bip":
        parsed.directed = match[1] in ("asym", "Directed")
    has_events = konect and konect[2] in ("unweighted", "positive", "dynamic")
    if has_events and not state.options.given("weight", "edge_types"):
        parsed = _after_removals(parsed, table, text)
    return finish_edges(parsed, table, ends, state)


def _without_total(text: Text) -> Text:
    """Drop a last row such as "Total,,120", which has no second end."""
    if not (total := _TOTAL.search(text.data, max(len(text.data) - 1000, 0))):
        return text
    text.state.drop("1 row of totals", text.line_at(total.start() + 1))
    return replace(text, data=text.data[: total.start() + 1])


def read_edge_index(text: Text) -> Parsed:
    """Read a row of sources and a row of targets, as NumPy saves an `edge_index`."""
    found = [row.filled for row in read_head(text, widest=len(text.data)).rows]
    if len(found) != 2 or len(found[0]) != len(found[1]):
        raise text.error(None, "expected two rows of the same length: the sources and the targets.")
    graph = Parsed(*number_written([end for pair in zip(*found, strict=True) for end in pair]))
    return with_ends_apart(graph) if text.options.two_mode else graph


def _table(head: Head, names: list[str], body: list[Row], is_declared: bool) -> Table:
    """Sample the rows, and give a `Table` that parses whole columns only when it is asked to."""
    data, width = head.text.data, max(head.width, len(names))
    start = body[0].place if body else Place(offset=len(data))
    if names and len(head.rows) > len(body) > 0:  # Files joined end to end repeat their header.
        header = b"\n" + data[head.rows[0].place.offset : start.offset].split(b"\n")[0] + b"\n"
        if (at := data.find(header, start.offset - 1)) >= 0:
            data = data[:at] + data[at:].replace(header, b"\n\n").replace(header, b"\n\n")
    text, lines = replace(head.text, data=data), list[int]()
    sample = [row.cells for row in body if row.cells != names]
    if width > 2 and len(head.rows) == HEAD and not end_pairs(names):
        cuts = (start.offset + (len(data) - start.offset) * run // RUNS for run in range(1, RUNS))
        offsets = [
            start.offset,
            *(data.find(b"\n", cut) + 1 or len(data) for cut in cuts),
            len(data),
        ]
        runs = ((islice(text.lines(Place(0, a)), RUN_ROWS), b) for a, b in pairwise(offsets))
        spread = (line[:10_000] for run, end in runs for at, line in run if at.offset < end)
        sample = [cells for line in spread if any(cells := split(line, head.delimiter))]

    def read(ends: Pair, numbers: Collection[int], texts: Collection[int]) -> dict[int, Column]:
        if len(data) >= BULK_BYTES and body and len(body[0].cells) > 1:
            from rootcount.readers.tables.bulk import read_in_bulk

            is_numbered = all(is_integer(cell) for i in ends for cell in body[0].cells[i : i + 1])
            is_numbered &= {*ends}.isdisjoint([*numbers, *texts])  # Both ends need one type.
            kinds = (ends, numbers, texts) if is_numbered else ((), numbers, (*ends, *texts))
            if columns := read_in_bulk(data, start.offset, head.delimiter, width, *kinds):
                return columns
        found = _by_row(replace(head, text=text), start, ends, width, bool(names))
        lines[:] = [row.place.line for row in found]
        wanted = {*ends, *numbers, *texts}
        return {i: Column(np.array([row.cells[i] for row in found], object)) for i in wanted}

    def where(row: int) -> str:
        breaks = np.flatnonzero(np.frombuffer(data, np.uint8, offset=start.offset) == ord("\n"))
        filled = np.flatnonzero(np.append(np.diff(breaks, prepend=-1) > 1, True))
        return text.where(lines[row] if lines else start.line + int(filled[row]))

    return Table(names, width, sample, read, where, is_text=True, is_declared=is_declared)


def _by_row(head: Head, start: Place, ends: Pair, width: int, is_named: bool) -> list[Row]:
    """Parse all rows in Python, and pad each to `width`."""
    body = list(rows(head.text, head.delimiter, start))
    _check_widths(head, body, width, is_named)
    for (line, _), cells in body:
        cells.extend([""] * (width - len(cells)))
        if "\n" in cells[ends[0]] + cells[ends[1]]:
            fault = f"a label runs over several lines in {shown(head.delimiter.join(cells))}"
            raise head.text.error(line, f"{fault}. Check its quotes.")
    return body


def _check_cells(head: Head) -> None:
    """Refuse a table in which no row has two cells, or each row is one bracketed list."""
    lines = [head.delimiter.join(row.cells) for row in head.rows]
    is_single = all(len(row.cells) < 2 for row in head.rows) and not head.text.options.format
    if is_single or all(map(_BRACKETED.fullmatch, lines)):
        fault = f"expected the two ends of an edge, but found {shown(lines[0])}"
        advice = "Separate them by a comma, a tab, a space or --delimiter, without brackets."
        raise head.text.error(head.rows[0].place.line, f"{fault}. {advice}")


def _check_widths(head: Head, body: list[Row], width: int, is_named: bool) -> None:
    """Ask about a row of unusual width: it may list neighbours, or have a delimiter in a label."""
    usual = next((row.cells for row in body if len(row.cells) == width), [])
    text, advice = head.text, "Put quotes around a label that holds the delimiter"
    for (line, _), cells in (row for row in body if len(row.cells) != width):
        row, extra = shown(head.delimiter.join(cells)), [cell for cell in cells[width:] if cell]
        extra = [] if extra and extra[0].startswith(("#", "%", "{")) else extra
        if is_named and extra:
            raise text.error(line, f"expected at most {width} cells, but found {row}. {advice}.")
        # Numbers are no neighbours if they have decimals, or if the ends are words.
        are_numbered = cells[0].removesuffix(":").isdigit()
        odd = extra or usual[len(cells) :]
        is_data = all(is_value(cell) and not (cell.isdigit() and are_numbered) for cell in odd)
        if not (is_named or is_data or len(cells) < 2 or text.options.given("format", "ends")):
            doubt = f"{row} has not the usual {width} cells. {advice}, or say what the rows are:"
            lists = {"format": "adjlist"}, "lists of neighbours"
            raise text.state.ask(doubt, lists, ({"format": "edges"}, "edges"), line=line)


def _after_removals(parsed: Parsed, table: Table, text: Text) -> Parsed:
    """Drop the edges that a later row removes. In KONECT, a weight of −1 removes an edge."""
    if parsed.weights is None or not (removes := as_numbers(parsed.weights) == -1).any():
        return parsed
    keys = arc_keys(parsed.pairs, len(parsed.labels)) >> (parsed.directed is False)
    _, links = np.unique(keys, return_inverse=True)
    times = as_numbers(table.read((0, 1), [3], [])[3].cells) if table.width > 3 else links * 0
    moments = np.argsort(np.argsort(times, kind="stable"))
    removed = np.full(links.max() + 1, -1)
    np.maximum.at(removed, links[removes], moments[removes])
    text.state.drop(f"the edges that KONECT removes by −1 in {counted(removes.sum(), 'row')}")
    return parsed.with_rows(np.flatnonzero(moments > removed[links]))
