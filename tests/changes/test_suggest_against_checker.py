"""`suggest` counts only around a move. The checker, on whole timetables, must say the same."""

from itertools import product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import evott
from evott.changes.suggesting.blocks import Blocks
from evott.model.twins import twins_of
from tests.strategies import random_term, seeds, with_user_costs


def terms(courses, periods):
    built = st.builds(
        random_term,
        seed=seeds,
        days=st.lists(st.integers(2, periods), min_size=1, max_size=3),
        courses=st.sampled_from(courses),
        rooms=st.sampled_from([1, 2, 4]),
        students=st.sampled_from([3, 8]),
    )
    # A user's cost is tabulated for every day, which takes long for the half hours of patterns.
    return built.map(lambda one: one if one.week.patterns else with_user_costs(one, one.n_slots))


def moved(timetable, event, slot, room):
    slots, rooms = timetable.slots.copy(), timetable.rooms.copy()
    slots[event], rooms[event] = slot, room
    return evott.Timetable(slots, rooms, timetable.sections)


def rooms_of(problem, event):
    return [-1] if problem.online[event] else range(problem.n_rooms)


def faults(problem, timetable):
    """No move mends who is in which section."""
    return {**evott.check(problem, timetable).hard, "enrolment": 0}


def is_valid(problem, timetable):
    return not any(faults(problem, timetable).values())


def drawn(problem, rng, keeps_rules):
    sections = [rng.integers(len(problem.sections[split])) for split in problem.choices[:, 0]]
    timetable = evott.Timetable(*np.full((2, problem.n_events), -1), sections)
    for event in np.tile(np.arange(problem.n_events), 5):
        if timetable.slots[event] < 0:
            room = rng.choice(rooms_of(problem, event))
            tried = moved(timetable, event, rng.integers(problem.n_slots), room)
            timetable = tried if not keeps_rules or is_valid(problem, tried) else timetable
    return timetable


@settings(max_examples=40)
@given(terms([3, 6, 10], 5), seeds, st.booleans())
def test_costs_and_obstacles_are_the_checkers(problem, seed, keeps_rules):
    rng = np.random.default_rng(seed)
    start = drawn(problem, rng, keeps_rules)
    before, broken = evott.check(problem, start), faults(problem, start)
    options = evott.suggest(start, rng.integers(problem.n_events), problem)
    for option in (*options, *(option.cleared for option in options if option.cleared)):
        after = evott.check(problem, option.timetable)
        changes = {kind: n - before.soft_by_kind[kind] for kind, n in after.soft_by_kind.items()}
        assert option.change_by_kind == {kind: n for kind, n in changes.items() if n}
        assert option.same_day == after.same_day - before.same_day
        assert option.timetable != start
        is_worse = any(n > broken[kind] for kind, n in faults(problem, option.timetable).items())
        assert option.blocked_by or not is_worse, after.violations
        assert is_worse or not option.blocked_by or any(broken.values())
    for option in options[:2]:
        whole = evott.diff(start, option.timetable, problem)
        assert (option.worse_off, option.better_off) == (whole.worse_off, whole.better_off)


@settings(max_examples=25)
@given(terms([3, 5], 3), seeds)
def test_no_better_room_and_no_clearing_move_is_missed(problem, seed):
    rng = np.random.default_rng(seed)
    start, kind = drawn(problem, rng, True), twins_of(problem).kind
    blocks = Blocks(problem, start)
    alone = [event for event in range(problem.n_events) if blocks.members(event) == [event]]
    if not alone or not is_valid(problem, start):
        return
    event, soft = rng.choice(alone), evott.check(problem, start).soft
    options = {o.timetable.slots[event]: o for o in evott.suggest(start, event, problem)}
    for slot in np.flatnonzero(problem.open_slots[event]):
        there = [moved(start, event, slot, room) for room in rooms_of(problem, event)]
        there = [timetable for timetable in there if timetable != start]
        if valid := [timetable for timetable in there if is_valid(problem, timetable)]:
            least = min(evott.check(problem, timetable).soft for timetable in valid)
            assert (options[slot].blocked_by, options[slot].change) == ([], least - soft)
        elif problem.n_slots < 10 and slot in options and not options[slot].cleared:
            others = [e for e in alone if kind[e] != kind[event] and start.slots[e] >= 0]
            assert not any(
                is_valid(problem, moved(timetable, other, *place))
                for timetable, other in product(there, others)
                for place in product(range(problem.n_slots), rooms_of(problem, other))
            )
