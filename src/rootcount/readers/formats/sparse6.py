"""Reads sparse6: each line has a graph's size and its edges, 6 bits a byte.

NetworkX reads it too, but spends hundreds of bytes on each vertex that a line merely declares.
"""

import re

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.raw import check_vertex_count
from rootcount.readers.parsed import Parsed, join, numbered
from rootcount.readers.sources.text import Text

_LINE = re.compile(r"(?:>>sparse6<<)?:(?:~~([?-~]{6})|~([?-~]{3})|([?-}]))([?-~]*+)")
_BIAS = 63


def read_sparse6(text: Text) -> Parsed:
    graphs = []
    vertices = edges = 0
    for place, line in text.content():
        match = _LINE.fullmatch(line)
        if not match:
            raise text.error(
                place.line, "expected ':' and characters from '?' to '~', as in sparse6."
            )
        size = match[1] or match[2] or match[3]
        n = sum(ord(digit) - _BIAS << 6 * index for index, digit in enumerate(reversed(size)))
        pairs = _pairs(match[4], n)
        vertices, edges = vertices + n, edges + len(pairs)
        check_vertex_count(vertices, edges, text.where(place.line))
        graphs.append(Parsed(numbered(n), pairs, directed=False))
    return graphs[0] if len(graphs) == 1 else join(graphs)


def _pairs(body: str, n: int) -> NDArray[np.int64]:
    """Decode the edges. Each record is a bit, which advances the current vertex, and a number x.

    If x exceeds the current vertex, it becomes the current vertex. Otherwise the two share an edge.
    """
    width = max(n - 1, 1).bit_length()
    codes = np.frombuffer(body.encode(), np.uint8) - np.uint8(_BIAS)
    bits = np.unpackbits(codes[:, None], axis=1)[:, 2:].ravel()
    records = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    x = np.zeros(len(records), np.int64)
    for column in records.T[1:]:
        x = x << 1 | column
    steps = np.cumsum(records[:, 0], dtype=np.int64)
    jumps = np.maximum.accumulate(np.concatenate([[0], x - steps]))
    current = steps + jumps[:-1]
    is_edge = (x <= current) & (current < n)  # The last byte is padded with ones.
    return np.column_stack([x, current])[is_edge]
