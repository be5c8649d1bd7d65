"""Small faculties whose right timetable is forced, and two real ones."""

import json
import warnings

import pytest

import evott
from evott.model.errors import InputNote
from evott.model.labels import Labels
from tests.support import ROOT, SHARED, cli, cli_json, needs_shared, refusal, rows_of

CASES = ROOT / "tests/cases"


def read(case):
    with warnings.catch_warnings(action="ignore", category=InputNote):
        return evott.read(CASES / case)


def solved(case):
    """The soft cost, and for each event and section its start, end and room."""
    problem = read(case)
    result, names = evott.solve(problem, generations=3, seed=1), problem.names
    assert result.feasible
    places = {}
    for event, (slot, room) in enumerate(
        zip(result.timetable.slots, result.timetable.rooms, strict=True)
    ):
        end = problem.week.times[slot + problem.lengths[event] - 1][1]
        name = names.events[event] + (names.sections[event] if names.sections else "")
        places[name] = (
            Labels(problem).slot(slot),
            f"{end:%H:%M}",
            names.rooms[room] if room >= 0 else None,
        )
    return result.soft, places


@pytest.mark.parametrize(
    "case",
    [
        "teacher-name",
        "two-teachers",
        "courses-file",
        "wide",
        "list-in-cell",
        "as-exported",
        "cohorts",
    ],
)
def test_two_events_that_share_someone_are_apart(case):
    """Together is no dearer, so the clash is also tried by hand."""
    _, places = solved(case)
    assert places.keys() == {"Logic", "Optics"}
    assert places["Logic"][0] != places["Optics"][0]
    hard = evott.check(read(case), evott.Timetable([0, 0], [0, 0])).hard
    assert hard["student_clash"] + hard["teacher_clash"] == 1


@pytest.mark.parametrize(
    ("case", "room"),
    [
        *((case, "Hall") for case in ("head-count", "room-closed", "fixed-room", "cohorts")),
        ("room-type", "Lab"),
    ],
)
def test_logic_is_in_the_only_room_that_will_do(case, room):
    assert solved(case)[1]["Logic"][2] == room


@pytest.mark.parametrize(
    ("case", "start", "end"),
    [
        ("duration", "09:00", "11:00"),
        ("teacher-closed", "11:00", "12:00"),
        ("half-hours", "16:30", "18:00"),
    ],
)
def test_logic_is_at_the_only_time_that_will_do(case, start, end):
    assert solved(case)[1]["Logic"][:2] == (f"Mon {start}", end)


@pytest.mark.parametrize(
    "case", ["dropped", "number-formats.xlsx", "one-clash", "online", "odd-and-even"]
)
def test_both_events_fit_into_the_only_period(case):
    soft, places = solved(case)
    assert places["Logic"][0] == places["Optics"][0]
    if case == "one-clash":
        assert soft == 10
    if case in ("online", "odd-and-even"):
        assert (places["Logic"][2], places["Optics"][2]) == (
            "Small",
            None if case == "online" else "Small",
        )


def test_sections_take_turns_in_the_booth():
    _, places = solved("sections")
    assert {places["LogicA"][0], places["LogicB"][0]} == {"Mon 09:00", "Mon 10:00"}


def test_what_is_not_used_is_named_and_under_strict_a_fault(tmp_path):
    case, run = CASES / "unknown-column", tmp_path / "run"
    said = cli("solve", case, "--generations", 1, "--out", run)
    assert said.stderr.startswith("unknown-column: 1 student, 0 groups, 0 teachers, 2 rooms.")
    assert "events.csv: column 'Wing wish' is not used." in said.stderr
    assert "Not used: file 'budget.csv' and column 'Wing wish'." in said.stdout
    ignored = [f"{case}: file 'budget.csv'", f"{case / 'events.csv'}: column 'Wing wish'"]
    assert (
        cli_json("solve", case, "--generations", 1, "--out", tmp_path / "b")["ignored"] == ignored
    )
    assert cli_json("check", case, run / "best.sln")["ignored"] == ignored
    for command in (("solve", case, "--out", tmp_path / "c"), ("check", case, run / "best.sln")):
        said = refusal(*command, "--strict")
        assert all(part in said for part in ("2 faults", "Wing wish", "budget.csv"))


