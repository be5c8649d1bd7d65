"""The page as its readers use it: bookmarks, searches, print, and news of changes."""

from datetime import date
from urllib.parse import urlencode, urlsplit

import openpyxl
import pytest

import evott
from evott.formats.exports.handout import Handout
from evott.formats.exports.page import write_page
from tests.formats.looking import PHONE, boxes, names_shown, printed, texts
from tests.formats.school import closed
from tests.support import ROOT, cli_json, write_tables

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")
TEACHERS = ("Doe, Jane", "O\N{RIGHT SINGLE QUOTATION MARK}Brien", "Søren", "Müller-Groß", "李明")


def bookmark(*labels):
    return "#" + urlencode([("event", label) for label in labels])


def sheet_text(path, title):
    return "\n".join(str(cell.value) for cell, *_ in boxes(openpyxl.load_workbook(path)[title]))


@pytest.fixture(scope="module")
def reshaped(school):
    """The public page with Logic split, Practical joined, Optics respelt and Ethics dropped."""
    tables = school.changed(
        ("Logic,T1,Year 1,2,,,,", "Logic,T1,Year 1,1,,,10,"),
        ("Practical,T3,,1,2,,2,", "Practical,T3,,1,2,,,"),
        ("Optics", "OPTICS"),
        ("Ethics,T1,,1,,1-2; 5,,online\n", ""),
        ("s-101,Ethics\n", ""),
    )
    return school.export(school.keep(tables, school.run), "html", "--without-students")


@pytest.fixture(scope="module")
def directory(tmp_path_factory):
    """A page with 47 rooms, and names that are hard to type."""
    folder = tmp_path_factory.mktemp("directory")
    events = [(f"CHEM {547 + n}", name, 5, f"Knots {n}") for n, name in enumerate(TEACHERS)]
    tables = write_tables(
        folder / "in",
        events=[("event", "teacher", "size", "title"), *events],
        teachers=[("teacher",), *zip(TEACHERS)],
        rooms=[("room", "capacity"), *((f"R{number}", 9) for number in range(1, 48))],
    )
    timetable = evott.Timetable(range(len(events)), [0] * len(events))
    write_page(folder / "page.html", Handout(evott.read(tables), timetable))
    return folder / "page.html"


@pytest.fixture(scope="module")
def moved(school):
    """A run in which Drawing has moved, and the tables that made it."""
    tables = school.changed(**closed("T4", "Wed 09:00"))
    return school.keep(tables, school.run), tables


BOOKMARKS = [
    ("Logic", ["Logic", "Logic"], "Logic now has sections. All 2 are shown"),
    ("Logic (section 3)", ["Logic", "Logic"], "Logic has no section 3 now"),
    ("Practical (section 2)", ["Practical"], "Practical no longer has sections"),
    ("Optics", ["OPTICS", "OPTICS"], "My week"),
    ("Ethics", [], "No longer in the timetable: Ethics."),
]


def test_a_bookmark_follows_an_event_that_is_split_joined_or_respelt(school, reshaped, open_page):
    earlier = open_page(school.export(school.run, "html", "--without-students"))
    earlier.get_by_label("Practical (section 2)").check()
    assert f"#{urlsplit(earlier.url).fragment}" == bookmark("Practical (section 2)")
    page = open_page(reshaped)
    for label, names, words in BOOKMARKS:
        page.goto(reshaped.as_uri() + bookmark(label))
        page.reload()
        assert names_shown(page) == names
        assert words in page.inner_text("main")
        assert ("No longer in" in page.inner_text("body")) == (not names)


def test_bookmarks_and_searches_work_in_firefox(reshaped, firefox):
    def shown(selector):
        return [found.text for found in firefox.find_elements("css selector", selector)]

    for label, names, words in BOOKMARKS:
        firefox.navigate(reshaped.as_uri() + bookmark(label))
        firefox.refresh()
        assert [text.split("\n")[0] for text in shown(".event")] == names
        assert words in shown("main")[0]
    firefox.find_element("id", "search").send_keys("year1")
    firefox.refresh()
    assert shown("h2") == ["Group Year 1"]


