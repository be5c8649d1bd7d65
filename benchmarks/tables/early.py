"""The cost that someone gets who stops a run before its end."""

from typing import Any

from benchmarks.batches import run_batch
from benchmarks.plan import Plan
from benchmarks.tables.markdown import markdown
from evott.runs.folder import RunFolder
from evott.runs.logs import read_log

SHARES = (0.1, 0.25, 0.5)


def early(plan: Plan) -> str:
    moments, rows = [share * plan.seconds for share in SHARES], []
    for run in run_batch(plan, plan.preset_flags):
        log = read_log(RunFolder(run.path).log)
        held = (cost_held(log, moment) for moment in (*moments, float("inf")))
        rows.append([run.instance, run.setup, run.seed, *held])
    header = ["instance", "set-up", "seed", *(f"after {moment:g} s" for moment in moments)]
    return markdown([*header, "at the end"], rows)


def cost_held(log: list[dict[str, Any]], seconds: float) -> int | None:
    """Of the best feasible timetable that the process had by then, its start-up included."""
    so_far = (row for row in log if row["cpu_seconds"] <= seconds and not row["best_unplaced"])
    return min((row["best_soft"] for row in so_far), default=None)
