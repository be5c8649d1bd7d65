"""`suggest` and `diff`, as a timetabler and a script use them."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import evott
from evott.model.errors import InputNote
from tests.formats.school import closed, places
from tests.support import ROOT, cli, cli_json, refusal, rows_of, write_tables

CASE = ROOT / "tests/cases/hand-move"
TABLES, LAST, EDITED = CASE / "in", CASE / "last.csv", CASE / "edited.csv"


def kept(folder, *flags):
    cli("solve", TABLES, "--keep", LAST, "--generations", 2, "--out", folder, *flags)
    return folder


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return kept(tmp_path_factory.mktemp("hand-move") / "run")


def options(*args):
    return cli_json("suggest", *args)["options"]


def test_a_class_gets_its_other_places_best_first(run):
    found = options(run, "B")
    assert [(o["day"], o["start"], o["room"], o["change"], o["blocked_by"]) for o in found] == [
        ("Mon", "10:00", "R2", 0, []),
        ("Mon", "11:00", "R1", 1, []),
        ("Mon", "09:00", "R2", 0, ["student 's1' has 'A' at Mon 09:00"]),
    ]
    assert found[1]["change_by_kind"] == {"gaps": 1}
    assert found[1]["free_rooms"] == ["R1", "R2"]
    assert found[1]["worse_off"] == [{"kind": "student", "name": "s1", "people": 1, "change": 1}]
    (further,) = found[2]["cleared"]["also_moves"]
    assert (further["event"], further["start"], found[2]["cleared"]["change"]) == ("A", "10:00", 0)
    assert options(TABLES, "b", "--timetable", LAST) == found
    assert [option.as_dict() for option in evott.suggest(run, "B")] == found
    said = cli("suggest", run, "B").stdout
    for words in ("R1: cost +1 (gaps +1)", "Worse for 1 student (s1 +1)", "To clear it, move A,"):
        assert words in said
    assert "--apply 1 --out edited.csv" in said


def test_neither_command_loads_a_kernel(run):
    code = f"""import sys
from evott.cli.program import program
for args in (["suggest", {str(run)!r}, "B"], ["diff", {str(run)!r}, {str(EDITED)!r}]):
    program(args, standalone_mode=False)
sys.exit("numba" in sys.modules)"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_moves_are_applied_one_after_another_and_reach_the_calendars(school):
    first, second = school.path(".csv"), school.path(".csv")
    asked = ("suggest", school.run, "Logic", "--meeting", 2)
    cli(*asked, "--to", "tuesday 11am", "--apply", 1, "--out", first)
    assert ("Logic", "", "Tue", "11:00", "12:00", "Hall") in places(first)
    assert len(cli_json("diff", school.run, first)["changes"]) == 2  # Optics had the hall
    cli(*asked, "--timetable", first, "--to", "Tue 12:00", "--apply", 1, "--out", second)
    assert cli_json("check", school.tables, second, "--sections", school.sections)["feasible"]
    ids = [row["calendar_id"][:5] for row in rows_of(second) if row["event"] == "Logic"]
    assert ids == ["m1-v0", "m2-v2"]
    calendars = school.export(school.run, "ics", "--timetable", second)
    assert "SEQUENCE:2" in (calendars / "teachers/T1.ics").read_text()


def test_a_workbook_with_the_move_can_be_kept(school):
    book = school.path(".xlsx")
    move = cli_json("suggest", school.run, "Practical (section 2)", "--apply", 1, "--out", book)
    changes = cli_json("diff", school.run, school.keep(school.tables, book))["changes"]
    assert [change["to"]["start"] for change in changes] == [move["applied"]["start"]]


def test_a_run_is_judged_by_tables_that_have_changed_since(school):
    tables = school.changed(**closed("T1", "Tue"))
    found = options(tables, "Logic", "--meeting", 2, "--timetable", school.run)
    on_tuesday = [option for option in found if option["day"] == "Tue"]
    assert on_tuesday and all("'T1' is not available" in o["blocked_by"][0] for o in on_tuesday)
    assert (found[0]["day"], found[0]["blocked_by"]) == ("Wed", [])


