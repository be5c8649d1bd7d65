"""What keeps an event from each of its starts and rooms, with the others where they are."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from evott.explain.exclusions import possible_starts, rooms_open_from, times_at
from evott.explain.ties import Tie, plain_ties, ties_of
from evott.model import clock
from evott.model.arrays import BoolArray, IntArray
from evott.model.problem import Problem
from evott.model.relation import Relation
from evott.model.rules.relations import Over, Placed, are_within, start_together
from evott.model.timetable import UNPLACED, Timetable


class Cause(NamedTuple):
    blocks: str  # before a number of slots
    because_of: str  # before the events that are in the way


STUDENTS = Cause("students block", "its students have")
STUDENTS_WALK = Cause("students' walks block", "its students have no time to walk to or from")
TEACHERS = Cause("teachers block", "its teacher has")
TEACHERS_WALK = Cause("teachers' walks block", "its teacher has no time to walk to or from")
FULL_ROOMS = Cause("full rooms block", "every room that suits it is taken by")
ORDER = Cause("the order blocks", "it is out of order with")
COMPANIONS = Cause("its companions block", "it would not start with")


class Obstacle(NamedTuple):
    cause: Cause
    events: list[int]  # that are in the way
    blocked: BoolArray  # rooms x starts, or one row for all rooms


class Places(NamedTuple):
    """An event's rooms and starts. One that needs no room, or that none suits, has the room -1."""

    rooms: IntArray
    starts: IntArray
    is_open: BoolArray  # rooms x starts
    obstacles: list[Obstacle]

    def blocked_by(self) -> dict[Cause, BoolArray]:
        blocked: dict[Cause, BoolArray] = defaultdict(lambda: np.zeros_like(self.is_open))
        for obstacle in self.obstacles:
            blocked[obstacle.cause] |= obstacle.blocked
        return dict(blocked)

    def in_the_way(self, cause: Cause, room: int, start: int) -> list[int]:
        """At these indices of its rooms and starts. For full rooms, those in any of them."""
        own = (obstacle for obstacle in self.obstacles if obstacle.cause == cause)
        rows = slice(None) if cause == FULL_ROOMS else room
        hit = (o for o in own if np.broadcast_to(o.blocked, self.is_open.shape)[rows, start].any())
        return sorted({event for obstacle in hit for event in obstacle.events})


