"""Tables and columns under the names that people give them."""

import pytest

from evott.formats.stored_problem import problem_digest
from tests.formats.faculty.building import TABLES, attended, events, fault, quietly, read

SPELLINGS = {
    ("teacher", "T1"): "Instructor(s), LECTURER_NAME, staffId, Taught by, Tutor 1, instructor2",
    ("teacher", "T2"): "2nd teacher, Name of lecturer",
    ("size", "80"): "No. of students, Headcount, Expected enrollment, # students, Class size",
    ("size", "90"): "numStudents, Student count, Seats required",
    ("length", "2"): "Duration, Periods, Length (periods), No of periods, Duration (h)",
    ("length", "3"): "duration_hours, Hours per session, Length in hrs",
    ("length", "2 h"): "Duration (min), Minutes",
    ("meetings", "2"): "Sessions per week, Meetings (per week), Times/week, Lectures a week",
    ("meetings", "3"): "Sessions (weekly), Number of lectures, Frequency",
    ("rooms", "Hall"): "Room, Venue, Allowed rooms, Location, Room name",
    ("max_size", "1"): "Max students, Section size, Max. group size",
    ("weeks", "odd"): "Week, Week pattern, Teaching weeks",
    ("days", "Tue"): "Day, Meeting days",
    ("unavailable", "Tue"): "Not available, Blocked times, Unavailability",
}


@pytest.mark.parametrize(("meant", "headings"), SPELLINGS.items())
def test_a_column_is_known_by_its_usual_names(tmp_path, meant, headings):
    enrolments = TABLES["enrolments"] + "S3,Logic\n"

    def digest(heading, cell):
        return problem_digest(
            quietly(tmp_path, events=events(heading, cell), enrolments=enrolments)
        )

    expected = digest(*meant)
    assert expected != digest(meant[0], "")
    for heading in headings.split(", "):
        assert digest(heading, "120" if "min" in heading.lower() else meant[1]) == expected, heading


@pytest.mark.parametrize(
    "name", ["Modules", "course list", "Export - Activities", "classes_2027 (1)"]
)
def test_a_table_is_known_by_its_usual_names(tmp_path, name):
    assert quietly(tmp_path, **{name: events("teacher", "T1")}).names.teachers == ("T1",)


def test_a_registrys_export_is_read_as_it_comes(tmp_path):
    problem, notes = read(
        tmp_path,
        enrolments=None,
        rooms=None,
        registrations="Student Name,Matric No.,Course Title\nA,1,Logic I\nA,2,Optics I\n",
        venues="Name,Size (m2),Seating capacity\nHall,200,100\n",
        courses="Course Code,Course Title,Staff ID,Staff name\nL1,Logic I,7,T\nO1,Optics I,7,T\n",
    )
    assert attended(problem) == {"1": {"L1"}, "2": {"O1"}}
    assert (problem.seats.tolist(), problem.names.teachers) == ([100], ("7",))
    assert notes.count("is not used") == 3
    assert (
        "'Student Name' is not used; the nearest known name is 'student', and 'Matric No.' is"
        in notes
    )


def test_a_table_may_use_another_of_the_names_that_a_row_gives(tmp_path):
    problem = quietly(
        tmp_path,
        events="event,Staff ID,Staff name\nLogic,7,T\nOptics,,\n",
        teachers="teacher,unavailable\nT,Mon-Tue\n",
        enrolments="student,Course code,Course name\nS1,L1,Logic\nS2,O1,Optics\n",
    )
    assert problem.open_slots.sum(axis=1).tolist() == [4, 12]
    assert attended(problem) == {"S1": {"Logic"}, "S2": {"Optics"}}


def test_data_that_looks_like_headings_is_not_taken_for_them(tmp_path):
    enrolments = "Learner,Class\nStudent 1,Course 1\nStudent 2,Lecture\n"
    assert attended(quietly(tmp_path, enrolments=enrolments)) == {
        "Student 1": {"Course 1"},
        "Student 2": {"Lecture"},
    }


def test_numbered_and_differently_named_lists_all_count(tmp_path):
    table = "event,instructor1,instructor2,Assistant\nLogic,A,B,C\nOptics,,B,\n"
    assert quietly(tmp_path, events=table).teaching.tolist() == [[0, 0], [0, 1], [0, 2], [1, 1]]


@pytest.mark.parametrize(("heading", "near"), [("Hours", "length"), ("Period", "pin")])
def test_a_doubtful_heading_is_suggested_but_not_read(tmp_path, heading, near):
    problem, notes = read(tmp_path, events=events(heading, "2"))
    assert problem.lengths.tolist() == [1, 1]
    assert f"column {heading!r} is not used; the nearest known name is {near!r}" in notes


