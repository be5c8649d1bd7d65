"""Matching an earlier edition to a problem by its names, so that a run can keep it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from evott.changes.calendar_ids import checksum
from evott.changes.difference import sections_held
from evott.changes.fitting import Place, fitted, misfits_of, periods_until
from evott.changes.named import (
    NamedTimetable,
    attendees,
    days_named,
    meetings_by_name,
    numbering_kinds,
    weeks_held,
)
from evott.changes.pairing import Course, by_course, loose, paired_courses
from evott.model import term_weeks
from evott.model.arrays import BoolArray, IntArray
from evott.model.checker import check
from evott.model.edition import ANY_STUDENT, Edition, Entry, course_title, day_key
from evott.model.labels import counted, listing, names_of
from evott.model.perturbation import open_choices
from evott.model.problem import Problem
from evott.model.similarity import day_among, nearest
from evott.model.timetable import UNPLACED, Timetable
from evott.model.week import clock_text, minutes_of
from evott.model.weekdays import labelled

MOST_NAMED, MOST_RULES_NAMED = 20, 5


class Kept(NamedTuple):
    problem: Problem  # that ranks timetables by how far they are from the earlier one
    matched: Timetable  # the earlier one; it may break any rule, and has -1 for what is not known
    notes: list[str]  # on what could not be matched, and on why anything must change


def match_earlier(problem: Problem, earlier: Edition) -> Kept | None:
    """None if they have no event in common."""
    matching = _Matching(problem, earlier)
    if not matching.former:
        return None
    rows, places = [], np.full((problem.n_events, 2), UNPLACED)
    for event, place, is_its_own in matching.places():
        rows.append((event, place.slot, place.room))
        if is_its_own and place.slot != UNPLACED:
            places[event] = place.slot, UNPLACED if problem.online[event] else place.room
    # A timetable gives no time without a room, so one that is gone needs a stand-in.
    lacks_room = (places[:, 0] >= 0) & (places[:, 1] < 0) & ~problem.online
    places[lacks_room, 1] = problem.suitable_rooms[lacks_room].argmax(axis=1)
    sections = matching.sections()
    kept = problem.replaced(kept=rows, kept_sections=sections)
    kept.earlier = earlier
    matched = Timetable(places[:, 0], places[:, 1], sections)
    notes = [*matching.notes(sections), *_broken_rules(kept, matched, lacks_room)]
    return Kept(kept, matched, notes)


class _Matching:
    def __init__(self, problem: Problem, earlier: Edition) -> None:
        self._problem, self._earlier, self._week = problem, earlier, labelled(problem.week)
        self._meetings, self._entries = meetings_by_name(problem), by_course(earlier.entries)
        self.former = paired_courses(list(self._entries), list(self._meetings))
        self._kinds = numbering_kinds(problem)
        self._room_names = rooms = names_of(problem).rooms
        self._rooms = {
            name: n for spell in (loose, str) for n, name in enumerate(map(spell, rooms))
        }

    def places(self) -> Iterator[tuple[int, Place, bool]]:
        """Each earlier meeting with an event. Some share one, where a course now has fewer."""
        courses = [
            (self._meetings[course], self._numbered(former, self._meetings[course]))
            for course, former in self.former.items()
        ]
        for (events, places), own in zip(courses, fitted(self._problem, courses), strict=True):
            for index, place in enumerate(places):
                if index in own:
                    yield own[index], place, True
                else:
                    yield events[misfits_of(self._problem, events, [place]).argmin()], place, False

    def sections(self) -> IntArray:
        """For each choice the earlier section, or -1."""
        problem, who = self._problem, attendees(self._problem)
        divided = {
            loose(event)
            for (event, _), own in self._meetings.items()
            if problem.splits[own[0]] >= 0
        }
        were = sections_held(self._earlier, divided)
        course_of = {events[0]: course for course, events in self._meetings.items()}
        sections = np.full(len(problem.choices), -1)
        for split, numbers in problem.sections.items():
            courses = [course_of.get(problem.meetings[number][0]) for number in numbers]
            section_of = {self.former[c]: n for n, c in enumerate(courses) if c in self.former}
            for event in {loose(name) for name, _ in section_of}:
                for choice in np.flatnonzero(problem.choices[:, 0] == split):
                    if entry := were.get((who[problem.choices[choice, 1]], event)):
                        sections[choice] = section_of.get(entry.course, -1)
        return sections

    def notes(self, sections: IntArray) -> Iterator[str]:
        matched = set(self.former.values())
        new = [course_title(*course) for course in self._meetings if course not in self.former]
        gone = [course_title(*course) for course in self._entries if course not in matched]
        entries = [entry for course in self.former.values() for entry in self._placed(course)]
        rooms = [entry.room for entry in entries if entry.room and self._room(entry) < 0]
        times = [f"{entry.day} {entry.start}" for entry in entries if not self._slots(entry)]
        for words, names, known in (
            ("Events that are gone", gone, new),
            ("New events", new, ()),
            ("Rooms that are gone", rooms, self._room_names),
            ("Times that the week no longer has", times, ()),
        ):
            if names:
                yield f"{words}: {_with_hints(list(dict.fromkeys(names)), known)}."
        if unknown := open_choices(self._problem, sections):
            hint = "; --sections FILE would give them" * bool((sections < 0).all())
            yield f"No earlier section is known for {counted(unknown, 'enrolment')}{hint}."

    def _placed(self, course: Course) -> list[Entry]:
        return [e for number in self._entries[course] if (e := self._earlier.entries[number]).day]

    def _numbered(self, course: Course, events: list[int]) -> list[Place]:
        """As the week goes, but each stays with its kind of meeting while their count is the same.

        A run has its entries in the order of the meetings, and a table gives their numbers.
        """
        entries = [self._earlier.entries[number] for number in self._entries[course]]
        if ANY_STUDENT in self._earlier.held:
            entries.sort(key=lambda entry: entry.serial)
        is_same = len(entries) == len(events)
        kinds = [self._kinds[event] for event in events] if is_same else [0] * len(entries)
        numbers = defaultdict(list)
        for number, kind in enumerate(kinds, 1):
            numbers[kind].append(number)
        found = [(self._place(e, events), k) for e, k in zip(entries, kinds, strict=True) if e.day]
        found.sort(key=lambda pair: pair[0].slot)
        return [place._replace(number=numbers[kind].pop(0)) for place, kind in found]

    def _place(self, entry: Entry, events: list[int]) -> Place:
        def misfit(slot: int) -> tuple[bool, bool, bool]:
            able = [event for event in events if self._problem.available[event, slot]]
            return (
                not able,
                clock_text(self._week.times[slot][1]) != entry.end,
                all(self._details(event, slot) != entry.details for event in able or events),
            )

        slots = self._slots(entry) or [UNPLACED]
        slot = min(slots, key=misfit) if len(slots) > 1 else slots[0]
        return Place(slot, self._room(entry), periods_until(entry.end, slot, self._week))

    def _details(self, event: int, slot: int) -> str:
        weeks = term_weeks.as_cell(weeks_held(self._problem, event, slot))
        return checksum(self._unplaced.groups_of(event), weeks)

    def _room(self, entry: Entry) -> int:
        return self._rooms.get(entry.room, self._rooms.get(loose(entry.room), UNPLACED))

    def _slots(self, entry: Entry) -> list[int]:
        """Patterns that start alike may differ in their ends and weeks.

        A period that has shifted by at most half its length is still the same.
        """
        if self._week.patterns:
            return self._patterns.get(entry.time, [])
        if (name := day_among(entry.day, self._week.day_names)) is None:
            return []
        day = self._week.day_names.index(name)
        slots, then = range(*self._week.day_starts[day : day + 2]), _minutes(entry.start)
        slot = min(slots, key=lambda slot: abs(self._week.start_of[slot] - then))
        start, end = map(minutes_of, self._week.times[slot])
        return [slot] * (2 * abs(start - then) <= end - start)

    @cached_property
    def _unplaced(self) -> NamedTimetable:
        nowhere, choices = np.full(self._problem.n_events, UNPLACED), len(self._problem.choices)
        return NamedTimetable(self._problem, Timetable(nowhere, nowhere, np.full(choices, -1)))

    @cached_property
    def _patterns(self) -> dict[tuple[int | str, str], list[int]]:
        slots = defaultdict(list)
        for slot, (start, _) in enumerate(self._week.times):
            slots[day_key(days_named(self._week, slot)), clock_text(start)].append(slot)
        return slots


def _minutes(clock: str) -> int:
    return 60 * int(clock[:2]) + int(clock[3:5])


def _with_hints(names: list[str], known: list[str] | tuple[str, ...]) -> str:
    """A name that was changed or mistyped looks like one that is gone."""
    near = [nearest(name, known, 0.85) if n < MOST_NAMED else None for n, name in enumerate(names)]
    hinted = (
        f"{name!r}" + f" (now {now!r}?)" * bool(now) for name, now in zip(names, near, strict=True)
    )
    return listing(hinted, MOST_NAMED)


def _broken_rules(problem: Problem, start: Timetable, lacks_room: BoolArray) -> Iterator[str]:
    """By the earlier timetable itself, and not by what was filled in."""
    slots, rooms = (np.where(lacks_room, UNPLACED, part) for part in (start.slots, start.rooms))
    is_known = problem.kept_sections >= 0
    known = problem.replaced(choices=problem.choices[is_known], kept_sections=None)
    broken = check(known, Timetable(slots, rooms, start.sections[is_known])).violations
    for violation in broken[:MOST_RULES_NAMED]:
        yield f"In the earlier timetable, {violation.message}."
    if len(broken) > MOST_RULES_NAMED:
        yield "The earlier timetable breaks further rules."
