"""The dates in calendars: recesses, swapped days, a start in mid-week, cycles and patterns."""

from datetime import date, timedelta

import pytest
from dateutil.rrule import rrulestr
from hypothesis import given
from hypothesis import strategies as st
from icalendar import vRecur

import evott
from evott.formats.exports.calendars.appointments import _recurrence
from evott.model.week import Pattern, Week
from tests.formats.test_calendars import assert_updates, entries
from tests.support import ROOT, cli, refusal, write_tables

CASES = ROOT / "tests/cases"
ROOM = "room,capacity\nR,30\n"
MONDAY = ("--first-day", "2027-01-11")


def solved(tables, out):
    cli("solve", tables, "--generations", 3, "--seed", 1, "--out", out)
    return out


class Calendars:
    """Exports a run, and gives the dates of a holder's entries by title."""

    def __init__(self, run, holder):
        self.run, self.holder, self.folders = run, holder, []

    def __call__(self, *flags):
        self.folders.append(out := self.run.with_name(f"{self.run.name}-{len(self.folders)}"))
        flags = flags if "--first-day" in flags else (*MONDAY, *flags)
        flags = "--format=ics", "--out", out, "--timezone=Europe/Berlin", *flags
        self.said = cli("export", self.run, *flags).stderr
        self.entries = entries(out, self.holder)
        return {
            entry.summary.value: " ".join(f"{start:%m-%d}" for start in entry.getrruleset())
            for entry in self.entries
        }


@pytest.fixture(scope="module")
def parity(tmp_path_factory):
    """A lab on Tuesdays of odd weeks, and map reading on Wednesdays of weeks 1-6."""
    run = solved(CASES / "recess-parity", tmp_path_factory.mktemp("parity") / "run")
    return Calendars(run, "groups/Cohort K")


def faculty(folder, events, **tables):
    tables = write_tables(folder / "in", events=events, rooms=ROOM, **tables)
    return Calendars(solved(tables, folder / "run"), "rooms/R")


@pytest.mark.parametrize("recess", ["2027-02-08..2027-02-14", "2027-02-08..2027-02-12"])
def test_a_recess_is_no_week_of_term(parity, recess):
    assert parity("--weeks=8", "--recess", recess) == {
        "Soil lab": "01-12 01-26 02-16 03-02",
        "Map reading": "01-13 01-20 01-27 02-03 02-17 02-24",
    }
    assert "8 weeks and 1 week of recess from 2027-01-11 to 2027-03-14" in parity.said
    assert "Note" not in parity.said


def test_a_holiday_is_one(parity):
    assert (
        parity("--weeks=8", "--holiday=2027-02-08..2027-02-14")["Soil lab"] == "01-12 01-26 02-23"
    )


def test_only_the_whole_weeks_of_a_recess_shift_the_count(parity):
    from_wednesday = parity("--weeks=6", "--recess=2027-01-20..2027-01-26")
    assert from_wednesday["Soil lab"] == "01-12 02-02 02-16"
    assert from_wednesday["Map reading"] == "01-13 01-27 02-03 02-10 02-17 02-24"
    assert parity("--weeks=6", "--recess=2027-01-26..2027-01-27")["Soil lab"] == "01-12 02-09"
    assert "as a holiday: 2027-01-26 and 2027-01-27" in parity.said
    completed = parity("--weeks=6", "--holiday=2027-01-18", "--recess=2027-01-19..2027-01-22")
    assert completed["Soil lab"] == "01-12 02-02 02-16"
    parity("--weeks=6", "--recess=2026-12-21..2027-01-03", "--recess=2027-02-22..2027-02-28")
    assert parity.said.count("is outside the term, 2027-01-11..2027-02-21") == 2


def test_a_swapped_date_has_the_other_days_timetable_and_not_its_own(parity):
    swaps = ("2027-01-13=Tuesday", "2027-01-23=Wed", "2027-02-05=2027-01-26", "2027-02-04=tue")
    found = parity("--weeks=4", "--holiday=2027-01-26", *(f"--swap={swap}" for swap in swaps))
    assert found == {"Soil lab": "01-12 01-13 02-05", "Map reading": "01-20 01-23 01-27 02-03"}


def test_a_late_recess_updates_the_calendars(parity):
    parity("--weeks=8")
    parity("--weeks=8", "--recess=2027-02-08..2027-02-14", "--updates", parity.folders[-1])
    assert_updates(parity.folders[-2:], [parity.holder])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--recess=2027-02-08-2027-02-14", "expected 2027-05-06"),
        ("--recess=2027-02-08..2072-02-14", "over a year"),
        ("--swap=2027-01-15", "expected 2027-05-07=Mon"),
        ("--swap=2027-01-15=Sun", "no day 'Sun'"),
        ("--swap=2027-01-15=2027-01-17", "no day on 2027-01-17"),
        ("--swap=2028-01-15=Mon", "outside the term"),
        ("--swap=2027-01-15=Mon --holiday=2027-01-15", "is a holiday"),
        ("--swap=2027-01-15=Mon --swap=2027-01-15=Tue", "has a swap already"),
    ],
)
def test_a_term_that_cannot_be_is_refused(parity, tmp_path, flags, cause):
    options = "--format=ics", "--out", tmp_path / "out", *MONDAY, *flags.split()
    assert cause in refusal("export", parity.run, *options)
    assert not (tmp_path / "out").exists()


