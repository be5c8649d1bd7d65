"""Why a real faculty's rules cannot be kept, and who bears the cost of a timetable."""

import pytest
from hypothesis import given

import evott
from evott.explain.cost_report import cost_report, who_fares_worst
from evott.explain.diagnosis import diagnose
from evott.explain.unplaced import explain_unplaced
from tests.formats.faculty.building import folder, quietly
from tests.model.repairing import repaired
from tests.strategies import faculties, seeds
from tests.support import cli_json

BOTH = "student,event\nS1,Logic\nS1,Optics\n"


@pytest.mark.parametrize(
    ("events", "others", "finding"),
    [
        (
            "length|4|",
            {},
            "its length fits no day: the longest has 3 periods with no break of over 30",
        ),
        ("length|5 h|", {}, "its length fits no day"),
        (
            "length,pin|2,Mon 11:00|,",
            {},
            "pinned to Mon 11:00, from where its 2 periods run into a break",
        ),
        (
            "teacher,pin|T,Mon 9:00|,",
            {"teachers": "teacher,unavailable\nT,Mon\n"},
            "pinned to Mon 09:00, when teacher 'T' is unavailable.",
        ),
        (
            "teacher,length,meetings|T,2,1|T,1,2",
            {"teachers": "teacher,unavailable\nT,Tue-Wed; 14:00\n"},
            "too short for teacher 'T': 4 periods of meetings, and 3 periods open to them.",
        ),
        (
            "teacher,meetings|T,3|T,2",
            {"costs": "cost,weight,limit,who\ndays,hard,1,teachers\n"},
            "5 meetings, and 4 slots open to them under the hard rule 'days'.",
        ),
        (
            "meetings,days,pin|2,Mon Wed,Tue 9:00|,,",
            {},
            "pinned to Tue 09:00, but its days are Mon Wed.",
        ),
        (
            "meetings,days,pin|2,Mon Wed,Mon 9:00; Wed 10:00|,,",
            {},
            "on a set of days share their start.",
        ),
        (
            "meetings,days,pin_room|2,Mon Wed,Small; Hall|,,",
            {},
            "on a set of days share their room",
        ),
        (
            "meetings,days,unavailable|2,Mon Wed,Wed|,,",
            {},
            "no start is open to it and its teachers on all days",
        ),
        ("together,teacher|Optics,T|,T", {}, "must start together, but share teacher 'T'."),
        ("together,pin|Optics,Mon|,Tue", {}, "start together, but none of the times that"),
        (
            "length,pin|2,Mon 9:00|1,Mon 10:00",
            {"enrolments": BOTH},
            "'Logic' is pinned to Mon 09:00 and 'Optics' is pinned to Mon 10:00, so they overlap",
        ),
        (
            "rooms|Hall|",
            {"rooms": "room,capacity,unavailable\nSmall,9,\nHall,9,Mon-Wed\n"},
            "room 'Hall' is closed whenever it could be held.",
        ),
        (
            "rooms,length,meetings|Hall,3,3|Hall,2,2",
            {},
            "5 meetings of 13 periods in all can only be held in room 'Hall', where the week has",
        ),
        (
            "length|3|",
            {"costs": "cost,weight\nin_a_row,hard\n"},
            "but the hard rule 'in_a_row' allows students 2.",
        ),
        (
            "max_size|3|",
            {
                "rooms": "room,capacity\nBooth,2\n",
                "enrolments": BOTH + "".join(f"P{n},Logic\n" for n in range(4)),
            },
            "have 4 places for 5 students; no room that suits them is larger",
        ),
    ],
)
def test_each_cause_is_named_and_is_one(tmp_path, events, others, finding):
    header, logic, optics = events.split("|")
    problem = quietly(
        tmp_path, events=f"event,{header}\nLogic,{logic}\nOptics,{optics}\n", **others
    )
    assert finding in "\n".join(diagnose(problem))
    result = evott.solve(problem, generations=1, seed=1)
    assert len(list(explain_unplaced(problem, result.timetable))) == result.unplaced > 0


