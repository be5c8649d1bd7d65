"""One evolution: its population, its logbook, and all the state that it needs to go on."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np
from deap import tools

from evott.evolution.breeder import Breeder
from evott.evolution.budget import Budget
from evott.evolution.cost import Cost
from evott.evolution.course import Course, Phase, Walk
from evott.evolution.individual import Fitness, Individual
from evott.evolution.loop import Birth, evolve
from evott.evolution.operators import Operators
from evott.evolution.params import Params
from evott.evolution.steering import Grip, Pressure
from evott.model.arrays import frozen
from evott.model.problem import Problem
from evott.model.timetable import Timetable


class Evolution:
    """`best` and `generation` move only when a birth is complete, as the log does."""

    def __init__(self, problem: Problem, params: Params, operators: Operators, seed: int) -> None:
        self.breeder = Breeder(problem, params, operators, seed)
        self.population: list[Individual] = []
        self.logbook = tools.Logbook()
        self.best: Individual | None = None
        self.generation = 0

    def births(self, budget: Budget) -> Iterator[Birth]:
        for birth in evolve(self.breeder.toolbox(), self.population, budget, self.generation + 1):
            self.generation, self.best = birth.generation, self.breeder.best
            yield birth

    def own_reason_to_stop(self) -> str | None:
        if self.best is None:
            return None
        if self.breeder.is_perfect():
            return "optimum"
        stall = self.breeder.params.stall
        return "stall" if stall and self.generation - self.best.id >= stall else None

    def best_timetable(self) -> tuple[Timetable, Cost]:
        """The best, and what the kernels take it to cost. A first birth that was cut off counts."""
        bench, hall = self.breeder.bench, self.breeder.hall_of_fame
        best = self.best or (hall[0] if hall else None)
        slots = best.slots if best else np.full(bench.problem.n_events, -1)
        return bench.match_rooms(slots), best.cost if best else bench.cost(slots)

    def state(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """Plain facts and arrays, from which `restore` goes on exactly. Needs one birth."""
        members = [self.breeder.best, *self.population]
        facts = {
            "generation": self.generation,
            "course": asdict(self.breeder.course),
            "members": [
                {**vars(member), "slots": None, "fitness": member.fitness.values}
                for member in members
            ],
        }
        slots = np.array([member.slots for member in members], np.int16)
        return facts, {"slots": slots, **self.breeder.bench.memory()}

    def restore(self, facts: dict[str, Any], arrays: dict[str, Any]) -> None:
        self.best, *self.population = (
            _individual(member, slots)
            for member, slots in zip(facts["members"], arrays["slots"], strict=True)
        )
        self.generation = facts["generation"]
        course = facts["course"]
        typed = {
            "phase": Phase(course["phase"]),
            "pressure": Pressure(**course["pressure"]),
            "walk": Walk(**course["walk"]),
            "grip": Grip(**course["grip"]),
        }
        self.breeder.course = Course(**{**course, **typed})
        self.breeder.hall_of_fame.update([self.best])
        self.breeder.bench.recall(arrays)


def _individual(facts: dict[str, Any], slots: Any) -> Individual:
    typed = {
        "slots": frozen(slots),
        "cost": Cost(*facts["cost"]),
        "fitness": Fitness(facts["fitness"]),
    }
    return Individual(**{**facts, **typed})
