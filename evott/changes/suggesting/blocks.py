"""A block: meetings that can only move as one, and the times that they can take."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from evott.model import clock
from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable


class Block(NamedTuple):
    events: list[int]  # first those of the course that was asked about
    roommates: list[list[int]]  # the positions in `events` of those that share a room
    slots: IntArray  # times x events
    clock: IntArray  # times x events x the columns of `clock_times`


class Blocks:
    """A set of days binds a course's meetings, and `together` and cross-listing bind courses."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self._problem, self._slots = problem, timetable.slots.tolist()
        self.day_sets: dict[int, list[int]] = defaultdict(list)
        for course, days in problem.day_sets.tolist():
            self.day_sets[course].append(days)
        self.day_sets = dict(self.day_sets)
        of_days = [pair for course in self.day_sets for pair in pairwise(problem.meetings[course])]
        listed = [pair for pair in enumerate(problem.carriers.tolist()) if pair[0] != pair[1]]
        together = problem.together.tolist()
        self._same_slot = _both_ways([*listed, *together])
        self._same_room = _both_ways([*listed, *of_days])
        self._bound = _both_ways([*listed, *together, *of_days])
        self._known: dict[int, Block] = {}

    def members(self, event: int) -> list[int]:
        return _reached(event, self._bound)

    def of(self, event: int) -> Block:
        if event not in self._known:
            self._known[event] = self._block(event)
        return self._known[event]

    def _block(self, event: int) -> Block:
        problem, course = self._problem, int(self._problem.courses[event])
        own = problem.meetings[course] if course in self.day_sets else [event]
        own = sorted(own, key=self._slots.__getitem__)
        events = [*own, *(other for other in self.members(event) if other not in own)]
        shared = {tuple(_reached(one, self._same_room)): None for one in events}
        rows = [
            self._followed(dict(zip(own, row, strict=True)), events) for row in self._times(own)
        ]
        slots = np.array([row for row in rows if self._fits(events, row)], np.int64)
        each = np.tile(events, len(slots))
        times = clock.clock_times(
            problem.week,
            slots.ravel(),
            problem.lengths[each],
            problem.weeks[each],
            problem.minutes[each],
        )
        return Block(
            events,
            [sorted(map(events.index, group)) for group in shared],
            slots.reshape(-1, len(events)),
            times.reshape(-1, len(events), times.shape[1]),
        )

    def _times(self, own: list[int]) -> Iterator[list[int]]:
        """A closed period is worth naming. Another class's pattern is not."""
        problem, week = self._problem, self._problem.week
        if (day_sets := self.day_sets.get(int(problem.courses[own[0]]))) is None:
            is_offered = problem.available[own[0]] | (not week.patterns)
            yield from ([slot] for slot in np.flatnonzero(is_offered).tolist())
        for days in day_sets or ():
            for start in np.unique(week.start_of).tolist():
                yield [self._slot_at(day, start) for day in range(week.n_days) if days >> day & 1]

    def _followed(self, slots: dict[int, int], events: list[int]) -> list[int]:
        """Companions take the same slots, and their other meetings the same start."""
        week, first = self._problem.week, slots[events[0]]
        for event in events:
            if event not in slots and (now := self._slots[event]) != UNPLACED:
                is_led = not slots.keys().isdisjoint(_reached(event, self._same_slot))
                if not is_led:
                    slots[event] = self._slot_at(week.day_of[now], week.start_of[first])
            for other in _reached(event, self._same_slot) if event in slots else ():
                slots.setdefault(other, slots[event])
        return [slots.get(event, UNPLACED) for event in events]

    def _slot_at(self, day: int, start: int) -> int:
        week = self._problem.week
        found = np.flatnonzero((week.day_of == day) & (week.start_of == start))
        return int(found[0]) if len(found) else UNPLACED

    def _fits(self, events: list[int], slots: list[int]) -> bool:
        follows_on, lengths = self._problem.week.follows_on, self._problem.lengths[events].tolist()
        return UNPLACED not in slots and all(
            follows_on[slot + 1 : slot + length].sum() == length - 1
            for slot, length in zip(slots, lengths, strict=True)
        )


def _both_ways(pairs: Iterable[Iterable[int]]) -> dict[int, list[int]]:
    others = defaultdict(list)
    for one, other in pairs:
        others[one].append(other)
        others[other].append(one)
    return dict(others)


def _reached(event: int, others: dict[int, list[int]]) -> list[int]:
    reached = [event]
    for one in reached:
        reached += [other for other in dict.fromkeys(others.get(one, ())) if other not in reached]
    return sorted(reached)
