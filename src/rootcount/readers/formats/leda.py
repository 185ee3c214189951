"""Reads LEDA: a header, the number and names of the vertices, then those of the edges."""

import re

from rootcount.readers.formats.declarations import names_as_labels
from rootcount.readers.parsed import Parsed, as_pairs, numbered, of_columns
from rootcount.readers.sources.text import Text
from rootcount.system.notes import shown

_EDGE = re.compile(r"[0-9]+\s+[0-9]+(\s+[0-9]+)?\s*(\|\{|$)")


def read_leda(text: Text) -> Parsed:
    lines = [(place.line, line) for place, line in text.content("#")]
    if len(lines) < 5 or not lines[0][1].startswith("LEDA.GRAPH"):
        raise text.error(1, "expected 'LEDA.GRAPH', two type names, and the numbers of vertices.")
    direction = lines[3][1]
    (number, size), *rest = lines[4:] if direction in ("-1", "-2") else lines[3:]
    n = text.whole_number(size, number, "the number of vertices")
    listed = next((i for i, (_, line) in enumerate(rest) if not line.startswith("|{")), len(rest))
    text.check_count(number, n, listed, "vertices")
    if listed == len(rest):
        raise text.error(lines[-1][0], "the file ends before its edges. Get a complete copy.")
    names = [_value(line) for _, line in rest[:n]]
    labels = names_as_labels(text, names)

    (number, size), *edges = rest[n:]
    m = text.whole_number(size, number, "the number of edges")
    # GraphWin goes on with the drawing.
    drawing = (
        index for index, (_, line) in enumerate(edges) if index >= m and not _EDGE.match(line)
    )
    edges = edges[: next(drawing, None)]
    text.check_count(number, m, len(edges), "edges")
    ends: list[int] = []
    values = []
    for number, line in edges:
        words = line.split(maxsplit=3)
        if len(words) < 2:
            raise text.error(number, f"expected two vertices, but found {shown(line)}.")
        ends += text.vertex(words[0], n, number), text.vertex(words[1], n, number)
        values.append(_value(words[3]) if len(words) == 4 else "")
    return Parsed(
        numbered(n, 1) if labels is None else labels,
        as_pairs(ends),
        # A file from before LEDA had this line does not say.
        {"-1": True, "-2": False}.get(direction),
        values if any(values) else None,
        of_columns({"label": names}),
        of_columns({"label": values}),
    )


def _value(word: str) -> str:
    return word.removeprefix("|{").removesuffix("}|")
