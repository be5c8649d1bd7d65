"""The `events` table. Each row is a course, which becomes one event for each of its meetings."""

import warnings
from dataclasses import dataclass, field
from string import digits

from evott.formats.tables.cells import Register, count_in, is_nothing, is_total, items
from evott.formats.tables.faults import nearest, quoted
from evott.formats.tables.rooms_table import Rooms
from evott.formats.tables.table import Table
from evott.formats.tables.week_table import slots_named
from evott.model.errors import InputNote
from evott.model.week import Week

MOST_MEETINGS = 50


@dataclass
class Course:
    meetings: int = 1
    features: set[int] = field(default_factory=set)
    teachers: set[int] = field(default_factory=set)
    unavailable: list[int] = field(default_factory=list)
    after: list[int] = field(default_factory=list)
    pins: list[list[int]] = field(default_factory=list)  # for its first meetings: a slot or a day's
    pin_rooms: list[int] = field(default_factory=list)  # for all its meetings, or for none


def read_courses(
    table: Table, names: Register, teachers: Register, rooms: Rooms, week: Week | None
) -> list[Course]:
    rows: list[tuple[int, list[str]]] = []
    for row, (name, *cells) in table:
        if not name:
            table.fault(row, "event", "it is empty")
        elif is_total(name):
            table.fault(row, "event", f"{quoted(name)} is no event; remove the row")
        elif (number := names.add(name, table, row, "event")) == len(rows):
            rows.append((row, cells))
        elif cells != rows[number][1]:
            table.fault(row, "event", f"{quoted(name)} is also in row {rows[number][0]}")

    courses, equipment = [], list(rooms.feature_names.names)
    for row, (features, teacher, meetings, unavailable, after, pin, pin_room) in rows:
        course = Course(
            meetings=_meetings(meetings, table, row),
            features={_feature(item, equipment, rooms, table, row) for item in items(features)},
            teachers={teachers.add(item, table, row, "teacher") for item in items(teacher)},
            after=names.refer(after, table, row, "after"),
            pin_rooms=rooms.names.refer(pin_room, table, row, "pin_room"),
        )
        if week:
            for item in items(unavailable):
                course.unavailable += slots_named(item, week, table, row, "unavailable")
            course.pins = [slots_named(item, week, table, row, "pin") for item in items(pin)]
        _fit_pins(course, table, row)
        courses.append(course)
    needed = {feature for course in courses for feature in course.features}
    _doubt_features(needed, equipment, rooms, table)
    return courses


def _meetings(cell: str, table: Table, row: int) -> int:
    count = 1 if is_nothing(cell) else count_in(cell)
    if count is None or not 1 <= count <= MOST_MEETINGS:
        table.fault(
            row, "meetings", f"{quoted(cell)} is not a whole number from 1 to {MOST_MEETINGS}"
        )
        return 1
    return count


def _feature(name: str, equipment: list[str], rooms: Rooms, table: Table, row: int) -> int:
    """One that no room has is a slip if it is nearly one that some room has; else a finding."""
    number = rooms.feature_names.add(name.casefold(), table, row, "features")
    if (
        number >= len(equipment)
        and not table.faults.is_full
        and (near := _misspelt(name, equipment))
    ):
        table.fault(row, "features", f"no room has {quoted(name)}; the nearest is {quoted(near)}")
    return number


def _doubt_features(needed: set[int], equipment: list[str], rooms: Rooms, table: Table) -> None:
    """A slip in the rooms' features would quietly cost an event that room."""
    wanted = [name for number, name in enumerate(equipment) if number in needed]
    for number, name in enumerate(equipment):
        if number not in needed and (near := _misspelt(name, wanted)):
            message = f"A room has {quoted(name)}, but {table.source} asks for {quoted(near)}."
            warnings.warn(message, InputNote, stacklevel=1)


def _misspelt(name: str, known: list[str]) -> str | None:
    """`lab1` and `lab2` are alike on purpose."""
    near = nearest(name, known, 0.8)
    return near if near and near.rstrip(digits) != name.casefold().rstrip(digits) else None


def _fit_pins(course: Course, table: Table, row: int) -> None:
    if len(course.pins) > course.meetings:
        table.fault(row, "pin", f"{len(course.pins)} times for {course.meetings} meeting(s)")
    if len(course.pin_rooms) == 1:
        course.pin_rooms *= course.meetings
    elif len(course.pin_rooms) not in (0, course.meetings):
        table.fault(row, "pin_room", "give one room for all meetings, or one for each")
