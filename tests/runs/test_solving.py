import hashlib
import json
import os
import pty
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.support import MEDIUM, SMALL, cli, cli_json, record_of, refusal, rows_of, start


def test_a_run_folder_holds_the_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    said = cli("solve", MEDIUM, "--generations", 12, "--json")
    result, (run,) = json.loads(said.stdout), (tmp_path / "runs").iterdir()
    assert run.samefile(result["run"])
    assert f"Seed {result['seed']}" in said.stderr.splitlines()[0]
    record = record_of(run)
    assert (record["seed"], record["status"]) == (result["seed"], "finished")
    assert record["instance"]["sha256"] == hashlib.sha256(MEDIUM.read_bytes()).hexdigest()
    assert cli_json("check", MEDIUM, run / "best.sln")["soft"] == result["soft"]
    for log in ("log.csv", "births.csv"):
        assert [int(row["generation"]) for row in rows_of(run / log)] == list(range(1, 13))
    last = [row for row in rows_of(run / "snapshots.csv") if row["generation"] == "12"]
    assert len(last) == int(rows_of(run / "log.csv")[-1]["population"])


def test_a_run_is_never_overwritten_and_a_bad_folder_is_refused(tmp_path):
    flags = ("solve", SMALL, "--generations", 2, "--out")
    cli(*flags, tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert "already holds a run" in refusal(*flags, tmp_path)
    assert "cannot be made a folder" in refusal(*flags, tmp_path / "best.sln" / "run")
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


@pytest.mark.parametrize(
    "flags", [("--time", 0), ("--seed", -1), ("--population", 0), ("--time", 1, "--generations", 1)]
)
def test_bad_numbers_are_refused(flags):
    assert flags[0].lstrip("-") in refusal("solve", SMALL, *flags)


def test_the_whole_process_keeps_its_budget(tmp_path):
    """By the operating system's count. This bounds the time; it asks for no speed."""
    with start(
        "solve", MEDIUM, "--time", 4, "--local-search", "descent", "--out", tmp_path
    ) as process:
        _, _, usage = os.wait4(process.pid, 0)
    assert record_of(tmp_path)["result"]["stopped_by"] == "time"
    assert 3 < record_of(tmp_path)["cpu_seconds"] <= usage.ru_utime + usage.ru_stime <= 4


def test_solve_imports_no_heavy_library(tmp_path):
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "evott",
        "solve",
        SMALL,
        "--generations=1",
        "--out",
        tmp_path,
    ]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    names = {line.rpartition("|")[2].strip() for line in imported.splitlines()}
    assert "numba" in names
    assert not names & {
        "pandas",
        "matplotlib",
        "dask",
        "openpyxl",
        "rich",
        "scipy.sparse",
        "scipy.linalg",
    }


def test_a_terminal_gets_a_live_bar(tmp_path):
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "evott",
        "solve",
        MEDIUM,
        "--generations=30",
        "--out",
        tmp_path,
    ]
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=theirs, env={**os.environ, "TERM": "xterm"}
    ):
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while piece := os.read(ours, 4096):
                shown += piece
    assert b"\x1b[2K" in shown
    assert b"best soft" in shown
