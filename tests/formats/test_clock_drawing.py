"""Exports of patterns and of uneven weeks: true times, titles, and cross-listed names."""

import re
from itertools import accumulate, combinations

import openpyxl
import pytest

import evott
from evott.formats.exports.handout import Handout
from evott.formats.exports.page import write_page
from evott.formats.exports.tables import meeting_rows
from evott.formats.exports.workbook import write_workbook
from evott.model.names import Names
from evott.model.week import Pattern, Week
from tests.formats.looking import PHONE, boxes, names_shown, texts
from tests.support import cli, cli_json, write_tables

MWF, TR = 0b10101, 0b01010
CLASSES = {
    "ANTH 200": Pattern(MWF, 9 * 60, 9 * 60 + 50),
    "PEAC 200": Pattern(MWF, 9 * 60, 9 * 60 + 50),
    "MATH 105": Pattern(TR, 8 * 60 + 30, 9 * 60 + 45),
    "CHEM 111": Pattern(0b00010, 9 * 60 + 15, 12 * 60 + 5),
}
# Each meeting's name, day and text, and where its block and each hour begin and end on the screen.
DRAWN = """() => {
    const along = (cell) => {
        const box = cell.getBoundingClientRect();
        return cell.closest('.day') ? [box.left, box.right] : [box.top, box.bottom];
    };
    return [...document.querySelectorAll('.event')].map(event => {
        const cell = event.closest('td'), table = cell.closest('table');
        const heads = [...table.querySelectorAll('th')], left = cell.getBoundingClientRect().left;
        const day = table.matches('.day') ? heads[0] : heads.findLast(
            th => th.scope === 'col' && th.getBoundingClientRect().left < left + 2);
        const hours = heads.filter(th => /^\\d\\d:00$/.test(th.textContent));
        return [event.firstChild.data, day.textContent, cell.innerText, along(cell),
            hours.map(th => [th.textContent, ...along(th)])];
    });
}"""


def on_patterns(copies=0):
    """The first two classes are cross-listed. Copies of the last make the week crowded."""
    classes = CLASSES | {f"CHEM {112 + n}": CLASSES["CHEM 111"] for n in range(copies)}
    week, rooms = Week.of_patterns(classes.values()), range(len(classes) - 1)
    titles = ("Peace", "Peace", "Knots", *[""] * (copies + 1))
    problem = evott.Problem(
        n_events=len(classes),
        n_students=1,
        enrolments=[(1, 0)],
        seats=[9] * len(rooms),
        week=week,
        relations=[("cross_listed", (0, 1))],
        names=Names(tuple(classes), tuple(f"R{n}" for n in rooms), ("s1",), titles=titles),
    )
    slots = [week.slot_of[pattern] for pattern in classes.values()]
    meetings = [
        (name, week.day_names[day], pattern.start, pattern.end)
        for name, pattern in classes.items()
        for day in range(5)
        if pattern.days >> day & 1
    ]
    return Handout(problem, evott.Timetable(slots, [0, *rooms])), meetings


def on_an_uneven_grid(folder):
    week = "day,start,end\nMon,09:00,09:50\nMon,10:00,10:50\nTue,09:00,10:15\nTue,10:30,11:45\n"
    events = "event,size,length\nA,5,2\nB,5,\nC,5,40 min\n"
    tables = write_tables(folder, week=week, events=events, rooms="room,capacity\nR1,9\n")
    meetings = [("A", "Mon", 540, 650), ("B", "Tue", 540, 615), ("C", "Tue", 630, 670)]
    return Handout(evott.read(tables), evott.Timetable([0, 2, 3], [0, 0, 0])), meetings


@pytest.fixture(params=["patterns", "crowded patterns", "uneven grid"])
def week(request, tmp_path):
    if request.param == "uneven grid":
        return on_an_uneven_grid(tmp_path / "in")
    return on_patterns(copies=4 * (request.param != "patterns"))


def assert_by_the_clock(drawn, meetings):
    """Each block says its times, and its edges lie in their order among those of the hours."""
    assert sorted(one[:2] for one in drawn) == sorted(one[:2] for one in meetings)
    for name, day, text, edges, hours in drawn:
        (times,) = (one[2:] for one in meetings if one[:2] == (name, day))
        assert "\N{EN DASH}".join(f"{at // 60:02}:{at % 60:02}" for at in times) in text
        marks = [(60 * (int(hour[:2]) + n), at[n]) for hour, *at in hours for n in (0, 1)]
        assert min(marks)[0] <= times[0] < times[1] <= max(marks)[0]
        marks += zip(times, edges, strict=True)
        for (early, first), (late, second) in combinations(sorted(marks), 2):
            assert abs(second - first) < 1 if early == late else first < second