def test_headings_settle_a_name_or_pass_it_over(tmp_path):
    problem = quietly(
        tmp_path,
        events="event,Hours,Docent 1,Docent 2,Room\nLogic,2,A,B,somewhere\nOptics,1,,,\n",
        travel="from,to\n",
        headings="heading,means\nHours,length\nDocent,teacher\nRoom,nothing\ntravel.csv,ignore\n",
        rooms="name,capacity\nHall,9\n",
    )
    assert (problem.lengths.tolist(), problem.names.teachers) == ([2, 1], ("A", "B"))


def test_a_heading_that_is_passed_over_still_serves_where_it_is_needed(tmp_path):
    problem = quietly(
        tmp_path, events=events("room", "?"), headings="heading,means\nroom,nothing\n"
    )
    assert problem.names.rooms == ("Small", "Hall")


def test_cells_under_no_heading_and_a_second_table_of_a_kind_are_named(tmp_path):
    _, notes = read(tmp_path, events=events("", "x"), courses=events("teacher", "T"))
    assert "events.csv: column 2 is not used; it has no heading" in notes
    assert (
        "'courses.csv' is not used; the nearest known name is 'events', and 'events.csv'" in notes
    )


def test_a_missing_column_lists_the_headings_and_the_row_that_settles_it(tmp_path):
    said = fault(tmp_path, rooms="room;Plaatsen\nHall;9\n")
    assert "Its headings are 'room' and 'Plaatsen'" in said
    assert "add `Plaatsen,capacity` to the table `headings`" in said
    said = fault(tmp_path, rooms="Zalen 2027\nZaal;Plaatsen;Etage\nHall;9;1\n")
    assert "'Zaal', 'Plaatsen' and 'Etage'" in said
    assert "`HEADING,room` and `HEADING,capacity`" in said


def test_a_missing_table_lists_the_others_and_suggests_the_one_that_fits(tmp_path):
    """The events alone would make a problem, but one without any student."""
    said = fault(
        tmp_path,
        enrolments=None,
        events=events("teacher", "T"),
        budget="item,sum\n",
        dump=TABLES["enrolments"],
    )
    assert "'budget.csv' has 'item' and 'sum'; 'dump.csv' has 'student' and 'event'" in said
    assert "add the row `dump,enrolments`" in said


def test_columns_that_change_no_rule_give_the_same_problem(tmp_path):
    """So the runs of such tables stay comparable with earlier ones."""
    plain = problem_digest(quietly(tmp_path))
    richer = quietly(
        tmp_path,
        rooms="room,capacity,type,building\nSmall,30,seminar,A\nHall,100,lecture,B\n",
        events="event,course,size,length,weeks\nLogic,A,1,60 min,all\nOptics,B,,1,\n",
        enrolments="student,event,section,status\nS1,Logic,1,Enrolled\nS2,Optics,1,Enrolled\n",
        teachers="teacher\nT1\n",
    )
    assert problem_digest(richer) == plain


def test_an_empty_file_and_rows_above_the_header_are_not_passed_over(tmp_path):
    assert "costs.csv: it is empty" in fault(tmp_path, costs="")
    _, notes = read(tmp_path, rooms="Attic,5\n" + TABLES["rooms"])
    assert "row 2 is its header; those above are not read" in notes


def test_each_table_says_in_one_note_what_it_took_for_another_name(tmp_path):
    _, notes = read(
        tmp_path,
        modules="Module,Tutor 1,Tutor 2,slots_required,Size (approx)\nLogic,A,B,2,\nOptics,,,,\n",
        rooms=None,
        venues=TABLES["rooms"],
    )
    of_venues, of_modules = notes.splitlines()
    assert of_venues.endswith("venues.csv: it is read as `rooms`.")
    assert of_modules.endswith(
        "modules.csv: it is read as `events`, with 'Module' as `event`, 'Tutor 1' and 'Tutor 2' "
        "as `teacher`, 'slots_required' as `length`, 'Size (approx)' as `size`."
    )


def test_a_columns_own_name_and_what_headings_states_are_no_guesses(tmp_path):
    _, notes = read(
        tmp_path,
        modules="Event ID,TEACHER 1,Teachers 2,Max. size,Slots\nLogic,A,B,,2\nOptics,,,,\n",
        headings="heading,means\nmodules,events\nSlots,length\n",
        rooms=None,
        **{"Room list 2027": TABLES["rooms"]},
    )
    assert notes == ""