def test_print_keeps_the_warnings(reshaped, directory, open_page):
    (sheet,) = printed(open_page(reshaped, bookmark("Logic", "Ethics")))
    for words in ("Logic now has sections", "No longer in the timetable", "Latest changes"):
        assert words in sheet
    assert "Bookmark this page" not in sheet
    sheets = printed(open_page(directory, "#kind=room"))
    assert len(sheets) == 30
    assert "The first 30 of 47" in sheets[0]
    assert all("Timetable: in" in sheet and "Issued" in sheet for sheet in sheets)


def test_a_years_week_has_the_sections_of_its_parts(school, open_page):
    run = school.path()
    evott.solve(evott.read(ROOT / "instances/science"), generations=2, seed=1, out=run)
    page = open_page(school.export(run, "html"), "#search=Year+1")
    expected = {"Calculus": 3, "Calculus tutorial": 2, "Chemistry lab": 4, "General Chemistry": 2}
    assert names_shown(page) == [name for name, count in expected.items() for _ in range(count)]
    remark = "Further classes are in the weeks of Biology 1 and Physics 1."
    assert remark in page.inner_text(".remark")
    years_grid = sheet_text(school.export(run, "xlsx"), "by group").split(remark)[0]
    assert years_grid.count("Chemistry lab") == 4


def test_a_teacher_or_a_room_that_loses_a_class_is_told(school, open_page):
    tables = school.changed(("Drawing,T4", "Drawing,T6"), ("Lab,4", "Studio,4"))
    run = school.keep(tables, school.run)
    page = open_page(school.export(run, "html"), "#search=T4")
    assert "Drawing, from Wed 09:00-11:00 in Hall, with T4 to" in page.inner_text(".note")
    page.fill("#search", "Lab")
    assert [note.count("in Lab to") for note in texts(page, ".note")] == [1, 1]
    for unharmed in ("T3", "T6", "Hall"):
        page.fill("#search", unharmed)
        assert names_shown(page)
        assert texts(page, ".note") == []
    assert "with T4 to" in sheet_text(school.export(run, "xlsx"), "by teacher")


def test_a_second_round_of_changes_keeps_the_marks_of_the_first(school, moved, open_page):
    renamed = ("Drawing", "DRAWING"), ("Logic,T1,Year 1,2,,,,\n", "")  # so that numbers shift
    run = school.keep(school.changed(*renamed, **closed("T4", "Wed 09:00")), moved[0])
    page = open_page(school.export(run, "html"))
    assert names_shown(page, ".changed") == ["DRAWING"]
    assert "2 removed" in page.inner_text("#changes summary")
    assert "Before that: 1 meeting moved" in page.text_content("#changes")
    listed = list(openpyxl.load_workbook(school.export(run, "xlsx"))["changes"].values)
    assert [(row[0], row[-1]) for row in listed[1:]] == [("Removed", 2)] * 2 + [("Moved", 1)]
    for rounds, summaries in (("latest", 1), ("none", 0)):
        page.goto(school.export(run, "html", "--changes", rounds).as_uri())
        assert (names_shown(page, ".changed"), page.locator("#changes").count()) == ([], summaries)


def test_a_class_that_comes_back_is_not_said_to_be_removed(school, open_page):
    run = school.keep(school.changed(("Singing,T5,Year 1,1,,even,,\n", "")), school.run)
    page = open_page(school.export(school.keep(school.tables, run), "html"), "#search=Year+1")
    assert (names_shown(page, ".changed"), texts(page, ".note")) == (["Singing"], [])


def test_an_edited_table_is_marked(school, moved, open_page):
    run, tables = moved
    table = school.edited(school.export(run, "csv"), {"event": "Ethics"}, day="Tue")
    page = open_page(school.export(run, "html", "--timetable", table))
    assert names_shown(page, ".changed") == ["Drawing", "Ethics"]
    assert "Moved from Wed 12:00" in page.inner_text("main")
    page.goto(school.export(school.keep(tables, table), "html").as_uri())
    assert names_shown(page, ".changed") == ["Drawing", "Ethics"]
    assert "2 meetings changed" in page.inner_text("#changes summary")


