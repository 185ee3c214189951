"""Reads DIMACS: a problem line `p edge n m`, then edges `e u v` or arcs `a u v`."""

from array import array

import numpy as np

from rootcount.graph.raw import check_vertex_count
from rootcount.readers.parsed import Parsed, as_pairs, numbered, of_columns
from rootcount.readers.sources.text import Place, Text
from rootcount.system.notes import shown

# Lines about vertices: their weights, supplies or coordinates.
_IGNORED = {"n", "v", "d", "x"}


def read_dimacs(text: Text) -> Parsed:
    lines = text.content(("c", "%", "#"))
    place, line = next(lines, (Place(), ""))
    words = line.split()
    if len(words) != 4 or words[0] != "p":
        raise text.error(place.line, f"expected 'p edge vertices edges', but found {shown(line)}.")
    n, m = (text.whole_number(word, place.line, "a size") for word in words[2:])
    check_vertex_count(n, m, text.where(place.line))
    # The PACE challenges leave the letter out.
    letter = ["e"] if words[1] in ("tw", "td", "ds", "cep", "tww") else []

    ends, directed = array("q"), array("b")
    weights: list[str | None] = []
    values: dict[int, str] = {}
    for (number, _), line in lines:
        words = letter + line.split()
        if words[0] == "n" and len(words) > 2 and text.options.given("vertex_types", "labels"):
            values[text.vertex(words[1], n, number)] = words[2]
        if words[0] in _IGNORED:
            continue
        if words[0] not in ("e", "a") or len(words) < 3:
            raise text.error(number, f"expected an edge such as 'e 1 2', but found {shown(line)}.")
        ends.extend((text.vertex(words[1], n, number), text.vertex(words[2], n, number)))
        directed.append(words[0] == "a")
        weights.append(words[-1] if len(words) > 3 else None)
    if len(directed) != 2 * m:  # Some published files list each edge in both directions.
        text.check_count(place.line, m, len(directed), "edges")
    data = of_columns({"value": [values.get(vertex) for vertex in range(n)]} if values else {})
    return Parsed(
        numbered(n, 1),
        as_pairs(ends),
        np.array(directed, bool),
        weights if any(weights) else None,
        data,
    )
