"""A timetable: a slot and a room for each event."""

from dataclasses import dataclass

import numpy as np

from evott.model.arrays import IntArray, frozen
from evott.model.errors import InputError

UNPLACED = -1


@dataclass(frozen=True, eq=False)
class Timetable:
    """Read-only `slots` and `rooms`, one entry an event; both are -1 where it is unplaced."""

    slots: IntArray
    rooms: IntArray

    def __post_init__(self) -> None:
        object.__setattr__(self, "slots", frozen(self.slots))
        object.__setattr__(self, "rooms", frozen(self.rooms))
        if self.slots.ndim != 1 or self.slots.shape != self.rooms.shape:
            raise InputError("a timetable needs one slot and one room for each event")

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Timetable)
            and np.array_equal(self.slots, other.slots)
            and np.array_equal(self.rooms, other.rooms)
        )
