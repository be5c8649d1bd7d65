"""What both families' boards derive from a problem."""

import numpy as np

from evott.kernels.costs.packing import HARD_SHIFT
from evott.model.arrays import BoolArray, IntArray
from evott.model.limits import MAX_PERIODS
from evott.model.orders import order_cycles
from evott.model.problem import Problem
from evott.model.rules.course_costs import COURSE_COSTS
from evott.search.common.groups import packed_weight


def usable_starts(problem: Problem, suits: BoolArray) -> BoolArray:
    """The open slots from which some room that suits the event stays open to its end."""
    is_usable, room_lasts = problem.open_slots.copy(), problem.room_available.copy()
    for length in range(1, int(problem.lengths.max()) + 1):
        events = np.flatnonzero((problem.lengths == length) & ~problem.online)
        is_usable[events] &= suits[events].astype(np.float32) @ room_lasts > 0
        room_lasts[:, :-1] &= room_lasts[:, 1:].copy()
    is_usable[[cycle[0] for cycle in order_cycles(problem)]] = False
    return is_usable


def course_weights(problem: Problem) -> dict[str, int]:
    """Packed, for each cost of courses."""
    weights = {cost: problem.is_hard(cost) << HARD_SHIFT for cost in COURSE_COSTS}
    for rule in (r for r in problem.costs_in_units if r.cost in weights and not r.is_hard):
        weights[rule.cost] += packed_weight(rule)
    return weights


def kept_rows(problem: Problem) -> tuple[IntArray, IntArray, IntArray]:
    """Rows of slot and room, and where those of each event's course and length start and end."""
    alike = problem.courses * (MAX_PERIODS + 1) + problem.lengths
    kept = problem.kept[np.argsort(alike[problem.kept[:, 0]], kind="stable")]
    start, end = (np.searchsorted(alike[kept[:, 0]], alike, side) for side in ("left", "right"))
    return kept[:, 1:], start, end
