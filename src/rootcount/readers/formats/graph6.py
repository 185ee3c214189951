"""Reads graph6: each line has a graph's size and the upper triangle of its matrix, 6 bits a byte.

All lines are decoded at once, since a file often holds many thousands of small graphs.
"""

import numpy as np
from numpy.typing import NDArray

from rootcount.errors import LimitError
from rootcount.readers.parsed import Parsed
from rootcount.readers.sources.text import Text
from rootcount.system.memory import Budget

#: In one graph. This many take about 5 GB to read.
MAX_EDGES = 50_000_000
_EDGE_BYTES = 100
_ONES = bytes(code.bit_count() for code in range(256))
_BIAS = 63
_LONG_SIZE = 63  # The size is in the next three bytes.


def read_graph6(text: Text) -> Parsed:
    data = text.data.replace(b">>graph6<<", b"").translate(None, b" \t") + b"\n"
    raw = np.frombuffer(data, np.uint8)
    stops = np.flatnonzero(raw == ord("\n"))
    starts = np.concatenate([[0], stops[:-1] + 1])
    lines = np.flatnonzero(stops > starts)
    codes = np.concatenate([raw - np.uint8(_BIAS), np.zeros(3, np.uint8)])
    codes[stops] = 0
    if (codes > 63).any():
        line = int(np.searchsorted(stops, (codes > 63).argmax())) + 1
        raise text.error(line, "a character outside '?' to '~', so this is not graph6.")
    starts, stops = starts[lines], stops[lines]

    sizes, bodies = _sizes(codes, starts)
    wrong = stops - bodies != (sizes * (sizes - 1) // 2 + 5) // 6
    if wrong.any():
        first = int(wrong.argmax())
        raise text.error(
            int(lines[first]) + 1,
            f"its length does not fit the {sizes[first]:,} vertices that it declares.",
        )

    _check_edges(text, codes, bodies, stops)
    filled = np.flatnonzero(codes)
    owners = np.searchsorted(starts, filled, side="right") - 1
    in_body = filled >= bodies[owners]
    filled, owners = filled[in_body], owners[in_body]
    byte, bit = np.nonzero(np.unpackbits(codes[filled, None], axis=1)[:, 2:])
    index, owners = 6 * (filled - bodies[owners])[byte] + bit, owners[byte]
    # Column j of the triangle starts at bit j (j - 1) / 2.
    columns = np.arange(sizes.max(initial=0) + 6)
    column_starts = columns * (columns - 1) // 2
    high = np.searchsorted(column_starts, index, side="right") - 1
    low = index - column_starts[high]
    if (padding := high >= sizes[owners]).any():
        raise text.error(int(lines[owners[padding.argmax()]]) + 1, "its last character is wrong.")

    parts = np.concatenate([[0], np.cumsum(sizes)])
    labels = np.arange(parts[-1]) - np.repeat(parts[:-1], sizes)
    pairs = np.column_stack([low, high]) + parts[owners, None]
    return Parsed(labels, pairs, False, parts=None if len(sizes) == 1 else parts)


def _check_edges(
    text: Text, codes: NDArray[np.uint8], bodies: NDArray[np.int64], stops: NDArray[np.int64]
) -> None:
    """Refuse too many edges before listing them, since each grows from a bit to 100 bytes."""
    if 6 * len(codes) <= MAX_EDGES:
        return
    ones = np.frombuffer(codes.tobytes().translate(_ONES), np.uint8)
    for index in np.flatnonzero(6 * (stops - bodies) > MAX_EDGES).tolist():
        if (edges := int(ones[bodies[index] : stops[index]].sum())) > MAX_EDGES:
            raise LimitError(
                f"{text.name}: a graph has {edges:,} edges, more than the limit of {MAX_EDGES:,} "
                "for graph6. Count in a part of it, or in its complement."
            )
    edges = int(ones.sum())
    what = f"{text.name}: reading about {edges:,} edges"
    Budget(None).require(_EDGE_BYTES * edges, what, "split the file")


def fits_graph6(line: bytes) -> bool:
    """Whether a line of the allowed characters is as long as its first bytes say."""
    codes = np.frombuffer(line[:4].ljust(4, b"?"), np.uint8) - np.uint8(_BIAS)
    (n,), (body,) = _sizes(codes, np.zeros(1, np.int64))
    return bool(len(line) - body == (n * (n - 1) // 2 + 5) // 6)


def _sizes(
    codes: NDArray[np.uint8], starts: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The number of vertices on each line, and where its matrix starts.

    The format has a still longer size, but such a graph is far past the limit on a line's length.
    """
    first, a, b, c = (codes[starts + step].astype(np.int64) for step in range(4))
    is_long = first == _LONG_SIZE
    return np.where(is_long, a << 12 | b << 6 | c, first), starts + np.where(is_long, 4, 1)
