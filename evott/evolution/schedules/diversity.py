"""Diversity control: the pull's strength answers to how far apart the members are."""

import math
from dataclasses import dataclass

from evott.evolution.schedules.cooling import Cooling
from evott.search.protocol import Steering

RATE = 70.0
LARGEST_STEP = 1.0  # keeps a run of few births from swinging
STRONGEST = 1.2
LEAST_MARGIN = 0.1
MOST_REHEAT, REHEAT_UNTIL, REHEAT_RATE = 0.5, 0.6, 0.25


@dataclass
class DiversityManager:
    """Holds diversity to a falling line, which keeps the whole run where the members condense.

    `level` is the logarithm of a factor on the pull. A population that is too alike even under the
    weakest pull has frozen early, and below that level it is heated instead.
    """

    steering: Steering
    level: float = 0.0
    excess: float = 0.0  # of the diversity over the line, when last seen

    def adapt(self, diversity: float, cooling: Cooling) -> None:
        first, last, share = cooling.stage(self.steering.line)
        self.excess = diversity - (first + (last - first) * share)
        self.level += min(RATE * cooling.step, LARGEST_STEP) * self.excess
        reheat = MOST_REHEAT * max(0.0, 1 - cooling.progress / REHEAT_UNTIL)
        self.level = min(max(self.level, self.steering.weakest - reheat / REHEAT_RATE), STRONGEST)

    @property
    def pull_factor(self) -> float:
        level = max(self.level, self.steering.weakest) + self.steering.response * self.excess
        return math.exp(min(level, STRONGEST))

    @property
    def margin_factor(self) -> float:
        """Members that no pull brings together make way for each other's children."""
        return min(max(1 - self.excess / self.steering.culls_at, LEAST_MARGIN), 1.0)

    @property
    def heat_factor(self) -> float:
        return math.exp(REHEAT_RATE * max(self.steering.weakest - self.level, 0.0))
