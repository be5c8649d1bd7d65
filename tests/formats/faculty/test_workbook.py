import csv
import re
import shutil
import zipfile
from datetime import date, time

import openpyxl
import pytest

import evott
from evott.formats.faculty.layouts import LAYOUTS
from evott.formats.faculty.spellings import TABLES
from evott.formats.spreadsheets.files.number_formats import formatted
from evott.formats.stored_problem import problem_digest
from evott.model.costs import COSTS
from tests.support import ROOT, SAMPLE, cli, cli_json, refusal


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    for path in SAMPLE.glob("*.csv"):
        sheet = book.create_sheet(path.stem.title())
        for row in csv.reader(path.read_text("utf-8").splitlines()):
            sheet.append(row)
    return book


def saved(book, tmp_path):
    book.save(tmp_path / "faculty.xlsx")
    return tmp_path / "faculty.xlsx"


def test_typed_cells_read_as_the_spreadsheet_shows_them(book, tmp_path):
    for (cell,) in book["Enrolments"].iter_rows(min_row=2, max_col=1):
        cell.value, cell.number_format = int(cell.value), "00000"
    for name, seats in book["Rooms"].iter_rows(min_row=2, max_col=2):
        seats.value = float(seats.value)
        if name.value == "1.10":
            name.value, name.number_format = 1.1, "0.00"
    for row in book["Week"].iter_rows(min_row=2, min_col=2):
        for cell in row:
            cell.value = time.fromisoformat(cell.value)
    book["Week"].merge_cells("A2:A4")
    book["Rooms"].insert_rows(1, 2)
    book["Rooms"]["A1"], book["Rooms"]["H5"] = "Our rooms", "a note"
    problem, clean = evott.read(saved(book, tmp_path)), evott.read(SAMPLE)
    assert (problem_digest(problem), problem.names, problem.week) == (
        problem_digest(clean),
        clean.names,
        clean.week,
    )


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("#N/A", "the error #N/A"),
        ("=A1", "a formula that was never calculated"),
        (date(2027, 10, 1), "the date 2027-10-01"),
    ],
)
def test_a_cell_without_a_value_is_a_fault_not_an_empty_cell(book, tmp_path, value, cause):
    book["Events"]["C3"] = value
    assert f"sheet Events, row 3, column teacher: {cause}" in refusal(
        "solve", saved(book, tmp_path)
    )


def test_a_workbook_that_unpacks_to_a_huge_size_is_refused(book, tmp_path):
    path = saved(book, tmp_path)
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/filler.xml", "w") as filler,
    ):
        for _ in range(201):
            filler.write(bytes(1 << 20))
    assert "unpacks to more than the limit of 200 MB" in refusal("solve", path)


def test_another_kind_of_file_is_refused(tmp_path):
    (tmp_path / "faculty.xlsx").write_text("student,event")
    assert "faculty.xlsx: cannot be read as .xlsx" in refusal("solve", tmp_path / "faculty.xlsx")


def test_the_template_solves_as_it_is_and_is_never_overwritten(tmp_path):
    path = tmp_path / "start.xlsx"
    cli("template", "--out", path)
    assert cli_json("solve", path, "--generations", 10, "--out", tmp_path / "run")["feasible"]
    assert "exists already" in refusal("template", "--out", path)


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_is_loaded(book, tmp_path):
    book["Rooms"]["XFD1048576"] = "x"
    assert "spans 1,048,576 rows and 16,384 columns" in refusal("solve", saved(book, tmp_path))


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (17, '"S"00000', "S00017"),
        (17, r"\P\-000;0", "P-017"),
        (123456, "00-000", "123-456"),
        (17, '[Blue]"R "General', "R 17"),
        (17, '[<10]"A"0;[<100]"B"0;"C"0', "B17"),
        (1.1, '"A"0.00', "A1.10"),
        (1.125, "0.0", "1.125"),
        (1.5, "0", "1.5"),
        (1200, "#,##0_);(#,##0)", "1200"),
        (2, "0.##", "2"),
        ("17", '"S"@', "S17"),
    ],
)
def test_number_formats_keep_names_apart(value, code, shown):
    assert formatted(value, code) == shown


def test_a_count_is_read_whatever_its_format_adds(book, tmp_path):
    book["Rooms"]["B2"].value, book["Rooms"]["B2"].number_format = 1200, '#,##0" seats"'
    assert evott.read(saved(book, tmp_path)).seats[0] == 1200


@pytest.mark.parametrize(
    ("cell", "is_stale", "teacher"),
    [
        ('<c r="C3" t="str"><f>A1</f></c>', False, None),
        ('<c r="C3">\n <f>A1</f>\n <v/>\n</c>', False, None),
        ('<c><f t="shared" si="0"/></c>', False, None),
        ('<c r="C3"><f>A1</f><v>0</v></c>', True, None),
        ('<c r="C3" t="str"><f>A1</f><v></v></c>', True, None),
        ('<c r="C3" t="str"><f>A1</f><v></v></c>', False, []),
        ('<c r="C3" t="str">\n <f>A1</f>\n <v>T9</v></c>', False, ["T9"]),
    ],
)
def test_a_formula_needs_a_stored_value(book, tmp_path, cell, is_stale, teacher):
    """A stale workbook asks to be calculated on loading, so its 0 or nothing is no result."""
    book["Events"]["B3"], book["Events"]["C3"] = "projector", "=A1"
    book.calculation.fullCalcOnLoad = is_stale
    path = tmp_path / "changed.xlsx"
    with zipfile.ZipFile(saved(book, tmp_path)) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub('<c r="C3"><f>.*?</c>', cell, old.read(name).decode()))
    if teacher is None:
        assert "row 3, column teacher: a formula that was never" in refusal("solve", path)
    else:
        problem = evott.read(path)
        its_own = problem.teaching[problem.teaching[:, 0] == 2, 1]
        assert [problem.names.teachers[number] for number in its_own] == teacher


