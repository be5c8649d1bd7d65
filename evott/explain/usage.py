"""Each room's use of its hours and seats, and each teacher's load.

The figures are those of the room's or the teacher's busiest week. Breaks between periods are no
teaching time, and cross-listed classes count as one.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from evott.model import clock, counting
from evott.model.arrays import BoolArray, IntArray
from evott.model.labels import names_of
from evott.model.limits import MAX_WEEKS
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.model.week import WHOLE_DAY, Week, minutes_of
from evott.model.weekdays import labelled


class RoomUse(NamedTuple):
    room: str
    seats: int
    meetings: int
    hours: float
    open_hours: float
    share_of_hours: float | None  # None for a room that is never open
    share_of_seats: float | None  # filled while it is in use; None if it has no use or no seats


class TeacherLoad(NamedTuple):
    teacher: str
    meetings: int
    hours: float
    days: int
    most_hours_in_a_day: float


def room_use(problem: Problem, timetable: Timetable) -> list[RoomUse]:
    needs = np.array(counting.seats_needed(problem, problem.attendance(timetable.sections)))
    pairs = np.column_stack([np.arange(problem.n_events), timetable.rooms])[timetable.rooms >= 0]
    names, seats = names_of(problem).rooms, problem.seats.tolist()
    open_minutes = _open_minutes(problem.week, problem.room_available).sum(axis=(1, 2)).tolist()
    rows = []
    for room, events, minutes in _busiest_weeks(problem, timetable, pairs, problem.n_rooms):
        booked, filled = int(minutes.sum()), int(needs[events] @ minutes.sum(axis=1))
        rows.append(
            RoomUse(
                names[room],
                seats[room],
                int(np.count_nonzero(minutes)),
                _hours(booked),
                _hours(open_minutes[room]),
                _share(booked, open_minutes[room]),
                _share(filled, booked * seats[room]),
            )
        )
    return rows


def teacher_loads(problem: Problem, timetable: Timetable) -> list[TeacherLoad]:
    names = names_of(problem).teachers
    return [
        TeacherLoad(
            names[teacher],
            int(np.count_nonzero(minutes)),
            _hours(minutes.sum()),
            int(minutes.any(axis=0).sum()),
            _hours(minutes.sum(axis=0).max()),
        )
        for teacher, _, minutes in _busiest_weeks(
            problem, timetable, problem.teaching, problem.n_teachers
        )
    ]


def in_words(rows: Sequence[RoomUse] | Sequence[TeacherLoad]) -> tuple[list[str], list[list[str]]]:
    """Headings and cells for one or more rows."""

    def cell(field: str, value: str | float | None) -> str:
        if value is None or isinstance(value, str):
            return value or "-"
        return f"{value:.0%}" if field.startswith("share") else f"{value:g}"

    fields = rows[0]._fields
    cells = [[cell(*pair) for pair in zip(fields, row, strict=True)] for row in rows]
    return [field.replace("_", " ") for field in fields], cells


def _busiest_weeks(
    problem: Problem, timetable: Timetable, pairs: IntArray, n_holders: int
) -> Iterator[tuple[int, IntArray, IntArray]]:
    """Each holder, its events in that week, and their minutes as events x days."""
    taught = _open_minutes(problem.week, np.ones((1, problem.n_slots), bool))[0]
    minutes = np.zeros((problem.n_events, problem.week.n_days), np.int64)
    in_week = np.zeros((problem.n_events, MAX_WEEKS), np.int64)
    for event, placed in clock.placed_meetings(problem, timetable).items():
        on_day = placed.days >> np.arange(problem.week.n_days) & 1
        minutes[event] = on_day * taught[:, placed.start : placed.end].sum(axis=1)
        in_week[event] = placed.weeks >> np.arange(MAX_WEEKS) & 1
    pairs = counting.carried(problem, timetable, pairs)
    held = counting.events_by_holder(pairs, timetable.slots.tolist())
    for holder in range(n_holders):
        events = np.array(held.get(holder, ()), np.int64)
        busiest = (minutes[events].sum(axis=1) @ in_week[events]).argmax()
        events = events[in_week[events, busiest] > 0]
        yield holder, events, minutes[events]


def _open_minutes(week: Week, available: BoolArray) -> BoolArray:
    """Holders x days x minutes, from holders x slots. Patterns overlap, so they cannot be added."""
    is_open = np.zeros((len(available), week.n_days, WHOLE_DAY), bool)
    for slot, (start, end) in enumerate(labelled(week).times):
        for day in np.flatnonzero(week.days_of[slot] >> np.arange(week.n_days) & 1):
            is_open[available[:, slot], day, minutes_of(start) : minutes_of(end)] = True
    return is_open


def _hours(minutes: int) -> float:
    return round(int(minutes) / 60, 2)


def _share(part: int, whole: int) -> float | None:
    return round(part / whole, 3) if whole else None
