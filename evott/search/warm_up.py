"""Loading every kernel before the search, so that compiling is announced and never charged."""

import time
from collections.abc import Callable
from functools import cache
from typing import Any

from numba.core import event

from evott.kernels.common.compiling import cache_folder, slowed_by
from evott.model.problem import Problem
from evott.model.rules.user_costs import MOST_TABULATED_PERIODS
from evott.search.choosing import family_of
from evott.search.protocol import Search


class _FirstCompilation(event.Listener):
    def __init__(self, announce: Callable[[str], None]) -> None:
        self._announce = announce
        self.began: float | None = None

    def on_start(self, event: Any) -> None:
        if self.began is None:
            self.began = time.thread_time()
            once = "once" if cache_folder() else "(no cache folder can be written)"
            self._announce(f"Compiling the kernels {once}; this is outside the budget.")

    def on_end(self, event: Any) -> None:
        pass


def warm_up(problem: Problem, announce: Callable[[str], None]) -> float:
    """Load the kernels that serve the problem. Returns the CPU seconds that went into compiling."""
    if variable := slowed_by():
        announce(f"Note: {variable} is set, which makes the search many times slower.")
    listener = _FirstCompilation(announce)
    with event.install_listener("numba:compile", listener):
        _load_once(family_of(problem))
    return 0.0 if listener.began is None else time.thread_time() - listener.began


def prepare_costs(problem: Problem, announce: Callable[[str], None]) -> float:
    """Refuse a user's cost that the kernels cannot take. Returns the seconds of compiling."""
    if not problem.user_costs:
        return 0.0
    from evott.search.common.user_costs import compiled_cost, require_mendable

    require_mendable(problem)
    began, lengths = time.thread_time(), problem.week.grid.day_lengths
    if max(lengths) <= MOST_TABULATED_PERIODS:
        return 0.0
    announce(
        "Compiling your costs, as the days are too long for tables; this is outside the budget."
    )
    for cost in problem.user_costs:
        compiled_cost(cost, lengths)
    return time.thread_time() - began


@cache
def _load_once(family: type[Search]) -> None:
    family.load_kernels()
