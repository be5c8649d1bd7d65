"""Diversity control: the pull's strength answers to how far apart the members are."""

import math
from dataclasses import dataclass

from evott.evolution.schedules.cooling import Cooling
from evott.evolution.tuning import DIVERSITY, DiversityTuning
from evott.search.protocol import Steering


@dataclass
class DiversityManager:
    """Holds diversity to a falling line, which keeps the whole run where the members condense.

    `level` is the logarithm of a factor on the pull. A population that is too alike even under the
    weakest pull has frozen early, and below that level it is heated instead.
    """

    steering: Steering
    level: float = 0.0
    tuning: DiversityTuning = DIVERSITY
    excess: float = 0.0  # of the diversity over the line, when last seen

    def adapt(self, diversity: float, cooling: Cooling) -> None:
        first, last, share = cooling.stage(self.steering.line)
        self.excess = diversity - (first + (last - first) * share)
        tuning = self.tuning
        self.level += min(tuning.rate * cooling.step, tuning.largest_step) * self.excess
        reheat = tuning.most_reheat * max(0.0, 1 - cooling.progress / tuning.reheat_until)
        lowest = self.steering.weakest - reheat / tuning.reheat_rate
        self.level = min(max(self.level, lowest), tuning.strongest)

    @property
    def pull_factor(self) -> float:
        level = max(self.level, self.steering.weakest) + self.steering.response * self.excess
        return math.exp(min(level, self.tuning.strongest))

    @property
    def margin_factor(self) -> float:
        """Members that no pull brings together make way for each other's children."""
        return min(max(1 - self.excess / self.steering.culls_at, self.tuning.least_margin), 1.0)

    @property
    def heat_factor(self) -> float:
        return math.exp(self.tuning.reheat_rate * max(self.steering.weakest - self.level, 0.0))
