"""Writing worksheets in which text stays text."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import cache
from itertools import pairwise, product
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break

from evott.formats.atomic import replacing

BOLD = Font(name="Calibri", size=11, bold=True)
HEADING = PatternFill("solid", fgColor="DDE6F0")
MEETING = PatternFill("solid", fgColor="D6E7F9")
CHANGED = PatternFill("solid", fgColor="FFE9A8")
WRAPPED = Alignment(wrap_text=True, vertical="top")
LINE_HEIGHT, MOST_HEIGHT = 15, 409  # in points
PAGE_WIDTH, PAGE_HEIGHT = 140, 520  # in digits and points, for A4 or Letter
_SPACE = 0.6
MOST_WIDTH, MOST_BREAKS = 50, 1000  # Excel refuses a sheet with many more breaks
_HAIR = Side("hair", color="C5CED6")
_FAINT = Border(*[_HAIR] * 4)
_LEFT, _TOP, _CORNER = Border(left=_HAIR), Border(top=_HAIR), Border(left=_HAIR, top=_HAIR)
_STRONG = Border(*[Side("thin", color="6B8BB0")] * 4)
_CENTRED = Alignment(horizontal="center")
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
    cells = [_put(sheet.cell(row, column), value) for column, value in enumerate(values, 1)]
    for cell in cells if heading else ():
        cell.font, cell.fill = BOLD, HEADING
    return cells


def put_table(sheet: Any, rows: Sequence[Sequence[Any]]) -> None:
    for number, values in enumerate(rows, 1):
        put_row(sheet, number, values, heading=number == 1)
    sheet.freeze_panes = "A2"


def add_table(book: Workbook, title: str, rows: Sequence[Sequence[Any]]) -> Any:
    """With columns as wide as their cells, and rows as high as what must still wrap."""
    widths = [
        # The filter's button takes some of the heading's room.
        min(max([_width(heading) + 4, *(_width(str(cell)) + 2 for cell in cells)]), MOST_WIDTH)
        for heading, *cells in zip(*rows, strict=True)
    ]
    sheet = add_sheet(book, title, widths)
    put_table(sheet, rows)
    for number, values in enumerate(rows, 1):
        lines = max(lines_taken(str(v), width) for v, width in zip(values, widths, strict=True))
        if lines > 1:
            sheet.row_dimensions[number].height = min(LINE_HEIGHT * lines, MOST_HEIGHT)
            for column in range(1, len(values) + 1):
                sheet.cell(number, column).alignment = WRAPPED
        for column, value in enumerate(values, 1):
            if isinstance(value, int | float) and lines == 1:  # flush right, it would touch text
                sheet.cell(number, column).alignment = _CENTRED
    sheet.auto_filter.ref, sheet.print_title_rows = sheet.dimensions, "1:1"
    return sheet


class Canvas:
    """A sheet of boxes. A spreadsheet does not fit rows to merged cells, so `finish` does."""

    def __init__(
        self, book: Workbook, title: str, widths: Sequence[float], ruled: Collection[int]
    ) -> None:
        """`ruled` has the columns with a line on their left."""
        self.sheet, self.widths, self._ruled = add_sheet(book, title, widths), widths, ruled
        self.sheet.sheet_view.showGridLines = False  # they would show every step of time
        for number, column in enumerate(self.sheet.column_dimensions.values(), 1):
            if number in ruled:
                column.border = _LEFT
        margins = self.sheet.page_margins
        margins.left = margins.right = margins.top = 0.4
        margins.bottom, margins.footer = 0.6, 0.3
        self.least_heights: dict[int, float] = {}  # of rows that stand for a stretch of time
        self._needs: list[tuple[range, int]] = []
        self._tops: list[int] = []

    def start_grid(self, row: int) -> None:
        """In print, a grid starts a new page unless it fits on the present one."""
        self._tops.append(row)

    def rule_above(self, row: int) -> None:
        """Boxes that are put later cover the line."""
        for column in range(1, len(self.widths) + 1):
            self.sheet.cell(row, column).border = _CORNER if column in self._ruled else _TOP

    def put(self, rows: range, columns: range, text: str, fill: PatternFill | None = None) -> None:
        cell = _put(self.sheet.cell(rows[0], columns[0]), text)
        cell.alignment = WRAPPED
        for row, column in product(rows, columns):
            self.sheet.cell(row, column).border = _STRONG if fill else _FAINT
        if fill:
            cell.fill = fill
        if fill is HEADING:
            cell.font = BOLD
        if len(rows) * len(columns) > 1:
            # merge_cells would compare each range with all the others.
            self.sheet.merged_cells.ranges.add(
                CellRange(None, columns[0], rows[0], columns[-1], rows[-1])
            )
        width = sum(self.widths[column - 1] for column in columns)
        self._needs.append((rows, lines_taken(text, width) * LINE_HEIGHT))

    def finish(self) -> None:
        last = max([self.sheet.max_row, *self.least_heights])
        heights = [self.least_heights.get(row, LINE_HEIGHT) for row in range(last + 2)]
        for rows, needed in sorted(self._needs, key=lambda need: len(need[0])):
            growth = max(needed / sum(heights[row] for row in rows), 1)
            for row in rows:
                heights[row] = min(heights[row] * growth, MOST_HEIGHT)
        for row, height in enumerate(heights[1:-1], 1):
            self.sheet.row_dimensions[row].height = height
        filled, page = 0.0, PAGE_HEIGHT * max(sum(self.widths) / PAGE_WIDTH, 1)
        for top, end in pairwise([*self._tops, len(heights)]):
            height = sum(heights[top:end])
            if filled and filled + height > page and len(self.sheet.row_breaks) < MOST_BREAKS:
                self.sheet.row_breaks.append(Break(top - 1))
                filled = 0
            filled += height


def lines_taken(text: str, width: float) -> int:
    """In a column of that width, which counts digits."""
    lines, room = 0, width - 1
    for line in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in map(_width, line.split()):
            if used and used + word > room:
                lines, used = lines + 1, 0
            more, used = divmod(used + word, room) if word > room else (0, used + word)
            lines, used = lines + int(more), used + _SPACE
    return lines


def _width(text: str) -> float:
    """In digits of the default font; rather too much than too little."""
    return sum(map(_letter_width, text))


@cache
def _letter_width(letter: str) -> float:
    if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.8 if letter.isascii() else 2.2
    return 1.3 if letter.isupper() else _SPACE if letter in " .,:;()-il" else 1.05


def _put(cell: Any, value: Any) -> Any:
    if isinstance(value, str):
        cell.value = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", value) or None
        cell.number_format = "@"
        if value:
            cell.data_type = "s"  # openpyxl would take "=1+1" for a formula
    else:
        cell.value = value
    return cell


def add_footers(book: Workbook, text: str) -> None:
    """For print. An ampersand would start a code, and a footer holds 255 characters."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text[-110:])
    for sheet in book:
        sheet.oddFooter.left.text = plain.replace("&", "&&")
        sheet.oddFooter.right.text = "&A, &P/&N"


def save(book: Workbook, path: Path) -> None:
    with replacing(path) as scratch:
        book.save(scratch)
