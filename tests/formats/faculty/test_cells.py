"""What the cells of each column can say."""

from datetime import time

import pytest

import evott
from tests.formats.faculty.building import attended, events, fault, quietly, read, starts


@pytest.mark.parametrize(
    ("cell", "closed"),
    [
        ("Mon 09:00-11:00", "Mon 09:00, Mon 10:00"),
        ("monday 9.30 \N{EN DASH} 10.15", "Mon 09:00, Mon 10:00"),
        ("Tue 11-2pm", "Tue 11:00"),
        ("Tue 2-3pm", "Tue 14:00"),
        ("14:00 to 18:00", "Mon 14:00, Tue 14:00, Wed 14:00"),
        ("after 12:00", "Mon 14:00, Tue 14:00, Wed 14:00"),
        ("Tue-Fri 9:00", "Tue 09:00, Wed 09:00"),
        ("Mon & Wed 9-10", "Mon 09:00, Wed 09:00"),
        ("Mon 9-10, 14-15", "Mon 09:00, Mon 14:00"),
        ("Wed afternoon and Mon 10am", "Mon 10:00, Wed 14:00"),
        ("Tuesdays", "Tue 09:00, Tue 10:00, Tue 11:00, Tue 14:00"),
        ("Tue, Wed 09:00", "Tue 09:00, Tue 10:00, Tue 11:00, Tue 14:00, Wed 09:00"),
    ],
)
def test_times(tmp_path, cell, closed):
    problem = quietly(tmp_path, events=events("unavailable", cell))
    assert starts(problem, ~problem.available[0]) == closed.split(", ")


def test_open_times_add_up_over_a_teachers_rows(tmp_path):
    teachers = "name,available\nT1,Mon 9-11\nT1,Wed 14:00\nT2,Tue\n"
    problem, notes = read(tmp_path, events=events("teacher", "T1"), teachers=teachers)
    assert starts(problem, problem.open_slots[0]) == ["Mon 09:00", "Mon 10:00", "Wed 14:00"]
    assert "'T2' teaches no event" in notes


@pytest.mark.parametrize(
    ("cell", "lengths"),
    [
        *(
            (cell, [2])
            for cell in ("2", "90 min", "1:30", "1.5 h", "1,5 h", "1h30", "2 hours", "double")
        ),
        ("61'", [2]),
        ("2; 1", [2, 1]),
        ("3 h + 45 min", [3, 1]),
    ],
)
def test_lengths(tmp_path, cell, lengths):
    assert quietly(tmp_path, events=events("length", cell)).lengths.tolist() == [*lengths, 1]


def test_a_length_never_lies_in_a_period_that_is_too_short(tmp_path):
    week = "day,start,end\nMon,9:00,10:30\nMon,11:30,12:15\nMon,13:00,14:30\n"
    problem = quietly(tmp_path, events=events("length", "90 min"), week=week)
    assert (problem.lengths[0], problem.open_slots[0].tolist()) == (1, [True, False, True])


@pytest.mark.parametrize(
    ("cell", "held"),
    [
        ("odd", [1, 3, 5]),
        ("Even weeks", [2, 4, 6]),
        ("1-3, 6", [1, 2, 3, 6]),
        ("wk 2 to 5 (odd)", [3, 5]),
    ],
)
def test_weeks(tmp_path, cell, held):
    weeks = quietly(tmp_path, events=events("weeks", cell)).weeks[0]
    assert [week for week in range(1, 7) if weeks >> week - 1 & 1] == held


@pytest.mark.parametrize(
    "cell", ["Mon Wed; Tue Wed", "Mon/Wed or Tue/Wed", "MW|TW", "Mon Wed, Tue Wed"]
)
def test_sets_of_days(tmp_path, cell):
    table = [("event", "meetings", "days"), ("Logic", "2x", cell), ("Optics", "", "")]
    assert quietly(tmp_path, events=table).day_sets.tolist() == [[0, 0b101], [0, 0b110]]


