"""The population starts again from the best timetable known, and breaks no rule."""

from typing import Any

from deap import tools

from evott.evolution.individual import Individual
from evott.evolution.phases.context import Context
from evott.evolution.phases.strict import Strict
from evott.evolution.schedules.cooling import Cooling
from evott.search.protocol import Conditions


class Rescue(Strict):
    name = "rescue"

    def __init__(self, context: Context, cooling_began: float) -> None:
        super().__init__(context)
        settling = context.settling
        self._cooling = Cooling(cooling_began, (settling and settling.ends_at) or 1.0)

    @classmethod
    def of_fittest(cls, context: Context, cooling: Cooling | None = None) -> "Rescue":
        """If the repaired fittest member is the best yet, it is kept cold: `cooling` goes on."""
        (fittest,) = tools.selBest(context.population, 1)
        repaired = context.search.repair(fittest.solution, context.repair_work).best
        context.newborn(repaired, "revive", [fittest])
        context.population.clear()
        is_best = context.best.id == context.generation
        return cls(context, cooling.began if cooling and is_best else context.progress)

    def state(self) -> dict[str, Any]:
        return {"cooling_began": self._cooling.began}

    def set_conditions(self) -> None:
        context = self.context
        self._cooling.follow(context.progress, context.step)
        if self.operators.anneals:
            heat = context.params.heat * self._cooling.heat(self.search.schedule.cooling)
            self.conditions = Conditions(heat, self.pull)

    def founder(self) -> Individual:
        best = self.context.best
        return self.context.newborn(best.solution, "revive", [best])
