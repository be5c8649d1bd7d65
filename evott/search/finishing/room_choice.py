"""Choosing among rooms that cost the same, as a timetabler would.

In this order: special rooms are left to those who need them, a course keeps one room, and a room
is as plain and as small as can be. Times never change. A set of rooms is a number's bits.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import and_, or_

import numpy as np

from evott.model import counting
from evott.model.arrays import BoolArray, IntArray
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.model.week import EVERY_WEEK

HOMELESS, SPECIAL, FURTHER_ROOM = 1 << 64, 1 << 44, 1 << 32  # and then a room's rank by size
DEPTH = 4  # of a chain of courses that make way for each other
# Rooms tried in all, and for one course. They bound the time, and leave the result repeatable.
MOST_TRIES, TRIES_AN_EVENT, TRIES_A_COURSE = 8000, 60, 400


def in_fitting_rooms(problem: Problem, timetable: Timetable) -> Timetable:
    choice = _RoomChoice(problem, timetable)
    choice.settle()
    for depth in range(1, DEPTH + 1):
        while choice.mend(depth):
            pass
    choice.settle()
    return Timetable(timetable.slots, np.array(choice.rooms), timetable.sections)


class _RoomChoice:
    """A cell is a slot in a class of weeks. `_taken` and `_holder` follow `rooms`, cell by cell."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.rooms: list[int] = timetable.rooms.tolist()
        self._course_of = problem.courses.tolist()
        self._cells = _cells(problem, timetable)
        self._options = [_bits(row) for row in _rooms_at_equal_cost(problem, timetable)]
        self._dislikes, self._favourites = preferences(problem)
        self._taken: defaultdict[int, int] = defaultdict(int)
        self._holder: dict[tuple[int, int], int] = {}
        self._journal: list[tuple[int, int]] = []
        self._tries, self._last_try = 0, 0
        kept = {course for course, _ in problem.kept_places}
        by_size = sorted(problem.meetings.items(), key=lambda item: problem.sizes[item[1][0]])
        housed = ((course, [e for e in own if self.rooms[e] >= 0]) for course, own in by_size)
        self._events = {course: own for course, own in housed if own and course not in kept}
        self._undivided = set(problem.day_sets[:, 0].tolist())
        is_priced = any(rule.cost == "room_change" and rule.weight for rule in problem.costs)
        self._room_counts = {c: len(self._rooms_of(c)) for c in self._events if is_priced}
        for event, room in enumerate(self.rooms):
            if room >= 0:
                self._toggle(event, room)

    def settle(self) -> None:
        """Each course, the smallest first, takes the best rooms that are vacant."""
        has_moved = True
        while has_moved:
            has_moved = False
            for course in self._events:
                mark, before = len(self._journal), self._score(course)
                self._evict(course)
                if self._house(course) and self._score(course) < before:
                    has_moved = True
                else:
                    self._undo(mark)

    def mend(self, depth: int) -> bool:
        """Each course that is badly housed asks others to make way. True if any did."""
        has_gained, most = False, min(TRIES_AN_EVENT * len(self.rooms), MOST_TRIES)
        for course in self._events:
            self._last_try = min(self._tries + TRIES_A_COURSE, most)
            has_gained |= self._claim(course, depth, 0, {course}) < 0
        return has_gained

    def _claim(self, course: int, depth: int, debt: int, settled: set[int]) -> int:
        """Take one room for all meetings, if that gains more than `debt`. Gives the debt then."""
        events, before = self._events[course], self._flaws(course)
        if not before or self._room_counts.get(course, 1) != 1:
            return debt
        for room in self._best_first(events[0], reduce(and_, (self._options[e] for e in events))):
            gain = before - sum(self._dislikes[e][room] for e in events) // FURTHER_ROOM
            if gain <= 0 or self._tries >= self._last_try:
                break
            holders = (self._holder.get((cell, room)) for e in events for cell in self._cells[e])
            others = {self._course_of[e] for e in holders if e is not None} - {course}
            if others & settled or not others <= self._events.keys():
                continue
            mark = len(self._journal)
            owed = self._displace(course, room, sorted(others))
            if owed is not None:
                owed += debt - gain
                for other in sorted(others, key=self._flaws, reverse=True) if depth > 1 else ():
                    if owed >= 0:
                        owed = self._claim(other, depth - 1, owed, settled | others)
                if owed < 0:
                    return owed
            self._undo(mark)
        return debt

    def _displace(self, course: int, room: int, others: list[int]) -> int | None:
        """By how much the others are then worse off, or None if the room will not do."""
        self._tries += 1
        before = sum(map(self._flaws, others))
        for evicted in (course, *others):
            self._evict(evicted)
        for event in self._events[course]:
            if not self._vacant(event) >> room & 1:  # two of its meetings are held at once
                return None
            self._move(event, room)
        for other in others:
            if not self._house(other):
                self._evict(other)
        return sum(map(self._flaws, others)) - before

    def _house(self, course: int) -> bool:
        """Find an evicted course the best vacant rooms."""
        events = self._events[course]
        vacant = [self._vacant(event) for event in events]
        if not all(vacant):
            return False
        common = next(self._best_first(events[0], reduce(and_, vacant)), None)
        plans = [] if common is None else [[common] * len(events)]
        if course not in self._undivided and len(events) > 1:
            plans.append(self._fewest_rooms(events, vacant))
        wanted = self._room_counts.get(course)
        plans = [plan for plan in plans if wanted in (None, len(set(plan)))]
        if not plans:
            return False
        for event, room in zip(
            events, min(plans, key=lambda p: self._price(events, p)), strict=True
        ):
            if not self._vacant(event) >> room & 1:
                return False
            self._move(event, room)
        return True

    def _fewest_rooms(self, events: list[int], vacant: list[int]) -> list[int]:
        """Each meeting's best room, or one as ordinary that an earlier meeting has."""
        plan: list[int] = []
        for event, rooms in zip(events, vacant, strict=True):
            dislikes, best = self._dislikes[event], next(self._best_first(event, rooms))
            known = (
                r for r in plan if rooms >> r & 1 and dislikes[r] - dislikes[best] < FURTHER_ROOM
            )
            plan.append(next(known, best))
        return plan

    def _best_first(self, event: int, rooms: int) -> Iterator[int]:
        return (
            (room for room in self._favourites[event] if rooms >> room & 1) if rooms else iter(())
        )

    def _vacant(self, event: int) -> int:
        return self._options[event] & ~reduce(or_, [self._taken[c] for c in self._cells[event]])

    def _rooms_of(self, course: int) -> set[int]:
        return {self.rooms[event] for event in self._events[course]}

    def _price(self, events: list[int], rooms: list[int]) -> int:
        dislikes = sum(self._dislikes[e][room] for e, room in zip(events, rooms, strict=True))
        return dislikes + FURTHER_ROOM * (len(set(rooms)) - 1)

    def _score(self, course: int) -> int:
        events = self._events[course]
        rooms = [self.rooms[event] for event in events]
        return HOMELESS if rooms[0] < 0 else self._price(events, rooms)

    def _flaws(self, course: int) -> int:
        """The part of its score that is worth moving others for."""
        return self._score(course) // FURTHER_ROOM

    def _evict(self, course: int) -> None:
        for event in self._events[course]:
            self._move(event, -1)

    def _move(self, event: int, room: int) -> None:
        self._journal.append((event, self.rooms[event]))
        self._set(event, room)

    def _undo(self, mark: int) -> None:
        while len(self._journal) > mark:
            self._set(*self._journal.pop())

    def _set(self, event: int, room: int) -> None:
        for changed in (self.rooms[event], room):
            if changed >= 0:
                self._toggle(event, changed)
        self.rooms[event] = room

    def _toggle(self, event: int, room: int) -> None:
        for cell in self._cells[event]:
            self._taken[cell] ^= 1 << room
            if self._holder.pop((cell, room), None) is None:
                self._holder[cell, room] = event


