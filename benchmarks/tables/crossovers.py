"""Every built-in and example crossover, and every preset, on the same instances and seeds."""

import math
from collections import defaultdict
from statistics import fmean, stdev

from benchmarks.batches import run_batch
from benchmarks.plan import Plan
from benchmarks.processes import ROOT
from benchmarks.tables.markdown import markdown
from evott.evolution.operators.crossover import CROSSOVERS
from evott.evolution.presets import preset_names
from evott.runs.folder import RunFolder

SWEEPS = (
    [f"--crossover={spec}" for spec in (*CROSSOVERS, *sorted(ROOT.glob("operators/*.py")))],
    [f"--preset={name}" for name in preset_names() if name != "default"],
    ["--set=recombination=start"],
)


def crossovers(plan: Plan) -> str:
    found: dict[str, dict[str, list[int]]] = defaultdict(lambda: {n: [] for n in plan.instances})
    for run in run_batch(plan, *SWEEPS):
        result, own = RunFolder(run.path).read_record()["result"], found[run.setup]
        own[run.instance] += [result["soft"]] * result["feasible"]
    rows = [(setup, *summary(list(own.values()), len(plan.seeds))) for setup, own in found.items()]
    rows.sort(key=lambda row: math.inf if row[-2] is None else row[-2])
    return markdown(["set-up", *plan.instances, "sum", "standard error"], rows)


def summary(costs: list[list[int]], seeds: int) -> list[float | None]:
    """Each instance's mean, their sum and its error. A mean that lacks a seed would flatter."""
    means = [fmean(own) if len(own) == seeds else None for own in costs]
    if None in means:
        return [*means, None, None]
    error = math.sqrt(sum(stdev(own) ** 2 for own in costs) / seeds) if seeds > 1 else None
    return [*means, math.fsum(map(fmean, costs)), error]
