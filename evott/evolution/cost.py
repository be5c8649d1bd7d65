"""What a slot vector breaks."""

from typing import NamedTuple


class Cost(NamedTuple):
    """Counts for one slot vector, with rooms matched as well as they can be."""

    distance: int
    unplaced: int
    conflicts: int  # pairs of events that clash or are in the wrong order
    roomless: int
    same_day: int  # pairs of one course's meetings that share a day
    in_a_row: int
    single_event: int
    last_period: int

    @property
    def broken(self) -> int:
        return self.conflicts + self.roomless

    @property
    def hard(self) -> int:
        """All that keeps it from being feasible: broken rules and unplaced events."""
        return self.broken + self.unplaced

    @property
    def soft(self) -> int:
        return self.in_a_row + self.single_event + self.last_period

    @property
    def rank(self) -> tuple[int, int, int, int]:
        """Orders timetables that break no rule; the lowest is best."""
        return self.distance, self.unplaced, self.same_day, self.soft
