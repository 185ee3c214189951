"""A sheet of an .xlsx workbook, as the text of a table whose lines are the sheet's rows."""

import datetime
import warnings
from collections.abc import Iterable
from itertools import islice
from typing import Any

from rootcount.errors import InputError, LimitError
from rootcount.graph.building.log import ASKED
from rootcount.readers.column_names import VERTEX_NAMES, end_pairs, plain_name
from rootcount.readers.sources.files import Source
from rootcount.readers.state import ReadState
from rootcount.system.notes import shown

#: Empty cells cost a workbook nothing, so its size alone does not bound them.
MAX_CELLS = 20_000_000


def sheet_text(source: Source, state: ReadState) -> bytes:
    """The chosen sheet, with tabs between its cells."""
    import openpyxl  # With defusedxml installed, as it always is, this expands no entities.

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and other features.
            book = openpyxl.load_workbook(source.open(), read_only=True, data_only=True)
            title = _chosen(book, state)
            rows = _padded(_cells(book[title], values_only=True), source.name)
            sheets = (read() for name, read in source.members.items() if "worksheets/" in name)
            if any(b"<f>" in sheet or b"<f " in sheet for sheet in sheets):
                formulas = openpyxl.load_workbook(source.open(), read_only=True)
                _check_stored(_cells(book[title]), _cells(formulas[title]), state)
    except (InputError, LimitError):
        raise
    except Exception as error:  # openpyxl has no one exception for a broken file.
        reason = str(error).partition("\n")[0]
        advice = "Save it again, or as .csv."
        raise state.error(f"the workbook cannot be read ({reason}). {advice}") from None
    state.decide("sheet", shown(title), ASKED if state.options.sheet else "no other could be")
    return "".join("\t".join(map(_quoted, row)) + "\n" for row in rows).encode()


def _cells(sheet: Any, values_only: bool = False) -> Iterable[Iterable[Any]]:
    sheet.reset_dimensions()  # Wrong ones, which are common, would cut rows off.
    rows: Iterable[Iterable[Any]] = sheet.iter_rows(values_only=values_only)
    return rows


def _chosen(book: Any, state: ReadState) -> str:
    """The one sheet with a table, leaving aside lists of vertices beside a sheet of edges."""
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
    """A program that writes formulas may leave them uncalculated, and they would read as empty."""
    for rows in zip(values, formulas, strict=True):
        for stored, cell in zip(*rows, strict=True):
            if cell.data_type == "f" and stored.value is None and stored.data_type == "n":
                fault = f"the formula in {cell.coordinate} has no stored value"
                raise state.error(f"{fault}. Open and save the workbook in Excel.", line=cell.row)


def _padded(values: Iterable[Iterable[Any]], name: str) -> list[list[str]]:
    """Rows of one length, as a spreadsheet would export them."""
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
