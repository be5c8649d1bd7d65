"""Tables from an .xlsx, .ods or .xls workbook, with each cell as the spreadsheet shows it.

calamine reads the values, some ten times faster than openpyxl.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from evott.formats.spreadsheets.files.number_formats import formatted
from evott.formats.spreadsheets.files.open_document import DocumentMarkup, markup_by_sheet
from evott.formats.spreadsheets.files.sheet_markup import (
    SheetMarkup,
    awaits_calculation,
    column_letters,
    formats_by_style,
    sheet_members,
)
from evott.formats.spreadsheets.header import Line
from evott.formats.spreadsheets.table import Formatted, Unreadable
from evott.formats.text import read_bytes
from evott.model.errors import InputError
from evott.model.labels import listing

MAX_UNPACKED_BYTES = 200 << 20
MAX_AREA = 20_000_000  # calamine holds every cell of the rectangle around a sheet's values
_OLD_EXCEL = bytes.fromhex("d0cf11e0")  # which a workbook with a password begins with too
Markup = SheetMarkup | DocumentMarkup


class Workbook:
    """Its kind is told by what it holds, since programs that export often give another ending."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.hidden: dict[str, list[str]] = {}  # in words, of each sheet that has been read
        self._members: dict[str, str] = {}  # of an .xlsx
        self._documents: dict[str, DocumentMarkup] = {}  # of an .ods
        content = read_bytes(path)
        with self._reading():
            if not content.startswith(_OLD_EXCEL):
                self._open_archive(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            shown = {
                s.name: s.visible == SheetVisibleEnum.Visible for s in self._book.sheets_metadata
            }
        self.sheets = list(self._members or shown)
        self._hidden_sheets = {name for name, is_shown in shown.items() if not is_shown}

    def lines(self, name: str) -> Iterator[Line]:
        with self._reading():
            markup = self._markup(name)
            self._require_small(name, markup)
            sheet = self._book.get_sheet_by_name(name)
            values = sheet.to_python(skip_empty_area=False)
            rows = [[v if type(v) is str else _shown(v) for v in row] for row in values]
            is_coded = isinstance(markup, SheetMarkup)
            looks = markup.formats if isinstance(markup, SheetMarkup) else markup.shown
            for (row, column), look in looks.items():
                if row < len(rows) and column < len(rows[row]):
                    plain = rows[row][column]
                    text = formatted(values[row][column], look) if is_coded else _as(look, plain)
                    rows[row][column] = text or plain
            for (row, column), cause in markup.unreadable.items():
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = Unreadable(cause)
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                for cells in rows[top + 1 : bottom + 1]:
                    cells[left : left + 1] = rows[top][left : left + 1]
        is_hidden = name in self._hidden_sheets
        self.hidden[name] = ["the sheet"] if is_hidden else _hidden_parts(markup, rows)
        return enumerate(rows, 1)

    def _open_archive(self, content: bytes) -> None:
        path, archive = self._path, zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB"
            )
        # zipfile stops at a member's stated size, so this also finds one that understates it.
        if member := archive.testzip():
            raise InputError(f"{path}: damaged in {member}")
        if "content.xml" in archive.namelist():
            self._documents = markup_by_sheet(archive, MAX_AREA)
            for name, markup in self._documents.items():  # calamine reads them all as it opens
                self._require_small(name, markup)
        else:
            self._archive, self._members = archive, sheet_members(archive)
            self._formats, self._is_stale = formats_by_style(archive), awaits_calculation(archive)

    def _markup(self, name: str) -> Markup:
        """Of an .xls, only the values are known."""
        if not self._members:
            return self._documents.get(name, DocumentMarkup())
        return SheetMarkup(self._archive.read(self._members[name]), self._formats, self._is_stale)

    def _require_small(self, name: str, markup: Markup) -> None:
        if markup.rows * markup.columns > MAX_AREA:
            span = f"{markup.rows:,} rows and {markup.columns:,} columns"
            raise InputError(f"{self._path}, sheet {name}: spans {span}; clear its stray cells")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException as error:  # calamine's panics are no Exceptions
            unzipped = isinstance(error, zipfile.BadZipFile)
            cause = "it is no workbook; open it in a spreadsheet, and save it as .xlsx or .csv"
            raise InputError(
                f"{self._path}: cannot be read as {self._path.suffix.lower() or 'a workbook'}: "
                f"{cause if unzipped else error}"
            ) from error


def _as(shown: str, number: str) -> str | None:
    """A format never rounds here, and adds no thousands marks."""
    found = re.fullmatch(r"(\D*)(\d+)(?:[.,](\d+))?(\D*)", shown)
    if not found or float(f"{found[2]}.{found[3] or 0}") != float(number):
        return None
    text = Formatted(f"{found[1]}{found[2]}{f'.{found[3]}' * bool(found[3])}{found[4]}".strip())
    text.number = number
    return text


def _hidden_parts(markup: Markup, rows: list[list[str]]) -> list[str]:
    """Only those that hold something: people hide the empty rest of a sheet."""
    numbers = [
        str(row) for row in markup.hidden_rows if 0 < row <= len(rows) and any(rows[row - 1])
    ]
    letters = [
        column_letters(column)
        for first, last in markup.hidden_columns
        for column in range(max(first, 1), min(last, markup.columns) + 1)
        if any(any(cells[column - 1 : column]) for cells in rows)
    ]
    parts = (("row", numbers), ("column", letters))
    return [f"{noun}{'s' * (len(own) > 1)} {listing(own)}" for noun, own in parts if own]


def _shown(value: Any) -> str:
    if isinstance(value, str | bool):
        return value if isinstance(value, str) else str(value).upper()
    if isinstance(value, int | float):
        return f"{value:.0f}" if round(value) == value else f"{value:.15g}"
    if isinstance(value, datetime.date) and value.year > 1904:
        advice = "if the spreadsheet made it one, format the column as text"
        return Unreadable(f"the date {value:%Y-%m-%d}; {advice}")
    if not isinstance(value, datetime.timedelta):
        hour, minute, second = (getattr(value, part, 0) for part in ("hour", "minute", "second"))
        value = datetime.timedelta(hours=hour, minutes=minute, seconds=second)
    return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
