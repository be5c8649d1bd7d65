"""Where tables are kept: the CSV files of a folder, or the sheets of a workbook."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from evott.formats.format import WORKBOOKS
from evott.formats.spreadsheets.files.csv_files import csv_lines
from evott.formats.spreadsheets.files.decoding import decode_all
from evott.formats.spreadsheets.header import Layout, Line
from evott.formats.text import read_bytes, unicode_encoding, unreadable
from evott.model.errors import InputError

MAX_CSV_BYTES = 100 << 20
_TEXT = (".csv", ".tsv", ".txt")
_GLANCE = 200_000


class Folder:
    """`names` has each file's name, and what it is called without its ending.

    A path that is no folder stands for one that has only this file.
    """

    noun, is_separated = "file", True

    def __init__(self, path: Path) -> None:
        self.path, self._folder = path, path if path.is_dir() else path.parent
        try:
            files = sorted(_visible_in(path)) if path.is_dir() else [path]
        except OSError as error:
            raise unreadable(path, error) from error
        self.names = {file.name: file.stem for file in files if file.suffix.lower() in _TEXT}
        self.foreign = [file.name for file in files if file.suffix.lower() in WORKBOOKS]
        self._texts: dict[Path, str] = {}

    def load(self, names: list[str]) -> list[Path]:
        """Together, since files that are not Unicode share their code page."""
        files = [self._folder / name for name in names]
        fresh = {file: read_bytes(file, MAX_CSV_BYTES) for file in files if file not in self._texts}
        self._texts |= decode_all(fresh, "\n".join(self._texts.values()))
        return files

    def source(self, name: str) -> str:
        return str(self._folder / name)

    def lines(self, name: str, layout: Layout) -> Iterator[Line]:
        return csv_lines(self._folder / name, self._texts[self._folder / name], layout)

    def hidden_in(self, name: str) -> list[str]:
        return []

    def glance(self, name: str, layout: Layout) -> Iterator[Line]:
        """The first lines of a file that may be no table at all."""
        with suppress(InputError, OSError), open(self._folder / name, "rb") as file:
            content = file.read(_GLANCE)
            try:
                text = content.decode(unicode_encoding(content))
            except UnicodeDecodeError as error:
                is_cut = error.start > _GLANCE - 4
                text = content.decode(unicode_encoding(content) if is_cut else "cp1252", "replace")
            yield from csv_lines(self._folder / name, text, layout)


class Book:
    noun, is_separated = "sheet", False

    def __init__(self, path: Path) -> None:
        from evott.formats.spreadsheets.files.workbook import Workbook

        self.path, self._book = path, Workbook(path)
        self.names = {name: name for name in self._book.sheets}
        self.foreign: list[str] = []
        self._lines: dict[str, list[Line]] = {}

    def load(self, names: list[str]) -> list[Path]:
        return [self.path]

    def source(self, name: str) -> str:
        return f"{self.path}, sheet {name}"

    def lines(self, name: str, layout: Layout) -> Iterator[Line]:
        if name not in self._lines:
            self._lines[name] = list(self._book.lines(name))
        return iter(self._lines[name])

    def hidden_in(self, name: str) -> list[str]:
        """What a spreadsheet does not show of a sheet whose lines have been read."""
        return self._book.hidden[name]

    def glance(self, name: str, layout: Layout) -> Iterator[Line]:
        try:
            return self.lines(name, layout)
        except InputError as error:
            return iter([(1, [str(error)])])


Container = Folder | Book


def container_at(path: Path) -> Container:
    return Folder(path) if path.is_dir() or path.suffix.lower() in _TEXT else Book(path)


def _visible_in(folder: Path) -> Iterator[Path]:
    return (file for file in folder.iterdir() if not file.name.startswith((".", "~")))
