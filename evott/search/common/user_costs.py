"""Users' costs for the kernels: a table for each day, or compiled code where days are too long."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numba
import numpy as np

from evott.kernels.common.compiling import compiled
from evott.kernels.costs.definitions import COMPILED, TABULATED, with_helpers
from evott.model.arrays import IntArray
from evott.model.costs import HARD
from evott.model.problem import Problem
from evott.model.rules.user_costs import MOST_COUNT, MOST_TABULATED_PERIODS, UserCost


class UserCosts:
    """Fills the board's `user_costs`. Days with equal tables share one, and so their day costs."""

    def __init__(self, problem: Problem) -> None:
        self._lengths = problem.week.grid.day_lengths
        self._parts: list[IntArray] = []
        self._places: dict[bytes, int] = {}
        self._compiled: dict[int, tuple[UserCost, int, Any]] = {}  # which keeps the code alive
        require_mendable(problem)

    def rule_for(self, cost: UserCost, day: int) -> tuple[int, int]:
        """Its number and its limit."""
        if self._lengths[day] <= MOST_TABULATED_PERIODS:
            return TABULATED, self._place_of(cost.probe(self._lengths[day], day)[1])
        code = compiled_cost(cost, self._lengths)
        place = self._place_of(np.array([code.address, day]))
        self._compiled[place] = cost, day, code
        return COMPILED, place

    def array(self) -> IntArray:
        return np.concatenate([np.zeros(0, np.int64), *self._parts])

    def raise_fault(self, place: int, busy: int) -> None:
        """Python, asked the same, says what went wrong."""
        cost, day, _ = self._compiled[place]
        cost.count(self._lengths[day], busy, day)
        raise cost.fault(f"fails on day {day} once it is compiled, though not in Python")

    def _place_of(self, part: IntArray) -> int:
        if part.tobytes() not in self._places:
            self._places[part.tobytes()] = sum(map(len, self._parts))
            self._parts.append(part)
        return self._places[part.tobytes()]


def require_mendable(problem: Problem) -> None:
    """A repair keeps the rules by leaving events out, which could not mend a free day."""
    for rule in problem.costs:
        if (
            isinstance(rule.cost, UserCost)
            and rule.is_hard
            and rule.counts_free_days(problem.week.grid)
        ):
            raise rule.cost.fault(f"counts on a free day, so it cannot be {HARD}; give it a weight")


def compiled_cost(cost: UserCost, day_lengths: tuple[int, ...]) -> Any:
    """A C function of a set of periods and a day, which gives -1 for any fault."""
    why = f"must be compiled, since a day has over {MOST_TABULATED_PERIODS} periods"
    try:
        code = _compile(cost.function, tuple(day_lengths))
    except Exception as error:
        lines = (line.strip() for line in str(error).splitlines())
        gist = next((line for line in lines if line and not line.startswith("Failed in")), "")
        raise cost.fault(f"{why}, but numba cannot: {gist[:200]}") from error
    for day, periods in enumerate(day_lengths):
        sets, counts = cost.probe(periods, day) if periods > MOST_TABULATED_PERIODS else ((), ())
        if [code.ctypes(int(busy), day) for busy in sets] != list(counts):
            raise cost.fault(f"{why}, but then counts otherwise; it must not rest on any state")
    return code


@lru_cache(maxsize=32)
def _compile(function: Any, day_lengths: tuple[int, ...]) -> Any:
    function = getattr(function, "py_func", function)
    if not hasattr(function, "__code__") or hasattr(function, "__self__"):
        raise TypeError(f"it takes a plain function, not a {type(function).__name__}")
    checked: Callable[..., Any] = partial(compiled, boundscheck=True)
    counts, lengths = with_helpers(function, checked), np.array(day_lengths)

    def guarded(busy: int, day: int) -> int:
        flags = np.empty(lengths[day], np.bool_)
        for period in range(lengths[day]):
            flags[period] = busy >> period & 1
        try:
            count = counts(flags, day) + 0
        except Exception:
            return -1
        return int(count) if 0 <= count <= MOST_COUNT and count == int(count) else -1

    return numba.cfunc("int64(int64, int64)")(guarded)
