"""Tables from an .xlsx workbook, with each cell as the spreadsheet shows it.

calamine reads the values, some ten times faster than openpyxl.
"""

import datetime
import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook

from evott.formats.spreadsheets.files.number_formats import formatted
from evott.formats.spreadsheets.files.sheet_markup import (
    SheetMarkup,
    awaits_calculation,
    column_letters,
    formats_by_style,
    hidden_sheets,
    sheet_members,
)
from evott.formats.spreadsheets.header import Line
from evott.formats.spreadsheets.table import Unreadable
from evott.formats.text import read_bytes
from evott.model.errors import InputError
from evott.model.labels import listing

MAX_UNPACKED_BYTES = 200 << 20
MAX_AREA = 20_000_000  # calamine holds every cell of the rectangle around a sheet's values


class Workbook:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.hidden: dict[str, list[str]] = {}  # in words, of each sheet that has been read
        content = read_bytes(path)
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            if sum(member.file_size for member in self._archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB"
                )
            # zipfile stops at a member's stated size, so this also finds one that understates it.
            if member := self._archive.testzip():
                raise InputError(f"{path}: damaged in {member}")
            self._members = sheet_members(self._archive)
            self._hidden_sheets = hidden_sheets(self._archive)
            self._formats = formats_by_style(self._archive)
            self._is_stale = awaits_calculation(self._archive)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    @property
    def sheets(self) -> list[str]:
        return list(self._members)

    def lines(self, name: str) -> Iterator[Line]:
        with self._reading():
            markup = SheetMarkup(
                self._archive.read(self._members[name]), self._formats, self._is_stale
            )
            if markup.rows * markup.columns > MAX_AREA:
                span = f"{markup.rows:,} rows and {markup.columns:,} columns"
                raise InputError(f"{self._path}, sheet {name}: spans {span}; clear its stray cells")
            sheet = self._book.get_sheet_by_name(name)
            values = sheet.to_python(skip_empty_area=False)
            rows = [[v if type(v) is str else _shown(v) for v in row] for row in values]
            for (row, column), code in markup.formats.items():
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = formatted(values[row][column], code) or rows[row][column]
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

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException as error:  # calamine's panics are no Exceptions
            unzipped = isinstance(error, zipfile.BadZipFile)
            cause = "it is password-protected, an old .xls, or no workbook" if unzipped else error
            raise InputError(f"{self._path}: cannot be read as .xlsx: {cause}") from error


def _hidden_parts(markup: SheetMarkup, rows: list[list[str]]) -> list[str]:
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
