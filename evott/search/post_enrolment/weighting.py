"""A problem's weights as the kernels take them, and the one that sets the scale."""

import math
from fractions import Fraction

import numpy as np

from evott.kernels.post_enrolment.board import Weights
from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.rules.user_costs import UserCost
from evott.search.post_enrolment.tuning import PriceTuning

COSTS = Weights._fields[:3]


class Weighting:
    """The kernels count in `unit`s of soft cost. Heat and prices go by the `leading` weight."""

    def __init__(self, problem: Problem, tuning: PriceTuning) -> None:
        rows = problem.costs
        given = {row.cost: sum(r.weight for r in rows if r.cost == row.cost) for row in rows}
        self.given, self.unit = given, math.gcd(*given.values()) or 1
        run, single, late = (given.get(name, 0) // self.unit for name in COSTS)
        self.own_counts = {cost: _tabulated(cost, problem) for cost in problem.user_costs}
        self.own_costs = sum(
            (given[cost] // self.unit * counts for cost, counts in self.own_counts.items()),
            np.zeros((problem.week.n_days, 1 if self.own_counts else 0), np.int64),
        )
        self._least = min(filter(None, given.values()), default=1) // self.unit
        leads = tuning.single_lead * single, tuning.late_lead * late
        self.leading = max(run, *leads, _own_lead(self.own_costs, problem, tuning), self._least)
        self.weights = Weights(run, single, late, int(self.leading).bit_length() - 1)
        self.coarseness = self.leading / (1 << self.weights.fineness)
        self.finest = self._least / self.leading


def _tabulated(cost: UserCost, problem: Problem) -> IntArray:
    lengths = problem.week.day_lengths
    counts = np.zeros((len(lengths), 1 << max(lengths)), np.int64)
    for day, periods in enumerate(lengths):
        counts[day, : 1 << periods] = cost.probe(periods, day)[1]
    return counts


def _own_lead(costs: IntArray, problem: Problem, tuning: PriceTuning) -> float:
    """By how much users' costs change with one period of a day that is as busy as the mean."""
    if not costs.size:
        return 0.0
    # Sixteenths, so that the sums are exact and a run repeats on any machine.
    busy = round(16 * len(problem.enrolments) / max(problem.n_students * problem.n_slots, 1))
    busy, mean, most = min(max(busy, 1), 15), Fraction(), 0
    for day, periods in enumerate(problem.week.day_lengths):
        sets, by_load = np.arange(1 << periods), np.zeros(periods + 1, np.int64)
        steps = abs(costs[day, sets[:, None] ^ 1 << np.arange(periods)] - costs[day, sets, None])
        np.add.at(by_load, (sets[:, None] >> np.arange(periods) & 1).sum(axis=1), steps.sum(axis=1))
        for load, step in enumerate(by_load.tolist()):
            mean += Fraction(step * busy**load * (16 - busy) ** (periods - load), 16**periods)
        most = max(most, int(steps.max()))
    return max(tuning.own_lead * float(mean / problem.n_slots), tuning.late_lead * most)
