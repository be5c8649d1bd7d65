"""Paths, commands and small builders that many tests share."""

import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

from evott.cli.program import program

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
SMALL, MEDIUM = ROOT / "instances/small.tim", ROOT / "instances/medium.tim"
SAMPLE, TERM = ROOT / "instances/college", ROOT / "instances/term.ctt"
COMPETITION01 = SHARED / "benchmarks/itc2002/competition01.tim"

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the public benchmarks are not in ../shared"
)


def cli(*args, status=0):
    """Run a command in this process. Its `--time` would count the whole test run's CPU."""
    result = CliRunner().invoke(program, [str(arg) for arg in args], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def cli_json(*args, status=0):
    return json.loads(cli(*args, "--json", status=status).stdout)


def refusal(*args):
    """What a command says as it exits with 2."""
    return cli(*args, status=2).stderr


def start(*args, env=None, **options):
    """Start a command as a process of its own."""
    return subprocess.Popen(
        [sys.executable, "-m", "evott", *map(str, args)],
        env={**os.environ, **(env or {})},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    )


def finish(process, status=0):
    try:
        output, errors = process.communicate(timeout=240)
    finally:
        process.kill()  # one that hangs would slow every later test
    assert process.returncode == status, errors
    assert "Traceback" not in errors
    return output, errors


def wait_for(condition, seconds=90):
    """The limit only ends a test that hangs; it asserts no speed."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return found


def rows_of(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def search_columns(run):
    return [{**row, "cpu_seconds": None} for row in rows_of(run / "log.csv")]


def record_of(run):
    return json.loads((run / "run.json").read_text())


def edit_record(run, change):
    record = record_of(run)
    change(record)
    (run / "run.json").write_text(json.dumps(record))


def write_tables(folder, **tables):
    """Each table is its CSV text, or a list of rows."""
    folder.mkdir(exist_ok=True)
    for name, table in tables.items():
        with open(folder / f"{name}.csv", "w", newline="", encoding="utf-8") as file:
            file.write(table) if isinstance(table, str) else csv.writer(file).writerows(table)
    return folder


def write_plugin(
    folder, body, name="mine.py", header="def crossover(mother, father, problem, rng):"
):
    """The body starts on line 4."""
    path = folder / name
    lines = "".join(f"    {line}\n" for line in body.splitlines())
    path.write_text(f"import random, time\nimport numpy as np\n{header}\n{lines}")
    return path
