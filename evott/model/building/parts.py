"""What a `Model` holds. Its methods return these, and take them back."""

from dataclasses import dataclass, field
from typing import Any

from evott.model.week import Pattern

Time = Pattern | str  # a pattern that was added, or a span of the week in words


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    number: int  # as the problem and its timetables have it


@dataclass(frozen=True, eq=False)
class Room(Part):
    seats: int
    features: tuple[str, ...] = field(repr=False)
    building: str = field(repr=False)
    unavailable: tuple[Pattern, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Teacher(Part):
    unavailable: tuple[Pattern, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Student(Part):
    size: int


@dataclass(frozen=True, eq=False)
class Course(Part):
    students: tuple[Student, ...] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Event(Part):
    """One section of an event, or an event that has none."""

    section: str
    meetings: range  # their entries in a timetable's `slots` and `rooms`
    teachers: tuple[Teacher, ...] = field(repr=False)
    students: tuple[Student, ...] = field(repr=False)
    times: dict[Time, int] | None = field(repr=False)  # each with its penalty; None for any
    rooms: dict[Room, int] | None = field(repr=False)
    features: tuple[str, ...] = field(repr=False)
    course: Course | None = field(repr=False)
    configuration: str = field(repr=False)
    parent: "Event | None" = field(repr=False)
    numbers: dict[str, Any] = field(repr=False)  # its value of each of these arguments of `Problem`


@dataclass
class Parts:
    n_weeks: int
    periods: list[Pattern] = field(default_factory=list)
    patterns: list[Pattern] = field(default_factory=list)
    rooms: list[Room] = field(default_factory=list)
    teachers: list[Teacher] = field(default_factory=list)
    students: list[Student] = field(default_factory=list)
    courses: list[Course] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    travel: dict[tuple[int, int], int] = field(default_factory=dict)
    relations: list[Any] = field(default_factory=list)
    costs: list[Any] = field(default_factory=list)
