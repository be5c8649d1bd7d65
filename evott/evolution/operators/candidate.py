"""A member as a plug-in sees it."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from evott.evolution.individual import Individual
from evott.model.timetable import Timetable
from evott.search.protocol import Search
from evott.search.solution import Solution


class Candidate(Individual):
    """A copy, through which the run cannot be changed."""

    share: Any  # of the wheel, for DEAP's proportional selections
    _make_timetable: Callable[[], Timetable]

    @cached_property
    def timetable(self) -> Timetable:
        return self._make_timetable()

    def __len__(self) -> int:
        """`selDoubleTournament` asks."""
        return len(self.slots)

    def __getstate__(self) -> dict[str, Any]:
        """A copy or a pickle takes the timetable, and not the search that makes it."""
        return {**vars(self), "timetable": self.timetable, "_make_timetable": None}


def candidate_of(member: Individual, search: Search) -> Candidate:
    candidate = Candidate(**vars(member.detached()))
    candidate._make_timetable = lambda: _timetable_of(member.solution, search)
    return candidate


def _timetable_of(solution: Solution, search: Search) -> Timetable:
    """Interchangeable meetings keep the numbers that they have in the slots, so rooms line up."""
    timetable, problem = search.to_timetable(solution), search.problem
    renumbered = np.flatnonzero(timetable.slots != solution.slots)
    ours, theirs = (
        renumbered[
            np.lexsort([key[renumbered] for key in (slots, problem.lengths, problem.courses)])
        ]
        for slots in (solution.slots, timetable.slots)
    )
    if not np.array_equal(solution.slots[ours], timetable.slots[theirs]):
        return timetable  # some have no room, and are unplaced in it
    rooms = timetable.rooms.copy()
    rooms[ours] = timetable.rooms[theirs]
    return Timetable(solution.slots, rooms, timetable.sections)
