"""Moving meetings to other times that cost the same, where that frees a better room.

A course that is in a special room, or in several, picks a room. Each meeting that finds it taken
moves, or the holder does, alone or by a trade of times. Nobody else ends up in worse rooms.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from evott.model import counting
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable
from evott.search.finishing.room_choice import FURTHER_ROOM, preferences

# Two timetables that it finds equal cost the same, and break the same rules.
Judge = Callable[[Timetable], object]
# A step is one look at a place. Steps bound the time, and leave the result repeatable.
MOST_STEPS, STEPS_AN_EVENT = 80_000, 800
Party = list[int]  # the meetings of a course with sets of days, or one meeting


def at_times_with_fitting_rooms(problem: Problem, timetable: Timetable, judge: Judge) -> Timetable:
    retiming = _TimeChoice(problem, timetable, judge)
    while retiming.mend():
        pass
    return retiming.timetable()


class _TimeChoice:
    """`_held` has the events of each slot, and follows `_slots`."""

    def __init__(self, problem: Problem, timetable: Timetable, judge: Judge) -> None:
        self._problem, self._sections, self._judge = problem, timetable.sections, judge
        self._slots, self._rooms = timetable.slots.tolist(), timetable.rooms.tolist()
        self._lengths, self._weeks = problem.lengths.tolist(), problem.weeks.tolist()
        self._course_of = problem.courses.tolist()
        self._dislikes, self._favourites = preferences(problem)
        self._attendance = problem.attendance(timetable.sections)
        self._needs = counting.seats_needed(problem, self._attendance)
        self._kept = {course for course, _ in problem.kept_places}
        self._linked = set(problem.together.flat)
        self._day_sets = defaultdict(list)
        for course, days in problem.day_sets.tolist():
            self._day_sets[course].append(days)
        self._prices_rooms = any(r.cost == "room_change" and r.weight for r in problem.costs)
        self._held: list[set[int]] = [set() for _ in range(problem.n_slots)]
        for event in range(problem.n_events):
            self._toggle(event)
        self._journal: list[tuple[int, int, int]] = []
        self._people = cache(self._people_of)
        self._first_verdict = cache(lambda: judge(timetable))
        self._steps = min(STEPS_AN_EVENT * problem.n_events, MOST_STEPS)
        self._steps_to_judge = 50 + problem.n_events // 2 + len(self._attendance) // 20

    def timetable(self) -> Timetable:
        return Timetable(np.array(self._slots), np.array(self._rooms), self._sections)

    def mend(self) -> bool:
        """Each course that is badly housed tries the rooms, the worst course first."""
        flawed = [c for c in self._problem.meetings if c not in self._kept and self._flaws(c)]
        has_gained = False
        for course in sorted(flawed, key=self._flaws, reverse=True):
            events = self._housed(course)
            favourites = self._favourites[events[0]]
            # A room that it has already is the least far to go.
            for room in dict.fromkeys([*(self._rooms[e] for e in events), *favourites]):
                if self._steps > 0 and self._flaws(course):
                    has_gained |= self._claim(course, room)
        return has_gained

    def _claim(self, course: int, room: int) -> bool:
        """Take the room for as many meetings as can have it, if that is a gain."""
        mark, before = len(self._journal), self._flaws(course)
        events = self._housed(course)
        parties = [events] if course in self._day_sets else [[event] for event in events]
        parties = [p for p in parties if self._rooms[p[0]] != room and self._suits(p, room)]
        self._steps -= len(events)
        if self._flaws(course, {event: room for party in parties for event in party}) >= before:
            return False
        for party in [party for party in parties if self._clear_way(party, room)]:
            if self._is_vacant(party, room):
                self._move(party, [self._slots[event] for event in party], room)
        if self._flaws(course) < before and self._costs_the_same():
            return True
        self._undo(mark)
        return False

    def _clear_way(self, party: Party, room: int) -> bool:
        """Have the room vacant for the party, by another time for it or for the holder."""
        if self._is_vacant(party, room) or self._retime(party, room, party):
            return True
        holders = {e for e in self._beside(party) if self._rooms[e] == room}
        if not holders:
            return False
        theirs = self._party(min(holders))
        return holders <= set(theirs) and self._retime(theirs, room, party)

    def _retime(self, party: Party, room: int, claimant: Party) -> bool:
        """Move the party to the first time that costs the same and clears the claimant's way."""
        mark, here = len(self._journal), [self._slots[event] for event in party]
        for slots in self._other_times(party):
            self._move(party, slots, self._rooms[party[0]])
            rivals = self._rivals(party)
            theirs = self._party(min(rivals)) if rivals else []
            if theirs and rivals <= set(theirs) and self._can_take(theirs, here):
                self._move(theirs, here, self._rooms[theirs[0]])
                rivals = self._rivals(party) | self._rivals(theirs)
            # Where rooms are counted, a course changes them for all its meetings at once.
            if party is claimant and not rivals and not self._prices_rooms:
                self._move(party, slots, room)
            is_housed = not rivals and all(map(self._find_room, filter(None, (theirs, party))))
            if is_housed and self._is_vacant(claimant, room) and self._costs_the_same():
                return True
            self._undo(mark)
        return False

    def _find_room(self, party: Party) -> bool:
        """Keep its room at its new time, or take a vacant one that is no worse."""
        home, course = self._rooms[party[0]], self._course_of[party[0]]
        if home == UNPLACED or self._is_vacant(party, home):
            return True
        taken, flaws = {self._rooms[event] for event in self._beside(party)}, self._flaws(course)
        for room in (room for room in self._favourites[party[0]] if room not in taken):
            self._steps -= 1
            is_as_good = self._flaws(course, dict.fromkeys(party, room)) <= flaws
            if is_as_good and self._suits(party, room) and self._is_vacant(party, room):
                self._move(party, [self._slots[event] for event in party], room)
                return True
        return False

    def _other_times(self, party: Party) -> Iterator[list[int]]:
        week, course = self._problem.week, self._course_of[party[0]]
        for first in np.flatnonzero(self._problem.open_slots[party[0]]).tolist():
            times = [[first]]
            if course in self._day_sets:
                alike = np.flatnonzero(week.start_of == week.start_of[first]).tolist()
                sets = self._day_sets[course]
                times = [[s for s in alike if days >> week.day_of[s] & 1] for days in sets]
            for slots in times:
                self._steps -= 4 * len(party)
                if self._steps <= 0:
                    return
                if slots[:1] == [first] and self._can_take(party, slots):
                    yield slots

    def _can_take(self, party: Party, slots: list[int]) -> bool:
        course, days = self._course_of[party[0]], self._problem.week.day_of
        if len(slots) != len(party) or course in self._kept or self._linked.intersection(party):
            return False
        sets = self._day_sets.get(course)
        if sets and sum(1 << int(days[slot]) for slot in slots) not in sets:
            return False
        is_open = self._problem.open_slots
        return all(is_open[event, slot] for event, slot in zip(party, slots, strict=True))

    def _suits(self, party: Party, room: int) -> bool:
        seats, suitable = self._problem.seats, self._problem.suitable_rooms
        return all(
            suitable[e, room] and seats[room] >= min(self._needs[e], seats[self._rooms[e]])
            for e in party
        )

    def _is_vacant(self, party: Party, room: int) -> bool:
        is_open = self._problem.room_available[room]
        return all(self._rooms[event] != room for event in self._beside(party)) and all(
            is_open[slot] for event in party for slot in self._periods(event)
        )

    def _beside(self, party: Party) -> set[int]:
        """The other events that are held while one of the party is."""
        held = {
            other
            for event in party
            for slot in self._periods(event)
            for other in self._held[slot]
            if self._weeks[other] & self._weeks[event]
        }
        self._steps -= 1 + len(held) // 8
        return held.difference(party)

    def _rivals(self, party: Party) -> set[int]:
        people = self._people(party[0])
        return {other for other in self._beside(party) if people & self._people(other)}

    def _people_of(self, event: int) -> int:
        """A bit for each of its teachers, and for each student who may have no clash."""
        teaching, attendance = self._problem.teaching, self._attendance
        people = teaching[teaching[:, 0] == event, 1].tolist()
        if self._problem.is_hard("clash"):
            students = attendance[attendance[:, 0] == event, 1]
            people += (self._problem.n_teachers + students).tolist()
        self._steps -= 4 + len(attendance) // 1000 + len(people) // 8
        return sum(1 << person for person in people)

    def _party(self, event: int) -> Party:
        course = self._course_of[event]
        return self._problem.meetings[course] if course in self._day_sets else [event]

    def _housed(self, course: int) -> list[int]:
        return [event for event in self._problem.meetings[course] if self._rooms[event] >= 0]

    def _flaws(self, course: int, changes: dict[int, int] | None = None) -> int:
        """As `room_choice` ranks them, with these events in other rooms."""
        rooms = {event: self._rooms[event] for event in self._housed(course)} | (changes or {})
        special = sum(self._dislikes[event][room] for event, room in rooms.items()) // FURTHER_ROOM
        return special + max(len(set(rooms.values())) - 1, 0)

    def _costs_the_same(self) -> bool:
        self._steps -= self._steps_to_judge
        return self._judge(self.timetable()) == self._first_verdict()

    def _move(self, party: Party, slots: list[int], room: int) -> None:
        for event, slot in zip(party, slots, strict=True):
            self._journal.append((event, self._slots[event], self._rooms[event]))
            self._set(event, slot, room)

    def _undo(self, mark: int) -> None:
        while len(self._journal) > mark:
            self._set(*self._journal.pop())

    def _set(self, event: int, slot: int, room: int) -> None:
        self._toggle(event)
        self._slots[event], self._rooms[event] = slot, room
        self._toggle(event)

    def _toggle(self, event: int) -> None:
        for slot in self._periods(event):
            self._held[slot] ^= {event}

    def _periods(self, event: int) -> range:
        start = self._slots[event]
        return range(start, start + self._lengths[event] * (start != UNPLACED))
