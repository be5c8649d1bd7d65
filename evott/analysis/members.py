"""The members in a snapshot, as the search held them."""

import sys
from functools import lru_cache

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
    if whole := _whole(member, problem):
        return whole
    search = loaded_search(problem)
    if solution := stored_solution(member, search):
        return search.to_timetable(solution)
    raise InputError(f"{member['run']}: an earlier release stored this member without its rooms")


def stored_solution(member: pd.Series, search: Search) -> Solution | None:
    """None if it lacks rooms and sections that the search cannot derive."""
    if whole := _whole(member, search.problem):
        return search.from_timetable(whole)
    slots = member[member_columns(search.problem)[0]].to_numpy(int)
    solution = search.evaluate(checked_slots(slots, search.problem, "stored member"))
    return None if len(solution.rooms) else solution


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


def _whole(member: pd.Series, problem: Problem) -> Timetable | None:
    if pd.isna(member.get("room_0")):
        return None
    timetable = Timetable(*(member[names].to_numpy(float) for names in member_columns(problem)))
    require_in_range(problem, timetable)
    return timetable
