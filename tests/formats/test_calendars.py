"""Calendars, read back with vobject and dateutil, which share no code with what writes them."""

import io
import shutil
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
import vobject
from dateutil.tz import tzical

from evott.formats.exports.calendars.term import Term
from evott.formats.exports.calendars.time_zones import zone_block
from tests.formats.school import SECTIONS, closed, places
from tests.support import ROOT, SAMPLE, refusal

STORED = ROOT / "tests/stored/format-1"
OLD_RUN = STORED / "batch/college/relink/seed-1"
OLD_TERM = ("--first-day", "2027-03-15", "--weeks", 4, "--timezone", "Europe/Berlin")
HOLDERS = ("groups/Year 1", "teachers/T1", "rooms/Hall", "rooms/Lab", "students/s-101")


def entries(folder, holder):
    calendar = vobject.readOne((folder / f"{holder}.ics").read_text("utf-8"))
    found = calendar.contents.get("vevent", [])
    assert len({entry.uid.value for entry in found}) == len(found)
    return found


def sequence(entry):
    return int(entry.getChildValue("sequence", 0))


def standing(all_entries):
    return sorted(
        (e.summary.value, e.location.value, *(f"{start:%F %R}" for start in e.getrruleset()))
        for e in all_entries
        if e.getChildValue("status") != "CANCELLED"
    )


def assert_updates(folders, holders=HOLDERS):
    """A client takes an entry only if its SEQUENCE is higher. It must end with just the last."""
    for holder in holders:
        for imported in (folders, [folders[0], folders[-1]]):
            client = {}
            for entry in (entry for folder in imported for entry in entries(folder, holder)):
                known = client.setdefault(entry.uid.value, entry)
                client[entry.uid.value] = max(known, entry, key=sequence)
            assert standing(client.values()) == standing(entries(folders[-1], holder)), holder


def raised(earlier, later, holder):
    before = {entry.uid.value: sequence(entry) for entry in entries(earlier, holder)}
    return sorted(
        (entry.summary.value, entry.getChildValue("status"))
        for entry in entries(later, holder)
        if sequence(entry) != before.get(entry.uid.value)
    )


def dates(folder, holder):
    """By name and weekday."""
    return {
        (entry.summary.value, f"{entry.dtstart.value:%a}"): [
            f"{start:%m-%d}" for start in entry.getrruleset()
        ]
        for entry in entries(folder, holder)
    }


def test_an_entry_has_its_length_section_groups_and_weeks(school):
    folder = school.export(school.run, "ics")
    held = dates(folder, "groups/Year 1")
    assert held["Drawing", "Wed"] == ["03-17", "03-31", "04-14"]
    assert held["Singing", "Wed"] == ["03-24", "04-07", "04-21"]
    assert dates(folder, "teachers/T1")["Ethics", "Wed"] == ["03-17", "03-24", "04-14"]
    (drawing,) = entries(folder, "teachers/T4")
    assert drawing.dtend.value - drawing.dtstart.value == timedelta(hours=2)
    assert drawing.description.value == "T4\nFor Year 1\nIn odd weeks"
    assert ("Practical (section 2)", "Wed") in dates(folder, "students/s-103")
    assert len(entries(folder, "students/s-103")) == 3


def test_holidays_are_left_out(school):
    days = ("2027-03-15", "2027-03-26..2027-04-05", "2027-04-14", "2028-01-01")
    folder = school.export(school.run, "ics", *(f"--holiday={day}" for day in days))
    assert dates(folder, "groups/Year 1") == {
        ("Logic", "Mon"): ["03-22", "04-12", "04-19"],
        ("Logic", "Tue"): ["03-16", "03-23", "04-06", "04-13", "04-20"],
        ("Drawing", "Wed"): ["03-17"],
        ("Singing", "Wed"): ["03-24", "04-07", "04-21"],
    }
    assert "2028-01-01 is outside the term" in school.said.stderr


def test_weeks_beyond_the_term_are_named(school):
    folder = school.export(school.run, "ics", "--first-day", "2027-03-15", "--weeks", 1)
    assert not entries(folder, "teachers/T5")
    assert "'Ethics'; --weeks 5 would" in school.said.stderr


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--holiday", "6.5.2027"], "expected 2027-05-06"),
        (["--holiday", "2027-02-30"], "out of range"),
        (["--holiday", "2027-04-05..2027-03-26"], "ends before it starts"),
        (["--updates", SAMPLE], "needs the term's --first-day"),
        (["--updates", SAMPLE, *OLD_TERM], "has no index.csv"),
    ],
)
def test_bad_options_are_refused(school, flags, cause):
    assert cause in refusal("export", school.run, "--format=ics", "--out", school.path(), *flags)


