"""The steps that break no rule, and remember nothing from one call to the next."""

import random
from collections.abc import Sequence

import numpy as np

from evott.evolution.sizing import full_work
from evott.evolution.toolbox.individuals import TURN, Genes, Slots, Trace, Traces
from evott.model.timetable import Timetable
from evott.search.protocol import Conditions, Search
from evott.search.solution import Solution

COOLING_STAGES = 16


def next_generator() -> np.random.Generator:
    """DEAP's users seed `random`."""
    return np.random.default_rng(random.getrandbits(64))


class StrictSteps:
    def __init__(self, traces: Traces) -> None:
        self._traces, self._work = traces, full_work(traces.problem.n_events)

    def construct(self, effort: float = 1.0) -> Slots:
        """A random timetable that breaks no hard rule."""
        individual = Slots([-1] * self._traces.problem.n_events)
        self.repair(individual, effort)
        return individual

    def repair(self, individual: Genes, effort: float = 1.0) -> tuple[Genes]:
        """Break no hard rule, and leave as few events unplaced as this effort can."""
        with TURN:
            search, trace = self._fresh_search(), self._traces.read(individual)
            repaired = search.repair(trace.solution, round(effort * self._work))
            return self._write(individual, trace, repaired.best)

    def improve(self, individual: Genes, heat: float = 0.0, effort: float = 1.0) -> tuple[Genes]:
        """Anneal from `heat` down to 0, breaking no rule. The result is never worse than the
        start, once what breaks a rule there is unplaced."""
        with TURN:
            search, trace = self._fresh_search(), self._traces.read(individual)
            best = last = search.repair(trace.solution, 0).best
            work = round(effort * self._work / COOLING_STAGES)
            for stage in reversed(range(COOLING_STAGES)):
                conditions = Conditions(heat * stage / (COOLING_STAGES - 1))
                last, record, _ = search.anneal(last, conditions, work)
                for found in (record, last):
                    if found and not found.cost.broken and found.cost.rank < best.cost.rank:
                        best = found
            return self._write(individual, trace, best)

    def evaluate(self, individual: Sequence[int]) -> tuple[int, int]:
        """The broken hard rules and unplaced events together, and the soft cost."""
        with TURN:
            cost = self._traces.read(individual).solution.cost
        return cost.hard, cost.soft

    def evaluate_priced(self, individual: Sequence[int]) -> tuple[int, float]:
        """After `anneal`: the unplaced events, and the mean cost with broken rules priced."""
        with TURN:
            trace = self._traces.read(individual)
        cost, mean = trace.solution.cost, trace.mean_cost
        return (cost.hard, cost.soft) if mean is None else (cost.unplaced, mean)

    def match_rooms(self, individual: Sequence[int]) -> Timetable:
        """The timetable with rooms. An event that gets none is unplaced."""
        with TURN:
            return self._traces.search.to_timetable(self._traces.read(individual).solution)

    def _fresh_search(self) -> Search:
        search = self._traces.search
        search.seed(next_generator())
        search.recall(self._traces.first_memory)
        return search

    def _write(self, individual: Genes, before: Trace, solution: Solution) -> tuple[Genes]:
        return self._traces.write(individual, Trace(before.digest, solution, before.parents))
