"""The steps of a birth, and the DEAP toolbox that holds them."""

import math
from dataclasses import replace

import numpy as np
from deap import base, tools

from evott.evolution import climate
from evott.evolution.course import Course, Phase, population_size, work_per_birth
from evott.evolution.individual import Fitness, Individual, diversity
from evott.evolution.operators import Operators
from evott.evolution.params import Params
from evott.evolution.seeding import seed_generation
from evott.evolution.workbench import NO_RECORD, Workbench
from evott.model.arrays import IntArray, frozen
from evott.model.problem import Problem

D0=.8
D1=.1
GAIN=30
CAP=1.5
SELF = 0
NOISE = 0.5  # a stretch's mean cost varies by about this much, times heat and root of the events
STEPS = ("prepare", "select", "mate", "mutate", "repair", "improve", "evaluate", "replace")


class Breeder:
    """Every timetable met on the way that breaks no hard rule is offered to `hall_of_fame`."""

    def __init__(self, problem: Problem, params: Params, operators: Operators, seed: int) -> None:
        self.problem, self.params, self.operators, self.seed = problem, params, operators, seed
        self.bench = Workbench(problem)
        self.course = Course()
        self.hall_of_fame = tools.HallOfFame(1)
        self.work = work_per_birth(problem.n_events, params)
        self.heat = 0.0  # in units of soft cost
        self.visits = 0
        self._anneals = operators.local_search == "annealing"
        self._hopeless = int(self.bench.hopeless.sum())

    def toolbox(self) -> base.Toolbox:
        toolbox = base.Toolbox()
        for step in STEPS:
            toolbox.register(step, getattr(self, step))
        return toolbox

    @property
    def best(self) -> Individual:
        return self.hall_of_fame[0]

    def is_perfect(self) -> bool:
        """Is there nothing left to gain?"""
        return bool(self.hall_of_fame) and self.best.cost.rank[1:] == (self._hopeless, 0, 0)

    def prepare(self, population: list[Individual], generation: int, progress: float) -> None:
        """Seed the birth, and bring the phase, the heat and the population's size up to date."""
        self._generation, self._rng = generation, seed_generation(self.seed, generation)
        self.bench.seed(self._rng)
        course = self.course
        self._advance, course.progress = progress - course.progress, progress
        if self.hall_of_fame and course.needs_rescue():
            course.begin(Phase.RESCUE)
            population.clear()
        self._set_climate()
        while len(population) > self._size():
            population.remove(*tools.selWorst(population, 1))

    def select(self, population: list[Individual]) -> list[Individual] | tuple[None, None]:
        self._guides: list[IntArray] = []
        if len(population) < self._size():
            return None, None
        parents = self.operators.selection(population, 2)
        parents[0].last_bred = self._generation
        if self._pulls():
            target=D0+(D1-D0)*self.course.phase_progress
            self.course.grip=min(max(self.course.grip+GAIN*self._advance*(diversity(population)-target),-2),math.log(CAP/self.params.pull))
            self._guides = [
                member.slots for member in population if SELF or member is not parents[0]
            ]
        return parents

    def mate(self, mother: Individual | None, father: Individual | None) -> Individual:
        if mother is None or father is None:
            if self.course.phase is Phase.RESCUE:
                return self._newborn(self.best.slots, "revive", self.best.id)
            return self._newborn(np.full(self.problem.n_events, -1), "construct")
        name = self.operators.names["crossover"]
        if mother is father or name == "none" or self._rng.random() >= self.params.crossover_rate:
            return self._newborn(mother.slots, "clone", mother.id)
        slots = self.operators.crossover(mother.slots, father.slots, self.bench, self._rng)
        return self._newborn(slots, name, mother.id, father.id)

    def mutate(self, child: Individual) -> Individual:
        founder = child.operator in ("construct", "revive")
        if founder or self._size() == 1 or self._rng.random() >= self.params.mutation_rate:
            return child
        return self._changed(child, self.operators.mutation(child.slots, self.problem, self._rng))

    def repair(self, child: Individual) -> Individual:
        if self.course.phase is Phase.SEEKING:
            return self._seek(child)
        if self.course.phase is Phase.PRICED:
            # Ejections would scatter what the parents built; annealing mends the rest gently.
            gaps = child.cost.unplaced > self._hopeless
            return self._changed(child, self.bench.fill_gaps(child.slots)) if gaps else child
        if child.cost.hard == self._hopeless:
            return child
        return self._changed(child, self.bench.repair(child.slots, self.work // 4).best)

    def improve(self, child: Individual) -> Individual:
        search = self.operators.local_search
        if self.course.phase is Phase.SEEKING or search == "none":
            return child
        if callable(search):
            return self._changed(child, search(child.slots, self.problem, self._rng))
        level = self.best.cost.rank[:3] <= (child.cost.distance, child.cost.unplaced, 0)
        record = self.best.cost.soft if level else NO_RECORD
        annealed = self.bench.anneal(
            child.slots,
            self.work,
            record,
            self._guides,
            self.params.pull * math.exp(self.course.grip),
        )
        self.visits += annealed.visits
        if annealed.record is not None:
            self._changed(child, annealed.record)
        child = self._changed(child, annealed.last)
        if self.course.phase is Phase.PRICED:
            self._steer(child, annealed.record is not None)
        return replace(child, mean_cost=annealed.mean_cost) if self._anneals else child

    def evaluate(self, child: Individual) -> tuple[float, ...]:
        """One sample at heat is mostly noise, so an annealed child is judged by its mean."""
        cost = child.cost
        if child.mean_cost is not None:
            return cost.distance, cost.unplaced, 0, child.mean_cost
        if cost.broken:
            return cost.distance, cost.unplaced, cost.same_day, self.bench.priced_cost(child.slots)
        return cost.rank

    def replace(self, population: list[Individual], child: Individual) -> Individual | None:
        """Let the child in or not. Returns whom that leaves out: a member, the child or nobody."""
        if len(population) < self._size():
            population.append(child)
            return None
        if len(population) == 1 and (self._anneals or self.course.phase is Phase.SEEKING):
            loser: Individual | None = population[0]
        else:
            noise = NOISE * self.heat * math.sqrt(self.problem.n_events)
            loser = self.operators.replacement(population, child, noise)
        if loser is None:
            return child
        population[population.index(loser)] = child
        return loser

    def _pulls(self) -> bool:
        recombines = self.operators.names["crossover"] != "none" and self._size() > 1
        return recombines and self.params.pull > 0 and self.course.phase is Phase.PRICED

    def _size(self) -> int:
        return population_size(self.course, self.params, self.work)

    def _set_climate(self) -> None:
        course, scale = self.course, self.bench.scale
        cooling = self._anneals and course.phase is not Phase.SEEKING
        heat = self.params.heat * climate.heat_at(course.phase_progress) if cooling else 0.0
        strict = course.phase is not Phase.PRICED
        self.heat = heat * scale
        self.bench.climate = climate.climate_at(heat, scale, course.pressure, strict)

    def _steer(self, child: Individual, set_record: bool) -> None:
        course = self.course
        advance = self._advance / (1 - course.phase_began)
        course.pressure.adapt(child.cost, self.problem.n_events, course.phase_progress, advance)
        course.regained_validity |= set_record or child.cost.broken == 0

    def _seek(self, child: Individual) -> Individual:
        best, last = self.bench.repair(child.slots, self.work)
        found = self._changed(child, best)
        if found.cost.unplaced > self._hopeless:
            return self._changed(child, last)
        self.course.begin(Phase.PRICED if self._anneals else Phase.STRICT)
        self._set_climate()
        return found

    def _newborn(
        self, slots: IntArray, operator: str, mother: int | None = None, father: int | None = None
    ) -> Individual:
        born, cost = self._generation, self.bench.cost(slots)
        return self._offer(
            Individual(born, frozen(slots), cost, operator, mother, father, last_bred=born)
        )

    def _changed(self, child: Individual, slots: IntArray) -> Individual:
        changed = replace(
            child, slots=frozen(slots), cost=self.bench.cost(slots), fitness=Fitness()
        )
        return self._offer(changed)

    def _offer(self, child: Individual) -> Individual:
        if child.cost.broken == 0:
            self.hall_of_fame.update([replace(child, fitness=Fitness(child.cost.rank))])
        return child