def test_sheets_go_by_their_usual_names_and_an_unused_one_is_named(book, tmp_path):
    book["Events"].title = "Modules"
    book.create_sheet("Budget").append(["item", "sum"])
    with pytest.warns(UserWarning) as notes:
        assert evott.read(saved(book, tmp_path)).n_teachers == 8
    assert "sheet 'Budget' is not used" in str(notes[0].message)
    assert "sheet Modules: it is read as `events`" in str(notes[1].message)
    assert len(notes) == 3  # and how to settle it; the empty sheet is not worth a word


def test_the_template_explains_every_table_column_and_cost(tmp_path):
    cli("template", "--out", tmp_path / "start.xlsx")
    book = openpyxl.load_workbook(tmp_path / "start.xlsx")
    assert set(book.sheetnames) == {*TABLES, "help"}
    assert book.sheetnames[-4:] == ["help", "patterns", "relations", "travel"]
    for name in TABLES:
        noted = {cell.value for cell in book[name][1] if cell.comment.text}
        unnoted = set(LAYOUTS[name].columns) - noted - set(LAYOUTS[name].auxiliary)
        assert unnoted <= {"available", "section", "examples"}
    assert [row[1] for row in book["help"].values if row[0] == "a cost" and row[2]] == list(COSTS)
    problem = evott.read(tmp_path / "start.xlsx", strict=True)
    assert {"gaps", "no_lunch", "long_day", "room_change"} < {rule.cost for rule in problem.costs}


def hide_rows(sheet):
    sheet.row_dimensions[3].hidden = sheet.row_dimensions[4].hidden = True


@pytest.mark.parametrize(
    ("hide", "what"),
    [
        (hide_rows, "rows 3 and 4"),
        (lambda sheet: sheet.column_dimensions.group("B", "C", hidden=True), "columns B and C"),
        (lambda sheet: setattr(sheet, "sheet_state", "hidden"), "the sheet"),
        (lambda sheet: setattr(sheet, "sheet_state", "veryHidden"), "the sheet"),
    ],
)
def test_what_is_hidden_is_read_with_a_note_and_under_strict_a_fault(book, tmp_path, hide, what):
    hide(book["Events"])
    path, said = saved(book, tmp_path), f"sheet Events: what is hidden counts too, namely {what}."
    with pytest.warns(UserWarning, match=said):
        assert problem_digest(evott.read(path)) == problem_digest(evott.read(SAMPLE))
    assert said in refusal("solve", path, "--strict")


@pytest.mark.filterwarnings("error")
def test_the_empty_rest_of_a_sheet_may_be_hidden(book, tmp_path):
    book["Rooms"].column_dimensions.group("H", "XFD", hidden=True)
    book["Rooms"].row_dimensions[90].hidden = True
    book["Sheet"].sheet_state = "hidden"
    assert evott.read(saved(book, tmp_path), strict=True).n_rooms == evott.read(SAMPLE).n_rooms


@pytest.mark.parametrize(("name", "student"), [("faculty.ods", "00017"), ("faculty.xls", "17")])
@pytest.mark.filterwarnings("ignore:.*what is hidden")
def test_other_kinds_of_workbook_are_read_whatever_their_ending(tmp_path, name, student):
    shutil.copy(ROOT / "tests/cases" / name, tmp_path / "faculty.xlsx")
    for path in (ROOT / "tests/cases" / name, tmp_path / "faculty.xlsx"):
        problem = evott.read(path)
        assert (problem.names.rooms, problem.seats.tolist()) == (("1.10", "Hall"), [30, 100])
        assert problem.names.students == (student, "S2")
        assert [f"{end:%H:%M}" for _, end in problem.week.times] == ["10:30", "15:00"]


def test_a_hidden_row_of_an_ods_is_named_and_a_vast_sheet_refused(tmp_path):
    document = ROOT / "tests/cases/faculty.ods"
    assert "namely row 3" in refusal("solve", document, "--strict")
    with zipfile.ZipFile(document) as old, zipfile.ZipFile(tmp_path / "vast.ods", "w") as new:
        for name in old.namelist():
            filled = (
                b'repeated="1024" office:value-type="float" office:value="1"/></table:table-row>'
            )
            new.writestr(
                name, old.read(name).replace(b'repeated="1024"/></table:table-row>', filled)
            )
    assert "spans 1,048,003 rows" in refusal("solve", tmp_path / "vast.ods")


def test_a_web_page_that_is_called_xls_is_refused_with_advice(tmp_path):
    (tmp_path / "export.xls").write_text("<html><table></table></html>")
    assert "open it in a spreadsheet, and save it" in refusal("solve", tmp_path / "export.xls")
