"""Repeating a run from its folder, with the logged progress in place of the clock."""

import hashlib
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from evott.evolution.budget import CpuClock, recorded_budget
from evott.evolution.params import Operator
from evott.formats.text import read_text
from evott.model.errors import InputError
from evott.model.labels import Labels
from evott.model.problem import Problem
from evott.runs.folder import RECORD, RunFolder
from evott.runs.logs import read_log
from evott.runs.record import recorded_params, require_same_search
from evott.runs.result import Result
from evott.runs.runner import Callback, Generation, Observers, Runner, Say
from evott.runs.solving import open_folder, passing_on_signals, require_roles, to_stderr
from evott.runs.start import stored_start
from evott.runs.stored_plugins import load_stored_plugins


def replay(
    run: str | Path, *, out: str | Path | None = None, trust: bool = False, **operators: Any
) -> Result:
    """Repeat a run. The result's `identical` says whether it came out the same, and `divergence`
    where it did not.

    `trust` allows plug-in code from the folder to run. Or pass the function, as `crossover=...`
    or `costs=[...]`.
    """
    copy = None if out is None else RunFolder(out)
    result = replay_run(
        RunFolder(run), copy, trust, operators, CpuClock.from_now(), None, to_stderr
    )
    return passing_on_signals(result)


def replay_run(
    folder: RunFolder,
    copy: RunFolder | None,
    trust: bool,
    operators: dict[str, Operator],
    clock: CpuClock,
    callback: Callback | None,
    say: Say,
) -> Result:
    require_roles(operators)
    record, problem = folder.read_record(), folder.read_problem()
    require_same_search(folder, record)
    _require_recorded_start(folder.start_of(problem), record)
    start = stored_start(folder, record, problem)
    params, rows = recorded_params(folder, record), _read_history(folder)
    divergences: list[str] = []

    def compare(generation: Generation) -> bool:
        if callback:
            callback(generation)
        logged = rows[generation.log["generation"] - 1]
        for name, value in generation.log.items():
            if name != "cpu_seconds" and value != logged.get(name):
                found = f"{name} is {value}, but the log has {logged.get(name)}"
                divergences.append(f"generation {generation.log['generation']}: {found}")
        return bool(divergences)

    observers = Observers(say, compare)
    with Runner(problem, params, record["seed"], start, clock, observers).running() as runner:
        runner.lift_deadline()  # this machine may be slower
        plugins = runner.load(
            load_stored_plugins, folder, record, problem, operators, trust, runner.cleanup
        )
        copied = open_folder(copy, runner, plugins) if copy else None
        runner.start()
        if copy and copied:
            runner.record_in(copy, {**copied, "replay": True})
        result = runner.run(recorded_budget([row["progress"] for row in rows]))

    divergence = (
        divergences[0] if divergences else _at_the_end(folder, record, problem, result, len(rows))
    )
    run = result.run or folder.path
    return replace(result, run=run, identical=divergence is None, divergence=divergence)


def _require_recorded_start(start: Path, record: dict[str, Any]) -> None:
    """The file is hashed as it was written, since a copy may have changed its line ends."""
    if entry := record.get("start"):
        written = "".join(f"{line}\n" for line in read_text(start).split("\n") if line)
        found = hashlib.sha256(written.encode()).hexdigest()
        if not isinstance(entry, dict) or entry.get("sha256") != found:
            raise InputError(f"{start}: not the start that {RECORD} describes")


def _read_history(folder: RunFolder) -> list[dict[str, Any]]:
    rows = read_log(folder.log, "generation", "progress")
    if not rows:
        raise InputError(f"{folder.log}: no generation was logged, so there is nothing to replay")
    reached = 0.0
    for line, row in enumerate(rows, 2):
        if not reached <= row["progress"] < 1:
            raise InputError(
                f"{folder.log}, line {line}: damaged: progress must rise from 0 to below 1"
            )
        reached = row["progress"]
    return rows


def _at_the_end(
    folder: RunFolder, record: dict[str, Any], problem: Problem, result: Result, logged: int
) -> str | None:
    if result.generations != logged:
        return f"it stopped after generation {result.generations}, but the log has {logged}"
    if record["status"] == "running":  # killed: its best timetable dates from the last checkpoint
        return None
    if (recorded := (record["result"] or {}).get("generations")) != logged:
        return f"the log has {logged} generations, but run.json says {recorded}"
    stored, found = folder.read_best(problem), result.timetable
    differing = np.flatnonzero((stored.slots != found.slots) | (stored.rooms != found.rooms))
    if len(differing):
        place = f"line {differing[0] + 1}"
        if folder.best.suffix == ".xml":
            place = Labels(problem).event(differing[0])
        return f"every generation agrees, but {folder.best.name} differs at {place}"
    if stored != found:
        return f"every generation agrees, but {folder.best.name} has other sections"
    return None
