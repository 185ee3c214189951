"""Reads Matrix Market. SciPy refuses many published banners, and reads 2.5D-01 as 2.5."""

import re

import numpy as np

from rootcount.graph.raw import check_vertex_count
from rootcount.readers.formats.blocks import read_block
from rootcount.readers.parsed import Parsed, numbered
from rootcount.readers.sources.text import Place, Text
from rootcount.readers.tables.matrices import added_up, check_square, from_entries
from rootcount.system.notes import shown

BANNER = rb"(?i)\s*+%++ ?MatrixMarket"
_SYMMETRIES = {"symmetric", "skew-symmetric", "hermitian"}


def is_bare_rectangle(text: Text) -> bool:
    """Whether a file without a banner starts with `rows columns entries`, and is not square."""
    lines = text.content("%")
    _, line = next(lines, (Place(), ""))
    sizes = re.fullmatch(r"([0-9]{1,18})\s+([0-9]{1,18})\s+([0-9]{1,18})", line)
    return sizes is not None and sizes[1] != sizes[2] and sum(1 for _ in lines) == int(sizes[3])


def read_mtx(text: Text) -> Parsed:
    banner = set(next(text.content())[1].lower().split())
    dense, symmetric = "array" in banner, bool(banner & _SYMMETRIES)
    lines = text.content("%")
    place, line = next(lines, (Place(), ""))
    sizes = [text.whole_number(word, place.line, "a size") for word in line.split()]
    if len(sizes) != (2 if dense else 3):
        expected = "rows columns" if dense else "rows columns entries"
        raise text.error(place.line, f"expected {expected!r}, but found {shown(line)}.")
    n, width = sizes[:2]
    check_square(text.state, place.line, n, width)
    if symmetric and n != width:
        raise text.error(place.line, f"a symmetric matrix must be square, not {n} by {width}.")
    vertices = n + width if text.options.two_mode else n
    check_vertex_count(vertices, n * width if dense else sizes[2], text.where(place.line))

    start, _ = next(lines, (Place(offset=len(text.data)), ""))
    keys = 0 if dense else 2
    block = read_block(text, start, max(keys, 1))
    if dense:
        diagonal = int("skew-symmetric" in banner)  # Such a matrix leaves its diagonal out.
        entries = n * (n + 1) // 2 - n * diagonal if symmetric else n * width
        text.check_count(place.line, entries, len(block.values), "entries")
        by_column = np.triu_indices(n, diagonal) if symmetric else np.divmod(np.arange(entries), n)
        pairs = np.column_stack(by_column[::-1]).astype(np.int64)
    else:
        text.check_count(place.line, sizes[2], len(block.values), "entries")
        pairs = block.positions(n, width)

    stored = block.values[:, keys:]
    if "pattern" in banner or not stored.shape[1]:
        values = np.ones(len(pairs))
    elif "complex" in banner:
        values = stored[:, 0] + 1j * stored[:, 1:].sum(axis=1)
    else:
        values = block.exactly(keys) if text.options.uses_weights else stored[:, 0]
    values = added_up(text.state, pairs, values)
    sign = -1 if "skew-symmetric" in banner else 1
    # Where the mirrored entries are the same, an edge without a direction stands for both.
    is_halved = symmetric and sign == 1 and not text.options.two_mode
    if symmetric and not is_halved:
        mirrored = pairs[:, 0] != pairs[:, 1]
        pairs, values = (
            np.concatenate([pairs, pairs[mirrored, ::-1]]),
            np.concatenate([values, sign * values[mirrored]]),
        )
    parsed = from_entries(text.state, numbered(n, 1), numbered(width, 1), (pairs, values), dense)
    if is_halved:
        parsed.directed = False
    return parsed
