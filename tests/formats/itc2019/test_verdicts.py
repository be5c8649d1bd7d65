"""The checker counts as the competition does."""

import re
import warnings

import pytest

import evott
from evott.explain.diagnosis import diagnose
from evott.formats.itc2019.distributions import KINDS
from evott.formats.registry import format_of, read_solution, solution_text
from evott.model.errors import InputNote
from tests.formats.itc2019.tiny import SOLUTION, edited, judged
from tests.support import SHARED, needs_shared, rows_of

PARTS = ("time", "room", "distribution", "student")
VERDICTS = rows_of(SHARED / "verdicts/itc2019.csv") if SHARED.is_dir() else []
BROKEN = KINDS | {"closed": "unsuitable_room", "room": "room_clash"}


def test_each_part_is_counted_and_then_weighted(tmp_path):
    """Classes 11 and 13 are 2 slots apart, with a walk of 3, and take 32 slots of one date.

    So MinGap costs 2, MaxDayLoad 3 x 3 // 2 weeks, and both their students are in conflict.
    """
    facts = judged(tmp_path)
    assert facts["competition"] == {"time": 7, "room": 4, "distribution": 6, "student": 2}
    assert (facts["feasible"], facts["soft"]) == (True, 14 + 12 + 60 + 10)


@pytest.mark.parametrize(
    ("old", "new", "kind", "message"),
    [
        ('days="1010000"', 'days="0101000"', "unsuitable_room", "which is closed at Tue Thu 08:00"),
        ('room="1"', 'room="2"', "unsuitable_room", "is in room '2', which it may not use"),
        ('days="0000100"', 'days="1010000"', "closed_slot", "class 12 is not available at Mon Wed"),
        ('<student id="3"/>', "", "enrolment", "student '3' must have one section of each part"),
        (
            '<student id="2"/>',
            "",
            "enrolment",
            "student '2' is in 'course 1 subpart 2' class 13, but",
        ),
        ('<student id="3"/>', '<student id="3"/><student id="1"/>', "section_size", "2 students"),
    ],
)
def test_a_broken_rule_is_named(tmp_path, old, new, kind, message):
    facts = judged(tmp_path, 1, solution=edited(SOLUTION, old, new))
    assert facts["hard"][kind] > 0
    assert message in "\n".join(facts["violations"])


def test_a_missing_class_is_unplaced(tmp_path):
    facts = judged(tmp_path, 1, solution=re.sub('<class id="12".*', "", SOLUTION))
    assert facts["unplaced_reasons"] == [
        "'course 1 subpart 1' class 12 is unplaced. Its best is Fri 08:00-08:50."
    ]


def test_a_class_that_is_left_out_for_its_limit_says_so(tmp_path):
    solution = edited(SOLUTION, ' days="0010000" start="108" weeks="01">', '><student id="1"/>')
    (reason,) = judged(tmp_path, 1, solution=solution)["unplaced_reasons"]
    assert reason.endswith("class 14 is unplaced: it has 2 students, and takes 1 at most.")


@needs_shared
@pytest.mark.parametrize("instance", sorted({row["instance"] for row in VERDICTS}))
def test_the_known_verdicts_agree_part_by_part(instance):
    problem = evott.read(SHARED / instance, strict=True)
    assert diagnose(problem) == []
    for row in (row for row in VERDICTS if row["instance"] == instance):
        with warnings.catch_warnings(action="ignore", category=InputNote):
            timetable = read_solution(SHARED / row["solution"], problem)
        verdict, own = evott.check(problem, timetable), format_of(problem)
        assert own.validator_counts(problem, timetable, verdict) == {p: int(row[p]) for p in PARTS}
        assert (verdict.feasible, verdict.soft) == (row["feasible"] == "1", int(row["total"]))
        broken = {kind for kind, count in verdict.hard.items() if count}
        assert broken == {BROKEN[name] for name in row["broken"].split()}
        assert own.parse_solution(solution_text(timetable, problem), problem, "") == timetable
