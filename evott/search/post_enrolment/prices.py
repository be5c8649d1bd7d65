"""The one rule for heat and prices.

Everything is stated in *scales*: a tenth of the mean event's students, times the leading weight.
Measured so, every family of instances freezes at about the same heat.
"""

import math
from fractions import Fraction

import numpy as np

from evott.kernels.post_enrolment.annealing import Prices
from evott.kernels.post_enrolment.board import Weights
from evott.kernels.post_enrolment.prices import DEAREST, TICKS
from evott.model.arrays import IntArray
from evott.model.problem import Problem
from evott.model.rules.user_costs import UserCost
from evott.search.post_enrolment.tuning import PRICES, PriceTuning, ScheduleTuning
from evott.search.protocol import Conditions, Schedule, Steering

UNITS = 16  # of price to a scale
USUAL_EVENTS = 400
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


def scale_of(problem: Problem) -> float:
    attended = max(int((problem.sizes > 0).sum()), 1)
    return max(len(problem.enrolments) / attended / 10, 0.5)


def schedule_of(
    problem: Problem, tuning: ScheduleTuning, pricing: PriceTuning, finest: float
) -> Schedule:
    """With large events, a planted timetable is found more often if heat and diversity stay high.

    With small ones none is found, and the time is better spent on closing in.
    """
    scale = scale_of(problem)
    apart = min(max((scale - 1.2) / 2, 0.04), tuning.longest_apart)
    # However large the events are, the last flaws of a timetable concern single students.
    settled, last = min(tuning.settled_heat, 2 / scale), min(tuning.last_heat, 0.3 / scale)
    last *= max(finest, 0.02)
    return Schedule(
        cooling=(
            (0.0, tuning.first_heat),
            (0.06, tuning.chain_heat),
            (0.95, tuning.chain_settled_heat),
            (1.0, tuning.last_heat),
        ),
        # The pull orders a population at a heat at which a lone chain would still wander.
        cooling_under_pull=(
            (0.0, tuning.first_heat),
            (0.02, tuning.second_heat),
            (apart, tuning.apart_heat),
            (0.88, settled),
            (1.0, last),
        ),
        steering=Steering(
            line=(
                (0.0, tuning.first_diversity),
                (apart, tuning.apart_diversity),
                (1.0, tuning.last_diversity),
            ),
            weakest=tuning.weakest_pull,
            response=tuning.response,
            culls_at=tuning.culls_at,
            event_weights=problem.sizes.clip(1),
        ),
        # A move in a large problem takes longer, so its budget goes less far than it seems.
        members=tuning.members * min(USUAL_EVENTS / problem.n_events, 1) ** tuning.growth,
        growth=tuning.growth,
        most_members=tuning.most_members,
        margin=tuning.margin,
        valid_from=pricing.valid_from,
        timed_work=tuning.timed_work,
        tolerated_roomless=pricing.tolerated_roomless,
        early_coolings=(tuning.first_cooling, tuning.second_cooling)[: 1 + (scale > 2)],
        near_coolings=(tuning.near_cooling,),
        polish_from=tuning.polish_from,
    )


def reordering_heats(problem: Problem, tuning: ScheduleTuning, factor: float) -> tuple[int, int]:
    """The first and the last, in 256ths of a unit of soft cost."""
    unit = 256 * factor * math.sqrt(len(problem.enrolments) / problem.n_slots)
    return round(unit * tuning.first_reordering_heat), round(unit * tuning.last_reordering_heat)


def prices_of(conditions: Conditions, scale: float, tuning: PriceTuning = PRICES) -> Prices:
    """Prices rise by lightening everything else, which leaves the table of pairs as it is."""
    ticks_a_scale = TICKS * UNITS / math.exp(conditions.penalty_level)
    return Prices(
        heat=round(conditions.heat * ticks_a_scale),
        soft_weight=max(round(ticks_a_scale / scale), 1),
        slack=round(tuning.slack * ticks_a_scale),
        room_price=min(round(UNITS * tuning.room * math.exp(conditions.room_level)), DEAREST),
        step=round(UNITS * tuning.surcharge),
        memory=tuning.surcharge_rounds,
        round_sweeps=tuning.round_sweeps,
        idle_visits=round(256 * tuning.idle_visits),
        strict=conditions.strict,
    )
