"""Cells that would become new people or places, though they mean known ones."""

import pytest

from tests.formats.faculty.building import events, fault, quietly, read


@pytest.mark.parametrize("listed", [None, "teacher\nT1\nT2\n"])
@pytest.mark.parametrize("cell", ["T1 or T2", "T1 OR T2", "T1 and/or T2", "T3; T1 (or T2)"])
def test_a_choice_of_teachers_is_refused(tmp_path, cell, listed):
    said = fault(tmp_path, events=events("teacher", cell), teachers=listed)
    assert "row 2, column teacher" in said
    assert "is a choice, which this column cannot hold; name one" in said


@pytest.mark.parametrize("column", ["teacher", "groups"])
@pytest.mark.parametrize(
    "remark",
    [
        *("(weeks 1-6)", "(weeks 1-6, 8)", "weeks 1-6", "- wk 7", "w1-6", "[1-6]", "(odd)"),
        *("in even weeks", "(Mon)", "(Tue/Thu)", "(MWF)", "(Fridays only)"),
    ],
)
def test_a_name_that_says_when_is_refused(tmp_path, column, remark):
    said = fault(tmp_path, events=events(column, f"T1 {remark}"))
    assert "says when, and not only who; give the name alone" in said


@pytest.mark.parametrize(
    "name",
    [
        "Or Levi",
        "Dan Or Levi",
        "Ed Weeks",
        "Lee (TA)",
        "Lee (Maths)",
        "Odd Berg",
        "Orr",
        "Lee (Sam)",
        "Lee (MTH)",
        "Lee (26-27)",
    ],
)
def test_an_ordinary_name_is_no_choice_and_no_time(tmp_path, name):
    assert quietly(tmp_path, events=events("teacher", name)).names.teachers == (name,)


def test_a_name_that_its_table_lists_is_taken_as_it_is(tmp_path):
    table = events("teacher", "T1 or T2")
    problem = quietly(tmp_path, events=table, teachers="teacher\nT1 or T2\n")
    assert problem.names.teachers == ("T1 or T2",)


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        ({"events": events("groups", "Year 1 or Year 2")}, "groups"),
        ({"events": events("section", "A or B")}, "section"),
        ({"events": "event,meetings,pin_room\nLogic,2,Small or Hall\nOptics,,\n"}, "pin_room"),
        ({"enrolments": "student,event,section\nS1,Logic,A or B\n"}, "section"),
        ({"enrolments": "student,event\nS1,Logic or Optics\nS2,Logic\n"}, "event"),
    ],
)
def test_a_choice_in_another_column_is_refused_too(tmp_path, tables, place):
    said = fault(tmp_path, **tables)
    assert f"row 2, column {place}" in said
    assert "is a choice" in said


def test_a_title_may_hold_an_or(tmp_path):
    problem = quietly(tmp_path, enrolments="student,event\nS1,War or Peace\n")
    assert problem.names.events == ("War or Peace",)


def with_names(kind, one, other):
    return {
        "building": {"rooms": [("room", "capacity", "building"), ("A", 9, one), ("B", 9, other)]},
        "room": {"rooms": [("room", "capacity"), (one, 9), (other, 9)]},
        "teacher": {"events": events("teacher", one, other)},
        "course": {"events": events("course", one, other)},
        "group": {"events": events("groups", one, other)},
        "student": {"enrolments": [("student", "event"), (one, "Logic"), (other, "Logic")]},
        "event": {"enrolments": [("student", "event"), ("S1", one), ("S2", other)]},
    }[kind]


@pytest.mark.parametrize(
    ("kind", "one", "other"),
    [
        *(("building", "North", slip) for slip in ("North.", "Nroth", "Nort", "Norht", "Nortj")),
        ("building", "Main Hall", "Main-Hall"),
        ("room", "A1.10", "A 1.10"),
        *(("teacher", "T1", other) for other in ("T1?", "T 1", "T1 (lab)")),
        *(("teacher", "J. Müller", o) for o in ("Dr J Müller", "Müller, J.", "J. Muller")),
        ("course", "MATH 101", "MATH101"),
        ("group", "Year 1", "Year-1"),
        ("student", "s-101", "s101"),
        ("event", "Logic I", "Logic I."),
    ],
)
def test_a_name_that_is_nearly_another_is_noted(tmp_path, kind, one, other):
    _, notes = read(tmp_path, **with_names(kind, one, other))
    assert f"{other!r} is taken as another {kind} than {one!r}" in notes


@pytest.mark.parametrize(
    ("kind", "one", "other"),
    [
        ("building", "North Hall", "South Hall"),
        ("building", "Building A", "Building B"),
        ("building", "Block1", "Block2"),
        ("building", "HLL", "HLS"),
        ("room", "1.10", "11.0"),
        ("teacher", "Meyer", "Meier"),
        ("teacher", "A. Lee", "B. Lee"),
        ("event", "C", "C++"),
    ],
)
def test_names_that_differ_on_purpose_are_not(tmp_path, kind, one, other):
    assert read(tmp_path, **with_names(kind, one, other))[1] == ""


def test_many_such_names_take_few_notes(tmp_path):
    rows = [(f"s{dash}{n}", "Logic") for n in range(30) for dash in ("", "-")]
    _, notes = read(tmp_path, enrolments=[("student", "event"), *rows])
    assert len(notes.splitlines()) == 6
    assert "(and 24 more): this student's name is nearly that of another" in notes
