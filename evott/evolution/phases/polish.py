"""The best timetable's last flaws are pushed out, one at a time.

A flaw that concerns one student is lost in the noise at any heat at which its events can move.
"""

from typing import Any

import numpy as np
from deap import tools

from evott.evolution.loop import Birth
from evott.evolution.phases.context import Context
from evott.search.protocol import NO_RECORD, Conditions, Guide
from evott.search.solution import Solution


class Polish:
    """The best takes the least fit member's place. From then on only the newest member breeds."""

    name = "polish"
    conditions = Conditions()

    def __init__(self, context: Context, has_begun: bool = True) -> None:
        self._context, self._has_begun = context, has_begun

    def state(self) -> dict[str, Any]:
        return {}

    def birth(self) -> Birth:
        context, population = self._context, self._context.population
        if self._has_begun:
            replaced = max(population, key=lambda member: member.id)
            parents, start = [replaced], context.newborn(replaced.solution, "clone", [replaced])
        else:
            (replaced,) = tools.selWorst(population, 1)
            parents, start = [], context.newborn(context.best.solution, "revive", [context.best])
        child = context.changed(start, self._shaken(start.solution))
        child.fitness.values = child.cost.rank
        population[population.index(replaced)], self._has_begun = child, True
        return Birth(parents, start, start, child, replaced)

    def _shaken(self, solution: Solution) -> Solution:
        """A short cooling, in which one costly event is driven from its slot and the rest are held.

        Gives the latest of the best timetables on its way, which may be the one that it began with.
        """
        context, search, tuning = self._context, self._context.search, self._context.polish
        flawed = np.flatnonzero(search.event_costs(solution).soft)
        pushed = context.rng.choice(flawed) if len(flawed) else 0
        fall = min(
            tuning.last_heat * context.problem.cost_unit / search.scale / tuning.first_heat, 1
        )
        best = last = solution
        for stretch in range(tuning.stretches):
            share = stretch / (tuning.stretches - 1)
            heat = context.params.heat * tuning.first_heat * fall**share
            self.conditions = Conditions(heat, tuning.pull, penalty_level=share, strict=False)
            weights = np.ones((1, len(solution.slots)))
            weights[0, pushed] = -tuning.push / (tuning.pull * heat) if heat and share < 1 else 0
            guide = Guide(solution.slots, solution.slots[None], weights)
            record = NO_RECORD if stretch else solution.cost.soft
            last, found, _ = search.anneal(last, self.conditions, context.work // 2, record, guide)
            if found is not None and found.cost.rank <= best.cost.rank:
                best = found
        return best
