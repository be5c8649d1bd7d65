"""Writing worksheets in which text stays text."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from evott.formats.atomic import replacing

BOLD = Font(bold=True)
HEADING = PatternFill("solid", fgColor="DDE6F0")
WRAPPED = Alignment(wrap_text=True, vertical="top")
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def new_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.active)
    return book


def add_sheet(book: Workbook, title: str, widths: Sequence[float]) -> Any:
    sheet = book.create_sheet(title)
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    return sheet


def put_row(sheet: Any, row: int, values: Sequence[Any], heading: bool = False) -> list[Any]:
    cells = []
    for column, value in enumerate(values, 1):
        cell = sheet.cell(row, column)
        if isinstance(value, str):
            cell.value = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value) or None
            cell.number_format = "@"
            if value:
                cell.data_type = "s"  # openpyxl would take "=1+1" for a formula
        else:
            cell.value = value
        if heading:
            cell.font, cell.fill = BOLD, HEADING
        cells.append(cell)
    return cells


def put_table(sheet: Any, rows: Sequence[Sequence[Any]]) -> None:
    for number, values in enumerate(rows, 1):
        put_row(sheet, number, values, heading=number == 1)
    sheet.freeze_panes = "A2"


def save(book: Workbook, path: Path) -> None:
    with replacing(path) as scratch:
        book.save(scratch)
