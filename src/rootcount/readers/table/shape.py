"""Whether a table is a matrix or a list of edges: the grid with the best evidence is taken."""

import re
from collections.abc import Sequence

from rootcount.errors import InputError
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.matrices import counts_up, not_square
from rootcount.readers.numbers import is_number
from rootcount.readers.table.evidence import (
    has_matching_labels,
    is_two_rows_of_ends,
    may_not_be_labelled,
    why_rectangle,
    why_square,
)
from rootcount.readers.table.grid import MatrixGrid
from rootcount.readers.table.names import is_kind_of_vertex, names_ends

#: As `o3`, `C5` and `np12`, or a pattern's text in a typed census.
_CENSUS_COLUMN = re.compile(r"(d?o|np|C)[0-9]+|a(:.+)?<?-.*b.*")
_OTHER_END = re.compile(r"neighbo|adj|next|partner|other|link|vertex|node|edge|[a-z]$")


def could_be_matrix(layout: Layout) -> bool:
    """Whether the options leave that open. One that names a column does not."""
    options = layout.options
    names_a_column = options.given("ends", "weight", "time") or options.edge_types not in (
        None,
        "weight",
    )
    return options.format == "adjacency" or not (
        options.given("format", "size_line") or names_a_column
    )


def refuse_counts(rows: Sequence[list[str]], layout: Layout) -> None:
    """Refuse our own counts per vertex or per graph, given the first rows and any header."""
    if layout.options.given("ends", "format") or layout.options.two_mode:
        return
    for index, names in enumerate(rows[:10]):
        below = rows[index + 1 :]
        keys = _count_keys(names, len(below))
        if keys is None or not below or any(row[0] in names for row in below if row):
            continue  # A matrix has its names on its rows too.
        are_counts = all(
            len(row) == len(names) and all(map(is_number, row[keys:][:9])) for row in below
        )
        if are_counts and len({tuple(row[:keys]) for row in below}) == len(below):
            raise layout.error(
                None,
                "this holds counts that rootcount wrote, and no graph. Give the graph that was "
                f"counted. If it is an edge table, use {layout.option('ends', 'A,B')}.",
            )


def _count_keys(names: list[str], height: int) -> int | None:
    """The number of key columns, if this could be the header of our counts."""
    keys = int(names[:1] == ["graph"])
    if names[keys : keys + 1] in (["vertex"], ["a"]) or names[keys + 1 :] == ["count"]:
        keys += 1
    if len(names) <= keys or names_ends(names):
        return None
    if not keys:  # The totals of a single graph.
        return 0 if height == 1 and names[0] in ("g0", "dg0", "m1", "C3") else None
    name = names[keys]
    if names[keys - 1] == "vertex":
        return keys if _CENSUS_COLUMN.fullmatch(name) else None
    # Beside a root, users name the columns. Anything will do that could not name an edge's end.
    is_end = is_kind_of_vertex(name) or is_number(name) or _OTHER_END.match(name.lower())
    return None if is_end else keys


def judge(grids: Sequence[MatrixGrid], layout: Layout) -> MatrixGrid | None:
    """The grid of a matrix, or None for edges. Refuses a matrix that has no one set of vertices."""
    is_asked, two_mode = layout.options.format == "adjacency", layout.options.two_mode
    for grid in filter(has_matching_labels, grids):
        if not is_asked and may_not_be_labelled(grid, is_file := layout.name is not None):
            more = ["--no-header"] if is_file else []
            _note(layout, "it has labels in its first row and column", *more)
        return _taken(grid, layout, "its rows and columns have the same labels")
    if is_asked:
        return _taken(_likeliest(grids, layout), layout, ASKED)

    grids = [grid for grid in grids if grid.has_only_entries or grid.has_stray_text]
    grids = [grid for grid in grids if not names_ends([grid.corner or "", *grid.names])]
    for grid in grids:
        if evidence := why_square(grid):
            _note(layout, evidence)
            return _taken(grid, layout, evidence)
    for grid in (grid for grid in grids if grid.is_evident):
        if not two_mode and is_two_rows_of_ends(grid):
            raise _two_rows(layout)
        if evidence := why_rectangle(grid, two_mode):
            # Words on both sides may yet make it one graph, which only all its rows can tell.
            are_words = not any(all(map(is_number, side)) for side in (grid.names, grid.labels))
            if not two_mode and not are_words:
                raise not_square(layout, evidence, abs(grid.height - grid.width) <= 1)
            # pandas numbers the rows of an edge table below an open corner too.
            is_numbered = counts_up(grid.labels) and not counts_up(grid.names)
            if two_mode and (is_numbered or not (grid.has_open_corner and grid.width > 2)):
                _note(layout, evidence)
            return _taken(grid, layout, evidence)
    return None


def _likeliest(grids: Sequence[MatrixGrid], layout: Layout) -> MatrixGrid:
    """The cut of a table that is known to be a matrix."""

    def fitness(grid: MatrixGrid) -> tuple[bool, ...]:
        is_square = grid.height == grid.width and not layout.options.two_mode
        is_sound = grid.has_only_entries
        return all(grid.labels), is_sound and is_square, grid.is_evident, is_sound

    if not grids:
        raise layout.error(None, "expected a matrix: rows of numbers, with or without labels.")
    return max(grids, key=fitness)


def _taken(grid: MatrixGrid, layout: Layout, evidence: str) -> MatrixGrid:
    if layout.format == "edges":
        layout.choose("format", "adjacency", evidence)
    else:
        layout.choose("content", "a matrix", evidence)
    places = {"the first row": grid.names, "the first column": grid.labels}
    layout.choose("labels", " and ".join(filter(places.get, places)) or "from 0")
    return grid


def _note(layout: Layout, evidence: str, *more: str) -> None:
    ways_out = " or ".join([layout.option("format", "edges"), layout.option("ends", "A,B"), *more])
    layout.note(None, f"took this as a matrix ({evidence}). If not, use {ways_out}.")


def _two_rows(layout: Layout) -> InputError:
    return layout.error(
        None,
        "this looks like two rows of ends, as in an edge_index. If it is, use "
        f"{layout.option('format', 'edge_index')}. For two edges use "
        f"{layout.option('ends', '1,2')}, and for a matrix {layout.option('two_mode')}.",
    )
