"""Reads the formats of subgraph matching and mining: gSpan's `t`, `v`, `e` lines, and LAD."""

import re
from collections.abc import Iterator
from itertools import islice

from rootcount.errors import InputError
from rootcount.readers.formats.declarations import Declarations
from rootcount.readers.parsed import Parsed, as_pairs, join, numbered, of_columns
from rootcount.readers.sources.text import Text
from rootcount.system.notes import shown

_WORD = re.compile(r'"([^"]*)"|([^\s,;|]+)')
#: gSpan's results also have lines with a pattern's support, and the graphs that hold it.
_RESULTS = ("s", "x", "x:", "Support:", "where:")


def _lines(text: Text) -> Iterator[tuple[int, list[str]]]:
    for place, line in text.content(("#", "%")):
        if words := [quoted or bare for quoted, bare in _WORD.findall(line)]:
            yield place.line, words


def is_gspan(text: Text) -> bool:
    """Whether vertices are declared as `v 0`, and nothing else stands beside `t` and `e` lines."""
    head = [words for _, words in islice(_lines(text), 100)]
    kinds = [words[0] for words in head]
    ids = [words[1:2] for words in head if words[0] == "v"]
    return (
        {"t", "v", "e", *_RESULTS}.issuperset(kinds)
        and "v" in kinds[:3]
        and all(words and words[0].isdigit() for words in ids)
        and all(len(words) > 2 for words in head if words[0] == "e")
        and ("t" in kinds or "e" in kinds or (len(head) == 100 and len(head[0]) > 2))
    )


def read_gspan(text: Text) -> Parsed:
    """`t` opens a graph, `v id label` is a vertex, and `e id id label` is an edge."""
    graphs: list[tuple[int, list[str], Declarations]] = []
    for line, (kind, *words) in _lines(text):
        if kind == "t" and words[-1:] == ["-1"]:
            break
        if kind == "t" or not graphs:
            graphs.append((line, words if kind == "t" else [], Declarations(text)))
        if kind == "v" and words:
            graphs[-1][2].add_vertex(line, dict(zip(("id", "label"), words, strict=False)))
        elif kind == "e":
            graphs[-1][2].add_edge(line, words[:2], {"label": words[2]} if words[2:] else {}, False)
        elif kind not in ("t", *_RESULTS):
            raise text.error(line, f"expected a 't', 'v' or 'e' line, but found {shown(kind)}.")
    found = [_checked(text, index, *graph) for index, graph in enumerate(graphs)]
    whole = found[0] if len(found) == 1 else join(found)
    whole.directed = None  # The same lines serve for arcs.
    return whole


def _checked(text: Text, index: int, line: int, sizes: list[str], graph: Declarations) -> Parsed:
    """Check any sizes on a graph's `t` line: vertices and edges, or its index and vertices."""
    n, m = len(graph.positions), len(graph.edges)
    is_numbered = sizes[1:] == [str(n)] and sizes[0] in (str(index), str(index + 1))
    if len(sizes) == 2 and all(map(str.isdigit, sizes)) and not is_numbered:
        text.check_count(line, text.whole_number(sizes[0], line, "a size"), n, "vertices")
        if sizes[1] != str(2 * m):
            text.check_count(line, text.whole_number(sizes[1], line, "a size"), m, "edges")
    return graph.graph(list(graph.positions))


def is_lad(text: Text) -> bool:
    """Whether the first line is n, and each of n further lines starts with its own length."""
    head = [words for _, words in islice(_lines(text), 100)]
    if len(head) < 2 or len(head[0]) != 1 or all(len(words) == 2 for words in head[1:]):
        return False
    try:
        read_lad(text)
    except InputError:
        return False
    return True


def read_lad(text: Text) -> Parsed:
    lines = _lines(text)
    first, sizes = next(lines, (1, []))
    n = text.whole_number(" ".join(sizes), first, "the number of vertices, as LAD starts")
    rows = [
        (line, [text.whole_number(word, line, "a number") for word in words])
        for line, words in islice(lines, min(n, len(text.data)))
    ]
    text.check_count(first, n, len(rows) + sum(1 for _ in lines), "lines of LAD")
    # The labelled form puts a vertex's label first, and may put each arc's after its head.
    for start, step in (0, 1), (1, 1), (1, 2):
        if all(row[start:] and len(row) == start + 1 + step * row[start] for _, row in rows):
            break
    else:
        line = next(line for line, row in rows if len(row) != 1 + row[0])
        raise text.error(line, "in LAD, a line opens with the number of neighbours that follow.")
    ends = []
    for tail, (line, row) in enumerate(rows):
        heads = row[start + 1 :: step]
        if max(heads, default=0) >= n:
            raise text.error(line, f"there is no vertex {max(heads)}; LAD's are 0 to {n - 1}.")
        ends += [(tail, head) for head in heads]
    parsed = Parsed(numbered(n), as_pairs(ends), True)
    if start:
        parsed.vertex_data = of_columns({"label": [row[0] for _, row in rows]})
    if step > 1:
        parsed.edge_data = of_columns({"label": [label for _, row in rows for label in row[3::2]]})
    return parsed
