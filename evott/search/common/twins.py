"""Interchangeable meetings: which of them takes which slot is only a matter of naming."""

import numpy as np

from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.twins import twins_of
from evott.search.common.lists import Lists


class Naming:
    def __init__(self, problem: Problem) -> None:
        self._kind, self._stride = twins_of(problem).kind, problem.n_slots + 2
        self._by_kind = Lists.of_members(self._kind).items

    def in_order_of_week(self, slots: IntArray, rooms: IntArray) -> tuple[IntArray, IntArray]:
        """The same timetable, with twins numbered as the week goes and the unplaced last."""
        order = np.lexsort((rooms, slots, slots < 0, self._kind))
        renamed = np.empty_like(order)
        renamed[self._by_kind] = order
        return slots[renamed], rooms[renamed]

    def aligning(self, slots: IntArray, reference: IntArray) -> IntArray:
        """The renaming that gives each slot to the twin that has it in the reference."""
        ours, theirs = (self._kind * self._stride + genes for genes in (slots, reference))
        _, giver, taker = np.intersect1d(ours, theirs, return_indices=True)
        source, by_kind = np.full(len(slots), -1), self._by_kind
        source[taker] = giver
        is_given = np.zeros(len(slots), bool)
        is_given[giver] = True
        source[by_kind[source[by_kind] < 0]] = by_kind[~is_given[by_kind]]
        return source
