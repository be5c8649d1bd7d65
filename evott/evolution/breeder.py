"""The steps of a birth, and the DEAP toolbox that holds them."""

import math
from dataclasses import replace

import numpy as np
from deap import base, tools

from evott.evolution import climate, sizing
from evott.evolution.course import Course, Phase, Walk
from evott.evolution.individual import Fitness, Individual, diversity
from evott.evolution.operators import Operators
from evott.evolution.params import Params
from evott.evolution.seeding import seed_generation
from evott.evolution.workbench import NO_RECORD, Workbench
from evott.model.arrays import IntArray, frozen
from evott.model.problem import Problem

# The replacement's margin, in units of the heat times the root of the events. The pull needs
# members that differ; without it, harsh selection is all that a population has over a chain.
MARGIN_UNDER_PULL, MARGIN = 0.6, 0.075
STEPS = ("prepare", "select", "mate", "mutate", "repair", "improve", "evaluate", "replace")


class Breeder:
    """Every timetable met on the way that breaks no hard rule is offered to `hall_of_fame`."""

    def __init__(self, problem: Problem, params: Params, operators: Operators, seed: int) -> None:
        self.problem, self.params, self.operators, self.seed = problem, params, operators, seed
        self.bench = Workbench(problem)
        self.course = Course()
        self.hall_of_fame = tools.HallOfFame(1)
        self.heat = self.pull = 0.0  # the heat in units of soft cost, the pull in units of that
        self._work = sizing.work_per_birth(problem.n_events, params)
        self._full_size = sizing.population_size(problem.n_events, params)
        self._anneals = operators.local_search == "annealing"
        self._recombines = operators.names["crossover"] != "none" and self._full_size > 1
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
        """Seed the birth, and bring the phase, the heat and the pull up to date."""
        self._population, self._generation = population, generation
        self._rng = seed_generation(self.seed, generation, self.operators.has_plugins)
        self.bench.seed(self._rng)
        course = self.course
        course.move_to(progress)
        if population and course.needs_rescue():
            self._rescue(population)
        if course.phase is Phase.SEEKING and course.walk.is_stuck(generation):
            course.walk = Walk(generation, generation)
            population.clear()
        if self._is_pulled() and len(population) == self._size():
            course.grip.adapt(diversity(population), course.cooled, course.cooling_step)
        self._set_climate()

    def select(self, population: list[Individual]) -> list[Individual] | tuple[None, None]:
        if len(population) < self._size():
            return None, None
        parents = self.operators.selection(population, 2)
        parents[0].last_bred = self._generation
        return parents

    def mate(self, mother: Individual | None, father: Individual | None) -> Individual:
        if mother is None or father is None:
            if self.course.phase is Phase.RESCUE:
                return self._offspring(self.best, "revive")
            blank = frozen(np.full(self.problem.n_events, -1))
            born = self._generation
            return self._offer(
                Individual(born, blank, self.bench.cost(blank), "construct", last_bred=born)
            )
        if mother is father or not self._crosses():
            return self._offspring(mother, "clone")
        self.course.has_crossed = True
        slots = self.operators.crossover(mother.slots, father.slots, self.bench, self._rng)
        return self._changed(
            self._offspring(mother, self.operators.names["crossover"], father.id), slots
        )

    def mutate(self, child: Individual) -> Individual:
        founder = child.operator in ("construct", "revive")
        if (
            founder
            or self.course.phase is Phase.SEEKING
            or self._rng.random() >= self.params.mutation_rate
        ):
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
        return self._changed(child, self.bench.repair(child.slots, self._work // 2).best)

    def improve(self, child: Individual) -> Individual:
        search = self.operators.local_search
        if self.course.phase is Phase.SEEKING or search == "none":
            return child
        if callable(search):
            return self._changed(child, search(child.slots, self.problem, self._rng))
        comparable = self.best.cost.rank[:3] <= (child.cost.distance, child.cost.unplaced, 0)
        record = self.best.cost.soft if comparable else NO_RECORD
        pulled = self.pull > 0 and child.mother is not None
        guides = [other.slots for other in self._population if pulled and other.id != child.mother]
        annealed = self.bench.anneal(child.slots, self._work, record, guides, self.pull)
        if annealed.record is not None:
            self._changed(child, annealed.record)
        child, course = self._changed(child, annealed.last), self.course
        if course.phase is Phase.PRICED:
            course.pressure.adapt(
                child.cost, self.problem.n_events, course.cooled, course.cooling_step
            )
            if annealed.record is not None or not child.cost.broken:
                course.note_valid_timetable()
        child.mean_cost = annealed.mean_cost if self._anneals else None
        return child

    def evaluate(self, child: Individual) -> tuple[float, ...]:
        """One sample at heat is mostly noise, so an annealed child is judged by its mean."""
        cost = child.cost
        if child.mean_cost is not None:
            return cost.distance, cost.unplaced, 0, child.mean_cost
        if cost.broken:  # only a user's local search leaves that
            return math.inf, cost.hard, cost.same_day, cost.soft
        return cost.rank

    def replace(self, population: list[Individual], child: Individual) -> Individual | None:
        """Let the child in or not. Returns whom that leaves out: a member, the child or nobody."""
        if len(population) < self._size():
            population.append(child)
            return None
        if len(population) == 1 and (self._anneals or self.course.phase is Phase.SEEKING):
            loser: Individual | None = population[0]
        else:
            noise = self.heat * math.sqrt(self.problem.n_events)
            margin = noise * (MARGIN_UNDER_PULL if self._is_pulled() else MARGIN)
            loser = self.operators.replacement(population, child, margin)
        if loser is None:
            return child
        population[population.index(loser)] = child
        return loser

    def _size(self) -> int:
        return 1 if self.course.phase is Phase.SEEKING else self._full_size

    def _crosses(self) -> bool:
        """A user's first chance to cross is always taken, so that a fault shows at once."""
        rate = sizing.crossover_rate(self.params)
        if self.operators.has_plugins and rate and not self.course.has_crossed:
            rate = 1.0
        return self._recombines and self._rng.random() < rate

    def _is_pulled(self) -> bool:
        return self.course.phase is Phase.PRICED and self._recombines and self.params.pull > 0

    def _set_climate(self) -> None:
        course, scale, pulled = self.course, self.bench.scale, self._is_pulled()
        heat = self.params.heat * climate.heat_at(course.cooled, pulled) * course.grip.heat_factor
        if not self._anneals or course.phase is Phase.SEEKING:
            heat = 0.0
        self.heat, self.pull = heat * scale, pulled * self.params.pull * course.grip.pull_factor
        strict = course.phase is not Phase.PRICED
        self.bench.climate = climate.climate_at(heat, scale, course.pressure, strict)

    def _seek(self, child: Individual) -> Individual:
        best, last = self.bench.repair(child.slots, self._work, self.course.progress)
        found = self._changed(child, best)
        if found.cost.unplaced > self._hopeless:
            self.course.walk.note(self._generation, found.cost.unplaced)
            return self._changed(child, last)
        self.course.begin(Phase.PRICED if self._anneals else Phase.STRICT)
        self._set_climate()
        return found

    def _rescue(self, population: list[Individual]) -> None:
        """Where the fittest member can be repaired, its order is worth keeping cold."""
        if self.course.phase is Phase.SEEKING:
            self.bench.weigh_by_size()
        (fittest,) = tools.selBest(population, 1)
        self._changed(
            self._offspring(fittest, "revive"), self.bench.repair(fittest.slots, self._work).best
        )
        repaired = self.course.phase is Phase.PRICED and self.best.id == self._generation
        self.course.begin(Phase.RESCUE, reheat=not repaired)
        population.clear()

    def _offspring(
        self, mother: Individual, operator: str, father: int | None = None
    ) -> Individual:
        born = self._generation
        return Individual(
            born, mother.slots, mother.cost, operator, mother.id, father, last_bred=born
        )

    def _changed(self, child: Individual, slots: IntArray) -> Individual:
        cost = self.bench.cost(slots)
        return self._offer(replace(child, slots=frozen(slots), cost=cost, fitness=Fitness()))

    def _offer(self, child: Individual) -> Individual:
        if not child.cost.broken and (
            not self.hall_of_fame or child.cost.rank < self.best.cost.rank
        ):
            self.hall_of_fame.update([replace(child, fitness=Fitness(child.cost.rank))])
        return child
