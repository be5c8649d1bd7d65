"""Twins are meetings that nothing but their numbers tells apart, such as one course's lectures."""

from collections.abc import Hashable
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from evott.model.arrays import BoolArray, IntArray, frozen
from evott.model.problem import Problem


class Twins:
    """`kind` has a number for each meeting, from 0 as they first appear, which twins share.

    A *place* is a number for "a meeting of this kind in this slot". Two timetables that differ
    only in the numbering of twins have the same places.
    """

    def __init__(self, kind: IntArray, n_slots: int) -> None:
        self.kind, self._stride = frozen(kind), n_slots + 1
        self._by_kind = np.argsort(kind, kind="stable")
        self.exist = int(kind.max()) + 1 < len(kind)
        first = np.searchsorted(kind[self._by_kind], kind)
        is_small = len(kind) * self._stride < 1 << 31  # 32 bits are sorted twice as fast
        self._offsets = (first * self._stride + 1).astype(np.int32 if is_small else np.int64)

    def places(self, slots: ArrayLike) -> IntArray:
        """Of a slot vector, or of each row of them: ascending, and none twice."""
        places: IntArray = np.asarray(slots, self._offsets.dtype) + self._offsets
        if not self.exist:
            return places
        places.sort()
        repeats = places[..., 1:] == places[..., :-1]
        if repeats.any():  # the second twin in a slot takes the places of its kind's second meeting
            index = np.arange(1, len(self.kind))
            turn = index - np.maximum.accumulate(np.where(repeats, 0, index), axis=-1)
            places[..., 1:] += turn * self._stride
            places.sort()
        return places

    def meeting_at(self, places: IntArray) -> IntArray:
        """For each place, one of the twins that can hold it."""
        return self._by_kind[places // self._stride]

    def is_placed(self, places: IntArray) -> BoolArray:
        return places % self._stride > 0

    def shared(self, ours: IntArray, theirs: IntArray) -> BoolArray:
        """For each of our places, whether it is among theirs."""
        if self.exist:
            theirs = theirs.take(theirs.searchsorted(ours), mode="clip")
        is_shared: BoolArray = ours == theirs
        return is_shared

    def distance(self, one: IntArray, other: IntArray) -> int:
        """The meetings that two slot vectors place differently, under the best numbering."""
        return len(one) - int(np.count_nonzero(self.shared(*self.places([one, other]))))


_known: WeakKeyDictionary[Problem, Twins] = WeakKeyDictionary()


def twins_of(problem: Problem) -> Twins:
    if problem not in _known:
        _known[problem] = Twins(_kinds(problem), problem.n_slots)
    return _known[problem]


def _kinds(problem: Problem) -> IntArray:
    events = np.arange(problem.n_events)
    if len(problem.meetings) == problem.n_events:
        return events
    linked = [*problem.precedences.flat, *problem.together.flat]
    memberships: list[list[int]] = [[] for _ in events]
    for number, relation in enumerate(problem.relations):
        if relation.is_ordered:
            linked += relation.events
        for event in relation.events:
            memberships[event].append(number)
    own = np.where(np.isin(events, linked), events, -1)
    numbers = np.column_stack(
        [problem.courses, problem.lengths, problem.minutes, problem.weeks, problem.head_counts, own]
    )
    flags = np.column_stack(
        [problem.open_slots, problem.avoided, problem.suitable_rooms, problem.online]
    )
    rows = (problem.enrolments, problem.teaching, problem.time_penalties, problem.room_penalties)
    lists = [np.split(of[:, 1:], np.searchsorted(of[:, 0], events[1:])) for of in rows]
    facts = zip(
        *lists, map(np.array, memberships), numbers, np.packbits(flags, axis=1), strict=True
    )
    kinds: dict[Hashable, int] = {}
    keys = (tuple(map(np.ndarray.tobytes, fact)) for fact in facts)
    return np.array([kinds.setdefault(key, len(kinds)) for key in keys], np.int64)
