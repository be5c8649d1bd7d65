"""The course of a run: its phase, and how far that has come."""

from dataclasses import dataclass, field
from enum import StrEnum

from evott.evolution.steering import Grip, Pressure
from evott.model.limits import MAX_EVENTS

PATIENCE = 100  # births
SEEK_UNTIL = 0.85  # of the run; the rest lowers the soft cost of a partial timetable
# Annealing that has found no valid timetable between these two points is taken to be lost.
EXPECTED_FROM, RESCUE_AT = 0.6, 0.94
RESCUE_BIRTHS = 3  # are left for it at least


class Phase(StrEnum):
    SEEKING = "seeking"  # no feasible timetable is known: all work goes to the repair
    PRICED = "priced"  # annealing, across broken rules
    STRICT = "strict"  # any other local search, breaking no rule
    RESCUE = "rescue"  # strict, and descended from the best timetable known


@dataclass
class Walk:
    """One try of the feasibility search. It can set with a flaw that only a new start mends."""

    began: int = 0
    improved: int = 0
    fewest_unplaced: int = MAX_EVENTS

    def note(self, generation: int, unplaced: int) -> None:
        if unplaced < self.fewest_unplaced:
            self.improved, self.fewest_unplaced = generation, unplaced

    def is_stuck(self, generation: int) -> bool:
        return generation - self.improved > max(PATIENCE, self.improved - self.began)


@dataclass
class Course:
    phase: Phase = Phase.SEEKING
    cooling_began: float = 0.0
    progress: float = 0.0
    advance: float = 0.0  # since the last birth
    is_lost: bool = True
    has_crossed: bool = False
    walk: Walk = field(default_factory=Walk)
    pressure: Pressure = field(default_factory=Pressure)
    grip: Grip = field(default_factory=Grip)

    @property
    def cooled(self) -> float:
        return (self.progress - self.cooling_began) / (1 - self.cooling_began)

    @property
    def cooling_step(self) -> float:
        return self.advance / (1 - self.cooling_began)

    def move_to(self, progress: float) -> None:
        self.advance, self.progress = progress - self.progress, progress

    def begin(self, phase: Phase, reheat: bool = True) -> None:
        self.phase, self.pressure, self.grip = phase, Pressure(), Grip()
        if reheat:
            self.cooling_began = self.progress

    def note_valid_timetable(self) -> None:
        self.is_lost &= self.cooled < EXPECTED_FROM

    def needs_rescue(self) -> bool:
        if self.phase is Phase.SEEKING:
            return self.progress >= SEEK_UNTIL
        latest = max(min(RESCUE_AT, 1 - RESCUE_BIRTHS * self.cooling_step), EXPECTED_FROM)
        return self.phase is Phase.PRICED and self.is_lost and self.cooled >= latest
