"""Windows does not replace a file that a reader or a virus scanner has open."""

import math
import os
from collections import Counter
from functools import partial
from pathlib import Path

import pytest

import evott
from evott.formats import atomic
from tests.support import SAMPLE, SMALL, cli, record_of, refusal, rows_of

pytestmark = pytest.mark.filterwarnings("ignore::evott.model.errors.InputNote")


@pytest.fixture
def held(monkeypatch):
    """For a file's name, how many more tries to replace it will fail."""
    refusals = Counter()

    def unless_held(move, source, target):
        if refusals[Path(target).name] > 0:
            refusals[Path(target).name] -= 1
            raise PermissionError(13, "Access is denied")
        move(source, target)

    for name in ("replace", "rename"):
        monkeypatch.setattr(os, name, partial(unless_held, getattr(os, name)))
    monkeypatch.setattr(atomic, "_PAUSES", (0, 0, 0))
    return refusals


def test_a_run_waits_for_its_files(tmp_path, held, medium):
    held.update({"run.json": 3, "checkpoint.npz": 3, "best.sln": 3})
    evott.solve(medium, generations=2, out=tmp_path)
    assert (held.total(), record_of(tmp_path)["status"]) == (0, "finished")


@pytest.mark.parametrize("name", ["run.json", "checkpoint.npz", "best.sln"])
def test_a_run_outlasts_a_file_that_stays_held_at_a_checkpoint(tmp_path, held, medium, name):
    def hold_and_let_go(step):
        assert step.log["generation"] == 1 or held[name] < 100
        held[name] = 100 if step.log["generation"] == 1 else 0

    evott.solve(medium, generations=2, out=tmp_path, callback=hold_and_let_go)
    assert record_of(tmp_path)["status"] == "finished"
    assert not list(tmp_path.glob(".*.part"))


def test_a_batch_outlasts_its_results_being_open_in_a_spreadsheet(tmp_path, held):
    command = ("batch", SMALL, "--generations=1", "--seeds=1", "--jobs=1", "--out", tmp_path)
    held["results.csv"] = math.inf
    assert "close any program that has it open" in refusal(*command)
    (record,) = tmp_path.glob("*/*/seed-1/run.json")
    made = record.stat().st_mtime_ns
    held["results.csv"] = 3
    cli(*command)
    assert (len(rows_of(tmp_path / "results.csv")), record.stat().st_mtime_ns) == (1, made)


def test_a_folder_of_calendars_waits_too_and_leaves_nothing_half_done(tmp_path, held):
    evott.solve(evott.read(SAMPLE), generations=1, out=tmp_path / "run")
    command = ("export", tmp_path / "run", "--format=ics", "--out", tmp_path / "calendars")
    held["calendars"] = math.inf
    assert "close any program that has it open" in refusal(*command)
    assert [path.name for path in tmp_path.iterdir()] == ["run"]
    held["calendars"] = 3
    cli(*command)
    assert rows_of(tmp_path / "calendars/index.csv")
