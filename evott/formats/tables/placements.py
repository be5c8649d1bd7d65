"""Reading back the timetable as `evott export` writes it, after any editing by hand."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from evott.formats.formulas import unguarded
from evott.formats.tables.cells import Register, count_in, time_in
from evott.formats.tables.faults import Faults, quoted
from evott.formats.tables.sources import open_table
from evott.formats.tables.table import Table
from evott.formats.tables.week_table import slots_named
from evott.model.labels import names_of
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable
from evott.model.week import Week
from evott.model.weekdays import labelled


def read_placements(path: Path, problem: Problem) -> Timetable:
    """An event with no row, or with no day, start and room, is unplaced."""
    faults, names, week = Faults(), names_of(problem), labelled(problem.week)
    table = open_table(path, "timetable", "\n".join(names.events + names.rooms), faults)
    meetings = defaultdict(list)
    for event, name in enumerate(names.events):
        meetings[name].append(event)
    courses, rooms = Register("event", 0, meetings), Register("room", 0, names.rooms)
    places = np.full((problem.n_events, 2), UNPLACED)
    rows: dict[int, int] = {}
    # Rows that name their meeting go first, so that the others take what is left.
    for row, (name, day, start, room, meeting) in sorted(table, key=lambda line: not line[1][-1]):
        place = _place(day, start, room, rooms, week, table, row)
        if (course := _find(name, courses, table, row)) is None:
            continue
        events = meetings[courses.names[course]]
        number = (
            count_in(meeting)
            if meeting
            else next((n for n, e in enumerate(events, 1) if e not in rows), 1)
        )
        if number is None or not 1 <= number <= len(events):
            table.fault(
                row,
                "meeting",
                f"{quoted(name)} has {len(events)} meeting(s), so no {quoted(meeting)}",
            )
        elif (first := rows.setdefault(events[number - 1], row)) != row:
            table.fault(row, "event", f"this meeting of {quoted(name)} is also in row {first}")
        else:
            places[events[number - 1]] = place
    faults.raise_any()
    return Timetable(*places.T)


def _find(name: str, register: Register, table: Table, row: int) -> int | None:
    for spelling in (name, unguarded(name)):
        if (number := register.find(spelling)) is not None:
            return number
    register.report_unknown(name, table, row, register.kind)
    return None


def _place(
    day: str, start: str, room: str, rooms: Register, week: Week, table: Table, row: int
) -> tuple[int, int]:
    cells = {"day": day, "start": start, "room": room}
    if not all(cells.values()):
        for column in (
            column for column, cell in cells.items() if not cell and any(cells.values())
        ):
            table.fault(
                row,
                column,
                "it is empty; to leave an event unplaced, empty its day, start and room",
            )
        return UNPLACED, UNPLACED
    number, clock = _find(room, rooms, table, row), time_in(start)
    if clock is None:
        table.fault(row, "start", f"{quoted(start)} is not a time such as 09:30")
    slots = (
        []
        if clock is None
        else slots_named(f"{unguarded(day)} {clock:%H:%M}", week, table, row, "day and start")
    )
    return (slots[0], number) if slots and number is not None else (UNPLACED, UNPLACED)
