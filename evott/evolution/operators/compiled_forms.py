"""The problem and the context as named tuples, which numba can take."""

from collections import namedtuple
from functools import lru_cache
from typing import Any

from evott.model.arrays import frozen
from evott.model.conflict_graph import conflict_graph
from evott.model.problem import Problem

WeekArrays = namedtuple(
    "WeekArrays", "n_days n_slots day_starts day_of period_of last_slots patterns"
)
ProblemArrays = namedtuple(
    "ProblemArrays",
    "n_events n_rooms n_slots n_students sizes seats enrolments precedences suitable_rooms "
    "open_slots week n_teachers teaching courses lengths conflict_graph",
)
ContextNumbers = namedtuple("ContextNumbers", "generation progress heat")


@lru_cache(maxsize=1)
def problem_arrays(problem: Problem) -> Any:
    week = _taken(WeekArrays, problem.week, patterns=frozen(problem.week.patterns).reshape(-1, 4))
    return _taken(ProblemArrays, problem, week=week, conflict_graph=conflict_graph(problem))


def _taken(form: Any, source: object, **made: Any) -> Any:
    return form._make(made[n] if n in made else getattr(source, n) for n in form._fields)