def test_a_uid_depends_on_the_term_and_not_on_the_files_name(school):
    def uids(run, *flags):
        return {e.uid.value for e in entries(school.export(run, "ics", *flags), "rooms/Hall")}

    elsewhere = school.keep(school.changed(), school.table, "--sections", school.sections)
    assert uids(elsewhere) == uids(school.run)
    assert not uids(school.run, "--first-day", "2027-10-11") & uids(school.run)


@pytest.mark.parametrize("through", ["run", "csv", "xlsx"])
def test_calendars_follow_round_after_round(school, through):
    """The first meeting of Logic moves past the second, and then Singing goes and Ethics too."""
    steps = [
        school.changed(**closed("T1", "Mon; Tue 10:00-13:00")),
        school.changed(("Singing,T5,Year 1,1,,even,,\n", "")),
        school.changed(("Singing,T5,Year 1,1,,even,,\n", ""), ("Ethics", "Ethos")),
    ]
    run, folders = school.run, [school.export(school.run, "ics")]
    for tables in steps:
        earlier = run if through == "run" else school.export(run, through)
        flags = ["--sections", school.export(run, "sections")] * (through == "csv")
        run = school.keep(tables, earlier, *flags)
        folders.append(school.export(run, "ics"))
        assert_updates(folders if through == "run" else folders[-2:])
    assert raised(*folders[:2], "groups/Year 1") == [("Logic", None)]
    assert raised(*folders[1:3], "groups/Year 1") == [("Cancelled: Singing", "CANCELLED")]
    assert raised(*folders[1:3], "teachers/T5") == [("Cancelled: Singing", "CANCELLED")]


def test_a_student_who_changes_section_and_back_has_one_entry(school):
    swapped = SECTIONS.replace("101,Practical,1", "101,Practical,2")
    swapped = school.file(swapped.replace("104,Practical,2", "104,Practical,1"))
    there = school.keep(school.tables, school.run, "--sections", swapped)
    back = school.keep(school.tables, there, "--sections", school.sections)
    folders = [school.export(run, "ics") for run in (school.run, there, back)]
    assert raised(*folders[:2], "students/s-101") == [
        ("Cancelled: Practical (section 1)", "CANCELLED"),
        ("Practical (section 2)", None),
    ]
    assert raised(*folders[:2], "students/s-102") == []
    assert_updates(folders)


def test_a_meeting_that_is_unplaced_and_placed_again_comes_back(school):
    stuck = school.keep(school.changed(**closed("T4", "Mon-Wed")), school.run, status=1)
    runs = (school.run, stuck, school.keep(school.tables, stuck))
    folders = [school.export(run, "ics") for run in runs]
    assert raised(*folders[:2], "teachers/T4") == [("Cancelled: Drawing", "CANCELLED")]
    assert_updates(folders, ["teachers/T4", "groups/Year 1"])


def test_edits_by_hand_update_calendars(school):
    first = school.edited(school.export(school.run, "csv"), {"event": "Ethics"}, start="11:00")
    again = school.export(school.run, "csv", "--timetable", first)
    second = school.edited(again, {"event": "Ethics"}, day="Tue", start="12:00")
    folders = [school.export(school.run, "ics")]
    folders += [school.export(school.run, "ics", "--timetable", table) for table in (first, second)]
    assert_updates(folders)
    kept = school.keep(school.tables, second, "--sections", school.sections)
    assert_updates([*folders[:2], school.export(kept, "ics")])
    assert raised(*folders[:2], "teachers/T1") == [("Ethics", None)]