def _bits(flags: BoolArray) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _cells(problem: Problem, timetable: Timetable) -> list[list[int]]:
    classes = [EVERY_WEEK]
    for weeks in np.unique(problem.weeks).tolist():
        classes = [part for old in classes for part in (old & weeks, old & ~weeks) if part]
    columns = np.column_stack([timetable.slots, problem.lengths, problem.weeks]).tolist()
    return [
        [
            slot * len(classes) + number
            for slot in range(start, start + length)
            for number, its_weeks in enumerate(classes)
            if its_weeks & weeks
        ]
        for start, length, weeks in columns
    ]


def preferences(problem: Problem) -> tuple[list[list[int]], list[list[int]]]:
    """For each event, how little it likes each room, and the rooms from its favourite on."""
    rare = problem.room_features & (2 * problem.room_features.sum(axis=0) <= problem.n_rooms)
    known: dict[bytes, tuple[list[int], list[int]]] = {}
    for needs, is_wasted in zip(problem.event_features, _wasted_rooms(problem), strict=True):
        if needs.tobytes() not in known:
            # Features that it does not need, and that most rooms lack, count as twice the seats.
            bulk = problem.seats * (1 + (rare & ~needs).any(axis=1))
            dislikes = SPECIAL * is_wasted + np.argsort(np.argsort(bulk, kind="stable"))
            known[needs.tobytes()] = dislikes.tolist(), np.argsort(dislikes).tolist()
    own = [known[needs.tobytes()] for needs in problem.event_features]
    return [dislikes for dislikes, _ in own], [favourites for _, favourites in own]


def _wasted_rooms(problem: Problem) -> BoolArray:
    """Events x rooms: it has special features, and the event needs none of them.

    A feature is special if some event needs it and only one room, or one in four, has it.
    """
    are_few = problem.room_features.sum(axis=0) <= max(problem.n_rooms // 4, 1)
    special = problem.room_features & are_few & problem.event_features.any(axis=0)
    needed = problem.event_features.astype(np.float32) @ special.T
    return np.asarray(special.any(axis=1) & (needed == 0))


def _rooms_at_equal_cost(problem: Problem, timetable: Timetable) -> BoolArray:
    """Events x rooms: open then, with as many students seated, and no other walk for anyone."""
    slots, rooms = timetable.slots, timetable.rooms
    attendance = problem.attendance(timetable.sections)
    needs = np.array(counting.seats_needed(problem, attendance))
    own_seats = problem.seats[rooms]
    options = problem.suitable_rooms & np.where(
        (needs <= own_seats)[:, None],
        needs[:, None] <= problem.seats,
        own_seats[:, None] == problem.seats,
    )
    for later in range(int(problem.lengths.max()) if "room_available" in problem.extras else 0):
        options &= problem.room_available.T[slots + np.minimum(later, problem.lengths - 1)]
    if any(rule.cost == "building_change" for rule in problem.costs):
        is_bound = _adjoining(problem, slots, attendance) | _adjoining(
            problem, slots, problem.teaching
        )
        options[is_bound] &= problem.buildings[rooms[is_bound], None] == problem.buildings
    return options


def _adjoining(problem: Problem, slots: IntArray, pairs: IntArray) -> BoolArray:
    """The events that someone has just before or after another."""
    event, person = pairs.T
    starts = person * 2 * problem.n_slots + slots[event]
    ends = starts + problem.lengths[event]
    adjoins = np.isin(starts, ends) | np.isin(ends, starts)
    return np.bincount(event[adjoins], minlength=problem.n_events) > 0
