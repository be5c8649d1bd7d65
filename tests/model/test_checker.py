import pytest

import evott
from evott.runs.result import summary
from tests.support import SHARED, cli, cli_json, needs_shared, rows_of


def one_student(events, **options):
    enrolments = [(event, 0) for event in range(events)]
    return evott.Problem(
        n_events=events, n_students=1, enrolments=enrolments, seats=[1, 1], **options
    )


@pytest.mark.parametrize(
    ("slots", "in_a_row", "single", "last"),
    [
        ([0, 1], 0, 0, 0),
        ([0, 1, 2, 3], 2, 0, 0),  # the third and the fourth
        ([0, 1, 3, 4], 0, 0, 0),
        ([7, 8, 9], 0, 1, 1),  # a run ends with its day, which leaves slot 9 alone
        ([8], 0, 1, 1),
    ],
)
def test_soft_costs(slots, in_a_row, single, last):
    verdict = evott.check(one_student(len(slots)), evott.Timetable(slots, [0] * len(slots)))
    assert verdict.feasible
    assert verdict.soft_by_kind == {
        "in_a_row": in_a_row,
        "single_event": single,
        "last_period": last,
    }


def test_each_day_has_its_own_last_period():
    """Days of 2 and 3 periods end at slots 1 and 4."""
    problem = one_student(4, week=evott.Week((2, 3)))
    verdict = evott.check(problem, evott.Timetable([1, 2, 3, 4], [0] * 4))
    assert verdict.soft_by_kind == {"in_a_row": 1, "single_event": 1, "last_period": 2}


def test_every_kind_of_violation_is_counted_and_named():
    problem = one_student(
        2,
        teaching=[(0, 0), (1, 0)],
        precedences=[(0, 1)],
        pinned_slots=[5, -1],
        pinned_rooms=[-1, 1],
    )
    verdict = evott.check(problem, evott.Timetable([3, 3], [0, 0]))
    assert set(verdict.hard.values()) == {1}
    assert [violation.message for violation in verdict.violations] == [
        "student 0 has event 0 and event 1 at slot 3",
        "teacher 0 has event 0 and event 1 at slot 3",
        "room 0 has event 0 and event 1 at slot 3",
        "event 0 is at slot 3, but pinned to slot 5",
        "event 1 is in room 0, but pinned to room 1",
        "event 0 (slot 3) must come before event 1 (slot 3)",
    ]


def test_an_unplaced_event_without_students_is_still_infeasible():
    problem = evott.Problem(n_events=1, n_students=0, enrolments=[], seats=[1])
    verdict = evott.check(problem, evott.Timetable([-1], [-1]))
    assert (verdict.feasible, verdict.distance, verdict.unplaced) == (False, 0, 1)


def test_a_timetable_of_another_problem_is_refused():
    with pytest.raises(evott.InputError, match="no slot 45"):
        evott.check(one_student(1), evott.Timetable([45], [0]))


@needs_shared
def test_it_agrees_with_the_competitions_validators():
    rows = rows_of(SHARED / "verdicts/verdicts.csv")
    assert rows
    for row in rows:
        files = SHARED / row.pop("instance"), SHARED / "verdicts" / row.pop("solution")
        found = cli_json("check", *files, status=1 - int(row["feasible"]))
        found.update(found["soft_by_kind"], breaks_hard_rule=any(found["hard"].values()))
        expected = {name: int(value) for name, value in row.items() if value}
        assert {name: found[name] for name in expected} == expected, files


@pytest.mark.parametrize("size", [(1, 1, 0), (7, 3, 20), (400, 10, 200)])
def test_a_generated_instance_has_a_timetable_of_cost_0(tmp_path, size):
    flags = [f"--{name}={n}" for name, n in zip(("events", "rooms", "students"), size, strict=True)]
    cli("generate", *flags, "--out", tmp_path / "g.tim", "--solution", tmp_path / "g.sln")
    assert cli_json("check", tmp_path / "g.tim", tmp_path / "g.sln")["soft"] == 0


def test_the_summary_tells_days_short_from_pairs_on_one_day():
    problem = evott.Problem(
        n_events=5,
        n_students=0,
        enrolments=[],
        seats=[1],
        courses=[0, 0, 1, 1, 1],
        min_days=[5, 5, -1, -1, -1],
    )
    spread = summary(evott.check(problem, evott.Timetable([0, 9, 1, 10, 19], [0] * 5)))
    assert spread.endswith("). 3 days short of the events' min_days.")
    bunched = evott.check(problem, evott.Timetable([0, 9, 1, 2, 19], [0] * 5))
    assert bunched.same_day == 4
    assert "1 pair of one course's meetings on the same day. 3 days short" in summary(bunched)