class Surroundings:
    """The placed events of a timetable, as an unplaced one meets them."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self._problem, self._timetable = problem, timetable
        self.starts = possible_starts(problem)
        self._placed = clock.placed_meetings(problem, timetable)
        self._times = clock.clock_times(
            problem.week, timetable.slots, problem.lengths, problem.weeks, problem.minutes
        )
        attendance = problem.attendance(timetable.sections)
        event, student = attendance.T
        self.heads = np.bincount(event, problem.group_sizes[student], problem.n_events)
        order = np.argsort(event, kind="stable")
        self._attendance = attendance[order if problem.is_hard("clash") else []]
        self._ties: defaultdict[int, list[Tie]] = defaultdict(list)
        for tie in plain_ties(problem):
            self._ties[tie.first].append(tie)
            self._ties[tie.second].append(tie)
        self._relations: defaultdict[int, list[Relation]] = defaultdict(list)
        for relation in (relation for relation in problem.relations if relation.is_hard):
            for member in relation.events:
                self._relations[member].append(relation)

    def relations_of(self, event: int) -> list[Relation]:
        """The hard ones."""
        return self._relations[event]

    def students_of(self, events: list[int]) -> IntArray:
        """Those who may not clash."""
        return _people_of(self._attendance, events)

    def listed_with(self, event: int) -> list[int]:
        """Itself, and all that it is cross-listed with."""
        return list(
            np.flatnonzero(self._problem.carriers == self._problem.carriers[event]).tolist()
        )

    def places_of(self, event: int) -> Places:
        problem, starts = self._problem, np.flatnonzero(self.starts[event])
        rooms = np.flatnonzero(problem.suitable_rooms[event])
        is_open = rooms_open_from(problem, event)[:, starts]
        if not len(rooms):
            rooms, is_open = np.array([UNPLACED]), np.ones((1, len(starts)), bool)
        times = times_at(problem, event, starts)
        ties = [*self._ties[event], *(t for r in self._relations[event] for t in ties_of(r, event))]
        obstacles = [
            *self._engaged(event, rooms, times, self._attendance, STUDENTS, STUDENTS_WALK),
            *self._engaged(event, rooms, times, problem.teaching, TEACHERS, TEACHERS_WALK),
            *self._occupied(event, rooms, times),
            *(found for tie in ties for found in self._tied(event, rooms, times.tolist(), tie)),
            *(o for r in self._relations[event] for o in self._exceeded(event, times.tolist(), r)),
        ]
        return Places(rooms, starts, is_open, obstacles)

    def _others(self, event: int, candidates: IntArray) -> IntArray:
        carriers, slots = self._problem.carriers, self._timetable.slots
        return candidates[(slots[candidates] >= 0) & (carriers[candidates] != carriers[event])]

    def _within(self, times: IntArray, others: Any, gap: Any = 0) -> BoolArray:
        """For each of the others and each of these times."""
        ours, theirs = (
            Placed(*(rows[..., column] for column in range(4)), UNPLACED, 0)  # type: ignore
            for rows in (times, self._times[others][..., None, :])
        )
        return np.asarray(are_within(ours, theirs, gap))

    def _engaged(
        self,
        event: int,
        rooms: IntArray,
        times: IntArray,
        pairs: IntArray,
        clash: Cause,
        walk: Cause,
    ) -> Iterator[Obstacle]:
        is_shared = np.isin(pairs[:, 1], _people_of(pairs, self.listed_with(event)))
        others = self._others(event, np.unique(pairs[is_shared, 0]))
        for other, overlaps in zip(others.tolist(), self._within(times, others), strict=True):
            yield Obstacle(clash, [other], overlaps[None])
            if "travel" in self._problem.extras and (travel := self._travel(rooms, other)).any():
                yield Obstacle(
                    walk, [other], self._within(times, other, travel[:, None]) & ~overlaps
                )

    def _occupied(self, event: int, rooms: IntArray, times: IntArray) -> Iterator[Obstacle]:
        taken = self._timetable.rooms
        others = self._others(event, np.flatnonzero(np.isin(taken, rooms) & (taken != UNPLACED)))
        for other, overlaps in zip(others.tolist(), self._within(times, others), strict=True):
            if overlaps.any():
                yield Obstacle(FULL_ROOMS, [other], np.outer(rooms == taken[other], overlaps))

    def _tied(self, event: int, rooms: IntArray, times: list[Any], tie: Tie) -> Iterator[Obstacle]:
        other = tie.first + tie.second - event
        if not (there := self._placed.get(other)):
            return
        # A rule sees only whether the room is the other's, and the travel.
        rows: dict[tuple[bool, int], list[bool]] = {}
        blocked = np.zeros((len(rooms), len(times)), bool)
        walks = self._travel(rooms, other).tolist()
        for index, (room, travel) in enumerate(zip(rooms.tolist(), walks, strict=True)):
            if (key := (room == there.room, travel)) not in rows:
                own = (clock.placed_in(room, time) for time in times)
                rows[key] = [not tie.holds(event, here, there, travel) for here in own]
            blocked[index] = rows[key]
        plain = COMPANIONS if tie.function is start_together else ORDER
        yield Obstacle(_cause_of(tie.relation) if tie.relation else plain, [other], blocked)

    def _exceeded(self, event: int, times: list[Any], relation: Relation) -> Iterator[Obstacle]:
        if relation.definition.over not in (Over.DAYS, Over.DATES):
            return
        placed = {other: self._placed[other] for other in relation.events if other in self._placed}
        before = clock.excess_of(self._problem, relation, placed)
        own = (placed | {event: clock.placed_in(UNPLACED, time)} for time in times)
        blocked = [clock.excess_of(self._problem, relation, after) > before for after in own]
        yield Obstacle(_cause_of(relation), list(placed), np.array([blocked]))

    def _travel(self, rooms: IntArray, other: int) -> IntArray:
        room = self._timetable.rooms[other]
        return np.where((rooms >= 0) & (room >= 0), self._problem.travel[rooms, room], 0)


def _people_of(pairs: IntArray, events: list[int]) -> IntArray:
    """From rows of (event, person) that are sorted by event."""
    bounds = ([bisect_left(pairs[:, 0], event + n) for n in (0, 1)] for event in events)
    return np.unique(np.concatenate([pairs[first:end, 1] for first, end in bounds]))


def _cause_of(relation: Relation) -> Cause:
    return Cause(f"{relation.in_words()} blocks", f"it would break {relation.in_words()} with")
