"""Courses, groups and sections."""

import numpy as np
import pytest

import evott
from evott.explain.overview import overview
from tests.formats.faculty.building import attended, events, fault, quietly, read
from tests.support import ROOT

COURSE = "event,course,max_size\nLogic,Logic,\nLogic lab,Logic,2\n"


def members(problem):
    """How many attend each event and section, once it is solved."""
    result = evott.solve(problem, generations=2, seed=1)
    assert result.feasible
    event, student = problem.attendance(result.timetable.sections).T
    return np.bincount(event, problem.group_sizes[student]).astype(int).tolist()


def test_named_sections_are_kept_and_the_others_filled(tmp_path):
    """Five students need three labs of two, and the lecture has no sections."""
    enrolments = "student,course,section\nS1,Logic,B\nS2,Logic,B\nS3,Logic,\nS4,Logic,\nS5,Logic,\n"
    problem = quietly(tmp_path, events=COURSE, enrolments=enrolments)
    assert problem.names.sections == ("", "B", "1", "2")
    assert (problem.students_of(1).tolist(), problem.choices[:, 1].tolist()) == ([0, 1], [2, 3, 4])
    assert sorted(members(problem)) == [1, 2, 2, 5]


def test_a_name_of_both_course_and_event_is_the_event_where_its_fellows_are_named_too(tmp_path):
    enrolments = "student,event\nS1,Logic\nS1,Logic lab\nS2,Logic\n"
    assert attended(quietly(tmp_path, events=COURSE, enrolments=enrolments))["S2"] == {"Logic"}


@pytest.mark.parametrize("headings", ["course,type", "course,event", "Module,Activity"])
def test_a_name_may_be_spread_over_two_columns(tmp_path, headings):
    problem = quietly(
        tmp_path,
        events=f"{headings}\nLogic,lecture\nLogic,lab\nOptics,lab\n",
        enrolments=f"student,{headings}\nS1,Logic,lecture\nS1,Optics,lab\nS2,Logic,lab\n",
    )
    assert attended(problem) == {"S1": {"Logic lecture", "Optics lab"}, "S2": {"Logic lab"}}


def test_each_numbered_section_belongs_to_its_course(tmp_path):
    enrolments = (
        "student,course 1,section 1,course 2,section 2\nS1,Logic,A,Optics,X\nS2,Optics,Y,,\n"
    )
    problem = quietly(tmp_path, enrolments=enrolments)
    assert problem.names.sections == ("A", "X", "Y")
    assert problem.enrolments.tolist() == [[0, 0], [1, 0], [2, 1]]


def test_sections_may_have_rows_of_their_own_or_only_a_number(tmp_path):
    enrolments = "student,event\n" + "".join(f"S{n},Logic\n" for n in range(6))
    problem = quietly(
        tmp_path, events="event,section,teacher\nLogic,A,T1\nLogic,B,T2\n", enrolments=enrolments
    )
    assert (problem.teaching.tolist(), len(problem.choices)) == ([[0, 0], [1, 1]], 6)
    assert members(
        quietly(tmp_path, events="event,sections\nLogic,3\n", enrolments=enrolments)
    ) == [2, 2, 2]


def test_a_head_count_is_shared_among_sections(tmp_path):
    problem = quietly(tmp_path, events="event,size,max_size\nLogic,80,25\n", enrolments=None)
    assert problem.sizes.tolist() == [20] * 4


def test_a_group_counts_its_parts_once(tmp_path):
    groups = "group,size,part_of\nAll,,\nYear,80,All\nYear a,25,Year\nGuests,5,All\n"
    problem = quietly(
        tmp_path, groups=groups, events=events("groups", "All", "Year a"), enrolments=None
    )
    assert problem.sizes.tolist() == [85, 25]
    assert attended(problem)["Year a"] == {"Logic", "Optics"}
    assert problem.names.outermost(problem.names.groups) == ["All"]
    assert problem.names.outermost(["Year a", "Guests"]) == ["Year a", "Guests"]


def test_a_hard_rule_binds_the_parts_of_a_group_and_not_their_common_events_alone(tmp_path):
    """Everyone has the lab between the two lectures."""
    problem = quietly(
        tmp_path,
        groups="group,size,part_of\nYear,9,\nYear a,9,Year\n",
        events="event,groups,meetings\nLecture,Year,2\nLab,Year a,1\n",
        costs="cost,weight\ngaps,hard\n",
        enrolments=None,
    )
    assert evott.check(problem, evott.Timetable([0, 2, 1], [0, 0, 0])).feasible


def test_groups_are_cut_only_where_no_section_could_hold_them(tmp_path):
    table = "event,groups,max_size\nLogic,G; H,30\nOptics,G; H,{}\n"
    tables = {"groups": "group,size\nG,30\nH,20\n", "enrolments": None}
    assert quietly(tmp_path, events=table.format(""), **tables).names.groups == ("G", "H")
    problem, notes = read(tmp_path, events=table.format(17), **tables)
    assert "'G' and 'H' will be split" in notes
    assert overview(problem)[0].startswith("50 students, 2 groups")
    assert problem.names.outermost(problem.names.groups) == ["G", "H"]
    sizes = members(problem)
    assert (sum(sizes[:2]), sorted(sizes[2:])) == (50, [16, 17, 17])


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"groups": "group,part_of\nA,B\nB,A\n"}, "is part of itself"),
        (
            {"groups": "group\nYear 1\n", "events": events("groups", "Year 2")},
            "unknown group 'Year 2'",
        ),
        (
            {"enrolments": "student,event,section\nS1,Logic,A\nS1,Logic,B\n"},
            "'S1' is also in section A of 'Logic'",
        ),
        (
            {
                "events": "event,max_size\nLogic,1\n",
                "enrolments": "student,event,section\nS1,Logic,A\nS2,Logic,A\n",
            },
            "section A of 'Logic' has 2 students already",
        ),
    ],
)
def test_contradictions_are_faults(tmp_path, tables, cause):
    assert cause in fault(tmp_path, **tables)


@pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")
def test_the_faculty_of_science_is_understood_and_timetabled():
    problem = evott.read(ROOT / "instances/science", strict=True)
    assert overview(problem)[:2] == [
        "120 students, 4 groups, 7 teachers, 5 rooms.",
        "13 events, 8 sections, 27 meetings, in 40 periods on 5 days.",
    ]
    assert evott.solve(problem, generations=2, seed=1).feasible
