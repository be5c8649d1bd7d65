"""Feasibility on the Lewis instances. Each run has the full budget, but ends when feasible."""

import json
import sys
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from benchmarks.measuring import instances_of, markdown, measured, published

SECONDS, SEED = 60, 1


def lewis(out: Path, pool: Executor) -> str:
    instances, known = instances_of("lewis"), published("lewis")
    results = list(pool.map(lambda path: _measure(path, out / "lewis"), instances))
    rows = [
        [
            path.stem,
            result["unplaced"],
            result["cpu_seconds"],
            known[path.stem]["feasible_percent"],
            known[path.stem]["mean_unplaced"],
        ]
        for path, result in zip(instances, results, strict=True)
    ]
    header = ["instance", "unplaced", "seconds", "published feasible %", "published unplaced"]
    feasible = sum(result["feasible"] for result in results)
    return f"{markdown(header, rows)}\nFeasible: {feasible} of {len(rows)}.\n"


def _measure(instance: Path, out: Path) -> dict[str, Any]:
    kept = out / f"{instance.stem}.json"
    if not kept.exists():
        out.mkdir(parents=True, exist_ok=True)
        kept.write_text(measured("-m", "benchmarks.feasibility", instance)[0])
    return dict(json.loads(kept.read_text()))


if __name__ == "__main__":
    import evott
    from evott.evolution.budget import CpuClock
    from evott.runs.solving import start_run, to_stderr

    result = start_run(
        evott.read(sys.argv[1]),
        evott.Params(time=SECONDS),
        SEED,
        None,
        CpuClock.of_process(),
        lambda generation: generation.log["best_unplaced"] == 0,
        to_stderr,
    )
    print(json.dumps(result.as_dict()))
