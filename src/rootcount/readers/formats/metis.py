"""Reads METIS: a size line, then a line with the neighbours of each vertex in turn."""

import re
from array import array
from itertools import islice

import numpy as np

from rootcount.errors import InputError
from rootcount.graph.raw import arc_keys
from rootcount.readers.parsed import Parsed, numbered, of_columns
from rootcount.readers.sources.text import Place, Text
from rootcount.system.notes import shown

_SIZES = re.compile(r"([0-9]{1,30})\s+([0-9]{1,30})(?:\s+([01]{1,3})(?:\s+([0-9]{1,9}))?)?")


def is_metis(text: Text) -> bool:
    """Whether a file of integers parses as METIS, which has no signature to tell it from edges."""
    head = [line for _, line in islice(text.content("%"), 100)]
    sizes = _SIZES.fullmatch(head[0]) if head else None
    if not sizes or not all(re.fullmatch(r"[0-9\s]+", line) for line in head):
        return False
    named = text.suffix in (".graph", ".metis")
    uneven = len({len(line.split()) for line in head[1:]}) > 1
    if named and uneven:
        return True  # Even if it is broken, which its reader will then say.
    if not named and not uneven and all(len(line.split()) == 2 for line in head):
        return False
    try:
        graph = read_metis(text)
    except InputError:
        return False
    return len(graph.labels if named else graph.pairs) > 0


def read_metis(text: Text) -> Parsed:
    place, line = next(text.content("%"), (Place(), ""))
    sizes = _SIZES.fullmatch(line)
    if not sizes:
        raise text.error(place.line, f"expected 'vertices edges', but found {shown(line)}.")
    n, m = int(sizes[1]), int(sizes[2])
    if n > len(text.data):
        text.check_count(place.line, n, text.line_at(len(text.data)) - place.line, "vertices")
    has_size, has_vertex_weights, has_weights = map(int, (sizes[3] or "").zfill(3))
    skipped = has_size + has_vertex_weights * max(int(sizes[4] or 1), 1)

    heads, degrees, numbers = array("q"), array("q"), array("q")
    weights: list[str] = []
    vertex_weights: list[str] = []
    for (number, _), line in islice(text.lines(place, with_blank=True), 1, None):
        words = line.split()
        if line.lstrip().startswith("%") or (len(degrees) == n and not words):
            continue
        if len(degrees) == n:
            raise text.error(number, f"line {place.line} declares only {n:,} vertices.")
        if len(words) < skipped or (has_weights and (len(words) - skipped) % 2):
            raise text.error(number, f"a weight is missing that line {place.line} declares.")
        neighbours = [text.vertex(word, n, number) for word in words[skipped :: 1 + has_weights]]
        if has_weights:
            weights += words[skipped + 1 :: 2]
        if has_vertex_weights:
            vertex_weights.append(",".join(words[has_size:skipped]))
        heads.extend(neighbours)
        degrees.append(len(neighbours))
        numbers.append(number)
    if len(degrees) == n - 1 and len(heads) == 2 * m:
        degrees.append(0)  # The empty line of an isolated last vertex often lacks its line end.
    text.check_count(place.line, n, len(degrees), "vertices")

    pairs = np.column_stack([np.repeat(np.arange(n), degrees), np.array(heads, np.int64)])
    unanswered = ~np.isin(arc_keys(pairs[:, ::-1], n), arc_keys(pairs, n))
    if unanswered.any():
        tail, head = pairs[unanswered.argmax()].tolist()
        raise text.error(
            numbers[tail],
            f"vertex {tail + 1} lists {head + 1}, but not the other way round. "
            "If this is not METIS, give --format.",
        )
    is_first = pairs[:, 0] <= pairs[:, 1]
    once = pairs[is_first]
    text.check_count(place.line, m, len(once), "edges")
    data = of_columns({"weight": vertex_weights} if len(vertex_weights) == n else {})
    kept = np.array(weights, object)[is_first] if has_weights else None
    return Parsed(numbered(n, 1), once, False, kept, data)