@given(faculties, seeds)
def test_a_problem_that_can_be_timetabled_has_no_findings(problem, seed):
    timetable = repaired(problem, seed)
    findings, unplaced = diagnose(problem), list(explain_unplaced(problem, timetable))
    assert unplaced or not findings


def test_only_what_is_pinned_is_called_so(tmp_path):
    week = "day,start,end\nMon,9:00,10:00\n"
    assert "pinned" not in "".join(
        findings := diagnose(quietly(tmp_path, week=week, enrolments=BOTH))
    )
    assert "'Logic' can only start at Mon 09:00 and 'Optics' can only start at" in findings[0]


def test_events_in_other_weeks_overload_nobody(tmp_path):
    table = "event,teacher,weeks,meetings,rooms\nLogic,T,odd,12,Hall\nOptics,T,even,12,Hall\n"
    assert diagnose(quietly(tmp_path, events=table, enrolments=BOTH)) == []


@pytest.mark.parametrize(("teacher", "is_named"), [("", True), ("T", False)])
def test_the_few_whose_clashes_are_all_that_blocks_an_event_are_named(tmp_path, teacher, is_named):
    tables = {
        "events": f"event,teacher,meetings,days\nLogic,{teacher},2,Mon Tue\nOptics,T,1,\n",
        "enrolments": BOTH + "S2,Logic\nS3,Optics\n",
        "week": "day,start,end\nMon,9:00,10:00\nTue,9:00,10:00\n",
    }
    said = next(
        explain_unplaced(quietly(tmp_path, **tables), evott.Timetable([-1, -1, 1], [-1, -1, 0]))
    )
    remedy = (
        "Only the clashes of student 'S1' keep it from Mon 09:00 and Tue 09:00. The row `clash,10`"
    )
    assert (remedy in said) == is_named
    priced = quietly(tmp_path, costs="cost,weight\nclash,10\n", **tables)
    assert evott.solve(priced, generations=1, seed=1).feasible == is_named


def test_the_cost_is_told_by_kind_with_those_who_bear_most(tmp_path):
    """The group of 40 and the teacher wait from 10:00 to 14:00, and 10 have no seat in Optics."""
    problem = quietly(
        tmp_path,
        events="event,teacher,groups\nLogic,T,G\nOptics,T,G\n",
        groups="group,size\nG,40\n",
        enrolments=None,
        costs="cost,weight,limit,who\ngaps,1,,\ngaps,7,1,teachers\noverfull,3,,\n",
    )
    timetable = evott.Timetable([0, 3], [1, 0])
    assert evott.check(problem, timetable).soft == 80 + 7 + 30
    assert [" ".join(line.split()) for line in cost_report(problem, timetable)] == [
        "Soft cost by kind:",
        "80 gaps: 80 idle periods between a student's meetings, at 1 each",
        "7 gaps: 1 idle period between a teacher's meetings, past 1 in a gap, at 7 each",
        "30 overfull: 10 times that a student has no seat, at 3 each",
        "Students who fare worst, with the cost to each:",
        "2 group 'G': gaps 2",
        "Teachers who fare worst:",
        "7 teacher 'T': gaps 7",
        "Events that fare worst, with their share of people's days:",
        "73.5 'Optics': gaps 43.5, overfull 30",
        "43.5 'Logic': gaps 43.5",
    ]
    worst = who_fares_worst(problem, timetable)
    assert worst["teachers"] == [{"name": "teacher 'T'", "cost": 7, "by_kind": {"gaps": 7}}]
    assert [event["cost"] for event in worst["events"]] == [73.5, 43.5]


def test_solve_and_check_tell_who_fares_worst_as_json(tmp_path):
    """Each student has one meeting in the week, so each pays for one single event."""
    tables, run = folder(tmp_path), tmp_path / "run"
    solved = cli_json("solve", tables, "--generations", 2, "--out", run)["worst"]
    assert [student["by_kind"] for student in solved["students"]] == [{"single_event": 1}] * 2
    assert cli_json("check", tables, run / "best.sln")["worst"] == solved
