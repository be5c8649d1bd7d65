"""Random instances, each built around a timetable of cost 0."""

import numpy as np

from evott.model import limits
from evott.model.arrays import BoolArray, IntArray
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.model.week import Week

EVENTS_A_DAY = 4  # at most; the competition's students have about 18 a week
CONFORMITY = 0.6  # how often a student takes the event that the rest of the programme takes
STUDENTS_A_PROGRAMME = 12


def generate(
    events: int, rooms: int, students: int, features: int = 5, seed: int = 0
) -> tuple[Problem, Timetable]:
    """A problem in the competition's week, and the timetable of cost 0 that it was built around."""
    week, rng = Week(), np.random.default_rng(seed)
    _require_possible(events, rooms, students, features, week.n_slots - week.n_days)
    early = np.setdiff1d(np.arange(week.n_slots), week.last_slots)
    cells = rng.choice(len(early) * rooms, events, replace=False)
    slots, event_rooms = early[cells // rooms], cells % rooms

    busy = np.hstack([_days(students, np.isin(day, slots), rng) for day in _periods(week)])
    programmes = rng.integers(students // STUDENTS_A_PROGRAMME + 1, size=students)
    enrolments = np.concatenate(
        [
            _enrol(np.flatnonzero(slots == slot), np.flatnonzero(busy[:, slot]), programmes, rng)
            for slot in np.unique(slots)
        ]
    )
    seats = np.ones(rooms, np.int64)
    np.maximum.at(seats, event_rooms, np.bincount(enrolments[:, 0], minlength=events))
    room_features = rng.random((rooms, features)) < 0.6
    problem = Problem(
        n_events=events,
        n_students=students,
        enrolments=enrolments,
        seats=seats,
        room_features=room_features,
        event_features=room_features[event_rooms] & (rng.random((events, features)) < 0.6),
    )
    return problem, Timetable(slots, event_rooms)


def _require_possible(events: int, rooms: int, students: int, features: int, slots: int) -> None:
    for name, count, least, most in (
        ("events", events, 1, limits.MAX_EVENTS),
        ("rooms", rooms, 1, limits.MAX_ROOMS),
        ("students", students, 0, limits.MAX_STUDENTS),
        ("features", features, 0, limits.MAX_FEATURES),
    ):
        if not least <= count <= most:
            raise InputError(f"{name} must be from {least} to {most:,}, not {count:,}")
    if events > slots * rooms:
        raise InputError(
            f"{events} events need at least {-(-events // slots)} "
            "rooms to keep the last periods free"
        )


def _periods(week: Week) -> list[IntArray]:
    return np.split(np.arange(week.n_slots), week.day_starts[1:-1])


def _days(students: int, has_events: BoolArray, rng: np.random.Generator) -> BoolArray:
    """Students x periods: for each, a random day of no cost among the periods that have events."""
    days = (np.arange(2 ** len(has_events))[:, None] >> np.arange(len(has_events))) & 1 == 1
    load = days.sum(axis=1)
    costly = (days[:, :-2] & days[:, 1:-1] & days[:, 2:]).any(axis=1) | (load == 1)
    free = days[~costly & (load <= EVENTS_A_DAY) & ~(days & ~has_events).any(axis=1)]
    return free[rng.integers(len(free), size=students)]


def _enrol(
    events: IntArray, students: IntArray, programmes: IntArray, rng: np.random.Generator
) -> IntArray:
    """Give each student one of a slot's events."""
    favourites = rng.choice(events, programmes.max(initial=0) + 1)[programmes[students]]
    conforms = rng.random(len(students)) < CONFORMITY
    chosen = np.where(conforms, favourites, rng.choice(events, len(students)))
    return np.column_stack([chosen, students])
