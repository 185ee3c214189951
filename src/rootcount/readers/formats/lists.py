"""Reads SIF and adjacency lists, in which a line gives a vertex and its neighbours."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from rootcount.graph.labels import number_written
from rootcount.readers.column_names import end_pairs
from rootcount.readers.parsed import Attributes, Parsed, of_columns, with_ends_apart
from rootcount.readers.sources.text import Text
from rootcount.readers.tables.header import read_head
from rootcount.readers.tables.rows import Row, rows
from rootcount.system.notes import shown

# The interaction types of Cytoscape's manual, and its default.
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"}


def is_sif(text: Text) -> bool:
    head = [line[:10_000] for _, line in islice(text.content("#"), 100)]
    cells = [line.split("\t" if "\t" in line else None) for line in head]
    if text.suffix == ".sif":
        return not cells or not end_pairs(cells[0])  # With a header, it is an edge table.
    links = [row for row in cells if len(row) > 1]
    kinds = {row[1] for row in links}
    return (
        bool(links)
        and all(len(row) > 2 and row[0] not in kinds for row in links)
        and kinds <= _INTERACTIONS
    )


def _rows(text: Text) -> Iterable[Row]:
    head = read_head(text, widest=len(text.data))
    return rows(head.text, head.delimiter, widest=len(text.data))


def read_sif(text: Text) -> Parsed:
    # Cytoscape's rule: if there is any tab, then spaces are part of the names.
    if b"\t" in text.data and not text.options.delimiter:
        text.state.options = replace(text.options, delimiter="\t")
    lists = []
    kinds: list[str] = []
    for row in _rows(text):
        cells = row.filled
        if len(cells) == 2 or (len(cells) > 1 and not all(row.cells[:3])):
            fault = f"expected 'source type target', but found {shown(' '.join(row.cells))}"
            raise text.error(row.place.line, f"{fault}. For a plain list, give --format edges.")
        lists.append(cells[:1] + cells[2:])
        kinds += cells[1:2] * (len(cells) - 2)
    return _from_lists(text, lists, of_columns({"interaction": kinds, "type": kinds}))


def read_adjlist(text: Text) -> Parsed:
    lists = (row.filled for row in islice(_rows(text), bool(text.options.header), None))
    return _from_lists(text, ([v.removesuffix(":"), *more] for v, *more in lists), of_columns({}))


def _from_lists(text: Text, lists: Iterable[list[str]], data: Attributes) -> Parsed:
    vertices: list[str] = []
    ends: list[str] = []
    for names in lists:
        vertices += dict.fromkeys(names)
        pairs = names[:1] * (2 * len(names) - 2)
        pairs[1::2] = names[1:]
        ends += pairs
    parsed = Parsed(*number_written(ends, vertices), edge_data=data)
    return with_ends_apart(parsed) if text.options.two_mode else parsed
