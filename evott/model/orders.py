"""Cycles among the precedences, which no timetable can keep."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

from evott.model.problem import Problem


def order_cycles(problem: Problem) -> list[list[int]]:
    """Cycles of events, each to come before the next and each starting at its smallest event.

    Leaving out the first event of every cycle leaves no cycle.
    """
    earlier: defaultdict[int, list[int]] = defaultdict(list)
    for first, second in problem.precedences.tolist():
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