@pytest.mark.parametrize(
    ("pin", "open_starts"),
    [
        ("Mon 10:00", "Mon 10:00"),
        ("Mon 9-12", "Mon 09:00, Mon 10:00"),
        ("10:00", "Mon 10:00, Tue 10:00, Wed 10:00"),
    ],
)
def test_a_pin_of_a_double_period(tmp_path, pin, open_starts):
    problem = quietly(tmp_path, events=f"event,length,pin\nLogic,2,{pin}\nOptics,,\n")
    assert starts(problem, problem.open_slots[0]) == open_starts.split(", ")


@pytest.mark.parametrize("joiner", [" & ", " and ", "/", " + ", ", ", "\n"])
def test_lists(tmp_path, joiner):
    table = [
        ("event", "teacher", "rooms", "features", "groups"),
        (
            "Logic",
            *(
                joiner.join(pair)
                for pair in (("A", "B"), ("Small", "Hall"), ("pc", "sink"), ("G", "H"))
            ),
        ),
        ("Optics", "", "", "", ""),
    ]
    problem = quietly(
        tmp_path,
        events=table,
        rooms="room,capacity,features\nSmall,9,pc\nHall,9,pc;sink\nAttic,9,pc;sink\n",
        groups="group,size\nG,2\nH,3\n",
        enrolments=[("student", "event"), ("S1", joiner.join(["Logic", "Optics"]))],
    )
    assert problem.names.teachers == ("A", "B")
    assert problem.suitable_rooms[0].tolist() == [False, True, False]
    assert problem.sizes.tolist() == [6, 1]


def test_a_known_name_is_never_split(tmp_path):
    problem = quietly(
        tmp_path,
        events=[
            ("event", "teacher", "features"),
            ("R&D and Law", "One, Teacher & Two, B.", "A/V"),
            ("Law", "", ""),
        ],
        teachers=[("teacher",), ("One, Teacher",)],
        rooms="room,capacity,features\nB/1,9,A/V\n",
        enrolments="student,event\nS1,R&D and Law\nS2,R&D and Law / Law\n",
    )
    assert attended(problem) == {"S1": {"R&D and Law"}, "S2": {"R&D and Law", "Law"}}
    assert (problem.names.teachers, problem.names.features) == (
        ("One, Teacher", "Two, B."),
        ("a/v",),
    )


@pytest.mark.parametrize(
    ("heading", "cells", "names"),
    [
        ("courses", ["Logic, Optics", "Art"], "Logic|Optics|Art"),
        ("course", ["Logic & Optics", "Logic"], "Logic|Optics"),
        ("event", ["Logic|Optics"], "Logic|Optics"),
        ("courses", ["Law and Order; Law", "Art, Old"], "Law and Order|Law|Art, Old"),
        ("event", ["Law and Order", "C++", "Mind, Music"], "Law and Order|C++|Mind, Music"),
    ],
)
def test_with_no_events_table_the_column_must_speak_for_a_split(tmp_path, heading, cells, names):
    problem, _ = read(tmp_path, enrolments=[("student", heading), *enumerate(cells)])
    assert problem.names.events == tuple(names.split("|"))


def test_a_row_may_list_an_events_students(tmp_path):
    enrolments = [("event", "students"), ("Logic", "S1, S2"), ("Optics", "S2; Three, Student")]
    assert attended(quietly(tmp_path, enrolments=enrolments)) == {
        "S1": {"Logic"},
        "S2": {"Logic", "Optics"},
        "Three, Student": {"Optics"},
    }


def test_statuses(tmp_path):
    gone = ("Dropped", "WITHDRAWN", "canceled", "Wait-listed", "W", "Not enrolled")
    rows = [(f"S{n}", "Logic", status) for n, status in enumerate(("Registered", "Audit", *gone))]
    problem, notes = read(tmp_path, enrolments=[("student", "event", "status"), *rows])
    assert problem.names.students == ("S0", "S1")
    assert "6 enrolments left out" in notes
    assert "'Audit' is taken to mean enrolled" in notes


