"""The graph of events that may not overlap."""

from functools import lru_cache

import numpy as np

from evott.model.arrays import BoolArray, IntArray
from evott.model.errors import InputError
from evott.model.problem import Problem

# Kinds of relation that two meetings break by overlapping on a date, and by sharing a time at all.
_APART_ON_A_DATE = {"not_overlap", "same_attendees", "min_gap", "same_room", "different_weeks"}
_APART_IN_ANY_WEEK = {"different_time", "different_days", "back_to_back"}


def conflict_graph(problem: Problem) -> BoolArray:
    """Events x events, read-only: whether the two break a hard rule wherever they overlap.

    They do if in some week they share a teacher, their only suitable room, or a student whose
    clashes are not merely priced; or if a hard relation or an order keeps them apart.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not a {type(problem).__name__}")
    return _graph(problem)


@lru_cache(maxsize=1)  # an operator asks at each birth
def _graph(problem: Problem) -> BoolArray:
    graph = np.zeros((problem.n_events, problem.n_events), bool)
    suits = problem.suitable_rooms
    _join_sharers(graph, np.argwhere(suits & (suits.sum(axis=1) == 1)[:, None]))
    _join_sharers(graph, problem.teaching)
    if problem.is_hard("clash"):
        _join_sharers(graph, problem.enrolments)
    _join_related(graph, problem, _APART_ON_A_DATE)
    if "weeks" in problem.extras:
        for event, weeks in enumerate(problem.weeks):
            graph[event] &= problem.weeks & weeks > 0
    _join_related(graph, problem, _APART_IN_ANY_WEEK)
    if not problem.week.patterns:  # an order looks only at a pattern's first day and week
        graph[problem.precedences[:, 0], problem.precedences[:, 1]] = True
        _join_related(graph, problem, {"precedence"})
    graph |= graph.T
    np.fill_diagonal(graph, False)
    for carrier in np.flatnonzero(np.bincount(problem.carriers) > 1):
        one_class = np.flatnonzero(problem.carriers == carrier)
        rivals = graph[one_class].any(axis=0) & (problem.carriers != carrier)
        graph[one_class], graph[:, one_class] = rivals, rivals[:, None]
    graph.flags.writeable = False
    return graph


def _join_sharers(graph: BoolArray, rows: IntArray) -> None:
    """From rows of (event, holder). Each pair gets one of its two cells."""
    events, holders = rows[np.argsort(rows[:, 1], kind="stable")].T
    later = np.searchsorted(holders, holders, "right") - np.arange(len(rows)) - 1
    firsts = np.arange(len(rows))
    for gap in range(1, later.max(initial=0) + 1):
        firsts = firsts[later[firsts] >= gap]
        graph[events[firsts], events[firsts + gap]] = True


def _join_related(graph: BoolArray, problem: Problem, kinds: set[str]) -> None:
    first_week = problem.weeks & -problem.weeks
    for relation in (one for one in problem.relations if one.is_hard and one.kind in kinds):
        a, b = np.array([*relation.pairs()], np.int64).reshape(-1, 2).T
        binds = np.ones(len(a), bool)
        if relation.kind == "same_room":
            binds = ~(problem.online[a] & problem.online[b])
        elif relation.kind == "precedence":
            binds = first_week[a] >= first_week[b]
        graph[a[binds], b[binds]] = True
