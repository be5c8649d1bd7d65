"""Feedback from the running search: on prices from what it breaks, on the pull from diversity.

Both move by the run's progress, not by its births, so they act alike under any budget.
"""

import math
from dataclasses import dataclass

from evott.evolution.cost import Cost

VALID_FROM = 0.85  # the tolerance for broken rules falls to nothing by here
TOLERATED_CONFLICTS, TOLERATED_ROOMLESS = 0.3, 0.03  # per event, at the start
PRESSURE_RATE = 20.0
MOST_PRESSURE = 3.0

FIRST_DIVERSITY, LAST_DIVERSITY = 0.9, 0.15
GRIP_RATE = 70.0
LOOSEST, TIGHTEST = -1.8, 1.2
MOST_THAW, THAW_UNTIL, THAW_RATE = 0.5, 0.6, 0.25

LARGEST_STEP = 0.5  # keeps a run of few births from swinging


@dataclass
class Pressure:
    """The logarithms of the factors by which all prices, and the room price again, have risen."""

    prices: float = 0.0
    rooms: float = 0.0

    def adapt(self, cost: Cost, n_events: int, progress: float, advance: float) -> None:
        """Respond to a child that the search left with this cost, after `advance` of the run."""
        tolerance = n_events * max(0.0, 1 - progress / VALID_FROM)
        step = min(PRESSURE_RATE * advance, LARGEST_STEP)
        self.prices = _nudged(self.prices, step, cost.conflicts > TOLERATED_CONFLICTS * tolerance)
        self.rooms = _nudged(self.rooms, step, cost.roomless > TOLERATED_ROOMLESS * tolerance)


def _nudged(pressure: float, step: float, too_many: bool) -> float:
    return min(max(pressure + (step if too_many else -step), 0.0), MOST_PRESSURE)


@dataclass
class Grip:
    """Holds diversity to a falling line, which keeps the whole run where the members condense.

    `level` is the logarithm of a factor on the pull. A population that is too alike even under the
    loosest pull has frozen early, and below that level it is heated instead.
    """

    level: float = 0.0

    def adapt(self, diversity: float, progress: float, advance: float) -> None:
        target = FIRST_DIVERSITY + (LAST_DIVERSITY - FIRST_DIVERSITY) * progress
        self.level += min(GRIP_RATE * advance, 2 * LARGEST_STEP) * (diversity - target)
        thaw = MOST_THAW * max(0.0, 1 - progress / THAW_UNTIL)
        self.level = min(max(self.level, LOOSEST - thaw / THAW_RATE), TIGHTEST)

    @property
    def pull_factor(self) -> float:
        return math.exp(max(self.level, LOOSEST))

    @property
    def heat_factor(self) -> float:
        return math.exp(THAW_RATE * max(LOOSEST - self.level, 0.0))
