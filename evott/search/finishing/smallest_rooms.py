"""Keeping large rooms free. No rule asks for it, but nobody wants a seminar in the great hall."""

import numpy as np

from evott.model.problem import Problem
from evott.model.timetable import Timetable


def in_smallest_rooms(problem: Problem, timetable: Timetable) -> Timetable:
    """Move each event, the smallest first, to the smallest vacant room that suits it."""
    slots, rooms = timetable.slots, timetable.rooms.copy()
    placed = np.flatnonzero(slots >= 0)
    vacant = np.ones((problem.n_slots, problem.n_rooms), bool)
    vacant[slots[placed], rooms[placed]] = False
    for event in placed[np.argsort(problem.sizes[placed], kind="stable")].tolist():
        free = vacant[slots[event]]
        free[rooms[event]] = True
        options = (free & problem.suitable_rooms[event]).nonzero()[0]
        rooms[event] = options[problem.seats[options].argmin()]
        free[rooms[event]] = False
    return Timetable(slots, rooms)
