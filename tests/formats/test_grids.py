"""The page and the workbook: blocks, marks of change, and what the public may see."""

import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import evott
from evott.formats.exports.grids import Block, in_lanes, share_of
from evott.formats.exports.handout import Span
from tests.formats.looking import PHONE, boxes, names_shown, printed
from tests.formats.school import STUDENTS, closed, places
from tests.support import SHARED, needs_shared, refusal, rows_of

GRIDS = ("whole week", "by room", "by teacher", "by group")
# Each meeting, with the headings of the rows and columns that its block covers on the screen.
COVERED = """events => events.map(event => {
    const table = event.closest('table'), box = event.closest('td').getBoundingClientRect();
    const covered = (selector, from, to) => [...table.querySelectorAll(selector)].filter(th => {
        const edges = th.getBoundingClientRect();
        return Math.min(edges[to], box[to]) - Math.max(edges[from], box[from]) > 2;
    }).map(th => th.textContent);
    return [event.firstChild.textContent, table.rows[0].cells[0].textContent,
        covered('thead th', 'left', 'right'), covered('tbody th', 'top', 'bottom')];
})"""


@given(st.lists(st.tuples(st.integers(0, 8), st.integers(1, 4)), min_size=1, max_size=12))
def test_blocks_never_cover_each_other(meetings):
    spans = {event: Span(first, first + length) for event, (first, length) in enumerate(meetings)}
    bands = [Span(start, start + 2) for start in range(0, 12, 2)]
    blocks = in_lanes((Block(span, [[event]]) for event, span in spans.items()), bands)
    lanes = max(block.lanes for block in blocks)
    cells = [(s, n) for b in blocks for s in range(*b.span) for n in share_of(b, lanes)]
    assert len(cells) == len(set(cells))
    assert all(share_of(block, lanes) for block in blocks)
    assert {event: block.span for block in blocks for (event,) in block.classes} == spans


def test_the_page_shows_a_meeting_as_one_block_over_its_periods(school, open_page):
    page = open_page(school.export(school.run, "html"))
    shown = page.locator(".event").evaluate_all(COVERED)
    found = [(name, day, times[0][:5], times[-1][6:]) for name, _, (day,), times in shown]
    assert sorted(found) == sorted((p[0], *p[2:5]) for p in places(school.table))
    texts = " | ".join(page.locator(".event").all_inner_texts())
    for text in ("section 2", "Year 1 · odd weeks", "weeks 1-2, 5", "online · T1"):
        assert text in texts
    page.fill("#search", "s-103")
    assert names_shown(page) == ["Optics", "Optics", "Practical"]
    assert "section 2" in page.inner_text("main")
    assert "section 1" not in page.inner_text("main")


def test_the_workbook_shows_a_meeting_as_one_block_over_its_periods(school):
    book = openpyxl.load_workbook(school.export(school.run, "xlsx"))
    assert book.sheetnames[1:] == [*GRIDS, "sections", "room use", "teacher load"]
    sheet, found = book["whole week"], []
    days = {c: cell.value for cell, rows, columns in boxes(sheet) if 1 in rows for c in columns}
    for cell, rows, columns in boxes(sheet):
        if 1 not in (rows[0], columns[0]):
            (day,), times = {days[c] for c in columns}, [sheet.cell(r, 1).value for r in rows]
            found.append((day, times[0][:5], times[-1][6:], cell.value))
    assert ("Tue", "10:00", "12:00", "Optics (Hall)") in found
    assert ("Wed", "10:00", "11:00", "Singing (Hall)\nYear 1, even weeks") in found
    assert ("Wed", "12:00", "13:00", "Ethics (online)\nweeks 1-2, 5") in found
    assert ("Wed", "09:00", "11:00", "Practical (Lab)\nsection 2") in found
    assert len(found) == 9


def test_a_long_name_is_not_clipped(school):
    """No letter of the default font is narrower than half a digit, or lower than 14 points."""
    name = " ".join(["Advanced Measurement and Instrumentation"] * 4)
    tables = school.changed(("Optics", name))
    book = openpyxl.load_workbook(school.export(school.keep(tables, school.run), "xlsx"))
    for title in ("timetable", "changes", "whole week", "by room", "by teacher"):
        sheet = book[title]
        held = [box for box in boxes(sheet) if name in str(box[0].value)]
        assert held
        for cell, rows, columns in held:
            letters = [sheet.cell(1, column).coordinate[:-1] for column in columns]
            width = sum(sheet.column_dimensions[letter].width for letter in letters)
            height = sum(sheet.row_dimensions[row].height for row in rows)
            assert cell.alignment.wrap_text
            assert height // 14 * width >= len(cell.value)


def test_the_page_and_the_workbook_mark_the_changes(school, open_page):
    tables = school.changed(("Singing,T5,Year 1,1,,even,,\n", ""), **closed("T4", "Wed 09:00"))
    run = school.keep(tables, school.run)
    page = open_page(school.export(run, "html"))
    assert names_shown(page, ".changed") == ["Drawing"]
    assert "Moved from Wed 09:00" in page.inner_text(".changed")
    assert "1 meeting moved and 1 removed" in page.inner_text("#changes")
    page.fill("#search", "year 1")
    assert page.inner_text(".note") == "Removed: Singing, Wed 10:00-11:00 in Hall (20 students)"

    book = openpyxl.load_workbook(school.export(run, "xlsx"))
    listed = [(kind, event, before, n) for kind, event, before, _, n in book["changes"].values]
    assert listed[1:] == [
        ("Moved", "Drawing", "Wed 09:00-11:00 in Hall", 20),
        ("Removed", "Singing", "Wed 10:00-11:00 in Hall", 20),
    ]
    marked = [row[0].value for row in book["timetable"] if row[0].fill.fgColor.rgb == "00FFE9A8"]
    assert marked == ["Drawing"]
    assert any("Moved from Wed 09:00" in cell.value for cell, *_ in boxes(book["by group"]))


