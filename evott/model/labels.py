"""Naming things in messages: by the user's own names where there are any, else by number."""

from collections.abc import Iterable
from functools import cached_property

from evott.model import term_weeks
from evott.model.costs import TEACHERS, CostRule
from evott.model.names import Names
from evott.model.problem import Problem
from evott.model.week import clock_text

MOST_LISTED = 8


def listing(items: Iterable[str], most: int = MOST_LISTED) -> str:
    """`a, b and c`, cut short where there are many."""
    words = list(items)
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Labels:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @cached_property
    def meetings(self) -> list[tuple[int, int]]:
        """For each event, which of its course's meetings it is, from 1, and of how many."""
        courses, seen, numbers = self._problem.courses.tolist(), dict[int, int](), []
        for course in courses:
            seen[course] = seen.get(course, 0) + 1
            numbers.append(seen[course])
        return [(number, seen[course]) for number, course in zip(numbers, courses, strict=True)]

    @cached_property
    def _weeks_differ(self) -> bool:
        return bool(self._problem.week.weeks_of.min() < self._problem.week.weeks_of.max())

    def event(self, event: int) -> str:
        if not self._problem.names:
            return f"event {event}"
        number, of = self.meetings[event]
        return self._name_of(event, self._problem.names) + f" (meeting {number})" * (of > 1)

    def course(self, course: int) -> str:
        names = self._problem.names
        return (
            self._name_of(self._problem.meetings[course][0], names) if names else f"course {course}"
        )

    def events(self, events: Iterable[int]) -> str:
        return listing(map(self.event, events))

    def room(self, room: int) -> str:
        return self._named("room", room)

    def student(self, student: int) -> str:
        if noun := self._problem.conventions.group_noun:
            return f"{noun} {names_of(self._problem).students[student]!r}"
        names = self._problem.names
        if names and names.students[student] in names.groups:
            return f"group {names.students[student]!r}"
        return self._named("student", student)

    def teacher(self, teacher: int) -> str:
        return self._named("teacher", teacher)

    def people(self, rule: CostRule) -> str:
        """Those for whom a row of the costs counts."""
        name = self.teacher if rule.side == TEACHERS else self.student
        return listing(map(name, rule.members), 3) if rule.members else rule.side

    def features(self, features: Iterable[int]) -> str:
        return listing(self._named("feature", feature) for feature in features)

    def slot(self, slot: int) -> str:
        week = self._problem.week
        if week.patterns:
            days = (
                name for day, name in enumerate(week.day_names) if week.days_of[slot] >> day & 1
            )
            times = f"{' '.join(days)} {'-'.join(map(clock_text, week.times[slot]))}"
            weeks = week.patterns[slot].weeks
            is_telling = self._weeks_differ and ~weeks & (1 << week.n_weeks) - 1
            return f"{times} in {term_weeks.in_words(weeks)}" if is_telling else times
        if week.day_names and week.times:
            return f"{week.day_names[week.day_of[slot]]} {week.times[slot][0]:%H:%M}"
        if self._problem.conventions.counts_periods:
            return f"day {week.day_of[slot]} period {week.period_of[slot]}"
        return f"slot {slot}"

    def day(self, day: int) -> str:
        names = self._problem.week.day_names
        return names[day] if names else f"day {day}"

    def _name_of(self, event: int, names: Names) -> str:
        section = names.sections[event] if names.sections else ""
        noun = self._problem.conventions.section_noun
        return repr(names.events[event]) + f" {noun} {section}" * bool(section)

    def _named(self, kind: str, index: int) -> str:
        names = getattr(self._problem.names, f"{kind}s", None)
        return f"{kind} {names[index]!r}" if names else f"{kind} {index}"


def names_of(problem: Problem) -> Names:
    """The problem's own names, or else `E0`, `R0`, `S0`, `T0` and so on.

    The sections of a split bear the number of the first, and count from 1.
    """
    if problem.names:
        return problem.names
    places = {
        course: (courses[0], str(number))
        for courses in problem.sections.values()
        for number, course in enumerate(courses, 1)
    }
    own = [places.get(course, (course, "")) for course in problem.courses.tolist()]
    events, sections = tuple(f"E{first}" for first, _ in own), tuple(name for _, name in own)
    counts = {"R": problem.n_rooms, "S": problem.n_students, "T": problem.n_teachers}
    rooms, students, teachers = (
        tuple(f"{letter}{n}" for n in range(count)) for letter, count in counts.items()
    )
    return Names(events, rooms, students, teachers, sections=sections if places else ())
