"""Orders of events: cycles among the precedences, and which meeting takes which day."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from evott.model.arrays import BoolArray
from evott.model.problem import Problem

MOST_MATCHED = 12  # meetings of a course; matching them to days takes 2 to that power


def order_cycles(problem: Problem, pairs: list[Any] | None = None) -> list[list[int]]:
    """Cycles of events, each to come before the next and each starting at its smallest event.

    Leaving out the first event of every cycle leaves no cycle. The pairs are its `precedences`
    unless they are given.
    """
    earlier: defaultdict[int, list[int]] = defaultdict(list)
    for first, second in problem.precedences.tolist() if pairs is None else pairs:
        earlier[second].append(first)
    cycles: list[list[int]] = []
    while True:
        try:
            TopologicalSorter(earlier).prepare()
        except CycleError as error:
            cycle = error.args[1][:-1]
        else:
            return cycles
        start = cycle.index(min(cycle, key=lambda event: (problem.sizes[event], event)))
        cycles.append(cycle[start:] + cycle[:start])
        del earlier[cycle[start]]


def first_matching(may_take: BoolArray) -> list[int] | None:
    """A column of its own for each row, the earliest for the first rows; or None."""
    if len(may_take) > MOST_MATCHED:
        return None
    plans: dict[frozenset[int], list[int]] = {frozenset(): []}
    for row in may_take:
        columns = np.flatnonzero(row).tolist()
        longer = ([*plan, c] for plan in plans.values() for c in columns if c not in plan)
        plans = {frozenset(plan): plan for plan in sorted(longer, reverse=True)}
    return min(plans.values(), default=None)
