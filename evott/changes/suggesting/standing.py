"""A timetable by the clock, from which the timetable after a move is cheap to make."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evott.model import clock
from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.rules.relations import Placed
from evott.model.timetable import UNPLACED, Timetable


class Spot(NamedTuple):
    slot: int
    placed: Placed


Move = dict[int, Spot]  # by event
NOWHERE = Spot(UNPLACED, Placed(0, 0, 0, 0, UNPLACED, 0))  # on no day, so it overlaps nothing


class Standing(NamedTuple):
    slots: IntArray
    table: IntArray  # events x the fields of `Placed`
    placed: dict[int, Placed]
    sections: IntArray

    @classmethod
    def of(cls, problem: Problem, timetable: Timetable) -> "Standing":
        placed = clock.placed_meetings(problem, timetable)
        table = np.array([placed.get(event, NOWHERE.placed) for event in range(problem.n_events)])
        return cls(timetable.slots, table, placed, timetable.sections)

    @property
    def rooms(self) -> IntArray:
        return self.table[:, Placed._fields.index("room")]

    def after(self, move: Move) -> "Standing":
        slots, table, placed = self.slots.copy(), self.table.copy(), dict(self.placed)
        for event, spot in move.items():
            slots[event], table[event], placed[event] = spot.slot, spot.placed, spot.placed
        return Standing(slots, table, placed, self.sections)

    def columns(self, events: IntArray | slice = slice(None)) -> Placed:
        """With an array in each field, which the rules of pairs take as they take numbers."""
        return Placed(*self.table[events].T)

    def timetable(self, only: Sequence[int] | None = None) -> Timetable:
        """Any other events are left unplaced, so that counting passes over them."""
        if only is None:
            return Timetable(self.slots, self.rooms, self.sections)
        slots, rooms = np.full((2, len(self.slots)), UNPLACED)
        slots[only], rooms[only] = self.slots[only], self.rooms[only]
        return Timetable(slots, rooms, self.sections)
