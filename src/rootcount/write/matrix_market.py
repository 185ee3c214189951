"""Write a sparse matrix as a Matrix Market file, with its row and column labels beside it."""

from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any, BinaryIO

import numpy as np

from rootcount.system.atomic import PathName, replacing
from rootcount.write.columns import Columns
from rootcount.write.delimited import PIECE_CELLS, Cells, lines, write_cells
from rootcount.write.endings import files_of
from rootcount.write.text import printable


def write_matrix_market(
    matrix: Any,
    path: PathName,
    comments: Mapping[str, str],
    sides: tuple[Columns, Columns],
    *,
    raw_labels: bool = False,
) -> None:
    """Write a SciPy matrix, and the labels of its rows and columns (`sides`) as two CSV files."""
    cells = Cells(",", guard=not raw_labels)
    with ExitStack() as stack:
        streams = [stack.enter_context(replacing(name)) for name in files_of(path)]
        _write_entries(matrix.tocoo(), comments, streams[0])
        for side, stream in zip(sides, streams[1:], strict=True):
            write_cells([side], stream, cells)
        # A full disk must show before the first rename, or old labels would meet a new matrix.
        for stream in streams:
            stream.flush()
    cells.warn()


def _write_entries(found: Any, comments: Mapping[str, str], stream: BinaryIO) -> None:
    field = "real" if found.dtype == np.float64 else "integer"
    preamble = [
        f"%%MatrixMarket matrix coordinate {field} general",
        *(f"% {name}: {printable(text)}" for name, text in comments.items()),
        f"{found.shape[0]} {found.shape[1]} {found.nnz}",
    ]
    stream.write("".join(line.rstrip() + "\n" for line in preamble).encode())
    for start in range(0, found.nnz, PIECE_CELLS):
        piece = slice(start, start + PIECE_CELLS)
        i, j = (side[piece].astype(np.int64) + 1 for side in (found.row, found.col))
        stream.write(lines([i, j, found.data[piece]], " "))
