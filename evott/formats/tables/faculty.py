"""From a faculty's tables to a problem."""

import warnings
from pathlib import Path

import numpy as np

from evott.formats.tables.cells import Register
from evott.formats.tables.events_table import Course, read_courses
from evott.formats.tables.faults import Faults, quoted
from evott.formats.tables.rooms_table import Rooms, read_rooms
from evott.formats.tables.sources import open_tables
from evott.formats.tables.table import Table
from evott.formats.tables.week_table import read_week
from evott.model import limits
from evott.model.arrays import BoolArray
from evott.model.errors import InputError, InputNote
from evott.model.labels import listing
from evott.model.names import Names
from evott.model.problem import Problem
from evott.model.week import Week


def read_faculty(path: Path) -> tuple[Problem, list[Path]]:
    """The problem, and the files that it was read from."""
    faults = Faults()
    tables, files = open_tables(path, faults)
    names = Register("event", limits.MAX_EVENTS)
    students = Register("student", limits.MAX_STUDENTS)
    teachers = Register("teacher", limits.MAX_STUDENTS)
    week, rooms = read_week(tables.get("week")), read_rooms(tables["rooms"])
    courses = (
        read_courses(tables["events"], names, teachers, rooms, week) if "events" in tables else []
    )
    enrolled = _read_enrolments(tables["enrolments"], names, students, listed=bool(courses))
    if not enrolled:
        faults.add(f"{tables['enrolments'].source}: it lists no enrolment")
    faults.raise_any()
    assert week

    if empty := [quoted(name) for number, name in enumerate(names.names) if number not in enrolled]:
        warnings.warn(f"{path}: nobody is enrolled in {listing(empty)}.", InputNote, stacklevel=1)
    courses = courses or [Course() for _ in names.names]
    of_events = [
        name
        for name, course in zip(names.names, courses, strict=True)
        for _ in range(course.meetings)
    ]
    labels = (
        of_events,
        rooms.names.names,
        students.names,
        teachers.names,
        rooms.feature_names.names,
    )
    try:
        return _problem(courses, enrolled, rooms, week, Names(*map(tuple, labels))), files
    except InputError as error:
        raise InputError(f"{path}: counting every meeting, {error}") from error


def _read_enrolments(
    table: Table, names: Register, students: Register, listed: bool
) -> dict[int, set[int]]:
    """The students of each course. Where `events` lists the courses, any other name is a fault."""
    enrolled: dict[int, set[int]] = {}
    for row, (student, event) in table:
        if not student or not event:
            if student or event:
                table.fault(row, "event" if student else "student", "it is empty")
            continue
        number = students.add(student, table, row, "student")
        courses = (
            names.refer(event, table, row, "event")
            if listed
            else [names.add(event, table, row, "event")]
        )
        if not courses and names.find(event) is None:
            names.report_unknown(event, table, row, "event")
        for course in courses:
            enrolled.setdefault(course, set()).add(number)
    return enrolled


def _problem(
    courses: list[Course], enrolled: dict[int, set[int]], rooms: Rooms, week: Week, names: Names
) -> Problem:
    events = len(names.events)
    firsts = np.cumsum([0, *(course.meetings for course in courses)])
    _require_within_limits(courses, enrolled, events)
    available = np.ones((events, week.n_slots), bool)
    pinned_slots, pinned_rooms = np.full(events, -1), np.full(events, -1)
    enrolments, teaching, precedences = [], [], []
    for number, course in enumerate(courses):
        for meeting, event in enumerate(range(firsts[number], firsts[number + 1])):
            enrolments += [(event, student) for student in enrolled.get(number, ())]
            teaching += [(event, teacher) for teacher in course.teachers]
            precedences += [
                (e, event) for other in course.after for e in range(*firsts[other : other + 2])
            ]
            available[event, course.unavailable] = False
            if course.pin_rooms:
                pinned_rooms[event] = course.pin_rooms[meeting]
            pin = course.pins[meeting] if meeting < len(course.pins) else []
            if len(pin) == 1:
                pinned_slots[event] = pin[0]
            elif pin:
                available[event] &= np.isin(np.arange(week.n_slots), pin)
    course_of = np.repeat(np.arange(len(courses)), np.diff(firsts))
    return Problem(
        n_events=events,
        n_students=len(names.students),
        enrolments=enrolments,
        seats=rooms.seats,
        week=week,
        room_features=_flags(rooms.features, len(names.features)),
        event_features=_flags([course.features for course in courses], len(names.features))[
            course_of
        ],
        available=available,
        precedences=precedences,
        teaching=teaching,
        courses=course_of,
        pinned_slots=pinned_slots,
        pinned_rooms=pinned_rooms,
        names=names,
    )


def _require_within_limits(
    courses: list[Course], enrolled: dict[int, set[int]], events: int
) -> None:
    places = sum(courses[course].meetings * len(students) for course, students in enrolled.items())
    orders = sum(
        course.meetings * courses[other].meetings for course in courses for other in course.after
    )
    for what, count, most in (
        ("events", events, limits.MAX_EVENTS),
        ("enrolments", places, limits.MAX_ENROLMENTS),
        ("precedences", orders, limits.MAX_ENROLMENTS),
    ):
        if count > most:
            raise InputError(f"there are {count:,} {what}, over the limit of {most:,}")


def _flags(rows: list[set[int]], columns: int) -> BoolArray:
    flags = np.zeros((len(rows), columns), bool)
    for row, members in enumerate(rows):
        flags[row, list(members)] = True
    return flags
