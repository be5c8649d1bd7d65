"""No row is merged with another, or dropped, without a word."""

import pytest

from tests.formats.faculty.building import TABLES, attended, events, fault, quietly, read, starts

THRICE = "event,size,Wochentag\nLogic,9,Mo\nOptics,9,Di\nLogic,9,Mi\nLogic,9,Fr\n"


def test_events_that_differ_only_in_an_unused_column_are_refused(tmp_path):
    said = fault(tmp_path, events=THRICE)
    assert "row 4, column event: 'Logic' is in rows 2, 4 and 5. They differ only" in said
    assert "in column 'Wochentag'" in said
    assert "add the row `Wochentag,nothing`" in said


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("Course code,Topic\nLogic,Part I\nLogic,Part II\nOptics,\n", "'Topic'"),
        ("event,section,Raum\nLogic,A,1\nLogic,A,2\nOptics,,\n", "'Raum'"),
        ("event,\nLogic,x\nLogic,y\nOptics,\n", "2"),
    ],
)
def test_any_cell_that_is_not_read_sets_rows_apart(tmp_path, table, column):
    assert f"does not read, in column {column}." in fault(tmp_path, events=table)


def test_a_long_export_gets_one_fault_that_counts_the_rows(tmp_path):
    rows = [(f"E{n % 40}", 9, n) for n in range(400)]
    said = fault(tmp_path, events=[("event", "size", "Zeile"), *rows], enrolments=None)
    assert "\n" not in said
    assert "(likewise 351 more rows of other events or sections)" in said


def test_rows_that_are_alike_or_differ_where_it_is_passed_over_are_one_with_a_note(tmp_path):
    problem, notes = read(tmp_path, events=THRICE, headings="heading,means\nWochentag,nothing\n")
    assert problem.names.events == ("Logic", "Optics")
    assert "'Logic' is in rows 2, 4 and 5; they count as one row" in notes
    _, notes = read(tmp_path, events=[*events("size", "9"), ("Logic", "9")])
    assert "'Logic' is in rows 2 and 4; they count as one row" in notes


def test_a_name_from_two_columns_is_shown(tmp_path):
    table = "event,course,size\nlab,Logic,9\nlab,Optics,9\n"
    assert (
        "two columns make an event's name, such as 'Logic lab'" in read(tmp_path, events=table)[1]
    )


def test_repeated_enrolments_are_counted(tmp_path):
    problem, notes = read(tmp_path, enrolments=TABLES["enrolments"] + "S1,Logic\nS2,Optics\n")
    assert len(problem.enrolments) == 2
    assert "row 4, column event (and 1 more): it repeats an enrolment, which counts once" in notes


def test_an_enrolment_that_both_stands_and_is_dropped_is_noted(tmp_path):
    table = "student,event,status\nS1,Logic,enrolled\nS1,Logic,dropped\n,,enrolled\n"
    problem, notes = read(tmp_path, enrolments=table)
    assert attended(problem) == {"S1": {"Logic"}}
    assert "row 3, column status: another row has this enrolment as standing" in notes
    assert "row 4, column student: the row names no student and no event" in notes


@pytest.mark.parametrize("order", [1, -1])
def test_every_row_of_one_teacher_counts(tmp_path, order):
    rows = [("T", "Mon 9-12", ""), ("T", "", "Mon"), ("T", "", "Tue 14:00"), ("T", "", "")]
    teachers = [("teacher", "unavailable", "available"), *rows[::order]]
    problem = quietly(tmp_path, events=events("teacher", "T"), teachers=teachers)
    assert starts(problem, problem.open_slots[0]) == ["Mon 14:00", "Tue 14:00"]


def test_a_row_of_totals_among_the_teachers_is_named(tmp_path):
    assert "'Total' is taken as no teacher" in read(tmp_path, teachers="teacher\nTotal\n")[1]
