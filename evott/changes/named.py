"""A timetable by names and clock times, and the edition that it makes."""

from collections import defaultdict
from functools import cached_property

from evott.changes.calendar_ids import OF_FACULTY, checksum, faculty_mark
from evott.changes.difference import Change, changes_between
from evott.changes.history import revised
from evott.model import term_weeks
from evott.model.counting import seats_needed
from evott.model.edition import Edition, Entry, Holder
from evott.model.labels import names_of
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.model.twins import twins_of
from evott.model.week import Week, as_end, clock_text, minutes_of, time_at
from evott.model.weekdays import labelled


def meetings_by_name(problem: Problem) -> dict[tuple[str, str], list[int]]:
    """The events of each name and section."""
    names, events = names_of(problem), defaultdict(list)
    for event, course in enumerate(
        zip(names.events, names.sections or [""] * problem.n_events, strict=True)
    ):
        events[course].append(event)
    return dict(events)


def numbering_kinds(problem: Problem) -> list[int]:
    """A course's meetings of one kind trade their numbers, so as to count as the week goes.

    Where meetings may differ in more than a table shows, only twins do.
    """
    may_differ = problem.relations or not problem.names
    return twins_of(problem).kind.tolist() if may_differ else [0] * problem.n_events


def attendees(problem: Problem) -> list[Holder]:
    """Each of the problem's students, as a student or a group. A curriculum is a group."""
    names = names_of(problem)
    groups = set(names.students if problem.conventions.group_noun else names.groups)
    return [("group" if name in groups else "student", name) for name in names.students]


def days_named(week: Week, slot: int) -> str:
    """`Tue` on a grid, and `Mon Wed Fri` for a pattern."""
    return " ".join(
        name for day, name in enumerate(week.day_names) if week.days_of[slot] >> day & 1
    )


def weeks_held(problem: Problem, event: int, slot: int) -> int:
    """A pattern that fills the term takes none of the event's weeks away."""
    weeks, week = int(problem.weeks[event]), problem.week
    if slot >= 0 and week.patterns and ~week.patterns[slot].weeks & (1 << week.n_weeks) - 1:
        return weeks & week.patterns[slot].weeks
    return weeks


