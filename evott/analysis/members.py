"""The members in a snapshot, as the search held them."""

import sys
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import pandas as pd

from evott.model.checker import require_in_range
from evott.model.errors import InputError
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.runs.logs import member_columns
from evott.search.choosing import search_for
from evott.search.protocol import Search
from evott.search.queries import checked_slots
from evott.search.solution import Solution


def stored_timetable(member: pd.Series, problem: Problem) -> Timetable:
    """Where rooms are matched from the slots, a meeting that gets none is unplaced."""
    (stored,) = _timetables_or_slots(member.to_frame().T, problem)
    if isinstance(stored, Timetable):
        return stored
    search = loaded_search(problem)
    if solution := _solution(stored, search):
        return search.to_timetable(solution)
    raise InputError(f"{member['run']}: an earlier release stored this member without its rooms")


def stored_solutions(members: pd.DataFrame, search: Search) -> list[Solution | None]:
    """None for one that lacks rooms and sections which the search cannot derive."""
    return [_solution(one, search) for one in _timetables_or_slots(members, search.problem)]


def stored_slots(members: pd.DataFrame, problem: Problem) -> np.ndarray:
    """A row for each member."""
    slots = members.reindex(columns=member_columns(problem)[0]).to_numpy(float)
    if not ((slots >= -1) & (slots < problem.n_slots)).all():
        run = members["run"].iloc[0]
        raise InputError(f"{run}: damaged: a slot in its snapshots is missing or out of range")
    return np.asarray(slots, np.int64)


@lru_cache(maxsize=1)
def loaded_search(problem: Problem) -> Search:
    """It leaves out the user's own costs, since no code of a run folder may run."""
    from evott.search.warm_up import warm_up

    if problem.user_costs:
        problem = problem.replaced(
            costs=[r for r in problem.costs if r.cost not in problem.user_costs]
        )
    warm_up(problem, lambda message: print(message, file=sys.stderr))
    return search_for(problem)


def _solution(stored: Timetable | np.ndarray, search: Search) -> Solution | None:
    if isinstance(stored, Timetable):
        return search.from_timetable(stored)
    solution = search.evaluate(checked_slots(stored, search.problem, "stored member"))
    return None if len(solution.rooms) else solution


def _timetables_or_slots(
    members: pd.DataFrame, problem: Problem
) -> Iterator[Timetable | np.ndarray]:
    others = (members.reindex(columns=part).to_numpy(float) for part in member_columns(problem)[1:])
    for slots, rooms, sections in zip(stored_slots(members, problem), *others, strict=True):
        if np.isnan(rooms[0]):
            yield slots
        else:
            require_in_range(problem, timetable := Timetable(slots, rooms, sections))
            yield timetable
