"""Reading back the timetable as `evott export` writes it, after any editing by hand."""

from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from evott.changes.fitting import Place, fitted, periods_until
from evott.changes.named import days_named, weeks_held
from evott.formats.faculty.timetable.known_names import KnownNames
from evott.formats.faculty.timetable.rows import LAYOUT, open_timetable
from evott.formats.faculty.values.times import slots_named
from evott.formats.spreadsheets.cells import count_in, time_in
from evott.formats.spreadsheets.faults import Faults, quoted
from evott.formats.spreadsheets.formulas import unguarded
from evott.formats.spreadsheets.table import Table
from evott.model import term_weeks
from evott.model.arrays import IntArray
from evott.model.edition import course_title
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED
from evott.model.week import Week, as_end, clock_text, minutes_of
from evott.model.weekdays import labelled

_LAYOUT = LAYOUT._replace(optional=(*LAYOUT.optional, "weeks"))
TOO_EARLY = -1  # the length of a row that ends before it starts
HALF_PLACED = "it is empty; to leave an event unplaced, empty its day, start and room"


class _Row(NamedTuple):
    number: int
    meeting: str
    place: Place


def read_placements(path: Path, problem: Problem) -> tuple[IntArray, IntArray]:
    """Slots and rooms. An event with no row, or with no day, start and room, is unplaced."""
    faults, known, week = Faults(), KnownNames(problem), labelled(problem.week)
    table, lines = open_timetable(path, problem, known, faults, _LAYOUT)
    rows: dict[tuple[str, str], list[_Row]] = defaultdict(list)
    for row, (name, day, start, room, section, meeting, end, weeks) in lines:
        course = known.course(name, section, table, row)
        is_online = course is not None and problem.online[known.meetings[course]].any()
        room = "" if is_online and room.casefold() == "online" else room
        slot = room_number = UNPLACED
        if day or start or room:
            for column, cell in (("day", day), ("start", start), ("room", room or is_online)):
                if not cell and course:
                    table.fault(row, column, HALF_PLACED)
            if day and start and week.patterns:
                events = known.meetings[course] if course else []
                slot = _pattern(day, start, end, weeks, events, problem, table, row)
            elif day and start:
                slot = _slot(day, start, week, table, row)
            room_number = known.find(room, known.rooms, table, row) if room else UNPLACED
        if course:
            length = _length(end, slot, week, problem, known.meetings[course])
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


def _length(end: str, slot: int, week: Week, problem: Problem, events: list[int]) -> int:
    """0 where the row does not tell."""
    if (clock := time_in(end)) is None or slot == UNPLACED or week.patterns:
        return 0
    clock = as_end(clock, week.times[slot][0])
    for event in events:
        if 0 < problem.minutes[event] == minutes_of(clock) - week.start_of[slot]:
            return int(problem.lengths[event])
    return periods_until(clock_text(clock), slot, week) or TOO_EARLY


def _pattern(
    days: str,
    start: str,
    end: str,
    weeks: str,
    events: list[int],
    problem: Problem,
    table: Table,
    row: int,
) -> int:
    """An edit may leave the end and the weeks behind, so they only decide among like starts."""
    week, is_offered = problem.week, np.asarray(problem.available[events].any(axis=0))

    def misfit(slot: int) -> tuple[bool, bool, bool]:
        held = (term_weeks.as_cell(weeks_held(problem, event, slot)) for event in events)
        return slot not in ends, not is_offered[slot], unguarded(weeks) not in held

    if (clock := time_in(start)) is None:
        table.fault(row, "start", f"{quoted(start)} is not a time such as 09:30")
        return UNPLACED
    on_days, last = _slots_by_days(week).get(days, []), time_in(end)
    ends = [slot for slot in on_days if last and week.times[slot][1] == as_end(last, clock)]
    apart = abs(week.start_of - minutes_of(clock))
    if alike := [slot for slot in on_days if not apart[slot]]:
        slot = min(alike, key=misfit)
        if last and slot not in ends:
            remark = "it is not used, since no pattern has that start and end"
            table.faults.note(f"{table.source}, row {row}, column end", remark)
        return slot
    near = min(range(week.n_slots), key=lambda s: (not is_offered[s], s not in on_days, apart[s]))
    times = "-".join(map(clock_text, week.times[near]))
    table.fault(
        row,
        "day and start",
        f"no pattern is at {quoted(f'{days} {clock_text(clock)}')}; "
        f"the nearest is '{days_named(week, near)} {times}'",
    )
    return UNPLACED


@lru_cache(maxsize=1)
def _slots_by_days(week: Week) -> dict[str, list[int]]:
    slots = defaultdict(list)
    for slot in range(week.n_slots):
        slots[days_named(week, slot)].append(slot)
    return slots


def _slot(day: str, start: str, week: Week, table: Table, row: int) -> int:
    if (clock := time_in(start)) is None:
        table.fault(row, "start", f"{quoted(start)} is not a time such as 09:30")
        return UNPLACED
    slots = slots_named(f"{unguarded(day)} {clock_text(clock)}", week, table, row, "day and start")
    if len(slots) > 1:
        table.fault(row, "day", f"{quoted(day)} is several days; each meeting has its own row")
    return slots[0] if slots else UNPLACED
