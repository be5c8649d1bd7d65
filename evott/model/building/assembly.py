"""Turning a model's parts into a problem's arrays."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from evott.model.arrays import BoolArray, IntArray
from evott.model.building.parts import Event, Parts, Room, Teacher
from evott.model.building.spans import lies_within, span_of, touches
from evott.model.errors import InputError
from evott.model.names import Names
from evott.model.problem import Problem
from evott.model.week import Pattern, Week, day_names_for, time_at

_UNLISTED = -1


def assembled(parts: Parts) -> Problem:
    for step, added in (("add_room", parts.rooms), ("add_event", parts.events)):
        if not added:
            raise InputError(f"the model is not whole: it needs {step}")
    week, slots = _week(parts)
    of = np.array([event.number for event in parts.events for _ in event.meetings])
    events = [parts.events[number] for number in of]
    holders: list[Room | Event] = [*parts.rooms, *parts.events]
    features = sorted({feature for one in holders for feature in one.features})
    buildings = sorted({room.building for room in parts.rooms} - {""})
    times = np.array([_time_penalties(event, slots) for event in parts.events])[of]
    rooms = np.array([_room_penalties(event, parts.rooms) for event in parts.events])[of]
    travel = np.zeros((len(parts.rooms),) * 2, np.int64)
    for pair, minutes in parts.travel.items():
        travel[pair] = minutes
    stated = [row[0] for row in parts.costs]
    implied = {"avoided": times.max() > 0, "room_penalty": rooms.max() > 0}
    return Problem(
        week=week,
        n_events=len(events),
        n_students=len(parts.students),
        names=Names(
            events=tuple(event.name for event in events),
            rooms=tuple(room.name for room in parts.rooms),
            students=tuple(student.name for student in parts.students),
            teachers=tuple(teacher.name for teacher in parts.teachers),
            features=tuple(features),
            sections=tuple(event.section for event in events),
            buildings=tuple(buildings),
            groups=tuple(student.name for student in parts.students if student.size != 1),
        ),
        courses=of,
        **{name: [event.numbers[name] for event in events] for name in events[0].numbers},
        group_sizes=[student.size for student in parts.students],
        teaching=[(m, t.number) for e in parts.events for t in e.teachers for m in e.meetings],
        teacher_available=_open_to(parts.teachers, slots),
        seats=[room.seats for room in parts.rooms],
        buildings=[buildings.index(r.building) if r.building else -1 for r in parts.rooms],
        room_available=_open_to(parts.rooms, slots),
        room_features=[[name in room.features for name in features] for room in parts.rooms],
        event_features=[[name in event.features for name in features] for event in events],
        travel=travel,
        available=times != _UNLISTED,
        time_penalties=_rows(times),
        allowed_rooms=rooms != _UNLISTED,
        room_penalties=_rows(rooms),
        relations=parts.relations,
        costs=[*parts.costs, *((c, 1) for c in implied if implied[c] and c not in stated)],
        **_attendance(parts.events),
    )


def _week(parts: Parts) -> tuple[Week, Sequence[Pattern]]:
    """With each slot's time. A grid has only the days that have periods."""
    if not parts.periods and not parts.patterns:
        raise InputError("the model has no times: it needs add_period or add_pattern")
    periods, grid = sorted(set(parts.periods)), None
    days = sorted({period.first_day for period in periods})
    if periods:
        lengths = tuple(sum(period.first_day == day for period in periods) for day in days)
        times = tuple((time_at(period.start), time_at(period.end)) for period in periods)
        grid = Week(lengths, tuple(day_names_for(7)[day] for day in days), times, parts.n_weeks)
        if not parts.patterns:
            return grid, periods
        used = max(one.days for one in [*parts.patterns, *periods]).bit_length()
        if days != list(range(used)):
            last = day_names_for(used)[-1]
            raise InputError(f"periods beside patterns must be on each day from Mon to {last}")
    week = Week.of_patterns(parts.patterns, (), parts.n_weeks, grid)
    return week, week.patterns


def _time_penalties(event: Event, slots: Sequence[Pattern]) -> IntArray:
    """Where two of its times hold a slot, the later one counts."""
    penalties = np.full(len(slots), 0 if event.times is None else _UNLISTED)
    for time, penalty in (event.times or {}).items():
        span = None if isinstance(time, Pattern) else span_of(time)
        if not any(held := [lies_within(slot, span) if span else slot == time for slot in slots]):
            raise InputError(f"event {event.name!r}: no period or pattern lies within {time!r}")
        penalties[held] = penalty
    return penalties


def _room_penalties(event: Event, rooms: list[Room]) -> list[int]:
    return [0 if event.rooms is None else event.rooms.get(room, _UNLISTED) for room in rooms]


def _rows(penalties: IntArray) -> IntArray:
    return np.column_stack([np.argwhere(penalties > 0), penalties[penalties > 0]])


def _open_to(holders: Iterable[Room | Teacher], slots: Sequence[Pattern]) -> BoolArray:
    rows = [
        [not any(touches(slot, span) for span in holder.unavailable) for slot in slots]
        for holder in holders
    ]
    return np.array(rows, bool).reshape(-1, len(slots))


def _attendance(events: list[Event]) -> dict[str, Any]:
    """The sections of one name are a split, which has the number of the first."""
    namesakes = defaultdict(list)
    for event in events:
        namesakes[event.name].append(event)
    enrolments, choices, configurations = [], [], []
    numbers: dict[tuple[int, str], int] = {}
    for name, own in namesakes.items():
        first = own[0]
        if len({(event.course, event.configuration, not event.section) for event in own}) > 1:
            same = "a section each, and the same course and configuration"
            raise InputError(f"the events called {name!r} must have {same}")
        takers = set(first.course.students if first.course else ())
        for event in own:
            students = {*event.students, *(() if event.section else takers)}
            enrolments += [(meeting, s.number) for s in students for meeting in event.meetings]
            takers -= students
        choices += [(first.number, student.number) for student in takers]
        if first.course and first.configuration:
            if any(event.students for event in own):
                raise InputError(f"event {name!r}: in a configuration, students come by the course")
            key = first.course.number, first.configuration
            whole = numbers.setdefault((key[0], ""), first.number)
            configurations.append((first.number, whole, numbers.setdefault(key, first.number)))
    return {
        "enrolments": enrolments,
        "choices": choices,
        "configurations": configurations,
        "splits": [
            namesakes[e.name][0].number if e.section else -1 for e in events for _ in e.meetings
        ],
        "parents": [(event.number, event.parent.number) for event in events if event.parent],
    }
