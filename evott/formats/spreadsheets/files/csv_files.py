"""Tables from CSV files."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from evott.formats.spreadsheets.header import HEADER_WITHIN, Layout, Line, header_among
from evott.model.errors import InputError

SEPARATORS = ",;\t|"


def csv_lines(path: Path, text: str, layout: Layout) -> Iterator[Line]:
    """Split by the separator under which the header makes most sense."""

    def columns_named(separator: str) -> tuple[int, int]:
        top: list[Line] = []
        with suppress(InputError):
            lines = _lines(path, text[:200_000], separator)
            top.extend(islice((line for line in lines if any(line[1])), HEADER_WITHIN))
        index, named = header_among(top, layout)
        return named, len(top[index][1]) if top else 0

    return _lines(path, text, max(SEPARATORS, key=columns_named))


def _lines(path: Path, text: str, separator: str) -> Iterator[Line]:
    """Rows are numbered as a spreadsheet shows them, where a cell may span lines."""
    text = text.rstrip("\x1a\x00").replace("\r\n", "\n").replace("\r", "\n")
    text = (
        re.sub(f'" +(?=[{separator}\n]|$)', '"', text)
        if '" ' in text and _pads_quotes(text, separator)
        else text
    )
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    row = 0
    try:
        for row, cells in enumerate(reader, 1):
            yield row, cells
    except csv.Error as error:
        raise InputError(
            f"{path}, row {row + 1}: a quotation mark is not closed, "
            f"or stands inside a cell ({error})"
        ) from error


def _pads_quotes(text: str, separator: str) -> bool:
    """Is it only spaces after closing quotes that keep the text from being strict CSV?"""
    try:
        for _ in csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True
        ):
            pass
    except csv.Error:
        return True
    return False
