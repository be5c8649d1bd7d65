"""Our repair, matching, evaluation and local search as operators for someone else's DEAP loop."""

import random
from collections.abc import MutableSequence, Sequence
from typing import Any

import numpy as np
from deap import base

from evott.evolution import climate
from evott.evolution.plugins.adapting import slot_fault
from evott.evolution.sizing import full_work
from evott.evolution.steering import Pressure
from evott.evolution.workbench import NO_RECORD, Workbench
from evott.model.arrays import IntArray
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.timetable import Timetable

Genes = MutableSequence[Any]
COOLING_STAGES = 16


def make_toolbox(problem: Problem) -> base.Toolbox:
    """A DEAP toolbox of `construct`, `repair`, `improve`, `evaluate` and `match_rooms`.

    Individuals are lists or arrays of slots. Like DEAP's mutations, `repair` and `improve` work
    in place, return a tuple of one, and draw from the global `random`.
    """
    operators, toolbox = _Standalone(problem), base.Toolbox()
    for name in ("construct", "repair", "improve", "evaluate", "match_rooms"):
        toolbox.register(name, getattr(operators, name))
    return toolbox


class _Standalone:
    def __init__(self, problem: Problem) -> None:
        self._bench = Workbench(problem)
        self._work = full_work(problem.n_events)
        self._fresh = self._bench.memory()

    def construct(self, effort: float = 1.0) -> list[int]:
        """A random timetable that breaks no hard rule."""
        genes = [-1] * self._bench.problem.n_events
        self.repair(genes, effort)
        return genes

    def repair(self, individual: Genes, effort: float = 1.0) -> tuple[Genes]:
        """Break no hard rule, and leave as few events unplaced as this effort can."""
        self._start()
        repaired = self._bench.repair(self._slots(individual), round(effort * self._work))
        return _overwrite(individual, repaired.best)

    def improve(self, individual: Genes, heat: float = 0.0, effort: float = 1.0) -> tuple[Genes]:
        """Anneal from `heat` down to 0, breaking no rule. The result is never worse than the
        start, once what breaks a rule there is unplaced."""
        bench = self._bench
        self._start()
        best = slots = bench.repair(self._slots(individual), 0).best
        for stage in reversed(range(COOLING_STAGES)):
            now = heat * stage / (COOLING_STAGES - 1)
            bench.climate = climate.climate_at(now, bench.scale, Pressure(), strict=True)
            annealed = bench.anneal(slots, round(effort * self._work / COOLING_STAGES), NO_RECORD)
            slots = annealed.last
            for found in (annealed.record, slots):
                if found is not None and not (cost := bench.cost(found)).broken:
                    best = found if cost.rank < bench.cost(best).rank else best
        return _overwrite(individual, best)

    def evaluate(self, individual: Sequence[int]) -> tuple[int, int]:
        """The broken hard rules and unplaced events together, and the soft cost."""
        cost = self._bench.cost(self._slots(individual))
        return cost.hard, cost.soft

    def match_rooms(self, individual: Sequence[int]) -> Timetable:
        """The timetable with rooms. An event that gets none is unplaced."""
        return self._bench.match_rooms(self._slots(individual))

    def _start(self) -> None:
        self._bench.seed(np.random.default_rng(random.getrandbits(64)))
        self._bench.recall(self._fresh)

    def _slots(self, individual: Any) -> IntArray:
        if fault := slot_fault(individual, self._bench.problem):
            raise InputError(f"the individual is {fault}")
        return np.array(individual, np.int64)


def _overwrite(individual: Genes, slots: IntArray) -> tuple[Genes]:
    for event, slot in enumerate(slots.tolist()):
        individual[event] = slot
    return (individual,)
