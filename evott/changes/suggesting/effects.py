"""What a move does to the costs, counted for the people and the courses that it touches."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from evott.changes.suggesting.obstacles import MOST_NAMED, Obstacle
from evott.changes.suggesting.standing import Move, Standing
from evott.changes.suggesting.surroundings import Surroundings
from evott.model import clock, counting, hard_rules
from evott.model.arrays import IntArray
from evott.model.costs import STUDENTS, TEACHERS, CostRule
from evott.model.labels import Labels, listing

Person = tuple[str, int]  # STUDENTS or TEACHERS, and a number


class Effects(NamedTuple):
    by_kind: dict[str, int]  # without those that stay as they are
    same_day: int
    people: dict[Person, int]  # the change for each; for a group, that for each of its members
    obstacles: list[Obstacle]

    @property
    def soft(self) -> int:
        return sum(self.by_kind.values())


class _Tally(NamedTuple):
    by_kind: Counter[str]
    people: Counter[Person]
    hard: Counter[tuple[CostRule, int | None, int]]  # by rule, day and payer


class Costing:
    def __init__(self, around: Surroundings, before: Standing) -> None:
        self._around, self._problem, self._before = around, around.problem, before
        self._labels = Labels(around.problem)
        self._touched, self._at_first = cache(self._attendance), cache(self._tally_before)
        self._sides = {rule.side for rule in self._problem.costs if rule.is_of_people}

    def effects(self, move: Move, after: Standing) -> Effects:
        events = frozenset(move)
        (old, same_day), new = self._at_first(events), self._tally(events, after)
        new.by_kind.subtract(old.by_kind)
        new.people.subtract(old.people)
        return Effects(
            {kind: change for kind, change in new.by_kind.items() if change},
            self._same_day(events, after) - same_day,
            {person: change for person, change in new.people.items() if change},
            [*self._broken(new.hard - old.hard, events), *self._oversized(events, after)],
        )

    def of_courses(self, events: frozenset[int], standing: Standing) -> tuple[int, int]:
        """The hard and the soft costs that count for no person."""
        tally = self._course_tally(events, standing)
        return tally.hard.total(), tally.by_kind.total()

    def _tally_before(self, events: frozenset[int]) -> tuple[_Tally, int]:
        return self._tally(events, self._before), self._same_day(events, self._before)

    def _courses(self, events: frozenset[int]) -> list[int]:
        return sorted(set(self._problem.courses[list(events)].tolist()))

    def _same_day(self, events: frozenset[int], standing: Standing) -> int:
        slots = standing.slots.tolist()
        return sum(counting.unpriced_same_day(self._problem, slots, self._courses(events)))

    def _course_tally(self, events: frozenset[int], standing: Standing) -> _Tally:
        problem, courses = self._problem, self._courses(events)
        tally = _Tally(Counter(), Counter(), Counter())
        own = standing.timetable([e for course in courses for e in problem.meetings[course]])
        for rule, amount, payers, _ in counting.course_charges(
            problem, own, self._around.needs, courses
        ):
            if not rule.is_hard:
                tally.by_kind[rule.name] += amount * rule.weight
            elif rule.cost != "overfull":  # which is named as a fault of the room
                tally.hard[rule, None, payers[0]] += amount
        return tally

    def _tally(self, events: frozenset[int], standing: Standing) -> _Tally:
        problem, tally = self._problem, self._course_tally(events, standing)
        for who in sorted(self._sides):
            pairs, theirs = self._touched(who, events)
            timetable = standing.timetable(theirs)
            carried = counting.carried(problem, timetable, pairs)
            held = counting.events_by_holder(carried, timetable.slots.tolist())
            for charge in counting.person_charges(problem, timetable, who, held):
                rule, amount, payers, day = charge
                if rule.is_hard:
                    tally.hard.update({(rule, day, payer): amount for payer in payers})
                else:
                    cost = amount * rule.weight
                    tally.by_kind[rule.name] += cost * counting.people_in(problem, charge)
                    tally.people.update({(who, payer): cost for payer in payers})
        # Two relations may be equal, and then both count.
        relations = {id(r): r for e in events for r in self._around.relations[e] if not r.is_hard}
        for relation in relations.values():
            excess = clock.excess_of(problem, relation, standing.placed)
            tally.by_kind[relation.kind] += relation.cost_of(excess, problem.week.n_weeks)
        return tally

    def _attendance(self, who: str, events: frozenset[int]) -> tuple[IntArray, list[int]]:
        """Of these events' people, and all the events in it."""
        people = frozenset[int]().union(*(self._around.people(who, event) for event in events))
        pairs = self._around.attendance_of(who, people)
        return pairs, np.union1d(pairs[:, 0], self._problem.carriers[pairs[:, 0]]).tolist()

    def _broken(
        self, hard: Counter[tuple[CostRule, int | None, int]], events: frozenset[int]
    ) -> Iterator[Obstacle]:
        labels = self._labels
        for rule, day in dict.fromkeys(key[:2] for key in hard):
            payers = [key[2] for key in hard if key[:2] == (rule, day)]
            words = f"breaks the hard rule {rule.name!r}"
            if day is None:
                for course in payers:
                    own = tuple(self._problem.meetings[course])
                    yield Obstacle(f"{labels.course(course)} {words}", own)
                continue
            pairs = self._touched(rule.side, events)[0]
            theirs = (set(pairs[pairs[:, 1] == payer, 0].tolist()) for payer in payers)
            name = labels.teacher if rule.side == TEACHERS else labels.student
            who = listing(map(name, payers), MOST_NAMED)
            yield Obstacle(
                f"{labels.day(day)} {words} for {who}", tuple(sorted(set.union(*theirs)))
            )

    def _oversized(self, events: frozenset[int], after: Standing) -> Iterator[Obstacle]:
        """A section with too many students breaks that rule only once it is placed."""
        if new := [event for event in events if event not in self._before.placed]:
            slots, attendance = after.timetable(new).slots.tolist(), self._around.pairs[STUDENTS]
            for found in hard_rules.oversized_sections(
                self._problem, slots, attendance, self._labels
            ):
                yield Obstacle(found.message)
