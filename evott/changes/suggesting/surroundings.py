"""What a meeting has to do with others, wherever it lies: their people, and rules between them."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from evott.explain.ties import Tie, plain_ties, ties_of
from evott.model import counting
from evott.model.arrays import IntArray
from evott.model.costs import STUDENTS, TEACHERS
from evott.model.problem import Problem
from evott.model.relation import Relation
from evott.model.rules.relations import Over


class Neighbours(NamedTuple):
    """The events that share a student or a teacher with one."""

    events: IntArray
    students: IntArray  # how many people each shares
    must_not_clash: IntArray  # 1 or 0


class Surroundings:
    def __init__(self, problem: Problem, sections: IntArray) -> None:
        self.problem = problem
        self.pairs = {STUDENTS: problem.attendance(sections), TEACHERS: problem.teaching}
        self.needs = counting.seats_needed(problem, self.pairs[STUDENTS])
        self.relations: dict[int, list[Relation]] = defaultdict(list)
        for relation in (r for r in problem.relations if r.definition.over != Over.SECTIONS):
            for event in relation.events:
                self.relations[event].append(relation)
        self._plain_ties = list(plain_ties(problem))
        self.ties = cache(self._ties)
        self.people, self.neighbours = cache(self._people), cache(self._neighbours)

    def related(self, event: int) -> list[int]:
        return sorted({e for relation in self.relations[event] for e in relation.events} - {event})

    def attendance_of(self, who: str, people: frozenset[int]) -> IntArray:
        """Rows of (event, person)."""
        return self.pairs[who][np.isin(self.pairs[who][:, 1], list(people))]

    def _ties(self, event: int) -> list[Tie]:
        """Its hard rules with one other meeting."""
        plain = [tie for tie in self._plain_ties if event in (tie.first, tie.second)]
        return plain + [t for r in self.relations[event] if r.is_hard for t in ties_of(r, event)]

    def _people(self, who: str, event: int) -> frozenset[int]:
        return frozenset(self.pairs[who][self.pairs[who][:, 0] == event, 1].tolist())

    def _neighbours(self, event: int) -> Neighbours:
        problem = self.problem
        students, teachers = (
            self.attendance_of(who, self.people(who, event)) for who in (STUDENTS, TEACHERS)
        )
        events = np.setdiff1d([*students[:, 0], *teachers[:, 0]], [event]).astype(np.int64)
        shared = np.bincount(students[:, 0], problem.group_sizes[students[:, 1]], problem.n_events)
        is_hard = problem.is_hard("clash") | np.isin(events, teachers[:, 0])
        return Neighbours(events, shared[events].astype(np.int64), is_hard.astype(np.int64))