@pytest.mark.parametrize("with_updates", [False, True])
def test_an_entry_outranks_its_cancellation_in_the_room_that_it_left(school, with_updates):
    which = {"event": "Optics", "day": "Tue"}
    table = school.edited(school.export(school.run, "csv"), which, room="Lab")
    folders = [school.export(school.run, "ics")]
    for _ in range(2):
        flags = ("--updates", folders[-1]) * with_updates
        folders.append(school.export(school.run, "ics", "--timetable", table, *flags))
        (gone,) = (e for e in entries(folders[-1], "rooms/Hall") if "status" in e.contents)
        (live,) = (e for e in entries(folders[-1], "rooms/Lab") if e.uid.value == gone.uid.value)
        assert (gone.summary.value, live.summary.value) == ("Cancelled: Optics", "Optics")
        assert sequence(live) > sequence(gone) > 0
    assert_updates(folders)


def test_updates_follows_what_keep_cannot_know(school):
    """A holiday comes late, and then a timetable that was solved afresh."""
    folders = [school.export(school.run, "ics")]
    tables = school.changed(("Singing", "Choir"), ("Logic,T1,Year 1,2", "Logic,T1,Year 1,3"))
    afresh = school.file("event,day,start,room\nLogic,Wed,12:00,Hall\n")
    for run in (school.run, school.keep(tables, afresh), school.run):
        flags = ("--updates", folders[-1], "--holiday", "2027-03-23")
        folders.append(school.export(run, "ics", *flags))
        assert_updates(folders)
    assert raised(*folders[:2], "groups/Year 1") == [("Logic", None)]


def test_updates_reads_an_index_that_a_spreadsheet_saved_but_no_empty_one(school):
    old = school.export(school.run, "ics")
    rows = (old / "index.csv").read_text("utf-8-sig").replace(",", ";").splitlines()
    (old / "index.csv").write_text("Sent\n" + "".join(f"email; {row}\n;;;\n" for row in rows))
    new = school.export(school.run, "ics", "--updates", old, "--holiday=2027-03-23")
    assert raised(old, new, "groups/Year 1") == [("Logic", None)]
    flags = "--format=ics", "--out", school.path(), "--updates", old, *OLD_TERM
    for text, cause in (
        ("kind,name,file\n", "lists no calendar"),
        ("kind,name,file\nroom,,rooms/Hall.ics\n", "row 2: expected a kind, a name and a file"),
    ):
        (old / "index.csv").write_text(text)
        assert cause in refusal("export", school.run, *flags)


def test_calendars_of_the_first_release_are_updated(school):
    old, holder = STORED / "exports/calendars", "teachers/T02"
    same = school.export(OLD_RUN, "ics", *OLD_TERM)
    assert raised(old, same, holder) == []
    assert standing(entries(same, holder)) == standing(entries(old, holder))

    renamed, named_alike = school.path(), school.path() / "college"
    for tables in (renamed, named_alike):
        shutil.copytree(SAMPLE, tables)
        (tables / "teachers.csv").write_text(closed("T02", "Tue 15:30")["teachers"])
    table = STORED / "exports/timetable.csv"
    for tables, earlier, flags in (
        (renamed, OLD_RUN, ()),
        (renamed, school.export(OLD_RUN, "csv"), ()),
        (named_alike, table, ()),
        (renamed, table, ("--updates", old)),
    ):
        new = school.export(school.keep(tables, earlier), "ics", *OLD_TERM, *flags)
        assert raised(old, new, holder) == [("Optics", None)]
        assert_updates([old, new], [holder])


def test_calendars_of_the_second_release_are_updated(school):
    stored, holder = ROOT / "tests/stored/format-2", "teachers/T02"
    old, run = stored / "exports/calendars", stored / "batch/college/default,pull=0.5/seed-1"
    assert raised(old, school.export(run, "ics", *OLD_TERM), holder) == []
    first = entries(old, holder)[0]
    tables = shutil.copytree(SAMPLE, school.path())
    (tables / "teachers.csv").write_text(closed("T02", f"{first.dtstart.value:%a %R}")["teachers"])
    for earlier in (run, stored / "exports/timetable.csv", school.export(run, "xlsx")):
        new = school.export(school.keep(tables, earlier), "ics", *OLD_TERM)
        assert raised(old, new, holder) == [(first.summary.value, None)]
        assert_updates([old, new], [holder])


