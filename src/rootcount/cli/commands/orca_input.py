"""Parse ORCA's input into a graph: `n m`, and then `m` pairs of vertex numbers from 0."""

import codecs
import os
import re
import sys
from itertools import islice
from pathlib import Path

import numpy as np

from rootcount.errors import InputError
from rootcount.graph.graph import Graph
from rootcount.graph.raw import check_vertex_count
from rootcount.system.notes import note

# Eighteen digits always fit in int64.
_NOT_A_NUMBER = re.compile(rb"(?<!\S)(?![+-]?[0-9]{1,18}(?!\S))\S{1,40}")


def read_orca(path: str) -> Graph:
    """Read a graph, refusing what ORCA refuses: loops, repeats and numbers out of range."""
    try:
        data = (
            sys.stdin.buffer.read() if path == "-" else Path(os.path.expanduser(path)).read_bytes()
        )
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    data = data.removeprefix(codecs.BOM_UTF8)

    def at(word: int, problem: str) -> str:
        start = next(islice(re.finditer(rb"\S+", data), word, None)).start()
        return f"{path}, line {len(data[: start + 1].splitlines())}: {problem}"

    stray = _NOT_A_NUMBER.search(data)
    numbers = np.array(data[: stray.start() if stray else None].split(), dtype=np.int64)
    n, m = numbers[:2].tolist() if len(numbers) >= 2 else (0, 0)
    if n < 0 or m < 0:
        raise InputError(at(0, "the numbers of vertices and edges cannot be negative"))
    wanted = 2 + 2 * m
    if len(numbers) < wanted:
        if stray:
            word = stray[0].decode(errors="replace")
            raise InputError(at(len(numbers), f"expected a vertex or edge number, not {word!r}"))
        if len(numbers) < 2:
            raise InputError(f"{path}, line 1: expected the numbers of vertices and edges, 'n m'")
        raise InputError(at(1, f"{m} edges are declared, and {len(numbers) // 2 - 1} follow"))
    if len(numbers) > wanted or stray:
        note(at(wanted, f"ignored all that follows the {m} declared edges, as ORCA does"))

    edges = numbers[2:wanted].reshape(m, 2)
    low, high = edges.min(axis=1), edges.max(axis=1)
    order = np.lexsort((high, low))
    repeated = np.zeros(m, dtype=bool)
    repeated[order[1:]] = (np.diff(low[order]) == 0) & (np.diff(high[order]) == 0)
    for faulty, problem in (
        ((low < 0) | (high >= n), f"has an end outside 0..{n - 1}"),
        (low == high, "is a loop"),
        (repeated, "repeats an earlier one; list each edge once, in one direction"),
    ):
        if faulty.any():
            i = int(faulty.argmax())
            raise InputError(at(2 + 2 * i, f"the edge {edges[i, 0]} {edges[i, 1]} {problem}"))
    check_vertex_count(n, m, path)
    return Graph.from_edges(edges, n=n)
