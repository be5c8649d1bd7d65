"""The timetable and its sections as tables: what is written, and what is read back."""

import openpyxl
import pytest

from tests.formats.school import SECTIONS, TIMETABLE, places
from tests.support import SHARED, cli, cli_json, needs_shared, refusal, rows_of


def test_the_table_keeps_its_columns_and_gains_the_new_ones(school):
    rows = rows_of(table := school.export(school.run, "csv"))
    known = ["event", "meeting", "day", "start", "end", "room", "teacher", "students"]
    assert list(rows[0]) == [*known, "section", "groups", "weeks", "calendar_id"]
    assert places(table) == places(school.table)
    assert {row["event"]: (row["students"], row["groups"], row["weeks"]) for row in rows} == {
        "Logic": ("20", "Year 1", ""),
        "Optics": ("4", "", ""),
        "Practical": ("2", "", ""),
        "Drawing": ("20", "Year 1", "odd"),
        "Singing": ("20", "Year 1", "even"),
        "Ethics": ("1", "", "1-2; 5"),
    }
    assert school.export(school.run, "sections").read_text() == SECTIONS


def test_a_group_stands_for_its_parts(school):
    tables = school.changed(groups="group,size,part_of\nYear 1,20,\nYear 1a,8,Year 1\n")
    rows = rows_of(school.export(school.keep(tables, school.run), "csv"))
    assert {row["groups"] for row in rows} == {"Year 1", ""}


def test_meetings_are_numbered_as_the_week_goes(school):
    """The events table lists the double period of Optics first, but it is the later one."""
    rows = rows_of(school.export(school.run, "csv"))
    optics = [(row["meeting"], row["day"], row["end"]) for row in rows if row["event"] == "Optics"]
    assert optics == [("1", "Mon", "11:00"), ("2", "Tue", "12:00")]


def test_every_form_of_a_timetable_gets_the_same_verdict(school):
    table, sections = school.export(school.run, "csv"), school.export(school.run, "sections")
    verdict = cli_json("check", school.tables, school.run / "best.sln")
    assert verdict["feasible"]
    for form in ([table, "--sections", sections], [school.export(school.run, "xlsx")]):
        assert cli_json("check", school.tables, *form) == verdict


@needs_shared
@pytest.mark.parametrize(("name", "cost"), [("amsterdam", 57), ("haverford", 7292)])
def test_the_real_timetables_cost_what_their_sources_say(name, cost):
    folder = SHARED / "samples/to-beat"
    flags = ["--sections", folder / "amsterdam-sections.csv"] * (name == "amsterdam")
    found = cli_json("check", SHARED / "samples" / name, folder / f"{name}.csv", *flags)
    assert (found["feasible"], found["soft"]) == (True, cost)


def test_edited_sections_are_judged_and_exported(school):
    overfull = school.file(SECTIONS.replace("s-103,Practical,2", "s-103,Practical,01"))
    for timetable in (school.table, school.run / "best.sln"):
        found = cli_json("check", school.tables, timetable, "--sections", overfull, status=1)
        assert found["hard"]["section_size"] == 1
    rows = rows_of(school.export(school.run, "csv", "--sections", overfull))
    assert [row["students"] for row in rows if row["event"] == "Practical"] == ["3", "1"]
    assert "Not feasible" in school.said.stderr


def test_an_edited_workbook_goes_back_into_export(school):
    book = openpyxl.load_workbook(path := school.export(school.run, "xlsx"))
    (ethics,) = (row for row in book["timetable"] if row[0].value == "Ethics")
    ethics[3].value = "11:00"
    book["sections"]["C2"], book["sections"]["C5"] = 2, 1
    book.save(path)
    table = school.export(school.run, "csv", "--timetable", path)
    assert ("Ethics", "", "Wed", "11:00", "12:00", "") in places(table)
    assert "column end: it is not used" in school.said.stderr
    sections = rows_of(school.export(school.run, "sections", "--timetable", path))
    assert [row["section"] for row in sections] == ["2", "1", "2", "1"]


