"""The diagnosis, the obstacles and the cost in words, on patterns, relations and walks."""

from contextlib import suppress
from itertools import takewhile

import numpy as np
import pytest
from hypothesis import assume, given, settings

import evott
from evott.explain.cost_report import cost_report
from evott.explain.diagnosis import diagnose
from evott.explain.obstacles import Surroundings
from evott.explain.overview import overview
from evott.explain.unplaced import explain_unplaced
from evott.model.labels import names_of
from tests.strategies import random_patterns, random_relations, random_week, seeds, terms

EARLY, NEXT, LATE, LONG = (
    "Mon 9:00-10:00",
    "Mon 10:00-11:00",
    "Mon 11:30-12:30",
    "Tue Thu 9:00-11:00",
)


class Term:
    """Logic and Optics, four patterns, and two rooms that are a quarter of an hour apart."""

    def __init__(self, logic=None, optics=None, rooms=(None, None), teacher=False, relations=()):
        self.model = model = evott.Model(weeks=2)
        for time in (EARLY, NEXT, LATE, LONG):
            model.add_pattern(time)
        self.rooms = known = {name: model.add_room(name, 9) for name in ("Hall", "Lab")}
        model.add_travel(*known.values(), 15)
        self.teachers = [model.add_teacher("T")] * teacher
        events = [
            model.add_event(name, times=times, rooms=known.get(room), teachers=self.teachers)
            for name, times, room in zip(("Logic", "Optics"), (logic, optics), rooms, strict=True)
        ]
        for kind, options in relations:
            model.add_relation(kind, events, **options)


APART = {"rooms": ("Hall", "Lab"), "teacher": True}


@pytest.mark.parametrize(
    ("term", "finding"),
    [
        (
            Term(EARLY, [NEXT, LATE], relations=[("min_gap", {"limit": 120})]),
            "'Logic' and 'Optics' must keep the hard relation 'min_gap' (120 minutes), but none of "
            "the times that are open to them allow that: 'Logic' has Mon 09:00-10:00, and 'Optics' "
            "has Mon 10:00-11:00 and Mon 11:30-12:30.",
        ),
        (
            Term(relations=[("same_start", {}), ("different_time", {})]),
            "must keep the hard relation 'same_start' and keep the hard relation 'different_time'",
        ),
        (Term(teacher=True, relations=[("overlap", {})]), "'overlap', but share teacher 'T'."),
        (
            Term(**APART, relations=[("same_room", {})]),
            "their rooms do not allow that: 'Logic' may use room 'Hall', and 'Optics' room 'Lab'",
        ),
        (
            Term(**APART, relations=[("back_to_back", {})]),
            "'back_to_back', but share teacher 'T', and the walk between their rooms takes 15 min",
        ),
        (Term(EARLY, NEXT, **APART), "so there is no time for the walk of 15 minutes between them"),
        (
            Term(EARLY, LONG, relations=[("max_days", {"limit": 2})]),
            "open to 'Logic' and 'Optics', the hard relation 'max_days' (2 days) is broken.",
        ),
        (
            Term(EARLY, "Mon", relations=[("max_day_load", {"limit": 90})]),
            "'Optics' breaks the hard relation 'max_day_load' (90 minutes) beside 'Logic'.",
        ),
    ],
)
def test_the_rule_that_cannot_be_kept_is_named(term, finding):
    (found,) = diagnose(term.model.problem())
    assert finding in found


def test_a_week_of_patterns_is_measured_in_minutes():
    term = Term("Mon", "Mon", rooms=("Hall", "Hall"), teacher=True)
    hall = term.rooms["Hall"]
    term.model.add_event("Latin", times="Mon", meetings=5, teachers=term.teachers, rooms=hall)
    assert diagnose(term.model.problem()) == [
        "The week is too short for teacher 'T': 420 minutes of meetings, and 180 minutes open to "
        "them."
    ]
    term.model.add_event("Greek", rooms=hall)
    assert diagnose(term.model.problem())[-1] == (
        "8 meetings of 480 minutes in all can only be held in room 'Hall', where the week has 420 "
        "minutes."
    )


@pytest.mark.parametrize(("students", "is_short"), [(5, False), (6, True)])
def test_the_configurations_of_a_course_add_up_their_places(students, is_short):
    model = Term().model
    course = model.add_course("Physics", [model.add_student(f"S{n}") for n in range(students)])
    for name, configuration, size in (("Talk", "A", 9), ("Lab", "A", 3), ("Project", "B", 2)):
        model.add_event(name, course=course, configuration=configuration, max_size=size)
    finding = "The configurations of the course of 'Talk' section 1 have 5 places for 6 students."
    assert diagnose(model.problem()) == [finding] * is_short


def test_an_unplaced_meeting_gets_the_walk_and_the_relation_that_block_it():
    problem = Term(optics="Mon", **APART, relations=[("min_gap", {"limit": 100})]).model.problem()
    assert list(explain_unplaced(problem, evott.Timetable([0, -1], [0, -1]))) == [
        "'Optics' is unplaced. Of 3 open slots, teachers block 1, teachers' walks block 1 and the "
        "hard relation 'min_gap' (100 minutes) blocks 3. Its best is Mon 11:30-12:30, with 0 "
        "students in conflict; it would break the hard relation 'min_gap' (100 minutes) with "
        "'Logic'."
    ]


