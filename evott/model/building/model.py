"""The steps by which a problem is stated."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from evott.model import limits
from evott.model.building.assembly import assembled
from evott.model.building.parts import Course, Event, Part, Parts, Room, Student, Teacher, Time
from evott.model.building.spans import span_of, weeks_of
from evott.model.costs import HARD, STUDENTS, TEACHERS, checked_rules, is_count
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.relation import checked_relations, sets_of_meetings
from evott.model.week import WHOLE_DAY, Pattern, time_at

P = TypeVar("P", bound=Part)


class Model:
    """Add the week's times, rooms, people, events, relations and costs, and take the `problem()`.

    A time is written `Mon Wed 09:00-10:15`, `Mon-Fri` or `14:00-18:00`. `weeks` is the length of
    the term. docs/clock-time.md has an example.
    """

    def __init__(self, weeks: int = limits.MAX_WEEKS) -> None:
        self._parts = Parts(_count("weeks", weeks, 1, limits.MAX_WEEKS))
        self._names: set[tuple[str, ...]] = set()

    def add_period(self, time: str) -> None:
        """A period of the grid on each of these days. Beside patterns, day costs count these."""
        span = span_of(time)
        self._parts.periods += [span._replace(days=1 << d) for d in range(7) if span.days >> d & 1]

    def add_pattern(self, time: str, weeks: Iterable[int] | None = None) -> Pattern:
        """One way to hold a meeting: on all of these days, in one room. Weeks count from 1."""
        self._parts.patterns.append(span_of(time)._replace(weeks=weeks_of(weeks)))
        return self._parts.patterns[-1]

    def add_room(
        self,
        name: str,
        seats: int,
        *,
        features: Iterable[str] = (),
        building: str = "",
        unavailable: Iterable[Time] = (),
    ) -> Room:
        rooms, seats = self._parts.rooms, _count("seats", seats, 0, limits.MAX_SIZE)
        room = Room(name, len(rooms), seats, _several(features), building, _spans(unavailable))
        return self._added(room, rooms)

    def add_travel(self, one: Room, other: Room, minutes: int) -> None:
        """It holds both ways."""
        first, second = sorted(
            room.number for room in _own([one, other], self._parts.rooms, "room")
        )
        self._parts.travel[first, second] = _count("minutes", minutes, 0, WHOLE_DAY)

    def add_teacher(self, name: str, *, unavailable: Iterable[Time] = ()) -> Teacher:
        teachers = self._parts.teachers
        return self._added(Teacher(name, len(teachers), _spans(unavailable)), teachers)

    def add_student(self, name: str, *, size: int = 1) -> Student:
        """With a size, a group that stays together."""
        students, size = self._parts.students, _count("size", size, 0, limits.MAX_SIZE)
        return self._added(Student(name, len(students), size), students)

    def add_course(self, name: str, students: Iterable[Student]) -> Course:
        """Its students attend one section of each of its events, within one configuration."""
        courses, own = self._parts.courses, _own(students, self._parts.students, "student")
        return self._added(Course(name, len(courses), own), courses)

    def add_event(
        self,
        name: str,
        *,
        teachers: Iterable[Teacher] = (),
        students: Iterable[Student] = (),
        times: Iterable[Time] | Mapping[Time, int] | None = None,
        rooms: Iterable[Room] | Mapping[Room, int] | None = None,
        features: Iterable[str] = (),
        meetings: int = 1,
        length: int = 1,
        weeks: Iterable[int] | None = None,
        online: bool = False,
        head_count: int | None = None,
        course: Course | None = None,
        section: str = "",
        max_size: int | None = None,
        configuration: str = "",
        parent: Event | None = None,
    ) -> Event:
        """An event, or one section of the event of that name.

        `times` and `rooms` list where it may be, by default anywhere; a dict gives each a penalty.
        `length` is in periods. Whoever is in this section is in the section `parent` too.
        """
        parts = self._parts
        if course is None and configuration:
            raise InputError(f"event {name!r}: a configuration needs a course")
        _own([course] if course else [], parts.courses, "course")
        _own([parent] if parent else [], parts.events, "event")
        section = str(section) or "1" * bool(configuration)
        if (max_size is not None and not section) or (parent and not (section and parent.section)):
            raise InputError(
                f"event {name!r}: only sections have a max_size or are parent and child"
            )
        first = parts.events[-1].meetings.stop if parts.events else 0
        numbers = {
            "lengths": _count("length", length, 1, limits.MAX_PERIODS),
            "weeks": weeks_of(weeks),
            "online": bool(online),
            "head_counts": -1 if head_count is None else head_count,
            "max_sizes": 0
            if max_size is None
            else _count("max_size", max_size, 0, limits.MAX_SIZE) or -1,
        }
        event = Event(
            name,
            len(parts.events),
            section,
            range(first, first + _count("meetings", meetings, 1, limits.MAX_EVENTS)),
            _own(teachers, parts.teachers, "teacher"),
            _own(students, parts.students, "student"),
            _options(times, _spans),
            _options(rooms, lambda listed: _own(listed, parts.rooms, "room")),
            _several(features),
            course,
            configuration,
            parent,
            numbers,
        )
        return self._added(event, parts.events, section)

    def add_relation(
        self, kind: str, events: Iterable[Event], *, weight: int | str = HARD, limit: Any = None
    ) -> None:
        """`limit` is a count or minutes, or a pair for a kind that takes two."""
        listed = [event.meetings for event in _own(events, self._parts.events, "event")]
        every = [meeting for meetings in listed for meeting in meetings]
        (whole,) = checked_relations([(kind, every, weight, limit)], limits.MAX_EVENTS)
        if kind == "cross_listed" and len(set(map(len, listed))) > 1:
            raise InputError(f"{kind}: the events must have the same number of meetings")
        sets = sets_of_meetings(whole.definition, [{"": meetings} for meetings in listed])
        self._parts.relations += [whole._replace(events=own) for own in sets]

    def add_cost(
        self,
        cost: str | Callable[..., int],
        weight: int | str = 1,
        *,
        limit: Any = None,
        who: str | Iterable[Student] | Iterable[Teacher] = STUDENTS,
    ) -> None:
        """`who` is "students", "teachers", or some of either. The limit of `no_lunch` is a time."""
        people: Any = who
        if not isinstance(who, str):
            people = _several(who)
            if any(isinstance(person, Teacher) for person in people):
                people = TEACHERS, [t.number for t in _own(people, self._parts.teachers, "teacher")]
            else:
                people = STUDENTS, [s.number for s in _own(people, self._parts.students, "student")]
        if isinstance(limit, str):
            limit = tuple(map(time_at, span_of(limit)[1:3]))
        checked_rules([row := (cost, weight, limit, people)])
        self._parts.costs.append(row)

    def problem(self) -> Problem:
        """As it is stated so far. The model can be added to, and asked again."""
        return assembled(self._parts)

    def _added(self, part: P, others: list[P], section: str = "") -> P:
        noun = type(part).__name__.lower()
        if not isinstance(part.name, str) or not part.name:
            raise InputError(f"each {noun} needs a name, not {part.name!r}")
        if (noun, part.name, section) in self._names:
            which = f" section {section}" * bool(section)
            raise InputError(f"the {noun} {part.name!r}{which} is added already")
        self._names.add((noun, part.name, section))
        others.append(part)
        return part


def _count(what: str, number: Any, least: int, most: int) -> int:
    if not is_count(number, most) or number < least:
        raise InputError(f"{what} must be a whole number from {least} to {most:,}, not {number!r}")
    return int(number)


def _several(given: Any) -> tuple[Any, ...]:
    """One thing stands for a list of it. A text or a pattern is one thing."""
    is_one = isinstance(given, str | Pattern) or not isinstance(given, Iterable)
    return (given,) if is_one else tuple(given)


def _own(given: Any, known: list[P], noun: str) -> tuple[P, ...]:
    parts = _several(given)
    for part in parts:
        if not isinstance(part, Part) or part not in known[part.number : part.number + 1]:
            raise InputError(f"expected what this model's add_{noun} returns, not {part!r}")
    return parts


def _spans(times: Any) -> tuple[Pattern, ...]:
    return tuple(time if isinstance(time, Pattern) else span_of(time) for time in _several(times))


def _options(given: Any, check: Callable[[Any], Any]) -> dict[Any, int] | None:
    if given is None:
        return None
    listed = _several(given)
    check(listed)
    penalties = given if isinstance(given, Mapping) else dict.fromkeys(listed, 0)
    return {one: _count("a penalty", penalties[one], 0, limits.MAX_PENALTY) for one in listed}
