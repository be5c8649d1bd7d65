"""What `Problem` refuses, and what a copy of one keeps."""

from dataclasses import replace
from datetime import time
from inspect import signature

import numpy as np
import pytest
from hypothesis import given, settings

import evott
from evott.changes.named import NamedTimetable
from evott.formats.stored_problem import load_problem, problem_bytes, problem_digest
from evott.model.arrays import frozen
from evott.model.names import Names
from evott.model.twins import twins_of
from tests.strategies import terms
from tests.support import ROOT

NAMES = Names(("Logic", "Optics"), ("Hall", "R2"), ("S1",))
OVERLAPPING = evott.Week((2,), ("Mon",), ((time(9), time(11)), (time(10), time(12))))


def tiny(**arguments):
    plain = {"n_events": 2, "n_students": 1, "enrolments": [(0, 0)], "seats": [5, 9]}
    return evott.Problem(**plain | arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"seats": [-5, 2]}, "seats must hold one number of 0 or more for each room"),
        ({"seats": [5, 2.9]}, "seats must hold whole numbers, not 2.9"),
        ({"seats": [5, np.nan]}, "seats must hold whole numbers, not nan"),
        ({"seats": [5, None]}, "seats must hold whole numbers"),
        ({"seats": [[5, 9]]}, "seats must hold one number"),
        ({"seats": 5}, "seats must hold one number"),
        ({"n_students": 1.5}, "a whole number of students, not 1.5"),
        ({"n_events": "2"}, "a whole number of events, not '2'"),
        ({"enrolments": [(0.5, 0)]}, "enrolments must hold whole numbers, not 0.5"),
        ({"teaching": [(0, 0), (1,)]}, "teaching must hold whole numbers, in rows of one length"),
        ({"lengths": [1, 1.5]}, "lengths must hold whole numbers, not 1.5"),
        ({"weeks": [1, 1 << 70]}, "weeks must hold whole numbers"),
        ({"kept": [(0, 0.5, 0)]}, "kept must hold whole numbers"),
        ({"online": ["no", "yes"]}, "online must hold whole numbers"),
        ({"online": [-1, 0]}, "online must hold True or False, not -1"),
        ({"room_features": True}, "room_features must have rows and columns"),
        ({"week": (9, 9)}, "week must be a Week, not a tuple"),
        ({"week": OVERLAPPING}, "slot 1, 10:00-12:00, starts before the last ends"),
        ({"week": evott.Week((1,), (), ((time(9), time(8)),))}, "does not end after it starts"),
        ({"week": evott.Week((1,), (), (("9:00", "10:00"),))}, "needs a start and an end time"),
        ({"names": ["Logic", "Optics"]}, "names must be a Names, not a list"),
        ({"names": replace(NAMES, events=("Logic",))}, "names.events must hold 2 names, not 1"),
        ({"names": replace(NAMES, rooms=("A", "B", "C"))}, "names.rooms must hold 2 names, not 3"),
        ({"names": replace(NAMES, students=())}, "names.students must hold 1 names, not 0"),
        ({"names": replace(NAMES, sections=("A",))}, "names.sections must hold 2"),
        ({"names": replace(NAMES, teachers=("T",)), "teaching": [(0, 1)]}, "names.teachers"),
        ({"names": replace(NAMES, groups=("G",))}, "'G' is not among names.students"),
    ],
)
def test_an_argument_that_would_be_misread_is_refused(arguments, message):
    with pytest.raises(evott.InputError, match=message):
        tiny(**arguments)


def test_a_timetable_and_a_week_take_no_fractions():
    with pytest.raises(evott.InputError, match="slots must hold whole numbers"):
        evott.Timetable([0.5], [0])
    with pytest.raises(evott.InputError, match="a day has 1 to 32 periods"):
        evott.Week((2.5,))


def test_whole_numbers_of_any_type_are_taken():
    floats = tiny(n_events=2.0, seats=np.array([5.0, 9.0]), online=[0, 1.0])
    assert problem_digest(floats) == problem_digest(tiny(online=[False, True]))


def test_a_stored_problem_opens_though_it_would_now_be_refused(tmp_path):
    problem = tiny(week=evott.Week((2,)))
    problem.seats, problem.week = frozen([-5, 2]), OVERLAPPING
    problem.names = replace(NAMES, rooms=("Hall",))
    (path := tmp_path / "problem.npz").write_bytes(problem_bytes(problem))
    assert problem_bytes(load_problem(path)) == path.read_bytes()


@settings(max_examples=25)
@given(terms)
def test_a_stored_problem_comes_back_whole(tmp_path_factory, problem):
    problem = problem.replaced(
        costs=[*problem.costs, ("gaps", "hard", 3, ("teachers", [0]))],
        teaching=[(0, 0)],
        teacher_available=None,
    )
    (path := tmp_path_factory.getbasetemp() / "term.npz").write_bytes(problem_bytes(problem))
    loaded = load_problem(path)
    for name in signature(evott.Problem).parameters:
        ours, theirs = getattr(problem, name), getattr(loaded, name)
        assert np.array_equal(ours, theirs) if isinstance(ours, np.ndarray) else ours == theirs
    assert problem_digest(loaded) == problem_digest(problem)


@pytest.mark.parametrize(
    "difference",
    [
        {"time_penalties": [(0, 3, 1)]},
        {"room_penalties": [(1, 0, 1)]},
        {"relations": [("max_days", [0], "hard", 1)]},
        {"relations": [("precedence", [0, 1], 2)]},
    ],
)
def test_meetings_that_differ_in_a_penalty_or_a_relation_are_no_twins(difference):
    alike = tiny(courses=[0, 0], enrolments=(), relations=[("different_days", [0, 1])])
    changed = alike.replaced(**difference)
    assert (twins_of(alike).exist, twins_of(changed).exist) == (True, False)
    assert problem_digest(alike) != problem_digest(changed)


@pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")
@pytest.mark.parametrize("name", ["college", "science", "term.ctt", "small.tim", "spring.xml"])
def test_a_copy_with_nothing_replaced_is_the_same(name):
    problem = evott.read(ROOT / "instances" / name)
    assert problem_bytes(problem.replaced()) == problem_bytes(problem)


def test_a_copy_goes_on_from_the_earlier_timetable():
    problem = tiny(names=NAMES, kept=[(0, 0, 0), (1, 1, 0)])
    problem.earlier = NamedTimetable(problem, evott.Timetable([0, 1], [0, 0])).edition
    changes = NamedTimetable(problem.replaced(costs=[]), evott.Timetable([0, 2], [0, 0])).changes
    assert [change.event for change in changes] == [1]
    assert problem.replaced(kept=()).earlier is None


@pytest.mark.parametrize(
    "arguments",
    [
        {"seats": [5, 9, 20]},
        {"seats": [5]},
        {"n_events": 3},
        {"n_students": 4},
        {"week": evott.Week((3, 3))},
        {"teaching": [(0, 2)]},
        {"room_features": [[True], [False]]},
    ],
)
def test_a_copy_may_have_other_numbers_of_things(arguments):
    assert problem_bytes(tiny().replaced(**arguments)) == problem_bytes(tiny(**arguments))


def test_a_further_room_gets_a_name_but_no_guessed_rules():
    assert tiny(names=NAMES).replaced(seats=[5, 9, 20]).names.rooms == ("Hall", "R2", "R3")
    with pytest.raises(evott.InputError, match=r"room_features must have shape \(3, 1\)"):
        tiny(room_features=[[True], [False]]).replaced(seats=[5, 9, 20])
