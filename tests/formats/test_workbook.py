import csv
import zipfile
from datetime import date, time

import openpyxl
import pytest

import evott
from evott.formats.stored_problem import problem_digest
from tests.support import SAMPLE, cli, cli_json, refusal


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
