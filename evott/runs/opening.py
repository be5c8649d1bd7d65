"""A timetable that a user hands over, with the problem by which it is judged."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from evott.changes.history import revised
from evott.changes.named import NamedTimetable
from evott.changes.succession import at_least
from evott.formats.registry import holds_export, is_table, read_timetable
from evott.formats.stored_problem import problem_digest
from evott.model.checker import require_in_range
from evott.model.edition import Edition
from evott.model.errors import InputError, InputNote
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.runs.folder import RunFolder
from evott.runs.keep import read_keep, uid_origin
from evott.runs.result import Result, Start


class Opened(NamedTuple):
    named: NamedTimetable
    run: RunFolder | None = None  # whose best it is, under that run's own problem
    as_handed_out: Edition | None = None  # where that is not the one that `named` makes

    @property
    def edition(self) -> Edition:
        return self.as_handed_out or self.named.edition


def run_at(source: Start) -> RunFolder | None:
    """A run folder, which its best timetable's file also stands for."""
    if not isinstance(source, str | Path):
        return None
    path = Path(source)
    folder = RunFolder(path if path.is_dir() else path.parent)
    return folder if (path.is_dir() or path == folder.best) and folder.record.is_file() else None


def open_timetable(
    source: Start,
    problem: Problem | None,
    sections: Path | None = None,
    beside: Opened | None = None,
) -> Opened:
    """Without a problem, it has its own or else is an edit of the one `beside` it."""
    if own := _with_own_problem(source):
        if problem and problem_digest(problem) != problem_digest(own.named.problem):
            return _fitted(source, problem, sections)
        if problem:  # which may have the functions of costs that a run has only by name
            own = Opened(NamedTimetable(problem, own.named.timetable), None, own.edition)
        return edited(own, None, sections) if sections else own
    source = source.timetable if isinstance(source, Result) else source
    if not isinstance(source, Timetable | str | Path):
        kind = type(source).__name__
        raise InputError(f"a timetable is a Timetable, a Result or a path, not a {kind}")
    problem = problem or (beside.named.problem if beside else None)
    if not isinstance(source, Timetable) and not (
        Path(source).is_file() or (problem and holds_export(Path(source), problem))
    ):
        cause = "it is no run folder" if Path(source).is_dir() else "there is no such file or run"
        raise InputError(f"{source}: {cause}")
    if not problem:
        if isinstance(source, Timetable):
            raise InputError("a Timetable needs its problem; give that too, or give the Result")
        raise InputError(f"{source}: a timetable does not hold its rules; add --instance")
    if isinstance(source, Timetable):
        require_in_range(problem, source)
        return Opened(NamedTimetable(problem, source))
    if beside and beside.named.problem is problem:
        return edited(beside, Path(source), sections)
    return Opened(NamedTimetable(problem, read_timetable(Path(source), problem, sections)))


def open_pair(
    before: Start, after: Start, problem: Problem | None, sections: Sequence[Path] = ()
) -> tuple[Opened, Opened]:
    """`sections` belong to those that are no runs, in order."""
    given = iter(sections)
    old, new = (None if _has_own_problem(one) else next(given, None) for one in (before, after))
    if unused := next(given, None):
        raise InputError(f"{unused}: there is no table left that these sections could belong to")
    later = open_timetable(after, problem) if _has_own_problem(after) else None
    try:
        first = open_timetable(before, problem, old, later)
    except InputError:
        # An earlier table may name events, rooms and times that have gone since.
        rules = problem or (later.named.problem if later else None)
        if not (rules and isinstance(before, str | Path) and is_table(Path(before))):
            raise
        first = _fitted(before, rules, old)
    return first, later or open_timetable(after, problem, new, first)


def _has_own_problem(source: Start) -> bool:
    return isinstance(source, Result) or run_at(source) is not None


def _with_own_problem(source: Start) -> Opened | None:
    if isinstance(source, Result) and source.problem:
        return Opened(NamedTimetable(source.problem, source.timetable))
    if not (folder := run_at(source)):
        return None
    problem = folder.read_problem()
    return Opened(NamedTimetable(problem, folder.read_best(problem), uid_origin(folder)), folder)


def _fitted(source: Start, problem: Problem, sections: Path | None) -> Opened:
    name = source if isinstance(source, str | Path) else "The timetable"
    note = f"{name} is of other tables, and is judged as far as its names fit these."
    kept, timetable = read_keep(source, problem, sections)
    warnings.warn(note, InputNote, stacklevel=5)
    return Opened(NamedTimetable(kept, timetable), None, kept.earlier)


def edited(own: Opened, table: Path | None, sections: Path | None) -> Opened:
    """What neither file gives stays as it is."""
    problem, placed = own.named.problem, own.named.timetable
    if table:
        placed = read_timetable(table, problem, sections, placed)
    elif sections:
        from evott.formats.faculty.timetable.section_lists import read_sections

        placed = replace(placed, sections=read_sections(sections, problem, placed.sections))
    named = NamedTimetable(problem, placed)
    return Opened(named, None, edition_after(own.edition, named, table))


def edition_after(earlier: Edition, edited: NamedTimetable, table: Path | None) -> Edition:
    """The table's calendar ids may tell of edits in between."""
    edition, rows = revised(earlier, edited.edition, edited.people), []
    if table and is_table(table):
        from evott.formats.faculty.timetable.earlier import read_entries

        rows = read_entries(table, edited.problem)
    sequences = {entry.identity: entry.sequence for entry in rows}
    return replace(edition, entries=at_least(edition.entries, sequences))
