"""What all phases share: the search, the operators, the population and the best so far."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Protocol

import numpy as np
from deap import tools

from evott.evolution import sizing
from evott.evolution.individual import Fitness, Individual
from evott.evolution.loop import Birth
from evott.evolution.operators.registry import Operators
from evott.evolution.params import Params
from evott.evolution.schedules.settling import Settling
from evott.evolution.tuning import PHASES, POLISH
from evott.search.protocol import Conditions, Search
from evott.search.solution import Solution


class Phase(Protocol):
    name: str
    conditions: Conditions  # of the last birth

    def birth(self) -> Birth:
        """A phase that is over makes its successor the context's phase, and has it give birth."""

    def state(self) -> dict[str, Any]:
        """The keywords with which its class goes on from here."""


class Context:
    """Every timetable met on the way that breaks no hard rule is offered to `hall_of_fame`."""

    phase: Phase
    rng: np.random.Generator

    def __init__(
        self, search: Search, params: Params, operators: Operators, start: Solution | None
    ) -> None:
        self.search, self.problem = search, search.problem
        self.params, self.operators, self.start = params, operators, start
        self.changes = dict(params.tuning)
        self.tuning, self.polish = PHASES.updated(self.changes), POLISH.updated(self.changes)
        self.work = sizing.work_per_birth(self.problem.n_events, params, search.schedule)
        unhurried = search.schedule._replace(timed_work=1.0)  # a repair has no guide to go stale
        self.repair_work = sizing.work_per_birth(self.problem.n_events, params, unhurried)
        self.size = sizing.population_size(self.problem.n_events, params, search.schedule)
        self.births = sizing.expected_births(params, self.work)
        self.population: list[Individual] = []
        self.parents: Sequence[Individual] = ()  # of this birth, once they are selected
        self.hall_of_fame = tools.HallOfFame(1)
        self.generation = 0
        self.progress = self.step = 0.0
        self.has_crossed = False
        self.settling = Settling() if params.is_open_ended else None
        operators.feedback.run = self

    @property
    def heat(self) -> float:
        """In units of soft cost, as the log has it."""
        return round(self.phase.conditions.heat * self.search.scale, 4)

    @property
    def stays_near_start(self) -> bool:
        return self.start is not None and self.search.schedule.stays_near_start

    @property
    def best(self) -> Individual:
        return self.hall_of_fame[0]

    def begin_birth(self, generation: int, progress: float, rng: np.random.Generator) -> None:
        self.generation, self.rng, self.parents = generation, rng, ()
        self.step, self.progress = progress - self.progress, progress
        self.search.seed(rng)

    def hand_over(self, successor: Phase) -> Birth:
        self.phase = successor
        return successor.birth()

    def newborn(
        self, solution: Solution, operator: str, parents: Sequence[Individual] = ()
    ) -> Individual:
        born = self.generation  # a parent of this same birth is only an earlier stage of the child
        mother, father, *_ = [*(p.mother if p.id == born else p.id for p in parents), None, None]
        return self._offer(Individual(born, solution, operator, mother, father, last_bred=born))

    def blank(self) -> Individual:
        return self.newborn(self.search.evaluate(np.full(self.problem.n_events, -1)), "construct")

    def first_individual(self) -> Individual:
        """Making one offers it to the hall of fame, so no run ends worse than its start."""
        if self.start is None:
            return self.blank()
        return self.newborn(self.search.repair(self.start, 0).best, "start")

    def changed(self, child: Individual, solution: Solution) -> Individual:
        return self._offer(replace(child, solution=solution, fitness=Fitness()))

    def _offer(self, child: Individual) -> Individual:
        if not child.cost.broken and (
            not self.hall_of_fame or child.cost.rank < self.best.cost.rank
        ):
            self.hall_of_fame.update([replace(child, fitness=Fitness(child.cost.rank))])
        return child