class NamedTimetable:
    """`origin` is that of its new entries; by default, the faculty's mark."""

    def __init__(self, problem: Problem, timetable: Timetable, origin: str | None = None) -> None:
        self.problem, self.timetable, self._origin = problem, timetable, origin
        self.names, self.week = names_of(problem), labelled(problem.week)
        self.slots: list[int] = timetable.slots.tolist()
        self.rooms: list[int] = timetable.rooms.tolist()
        self.sections = self.names.sections or ("",) * problem.n_events
        self.courses = meetings_by_name(problem)
        self._attendance = problem.attendance(timetable.sections)

    @cached_property
    def attendees(self) -> list[Holder]:
        return attendees(self.problem)

    def room_of(self, event: int) -> str:
        return self.names.rooms[self.rooms[event]] if self.rooms[event] >= 0 else ""

    def teachers_of(self, event: int) -> str:
        return self._names_by_event["teacher"][event]

    def groups_of(self, event: int) -> str:
        return self._names_by_event["group"][event]

    def weeks_of(self, event: int) -> str:
        return term_weeks.as_cell(weeks_held(self.problem, event, self.slots[event]))

    def slots_of(self, event: int) -> range:
        """Those that it takes. In a table that was edited, a meeting may run into the day's end."""
        if (slot := self.slots[event]) < 0:
            return range(0)
        end_of_day = int(self.week.day_starts[self.week.day_of[slot] + 1])
        return range(slot, min(slot + int(self.problem.lengths[event]), end_of_day))

    def times_of(self, event: int) -> tuple[str, str, str]:
        """Day or days, start and end."""
        if not (slots := self.slots_of(event)):
            return "", "", ""
        start, end = self.week.times[slots[0]][0], self.week.times[slots[-1]][1]
        if minutes := int(self.problem.minutes[event]):
            end = min(as_end(end, start), time_at(minutes_of(start) + minutes))
        return (
            days_named(self.week, slots[0]),
            clock_text(start),
            clock_text(as_end(end, start)),
        )

    def in_order(self, events: list[int] | range) -> list[int]:
        """That of the week; the unplaced come last."""
        return sorted(events, key=lambda e: (self.slots[e] < 0, self.slots[e], self.rooms[e]))

    @cached_property
    def numbers(self) -> dict[int, int]:
        """Which of its course's meetings each event is, from 1, as the week goes."""
        kinds = numbering_kinds(self.problem)
        numbers: dict[int, int] = {}
        for events in self.courses.values():
            by_kind = sorted(range(len(events)), key=lambda index: kinds[events[index]])
            in_week = sorted(self.in_order(events), key=kinds.__getitem__)
            numbers |= {event: index + 1 for event, index in zip(in_week, by_kind, strict=True)}
        return numbers

    @cached_property
    def held(self) -> dict[Holder, list[int]]:
        """The events of each student, group, teacher and room."""
        in_rooms = [[event, room] for event, room in enumerate(self.rooms) if room >= 0]
        held: dict[Holder, list[int]] = {}
        for holders, pairs in (
            (self.attendees, sorted(self._attendance.tolist())),
            ([("teacher", name) for name in self.names.teachers], self.problem.teaching.tolist()),
            ([("room", name) for name in self.names.rooms], in_rooms),
        ):
            held.update({holder: [] for holder in holders})
            for event, number in pairs:
                held[holders[number]].append(event)
        return held

    @cached_property
    def edition(self) -> Edition:
        """It has an entry for each event, and goes on from the edition that the problem keeps."""
        sizes, serials = seats_needed(self.problem, self._attendance), self.numbers
        origin = faculty_mark(self.problem) if self._origin is None else self._origin
        if origin and not origin.startswith(OF_FACULTY):  # evott 0.1 numbered them as they came
            serials = {e: n for events in self.courses.values() for n, e in enumerate(events, 1)}
        entries = [
            Entry(
                name,
                self.sections[event],
                *self.times_of(event),
                self.room_of(event),
                self.teachers_of(event),
                sizes[event],
                checksum(self.groups_of(event), self.weeks_of(event)),
                serials[event],
                origin=origin,
                caption=self._caption_of(event),
            )
            for event, name in enumerate(self.names.events)
        ]
        held = {who: [e for e in events if self.slots[e] >= 0] for who, events in self.held.items()}
        edition, earlier = Edition(entries, held), self.problem.earlier
        return revised(earlier, edition, self.people) if earlier else edition

    @cached_property
    def changes(self) -> list[Change]:
        """Since the edition that the problem keeps."""
        earlier = self.problem.earlier
        return changes_between(earlier, self.edition, self.people) if earlier else []

    @cached_property
    def people(self) -> dict[str, int]:
        """How many each student's or group's name stands for."""
        return dict(zip(self.names.students, self.problem.group_sizes.tolist(), strict=True))

    @cached_property
    def classes(self) -> list[list[int]]:
        """For each event, the cross-listed ones that are held with it, itself among them."""
        places = list(zip(self.problem.carriers.tolist(), self.slots, self.rooms, strict=True))
        held = defaultdict(list)
        for event, place in enumerate(places):
            held[place].append(event)
        return [held[place] for place in places]

    def _caption_of(self, event: int) -> str:
        others = sorted(self.names.events[e] for e in self.classes[event] if e != event)
        return "; ".join([*self.names.titles[event : event + 1], *others]).lstrip("; ")

    def events_by(self, kind: str) -> list[tuple[str, list[int]]]:
        return [(name, events) for (theirs, name), events in self.held.items() if theirs == kind]

    @cached_property
    def _names_by_event(self) -> dict[str, list[str]]:
        names: dict[str, list[list[str]]] = {
            k: [[] for _ in self.slots] for k in ("teacher", "group")
        }
        for kind, by_event in names.items():
            for name, events in self.events_by(kind):
                for event in events:
                    by_event[event].append(name)
        names["group"] = list(map(self.names.outermost, names["group"]))
        return {kind: list(map("; ".join, by_event)) for kind, by_event in names.items()}
