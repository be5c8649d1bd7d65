"""No accident exits with 1, which means that the timetable is not feasible."""

import os
import subprocess
import sys

import pytest

from evott.evolution.evolution import Evolution
from tests.support import MEDIUM, cli, record_of


@pytest.mark.parametrize(
    ("error", "words"), [(ZeroDivisionError, "Traceback"), (MemoryError, "out of memory")]
)
def test_a_crash_has_a_status_of_its_own_and_saves_the_run(tmp_path, monkeypatch, error, words):
    def fail(evolution):
        if evolution.generation:
            raise error

    monkeypatch.setattr(Evolution, "own_reason_to_stop", fail)
    assert words in cli("solve", MEDIUM, "--generations=2", "--out", tmp_path, status=70).stderr
    assert record_of(tmp_path)["status"] == "failed"
    cli("check", MEDIUM, tmp_path / "best.sln")


def test_a_reader_that_has_gone_is_no_crash():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        command = [sys.executable, "-m", "evott", "operators", "list"]
        ended = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE)
    assert (ended.returncode, ended.stderr) == (141, b"")
