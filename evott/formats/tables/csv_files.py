"""Tables from CSV files."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from evott.formats.tables.table import HEADER_WITHIN, Layout, Line, header_among, table_called
from evott.formats.text import unreadable
from evott.model.errors import InputError

SUFFIXES = (".csv", ".tsv", ".txt")
SEPARATORS = ",;\t|"


def table_files(folder: Path) -> tuple[dict[str, Path], list[str]]:
    """The file of each table that the folder has, and the names of its other CSV files."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise unreadable(folder, error) from error
    found: dict[str, Path] = {}
    others = []
    for path in paths:
        if path.suffix.lower() not in SUFFIXES or path.name.startswith((".", "~")):
            continue
        if (table := table_called(path.stem)) is None:
            others.append(path.stem)
        elif found.setdefault(table, path) != path:
            raise InputError(f"{folder}: both {found[table].name} and {path.name} hold the {table}")
    return found, others


def csv_lines(path: Path, text: str, layout: Layout) -> Iterator[Line]:
    """Split by the separator under which the header makes most sense."""

    def columns_named(separator: str) -> tuple[int, int]:
        top: list[Line] = []
        with suppress(InputError):
            lines = _lines(path, text[:200_000], separator)
            top.extend(islice((line for line in lines if any(line[1])), HEADER_WITHIN))
        index, named = header_among(top, layout)
        return named, len(top[index][1]) if named else 0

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
