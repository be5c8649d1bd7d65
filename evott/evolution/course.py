"""The course of a run: its phase, and how heat, work and population follow from its progress."""

import math
from dataclasses import dataclass, field
from enum import StrEnum

from evott.evolution.climate import Pressure
from evott.evolution.params import Params

SEEK_UNTIL = 0.85  # of the run; the rest lowers the soft cost of a partial timetable
RESCUE_AT = 0.93  # of the priced phase, if that has not yet found its way back to valid ground

WORK_PER_EVENT = 25_000
LEAST_WORK, MOST_WORK = 5_000_000, 100_000_000
WORK_A_SECOND = 600_000_000  # nominal: it sizes the population, and never stands for the clock
FEWEST_MEMBERS = 2
SHRINK = 0.8


class Phase(StrEnum):
    SEEKING = "seeking"  # no feasible timetable is known: all work goes to the repair
    PRICED = "priced"  # annealing, across broken rules
    STRICT = "strict"  # any local search, breaking no rule
    RESCUE = "rescue"  # strict, and descended from the best timetable known


@dataclass
class Course:
    phase: Phase = Phase.SEEKING
    phase_began: float = 0.0
    progress: float = 0.0
    grip: float = 0.0
    regained_validity: bool = False
    pressure: Pressure = field(default_factory=Pressure)

    @property
    def phase_progress(self) -> float:
        return (self.progress - self.phase_began) / (1 - self.phase_began)

    def begin(self, phase: Phase) -> None:
        self.phase, self.phase_began, self.pressure = phase, self.progress, Pressure()

    def needs_rescue(self) -> bool:
        if self.phase is Phase.SEEKING:
            return self.progress >= SEEK_UNTIL
        lost = self.phase is Phase.PRICED and not self.regained_validity
        return lost and self.phase_progress >= RESCUE_AT


def work_per_birth(n_events: int, params: Params) -> int:
    """A few hundred sweeps, within what lets a run answer a signal in a fraction of a second."""
    return round(params.effort * min(max(WORK_PER_EVENT * n_events, LEAST_WORK), MOST_WORK))


def population_size(course: Course, params: Params, work: int) -> int:
    """As given, or else growing with the budget and shrinking as the run cools."""
    if course.phase is Phase.SEEKING:
        return 1
    if params.population:
        return params.population
    births = params.generations or (params.time or 0) * WORK_A_SECOND / work
    first = founders(births)
    cooled = min(course.phase_progress / SHRINK, 1)
    return round(first * (FEWEST_MEMBERS / first) ** cooled)


def founders(births: float) -> float:
    return min(max(math.sqrt(births) / 8, FEWEST_MEMBERS), 32)
