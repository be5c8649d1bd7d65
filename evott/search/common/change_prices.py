"""What it costs the search to depart from an earlier timetable. All prices are in ticks."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from evott.kernels.costs.packing import TICKS
from evott.model.costs import CostRule
from evott.model.problem import Problem
from evott.search.common.tuning import KEEP, KeepTuning
from evott.search.protocol import Curve
from evott.search.tuned import Changes


class ChangePrices(NamedTuple):
    tuning: KeepTuning
    same_day: int
    altered: int
    altered_weight: float  # its worth in soft cost, for a timetable's rank
    moved: int = 0  # 0 where a row of the costs prices it
    clash: int = 0  # 0 unless it is soft, and ranks after `moved`

    @classmethod
    def of(cls, problem: Problem, changes: Changes, same_day: int, dearest: int) -> "ChangePrices":
        """`same_day` is the usual price of that. Each rank costs several times the next."""
        tuning = KEEP.updated(changes)
        moved, clash = (TICKS * _weight(problem.costs_in_units, c) for c in ("moved", "clash"))
        if not problem.keeps_first:
            altered = max(round(tuning.room_share * min(moved, clash or moved)), TICKS // 4)
            return cls(tuning, same_day, altered, altered / TICKS * problem.cost_unit)
        factor = tuning.rank_factor
        if not clash:
            return cls(tuning, same_day, factor * same_day, 0.0, factor * factor * same_day)
        # One move must outweigh all the clashes that it could spare.
        most_clashes = int(np.bincount(problem.courses, problem.sizes * problem.lengths).max())
        moved = min(clash * max(most_clashes, factor), dearest)
        worth = _weight(problem.costs, "clash") / factor
        return cls(tuning, clash // factor**2, clash // factor, worth, moved, clash)

    def altered_at(self, heat: float) -> int:
        return max(self.altered, min(round(self.tuning.room_in_heats * heat), self.moved // 4))

    def cooling(self, usual: Curve, scale: float) -> Curve:
        """Moves are settled in the first half, and all that ranks after them in the second."""
        if not self.moved:
            return usual
        move, clash = (price / TICKS / scale for price in (self.moved, self.clash))
        of_moves = (0.0, move / 6), (0.5, move / 60)
        if clash:
            return *of_moves, (0.6, min(move / 60, clash / 3)), (0.8, clash / 120), usual[-1]
        return *of_moves, (0.6, usual[0][1]), *usual[1:]


def _weight(rules: Iterable[CostRule], cost: str) -> int:
    return sum(rule.weight for rule in rules if rule.cost == cost and not rule.is_hard)
