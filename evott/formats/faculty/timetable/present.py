"""The timetable that a registry's export holds."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from evott.formats.faculty.flat.export import Export
from evott.formats.faculty.flat.layout import EXPORT
from evott.formats.faculty.schema import SCHEMA
from evott.formats.faculty.timetable.known_names import KnownNames
from evott.formats.faculty.values.day_spellings import WEEKDAYS
from evott.formats.spreadsheets.collector import without_collecting
from evott.formats.spreadsheets.faults import Faults
from evott.formats.spreadsheets.finding import Finder
from evott.formats.spreadsheets.gathering import opened
from evott.formats.spreadsheets.header import Layout, columns_in
from evott.formats.spreadsheets.headings import overridden, read_headings
from evott.formats.spreadsheets.spelling import named_by
from evott.formats.spreadsheets.table import Table
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.week import minutes_of
from evott.model.weekdays import labelled, weekdays_of


def holds_export(path: Path, problem: Problem) -> bool:
    with suppress(InputError):
        return (problem.tabled.present_at(path) or _found(path, problem)) is not None
    return False


@without_collecting()
def present_table(
    path: Path, problem: Problem, known: KnownNames, faults: Faults, layout: Layout
) -> Table | None:
    """With a row for each meeting, as evott would write it. None where the path has no export."""
    if present := problem.tabled.present_at(path):
        return Table(present.source, present.lines, layout, faults, False)
    if not (found := _found(path, problem)):
        return None
    finder, names = found
    if not (path.is_dir() or problem.week.patterns or _is_foreign(finder, names[0], layout)):
        return None
    finder.container.load(names)
    table, days = opened(finder, EXPORT, names), labelled(problem.week).day_names
    export = Export(table, days if None in weekdays_of(days) else WEEKDAYS, needs_rooms=False)
    finder.faults.raise_any()
    table.faults = faults  # its other notes are on what a timetable does not need
    table.report_guesses()
    present = export.present(lambda n: known.events.find(n) is not None, partial(_as_held, problem))
    return Table(present.source, present.lines, layout, faults, False)


def _as_held(problem: Problem, end: int) -> int:
    """Where meetings fill their periods, a class that ended ten minutes earlier is the same."""
    if problem.week.patterns or problem.minutes.any():
        return end
    periods = (map(minutes_of, times) for times in labelled(problem.week).times)
    return min((last for first, last in periods if first < end <= last), default=end)


def _found(path: Path, problem: Problem) -> tuple[Finder, list[str]] | None:
    """It is read under the instance's headings, and those that lie beside it."""
    headings, beside = (
        problem.tabled.headings,
        path.with_name("headings.csv") if path.name else path,
    )
    if path.is_file() and beside.is_file() and beside != path:
        with suppress(InputError):
            headings = tuple(overridden(headings, read_headings(beside, SCHEMA, Faults())))
    finder = Finder(path, SCHEMA, Faults(), headings)
    if not path.is_dir() and (own := named_by("timetable", finder.container.names)):
        names = [own]
    else:
        names = finder.choose().get(EXPORT, [])
    if not names or not finder.fits(names[0], EXPORT):
        return None
    header = finder.header(names[0], EXPORT)
    is_ours = named_by("event", header) and not {"meeting", "calendar_id"}.isdisjoint(header)
    return None if is_ours else (finder, names)


def _is_foreign(finder: Finder, name: str, layout: Layout) -> bool:
    """Whether it is more, or other, than a row for each meeting with a name, a day and a start."""
    header = finder.header(name, EXPORT)
    columns = columns_in(header, finder.layouts[EXPORT])
    return (
        not columns_in(header, layout).keys() >= set(layout.required)
        or not columns.keys().isdisjoint(("number", "status", "crn"))
        or ("student" in columns and "students" not in header)
        or bool(finder.glossary.joins_in(header))
    )
