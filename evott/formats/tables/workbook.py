"""Tables from an .xlsx workbook, with each cell as the spreadsheet shows it."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.escape import unescape

from evott.formats.tables.table import Line, Unreadable, table_called
from evott.formats.text import read_bytes
from evott.model.errors import InputError

MAX_UNPACKED_BYTES = 200 << 20
MAX_ROWS = 1 << 20  # a sheet's own limit
MAX_COLUMNS = 256
_PADDED = re.compile(r"(0+)(?:\.(0+))?")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_NEVER_CALCULATED = re.compile(rb'<c r="([A-Z]+\d+)"[^>]*><f[ >][^<]*</f>(?:<v ?/>|<v></v>)?</c>')


class Workbook:
    def __init__(self, path: Path) -> None:
        self._path = path
        content = io.BytesIO(read_bytes(path))
        with self._reading():
            self._archive = zipfile.ZipFile(content)
            # zipfile stops at the stated size, so a member cannot unpack to more than it says.
            if sum(member.file_size for member in self._archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB"
                )
            self._book = openpyxl.load_workbook(
                content, read_only=True, data_only=True, keep_links=False
            )

    def table_sheets(self) -> tuple[dict[str, str], list[str]]:
        """The sheet of each table that the workbook has, and the names of its other sheets."""
        found: dict[str, str] = {}
        for name in (sheet.title for sheet in self._book.worksheets):
            if (table := table_called(name)) and found.setdefault(table, name) != name:
                raise InputError(
                    f"{self._path}: both sheets {found[table]!r} and {name!r} hold the {table}"
                )
        return found, [name for name in self._book.sheetnames if name not in found.values()]

    def lines(self, name: str) -> Iterator[Line]:
        with self._reading():
            sheet = self._book[name]
            sheet.reset_dimensions()  # many programs state them wrongly
            markup = self._archive.read(sheet._worksheet_path)
            merged, uncalculated = _merged_downwards(markup), _uncalculated(markup)
            above: list[str] = []
            for row, cells in enumerate(sheet.iter_rows(), 1):
                if row > MAX_ROWS:
                    raise InputError(f"{self._path}, sheet {name}: more than {MAX_ROWS:,} rows")
                texts = [_shown(cell) for cell in cells[:MAX_COLUMNS]]
                for column in merged.get(row, ()):
                    texts += [""] * (column + 1 - len(texts))
                    texts[column] = above[column] if column < len(above) else ""
                for column in uncalculated.get(row, ()):
                    texts[column] = Unreadable(
                        "a formula that was never calculated; save it from a spreadsheet program"
                    )
                above = texts
                yield row, texts

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            warnings.filterwarnings("ignore", module="openpyxl")  # of features that we do not read
            yield
        except InputError:
            raise
        except Exception as error:  # openpyxl lets through whatever its parsers raise
            cause = (
                "it is password-protected, an old .xls, or no workbook"
                if isinstance(error, zipfile.BadZipFile)
                else error
            )
            raise InputError(f"{self._path}: cannot be read as .xlsx: {cause}") from error


def _merged_downwards(markup: bytes) -> dict[int, list[int]]:
    """For each row, the columns that go on from the row above."""
    columns: dict[int, list[int]] = {}
    for span in _MERGED.findall(markup):
        left, top, _, bottom = range_boundaries(span.decode())
        for row in range(top + 1, min(bottom, top + 10_000) + 1) if left <= MAX_COLUMNS else ():
            columns.setdefault(row, []).append(left - 1)
    return columns


def _uncalculated(markup: bytes) -> dict[int, list[int]]:
    columns: dict[int, list[int]] = {}
    for match in _NEVER_CALCULATED.finditer(markup) if b"</f>" in markup else ():
        column, row, _, _ = range_boundaries(match[1].decode())
        if column <= MAX_COLUMNS and b't="str"' not in match[0]:  # that one gave an empty text
            columns.setdefault(row, []).append(column - 1)
    return columns


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        if cell.data_type == "e":
            return Unreadable(f"the error {value}")
        return str(unescape(value)).replace("\r\n", "\n") if "_x" in value else value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value, cell.number_format)
    if isinstance(value, datetime.datetime) and value.year > 1904:
        return Unreadable(
            f"the date {value:%Y-%m-%d}; if the spreadsheet made it one, format the column as text"
        )
    if not isinstance(value, datetime.timedelta):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))


def _number(value: float, number_format: str) -> str:
    """17 under the format 00000 is 00017, and 1.1 under 0.00 is 1.10."""
    padded = _PADDED.fullmatch(number_format or "")
    if padded and round(value, decimals := len(padded[2] or "")) == value:
        return f"{value:0{len(padded[0])}.{decimals}f}"
    return str(int(value)) if value == int(value) else f"{value:.15g}"
