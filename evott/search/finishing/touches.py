"""The last touches to a timetable, which change no cost and break no rule."""

from functools import partial

import numpy as np

from evott.model.checker import check
from evott.model.problem import Problem
from evott.model.timetable import UNPLACED, Timetable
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
    return in_week_order(problem, retimed)


def seconds_to_hand_out(problem: Problem) -> float:
    """What a budget should leave for these touches, and for telling who bears the cost."""
    if not problem.conventions.is_finished:
        return 0.0
    return min(4e-3 * problem.n_events, 0.5) + 3e-4 * problem.n_events


def _checked(problem: Problem, timetable: Timetable) -> object:
    verdict = check(problem, timetable)
    return verdict.hard, verdict.soft, verdict.same_day, verdict.moved, verdict.altered


def in_week_order(problem: Problem, timetable: Timetable) -> Timetable:
    """Meetings that no rule tells apart trade places, so that the first comes first."""
    slots, source = timetable.slots.tolist(), np.arange(problem.n_events)

    def when(event: int) -> tuple[bool, int]:
        return slots[event] == UNPLACED, slots[event]

    for events in problem.meetings.values():
        alike: dict[tuple[bytes, ...], list[int]] = {}
        for event in events if events != sorted(events, key=when) else ():
            alike.setdefault(_rules_of(problem, event), []).append(event)
        for twins in alike.values():
            source[twins] = sorted(twins, key=when)
    return Timetable(timetable.slots[source], timetable.rooms[source], timetable.sections)


def _rules_of(problem: Problem, event: int) -> tuple[bytes, ...]:
    own = (
        problem.open_slots,
        problem.suitable_rooms,
        problem.avoided,
        problem.lengths,
        problem.weeks,
        problem.head_counts,
        problem.online,
    )
    links = [problem.teaching, problem.precedences, problem.together]
    links += [pairs[:, ::-1] for pairs in links[1:]]
    return (
        problem.students_of(event).tobytes(),
        *(values[event].tobytes() for values in own),
        *(pairs[pairs[:, 0] == event, 1].tobytes() for pairs in links),
    )