def test_a_set_of_days_and_a_companion_move_as_one(tmp_path):
    week = "".join(f"{d},{h}:00,{h + 1}:00\n" for d in ("Mon", "Tue", "Wed") for h in (10, 11))
    tables = write_tables(
        tmp_path / "in",
        week=f"day,start,end\n{week}",
        rooms="room,capacity\nR1,9\nR2,9\n",
        events="event,teacher,days,together\nA,T1,Mon Wed,\nB,T2,Mon Wed,A\n",
    )
    rows = [
        f"{e},{day},10:00,{r}\n" for e, r in (("A", "R1"), ("B", "R2")) for day in ("Mon", "Wed")
    ]
    (table := tmp_path / "t.csv").write_text("event,day,start,room\n" + "".join(rows))
    (option,) = options(tables, "A", "--timetable", table, "--to", "11:00")
    moves = [(step["event"], step["day"], step["room"]) for step in (option, *option["also_moves"])]
    assert (moves, option["blocked_by"]) == ([("A", "Mon Wed", "R1"), ("B", "Mon Wed", "R2")], [])


def test_on_patterns_a_class_is_offered_its_own_and_a_walk_blocks_one():
    rows = [(0b101, 540, 590), (0b101, 600, 650), (0b101, 660, 710), (0b010, 540, 640)]
    problem = evott.Problem(
        n_events=2,
        n_students=1,
        enrolments=[(0, 0), (1, 0)],
        seats=[1, 1],
        week=evott.Week.of_patterns(rows),
        available=[[1, 0, 0, 0], [0, 1, 1, 0]],
        pinned_rooms=[0, 1],
        travel=[[0, 20], [20, 0]],
    )
    (option,) = evott.suggest(evott.Timetable([0, 2], [0, 1]), 1, problem)
    assert (str(option.place), option.cleared) == ("Mon Wed 10:00-10:50 in R1", None)
    assert option.blocked_by == [
        "student 0 has event 0 at Mon Wed 09:00-09:50, with no time to travel"
    ]


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (("Logik",), "there is no event 'Logik'; the nearest is 'Logic'"),
        (("Logic", "--meeting", 3), "'Logic' has 2 meetings, so no meeting 3"),
        (("Practical", "--section", 3), "has the sections 1 and 2, so no '3'"),
        (("Logic", "--to", "Fri"), "'Fri' is neither a time such as 09:30 nor one of Mon, Tue and"),
        (("Logic", "--apply", 1), "--apply N and --out FILE go together"),
        (("Logic", "--apply", 99, "--out", "x.csv"), "--apply 99: the list has "),
        (("Logic", "--apply", 1, "--out", "x.sln"), "ends in .csv or .xlsx"),
    ],
)
def test_a_question_that_has_no_answer_is_refused(school, args, message):
    assert message in refusal("suggest", school.run, *args)


def test_no_input_is_overwritten_and_no_blocked_move_is_made(school):
    asked = ("suggest", school.run, "Logic", "--meeting", 1, "--timetable", school.table)
    assert "is an input" in refusal(*asked, "--apply", 1, "--out", school.table)
    out = school.path(".csv")
    assert "is blocked" in refusal(*asked, "--to", "Tue 09:00", "--apply", 1, "--out", out)
    assert not out.exists()


