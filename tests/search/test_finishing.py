"""The last touches: rooms that a timetabler would choose, and meetings in the week's order."""

import numpy as np
import pytest
from hypothesis import given

import evott
from evott.model.names import Names
from evott.search.choosing import search_for
from evott.search.finishing.touches import handed_out
from tests.model.repairing import repaired
from tests.strategies import faculties, seeds
from tests.support import SAMPLE


def touched(slots, rooms, courses, seats=(10, 10, 10), **arguments):
    """Each event has five students of its own."""
    n = len(slots)
    arguments = {"enrolments": [(event, event) for event in range(n)], **arguments}
    problem = evott.Problem(
        n_events=n, n_students=n, group_sizes=[5] * n, seats=seats, courses=courses, **arguments
    )
    return handed_out(problem, evott.Timetable(slots, rooms))


@given(faculties, seeds)
def test_no_cost_changes_and_no_rule_breaks(problem, seed):
    timetable = repaired(problem, seed)
    before, after = (evott.check(problem, t) for t in (timetable, handed_out(problem, timetable)))
    for name in ("hard", "soft", "unplaced", "distance", "same_day", "moved", "altered"):
        assert getattr(after, name) == getattr(before, name), name


@given(faculties, seeds)
def test_the_kernels_judge_other_times_as_the_checker_does(problem, seed):
    timetable, search = repaired(problem, seed), search_for(problem)

    def judge(timetable):
        cost = search.from_timetable(timetable).cost
        return cost.hard, cost.rank, cost.moved

    by_kernels, by_checker = handed_out(problem, timetable, judge), handed_out(problem, timetable)
    assert by_kernels.slots.tolist() == by_checker.slots.tolist()


def test_others_make_way_so_that_a_course_keeps_one_room():
    """Both rooms are taken in both slots, so no meeting can move alone."""
    rooms = touched([0, 9, 0, 9], [0, 1, 1, 0], [0, 0, 1, 1], seats=(10, 10)).rooms
    assert rooms[0] == rooms[1] != rooms[2] == rooms[3]


def test_a_lab_is_left_to_those_who_need_it_though_it_is_the_smallest_room():
    features = {"room_features": [[1], [0], [0]], "event_features": [[0], [0], [1]]}
    assert touched([0, 9, 1], [0, 0, 0], [0, 0, 1], (6, 50, 20), **features).rooms.tolist() == [
        2,
        2,
        0,
    ]


@pytest.mark.parametrize(("costs", "rooms"), [([], [0, 0]), ([("building_change", 1)], [1, 2])])
def test_nobody_is_sent_to_another_building_where_that_has_a_price(costs, rooms):
    """The course's one room would be a building away from the event that follows it."""
    walk = {"enrolments": [(0, 0), (1, 0), (2, 0)], "buildings": [0, 1, 1], "costs": costs}
    fixed = {"allowed_rooms": [[1, 1, 0], [1, 0, 1], [0, 1, 0]], "pinned_slots": [0, 1, 2]}
    assert touched([0, 1, 2], [1, 2, 1], [0, 0, 1], **fixed, **walk).rooms[:2].tolist() == rooms


def with_a_lab(slots, rooms, courses, periods=(2,), **arguments):
    """Room 0 is a lab that only the last event needs, and room 1 the only other."""
    needs = [[0]] * (len(slots) - 1) + [[1]]
    lab = {"room_features": [[1], [0]], "event_features": needs, "week": evott.Week(periods)}
    names = Names(tuple(map(str, courses)), ("Lab", "Plain"), tuple("abcde"[: len(slots)]))
    return touched(
        slots, rooms, courses, (10, 10), names=names, **{"costs": [], **lab, **arguments}
    )


def test_a_seminar_leaves_the_lab_for_another_period():
    timetable = with_a_lab([0, 0, 1], [0, 1, 0], [0, 1, 2])
    assert (timetable.slots.tolist(), timetable.rooms.tolist()) == ([1, 0, 1], [1, 1, 0])


def test_the_holder_of_the_plain_room_moves_where_the_seminar_cannot():
    timetable = with_a_lab([0, 0, 1], [0, 1, 0], [0, 1, 2], pinned_slots=[0, -1, -1])
    assert (timetable.slots.tolist(), timetable.rooms.tolist()) == ([0, 1, 1], [1, 1, 0])


def test_the_seminar_trades_times_with_its_students_lab():
    shared = {"enrolments": [(0, 0), (2, 0)], "pinned_slots": [-1, 0, -1]}
    timetable = with_a_lab([0, 0, 1], [0, 1, 0], [0, 1, 2], **shared)
    assert (timetable.slots.tolist(), timetable.rooms.tolist()) == ([1, 0, 0], [1, 1, 0])


def test_a_seminar_stays_in_the_lab_where_the_other_period_costs_more():
    timetable = with_a_lab([0, 0, 1], [0, 1, 0], [0, 1, 2], costs=[("last_period", 1)])
    assert timetable.slots.tolist() == [0, 0, 1]


@pytest.mark.parametrize(
    "rule", [{"costs": [("room_change", 1)]}, {"day_sets": [(0, 0b11)]}], ids=["priced", "days"]
)
def test_a_course_that_must_keep_one_room_leaves_the_lab_whole(rule):
    pins = [-1, -1, 0, 3, -1]
    timetable = with_a_lab(
        [0, 3, 0, 3, 2], [0, 0, 1, 1, 0], [0, 0, 1, 2, 3], (3, 2), pinned_slots=pins, **rule
    )
    assert (timetable.slots[:2].tolist(), timetable.rooms[:2].tolist()) == ([1, 4], [1, 1])


def test_a_meeting_takes_another_time_so_that_its_course_keeps_one_room():
    """Each room is pinned to another event during one of its meetings."""
    pins = {"pinned_slots": [-1, -1, 0, 9], "pinned_rooms": [-1, -1, 1, 0], "costs": []}
    rooms = touched([0, 9, 0, 9], [0, 1, 1, 0], [0, 0, 1, 2], (10, 10), **pins).rooms
    assert rooms[0] == rooms[1]


def test_only_meetings_that_are_alike_trade_places():
    alike = {"enrolments": [(0, 0), (1, 0), (2, 0)], "lengths": [1, 1, 2]}
    assert touched([18, 9, 0], [0, 0, 0], [0, 0, 0], **alike).slots.tolist() == [9, 18, 0]


def test_a_benchmarks_timetable_is_left_alone(medium):
    timetable = evott.Timetable(*np.zeros((2, medium.n_events)))
    assert handed_out(medium, timetable) is timetable


def test_a_solved_college_has_its_meetings_in_order_and_its_studio_for_those_who_need_it():
    problem = evott.read(SAMPLE)
    timetable = evott.solve(problem, generations=5, seed=1).timetable
    for events in problem.meetings.values():
        assert timetable.slots[events].tolist() == sorted(timetable.slots[events])
    studio = problem.names.rooms.index("Studio")
    for event in np.flatnonzero((timetable.rooms == studio) & ~problem.event_features.any(axis=1)):
        taken = timetable.rooms[timetable.slots == timetable.slots[event]]
        assert set(np.flatnonzero(problem.suitable_rooms[event])) <= set(taken)
