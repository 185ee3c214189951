"""A table, from its text to its graph."""

import re
from dataclasses import replace

from rootcount.graph.labels import is_integer, number_written
from rootcount.readers.found import Found, with_ends_apart
from rootcount.readers.table import size_line
from rootcount.readers.table.adjacency import read_adjacency
from rootcount.readers.table.body import read_body
from rootcount.readers.table.columns import ColumnUses, choose_columns, with_modes
from rootcount.readers.table.delimiter import find_dialect
from rootcount.readers.table.form import COMMENT_NOTE, EDGE_NAME, Form
from rootcount.readers.table.head import Head, column, read_head
from rootcount.readers.table.header import EDGE_NAMES, Top, find_top
from rootcount.readers.table.names import known_ends, named_column
from rootcount.readers.table.publishers import as_declared, konect_kind
from rootcount.readers.table.rows import count_rows, rows
from rootcount.readers.table.sample import Excerpt, Pair
from rootcount.readers.table.shape import could_be_matrix, refuse_counts
from rootcount.readers.text import Place, Text


def read_table(text: Text) -> Found:
    head = read_head(text, find_dialect(text))
    if not head.rows:
        return _nothing(text)
    konect = konect_kind(head)
    if konect == "bip":
        text.layout.options = replace(text.options, two_mode=True)
        text.layout.choose("modes", "two", "KONECT's comment says so")
    refuse_counts([row.filled for row in head.rows], text.layout)
    if could_be_matrix(text.layout) and not konect and (graph := read_adjacency(head)):
        return graph
    if text.options.format == "adjacency":
        raise text.error(
            head.rows[0].line, "expected a matrix: rows of numbers, with or without labels."
        )

    top = find_top(head)
    graph, sample, columns = _read_sized(head, top) or _read_edges(head, top)
    return with_modes(as_declared(graph, head), sample, columns, text.layout)


def read_edge_index(text: Text) -> Found:
    """Two rows of ends, as NumPy saves an `edge_index`."""
    dialect = replace(find_dialect(text), widest=len(text.data))
    found = [row.filled for row, _ in zip(rows(text, dialect), range(4), strict=False)]
    if len(found) != 2 or len(found[0]) != len(found[1]):
        raise text.error(None, "expected two rows of the same length: the sources and the targets.")
    graph = Found(*number_written([end for pair in zip(*found, strict=True) for end in pair]))
    return with_ends_apart(graph) if text.options.two_mode else graph


def _nothing(text: Text) -> Found:
    return Found(*number_written([]), two_mode=text.options.two_mode)


def _read_edges(head: Head, top: Top) -> tuple[Found, Excerpt, ColumnUses]:
    text, body = head.text, top.body
    if body and all(re.fullmatch(r"[(\[][^)\]]+[)\]]", "".join(row.filled)) for row in body):
        raise text.error(body[0].line, "each edge is in brackets. Remove them.")
    width = max(head.width, len(top.names))
    cells = [row.cells for row in body]
    sample = Excerpt(
        top.names,
        cells,
        width,
        bool(konect_kind(head)),
        lambda: head.spread(body[0]) if body else [],
    )
    columns = choose_columns(sample, text.layout, _edge_names(top))
    numbered = 2 * sum(all(is_integer(row.cell(end)) for end in columns.ends) for row in body)
    # Gephi's column of directions is only read whole where they are kept.
    said = (
        set()
        if columns.direction is None
        else set(map(str.lower, sample.column(columns.direction)))
    )
    is_even = len(said) == 1 and not text.options.directed
    form = Form(
        head.dialect,
        top.names,
        width,
        columns._replace(direction=None) if is_even else columns,
        numbered > len(body),
    )
    graph = read_body(text, form, body[0].place) if body else _nothing(text)
    if is_even:
        graph.directed = said == {"directed"}

    for place, comment in head.all_comments:
        is_above = not body or place.line < body[0].line
        if top.names:
            is_header = top.commented or place.line < top.line
        else:  # Above integers, a comment of words is the header.
            is_header = graph.labels.dtype != object and not comment[-1].isdigit()
        if is_above and not is_header and form.could_be_edge(comment):
            text.note(place.line, COMMENT_NOTE)
    return graph, sample, columns


def _edge_names(top: Top) -> Pair | None:
    """Cytoscape's column that names both ends, where no others do."""
    index = named_column(EDGE_NAMES, top.names)
    if index is None or known_ends(top.names):
        return None
    return (index, index) if all(map(EDGE_NAME.fullmatch, column(top.body, index))) else None


def _read_sized(head: Head, top: Top) -> tuple[Found, Excerpt, ColumnUses] | None:
    """The graph of a table whose first row could be a size line, or None if it could not."""
    text, asked = head.text, head.text.options.size_line
    if asked is False or not top.body or (asked is None and konect_kind(head) == "bip"):
        return None
    first, *rest = top.body
    sizes = size_line.sizes_in(first)
    if sizes is None and asked:
        raise text.error(first.line, "expected a size line: the numbers of vertices and edges.")
    if sizes is None or (top.names and not top.commented and not asked):
        return None

    start = rest[0].place if rest else Place(offset=len(text.data))
    if asked or sizes.m == count_rows(text, head.dialect, start, sizes.m):
        trial = replace(text, layout=text.layout.trial())
        listed, sample, columns = _read_edges(replace(head, text=trial), top._replace(body=rest))
        graph = size_line.with_declared_vertices(text, first.line, sizes.n, listed)
        if graph or asked:
            text.layout.adopt(trial.layout)
            size_line.note_taken(text, first.line, sizes, listed, graph, bool(asked))
            return graph or listed, sample, columns
    graph, sample, columns = _read_edges(head, top)
    size_line.note_if_doubtful(text, first.line, sizes, graph)
    return graph, sample, columns
