"""A problem that is stated step by step."""

import re

import pytest

import evott
from evott.model.labels import Labels
from evott.model.twins import twins_of
from tests.support import ROOT


def on_a_grid():
    model = evott.Model()
    for time in ("Tue Thu 09:00-10:00", "Tue Thu 10:00-11:00", "Thu 14:00-15:00"):
        model.add_period(time)
    return model, model.add_room("Hall", 50)


def open_times(problem, flags):
    return [Labels(problem).slot(slot) for slot in flags.nonzero()[0]]


def test_the_manuals_example_is_solved(capsys):
    page = (ROOT / "docs/clock-time.md").read_text()
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], {})
    assert capsys.readouterr().out.startswith("Feasible. Soft cost 1 ")


def test_times_on_a_grid_hold_periods_and_closures_touch_them():
    model, hall = on_a_grid()
    lab = model.add_room("Lab", 9, features="sink", building="North", unavailable="Tue 10:30-12:00")
    model.add_travel(lab, hall, 15)
    ada = model.add_teacher("Ada", unavailable=["Thu 09:00-09:05"])
    model.add_event("Logic", teachers=ada, times={"09:00-12:00": 0, "Thu 10:00-15:00": 3})
    model.add_event("Optics", length=2, features=["sink"], rooms={lab: 4}, weeks=[1, 3])
    problem = model.problem()
    assert (problem.week.day_names, problem.week.day_lengths) == (("Tue", "Thu"), (2, 3))
    logic = ["Tue 09:00", "Tue 10:00", "Thu 10:00", "Thu 14:00"]
    assert open_times(problem, problem.open_slots[0]) == logic
    assert open_times(problem, ~problem.room_available[lab.number]) == ["Tue 10:00"]
    assert problem.suitable_rooms.tolist() == [[True, True], [False, True]]
    assert (problem.travel[0, 1], problem.weeks[1], problem.buildings.tolist()) == (15, 5, [-1, 0])
    verdict = evott.check(problem, evott.Timetable([4, 2], [0, 1]))
    assert (verdict.feasible, verdict.soft_by_kind) == (True, {"avoided": 3, "room_penalty": 4})


def test_a_course_gives_its_students_their_choices():
    model, _ = on_a_grid()
    first, second = model.add_student("S1"), model.add_student("Year 1", size=20)
    course = model.add_course("Physics", [first, second])
    model.add_event("Briefing", course=course)
    talk = model.add_event("Talk", course=course, configuration="taught")
    for section in "AB":
        model.add_event("Lab", course=course, configuration="taught", section=section, parent=talk)
    model.add_event("Project", course=course, configuration="alone", max_size=1)
    problem = model.problem()
    assert problem.enrolments.tolist() == [[0, 0], [0, 1]]
    assert problem.configurations.tolist() == [[1, 1, 1], [2, 1, 1], [4, 1, 4]]

    def broken(*sections):
        hard = evott.check(problem, evott.Timetable(range(5), [0] * 5, sections)).hard
        return {kind for kind, count in hard.items() if count}

    assert broken(-1, 0, -1, 1, 0, -1) == set()
    assert broken(0, -1, 1, -1, -1, 0) == {"section_size"}
    assert broken(-1, -1, -1, 1, 0, -1) == {"enrolment"}


@pytest.mark.parametrize(
    ("kind", "sets", "kinds"),
    [
        ("same_days", [(0, 2), (1, 3)], 4),
        ("different_days", [(0, 2), (0, 3), (1, 2), (1, 3)], 4),
        ("precedence", [(0, 2), (0, 3)], 4),
        ("max_days", [(0, 1, 2, 3)], 2),
    ],
)
def test_a_relation_between_events_is_one_between_their_meetings(kind, sets, kinds):
    model, _ = on_a_grid()
    events = [model.add_event(name, meetings=2) for name in ("Logic", "Optics")]
    model.add_relation(kind, events, limit=1 if kind == "max_days" else None)
    problem = model.problem()
    assert [relation.events for relation in problem.relations] == sets
    assert len(set(twins_of(problem).kind)) == kinds


def test_a_cost_counts_for_those_who_are_named():
    model, _ = on_a_grid()
    teachers = [model.add_teacher(name) for name in ("Ada", "Bo")]
    model.add_event("Logic", teachers=teachers, meetings=2)
    model.add_cost("days", 5, limit=1, who=teachers[1])
    model.add_cost("no_lunch", limit="14:00-15:00", who="teachers")
    verdict = evott.check(model.problem(), evott.Timetable([0, 4], [0, 0]))
    assert verdict.soft_by_kind == {"days": 5, "no_lunch": 2}


@pytest.mark.parametrize(
    ("step", "fault"),
    [
        (lambda m: m.add_pattern("MWF 9-10"), "'MWF 9-10' is not a time such as"),
        (lambda m: m.add_pattern("Mon 10:00-09:00"), "is not a time such as"),
        (
            lambda m: m.add_pattern("Mon 9:00-10:00", weeks=[0]),
            "weeks are a list of numbers from 1",
        ),
        (lambda m: m.add_room("Hall", 5), "the room 'Hall' is added already"),
        (lambda m: m.add_event("A", rooms=["Hall"]), "what this model's add_room returns"),
        (lambda m: m.add_event("A", rooms=on_a_grid()[1]), "what this model's add_room returns"),
        (lambda m: m.add_event("A", max_size=5), "only sections have a max_size"),
        (lambda m: m.add_event("A", times="Fri"), "event 'A': no period or pattern lies within"),
        (lambda m: m.add_relation("min_gap", [m.add_event("A")]), "its limit is a number of"),
        (lambda m: m.add_cost("holes"), "there is no cost 'holes'"),
        (lambda m: [m.add_event("A"), m.add_event("A", section="1")], "must have a section each"),
        (lambda m: None, "it needs add_event"),
    ],
)
def test_a_faulty_step_is_refused(step, fault):
    model, _ = on_a_grid()
    with pytest.raises(evott.InputError, match=fault):
        step(model)
        model.problem()
