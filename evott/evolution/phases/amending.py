"""Annealing where the cost grows with the distance from the start."""

from typing import Any

import numpy as np
from deap import tools

from evott.evolution.individual import Individual
from evott.evolution.loop import Birth, found
from evott.evolution.phases.annealing import Annealing
from evott.evolution.phases.context import Context
from evott.search.protocol import Guide


class Amending(Annealing):
    """The founders are the start itself, with all that it breaks.

    The search for feasibility may have moved half of the meetings, and annealing seldom finds the
    way back. Once moves have become too dear to try, all members go on from the best.
    """

    name = "amending"

    def __init__(
        self, context: Context, cooling_began: float, is_from_best: bool = False, **state: Any
    ) -> None:
        super().__init__(context, cooling_began, **state)
        self._is_from_best = is_from_best

    @staticmethod
    def applies(context: Context) -> bool:
        return context.operators.anneals and context.stays_near_start

    def state(self) -> dict[str, Any]:
        return {**super().state(), "is_from_best": self._is_from_best}

    def birth(self) -> Birth:
        context, population = self.context, self.context.population
        if self._is_from_best:
            return super().birth()
        if self._cooling.progress >= context.tuning.from_best_at:
            self._is_from_best = True
            return self.first_birth()
        # Much rests on where the first meetings go, so every other birth is a new founder.
        if len(population) == context.size > 1 and context.generation % 2:
            population.remove(*tools.selWorst(population, 1))
        return super().birth()

    def first_birth(self) -> Birth:
        """Of a new population."""
        self.context.population.clear()
        self.set_conditions()
        return found(self.toolbox, self.context.population, self.founder())

    def founder(self) -> Individual:
        context = self.context
        if self._is_from_best or context.start is None:
            return super().founder()
        return context.newborn(context.start, "start")

    def repair(self, child: Individual) -> Individual:
        """In the end, what the best leaves unplaced stays so, or it would drive others away."""
        if not (self._is_from_best and self._lacks_places()):
            return super().repair(child)
        is_left_out = self.search.align(self.context.best.slots, child.slots) < 0
        if np.array_equal(is_left_out, child.slots < 0):
            return child
        filled = self.search.fill_gaps(child.solution, self.conditions)
        slots = np.where(is_left_out, -1, filled.slots)
        return self.context.changed(child, self.search.evaluate(slots, [filled]))

    def improve(self, child: Individual, guide: Guide | None) -> Individual:
        """Where no child keeps all rules, repairs of them are the best that is found."""
        child, context = super().improve(child, guide), self.context
        for work in (0, context.repair_work // 4):
            if child.cost.broken and self._lacks_places():
                context.changed(child, self.search.repair(child.solution, work).best)
        return child

    def _lacks_places(self) -> bool:
        return self.context.best.cost.unplaced > self.search.n_hopeless
