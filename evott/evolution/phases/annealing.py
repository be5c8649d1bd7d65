"""The main phase: each child is annealed across broken rules, which are priced."""

from typing import Any

from evott.evolution.individual import Individual, diversity
from evott.evolution.loop import Birth
from evott.evolution.phases.breeding import Breeding
from evott.evolution.phases.context import Context
from evott.evolution.phases.polish import Polish
from evott.evolution.phases.rescue import Rescue
from evott.evolution.schedules.cooling import Cooling
from evott.evolution.schedules.diversity import DiversityManager
from evott.evolution.schedules.penalties import PenaltyManager
from evott.evolution.schedules.settling import COOLINGS_END_AT
from evott.evolution.tuning import DIVERSITY, PENALTIES
from evott.model.twins import twins_of
from evott.search.protocol import Conditions, Guide


def _end_of_cooling(context: Context) -> float:
    """Of a cooling that begins now. An early one that would be too short is drawn out, or left out.

    Close to cost 0 there may be more, so that the run can end early. The last leaves time for a
    polish, if those before it left few flaws.
    """
    schedule, tuning = context.search.schedule, context.tuning
    births = tuning.fewest_cooling_births * context.size / max(schedule.work, 1)
    soonest = context.progress + births / context.births
    flaws = context.best.cost.soft / context.problem.cost_unit / context.problem.n_events
    planned = schedule.early_coolings + schedule.near_coolings * (flaws <= tuning.near_zero)
    planned = planned if context.start is None else ()
    planned += COOLINGS_END_AT if context.settling else ()
    ends = (end for end in sorted(planned) if context.progress < end)
    has_few_flaws = flaws <= context.polish.few_flaws
    polishes = has_few_flaws and context.start is None and soonest <= schedule.polish_from
    last = schedule.polish_from if polishes else 1.0
    return next((max(end, soonest) for end in ends if soonest <= tuning.most_drawn_out * end), last)


class Annealing(Breeding):
    name = "priced"

    def __init__(
        self,
        context: Context,
        cooling_began: float,
        penalty_level: float = 0.0,
        room_level: float = 0.0,
        pull_level: float = 0.0,
        is_lost: bool = True,
        cooling_ends: float = 1.0,
    ) -> None:
        super().__init__(context)
        self._cooling = Cooling(cooling_began, cooling_ends)
        schedule, changes = self.search.schedule, context.changes
        self._penalties = PenaltyManager(
            schedule, penalty_level, room_level, PENALTIES.updated(changes)
        )
        self._diversity = DiversityManager(
            schedule.steering, pull_level, DIVERSITY.updated(changes)
        )
        self._is_lost = is_lost

    @classmethod
    def from_founder(cls, context: Context, founder: Individual) -> "Annealing":
        return cls._cooling_from(context, context.progress, founder)

    @classmethod
    def _cooling_from(cls, context: Context, now: float, founder: Individual) -> "Annealing":
        """The better a user's start is, the more of the cooling is skipped, to keep its order."""
        skipped, ends, tuning = 0.0, _end_of_cooling(context), context.tuning
        if context.start is not None:
            disorder = context.search.disorder(founder.solution)
            skipped = tuning.most_skipped * max(0.0, 1 - disorder / tuning.disordered)
        return cls(context, (now - skipped * ends) / (1 - skipped), cooling_ends=ends)

    def state(self) -> dict[str, Any]:
        return {
            "cooling_began": self._cooling.began,
            "penalty_level": self._penalties.prices,
            "room_level": self._penalties.rooms,
            "pull_level": self._diversity.level,
            "is_lost": self._is_lost,
            "cooling_ends": self._cooling.ends,
        }

    def birth(self) -> Birth:
        context, cooling, tuning = self.context, self._cooling, self.context.tuning
        if cooling.ends < 1 and context.progress >= cooling.ends:
            if cooling.ends >= self.search.schedule.polish_from:
                return context.hand_over(Polish(context, has_begun=False))
            if not self._settles():
                context.population.clear()
                return context.hand_over(self._cooling_from(context, cooling.ends, context.best))
        cooling.follow(context.progress, context.step)
        latest = min(tuning.rescue_at, 1 - tuning.rescue_births * cooling.step)
        if (
            self._is_lost
            and context.population
            and cooling.ends == 1
            and cooling.progress >= max(latest, tuning.expected_from)
        ):
            return context.hand_over(Rescue.of_fittest(context, cooling))
        if len(context.population) == context.size:
            self.steer(context.population)
        return super().birth()

    def steer(self, population: list[Individual]) -> None:
        """Let the pull answer to this population's diversity."""
        if self.pull:
            context, weights = self.context, self.search.schedule.steering.event_weights
            self._cooling.follow(context.progress, context.step)
            apart = diversity(population, twins_of(context.problem), weights)
            self._diversity.adapt(apart, self._cooling)

    def set_conditions(self) -> None:
        params, schedule = self.context.params, self.search.schedule
        curve = schedule.cooling_under_pull if self.pull else schedule.cooling
        self._cooling.follow(self.context.progress, self.context.step)
        self.conditions = Conditions(
            heat=params.heat * self._cooling.heat(curve) * self._diversity.heat_factor,
            pull=self.pull * self._diversity.pull_factor,
            penalty_level=self._penalties.prices,
            room_level=self._penalties.rooms,
            strict=False,
        )

    def founder(self) -> Individual:
        context = self.context
        if context.start is None:
            return context.blank()
        return context.newborn(context.best.solution, "start", [context.best])

    def repair(self, child: Individual) -> Individual:
        """Ejections would scatter what the parents built; annealing mends the rest gently."""
        if child.cost.unplaced == self.search.n_hopeless:
            return child
        return self.context.changed(child, self.search.fill_gaps(child.solution, self.conditions))

    def improve(self, child: Individual, guide: Guide | None) -> Individual:
        child, annealed = self.anneal(child, guide)
        self._penalties.adapt(child.cost, self.context.problem.n_events, self._cooling)
        if annealed.record is not None or not child.cost.broken:
            self._is_lost &= self._cooling.progress < self.context.tuning.expected_from
        return child

    def margin_under_pull(self) -> float:
        return super().margin_under_pull() * self._diversity.margin_factor

    def _settles(self) -> bool:
        context, best = self.context, self.context.best.cost.rank
        reached = any(not m.cost.broken and m.cost.rank == best for m in context.population)
        settling = context.settling
        return settling is not None and settling.note_cooling(best, reached, context.progress)