def test_diff_sets_runs_and_tables_side_by_side(run):
    found = cli_json("diff", run, EDITED)
    assert [(c["change"], c["event"], c["to"]["start"]) for c in found["changes"]] == [
        ("moved", "B", "11:00")
    ]
    costs = [(found[side]["soft"], found[side]["soft_by_kind"]) for side in ("before", "after")]
    assert costs == [(0, {"gaps": 0}), (1, {"gaps": 1})]
    assert ([p["name"] for p in found["worse_off"]], found["better_off"]) == (["s1"], [])
    assert found == cli_json("diff", LAST, EDITED, "--instance", TABLES)
    assert found == cli_json("diff", run / "best.sln", EDITED) == evott.diff(run, EDITED).as_dict()
    said = " ".join(cli("diff", EDITED, run).stdout.split())
    assert "soft cost 1 0 -1 Worse for nobody. Better for 1 student (s1 -1)." in said
    assert "add --instance" in refusal("diff", LAST, EDITED)
    assert "there is no such file or run" in refusal("diff", run, CASE / "absent")


def test_diff_gives_the_changes_that_keep_gave(school):
    later = school.keep(school.changed(**closed("T1", "Tue 09:00")), school.run, "--json")
    said = evott.diff(school.run, later).as_dict()["changes"]
    assert said and said == json.loads(school.said.stdout)["changes"]


def test_an_earlier_table_may_have_an_event_that_is_gone(run, tmp_path):
    (table := tmp_path / "old.csv").write_text(f"{LAST.read_text()}Z,Mon,11:00,R2\n")
    found = cli_json("diff", table, run)
    assert [(c["change"], c["event"]) for c in found["changes"]] == [("removed", "Z")]
    assert "unknown event 'Z'" in refusal("diff", run, table)


def test_a_users_cost_counts_where_it_is_given_and_is_named_where_not(tmp_path):
    (file := tmp_path / "late.py").write_text("def cost(busy, day):\n    return int(busy[2])\n")
    run = kept(tmp_path / "run", "--cost", f"{file}=5")
    with pytest.warns(InputNote, match="'late' is not counted"):
        assert evott.suggest(run, "B")[1].change == 1
    assert options(run, "B", "--cost", f"{file}=5")[1]["change_by_kind"] == {"gaps": 1, "late": 5}
    assert cli_json("diff", run, EDITED, "--cost", f"{file}=5")["after"]["soft"] == 6


def test_the_manuals_round_updates_the_calendars(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "instances/science", "instances/science")
    section = (ROOT / "docs/changes.md").read_text().split("\n## ")[1]
    script = "".join(re.findall(r"```sh\n(.*?)```", section, re.DOTALL)).replace("\\\n", "")
    for line in script.splitlines():
        cli(*shlex.split(line)[1:])
    old, new = (
        Path(folder, "teachers/T7.ics").read_text() for folder in ("calendars", "calendars-2")
    )
    assert sorted(re.findall("UID:.*", old)) == sorted(re.findall("UID:.*", new))
    assert ("SEQUENCE:1" in old, "SEQUENCE:1" in new) == (False, True)


def test_compare_points_from_two_single_runs_to_diff(run, tmp_path):
    other = kept(tmp_path / "other", "--population", 3)
    assert f"evott diff {run} {other}" in cli("compare", run, other).stderr


def test_a_registrys_export_needs_no_run():
    export = ROOT / "tests/cases/one-registry-file/enrolments.csv"
    (option,) = options(export, "A")
    assert (option["day"], len(option["blocked_by"])) == ("Tue Thu", 1)
    assert [(s["event"], s["day"]) for s in option["cleared"]["also_moves"]] == [("B", "Mon Wed")]
    assert cli_json("diff", export, export, "--instance", export)["changes"] == []
    assert "it holds no timetable" in refusal("suggest", TABLES, "B")


def test_a_place_is_cleared_by_another_room_before_another_time():
    """Event 1 would even gain by leaving the last period."""
    problem = evott.Problem(
        n_events=2,
        n_students=1,
        enrolments=[(1, 0)],
        seats=[1, 1],
        week=evott.Week((2,)),
        pinned_rooms=[0, -1],
    )
    (option,) = evott.suggest(evott.Timetable([0, 1], [0, 0]), 0, problem)
    assert option.cleared.timetable == evott.Timetable([1, 1], [0, 1])
