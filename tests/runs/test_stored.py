"""What each format version stored still opens. These folders must never be made anew."""

import shutil

import pytest

from evott import analysis
from evott.version import SEARCH_VERSION
from tests.support import ROOT, cli, cli_json, record_of, refusal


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


def test_the_checkpoint_resumes_and_the_run_replays_unless_the_search_version_has_risen(stored):
    run = stored / "interrupted"
    if record_of(run)["search_version"] != SEARCH_VERSION:
        assert "searched differently" in refusal("resume", run)
        return
    assert cli_json("replay", run)["identical"], "the search has changed: raise SEARCH_VERSION"
    assert cli_json("resume", run)["generations"] == record_of(run)["params"]["generations"]
    assert cli_json("replay", run)["identical"]
