"""Adaptive penalties: prices answer to what the children break.

They move by the run's progress, not by its births, so they act alike under any budget.
"""

from dataclasses import dataclass

from evott.evolution.schedules.cooling import Cooling
from evott.search.protocol import Schedule
from evott.search.solution import Cost

TOLERATED_CONFLICTS = 0.3  # per event, at the start
RATE, HIGHEST_LEVEL = 20.0, 3.0
LARGEST_STEP = 0.5  # keeps a run of few births from swinging


@dataclass
class PenaltyManager:
    """The logarithms of the factors by which all prices, and the room price again, have risen."""

    schedule: Schedule
    prices: float = 0.0
    rooms: float = 0.0

    def adapt(self, cost: Cost, n_events: int, cooling: Cooling) -> None:
        """Respond to a child that the search left with this cost."""
        tolerance = n_events * max(0.0, 1 - cooling.progress / self.schedule.valid_from)
        step = min(RATE * cooling.step, LARGEST_STEP)
        self.prices = _nudged(self.prices, step, cost.conflicts > TOLERATED_CONFLICTS * tolerance)
        roomless = self.schedule.tolerated_roomless * tolerance
        self.rooms = _nudged(self.rooms, step, cost.roomless > roomless)


def _nudged(level: float, step: float, too_many: bool) -> float:
    return min(max(level + (step if too_many else -step), 0.0), HIGHEST_LEVEL)
