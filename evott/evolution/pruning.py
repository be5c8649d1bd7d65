"""Dropping the rooms that an event cannot have if the last periods are to stay empty."""

import numpy as np

from evott.model.arrays import BoolArray, IntArray


def pruned_rooms(suits: BoolArray, rooms: IntArray, capacity: int) -> BoolArray:
    """The event-room pairs that occur in some assignment of at most `capacity` events a room.

    `rooms` is one such assignment. Another differs from it by cycles of events that each take
    the next one's room, so a pair is possible just where its two rooms lie on a common cycle.
    """
    placed = rooms >= 0
    spare = suits.shape[1]  # stands for the empty places, which close a chain to a cycle
    leads_to = np.eye(spare + 1, dtype=bool)
    np.logical_or.at(leads_to[:, :spare], rooms[placed], suits[placed])
    leads_to[:spare, spare] = np.bincount(rooms[placed], minlength=spare) < capacity
    leads_to[spare] = True
    for via in range(spare + 1):
        leads_to |= leads_to[:, via, None] & leads_to[via]
    return suits & (leads_to & leads_to.T)[rooms, :spare] & placed[:, None]
