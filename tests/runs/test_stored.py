"""What each format version stored still opens. These folders must never be made anew."""

import shutil

import pytest

import evott
from evott import analysis
from evott.search.choosing import family_of
from evott.version import SEARCH_VERSION
from tests.support import ROOT, SAMPLE, cli, cli_json, record_of, refusal, rows_of


@pytest.fixture(params=sorted((ROOT / "tests/stored").iterdir()), ids=lambda path: path.name)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "stored")


def test_every_log_and_timetable_opens(stored):
    runs = analysis.load(stored)
    assert len(runs.log) == len(runs.births) == runs.results["generations"].sum()
    assert len(runs.snapshots) > 0
    cli("report", stored, "--out", stored / "report.html")
    cli("export", stored / "interrupted", "--format", "csv", "--out", stored / "timetable.csv")
    cli(
        "entry",
        stored / "batch",
        "--name=Group",
        "--email=a@example.org",
        "--out",
        stored / "entry.zip",
    )


def test_a_stopped_run_resumes_with_its_history(stored):
    run = stored / "interrupted"
    before, births = record_of(run), rows_of(run / "births.csv")
    result = cli_json("resume", run)
    assert result["generations"] == before["params"]["generations"]
    assert result["soft"] <= before["result"]["soft"]
    for old, new in zip(births, rows_of(run / "births.csv"), strict=False):
        assert old.items() <= new.items()
    assert analysis.load(run).births["guide_moves"].notna().any()
    if before["search_version"] != SEARCH_VERSION:
        assert record_of(run)["earlier"][0]["params"] == before["params"]
        assert "began this run and searched differently" in refusal("replay", run)


def test_a_faculty_that_was_stopped_while_keeping_its_timetable_resumes(tmp_path):
    run = shutil.copytree(ROOT / "tests/stored/format-2/kept", tmp_path / "kept")
    result = evott.resume(run)
    assert (result.generations, result.feasible) == (12, True)
    assert len(result.timetable.sections) > 0
    assert result.verdict.moved > 0
    cli("export", run, "--format", "ics", "--out", tmp_path / "calendars")


def test_a_run_resumes_though_another_family_of_kernels_began_it(tmp_path):
    """The competition's costs under unequal weights once went to the search for faculties."""
    run = shutil.copytree(ROOT / "tests/stored/format-2/weighted", tmp_path / "weighted")
    before = record_of(run)["result"]
    result = evott.resume(run)
    assert family_of(result.problem).__name__ == "PostEnrolmentSearch"
    assert (result.generations, result.feasible) == (12, True)
    assert result.soft < before["soft"]
    assert len(analysis.load(run).births) == 12


def test_a_stopped_run_goes_on_with_the_plug_in_that_it_stored(tmp_path):
    run = shutil.copytree(ROOT / "tests/stored/format-2/plug-in", tmp_path / "plug-in")
    before = rows_of(run / "births.csv")
    assert cli_json("resume", run, "--trust")["generations"] == 12
    assert "mine.py" in {birth["operator"] for birth in rows_of(run / "births.csv")[len(before) :]}


def test_an_earlier_releases_batch_is_left_whole_and_names_the_release_to_go_on_with(tmp_path):
    batch = shutil.copytree(ROOT / "tests/stored/format-2/batch", tmp_path / "batch")
    before = {path: path.read_bytes() for path in batch.rglob("*.*") if path.is_file()}
    flags = ("--generations=5", "--crossover=father", "--set=pull=0.5", "--seeds=1-2")
    assert "go on under evott 0.2.0" in refusal("batch", SAMPLE, *flags, "--out", batch)
    assert before == {path: path.read_bytes() for path in batch.rglob("*.*") if path.is_file()}


def test_only_a_replay_asks_for_the_release_that_made_the_run(stored):
    run = stored / "interrupted"
    if record_of(run)["search_version"] == SEARCH_VERSION:
        assert cli_json("replay", run)["identical"]
    else:
        assert "install it to repeat this run" in refusal("replay", run)
