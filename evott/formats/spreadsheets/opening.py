"""Opening one table."""

from pathlib import Path

from evott.formats.format import TEXT_TABLES
from evott.formats.spreadsheets.faults import Faults
from evott.formats.spreadsheets.files.containers import MAX_CSV_BYTES, Book, Container
from evott.formats.spreadsheets.files.csv_files import csv_lines
from evott.formats.spreadsheets.files.decoding import decode_all
from evott.formats.spreadsheets.header import Layout
from evott.formats.spreadsheets.spelling import named_by
from evott.formats.spreadsheets.table import Table
from evott.formats.text import read_bytes


def open_table(path: Path, name: str, known_names: str, faults: Faults, layout: Layout) -> Table:
    """One table: a CSV file, or a workbook's sheet of that name, or else its first."""
    if path.suffix.lower() in TEXT_TABLES:
        text = decode_all({path: read_bytes(path, MAX_CSV_BYTES)}, known_names)[path]
        return Table(str(path), csv_lines(path, text, layout), layout, faults, True)
    book = Book(path)
    unknown = (sheet for sheet in book.names if not layout.vocabulary.table_called(sheet))
    sheet = named_by(name, book.names) or next(unknown, next(iter(book.names)))
    return table_in(book, sheet, layout, faults)


def table_in(container: Container, name: str, layout: Layout, faults: Faults) -> Table:
    """What is hidden may be a filter's doing or may be meant as deleted, so it is read and said."""
    source, lines = container.source(name), container.lines(name, layout)
    if hidden := container.hidden_in(name):
        faults.unseen.append(
            f"{source}: what is hidden counts too, namely {'; '.join(hidden)}. Unhide or delete it"
        )
    return Table(source, lines, layout, faults, container.is_separated)
