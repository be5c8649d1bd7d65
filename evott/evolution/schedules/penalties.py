"""Adaptive penalties: prices answer to what the children break.

They move by the run's progress, not by its births, so they act alike under any budget.
"""

from dataclasses import dataclass

from evott.evolution.schedules.cooling import Cooling
from evott.evolution.tuning import PENALTIES, PenaltyTuning
from evott.search.protocol import Schedule
from evott.search.solution import Cost


@dataclass
class PenaltyManager:
    """The logarithms of the factors by which all prices, and the room price again, have risen."""

    schedule: Schedule
    prices: float = 0.0
    rooms: float = 0.0
    tuning: PenaltyTuning = PENALTIES

    def adapt(self, cost: Cost, n_events: int, cooling: Cooling) -> None:
        """Respond to a child that the search left with this cost."""
        tolerance = n_events * max(0.0, 1 - cooling.progress / self.schedule.valid_from)
        step = min(self.tuning.rate * cooling.step, self.tuning.largest_step)
        conflicts = self.tuning.tolerated_conflicts * tolerance
        self.prices = self._nudged(self.prices, step, cost.conflicts > conflicts)
        roomless = self.schedule.tolerated_roomless * tolerance
        self.rooms = self._nudged(self.rooms, step, cost.roomless > roomless)

    def _nudged(self, level: float, step: float, too_many: bool) -> float:
        return min(max(level + (step if too_many else -step), 0.0), self.tuning.highest_level)
