"""The earlier timetable that a run is to keep, from whatever the user hands over."""

import warnings
from pathlib import Path

from evott.changes.matching import match_earlier
from evott.changes.named import NamedTimetable
from evott.changes.succession import succeeding
from evott.formats.registry import holds_export, is_table, read_timetable
from evott.model.checker import require_in_range
from evott.model.edition import ANY_STUDENT, Edition
from evott.model.errors import InputError, InputNote
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.runs.folder import RunFolder
from evott.runs.result import Result, Start
from evott.search.faculty.first_sections import with_first_sections


def read_keep(
    keep: Start, problem: Problem, sections: Path | None = None
) -> tuple[Problem, Timetable]:
    """The problem of keeping that timetable, and the timetable as far as it fits the problem."""
    if isinstance(keep, Result) and keep.run and RunFolder(keep.run).record.is_file():
        keep = keep.run
    where = str(keep) if isinstance(keep, str | Path) else "keep"
    earlier = _edition(keep, problem, where)
    if sections := sections or _own_sections(keep):
        earlier = _with_sections(earlier, sections, problem)
    if (kept := match_earlier(problem, earlier)) is None:
        theirs = earlier.entries[0].event
        raise InputError(f"{where}: none of its events, such as {theirs!r}, is in this instance")
    for note in kept.notes:
        warnings.warn(note, InputNote, stacklevel=3)
    return kept.problem, with_first_sections(kept.problem, kept.matched)


def uid_origin(folder: RunFolder) -> str:
    """What the release that began the run put into its calendars' UIDs."""
    record = folder.read_record()
    first = next(iter(record.get("earlier", ())), record)
    facts = record["instance"]
    return str(facts["name"] if first.get("search_version") == 1 else facts.get("mark", ""))


def _holds_tables(path: Path, problem: Problem) -> bool:
    """Whether it is a table, or a folder with a registry's export, rather than a run."""
    if not path.is_dir():
        return is_table(path)
    return not RunFolder(path).record.is_file() and holds_export(path, problem)


def _own_sections(keep: Start) -> Path | None:
    """An exported workbook has them on a sheet."""
    if not (isinstance(keep, str | Path) and is_table(Path(keep))):
        return None
    from evott.formats.faculty.timetable.section_lists import has_sections_sheet

    return Path(keep) if has_sections_sheet(Path(keep)) else None


def _with_sections(earlier: Edition, sections: Path, problem: Problem) -> Edition:
    from evott.formats.faculty.timetable.earlier import with_sections

    edited = with_sections(earlier, sections, problem)
    # A run's own sections may have gone out in calendars before they were edited.
    return edited if ANY_STUDENT in earlier.held else succeeding(earlier, edited)


def _edition(keep: Start, problem: Problem, where: str) -> Edition:
    if isinstance(keep, Result):
        return NamedTimetable(keep.problem or problem, keep.timetable).edition
    if isinstance(keep, Timetable):
        try:
            require_in_range(problem, keep)
        except InputError as error:
            advice = "to match events by name, give the Result or its run"
            raise InputError(f"{where}: {error}; {advice}") from error
        return NamedTimetable(problem, keep).edition
    if not isinstance(keep, str | Path):
        raise InputError(
            f"keep must be a Timetable, a Result or a path, not a {type(keep).__name__}"
        )
    path = Path(keep)
    if _holds_tables(path, problem):
        from evott.formats.faculty.timetable.earlier import read_earlier_table

        return read_earlier_table(path, problem)
    folder = RunFolder(path if path.is_dir() else path.parent)
    if path.is_dir() or (path == folder.best and folder.record.is_file()):
        theirs = folder.read_problem()
        return NamedTimetable(theirs, folder.read_best(theirs), uid_origin(folder)).edition
    if not problem.conventions.is_benchmark:
        warnings.warn(f"{where} has no names, so events go by number.", InputNote, stacklevel=4)
    return NamedTimetable(problem, read_timetable(path, problem)).edition
