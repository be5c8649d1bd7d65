"""The one rule for prices.

Everything is stated in *scales*: a tenth of the mean event's students. Measured so, every family
of instances freezes at about the same heat.
"""

import math

from evott.kernels.post_enrolment.annealing import Tariff
from evott.kernels.post_enrolment.prices import DEAREST, TICKS
from evott.model.problem import Problem
from evott.search.protocol import Conditions, Schedule, Steering

UNITS = 16  # of price to a scale
USUAL_EVENTS = 400

PAIR_PRICE = 0.625
STUDENT_PRICE = 0.65  # in soft cost, for each student whom a clashing pair shares
ORDER_PRICE = 9.0
SAME_DAY_PRICE = 30.0
ROOM_PRICE = 3.5
SURCHARGE = 0.375
SURCHARGE_ROUNDS = 500
SLACK = 1.75
IDLE_VISITS = 0.22
REORDERED_SHARE = 0.025  # of the stretches of annealing, which first try other orders of slots
REORDERING_HEATS = (0.75, 0.3)  # in roots of a slot's students, by which chance moves the cost


def scale_of(problem: Problem) -> float:
    attended = max(int((problem.sizes > 0).sum()), 1)
    return max(len(problem.enrolments) / attended / 10, 0.5)


def schedule_of(problem: Problem) -> Schedule:
    """Large events betray a hidden timetable, to members that stay hot and far apart for a while.

    With small ones none is found, and the time is better spent on closing in.
    """
    scale = scale_of(problem)
    apart = min(max((scale - 1.2) / 2, 0.04), 0.45)
    # However large the events are, the last flaws of a timetable concern single students.
    settled, last = min(0.67, 2 / scale), min(0.1, 0.3 / scale)
    return Schedule(
        # A quick fall through the range where strongly constrained instances freeze, most of the
        # time where the others do, and a final descent.
        cooling=((0.0, 1.8), (0.06, 0.8), (0.95, 0.34), (1.0, 0.1)),
        # The pull orders a population at a heat at which a lone chain would still be liquid.
        cooling_under_pull=((0.0, 1.8), (0.02, 1.5), (apart, 0.98), (0.88, settled), (1.0, last)),
        steering=Steering(
            line=((0.0, 0.9), (apart, 0.62), (1.0, 0.08)),
            weakest=-2.0,
            response=3.0,
            culls_at=0.15,
            by_size=True,
        ),
        # A guide goes stale as the others move on, so few members and short births do best.
        # A move in a large problem takes longer, so its budget goes less far than it seems.
        members=1.375 * min(USUAL_EVENTS / problem.n_events, 1) ** 0.1,
        growth=0.1,
        most_members=4,
        timed_work=0.2,
        tolerated_roomless=0.014,
        # A child in another's place would give its family two votes.
        margin=3.0,
        # Whether a cooling finds a hidden timetable is partly luck, so it gets another try.
        early_falls=(0.04, 0.3) if scale > 2 else (0.04,),
        polish_from=0.88,
        heeds_weights=True,
        # A strong pull raises every child's cost, and with none taken the pull would stay strong.
        judges_guided_children=False,
    )


def reordering_heats(problem: Problem) -> tuple[int, int]:
    """The first and the last, in 256ths of a unit of soft cost."""
    unit = 256 * math.sqrt(len(problem.enrolments) / problem.n_slots)
    return round(unit * REORDERING_HEATS[0]), round(unit * REORDERING_HEATS[1])


def tariff_of(conditions: Conditions, scale: float) -> Tariff:
    """Prices rise by lightening everything else, which leaves the table of pairs as it is."""
    ticks_a_scale = TICKS * UNITS / math.exp(conditions.penalty_level)
    return Tariff(
        heat=round(conditions.heat * ticks_a_scale),
        soft_weight=max(round(ticks_a_scale / scale), 1),
        slack=round(SLACK * ticks_a_scale),
        room_price=min(round(UNITS * ROOM_PRICE * math.exp(conditions.room_level)), DEAREST),
        step=round(UNITS * SURCHARGE),
        memory=SURCHARGE_ROUNDS,
        idle_visits=round(256 * IDLE_VISITS),
        strict=conditions.strict,
    )
