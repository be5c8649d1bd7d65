"""Who or what blocks a move: the hard rules that the moved meetings would break."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from evott.changes.suggesting.standing import Move, Standing
from evott.changes.suggesting.surroundings import Surroundings
from evott.explain.ties import demands
from evott.model import clock, hard_rules
from evott.model.arrays import BoolArray, IntArray
from evott.model.costs import STUDENTS, TEACHERS
from evott.model.labels import Labels, listing
from evott.model.problem import Problem
from evott.model.rules.relations import Over, Placed, are_within

MOST_NAMED = 4


class Obstacle(NamedTuple):
    text: str
    events: tuple[int, ...] = ()  # moving one of these may clear it


def too_close(problem: Problem, ours: Placed, theirs: Placed) -> BoolArray:
    """Whether one person could not attend both. Either may hold arrays."""
    has_rooms = (np.asarray(ours.room) >= 0) & (np.asarray(theirs.room) >= 0)
    return np.asarray(are_within(ours, theirs, problem.travel[ours.room, theirs.room] * has_rooms))


class Obstacles:
    """All but the hard costs, which are found as the soft ones are counted."""

    def __init__(self, around: Surroundings, day_sets: dict[int, list[int]]) -> None:
        self._around, self._problem, self._day_sets = around, around.problem, day_sets
        self._labels = Labels(around.problem)

    def of(self, move: Move, after: Standing) -> Iterator[Obstacle]:
        """One between two of the moved meetings may come twice."""
        problem, own = self._problem, after.timetable(list(move))
        slots, rooms, needs = own.slots.tolist(), own.rooms.tolist(), self._around.needs
        for violation in hard_rules.misplacements(problem, slots, rooms, needs, self._labels):
            yield Obstacle(violation.message)
        for event in move:
            yield from self._clashes(event, after)
            yield from self._links(event, after)
        for course in dict.fromkeys(problem.courses[list(move)].tolist()):
            if course in self._day_sets:
                allowed = self._day_sets[course]
                fault = hard_rules.day_set_fault(
                    problem, course, allowed, slots, rooms, self._labels
                )
                yield from [Obstacle(fault)] if fault else ()

    def _clashes(self, event: int, after: Standing) -> Iterator[Obstacle]:
        around, ours, labels = self._around, after.placed[event], self._labels
        near = around.neighbours(event)
        is_close = too_close(self._problem, ours, after.columns(near.events))
        for other in self._apart(event, near.events[is_close & (near.must_not_clash > 0)], after):
            people = sorted(around.people(TEACHERS, event) & around.people(TEACHERS, other))
            names = list(map(labels.teacher, people))
            if self._problem.is_hard("clash"):
                people = sorted(around.people(STUDENTS, event) & around.people(STUDENTS, other))
                names += map(labels.student, people)
            if names:
                walk = ", with no time to travel" * (not are_within(ours, after.placed[other], 0))
                who = f"{listing(names, MOST_NAMED)} {'has' if len(names) == 1 else 'have'}"
                yield Obstacle(f"{who} {self._where(other, after)}{walk}", (other,))
        if ours.room >= 0:
            inside = np.flatnonzero(after.rooms == ours.room)
            inside = inside[are_within(ours, after.columns(inside), 0)]
            for other in self._apart(event, inside, after):
                yield Obstacle(
                    f"{labels.room(ours.room)} has {self._where(other, after)}", (other,)
                )

    def _apart(self, event: int, others: IntArray, after: Standing) -> list[int]:
        """Those that are not one class with it."""
        carriers = self._problem.carriers
        is_one = (carriers[others] == carriers[event]) & (after.slots[others] == after.slots[event])
        return list(others[~is_one].tolist())

    def _links(self, event: int, after: Standing) -> Iterator[Obstacle]:
        problem, placed = self._problem, after.placed
        for tie in self._around.ties(event):
            if theirs := placed.get(other := tie.first + tie.second - event):
                travel = clock.travel_between(problem, placed[event], theirs)
                if not tie.holds(event, placed[event], theirs, travel):
                    there = (
                        f"{self._labels.event(other)} is at {self._labels.slot(after.slots[other])}"
                    )
                    yield Obstacle(f"{demands([tie], self._labels)}, and {there}", (other,))
        for relation in self._around.relations[event]:
            is_of_set = relation.definition.over in (Over.DAYS, Over.DATES)
            if relation.is_hard and is_of_set and clock.excess_of(problem, relation, placed):
                who = self._labels.events(relation.events)
                yield Obstacle(f"{who} break {relation.in_words()}", relation.events)

    def _where(self, event: int, after: Standing) -> str:
        return f"{self._labels.event(event)} at {self._labels.slot(after.slots[event])}"
