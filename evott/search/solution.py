"""A timetable as the search holds it, and what it costs."""

from collections.abc import Mapping
from typing import NamedTuple

from evott.model.arrays import IntArray, frozen

NOTHING = frozen([])
_RANKS = 1 << 20  # more than any count that shares a part of the rank with another


class Cost(NamedTuple):
    """What a solution breaks, and its soft cost."""

    distance: int
    unplaced: int
    conflicts: int  # pairs of events that clash or are in the wrong order
    roomless: int
    same_day: int  # ranks before the soft cost, and is no part of it
    soft_by_kind: Mapping[str, int]  # under the checker's names
    moved: int = 0  # since an earlier timetable, as `altered` is
    altered: int = 0
    keeps_first: bool = False  # those two and any clashes rank before `same_day`
    altered_weight: float = 0.0  # against clashes; without `keeps_first`, against the soft cost

    @property
    def broken(self) -> int:
        return self.conflicts + self.roomless

    @property
    def hard(self) -> int:
        """All that keeps it from being feasible: broken rules and unplaced events."""
        return self.broken + self.unplaced

    @property
    def soft(self) -> int:
        return sum(self.soft_by_kind.values())

    @property
    def totals(self) -> dict[str, int]:
        """The figures that a verdict has too, under the same names."""
        names = ("distance", "unplaced", "moved", "altered", "same_day", "soft")
        return {name: getattr(self, name) for name in names}

    @property
    def rank(self) -> tuple[int, int, int, float]:
        """Orders timetables that break no rule; the lowest is best."""
        if self.keeps_first:
            clashes = self.altered_weight and self.soft_by_kind["clash"] / self.altered_weight
            changes = self.moved * _RANKS**2 + self.altered + round(clashes)
            changes = changes * _RANKS + self.same_day
            return self.distance, self.unplaced, changes, self.soft
        priced = self.soft + self.altered * self.altered_weight if self.altered else self.soft
        return self.distance, self.unplaced, self.same_day, priced


class EventCosts(NamedTuple):
    """For each event, the broken rules and the soft costs that it takes part in."""

    hard: IntArray
    soft: IntArray

    @property
    def paying_share(self) -> float:
        return int((self.soft > 0).sum()) / len(self.soft)


class Solution(NamedTuple):
    """`slots` are the genes, with -1 for a gap. All arrays are read-only.

    Only the search reads `rooms` and `sections`. They are empty where it derives them from slots.
    """

    slots: IntArray
    cost: Cost
    rooms: IntArray = NOTHING
    sections: IntArray = NOTHING

    def __deepcopy__(self, memo: object) -> "Solution":
        """DEAP's hall of fame copies what it keeps, and a copy of an array can be written to."""
        return self
