"""The one rule for heat and prices.

Everything is stated in *scales*: a tenth of the mean event's students. Measured so, every family
of instances freezes at about the same heat.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

from evott.evolution.cost import Cost
from evott.kernels.annealing import Climate
from evott.kernels.prices import DEAREST, TICKS
from evott.model.problem import Problem

UNITS = 16  # of price to a scale

# (progress, heat), joined geometrically: a quick fall through the range where strongly
# constrained instances freeze, most of the time where the others do, and a final descent.
COOLING = ((0.0, 1.8), (0.06, 0.85), (0.95, 0.38), (1.0, 0.1))
PAIR_PRICE = 1.5
STUDENT_PRICE = 0.8  # in soft cost, for each student whom a clashing pair shares
ORDER_PRICE = 9.0
SAME_DAY_PRICE = 30.0
ROOM_PRICE = 6.0
SLACK = 1.5
IDLE_VISITS = 0.25
SURCHARGE = 0.3
SURCHARGE_ROUNDS = 500

# Prices rise while more is broken than a tolerance, which falls to nothing at VALID_FROM.
VALID_FROM = 0.85
TOLERATED_CONFLICTS = 0.3  # per event
TOLERATED_ROOMLESS = 0.03
PRESSURE_RATE = 20.0  # in powers of e over a whole run
MOST_PRESSURE = 3.0
RELIEF = 1.0


def scale_of(problem: Problem) -> float:
    attended = max(int((problem.sizes > 0).sum()), 1)
    return max(len(problem.enrolments) / attended / 10, 0.5)


def heat_at(progress: float) -> float:
    for (start, hot), (end, cold) in pairwise(COOLING):
        if progress <= end:
            return float(hot * (cold / hot) ** ((progress - start) / (end - start)))
    return COOLING[-1][1]


@dataclass
class Pressure:
    """The logarithms of the factors by which all prices, and the room price again, have risen."""

    prices: float = 0.0
    rooms: float = 0.0

    def adapt(self, cost: Cost, n_events: int, progress: float, advance: float) -> None:
        """Respond to a child that the search left with this cost, after `advance` of the run."""
        tolerance = n_events * max(0.0, 1 - progress / VALID_FROM)
        step = min(PRESSURE_RATE * advance, 0.5)
        self.prices = _nudged(self.prices, step, cost.conflicts > TOLERATED_CONFLICTS * tolerance)
        self.rooms = _nudged(self.rooms, step, cost.roomless > TOLERATED_ROOMLESS * tolerance)


def _nudged(pressure: float, step: float, too_many: bool) -> float:
    return min(max(pressure + (step if too_many else -step * RELIEF), 0.0), MOST_PRESSURE)


def climate_at(heat: float, scale: float, pressure: Pressure, strict: bool) -> Climate:
    """Prices rise by lightening everything else, which leaves the table of pairs as it is."""
    ticks_a_scale = TICKS * UNITS / math.exp(pressure.prices)
    return Climate(
        heat=round(heat * ticks_a_scale),
        soft_weight=max(round(ticks_a_scale / scale), 1),
        slack=round(SLACK * ticks_a_scale),
        room_price=min(round(UNITS * ROOM_PRICE * math.exp(pressure.rooms)), DEAREST),
        step=round(UNITS * SURCHARGE),
        memory=round(SURCHARGE_ROUNDS),
        idle_visits=round(256 * IDLE_VISITS),
        strict=strict,
    )
