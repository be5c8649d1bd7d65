"""A suite's runs as an `evott batch`, which makes only those that are missing."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.plan import Plan
from benchmarks.processes import Process, output_of
from evott.formats.atomic import write_text


class Run(NamedTuple):
    instance: str
    setup: str
    seed: int
    path: Path


def run_batch(
    plan: Plan, *sweeps: Sequence[str], environment: Mapping[str, str] | None = None
) -> list[Run]:
    """Each sweep is the flags of one command. The folder may hold more runs than are returned.

    Sweeps take turns, seed by seed, so that a busy spell of the machine hits all alike.
    """
    turns = [[seed] for seed in plan.seeds] if len(sweeps) > 1 else [plan.seeds]
    for seeds in turns:
        for flags in sweeps:
            _batch(plan, seeds, flags, environment)
    presets = {flag.removeprefix("--preset=") for flags in sweeps for flag in flags}
    runs = []
    with open(plan.folder / "results.csv", newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            run = Run(row["instance"], row["setup"], int(row["seed"]), plan.folder / row["run"])
            is_asked = run.instance in plan.instances and run.seed in plan.seeds
            if is_asked and row["preset"] in ("", *presets) and row["run"]:
                runs.append(run)
    return runs


def peak_megabytes(plan: Plan) -> float:
    """Of any process of the batch, in this sitting or an earlier one that ran to its end."""
    path = _peak_path(plan)
    return float(path.read_text()) if path.exists() else 0.0


def _peak_path(plan: Plan) -> Path:
    return plan.folder / "peak-megabytes.txt"


def _batch(
    plan: Plan, seeds: list[int], flags: Sequence[str], environment: Mapping[str, str] | None
) -> None:
    has_budget = any(flag.startswith("--generations") for flag in flags)
    command = [
        *("-m", "evott", "batch", *plan.instances.values(), *flags),
        *([] if has_budget else [f"--time={plan.seconds:g}"]),
        f"--seeds={','.join(map(str, seeds))}",
        f"--jobs={plan.jobs}",
        f"--out={plan.folder}",
    ]
    finished = Process(command, environment).finish()
    tally = output_of(finished)
    if finished.status:
        plan.failures.append(tally.partition(";")[0])
    write_text(_peak_path(plan), f"{max(peak_megabytes(plan), finished.megabytes):.1f}\n")
