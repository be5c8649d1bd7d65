"""Plug-ins that hang where Python cannot reach."""

import signal

import pytest

from tests.support import (
    MEDIUM,
    cli_json,
    finish,
    record_of,
    refusal,
    start,
    wait_for,
    write_plugin,
)

SPIN = """import numba
@numba.njit
def spin(n):
    while n % 2 == 0:
        n += 2 * np.zeros(300, np.int64).size
    return n
spin(1)
def crossover(mother, father, problem, rng):"""


def assert_saved(run, errors, cause):
    assert "the crossover had not returned after" in errors
    assert cause in errors
    record, verdict = record_of(run), cli_json("check", MEDIUM, run / "best.sln")
    last = (run / "log.csv").read_text().splitlines()[-1].split(",")
    assert (record["status"], record["result"]["generations"]) == ("failed", int(last[0]))
    assert record["result"]["soft"] == verdict["soft"] == int(last[7])


def test_the_budget_ends_it(tmp_path):
    plugin, run = write_plugin(tmp_path, "spin(0)", header=SPIN), tmp_path / "run"
    _, errors = finish(start("solve", MEDIUM, "--time", 5, "--crossover", plugin, "--out", run), 2)
    assert_saved(run, errors, "when the budget ran out")
    assert "mine.py, line 10" in errors
    assert record_of(run)["cpu_seconds"] < 5


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it(tmp_path, number):
    mark, run = tmp_path / "hanging", tmp_path / "run"
    plugin = write_plugin(tmp_path, f"open({str(mark)!r}, 'w').close()\nmax(iter(int, 1))")
    process = start("solve", MEDIUM, "--generations", 50, "--crossover", plugin, "--out", run)
    wait_for(mark.exists)
    process.send_signal(number)
    assert_saved(run, finish(process, 2)[1], "when a signal came")


def test_so_it_does_while_the_file_loads(tmp_path):
    plugin, run = write_plugin(tmp_path, "pass", header="if max(iter(int, 1)):"), tmp_path / "run"
    _, errors = finish(start("solve", MEDIUM, "--time", 2, "--crossover", plugin, "--out", run), 2)
    assert "the plug-in had not returned" in errors
    assert not run.exists()


def test_the_check_finds_it_and_a_crash(tmp_path, monkeypatch):
    monkeypatch.setattr("evott.campaign.checking.CALL_SECONDS", 0.2)
    for body, message in (
        ("max(iter(int, 1))", "line 4: the crossover did not return from compiled code"),
        ("import os; os._exit(3)", "the crossover ended its process, with status 3"),
    ):
        assert message in refusal("operators", "check", write_plugin(tmp_path, body))
