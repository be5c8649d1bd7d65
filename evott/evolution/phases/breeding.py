"""The steps that every phase with a population has, and the DEAP toolbox that holds them."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

from deap import base

from evott.evolution.individual import Individual
from evott.evolution.loop import Birth, breed, found
from evott.evolution.operators.crossover import CROSSOVERS
from evott.evolution.phases.context import Context
from evott.model.errors import InputNote
from evott.search.protocol import NO_RECORD, Annealed, Conditions, Guide

STEPS = ("select", "mate", "inherit", "mutate", "repair", "improve", "evaluate", "replace")


class Breeding:
    """A phase adds its own `improve`, and changes those steps in which it differs."""

    name: str
    conditions = Conditions()

    def __init__(self, context: Context) -> None:
        self.context, self.search, self.operators = context, context.search, context.operators
        params = context.params
        self._recombines = self.operators.names["crossover"] != "none" and context.size > 1
        self._n_parents = self.operators.n_parents
        is_guided = self.operators.anneals and params.recombination == "guide"
        self.pull = params.pull * (is_guided and self._recombines and params.crossover_rate != 0)
        self.toolbox = base.Toolbox()
        for step in STEPS:
            self.toolbox.register(step, getattr(self, step))

    def state(self) -> dict[str, Any]:
        return {}

    def birth(self) -> Birth:
        self.set_conditions()
        population = self.context.population
        if len(population) < self.context.size:
            return found(self.toolbox, population, self.founder())
        return breed(self.toolbox, population)

    def set_conditions(self) -> None:
        """Bring the heat, the pull and the prices up to date."""

    def founder(self) -> Individual:
        return self.context.blank()

    def select(self, population: list[Individual]) -> list[Individual]:
        self.context.parents = parents = self.operators.selection(population, self._n_parents)
        parents[0].last_bred = self.context.generation
        return parents

    def mate(self, parents: Sequence[Individual]) -> tuple[Individual, Guide | None]:
        context = self.context
        if not self._crosses():
            return context.newborn(parents[0].solution, "clone", parents[:1]), None
        is_first, context.has_crossed = not context.has_crossed, True
        genes = [parent.slots for parent in parents]
        guide = self.operators.crossover(genes, context.problem, context.rng)
        if is_first and guide.weights is not None:
            self._name_unused_weights()
        solution = self.search.evaluate(guide.child, [parent.solution for parent in parents])
        crossed = context.newborn(solution, self.operators.names["crossover"], parents)
        return crossed, guide._replace(child=crossed.slots) if self.pull else None

    def inherit(self, mother: Individual, crossed: Individual) -> Individual:
        """Where the local search starts. Without a pull, no guide would act."""
        if self.pull and crossed.father is not None:
            crossed = self.context.changed(crossed, mother.solution)
        # A mother whose fitness has gone stale would block her children, so she yields to them.
        crossed.continues_mother = self.search.is_stale(mother.cost, self.conditions)
        return crossed

    def mutate(self, child: Individual) -> Individual:
        context = self.context
        if context.rng.random() >= context.params.mutation_rate:
            return child
        slots = self.operators.mutation(child.slots, context.problem, context.rng)
        return context.changed(child, self.search.evaluate(slots, [child.solution]))

    def repair(self, child: Individual) -> Individual:
        if child.cost.hard == self.search.n_hopeless:
            return child
        repaired = self.search.repair(child.solution, self.context.work // 2)
        return self.context.changed(child, repaired.best)

    @staticmethod
    def evaluate(child: Individual) -> tuple[float, ...]:
        """One sample at heat is mostly noise, so an annealed child is judged by its mean."""
        cost = child.cost
        if child.mean_cost is not None:
            return cost.distance, cost.unplaced, 0, child.mean_cost
        if cost.broken:  # only a user's local search leaves that
            return math.inf, cost.hard, cost.same_day, cost.soft
        return cost.rank

    def replace(self, population: list[Individual], child: Individual) -> Individual | None:
        """Let the child in or not. Returns whom that leaves out: a member, the child or nobody."""
        if len(population) < self.context.size:
            population.append(child)
            return None
        if (loser := self.loser(population, child)) is None:
            return child
        population[population.index(loser)] = child
        return loser

    def loser(self, population: list[Individual], child: Individual) -> Individual | None:
        """The member that makes way for the child, if any does."""
        if len(population) == 1 and self.operators.anneals:
            return population[0]
        heat = self.conditions.heat * self.search.scale
        noise = heat * math.sqrt(self.context.problem.n_events)
        narrow = self.context.tuning.margin_without_pull
        margin = self.margin_under_pull() if self.conditions.pull else narrow
        return self.operators.replacement(population, child, noise * margin)

    def margin_under_pull(self) -> float:
        return self.search.schedule.margin

    def anneal(self, child: Individual, guide: Guide | None) -> tuple[Individual, Annealed]:
        """A stretch under the present conditions, with the best on its way put on record."""
        context, best = self.context, self.context.best.cost
        comparable = best.rank[:3] <= (child.cost.distance, child.cost.unplaced, 0)
        record = best.soft if comparable else NO_RECORD
        annealed = self.search.anneal(child.solution, self.conditions, context.work, record, guide)
        if annealed.record is not None:
            context.changed(child, annealed.record)
        child = context.changed(child, annealed.last)
        child.mean_cost = annealed.mean_cost if self.operators.anneals else None
        return child, annealed

    def _name_unused_weights(self) -> None:
        name = self.operators.names["crossover"]
        if name not in CROSSOVERS and not self.pull:
            note = f"the weights from {name} are not used: nothing pulls."
            warnings.warn(note, InputNote, stacklevel=2)

    def _crosses(self) -> bool:
        """A user's first chance to cross is always taken, so that a fault shows at once."""
        rate = self.context.params.crossover_rate
        if rate is None or (rate and self.operators.has_plugins and not self.context.has_crossed):
            rate = 1.0
        return self._recombines and self.context.rng.random() < rate