def test_a_meeting_that_is_moved_past_the_days_end_is_still_exported(school):
    late = school.edited(school.table, {"event": "Drawing"}, start="12:00", end="")
    for kind in ("xlsx", "html", "ics", "csv"):
        out = school.export(school.run, kind, "--timetable", late)
    assert ("Drawing", "", "Wed", "12:00", "13:00", "Hall") in places(out)
    assert "Not feasible" in school.said.stderr


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (
            "Practical,2,",
            "Practical,3,",
            "row 7, column section: 'Practical' has the sections 1 and",
        ),
        ("Practical,2,", "Practical,,", "row 7, column section: it is empty"),
        ("Practical,2,", "Practical,1,", "'Practical (section 1)' is also in row 6"),
        ("Logic,,2", "Logic,B,2", "row 3, column section: 'Logic' has no sections"),
        ("Logic,,2", "Logic,,3", "row 3, column meeting"),
        ("Logic,,2,Tue", "Logic,,2,Mon-Tue", "row 3, column day"),
        ("2,Tue,09:00", "2,Tue,09:20", "row 3, column day and start"),
        ("13:00,Lab", "13:00,", "row 6, column room: it is empty"),
        ("s-104,Practical,2\n", "", "lacks 1 row, for student 's-104' in 'Practical'"),
        ("s-104,", "s-1o4,", "row 5, column student: unknown student 's-1o4'"),
        ("s-104,", ",", "row 5, column student: it is empty"),
        ("s-104,", "s-101,", "row 5, column section: row 2 has 's-101' in another section"),
        ("s-104,Practical,2", "s-104,Ethics,", "'s-104' is not enrolled in 'Ethics'"),
    ],
)
def test_a_fault_is_named_with_its_place(school, old, new, fault):
    table, sections = (school.file(text.replace(old, new)) for text in (TIMETABLE, SECTIONS))
    assert fault in refusal("check", school.tables, table, "--sections", sections)


def test_names_are_read_in_any_case(school):
    table, sections = (school.file(text.upper()) for text in (TIMETABLE, SECTIONS))
    assert cli_json("check", school.tables, table, "--sections", sections)["feasible"]


def test_a_table_needs_its_sections(school):
    assert "--sections FILE" in refusal("check", school.tables, school.table)
    effort = ("--generations", 1, "--out", school.path())
    assert "--sections FILE" in refusal("solve", school.tables, "--start", school.table, *effort)
    cli("solve", school.tables, "--start", school.table, "--sections", school.sections, *effort)


def test_a_section_that_the_enrolments_name_cannot_be_edited(school):
    named = SECTIONS.replace("s-101,Practical,1", "s-101,Practical,2")
    tables = school.changed(enrolments=named.replace("s-104,Practical,2", "s-104,Practical,1"))
    fault = refusal("check", tables, school.table, "--sections", school.sections)
    assert "'s-101' is enrolled in section 2 of 'Practical'" in fault


def test_a_kept_student_with_two_sections_is_noted(school):
    twice = school.file(SECTIONS.replace("s-104,", "s-104,Practical,1\ns-104,"))
    school.keep(school.tables, school.table, "--sections", twice)
    assert "row 6: an earlier row has this student in another section" in school.said.stderr


@pytest.mark.parametrize("sheet", ["timetable", "sections"])
def test_a_hidden_row_of_an_edited_workbook_is_noted(school, sheet):
    book = openpyxl.load_workbook(path := school.export(school.run, "xlsx"))
    book[sheet].row_dimensions[2].hidden = True
    book.save(path)
    note = f"sheet {sheet}: what is hidden counts too, namely row 2"
    assert note in cli("check", school.tables, path).stderr
    school.keep(school.tables, path)
    assert note in school.said.stderr