@pytest.mark.parametrize(
    "name",
    [
        "Africa/Casablanca",
        "Africa/Cairo",
        "America/Santiago",
        "America/Nuuk",
        "America/New_York",
        "Asia/Kathmandu",
        "Australia/Lord_Howe",
        "Europe/Berlin",
        "Europe/Dublin",
    ],
)
def test_a_zone_block_agrees_with_zoneinfo(name):
    """Morocco's clocks go back for Ramadan, and Egypt's change at midnight."""
    zone, first_day = ZoneInfo(name), date(2024, 9, 2)
    block = zone_block(Term(first_day, 104, zone)).decode()
    assert "RDATE" not in block
    theirs = tzical(io.StringIO(block)).get()
    for hours in range(0, 104 * 7 * 24, 5):
        clock = datetime.combine(first_day, datetime.min.time()) + timedelta(
            hours=hours, minutes=30
        )
        ours = clock.replace(tzinfo=zone)
        if ours.astimezone(UTC).astimezone(zone).time() == clock.time():  # it is not skipped
            assert clock.replace(tzinfo=theirs).utcoffset() == ours.utcoffset(), clock


def test_a_regular_zone_has_yearly_rules():
    block = zone_block(Term(date(2027, 3, 15), 14, ZoneInfo("Europe/Berlin"))).decode()
    assert block.count("RRULE:FREQ=YEARLY;BYDAY=-1SU") == 2


def test_text_comes_back_as_it_went_in(school):
    names = ["Lab\\North", "a\\nb\\\\", "x; y, z: w", "two\nlines", "Ünï 数学 " * 12 + "é"]
    rooms = [("room", "capacity"), *((name, 40) for name in (*names, "Hall", "Lab"))]
    table = school.table
    for name, event in zip(names, ("Logic", "Logic", "Optics", "Optics", "Drawing"), strict=True):
        (_, _, day, *_), *_ = (p for p in sorted(places(table)) if (p[0], p[5]) == (event, "Hall"))
        table = school.edited(table, {"event": event, "day": day}, room=name)
    run = school.keep(school.changed(rooms=rooms), table, "--sections", school.sections)
    folder = school.export(run, "ics")
    teachers = [f"teachers/T{number}" for number in (1, 2, 4)]
    found = {entry.location.value for holder in teachers for entry in entries(folder, holder)}
    assert found == {*names, "online"}
    lines = [line for path in folder.rglob("*.ics") for line in path.read_bytes().split(b"\r\n")]
    assert max(map(len, lines)) <= 75
    assert any(line.endswith(b": Lab\\\\North") for line in lines if b"CALNAME" in line)


def test_a_group_has_the_sections_that_its_parts_share_and_loses_them(school):
    groups = "group,size,part_of\nYear 1,4,\nA,2,Year 1\nB,2,Year 1\n"
    events = "event,groups,max_size\nLogic,Year 1,\nLatin,A,\n"

    def tables(more):
        return school.changed(groups=groups, events=events + more, enrolments="student,event\n")

    first = school.keep(tables("Practical,Year 1,2\n"), school.run)
    folders = [school.export(run, "ics") for run in (first, school.keep(tables(""), first))]
    assert [title for title, *_ in standing(entries(folders[0], "groups/Year 1"))] == [
        "Logic",
        "Practical (section 1)",
        "Practical (section 2)",
    ]
    assert_updates(folders, ["groups/Year 1"])


def test_a_cross_listed_class_is_one_entry_and_a_new_title_updates_it(school):
    def export(title, room, order=1):
        rows = [f"s{name},{name},{title},T1,MW,9:00,9:50,{room}\n" for name in "BA"[::order]]
        header = "student,event,title,teacher,days,start,end,room\n"
        return school.file("".join([header, *rows, "sA,C,,T2,F,9:00,9:50,R2\n"]))

    first = school.keep(*[export("Knots", "R1")] * 2)
    renamed = school.keep(export("Ropes", "R1", order=-1), first)
    moved = school.keep(export("Ropes", "R3"), renamed)
    folders = [school.export(run, "ics") for run in (first, renamed, moved)]
    for holder, title in (
        ("teachers/T1", "A / B"),
        ("rooms/R1", "A / B"),
        ("students/sB", "B / A"),
    ):
        assert [entry.summary.value for entry in entries(folders[0], holder)] == [f"{title}: Knots"]
    assert raised(*folders[1:], "rooms/R1") == [("Cancelled: A / B: Ropes", "CANCELLED")]
    assert_updates(folders[:2], ["teachers/T1", "students/sB"])
    assert_updates(folders, ["teachers/T1", "rooms/R1"])