def test_the_page_draws_meetings_by_the_clock(week, tmp_path, open_page):
    handout, meetings = week
    write_page(tmp_path / "page.html", handout)
    assert_by_the_clock(
        list(map(tuple, open_page(tmp_path / "page.html").evaluate(DRAWN))), meetings
    )


def test_the_workbook_draws_meetings_by_the_clock(week, tmp_path):
    handout, meetings = week
    write_workbook(tmp_path / "book.xlsx", handout)
    sheet = openpyxl.load_workbook(tmp_path / "book.xlsx")["whole week"]
    runs_down, cells = sheet["A1"].value != "Mon", list(boxes(sheet))
    if runs_down:
        sizes = [sheet.row_dimensions[row].height for row in range(1, sheet.max_row + 1)]
    else:
        sizes = [column.width for column in sheet.column_dimensions.values()]
    edges = [0, *accumulate(sizes, initial=0)]

    def along(rows, columns):
        lines = rows if runs_down else columns
        return edges[lines.start], edges[lines.stop]

    def day_of(block):
        days = [cell for cell, *_ in cells if cell.value in handout.week.day_names]
        return [day.value for day in days if day.row < block.row and day.column <= block.column][-1]

    hours = [(cell.value, *along(*lines)) for cell, *lines in cells if cell.value[2:] == ":00"]
    drawn = [
        (name, day_of(cell), cell.value, along(*lines), hours)
        for cell, *lines in cells
        for name in cell.value.split("\n")[0].split(" (")[0].split(" / ")
        if name in handout.names.events
    ]
    assert_by_the_clock(drawn, meetings)


@pytest.mark.parametrize("screen", [None, PHONE], ids=["wide", "phone"])
def test_a_cross_listed_class_is_one_block_under_each_name(tmp_path, open_page, screen):
    write_page(tmp_path / "page.html", on_patterns()[0])
    page = open_page(tmp_path / "page.html", "#search=R0", screen)
    assert names_shown(page) == ["ANTH 200"] * 3 + ["PEAC 200"] * 3
    assert [page.inner_text("main").count(once) for once in ("Peace", "09:50")] == [3, 3]
    for query, name, other in (("s1", "PEAC", "ANTH"), ("anth200", "ANTH", "PEAC")):
        page.fill("#search", query)
        lines = [f"{name} 200", "Peace", f"also {other} 200", "09:00\N{EN DASH}09:50 · R0"]
        assert texts(page, ".event") == ["\n".join(lines)] * 3


def test_the_table_has_titles_true_ends_and_each_name():
    header, *rows = meeting_rows(on_patterns()[0])
    columns = [header.index(name) for name in ("event", "title", "day", "end", "cross_listed")]
    assert [[row[column] for column in columns] for row in rows] == [
        ["ANTH 200", "Peace", "Mon Wed Fri", "09:50", "PEAC 200"],
        ["PEAC 200", "Peace", "Mon Wed Fri", "09:50", "ANTH 200"],
        ["MATH 105", "Knots", "Tue Thu", "09:45", ""],
        ["CHEM 111", "", "Tue", "12:05", ""],
    ]


@pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")
def test_an_edit_of_a_registrys_timetable_reaches_every_export(tmp_path, open_page):
    export = """event,title,size,days,start,end,room
ANTH 200,Peace,4,MWF,09:00,09:50,R1
PEAC 200,Peace,3,MWF,09:00,09:50,R1
MATH 105,Knots,7,MWF,10:00,10:50,R1
CHEM 111,Lab,5,T,13:00,15:45,
"""
    source, run = write_tables(tmp_path, export=export) / "export.csv", tmp_path / "run"
    cli("solve", source, "--keep", source, "--generations", 1, "--out", run)
    cli("export", run, "--format", "csv", "--out", table := tmp_path / "edited.csv")
    swapped = {"09:00,09:50": "10:00,10:50", "10:00,10:50": "09:00,09:50"}
    table.write_text(re.sub("|".join(swapped), lambda old: swapped[old[0]], table.read_text()))
    assert cli_json("check", source, table)["feasible"]
    for kind in ("html", "xlsx"):
        cli(
            "export", run, "--timetable", table, "--format", kind, "--out", tmp_path / f"out.{kind}"
        )
    page = open_page(tmp_path / "out.html")
    assert set(names_shown(page, ".changed")) == {"ANTH 200", "PEAC 200", "MATH 105"}
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["whole week"]
    cells = "\n".join(cell.value for cell, *_ in boxes(sheet))
    for text in (page.inner_text("main"), cells):
        for words in ("Knots", "Moved from Mon Wed Fri 10:00", "15:45", "no room"):
            assert words in text
        assert "online" not in text