def exported(case, folder, kind="csv", *flags):
    run, out = folder / "run", folder / f"export.{kind}"
    if not run.exists():
        cli("solve", case, "--generations", 2, "--seed", 1, "--out", run)
    cli("export", run, "--format", kind, "--out", out, *flags)
    return out


def test_the_last_hour_of_the_day_is_a_whole_one_in_every_export(tmp_path):
    case = CASES / "early-and-midnight"
    table = exported(case, tmp_path)
    assert [(row["start"], row["end"]) for row in rows_of(table)][-1] == ("23:00", "24:00")
    assert cli("check", case, table).stderr == ""
    said = cli(
        "solve", case, "--keep", table, "--generations", 1, "--json", "--out", tmp_path / "b"
    )
    assert json.loads(said.stdout)["changes"] == []
    term = ("--first-day", "2027-03-15", "--weeks", 2, "--timezone", "Europe/Berlin")
    calendars = "".join(
        f.read_text() for f in exported(case, tmp_path, "ics", *term).rglob("*.ics")
    )
    assert "DTEND;TZID=Europe/Berlin:20270317T000000" in calendars


def test_a_runs_own_export_is_feasible_and_kept_as_it_is(tmp_path):
    case = CASES / "together-roundtrip"
    table = exported(case, tmp_path)
    assert cli_json("check", case, table)["feasible"]
    said = cli(
        "solve", case, "--keep", table, "--generations", 1, "--json", "--out", tmp_path / "b"
    )
    assert json.loads(said.stdout)["changes"] == []
    assert "In the earlier timetable" not in said.stderr


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        ("repeated-rows-vanish", "'A' is in rows 2, 3 and 4"),
        ("choose-teacher", "row 2, column teacher: 'T1 or T2' is a choice"),
        ("teacher-by-weeks", "row 2, column teacher: 'T1 (weeks 1-6)' says when"),
    ],
)
def test_what_would_be_feasible_but_wrong_is_refused(tmp_path, case, cause):
    assert cause in refusal("solve", CASES / case, "--generations", 1, "--out", tmp_path / "run")


@pytest.mark.parametrize(
    ("case", "note"),
    [
        ("slots-read-as-length", "'slots_required' as `length`"),
        ("building-typo", "'North' is taken as another building than 'North.'"),
    ],
)
def test_what_is_guessed_is_shown(case, note):
    with pytest.warns(InputNote) as notes:
        evott.read(CASES / case)
    assert any(note in str(each.message) for each in notes)


@needs_shared
@pytest.mark.parametrize(("name", "soft"), [("amsterdam", 57), ("haverford", 7292)])
def test_the_timetables_of_two_real_faculties_have_their_known_cost(name, soft):
    known = SHARED / "samples/to-beat"
    sections = ["--sections", known / "amsterdam-sections.csv"] * (name == "amsterdam")
    facts = cli_json(
        "check", SHARED / "samples" / name, known / f"{name}.csv", *sections, "--strict"
    )
    assert (facts["feasible"], facts["soft"]) == (True, soft)


def test_a_pin_may_lie_on_the_later_day_of_a_set():
    problem = read("pin-against-days")
    result = evott.solve(problem, generations=2, seed=1)
    assert sorted(map(Labels(problem).slot, result.timetable.slots)) == ["Thu 10:00", "Tue 10:00"]


@pytest.mark.parametrize("seed", range(8))
def test_orders_are_kept_where_the_rooms_are_all_but_full(seed):
    problem = read("missed-feasible")
    assert evott.solve(problem, generations=5, seed=seed, target=10**9).feasible
