"""A faculty's tables, in a folder or a workbook, or a registry's export, as a format."""

from pathlib import Path

from evott.formats.format import TEXT_TABLES, WORKBOOKS, Format, Instance
from evott.formats.sln import parse_sln, sln_text
from evott.model.conventions import NAMED
from evott.model.errors import InputError

_UNREADABLE = ".numbers"


class Tables(Format):
    conventions, suffixes = NAMED, WORKBOOKS
    parse_solution = staticmethod(parse_sln)
    solution_text = staticmethod(sln_text)

    def recognises(self, path: Path) -> bool:
        return path.is_dir() or path.suffix.lower() in (*WORKBOOKS, *TEXT_TABLES, _UNREADABLE)

    def read(self, path: Path, strict: bool) -> Instance:
        return self.read_under(None, path, strict)

    def read_under(self, headings: Path | None, path: Path, strict: bool) -> Instance:
        if not path.is_dir() and path.suffix.lower() == _UNREADABLE:
            raise InputError(f"{path}: save the workbook as .xlsx")
        # Opening a run needs only the solutions, and so none of the tables' readers.
        from evott.formats.faculty.reading import read_faculty

        return read_faculty(path, strict, headings)


FORMAT = Tables()