def test_an_events_type_is_a_need_only_where_rooms_have_such_types(tmp_path):
    rooms = "room,capacity,type\nSmall,30,Lab\nHall,100,Lecture\n"
    problem, _ = read(tmp_path, rooms=rooms, events=events("Type", "lecture", "lab"))
    assert problem.suitable_rooms.tolist() == [[False, True], [True, False]]
    problem, notes = read(tmp_path, rooms=rooms, events=events("Type", "core", "lab"))
    assert problem.suitable_rooms.all()
    assert "column 'Type' is not used" in notes


def test_costs(tmp_path):
    costs = "Cost,Weight,Limit,Who\nGaps,2,,\nlunch,HARD,12-2pm,both\nlong day,1,2 h,Teacher\n"
    lunch = (time(12), time(14))
    assert read(tmp_path, costs=costs)[0].costs == (
        ("gaps", 2, 0, "students"),
        ("no_lunch", "hard", lunch, "students"),
        ("no_lunch", "hard", lunch, "teachers"),
        ("long_day", 1, 2, "teachers"),
    )


def test_times_to_avoid_are_named_as_unused_until_they_have_a_price(tmp_path):
    wishes = {
        "events": "event,teacher,avoid\nLogic,T,Mon 9:00\nOptics,,\n",
        "teachers": "teacher,avoid\nT,10:00\n",
        "week": "day,start,end,avoid\nMon-Tue,9:00,10:00,no\n"
        "Mon,10:00,11:00,\nTue,10:00,11:00,Yes\n",
    }
    assert read(tmp_path, **wishes)[1].count("column 'avoid' is not used; it counts once") == 3
    problem = quietly(tmp_path, costs="cost,weight\navoided,1\n", **wishes)
    assert problem.avoided.astype(int).tolist() == [[1, 1, 0, 1], [0, 0, 0, 1]]


def test_events_that_start_together_do(tmp_path):
    table = "event,meetings,together\nLogic,2,Optics\nOptics,2,\n"
    slots = evott.solve(quietly(tmp_path, events=table), generations=1, seed=1).timetable.slots
    assert slots[:2].tolist() == slots[2:].tolist()


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("length", "1.5", "'1.5' is neither 1 to 32 periods nor a time"),
        ("size", "many", "'many' is not a whole number"),
        ("weeks", "biweekly", "'biweekly' is not odd, even, or weeks"),
        ("weeks", "9-3", "'9-3' is not odd, even, or weeks"),
        ("days", "Sat", "'Sat' is not a set of the week's days, which are Mon Tue Wed"),
        ("unavailable", "Mon 2-4", "is 'Mon 2-4' in the afternoon?"),
        ("unavailable", "Mon, 9:00-10:00", "write 'Mon 9:00-10:00' for that day, or put `;`"),
        ("rooms", "Hall; online", "it is either online or in a room"),
        ("rooms", "Small or Hal", "unknown room 'Hal'; the nearest is 'Hall'"),
        ("together", "Optics; Art and Craft", "unknown event 'Art and Craft'"),
    ],
)
def test_a_cell_that_is_not_understood_is_a_fault(tmp_path, column, cell, cause):
    assert f"events.csv, row 2, column {column}: {cause}" in fault(
        tmp_path, events=events(column, cell)
    )


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("gapz,1,,", ", column cost: unknown cost 'gapz'; the nearest is 'gaps'"),
        ("gaps,0.5,,", ", column weight: '0.5' is neither a whole number nor 'hard'"),
        ("long_day,1,,", ": long_day: it needs a limit"),
        ("no_lunch,1,2,", ": no_lunch: its limit is a range"),
        (
            "gaps,1,,rooms",
            ", column who: 'rooms' is not 'students', 'teachers', a teacher",
        ),
    ],
)
def test_a_cost_that_is_not_understood_is_a_fault(tmp_path, row, cause):
    assert f"costs.csv, row 2{cause}" in fault(tmp_path, costs=f"cost,weight,limit,who\n{row}\n")


@pytest.mark.parametrize("slip", ["PHYSICS", "Physics."])
def test_a_course_in_two_spellings_gets_a_note(tmp_path, slip):
    _, notes = read(tmp_path, events=events("course", "Physics", slip))
    assert f"row 3, column course: '{slip}' is taken as another course than 'Physics'" in notes
