"""All that the evolution asks of a problem."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from evott.model.arrays import FloatArray, IntArray
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.search.solution import Cost, EventCosts, Solution
from evott.search.tuned import NO_CHANGES, Changes, Tuning

NO_RECORD = 1 << 60


class Conditions(NamedTuple):
    """What a stretch of annealing accepts. The default is a descent."""

    heat: float = 0.0  # in units of the search's `scale`
    pull: float = 0.0  # how much cheaper the guide's slot is for an event, in units of the heat
    penalty_level: float = 0.0  # the logarithm of a factor on the price of all broken rules
    room_level: float = 0.0  # and of a further one for events without a room
    strict: bool = True  # break no rule, whatever it would gain


class Guide(NamedTuple):
    """What a crossover gave. Where it has weights, they are followed in place of the `child`."""

    child: IntArray
    parents: IntArray | None = None  # [parent, event]
    weights: FloatArray | None = None  # of their slots; under 0 repels

    def weighted_slots(self) -> tuple[IntArray, FloatArray]:
        """Rows of slots, and their weights. A plain child's all weigh 1."""
        if self.parents is None or self.weights is None:
            return self.child[None], np.ones((1, len(self.child)))
        return self.parents, self.weights


Curve = tuple[tuple[float, float], ...]  # points of (progress, value)


class Steering(NamedTuple):
    """How the pull answers to the diversity. Levels are logarithms of factors on the pull."""

    line: Curve  # the diversity that is wanted, joined straight
    weakest: float
    response: float = 0.0  # the level that a departure from the line adds at once
    culls_at: float = math.inf  # the excess over the line at which replacement is harshest
    event_weights: IntArray | None = None  # in the diversity; by default all count alike


class Schedule(NamedTuple):
    """The course of a run that suits a search. Heat is in units of its `scale`."""

    cooling: Curve  # joined geometrically
    cooling_under_pull: Curve
    steering: Steering
    members: float  # a factor on the size of an annealed population
    growth: float  # the power of the budget by which that population grows
    margin: float  # of replacement under a pull, in heats times the root of the events
    valid_from: float  # the tolerance for broken rules falls to nothing by here
    most_members: float = math.inf
    work: float = 1.0  # a factor on the work of a birth
    timed_work: float = 1.0  # the share of that work that annealing takes, under a clock
    tolerated_roomless: float = 0.0  # per event, at the start
    early_coolings: tuple[float, ...] = ()  # the progress at which those before the last one end
    near_coolings: tuple[float, ...] = ()  # more of them, for a run that is close to cost 0
    polish_from: float = 1.0  # where the last one may end
    stays_near_start: bool = False  # the cost grows with the distance from a given start


class Repaired(NamedTuple):
    best: Solution
    last: Solution  # where the search stood when it stopped, to go on from


class Annealed(NamedTuple):
    last: Solution
    record: Solution | None  # the best state that broke nothing, if one beat the given soft cost
    mean_cost: float  # priced, in units of soft cost, over the second half


class Search(Protocol):
    """One problem's kernels. It serves one thread at a time.

    Slot vectors have the problem's length and lie from -1 to its last slot. `work` is counted,
    never timed, in units of about 2 ns. A result depends only on the arguments, the `seed` and
    the `memory`.
    """

    problem: Problem
    scale: float  # the soft cost that is one unit of heat
    schedule: Schedule
    n_hopeless: int  # events that are left out from the start, since they can never be placed
    tunings: tuple[Tuning, ...]  # the groups of numbers that it uses
    seconds_to_finish: float  # what a budget should leave for `finish`

    def __init__(self, problem: Problem, changes: Changes = NO_CHANGES) -> None: ...

    @classmethod
    def load_kernels(cls) -> None:
        """Call each kernel once, on a tiny problem."""

    def seed(self, rng: np.random.Generator) -> None: ...

    def evaluate(self, slots: IntArray, relatives: Sequence[Solution] = ()) -> Solution:
        """The solution with these slots; an event in a slot that is closed to it is unplaced.

        Rooms and sections come from the relatives where they can. Draws no random number.
        """

    def event_costs(self, solution: Solution) -> EventCosts:
        """Draws no random number."""

    def from_timetable(self, timetable: Timetable) -> Solution:
        """No worse than the timetable, if that breaks no rule."""

    def to_timetable(self, solution: Solution) -> Timetable:
        """An event that gets no room is unplaced."""

    def finish(self, solution: Solution) -> Timetable:
        """The timetable to hand out: at the same cost, in the rooms that suit it best."""

    def is_optimal(self, cost: Cost) -> bool:
        """Whether it is plain that no timetable ranks before one with this cost."""

    def disorder(self, start: Solution) -> float:
        """From 0, where heat would only spoil a user's start, to 1, where it can do no harm."""

    def is_stale(self, cost: Cost, conditions: Conditions) -> bool:
        """Whether a fitness that came with this cost no longer compares with a new child's."""

    def repair(self, solution: Solution, work: int, progress: float = 0.0) -> Repaired:
        """Break no hard rule, and leave as few gaps as `work` can. `progress` is a long search's.

        With no work, it only unplaces what breaks a rule.
        """

    def prefer_large_events(self) -> None:
        """Have later repairs leave out small events, now that some must be left out."""

    def fill_gaps(self, solution: Solution, conditions: Conditions) -> Solution:
        """Put unplaced events where they pay least, even if that breaks a rule."""

    def anneal(
        self,
        solution: Solution,
        conditions: Conditions,
        work: int,
        record: int = NO_RECORD,
        guide: Guide | None = None,
    ) -> Annealed:
        """Gaps stay gaps, and a gap in the guide pulls nowhere.

        The pull is no part of any cost that comes back.
        """

    def align(self, slots: IntArray, reference: IntArray) -> IntArray:
        """Slots that are as good as these, and agree with the reference as far as they can."""

    def relink(self, solution: Solution, target: IntArray, conditions: Conditions) -> Solution:
        """Take over those chains of moves towards the target that lower the priced cost."""

    def memory(self) -> dict[str, Any]:
        """All that one call leaves to the next, as arrays."""

    def recall(self, memory: dict[str, Any]) -> None:
        """Take up the `memory` of another search, before any annealing that breaks rules."""
