"""The last touches to a timetable, which change no cost and break no rule."""

from functools import partial

from evott.model.checker import check
from evott.model.problem import Problem
from evott.model.timetable import Timetable
from evott.search.common.twins import Naming
from evott.search.finishing.kept_rooms import with_rooms_returned
from evott.search.finishing.room_choice import in_fitting_rooms
from evott.search.finishing.time_choice import Judge, at_times_with_fitting_rooms
from evott.search.protocol import Search
from evott.search.solution import Solution


def finished(search: Search, solution: Solution) -> Timetable:
    """The kernels judge each touch, since they count far faster than the checker."""

    def judge(timetable: Timetable) -> object:
        cost = search.from_timetable(timetable).cost
        return cost.hard, cost.totals

    return handed_out(
        search.problem, search.to_timetable(with_rooms_returned(search, solution)), judge
    )


def handed_out(problem: Problem, timetable: Timetable, judge: Judge | None = None) -> Timetable:
    """A benchmark's timetable stays as the search left it. `judge` stands in for the checker."""
    if not problem.conventions.is_finished:
        return timetable
    housed = in_fitting_rooms(problem, timetable)
    retimed = at_times_with_fitting_rooms(problem, housed, judge or partial(_checked, problem))
    in_order = Naming(problem).in_order_of_week(retimed.slots, retimed.rooms)
    return Timetable(*in_order, retimed.sections)


def seconds_to_hand_out(problem: Problem) -> float:
    """What a budget should leave for these touches, and for telling who bears the cost."""
    if not problem.conventions.is_finished:
        return 0.0
    return min(4e-3 * problem.n_events, 0.5) + 3e-4 * problem.n_events


def _checked(problem: Problem, timetable: Timetable) -> object:
    verdict = check(problem, timetable)
    return verdict.hard, verdict.soft, verdict.same_day, verdict.moved, verdict.altered