def test_a_start_in_midweek_keeps_its_meaning_where_no_order_is_at_stake(parity):
    assert parity("--first-day", "2027-01-13", "--weeks=3") == {
        "Soil lab": "01-19 02-02",
        "Map reading": "01-13 01-20 01-27",
    }


def test_a_start_in_midweek_puts_no_practical_before_its_lecture(tmp_path):
    events = """event,pin,after,weeks
Lecture,Mon 09:00,,
Practical,Thu 09:00,Lecture,
Review,Fri 09:00,Practical,
Talk,Thu 10:00,,
Debate,Fri 10:00,Talk,
Theory,Tue 09:00,,odd
Lab,Thu 11:00,Theory,odd
"""
    calendars = faculty(tmp_path, events)
    assert calendars("--first-day", "2027-01-14", "--weeks=4") == {
        "Lecture": "01-18 01-25 02-01 02-08",
        "Practical": "01-21 01-28 02-04",
        "Review": "01-22 01-29 02-05",
        "Talk": "01-14 01-21 01-28 02-04",
        "Debate": "01-15 01-22 01-29 02-05",
        "Theory": "01-19 02-02",
        "Lab": "01-21 02-04",
    }
    assert "'Practical', 'Review' and 'Lab'" in calendars.said
    assert "week 1 begins on 2027-01-18" in calendars.said


DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")


@pytest.mark.parametrize(
    ("names", "second", "ninth"),
    [
        ([f"{day} {week}" for week in "AB" for day in DAYS], 1, 8),
        ([f"Week {week} {day}" for week in "12" for day in DAYS], 1, 8),
        ([f"{day}{week}" for day in DAYS for week in "12"], 2, 7),
        ([f"Day {number}" for number in range(1, 11)], 1, 8),
    ],
)
def test_a_cycle_of_ten_days_waits_for_a_recess(tmp_path, names, second, ninth):
    week = "day,start,end\n" + "".join(f"{name},09:00,10:00\n" for name in names)
    events = f"event,pin\nA,{names[second]} 09:00\nB,{names[ninth]} 09:00\n"
    calendars = faculty(tmp_path, events, week=week)
    assert calendars("--weeks=4") == {"A": "01-12 01-26", "B": "01-21 02-04"}
    swaps = f"--swap=2027-01-15={names[ninth]}", "--swap=2027-02-05=Tue"
    assert calendars("--weeks=4", "--recess=2027-01-18..2027-01-24", *swaps) == {
        "A": "01-12 02-02 02-05",
        "B": "01-15 01-28 02-11",
    }


def test_a_rotation_of_eight_days_goes_round_the_working_days(tmp_path):
    week = "day,start,end\n" + "".join(f"Day {n},09:00,10:00\n" for n in range(1, 9))
    calendars = faculty(tmp_path, "event,pin\nA,Day 1 09:00\n", week=week)
    assert calendars("--weeks=6") == {"A": "01-11 01-21 02-02 02-12"}
    assert "on Monday to Friday" in calendars.said


def test_a_pattern_is_one_entry_with_its_true_times_and_title(tmp_path):
    patterns = "days,start,end\nMWF,09:05,09:55\n"
    calendars = faculty(tmp_path, "event,title\nC1,Knots\n", patterns=patterns)
    found = calendars("--first-day", "2027-01-13", "--weeks=2", "--holiday=2027-01-18")
    assert found == {"C1: Knots": "01-13 01-15 01-20 01-22 01-25"}
    (entry,) = calendars.entries
    assert f"{entry.dtstart.value:%R}-{entry.dtend.value:%R}" == "09:05-09:55"


def test_a_pattern_that_is_gone_is_cancelled_on_all_its_days(tmp_path):
    patterns = "days,start,end\nMWF,09:00,09:50\n"
    (before := faculty(tmp_path, "event,rooms\nA,R\nB,online\n", patterns=patterns))("--weeks=1")
    write_tables(tmp_path / "in", events="event,rooms\nB,online\n")
    cli(
        "solve", tmp_path / "in", "--keep", before.run, "--generations=3", "--out", tmp_path / "new"
    )
    after = Calendars(tmp_path / "new", before.holder)
    assert after("--weeks=1") == {"Cancelled: A": "01-11 01-13 01-15"}
    assert_updates([*before.folders, *after.folders], [before.holder])


def test_a_pattern_has_its_own_weeks_in_a_term_of_the_instances_length(tmp_path):
    week = Week.of_patterns([Pattern(0b1010, 600, 675, 1 << 14 | 1)], n_weeks=15)
    problem = evott.Problem(n_events=1, n_students=0, enrolments=(), seats=[1], week=week)
    run = evott.solve(problem, generations=1, out=tmp_path / "run").run
    assert Calendars(run, "rooms/R0")() == {"E0": "01-12 01-14 04-20 04-22"}


def test_two_departments_statistics_are_two_entries(tmp_path):
    uids = set()
    for name in ("eco", "geo"):
        run = solved(CASES / "two-departments" / name, tmp_path / name)
        (calendars := Calendars(run, "teachers/T1"))()
        uids |= {entry.uid.value for entry in calendars.entries}
    assert len(uids) == 2


@given(st.sets(st.integers(0, 60), min_size=1), st.sampled_from([1, 7, 14]))
def test_a_rule_and_its_exceptions_give_any_dates(days, step):
    dates = [date(2027, 1, 13) + timedelta(step * day) for day in sorted(days)]
    rule, exceptions = _recurrence(dates)
    ruled = rrulestr(vRecur(rule).to_ical().decode(), dtstart=dates[0])
    assert [start.date() for start in ruled if start.date() not in exceptions] == dates
