"""A post-enrolment timetabling problem, as read-only arrays."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evott.model import limits
from evott.model.arrays import BoolArray, IntArray, frozen
from evott.model.errors import InputError
from evott.model.names import Names
from evott.model.week import Week


class Source(NamedTuple):
    """Where a problem was read from. It labels the run folder; the search never sees it."""

    name: str
    sha256: str


class Problem:
    """Events to be given a slot and a room. Everything counts from 0.

    enrolments      rows of (event, student), kept sorted and without repeats
    seats           per room
    room_features   rooms x features, what a room has
    event_features  events x features, what an event needs
    available       events x slots, where an event may lie
    precedences     rows of (earlier event, later event)
    teaching        rows of (event, teacher); teachers clash like students but have no soft cost
    courses         per event; events of one course go on different days wherever possible
    pinned_slots    per event, the only slot that it may take, or -1; `pinned_rooms` likewise
    """

    def __init__(
        self,
        *,
        n_events: int,
        n_students: int,
        enrolments: ArrayLike,
        seats: ArrayLike,
        week: Week | None = None,
        room_features: ArrayLike | None = None,
        event_features: ArrayLike | None = None,
        available: ArrayLike | None = None,
        precedences: ArrayLike = (),
        teaching: ArrayLike = (),
        courses: ArrayLike | None = None,
        pinned_slots: ArrayLike | None = None,
        pinned_rooms: ArrayLike | None = None,
        names: Names | None = None,
    ) -> None:
        self.week = week or Week()
        self.names = names
        self.source: Source | None = None
        self.seats: IntArray = frozen(seats)
        self.n_events = _count("events", n_events, 1, limits.MAX_EVENTS)
        self.n_students = _count("students", n_students, 0, limits.MAX_STUDENTS)
        self.n_rooms = _count("rooms", len(self.seats), 1, limits.MAX_ROOMS)
        self.n_slots = self.week.n_slots

        self.enrolments = _pairs("enrolments", enrolments, n_events, n_students)
        _count("enrolments", len(self.enrolments), 0, limits.MAX_ENROLMENTS)
        self.precedences = _pairs("precedences", precedences, n_events, n_events)
        self.teaching = _pairs("teaching", teaching, n_events, limits.MAX_STUDENTS)
        self.n_teachers = int(self.teaching[:, 1].max(initial=-1)) + 1

        features = 0 if room_features is None else np.shape(room_features)[-1]
        self.room_features = _flags("room_features", room_features, self.n_rooms, features, False)
        self.event_features = _flags("event_features", event_features, n_events, features, False)
        self.available = _flags("available", available, n_events, self.n_slots, True)

        own_course = np.arange(n_events) if courses is None else courses
        self.courses = _per_event("courses", own_course, n_events, 0, n_events)
        self.pinned_slots = _per_event("pinned_slots", pinned_slots, n_events, -1, self.n_slots)
        self.pinned_rooms = _per_event("pinned_rooms", pinned_rooms, n_events, -1, self.n_rooms)

    def __repr__(self) -> str:
        return f"<Problem: {self.describe()}>"

    def describe(self) -> str:
        return (
            f"{self.n_events:,} events, {self.n_rooms} room{'s' * (self.n_rooms != 1)}, "
            f"{self.n_students:,} students, {self.n_slots} slots"
        )

    @cached_property
    def sizes(self) -> IntArray:
        """Each event's number of students."""
        return frozen(np.bincount(self.enrolments[:, 0], minlength=self.n_events))

    @cached_property
    def suitable_rooms(self) -> BoolArray:
        """Events x rooms: the room has the seats and the features, and no pin rules it out."""
        lacking = self.event_features.astype(np.float32) @ (~self.room_features).T
        suits = (lacking == 0) & (self.sizes[:, None] <= self.seats)
        return frozen(suits & _allowed_by(self.pinned_rooms, self.n_rooms), bool)

    @cached_property
    def open_slots(self) -> BoolArray:
        """Events x slots: the event is available then, and no pin rules it out."""
        return frozen(self.available & _allowed_by(self.pinned_slots, self.n_slots), bool)

    def students_of(self, event: int) -> IntArray:
        first, end = np.searchsorted(self.enrolments[:, 0], (event, event + 1))
        return self.enrolments[first:end, 1]


def _allowed_by(pins: IntArray, choices: int) -> BoolArray:
    return (pins[:, None] < 0) | (pins[:, None] == np.arange(choices))


def _count(what: str, count: int, least: int, most: int) -> int:
    if not least <= count <= most:
        raise InputError(f"a problem has {least} to {most:,} {what}, not {count:,}")
    return int(count)


def _pairs(what: str, rows: ArrayLike, firsts: int, seconds: int) -> IntArray:
    pairs = np.asarray(rows, dtype=np.int64)
    if pairs.size == 0:
        return frozen(np.zeros((0, 2)))
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise InputError(f"{what} must be rows of two numbers")
    outside = ((pairs < 0) | (pairs >= (firsts, seconds))).any(axis=1)
    if outside.any():
        raise InputError(f"{what}: {pairs[outside][0].tolist()} is out of range")
    keys = np.sort(pairs[:, 0] * seconds + pairs[:, 1])
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return frozen(np.column_stack(np.divmod(keys, seconds)))


def _flags(what: str, given: ArrayLike | None, rows: int, columns: int, default: bool) -> BoolArray:
    flags = frozen(np.full((rows, columns), default) if given is None else given, bool)
    if flags.shape != (rows, columns):
        raise InputError(f"{what} must have shape {(rows, columns)}, not {flags.shape}")
    return flags


def _per_event(what: str, given: ArrayLike | None, events: int, least: int, end: int) -> IntArray:
    values = frozen(np.full(events, least) if given is None else given)
    if values.shape != (events,) or values.min() < least or values.max() >= end:
        raise InputError(f"{what} must hold one number from {least} to {end - 1} for each event")
    return values
