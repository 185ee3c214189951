"""The ways to cut a table into a matrix, which may have names above it and labels beside it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rootcount.readers.numbers import is_fraction, is_value, to_value
from rootcount.readers.table.names import is_kind_of_vertex, names_ends

#: The number of rows and of columns that are looked at.
SAMPLE = 100


@dataclass(frozen=True, eq=False)
class MatrixGrid:
    names: list[str]
    #: The cell above the labels. R leaves it out.
    corner: str | None
    #: Of the first rows.
    labels: list[str]
    cells: list[list[str]]
    #: The numbers of rows and of columns of entries, in the whole table.
    height: int
    width: int
    #: Whether the table's own look suggests this cut: words stand where it has names or labels.
    is_evident: bool

    @cached_property
    def sound_rows(self) -> int:
        return sum(all(map(is_value, set(row))) for row in self.cells)

    @property
    def has_open_corner(self) -> bool:
        return bool(self.names and self.labels and not self.corner)

    @property
    def has_only_entries(self) -> bool:
        return self.sound_rows == len(self.cells)

    @property
    def has_stray_text(self) -> bool:
        """Whether a few cells are all that stands against it. Reading will then name them."""
        if self.corner == "" and self.width > 3 and not any(map(is_value, self.labels)):
            cells = [cell for row in self.cells for cell in row]
            return 4 * sum(map(is_value, cells)) > 3 * len(cells)
        return self.is_evident and self.width > 2 and 2 * self.sound_rows > len(self.cells)

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """The first entries, with zero for what is missing."""
        values = np.zeros((len(self.cells), min(self.width, SAMPLE)))
        for index, row in enumerate(self.cells):
            row = row[: values.shape[1]]
            values[index, : len(row)] = [to_value(cell) or 0 for cell in row]
        return np.nan_to_num(values)

    @property
    def is_binary(self) -> bool:
        return bool(np.isin(self.values, (0, 1)).all())

    def has_fractions(self, column: int) -> bool:
        return any(is_fraction(cell) for row in self.cells for cell in row[column : column + 1])


def cuts(
    top: list[str],
    rows: list[list[str]],
    shape: tuple[int, int],
    two_mode: bool,
    evident_top: bool = True,
) -> list[MatrixGrid]:
    """The grids of these rows below these names, if any: with labels, and without."""
    height, width = shape
    if not rows or (top and len(top) not in (width, width - 1)):
        return []
    labels = [row[0] if row else "" for row in rows]
    corner = top[0] if len(top) == width else None
    are_words = 2 * sum(not is_value(label) for label in labels) > len(labels)
    is_labelled = are_words or (bool(top) and not corner)
    names = top if corner is None else top[1:]
    entries = [row[1 : SAMPLE + 1] for row in rows]
    grids = [
        MatrixGrid(names, corner, labels, entries, height, width - 1, evident_top and is_labelled)
    ]
    if not is_labelled:
        grids.append(
            MatrixGrid(top, None, [], [row[:SAMPLE] for row in rows], height, width, evident_top)
        )
    grids = [grid if names_ends(top) else _without_remarks(grid, two_mode) for grid in grids]
    return [grid for grid in grids if grid.width and all(grid.names) and _could_be_labels(grid)]


def is_remarks(cells: Iterable[str]) -> bool:
    """Whether a column of a matrix holds text in place of entries, and not just a slip."""
    numbers = [to_value(cell) for cell in cells]
    return numbers.count(None) > sum(number is not None and number == number for number in numbers)


def _without_remarks(grid: MatrixGrid, two_mode: bool) -> MatrixGrid:
    """The grid of the entries alone. Text straight after a label may be an edge's other end."""
    if not grid.names or not (two_mode or not all(map(is_value, grid.labels))):
        return grid
    columns = range(min(grid.width, SAMPLE))
    remarks = {
        i for i in columns if is_remarks(cell for row in grid.cells for cell in row[i : i + 1])
    }
    if not remarks or grid.width - len(remarks) < max(len(remarks), 3):
        return grid
    rest = replace(
        grid,
        names=[name for i, name in enumerate(grid.names) if i not in remarks],
        cells=[[cell for i, cell in enumerate(row) if i not in remarks] for row in grid.cells],
        width=grid.width - len(remarks),
    )
    if grid.corner and any(map(is_value, rest.names)):
        return grid  # The names may be a first edge.
    if min(remarks) + bool(grid.labels) > 1:
        return rest
    seconds = {cell for row in grid.cells for cell in row[:1]}
    is_end = is_kind_of_vertex(grid.names[0]) or not seconds.isdisjoint(grid.labels)
    is_matrix = set(grid.labels) & set(rest.names) or (two_mode and not rest.values.all())
    return rest if grid.labels and is_matrix and not is_end else grid


def _could_be_labels(grid: MatrixGrid) -> bool:
    """Numbers in the place of names or labels are entries, unless they differ from each other."""
    numbers = (each for each in (grid.names, grid.labels) if all(map(is_value, each)))
    return grid.is_evident or (
        grid.width > 2 and all(len(set(each)) == len(each) for each in numbers)
    )
