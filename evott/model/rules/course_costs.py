"""The costs of a course's meetings between them. The kernels compile these functions too."""

from typing import NamedTuple

from evott.model.rules.definition import Definition, Per, definer

COURSE_COSTS: dict[str, Definition] = {}
per_course = definer(COURSE_COSTS, Per.COURSE)


class Course(NamedTuple):
    """Sums over its placed meetings."""

    seatless: int  # students
    avoided_periods: int  # and the penalties of their times
    days: int
    rooms: int
    min_days: int  # on which it should meet
    moved: int  # meetings, since an earlier timetable
    room_penalties: int


@per_course("time{s} that a student has no seat", also_called="overflow, over capacity")
def overfull(course: Course) -> int:
    """Students without a seat. With no row, this is forbidden."""
    return course.seatless


@per_course("period{s} taught at a time to avoid", also_called="avoid")
def avoided(course: Course) -> int:
    """Periods taught at a time in one of the columns avoid."""
    return course.avoided_periods


@per_course("day{s} too few among an event's meetings")
def same_day(course: Course) -> int:
    """The days that an event is short of its min_days."""
    return max(course.min_days - course.days, 0)


@per_course("room{s} that an event uses past its first")
def room_change(course: Course) -> int:
    """An event's rooms past the first."""
    return max(course.rooms - 1, 0)


@per_course("meeting{s} at another time than before")
def moved(course: Course) -> int:
    """With --keep, meetings at another time than before."""
    return course.moved


@per_course("penalty point{s} for rooms")
def room_penalty(course: Course) -> int:
    """The penalties that an event has for its rooms. Tables give none."""
    return course.room_penalties
