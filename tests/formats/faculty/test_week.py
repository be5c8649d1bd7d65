"""The days and clock times of the `week` table."""

from datetime import date

import pytest

import evott
from evott.formats.exports.calendars.cycle import cycle_of
from tests.formats.faculty.building import events, fault, quietly, read, starts

MONDAY, WEDNESDAY = date(2027, 3, 15), date(2027, 3, 17)


def week(*days, start="09:00", end="10:00"):
    return [("day", "start", "end"), *((day, start, end) for day in days)]


@pytest.mark.parametrize(
    ("day", "days"),
    [
        *((day, "Mon Wed Fri") for day in ("MWF", "mwf", "MoWeFr", "M/W/F")),
        *((day, "Tue Thu") for day in ("TR", "TTh", "TTH", "T H", "TuTh")),
        *((day, "Mon Wed") for day in ("MW", "MonWed", "M, W", "MoMi")),
        *((day, "Sat Sun") for day in ("SaSu", "Weekend")),
        ("M-F", "Mon Tue Wed Thu Fri"),
        ("UTR", "Tue Thu Sun"),
    ],
)
def test_a_week_with_a_day_that_names_several_is_read_as_patterns(tmp_path, day, days):
    problem, notes = read(tmp_path, week=week(day))
    assert starts(problem, problem.open_slots[0]) == [f"{days} 09:00-10:00"]
    assert f"{day!r} names several days, so it is read as `patterns`" in notes


@pytest.mark.parametrize("day", ["MTWTF", "LXV"])
def test_several_days_that_cannot_be_told_apart_are_refused(tmp_path, day):
    said = fault(tmp_path, week=week(day, "M"))
    assert f"row 2, column day: {day!r} names several days; give each day its own rows" in said


@pytest.mark.parametrize("days", ["Pn Cz Pn/Cz", "1 3 1,3", "A B AB"])
def test_in_any_language_a_day_made_of_other_days_is_refused(tmp_path, days):
    assert "row 4, column day" in fault(tmp_path, week=week(*days.split()))


@pytest.mark.parametrize(
    "days",
    [
        "Pn,Wt,Śr,Cz,Pt",
        "Po,Út,St,Čt,Pá",
        "Seg,Ter,Qua,Qui,Sex",
        "Mån,Tis,Ons,Tor,Fre",
        "M,T,W,TH,F,S",
        "A,B,C,D,E,F",
        "Day 1,Day 2",
        "Mon A,Tue A,Mon B,Tue B",
        "Mondays,Tues.,Weds,Thurs",
        "1,2,11,12",
    ],
)
def test_days_of_any_other_name_stay_as_they_are(tmp_path, days):
    names = tuple(days.split(","))
    table = week(*names) + week(*names, start="10:00", end="11:00")[1:]
    assert quietly(tmp_path, week=table).week.day_names == names


def test_a_range_or_list_of_weekdays_gives_each_the_period(tmp_path):
    assert quietly(tmp_path, week=week("Mon-Wed")).week.day_names == ("Mon", "Tue", "Wed")
    problem, notes = read(tmp_path, week=week("Mon/Wed"))
    assert problem.week.day_names == ("Mon", "Wed")
    assert "row 2, column day: a row of several days gives each of them that period" in notes


@pytest.mark.parametrize("day", ["Mon/Wed", "Mon-Fri", "Monday"])
def test_monday_is_one_day_however_it_is_spelled(tmp_path, day):
    table = week(day) + week("M", end="10:50")[1:]
    problem, notes = read(tmp_path, week=table)
    assert "row 3 overlaps row 2, so it is read as `patterns`" in notes
    assert evott.check(problem, evott.Timetable([0, 1], [0, 0])).hard["room_clash"] == 1


def test_a_day_that_holds_the_name_of_another_is_noted(tmp_path):
    _, notes = read(tmp_path, week=week("Mon", "Mon (labs)"))
    assert "'Mon (labs)' is taken as another day than 'Mon'" in notes


def test_a_repeated_period_is_noted_and_keeps_its_wish(tmp_path):
    table = "day,start,end,avoid\nMon-Tue,9:00,10:00,\nTue,9:00,10:00,yes\n"
    problem, notes = read(tmp_path, week=table, costs="cost,weight\navoided,1\n")
    assert starts(problem, problem.avoided[0]) == ["Tue 09:00"]
    assert "row 3, column start: an earlier row has this period of this day too" in notes


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "days",
    [
        "Ma Di Wo Do Vr",
        "Ma Di",
        "Lu Ma Me Je Ve Sa Di",
        "Lu Ma Mi Ju Vi Sa Do",
        "M T W R F",
        "L M X",
    ],
)
def test_short_names_are_read_in_the_language_of_the_whole_week(tmp_path, days):
    names = days.split()
    problem = quietly(tmp_path, week=week(*names), events=events("unavailable", "Monday"))
    cycle = cycle_of(problem.week.day_names, MONDAY)
    assert cycle == [*range(len(names)), *[None] * (7 - len(names))]
    assert starts(problem, ~problem.open_slots[0]) == [f"{names[0]} 09:00"]


def test_a_calendar_says_where_it_puts_days_of_unknown_names(tmp_path):
    problem = quietly(tmp_path, week=week("Pn", "Wt", "Cz"))
    with pytest.warns(UserWarning, match="That puts 'Pn' on a Wednesday"):
        assert cycle_of(problem.week.day_names, WEDNESDAY)[:3] == [0, 1, 2]


def test_sunday_is_kept_apart_from_a_thursday_of_another_language(tmp_path):
    days = week("Ju", "Vi", "Do")
    problem = quietly(tmp_path, week=days, events=events("pin", "Ju 9:00", "Do 9:00"))
    earlier = evott.Timetable([0, 2], [0, 0])
    assert evott.solve(problem, keep=earlier, generations=1, seed=1).verdict.moved == 0


@pytest.mark.parametrize("midnight", ["24:00", "00:00", "12 am", "2400"])
def test_a_day_may_end_at_midnight(tmp_path, midnight):
    table = week("Mon", start="23:00", end=midnight) + week("Mon")[1:]
    problem = quietly(tmp_path, week=table, events=events("length", "60 min"))
    assert starts(problem, problem.open_slots[0]) == ["Mon 09:00", "Mon 23:00"]
    problem = quietly(tmp_path, week=table, events=events("unavailable", f"22:00-{midnight}"))
    assert starts(problem, problem.open_slots[0]) == ["Mon 09:00"]


def test_a_morning_does_not_run_to_midnight(tmp_path):
    said = fault(tmp_path, week=week("Mon", start="11 am", end="12 am"))
    assert "00:00 is not after the start at 11:00" in said


def test_a_slip_among_short_names_is_blamed_alone(tmp_path):
    said = fault(tmp_path, week=week("Ma", "Di", "Wo", "Dp", "Vr"))
    assert said.endswith("row 5, column day: 'Dp' is no weekday; the nearest is 'Di'")
