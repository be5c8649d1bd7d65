"""The sections that a kept timetable starts with.

The search mends a clash by moving a meeting, and seldom finds its way back. So where another
section, or a trade of two students, avoids a clash at the earlier times, it is made here.
"""

from collections import defaultdict

import numpy as np

from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.timetable import Timetable

NONE = -1


def with_first_sections(problem: Problem, earlier: Timetable) -> Timetable:
    """`earlier.sections` has -1 for a student who had none.

    Among configurations that is the rule, and the general search fills in what is missing.
    """
    if not len(problem.choices) or len(problem.configurations):
        return earlier
    seating = _Seating(problem, earlier)
    for choice in np.flatnonzero(earlier.sections == NONE).tolist():
        seating.join_best(choice)
    for choice in range(len(problem.choices) if problem.is_hard("clash") else 0):
        seating.mend(choice)
    return Timetable(earlier.slots, earlier.rooms, seating.sections)


class _Seating:
    def __init__(self, problem: Problem, earlier: Timetable) -> None:
        self._problem, self.sections = problem, np.full(len(problem.choices), NONE)
        self._was: IntArray = earlier.sections
        self._splits, self._students = problem.choices.T.tolist()
        self._people = problem.group_sizes[self._students].tolist()
        # Each course's meetings as a set of slots and one of weeks, but for those that must move.
        self._times: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for event, slot in enumerate(earlier.slots.tolist()):
            if slot >= 0 and problem.open_slots[event, slot]:
                taken = (1 << int(problem.lengths[event])) - 1 << slot
                self._times[int(problem.courses[event])].append((taken, int(problem.weeks[event])))
        self._agenda: dict[int, set[int]] = defaultdict(set)
        for event, student in problem.enrolments.tolist():
            self._agenda[student].add(int(problem.courses[event]))
        self._space = {
            course: _space(problem, problem.meetings[course], earlier.rooms)
            for courses in problem.sections.values()
            for course in courses
        }
        for choice in np.flatnonzero(earlier.sections != NONE).tolist():
            self._join(choice, int(earlier.sections[choice]))

    def join_best(self, choice: int) -> None:
        def rank(section: int) -> tuple[bool, bool, int]:
            space = self._space[self._course(choice, section)]
            return space < self._people[choice], self._clashes(choice, section), -space

        self._join(choice, min(self._options(choice), key=rank))

    def mend(self, choice: int) -> None:
        if not self._clashes(choice, ours := int(self.sections[choice])):
            return
        free = [section for section in self._options(choice) if not self._clashes(choice, section)]
        for section in free:
            if self._space[self._course(choice, section)] >= self._people[choice]:
                return self._join(choice, section)
        alike = self._problem.choices[:, 0] == self._splits[choice]
        others = np.flatnonzero(alike & np.isin(self.sections, free)).tolist()
        for other in sorted(others, key=lambda other: self._was[other] == self.sections[other]):
            if self._people[other] == self._people[choice] and not self._clashes(other, ours):
                self._join(choice, int(self.sections[other]))
                return self._join(other, ours)

    def _options(self, choice: int) -> range:
        return range(len(self._problem.sections[self._splits[choice]]))

    def _course(self, choice: int, section: int) -> int:
        return self._problem.sections[self._splits[choice]][section]

    def _clashes(self, choice: int, section: int) -> bool:
        siblings = self._problem.sections[self._splits[choice]]
        return any(
            slots & their_slots and weeks & their_weeks
            for slots, weeks in self._times[siblings[section]]
            for course in self._agenda[self._students[choice]].difference(siblings)
            for their_slots, their_weeks in self._times[course]
        )

    def _join(self, choice: int, section: int) -> None:
        agenda = self._agenda[self._students[choice]]
        if self.sections[choice] != NONE:
            agenda.discard(left := self._course(choice, int(self.sections[choice])))
            self._space[left] += self._people[choice]
        agenda.add(joined := self._course(choice, section))
        self._space[joined] -= self._people[choice]
        self.sections[choice] = section


def _space(problem: Problem, events: list[int], rooms: IntArray) -> int:
    """For those who choose, within the section's `max_size` and its rooms' seats."""
    limits = [int(problem.max_sizes[events[0]]) or int(problem.group_sizes.sum())]
    if problem.is_hard("overfull"):
        limits += [int(problem.seats[room]) for room in rooms[events] if room >= 0]
    return min(limits) - int(problem.enrolled[events].max())
