"""The formats, and reading and writing in whichever of them a file or a problem has."""

import hashlib
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

from evott.formats.atomic import write_text
from evott.formats.format import TEXT_TABLES, WORKBOOKS, Format
from evott.formats.text import read_text, unreadable
from evott.model.errors import InputError
from evott.model.problem import Problem, Source
from evott.model.timetable import Timetable

# By name, the module that has each as its `FORMAT`. A command imports only as many as it must ask.
FORMATS = {
    "tim": "evott.formats.tim",
    "ctt": "evott.formats.ctt.format",
    "itc2019": "evott.formats.itc2019.format",
    "tables": "evott.formats.faculty.format",
}
_FALLBACK = "tim"  # for a file that no format recognises


def format_named(name: str) -> Format:
    found: Format = import_module(FORMATS[name]).FORMAT
    return found


def format_of(problem: Problem) -> Format:
    return format_named(problem.conventions.format)


def instance_suffixes() -> list[str]:
    return [suffix for name in FORMATS for suffix in format_named(name).suffixes]


def read(path: str | Path, *, strict: bool = False, headings: str | Path | None = None) -> Problem:
    """Read a `.tim`, `.ctt`, `.ectt` or `.xml` file, a folder of tables, a workbook or an export.

    What is not used, or is hidden in a workbook, gets a warning or with `strict` raises InputError.
    `headings` is a table that says what the headings of the others mean.
    """
    return read_with_ignored(Path(path), strict, Path(headings) if headings else None)[0]


def format_at(path: Path) -> Format:
    own = next((f for f in map(format_named, FORMATS) if f.recognises(path)), None)
    return own or format_named(_FALLBACK)


def read_with_ignored(
    path: Path, strict: bool, headings: Path | None = None
) -> tuple[Problem, list[str]]:
    own = format_at(path)
    problem, files, ignored = (
        own.read_under(headings, path, strict) if headings else own.read(path, strict)
    )
    # Conventions that the data imply stay undeclared, so that they follow `Problem.replaced`.
    if problem.conventions != own.conventions:
        problem.declared = own.conventions
    problem.source = Source(instance_name(path), _sha256(files))
    return problem, list(ignored)


def instance_name(path: Path) -> str:
    return path.resolve().name if path.is_dir() else path.stem


def read_solution(path: Path, problem: Problem) -> Timetable:
    return format_of(problem).parse_solution(read_text(path), problem, str(path))


def solution_text(timetable: Timetable, problem: Problem, cpu_seconds: float | None = None) -> str:
    own = format_of(problem)
    text = own.solution_text(timetable, problem)
    return text if cpu_seconds is None else own.with_runtime(text, cpu_seconds)


def write_solution(
    path: Path, timetable: Timetable, problem: Problem, cpu_seconds: float | None = None
) -> None:
    write_text(path, solution_text(timetable, problem, cpu_seconds))


def is_table(path: Path) -> bool:
    return path.suffix.lower() in WORKBOOKS + TEXT_TABLES


def holds_export(path: Path, problem: Problem) -> bool:
    """Whether it is a registry's export, or has one among its tables."""
    if not (path.is_dir() or is_table(path)):
        return False
    from evott.formats.faculty.timetable import present

    return present.holds_export(path, problem)


def read_timetable(
    path: Path, problem: Problem, sections: Path | None = None, otherwise: Timetable | None = None
) -> Timetable:
    """Read a solution in the problem's format, an exported table, or a registry's export.

    A table's sections come from that file or its workbook's sheet, or else from `otherwise`.
    """
    is_tabled = is_table(path) or (path.is_dir() and holds_export(path, problem))
    if not is_tabled and not sections:
        return read_solution(path, problem)
    from evott.formats.faculty.timetable.placements import read_placements
    from evott.formats.faculty.timetable.section_lists import has_sections_sheet, read_sections

    if is_tabled:
        slots, rooms = read_placements(path, problem)
    else:
        otherwise = read_solution(path, problem)
        slots, rooms = otherwise.slots, otherwise.rooms
    chosen = otherwise.sections if otherwise else None
    if sections or has_sections_sheet(path):
        return Timetable(slots, rooms, read_sections(sections or path, problem, chosen))
    if chosen is None and len(problem.choices):
        advice = "give --sections FILE, as `evott export --format sections` writes it"
        raise InputError(f"{path}: it does not say who is in which section; {advice}")
    return Timetable(slots, rooms) if chosen is None else Timetable(slots, rooms, chosen)


def _sha256(files: Iterable[Path]) -> str:
    """Of the files' bytes, one file after another."""
    digest = hashlib.sha256()
    for path in files:
        try:
            with open(path, "rb") as file:
                hashlib.file_digest(file, lambda: digest)
        except OSError as error:
            raise unreadable(path, error) from error
    return digest.hexdigest()
