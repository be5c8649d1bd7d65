"""Reading back the timetable as `evott export` writes it, after any editing by hand."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from evott.changes.fitting import Place, fitted, periods_until
from evott.formats.faculty.timetable.known_names import KnownNames
from evott.formats.faculty.values.times import slots_named
from evott.formats.faculty.vocabulary import VOCABULARY
from evott.formats.spreadsheets.cells import count_in, time_in
from evott.formats.spreadsheets.faults import Faults, quoted
from evott.formats.spreadsheets.formulas import unguarded
from evott.formats.spreadsheets.header import Layout
from evott.formats.spreadsheets.opening import open_table
from evott.formats.spreadsheets.table import Table
from evott.model.arrays import IntArray
from evott.model.edition import course_title
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED
from evott.model.week import Week, as_end, clock_text
from evott.model.weekdays import labelled

LAYOUT = Layout(
    ("event", "day", "start", "room"),
    ("section", "meeting", "end"),
    "timetable",
    vocabulary=VOCABULARY,
)
TOO_EARLY = -1  # the length of a row that ends before it starts
HALF_PLACED = "it is empty; to leave an event unplaced, empty its day, start and room"


class _Row(NamedTuple):
    number: int
    meeting: str
    place: Place


def read_placements(path: Path, problem: Problem) -> tuple[IntArray, IntArray]:
    """Slots and rooms. An event with no row, or with no day, start and room, is unplaced."""
    faults, known, week = Faults(), KnownNames(problem), labelled(problem.week)
    table = open_table(path, "timetable", known.text, faults, LAYOUT)
    rows: dict[tuple[str, str], list[_Row]] = defaultdict(list)
    for row, (name, day, start, room, section, meeting, end) in table:
        course = known.course(name, section, table, row)
        is_online = course is not None and problem.online[known.meetings[course]].any()
        room = "" if is_online and room.casefold() == "online" else room
        slot = room_number = UNPLACED
        if day or start or room:
            for column, cell in (("day", day), ("start", start), ("room", room or is_online)):
                if not cell and course:
                    table.fault(row, column, HALF_PLACED)
            slot = _slot(day, start, week, table, row) if day and start else UNPLACED
            room_number = known.find(room, known.rooms, table, row) if room else UNPLACED
        if course:
            length = _length(end, slot, week)
            rows[course].append(_Row(row, meeting, Place(slot, room_number, length)))

    places = np.full((problem.n_events, 2), UNPLACED)
    meetings = [known.meetings[course] for course in rows]
    in_order = [
        _numbered(listed, course_title(*course), len(known.meetings[course]), table)
        for course, listed in rows.items()
    ]
    given = [[row.place for row in numbered] for numbered in in_order]
    fits = fitted(problem, list(zip(meetings, given, strict=True)))
    for numbered, fit in zip(in_order, fits, strict=True):
        for index, event in fit.items():
            row_number, _, place = numbered[index]
            places[event] = place[:2]
            if place.slot >= 0 and place.length not in (0, problem.lengths[event]):
                remark = "it is not used, since the event's length gives another"
                faults.note(f"{table.source}, row {row_number}, column end", remark)
    faults.conclude()
    return places[:, 0], places[:, 1]


def _numbered(rows: list[_Row], title: str, meetings: int, table: Table) -> list[_Row]:
    """Rows that name their meeting go first, so that the others take what is left."""
    taken: dict[int, _Row] = {}
    for row in sorted(rows, key=lambda row: not row.meeting):
        free = next((number for number in range(1, meetings + 1) if number not in taken), 1)
        number = count_in(row.meeting) if row.meeting else free
        if number is None or not 1 <= number <= meetings:
            cause = f"{quoted(title)} has {meetings} meeting(s), so no {quoted(row.meeting)}"
            table.fault(row.number, "meeting", cause)
        elif number in taken:
            cause = f"this meeting of {quoted(title)} is also in row {taken[number].number}"
            table.fault(row.number, "event", cause)
        else:
            taken[number] = row._replace(place=row.place._replace(number=number))
    return list(taken.values())


def _length(end: str, slot: int, week: Week) -> int:
    """0 where the row does not tell."""
    if (clock := time_in(end)) is None or slot == UNPLACED:
        return 0
    return periods_until(clock_text(as_end(clock, week.times[slot][0])), slot, week) or TOO_EARLY


def _slot(day: str, start: str, week: Week, table: Table, row: int) -> int:
    if (clock := time_in(start)) is None:
        table.fault(row, "start", f"{quoted(start)} is not a time such as 09:30")
        return UNPLACED
    slots = slots_named(f"{unguarded(day)} {clock_text(clock)}", week, table, row, "day and start")
    if len(slots) > 1:
        table.fault(row, "day", f"{quoted(day)} is several days; each meeting has its own row")
    return slots[0] if slots else UNPLACED
