"""Pricing all of a block's options at once, where meetings have lengths."""

from datetime import time

import numpy as np
import pytest
from hypothesis import given, settings

import evott
from evott.kernels.costs.packing import TICKS
from evott.search.faculty.search import FacultySearch
from evott.search.protocol import Conditions
from tests.strategies import faculties, seeds

COSTS = [
    [("gaps", 1, 1), ("long_day", 2, 4)],
    [("no_lunch", 5, (time(12), time(14))), ("last_period", 3)],
    [("isolated", 2), ("single_event", 1), ("in_a_row", 1, 3)],
    [("gaps", 4, 0, "teachers"), ("gaps", 1)],
]


def scanning(problem, seed=0):
    """A search that makes no other visits."""
    search = FacultySearch(problem)
    search.seed(np.random.default_rng(seed))
    search._pricing.mix = search._pricing.mix._replace(rooms=0, blocks=0)
    return search


@pytest.mark.parametrize("costs", COSTS)
def test_each_option_without_a_clash_is_priced_as_the_checker_has_it(costs):
    """The last event, of two periods, is the only one that is free to move."""
    slots, rooms = [0, 5, 11, 20, 30], [0] * 5
    problem = evott.Problem(
        week=evott.Week((9, 9, 9, 7)),
        seats=[50],
        n_events=5,
        lengths=[2, 1, 3, 1, 2],
        pinned_slots=[*slots[:-1], -1],
        n_students=2,
        group_sizes=[1, 7],
        enrolments=[(0, 0), (1, 0), (2, 1), (3, 1), (4, 0), (4, 1)],
        teaching=[(1, 0), (4, 0)],
        costs=costs,
    )
    search = scanning(problem)
    start, board = search.evaluate(np.array(slots)), search._board
    starts = np.flatnonzero(problem.open_slots[4]).tolist()
    for _ in range(100):  # until the visit is to that event
        search.anneal(start, Conditions(), 1, record=-1)
        if board.option_prices[1:].any():
            break
    verdicts = [evott.check(problem, evott.Timetable([*slots[:-1], s], rooms)) for s in starts]
    valid = [option for option, verdict in enumerate(verdicts) if verdict.feasible]
    soft = np.array([verdicts[option].soft for option in valid])
    assert len(set(soft)) > 1
    assert len(set(board.option_prices[valid] - TICKS * soft)) == 1


def test_a_meeting_follows_its_students_into_their_building():
    """Its own room is as free at the better time, but a walk away from the event before it."""
    problem = evott.Problem(
        week=evott.Week((8,)),
        seats=[9, 9],
        buildings=[0, 1],
        n_events=2,
        lengths=[2, 2],
        pinned_slots=[0, -1],
        pinned_rooms=[1, -1],
        n_students=1,
        enrolments=[(0, 0), (1, 0)],
        costs=[("gaps", 1), ("building_change", 9)],
    )
    search = scanning(problem)
    start = search.from_timetable(evott.Timetable([0, 3], [1, 0]))
    best = search.anneal(start, Conditions(), 10_000).record
    assert (best.slots.tolist(), best.rooms.tolist()) == ([0, 2], [1, 1])


@settings(max_examples=50)
@given(faculties, seeds)
def test_what_is_remembered_changes_no_move(problem, seed):
    """A run that is resumed starts without it."""
    used, hot = FacultySearch(problem), Conditions(heat=3.0, strict=False)
    used.seed(np.random.default_rng(seed))
    start = used.repair(used.evaluate(np.full(problem.n_events, -1)), 100_000).best
    start = used.anneal(start, hot, 100_000, record=-1).last
    fresh = FacultySearch(problem)
    fresh.recall(used.memory())
    ends = []
    for search in (used, fresh):
        search.seed(np.random.default_rng(seed))
        ends.append(search.anneal(start, hot, 100_000, record=-1).last.slots.tolist())
    assert ends[0] == ends[1]
