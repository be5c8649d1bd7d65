import csv
from collections import Counter, defaultdict
from datetime import UTC, date, time

import openpyxl
import pytest
import vobject

import evott
from tests.support import (
    SAMPLE,
    SHARED,
    cli,
    cli_json,
    needs_shared,
    refusal,
    rows_of,
    write_tables,
)

ODD_NAMES = ["=1+1", "<b>x</b></script><script>alert(1)</script>", "../x", "two\nlines", "a;b\\c"]


def solved(instance, run):
    assert evott.solve(evott.read(instance), generations=40, seed=1, out=run).feasible
    return run


def exported(run, kind, *flags):
    out = run.parent / f"{len(list(run.parent.iterdir()))}.{kind}"
    cli("export", run, "--format", kind, "--out", out, *flags)
    return out


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return solved(SAMPLE, tmp_path_factory.mktemp("sample") / "run")


@pytest.fixture(scope="module")
def odd_run(tmp_path_factory):
    folder = write_tables(
        tmp_path_factory.mktemp("odd") / "faculty",
        enrolments=[("student", "event"), *((name, name) for name in ODD_NAMES)],
        rooms=[("room", "capacity"), *((name, 5) for name in ODD_NAMES)],
    )
    return solved(folder, folder.parent / "run")


@pytest.mark.parametrize(
    "faculty", [SAMPLE, pytest.param(SHARED / "samples/faculty", marks=needs_shared)]
)
def test_the_exported_table_alone_shows_every_rule_kept(tmp_path, faculty):
    run = solved(faculty, tmp_path / "run")
    week = [f"{row['day']} {row['start']}" for row in rows_of(faculty / "week.csv")]
    rooms = {row["room"]: row for row in rows_of(faculty / "rooms.csv")}
    held, students, bookings = defaultdict(list), defaultdict(set), Counter()
    for row in rows_of(exported(run, "csv")):
        held[row["event"]].append({**row, "time": f"{row['day']} {row['start']}"})
    for row in rows_of(faculty / "enrolments.csv"):
        students[row["event"]].add(row["student"])

    for event in rows_of(faculty / "events.csv"):
        meetings, attending = held[event["event"]], students[event["event"]]
        assert (
            len(meetings) == len({meeting["day"] for meeting in meetings}) == int(event["meetings"])
        )
        for meeting in meetings:
            room, when = rooms[meeting["room"]], meeting["time"]
            assert not {meeting["day"], when} & set(event["unavailable"].split(";"))
            assert event["pin"] in ("", when)
            assert event["pin_room"] in ("", meeting["room"])
            assert all(
                week.index(other["time"]) < week.index(when) for other in held[event["after"]]
            )
            assert len(attending) <= int(room["capacity"])
            assert event["features"] in ("", *room["features"].split(";"))
            bookings.update((who, when) for who in (*attending, event["teacher"], room["room"]))
    assert set(bookings.values()) == {1}
    assert evott.replay(run).identical


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_goes_back_into_check(run, odd_run, kind):
    for instance, folder in ((SAMPLE, run), (odd_run.parent / "faculty", odd_run)):
        assert cli_json("check", instance, exported(folder, kind)) == cli_json(
            "check", instance, folder / "best.sln"
        )


def test_an_edit_by_hand_is_judged(run, tmp_path):
    first, second, _, *rest = rows = rows_of(exported(run, "csv"))
    second.update(
        day=first["day"].upper(), start=first["start"].replace(":", "."), room=first["room"]
    )
    with open(tmp_path / "edited.csv", "w", newline="", encoding="utf-16") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=";")
        writer.writeheader()
        writer.writerows([*rest, second, first])
    found = cli_json("check", SAMPLE, tmp_path / "edited.csv", status=1)
    assert (found["hard"]["room_clash"], found["unplaced"]) == (1, 1)


def test_no_name_becomes_a_formula(odd_run):
    assert {row["event"] for row in rows_of(exported(odd_run, "csv"))} == {"'=1+1", *ODD_NAMES[1:]}
    book = openpyxl.load_workbook(exported(odd_run, "xlsx"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    assert set(ODD_NAMES) <= {cell.value for cell in cells}


def test_the_page_finds_students_teachers_and_rooms(run, open_page):
    page, rows = open_page(exported(run, "html")), rows_of(exported(run, "csv"))
    assert page.locator(".event").count() == len(rows)
    attended = {
        row["event"] for row in rows_of(SAMPLE / "enrolments.csv") if row["student"] == "00017"
    }
    for query, heading, belongs in (
        ("00017", "Student 00017", lambda row: row["event"] in attended),
        ("t02", "Teacher T02", lambda row: row["teacher"] == "T02"),
        ("1.10", "Room 1.10", lambda row: row["room"] == "1.10"),
    ):
        page.fill("#search", query)
        assert page.locator("h2").all_inner_texts() == [heading]
        shown = page.locator(".event").evaluate_all(
            """events => events.map(e => [e.firstChild.textContent,
                e.closest('table').rows[0].cells[e.parentNode.cellIndex].textContent,
                e.closest('tr').cells[0].textContent.slice(0, 5)])"""
        )
        assert sorted(shown) == sorted(
            [r["event"], r["day"], r["start"]] for r in rows if belongs(r)
        )
    page.emulate_media(media="print")
    assert not page.locator("#search").is_visible()


def test_no_name_becomes_markup(odd_run, open_page):
    page = open_page(exported(odd_run, "html"))
    shown = page.locator(".event").evaluate_all("all => all.map(e => e.firstChild.textContent)")
    assert sorted(shown) == sorted(ODD_NAMES)
    assert page.locator("b").count() == 0


def test_calendars_keep_local_times_across_daylight_saving(run):
    """The term starts on a Wednesday, and the clocks go forward on 28 March 2027."""
    folder = exported(
        run, "ics", "--first-day", "2027-03-17", "--weeks", 4, "--timezone", "Europe/Berlin"
    )
    calendar = vobject.readOne((folder / "teachers/T02.ics").read_text("utf-8"))
    found = []
    for event in calendar.vevent_list:
        starts = list(event.getrruleset())
        assert len(starts) == 4
        assert date(2027, 3, 17) <= starts[0].date() < date(2027, 3, 24)
        assert starts[0].astimezone(UTC).hour - starts[-1].astimezone(UTC).hour == 1
        ((day, clock),) = {(f"{start:%a}", start.time()) for start in starts}
        found.append((event.summary.value, event.location.value, day, clock))
    rows = [row for row in rows_of(exported(run, "csv")) if row["teacher"] == "T02"]
    assert sorted(found) == sorted(
        (r["event"], r["room"], r["day"], time.fromisoformat(r["start"])) for r in rows
    )


def test_no_name_becomes_a_path(odd_run):
    folder = exported(odd_run, "ics", "--timezone", "UTC")
    calendars = list(odd_run.parent.rglob("*.ics"))
    assert {path.parent for path in calendars if path.is_file()} <= {
        folder / "students",
        folder / "rooms",
    }
    summaries = [
        vobject.readOne(path.read_text("utf-8")).vevent.summary.value
        for path in folder.glob("students/*")
    ]
    assert sorted(summaries) == sorted(ODD_NAMES)


def test_bad_options_are_refused(run):
    assert "'Europe/Berlin'" in refusal(
        "export", run, "--format=ics", "--out", run / "c", "--timezone=Europe/Berln"
    )
    assert "belongs to the run" in refusal("export", run, "--format=csv", "--out", run / "log.csv")
    assert "is not empty" in refusal("export", run, "--format=ics", "--out", run.parent)