def test_the_page_has_a_date_and_the_title_that_it_is_given(school, open_page):
    title, before = "Physics & <Maths>, spring", date.today()
    page = open_page(school.export(school.run, "html", "--title", title))
    assert page.title() == page.inner_text("h1") == title
    assert before <= date.fromisoformat(page.inner_text("header time")) <= date.today()
    assert sheet_text(school.export(school.run, "xlsx", "--title", title), "whole week").startswith(
        title
    )
    school.export(school.run, "csv", "--title", title)
    assert "--title is not used" in school.said.stderr


def test_a_name_is_found_as_people_type_it(directory, open_page):
    page = open_page(directory)
    typed = ("Jane Doe", "O'Brien", "Soren", "muller gross", "李")
    for query, heading in (
        *((query, f"Teacher {name}") for query, name in zip(typed, TEACHERS, strict=True)),
        ("j. doe", "Teacher Doe, Jane"),
        ("CHEM547", "Event CHEM 547"),
        ("547 knots", "Event CHEM 547"),
    ):
        page.fill("#search", query)
        assert texts(page, "h2") == [heading]
    for query in ("Jane Brien", "-"):
        page.fill("#search", query)
        assert len(texts(page, "h2")) == (query == "-")
    page.fill("#narrow", "jane doe")
    assert texts(page, "#ticks label:visible") == ["CHEM 547  Knots 0 · Doe, Jane"]


def test_a_whole_name_is_shown_alone_and_a_search_can_be_bookmarked(directory, open_page):
    page = open_page(directory)
    page.fill("#search", "r1")
    page = open_page(directory, f"#{urlsplit(page.url).fragment}")
    assert (texts(page, "h2"), len(printed(page))) == (["Room R1"], 1)
    assert "10 more" in page.inner_text("#status")
    page.click("#all")
    page.reload()
    assert len(texts(page, "h2")) == 11
    page.get_by_role("link", name="Room R12").click()
    page.wait_for_function("() => document.querySelectorAll('h2').length === 1")
    assert (texts(page, "h2"), page.input_value("#search")) == (["Room R12"], "R12")


def test_my_week_has_only_the_notes_of_my_sections(school, open_page):
    twice = school.keep(school.changed(("T3,,1,2,,2,", "T3,,2,1,,2,")), school.run)
    path = school.export(school.keep(school.tables, twice), "html", "--without-students")
    page = open_page(path, "#search=Practical")
    assert len(texts(page, ".note")) >= 2
    (note,) = texts(open_page(path, bookmark("Practical (section 2)")), ".note")
    assert note.startswith("Removed: Practical (section 2)")


def test_my_week_says_which_classes_overlap(school, open_page):
    """Drawing and Singing are at one time too, but in odd and in even weeks."""
    path, labels = school.export(school.run, "html"), ("Drawing", "Singing", "Logic")
    assert texts(open_page(path, bookmark(*labels), PHONE), ".clash") == []
    page = open_page(path, bookmark("Practical (section 2)", "Singing"), PHONE)
    assert texts(page, ".clash") == ["Practical (section 2) and Singing overlap on Wed."]


def test_on_a_phone_a_bookmark_opens_at_the_week(school, open_page):
    path = school.export(school.run, "html", "--without-students")
    page = open_page(path, bookmark("Logic"), PHONE)
    assert not page.locator("#ticks").is_visible()
    assert page.locator(".event").first.bounding_box()["y"] < PHONE["height"] / 2


def test_the_page_and_the_workbook_give_the_use_and_the_load_that_check_does(school, open_page):
    found = cli_json("check", school.tables, school.table, "--sections", school.sections)
    book = openpyxl.load_workbook(school.export(school.run, "xlsx"))
    for title in ("room use", "teacher load"):
        rows = [tuple(row.values()) for row in found[title.replace(" ", "_")]]
        assert list(book[title].values)[1:] == rows
    page = open_page(school.export(school.run, "html"))
    page.get_by_text("Each room's use").click()
    assert "Lab\t4\t2\t4\t12\t33%\t50%" in texts(page, ".figures tr")
    page.fill("#search", "Lab")
    assert "4 of 12 hours a week, with 50% of the seats" in page.inner_text(".remark")
    page.fill("#search", "T1")
    assert page.inner_text(".remark") == "3 hours a week, in 3 meetings on 3 days."
