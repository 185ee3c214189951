"""A sheet of an .xlsx workbook, as the text of a table whose lines are the sheet's rows."""

import datetime
import warnings
from collections.abc import Iterable
from itertools import islice
from typing import Any

from rootcount.errors import InputError, LimitError
from rootcount.readers.layout import ASKED, Layout
from rootcount.readers.source import Source
from rootcount.readers.table.names import known_ends
from rootcount.readers.text import Text
from rootcount.system.notes import shown

DELIMITER = "\t"
#: Empty cells cost a workbook nothing, so its size alone does not bound them.
MAX_CELLS = 20_000_000


def sheet_text(source: Source, layout: Layout) -> Text:
    sheet = layout.options.sheet
    sheets = _read_sheets(source)
    titles = ", ".join(map(shown, sheets))
    if sheet is None:
        filled = [title for title, rows in sheets.items() if any(map(any, rows))] or list(sheets)
        headed = [title for title in filled if any(map(known_ends, islice(sheets[title], 20)))]
        sheet = next(iter(headed + filled), "")
        if len(filled) > 1:
            layout.note(None, f"read the sheet {shown(sheet)} of {titles}; see --sheet.")
    if sheet not in sheets:
        raise InputError(f"{source.name}: no sheet is called {shown(sheet)}. It has {titles}.")
    layout.choose("sheet", shown(sheet), ASKED if layout.options.sheet else "")
    lines = (DELIMITER.join(map(_quoted, row)) + "\n" for row in sheets[sheet])
    return Text(layout, source.suffix, "".join(lines).encode())


def _read_sheets(source: Source) -> dict[str, list[list[str]]]:
    import openpyxl  # With defusedxml installed, as it always is, this expands no entities.

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and other features.
            book = openpyxl.load_workbook(source.open(), read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Wrong ones, which are common, would cut rows off.
                sheets[sheet.title] = _padded(sheet.iter_rows(values_only=True), source.name)
            return sheets
    except LimitError:
        raise
    except Exception as error:  # openpyxl has no one exception for a broken file.
        reason = str(error).partition("\n")[0]
        raise InputError(
            f"{source.name}: the workbook cannot be read ({reason}). Save it again, or as .csv."
        ) from None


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
            raise LimitError(
                f"{name}, line {len(rows)}: the sheet passes the limit of {MAX_CELLS:,} cells. "
                "Save it as .csv."
            )
    return [row + [""] * (width - len(row)) if row else row for row in rows]


def _written(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else " ".join(str(value).splitlines())


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell or DELIMITER in cell else cell
