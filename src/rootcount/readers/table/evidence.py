"""The evidence that a grid is a matrix, and not a list of edges with columns of numbers."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from rootcount.graph.labels import is_integer
from rootcount.readers.matrices import counts_up, matching_columns
from rootcount.readers.numbers import is_fraction, is_number, is_value
from rootcount.readers.table.grid import MatrixGrid
from rootcount.readers.table.names import (
    could_name_ends,
    is_kind_of_vertex,
    names_ends,
    said_to_hold,
    weight_columns,
)

#: An edge table hardly has as many rows as columns by chance, if it has this many.
_UNLIKELY_SQUARE = 8


def has_matching_labels(grid: MatrixGrid) -> bool:
    """Whether the rows are labelled as the columns are named, which is the best evidence."""
    if not grid.names or not grid.labels or 2 * grid.sound_rows <= len(grid.cells):
        return False
    if grid.width == 1 and grid.corner != "":
        return False
    matched = len(set(matching_columns(grid.labels, grid.names)) - {None})
    if not all(map(is_number, grid.names)):
        is_header = names_ends([grid.corner or "", *grid.names])
        # Beside stray text most labels must match. Reading the table will then name that text.
        needed = (
            len(grid.labels)
            if is_header
            else 1
            if grid.has_only_entries
            else len(grid.labels) // 2 + 1
        )
        words = {label for label in grid.labels if not is_number(label)}
        return (
            max(
                matched if words or matched == len(grid.labels) else 0,
                len(words.intersection(grid.names)),
            )
            >= needed
        )
    # Among numbers, a few weighted edges can look the same, so nothing may be missing.
    if matched < len(grid.labels) or grid.height != grid.width or not grid.has_only_entries:
        return False
    if grid.corner is None or is_number(grid.corner):
        return grid.width > (2 if grid.corner is None else 4) and not _corner_is_an_entry(grid)
    is_open = not grid.corner and not any(map(is_fraction, grid.names))
    return is_open or not (is_value(grid.corner) and _corner_is_an_entry(grid))


def _corner_is_an_entry(grid: MatrixGrid) -> bool:
    """Whether this may be a symmetric matrix, whose first row and column match as labels do."""
    diagonal = {cell for index, row in enumerate(grid.cells) for cell in row[index : index + 1]}
    if grid.corner is None or grid.labels != grid.names[: len(grid.labels)]:
        return False
    if is_number(grid.corner):
        are_integers = all(map(is_integer, grid.names))
        return not (are_integers and (grid.is_binary or counts_up(grid.names)))
    return diagonal == {grid.corner}


def may_not_be_labelled(grid: MatrixGrid, is_file: bool) -> bool:
    """Whether matching labels could be entries, or the row numbers of a few weighted edges."""
    if not all(map(is_number, grid.names)):
        return False
    is_entry = is_number(grid.corner or "") or _corner_is_an_entry(grid)
    could_be_edges = counts_up(grid.names) and grid.width < _UNLIKELY_SQUARE and not _traits(grid)
    return could_be_edges or (is_entry and is_file)


def _traits(grid: MatrixGrid) -> list[str]:
    """What a square of entries has that a list of edges has not."""
    values = grid.values
    square = values[: min(values.shape), : min(values.shape)]
    diagonal = square.diagonal()
    is_even = bool((diagonal == diagonal[0]).all())
    is_symmetric = (square == square.T).all()
    with_decimals = [grid.has_fractions(column) for column in range(len(square))]
    # Three weighted edges round a triangle can be symmetric, so there that is not enough.
    is_no_triangle = grid.width != 3 or _faults(values) > 0 or any(with_decimals[:2])
    traits = {
        "it holds only 0 and 1": grid.is_binary,
        "it is symmetric": is_symmetric and (is_no_triangle or is_even or not values.all()),
        "its diagonal is empty": not diagonal.any(),
        "its diagonal is constant": is_even and diagonal.any() and is_no_triangle,
        "zeros fill its columns": _is_sparse(values),
        "decimals fill its columns": np.mean(with_decimals) > 2 / 3,
    }
    return [trait for trait, holds in traits.items() if holds]


def why_square(grid: MatrixGrid) -> str | None:
    """The evidence for an adjacency matrix whose labels, if any, are on one side only."""
    n = grid.width
    if grid.height != n or n < 3 or (n < 5 and weight_columns(grid.names)):
        return None
    if grid.names and grid.labels and not (counts_up(grid.labels) or counts_up(grid.names)):
        return None
    traits = _traits(grid)
    if not grid.is_evident:
        numbers = grid.names or grid.labels
        is_numbering = (n > 3 and _rise(numbers)) or (not grid.labels and counts_up(numbers))
        if not (grid.is_binary or len(traits) > 1 or (is_numbering and traits)):
            return None
    elif not traits and n >= _UNLIKELY_SQUARE and not (grid.names and grid.labels):
        traits = [f"it has {n:,} rows and as many columns"]
    return traits[0] if traits else None


def _rise(numbers: list[str]) -> bool:
    return all(map(is_integer, numbers)) and all(int(a) < int(b) for a, b in pairwise(numbers))


def why_rectangle(grid: MatrixGrid, two_mode: bool) -> str | None:
    """The evidence for a matrix whose rows and columns are different things."""
    if weight_columns(grid.names) or len(set(grid.labels)) < len(grid.labels):
        return None
    width, height = grid.width, len(grid.cells)
    has_open_corner = grid.has_open_corner
    if width < (2 if grid.labels else 3) or height < 2 - two_mode:
        return None
    if grid.is_binary and (height > 2 or width > 3 or two_mode):
        return "it holds only 0 and 1"
    if not all(map(is_value, grid.labels)):
        is_end = bool(grid.names) and is_kind_of_vertex(grid.names[0]) and not has_open_corner
        if grid.has_fractions(0) or (not is_end and (width > 2 or (two_mode and has_open_corner))):
            return "each row has a label of its own, and then numbers"
        return None
    if has_open_corner and all(map(is_number, grid.names)) and not counts_up(grid.names, 0):
        return "its columns are named by numbers"
    if width > 2 and grid.has_fractions(0) and grid.has_fractions(1):
        return "its first columns hold decimals"
    if _is_sparse(grid.values):
        return "zeros fill its columns"
    # An edge table's columns differ in what they hold, and their names mostly say so.
    are_ends = len(grid.names) > 1 and (
        could_name_ends(*grid.names[:2])
        or (has_open_corner and counts_up(grid.labels) and is_kind_of_vertex(grid.names[0]))
    )
    is_alike = (
        bool(grid.names) and not any(map(said_to_hold, grid.names)) and _has_absences(grid.values)
    )
    is_wide = width > (2 if has_open_corner else 4)
    if _has_like_columns(grid.values) or (two_mode and not are_ends and (is_wide or is_alike)):
        return "its columns all hold the same kind of number"
    return None


def _faults(values: NDArray[np.float64]) -> int:
    """The loops and repeats, if the first two columns were ends."""
    return len(values) - len({(a, b) for a, b in values[:, :2].tolist() if a != b})


def _has_evident_ends(values: NDArray[np.float64]) -> bool:
    """Whether two columns of integers stand out: sorted, or beside flags or decimals."""
    ends, others = values[:, :2], values[:, 2:]
    are_labels = not (ends % 1).any() and ends.max() > 1 and ends.any(axis=0).all()
    if not are_labels or values.shape[1] > len(values) + 1:
        return False
    pairs = ends.tolist()
    is_sorted = len(pairs) > 5 and pairs == sorted(pairs) and len(set(map(tuple, pairs))) > 3
    is_unlike = (np.abs(others) <= 1) | (others % 1 > 0) | (others / 1000 > ends.max())
    return is_sorted or bool(is_unlike.all() and (ends > 1).sum() > 1)


def _is_sparse(values: NDArray[np.float64]) -> bool:
    """Whether zeros are common in every part, where in an edge table one vertex is called 0."""
    if values.shape[1] < 3 or len(values) < 3 or _has_evident_ends(values):
        return False
    zeros = values == 0
    shares = zeros[:, 0].mean(), zeros[:, 1].mean(), zeros[:, 2:].mean()
    if zeros[:, :2].all(axis=1).any():  # As edges, that would be a loop.
        return bool(min(shares) >= 1 / 5)
    return values.shape[1] > 3 and bool(min(shares) > 1 / 3)


def _has_absences(values: NDArray[np.float64]) -> bool:
    """Whether the later columns have zeros, and the first two would not do well as ends."""
    is_short = len(values) <= 2 * values.shape[1]
    could_be_ends = _has_evident_ends(values) or not (
        is_short or 10 * _faults(values) > len(values)
    )
    return not values[:, 2:].all() and not could_be_ends


def _has_like_columns(values: NDArray[np.float64]) -> bool:
    """Whether no column stands out from the first two, which as ends would often repeat."""
    if values.shape[1] < 5 or 4 * _faults(values) < len(values) or _has_evident_ends(values):
        return False
    varies = values.min(axis=0) < values.max(axis=0)
    shared = np.isin(values, values[:, :2]).mean(axis=0) >= 1 / 2
    return bool((varies & shared).mean() > 4 / 5)


def is_two_rows_of_ends(grid: MatrixGrid) -> bool:
    if grid.height != 2 or grid.width < 4 or grid.labels or grid.is_binary:
        return False
    first, second = map(set, grid.cells)
    if any(map(is_fraction, first | second)) or not counts_up(grid.names):
        return False
    is_linked = 2 * len(first & second) >= min(len(first), len(second))
    return grid.width > 6 or (is_linked and not _faults(grid.values.T))
