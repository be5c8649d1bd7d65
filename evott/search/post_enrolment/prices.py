"""The one rule for heat and prices.

Everything is stated in *scales*: a tenth of the mean event's students, times the leading weight.
Measured so, every family of instances freezes at about the same heat.
"""

import math

from evott.kernels.post_enrolment.annealing import Prices
from evott.kernels.post_enrolment.prices import DEAREST, TICKS
from evott.model.problem import Problem
from evott.search.post_enrolment.tuning import PRICES, PriceTuning, ScheduleTuning
from evott.search.protocol import Conditions, Schedule, Steering

UNITS = 16  # of price to a scale
USUAL_EVENTS = 400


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
