"""The table `patterns`, and times and lengths by the clock."""

import pytest

import evott
from tests.formats.faculty.building import events, fault, offered, quietly, read, starts

PATTERNS = """days,start,end,pattern,avoid
MWF,09:00,09:50,lecture,
MW,09:00,10:15,lecture,3
TR,09:00,10:15,lecture,
W,14:00,16:50,lab,
"""
MWF, MW, TR, W = (
    "Mon Wed Fri 09:00-09:50",
    "Mon Wed 09:00-10:15",
    "Tue Thu 09:00-10:15",
    "Wed 14:00-16:50",
)
ON_PATTERNS = {"week": None, "patterns": PATTERNS, "costs": "cost,weight\navoided,1\n"}


def days(*cells):
    return {
        "week": None,
        "patterns": [("days", "start", "end"), *((cell, "9:00", "9:50") for cell in cells)],
    }


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (("TH", "TTH"), "Thu"),
        (("TH", "MWH"), "Tue Thu"),
        (("TH", "T H"), "Tue Thu"),
        (("TH", "TU"), "Thu"),
        (("Th",), "Thu"),
        (("MTWTHF",), "Mon Tue Wed Thu Fri"),
        (("MTWRF",), "Mon Tue Wed Thu Fri"),
        (("T/TH",), "Tue Thu"),
        (("M-W", "M-W-F"), "Mon Wed"),
        (("-T-R---",), "Tue Thu"),
        (("Mondays and Fridays",), "Mon Fri"),
        (("YNYNNNN",), "Mon Wed"),
        (("SU", "TR"), "Sat Sun"),
        (("SU", "SA"), "Sun"),
        (("Di Do", "Mo Mi"), "Tue Thu"),
        (("M J", "L X V"), "Tue Thu"),
    ],
)
def test_days_are_read_as_the_whole_column_spells_them(tmp_path, cells, first):
    tables = days(*cells)
    tables["patterns"][1] = (cells[0], "8:00", "8:50")
    assert f"{first} 08:00-08:50" in offered(read(tmp_path, **tables)[0])


@pytest.mark.parametrize("cells", [("TH", "MWF"), ("TH", "TR"), ("M-W",)])
def test_a_spelling_that_the_column_leaves_in_doubt_is_a_fault(tmp_path, cells):
    assert f"row 2, column days: {cells[0]!r} may be" in fault(tmp_path, **days(*cells))
    settled = [("heading", "means"), (f"days = {cells[0]}", "Tue Fri")]
    assert "Tue Fri 09:00-09:50" in offered(quietly(tmp_path, **days(*cells), headings=settled))


@pytest.mark.parametrize(
    ("heading", "cell", "left"),
    [
        ("title", "", [MWF, MW, TR, W]),
        ("pattern", "Lab", [W]),
        ("meetings", "2", [MW, TR]),
        ("days", "MWF; TR", [MWF, TR]),
        ("length", "60 min", [MW, TR]),
        ("pin", "Tue 09:00", [TR]),
        ("unavailable", "Wed 09:55-12:00", [MWF, TR, W]),
        ("unavailable", "Fri", [MW, TR, W]),
        ("available", "Mon; Wed 09:00-15:00", [MW]),
    ],
)
def test_an_events_cells_narrow_its_patterns(tmp_path, heading, cell, left):
    assert offered(quietly(tmp_path, **ON_PATTERNS, events=events(heading, cell))) == left


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("pattern", "seminar", "no patterns are called 'seminar'; there are 'lab' and 'lecture'"),
        ("meetings", "4", "none of the patterns that it may use has 4 days"),
        ("length", "3 h", "none of the patterns that it may use lasts 180 minutes"),
        ("length", "2", "'2' counts periods, but a pattern has none"),
    ],
)
def test_an_event_that_no_pattern_suits_is_a_fault(tmp_path, heading, cell, cause):
    said = fault(tmp_path, **ON_PATTERNS, events=events(heading, cell))
    assert f"row 2, column {heading}: {cause}" in said


def test_a_teachers_open_times_add_up_over_rows(tmp_path):
    teachers = "teacher,available\nT,Mon\nT,Wed 08:00-12:00\n"
    problem = quietly(tmp_path, **ON_PATTERNS, events=events("teacher", "T"), teachers=teachers)
    assert offered(problem) == [MW]


def test_a_pattern_costs_its_own_number_and_the_half_hours_to_avoid(tmp_path):
    problem = quietly(tmp_path, **ON_PATTERNS, events=events("avoid", "Mon = 2; 16:00-18:00"))
    costs = [evott.check(problem, evott.Timetable([slot, -1], [0, -1])).soft for slot in range(4)]
    assert dict(zip(offered(problem), costs, strict=True)) == {MWF: 4, MW: 9, TR: 0, W: 2}


def test_without_its_cost_a_patterns_avoid_is_named_as_unused(tmp_path):
    assert "column 'avoid' is not used" in read(tmp_path, week=None, patterns=PATTERNS)[1]


def test_a_week_beside_patterns_gives_the_periods_that_costs_count(tmp_path):
    tables = {
        "patterns": "days,start,end\nMW,09:30,11:15\n",
        "costs": "cost,weight,limit\nlong_day,1,1 h\n",
    }
    problem, _ = read(tmp_path, **tables)
    assert evott.check(problem, evott.Timetable([0, -1], [0, -1])).soft == 2 * 2
    assert "has Thu, which is no day of the table `week`" in fault(tmp_path, patterns=PATTERNS)


def test_with_no_named_patterns_the_column_pattern_holds_days(tmp_path):
    assert read(tmp_path, events=events("Pattern", "MW"))[0].day_sets.tolist() == [[0, 0b101]]


UNEVEN = "day,start,end\nMon/Wed,9:00,9:50\nMon/Wed,10:00,10:50\nTue,9:00,10:15\n"


def test_a_length_that_takes_as_many_periods_wherever_it_may_lie_stays_on_the_grid(tmp_path):
    problem, _ = read(
        tmp_path, week=UNEVEN, events="event,length,days\nLogic,70 min,Tue\nOptics,,\n"
    )
    assert (problem.week.patterns, problem.lengths[0], problem.minutes[0]) == ((), 1, 70)


def test_on_an_uneven_grid_sets_of_days_and_closed_rooms_still_hold(tmp_path):
    table = "event,length,days,meetings\nLogic,75 min,Mon Wed; Mon Tue,2\nOptics,,,\n"
    rooms = "room,capacity,unavailable\nHall,9,Wed 10:00\n"
    problem, _ = read(tmp_path, week=UNEVEN, events=table, rooms=rooms)
    assert offered(problem) == ["Mon Tue 09:00-10:15", "Mon Wed 09:00-10:15"]
    assert starts(problem, ~problem.room_available[0]) == ["Mon Wed 09:00-10:15", "Wed 10:00-10:50"]
