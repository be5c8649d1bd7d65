"""The tables `relations` and `travel`, and costs for some people alone."""

import pytest

from tests.formats.faculty.building import events, fault, quietly, read

SECTIONS = "event,section,meetings\nLogic,A,\nLogic,B,\nOptics,,2\n"


def relations(*rows):
    return [("relation", "events", "limit", "weight"), *rows]


@pytest.mark.parametrize(
    ("row", "found"),
    [
        (("Min Gap", "Logic; Optics", "1.5 h", "4"), ("min_gap", (0, 1), 4, 90)),
        (("min_gap", "Optics, Logic", "30", ""), ("min_gap", (1, 0), "hard", 30)),
        (
            ("max_breaks", "Logic; Optics", "1; 20 min", "hard"),
            ("max_breaks", (0, 1), "hard", (1, 20)),
        ),
        (("MaxDays", "Logic", "2 days", ""), ("max_days", (0,), "hard", 2)),
    ],
)
def test_a_row_is_a_relation(tmp_path, row, found):
    assert [one[:4] for one in quietly(tmp_path, relations=relations(row)).relations] == [found]


@pytest.mark.parametrize(
    ("kind", "cell", "pairs"),
    [
        ("not_overlap", "Logic; Optics", [(0, 2), (0, 3), (1, 2), (1, 3)]),
        ("back_to_back", "Optics; Logic B", [(2, 1)]),
        ("different_days", "Logic", [(0, 1)]),
    ],
)
def test_a_name_stands_for_its_sections_and_meetings(tmp_path, kind, cell, pairs):
    problem = quietly(tmp_path, events=SECTIONS, relations=relations((kind, cell, "", "")))
    assert [one.events for one in problem.relations] == pairs


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("back to bak", "Logic; Optics", "", ""), "the nearest is 'back_to_back'"),
        (("overlap", "Logic; Optic", "", ""), "unknown event 'Optic'; the nearest is 'Optics'"),
        (("overlap", "Optics", "", ""), "it needs two or more events"),
        (("overlap", "Optics; Optics", "", ""), "an event is listed twice"),
        (("overlap", "Logic; Optics", "2", ""), "it takes no limit"),
        (("min_gap", "Logic; Optics", "", ""), "its limit is a time"),
        (("min_gap", "Logic; Optics", "3", ""), "'3' is not a time such as 3 h"),
        (("cross_listed", "Logic A; Optics", "", "2"), "it is always hard"),
        (
            ("cross_listed", "Optics; Logic", "", ""),
            "students choose among the sections of 'Logic'",
        ),
        (("same_section", "Logic; Optics", "", ""), "'Optics' has no sections"),
    ],
)
def test_a_relation_that_is_not_understood_is_a_fault(tmp_path, row, cause):
    said = fault(tmp_path, events=SECTIONS, relations=relations(row))
    assert "relations.csv, row 2" in said
    assert cause in said


def test_no_other_relation_parts_the_names_of_one_class(tmp_path):
    rows = [(kind, "Logic; Optics", "", "") for kind in ("cross_listed", "not_overlap")]
    problem, notes = read(tmp_path, relations=relations(*rows))
    assert [one.events for one in problem.relations] == [(0, 1), (0,)]
    assert "row 3, column events: events that are cross-listed count as one" in notes


def test_a_rooms_walk_overrides_its_buildings(tmp_path):
    rooms = "room,capacity,building\nN1,9,North\nN2,9,North\nS1,9,South\n"
    travel = "from,to,minutes\nS1,N2,5 min\nNorth,South,20\nNorth,North,2\n"
    assert quietly(tmp_path, rooms=rooms, travel=travel).travel.tolist() == [
        [0, 2, 20],
        [2, 0, 5],
        [20, 5, 0],
    ]
    said = fault(tmp_path, rooms=rooms, travel="from,to,minutes\nNorth,Suoth,soon\n")
    assert "column to: 'Suoth' is no room, and the building of none; the nearest is 'South'" in said
    assert "column minutes: 'soon' is not a whole number" in said


def test_a_cost_counts_for_a_group_with_its_parts_and_for_a_teacher(tmp_path):
    tables = {
        "groups": "group,size,part_of\nYear 1,9,\nYear 1a,4,Year 1\nYear 2,9,\n",
        "events": "event,groups,teacher\nLogic,Year 1,T1\nOptics,Year 2,T2\n",
    }
    problem = quietly(tmp_path, **tables, costs="cost,weight,limit,who\ndays,1,2,Year 1; T2\n")
    of_teachers, of_students = problem.costs
    assert of_teachers.who == ("teachers", (1,))
    assert [problem.names.students[n] for n in of_students.members] == ["Year 1", "Year 1a"]
    said = fault(tmp_path, events=events("teacher", "T1"), costs="cost,weight,who\ngaps,1,T11\n")
    assert "column who: 'T11' is not 'students', 'teachers', a teacher or a group" in said