def test_relations_penalties_and_named_people_are_put_in_words():
    term = Term({LATE: 2}, teacher=True, relations=[("work_day", {"limit": 180, "weight": 8})])
    term.model.add_cost("gaps", 3, who=term.teachers)
    problem = term.model.problem()
    assert overview(problem)[1:] == [
        "2 events, 0 sections, 2 meetings, in 4 patterns on 4 days.",
        "Relations: 1 work_day (weighted).",
        "Travel: 1 pair of rooms, up to 15 minutes apart.",
        "Costs: gaps 3 (teacher 'T'), avoided 1.",
    ]
    report = cost_report(problem, evott.Timetable([2, 0], [0, 0]))
    assert [" ".join(line.split()) for line in report[1:4]] == [
        "9 gaps for teacher 'T': 3 idle periods between a teacher's meetings, at 3 each",
        "2 avoided: 2 penalty points for times, at 1 each",
        "8 work_day: broken by 'Logic' and 'Optics' (180 minutes)",
    ]


def random_timetable(problem, rng):
    """Each event has a place that suits it, if it has any."""
    around = Surroundings(problem, nowhere(problem))
    slots, rooms = np.full((2, problem.n_events), -1)
    for event in range(problem.n_events):
        places = around.places_of(event)
        if places.is_open.any() and (problem.online[event] or places.rooms[0] >= 0):
            room, start = rng.choice(np.argwhere(places.is_open))
            slots[event], rooms[event] = places.starts[start], places.rooms[room]
    return evott.Timetable(slots, rooms, nowhere(problem).sections)


def nowhere(problem):
    return evott.Timetable(*np.full((2, problem.n_events), -1), np.zeros(len(problem.choices), int))


@settings(max_examples=25)
@given(terms, seeds)
def test_the_obstacles_are_what_the_checker_finds(problem, seed):
    """Events join one by one, each at a place that is taken if nothing is said to block it."""
    costs = [rule for rule in problem.costs if not rule.is_hard]
    relations = [r for r in problem.relations if r.kind not in ("cross_listed", "same_section")]
    plain = dict.fromkeys(("choices", "configurations", "parents", "day_sets"), ())
    plain["precedences"] = [row for row in problem.precedences if row[0] != row[1]]
    problem = problem.replaced(
        costs=costs, relations=relations, max_sizes=None, kept_sections=None, **plain
    )
    wanted, timetable = random_timetable(problem, np.random.default_rng(seed)), nowhere(problem)
    for event in np.flatnonzero(wanted.slots >= 0)[:12].tolist():
        places = Surroundings(problem, timetable).places_of(event)
        slots, rooms = timetable.slots.copy(), timetable.rooms.copy()
        slots[event], rooms[event] = wanted.slots[event], wanted.rooms[event]
        at = places.rooms.searchsorted(rooms[event]), places.starts.searchsorted(slots[event])
        is_blocked = any(blocked[at] for blocked in places.blocked_by().values())
        tried = evott.Timetable(slots, rooms)
        assert is_blocked == any(evott.check(problem, tried).hard.values())
        timetable = timetable if is_blocked else tried
    assert len(list(explain_unplaced(problem, timetable))) == (timetable.slots < 0).sum()


@settings(max_examples=25)
@given(terms, seeds)
def test_the_report_adds_up_to_the_soft_cost(problem, seed):
    problem = problem.replaced(names=names_of(problem))
    timetable = random_timetable(problem, np.random.default_rng(seed))
    lines = takewhile(lambda line: not line.endswith(":"), cost_report(problem, timetable)[1:])
    total = sum(int(line.split()[0].replace(",", "")) for line in lines)
    assert total == evott.check(problem, timetable).soft


@settings(max_examples=25)
@given(seeds)
def test_rules_that_some_timetable_keeps_get_no_findings(seed):
    """The rules are drawn around a timetable, and leave few other times and rooms open."""
    rng, events = np.random.default_rng(seed), np.arange(6)
    week = random_week(rng, [4, 4, 3])
    week = random_patterns(rng, week) if seed % 3 else week
    slots, rooms = rng.choice(rng.integers(week.n_slots, size=5), 6), rng.integers(4, size=6)
    slots[1], rooms[1] = slots[0], rooms[0]
    problem = evott.Problem(
        n_events=6,
        n_students=1,
        enrolments=(),
        seats=[9] * 4,
        week=week,
        relations=[("cross_listed", [0, 1])],
        travel=20 * rng.integers(3, size=(4, 4)),
        available=(rng.random((6, week.n_slots)) < 0.03) | (slots[:, None] == range(week.n_slots)),
        allowed_rooms=(rng.random((6, 4)) < 0.1) | (rooms[:, None] == range(4)),
    )
    timetable = evott.Timetable(slots, rooms)
    assume(evott.check(problem, timetable).feasible)
    rules = [("relations", row) for _ in range(3) for row in random_relations(rng, problem, 1)]
    rules += [(name, (event, 0)) for name in ("enrolments", "teaching") for event in events]
    rules += [(name, rng.choice(6, 2, replace=False)) for name in ("precedences", "together") * 3]
    for name, row in rules:
        with suppress(evott.InputError):  # a relation between the two that are cross-listed
            tighter = problem.replaced(**{name: [*getattr(problem, name), row]})
            problem = tighter if evott.check(tighter, timetable).feasible else problem
    assert diagnose(problem) == []
