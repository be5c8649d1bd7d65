"""Opening the tables of a folder or a workbook."""

from pathlib import Path

from evott.formats.tables.csv_files import csv_lines, table_files
from evott.formats.tables.decoding import decode_all
from evott.formats.tables.faults import Faults, nearest
from evott.formats.tables.table import LAYOUTS, Table
from evott.formats.text import read_bytes
from evott.model.errors import InputError

MAX_CSV_BYTES = 100 << 20
REQUIRED, OPTIONAL = ("enrolments", "rooms"), ("events", "week")


def open_tables(path: Path, faults: Faults) -> tuple[dict[str, Table], list[Path]]:
    """A faculty's tables, and the files that they come from. Raises if one cannot be opened."""
    if path.is_dir():
        found, others = table_files(path)
        files = {name: found[name] for name in REQUIRED + OPTIONAL if name in found}
        texts = decode_all({file: read_bytes(file, MAX_CSV_BYTES) for file in files.values()})
        lines = {
            name: (str(file), csv_lines(file, texts[file], LAYOUTS[name]))
            for name, file in files.items()
        }
    else:
        from evott.formats.tables.workbook import Workbook

        book = Workbook(path)
        sheets, others = book.table_sheets()
        lines = {
            name: (f"{path}, sheet {sheets[name]}", book.lines(sheets[name]))
            for name in REQUIRED + OPTIONAL
            if name in sheets
        }
    _report_missing(path, list(lines), others, faults)
    tables = {}
    for name, (source, rows) in lines.items():
        try:
            tables[name] = Table(source, rows, LAYOUTS[name], faults, separated=path.is_dir())
        except InputError as error:
            faults.add(str(error))
    if tables.keys() != {*lines, *REQUIRED}:
        faults.raise_any()
    return tables, list(files.values()) if path.is_dir() else [path]


def open_table(path: Path, name: str, known_names: str, faults: Faults) -> Table:
    """One table: a CSV file, or a workbook's sheet of that name, or else its first."""
    if path.suffix.lower() in (".csv", ".tsv"):
        text = decode_all({path: read_bytes(path, MAX_CSV_BYTES)}, known_names)[path]
        return Table(str(path), csv_lines(path, text, LAYOUTS[name]), LAYOUTS[name], faults, True)
    from evott.formats.tables.workbook import Workbook

    book = Workbook(path)
    sheets, others = book.table_sheets()
    sheet = sheets.get(name) or [*others, *sheets.values()][0]
    return Table(f"{path}, sheet {sheet}", book.lines(sheet), LAYOUTS[name], faults, False)


def _report_missing(path: Path, found: list[str], others: list[str], faults: Faults) -> None:
    for name in REQUIRED + OPTIONAL:
        if name in found:
            continue
        wanted = f"{name}.csv" if path.is_dir() else f"sheet {name!r}"
        near = nearest(name, others, 0.0 if name in REQUIRED else 0.7)
        if near or name in REQUIRED:
            faults.add(
                f"{path}: there is no {wanted}" + (f"; should {near!r} be renamed?" if near else "")
            )
