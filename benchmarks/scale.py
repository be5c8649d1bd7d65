"""Time and memory on generated instances of 1, 3 and 10 times the competition's size."""

from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import evott
from benchmarks.measuring import markdown, solve
from evott.formats.tim import write_tim
from evott.runs.logs import read_log

SECONDS = 60


def scale(out: Path, pool: Executor) -> str:
    rows = list(pool.map(lambda times: _measure(times, out / "scale"), (10, 3, 1)))
    header = [
        "events",
        "rooms",
        "students",
        "feasible after (s)",
        "CPU used (s)",
        "peak MB",
        "soft cost",
    ]
    return markdown(header, rows[::-1])


def _measure(times: int, out: Path) -> list[Any]:
    size, instance = (400 * times, 10 * times, 300 * times), out / f"times-{times}.tim"
    out.mkdir(parents=True, exist_ok=True)
    write_tim(instance, evott.generate(*size, seed=1)[0])
    result = solve(instance, SECONDS, 1, out)
    log = read_log(Path(result["run"], "log.csv"))
    feasible = next((row["cpu_seconds"] for row in log if row["best_unplaced"] == 0), None)
    return [*size, feasible, result["os_seconds"], round(result["megabytes"]), result["soft"]]
