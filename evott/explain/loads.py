"""How much of the week each event takes at least, and how much of it is open."""

import numpy as np

from evott.model import limits
from evott.model.arrays import BoolArray, IntArray
from evott.model.problem import Problem
from evott.model.week import WHOLE_DAY


class Loads:
    """A grid is measured in periods, and patterns in minutes.

    The week is cut into spans that no slot divides, each of a size in that unit.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, week = problem, problem.week
        self.unit = "minute" if week.patterns else "period"
        self.least, self.weeks = problem.lengths, problem.weeks  # those in which it is surely held
        self.sizes, self._day_of = np.ones(week.n_slots, np.int64), week.day_of
        if not week.patterns:
            return
        cuts = np.unique([week.start_of, week.end_of])
        self._day_of = np.repeat(np.arange(week.n_days), len(cuts) - 1)
        self.sizes, starts = np.tile(np.diff(cuts), week.n_days), np.tile(cuts[:-1], week.n_days)
        on_day = week.days_of[:, None] >> self._day_of & 1 > 0
        covers = on_day & (week.start_of[:, None] <= starts) & (starts < week.end_of[:, None])
        self._covers = np.packbits(covers, axis=1)
        minutes, most = covers @ self.sizes, WHOLE_DAY * week.n_days
        own = [np.flatnonzero(is_open) for is_open in problem.open_slots]
        self.least = np.array(
            [minutes[slots].min(initial=most) * bool(len(slots)) for slots in own]
        )
        self.weeks = self.weeks & [np.bitwise_and.reduce(week.weeks_of[slots]) for slots in own]

    def covered(self, is_open: BoolArray) -> BoolArray:
        """For each row of flags for the slots, flags for the spans."""
        if not self._problem.week.patterns:
            return is_open
        packed = np.array([np.bitwise_or.reduce(self._covers[row]) for row in is_open])
        return np.unpackbits(packed, axis=1, count=len(self.sizes)).view(bool)

    def reach(self) -> BoolArray:
        """Events x spans that it could cover. A section has those of all its fellows."""
        problem = self._problem
        reach = self.covered(problem.open_slots).copy()
        for later in range(1, int(problem.lengths.max())):
            is_longer = problem.lengths > later
            reach[is_longer, later:] |= problem.open_slots[is_longer, :-later]
        for courses in problem.sections.values():
            events = [event for course in courses for event in problem.meetings[course]]
            reach[events] = reach[events].any(axis=0)
        return reach

    def by_day(self, spans: np.ndarray) -> IntArray:
        """For each row of flags for the spans, their size on each day."""
        days = (self._day_of == day for day in range(self._problem.week.n_days))
        return np.column_stack([spans[:, is_of_day] @ self.sizes[is_of_day] for is_of_day in days])

    def by_week(self) -> list[BoolArray]:
        """The events that are surely held, for each week that differs."""
        held = (self.weeks >> week & 1 == 1 for week in range(limits.MAX_WEEKS))
        return list({flags.tobytes(): flags for flags in held}.values())