@pytest.mark.parametrize("kind", ["html", "xlsx", "ics"])
def test_no_students_name_is_in_what_the_public_sees(school, kind):
    """Nor that of one who has left, or has changed section, since the earlier timetable."""
    tables = school.changed(("s-104", "s-105"), ("s-101,Ethics\n", ""), ("1,2,,2,", "1,2,,1,"))
    run = school.keep(tables, school.run)
    assert "Other section" in school.said.stdout

    def content(*flags):
        out = school.export(run, kind, *flags)
        if kind == "xlsx":
            with zipfile.ZipFile(out) as book:
                return b"".join(map(book.read, book.namelist())).decode()
        files = [path for path in (out, *out.rglob("*")) if path.is_file()]
        return "".join(path.read_text() for path in files)

    assert "s-102" in content()
    public = content("--without-students")
    assert not [name for name in (*STUDENTS, "s-105") if name in public]
    assert all(name in public for name in ("Year 1", "T3", "Lab", "Practical"))


def test_the_public_page_is_the_same_whoever_is_enrolled(school):
    pages = []
    for student in ("s-101", "s-103"):
        tables = school.changed(("s-101,Ethics", f"{student},Ethics"))
        run = school.keep(tables, school.run)
        text = school.export(run, "html", "--without-students").read_text()
        pages.append(text.replace(f"Timetable: {tables.name}", ""))
    assert pages[0] == pages[1]


@pytest.mark.parametrize("screen", [{"width": 1280, "height": 800}, PHONE], ids=["wide", "phone"])
def test_a_reader_ticks_events_to_see_their_week(school, open_page, screen):
    page = open_page(school.export(school.run, "html", "--without-students"))
    page.set_viewport_size(screen)
    assert "Students" not in page.inner_text("#kind")
    page.get_by_label("Logic").check()
    page.fill("#narrow", "pract")
    assert page.locator("#ticks label:visible").count() == 2
    page.get_by_label("Practical (section 2)").check()
    for _ in ("now", "from a bookmark"):
        assert page.inner_text("h2") == "My week"
        assert names_shown(page) == ["Logic", "Logic", "Practical"]
        assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"]
        page.reload()
    assert page.locator("main table").count() == (screen != PHONE)
    assert page.locator("#ticks").is_visible() == (screen != PHONE)
    if screen == PHONE:
        page.click("#ticking summary")
    page.click("#untick")
    assert page.inner_text("h2") == "Whole week"


def test_options_that_do_not_fit_the_format_are_named(school):
    flags = ("--out", school.path(), "--without-students")
    assert "leave nothing" in refusal("export", school.run, "--format", "sections", *flags)
    school.export(school.run, "html", "--holiday", "2027-05-06")
    assert "--holiday is not used" in school.said.stderr


def test_a_crowded_week_is_shown_by_day_and_room(school, open_page):
    online = "".join(f"Forum {n},,,1,2,,,online,Mon 11:00\n" for n in range(4))
    tables = school.changed(("max_size,rooms\n", f"max_size,rooms,pin\n{online}"))
    run = school.keep(tables, school.run)
    expected = sorted((p[0], *p[2:5], p[5] or "online") for p in places(school.export(run, "csv")))
    shown = open_page(school.export(run, "html")).locator(".event").evaluate_all(COVERED)
    found = [(name, day, times[0][:5], times[-1][6:], room) for name, day, times, (room,) in shown]
    assert sorted(found) == expected

    sheet = openpyxl.load_workbook(school.export(run, "xlsx"))["whole week"]
    found = []
    for cell, _, columns in boxes(sheet):
        if cell.column == 1 and cell.font.bold:
            day = cell.value
        elif cell.column == 1:
            room = cell.value
        elif not cell.font.bold:
            hours = (f"{column + 7:02}:00" for column in (columns.start, columns.stop))
            found.append((cell.value.split("\n")[0], day, *hours, room))
    assert sorted(found) == expected


@needs_shared
def test_a_real_college_fits_the_screen_and_the_paper(school, open_page):
    table = SHARED / "samples/to-beat/haverford.csv"
    page = open_page(school.export(school.keep(SHARED / "samples/haverford", table), "html"))
    assert names_shown(page) == sorted(row["event"] for row in rows_of(table))
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert not page.evaluate(
        "[...document.querySelectorAll('th, .event')].some(e => e.scrollWidth > e.clientWidth + 1)"
    )
    page.set_viewport_size(PHONE)
    page.fill("#search", "S0002")
    (sheet,) = printed(page)
    assert "21:30" in sheet  # the grid, although the screen has a list


def test_the_reports_plot_fills_each_period_and_gives_an_online_meeting_no_room(school):
    figure = evott.analysis.plot_timetable(evott.analysis.load(school.run))
    hall, lab = ~figure.axes[0].images[0].get_array().mask
    assert hall.nonzero()[0].tolist() == [0, 1, 4, 5, 6, 8, 9]
    assert lab.nonzero()[0].tolist() == [2, 3, 8, 9]
