"""A timetable's table, with one row for each of the problem's meetings."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from evott.formats.faculty.timetable.known_names import KnownNames
from evott.formats.faculty.timetable.present import present_table
from evott.formats.faculty.values.day_spellings import DaySpellings
from evott.formats.faculty.vocabulary import VOCABULARY
from evott.formats.spreadsheets.cells import time_in
from evott.formats.spreadsheets.faults import Faults
from evott.formats.spreadsheets.formulas import unguarded
from evott.formats.spreadsheets.header import Layout, Line
from evott.formats.spreadsheets.opening import open_table
from evott.formats.spreadsheets.table import Place, Table
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.similarity import day_among
from evott.model.weekdays import labelled

LAYOUT = Layout(
    ("event", "day", "start", "room"),
    ("section", "meeting", "end"),
    "timetable",
    vocabulary=VOCABULARY,
)
_EVENT, _DAY, _START, _ROOM, _SECTION, _MEETING = range(6)


def open_timetable(
    path: Path, problem: Problem, known: KnownNames, faults: Faults, layout: Layout = LAYOUT
) -> tuple[Table, list[Line]]:
    """On a grid a row has one day, and on patterns all the days of its pattern."""
    table = present_table(path, problem, known, faults, layout)
    if table is None and path.is_dir():
        raise InputError(f"{path}: none of its tables says when and where the classes meet")
    table = table or open_table(path, "timetable", known.text, faults, layout)
    lines, names = list(table), labelled(problem.week).day_names
    spellings = DaySpellings((unguarded(cells[_DAY]) for _, cells in lines), names)

    def days_at(row: int, cell: str) -> list[str]:
        """A cell that is not understood stays, for whoever reads it to say so."""
        if day_among(cell, names) or not spellings.are_days(cell):
            return [cell]
        days = spellings.days_at(cell, Place(table, row, "day"))
        return [name for day, name in enumerate(names) if days >> day & 1] or [cell]

    days = [days_at(row, cells[_DAY]) for row, cells in lines]
    if problem.week.patterns:
        return table, list(_joined(lines, days, known, names))
    return table, list(_parted(lines, days))


def _parted(lines: list[Line], days: list[list[str]]) -> Iterator[Line]:
    """A row that has its meeting's number is one meeting, whatever its day says."""
    for (row, cells), own in zip(lines, days, strict=True):
        for day in [cells[_DAY]] if cells[_MEETING] else own:
            yield row, [cells[_EVENT], day, *cells[_START:]]


def _joined(
    lines: list[Line], days: list[list[str]], known: KnownNames, names: tuple[str, ...]
) -> Iterator[Line]:
    """Where an event has more rows than meetings, those of one start and room are one pattern."""
    courses = [_course(cells, known) for _, cells in lines]
    counts, held = Counter(courses), dict[object, tuple[Line, list[str]]]()
    for number, (line, own, course) in enumerate(zip(lines, days, courses, strict=True)):
        cells = line[1]
        has_spares = counts[course] > len(known.meetings.get(course, lines)) and cells[_DAY]
        alike = (course, time_in(cells[_START]), cells[_ROOM]) if has_spares else number
        if alike in held and not set(own).isdisjoint(held[alike][1]):
            alike = number
        first, together = held.setdefault(alike, (line, []))
        together += own
        if first is not line:
            first[1][_MEETING] = ""
    for (row, cells), own in held.values():
        spelt = {day_among(day, names) or day for day in own}
        in_order = [name for name in names if name in spelt] + sorted(spelt.difference(names))
        yield row, [cells[_EVENT], " ".join(in_order), *cells[_START:]]


def _course(cells: list[str], known: KnownNames) -> tuple[str, str]:
    event = known.spelling(cells[_EVENT], known.events)
    return event, known.section(event, cells[_SECTION]) or ""
