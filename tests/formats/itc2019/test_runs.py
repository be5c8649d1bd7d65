"""The commands take the competition's XML, and write its solutions."""

import re
from datetime import datetime, timedelta
from xml.etree import ElementTree

import pytest

from tests.formats.test_calendars import entries, standing
from tests.support import ROOT, cli, cli_json, record_of, refusal, rows_of

SPRING = ROOT / "instances/spring.xml"
BITS = ("weeks", "days")
SHORT = ("--generations", 3, "--set", "effort=0.1", "--set", "population=2")


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    run = tmp_path_factory.mktemp("spring") / "run"
    return run, cli_json("solve", SPRING, *SHORT, "--seed", 1, "--out", run)


def test_a_run_has_the_competitions_solution(solved):
    run, result = solved
    facts = cli_json("check", SPRING, run / "best.xml")
    weights = {"time": 2, "room": 1, "distribution": 4, "student": 3}
    total = sum(weights[part] * count for part, count in facts["competition"].items())
    assert (facts["feasible"], facts["soft"], total) == (True, result["soft"], result["soft"])
    assert [path.name for path in run.glob("best.*")] == ["best.xml"]
    assert "belongs to the run" in refusal("export", run, "--format=csv", "--out", run / "best.xml")


def test_a_run_starts_from_a_solution_and_replays(solved, tmp_path):
    run, first = solved
    result = cli_json("solve", SPRING, *SHORT, "--start", run / "best.xml", "--out", tmp_path)
    assert result["soft"] <= first["soft"]
    before, seconds, after = re.split(r' runtime="([\d.]+)"', (run / "best.xml").read_text())
    assert float(seconds) == pytest.approx(record_of(run)["cpu_seconds"], abs=0.01)
    assert (tmp_path / "start.xml").read_text() == before + after
    assert cli_json("replay", tmp_path)["identical"]


def test_a_kept_solution_changes_only_where_the_instance_did(solved, tmp_path):
    """Class 20 loses the time that it had."""
    best = (solved[0] / "best.xml").read_text()
    days, start = best.partition('<class id="20" ')[2].split()[:2]
    before, _, after = SPRING.read_text().partition('<class id="20"')
    after = after.replace(f"{days} {start}", 'days="0000010" start="120"', 1)
    changed, earlier = tmp_path / "spring.xml", tmp_path / "earlier.xml"
    changed.write_text(f'{before}<class id="20"{after}')
    earlier.write_text(best)
    result = cli_json("solve", changed, *SHORT, "--keep", earlier, "--out", tmp_path / "run")
    assert {change["section"] for change in result["changes"]} == {"20"}


def test_an_exported_workbook_is_judged_as_the_solution_is(solved, tmp_path):
    run, book = solved[0], tmp_path / "spring.xlsx"
    cli("export", run, "--format=xlsx", "--out", book)
    assert cli_json("check", SPRING, book) == cli_json("check", SPRING, run / "best.xml")


def test_a_batch_is_reported(tmp_path):
    cli("batch", SPRING, *SHORT, "--seeds", 1, "--out", tmp_path / "batch")
    (row,) = rows_of(tmp_path / "batch/results.csv")
    checked = cli_json("check", SPRING, tmp_path / "batch" / row["run"] / "best.xml")
    assert checked["soft"] == int(row["soft"])
    cli("report", tmp_path / "batch", "--out", tmp_path / "report.html")
    assert "The best timetable" in (tmp_path / "report.html").read_text()


def test_calendars_hold_each_class_in_its_own_weeks(solved, tmp_path):
    run, folder = solved[0], tmp_path / "calendars"
    cli("export", run, "--format=ics", "--first-day=2027-03-15", "--timezone=UTC", "--out", folder)
    expected, found = set(), set()
    for held in ElementTree.parse(run / "best.xml").iterfind("class[@room]"):
        start = datetime(2027, 3, 15) + timedelta(minutes=5 * int(held.get("start")))
        weeks, days = ([n for n, bit in enumerate(held.get(a)) if bit == "1"] for a in BITS)
        times = (start + timedelta(day, weeks=week) for week in weeks for day in days)
        expected |= {(held.get("room"), f"{time:%F %R}") for time in times}
    for row in (row for row in rows_of(folder / "index.csv") if row["kind"] == "room"):
        for _, room, *times in standing(entries(folder, row["file"].removesuffix(".ics"))):
            found |= {(room, time) for time in times}
    assert found == expected != set()
