"""Turns a sheet of an .xlsx workbook into a text table, with a line for each of its rows."""

import datetime
from collections.abc import Iterable
from itertools import islice
from typing import Any

from rootcount.errors import LimitError
from rootcount.graph.building.log import ASKED
from rootcount.readers.column_names import VERTEX_NAMES, end_pairs, plain_name
from rootcount.readers.sources.files import Source
from rootcount.readers.sources.limits import library_errors
from rootcount.readers.state import ReadState
from rootcount.system.notes import shown

#: Empty cells cost a workbook nothing, so its size alone does not bound them.
MAX_CELLS = 20_000_000


def sheet_text(source: Source, state: ReadState) -> bytes:
    """The chosen sheet, with tabs between its cells."""
    import openpyxl  # With defusedxml installed, as it always is, this expands no entities.

    with library_errors(source.name, "the workbook cannot be read"):
        book = openpyxl.load_workbook(source.open(), read_only=True, data_only=True)
        title = _chosen(book, state)
        rows = _padded(_cells(book[title], values_only=True), source.name)
        sheets = (read() for name, read in source.members.items() if "worksheets/" in name)
        if any(b"<f>" in sheet or b"<f " in sheet for sheet in sheets):
            formulas = openpyxl.load_workbook(source.open(), read_only=True)
            _check_stored(_cells(book[title]), _cells(formulas[title]), state)
    state.decide("sheet", shown(title), ASKED if state.options.sheet else "no other could be")
    return "".join("\t".join(map(_quoted, row)) + "\n" for row in rows).encode()


def _cells(sheet: Any, values_only: bool = False) -> Iterable[Iterable[Any]]:
    sheet.reset_dimensions()  # Wrong ones, which are common, would cut rows off.
    rows: Iterable[Iterable[Any]] = sheet.iter_rows(values_only=values_only)
    return rows


def _chosen(book: Any, state: ReadState) -> str:
    """Choose the only sheet with a table, passing over lists of vertices beside edges, or ask."""
    titles: list[str] = [sheet.title for sheet in book.worksheets]
    if (wanted := state.options.sheet) is not None:
        if wanted not in titles:
            listed = ", ".join(map(shown, titles))
            raise state.error(f"no sheet is called {shown(wanted)}. It has {listed}.")
        return wanted
    heads = {}
    for title in titles:
        rows = (list(map(_written, row)) for row in _cells(book[title], values_only=True))
        filled = islice(filter(None, (list(filter(None, row)) for row in rows)), 20)
        heads[title] = [row for row in filled if len(row) > 1]
    headed = [title for title, head in heads.items() if any(map(end_pairs, head))]
    tables = headed + [
        title
        for title, head in heads.items()
        if head and title not in headed and not (headed and plain_name(head[0][0]) in VERTEX_NAMES)
    ]
    if len(tables) > 1:
        raise state.ask("which sheet holds the table?", *(({"sheet": t}, "") for t in tables))
    return (tables or titles)[0]


def _check_stored(values: Iterable[Any], formulas: Iterable[Any], state: ReadState) -> None:
    """Refuse a formula that was never calculated, since its cell would be read as empty."""
    for rows in zip(values, formulas, strict=True):
        for stored, cell in zip(*rows, strict=True):
            if cell.data_type == "f" and stored.value is None and stored.data_type == "n":
                fault = f"the formula in {cell.coordinate} has no stored value"
                raise state.error(f"{fault}. Open and save the workbook in Excel.", line=cell.row)


def _padded(values: Iterable[Iterable[Any]], name: str) -> list[list[str]]:
    """Write the cells as text and pad the rows to one width, as a spreadsheet's export does."""
    rows = []
    width = filled = 0
    for cells in values:
        row = [_written(value) for value in cells]
        while row and not row[-1]:
            row.pop()
        rows.append(row)
        width, filled = max(width, len(row)), filled + bool(row)
        if width * filled > MAX_CELLS:
            fault = f"the sheet passes the limit of {MAX_CELLS:,} cells"
            raise LimitError(f"{name}, line {len(rows)}: {fault}. Save it as .csv.")
    return [row + [""] * (width - len(row)) if row else row for row in rows]


def _written(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else " ".join(str(value).splitlines())


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell or "\t" in cell else cell
