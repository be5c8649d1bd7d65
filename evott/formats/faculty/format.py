"""A faculty's tables, in a folder or a workbook, as a format."""

from pathlib import Path

from evott.formats.format import TEXT_TABLES, WORKBOOKS, Format, Instance
from evott.formats.sln import parse_sln, sln_text
from evott.model.conventions import NAMED
from evott.model.errors import InputError

_REFUSALS = {
    **dict.fromkeys(TEXT_TABLES, "this is one table; give the folder that holds them all"),
    **dict.fromkeys((".xls", ".ods", ".numbers"), "save the workbook as .xlsx"),
}


class Tables(Format):
    conventions, suffixes = NAMED, WORKBOOKS
    parse_solution = staticmethod(parse_sln)
    solution_text = staticmethod(sln_text)

    def recognises(self, path: Path) -> bool:
        return path.is_dir() or path.suffix.lower() in (*self.suffixes, *_REFUSALS)

    def read(self, path: Path, strict: bool) -> Instance:
        if not path.is_dir() and (refusal := _REFUSALS.get(path.suffix.lower())):
            raise InputError(f"{path}: {refusal}")
        # Opening a run needs only the solutions, and so none of the tables' readers.
        from evott.formats.faculty.reading import read_faculty

        return Instance(*read_faculty(path, strict))


FORMAT = Tables()
