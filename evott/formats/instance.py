"""Reading an instance or a timetable in whichever format it has."""

import hashlib
from pathlib import Path

from evott.formats.ctt import read_ctt
from evott.formats.sln import read_sln
from evott.formats.text import unreadable
from evott.formats.tim import read_tim
from evott.model.errors import InputError
from evott.model.problem import Problem, Source
from evott.model.timetable import Timetable

WORKBOOKS = (".xlsx", ".xlsm")
TEXT_TABLES = (".csv", ".tsv")


def read(path: str | Path, *, strict: bool = False) -> Problem:
    """Read a `.tim`, `.ctt` or `.ectt` file, a folder of CSV tables or an `.xlsx` workbook.

    What is not used, or is hidden in a workbook, gets a warning or with `strict` raises InputError.
    """
    return read_with_ignored(Path(path), strict)[0]


def read_with_ignored(path: Path, strict: bool) -> tuple[Problem, list[str]]:
    kind, ignored = path.suffix.lower(), list[str]()
    if path.is_dir() or kind in WORKBOOKS:
        from evott.formats.faculty.reading import read_faculty

        problem, files, ignored = read_faculty(path, strict)
    elif kind in TEXT_TABLES:
        raise InputError(f"{path}: this is one table; give the folder that holds them all")
    elif kind in (".xls", ".ods", ".numbers"):
        raise InputError(f"{path}: save the workbook as .xlsx")
    elif kind in (".ctt", ".ectt"):
        problem, files = read_ctt(path), [path]
    else:
        problem, files = read_tim(path), [path]
    problem.source = Source(instance_name(path), _sha256(files))
    return problem, ignored


def instance_name(path: Path) -> str:
    return path.resolve().name if path.is_dir() else path.stem


def is_table(path: Path) -> bool:
    return path.suffix.lower() in WORKBOOKS + TEXT_TABLES


def read_timetable(
    path: Path, problem: Problem, sections: Path | None = None, otherwise: Timetable | None = None
) -> Timetable:
    """Read a `.sln` file, or a table as `evott export` writes it.

    A table's sections come from that file or its workbook's sheet, or else from `otherwise`.
    """
    if not is_table(path) and not sections:
        return read_sln(path, problem)
    from evott.formats.faculty.timetable.placements import read_placements
    from evott.formats.faculty.timetable.section_lists import has_sections_sheet, read_sections

    if is_table(path):
        slots, rooms = read_placements(path, problem)
    else:
        otherwise = read_sln(path, problem)
        slots, rooms = otherwise.slots, otherwise.rooms
    chosen = otherwise.sections if otherwise else None
    if sections or has_sections_sheet(path):
        return Timetable(slots, rooms, read_sections(sections or path, problem, chosen))
    if chosen is None and len(problem.choices):
        advice = "give --sections FILE, as `evott export --format sections` writes it"
        raise InputError(f"{path}: it does not say who is in which section; {advice}")
    return Timetable(slots, rooms) if chosen is None else Timetable(slots, rooms, chosen)


def _sha256(files: list[Path]) -> str:
    """Of the files' bytes, one file after another."""
    digest = hashlib.sha256()
    for path in files:
        try:
            with open(path, "rb") as file:
                hashlib.file_digest(file, lambda: digest)
        except OSError as error:
            raise unreadable(path, error) from error
    return digest.hexdigest()
