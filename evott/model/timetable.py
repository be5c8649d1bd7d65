"""A timetable: a slot and a room for each event, and a section for each choice."""

from dataclasses import dataclass, field

import numpy as np

from evott.model.arrays import IntArray, frozen, whole
from evott.model.errors import InputError

UNPLACED = -1


@dataclass(frozen=True, eq=False)
class Timetable:
    """Read-only `slots` and `rooms`, one entry an event; both are -1 where it is unplaced.

    An event that is held online has a slot, and -1 for its room. `sections` has an entry for each
    row of the problem's `choices`: which of that split's sections the student attends, from 0.
    """

    slots: IntArray
    rooms: IntArray
    sections: IntArray = field(default_factory=lambda: frozen(()))

    def __post_init__(self) -> None:
        object.__setattr__(self, "slots", whole("slots", self.slots))
        object.__setattr__(self, "rooms", whole("rooms", self.rooms))
        object.__setattr__(self, "sections", whole("sections", self.sections))
        if self.slots.ndim != 1 or self.slots.shape != self.rooms.shape:
            raise InputError("a timetable needs one slot and one room for each event")

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Timetable)
            and np.array_equal(self.slots, other.slots)
            and np.array_equal(self.rooms, other.rooms)
            and np.array_equal(self.sections, other.sections)
        )
