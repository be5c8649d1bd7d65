"""One evolution: its phases one after another, and all the state that it needs to go on."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from deap import tools

from evott.evolution.budget import Budget
from evott.evolution.individual import Fitness, Individual
from evott.evolution.loop import Birth
from evott.evolution.operators.registry import Operators
from evott.evolution.params import Params
from evott.evolution.phases.amending import Amending
from evott.evolution.phases.annealing import Annealing
from evott.evolution.phases.context import Context
from evott.evolution.phases.feasibility import Feasibility
from evott.evolution.phases.polish import Polish
from evott.evolution.phases.rescue import Rescue
from evott.evolution.phases.strict import Strict
from evott.evolution.schedules.settling import Settling
from evott.evolution.schedules.stall import Stall
from evott.evolution.seeding import seed_generation
from evott.model.arrays import frozen
from evott.model.timetable import Timetable
from evott.search.protocol import Search
from evott.search.queries import lending
from evott.search.solution import Cost, Solution

PHASES: dict[str, Any] = {
    phase.name: phase for phase in (Feasibility, Annealing, Amending, Strict, Polish, Rescue)
}


class Evolution:
    """`best` and `generation` move only when a birth is complete, as the log does."""

    def __init__(
        self,
        search: Search,
        params: Params,
        operators: Operators,
        seed: int,
        start: Timetable | None = None,
    ) -> None:
        first = None if start is None else search.from_timetable(start)
        self.context = Context(search, params, operators, first)
        self.context.phase = Feasibility(self.context)
        self.population = self.context.population
        self.logbook = tools.Logbook()
        self.best: Individual | None = None
        self.generation = 0
        self._seed = seed
        self._stall = Stall(params.stall, cools_down=operators.anneals)

    def births(self, budget: Budget) -> Iterator[Birth]:
        """Breed until the budget, asked how far the run has come, says None."""
        context = self.context
        while (progress := budget(generation := self.generation + 1)) is not None:
            progress = max(progress, self._stall.progress_at(generation))
            rng = seed_generation(self._seed, generation, context.operators.has_plugins)
            context.begin_birth(generation, progress, rng)
            with lending(context.search, lambda: (m.solution for m in self.population)):
                birth = context.phase.birth()
            self.generation, self.best = generation, context.best
            self._stall.note(generation, self.best.id, progress)
            is_complete = self.best.cost.hard == context.search.n_hopeless
            if context.settling and not context.operators.anneals and is_complete:
                context.settling.note_birth(generation, self.best.id, progress)
            yield birth

    def own_reason_to_stop(self) -> str | None:
        if self.best is None:
            return None
        cost, target = self.best.cost, self.context.params.target
        if target is not None and not cost.hard and cost.soft <= target:
            return "target"
        if self.context.search.is_optimal(cost):
            return "optimum"
        if self.context.settling and self.context.settling.is_over(self.context.progress):
            return "settled"
        return "stall" if self._stall.is_over(self.generation) else None

    def best_individual(self) -> Individual:
        """A first birth that was cut off counts."""
        context = self.context
        if not context.hall_of_fame:
            context.search.seed(np.random.default_rng(0))
            context.first_individual()
        return self.best or context.best

    def state(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Plain facts and arrays, from which `restore` goes on exactly. Needs one birth."""
        context, members = self.context, [self.context.best, *self.population]
        facts = {
            "generation": self.generation,
            "progress": context.progress,
            "has_crossed": context.has_crossed,
            "stall": self._stall.began,
            "settling": context.settling and vars(context.settling),
            "phase": context.phase.name,
            "phase_state": context.phase.state(),
            "members": [
                {**vars(member), "solution": member.cost, "fitness": member.fitness.values}
                for member in members
            ],
        }
        arrays = {
            part: np.array([getattr(member.solution, part) for member in members], np.int16)
            for part in ("slots", "rooms", "sections")
        }
        if context.operators.has_plugins:
            facts["feedback"], remembered = context.operators.feedback.stored()
            arrays |= remembered
        return facts, {**arrays, **context.search.memory()}

    def restore(self, facts: dict[str, Any], arrays: dict[str, Any]) -> None:
        context = self.context
        context.search.recall(arrays)
        if not len(context.search.evaluate(frozen(arrays["slots"][0])).rooms):
            # An earlier release may have had another search for this problem.
            arrays = {**arrays, "rooms": arrays["rooms"][:, :0]}
        self.best, *self.population[:] = (
            self._member(member, arrays, row) for row, member in enumerate(facts["members"])
        )
        self.generation, context.progress = facts["generation"], facts["progress"]
        context.has_crossed, self._stall.began = facts["has_crossed"], facts["stall"]
        if facts.get("settling"):
            context.settling = Settling(**facts["settling"])
        if "feedback" in facts:
            context.operators.feedback.restore(facts["feedback"], arrays)
        context.phase = PHASES[facts["phase"]](context, **facts["phase_state"])
        context.hall_of_fame.update([self.best])

    def _member(self, facts: dict[str, Any], arrays: dict[str, Any], row: int) -> Individual:
        slots, rooms, sections = (frozen(arrays[p][row]) for p in ("slots", "rooms", "sections"))
        solution = Solution(slots, Cost(*facts["solution"]), rooms, sections)
        return Individual(**{**facts, "solution": solution, "fitness": Fitness(facts["fitness"])})
