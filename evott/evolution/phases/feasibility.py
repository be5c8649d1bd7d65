"""No feasible timetable is known: all work goes to the repair of one individual."""

from typing import Any

from evott.evolution.individual import Individual
from evott.evolution.loop import Birth, found
from evott.evolution.phases.amending import Amending
from evott.evolution.phases.annealing import Annealing
from evott.evolution.phases.context import Context
from evott.evolution.phases.rescue import Rescue
from evott.evolution.phases.strict import Strict
from evott.model.limits import MAX_EVENTS
from evott.search.protocol import Conditions


class Feasibility:
    """The search can get stuck with an unplaced event, so it restarts. It last `began` and
    `improved` in these generations."""

    name = "seeking"
    conditions = Conditions()

    def __init__(
        self, context: Context, began: int = 0, improved: int = 0, fewest_unplaced: int = MAX_EVENTS
    ) -> None:
        self._context = context
        self._began, self._improved, self._fewest_unplaced = began, improved, fewest_unplaced

    def state(self) -> dict[str, Any]:
        return {
            "began": self._began,
            "improved": self._improved,
            "fewest_unplaced": self._fewest_unplaced,
        }

    def is_stuck(self, generation: int) -> bool:
        return generation - self._improved > max(
            self._context.tuning.patience, self._improved - self._began
        )

    def birth(self) -> Birth:
        context, now = self._context, self._context.generation
        amends = Amending.applies(context)
        until = context.tuning.amend_from if amends else context.tuning.seek_until
        if context.population and (context.progress >= until or self._settles()):
            context.search.prefer_large_events()
            if not amends:
                return context.hand_over(Rescue.of_fittest(context))
            ends = (context.settling and context.settling.ends_at) or 1.0
            context.phase = amending = Amending(context, context.progress, cooling_ends=ends)
            return amending.first_birth()
        if self.is_stuck(now):
            context.population.clear()
            return context.hand_over(Feasibility(context, began=now, improved=now))

        parents = list(context.population)
        replaced = parents[0] if parents else None
        if parents:
            start = context.newborn(parents[0].solution, "clone", parents)
        else:
            start = (
                context.first_individual()
                if now == 1 or context.stays_near_start
                else context.blank()
            )
        best, last = context.search.repair(start.solution, context.repair_work, context.progress)
        child = context.changed(start, best)
        if best.cost.unplaced == context.search.n_hopeless:
            birth = self._found_population(child)
            return birth._replace(parents=parents, crossed=start, left_out=replaced)

        if best.cost.unplaced < self._fewest_unplaced:
            self._improved, self._fewest_unplaced = now, best.cost.unplaced
        child = context.changed(start, last)
        child.fitness.values = child.cost.rank
        context.population[:] = [child]
        return Birth(parents, start, child, child, replaced)

    def _settles(self) -> bool:
        context, fewest = self._context, self._context.best.cost.unplaced
        if context.settling is None or not self.is_stuck(context.generation):
            return False
        reached = self._fewest_unplaced <= fewest
        return context.settling.note_restart(fewest, reached, context.progress)

    def _found_population(self, founder: Individual) -> Birth:
        context = self._context
        annealing = Amending if Amending.applies(context) else Annealing
        context.phase = successor = (
            annealing.from_founder(context, founder)
            if context.operators.anneals
            else Strict(context)
        )
        context.population.clear()
        successor.set_conditions()
        return found(successor.toolbox, context.population, founder)
